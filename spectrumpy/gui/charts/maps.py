"""A map of the world, shaded by class. Darker is higher, so it prints in black and white too."""

from bisect import bisect_right
from itertools import pairwise

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen, QTransform

from spectrumpy.core.content import Area, Map
from spectrumpy.gui.charts import frame, style
from spectrumpy.gui.charts.drawing import Span
from spectrumpy.gui.charts.frame import LINE_HEIGHT
from spectrumpy.gui.charts.reading import Reading
from spectrumpy.gui.charts.scene import Scene, View
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import short_number

#: In degrees of longitude and latitude.
_WORLD = QRectF(QPointF(-180, -57), QPointF(192, 84))
#: Degrees of latitude are drawn so much longer, which keeps shapes true at 35 degrees.
_STRETCH = 1.2
_DOT_RADIUS = 1.2
#: After Cynthia Brewer's yellow-orange-red. It is the same for every projection.
_SCALE = ("#fff3b8", "#fed976", "#fd8d3c", "#e31a1c", "#67001f")


def _shades(count: int) -> list[QColor]:
    scale = pg.ColorMap(np.linspace(0, 1, len(_SCALE)), _SCALE)
    return [scale.mapToQColor(share) for share in np.linspace(0, 1, count)]


def _fill(painter: QPainter, shape: QPainterPath, shade: QColor, hatched: QRectF | None) -> None:
    """`hatched` is the part of the scene in which the shape is to be hatched."""
    painter.setPen(QPen(style.MUTED, 0.4))
    painter.setBrush(shade)
    painter.drawPath(shape)
    if hatched and (lines := style.hatching(shape.boundingRect() & hatched, 1, 5)):
        painter.save()
        painter.setClipPath(shape, Qt.ClipOperation.IntersectClip)
        painter.setPen(QPen(style.PAPER if shade.lightness() < 140 else style.MUTED, 0.6))
        painter.drawLines(lines)
        painter.restore()


def _add_key(scene: Scene, room: QRectF, content: Map, shades: list[QColor]) -> QRectF:
    """Returns the room that is left."""
    ends = [short_number(each, 1) for each in content.breaks]
    labels = [f"< {ends[0]}", *(f"{a}–{b}" for a, b in pairwise(ends)), f"≥ {ends[-1]}"]
    labels.append(content.blank_label or _("No estimate"))
    if content.hatched_label and any(area.is_hatched for area in content.areas):
        labels.append(content.hatched_label)
    widths = [frame.width_of(label) + 28 for label in labels]
    scale = min(room.width() / sum(widths), 1)

    def draw(painter: QPainter) -> None:
        painter.translate(room.left(), room.bottom() - 2 * LINE_HEIGHT)
        painter.scale(scale, scale)
        for at, (label, width) in enumerate(zip(labels, widths, strict=True)):
            square = QPainterPath()
            square.addRect(0, 3, 14, 14)
            shade = shades[at] if at < len(shades) else style.PAPER
            _fill(painter, square, shade, square.boundingRect() if at > len(shades) else None)
            frame.write(painter, QRectF(18, 0, width, LINE_HEIGHT), label, colour=style.INK)
            painter.translate(width, 0)

    scene.add(draw)
    credit = _("Outlines: Natural Earth. They imply no opinion on any border.")
    line = QRectF(room.left(), room.bottom() - LINE_HEIGHT, room.width(), LINE_HEIGHT)
    scene.write(line, credit, font=style.font(11))
    return room.adjusted(0, 0, 0, -2 * LINE_HEIGHT - 4)


def _outline(area: Area, dot_radius: float) -> QPainterPath:
    shape = QPainterPath()
    for ring in area.rings:
        if len(ring) == 1:
            shape.addEllipse(QPointF(*ring[0]), dot_radius, dot_radius / _STRETCH)
        else:
            shape.addPath(pg.arrayToQPath(*np.asarray(ring, dtype=float).T))
    return shape


class _World(View):
    def __init__(self, scene: Scene, room: QRectF, content: Map) -> None:
        super().__init__(scene)
        self._breaks, self._shades = content.breaks, _shades(len(content.breaks) + 1)
        room = _add_key(scene, room, content, self._shades)
        # The larger first, so that an enclave or a dot lies on top.
        self._areas = sorted(
            content.areas, key=lambda a: -max(np.ptp(r, axis=0).prod() for r in a.rings)
        )

        degree = max(
            min(room.width() / _WORLD.width(), room.height() / _STRETCH / _WORLD.height()), 0.1
        )
        area = QRectF(0, 0, _WORLD.width() * degree, _WORLD.height() * degree * _STRETCH)
        area.moveCenter(room.center())
        self.box.setGeometry(area)
        self.box.setLimits(xMin=_WORLD.left(), xMax=_WORLD.right(), minXRange=_WORLD.width() / 30)
        self.box.setLimits(yMin=_WORLD.top(), yMax=_WORLD.bottom(), minYRange=_WORLD.height() / 30)
        self.show(())
        self.read = self._read
        scene.add(self._draw)

    @property
    def span(self) -> Span:
        (west, east), (south, north) = self.box.viewRange()
        is_whole = east - west > _WORLD.width() * 0.999 and north - south > _WORLD.height() * 0.999
        return () if is_whole else (west, south, east, north)

    def show(self, span: Span) -> None:
        """With more of the world around it, where that keeps the countries in shape."""
        wanted = QRectF(QPointF(*span[:2]), QPointF(*span[2:])) if span else _WORLD
        share = max(wanted.width() / _WORLD.width(), wanted.height() / _WORLD.height())
        shown = QRectF(QPointF(), _WORLD.size() * share)
        shown.moveCenter(wanted.center())
        self.box.setRange(shown, padding=0)
        dot_radius = _DOT_RADIUS * share**0.7  # A small country's dot grows less than the map.
        self._outlines = [(area, _outline(area, dot_radius)) for area in self._areas]

    def _draw(self, painter: QPainter) -> None:
        plot = self.area
        to_pixels = self.box.childTransform() * QTransform.fromTranslate(plot.x(), plot.y())
        painter.setClipRect(plot, Qt.ClipOperation.IntersectClip)
        for area, outline in self._outlines:
            is_known = np.isfinite(area.value)
            shade = (
                self._shades[bisect_right(self._breaks, area.value)] if is_known else style.PAPER
            )
            if (shape := to_pixels.map(outline)).boundingRect().intersects(plot):
                _fill(painter, shape, shade, plot if area.is_hatched else None)

    def _read(self, pointer: QPointF) -> Reading | None:
        place = self.to_data(pointer)
        under = (area for area, outline in self._outlines[::-1] if outline.contains(place))
        area = next(under, None)
        return Reading(QRectF(), area.reading) if area and area.reading else None


def add_map(scene: Scene, room: QRectF, content: Map) -> None:
    scene.views.append(_World(scene, room, content))
