"""The editors' grid: a thin Qt face on a `Sheet`, with Excel's keys."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import (
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    Qt,
    QTimer,
    Signal,
)
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QKeySequence, QShowEvent
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QApplication,
    QHeaderView,
    QLineEdit,
    QTableView,
    QWidget,
)

from spectrumpy.core.arrays import Array
from spectrumpy.core.projection import Projection
from spectrumpy.editing import paste, range_edits
from spectrumpy.editing.range_edits import Direction
from spectrumpy.editing.record_sheet import RecordSheet
from spectrumpy.editing.sheet import Block, Look, Sheet
from spectrumpy.gui.editors.sheet_model import AnySheet, Index, SheetModel, wrapped
from spectrumpy.gui.widgets import add_action, menu_text, popup_menu
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import exact_number, format_number
from spectrumpy.text.words import in_two_lines
from spectrumpy.views.export import clipboard_text

_Select = QItemSelectionModel.SelectionFlag
#: Rows looked at for the width of a list's columns.
_SAMPLE = 60


class Grid(QTableView):
    """It changes nothing itself: each gesture offers one edited projection, or is refused."""

    edited = Signal(Projection, str)
    refused = Signal(str)
    moved = Signal()

    def __init__(self, sheet: AnySheet) -> None:
        super().__init__()
        self._model = SheetModel(self, sheet)
        self._is_refusing = self._has_opened = False
        self.setModel(self._model)
        self.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setWordWrap(False)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.verticalHeader().setMaximumWidth(self.fontMetrics().averageCharWidth() * 80)
        self.selectionModel().currentChanged.connect(self.moved)
        for text, action, shortcut in (
            (_("Cut"), self.cut, QKeySequence.StandardKey.Cut),
            (_("Copy"), self.copy, QKeySequence.StandardKey.Copy),
            (_("Paste"), self.paste, QKeySequence.StandardKey.Paste),
            (
                _("Set to zero") if isinstance(sheet, Sheet) else _("Clear"),
                self.clear,
                QKeySequence.StandardKey.Delete,
            ),
            (_("Duplicate across"), lambda: self.duplicate(Direction.ACROSS), "Ctrl+R"),
            (_("Duplicate down"), lambda: self.duplicate(Direction.DOWN), "Ctrl+D"),
        ):
            add_action(self, text, action, shortcut).setShortcutContext(
                Qt.ShortcutContext.WidgetShortcut
            )
        if sheet.can_grow:
            add_action(self, _("Remove rows"), self.remove_rows, "Ctrl+-")
        self.show_sheet(sheet)
        if sheet.lines:
            self.setCurrentIndex(self._model.index(*sheet.first_data()))

    @property
    def sheet(self) -> AnySheet:
        return self._model.sheet

    def show_sheet(self, sheet: AnySheet) -> None:
        model, old, at = self._model, self.sheet, self.currentIndex()
        row, column = max(at.row(), 0), max(at.column(), 0)
        if old.columns != sheet.columns:
            model.beginResetModel()
            model.sheet = sheet
            model.endResetModel()
        else:  # Without a reset, which would close the cell being typed and lose the selection.
            before, after = len(old.lines), len(sheet.lines)
            if after > before:
                model.beginInsertRows(QModelIndex(), before, after - 1)
            elif after < before:
                model.beginRemoveRows(QModelIndex(), after, before - 1)
            model.sheet = sheet
            if after != before:
                (model.endInsertRows if after > before else model.endRemoveRows)()
            model.headerDataChanged.emit(Qt.Orientation.Vertical, 0, max(after - 1, 0))
            self.viewport().update()
        if sheet.lines:
            if not self.currentIndex().isValid():
                self.setCurrentIndex(
                    model.index(min(row, len(sheet.lines) - 1), min(column, len(sheet.columns) - 1))
                )
            self._fit_rows()
            self._fit_columns()

    def _fit_rows(self) -> None:
        header, more = self.verticalHeader(), self.fontMetrics().height()
        for row, line in enumerate(self.sheet.lines):
            height = header.defaultSectionSize() + more * in_two_lines(line.label).count("\n")
            if header.sectionSize(row) != height:
                header.resizeSection(row, height)

    def _fit_columns(self) -> None:
        sheet, measure = self.sheet, self.fontMetrics().horizontalAdvance
        if isinstance(sheet, Sheet):
            widest = format_number(
                -np.abs(sheet.values).max(), max(i.decimals for i in sheet.inputs)
            )
            headings = [line for heading in sheet.columns for line in wrapped(heading).split("\n")]
            self.horizontalHeader().setDefaultSectionSize(
                max(map(measure, (widest, "0.00000", *headings))) + 18
            )
            return
        for column, heading in enumerate(sheet.columns):
            cells = (sheet.shown(row, column) for row in range(min(len(sheet.lines), _SAMPLE)))
            least = "0" * (12 if sheet.is_text(column) else 5)
            heading_width = 1.12 * max(map(measure, wrapped(heading).split("\n")))
            width = max(heading_width, measure(max(cells, key=len)), measure(least))
            self.setColumnWidth(column, int(min(width, measure("0" * 46))) + 14)

    def _selection(self) -> tuple[int, int, Block]:
        """The first row and column of what is selected, and its values."""
        cells = self.selectedIndexes() or [self.currentIndex()]
        rows, columns = [cell.row() for cell in cells], [cell.column() for cell in cells]
        top, left = min(rows), min(columns)
        return top, left, self.sheet.values[top : max(rows) + 1, left : max(columns) + 1]

    def _offer(self, make: Callable[[int, int, Block], paste.Pasted]) -> bool:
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
            bottom = min(row + block.shape[0], len(self.sheet.lines)) - 1
            last = self._model.index(bottom, column + block.shape[1] - 1)
            self.selectionModel().select(
                QItemSelection(self._model.index(row, column), last), _Select.ClearAndSelect
            )
        return True

    def calculate(self, edit: Callable[[Array], Array]) -> None:
        self.change(lambda block: edit(self.sheet.numbers(block)))

    def change(self, edit: Callable[[Block], Block]) -> bool:
        """Replace the selected block by a function of it."""
        return self.finish_typing() and self._offer(
            lambda row, column, block: paste.Pasted(row, column, edit(block))
        )

    def _way(self, block: Array, direction: Direction | None) -> Direction:
        return direction or range_edits.natural_direction(block.shape, self.sheet.direction)

    def duplicate(self, direction: Direction | None = None) -> None:
        self.change(lambda block: range_edits.duplicate(block, self._way(block, direction)))

    def interpolate(self, direction: Direction | None = None) -> None:
        self.calculate(lambda block: range_edits.interpolate(block, self._way(block, direction)))

    def clear(self) -> None:
        self.change(self.sheet.blank)

    def copy(self) -> None:
        top, left, block = self._selection()
        rows, columns = range(top, top + len(block)), range(left, left + block.shape[1])
        cells = [[self.sheet.entered(row, column) for column in columns] for row in rows]
        QApplication.clipboard().setText(clipboard_text(cells))

    def add_row(self) -> None:
        if self.finish_typing():
            self.setFocus()
            self.setCurrentIndex(self._model.index(len(self.sheet.lines) - 1, 0))
            self.edit(self.currentIndex())

    def remove_rows(self) -> None:
        if isinstance(self.sheet, RecordSheet) and self.finish_typing():
            top, _left, block = self._selection()
            self.edited.emit(self.sheet.without_rows(top, len(block)), "")

    def _type(self, row: int, column: int, text: str) -> bool:
        return self._offer(
            lambda *_selected: paste.Pasted(
                row, column, np.array([[self.sheet.parsed(row, column, text)]])
            )
        )

    def _list_options(self) -> bool:
        """Drop down the current cell's options, if it has any."""
        at = self.currentIndex()
        if not at.isValid() or self.sheet.look(at.row(), at.column()) is Look.UNUSED:
            return False
        if not (options := self.sheet.options(at.column())):
            return False
        menu = popup_menu(self)
        menu.setStyleSheet("QMenu { menu-scrollable: 1 }")
        for label in options:
            add_action(menu, menu_text(label), partial(self._type, at.row(), at.column(), label))
        menu.popup(self.viewport().mapToGlobal(self.visualRect(at).bottomLeft()))
        return True

    def mouseDoubleClickEvent(self, event: Any) -> None:
        is_name = (
            isinstance(self.sheet, RecordSheet)
            and self.sheet.fields[self.currentIndex().column()].is_open
        )
        if is_name or not self._list_options():
            super().mouseDoubleClickEvent(event)

    def cut(self) -> None:
        self.copy()
        self.clear()

    def paste(self) -> None:
        text = QApplication.clipboard().text()
        self._offer(
            lambda row, column, block: self.sheet.place(
                row, column, (len(block), block.shape[1]), text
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
        if text != self._model.typed_text(row, column):
            self._is_refusing = not self._type(row, column, text)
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

    def go_to(self, row: int, column: int) -> None:
        if self.finish_typing():
            self.selectionModel().setCurrentIndex(
                self._model.index(row, column), _Select.ClearAndSelect
            )
            self.setFocus()

    def put(self, row: int, column: int, value: float) -> None:
        """As if it were typed."""
        self.go_to(row, column)
        if self.finish_typing():
            self._type(row, column, exact_number(value))

    def showEvent(self, event: QShowEvent) -> None:
        """It opens at its data, with the year before in view to show that nothing is hidden."""
        super().showEvent(event)
        if not self._has_opened and self.currentIndex().isValid():
            # Later, when it has the size that it will keep.
            QTimer.singleShot(0, self, self._scroll_to_current)
        self._has_opened = True

    def _scroll_to_current(self) -> None:
        at = self.currentIndex()
        self.scrollTo(at)
        left = self.horizontalHeader().sectionPosition(max(at.column() - 1, 0))
        self.horizontalScrollBar().setValue(left)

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
        elif event.key() == Qt.Key.Key_Down and event.modifiers() & Qt.KeyboardModifier.AltModifier:
            self._list_options()
        elif not is_typing or self.finish_typing():
            super().keyPressEvent(event)

    def mousePressEvent(self, event: Any) -> None:
        if self.finish_typing():
            super().mousePressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = popup_menu(self)
        menu.addActions(self.actions())
        menu.popup(event.globalPos())
