"""A chart on the screen, which zooms, pans and shows its values under the pointer."""

from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, cast

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QHideEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPixmap,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QHBoxLayout, QToolButton, QWidget

from spectrumpy.core.content import Chart, Plots, Pyramids, Ranking
from spectrumpy.gui.charts import dragging, reading, style
from spectrumpy.gui.charts.drawing import Drawing
from spectrumpy.gui.charts.reading import Reading
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import short_number

if TYPE_CHECKING:
    from spectrumpy.gui.charts.graph import Graph
    from spectrumpy.gui.charts.scene import Scene, View

#: The magnification of one notch of the wheel, and of one press of a button or key.
_NOTCH, _STEP = 1.25, 1.6
_Key = Qt.Key
_ARROWS = {
    _Key.Key_Left: (1, 0),
    _Key.Key_Right: (-1, 0),
    _Key.Key_Up: (0, 1),
    _Key.Key_Down: (0, -1),
}


def _places(drawing: Drawing) -> object:
    """What a zoom refers to. It carries over to a drawing that has the same."""
    match drawing.content:
        case Chart(categories=names) | Pyramids(bands=names) | Ranking(names=names):
            return type(drawing.content), names
        case Plots(panels=panels):
            return [(panel.title, panel.x_label) for panel in panels]
    return type(drawing.content)


def _close(scenes: "list[Scene]", _widget: object = None) -> None:
    while scenes:
        scenes.pop().close()


@dataclass
class _Drag:
    view: "View"
    start: QPointF
    last: QPointF
    #: The number of the point that it holds.
    handle: int | None
    is_panning: bool
    has_moved: bool = False


