"""The command `convert`."""

import argparse
from pathlib import Path

from spectrumpy import api
from spectrumpy.cli.common import (
    Commands,
    add_command,
    keep_inputs,
)
from spectrumpy.text.i18n import _


def _convert(options: argparse.Namespace) -> None:
    keep_inputs(options.output, [options.file])
    api.save_projection(api.open_projection(options.file), options.output)


def add_commands(commands: Commands) -> None:
    convert = add_command(
        commands, "convert", _convert, _("save as .spectrumpy, or the inputs as .xlsx")
    )
    convert.add_argument("file", type=Path, metavar="FILE")
