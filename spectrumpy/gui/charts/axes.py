"""pyqtgraph's axis, with the user's own number format and the same ticks on every device."""

import math
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QPainter, QPen

from spectrumpy.gui.charts import frame, style
from spectrumpy.gui.charts.frame import TEXT_SIZE
from spectrumpy.gui.charts.scene import EVERYWHERE
from spectrumpy.text.numbers import format_number

#: A name under a bar takes up to so many lines.
NAME_LINES = 3
_LEAST_NAME_SIZE = 9


def _next_round(step: float) -> float:
    """The next of 1, 2, 5, 10, 20..."""
    return step * (2.5 if f"{step:e}".startswith("2") else 2)


class Axis(pg.AxisItem):  # type: ignore[misc]
    """Numbers along one edge of a ViewBox. It has no thickness: its labels lie outside."""

    #: As pyqtgraph counts it. Ticks are then thinned until their labels have room.
    density = 1.4
    #: The least step between ticks.
    least_step = 0.0
    #: The step, once `rounded` has settled it.
    step = 0.0
    #: How far up and to the right the gridlines lie, behind solid bars.
    depth = 0.0
    #: Whether negative values are written without their sign, as on a pyramid.
    is_mirrored = False

    def __init__(self, side: str, view: Any, has_grid: bool = False) -> None:
        super().__init__(side, QPen(Qt.PenStyle.NoPen), QPen(style.MUTED), parent=view.parentItem())
        self.is_upright = side == "left"
        self.enableAutoSIPrefix(False)
        self.setTickPen(QPen(style.RULE if has_grid else style.MUTED, 1))
        self.setStyle(tickFont=style.font(TEXT_SIZE), tickAlpha=255, autoExpandTextSpace=False)
        self.setStyle(tickLength=0 if has_grid else 4, tickTextOffset=7 if has_grid else 3)
        self.setTickDensity(self.density)
        self.setGrid(255 if has_grid else False)
        self.setWidth(0) if self.is_upright else self.setHeight(0)
        self.linkToView(view)

    def follow(self, area: QRectF) -> None:
        if self.is_upright:
            self.setGeometry(QRectF(area.topLeft(), area.bottomLeft()))
        else:
            self.setGeometry(QRectF(area.bottomLeft(), area.bottomRight()))
        self.linkedViewChanged(self.linkedView())

    def text(self, value: float, step: float) -> str:
        decimals = max(-math.floor(math.log10(step) + 1e-9), 0)
        return format_number(abs(value) if self.is_mirrored else value, decimals)

    def widest(self, low: float, high: float, step: float) -> float:
        return max(frame.width_of(self.text(end, step)) for end in (low, high))

    def _room_for_label(self, low: float, high: float, step: float) -> float:
        if self.is_upright:
            return 30 if self.grid else 15
        return self.widest(low, high, step) + (20 if self.grid else 16)

    def _roomy_step(self, low: float, high: float, length: float) -> float:
        step = max(super().tickSpacing(low, high, length)[0][0], self.least_step)
        while _next_round(step) <= (high - low) / (2 if self.is_mirrored else 1) and (
            length * step / (high - low) < self._room_for_label(low, high, step)
        ):
            step = _next_round(step)
        return step

    def settle(self, low: float, high: float, length: float) -> None:
        """Keep the step that suits these values, whatever room is then added around them."""
        self.step = self._roomy_step(low, high, length)

    def rounded(self, low: float, high: float) -> tuple[float, float]:
        """The ticks just outside the values."""
        first, last = math.floor(low / self.step + 1e-9), math.ceil(high / self.step - 1e-9)
        return first * self.step, last * self.step

    def tickSpacing(self, low: float, high: float, length: float) -> list[tuple[float, float]]:
        return [(self.step or self._roomy_step(low, high, length), 0)]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        """Where even the fewest ticks are crowded, as on a narrow pyramid, every other is blank."""
        pitch = self.size().width() * spacing / abs(self.range[1] - self.range[0])
        is_crowded = self.is_mirrored and pitch < self.widest(0, max(self.range), spacing) + 6
        return [
            "" if is_crowded and round(value / spacing) % 2 else self.text(value, spacing)
            for value in values
        ]

    def hide_tick_marks(self, gap: int) -> None:
        self.setTickPen(QPen(Qt.PenStyle.NoPen))
        self.setStyle(tickLength=0, tickTextOffset=gap)

    def mapToDevice(self, point: QPointF) -> QPointF:
        """Ticks are spaced in the scene's pixels, and not in a printer's."""
        return point

    def boundingRect(self) -> QRectF:
        return EVERYWHERE

    def paint(self, painter: QPainter, option: Any, widget: Any = None) -> None:
        """Directly: pyqtgraph would replay a QPicture, whose text swells at a printer's resolution."""
        if not (specs := self.generateDrawSpecs(painter)):
            return
        line, ticks, labels = specs
        if self.depth:
            back = QPointF(self.depth, -self.depth)
            wall = [(pen, far + back, near + back) for pen, far, near in ticks]
            ticks = wall + [(pen, near, near + back) for pen, _far, near in ticks]
        self.drawPicture(painter, line, ticks, labels)


