"""The background process's end of a long calculation. It never loads Qt."""

from contextlib import suppress
from typing import Any

from spectrumpy.core.errors import InputError
from spectrumpy.core.faults import report_fault


def work(pipe: Any) -> None:
    """Receive (function, arguments), and answer with (kind, value) messages."""
    with suppress(EOFError, OSError):  # The window has gone.
        pipe.send(("ready", None))
        function, arguments = pipe.recv()
        try:
            result = function(
                *arguments, lambda done, total: pipe.send(("progress", (done, total)))
            )
        except InputError as error:
            pipe.send(("failed", str(error)))
        except Exception as error:
            pipe.send(("failed", report_fault(error)))
        else:
            pipe.send(("finished", result))
