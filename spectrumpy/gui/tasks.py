"""Runs the modules' long calculations in the background, one after another."""

from PySide6.QtCore import Signal

from spectrumpy import api
from spectrumpy.core.module import Task
from spectrumpy.core.projection import Projection, setting_order
from spectrumpy.core.years import Yearly
from spectrumpy.files import project_file
from spectrumpy.gui import prompts
from spectrumpy.gui.background import JobBar
from spectrumpy.gui.workspace import Document, Workspace
from spectrumpy.text.i18n import _


def _copy_inputs(source: Projection, target: Projection, input_ids: list[str]) -> None:
    """With their notes, and any years outside the projection."""
    for item in sorted(map(target.declaration, input_ids), key=setting_order):
        stored = source.stored(item.id)
        if stored is None or isinstance(stored, Yearly):
            target.reset(item.id)
        if isinstance(stored, Yearly):
            target.set_yearly(item.id, stored.years, stored.values)
        elif stored is not None:
            target.set(item.id, source.get(item.id), follow_names=False)
        target.notes.pop(item.id, None)
        if item.id in source.notes:
            target.notes[item.id] = source.notes[item.id]


class TaskBar(JobBar):
    """What a task found reaches the projection as it is by then, as one step of Undo."""

    said = Signal(str)
    #: A task's result has reached its projection.
    landed = Signal(Task)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._queue: list[tuple[Document, Task]] = []
        self.job.finished.connect(self._finish)
        workspace.changed.connect(self._drop_closed)

    def is_waiting(self, document: Document, task: Task) -> bool:
        return (document, task) in self._queue

    def run(self, document: Document, task: Task) -> None:
        if not self.is_waiting(document, task):
            self._queue.append((document, task))
            if len(self._queue) == 1:
                self._start_next()
            self.changed.emit()

    def cancel(self) -> None:
        self._queue.clear()
        self._start_next()
        self.changed.emit()

    def _drop_closed(self) -> None:
        first = self._queue[:1]
        self._queue = [entry for entry in self._queue if entry[0] in self._workspace.documents]
        if self._queue[:1] != first:
            self._start_next()

    def _start_next(self) -> None:
        self.stop()
        for document, task in self._queue[:1]:
            self._began = document.projection
            label = f"{_(task.label)}: {self._began.title}"
            self.start(label, api.task_on_saved, project_file.to_bytes(self._began), task.id)

    def _finish(self, answer: tuple[bytes, list[str]]) -> None:
        (document, task), (content, input_ids) = self._queue.pop(0), answer
        found, projection = project_file.from_bytes(content, ""), document.projection.copy()
        overtaken = projection.changed_inputs(self._began) & set(input_ids)
        if not overtaken:
            _copy_inputs(found, projection, input_ids)
            self._workspace.replace(document, projection)
            self.said.emit(_("Finished: {task}").format(task=_(task.label)))
            self.landed.emit(task)
        self._start_next()
        self.changed.emit()
        if overtaken:
            message = _(
                "“{task}” would overwrite what you changed while it ran, so it was not used. Run it again."
            )
            prompts.tell(self.window(), message.format(task=_(task.label)))