class LogarithmicAxis(Axis):
    """Its range holds the decimal logarithms of the values."""

    def text(self, value: float, step: float) -> str:
        return format_number(10**value, max(-math.floor(value + 1e-9), 0))

    def settle(self, low: float, high: float, length: float) -> None:
        self.step = 1

    def rounded(self, low: float, high: float) -> tuple[float, float]:
        """With a little room at each end, as whole powers of ten would waste too much."""
        return low - 0.2, high + 0.1

    def tickValues(self, low: float, high: float, length: float) -> list[tuple[float, list[float]]]:
        """Powers of ten, with the twos and fives between them where there is room."""
        leads = (1, 2, 5) if length / (high - low) > 60 else (1,)
        powers = range(math.floor(low), math.ceil(high) + 1)
        return [(1, [power + math.log10(lead) for power in powers for lead in leads])]


class YearAxis(Axis):
    density = 3.3

    def text(self, value: float, step: float) -> str:
        return str(round(value))


class NameAxis(Axis):
    """Categories at 0, 1, 2... It names as many as have room."""

    names: tuple[str, ...] = ()

    def text(self, value: float, step: float) -> str:
        return self.names[round(value)] if 0 <= round(value) < len(self.names) else ""

    def widest(self, low: float, high: float, step: float) -> float:
        return max(map(frame.width_of, self.names), default=0)

    def _roomy_step(self, low: float, high: float, length: float) -> float:
        step, needed = 1.0, self._room_for_label(low, high, 1)
        while length * step / (high - low) < needed:
            step = _next_round(step)
        return step


class EveryNameAxis(NameAxis):
    """It names every category, in several lines or in smaller type where it must."""

    #: The width that the names have beside an upright axis.
    name_width = 0.0
    #: The names on other axes of the chart, which are all set in the same type.
    fellows: tuple[str, ...] = ()

    def _roomy_step(self, low: float, high: float, length: float) -> float:
        return 1

    def _fitted(self) -> tuple[QFont, float, int]:
        """The largest type in which every name is whole, with the width and lines that each has."""
        length = self.size().height() if self.is_upright else self.size().width()
        pitch = length / abs(self.range[1] - self.range[0])
        width = self.name_width if self.is_upright else pitch - 6
        height = pitch if self.is_upright else NAME_LINES * TEXT_SIZE * 1.2
        largest = max(min(TEXT_SIZE, round(height * 0.92)), 1)
        names = self.fellows or self.names
        for size in range(largest, min(_LEAST_NAME_SIZE, largest) - 1, -1):
            font, lines = style.font(size), max(int(height / size / 1.18), 1)
            wrapped = [frame.wrap_within(name, font, width, lines) for name in names]
            if " ".join(map(" ".join, wrapped)).split() == " ".join(names).split():
                break
        return font, width, lines

    def paint(self, painter: QPainter, option: Any, widget: Any = None) -> None:
        self.style["tickFont"], self._width, self._lines = self._fitted()
        super().paint(painter, option, widget)

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        names, font = super().tickStrings(values, scale, spacing), self.style["tickFont"]
        return ["\n".join(frame.wrap_within(n, font, self._width, self._lines)) for n in names]
