"""The command `fit`."""

import argparse
from pathlib import Path

from spectrumpy import api
from spectrumpy.cli.answers import add_answers, answered
from spectrumpy.cli.common import Commands, add_command, keep_inputs, say, warn
from spectrumpy.core.projection import Projection
from spectrumpy.files.surveillance.epp import remarks
from spectrumpy.models.surveillance.inputs.data import DATA
from spectrumpy.models.surveillance.inputs.groups import GROUPS
from spectrumpy.models.surveillance.inputs.settings import CURVES
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import format_number


def _summary(projection: Projection) -> list[str]:
    run = projection.results("surveillance").run("surveillance")
    message = _("{group}, {curve}: prevalence in {year} is {median}% ({lower}-{upper}).")
    at, lines = projection.years.index(max(run.last_data_year, projection.years.start)), []
    for name, estimate in run.estimates("prevalence").items():
        median, lower, upper = (format_number(value, 2) for value in estimate[:, at])
        if name:
            figures = {
                "year": projection.years[at],
                "median": median,
                "lower": lower,
                "upper": upper,
            }
            lines.append(message.format(group=name, curve=run.curve(name), **figures))
    return lines


def _fit(options: argparse.Namespace) -> None:
    keep_inputs(options.output, filter(None, [options.file, options.surveillance]))
    projection = api.open_projection(options.file)
    if options.surveillance:
        say(answered(options, api.read_table, projection, DATA.id, options.surveillance))
    if not projection.get(DATA.id):
        message = _("{file} has no surveillance data. Give a table of them with --surveillance.")
        refusal = message.format(file=options.file.name)
        raise InputError("\n".join([refusal, *remarks(projection)]))
    projection.activate(["surveillance", *(module.id for module in projection.active_modules)])
    if options.curve:
        projection.set("surveillance_curve", options.curve)
        projection.set(GROUPS.id, [{**group, "curve": None} for group in projection.get(GROUPS.id)])
    if options.seed is not None:
        projection.set("surveillance_seed", options.seed)
    try:
        api.run_task(projection, "surveillance_fit")
        api.run_task(projection, "surveillance_use")
    except InputError as error:
        raise InputError(f"{options.file.name}: {error}") from None
    api.save_projection(projection, options.output)
    say(_summary(projection))
    warn([options.file], [projection])


def add_commands(commands: Commands) -> None:
    fit = add_command(
        commands, "fit", _fit, _("fit the epidemic to surveillance data, and use the fit")
    )
    fit.add_argument("file", type=Path, metavar="FILE")
    fit.add_argument(
        "--surveillance", type=Path, metavar="TABLE", help=_("data in place of the file's own")
    )
    add_answers(fit, special="earlier")
    fit.add_argument(
        "--curve", choices=list(CURVES), help=_("by default, the one that the file used")
    )
    fit.add_argument("--seed", type=int, metavar="N")
