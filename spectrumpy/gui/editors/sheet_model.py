"""A thin Qt face on either kind of sheet."""

import textwrap
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import QWidget

from spectrumpy.editing.record_sheet import RecordSheet
from spectrumpy.editing.sheet import Look, Sheet
from spectrumpy.gui.widgets import plain_tip
from spectrumpy.text.numbers import exact_number
from spectrumpy.text.words import in_two_lines

Index = QModelIndex | QPersistentModelIndex
AnySheet = Sheet | RecordSheet
_Role, _Align = Qt.ItemDataRole, Qt.AlignmentFlag
_GREY = QColor("#e3e6ea")
_BACKGROUNDS = {Look.UNUSED: _GREY, Look.OVERRIDDEN: _GREY, Look.ASSUMED: QColor("#fff4d6")}
_INKS = {
    Look.IMPLIED: QColor("#667180"),
    Look.OVERRIDDEN: QColor("#667180"),
    Look.ASSUMED: QColor("#6b5300"),
}


def wrapped(heading: str) -> str:
    return textwrap.fill(heading, max(len(heading) // 3 + 2, 11), break_long_words=False)


class SheetModel(QAbstractTableModel):
    def __init__(self, parent: QWidget, sheet: AnySheet) -> None:
        super().__init__(parent)
        self.sheet = sheet

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.sheet.lines)

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self.sheet.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        if not index.isValid() or self.sheet.look(index.row(), index.column()) is Look.UNUSED:
            return super().flags(index)
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def typed_text(self, row: int, column: int) -> str:
        value = self.sheet.entered(row, column)
        return value if isinstance(value, str) else exact_number(value)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        sheet, cell = self.sheet, (index.row(), index.column())
        match role:
            case _Role.DisplayRole:
                return sheet.shown(*cell)
            case _Role.EditRole:
                return self.typed_text(*cell)
            case _Role.TextAlignmentRole:
                return (
                    _Align.AlignLeft if sheet.is_text(cell[1]) else _Align.AlignRight
                ) | _Align.AlignVCenter
            case _Role.BackgroundRole:
                return _BACKGROUNDS.get(sheet.look(*cell))
            case _Role.ForegroundRole:
                return _INKS.get(sheet.look(*cell))
            case _Role.FontRole if sheet.look(*cell) in _INKS:
                italic = QFont()
                italic.setItalic(True)
                return italic
            case _Role.ToolTipRole if sheet.is_text(cell[1]):
                return plain_tip(sheet.shown(*cell))
        return None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        sheet, is_column = self.sheet, orientation == Qt.Orientation.Horizontal
        if section >= len(sheet.columns if is_column else sheet.lines):
            return None
        if role == _Role.DisplayRole:
            return (
                wrapped(sheet.columns[section])
                if is_column
                else in_two_lines(sheet.lines[section].label)
            )
        if role == _Role.ToolTipRole and not is_column:
            return plain_tip(sheet.lines[section].place or sheet.lines[section].label)
        return None
