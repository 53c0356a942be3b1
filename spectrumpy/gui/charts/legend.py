"""The legend, along the bottom of a chart."""

from collections.abc import Sequence
from enum import Enum, auto
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter

from spectrumpy.core.content import Chart, Picture, Plots, Ranking
from spectrumpy.gui.charts import frame, style
from spectrumpy.gui.charts.frame import LINE_HEIGHT
from spectrumpy.gui.charts.scene import Layer
from spectrumpy.views.display import Kind


class Sign(Enum):
    LINE = auto()
    MARKED_LINE = auto()
    THIN_LINE = auto()
    POINT = auto()
    BAR = auto()


class Entry(NamedTuple):
    name: str
    style: int
    sign: Sign


def _trace_entries(plots: Plots) -> list[Entry]:
    """Thin lines are listed only where they all go by one name."""
    traces = [trace for panel in plots.panels for trace in panel.traces]
    thin = {t.name: Entry(t.name, t.style, Sign.THIN_LINE) for t in traces if t.is_thin}
    others = {
        t.name: Entry(t.name, t.style, Sign.POINT if t.is_points else Sign.LINE)
        for t in traces
        if not t.is_thin
    }
    return [*others.values(), *(thin.values() if len(thin) == 1 else ())]


def entries(content: Picture, kind: Kind) -> list[Entry]:
    found = []
    if isinstance(content, Plots):
        found = _trace_entries(content)
    elif isinstance(content, Ranking):
        found = [Entry(each.name, each.style, Sign.POINT) for each in content.series]
    elif isinstance(content, Chart):
        line = Sign.MARKED_LINE if len(content.series) > 1 else Sign.LINE
        sign = line if kind is Kind.LINE else Sign.BAR
        found = [Entry(each.name, each.style, sign) for each in content.series]
    return [entry for entry in found if entry.name]


def _draw_entry(painter: QPainter, entry: Entry, box: QRectF) -> None:
    middle, sign = QPointF(box.left() + 18, box.center().y()), entry.sign
    if sign is Sign.BAR:
        style.draw_bar(painter, QRectF(middle.x() - 10, middle.y() - 7, 28, 14), entry.style)
    elif sign is not Sign.POINT:
        painter.setPen((style.thin_pen if sign is Sign.THIN_LINE else style.line_pen)(entry.style))
        painter.drawLine(QLineF(middle - QPointF(18, 0), middle + QPointF(18, 0)))
    if sign in (Sign.POINT, Sign.MARKED_LINE):
        style.draw_marker(painter, middle, entry.style)
    frame.write(painter, box.adjusted(42, 0, 0, 0), entry.name, colour=style.INK)


def add_legend(layer: Layer, room: QRectF, listed: Sequence[Entry]) -> QRectF:
    """In as many lines as it takes, up to half the room. Returns what is left."""
    places, x, line = [], 0.0, 0
    for entry in listed:
        width = min(frame.width_of(entry.name) + 44, room.width())
        if x and x + width > room.width():
            x, line = 0, line + 1
        places.append((entry, x, line, width))
        x += width + 16
    if not places:
        return room
    lines = max(min(line + 1, int(room.height() / 2 / LINE_HEIGHT)), 1)
    top = room.bottom() - lines * LINE_HEIGHT
    for entry, x, line, width in places:
        if line >= lines:
            corner = QRectF(room.right() - 20, room.bottom() - LINE_HEIGHT, 20, LINE_HEIGHT)
            layer.write(corner, "…", frame.RIGHT)
            break
        box = QRectF(room.left() + x, top + line * LINE_HEIGHT, width, LINE_HEIGHT)
        layer.add(partial(_draw_entry, entry=entry, box=box))
    return room.adjusted(0, 0, 0, -lines * LINE_HEIGHT - 4)
