"""Lines with their bands, and points with their error bars."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPolygonF

from spectrumpy.core.arrays import Array
from spectrumpy.core.content import Chart, Trace
from spectrumpy.gui.charts import categories, style
from spectrumpy.gui.charts.graph import Form, Graph, Scale
from spectrumpy.gui.charts.reading import Reading, has_range
from spectrumpy.gui.charts.scene import Scene

#: Pixels between the markers that tell lines apart.
_MARKER_GAP = 70


def values_between(traces: Sequence[Trace], low: float, high: float) -> Array:
    """All that the traces reach between two places, with where a line leaves the plot."""
    found: list[Array] = [np.empty(0)]
    for trace in traces:
        is_inside = (trace.x >= low) & (trace.x <= high)
        is_joined = not trace.is_points and bool((np.diff(trace.x) > 0).all())
        for values in (trace.y, *([] if trace.bounds is None else trace.bounds)):
            found.append(values[is_inside])
            if is_joined:
                found.append(np.interp([low, high], trace.x, values, left=np.nan, right=np.nan))
    return np.concatenate(found)


def _runs(values: Array) -> list[np.ndarray]:
    """The indices of each unbroken stretch of figures."""
    known = np.flatnonzero(np.isfinite(values))
    return [run for run in np.split(known, np.flatnonzero(np.diff(known) > 1) + 1) if run.size]


def _points(graph: Graph, x: Array, y: Array) -> list[QPointF]:
    return list(map(graph.point, x.tolist(), y.tolist()))


def _draw_thin(painter: QPainter, graph: Graph, trace: Trace) -> None:
    """A site is not surveyed every year, so its line passes over the gaps, and dots mark the data."""
    known, pen = np.isfinite(trace.y), style.thin_pen(trace.style)
    points = _points(graph, trace.x[known], trace.y[known])
    painter.setPen(pen)
    painter.drawPolyline(QPolygonF(points))
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(pen.color())
    for point in points:
        painter.drawEllipse(point, 1.4, 1.4)


def _draw_band(painter: QPainter, graph: Graph, trace: Trace) -> None:
    if trace.bounds is None:
        return
    for run in _runs(trace.bounds.sum(axis=0)):
        lower, upper = (_points(graph, trace.x[run], end[run]) for end in trace.bounds)
        if run.size > 1:
            style.draw_band(painter, lower, upper, trace.style)
        else:
            style.draw_whisker(painter, lower[0], upper[0], style.colour(trace.style))


def _draw_points(painter: QPainter, graph: Graph, trace: Trace) -> None:
    known = np.flatnonzero(np.isfinite(trace.y))
    for at in known.tolist():
        if trace.bounds is not None and has_range(trace.bounds, at):
            low, high = (graph.point(trace.x[at], end) for end in trace.bounds[:, at])
            style.draw_whisker(painter, low, high, style.colour(trace.style))
    for centre in _points(graph, trace.x[known], trace.y[known]):
        style.draw_marker(painter, centre, trace.style, 1 if known.size < 200 else 0.6)


def draw_traces(
    painter: QPainter, graph: Graph, traces: Sequence[Trace], width: float, has_markers: bool
) -> None:
    lines = [trace for trace in traces if not (trace.is_points or trace.is_thin)]
    for trace in traces:
        if trace.is_thin:
            _draw_thin(painter, graph, trace)
    for trace in lines:
        _draw_band(painter, graph, trace)
    spacing = max(round(_MARKER_GAP / max(graph.pitch, 1)), 1)
    for order, trace in enumerate(lines):
        for run in _runs(trace.y):
            line = _points(graph, trace.x[run], trace.y[run])
            painter.setPen(style.line_pen(trace.style, width))
            painter.drawPolyline(QPolygonF(line))
            if has_markers or len(line) == 1:
                for point in line[order % min(spacing, len(line)) :: spacing]:
                    style.draw_marker(painter, point, trace.style)
    for trace in traces:
        if trace.is_points and not trace.is_thin:
            _draw_points(painter, graph, trace)


def add_lines(scene: Scene, room: QRectF, chart: Chart) -> None:
    positions = chart.positions
    traces = [Trace(s.name, s.style, positions, s.values, s.bounds) for s in chart.series]
    graph = Graph(
        scene,
        categories.write_unit(scene, room, chart.unit, is_horizontal=False),
        categories.places_of(chart),
        partial(values_between, traces),
        Form(scale=Scale.USUALLY_FROM_ZERO, targets=chart.targets),
    )

    def read(pointer: QPointF) -> Reading | None:
        if (at := categories.nearest(positions, graph, pointer)) is None:
            return None
        place, known = positions[at], [each for each in traces if np.isfinite(each.y[at])]
        points = tuple((graph.point(place, each.y[at]), each.style) for each in known)
        return categories.read_category(chart, at, graph.strip(place, place))._replace(
            points=points
        )

    graph.add(lambda painter: draw_traces(painter, graph, traces, 2.4, len(traces) > 1))
    graph.read = read
    scene.views.append(graph)
