"""What every chart shares: text, round scales, the title and the legend."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

from spectrumpy.core.arrays import Array
from spectrumpy.core.content import Series
from spectrumpy.gui.charts import style
from spectrumpy.text.numbers import format_number

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
CENTRE = Qt.AlignmentFlag.AlignCenter
TEXT_SIZE, LINE_HEIGHT = 13, 20

#: An area of the chart, and what hovering over it says. Later ones lie on top.
Spot = tuple[QRectF, str]


def width_of(text: str, font: QFont | None = None) -> float:
    return QFontMetricsF(font or style.font(TEXT_SIZE)).horizontalAdvance(text)


def write(
    painter: QPainter,
    box: QRectF,
    text: str,
    align: Qt.AlignmentFlag = LEFT,
    font: QFont | None = None,
    colour: QColor = style.MUTED,
) -> None:
    """One line of plain text, shortened with an ellipsis if the box is too narrow."""
    font = font or style.font(TEXT_SIZE)
    painter.setFont(font)
    painter.setPen(colour)
    text = QFontMetricsF(font).elidedText(
        text.replace("\n", " "), Qt.TextElideMode.ElideRight, box.width() + 1
    )
    painter.drawText(box, int(align) | Qt.TextFlag.TextDontClip, text)


def write_at(painter: QPainter, centre: QPointF, text: str) -> None:
    write(painter, QRectF(centre.x() - 100, centre.y() - 10, 200, 20), text, CENTRE)


def rule(painter: QPainter, start: QPointF, end: QPointF, is_axis: bool = False) -> None:
    painter.setPen(QPen(style.MUTED if is_axis else style.RULE, 1))
    painter.drawLine(QLineF(start, end))


@dataclass(frozen=True)
class Scale:
    """Round ticks that take in zero and every value."""

    ticks: tuple[float, ...]
    decimals: int

    @classmethod
    def around(cls, values: Array, most_steps: float) -> "Scale":
        known = values[np.isfinite(values)]
        low, high = known.min(initial=0), known.max(initial=0)
        high = high if high - low > 1e-9 else low + 1
        rough = (high - low) / max(most_steps, 2)
        power = math.floor(math.log10(rough))
        step = next(
            size * 10.0**power for size in (1, 2, 5, 10) if size * 10.0**power >= rough * (1 - 1e-9)
        )
        first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
        return cls(
            tuple(step * n for n in range(first, last + 1)),
            max(-math.floor(math.log10(step) + 1e-9), 0),
        )

    def share(self, value: float) -> float:
        return (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])

    def label(self, tick: float) -> str:
        return format_number(tick, self.decimals)

    @property
    def label_width(self) -> float:
        return max(width_of(self.label(tick)) for tick in self.ticks)


def labelled(categories: Sequence[str], pitch: float, needed: float) -> list[int]:
    """The categories whose labels have room, preferring round years."""
    fits = [stride for stride in (1, 2, 5, 10, 20, 50) if stride * pitch >= needed]
    stride = fits[0] if fits else len(categories)
    if len(categories) > 1 and all(map(str.isdigit, categories)):
        interval = int(categories[1]) - int(categories[0])
        if round_ones := [
            at for at, name in enumerate(categories) if int(name) % (stride * interval) == 0
        ]:
            return round_ones
    return list(range(0, len(categories), stride))


def draw_titles(painter: QPainter, box: QRectF, title: str, subtitle: str) -> QRectF:
    """Returns the room that is left."""
    top = box.top()
    for text, font, colour, height in (
        (title, style.font(18, bold=True), style.INK, 26),
        (subtitle, style.font(TEXT_SIZE), style.MUTED, LINE_HEIGHT),
    ):
        if text:
            write(painter, QRectF(box.left(), top, box.width(), height), text, LEFT, font, colour)
            top += height
    return box.adjusted(0, top - box.top() + 4, 0, 0)


def draw_legend(
    painter: QPainter,
    box: QRectF,
    series: Sequence[Series],
    has_lines: bool,
    points: Collection[str] = (),
) -> QRectF:
    """Along the bottom, in as many lines as it takes, up to half the room. Returns what is left."""
    places, x, line = [], 0.0, 0
    for each in filter(lambda each: each.name, series):
        width = min(width_of(each.name) + 44, box.width())
        if x and x + width > box.width():
            x, line = 0, line + 1
        places.append((each, x, line, width))
        x += width + 16
    if not places:
        return box
    lines = max(min(line + 1, int(box.height() / 2 / LINE_HEIGHT)), 1)
    top = box.bottom() - lines * LINE_HEIGHT
    for each, x, line, width in places:
        if line >= lines:
            write(
                painter,
                QRectF(box.right() - 20, box.bottom() - LINE_HEIGHT, 20, LINE_HEIGHT),
                "…",
                RIGHT,
            )
            break
        entry = QRectF(box.left() + x, top + line * LINE_HEIGHT, width, LINE_HEIGHT)
        middle = QPointF(entry.left() + 18, entry.center().y())
        if each.name in points:
            style.draw_marker(painter, middle, each.style)
        elif has_lines:
            painter.setPen(style.line_pen(each.style))
            painter.drawLine(QLineF(middle - QPointF(18, 0), middle + QPointF(18, 0)))
            if len(series) > 1 and not points:
                style.draw_marker(painter, middle, each.style)
        else:
            style.draw_bar(painter, QRectF(middle.x() - 10, middle.y() - 7, 28, 14), each.style)
        write(painter, entry.adjusted(42, 0, 0, 0), each.name, colour=style.INK)
    return box.adjusted(0, 0, 0, -lines * LINE_HEIGHT - 6)
