"""Small x-y plots in a grid."""

import math
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF

from spectrumpy.core.content import Panel, Plots, Trace
from spectrumpy.gui.charts import categories, frame, lines, style
from spectrumpy.gui.charts.frame import LINE_HEIGHT, TEXT_SIZE
from spectrumpy.gui.charts.graph import Form, Graph, Places, Scale
from spectrumpy.gui.charts.reading import Reading, figure_text
from spectrumpy.gui.charts.scene import Layer, Scene
from spectrumpy.text.numbers import short_number

#: Within so many pixels, the pointer reads one point, and not the lines.
_NEAR = 8


def _places(panel: Panel) -> Places:
    x = np.concatenate([trace.x for trace in panel.traces])
    x = x[np.isfinite(x)]
    if panel.x_label:
        low, high = (x.min(initial=0), x.max(initial=0)) if panel.from_zero else (x.min(), x.max())
        spare = 0.03 * (high - low or 1)
        return Places(low - spare * (low != 0), high + spare)
    first = math.floor(x.min())
    return Places(first, max(math.ceil(x.max()), first + 1), 1)


def _place_text(panel: Panel, x: float) -> str:
    return f"{panel.x_label}: {short_number(x, 2)}" if panel.x_label else f"{x:g}"


def _read_point(panel: Panel, graph: Graph, pointer: QPointF) -> Reading | None:
    place, value = graph.place_and_value(pointer)
    beside, above = graph.place_and_value(pointer + QPointF(_NEAR, -_NEAR))
    near = []
    for trace in panel.traces:
        if trace.is_points or trace.is_thin or trace.labels:
            is_near = (abs(trace.x - place) < beside - place) & (
                abs(trace.y - value) < above - value
            )
            for at in np.flatnonzero(is_near).tolist():
                distance = QLineF(graph.point(trace.x[at], trace.y[at]), pointer).length()
                near.append((distance + _NEAR / 2 * trace.is_thin, trace, at))
    if not near:
        return None
    _distance, trace, at = min(near, key=lambda found: found[0])
    parts = (
        trace.labels[at] if trace.labels else "",
        _place_text(panel, trace.x[at]),
        figure_text(trace.name, trace.y, trace.bounds, at, panel.decimals),
    )
    points = ((graph.point(trace.x[at], trace.y[at]), trace.style),)
    return Reading(QRectF(), "\n".join(filter(None, parts)), points=points)


def _read_lines(panel: Panel, graph: Graph, pointer: QPointF) -> Reading | None:
    traces = [trace for trace in panel.traces if not (trace.is_points or trace.is_thin)]
    places = np.concatenate([np.empty(0), *(trace.x for trace in traces)])
    if (nearest := categories.nearest(places, graph, pointer)) is None:
        return None
    place, texts, points = places[nearest], [], []
    for trace in traces:
        for at in np.flatnonzero((trace.x == place) & np.isfinite(trace.y))[:1].tolist():
            texts.append(figure_text(trace.name, trace.y, trace.bounds, at, panel.decimals))
            points.append((graph.point(place, trace.y[at]), trace.style))
    text = "\n".join([_place_text(panel, place), *texts])
    styles = tuple(look for _point, look in points)
    return Reading(graph.strip(place, place), text, styles, tuple(points))


def _graph(layer: Layer, room: QRectF, panel: Panel) -> Graph:
    room = categories.write_unit(layer, room, panel.y_label, is_horizontal=False)
    if panel.x_label:
        foot = QRectF(room.left(), room.bottom() - LINE_HEIGHT, room.width(), LINE_HEIGHT)
        layer.write(foot, panel.x_label, frame.CENTRE)
        room = room.adjusted(0, 0, 0, -LINE_HEIGHT + 2)
    linear = Scale.USUALLY_FROM_ZERO if panel.from_zero else Scale.CLOSE
    form = Form(scale=Scale.LOGARITHMIC if panel.is_logarithmic else linear, targets=panel.targets)
    graph = Graph(layer, room, _places(panel), partial(lines.values_between, panel.traces), form)
    graph.add(lambda painter: lines.draw_traces(painter, graph, panel.traces, 2, False))
    graph.read = lambda at: _read_point(panel, graph, at) or _read_lines(panel, graph, at)
    return graph


def _best_columns(count: int, room: QRectF) -> int:
    """The arrangement whose panels are nearest to 3 by 2, and largest."""
    return max(
        range(1, count + 1),
        key=lambda across: min(
            room.width() / across / 1.5, room.height() / math.ceil(count / across)
        ),
    )


def _has_places(trace: Trace) -> bool:
    return bool(np.isfinite(trace.x).any())


def add_plots(scene: Scene, room: QRectF, plots: Plots) -> None:
    """Those along years zoom and pan together."""
    if not plots.panels:
        return
    across = _best_columns(len(plots.panels), room)
    width, height = room.width() / across, room.height() / math.ceil(len(plots.panels) / across)
    is_wordy = any(len(panel.title) > 45 for panel in plots.panels)
    scale = max(min(width / (330 if is_wordy else 250), height / 160, 1), 0.05)
    layer, bold = scene.scaled(scale), style.font(TEXT_SIZE, bold=True)
    titles = [frame.wrap_within(p.title, bold, width / scale - 6, 2) for p in plots.panels]
    title_height = frame.line_height(bold) * max(len(title) for title in titles if title)
    has_titles, yearly = any(panel.title for panel in plots.panels), []
    for at, (panel, title) in enumerate(zip(plots.panels, titles, strict=True)):
        corner = room.topLeft() + QPointF(at % across * width, at // across * height)
        cell = QRectF(corner.x() / scale, corner.y() / scale, width / scale - 6, height / scale - 6)
        layer.write_lines(cell, title, bold, style.INK)
        if traces := list(filter(_has_places, panel.traces)):
            cell.setTop(cell.top() + title_height * has_titles)
            graph = _graph(layer, cell, replace(panel, traces=traces))
            scene.views.append(graph)
            if not panel.x_label:
                yearly.append(graph)
                graph.linked = yearly
