"""The editors' grid: a thin Qt face on a `Sheet`, with Excel's keys."""

from collections.abc import Callable
from typing import Any

import numpy as np
from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QApplication,
    QHeaderView,
    QLineEdit,
    QTableView,
    QWidget,
)

from spectrumpy.core import paste, range_edits
from spectrumpy.core.arrays import Array
from spectrumpy.core.errors import InputError
from spectrumpy.core.i18n import _
from spectrumpy.core.numbers import MARKS, exact_number, format_number, parse_number
from spectrumpy.core.projection import Projection
from spectrumpy.core.range_edits import Direction
from spectrumpy.core.sheet import Sheet
from spectrumpy.gui.widgets import add_action, plain_tip, popup_menu
from spectrumpy.views.export import clipboard_text

Index = QModelIndex | QPersistentModelIndex
_Role, _Select = Qt.ItemDataRole, QItemSelectionModel.SelectionFlag


class SheetModel(QAbstractTableModel):
    def __init__(self, parent: QWidget, sheet: Sheet) -> None:
        super().__init__(parent)
        self.sheet = sheet

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.sheet.lines)

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self.sheet.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if role == _Role.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role not in (_Role.DisplayRole, _Role.EditRole):
            return None
        value = self.sheet.values[index.row(), index.column()]
        if role == _Role.EditRole:
            return exact_number(value)
        decimals = self.sheet.lines[index.row()].item.decimals
        # A small figure must not pass for zero.
        while 0 < abs(value) < 0.5 * 10.0**-decimals and decimals < 6:
            decimals += 1
        return format_number(value, decimals)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        is_column = orientation == Qt.Orientation.Horizontal
        if role == _Role.DisplayRole:
            return self.sheet.columns[section] if is_column else self.sheet.lines[section].label
        if role == _Role.ToolTipRole and not is_column:
            return plain_tip(self.sheet.lines[section].label)
        return None


