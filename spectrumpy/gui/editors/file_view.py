"""A file's table as Excel would show it, with the cells that will be read marked."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QTableView

from spectrumpy.files.tables import Table, letters, readable
from spectrumpy.gui.editors.sheet_model import Index

_Role = Qt.ItemDataRole


class _Model(QAbstractTableModel):
    table = Table("", [])
    is_marked: Callable[[int, int], bool] | None = None

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.table.rows)

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self.table.rows[0]) if self.table.rows else 0

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if (
            role == _Role.BackgroundRole
            and self.is_marked
            and self.is_marked(index.row(), index.column())
        ):
            return QColor("#d9ecf7")
        return (
            readable(self.table.rows[index.row()][index.column()])
            if role == _Role.DisplayRole
            else None
        )

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        if role != _Role.DisplayRole:
            return None
        return letters(section) if orientation == Qt.Orientation.Horizontal else str(section + 1)


class FileView(QTableView):
    def __init__(self) -> None:
        super().__init__()
        self._model = _Model(self)
        self.setModel(self._model)
        self.setWordWrap(False)
        self.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)

    def show_table(self, table: Table) -> None:
        self._model.beginResetModel()
        self._model.table = table
        self._model.endResetModel()

    def mark(self, is_marked: Callable[[int, int], bool]) -> None:
        self._model.is_marked = is_marked
        self.viewport().update()
