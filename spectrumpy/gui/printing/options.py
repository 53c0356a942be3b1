"""Asks what goes into the summary report."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFormLayout, QListWidget, QListWidgetItem, QWidget

from spectrumpy.gui.widgets import MUTED_STYLE, Picker, ok_cancel, plain_label, tick_box
from spectrumpy.text.i18n import N_, _
from spectrumpy.views.display import STEPS, Shown
from spectrumpy.views.report import USUAL_SECTIONS, Contents, Section

_USUAL = {
    "brief": N_("The brief alone"),
    "standard": N_("Standard: with all results"),
    "full": N_("Full: with the assumptions too"),
    "": N_("As ticked below"),
}
_LISTED_AT_ONCE = 6


class ReportOptions(QDialog):
    def __init__(self, parent: QWidget, shown: Sequence[Shown]) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Summary report"))
        self._shown = shown
        self.list = QListWidget()
        for each in shown:
            QListWidgetItem(each.title, self.list).setCheckState(Qt.CheckState.Checked)
        rows = min(len(shown), _LISTED_AT_ONCE) + 1
        self.list.setFixedHeight(rows * self.list.sizeHintForRow(0) + 2 * self.list.frameWidth())
        self.usual = Picker({name: _(label) for name, label in _USUAL.items()})
        self.sections = {section: tick_box(_(section.value), False) for section in Section}
        self.only_changed = tick_box(_("Only assumptions that differ from the defaults"), False)
        self.step = Picker({step: _(label) for step, label in STEPS.items()}, 5)

        form = QFormLayout(self)
        form.addRow(_("Projections"), self.list)
        form.addRow(_("Contents"), self.usual)
        hint = _("Every report opens with the brief, of one or two pages. Tick what is to follow.")
        form.addRow("", plain_label(hint, MUTED_STYLE, wraps=True))
        for box in (*self.sections.values(), self.only_changed):
            form.addRow("", box)
        form.addRow(_("Tables"), self.step)
        form.addRow(ok_cancel(self, _("Preview")))

        self.usual.activated.connect(self._tick_usual)
        for box in self.sections.values():
            box.clicked.connect(self._follow_ticks)
        self._follow_ticks()

    def _tick_usual(self) -> None:
        if self.usual.value:
            for section, box in self.sections.items():
                box.setChecked(section in USUAL_SECTIONS[self.usual.value])
            self._follow_ticks()

    def _follow_ticks(self) -> None:
        ticked = self.contents.sections
        self.usual.pick(
            next((name for name, usual in USUAL_SECTIONS.items() if usual == ticked), "")
        )
        self.only_changed.setEnabled(Section.ASSUMPTIONS in ticked)
        self.step.setEnabled(bool(ticked & {Section.TABLES, Section.ASSUMPTIONS}))

    @property
    def contents(self) -> Contents:
        ticked = frozenset(section for section, box in self.sections.items() if box.isChecked())
        return Contents(ticked, self.step.value, self.only_changed.isChecked())

    @property
    def chosen(self) -> list[Shown]:
        return [
            each
            for row, each in enumerate(self._shown)
            if self.list.item(row).checkState() == Qt.CheckState.Checked
        ]
