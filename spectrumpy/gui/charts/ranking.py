"""Many estimates with their intervals, in order, in as many columns as it takes to name them all."""

import math
from functools import partial

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter, QPen

from spectrumpy.core.content import Ranking
from spectrumpy.gui.charts import categories, frame, style, targets
from spectrumpy.gui.charts.frame import LINE_HEIGHT, TEXT_SIZE
from spectrumpy.gui.charts.graph import Form, Graph, Places
from spectrumpy.gui.charts.reading import Reading, figure_text, has_range
from spectrumpy.gui.charts.scene import Scene

_LEAST_PITCH, _LEAST_WIDTH = 13, 200


def _draw(painter: QPainter, graph: Graph, ranking: Ranking, rows: range) -> None:
    edge = graph.area.right()
    for series in ranking.series:
        for place, at in enumerate(rows):
            if not np.isfinite(series.values[at]):
                continue
            if series.bounds is not None and has_range(series.bounds, at):
                low, high = (graph.point(place, end) for end in series.bounds[:, at])
                end = QPointF(min(high.x(), edge), high.y())
                painter.setPen(QPen(style.colour(series.style), min(graph.pitch / 3, 2)))
                painter.drawLine(QLineF(low, end))
                if high.x() > edge + 0.5:
                    painter.drawPolyline([end + QPointF(-4, -3), end, end + QPointF(-4, 3)])
            centre = graph.point(place, series.values[at])
            style.draw_marker(painter, centre, series.style, min(graph.pitch / 12, 1))


def _read(ranking: Ranking, rows: range, graph: Graph, pointer: QPointF) -> Reading | None:
    place = categories.nearest(np.arange(len(rows), dtype=float), graph, pointer)
    if place is None:
        return None
    at = rows[place]
    known = [series for series in ranking.series if np.isfinite(series.values[at])]
    figures = [figure_text("", s.values, s.bounds, at, ranking.decimals) for s in known]
    strip = graph.strip(place - 0.5, place + 0.5) & graph.area
    return Reading(strip, "\n".join([ranking.names[at], *figures]), tuple(s.style for s in known))


def add_ranking(scene: Scene, room: QRectF, ranking: Ranking) -> None:
    margins = 1.5 * LINE_HEIGHT + targets.LABEL_HEIGHT * len(ranking.targets)
    count, height = len(ranking.names), max(room.height() - margins, 1)
    if not count:
        return
    across = max(min(math.ceil(count * _LEAST_PITCH / height), int(room.width() / _LEAST_WIDTH)), 1)
    down, width = math.ceil(count / across), room.width() / across
    pitch = min(height / down, 1.5 * LINE_HEIGHT)
    font = style.font(max(min(TEXT_SIZE, pitch + 2), 1))
    names = min(max(frame.width_of(name, font) for name in ranking.names) + 1, width * 0.45)
    # A few very long intervals would squash the rest, so they run off the scale.
    bounds = [s.bounds[np.isfinite(s.bounds)] for s in ranking.series if s.bounds is not None]
    ends = [[b.min(), min(b.max(), 1.3 * abs(np.percentile(b, 97)))] for b in bounds if b.size]
    values = np.concatenate([*ends, *(series.values for series in ranking.series)])
    for column, first in enumerate(range(0, count, down)):
        rows = range(first, min(first + down, count))
        graph = Graph(
            scene,
            QRectF(room.left() + column * width, room.top(), width - 6, down * pitch + margins),
            Places(-0.5, down - 0.5, 1, ranking.names[first : rows.stop], names_all=True),
            lambda low, high: values,
            Form(is_horizontal=True, name_width=names, targets=ranking.targets),
        )
        graph.place_axis.fellows = ranking.names
        graph.place_axis.hide_tick_marks(gap=6)
        graph.place_axis.setTextPen(QPen(style.INK))
        graph.add(partial(_draw, graph=graph, ranking=ranking, rows=rows))
        graph.read = partial(_read, ranking, rows, graph)
        scene.views.append(graph)
