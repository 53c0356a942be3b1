"""The open projections. Everything in the window shows this state and listens to `changed`."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from spectrumpy import api
from spectrumpy.core.projection import Projection
from spectrumpy.views.display import Shown

_UNDO_STEPS = 100


class History:
    """Undo and redo over whole projections, which are never changed once they stand here."""

    def __init__(self, projection: Projection) -> None:
        self._steps, self._at = [projection], 0

    @property
    def current(self) -> Projection:
        return self._steps[self._at]

    def push(self, projection: Projection) -> None:
        self.current.forget_results()
        self._steps = [*self._steps[: self._at + 1], projection][-_UNDO_STEPS:]
        self._at = len(self._steps) - 1

    def can_move(self, steps: int) -> bool:
        return 0 <= self._at + steps < len(self._steps)

    def move(self, steps: int) -> None:
        """-1 to undo, 1 to redo."""
        if self.can_move(steps):
            self.current.forget_results()
            self._at += steps


@dataclass(eq=False)
class Document:
    history: History
    #: Its colour and pattern, kept for as long as it is open.
    style: int
    path: Path | None = None
    #: The projection as it was last saved or opened.
    saved: Projection | None = None
    is_visible: bool = True
    #: Of its file's content when it was opened or saved.
    stamp: str = ""
    #: Gives an open editor's draft.
    draft: Callable[[], Projection] | None = None

    @property
    def latest(self) -> Projection:
        return self.draft() if self.draft else self.projection

    @property
    def projection(self) -> Projection:
        return self.history.current

    @property
    def is_modified(self) -> bool:
        return self.projection is not self.saved


class Workspace(QObject):
    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.documents: list[Document] = []
        self.active: Document | None = None

    def add(
        self, projection: Projection, path: Path | None = None, is_saved: bool = False
    ) -> Document:
        style = next(n for n in count() if all(document.style != n for document in self.documents))
        document = Document(History(projection), style, path, projection if is_saved else None)
        self.documents.append(document)
        self.activate(document)
        return document

    def holding(self, path: Path) -> Document | None:
        return next((document for document in self.documents if document.path == path), None)

    def activate(self, document: Document | None) -> None:
        self.active = document
        self.changed.emit()

    def replace(self, document: Document, projection: Projection) -> None:
        document.history.push(projection)
        self.changed.emit()

    def close(self, document: Document) -> None:
        self.documents.remove(document)
        self.activate(
            next(reversed(self.documents), None) if self.active is document else self.active
        )

    def titled(self, documents: Iterable[Document]) -> list[Shown]:
        documents = list(documents)
        titles = api.distinct_titles(document.projection.title for document in self.documents)
        return [
            Shown(document.projection, document.style, title)
            for document, title in zip(self.documents, titles, strict=True)
            if document in documents
        ]

    def visible(self) -> list[Shown]:
        return self.titled(document for document in self.documents if document.is_visible)
