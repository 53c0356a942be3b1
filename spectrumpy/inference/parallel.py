"""Independent calculations in processes of their own, one for each core.

Every process does its linear algebra in one thread, so a result does not depend on the number of
cores. Each ends as soon as the process that started it does, even if that one is killed.
"""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from multiprocessing.connection import wait
from types import ModuleType
from typing import Any, TypeVar

from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _

_Result = TypeVar("_Result")
_ONE_THREAD = dict.fromkeys(
    ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
#: More would cost a laptop more in memory than they save in time.
_MOST = 4


def cores() -> int:
    usable = getattr(os, "sched_getaffinity", None)
    return len(usable(0)) if usable else os.cpu_count() or 1


def worker_count(jobs: int) -> int:
    return min(jobs, cores(), _MOST)


def _end_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    os._exit(1)


def _serve(pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is the parent's to act on.
    threading.Thread(target=_end_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        pipe.send(("ready", None))
        while True:
            function, arguments = pipe.recv()
            try:
                answer = (
                    "finished",
                    function(*arguments, lambda part: pipe.send(("progress", part))),
                )
            except Exception as error:
                answer = "failed", error
            pipe.send(answer)


@contextmanager
def _spawning() -> Iterator[None]:
    """While this holds, a new process has one thread, does not run the user's script again, and may
    be the child of the window's background process, which as a daemon is otherwise allowed none."""
    current, main = multiprocessing.current_process(), sys.modules["__main__"]
    was_daemon, before = current.daemon, {name: os.environ.get(name) for name in _ONE_THREAD}
    current.daemon, sys.modules["__main__"] = False, ModuleType("__main__")
    os.environ.update(_ONE_THREAD)
    try:
        yield
    finally:
        current.daemon, sys.modules["__main__"] = was_daemon, main
        for name, value in before.items():
            if value is None:
                del os.environ[name]
            else:
                os.environ[name] = value


class Workers:
    """Use it in a `with` block. Where no process can be started, the work is done in this one."""

    def __init__(self, jobs: int) -> None:
        self._processes: dict[Any, Any] = {}
        self._ready: list[Any] = []
        count, context = worker_count(jobs), multiprocessing.get_context("spawn")
        if count == 1 and os.environ.get("OPENBLAS_NUM_THREADS") == "1":
            return
        with _spawning(), suppress(OSError):
            for _each in range(count):
                ours, theirs = context.Pipe()
                process = context.Process(target=_serve, args=(theirs,), daemon=True)
                with theirs:
                    process.start()
                self._processes[ours] = process

    def __enter__(self) -> "Workers":
        return self

    def __exit__(self, *error: object) -> None:
        for pipe, process in self._processes.items():
            process.kill()
            process.join()
            pipe.close()

    def map(
        self,
        function: Callable[..., _Result],
        jobs: Sequence[Sequence[object]],
        progress: Callable[[float], None],
    ) -> list[_Result]:
        """`function(*arguments, progress)` for each job, in order. Progress is a part of 1."""
        parts, results, running = [0.0] * len(jobs), dict[int, _Result](), dict[Any, int]()

        def report(at: int, part: float) -> None:
            parts[at] = max(parts[at], part)
            progress(sum(parts) / len(parts))

        waiting = list(range(len(jobs)))
        while waiting and not self._processes:
            at = waiting.pop(0)
            results[at] = function(*jobs[at], lambda part, at=at: report(at, part))
            report(at, 1)
        while waiting or running:
            for pipe, kind, value in self._messages(function, jobs, waiting, running):
                if kind == "failed":
                    raise value
                if kind == "progress":
                    report(running[pipe], value)
                    continue
                if kind == "finished":
                    results[running[pipe]] = value
                    report(running.pop(pipe), 1)
                self._ready.append(pipe)
        return [results[at] for at in range(len(jobs))]

    def _messages(
        self, function: object, jobs: Sequence[object], waiting: list[int], running: dict[Any, int]
    ) -> list[tuple[Any, str, Any]]:
        """Hand waiting jobs to the processes that are ready, and wait for what any has to say."""
        try:
            while waiting and self._ready:
                pipe = self._ready.pop()
                running[pipe] = waiting.pop(0)
                pipe.send((function, jobs[running[pipe]]))
            speaking: list[Any] = wait(list(self._processes))
            return [(pipe, *pipe.recv()) for pipe in speaking]
        except (EOFError, OSError):
            message = _("The calculation stopped unexpectedly. Memory may be short.")
            raise InputError(message) from None
