"""A chart laid out as a scene of items, which the screen, printers and files all render."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import pyqtgraph as pg
import shiboken6
from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QPainter
from PySide6.QtWidgets import QGraphicsItem, QGraphicsScene, QGraphicsWidget

from spectrumpy.gui.charts import frame, style
from spectrumpy.gui.charts.drawing import Span
from spectrumpy.gui.charts.reading import Reading

Draw = Callable[[QPainter], object]
#: An item may paint anywhere in the scene.
EVERYWHERE = QRectF(-1e4, -1e4, 2e4, 2e4)


class Painted(QGraphicsItem):
    """An item that paints in the scene's own pixels.

    pyqtgraph's curves, bars and symbols are sized in the device's pixels, so on a printer their
    lines vanish, and its hatching turns to dust.
    """

    def __init__(self, parent: QGraphicsItem, draw: Draw) -> None:
        super().__init__(parent)
        self._draw = draw

    def boundingRect(self) -> QRectF:
        return EVERYWHERE

    def paint(self, painter: QPainter, option: Any, widget: Any = None) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._draw(painter)


class Layer:
    """Items that are scaled alike. Later ones lie on top."""

    def __init__(self, parent: QGraphicsItem | None, scale: float = 1) -> None:
        self.item, self.scale = QGraphicsWidget(parent), scale
        self.item.setScale(scale)
        self._painted: list[Painted] = []

    def add(self, draw: Draw) -> None:
        self._painted.append(Painted(self.item, draw))

    def write(
        self,
        box: QRectF,
        text: str,
        align: Qt.AlignmentFlag = frame.LEFT,
        font: QFont | None = None,
        colour: QColor = style.MUTED,
    ) -> None:
        if text:
            self.add(
                partial(frame.write, box=box, text=text, align=align, font=font, colour=colour)
            )

    def write_lines(
        self, room: QRectF, lines: Sequence[str], font: QFont, colour: QColor = style.MUTED
    ) -> QRectF:
        """From the top of `room`. Returns what is left of it."""
        pitch = frame.line_height(font)
        for at, line in enumerate(lines):
            box = QRectF(room.left(), room.top() + at * pitch, room.width(), pitch)
            self.write(box, line, font=font, colour=colour)
        return room.adjusted(0, len(lines) * pitch, 0, 0)


class View:
    """A plot that zooms and pans, on a pyqtgraph ViewBox. Its points are in its layer's pixels."""

    def __init__(self, layer: Layer, **options: Any) -> None:
        self.layer = layer
        self.box = pg.ViewBox(layer.item, enableMenu=False, defaultPadding=0, **options)
        self.box.disableAutoRange()
        self.read: Callable[[QPointF], Reading | None] = lambda pointer: None

    @property
    def area(self) -> QRectF:
        return self.box.geometry()

    @property
    def reach(self) -> QRectF:
        """Where the pointer counts as over it."""
        return self.area.adjusted(-6, -6, 6, 6)

    @property
    def anchor(self) -> QPointF:
        """The point that stays put in a zoom that no pointer leads."""
        return self.area.center()

    @property
    def span(self) -> Span:
        raise NotImplementedError

    def show(self, span: Span) -> None:
        raise NotImplementedError

    def to_data(self, point: QPointF) -> QPointF:
        return self.box.mapToView(point - self.box.pos())

    def zoom(self, factor: float, centre: QPointF) -> None:
        """Above 1 to magnify."""
        self.box.scaleBy((1 / factor, 1 / factor), self.to_data(centre))
        self.show(self.span)

    def pan(self, start: QPointF, end: QPointF) -> None:
        self.box.translateBy(self.to_data(start) - self.to_data(end))
        self.show(self.span)

    def selection(self, start: QPointF, end: QPointF) -> QRectF:
        """What a drag between two points takes in."""
        return QRectF(start, end).normalized() & self.area

    def zoom_to(self, selection: QRectF) -> None:
        corners = map(self.to_data, (selection.topLeft(), selection.bottomRight()))
        self.box.setRange(QRectF(*corners).normalized(), padding=0)
        self.show(self.span)


class Scene(Layer):
    def __init__(self, size: QSizeF) -> None:
        super().__init__(None)
        self.views: list[View] = []
        self._scene = QGraphicsScene(QRectF(QPointF(), size))
        self._scene.setItemIndexMethod(QGraphicsScene.ItemIndexMethod.NoIndex)
        self._scene.addItem(self.item)

    def scaled(self, scale: float) -> Layer:
        """A layer for small plots, whose text is to shrink with them."""
        return Layer(self.item, scale)

    def view_at(self, point: QPointF) -> View | None:
        over = (view for view in self.views if view.reach.contains(point / view.layer.scale))
        return next(over, None)

    def render(self, painter: QPainter, box: QRectF) -> None:
        painter.fillRect(box, style.PAPER)
        # Without both rectangles, a page comes out blank.
        self._scene.render(painter, box, self._scene.sceneRect())

    def close(self) -> None:
        """Delete the items now. The garbage collector would take them in an order that crashes Qt."""
        if shiboken6.isValid(self._scene):
            shiboken6.delete(self._scene)
