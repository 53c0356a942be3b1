"""Many estimates with their intervals, in order, in as many columns as it takes to name them all."""

import math

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter, QPen

from spectrumpy.core.content import Ranking
from spectrumpy.gui.charts import frame, style
from spectrumpy.gui.charts.frame import LINE_HEIGHT, TEXT_SIZE, Scale, Spot
from spectrumpy.text.numbers import format_number

_LEAST_PITCH, _LEAST_WIDTH = 13, 200


def draw_ranking(painter: QPainter, box: QRectF, ranking: Ranking) -> list[Spot]:
    points = {each.name for each in ranking.series}
    room = frame.draw_legend(painter, box, ranking.series, has_lines=False, points=points)
    count, height = len(ranking.names), max(room.height() - LINE_HEIGHT, 1)
    across = max(min(math.ceil(count * _LEAST_PITCH / height), int(room.width() / _LEAST_WIDTH)), 1)
    down, width = math.ceil(count / across), room.width() / across
    pitch = min(height / down, 1.5 * LINE_HEIGHT)
    font = style.font(max(min(TEXT_SIZE, pitch - 1), 1))
    named = min(max(frame.width_of(name, font) for name in ranking.names) + 8, width * 0.45)
    length, foot = width - named - 20, room.top() + down * pitch
    # A few very long intervals would squash the rest, so they run off the scale.
    ends = [np.percentile(s.bounds, [0, 97]) for s in ranking.series if s.bounds is not None]
    scale = Scale.around(np.concatenate([*ends, *(s.values for s in ranking.series)]), length / 30)

    def point(at: int, value: float) -> QPointF:
        x = room.left() + at // down * width + named + scale.share(value) * length
        return QPointF(x, room.top() + (at % down + 0.5) * pitch)

    for first in range(0, count, down):
        for tick in scale.ticks:
            x = point(first, tick).x()
            frame.rule(painter, QPointF(x, room.top()), QPointF(x, foot), is_axis=tick == 0)
            frame.write_at(painter, QPointF(x, foot + 11), scale.label(tick))
    spots = []
    for each in ranking.series:
        for at in np.flatnonzero(np.isfinite(each.values)).tolist():
            value, start = each.values[at], point(at, scale.ticks[0])
            low, high = (value, value) if each.bounds is None else each.bounds[:, at]
            line = QRectF(start.x() - named, start.y() - pitch / 2, named - 6, pitch)
            frame.write(painter, line, ranking.names[at], frame.RIGHT, font, style.INK)
            painter.setPen(QPen(style.colour(each.style), 2))
            end = point(at, min(high, scale.ticks[-1]))
            painter.drawLine(QLineF(point(at, low), end))
            if high > scale.ticks[-1]:
                painter.drawPolyline([end + QPointF(-4, -3), end, end + QPointF(-4, 3)])
            style.draw_marker(painter, point(at, value), each.style, min(pitch / 14, 1))
            texts = (format_number(figure, ranking.decimals) for figure in (value, low, high))
            reading = "{}\n{} ({} – {})".format(ranking.names[at], *texts)
            spots.append((line.adjusted(0, 0, length + 6, 0), reading))
    return spots
