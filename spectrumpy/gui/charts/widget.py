"""A chart on the screen, which shows its values under the pointer."""

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QFontMetricsF,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPixmap,
    QResizeEvent,
)
from PySide6.QtWidgets import QWidget

from spectrumpy.gui.charts import frame, style
from spectrumpy.gui.charts.drawing import Drawing

#: A window smaller than this shows the same layout scaled down, and not a crushed one.
_ROOMY_WIDTH = 480


class ChartWidget(QWidget):
    #: The number of the area under the pointer; on a line chart, that of the category.
    clicked = Signal(int)

    def __init__(self, roomy_height: int = 300) -> None:
        super().__init__()
        self.drawing: Drawing | None = None
        self._roomy_height = roomy_height
        self._picture: QPixmap | None = None
        self._spots: list[frame.Spot] = []
        self._pointer: QPointF | None = None
        self.setMouseTracking(True)
        self.setMinimumSize(120, 80)

    def show_drawing(self, drawing: Drawing | None) -> None:
        self.drawing, self._picture, self._spots = drawing, None, []
        self.setAccessibleName(drawing.content.title if drawing else "")
        self.update()

    @property
    def _zoom(self) -> float:
        return min(self.width() / _ROOMY_WIDTH, self.height() / self._roomy_height, 1)

    @property
    def hovered(self) -> frame.Spot | None:
        if self._pointer is None:
            return None
        return next(
            (spot for spot in self._spots[::-1] if spot[0].contains(self._pointer / self._zoom)),
            None,
        )

    def _render(self) -> QPixmap:
        picture = QPixmap(self.size() * self.devicePixelRatioF())
        picture.setDevicePixelRatio(self.devicePixelRatioF())
        picture.fill(style.PAPER)
        if self.drawing:
            with QPainter(picture) as painter:
                painter.scale(self._zoom, self._zoom)
                box = QRectF(0, 0, self.width() / self._zoom, self.height() / self._zoom)
                self._spots = self.drawing.paint(painter, box)
        return picture

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._picture is None or self._picture.devicePixelRatio() != self.devicePixelRatioF():
            self._picture = self._render()
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture)
            if self._pointer is not None and (spot := self.hovered):
                area = QRectF(spot[0].topLeft() * self._zoom, spot[0].size() * self._zoom)
                painter.fillRect(area, QColor(0, 0, 0, 22))
                self._draw_reading(painter, self._pointer, spot[1])

    def _draw_reading(self, painter: QPainter, pointer: QPointF, text: str) -> None:
        font = style.font(frame.TEXT_SIZE)
        box = QRectF(QPointF(), QFontMetricsF(font).size(0, text)).adjusted(0, 0, 16, 10)
        fits_right = pointer.x() + 16 + box.width() < self.width()
        box.moveLeft(max(pointer.x() + 16 if fits_right else pointer.x() - 12 - box.width(), 0))
        box.moveTop(max(min(pointer.y() + 12, self.height() - box.height() - 2), 0))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(style.MUTED)
        painter.setBrush(style.PAPER)
        painter.drawRoundedRect(box, 4, 4)
        painter.setFont(font)
        painter.setPen(style.INK)
        painter.drawText(box.adjusted(8, 5, 0, 0), int(Qt.AlignmentFlag.AlignLeft), text)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._picture = None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._pointer = event.position()
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pointer = event.position()
        if event.button() == Qt.MouseButton.LeftButton and (spot := self.hovered):
            self.clicked.emit(self._spots.index(spot))
        super().mousePressEvent(event)

    def leaveEvent(self, event: QEvent) -> None:
        self._pointer = None
        self.update()
