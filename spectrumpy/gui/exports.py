"""Writes large files in the background, one after another."""

from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import Signal

from spectrumpy.api.worker import Function
from spectrumpy.gui import prompts
from spectrumpy.gui.background import JobBar
from spectrumpy.text.i18n import _


class _Export(NamedTuple):
    path: Path
    function: Function
    arguments: tuple[object, ...]


class ExportBar(JobBar):
    """A file is swapped in whole at the end, so Cancel leaves any earlier one as it was."""

    said = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.queue: list[_Export] = []
        self.job.finished.connect(self._finish)

    def write(self, path: Path, function: Function, *arguments: object) -> None:
        """`function(*arguments, path, progress)` writes the file."""
        self.queue.append(_Export(path, function, arguments))
        if len(self.queue) == 1:
            self._start_next()

    def cancel(self) -> None:
        """Only the file in hand."""
        del self.queue[:1]
        self._start_next()

    def _start_next(self) -> None:
        self.stop()
        for path, function, arguments in self.queue[:1]:
            self.start(_("Writing {file}").format(file=path.name), function, *arguments, path)
            self.progress.setRange(0, 0)
        self.changed.emit()

    def _finish(self) -> None:
        self.said.emit(_("Saved {file}").format(file=self.queue.pop(0).path))
        self._start_next()

    def may_stop(self) -> bool:
        """Asks, if closing the window would lose a file."""
        if not self.queue:
            return True
        question = _("{file} is still being written.").format(file=self.queue[0].path.name)
        return prompts.choose(self.window(), question, _("Wait"), _("Quit without it")) is False
