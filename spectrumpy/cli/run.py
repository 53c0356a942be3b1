"""The command `run`."""

import argparse

from spectrumpy import api
from spectrumpy.cli.common import (
    Commands,
    add_command,
    add_files,
    calculated,
    warn,
)
from spectrumpy.text.i18n import _


def _run(options: argparse.Namespace) -> None:
    projections = calculated(options)
    api.write_results(projections, options.output, draws=options.draws, seed=options.seed)
    warn(options.files, projections)


def add_commands(commands: Commands) -> None:
    run = add_command(commands, "run", _run, _("write all results as a .csv or .xlsx table"))
    add_files(run)
