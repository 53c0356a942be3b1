"""The summary report, and any one display, set on pages and written as PDF."""

import os
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF
from PySide6.QtGui import QFontDatabase, QPageLayout, QPageSize, QPdfWriter
from PySide6.QtWidgets import QApplication

from spectrumpy.core.content import Table
from spectrumpy.files.disk import write_bytes
from spectrumpy.gui.charts import style
from spectrumpy.gui.charts.drawing import Drawing, natural_drawing
from spectrumpy.gui.printing.brief import set_brief
from spectrumpy.gui.printing.headlines import ACCENT
from spectrumpy.gui.printing.pages import Pages
from spectrumpy.gui.printing.tables import set_table
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _
from spectrumpy.views.brief import brief_of
from spectrumpy.views.display import Shown
from spectrumpy.views.paper import for_paper
from spectrumpy.views.report import Contents, Heading, report_blocks, report_title

PAPERS = {"a4": QPageSize.PageSizeId.A4, "letter": QPageSize.PageSizeId.Letter}
_HEADING_SIZES = {1: 19, 2: 15}


@dataclass(frozen=True)
class Printout:
    """Something to print. It is set afresh for each paper size."""

    title: str
    set_on: Callable[[Pages], None]


def page_layout(paper: str) -> QPageLayout:
    margins = QMarginsF(15, 15, 15, 12)
    return QPageLayout(
        QPageSize(PAPERS[paper]),
        QPageLayout.Orientation.Portrait,
        margins,
        QPageLayout.Unit.Millimeter,
    )


def display_printout(content: Table | Drawing, title: str) -> Printout:
    if isinstance(content, Table):
        return Printout(title, lambda pages: set_table(pages, for_paper(content)))
    drawing = replace(content, content=for_paper(content.content))
    return Printout(title, lambda pages: pages.chart(drawing, pages.width * 0.7))


def report_printout(shown: Sequence[Shown], contents: Contents) -> Printout:
    blocks, brief = list(report_blocks(shown, contents)), brief_of(shown)

    def set_on(pages: Pages) -> None:
        set_brief(pages, brief)
        if blocks:
            pages.turn()
        for block in blocks:
            if isinstance(block, Heading):
                if block.starts_page:
                    pages.turn()
                pages.y += 12 if pages.y else 0
                pages.reserve(220)
                pages.paragraph(
                    block.text, style.font(_HEADING_SIZES[block.level], bold=True), ACCENT
                )
            elif isinstance(block, str):
                pages.paragraph(block, style.font(11), style.MUTED)
            elif isinstance(block, Table):
                set_table(pages, block)
            else:
                drawing = natural_drawing(block)
                pages.chart(drawing, drawing.height_on_paper, zoom=0.8)

    return Printout(report_title(shown), set_on)


def write_pdf(
    printout: Printout,
    path: Path,
    layout: QPageLayout,
    between: Callable[[], object] = lambda: None,
) -> None:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageLayout(layout)
    writer.setTitle(printout.title)
    writer.setCreator("spectrumpy")
    pages = Pages(writer, between)
    printout.set_on(pages)
    pages.paint(printout.title)
    write_bytes(path, bytes(buffer.data().data()))


def write_report(shown: Sequence[Shown], path: Path, paper: str, contents: Contents) -> None:
    """For the command line, where there may be no display."""
    if QApplication.instance() is None:
        if sys.platform.startswith("linux"):
            os.environ["QT_QPA_PLATFORM"] = "offscreen"
        QApplication([])
    if not QFontDatabase.families():
        raise InputError(
            _("No fonts are installed. On Debian and Ubuntu, install fonts-dejavu-core.")
        )
    write_pdf(report_printout(shown, contents), path, page_layout(paper))
