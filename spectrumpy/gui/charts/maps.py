"""A map of the world, shaded by class. Darker is higher, so it prints in black and white too."""

from bisect import bisect_right
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen, QPolygonF

from spectrumpy.core.content import Map
from spectrumpy.gui.charts import frame, style
from spectrumpy.gui.charts.frame import LINE_HEIGHT, Spot
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import short_number

_WEST, _EAST, _SOUTH, _NORTH = -180, 192, -57, 84
#: Degrees of latitude are drawn so much longer, which keeps shapes true at 35 degrees.
_STRETCH = 1.2
#: Hovering is by squares of so many degrees.
_SQUARE = 2


def _shades(look: int, count: int) -> list[QColor]:
    """From nearly white through the projection's colour to a darker one."""
    full = style.colour(look)
    channels = np.array([full.red(), full.green(), full.blue()])
    tints = (255 + (channels - 255) * share for share in np.linspace(0.12, 1, count - 1))
    return [*(QColor(*map(round, tint.tolist())) for tint in tints), full.darker(220)]


def _draw_key(painter: QPainter, box: QRectF, content: Map, shades: list[QColor]) -> None:
    ends = [short_number(each, 1) for each in content.breaks]
    labels = [f"< {ends[0]}", *(f"{a}–{b}" for a, b in pairwise(ends)), f"≥ {ends[-1]}"]
    x, y = box.left(), box.bottom() - 2 * LINE_HEIGHT
    for label, shade in zip([*labels, _("No estimate")], [*shades, style.PAPER], strict=True):
        painter.setPen(QPen(style.MUTED, 0.5))
        painter.setBrush(shade)
        painter.drawRect(QRectF(x, y + 3, 14, 14))
        width = frame.width_of(label)
        frame.write(painter, QRectF(x + 18, y, width, LINE_HEIGHT), label, colour=style.INK)
        x += width + 28
    note = _("Outlines: Natural Earth. They imply no opinion on any border.")
    line = QRectF(box.left(), y + LINE_HEIGHT, box.width(), LINE_HEIGHT)
    frame.write(painter, line, note, font=style.font(11))


def _squares(shape: QPainterPath, side: float) -> list[QRectF]:
    """The squares of a grid whose middles lie in the shape, or else the one at its own middle."""
    box, half = shape.boundingRect(), QPointF(side / 2, side / 2)
    xs, ys = (
        np.arange(low // side * side + side / 2, high, side).tolist()
        for low, high in ((box.left(), box.right()), (box.top(), box.bottom()))
    )
    inside = [QPointF(x, y) for x in xs for y in ys if shape.contains(QPointF(x, y))]
    return [QRectF(middle - half, middle + half) for middle in inside or [box.center()]]


def draw_map(painter: QPainter, box: QRectF, content: Map) -> list[Spot]:
    shades = _shades(content.style, len(content.breaks) + 1)
    _draw_key(painter, box, content, shades)
    room = box.adjusted(0, 0, 0, -2 * LINE_HEIGHT - 4)
    degree = max(
        min(room.width() / (_EAST - _WEST), room.height() / _STRETCH / (_NORTH - _SOUTH)), 0.1
    )
    middle = np.array([_EAST + _WEST, _NORTH + _SOUTH]) / 2
    spots = []
    painter.setPen(QPen(style.MUTED, 0.4))
    # The larger first, so that an enclave or a dot lies on top.
    for area in sorted(
        content.areas, key=lambda area: -max(np.ptp(r, axis=0).prod() for r in area.rings)
    ):
        shape = QPainterPath()
        for ring in area.rings:
            offsets = ((ring - middle) * [degree, -degree * _STRETCH]).tolist()
            points = [room.center() + QPointF(x, y) for x, y in offsets]
            if len(points) == 1:
                shape.addEllipse(points[0], 1.2 * degree, 1.2 * degree)
            else:
                shape.addPolygon(QPolygonF(points))
        is_known = np.isfinite(area.value)
        painter.setBrush(
            shades[bisect_right(content.breaks, area.value)] if is_known else style.PAPER
        )
        painter.drawPath(shape)
        if area.reading:
            spots += [(square, area.reading) for square in _squares(shape, _SQUARE * degree)]
    return spots
