"""File > Save into a Spectrum file."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QMessageBox, QWidget

from spectrumpy.api import write_back
from spectrumpy.core.projection import Projection
from spectrumpy.files.pjnz.reader import SUFFIX
from spectrumpy.gui import prompts
from spectrumpy.gui.waiting import wait_for
from spectrumpy.text.i18n import _


def save_into_spectrum_file(window: QWidget, projection: Projection) -> Path | None:
    """Ask for the original, say what can and cannot be written, and save under a new name."""
    title = _("Choose the original, {file}").format(file=write_back.original_name(projection))
    kind = _("Spectrum file")
    for original in prompts.files_to_open(window, title, kind, "*.PJNZ *.pjnz"):
        with prompts.refusals(window):
            plan = wait_for(partial(write_back.plan_write_back, projection, original))
            if plan.unwritten:
                button, icon = _("Save without them…"), QMessageBox.Icon.Warning
            else:
                button, icon = _("Save…"), QMessageBox.Icon.Information
            if not prompts.confirm(window, "\n\n".join(write_back.summary(plan)), button, icon):
                return None
            name = _("{title} edited").format(title=original.stem)
            if path := prompts.file_to_save(window, name, {SUFFIX: kind}):
                plan.save(path)
                return path
    return None
