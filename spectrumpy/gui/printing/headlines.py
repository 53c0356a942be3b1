"""A brief's headline figures on a page: as tiles, or for several projections, as a table."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QFont

from spectrumpy.core.content import Row, Table
from spectrumpy.gui.charts import frame, style
from spectrumpy.gui.charts.frame import line_height, width_of, wrap
from spectrumpy.gui.printing.pages import Pages
from spectrumpy.views.brief import Headline

ACCENT, TINT = QColor("#0b4f7c"), QColor("#eef4f9")
_ACROSS, _GAP, _PAD = 4, 8, 9
_LARGEST, _SMALLEST = 25, 12
#: With more projections than this, each has a row in place of a column.
_MOST_COLUMNS = 5


class _Text(NamedTuple):
    lines: list[str]
    font: QFont
    colour: QColor

    @property
    def height(self) -> float:
        return len(self.lines) * line_height(self.font)


def _text(text: str, font: QFont, colour: QColor, width: float) -> _Text:
    return _Text(wrap(text, font, width) if text else [], font, colour)


def _fitting(texts: Sequence[str], width: float, sizes: range, bold: bool = False) -> QFont:
    """The largest size at which each is one line, so that no number is broken."""
    fonts = [style.font(size, bold) for size in sizes]
    fitting = (font for font in fonts if all(width_of(text, font) <= width for text in texts))
    return next(fitting, fonts[-1])


def _number_and_unit(value: str) -> tuple[str, str]:
    """Such as "24.9" and "million USD". A number's own spaces are no-break ones."""
    number, _space, unit = value.partition(" ")
    return (number, unit) if unit[:1].isalpha() else (value, "")


def _under_number(headline: Headline, font: QFont, width: float) -> _Text:
    if unit := _number_and_unit(headline.value)[1]:
        return _text(unit, style.font(11, bold=True), ACCENT, width)
    return _text(headline.bounds and f"[{headline.bounds}]", font, style.MUTED, width)


def set_tiles(pages: Pages, headlines: Sequence[Headline]) -> None:
    across = min(max(len(headlines), 2), _ACROSS)
    width = (pages.width - _GAP * (across - 1)) / across
    inner = width - 2 * _PAD
    numbers = [_number_and_unit(each.value)[0] for each in headlines]
    large = _fitting(numbers, inner, range(_LARGEST, _SMALLEST - 1, -1), True)
    small = _fitting([f"[{h.bounds}]" for h in headlines], inner, range(11, 7, -1))
    for start in range(0, len(headlines), across):
        tiles = [
            (
                _text(each.label, style.font(11), style.INK, inner),
                _text(_number_and_unit(each.value)[0], large, ACCENT, inner),
                _under_number(each, small, inner),
                _text(each.remark, style.font(10), style.INK, inner),
            )
            for each in headlines[start : start + across]
        ]
        heights = [max(text.height for text in level) for level in zip(*tiles, strict=True)]
        height = sum(heights) + 2 * _PAD - 4
        pages.reserve(height)
        for at, tile in enumerate(tiles):
            box = QRectF(at * (width + _GAP), pages.y, width, height)
            pages.fill(box, TINT)
            corner = box.topLeft() + QPointF(_PAD, _PAD - 2)
            for text, room in zip(tile, heights, strict=True):
                pages.write(text.lines, corner, inner, text.font, colour=text.colour)
                corner += QPointF(0, room)
        pages.y += height + _GAP


def _transposed(table: Table) -> Table:
    rows = [
        Row(name, tuple(row.cells[at] for row in table.rows))
        for at, name in enumerate(table.columns)
    ]
    return Table("", "", "", tuple(row.label for row in table.rows), rows)


def set_comparison(pages: Pages, table: Table) -> None:
    """A cell is a figure, and after a line break, its range."""
    if len(table.columns) > max(_MOST_COLUMNS, len(table.rows)):
        table = _transposed(table)
    width = min(0.75 * pages.width / len(table.columns), 190)
    label_width, inner = pages.width - width * len(table.columns), width - _PAD
    cells = [[str(cell).partition("\n")[::2] for cell in row.cells] for row in table.rows]
    values, ranges = zip(*(cell for row in cells for cell in row), strict=True)
    large = _fitting(values, inner, range(14, 6, -1), True)
    small = _fitting(ranges, inner, range(10, 5, -1))

    def set_line(label: str, columns: Sequence[Sequence[_Text]], fill: QColor | None) -> None:
        name = _text(label, style.font(11), style.INK, label_width - _PAD)
        height = max(name.height, *(sum(text.height for text in own) for own in columns)) + 6
        pages.reserve(height)
        if fill:
            pages.fill(QRectF(0, pages.y, pages.width, height), fill)
        corner = QPointF(4, pages.y + (height - name.height) / 2)
        pages.write(name.lines, corner, label_width - _PAD, name.font, colour=name.colour)
        for at, own in enumerate(columns):
            corner = QPointF(label_width + at * width + _PAD / 2, pages.y + 3)
            for text in own:
                pages.write(text.lines, corner, inner, text.font, frame.RIGHT, text.colour)
                corner += QPointF(0, text.height)
        pages.y += height
        pages.fill(QRectF(0, pages.y - 0.6, pages.width, 0.6), style.RULE)

    pages.reserve(110)
    words = [word for name in table.columns for word in name.split(" ")]
    heading = _fitting(words, inner, range(11, 8, -1), True)
    set_line("", [[_text(name, heading, style.INK, inner)] for name in table.columns], TINT)
    for row, own in zip(table.rows, cells, strict=True):
        columns = [
            (_text(value or "–", large, ACCENT, inner), _text(bounds, small, style.MUTED, inner))
            for value, bounds in own
        ]
        set_line(row.label, columns, None)
    pages.y += _GAP
