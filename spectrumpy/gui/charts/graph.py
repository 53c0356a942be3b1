"""A plot of values against places: years, categories or numbers.

Zooming and panning choose the places, and the scale of values follows what is then in view.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import partial

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QPainter, QTransform

from spectrumpy.core.arrays import Array
from spectrumpy.core.content import Target
from spectrumpy.gui.charts import style, targets
from spectrumpy.gui.charts.axes import (
    NAME_LINES,
    Axis,
    EveryNameAxis,
    LogarithmicAxis,
    NameAxis,
    YearAxis,
)
from spectrumpy.gui.charts.drawing import Span
from spectrumpy.gui.charts.frame import LINE_HEIGHT, TEXT_SIZE
from spectrumpy.gui.charts.scene import Draw, Layer, View

#: A zoomed line leaves zero out once its lowest value is above this share of its highest.
_NEARLY_LEVEL = 2 / 3
#: A logarithmic axis reaches down to this share of the highest value.
_DEEPEST = 1e-4


@dataclass(frozen=True)
class Places:
    low: float
    high: float
    #: The gap between years or categories. Zero for other numbers.
    interval: float = 0
    #: The categories, which stand at 0, 1, 2...
    names: tuple[str, ...] = ()
    names_all: bool = False

    @classmethod
    def named(cls, names: Sequence[str], names_all: bool = True) -> "Places":
        return cls(-0.5, max(len(names), 1) - 0.5, 1, tuple(names), names_all)


class Scale(Enum):
    """Where the axis of values starts."""

    #: Always, as bars must.
    FROM_ZERO = auto()
    #: Unless the plot is zoomed, and its lines are nearly level.
    USUALLY_FROM_ZERO = auto()
    CLOSE = auto()
    LOGARITHMIC = auto()


@dataclass(frozen=True)
class Form:
    """How a graph is arranged."""

    #: Whether the values run across, and the places down.
    is_horizontal: bool = False
    #: Places run up, and values out to both sides.
    is_pyramid: bool = False
    #: The back wall lies so far up and to the right.
    depth: float = 0
    #: Pixels kept free beyond the longest bar, for its label.
    headroom: float = 0
    scale: Scale = Scale.FROM_ZERO
    #: For the names beside a horizontal graph, where they are not to take what they need.
    name_width: float | None = None
    targets: tuple[Target, ...] = ()


class Graph(View):
    def __init__(
        self,
        layer: Layer,
        room: QRectF,
        places: Places,
        values_between: Callable[[float, float], Array],
        form: Form,
    ) -> None:
        """`room` holds the axes' labels too."""
        super().__init__(layer, invertY=form.is_horizontal and not form.is_pyramid)
        self.places, self.form = places, form
        #: The graphs that zoom and pan with this one.
        self.linked: Sequence[Graph] = (self,)
        self._room, self._values_between, self._left = room, values_between, 0.0
        self._along = int(form.is_horizontal)
        self._to_pixels = QTransform()

        place_side, value_side = ("left", "bottom") if form.is_horizontal else ("bottom", "left")
        self.place_axis = self._place_axis(place_side)
        self._is_logarithmic = form.scale is Scale.LOGARITHMIC
        self.value_axis = (LogarithmicAxis if self._is_logarithmic else Axis)(
            value_side, self.box, has_grid=True
        )
        self.value_axis.depth, self.value_axis.is_mirrored = form.depth, form.is_pyramid
        extent, letter = places.high - places.low, "xy"[self._along]
        limits = {
            f"{letter}Min": places.low - 1e-9 * extent,
            f"{letter}Max": places.high + 1e-9 * extent,
            f"min{letter.upper()}Range": min(2 * places.interval or extent / 1000, extent),
        }
        self.box.setLimits(**limits)
        self.show(())

    def _place_axis(self, side: str) -> Axis:
        places, axis = self.places, Axis
        if places.interval:
            axis = EveryNameAxis if places.names_all else NameAxis if places.names else YearAxis
        made = axis(side, self.box)
        made.least_step, made.names = places.interval, places.names
        made.setVisible(self.form.name_width != 0)
        return made

    @property
    def visible(self) -> tuple[float, float]:
        low, high = self.box.viewRange()[self._along]
        return low, high

    @property
    def span(self) -> Span:
        low, high = self.visible
        return () if high - low > (self.places.high - self.places.low) * 0.999 else (low, high)

    @property
    def pitch(self) -> float:
        """Pixels from one year or category to the next."""
        low, high = self.visible
        length = self.area.height() if self.form.is_horizontal else self.area.width()
        return length * self.places.interval / (high - low)

    @property
    def reach(self) -> QRectF:
        names = self._left if self.form.is_horizontal and not self.form.is_pyramid else 0
        return super().reach.adjusted(-names, -self.form.depth, self.form.depth, 0)

    @property
    def anchor(self) -> QPointF:
        """The last year, as the latest years matter most, until the plot is panned away from it."""
        places = self.places
        is_at_last_year = places.interval and not places.names and self.visible[1] >= places.high
        return self.point(places.high, 0) if is_at_last_year else self.area.center()

    def show(self, span: Span) -> None:
        for graph in self.linked:
            graph._set_range(graph._along, *(span or (graph.places.low, graph.places.high)))
            graph._rescale()

    def _set_range(self, dimension: int, low: float, high: float) -> None:
        # The hair of padding keeps rounding from dropping the tick at either end.
        self.box.setRange(**{"xy"[dimension] + "Range": (low, high)}, padding=1e-9)

    def _extremes(self) -> tuple[float, float]:
        aims = [target.value for target in self.form.targets]
        values = np.append(self._values_between(*self.visible), aims)
        known = values[np.isfinite(values)]
        if self._is_logarithmic:
            high = known.max(initial=0) or 1
            low = max(known[known > 0].min(initial=high / 2), high * _DEEPEST)
            return np.log10(low), np.log10(high)
        if known.size and self._leaves_zero_out(known.min(), known.max()):
            return known.min(), known.max()
        low, high = known.min(initial=0), known.max(initial=0)
        high = high if high - low > 1e-9 else low + 1
        return (-high, high) if self.form.is_pyramid else (low, high)

    def _leaves_zero_out(self, low: float, high: float) -> bool:
        if high - low <= abs(high) / 1000:
            return False
        if self.form.scale is Scale.USUALLY_FROM_ZERO:
            return bool(self.span) and low > high * _NEARLY_LEVEL
        return self.form.scale is Scale.CLOSE

    @property
    def _floor(self) -> float:
        """The lowest value on the axis."""
        lowest = self.box.viewRange()[1 - self._along][0]
        return 10**lowest if self._is_logarithmic else lowest

    def _rescale(self) -> None:
        form, axis = self.form, self.value_axis
        low, high = self._extremes()
        area = self._area(0)
        length = area.width() if form.is_horizontal else area.height()
        spare = min(form.headroom, length / 3)
        filled = length - spare * (1 + (low < 0))
        axis.settle(low, high, filled)
        if spare:
            more = (high - low) * spare / filled
            low, high = low - more * (low < 0), high + more
        else:
            low, high = axis.rounded(low, high)
        area = self._area(axis.widest(low, high, axis.step))
        self.box.setGeometry(area)
        self._set_range(1 - self._along, low, high)
        for each in (axis, self.place_axis):
            each.follow(area)
        self._to_pixels = self.box.childTransform() * QTransform.fromTranslate(area.x(), area.y())

    def _area(self, value_width: float) -> QRectF:
        """What the labels leave. The left edge never moves back, so that panning does not shake it."""
        form, places, room = self.form, self.places, self._room
        place_width = self.place_axis.widest(places.low, places.high, places.high - places.low)
        if form.is_horizontal:
            names = min(place_width + 1, room.width() / 2)
            self.place_axis.name_width = names = (
                names if form.name_width is None else form.name_width
            )
            self._left, right = names + 10, 0 if form.is_pyramid else value_width / 2
            top, bottom = 4.0 + targets.LABEL_HEIGHT * len(form.targets), LINE_HEIGHT + 6.0
        else:
            self._left = max(self._left, value_width + 10)
            right, top = 6 if places.names_all else place_width / 2, 10
            bottom = 8 + (NAME_LINES if places.names_all else 1) * TEXT_SIZE * 1.25
        right = max(right, form.depth)
        if form.targets and self._label_place is targets.Place.BESIDE:
            right = form.depth + min(targets.label_width(form.targets), room.width() / 3)
        area = room.adjusted(self._left, top + form.depth, -right, -bottom)
        return QRectF(area.topLeft(), area.size().expandedTo(QSizeF(10, 10)))

    def point(self, place: float, value: float) -> QPointF:
        if self._is_logarithmic:
            value = np.log10(max(value, self._floor))
        return self._to_pixels.map(QPointF(value, place) if self._along else QPointF(place, value))

    def place_and_value(self, point: QPointF) -> tuple[float, float]:
        found = self.to_data(point)
        place, value = (found.y(), found.x()) if self._along else (found.x(), found.y())
        return place, 10**value if self._is_logarithmic else value

    def strip(self, first: float, last: float) -> QRectF:
        """The part of the plot between two places."""
        start, end, area = self.point(first, 0), self.point(last, 0), self.area
        if self._along:
            return QRectF(area.left(), start.y(), area.width(), end.y() - start.y()).normalized()
        return QRectF(start.x(), area.top(), end.x() - start.x(), area.height()).normalized()

    def selection(self, start: QPointF, end: QPointF) -> QRectF:
        """Whole years or categories, so that no bar is cut."""
        ends = np.array([self.place_and_value(point)[0] for point in (start, end)])
        if interval := self.places.interval:
            ends = self.places.low + interval * np.round((ends - self.places.low) / interval)
        return self.strip(*ends) & self.area

    def add(self, marks: Draw, labels: Draw | None = None) -> None:
        """The marks lie over the gridlines and under the targets, and their labels on top."""

        def clipped(draw: Draw, painter: QPainter) -> None:
            spill, depth = 0 if self.span else 6, self.form.depth
            across, down = (6, spill) if self._along else (spill, 6)
            kept = self.area.adjusted(-across, -down - depth, across + depth, down)
            painter.setClipRect(kept, Qt.ClipOperation.IntersectClip)
            draw(painter)

        for each in (self._draw_baseline, partial(clipped, marks), self._draw_targets):
            self.layer.add(each)
        if labels:
            self.layer.add(partial(clipped, labels))

    def _level(self, value: float) -> QLineF:
        return QLineF(*(self.point(end, value) for end in self.visible))

    def _draw_baseline(self, painter: QPainter) -> None:
        level = self._floor if self.form.scale is Scale.CLOSE else max(self._floor, 0)
        line, back = self._level(level), QPointF(self.form.depth, -self.form.depth)
        style.draw_rule(painter, line.p1(), line.p2())
        if self.form.depth:
            far = line.p1() if self._along else line.p2()
            style.draw_rule(painter, far, far + back, style.RULE)

    def _draw_targets(self, painter: QPainter) -> None:
        back = QPointF(self.form.depth, -self.form.depth)
        known = sorted(
            (t for t in self.form.targets if np.isfinite(t.value)), key=lambda t: t.value
        )
        levels = [(target.label, self._level(target.value).translated(back)) for target in known]
        targets.draw(painter, levels, self.area, self._label_place, self._count_under)

    def _count_under(self, box: QRectF) -> int:
        """How many of the figures a label would hide."""
        first, low = self.place_and_value(box.bottomLeft() + QPointF(-4, 2))
        last, high = self.place_and_value(box.topRight() + QPointF(4, -4))
        values = self._values_between(first, last)
        return int(((values >= low) & (values <= high)).sum())

    @property
    def _label_place(self) -> targets.Place:
        """Bars fill the plot, so their targets are named outside it."""
        if self.form.is_horizontal:
            return targets.Place.ABOVE
        return targets.Place.BESIDE if self.form.scale is Scale.FROM_ZERO else targets.Place.WITHIN
