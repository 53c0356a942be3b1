"""The command line: the window by default, and the same jobs without a display."""

import argparse
import multiprocessing
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from spectrumpy import __version__
from spectrumpy.api.faults import report_fault
from spectrumpy.cli import convert, fit, hbv, invest, mot, new, report, run, scenario
from spectrumpy.cli.common import (
    say,
)
from spectrumpy.gui.system import require_qt
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _


def _window(files: Sequence[str]) -> int:
    require_qt(needs_screen=True)
    from spectrumpy.gui.application import run as run_window

    return run_window([Path(name) for name in files])


def _parser() -> tuple[argparse.ArgumentParser, Sequence[str]]:
    parser = argparse.ArgumentParser(
        prog="spectrumpy",
        usage=_("spectrumpy [FILE...]\n       spectrumpy COMMAND ..."),
        description=_("Project an HIV epidemic. With no command, the window opens."),
    )
    parser.add_argument("--version", action="version", version=f"spectrumpy {__version__}")
    commands = parser.add_subparsers(title=_("commands"), prog="spectrumpy", required=True)
    for module in (new, convert, fit, scenario, run, report, mot, invest, hbv):
        module.add_commands(commands)
    return parser, list(commands.choices)


def _is_file_name(argument: str) -> bool:
    is_file = bool(Path(argument).suffix) or os.path.lexists(argument)
    return is_file and not argument.startswith("-")


def main(arguments: Sequence[str] | None = None) -> int:
    multiprocessing.freeze_support()
    arguments = sys.argv[1:] if arguments is None else arguments
    try:
        parser, commands = _parser()
        if not arguments or (arguments[0] not in commands and _is_file_name(arguments[0])):
            return _window(arguments)
        options = parser.parse_args(arguments)
        options.job(options)
    except InputError as error:
        say([str(error)], "spectrumpy: ")
        return 1
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        say([report_fault(error)])
        return 70
    return 0
