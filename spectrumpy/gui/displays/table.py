"""A table of results on the screen."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QFont, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QHeaderView, QTableView, QVBoxLayout, QWidget

from spectrumpy.core.content import Table
from spectrumpy.gui.widgets import MUTED_STYLE, plain_label, plain_tip
from spectrumpy.text.words import in_two_lines
from spectrumpy.views.export import all_cells, clipboard_text

Index = QModelIndex | QPersistentModelIndex
_Role, _Align = Qt.ItemDataRole, Qt.AlignmentFlag


class _Model(QAbstractTableModel):
    table = Table("", "", "", (), [])

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.table.rows)

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self.table.columns)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        row = self.table.rows[index.row()]
        if role == _Role.DisplayRole:
            return (
                str(row.cells[index.column()]) if row.cells else "" if index.column() else row.text
            )
        if role == _Role.TextAlignmentRole:
            return (_Align.AlignLeft if row.text else _Align.AlignRight) | _Align.AlignVCenter
        if role == _Role.BackgroundRole and row.is_heading:
            return QColor("#e4eaf1")
        return plain_tip(row.text) if role == _Role.ToolTipRole else None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        is_column = orientation == Qt.Orientation.Horizontal
        if role in (_Role.DisplayRole, _Role.ToolTipRole):
            text = self.table.columns[section] if is_column else self.table.rows[section].label
            return in_two_lines(text) if role == _Role.DisplayRole else plain_tip(text.strip())
        if role == _Role.FontRole and not is_column and self.table.rows[section].is_heading:
            bold = QFont()
            bold.setBold(True)
            return bold
        return None


class TableView(QTableView):
    def __init__(self) -> None:
        super().__init__()
        self._model = _Model(self)
        self.setModel(self._model)
        self.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setAlternatingRowColors(True)
        rows = self.verticalHeader()
        rows.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        rows.setDefaultSectionSize(self.fontMetrics().height() + 8)
        rows.setMaximumWidth(self.fontMetrics().averageCharWidth() * 80)

    @property
    def table(self) -> Table:
        return self._model.table

    def show_table(self, table: Table) -> None:
        """The scroll position stays, so that an edit's effect can be watched in place."""
        bars = self.horizontalScrollBar(), self.verticalScrollBar()
        positions = [bar.value() for bar in bars]
        self._model.beginResetModel()
        self._model.table = table
        self._model.endResetModel()
        self.clearSpans()
        for at, row in enumerate(table.rows):
            if not row.cells and len(table.columns) > 1:
                self.setSpan(at, 0, 1, len(table.columns))
        is_all_text = not any(row.cells for row in table.rows)
        for column, name in enumerate(table.columns):
            longest = max(
                (str(row.cells[column]) for row in table.rows if row.cells), key=len, default=""
            )
            width = max(
                map(
                    self.fontMetrics().horizontalAdvance,
                    (longest, *in_two_lines(name).split("\n"), "0000000"),
                )
            )
            self.setColumnWidth(
                column, 600 // len(table.columns) if is_all_text else min(width + 26, 420)
            )
        self._fit_rows()
        self.updateGeometries()
        for bar, position in zip(bars, positions, strict=True):
            bar.setValue(position)

    def _fit_rows(self) -> None:
        """A long heading or text takes more lines."""
        metrics, header = self.fontMetrics(), self.horizontalHeader()
        for at, row in enumerate(self.table.rows):
            texts = [(row.text, header.length())] if row.text else []
            texts += [
                (c, header.sectionSize(n)) for n, c in enumerate(row.cells) if isinstance(c, str)
            ]
            heights = [
                metrics.boundingRect(0, 0, width - 12, 0, Qt.TextFlag.TextWordWrap, text).height()
                for text, width in texts
                if len(text) > 20
            ]
            lines = 1 + in_two_lines(row.label).count("\n")
            self.setRowHeight(at, max([lines * metrics.height(), *heights]) + 8)

    def copy(self) -> None:
        """The selected block with its headings, or the whole table if no block is selected."""
        cells, chosen = all_cells(self.table), self.selectedIndexes()
        if len(chosen) > 1:
            rows, columns = (
                [0, *sorted({at + 1 for at in places})]
                for places in zip(*((i.row(), i.column()) for i in chosen), strict=True)
            )
            cells = [
                [cells[row][column] if column < len(cells[row]) else "" for column in columns]
                for row in rows
            ]
        QApplication.clipboard().setText(clipboard_text(cells))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)


class TablePane(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.view = TableView()
        self._title, self._subtitle = (
            plain_label(style="font-weight: bold", wraps=True),
            plain_label(style=MUTED_STYLE, wraps=True),
        )
        self.note = plain_label(style=MUTED_STYLE, wraps=True)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(8, 6, 8, 0)
        layout.setSpacing(3)
        for widget in (self._title, self._subtitle, self.view, self.note):
            layout.addWidget(widget)

    def show_table(self, table: Table) -> None:
        self._title.setText(table.title)
        self._subtitle.setText(table.subtitle)
        self._subtitle.setVisible(bool(table.subtitle))
        self.note.setText(table.note)
        self.note.setVisible(bool(table.note))
        self.view.show_table(table)
