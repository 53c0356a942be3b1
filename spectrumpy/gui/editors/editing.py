"""Joins an editor's draft to a projection that a long calculation may change meanwhile."""

from PySide6.QtWidgets import QApplication, QWidget

from spectrumpy.core.projection import Projection
from spectrumpy.gui import prompts
from spectrumpy.gui.workspace import Document, Workspace
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _


class Editing:
    """One spell of editing, from the dialog's opening to its closing."""

    def __init__(self, window: QWidget, workspace: Workspace, document: Document) -> None:
        self._window, self._workspace, self._document = window, workspace, document
        #: The draft as it was at the opening, or at the last Apply.
        self._draft = document.projection

    def merged(self, draft: Projection) -> Projection:
        """The draft, with whatever has reached the projection that was not also edited."""
        projection = self._document.projection
        arrived = projection.changed_inputs(self._draft) - draft.changed_inputs(self._draft)
        return draft.with_inputs_of(projection, arrived)

    def take(self, draft: Projection, may_ask: bool = True) -> None:
        """Where a calculation and the user have changed the same input, the user chooses."""
        projection = self._document.projection
        both = projection.changed_inputs(self._draft) & draft.changed_inputs(self._draft)
        prefers_own = not (both and may_ask) or self._prefers_own(draft, sorted(both))
        merged = self.merged(draft)
        if not prefers_own:
            merged = merged.with_inputs_of(projection, both)
        self._workspace.replace(self._document, merged)
        self._draft = draft

    def _prefers_own(self, draft: Projection, input_ids: list[str]) -> bool:
        labels = ", ".join(_(draft.declaration(input_id).label) for input_id in input_ids)
        message = _("A calculation changed “{input}” while you were editing it.")
        answer = prompts.choose(
            QApplication.activeModalWidget() or self._window,
            message.format(input=labels),
            _("Keep my figures"),
            _("Keep the calculation's"),
        )
        if answer is None:
            raise InputError(message.format(input=labels))
        return answer
