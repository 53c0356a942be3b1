"""What the window shows while no projection is open."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QPainter, QPaintEvent, QPen, QShowEvent
from PySide6.QtWidgets import (
    QCommandLinkButton,
    QFrame,
    QHBoxLayout,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from spectrumpy import api
from spectrumpy.gui.charts import style
from spectrumpy.gui.documents import Documents
from spectrumpy.gui.widgets import MUTED_STYLE, menu_text, plain_label
from spectrumpy.text.i18n import _

_Link = tuple[str, str, Callable[[], object]]
_DIRECTIONS = {
    Qt.Key.Key_Left: QPoint(-1, 0),
    Qt.Key.Key_Right: QPoint(1, 0),
    Qt.Key.Key_Up: QPoint(0, -1),
    Qt.Key.Key_Down: QPoint(0, 1),
}


class _LinkButton(QCommandLinkButton):
    """It answers Enter and the arrow keys, and shows plainly when it has the focus."""

    focused = Signal(QWidget)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.click()
        elif key in _DIRECTIONS:
            self._move_focus(_DIRECTIONS[key])
        else:
            super().keyPressEvent(event)

    def _move_focus(self, direction: QPoint) -> None:
        """To the nearest link that way: in its own column for up and down."""
        body = self.parentWidget()
        offsets = (
            {link: link.pos() - self.pos() for link in body.findChildren(_LinkButton)}
            if body
            else {}
        )
        ahead = [
            link
            for link, offset in offsets.items()
            if QPoint.dotProduct(offset, direction) > 0 and (direction.x() or not offset.x())
        ]
        if ahead:
            nearest = min(ahead, key=lambda link: (abs(offsets[link].x()), abs(offsets[link].y())))
            nearest.setFocus(Qt.FocusReason.TabFocusReason)

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        if event.reason() != Qt.FocusReason.MouseFocusReason:
            self.focused.emit(self)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.hasFocus():
            with QPainter(self) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setPen(QPen(style.colour(0), 2))
                painter.drawRoundedRect(self.rect().adjusted(1, 1, -1, -1), 4, 4)


def _column(title: str, links: Sequence[_Link], if_empty: str = "") -> QVBoxLayout:
    column = QVBoxLayout()
    column.setSpacing(8)
    column.addWidget(plain_label(title, "font-size: 13pt; font-weight: bold"))
    for text, description, action in links:
        link = _LinkButton(menu_text(text), menu_text(description))
        link.clicked.connect(lambda _checked=False, action=action: action())
        column.addWidget(link)
    if not links:
        column.addWidget(plain_label(if_empty, MUTED_STYLE, wraps=True))
    column.addStretch()
    return column


class StartPage(QScrollArea):
    def __init__(self, documents: Documents) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._documents = documents
        self._recent: list[Path] | None = None

    def refresh(self) -> None:
        documents, recent = self._documents, self._documents.recent()[:6]
        if recent == self._recent:
            return
        self._recent = recent
        start = [
            (
                _("New projection"),
                _("From the UN's figures for a country, or from your own"),
                documents.new,
            ),
            (
                _("Open projection"),
                _("A file that you or a colleague saved"),
                documents.choose_and_open,
            ),
        ]
        examples = [
            (_(recipe["title"]), _(recipe["description"]), partial(documents.open_example, name))
            for name, recipe in api.examples().items()
        ]
        files = [(path.name, str(path.parent), partial(documents.open, path)) for path in recent]
        columns = QHBoxLayout()
        columns.setSpacing(30)
        columns.addLayout(_column(_("Start"), start), 1)
        columns.addLayout(_column(_("Examples"), examples), 1)
        columns.addLayout(
            _column(_("Recent files"), files, _("Projections that you save will be listed here.")),
            1,
        )

        body = QWidget()
        layout = QVBoxLayout(body)
        layout.setContentsMargins(48, 36, 48, 20)
        layout.addWidget(
            plain_label("spectrumpy", "font-size: 28pt; font-weight: bold; color: #0072b2")
        )
        layout.addWidget(
            plain_label(
                _("Project an HIV epidemic and plan the response"),
                f"font-size: 13pt; {MUTED_STYLE}",
            )
        )
        layout.addSpacing(30)
        layout.addLayout(columns, 1)
        if old := self.takeWidget():
            old.deleteLater()
        self.setWidget(body)
        for link in body.findChildren(_LinkButton):
            link.focused.connect(self.ensureWidgetVisible)
        if self.isVisible():
            self._focus_first()

    def _focus_first(self) -> None:
        if first := self.findChild(_LinkButton):
            first.setFocus()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._focus_first()
