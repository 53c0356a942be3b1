"""A table on pages: split by columns where it is wide, with its header repeated, never clipped."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QFont, QFontMetricsF

from spectrumpy.core.content import Row, Table
from spectrumpy.gui.charts import frame, style
from spectrumpy.gui.charts.frame import line_height, wrap
from spectrumpy.gui.printing.pages import Pages
from spectrumpy.text.i18n import _

_PAD = 4
_HEADER_FILL, _HEADING_FILL = QColor("#e4eaf1"), QColor("#f2f5f8")
#: Text columns and headings wrap beyond this.
_WIDEST_TEXT = 150


class _Cell(NamedTuple):
    lines: list[str]
    width: float
    is_right: bool


class _Setter:
    def __init__(self, pages: Pages, table: Table) -> None:
        self.pages, self.table = pages, table
        self.plain, self.bold = style.font(10), style.font(10, bold=True)
        self._measure = QFontMetricsF(self.plain).horizontalAdvance
        self._measure_bold = QFontMetricsF(self.bold).horizontalAdvance
        labels = [self._measure(row.label) for row in table.rows if not row.is_heading]
        widest = max([*labels, self._measure_bold(table.corner)])
        self.label_width = min(
            widest + 2 * _PAD + 1, pages.width * (0.3 if len(table.columns) > 6 else 0.55)
        )
        columns = range(len(table.columns))
        self.unwrapped = [self._width(column, _WIDEST_TEXT) for column in columns]
        self.least = [self._width(column, 0) for column in columns]
        # Labels wrap sooner where that keeps the table in one piece.
        if (left := pages.width - sum(self.least)) >= pages.width / 4:
            self.label_width = min(self.label_width, left)

    def _width(self, column: int, widest_text: float) -> float:
        """Text wraps beyond `widest_text`, but a figure or a word is never broken."""

        def need(text: str, measure: Callable[[str], float]) -> float:
            whole = max(map(measure, text.split("\n")))
            longest_word = max(map(measure, text.replace("\n", " ").split(" ")))
            return max(min(whole, widest_text), min(longest_word, self.pages.width / 3))

        cells = [row.cells[column] for row in self.table.rows if row.cells]
        needs = [
            need(cell, self._measure) if isinstance(cell, str) else self._measure(str(cell))
            for cell in cells
        ]
        return max([*needs, need(self.table.columns[column], self._measure_bold)]) + 2 * _PAD + 1

    def _parts(self) -> list[range]:
        """As few runs of columns as fit across the page when wrapped, of about the same length."""
        room, count = self.pages.width - self.label_width + 0.001, len(self.least)
        for parts in range(1, count + 1):
            size = -(-count // parts)
            runs = [range(start, min(start + size, count)) for start in range(0, count, size)]
            if all(sum(self.least[column] for column in run) <= room for run in runs):
                break
        return runs

    def _widths(self, columns: range) -> list[float]:
        """What the page has to spare goes first to the columns that would otherwise wrap."""
        pairs = [(self.least[column], self.unwrapped[column]) for column in columns]
        spare = self.pages.width - self.label_width - sum(least for least, _most in pairs)
        wanted = sum(most - least for least, most in pairs)
        share = min(spare / wanted, 1) if wanted else 0
        rest = (spare - share * wanted) / len(pairs)
        rest = rest if any(row.text for row in self.table.rows) else min(rest, 50)
        return [least + share * (most - least) + rest for least, most in pairs]

    def set(self) -> None:
        pages, rows = self.pages, self.table.rows
        for part, columns in enumerate(self._parts()):
            widths = self._widths(columns)
            pages.y += 10 if pages.y else 0
            pages.reserve(60 + 18 * min(len(rows), 5))
            self._head(columns, widths, is_titled=part == 0 or not pages.y, is_continued=part > 0)
            section = None
            for row in rows:
                if row.text and part:
                    continue
                cells = self._cells(row, columns, widths)
                if not pages.fits(self._height(cells) + (36 if row.is_heading else 0)):
                    pages.turn()
                    self._head(columns, widths, is_titled=True, is_continued=True)
                    if section and not row.is_heading:
                        self._line(self._cells(section, columns, widths), self.bold, _HEADING_FILL)
                section = row if row.is_heading else section
                self._line(
                    cells, *((self.bold, _HEADING_FILL) if row.is_heading else (self.plain, None))
                )
        pages.y += 6
        if self.table.note:
            pages.paragraph(self.table.note, self.plain, style.MUTED)

    def _head(
        self, columns: range, widths: Sequence[float], is_titled: bool, is_continued: bool
    ) -> None:
        table = self.table
        if is_titled and table.title:
            title = (
                _("{title}, continued").format(title=table.title) if is_continued else table.title
            )
            self.pages.paragraph(title, style.font(13, bold=True), after=2)
            if table.subtitle:
                self.pages.paragraph(table.subtitle, self.plain, style.MUTED, after=3)
        texts = [table.corner, *(table.columns[column] for column in columns)]
        is_left = not any(row.cells for row in table.rows)
        cells = [
            _Cell(wrap(text, self.bold, width - 2 * _PAD), width, at > 0 and not is_left)
            for at, (text, width) in enumerate(zip(texts, [self.label_width, *widths], strict=True))
        ]
        self._line(cells, self.bold, _HEADER_FILL)

    def _cells(self, row: Row, columns: range, widths: Sequence[float]) -> list[_Cell]:
        if not row.cells and not row.text:
            whole = self.label_width + sum(widths)
            return [
                _Cell(
                    wrap(row.label, self.bold if row.is_heading else self.plain, whole - 2 * _PAD),
                    whole,
                    False,
                )
            ]
        texts = (
            [(row.text, sum(widths))]
            if row.text
            else zip((str(row.cells[c]) for c in columns), widths, strict=True)
        )
        return [
            _Cell(wrap(text, self.plain, width - 2 * _PAD), width, at > 0 and not row.text)
            for at, (text, width) in enumerate([(row.label, self.label_width), *texts])
        ]

    def _height(self, cells: Sequence[_Cell]) -> float:
        return max(len(cell.lines) for cell in cells) * line_height(self.plain) + 3

    def _line(self, cells: Sequence[_Cell], font: QFont, fill: QColor | None) -> None:
        pages = self.pages
        room = max(int((pages.height - pages.y - 3) / line_height(font)), 1)
        if any(len(cell.lines) > room for cell in cells):
            self._line([cell._replace(lines=cell.lines[:room]) for cell in cells], font, fill)
            pages.turn()
            self._line([cell._replace(lines=cell.lines[room:]) for cell in cells], font, fill)
            return
        box = QRectF(0, pages.y, sum(cell.width for cell in cells), self._height(cells))
        if fill:
            pages.fill(box, fill)
        pages.fill(QRectF(0, box.bottom() - 0.5, box.width(), 0.5), style.RULE)
        x = 0.0
        for lines, width, is_right in cells:
            corner = QPointF(x + _PAD, pages.y + 1.2)
            pages.write(
                lines, corner, width - 2 * _PAD, font, frame.RIGHT if is_right else frame.LEFT
            )
            x += width
        pages.y = box.bottom()


def set_table(pages: Pages, table: Table) -> None:
    _Setter(pages, table).set()
