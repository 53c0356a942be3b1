"""Two age pyramids side by side, on one scale. They zoom and pan together, along the ages."""

from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from spectrumpy.core.arrays import Array
from spectrumpy.core.content import Pyramid, Pyramids
from spectrumpy.gui.charts import categories, frame, style
from spectrumpy.gui.charts.frame import CENTRE, LEFT, LINE_HEIGHT, RIGHT
from spectrumpy.gui.charts.graph import Form, Graph, Places
from spectrumpy.gui.charts.reading import Reading, figure_text
from spectrumpy.gui.charts.scene import Scene
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import format_number

_HALF_BAR = 0.42


def _values_between(both: Pyramids, low: float, high: float) -> Array:
    bands = np.arange(len(both.bands))
    is_in_view = (bands > low - _HALF_BAR) & (bands < high + _HALF_BAR)
    return np.ravel([side.values[:, is_in_view] for side in both.sides])


def _draw_side(painter: QPainter, graph: Graph, side: Pyramid) -> None:
    for sign, values in zip((-1, 1), side.values, strict=True):
        fill = style.colour(side.style)
        fill.setAlpha(255 if sign < 0 else 140)
        for at in np.flatnonzero(np.isfinite(values)).tolist():
            corners = graph.point(at - _HALF_BAR, 0), graph.point(at + _HALF_BAR, sign * values[at])
            painter.fillRect(QRectF(*corners).normalized(), fill)
    if not np.nansum(side.values):
        is_known = np.isfinite(side.values).any()
        text = _("None in this year") if is_known else _("No figures for this year")
        box = QRectF(0, 0, frame.width_of(text) + 12, LINE_HEIGHT)
        box.moveCenter(graph.area.center())
        painter.fillRect(box, style.PAPER)
        frame.write(painter, box, text, CENTRE)


def _read(both: Pyramids, graph: Graph, pointer: QPointF) -> Reading | None:
    """Both sexes of both sides, at the age under the pointer."""
    at = categories.nearest(np.arange(len(both.bands), dtype=float), graph, pointer)
    if at is None:
        return None
    lines, styles = [f"{both.bands[at]} ({both.unit})"], []
    for side in both.sides:
        for sex, values in zip((_("Male"), _("Female")), side.values, strict=True):
            lines.append(figure_text(f"{side.name} · {sex}", values, None, at, both.decimals))
            styles.append(side.style)
    strips = [each.strip(at - 0.5, at + 0.5) & each.area for each in graph.linked]
    return Reading(strips[0] | strips[1], "\n".join(lines), tuple(styles))


def add_pyramids(scene: Scene, room: QRectF, both: Pyramids) -> None:
    """The ages stand between the two, as the labels of the second."""
    foot = QRectF(room.left(), room.bottom() - LINE_HEIGHT, room.width(), LINE_HEIGHT)
    scene.write(foot, both.unit, CENTRE)
    ages = max(map(frame.width_of, both.bands)) + 6
    room = room.adjusted(0, 2 * LINE_HEIGHT - 4, -10, -LINE_HEIGHT + 2)
    width = (room.width() - ages) / 2
    largest = np.nan_to_num([side.values for side in both.sides]).max()
    headroom = max(frame.width_of(format_number(largest, 0)) / 2 - 8, 8)
    graphs: list[Graph] = []
    for side, left, names in zip(both.sides, (0, width), (0, ages), strict=True):
        graph = Graph(
            scene,
            QRectF(room.left() + left, room.top(), width + names, room.height()),
            Places.named(both.bands, names_all=False),
            partial(_values_between, both),
            Form(is_horizontal=True, is_pyramid=True, headroom=headroom, name_width=names),
        )
        graph.place_axis.hide_tick_marks(gap=8)
        graph.add(partial(_draw_side, graph=graph, side=side))
        graph.read, graph.linked = partial(_read, both, graph), graphs
        graphs.append(graph)

        sexes = QRectF(graph.area.left(), room.top() - 16, graph.area.width(), LINE_HEIGHT)
        heading = sexes.translated(0, -LINE_HEIGHT)
        scene.write(heading, side.name, CENTRE, style.font(14, bold=True), style.INK)
        scene.write(sexes.adjusted(0, 0, -sexes.width() / 2 - 8, 0), _("Male"), RIGHT)
        scene.write(sexes.adjusted(sexes.width() / 2 + 8, 0, 0, 0), _("Female"), LEFT)
    scene.write(QRectF(sexes.left() - 108, sexes.top(), 100, LINE_HEIGHT), _("Age"), RIGHT)
    scene.views += graphs
