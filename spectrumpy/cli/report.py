"""The command `report`."""

import argparse
from dataclasses import replace

from spectrumpy import api
from spectrumpy.api.ranges import estimate_ranges
from spectrumpy.cli.common import (
    Commands,
    add_command,
    add_files,
    calculated,
    warn,
)
from spectrumpy.gui.system import require_qt
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _
from spectrumpy.views.brief import needs_ranges
from spectrumpy.views.display import Shown
from spectrumpy.views.report import USUAL_SECTIONS, Contents

#: Without --draws: enough for figures that are rounded, and done in a few seconds.
_DRAWS = 100


def _with_ranges(each: Shown, options: argparse.Namespace) -> Shown:
    draws = options.draws
    if draws is None:
        draws = _DRAWS if needs_ranges(each) else 0
    if not draws:
        return each
    return replace(each, ranges=estimate_ranges(each.projection, draws, options.seed))


def _report(options: argparse.Namespace) -> None:
    if options.output.suffix.lower() != ".pdf":
        raise InputError(_("{file}: the name must end in .pdf.").format(file=options.output.name))
    projections = calculated(options)
    titles = api.distinct_titles(projection.title for projection in projections)
    require_qt(needs_screen=False)
    from spectrumpy.gui.printing.report import write_report

    shown = [
        _with_ranges(Shown(each, style, titles[style]), options)
        for style, each in enumerate(projections)
    ]
    contents = Contents(USUAL_SECTIONS[options.contents], options.every, options.only_changed)
    write_report(shown, options.output, options.paper, contents)
    warn(options.files, projections)


def add_commands(commands: Commands) -> None:
    report = add_command(commands, "report", _report, _("write the summary report as a PDF"))
    add_files(report)
    report.set_defaults(draws=None)
    report.add_argument(
        "--contents",
        choices=tuple(USUAL_SECTIONS),
        default="full",
        help=_("the brief alone, with all results, or with the assumptions too"),
    )
    report.add_argument(
        "--only-changed",
        action="store_true",
        help=_("list only the assumptions that differ from the defaults"),
    )
    report.add_argument("--paper", choices=("a4", "letter"), type=str.lower, default="a4")
    report.add_argument(
        "--every", choices=(1, 5, 10), type=int, default=5, help=_("years between columns")
    )
