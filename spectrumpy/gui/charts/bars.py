"""The seven kinds of bars. Solid ones are shaded polygons, which need no OpenGL."""

import math
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from spectrumpy.core.arrays import Array
from spectrumpy.core.content import Chart, Series
from spectrumpy.gui.charts import categories, frame, style
from spectrumpy.gui.charts.graph import Form, Graph
from spectrumpy.gui.charts.reading import Reading, has_range
from spectrumpy.gui.charts.scene import Scene
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import format_number, short_number
from spectrumpy.views.display import Kind

_HORIZONTAL = (Kind.HORIZONTAL, Kind.HORIZONTAL_3D)
_OVERLAPPING = (Kind.OVERLAPPING, Kind.OVERLAPPING_3D)
_SOLID = (Kind.BARS_3D, Kind.HORIZONTAL_3D, Kind.OVERLAPPING_3D, Kind.PERSPECTIVE)
#: The share of a category's room that its bars take.
_FILL = 0.76
#: In pixels.
_THICKEST, _LABEL_SIZE, _LEAST_LABEL_SIZE = 48, 12, 7


class _Bar(NamedTuple):
    series: Series
    at: int
    #: The place of its middle.
    place: float
    box: QRectF
    #: How far its row stands back, and how deep it is itself.
    behind: QPointF
    depth: float


def _slot(kind: Kind, order: int, count: int) -> tuple[float, float]:
    """Where a series' bar starts from its category's middle, and its width, in categories."""
    if kind is Kind.PERSPECTIVE:
        return -0.25, 0.5
    if kind in _OVERLAPPING:
        width = _FILL * (1 - 0.8 * order / count)
        return -width / 2, width
    return _FILL * (order / count - 0.5), _FILL / count


def _label(value: float, decimals: int) -> str:
    """Neither a missing figure nor a small one passes for zero."""
    if not math.isfinite(value):
        return _("no figure")
    if 0 < value < 0.5 * 10.0**-decimals:
        return f"< {short_number(10.0**-decimals, decimals)}"
    return format_number(value, decimals)


