"""Icons, and a button that holds wrapping texts or a chart."""

from collections.abc import Callable

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QIcon, QKeyEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QAbstractButton, QLabel, QScrollArea, QSizePolicy, QWidget

from spectrumpy.gui.charts import style
from spectrumpy.gui.widgets import menu_text, plain_label, plain_tip
from spectrumpy.shipped import resource

_EDGE = QColor("#d5dbe2")


def icon(name: str) -> QIcon:
    return QIcon(str(resource("icons", f"{name}.svg")))


def icon_label(name: str, size: int = 16) -> QLabel:
    label = QLabel()
    label.setPixmap(icon(name).pixmap(size))
    label.setFixedSize(size, size)
    return label


def paragraph(text: str, look: str = "") -> QLabel:
    """It wraps, and a long word does not widen what holds it."""
    label = plain_label(text, look, wraps=True)
    label.setMinimumWidth(40)
    return label


def replace_body(area: QScrollArea, body: QWidget) -> None:
    """The old one may hold the button whose click led here, so it is deleted later."""
    if old := area.takeWidget():
        old.deleteLater()
    area.setWidget(body)


class Card(QAbstractButton):
    """Give it a layout. It answers a click, Space and Enter."""

    def __init__(self, name: str, clicked: Callable[[], object], tip: str = "") -> None:
        super().__init__()
        self.setText(menu_text(name))
        self.setToolTip(plain_tip(tip))
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Preferred)
        self.clicked.connect(lambda: clicked())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.click()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        is_lit = self.hasFocus() or self.underMouse()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(style.colour(0) if is_lit else _EDGE, 2 if self.hasFocus() else 1))
            painter.setBrush(Qt.GlobalColor.white)
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(1, 1, -1, -1), 5, 5)
