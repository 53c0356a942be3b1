"""Short waits, during which the window goes on painting and clicks wait their turn.

They are for work whose answer the user needs before doing anything else. Longer work goes to a
process (see `background`).
"""

import gc
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from PySide6.QtCore import QEventLoop
from PySide6.QtWidgets import QApplication

from spectrumpy.gui import prompts

_Answer = TypeVar("_Answer")
#: In seconds: a wait that goes unnoticed, and then the time between two paintings.
_UNNOTICED, _BREATH = 0.2, 0.03


def breathe() -> None:
    QApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)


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
