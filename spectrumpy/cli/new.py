"""The commands `new` and `example`."""

import argparse
import re
from pathlib import Path

from spectrumpy import api
from spectrumpy.cli.answers import add_answers, answered
from spectrumpy.cli.common import (
    Commands,
    add_command,
    keep_inputs,
    say,
)
from spectrumpy.models.aim.inputs.epidemic import EPIDEMIC_TYPE
from spectrumpy.models.aim.inputs.methods import METHOD
from spectrumpy.models.demography.inputs.easyproj import VARIANTS
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _


def _years(text: str) -> tuple[int, int]:
    found = re.fullmatch(r"\s*([0-9]{4})\s*[-–]\s*([0-9]{4})\s*", text)
    if not found:
        raise InputError(
            _("--years: write “{text}” as FIRST-LAST, such as 1970-2030.").format(text=text)
        )
    return int(found[1]), int(found[2])


def _new(options: argparse.Namespace) -> None:
    projection = api.new_projection(
        *_years(options.years),
        country=options.country,
        variant=options.variant,
        title=options.title,
    )
    projection.set("method", options.method)
    if options.epidemic:
        projection.set("epidemic_type", options.epidemic)
    notices = []
    if options.prevalence:
        keep_inputs(options.output, [options.prevalence])
        notices = answered(options, api.read_prevalence, projection, options.prevalence)
    if options.programmes:
        keep_inputs(options.output, [options.programmes])
        notices += answered(
            options, api.read_programmes, projection, options.programmes, prefix="programmes-"
        )
    api.save_projection(projection, options.output)
    say(notices)


def _example(options: argparse.Namespace) -> None:
    api.save_projection(api.open_example(options.name), options.output)


def add_commands(commands: Commands) -> None:
    new = add_command(commands, "new", _new, _("make a projection for a country"))
    new.add_argument("--country", required=True, help=_("a name or an ISO code"))
    new.add_argument("--years", required=True, metavar="FIRST-LAST")
    new.add_argument("--variant", choices=VARIANTS, default="medium")
    new.add_argument("--prevalence", type=Path, metavar="FILE", help=_("EPP .SPT, CSV or Excel"))
    add_answers(new)
    new.add_argument("--programmes", type=Path, metavar="FILE", help=_("numbers on ART and PMTCT"))
    add_answers(new, "programmes-")
    new.add_argument(
        "--epidemic", choices=EPIDEMIC_TYPE.options, help=_("by default, that of the country")
    )
    new.add_argument("--method", choices=METHOD.options, default=METHOD.default)
    new.add_argument("--title")

    example = add_command(commands, "example", _example, _("save a shipped example"))
    example.add_argument("name", help=", ".join(api.examples()))
