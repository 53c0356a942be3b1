"""What a chart's lines and bars share: where its categories stand, its unit, and its readings."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from spectrumpy.core.arrays import Array
from spectrumpy.core.content import Chart
from spectrumpy.gui.charts import frame
from spectrumpy.gui.charts.frame import LINE_HEIGHT
from spectrumpy.gui.charts.graph import Graph, Places
from spectrumpy.gui.charts.reading import Reading, figure_text
from spectrumpy.gui.charts.scene import Layer


def in_order(chart: Chart) -> Chart:
    """Named categories largest first, and last those that have no figure."""
    if chart.keeps_order or not chart.corner or not chart.series:
        return chart
    sizes = np.fmax.reduce(np.abs([series.values for series in chart.series]))
    order = np.argsort(-sizes, kind="stable")
    series = [
        replace(s, values=s.values[order], bounds=None if s.bounds is None else s.bounds[:, order])
        for s in chart.series
    ]
    return replace(chart, categories=tuple(chart.categories[at] for at in order), series=series)


def places_of(chart: Chart) -> Places:
    if not chart.is_yearly:
        return Places.named(chart.categories, names_all=bool(chart.corner))
    years = chart.positions
    interval = float(np.diff(years).min()) if years.size > 1 else 1
    return Places(years[0] - interval / 2, years[-1] + interval / 2, interval)


def write_unit(layer: Layer, room: QRectF, unit: str, is_horizontal: bool) -> QRectF:
    """At the end of the axis of values. Returns the room that is left."""
    if not unit:
        return room
    if is_horizontal:
        box = QRectF(room.left(), room.bottom() - LINE_HEIGHT, room.width(), LINE_HEIGHT)
        layer.write(box, unit, frame.RIGHT)
        return room.adjusted(0, 0, 0, -LINE_HEIGHT + 2)
    layer.write(QRectF(room.left(), room.top(), room.width(), LINE_HEIGHT), unit)
    return room.adjusted(0, LINE_HEIGHT, 0, 0)


def nearest(positions: Array, graph: Graph, pointer: QPointF) -> int | None:
    """The number of the position in view that is nearest to the pointer."""
    low, high = graph.visible
    in_view = np.flatnonzero((positions >= low) & (positions <= high))
    distances = np.abs(positions[in_view] - graph.place_and_value(pointer)[0])
    return int(in_view[distances.argmin()]) if in_view.size else None


def read_category(chart: Chart, at: int, area: QRectF) -> Reading:
    """Every series' figure."""
    name = chart.categories[at]
    lines = [figure_text(s.name, s.values, s.bounds, at, chart.decimals) for s in chart.series]
    text = "\n".join([f"{name} ({chart.unit})" if chart.unit else name, *lines])
    return Reading(area, text, tuple(series.style for series in chart.series), category=at)
