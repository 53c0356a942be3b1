"""What the commands share."""

import argparse
import os
import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TypeAlias

from spectrumpy import api
from spectrumpy.api.upgrades import upgrade_notices
from spectrumpy.core.projection import Projection
from spectrumpy.files.spreadsheets import write_tidy
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"


def add_command(
    commands: Commands, name: str, job: Callable[[argparse.Namespace], None], summary: str
) -> argparse.ArgumentParser:
    """Every command writes one file."""
    command = commands.add_parser(name, help=summary)
    command.add_argument("-o", "--output", type=Path, required=True, metavar="FILE")
    command.set_defaults(job=job)
    return command


def add_excel_csv(command: argparse.ArgumentParser) -> None:
    help = _("write CSV with the separator and decimal mark that your Excel expects")
    command.add_argument("--excel-csv", action="store_true", help=help)


def add_files(command: argparse.ArgumentParser) -> None:
    """The projections to calculate, and their ranges."""
    command.add_argument("files", type=Path, nargs="+", metavar="FILE")
    command.add_argument(
        "--draws", type=int, default=0, metavar="N", help=_("add 95%% ranges from N draws")
    )
    command.add_argument("--seed", type=int, default=1, metavar="N")


def say(lines: Iterable[str], prefix: str = "") -> None:
    for line in lines:
        print(f"{prefix}{line}", file=sys.stderr)


def keep_inputs(output: Path, inputs: Iterable[Path]) -> None:
    if any(os.path.realpath(output) == os.path.realpath(path) for path in inputs):
        raise InputError(_("{file} is an input, and would be overwritten.").format(file=output))


def calculated(options: argparse.Namespace) -> list[Projection]:
    keep_inputs(options.output, options.files)
    projections = [api.open_projection(path) for path in options.files]
    for path, projection in zip(options.files, projections, strict=True):
        try:
            projection.results()
        except InputError as error:
            raise InputError(f"{path.name}: {error}") from None
    return projections


def tell_of_opening(path: Path, projection: Projection) -> None:
    """What a Spectrum file has that is not modelled, or how an older file's results have moved."""
    if api.is_import(path):
        say(api.import_summary(projection), _("{file}: not modelled: ").format(file=path.name))
    say(upgrade_notices(path, projection))


def warn(paths: Sequence[Path], projections: Sequence[Projection]) -> None:
    for path, projection in zip(paths, projections, strict=True):
        tell_of_opening(path, projection)
        say(projection.results().warnings, f"{path.name}: ")


def write_module(
    projection: Projection, module_id: str, source: Path, output: Path, excel_csv: bool = False
) -> None:
    try:
        results = projection.results(module_id)
        rows = list(results.module_rows(module_id))
    except InputError as error:
        raise InputError(f"{source.name}: {error}") from None
    write_tidy(output, {projection.title: rows}, excel_csv)
    say(results.run(module_id).warnings, f"{source.name}: ")
