"""The overview of the active projection. It is drawn at once, and again when its ranges arrive."""

from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QFrame, QHBoxLayout, QScrollArea, QVBoxLayout, QWidget

from spectrumpy.core.projection import Projection
from spectrumpy.gui.cards import Card, paragraph, replace_body
from spectrumpy.gui.navigator import TASKS, Navigator
from spectrumpy.gui.overview.parts import part_layout
from spectrumpy.gui.overview.steps import steps_layout
from spectrumpy.gui.ranges import RangesBar
from spectrumpy.gui.tasks import TaskBar
from spectrumpy.gui.widgets import MUTED_STYLE, button, plain_label
from spectrumpy.gui.workspace import Document, Workspace
from spectrumpy.text.i18n import _
from spectrumpy.views.brief import Brief, Part, brief_of
from spectrumpy.views.display import Shown
from spectrumpy.views.next_steps import Step, next_steps

#: How long a projection stays unchanged before its ranges are begun, in milliseconds.
_PAUSE = 1000


class Overview(QScrollArea):
    def __init__(
        self, workspace: Workspace, navigator: Navigator, ranges: RangesBar, tasks: TaskBar
    ) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self._workspace, self._navigator = workspace, navigator
        self._ranges, self._tasks = ranges, tasks
        self.brief: Brief | None = None
        self.steps: list[Step] = []
        self._state: object = None
        self._drawn: Projection | None = None
        self._settled: Projection | None = None
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE)
        self._pause.timeout.connect(self._settle)

    def _shown(self) -> list[Shown]:
        active = self._workspace.active
        return self._ranges.attached(self._workspace.titled([active] if active else []))

    def _settle(self) -> None:
        self._settled = self._drawn if self.brief and self.brief.lacks_ranges else None
        self._ranges.changed.emit()

    def stop(self) -> None:
        self._pause.stop()

    @property
    def awaited(self) -> list[Shown]:
        """Whose ranges it wants. They give way to a calculation that the user asked for."""
        shown = [] if self._tasks.job.is_running else self._shown()
        return [each for each in shown if each.projection is self._settled]

    def refresh(self) -> None:
        document = self._workspace.active
        if document is None:
            self._state = self._drawn = self._settled = self.brief = None
            replace_body(self, QWidget())
            return
        (shown,) = self._shown()
        waiting = [task.id for task in TASKS.values() if self._tasks.is_waiting(document, task)]
        is_cancelled = self._ranges.is_cancelled(shown)
        state = document, shown.projection, shown.title, id(shown.ranges), is_cancelled, waiting
        if state == self._state or self.isHidden():
            return
        self._state, self._drawn = state, shown.projection
        self.brief, self.steps = brief_of([shown]), next_steps(shown.projection)
        self._replace(self._body(document, self.brief, is_cancelled))
        self._pause.start()

    def _replace(self, body: QWidget) -> None:
        """The reader's place, and the keyboard's, stay where they were."""
        focus, place = QApplication.focusWidget(), self.verticalScrollBar().value()
        name = focus.text() if isinstance(focus, Card) and self.isAncestorOf(focus) else None
        replace_body(self, body)
        self.verticalScrollBar().setValue(place)
        for card in [card for card in body.findChildren(Card) if card.text() == name][:1]:
            card.setFocus()

    def _body(self, document: Document, brief: Brief, is_cancelled: bool) -> QWidget:
        body = QWidget()
        layout = QVBoxLayout(body)
        layout.setContentsMargins(14, 8, 14, 6)
        layout.setSpacing(6)
        layout.addLayout(self._header(document, brief, is_cancelled))
        if self.steps:
            layout.addLayout(steps_layout(self.steps, partial(self._take, document)))
        parts = [part for part in brief.parts if part.has_figures or not self.steps]
        for at, part in enumerate(parts):
            layout.addSpacing(10 if at or self.steps else 0)
            drawn = part_layout(part, partial(self._navigator.show_display, document))
            self._offer_task(drawn, document, part)
            layout.addLayout(drawn, int(bool(part.charts)))
        if not parts and not self.steps:
            layout.addWidget(paragraph("\n\n".join(brief.warnings)))
        if not any(part.charts for part in parts):
            layout.addStretch(1)
        return body

    def _header(self, document: Document, brief: Brief, is_cancelled: bool) -> QHBoxLayout:
        years = document.projection.years
        facts = [brief.country if brief.country not in brief.title else ""]
        facts.append(f"{years.start}–{years[-1]}" if document.projection.is_active("aim") else "")
        if brief.lacks_ranges:
            being_made = _("The ranges are being calculated…")
            facts.append(_("The ranges were cancelled.") if is_cancelled else being_made)
        header = QHBoxLayout()
        header.addWidget(paragraph(brief.title, "font-size: 16pt; font-weight: bold"), 1)
        header.addWidget(plain_label(" · ".join(filter(None, facts)), MUTED_STYLE))
        if brief.lacks_ranges and is_cancelled:
            header.addWidget(button(_("Calculate ranges"), self._ranges.resume))
        return header

    def _offer_task(self, layout: QVBoxLayout, document: Document, part: Part) -> None:
        """Under the part's sentences."""
        if (task := TASKS.get(part.task_id)) and not self.steps:
            offer = button(
                _(task.label), partial(self._navigator.run, document, task), _(task.help)
            )
            offer.setEnabled(not self._tasks.is_waiting(document, task))
            layout.insertWidget(2, offer, 0, Qt.AlignmentFlag.AlignLeft)

    def _take(self, document: Document, step: Step) -> None:
        if step.task_id and not (step.is_done and step.input_id):
            self._navigator.run(document, TASKS[step.task_id])
        else:
            self._navigator.show_input(document, step.input_id)
