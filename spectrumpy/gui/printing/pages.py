"""Sets text, tables and charts on pages. Lengths are pixels of 1/96 inch."""

from collections.abc import Callable, Iterable
from copy import copy
from functools import partial

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPagedPaintDevice, QPainter

from spectrumpy.gui.charts import frame, style
from spectrumpy.gui.charts.drawing import Drawing
from spectrumpy.gui.charts.frame import line_height, wrap
from spectrumpy.text.i18n import _

Mark = Callable[[QPainter], object]
_FOOTER = 26


def _zoomed(painter: QPainter, marks: Iterable[Mark], zoom: float) -> None:
    painter.save()
    painter.scale(zoom, zoom)
    for mark in marks:
        mark(painter)
    painter.restore()


class Pages:
    """Collects what to draw on each page, so that the count is known before any is painted."""

    def __init__(
        self, device: QPagedPaintDevice, between: Callable[[], object] = lambda: None
    ) -> None:
        """`between` is called at each new page, as they are set and as they are painted."""
        self._device, self._between = device, between
        area = device.pageLayout().paintRectPixels(96)
        self.width, self.height = float(area.width()), float(area.height() - _FOOTER)
        self.marks: list[list[Mark]] = [[]]
        self.y = 0.0

    def draft(self, zoom: float) -> "Pages":
        """Blank pages to try a layout on, on which everything is so many times its size."""
        other = copy(self)
        other.width, other.height = self.width / zoom, self.height / zoom
        other.marks, other.y = [[]], 0.0
        return other

    def keep(self, draft: "Pages") -> None:
        """Make a draft the first pages."""
        zoom = self.width / draft.width
        self.marks = [[partial(_zoomed, marks=marks, zoom=zoom)] for marks in draft.marks]
        self.y = draft.y * zoom

    def turn(self) -> None:
        if self.y:
            self._between()
            self.marks.append([])
            self.y = 0

    def fits(self, height: float) -> bool:
        return self.y + height <= self.height

    def reserve(self, height: float) -> None:
        if not self.fits(height):
            self.turn()

    def add(self, mark: Mark) -> None:
        self.marks[-1].append(mark)

    def write(
        self,
        lines: Iterable[str],
        corner: QPointF,
        width: float,
        font: QFont,
        align: Qt.AlignmentFlag = frame.LEFT,
        colour: QColor = style.INK,
    ) -> None:
        for at, line in enumerate(lines):
            box = QRectF(corner.x(), corner.y() + at * line_height(font), width, line_height(font))
            self.add(
                partial(frame.write, box=box, text=line, align=align, font=font, colour=colour)
            )

    def paragraph(
        self, text: str, font: QFont, colour: QColor = style.INK, after: float = 5
    ) -> None:
        for line in wrap(text, font, self.width):
            self.reserve(line_height(font))
            self.write([line], QPointF(0, self.y), self.width, font, colour=colour)
            self.y += line_height(font)
        self.y += after

    def chart(self, drawing: Drawing, height: float, zoom: float = 1) -> None:
        """`height` is without the chart's note."""
        height = min(height + zoom * drawing.note_height(self.width / zoom), self.height)
        self.reserve(height)
        self.draw(drawing, QRectF(0, self.y + 12 * zoom, self.width, height - 18 * zoom), zoom)
        self.y += height

    def draw(self, drawing: Drawing, box: QRectF, zoom: float) -> None:
        """A chart in a box, with its text and lines so many times their size."""
        room = QRectF(box.topLeft() / zoom, box.size() / zoom)
        self.add(partial(_zoomed, marks=[partial(drawing.paint, box=room, margin=0)], zoom=zoom))

    def fill(self, box: QRectF, colour: QColor) -> None:
        self.add(lambda painter: painter.fillRect(box, colour))

    def paint(self, footer: str, wanted: range | None = None) -> bool:
        """Paint the pages numbered `wanted`, or all. False if the device would not start."""
        painter = QPainter()
        if not painter.begin(self._device):
            return False
        try:
            scale = self._device.logicalDpiX() / 96
            numbers = [n for n in range(1, len(self.marks) + 1) if wanted is None or n in wanted]
            for number in numbers:
                if number != numbers[0]:
                    self._device.newPage()
                    self._between()
                painter.resetTransform()
                painter.scale(scale, scale)
                for mark in self.marks[number - 1]:
                    mark(painter)
                foot, small = QRectF(0, self.height + 10, self.width, _FOOTER - 10), style.font(10)
                count = _("Page {number} of {count}").format(number=number, count=len(self.marks))
                frame.write(painter, foot, count, frame.RIGHT, small)
                frame.write(
                    painter,
                    foot.adjusted(0, 0, -frame.width_of(count, small) - 24, 0),
                    footer,
                    font=small,
                )
        finally:
            painter.end()
        return True
