"""The brief on one or two pages. It is set tighter, and then loses charts, until it fits."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from PySide6.QtCore import QDate, QLocale, QPointF, QRectF
from PySide6.QtGui import QColor

from spectrumpy import __version__
from spectrumpy.core.content import Chart, Picture, Plots
from spectrumpy.gui.charts import frame, style
from spectrumpy.gui.charts.drawing import natural_drawing
from spectrumpy.gui.charts.frame import line_height, wrap, wrap_within
from spectrumpy.gui.printing.headlines import ACCENT, set_comparison, set_tiles
from spectrumpy.gui.printing.pages import Pages
from spectrumpy.gui.printing.tables import set_table
from spectrumpy.text.i18n import _, language, ngettext
from spectrumpy.views.brief import Brief, Part, SmallChart
from spectrumpy.views.paper import without_directions

_AMBER, _AMBER_TINT = QColor("#a85a00"), QColor("#fdf5e7")
_CHART_ZOOM, _CHART_GAP = 0.78, 14
_ALL = 99


class _Fit(NamedTuple):
    most_pages: int
    #: Of everything.
    zoom: float
    #: Of the charts' heights.
    stretch: float
    #: Rows of charts kept in the first part, and in each later one.
    first_rows: int = _ALL
    later_rows: int = _ALL
    keeps_parts_whole: bool = False


#: In order of preference.
_FITS = (
    *(_Fit(1, 1, stretch) for stretch in (1.3, 1.2, 1.1, 1, 0.9)),
    _Fit(1, 0.94, 0.9),
    _Fit(1, 0.88, 0.9),
    *(_Fit(2, 1, stretch, keeps_parts_whole=True) for stretch in (1.2, 1.1, 1, 0.9)),
    _Fit(2, 1, 0.9),
    _Fit(2, 0.9, 0.9),
    _Fit(2, 0.82, 0.85),
    _Fit(2, 0.82, 0.85, later_rows=1),
    _Fit(2, 0.75, 0.8, later_rows=1),
    _Fit(2, 0.82, 0.85, later_rows=0),
    _Fit(2, 0.75, 0.8, 1, 0),
    _Fit(2, 0.75, 0.8, 0, 0),
    _Fit(2, 0.65, 0.8, 0, 0),
)


def _set_title(pages: Pages, brief: Brief) -> None:
    locale = QLocale({"en": "en_GB"}.get(language(), language()))
    date = QDate(brief.date.year, brief.date.month, brief.date.day)
    day, small = locale.toString(date, "d MMMM yyyy"), style.font(12)
    pages.write([day], QPointF(0, 16), pages.width, small, frame.RIGHT, style.MUTED)
    width = pages.width - frame.width_of(day, small) - 24
    name = brief.country or brief.title
    large = style.font(30 if frame.width_of(name, style.font(30, True)) <= width else 20, True)
    under = brief.title if brief.title != name else ""
    for text, font, colour in (name, large, ACCENT), (under, small, style.MUTED):
        lines = wrap_within(text, font, width, 2) if text else []
        pages.write(lines, QPointF(0, pages.y), width, font, colour=colour)
        pages.y += len(lines) * line_height(font)
    pages.y = max(pages.y, 36) + 6
    pages.fill(QRectF(0, pages.y, pages.width, 2.5), ACCENT)
    pages.y += 2.5


def _rows(charts: Sequence[SmallChart]) -> Iterator[list[Picture]]:
    """A wide chart has a row to itself, and the others go in pairs."""
    row: list[Picture] = []
    for chart in charts:
        if row and (chart.is_wide or len(row) == 2):
            yield row
            row = []
        if chart.is_wide:
            yield [chart.picture]
        else:
            row.append(chart.picture)
    if row:
        yield row


def _height(picture: Picture, stretch: float) -> float:
    if isinstance(picture, Plots):
        return stretch * (350 if len(picture.panels) > 3 else 215)
    if not isinstance(picture, Chart):
        return stretch * 270
    if picture.corner:
        return (
            55
            + 20 * (len(picture.series) > 1)
            + stretch * len(picture.categories) * (12 + 10 * len(picture.series))
        )
    return stretch * 175 + 16 * (sum(bool(line.name) for line in picture.series) // 2)


def _set_charts(pages: Pages, row: Sequence[Picture], stretch: float) -> None:
    height = min(max(_height(picture, stretch) for picture in row), pages.height - 10)
    width = (pages.width - _CHART_GAP * (len(row) - 1)) / len(row)
    pages.reserve(height + 4)
    for at, picture in enumerate(row):
        box = QRectF(at * (width + _CHART_GAP), pages.y + 4, width, height)
        pages.draw(natural_drawing(picture), box, _CHART_ZOOM)
    pages.y += height + 8


def _set_answer(pages: Pages, part: Part) -> None:
    pages.paragraph(part.heading, style.font(17, bold=True), ACCENT, after=3)
    is_listed = part.comparison is not None
    for text in part.sentences if is_listed else [" ".join(part.sentences)]:
        pages.paragraph(without_directions(text), style.font(12 if is_listed else 13), after=3)
    pages.y += 6
    if part.comparison:
        set_comparison(pages, part.comparison)
    elif part.headlines:
        set_tiles(pages, part.headlines)


def _set_details(pages: Pages, part: Part, stretch: float, most_rows: int) -> None:
    for row in list(_rows(part.charts))[:most_rows]:
        _set_charts(pages, row, stretch)
    if part.table and most_rows == _ALL:
        pages.reserve(20 * len(part.table.rows) + 30)
        set_table(pages, part.table)
    if part.notes:
        pages.paragraph(" ".join(part.notes), style.font(9), style.MUTED, after=0)


def _set_part(pages: Pages, part: Part, fit: _Fit, most_rows: int) -> None:
    """At least its heading, sentences and headlines stay together, where a page can hold them."""
    trial = pages.draft(1)
    _set_answer(trial, part)
    if fit.keeps_parts_whole:
        _set_details(trial, part, fit.stretch, most_rows)
    pages.y += 12 if pages.y else 0
    if len(trial.marks) == 1 and pages.y > pages.height / 3:
        pages.reserve(trial.y)
    _set_answer(pages, part)
    _set_details(pages, part, fit.stretch, most_rows)


def _set_warnings(pages: Pages, warnings: Sequence[str]) -> int:
    """Returns the number of the page on which they begin."""
    plain, bold, width = style.font(10), style.font(12, bold=True), pages.width - 36
    pages.y += 10 if pages.y else 0
    pages.reserve(70)
    page = len(pages.marks)

    def set_line(text: str, is_heading: bool = False, is_first: bool = False) -> None:
        font = bold if is_heading else plain
        gap = 5 if is_heading else 3 if is_first else 0
        height = line_height(font) + gap if text else 7
        pages.reserve(height)
        # The strips overlap, or a viewer would show hairlines between them.
        pages.fill(QRectF(0, pages.y - 0.5, pages.width, height + 0.5), _AMBER_TINT)
        pages.fill(QRectF(0, pages.y - 0.5, 3, height + 0.5), _AMBER)
        corner = QPointF(12 if is_heading else 24, pages.y + gap)
        pages.write([text], corner, width, font, colour=_AMBER if is_heading else style.INK)
        if is_first:
            pages.write(["•"], corner - QPointF(12, 0), 12, font, colour=_AMBER)
        pages.y += height

    set_line(_("Warnings"), is_heading=True)
    for warning in warnings:
        for at, line in enumerate(wrap(without_directions(warning), plain, width)):
            set_line(line, is_first=at == 0)
    set_line("")
    return page


def _point_to_warnings(pages: Pages, count: int, page: int, y: float) -> None:
    """On the first page, for a reader who does not turn it."""
    text = ngettext(
        "{count} warning on page {page}", "{count} warnings on page {page}", count
    ).format(count=count, page=page)
    box, font = QRectF(0, y, pages.width, 16), style.font(10, bold=True)
    pages.marks[0].append(
        lambda painter: frame.write(painter, box, text, frame.RIGHT, font, _AMBER)
    )


def _set(pages: Pages, brief: Brief, fit: _Fit) -> None:
    _set_title(pages, brief)
    for at, part in enumerate(brief.parts):
        _set_part(pages, part, fit, fit.later_rows if at else fit.first_rows)
    if brief.warnings and (page := _set_warnings(pages, brief.warnings)) > 1:
        _point_to_warnings(pages, len(brief.warnings), page, 0)
    credit = _("Made with spectrumpy {version}.").format(version=__version__)
    pages.y += 6
    pages.paragraph(credit, style.font(9), style.MUTED, after=0)


def set_brief(pages: Pages, brief: Brief) -> None:
    """No figure or warning is ever left out, so a great many could take a third page."""
    for fit in _FITS:
        draft = pages.draft(fit.zoom)
        _set(draft, brief, fit)
        if len(draft.marks) <= fit.most_pages:
            break
    pages.keep(draft)
