"""The command `mot`."""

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
from spectrumpy.core.years import EARLIEST_YEAR, LATEST_YEAR
from spectrumpy.text.i18n import _


def _mot(options: argparse.Namespace) -> None:
    keep_inputs(options.output, [options.table])
    projection = api.new_projection(
        EARLIEST_YEAR, LATEST_YEAR, title=options.table.stem, modules=["mot"]
    )
    projection.set("mot_totals", "typed")
    projection.set("mot_adults", options.adults)
    projection.set("mot_sti_rule", options.sti)
    if options.year is not None:
        projection.set("mot_year", options.year)
    notices = answered(options, api.read_table, projection, "mot_groups", options.table)
    write_module(projection, "mot", options.table, options.output, options.excel_csv)
    say(notices)


def add_commands(commands: Commands) -> None:
    mot = add_command(
        commands, "mot", _mot, _("new infections by risk group, from a table of groups")
    )
    mot.add_argument("table", type=Path, metavar="TABLE")
    add_excel_csv(mot)
    add_answers(mot, special="group")
    mot.add_argument(
        "--adults",
        type=float,
        default=0,
        metavar="N",
        help=_("the adult population, for sizes in percent"),
    )
    mot.add_argument("--year", type=int, help=_("for the results' year column"))
    mot.add_argument(
        "--sti",
        choices=("partner", "higher"),
        default="partner",
        help=_("whose STI prevalence counts"),
    )
