"""Starts the program, and sees that its messages can be read wherever it was started from."""

import ctypes
import io
import sys
from collections.abc import Sequence
from contextlib import redirect_stderr

from spectrumpy import cli


def _show(message: str) -> None:
    """Without Qt, which may be what failed."""
    if sys.platform == "win32":
        error_icon = 0x10
        ctypes.windll.user32.MessageBoxW(None, message, "spectrumpy", error_icon)


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        # Windows gives a pipe or a file the local code page, which holds Russian or French, not both.
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
    if sys.stderr is not None:
        return cli.main(arguments)
    with redirect_stderr(io.StringIO()) as said:  # A windowed program has no console.
        try:
            status = cli.main(arguments)
        except SystemExit as stop:
            status = 2 if stop.code else 0
    if status and said.getvalue():
        _show(said.getvalue().strip())
    return status


if __name__ == "__main__":
    sys.exit(main())