class Grid(QTableView):
    """It changes nothing itself: each gesture offers one edited projection, or is refused."""

    edited = Signal(Projection, str)
    refused = Signal(str)
    moved = Signal()

    def __init__(self, sheet: Sheet) -> None:
        super().__init__()
        self._model = SheetModel(self, sheet)
        self._is_refusing = False
        self.setModel(self._model)
        self.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setWordWrap(False)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.verticalHeader().setMaximumWidth(self.fontMetrics().averageCharWidth() * 60)
        self.selectionModel().currentChanged.connect(self.moved)
        for text, action, shortcut in (
            (_("Cut"), self.cut, QKeySequence.StandardKey.Cut),
            (_("Copy"), self.copy, QKeySequence.StandardKey.Copy),
            (_("Paste"), self.paste, QKeySequence.StandardKey.Paste),
            (_("Set to zero"), self.clear, QKeySequence.StandardKey.Delete),
            (_("Duplicate across"), lambda: self.duplicate(Direction.ACROSS), "Ctrl+R"),
            (_("Duplicate down"), lambda: self.duplicate(Direction.DOWN), "Ctrl+D"),
        ):
            add_action(self, text, action, shortcut).setShortcutContext(
                Qt.ShortcutContext.WidgetShortcut
            )
        self.show_sheet(sheet)

    @property
    def sheet(self) -> Sheet:
        return self._model.sheet

    def show_sheet(self, sheet: Sheet) -> None:
        model, old = self._model, self.sheet
        if (old.lines, old.columns) == (sheet.lines, sheet.columns):
            model.sheet = sheet
            self.viewport().update()
        else:
            model.beginResetModel()
            model.sheet = sheet
            model.endResetModel()
        if sheet.lines:
            if not self.currentIndex().isValid():
                self.setCurrentIndex(model.index(0, 0))
            widest = format_number(
                -np.abs(sheet.values).max(), max(item.decimals for item in sheet.inputs)
            )
            width = max(
                map(self.fontMetrics().horizontalAdvance, (widest, "0.00000", *sheet.columns))
            )
            self.horizontalHeader().setDefaultSectionSize(width + 18)

    def _selection(self) -> tuple[int, int, Array]:
        """The first row and column of what is selected, and its values."""
        cells = self.selectedIndexes() or [self.currentIndex()]
        rows, columns = [cell.row() for cell in cells], [cell.column() for cell in cells]
        top, left = min(rows), min(columns)
        return top, left, self.sheet.values[top : max(rows) + 1, left : max(columns) + 1]

    def _offer(self, make: Callable[[int, int, Array], paste.Pasted]) -> bool:
        if not self.sheet.lines:
            return False
        try:
            row, column, block, notice = make(*self._selection())
            projection = self.sheet.written(row, column, block)
        except InputError as error:
            self.refused.emit(str(error))
            return False
        self.edited.emit(projection, notice)
        if block.size > 1:
            last = self._model.index(row + block.shape[0] - 1, column + block.shape[1] - 1)
            self.selectionModel().select(
                QItemSelection(self._model.index(row, column), last), _Select.ClearAndSelect
            )
        return True

    def change(self, edit: Callable[[Array], Array]) -> bool:
        """Replace the selected block by a function of it."""
        return self.finish_typing() and self._offer(
            lambda row, column, block: paste.Pasted(row, column, edit(block))
        )

    def _way(self, block: Array, direction: Direction | None) -> Direction:
        return direction or range_edits.natural_direction(block.shape, self.sheet.direction)

    def duplicate(self, direction: Direction | None = None) -> None:
        self.change(lambda block: range_edits.duplicate(block, self._way(block, direction)))

    def interpolate(self, direction: Direction | None = None) -> None:
        self.change(lambda block: range_edits.interpolate(block, self._way(block, direction)))

    def clear(self) -> None:
        self.change(np.zeros_like)

    def copy(self) -> None:
        QApplication.clipboard().setText(clipboard_text(self._selection()[2].tolist()))

    def cut(self) -> None:
        self.copy()
        self.clear()

    def paste(self) -> None:
        text = QApplication.clipboard().text()
        self._offer(
            lambda row, column, block: paste.place(
                self.sheet, row, column, (len(block), block.shape[1]), text
            )
        )

    def _typing_box(self) -> QLineEdit | None:
        box = self.indexWidget(self.currentIndex())
        return box if isinstance(box, QLineEdit) else None

    def finish_typing(self) -> bool:
        """Take in a cell that is being typed. False if it is refused, and still open."""
        if box := self._typing_box():
            self.commitData(box)
            self.closeEditor(box, QAbstractItemDelegate.EndEditHint.NoHint)
        if box := self._typing_box():
            box.setFocus()
        return box is None

    def commitData(self, editor: QWidget) -> None:
        assert isinstance(editor, QLineEdit)
        row, column = editor.property("cell")
        text, self._is_refusing = editor.text(), False
        if text.strip() and text != exact_number(self.sheet.values[row, column]):
            self._is_refusing = not self._offer(
                lambda *_selected: paste.Pasted(
                    row, column, np.array([[parse_number(text, MARKS.decimal)]])
                )
            )
        if self._is_refusing:
            editor.setStyleSheet("background: #fde7e5; border: 2px solid #b3261e")
            editor.selectAll()

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """A refused cell stays open until it is mended, or left with Escape."""
        hints = QAbstractItemDelegate.EndEditHint
        if self._is_refusing and hint != hints.RevertModelCache:
            return
        self._is_refusing = False
        is_tab = hint in (hints.EditNextItem, hints.EditPreviousItem)
        super().closeEditor(editor, hints.NoHint)
        if hint == hints.RevertModelCache:
            self.refused.emit("")
        elif hint == hints.SubmitModelCache:
            self._step()
        elif is_tab:
            action = (
                self.CursorAction.MoveNext
                if hint == hints.EditNextItem
                else self.CursorAction.MovePrevious
            )
            self.setCurrentIndex(self.moveCursor(action, Qt.KeyboardModifier.NoModifier))

    def edit(self, index: Index, *how: Any) -> Any:
        has_begun = super().edit(index, *how)
        box = self.indexWidget(index)
        if isinstance(box, QLineEdit):
            box.setProperty("cell", (index.row(), index.column()))
        return has_begun

    def go_along(self, position: int) -> None:
        """Move to a place in the current series."""
        at, is_across = self.currentIndex(), self.sheet.direction is Direction.ACROSS
        if self.finish_typing():
            self.setCurrentIndex(
                at.siblingAtColumn(position) if is_across else at.siblingAtRow(position)
            )
            self.setFocus()

    def _step(self) -> None:
        """After Enter: on to the next cell of the series."""
        at = self.currentIndex()
        across = self.sheet.direction is Direction.ACROSS and len(self.sheet.lines) <= 3
        following = at.siblingAtColumn(at.column() + 1) if across else at.siblingAtRow(at.row() + 1)
        if following.isValid():
            self.selectionModel().setCurrentIndex(following, _Select.ClearAndSelect)

    def moveCursor(
        self, action: QTableView.CursorAction, modifiers: Qt.KeyboardModifier
    ) -> QModelIndex:
        """Control with an arrow goes to the edge."""
        moves, at = QTableView.CursorAction, self.currentIndex()
        edges = {
            moves.MoveLeft: at.siblingAtColumn(0),
            moves.MoveRight: at.siblingAtColumn(len(self.sheet.columns) - 1),
            moves.MoveUp: at.siblingAtRow(0),
            moves.MoveDown: at.siblingAtRow(len(self.sheet.lines) - 1),
        }
        if modifiers & Qt.KeyboardModifier.ControlModifier and action in edges:
            return edges[action]
        return super().moveCursor(action, modifiers)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_typing = self._typing_box() is not None
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            if not is_typing:
                self._step()
        elif not is_typing or self.finish_typing():
            super().keyPressEvent(event)

    def mousePressEvent(self, event: Any) -> None:
        if self.finish_typing():
            super().mousePressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = popup_menu(self)
        menu.addActions(self.actions())
        menu.popup(event.globalPos())