class _Bars:
    def __init__(self, scene: Scene, room: QRectF, chart: Chart, kind: Kind) -> None:
        self.chart, self.kind, self.positions = chart, kind, chart.positions
        count, is_horizontal = len(chart.series), kind in _HORIZONTAL
        room = categories.write_unit(scene, room, chart.unit, is_horizontal)
        length = max(room.height() if is_horizontal else room.width(), 10)
        pitch = 0.85 * length / len(chart.categories)
        #: A few bars do not swell to fill a large chart.
        self.slimming = min(_THICKEST * count / (pitch * _FILL), 1) if chart.corner else 1
        depth = min(max(pitch * _slot(kind, 0, count)[1] * 0.45, 3), 14) if kind in _SOLID else 0
        #: In perspective each series has a row of its own, so far behind the next.
        self.row = min(room.height() * 0.3 / count, 34) if kind is Kind.PERSPECTIVE else 0
        self.depth = min(depth, self.row * 0.7) if self.row else depth
        form = Form(
            is_horizontal,
            depth=self.row * count or depth,
            headroom=self._headroom(is_horizontal),
            targets=chart.targets,
        )
        self.places = categories.places_of(chart)
        self.graph = Graph(scene, room, self.places, self._values_between, form)

    def _headroom(self, is_horizontal: bool) -> float:
        if not self.chart.corner:
            return 0
        values = np.concatenate([series.values for series in self.chart.series])
        widths = (frame.width_of(_label(value, self.chart.decimals)) for value in values)
        return max(widths) + 6 if is_horizontal else frame.LINE_HEIGHT

    def _in_view(self, low: float, high: float) -> np.ndarray:
        reach = self.places.interval * _FILL / 2
        return np.flatnonzero((self.positions > low - reach) & (self.positions < high + reach))

    def _values_between(self, low: float, high: float) -> Array:
        shown = self._in_view(low, high)
        parts = (part for each in self.chart.series for part in (each.values, each.bounds))
        return np.concatenate([part[..., shown].ravel() for part in parts if part is not None])

    def _bars(self) -> list[_Bar]:
        """Far before near, and a bar before the neighbour that hides its side or top."""
        graph, count, bars = self.graph, len(self.chart.series), []
        shown = self._in_view(*graph.visible).tolist()
        for order, series in enumerate(self.chart.series):
            start, share = _slot(self.kind, order, count)
            start, share = start * self.slimming, share * self.slimming
            behind = QPointF(1, -1) * (self.row * (count - 1 - order))
            depth = self.depth * share / _FILL if self.kind in _OVERLAPPING else self.depth
            for at in shown:
                first = self.positions[at] + start * self.places.interval
                last = first + share * self.places.interval
                value = series.values[at] if math.isfinite(series.values[at]) else 0
                box = QRectF(graph.point(first, 0), graph.point(last, value)).normalized()
                bars.append(
                    _Bar(series, at, (first + last) / 2, box.translated(behind), behind, depth)
                )
        if graph.form.is_horizontal:
            return sorted(bars, key=lambda bar: -bar.place)
        return bars if self.row else sorted(bars, key=lambda bar: bar.at)

    def draw(self, painter: QPainter) -> None:
        bars = self._bars()
        for bar in bars:
            value = bar.series.values[bar.at]
            if value == 0:  # A sliver, where a missing figure has nothing.
                sliver = bar.box.adjusted(-0.6, -0.6, 0.6, 0.6)
                painter.fillRect(sliver, style.colour(bar.series.style))
            elif math.isfinite(value):
                style.draw_bar(painter, bar.box, bar.series.style, bar.depth)
        for bar in bars:
            bounds = bar.series.bounds
            if bounds is not None and has_range(bounds, bar.at):
                low, high = (
                    self.graph.point(bar.place, end) + bar.behind for end in bounds[:, bar.at]
                )
                style.draw_whisker(painter, low, high)

    def write_values(self, painter: QPainter) -> None:
        for bar in self._bars():
            self._write_value(painter, bar)

    def _write_value(self, painter: QPainter, bar: _Bar) -> None:
        """Beyond the bar and its range. Bars too thin for it show it once they are zoomed."""
        value, bounds = bar.series.values[bar.at], bar.series.bounds
        reached = np.nan_to_num([value, *([] if bounds is None else bounds[:, bar.at])])
        is_negative, text = value < 0, _label(value, self.chart.decimals)
        end = self.graph.point(bar.place, reached.min() if is_negative else reached.max())
        end += bar.behind + QPointF(1, -1) * (0 if is_negative else bar.depth)
        is_horizontal, count = self.graph.form.is_horizontal, len(self.chart.series)
        room = self.graph.pitch * (_FILL + 0.1) / count
        size = room + 1 if is_horizontal else frame.TEXT_SIZE * room / frame.width_of(text)
        if size < _LEAST_LABEL_SIZE:
            return
        font = style.font(min(int(size), _LABEL_SIZE))
        box = QRectF(0, 0, frame.width_of(text, font) + 2, font.pixelSize())
        outwards = -1 if is_negative else 1
        if is_horizontal:
            drop = 0 if is_negative else bar.depth / 2
            box.moveCenter(end + QPointF(outwards * (box.width() / 2 + 5), drop))
        else:
            box.moveCenter(end - QPointF(0, outwards * (box.height() / 2 + 4)))
        if not bar.depth:
            painter.fillRect(box, style.PAPER)
        ink = style.INK if math.isfinite(value) else style.MUTED
        frame.write(painter, box, text, frame.CENTRE, font, ink)

    def read(self, pointer: QPointF) -> Reading | None:
        at = categories.nearest(self.positions, self.graph, pointer)
        if self.row:
            at = next((bar.at for bar in self._bars()[::-1] if bar.box.contains(pointer)), at)
        if at is None:
            return None
        half = self.places.interval / 2
        strip = self.graph.strip(self.positions[at] - half, self.positions[at] + half)
        return categories.read_category(self.chart, at, strip & self.graph.area)


def add_bars(scene: Scene, room: QRectF, chart: Chart, kind: Kind) -> None:
    bars = _Bars(scene, room, chart, kind)
    bars.graph.add(bars.draw, bars.write_values if chart.corner else None)
    bars.graph.read = bars.read
    scene.views.append(bars.graph)
