"""The list of open projections, and the warnings of those shown."""

from collections.abc import Sequence

from PySide6.QtCore import QLineF, QPoint, QPointF, QSize, Qt, Signal
from PySide6.QtGui import QAction, QIcon, QPainter, QPixmap
from PySide6.QtWidgets import (
    QDockWidget,
    QListWidget,
    QListWidgetItem,
    QSizePolicy,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from spectrumpy.gui.charts import style
from spectrumpy.gui.warning_list import WarningList
from spectrumpy.gui.widgets import plain_label, plain_tip, popup_menu
from spectrumpy.gui.workspace import Workspace
from spectrumpy.text.i18n import _

_SWATCH = QSize(30, 14)


def _swatch(number: int | None) -> QIcon:
    """Blank for None."""
    picture = QPixmap(_SWATCH * 2)
    picture.setDevicePixelRatio(2)
    picture.fill(Qt.GlobalColor.white)
    if number is not None:
        with QPainter(picture) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(style.line_pen(number))
            painter.drawLine(QLineF(1, 7, 29, 7))
            style.draw_marker(painter, QPointF(15, 7), number)
    icon = QIcon(picture)
    icon.addPixmap(picture, QIcon.Mode.Selected)
    return icon


class ProjectionDock(QDockWidget):
    opened = Signal()

    def __init__(
        self,
        workspace: Workspace,
        warnings: WarningList,
        buttons: Sequence[QAction],
        menu: Sequence[QAction],
    ) -> None:
        super().__init__(_("Projections"))
        self._workspace, self._menu = workspace, menu
        self.setFeatures(QDockWidget.DockWidgetFeature.DockWidgetMovable)
        self.list = QListWidget()
        self.list.setIconSize(_SWATCH)
        self.list.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setWordWrap(True)
        self.list.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.list.currentRowChanged.connect(self._activate)
        self.list.itemChanged.connect(self._tick)
        self.list.itemDoubleClicked.connect(self.opened)
        self.list.customContextMenuRequested.connect(self._show_menu)
        self._warnings_title = plain_label(style="font-weight: bold")
        self.warnings = warnings

        body = QWidget()
        layout = QVBoxLayout(body)
        layout.setContentsMargins(6, 4, 2, 4)
        layout.setSpacing(4)
        layout.addWidget(self.list, 1)
        for action in buttons:
            tool = QToolButton()
            tool.setDefaultAction(action)
            tool.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
            layout.addWidget(tool)
        layout.addWidget(self._warnings_title)
        layout.addWidget(self.warnings, 2)
        self.setWidget(body)

    def _activate(self, row: int) -> None:
        if 0 <= row < len(self._workspace.documents):
            self._workspace.activate(self._workspace.documents[row])

    def _tick(self, item: QListWidgetItem) -> None:
        self._workspace.documents[self.list.row(item)].is_visible = (
            item.checkState() == Qt.CheckState.Checked
        )
        self._workspace.changed.emit()

    def _show_menu(self, position: QPoint) -> None:
        menu = popup_menu(self)
        menu.addActions(self._menu)
        menu.popup(self.list.mapToGlobal(position))

    def refresh(self) -> None:
        workspace, documents = self._workspace, self._workspace.documents
        is_lone = len(workspace.visible()) == 1
        self.list.blockSignals(True)
        while self.list.count() > len(documents):
            self.list.takeItem(self.list.count() - 1)
        for row, (document, each) in enumerate(
            zip(documents, workspace.titled(documents), strict=True)
        ):
            item = self.list.item(row) or QListWidgetItem(self.list)
            item.setText(each.title + (" *" if document.is_modified else ""))
            lone_style = 0 if document.is_visible else None
            item.setIcon(_swatch(lone_style if is_lone else document.style))
            item.setCheckState(
                Qt.CheckState.Checked if document.is_visible else Qt.CheckState.Unchecked
            )
            item.setToolTip(plain_tip(f"{each.title}\n{document.path or _('Not saved yet')}"))
            font = self.list.font()
            font.setBold(document is workspace.active)
            item.setFont(font)
            if document is workspace.active:
                self.list.setCurrentRow(row)
        self.list.blockSignals(False)

    def refresh_warnings(self) -> None:
        self.warnings.refresh()
        count = len(self.warnings.rows)
        self._warnings_title.setText(f"{_('Warnings')} ({count})")
        for widget in (self._warnings_title, self.warnings):
            widget.setVisible(bool(count))
