"""The line in an editor that says when infections will not respond, and offers a scenario."""

from collections.abc import Callable

from PySide6.QtWidgets import QFrame, QHBoxLayout

from spectrumpy.api import scenarios
from spectrumpy.core.projection import Projection
from spectrumpy.gui import prompts
from spectrumpy.gui.editors.dialog import EditorDialog
from spectrumpy.gui.widgets import button, plain_label
from spectrumpy.text.i18n import _


class ScenarioOffer(QFrame):
    def __init__(self, dialog: EditorDialog, add: Callable[[Projection], object]) -> None:
        """`add` receives the scenario."""
        super().__init__()
        self._dialog, self._add = dialog, add
        self.setObjectName("offer")
        self.setStyleSheet("#offer { background: #fff4d6 } QLabel { color: #4a3b00 }")
        self.text = plain_label(wraps=True)
        tip = _("This projection stays as it was, and a new scenario gets the changes.")
        layout = QHBoxLayout(self)
        layout.setContentsMargins(8, 4, 8, 4)
        layout.addWidget(self.text, 1)
        layout.addWidget(button(_("Make it a scenario"), self._make, tip))
        dialog.add_line(self)
        dialog.drafted.connect(self._refresh)
        self.hide()

    def _refresh(self) -> None:
        self.text.setText(scenarios.why_not_responding(self._dialog.taken, self._dialog.draft))
        self.setVisible(bool(self.text.text()))

    def _make(self) -> None:
        dialog = self._dialog
        if dialog.page.finish_typing():
            with prompts.refusals(dialog):
                with prompts.busy():
                    made = scenarios.scenario_of_edits(dialog.taken, dialog.draft)
                dialog.done(EditorDialog.DialogCode.Rejected)
                self._add(made)
