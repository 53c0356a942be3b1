"""The background process's end of a long calculation. It never loads Qt."""

import signal
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from spectrumpy.api.faults import report_fault
from spectrumpy.text.errors import InputError
from spectrumpy.text.numbers import MARKS

#: It is called with its arguments, and then with a `Progress`.
Function = Callable[..., object]


def work(pipe: Any) -> None:
    """Receive (function, arguments, number marks), and answer with (kind, value) messages."""
    # Ctrl+C reaches every process of a console, and stopping this one is the window's job.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with suppress(EOFError, OSError):  # The window has gone.
        try:
            pipe.send(("ready", None))
            function, arguments, (MARKS.decimal, MARKS.thousands) = pipe.recv()
            result = function(
                *arguments, lambda done, total: pipe.send(("progress", (done, total)))
            )
            pipe.send(("finished", result))
        except (EOFError, ConnectionError):
            raise
        except InputError as error:
            pipe.send(("failed", str(error)))
        except Exception as error:
            pipe.send(("failed", report_fault(error)))
