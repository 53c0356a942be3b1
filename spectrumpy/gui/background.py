"""Long calculations in a process of their own, which can be stopped at once.

A process and not a thread: Python's garbage collector, run from a worker thread, can crash Qt.
"""

import multiprocessing
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QWidget

from spectrumpy.api.worker import work
from spectrumpy.gui import prompts
from spectrumpy.gui.waiting import is_waiting
from spectrumpy.gui.widgets import button, plain_label
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import MARKS


class Job(QObject):
    """Calls `function(*arguments, progress)`. Starting again cancels the call that it replaces."""

    progressed = Signal(int, int)
    finished = Signal(object)
    failed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._process: Any = None
        self._pipe: Any = None
        self._timer = QTimer(self, interval=40)
        self._timer.timeout.connect(self._listen)

    @property
    def is_running(self) -> bool:
        return self._process is not None

    def start(self, function: Callable[..., object], arguments: Sequence[object]) -> None:
        self.cancel()
        context = multiprocessing.get_context("spawn")
        self._pipe, theirs = context.Pipe()
        self._request = function, arguments, (MARKS.decimal, MARKS.thousands)
        self._process = context.Process(target=work, args=(theirs,), daemon=True)
        # Where the system refuses, as an antivirus may, the closed pipe reports it as a failure.
        with theirs, suppress(OSError):
            self._process.start()
        self._timer.start()

    def cancel(self) -> None:
        if self._process is not None:
            self._timer.stop()
            if self._process.pid is not None:
                self._process.kill()
                self._process.join()
            self._pipe.close()
            self._process = self._pipe = None

    def _listen(self) -> None:
        while self.is_running and not is_waiting():
            try:
                # Asked first, as it may answer and end in between. A process that it started may
                # keep the pipe open after its death.
                is_alive = self._process.is_alive()
                if not self._pipe.poll():
                    if is_alive:
                        return
                    raise EOFError
                kind, value = self._pipe.recv()
                if kind == "ready":
                    # Sent only now, because a large message blocks until the other end reads it.
                    self._pipe.send(self._request)
            except (EOFError, OSError):
                kind, value = (
                    "failed",
                    _("The calculation stopped unexpectedly. Memory may be short."),
                )
            if kind == "progress":
                self.progressed.emit(*value)
            elif kind != "ready":
                self.cancel()
                (self.finished if kind == "finished" else self.failed).emit(value)


class JobBar(QWidget):
    """A job's progress and its Cancel button, shown in the status bar while it runs."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.job = Job(self)
        self._label, self.progress = plain_label(), QProgressBar()
        self._label.setMaximumWidth(420)
        self.job.progressed.connect(self._show_progress)
        self.job.failed.connect(self._fail)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        cancel = button(_("Cancel"), self.cancel)
        # If a click gave it the focus, hiding it would bring another display to the front.
        cancel.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        for widget in (self._label, self.progress, cancel):
            layout.addWidget(widget)

    def start(self, label: str, function: Callable[..., object], *arguments: object) -> None:
        self._label.setText(label)
        self._show_progress(0, 1)
        self.job.start(function, arguments)
        self.show()

    def stop(self) -> None:
        self.job.cancel()
        self.hide()

    def cancel(self) -> None:
        self.stop()

    def _show_progress(self, done: int, total: int) -> None:
        self.progress.setRange(0, total)
        self.progress.setValue(done)

    def _fail(self, message: str) -> None:
        self.cancel()
        prompts.tell(self.window(), message, is_problem=True)
