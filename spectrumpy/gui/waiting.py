"""Short waits, during which the window goes on painting and clicks wait their turn.

They are for work whose answer the user needs before doing anything else. Longer work goes to a
process (see `background`).
"""

import gc
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from PySide6.QtCore import QEvent, QEventLoop, QObject
from PySide6.QtWidgets import QApplication

from spectrumpy.gui import prompts

_Answer = TypeVar("_Answer")
#: In seconds: a wait that goes unnoticed, and then the time between two paintings.
_UNNOTICED, _BREATH = 0.2, 0.03


class _Guard(QObject):
    """Qt holds back clicks and keys, but the system may still close a window or drop a file."""

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        is_refused = event.type() in (QEvent.Type.Close, QEvent.Type.Drop)
        if is_refused:
            event.ignore()
        return is_refused


_guards: list[_Guard] = []


def is_waiting() -> bool:
    """A timer that would calculate, change a projection or ask a question must then try later."""
    return bool(_guards)


def breathe() -> None:
    _guards.append(guard := _Guard())
    for window in QApplication.topLevelWidgets():
        if window.isVisible():
            window.installEventFilter(guard)
    try:
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    finally:
        _guards.pop()  # Its filters end with it.


def wait_for(work: Callable[[], _Answer]) -> _Answer:
    """Do `work`, which must not touch Qt, in a thread. Its errors are raised here.
    The garbage collector is off meanwhile, as it would destroy widgets from that thread."""
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        with prompts.busy(), ThreadPoolExecutor(1) as pool:
            future = pool.submit(work)
            wait([future], _UNNOTICED)
            while not future.done():
                breathe()
                wait([future], _BREATH)
        return future.result()
    finally:
        if was_collecting:
            gc.enable()
