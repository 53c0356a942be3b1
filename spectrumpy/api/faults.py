"""What happens to an error that is the program's own: it is logged, and the user gets words."""

import os
import sys
import traceback
from datetime import datetime
from pathlib import Path

from spectrumpy.text.i18n import _


def state_folder() -> Path:
    """Where the log is kept, by the platform's custom."""
    if sys.platform == "win32":
        return Path(os.environ.get("LOCALAPPDATA", Path.home())) / "spectrumpy"
    return Path(os.environ.get("XDG_STATE_HOME", Path.home() / ".local" / "state")) / "spectrumpy"


def report_fault(error: BaseException) -> str:
    """Log the traceback and return the message for the user."""
    message = _("spectrumpy met an error of its own ({kind}: {text}).")
    message = message.format(kind=type(error).__name__, text=error)
    log = state_folder() / "errors.log"
    try:
        log.parent.mkdir(parents=True, exist_ok=True)
        with log.open("a", encoding="utf-8", errors="replace") as file:
            file.write(
                f"{datetime.now():%Y-%m-%d %H:%M:%S}\n{''.join(traceback.format_exception(error))}\n"
            )
    except OSError:
        return message
    return message + " " + _("The details are in {file}.").format(file=log)
