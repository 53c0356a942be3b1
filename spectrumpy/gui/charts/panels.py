"""Small x-y plots in a grid: lines with bands, and points with error bars."""

import math
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QFontMetricsF, QPainter, QPolygonF

from spectrumpy.core.content import Panel, Plots, Series, Trace
from spectrumpy.gui.charts import frame, style
from spectrumpy.gui.charts.frame import LINE_HEIGHT, Scale, Spot
from spectrumpy.text.numbers import format_number, short_number
from spectrumpy.text.words import in_two_lines


def _x_scale(panel: Panel, width: float) -> Scale:
    x = np.concatenate([trace.x for trace in panel.traces])
    if panel.x_label:
        return Scale.around(x, width / (frame.width_of(format_number(x.max(initial=1), 0)) + 45))
    first, last = math.floor(x.min()), max(math.ceil(x.max()), math.floor(x.min()) + 1)
    return Scale((first, last), 0)


def _x_ticks(panel: Panel, scale: Scale, width: float) -> dict[float, str]:
    if panel.x_label:
        return {tick: scale.label(tick) for tick in scale.ticks}
    years = [str(year) for year in range(int(scale.ticks[0]), int(scale.ticks[-1]) + 1)]
    return {float(years[at]): years[at] for at in frame.labelled(years, width / len(years), 50)}


def _reading(panel: Panel, trace: Trace, at: int) -> str:
    value = format_number(trace.y[at], panel.decimals)
    if trace.bounds is not None and np.isfinite(trace.bounds[:, at]).all():
        value += " ({} – {})".format(
            *(format_number(end, panel.decimals) for end in trace.bounds[:, at])
        )
    place = (
        f"{panel.x_label}: {short_number(trace.x[at], 2)}" if panel.x_label else f"{trace.x[at]:g}"
    )
    lines = (
        trace.labels[at] if trace.labels else "",
        place,
        f"{trace.name}: {value}" if trace.name else value,
    )
    return "\n".join(filter(None, lines))


def _is_too_wide(title: str, width: float) -> bool:
    return QFontMetricsF(style.font(frame.TEXT_SIZE, bold=True)).horizontalAdvance(title) > width


def _draw_panel(painter: QPainter, room: QRectF, panel: Panel, title_lines: int) -> list[Spot]:
    bold = style.font(frame.TEXT_SIZE, bold=True)
    title = in_two_lines(panel.title, 0) if _is_too_wide(panel.title, room.width()) else panel.title
    for at, text in enumerate(title.split("\n")):
        top = QRectF(room.left(), room.top() + at * LINE_HEIGHT, room.width(), LINE_HEIGHT)
        frame.write(painter, top, text, font=bold, colour=style.INK)
    panel = replace(panel, traces=[trace for trace in panel.traces if trace.x.size])
    if not panel.traces:
        return []
    heights = [part.ravel() for t in panel.traces for part in (t.y, t.bounds) if part is not None]
    ys = Scale.around(np.concatenate(heights), min(room.height() / 50, 8))
    below = LINE_HEIGHT * (2 if panel.x_label else 1) + 4
    box = room.adjusted(ys.label_width + 10, title_lines * LINE_HEIGHT + 8, -24, -below)
    xs = _x_scale(panel, box.width())

    def point(x: float, y: float) -> QPointF:
        return QPointF(
            box.left() + xs.share(x) * box.width(), box.bottom() - ys.share(y) * box.height()
        )

    for tick in ys.ticks:
        start = point(xs.ticks[0], tick)
        frame.rule(painter, start, point(xs.ticks[-1], tick), is_axis=tick == 0)
        frame.write(
            painter, QRectF(start.x() - 206, start.y() - 10, 200, 20), ys.label(tick), frame.RIGHT
        )
    for tick, label in _x_ticks(panel, xs, box.width()).items():
        foot = point(tick, ys.ticks[0])
        frame.rule(painter, foot, foot + QPointF(0, 4), is_axis=True)
        frame.write_at(painter, foot + QPointF(0, 14), label)
    frame.write(
        painter,
        QRectF(room.left(), room.bottom() - LINE_HEIGHT, room.width(), LINE_HEIGHT),
        panel.x_label,
        frame.CENTRE,
    )

    spots = []
    for trace in sorted(panel.traces, key=lambda trace: trace.is_points):
        known = np.flatnonzero(np.isfinite(trace.y)).tolist()
        line = [point(trace.x[at], trace.y[at]) for at in known]
        ends = []
        if trace.bounds is not None:
            bounded = [at for at in known if np.isfinite(trace.bounds[:, at]).all()]
            ends = [[point(trace.x[at], end[at]) for at in bounded] for end in trace.bounds]
        if trace.is_points:
            for low, high in zip(*ends, strict=True):
                style.draw_whisker(painter, low, high, style.colour(trace.style))
            for centre in line:
                style.draw_marker(painter, centre, trace.style, 1 if len(line) < 200 else 0.6)
        else:
            if ends:
                style.draw_band(painter, ends[0], ends[1], trace.style)
            painter.setPen(style.line_pen(trace.style, 2))
            painter.drawPolyline(QPolygonF(line))
        near = QPointF(7, 7)
        spots += [
            (QRectF(c - near, c + near), _reading(panel, trace, at))
            for at, c in zip(known, line, strict=True)
        ]
    return spots


def _best_columns(count: int, room: QRectF) -> int:
    """The arrangement whose panels are nearest to 3 by 2, and largest."""
    return max(
        range(1, count + 1),
        key=lambda across: min(
            room.width() / across / 1.5, room.height() / math.ceil(count / across)
        ),
    )


def draw_plots(painter: QPainter, box: QRectF, plots: Plots) -> list[Spot]:
    named = {trace.name: trace for panel in plots.panels for trace in panel.traces}
    legend = [Series(name, trace.style, trace.y) for name, trace in named.items()]
    points = {name for name, trace in named.items() if trace.is_points}
    room = frame.draw_legend(painter, box, legend, has_lines=True, points=points)
    if not plots.panels:
        return []
    across = _best_columns(len(plots.panels), room)
    width, height = room.width() / across, room.height() / math.ceil(len(plots.panels) / across)
    is_wordy = any(len(panel.title) > 45 for panel in plots.panels)
    zoom, spots = min(width / (330 if is_wordy else 250), height / 160, 1), []
    lines = 1 + any(_is_too_wide(panel.title, width / zoom - 6) for panel in plots.panels)
    painter.save()
    painter.scale(zoom, zoom)
    for at, panel in enumerate(plots.panels):
        corner = room.topLeft() + QPointF(at % across * width, at // across * height)
        cell = QRectF(corner.x() / zoom, corner.y() / zoom, width / zoom - 6, height / zoom - 6)
        spots += [
            (QRectF(area.topLeft() * zoom, area.size() * zoom), text)
            for area, text in _draw_panel(painter, cell, panel, lines)
        ]
    painter.restore()
    return spots
