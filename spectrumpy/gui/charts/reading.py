"""What the pointer reads off a chart, and how the screen shows it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from spectrumpy.core.arrays import Array
from spectrumpy.gui.charts import frame, style
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import format_number

_SHADE = QColor(0, 0, 0, 22)
_SWATCH = 16


class Reading(NamedTuple):
    #: Shaded; or, with no width, the upright of a crosshair.
    area: QRectF
    text: str
    #: The styles of the series that the text's last lines are about.
    styles: tuple[int, ...] = ()
    #: The points read, each with its style.
    points: tuple[tuple[QPointF, int], ...] = ()
    #: The number of the category, on a chart that has them.
    category: int = -1


def has_range(bounds: Array | None, at: int) -> bool:
    return bounds is not None and bool(bounds[0, at] < bounds[1, at])


def figure_text(name: str, values: Array, bounds: Array | None, at: int, decimals: int) -> str:
    """A figure with its range, or the fact that there is none."""
    text = format_number(values[at], decimals) if math.isfinite(values[at]) else _("no figure")
    if bounds is not None and has_range(bounds, at) and math.isfinite(values[at]):
        text += " ({} – {})".format(*(format_number(end, decimals) for end in bounds[:, at]))
    return f"{name}: {text}" if name else text


def shade(painter: QPainter, area: QRectF) -> None:
    painter.fillRect(area, _SHADE)


def draw_crosshair(painter: QPainter, reading: Reading, plot: QRectF, pointer: QPointF) -> None:
    area = reading.area
    if area.width():
        shade(painter, area)
    elif area.height():
        painter.setPen(QPen(style.MUTED, 1, Qt.PenStyle.DashLine))
        painter.drawLine(QLineF(area.topLeft(), area.bottomLeft()))
        levels = [point.y() for point, _look in reading.points]
        level = min(levels, key=lambda y: abs(y - pointer.y()), default=pointer.y())
        painter.drawLine(QLineF(plot.left(), level, plot.right(), level))
    for point, look in reading.points:
        style.draw_marker(painter, point, look, 1.25)


def draw_label(
    painter: QPainter, pointer: QPointF, room: QSizeF, text: str, styles: Sequence[int] = ()
) -> None:
    """A box of text beside the pointer, kept within `room`."""
    lines, pitch = text.split("\n"), frame.LINE_HEIGHT - 2
    width = max(map(frame.width_of, lines)) + 16 + _SWATCH * bool(styles)
    box = QRectF(0, 0, min(width, room.width() - 2), len(lines) * pitch + 10)
    fits_right = pointer.x() + 16 + box.width() < room.width()
    box.moveLeft(max(pointer.x() + 16 if fits_right else pointer.x() - 12 - box.width(), 1))
    box.moveTop(max(min(pointer.y() + 12, room.height() - box.height() - 2), 1))
    painter.setPen(style.MUTED)
    painter.setBrush(style.PAPER)
    painter.drawRoundedRect(box, 4, 4)
    first_styled = len(lines) - len(styles)
    for at, line in enumerate(lines):
        row = QRectF(box.left() + 8, box.top() + 5 + at * pitch, box.width() - 16, pitch)
        if at >= first_styled:
            middle = QPointF(row.left() + 5, row.center().y())
            style.draw_marker(painter, middle, styles[at - first_styled])
            row.setLeft(row.left() + _SWATCH)
        frame.write(painter, row, line, colour=style.INK)
