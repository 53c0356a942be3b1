"""A file's table as Excel would show it, with the cells that will be read coloured by their role."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QTableView

from spectrumpy.files.tables import Cell, Table, letters, readable
from spectrumpy.files.tables.cells import FIGURE, TEXT, YEAR, kinds
from spectrumpy.gui.editors.sheet_model import Index
from spectrumpy.gui.widgets import plain_tip

_Role = Qt.ItemDataRole
_COLOURS = "#e3e7ec", "#bfe0f5", "#cfeccb", "#f6e3b8", "#e5d5f2", "#f7d4d0", "#c9ece8", "#eeeebb"
_WIDEST, _HEADING_ROWS = 21, 10


def colours(roles: Mapping[Cell, str]) -> dict[str, str]:
    return dict(zip(dict.fromkeys(roles.values()), cycle(_COLOURS)))


def is_scattered(roles: Mapping[Cell, str]) -> bool:
    """Whether the cells that are read lie among many that are not, as one country's do."""
    sides = [set(side) for side in zip(*roles, strict=True)]
    return any(max(side) - len(side) > most for side, most in zip(sides, (20, 8), strict=False))


def _near(table: Table, roles: Mapping[Cell, str]) -> tuple[list[int], list[int]]:
    """The rows and columns that are read, with the headings and the labels that go with them."""
    rows, columns = ({*side} for side in zip(*roles, strict=True))
    above = range(min(min(rows), _HEADING_ROWS))
    headings = {at for at in above if FIGURE not in kinds(table.rows[at]) and any(table.rows[at])}
    labels = {at for at, own in enumerate(kinds(table.rows[max(rows)])[:8]) if own in (TEXT, YEAR)}
    return sorted(rows | headings), sorted(columns | labels)


class _Model(QAbstractTableModel):
    table = Table("", [])
    #: Those of the sheet that are shown.
    rows: Sequence[int] = ()
    columns: Sequence[int] = ()
    roles: Mapping[Cell, str] = {}
    colours: Mapping[str, str] = {}
    #: The role of each column that has only one.
    headings: Mapping[int, str] = {}

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.rows)

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self.columns)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        row, column = self.rows[index.row()], self.columns[index.column()]
        own, text = self.roles.get((row, column), ""), readable(self.table.rows[row][column])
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
            return str(self.rows[section] + 1)
        column = self.columns[section]
        return f"{letters(column)}\n{self.headings.get(column, '')}"


class FileView(QTableView):
    def __init__(self) -> None:
        super().__init__()
        self._model = _Model(self)
        self.setModel(self._model)
        self.horizontalHeader().setTextElideMode(Qt.TextElideMode.ElideRight)
        self.setTabKeyNavigation(False)
        self.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setResizeContentsPrecision(30)
        widest = self.fontMetrics().horizontalAdvance("0") * _WIDEST
        self.horizontalHeader().setMaximumSectionSize(widest)

    def show_table(self, table: Table, roles: Mapping[Cell, str], is_whole: bool) -> None:
        by_column: dict[int, set[str]] = {}
        for (_row, column), role in roles.items():
            by_column.setdefault(column, set()).add(role)
        model = self._model
        model.beginResetModel()
        model.table, model.roles, model.colours = table, roles, colours(roles)
        whole = range(len(table.rows)), range(table.width)
        model.rows, model.columns = whole if is_whole or not roles else _near(table, roles)
        model.headings = {column: min(own) for column, own in by_column.items() if len(own) == 1}
        model.endResetModel()
        for column in range(min(len(model.columns), 60)):
            self.resizeColumnToContents(column)
        # Headings are shown whole, because their ends tell them apart.
        for at, row in enumerate(model.rows[:_HEADING_ROWS]):
            own, usual = kinds(table.rows[row]), self.verticalHeader().defaultSectionSize()
            is_heading = FIGURE not in own and own.count(TEXT) > 1
            self.setRowHeight(at, min(self.sizeHintForRow(at), 3 * usual) if is_heading else usual)

    def cell(self, row: int, column: int) -> Cell:
        """The place in the file of one that is shown."""
        return self._model.rows[row], self._model.columns[column]

    @property
    def selected(self) -> list[Cell]:
        """The corners of the selection."""
        selection = self.selectionModel().selection()
        ranges = [selection.at(at) for at in range(selection.count())]
        corners = [c for r in ranges for c in ((r.top(), r.left()), (r.bottom(), r.right()))]
        return [self.cell(*corner) for corner in corners]
