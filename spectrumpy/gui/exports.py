"""Makes slow files in the background, one after another: exports, and examples that need a fit."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtCore import Signal

from spectrumpy.api.worker import Function
from spectrumpy.gui import prompts
from spectrumpy.gui.background import JobBar
from spectrumpy.text.i18n import _


class _Errand(NamedTuple):
    label: str
    #: It receives the function's answer.
    then: Callable[[Any], object]
    function: Function
    arguments: tuple[object, ...]
    #: The file that it writes, if it writes one.
    path: Path | None = None


class ExportBar(JobBar):
    """A file is swapped in whole at the end, so Cancel leaves any earlier one as it was."""

    said = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.queue: list[_Errand] = []
        self.job.finished.connect(self._finish)

    def run(
        self, label: str, then: Callable[[Any], object], function: Function, *arguments: object
    ) -> None:
        """An impatient second click adds nothing."""
        if all(each.label != label for each in self.queue):
            self._add(_Errand(label, then, function, arguments))

    def write(self, path: Path, function: Function, *arguments: object) -> None:
        """`function(*arguments, path, progress)` writes the file."""
        label, saved = (
            _("Writing {file}").format(file=path.name),
            _("Saved {file}").format(file=path),
        )
        self._add(
            _Errand(label, lambda _none: self.said.emit(saved), function, (*arguments, path), path)
        )

    def _add(self, errand: _Errand) -> None:
        self.queue.append(errand)
        if len(self.queue) == 1:
            self._start_next()

    def cancel(self) -> None:
        """Only the one in hand."""
        del self.queue[:1]
        self._start_next()

    def _start_next(self) -> None:
        self.stop()
        for errand in self.queue[:1]:
            self.start(errand.label, errand.function, *errand.arguments)
            self.progress.setRange(0, 0)
        self.changed.emit()

    def _finish(self, answer: object) -> None:
        errand = self.queue.pop(0)
        self._start_next()
        errand.then(answer)

    def may_stop(self) -> bool:
        """Asks, if closing the window would lose a file."""
        for path in [errand.path for errand in self.queue if errand.path][:1]:
            question = _("{file} is still being written.").format(file=path.name)
            return prompts.choose(self.window(), question, _("Wait"), _("Quit without it")) is False
        return True
