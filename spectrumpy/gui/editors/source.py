"""The Source window: a note for each input of a tab."""

from collections.abc import Mapping, Sequence

from PySide6.QtWidgets import QDialog, QPlainTextEdit, QVBoxLayout, QWidget

from spectrumpy.core.inputs import Input
from spectrumpy.gui.widgets import MUTED_STYLE, Picker, fit_to_screen, ok_cancel, plain_label
from spectrumpy.text.i18n import _, note_text


class SourceDialog(QDialog):
    def __init__(
        self, parent: QWidget, inputs: Sequence[Input], current: Input, notes: Mapping[str, str]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Source"))
        self.notes = dict(notes)
        self.picker = Picker({item.id: _(item.label) for item in inputs}, current.id)
        self.text = QPlainTextEdit(note_text(self.notes.get(current.id, "")))
        self.picker.currentIndexChanged.connect(
            lambda: self.text.setPlainText(note_text(self.notes.get(self.picker.value, "")))
        )
        self.text.textChanged.connect(self._keep)
        hint = _(
            "Where the figures came from, and what was assumed. Notes are saved with the "
            "projection and printed in its report."
        )
        layout = QVBoxLayout(self)
        for widget in (
            self.picker,
            self.text,
            plain_label(hint, MUTED_STYLE, wraps=True),
            ok_cancel(self),
        ):
            layout.addWidget(widget)
        self.text.setFocus()
        fit_to_screen(self, 560, 320)

    def _keep(self) -> None:
        if self.text.toPlainText() == note_text(self.notes.get(self.picker.value, "")):
            return
        if self.text.toPlainText().strip():
            self.notes[self.picker.value] = self.text.toPlainText()
        else:
            self.notes.pop(self.picker.value, None)
