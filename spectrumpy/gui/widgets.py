"""Small widgets. Users' words pass through these as plain text, never as markup."""

import html
from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QLabel,
    QMenu,
    QPushButton,
    QSpinBox,
    QToolButton,
    QWidget,
)

from spectrumpy.core.years import EARLIEST_YEAR, LATEST_YEAR
from spectrumpy.text.i18n import _

MUTED_STYLE, REFUSAL_STYLE = "color: #566270", "color: #b3261e; font-weight: bold"
Shortcut = QKeySequence.StandardKey | str


def plain_label(text: str = "", style: str = "", wraps: bool = False) -> QLabel:
    label = QLabel(text)
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(wraps)
    label.setStyleSheet(style)
    return label


def plain_tip(text: str) -> str:
    return f"<p style='white-space: pre-wrap'>{html.escape(text)}</p>" if text else ""


def menu_text(text: str) -> str:
    return text.replace("&", "&&").replace("\t", " ")


def button(text: str, clicked: Callable[[], object], tip: str = "") -> QPushButton:
    """Enter never presses it: in a dialog with a grid, Enter belongs to the grid."""
    result = QPushButton(text)
    result.setAutoDefault(False)
    result.setToolTip(plain_tip(tip))
    result.clicked.connect(lambda: clicked())
    return result


def tick_box(text: str, is_ticked: bool) -> QCheckBox:
    box = QCheckBox(text)
    box.setChecked(is_ticked)
    return box


def menu_button(text: str, menu: QMenu, mode: QToolButton.ToolButtonPopupMode) -> QToolButton:
    result = QToolButton(popupMode=mode)
    result.setText(text)
    result.setMenu(menu)
    return result


def add_action(
    owner: QWidget,
    text: str,
    triggered: Callable[[], object],
    shortcut: Shortcut = "",
    checked: bool | None = None,
) -> QAction:
    action = QAction(text, owner)
    if isinstance(shortcut, str):
        action.setShortcut(QKeySequence(shortcut))
    else:
        action.setShortcuts(shortcut)
    if checked is not None:
        action.setCheckable(True)
        action.setChecked(checked)
    action.triggered.connect(lambda: triggered())
    owner.addAction(action)
    return action


def add_menu(parent: QMenu, title: str) -> QMenu:
    menu = QMenu(title, parent)
    parent.addMenu(menu)
    return menu


def popup_menu(parent: QWidget) -> QMenu:
    menu = QMenu(parent)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return menu


class Picker(QComboBox):
    """A list of labelled values. The wheel does not change it, so scrolling past it is safe."""

    def __init__(self, options: Mapping[Any, str], value: object = None) -> None:
        super().__init__()
        self.setMaxVisibleItems(22)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.offer(options, value)

    def offer(self, options: Mapping[Any, str], value: object = None) -> None:
        self._values = list(options)
        self.clear()
        self.addItems(list(options.values()))
        self.pick(value)

    @property
    def value(self) -> Any:
        return self._values[self.currentIndex()]

    def pick(self, value: object) -> None:
        self.setCurrentIndex(self._values.index(value) if value in self._values else 0)

    def wheelEvent(self, event: Any) -> None:
        event.ignore()


def year_box(year: int, first: int = EARLIEST_YEAR, last: int = LATEST_YEAR) -> QSpinBox:
    box = QSpinBox()
    box.setRange(first, last)
    box.setValue(year)
    box.setKeyboardTracking(False)
    return box


def ok_cancel(dialog: QDialog, ok_text: str = "") -> QDialogButtonBox:
    buttons = QDialogButtonBox()
    buttons.addButton(ok_text or _("OK"), QDialogButtonBox.ButtonRole.AcceptRole)
    buttons.addButton(_("Cancel"), QDialogButtonBox.ButtonRole.RejectRole)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    return buttons


def fit_to_screen(window: QWidget, width: int, height: int) -> None:
    room = window.screen().availableGeometry()
    window.resize(min(width, room.width() - 30), min(height, room.height() - 60))


def keep_on_screen(window: QWidget) -> None:
    """Shrink and move a window, with its frame, until all of it is on the screen."""
    room, frame = window.screen().availableGeometry(), window.frameGeometry()
    if room.contains(frame) or window.isMaximized():
        return
    window.resize(window.size().boundedTo(room.size() - (frame.size() - window.size())))
    frame = window.frameGeometry()
    left = min(frame.left(), room.left() + room.width() - frame.width())
    top = min(frame.top(), room.top() + room.height() - frame.height())
    window.move(max(left, room.left()), max(top, room.top()))
