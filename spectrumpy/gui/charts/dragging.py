"""Points that an editor lets the user drag."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QPainter, QPen

from spectrumpy.gui.charts import style
from spectrumpy.gui.charts.drawing import Handle

if TYPE_CHECKING:
    from spectrumpy.gui.charts.graph import Graph

#: Pixels within which the pointer takes hold of a point.
_GRIP = 8


def _in_view(graph: "Graph", handles: Sequence[Handle]) -> dict[int, QPointF]:
    low, high = graph.visible
    return {
        at: graph.point(handle.place, handle.value)
        for at, handle in enumerate(handles)
        if low <= handle.place <= high
    }


def handle_at(graph: "Graph", handles: Sequence[Handle], pointer: QPointF) -> int | None:
    distances = {at: QLineF(p, pointer).length() for at, p in _in_view(graph, handles).items()}
    return min(
        (at for at in distances if distances[at] < _GRIP), key=distances.__getitem__, default=None
    )


def moved(graph: "Graph", handle: Handle, start: QPointF, pointer: QPointF) -> Handle:
    """Within its bounds, and with no more digits than a pixel can tell apart."""
    grasped = graph.place_and_value(start)[1]
    pixel = abs(graph.place_and_value(start + QPointF(1, 1))[1] - grasped)
    value = handle.value + graph.place_and_value(pointer)[1] - grasped
    value = round(value, -math.floor(math.log10(pixel)))
    return handle._replace(value=min(max(value, handle.bounds[0]), handle.bounds[1]))


def _draw_ring(painter: QPainter, centre: QPointF, radius: float) -> None:
    painter.setPen(QPen(style.colour(0), 1.3))
    painter.setBrush(style.PAPER)
    painter.drawEllipse(centre, radius, radius)


def draw_handles(painter: QPainter, graph: "Graph", handles: Sequence[Handle]) -> None:
    radius = min(max(graph.pitch / 4, 1.5), 3.5)
    for centre in _in_view(graph, handles).values():
        _draw_ring(painter, centre, radius)


def draw_moved(
    painter: QPainter, graph: "Graph", handles: Sequence[Handle], at: int, value: float
) -> None:
    """The point where it would be dropped, joined to its neighbours or to the end of its bar."""
    centre = graph.point(handles[at].place, value)
    neighbours = [*handles[max(at - 1, 0) : at], *handles[at + 1 : at + 2]]
    painter.setPen(QPen(style.colour(0), 1.3, Qt.PenStyle.DashLine))
    for other in [handles[at]] if graph.form.is_horizontal else neighbours:
        painter.drawLine(centre, graph.point(other.place, other.value))
    _draw_ring(painter, centre, 5)
