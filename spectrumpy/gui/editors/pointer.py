"""Reading prevalence from a sheet of any layout: the user points at the years and the figures."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QDialog, QHBoxLayout, QVBoxLayout, QWidget

from spectrumpy.files.prevalence.figures import pointed_curve
from spectrumpy.files.tables import Table, letters
from spectrumpy.gui import prompts
from spectrumpy.gui.editors.file_view import FileView
from spectrumpy.gui.widgets import (
    REFUSAL_STYLE,
    Picker,
    button,
    fit_to_screen,
    ok_cancel,
    plain_label,
)
from spectrumpy.models.aim.inputs.curve import Curve
from spectrumpy.text.errors import InputError, UnitError
from spectrumpy.text.i18n import _


def ask_unit(parent: QWidget, error: UnitError) -> str:
    """The unit that the user names, or "" for Cancel."""
    answer = prompts.choose(parent, str(error), _("A percent"), _("A fraction"))
    return {True: "percent", False: "fraction", None: ""}[answer]


class PointerDialog(QDialog):
    def __init__(
        self, parent: QWidget, tables: Sequence[Table], take: Callable[[Curve], None]
    ) -> None:
        """`take` may refuse the curve."""
        super().__init__(parent)
        self.setWindowTitle(_("Point at the years and the prevalence"))
        self._tables, self._take = tables, take
        self._cells: list[list[tuple[int, int]]] = [[], []]
        self.sheet, self.view = Picker(dict(enumerate(table.name for table in tables))), FileView()
        self.sheet.activated.connect(self._show_sheet)
        self._ranges = plain_label(), plain_label()
        self.message = plain_label(style=REFUSAL_STYLE, wraps=True)

        bar = QHBoxLayout()
        for at, text in enumerate((_("These are the &years"), _("These are the &prevalence"))):
            bar.addWidget(button(text, partial(self._point, at)))
            bar.addWidget(self._ranges[at], 1)
        hint = _(
            "Select the years and press the first button. Then do the same for the prevalence."
        )
        layout = QVBoxLayout(self)
        for widget in (plain_label(hint, wraps=True), self.sheet, self.view):
            layout.addWidget(widget)
        layout.addLayout(bar)
        for below in (self.message, ok_cancel(self, _("Import"))):
            layout.addWidget(below)
        fit_to_screen(self, 1100, 640)
        self._show_sheet()

    def _show_sheet(self) -> None:
        self._cells = [[], []]
        self.view.show_table(self._tables[self.sheet.value])
        self._show_cells()

    def _point(self, which: int) -> None:
        cells = sorted((index.row(), index.column()) for index in self.view.selectedIndexes())
        is_line = any(len(set(side)) == 1 for side in zip(*cells, strict=True))
        self.message.setText("" if is_line else _("Select cells in one row or in one column."))
        if is_line:
            self._cells[which] = cells
            self.view.clearSelection()
            self._show_cells()

    def _show_cells(self) -> None:
        marked = {cell for cells in self._cells for cell in cells}
        self.view.mark(lambda row, column: (row, column) in marked)
        for label, cells in zip(self._ranges, self._cells, strict=True):
            ends = (f"{letters(column)}{row + 1}" for row, column in cells[:1] + cells[-1:])
            label.setText(":".join(ends))

    def accept(self) -> None:
        read = partial(
            pointed_curve, self._tables[self.sheet.value], self._cells[0], self._cells[1]
        )
        try:
            try:
                curve = read()
            except UnitError as error:
                if not (unit := ask_unit(self, error)):
                    return
                curve = read(unit)
            self._take(curve)
        except InputError as error:
            self.message.setText(str(error))
            return
        super().accept()
