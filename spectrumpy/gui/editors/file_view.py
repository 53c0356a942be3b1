"""A file's table as Excel would show it, with the cells that will be read coloured by their role."""

from collections.abc import Mapping
from itertools import cycle
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QTableView

from spectrumpy.files.tables import Cell, Table, letters, readable
from spectrumpy.gui.editors.sheet_model import Index
from spectrumpy.gui.widgets import plain_tip

_Role = Qt.ItemDataRole
_COLOURS = "#e3e7ec", "#bfe0f5", "#cfeccb", "#f6e3b8", "#e5d5f2", "#f7d4d0", "#c9ece8", "#eeeebb"
_WIDEST = 24


def colours(roles: Mapping[Cell, str]) -> dict[str, str]:
    return dict(zip(dict.fromkeys(roles.values()), cycle(_COLOURS)))


class _Model(QAbstractTableModel):
    table = Table("", [])
    roles: Mapping[Cell, str] = {}
    colours: Mapping[str, str] = {}
    #: The role of each column that has only one.
    headings: Mapping[int, str] = {}

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.table.rows)

    def columnCount(self, parent: Index | None = None) -> int:
        return self.table.width

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        own = self.roles.get((index.row(), index.column()), "")
        text = readable(self.table.rows[index.row()][index.column()])
        if role == _Role.BackgroundRole and own:
            return QColor(self.colours[own])
        if role == _Role.ForegroundRole:
            return QColor("#000000" if own else "#566270")
        if role == _Role.ToolTipRole:
            return plain_tip(f"{text[:300]}\n{own}".strip())
        return text if role == _Role.DisplayRole else None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        if role != _Role.DisplayRole:
            return None
        if orientation == Qt.Orientation.Vertical:
            return str(section + 1)
        return f"{letters(section)}\n{self.headings.get(section, '')}"


class FileView(QTableView):
    def __init__(self) -> None:
        super().__init__()
        self._model = _Model(self)
        self.setModel(self._model)
        self.setWordWrap(False)
        self.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setResizeContentsPrecision(30)
        self.horizontalHeader().setMaximumSectionSize(
            self.fontMetrics().horizontalAdvance("0") * _WIDEST
        )

    def show_table(self, table: Table, roles: Mapping[Cell, str]) -> None:
        """It scrolls to the first cell that is read, where that has moved."""
        model, first = self._model, min(roles, default=None)
        has_moved = table is not model.table or first != min(model.roles, default=None)
        by_column: dict[int, set[str]] = {}
        for (_row, column), role in roles.items():
            by_column.setdefault(column, set()).add(role)
        model.beginResetModel()
        model.table, model.roles, model.colours = table, roles, colours(roles)
        model.headings = {column: min(own) for column, own in by_column.items() if len(own) == 1}
        model.endResetModel()
        for column in range(min(table.width, 60)):
            self.resizeColumnToContents(column)
        if has_moved and first and first[0] > 12:
            self.scrollTo(model.index(first[0] - 1, 0), QTableView.ScrollHint.PositionAtTop)

    @property
    def selected(self) -> list[Cell]:
        """The corners of the selection."""
        selection = self.selectionModel().selection()
        ranges = [selection.at(at) for at in range(selection.count())]
        return [cell for r in ranges for cell in ((r.top(), r.left()), (r.bottom(), r.right()))]
