"""The command `report`."""

import argparse

from spectrumpy import api
from spectrumpy.cli.common import (
    Commands,
    add_command,
    add_files,
    calculated,
    warn,
)
from spectrumpy.core.ranges import estimate_ranges
from spectrumpy.gui.system import require_qt
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _


def _report(options: argparse.Namespace) -> None:
    if options.output.suffix.lower() != ".pdf":
        raise InputError(_("{file}: the name must end in .pdf.").format(file=options.output.name))
    projections = calculated(options)
    titles = api.distinct_titles(projection.title for projection in projections)
    require_qt(needs_screen=False)
    from spectrumpy.gui.printing.report import write_report
    from spectrumpy.views.display import Shown

    shown = [
        Shown(
            each,
            style,
            titles[style],
            estimate_ranges(each, options.draws, options.seed) if options.draws else None,
        )
        for style, each in enumerate(projections)
    ]
    write_report(shown, options.output, options.paper, options.every)
    warn(options.files, projections)


def add_commands(commands: Commands) -> None:
    report = add_command(commands, "report", _report, _("write the summary report as a PDF"))
    add_files(report)
    report.add_argument("--paper", choices=("a4", "letter"), type=str.lower, default="a4")
    report.add_argument(
        "--every", choices=(1, 5, 10), type=int, default=5, help=_("years between columns")
    )
