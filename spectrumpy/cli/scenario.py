"""The command `scenario`."""

import argparse
from pathlib import Path

from spectrumpy import api
from spectrumpy.api.scenarios import Levers, pull_levers
from spectrumpy.cli.common import Commands, add_command, keep_inputs, say, tell_of_opening
from spectrumpy.models.aim.displays import scenario as against_baseline
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _


def _scenario(options: argparse.Namespace) -> None:
    keep_inputs(options.output, [options.file])
    if (options.art_coverage is None) != (options.by is None):
        raise InputError(
            _(
                "--art-coverage and --by go together: a coverage, and the year in which it is reached."
            )
        )
    baseline = api.open_projection(options.file)
    try:
        made = api.make_scenario(baseline, options.first_year, options.title)
        if options.by is not None:
            pull_levers(made, Levers(by_year=options.by, adult_coverage=options.art_coverage))
        run = made.results("aim").run("aim")
    except InputError as error:
        raise InputError(f"{options.file.name}: {error}") from None
    api.save_projection(made, options.output)
    tell_of_opening(options.file, baseline)
    say(
        [
            against_baseline.outcome(run),
            *against_baseline.changes(run),
            against_baseline.assumptions(run),
        ]
    )
    say(run.warnings, f"{options.output.name}: ")


def add_commands(commands: Commands) -> None:
    scenario = add_command(
        commands,
        "scenario",
        _scenario,
        _("make a scenario in which infections respond to treatment"),
    )
    scenario.add_argument("file", type=Path, metavar="FILE")
    scenario.add_argument(
        "--from",
        dest="first_year",
        type=int,
        required=True,
        metavar="YEAR",
        help=_("its first year"),
    )
    scenario.add_argument(
        "--art-coverage", type=float, metavar="PERCENT", help=_("of all adults with HIV")
    )
    scenario.add_argument("--by", type=int, metavar="YEAR", help=_("when that coverage is reached"))
    scenario.add_argument("--title")