class ChartWidget(QWidget):
    #: The number of the category clicked, or -1 where the chart has none.
    clicked = Signal(int)
    #: The number of a handle, and the value at which it was dropped.
    dragged = Signal(int, float)
    #: `drawing` has been replaced by one that holds the new zoom.
    zoomed = Signal()

    def __init__(
        self, roomy_height: int = 300, can_zoom: bool = True, roomy_width: int = 480
    ) -> None:
        """Below its roomy size it shows the same layout scaled down, and not a crushed one."""
        super().__init__()
        self.drawing: Drawing | None = None
        self._roomy_height, self._roomy_width = roomy_height, roomy_width
        self._can_zoom = can_zoom
        #: One or none, in a list that outlives the widget so that it can still be closed.
        self._scenes: list[Scene] = []
        self._picture: QPixmap | None = None
        self._pointer: QPointF | None = None
        self._drag: _Drag | None = None
        self._scale = 1.0
        self.setMouseTracking(True)
        self.setMinimumSize(120, 80)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self._add_buttons()
        self.destroyed.connect(partial(_close, self._scenes))

    def _add_buttons(self) -> None:
        self._buttons = QWidget(self)
        self._buttons.setCursor(Qt.CursorShape.ArrowCursor)
        bar = QHBoxLayout(self._buttons)
        bar.setContentsMargins(0, 4, 4, 0)
        bar.setSpacing(2)
        hint = _("Turn the wheel, or drag across the years, to zoom. Then drag to pan.")
        for text, tip, action in (
            (_("Reset zoom"), _("Or double-click the chart."), self.reset),
            ("−", f"{_('Zoom out')}\n{hint}", self.zoom_out),
            ("+", f"{_('Zoom in')}\n{hint}", self.zoom_in),
        ):
            button = QToolButton()
            button.setText(text)
            button.setToolTip(tip)
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            button.clicked.connect(action)
            bar.addWidget(button)
        self._reset_button = self._buttons.findChildren(QToolButton)[0]
        self._buttons.hide()

    def _show_buttons(self) -> None:
        is_pointed_at = self._pointer is not None and self._can_zoom and self.drawing is not None
        self._reset_button.setVisible(self.is_zoomed)
        self._buttons.setVisible(self.is_zoomed or is_pointed_at or self._buttons.underMouse())
        self._buttons.adjustSize()
        self._buttons.move(self.width() - self._buttons.width(), 0)

    def show_drawing(self, drawing: Drawing | None) -> None:
        """The zoom stays, so that an edit's effect can be watched in place."""
        if drawing and self.drawing and _places(drawing) == _places(self.drawing):
            drawing = replace(drawing, spans=drawing.spans or self.drawing.spans)
        self.drawing = drawing
        self.setAccessibleName(drawing.content.title if drawing else "")
        self._discard_scene()

    def _discard_scene(self) -> None:
        _close(self._scenes)
        self._picture = self._drag = None
        self._show_buttons()
        self.update()

    @property
    def scene(self) -> "Scene | None":
        if self.drawing and not self._scenes:
            roomy = self._roomy_height + self.drawing.note_height(
                max(self.width(), self._roomy_width)
            )
            self._scale = min(self.width() / self._roomy_width, self.height() / roomy, 1)
            self._scenes.append(self.drawing.scene(self.size().toSizeF() / self._scale))
        return self._scenes[0] if self._scenes else None

    @property
    def views(self) -> "list[View]":
        return self.scene.views if self.scene else []

    def magnification(self, view: "View") -> float:
        """From a view's pixels to the widget's."""
        return self._scale * view.layer.scale

    def _view_at(self, point: QPointF | None) -> "View | None":
        return self.scene.view_at(point / self._scale) if self.scene and point is not None else None

    @property
    def hovered(self) -> Reading | None:
        view = self._view_at(self._pointer)
        if view is None or self._pointer is None:
            return None
        return view.read(self._pointer / self.magnification(view))

    def _handle_at(self, point: QPointF) -> int | None:
        if not (self.drawing and self.drawing.handles and self.views):
            return None
        graph = cast("Graph", self.views[0])
        return dragging.handle_at(graph, self.drawing.handles, point / self.magnification(graph))

    def _dragged_value(self, drag: _Drag) -> float:
        assert self.drawing and drag.handle is not None
        handle = self.drawing.handles[drag.handle]
        return dragging.moved(cast("Graph", drag.view), handle, drag.start, drag.last).value

    # Zooming.

    @property
    def is_zoomed(self) -> bool:
        return self.drawing is not None and any(self.drawing.spans)

    def _keep_zoom(self) -> None:
        if self.drawing:
            self.drawing = replace(self.drawing, spans=tuple(view.span for view in self.views))
        self._picture = None
        self._show_buttons()
        self.update()
        self.zoomed.emit()

    def _zoom_all(self, factor: float) -> None:
        """Each plot from where it stood, so that those which move together move once."""
        for view, span in [(view, view.span) for view in self.views]:
            view.show(span)
            view.zoom(factor, view.anchor)
        self._keep_zoom()

    def zoom_in(self) -> None:
        self._zoom_all(_STEP)

    def zoom_out(self) -> None:
        self._zoom_all(1 / _STEP)

    def reset(self) -> None:
        for view in self.views:
            view.show(())
        self._keep_zoom()

    def _pan_all(self, right: int, down: int) -> None:
        for view, span in [(view, view.span) for view in self.views]:
            view.show(span)
            area = view.area
            shift = QPointF(right * area.width(), down * area.height()) / 5
            view.pan(area.center(), area.center() + shift)
        self._keep_zoom()

    # Painting.

    def _render(self) -> QPixmap:
        picture = QPixmap(self.size() * self.devicePixelRatioF())
        picture.setDevicePixelRatio(self.devicePixelRatioF())
        picture.fill(style.PAPER)
        if self.drawing and self.scene:
            with QPainter(picture) as painter:
                painter.scale(self._scale, self._scale)
                self.scene.render(painter, QRectF(QPointF(), self.size().toSizeF() / self._scale))
                if self.drawing.handles and self.views:
                    graph = cast("Graph", self.views[0])
                    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                    painter.scale(graph.layer.scale, graph.layer.scale)
                    dragging.draw_handles(painter, graph, self.drawing.handles)
        return picture

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._picture is None or self._picture.devicePixelRatio() != self.devicePixelRatioF():
            self._picture = self._render()
        drag = self._drag if self._drag and self._drag.has_moved else None
        view = drag.view if drag else self._view_at(self._pointer)
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture)
            if view is None or self._pointer is None:
                return
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            scale = self.magnification(view)
            painter.scale(scale, scale)
            found = self._draw_drag(painter, drag) if drag else self.hovered
            if found:
                reading.draw_crosshair(painter, found, view.area, self._pointer / scale)
                painter.resetTransform()
                size = self.size().toSizeF()
                reading.draw_label(painter, self._pointer, size, found.text, found.styles)

    def _draw_drag(self, painter: QPainter, drag: _Drag) -> Reading | None:
        if self.drawing and drag.handle is not None:
            value, graph = self._dragged_value(drag), cast("Graph", drag.view)
            dragging.draw_moved(painter, graph, self.drawing.handles, drag.handle, value)
            return Reading(QRectF(), short_number(value, 6))
        if not drag.is_panning:
            reading.shade(painter, drag.view.selection(drag.start, drag.last))
        return None

    # The mouse and the keyboard.

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._discard_scene()

    def hideEvent(self, event: QHideEvent) -> None:
        self._discard_scene()

    def wheelEvent(self, event: QWheelEvent) -> None:
        view, notches = self._view_at(event.position()), event.angleDelta().y() / 120
        if view is None or not notches or not self._can_zoom or self._drag:
            event.ignore()
            return
        view.zoom(_NOTCH**notches, event.position() / self.magnification(view))
        self._keep_zoom()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pointer = event.position()
        view = self._view_at(self._pointer)
        if event.button() != Qt.MouseButton.LeftButton or view is None:
            super().mousePressEvent(event)
            return
        start = self._pointer / self.magnification(view)
        pans = bool(view.span) and not event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        self._drag = _Drag(view, start, start, self._handle_at(self._pointer), pans)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._pointer = event.position()
        if drag := self._drag:
            self._follow(drag, self._pointer / self.magnification(drag.view))
        else:
            self._show_cursor(self._pointer)
            self._show_buttons()
        self.update()

    def _follow(self, drag: _Drag, point: QPointF) -> None:
        is_far = (point - drag.start).manhattanLength() >= QApplication.startDragDistance() / 2
        drag.has_moved |= is_far and self._can_zoom
        if drag.has_moved:
            if drag.is_panning and drag.handle is None:
                drag.view.pan(drag.last, point)
                self._keep_zoom()
            drag.last = point

    def _show_cursor(self, point: QPointF) -> None:
        view, shapes = self._view_at(point), Qt.CursorShape
        if self._handle_at(point) is not None:
            is_across = cast("Graph", self.views[0]).form.is_horizontal
            self.setCursor(shapes.SizeHorCursor if is_across else shapes.SizeVerCursor)
        elif view and view.span:
            self.setCursor(shapes.OpenHandCursor)
        else:
            self.unsetCursor()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        drag, self._drag = self._drag, None
        self.update()
        if drag is None:
            return
        if not drag.has_moved:
            self.clicked.emit(self.hovered.category if self.hovered else -1)
        elif drag.handle is not None:
            self.dragged.emit(drag.handle, self._dragged_value(drag))
        elif not drag.is_panning:
            selection = drag.view.selection(drag.start, drag.last)
            if min(selection.width(), selection.height()) > 4:
                drag.view.zoom_to(selection)
                self._keep_zoom()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.reset()

    def leaveEvent(self, event: QEvent) -> None:
        self._pointer = None
        self._show_buttons()
        self.update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if key == _Key.Key_Escape and self._drag:
            self._drag = None
            self.update()
        elif key in (_Key.Key_Plus, _Key.Key_Equal) and self._can_zoom:
            self.zoom_in()
        elif key == _Key.Key_Minus:
            self.zoom_out()
        elif key in (_Key.Key_0, _Key.Key_Home):
            self.reset()
        elif key in _ARROWS and self.is_zoomed:
            self._pan_all(*_ARROWS[_Key(key)])
        else:
            super().keyPressEvent(event)
