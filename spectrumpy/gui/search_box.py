"""The toolbar's search for any display, input or long calculation."""

from typing import Any

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSize, Qt
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QCompleter, QLineEdit, QListView, QStyle, QStyledItemDelegate

from spectrumpy.core.inputs import Input
from spectrumpy.core.module import Task
from spectrumpy.core.projection import Projection
from spectrumpy.gui.cards import icon
from spectrumpy.gui.navigator import Navigator
from spectrumpy.gui.workspace import Workspace
from spectrumpy.text.i18n import _
from spectrumpy.views.search import Hit, everything, search

_MOST_HITS, _LIST_WIDTH, _ICON = 40, 600, 20
_GREY = QColor("#66717d")
_WHERE = Qt.ItemDataRole.AccessibleDescriptionRole
_Index = QModelIndex | QPersistentModelIndex


class _TwoLines(QStyledItemDelegate):
    """The label, and under it in grey where it is."""

    def initStyleOption(self, option: Any, index: _Index) -> None:
        super().initStyleOption(option, index)
        option.displayAlignment = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop

    def sizeHint(self, option: Any, index: _Index) -> QSize:
        return QSize(_LIST_WIDTH, 2 * option.fontMetrics.height() + 7)

    def paint(self, painter: QPainter, option: Any, index: _Index) -> None:
        super().paint(painter, option, index)
        box = option.rect.adjusted(_ICON + 9, option.fontMetrics.height(), -4, 0)
        is_picked = option.state & QStyle.StateFlag.State_Selected
        painter.setPen(option.palette.highlightedText().color() if is_picked else _GREY)
        where = index.data(_WHERE) or ""
        painter.drawText(
            box, option.fontMetrics.elidedText(where, Qt.TextElideMode.ElideMiddle, box.width())
        )


def _item(hit: Hit) -> QStandardItem:
    target = hit.target
    kind = "inputs" if isinstance(target, Input) else "display"
    item = QStandardItem(icon("calculate" if isinstance(target, Task) else kind), hit.label)
    item.setData(" · ".join(filter(None, (hit.path, hit.obstacle))), _WHERE)
    if hit.obstacle:
        item.setForeground(_GREY)
    return item


class SearchBox(QLineEdit):
    def __init__(self, workspace: Workspace, navigator: Navigator) -> None:
        super().__init__(clearButtonEnabled=True)
        self._workspace, self._navigator = workspace, navigator
        self.setPlaceholderText(_("Find an indicator or input"))
        self.setAccessibleName(self.placeholderText())
        self.setToolTip(f"{self.placeholderText()} (Ctrl+F)")
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.addAction(icon("search"), QLineEdit.ActionPosition.LeadingPosition)
        self.hits: list[Hit] = []
        self._index: tuple[Projection, list[Hit]] | None = None
        self._model = QStandardItemModel(self)
        self._completer = QCompleter(self._model, self)
        self._completer.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self._completer.setMaxVisibleItems(12)
        self._completer.setWidget(self)
        self.list = QListView()
        self.list.setIconSize(QSize(_ICON, _ICON))
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._completer.setPopup(self.list)
        self.list.setItemDelegate(_TwoLines(self.list))
        self._completer.activated[QModelIndex].connect(self._go)  # type: ignore[index]
        self.textEdited.connect(self._look)

    def begin(self) -> None:
        self.setFocus()
        self.selectAll()

    def _look(self) -> None:
        active = self._workspace.active
        if active is None or not self.text().strip():
            self.list.hide()
            return
        if self._index is None or self._index[0] is not active.projection:
            self._index = active.projection, everything(active.projection)
        self.hits = search(self._index[1], self.text())[:_MOST_HITS]
        self._model.clear()
        for item in list(map(_item, self.hits)) or [QStandardItem(_("Nothing has these words."))]:
            self._model.appendRow(item)
        under = self.rect()
        under.setLeft(under.right() - max(_LIST_WIDTH, under.width()))
        self._completer.complete(under)
        self.list.setCurrentIndex(self.list.model().index(0, 0))

    def _go(self, index: QModelIndex) -> None:
        document = self._workspace.active
        if document is None or not 0 <= index.row() < len(self.hits):
            return
        hit = self.hits[index.row()]
        self.list.hide()
        self.clear()
        self.clearFocus()
        if isinstance(hit.target, Input):
            self._navigator.show_input(document, hit.target.id)
        elif not isinstance(hit.target, Task):
            self._navigator.show_display(document, hit.target)
        elif hit.obstacle:
            self._navigator.show_input(document, "")
        else:
            self._navigator.run(document, hit.target)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.list.isVisible() and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._go(self.list.currentIndex())
        elif event.key() == Qt.Key.Key_Escape:
            self.list.hide()
            self.clear()
        elif event.key() in (Qt.Key.Key_Down, Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._look()
        else:
            super().keyPressEvent(event)
