"""The command `convert`."""

import argparse
from pathlib import Path

from spectrumpy import api
from spectrumpy.api import write_back
from spectrumpy.cli.common import Commands, add_command, keep_inputs, say, tell_of_opening
from spectrumpy.core.projection import Projection
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _


def _into_spectrum_file(projection: Projection, options: argparse.Namespace) -> None:
    plan = write_back.plan_write_back(projection, options.original)
    if plan.unwritten and not options.partial:
        listed = write_back.bullets(_("These edits cannot be written:"), plan.unwritten)
        advice = _("Nothing was saved. Give --partial to write the other edits.")
        raise InputError("\n".join([*listed, advice]))
    plan.save(options.output)
    say(write_back.summary(plan))


def _convert(options: argparse.Namespace) -> None:
    keep_inputs(options.output, [options.file])
    if not options.original and (options.partial or api.is_import(options.output)):
        raise InputError(
            _("To write a Spectrum file, name the one that was imported with --original.")
        )
    projection = api.open_projection(options.file)
    if options.original:
        _into_spectrum_file(projection, options)
        return
    api.save_projection(projection, options.output)
    tell_of_opening(options.file, projection)
    if api.is_import(options.file):
        say(write_back.stale_notices(projection))


def add_commands(commands: Commands) -> None:
    summary = _("save as .spectrumpy, the inputs as .xlsx, or the edits into a Spectrum file")
    convert = add_command(commands, "convert", _convert, summary)
    convert.add_argument("file", type=Path, metavar="FILE")
    convert.add_argument(
        "--original", type=Path, metavar="OLD.PJNZ", help=_("the Spectrum file that FILE came from")
    )
    convert.add_argument(
        "--partial", action="store_true", help=_("leave out the edits that cannot be written")
    )
