"""What the window shows while no projection is open."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import (
    QCommandLinkButton,
    QFrame,
    QHBoxLayout,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from spectrumpy import api
from spectrumpy.gui.documents import Documents
from spectrumpy.gui.widgets import MUTED_STYLE, menu_text, plain_label
from spectrumpy.text.i18n import _

_Link = tuple[str, str, Callable[[], object]]


def _column(title: str, links: Sequence[_Link], if_empty: str = "") -> QVBoxLayout:
    column = QVBoxLayout()
    column.addWidget(plain_label(title, "font-size: 13pt; font-weight: bold"))
    for text, description, action in links:
        link = QCommandLinkButton(menu_text(text), menu_text(description))
        link.clicked.connect(lambda _checked=False, action=action: action())
        column.addWidget(link)
    if not links:
        column.addWidget(plain_label(if_empty, MUTED_STYLE, wraps=True))
    column.addStretch()
    return column


class StartPage(QScrollArea):
    def __init__(self, documents: Documents) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self._documents = documents
        self._recent: list[Path] | None = None

    def refresh(self) -> None:
        documents, recent = self._documents, self._documents.recent()[:6]
        if recent == self._recent:
            return
        self._recent = recent
        start = [
            (
                _("New projection"),
                _("From the UN's figures for a country, or from your own"),
                documents.new,
            ),
            (
                _("Open projection"),
                _("A file that you or a colleague saved"),
                documents.choose_and_open,
            ),
        ]
        examples = [
            (_(recipe["title"]), _(recipe["description"]), partial(documents.open_example, name))
            for name, recipe in api.examples().items()
        ]
        files = [(path.stem, str(path.parent), partial(documents.open, path)) for path in recent]
        columns = QHBoxLayout()
        columns.setSpacing(30)
        columns.addLayout(_column(_("Start"), start), 1)
        columns.addLayout(_column(_("Examples"), examples), 1)
        columns.addLayout(
            _column(_("Recent files"), files, _("Projections that you save will be listed here.")),
            1,
        )

        body = QWidget()
        layout = QVBoxLayout(body)
        layout.setContentsMargins(48, 36, 48, 20)
        layout.addWidget(
            plain_label("spectrumpy", "font-size: 28pt; font-weight: bold; color: #0072b2")
        )
        layout.addWidget(
            plain_label(
                _("Project an HIV epidemic and plan the response"),
                f"font-size: 13pt; {MUTED_STYLE}",
            )
        )
        layout.addSpacing(30)
        layout.addLayout(columns, 1)
        if old := self.takeWidget():
            old.deleteLater()
        self.setWidget(body)
