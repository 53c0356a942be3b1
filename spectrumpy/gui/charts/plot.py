"""A chart's two axes: where a category and a value fall, with the gridlines and labels drawn."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from spectrumpy.core.content import Chart
from spectrumpy.gui.charts import style
from spectrumpy.gui.charts.frame import (
    LINE_HEIGHT,
    RIGHT,
    TEXT_SIZE,
    Scale,
    labelled,
    rule,
    width_of,
    write,
    write_at,
)


class Plot:
    """Category n spans positions n to n + 1. The back wall lies `depth` up and to the right."""

    def __init__(
        self, chart: Chart, room: QRectF, is_horizontal: bool = False, depth: float = 0
    ) -> None:
        self.chart, self.is_horizontal, self.depth = chart, is_horizontal, depth
        parts = [
            part.ravel()
            for each in chart.series
            for part in (each.values, each.bounds)
            if part is not None
        ]
        steps = min(room.width() / 110 if is_horizontal else room.height() / 45, 8)
        self.scale = Scale.around(np.concatenate(parts), steps)
        self._room, self._names_all = room, is_horizontal and bool(chart.corner)
        self._category_width = min(max(map(width_of, chart.categories)), room.width() * 0.5)
        left = self._category_width if is_horizontal else self.scale.label_width
        right = (self.scale.label_width if is_horizontal else self._category_width) / 2
        top, bottom = (
            (4, 2 * LINE_HEIGHT + 4) if is_horizontal else (LINE_HEIGHT + 10, LINE_HEIGHT + 4)
        )
        self.box = room.adjusted(left + 10, top + depth, -max(right, depth), -bottom)

    @property
    def pitch(self) -> float:
        return (self.box.height() if self.is_horizontal else self.box.width()) / len(
            self.chart.categories
        )

    def point(self, position: float, value: float) -> QPointF:
        box, share = self.box, self.scale.share(value)
        if self.is_horizontal:
            return QPointF(box.left() + share * box.width(), box.top() + position * self.pitch)
        return QPointF(box.left() + position * self.pitch, box.bottom() - share * box.height())

    def draw_axes(self, painter: QPainter) -> None:
        count, back, room = len(self.chart.categories), QPointF(self.depth, -self.depth), self._room
        near, far = (count, 0) if self.is_horizontal else (0, count)
        for tick in self.scale.ticks:
            start, end = self.point(near, tick), self.point(far, tick)
            rule(painter, start + back, end + back)
            if self.depth:
                rule(painter, start, start + back)
            self._label(painter, start, self.scale.label(tick), is_below=self.is_horizontal)
        rule(painter, self.point(0, 0), self.point(count, 0), is_axis=True)
        if self.depth:
            rule(painter, self.point(far, 0), self.point(far, 0) + back)

        needed = LINE_HEIGHT - 4 if self.is_horizontal else self._category_width + 14
        for at in labelled(self.chart.categories, self.pitch, 0 if self._names_all else needed):
            foot = self.point(at + 0.5, self.scale.ticks[0])
            rule(
                painter,
                foot,
                foot + (QPointF(-4, 0) if self.is_horizontal else QPointF(0, 4)),
                is_axis=True,
            )
            self._label(painter, foot, self.chart.categories[at], is_below=not self.is_horizontal)
        if self.is_horizontal:
            write_at(painter, QPointF(self.box.center().x(), room.bottom() - 8), self.chart.unit)
        else:
            write(
                painter, QRectF(room.left(), room.top(), room.width(), LINE_HEIGHT), self.chart.unit
            )

    def _label(self, painter: QPainter, anchor: QPointF, text: str, is_below: bool) -> None:
        if is_below:
            write_at(painter, anchor + QPointF(0, 15), text)
        else:
            left = self._room.left()
            font = style.font(max(min(TEXT_SIZE, self.pitch), 1) if self._names_all else TEXT_SIZE)
            write(
                painter, QRectF(left, anchor.y() - 10, anchor.x() - 8 - left, 20), text, RIGHT, font
            )
