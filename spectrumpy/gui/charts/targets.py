"""Labelled lines across a plot, whose labels keep clear of each other."""

from collections.abc import Callable, Sequence
from enum import Enum, auto

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from spectrumpy.core.content import Target
from spectrumpy.gui.charts import frame, style

LABEL_HEIGHT = 15
#: How many figures lie under a box.
Hidden = Callable[[QRectF], int]


class Place(Enum):
    """Where the labels stand, against the plot."""

    WITHIN = auto()
    BESIDE = auto()
    ABOVE = auto()


def _width(label: str) -> float:
    return frame.width_of(label, style.font(frame.NOTE_SIZE)) + 4


def label_width(targets: Sequence[Target]) -> float:
    return max(_width(target.label) for target in targets) + 4


def _clearest(
    box: QRectF, line: QLineF, ceiling: float, taken: Sequence[QRectF], hidden: Hidden
) -> QRectF:
    """The place along the line, and as little above it as may be, where a label covers least."""
    lefts = np.linspace(line.x1() + 4, max(line.x2() - box.width() - 4, line.x1() + 4), 7)
    lowest = line.y1() - 1.5 - box.height()
    tops = [lowest, *(top for top in lowest - LABEL_HEIGHT * np.arange(1, 3) if top > ceiling)]
    ends_first = [lefts[0], *lefts[:0:-1]]
    boxes = [box.translated(left, top) for top in tops for left in ends_first]
    return min(boxes, key=lambda each: (any(map(each.intersects, taken)), hidden(each)))


def draw(
    painter: QPainter,
    levels: Sequence[tuple[str, QLineF]],
    plot: QRectF,
    place: Place,
    hidden: Hidden,
) -> None:
    """`levels` holds each label with its line, the lowest value first."""
    boxes: list[QRectF] = []
    painter.setPen(QPen(style.INK, 1.1, Qt.PenStyle.DashLine))
    for at, (label, line) in enumerate(levels):
        box = QRectF(0, 0, min(_width(label), plot.width()), LABEL_HEIGHT - 1)
        if place is Place.ABOVE:
            line.setP1(line.p1() - QPointF(0, LABEL_HEIGHT * (at + 1)))
            box.moveTopRight(line.p1() - QPointF(2, 0))
            if box.left() < plot.left():
                box.moveLeft(line.x1() + 2)
        elif place is Place.BESIDE:
            box.moveTopLeft(line.p2() + QPointF(4, -box.height() / 2))
            if boxes and box.intersects(boxes[-1]):
                box.moveBottom(boxes[-1].top())
        else:
            box = _clearest(box, line, plot.top(), boxes, hidden)
            if line.y1() - box.bottom() > LABEL_HEIGHT / 2:  # A leader down to its line.
                painter.drawLine(box.bottomLeft(), QPointF(box.left(), line.y1()))
        boxes.append(box)
        painter.drawLine(line)
    for (label, _line), box in zip(levels, boxes, strict=True):
        painter.fillRect(box, QColor(255, 255, 255, 225))
        frame.write(painter, box, label, frame.CENTRE, style.font(frame.NOTE_SIZE), style.INK)
