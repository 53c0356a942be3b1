"""The warnings of the projections shown: a short line each, gravest first, that opens in full."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QFrame, QHBoxLayout, QScrollArea, QVBoxLayout, QWidget

from spectrumpy.core.cautions import Caution, Gravity, gravest_first
from spectrumpy.gui.cards import Card, icon_label, paragraph, replace_body
from spectrumpy.gui.navigator import Link, Navigator
from spectrumpy.gui.widgets import MUTED_STYLE, plain_label
from spectrumpy.gui.workspace import Document, Workspace
from spectrumpy.text.i18n import N_, _

_GRAVITIES = {
    Gravity.BLOCKING: N_("Some results cannot be given."),
    Gravity.SERIOUS: N_("The results may be wrong."),
    Gravity.MINOR: N_("Worth knowing."),
}


def _link(text: str, action: Callable[[], object]) -> Card:
    card = Card(text, action)
    layout = QHBoxLayout(card)
    layout.setContentsMargins(7, 4, 7, 4)
    layout.addWidget(paragraph(text, "color: #0072b2"))
    return card


class WarningRow(Card):
    def __init__(self, caution: Caution, whose: str, links: Sequence[Link]) -> None:
        super().__init__(caution.line, self.toggle, _(_GRAVITIES[caution.gravity]))
        self.caution = caution
        self.setAccessibleDescription(caution)
        self._arrow = plain_label("▸", MUTED_STYLE)
        head = QHBoxLayout()
        head.addWidget(icon_label(caution.gravity.name.lower()), 0, Qt.AlignmentFlag.AlignTop)
        head.addWidget(paragraph(caution.line), 1)
        head.addWidget(self._arrow, 0, Qt.AlignmentFlag.AlignTop)

        self.details = QWidget()
        details = QVBoxLayout(self.details)
        details.setContentsMargins(0, 2, 0, 2)
        details.setSpacing(4)
        details.addWidget(paragraph(caution, "color: #3d4854"))
        for text, action in links:
            details.addWidget(_link(text, action))

        layout = QVBoxLayout(self)
        layout.setContentsMargins(7, 5, 7, 5)
        layout.setSpacing(1)
        layout.addLayout(head)
        if whose:
            layout.addWidget(paragraph(whose, f"{MUTED_STYLE}; font-size: 8pt"))
        layout.addWidget(self.details)
        self.details.hide()

    @property
    def is_open(self) -> bool:
        return not self.details.isHidden()

    def toggle(self) -> None:
        self.details.setVisible(not self.is_open)
        self._arrow.setText("▾" if self.is_open else "▸")


class WarningList(QScrollArea):
    def __init__(self, workspace: Workspace, navigator: Navigator) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._workspace, self._navigator = workspace, navigator
        self.rows: list[WarningRow] = []
        self._state: object = None

    def _owners(self, documents: Sequence[Document]) -> dict[str, list[Document]]:
        """Each warning, and the projections that have it. The active one comes first."""
        owners: dict[str, list[Document]] = {}
        for document in sorted(documents, key=lambda each: each is not self._workspace.active):
            for text in document.projection.on_demand.warnings:
                owners.setdefault(text, []).append(document)
        return owners

    def refresh(self) -> None:
        workspace = self._workspace
        documents = [d for d in workspace.documents if d.is_visible or d is workspace.active]
        state = [(document, document.projection) for document in documents], workspace.active
        if state == self._state:
            return
        self._state, owners = state, self._owners(documents)
        were_open = {row.caution.line for row in self.rows if row.is_open}
        body, self.rows = QWidget(), []
        layout = QVBoxLayout(body)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        for caution in gravest_first(owners):
            own = owners[caution]
            titles = [each.title for each in workspace.titled(own) if len(own) < len(documents)]
            links = self._navigator.links(own[0], caution.input_id, caution.task_id)
            row = WarningRow(caution, "; ".join(titles), links)
            if caution.line in were_open:
                row.toggle()
            row.clicked.connect(partial(self._reveal, row))
            layout.addWidget(row)
            self.rows.append(row)
        layout.addStretch()
        replace_body(self, body)

    def _reveal(self, row: WarningRow, _checked: bool = False) -> None:
        """Once it has its new height."""
        QTimer.singleShot(20, row, lambda: self.ensureWidgetVisible(row, 0, 0))
