"""The step between choosing a table and reading it: which of its columns is which of ours."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import (
    QDialog,
    QFormLayout,
    QHBoxLayout,
    QScrollArea,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from spectrumpy.core.records import Records
from spectrumpy.files.records import Match, match_row
from spectrumpy.files.tables import letters
from spectrumpy.gui.editors.file_view import FileView
from spectrumpy.gui.widgets import (
    REFUSAL_STYLE,
    Picker,
    fit_to_screen,
    ok_cancel,
    plain_label,
    plain_tip,
    tick_box,
)
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _


class ImportDialog(QDialog):
    def __init__(
        self,
        parent: QWidget,
        item: Records,
        matches: Sequence[Match],
        take: Callable[[Match, bool], None],
    ) -> None:
        """`take` receives the match and whether to keep the present rows. It may refuse them."""
        super().__init__(parent)
        self.setWindowTitle(_("Import: {input}").format(input=_(item.label)))
        self._item, self._take = item, take
        self.sheet = Picker(dict(enumerate(match.table.name for match in matches)))
        self.heading_row, self.view = QSpinBox(minimum=1), FileView()
        self.keep = tick_box(_("Add to the present rows, and do not replace them"), False)
        self.message = plain_label(style=REFUSAL_STYLE, wraps=True)
        self.pickers: dict[str, Picker] = {}
        self._form = QScrollArea(widgetResizable=True)
        self._form.setMinimumWidth(self.fontMetrics().averageCharWidth() * 68)
        self.sheet.activated.connect(lambda: self._show(matches[self.sheet.value]))
        self.heading_row.valueChanged.connect(
            lambda row: self._show(match_row(self._table, row - 1, item))
        )

        top, middle = QHBoxLayout(), QHBoxLayout()
        for widget in (self.sheet, plain_label(_("Headings are in row")), self.heading_row):
            top.addWidget(widget)
        top.addStretch()
        middle.addWidget(self._form)
        middle.addWidget(self.view, 1)
        layout = QVBoxLayout(self)
        layout.addLayout(top)
        layout.addLayout(middle, 1)
        for below in (self.keep, self.message, ok_cancel(self, _("Import"))):
            layout.addWidget(below)
        fit_to_screen(self, 1150, 640)
        self._show(matches[0])

    def _show(self, match: Match) -> None:
        self._table = table = match.table
        self.heading_row.blockSignals(True)
        self.heading_row.setMaximum(len(table.rows))
        self.heading_row.setValue(match.heading_row + 1)
        self.heading_row.blockSignals(False)
        self.view.show_table(table)
        headings = enumerate(table.rows[match.heading_row][:500])
        theirs = {-1: "–"} | {at: f"{letters(at)}: {text[:30]}" for at, text in headings}
        body = QWidget()
        form = QFormLayout(body)
        for column in self._item.importable:
            picker = self.pickers[column.id] = Picker(theirs, match.columns.get(column.id, -1))
            picker.setToolTip(plain_tip(_(column.help)))
            picker.activated.connect(self._mark)
            form.addRow(plain_label(column.heading), picker)
        self._form.setWidget(body)
        self._mark()

    @property
    def match(self) -> Match:
        chosen = {name: picker.value for name, picker in self.pickers.items() if picker.value >= 0}
        return Match(self._table, self.heading_row.value() - 1, chosen)

    def _mark(self) -> None:
        match = self.match
        self.view.mark(
            lambda row, column: row >= match.heading_row and column in match.columns.values()
        )

    def accept(self) -> None:
        try:
            self._take(self.match, self.keep.isChecked())
        except InputError as error:
            self.message.setText(str(error))
            return
        super().accept()
