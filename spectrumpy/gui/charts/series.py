"""Lines and the seven kinds of bars."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter, QPolygonF

from spectrumpy.core.content import Chart, Series
from spectrumpy.gui.charts import style
from spectrumpy.gui.charts.frame import Spot
from spectrumpy.gui.charts.plot import Plot
from spectrumpy.text.numbers import format_number
from spectrumpy.views.display import Kind

_HORIZONTAL = (Kind.HORIZONTAL, Kind.HORIZONTAL_3D)
_OVERLAPPING = (Kind.OVERLAPPING, Kind.OVERLAPPING_3D)
_SOLID = (Kind.BARS_3D, Kind.HORIZONTAL_3D, Kind.OVERLAPPING_3D)
#: The share of a category's room that its bars take.
_FILL = 0.76


def _reading(chart: Chart, series: Series, at: int) -> str:
    text = format_number(series.values[at], chart.decimals)
    if series.bounds is not None:
        text += " ({} – {})".format(
            *(format_number(end, chart.decimals) for end in series.bounds[:, at])
        )
    return f"{series.name}: {text}" if series.name else text


def _category_spots(plot: Plot) -> list[Spot]:
    chart, spots = plot.chart, []
    for at, name in enumerate(chart.categories):
        area = QRectF(plot.point(at, plot.scale.ticks[0]), plot.point(at + 1, plot.scale.ticks[-1]))
        readings = [
            _reading(chart, each, at) for each in chart.series if np.isfinite(each.values[at])
        ]
        spots.append((area.normalized(), "\n".join([f"{name} ({chart.unit})", *readings])))
    return spots


def _draw_bounds(painter: QPainter, plot: Plot, kind: Kind) -> None:
    for order, series in enumerate(plot.chart.series):
        start, width = _slot(kind, order, len(plot.chart.series))
        for at, ends in enumerate([] if series.bounds is None else series.bounds.T.tolist()):
            if ends[0] < ends[1]:
                low, high = (plot.point(at + start + width / 2, end) for end in ends)
                style.draw_whisker(painter, low, high)


def _runs(values: np.ndarray) -> list[np.ndarray]:
    """The indices of each unbroken stretch of figures."""
    known = np.flatnonzero(np.isfinite(values))
    return [run for run in np.split(known, np.flatnonzero(np.diff(known) > 1) + 1) if run.size]


def draw_lines(painter: QPainter, room: QRectF, chart: Chart) -> list[Spot]:
    plot = Plot(chart, room)
    plot.draw_axes(painter)

    def points(values: np.ndarray, run: np.ndarray) -> list[QPointF]:
        return [
            plot.point(at + 0.5, value)
            for at, value in zip(run.tolist(), values[run].tolist(), strict=True)
        ]

    for series in chart.series:
        if series.bounds is not None:
            for run in _runs(series.bounds.sum(axis=0)):
                lower, upper = (points(end, run) for end in series.bounds)
                style.draw_band(painter, lower, upper, series.style)
    spacing = max(round(70 / max(plot.pitch, 1)), 1)
    for order, series in enumerate(chart.series):
        for run in _runs(series.values):
            line = points(series.values, run)
            painter.setPen(style.line_pen(series.style))
            painter.drawPolyline(QPolygonF(line))
            if len(chart.series) > 1 or len(line) == 1:
                for point in line[order % min(spacing, len(line)) :: spacing]:
                    style.draw_marker(painter, point, series.style)
    return _category_spots(plot)


def _slot(kind: Kind, order: int, count: int) -> tuple[float, float]:
    """Where a series' bar starts within its category, and how wide it is."""
    if kind is Kind.PERSPECTIVE:
        return 0.25, 0.5
    if kind in _OVERLAPPING:
        width = _FILL * (1 - 0.8 * order / count)
        return (1 - width) / 2, width
    return (1 - _FILL) / 2 + _FILL * order / count, _FILL / count


def draw_bars(painter: QPainter, room: QRectF, chart: Chart, kind: Kind) -> list[Spot]:
    count, is_horizontal = len(chart.series), kind in _HORIZONTAL
    breadth = Plot(chart, room, is_horizontal).pitch * _slot(kind, 0, count)[1]
    depth = min(max(breadth * 0.45, 3), 14) if kind in _SOLID or kind is Kind.PERSPECTIVE else 0
    # Rows, and overlapping solids, stand one behind another.
    row = min(room.height() * 0.3 / count, 34) if kind is Kind.PERSPECTIVE else 0
    depth = min(depth, row * 0.7) if row else depth
    plot = Plot(chart, room, is_horizontal, row * count or depth)
    plot.draw_axes(painter)

    bars = []
    for order, series in enumerate(chart.series):
        start, width = _slot(kind, order, count)
        behind = row * (count - 1 - order)
        for at in np.flatnonzero(np.isfinite(series.values)).tolist():
            box = QRectF(
                plot.point(at + start, 0), plot.point(at + start + width, series.values[at])
            )
            box = box.normalized().translated(behind, -behind)
            # Far before near, and a bar before the neighbour that hides its side or top.
            layer = order if kind in _OVERLAPPING or row else 0
            position = -(at + start) if is_horizontal else at + start
            sequence = (layer, position) if row else (-at if is_horizontal else at, layer, position)
            bars.append(
                (sequence, box, series, at, depth if layer == 0 or row else depth * width / _FILL)
            )
    spots = [] if row else _category_spots(plot)
    for _sequence, box, series, at, thickness in sorted(bars, key=lambda bar: bar[0]):
        if series.values[at]:
            style.draw_bar(painter, box, series.style, thickness)
        if row:
            spots.append(
                (box, f"{chart.categories[at]} ({chart.unit})\n{_reading(chart, series, at)}")
            )
    if not row:
        _draw_bounds(painter, plot, kind)
    return spots
