"""Two age pyramids side by side, on one scale."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from spectrumpy.core.content import Pyramid, Pyramids
from spectrumpy.gui.charts import style
from spectrumpy.gui.charts.frame import (
    CENTRE,
    LEFT,
    LINE_HEIGHT,
    RIGHT,
    Scale,
    Spot,
    labelled,
    rule,
    width_of,
    write,
    write_at,
)
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import format_number


def _draw_side(
    painter: QPainter, box: QRectF, both: Pyramids, side: Pyramid, scale: Scale
) -> list[Spot]:
    heading = QRectF(box.left(), box.top() - 2 * LINE_HEIGHT, box.width(), LINE_HEIGHT)
    write(painter, heading, side.name, CENTRE, style.font(14, bold=True), style.INK)
    middle, half, pitch = box.center().x(), box.width() / 2, box.height() / len(both.bands)
    stride = next(
        n
        for n in (1, 2, 4, 100)
        if n * half / (len(scale.ticks) - 1) > scale.label_width + 8 or n == 100
    )
    spots = []
    for sign, sex, values, align in (
        (-1, _("Male"), side.values[0], LEFT),
        (1, _("Female"), side.values[1], RIGHT),
    ):
        write(painter, heading.translated(0, LINE_HEIGHT), sex, align)
        for at, tick in enumerate(scale.ticks):
            x = middle + sign * half * scale.share(tick)
            rule(painter, QPointF(x, box.top()), QPointF(x, box.bottom()))
            if at % stride == 0 and (at or sign > 0):
                write_at(painter, QPointF(x, box.bottom() + 13), scale.label(tick))
        fill = style.colour(side.style)
        fill.setAlpha(255 if sign < 0 else 140)
        for at in np.flatnonzero(np.isfinite(values)).tolist():
            top = box.bottom() - (at + 1) * pitch
            bar = QRectF(
                middle, top + pitch * 0.08, sign * half * scale.share(values[at]), pitch * 0.84
            )
            painter.fillRect(bar.normalized(), fill)
            figure = format_number(values[at], both.decimals)
            text = f"{side.name}\n{sex}, {both.bands[at]}: {figure} ({both.unit})"
            spots.append((QRectF(middle, top, sign * half, pitch).normalized(), text))
    rule(painter, QPointF(middle, box.top()), QPointF(middle, box.bottom()), is_axis=True)
    if not np.nansum(side.values):
        write_at(painter, box.center() + QPointF(half / 2, 0), _("None in this year"))
    return spots


def draw_pyramids(painter: QPainter, room: QRectF, both: Pyramids) -> list[Spot]:
    scale = Scale.around(np.array([side.values for side in both.sides]), 4)
    margin = scale.label_width / 2
    gap = max(max(map(width_of, both.bands)) + 20, 2 * margin + 12)
    area = room.adjusted(margin, 2 * LINE_HEIGHT, -margin, -2 * LINE_HEIGHT - 4)
    left = QRectF(area.left(), area.top(), (area.width() - gap) / 2, area.height())
    boxes = left, left.translated(left.width() + gap, 0)
    spots = [
        spot
        for box, side in zip(boxes, both.sides, strict=True)
        for spot in _draw_side(painter, box, both, side, scale)
    ]

    pitch = area.height() / len(both.bands)
    write_at(painter, QPointF(area.center().x(), area.top() - 30), _("Age"))
    for at in labelled(both.bands, pitch, 13):
        write_at(
            painter, QPointF(area.center().x(), area.bottom() - (at + 0.5) * pitch), both.bands[at]
        )
    write_at(painter, QPointF(area.center().x(), room.bottom() - 8), both.unit)
    return spots
