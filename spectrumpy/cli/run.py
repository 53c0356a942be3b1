"""The command `run`."""

import argparse

from spectrumpy import api
from spectrumpy.cli.common import (
    Commands,
    add_command,
    add_excel_csv,
    add_files,
    calculated,
    warn,
)
from spectrumpy.files.spreadsheets import is_excel
from spectrumpy.text.i18n import _


def _run(options: argparse.Namespace) -> None:
    is_excel(options.output)
    projections = calculated(options)
    api.write_results(
        projections,
        options.output,
        draws=options.draws,
        seed=options.seed,
        excel_csv=options.excel_csv,
    )
    warn(options.files, projections)


def add_commands(commands: Commands) -> None:
    run = add_command(commands, "run", _run, _("write all results as a .csv or .xlsx table"))
    add_files(run)
    add_excel_csv(run)
