"""Asks what goes into the summary report."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFormLayout, QListWidget, QListWidgetItem, QWidget

from spectrumpy.gui.widgets import MUTED_STYLE, Picker, ok_cancel, plain_label
from spectrumpy.text.i18n import _
from spectrumpy.views.display import STEPS, Shown


class ReportOptions(QDialog):
    def __init__(self, parent: QWidget, shown: Sequence[Shown]) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Summary report"))
        self._shown = shown
        self.list = QListWidget()
        for each in shown:
            QListWidgetItem(each.title, self.list).setCheckState(Qt.CheckState.Checked)
        self.step = Picker({step: _(label) for step, label in STEPS.items()}, 5)
        form = QFormLayout(self)
        form.addRow(_("Projections"), self.list)
        form.addRow(_("Tables"), self.step)
        hint = _(
            "Ranges are included for projections that have them: open Display > Ranges summary first."
        )
        form.addRow(plain_label(hint, MUTED_STYLE, wraps=True))
        form.addRow(ok_cancel(self, _("Preview")))

    @property
    def chosen(self) -> list[Shown]:
        return [
            each
            for row, each in enumerate(self._shown)
            if self.list.item(row).checkState() == Qt.CheckState.Checked
        ]
