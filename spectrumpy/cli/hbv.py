"""The command `hbv`."""

import argparse
from pathlib import Path

from spectrumpy import api
from spectrumpy.cli.answers import add_answers, answered
from spectrumpy.cli.common import (
    Commands,
    add_command,
    add_excel_csv,
    keep_inputs,
    say,
    write_module,
)
from spectrumpy.core.projection import Projection
from spectrumpy.core.records import Record
from spectrumpy.core.years import EARLIEST_YEAR, LATEST_YEAR
from spectrumpy.files.spreadsheets import is_excel
from spectrumpy.models.hepatitis_b.inputs.editor import use_lowest_dic
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _


def _read_studies(options: argparse.Namespace, projection: Projection) -> list[str]:
    """Each table once, and its rows after those of the one before."""
    notices: list[str] = []
    studies: list[Record] = []
    for path in {path.resolve(): path for path in options.studies}.values():
        notices += answered(options, api.read_table, projection, "hbv_studies", path)
        studies += projection.get("hbv_studies")
    projection.set("hbv_studies", studies)
    return notices


def _hbv(options: argparse.Namespace) -> None:
    keep_inputs(options.output, filter(None, [*options.studies, options.coverage]))
    is_excel(options.output)
    source = Path(" + ".join(path.name for path in options.studies))
    title = " + ".join(path.stem for path in options.studies)
    projection = api.new_projection(
        EARLIEST_YEAR, LATEST_YEAR, title=title, modules=["hepatitis_b"]
    )
    projection.set("hbv_seed", options.seed)
    if options.binomial:
        projection.set("hbv_variation", "binomial")
    if options.year is not None:
        projection.set("hbv_year", options.year)
    notices = _read_studies(options, projection)
    if options.coverage:
        notices += answered(
            options, api.read_coverage, projection, options.coverage, prefix="coverage-"
        )
    try:
        if options.compare:
            api.run_task(projection, "hbv_comparison")
            use_lowest_dic(projection, {})
            chosen = (f"hbv_{name}" for name in ("ratio", "radius", "weights", "transformation"))
            notices += [
                f"{_(projection.declaration(n).label)}: {projection.get(n)}" for n in chosen
            ]
        api.run_task(projection, "hbv_fit")
    except InputError as error:
        raise InputError(f"{source}: {error}") from None
    say(notices)
    write_module(projection, "hepatitis_b", source, options.output, options.excel_csv)


def add_commands(commands: Commands) -> None:
    hbv = add_command(
        commands, "hbv", _hbv, _("hepatitis B prevalence, from a table of serosurveys")
    )
    hbv.add_argument("studies", type=Path, nargs="+", metavar="STUDIES")
    add_answers(hbv)
    hbv.add_argument("--coverage", type=Path, metavar="FILE", help=_("WHO and UNICEF's workbook"))
    add_answers(hbv, "coverage-")
    add_excel_csv(hbv)
    hbv.add_argument("--seed", type=int, default=1, metavar="N")
    hbv.add_argument("--year", type=int, help=_("Year of the estimates"))
    hbv.add_argument("--binomial", action="store_true", help=_("By chance alone (WHO's binomial)"))
    hbv.add_argument("--compare", action="store_true", help=_("Use the lowest DIC"))
