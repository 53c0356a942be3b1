"""The toolbar. Its editors are in one list, so that it fits a small screen in every language."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolBar, QToolButton, QWidget

from spectrumpy.gui.cards import icon
from spectrumpy.gui.widgets import menu_button
from spectrumpy.text.i18n import _

_BESIDE = Qt.ToolButtonStyle.ToolButtonTextBesideIcon


class Toolbar(QToolBar):
    def __init__(self) -> None:
        super().__init__(_("Toolbar"))
        self.setMovable(False)
        self.setIconSize(QSize(20, 20))
        self.setToolButtonStyle(_BESIDE)

    def add_tool(self, action: QAction, icon_name: str, text: str) -> None:
        action.setIcon(icon(icon_name))
        action.setIconText(text)
        action.setIconVisibleInMenu(False)
        self.addAction(action)

    def add_list(self, menu: QMenu, icon_name: str, text: str) -> QAction:
        tool = menu_button(f"{text} ", menu, QToolButton.ToolButtonPopupMode.InstantPopup)
        tool.setIcon(icon(icon_name))
        tool.setToolButtonStyle(_BESIDE)
        return self.addWidget(tool)

    def add_at_end(self, widget: QWidget) -> QAction:
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(gap)
        widget.setMaximumWidth(widget.fontMetrics().averageCharWidth() * 46)
        widget.setMinimumWidth(140)
        return self.addWidget(widget)
