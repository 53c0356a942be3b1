"""Take the manual's pictures: python -m docs.pictures [en ru fr]

It goes through each task in the real window, off screen, with the shipped examples and the clicks
that the task's page describes. Your own settings and recent files are neither read nor changed.
"""

import os
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from PySide6.QtCore import QLocale, QSettings, Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QWidget

from spectrumpy import api
from spectrumpy.gui import application, language
from spectrumpy.gui.background import JobBar
from spectrumpy.text.i18n import LANGUAGES, _
from tests.gui.user import User, plain

IMAGES = Path(__file__).with_name("images")
WINDOW, DISPLAY, EDITOR, PREVIEW = (1200, 700), (1200, 740), (940, 600), (900, 1100)
COLOURS = 128
PATIENCE_SECONDS = 600


def with_few_colours(image: QImage) -> QImage:
    """A third of the size. Each colour added is the one that the palette so far serves worst."""
    image = image.convertToFormat(QImage.Format.Format_RGB32)
    colours, counts = np.unique(np.frombuffer(image.constBits(), np.uint32), return_counts=True)
    channels = colours.view(np.uint8).reshape(-1, 4).astype(float)
    distances, palette = np.full(len(colours), 1e6), []
    for _colour in range(min(COLOURS, len(colours))):
        worst = np.argmax(distances * counts)
        palette.append(int(colours[worst]))
        distances = np.minimum(distances, ((channels - channels[worst]) ** 2).sum(axis=1))
    return image.convertToFormat(QImage.Format.Format_Indexed8, palette)


class Waiter:
    """What `User` needs of pytest-qt."""

    @staticmethod
    def waitUntil(holds: Callable[[], object]) -> None:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not holds():
            if time.monotonic() > deadline:
                raise TimeoutError("The window did not get there.")
            QApplication.processEvents()
            time.sleep(0.02)


class Photographer(User):
    """A user who is told the English labels, and clicks those of the window's language."""

    def __init__(self, folder: Path) -> None:
        super().__init__(Waiter)
        self.folder = folder
        self.window.resize(*WINDOW)

    def choose(self, *path: str) -> None:
        self.menu(*(plain(_(text)) for text in path))
        self.wait_for(self.window.tasks)

    def push(self, text: str) -> None:
        self.click(plain(_(text)))

    def editor(self, label: str, tab: str) -> QDialog:
        dialog = self.edit(_(label), _(tab))
        dialog.resize(*EDITOR)
        self.settle()
        return dialog

    def wait_for(self, bar: JobBar) -> None:
        QTest.qWait(300)
        Waiter.waitUntil(lambda: not bar.job.is_running)
        QTest.qWait(300)
        self.settle()

    def take_display(self, name: str) -> None:
        self.window.resize(*DISPLAY)
        self.pane.parentWidget().showMaximized()
        self.take(name, self.pane)

    def take(self, name: str, widget: QWidget | None = None) -> None:
        self.window.statusBar().clearMessage()
        self.settle()
        image = (widget or self.top).grab().toImage()
        if not with_few_colours(image).save(str(self.folder / f"{name}.png"), quality=0):
            raise OSError(f"{name}.png cannot be written.")


def update(user: Photographer) -> None:
    user.wait_for(user.window.ranges)
    user.take("overview")
    user.editor("Programmes", "Adult ART")
    user.take("art")
    user.press("Escape")


def estimate(user: Photographer) -> None:
    user.window.ranges.cancel()
    user.editor("Surveillance", "Data")
    user.take("surveillance-data")
    user.press("Escape")
    user.choose("&Display", "Fit to surveillance", "Prevalence and the data")
    user.take_display("surveillance-fit")


def cut(user: Photographer) -> None:
    user.choose("&Edit", "New &scenario…")
    dialog = user.top
    dialog.first_year.setValue(2026)
    dialog.by_year.setValue(2026)
    dialog.adults.box.setValue(60)
    dialog.pmtct.box.setValue(60)
    user.take("scenario")
    user.press("Return")
    user.window.ranges.cancel()
    user.take_display("scenario-result")


def share_out(user: Photographer) -> None:
    user.editor("Investment plans", "Programmes")
    user.take("programmes")
    user.press("Escape")
    user.choose("&Calculate", "Optimise the budget")
    user.take_display("optimum")


def print_brief(user: Photographer) -> None:
    def choose_contents(_dialog: QDialog) -> None:
        user.take("report")
        user.push("Preview")

    user.will(choose_contents)
    user.choose("&File", "Summary repor&t…")
    user.top.resize(*PREVIEW)
    user.wait_for(user.window.ranges)
    user.take("brief")
    user.push("Close")


#: Each example, and the tasks that are done with it in turn.
TASKS = {
    "kenya": (update, print_brief, cut),
    "surveillance": (estimate,),
    "uzbekistan": (share_out,),
}


def take_all(codes: list[str]) -> None:
    with tempfile.TemporaryDirectory() as settings:
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
        os.environ["XDG_STATE_HOME"] = os.environ["LOCALAPPDATA"] = settings
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, settings)
        qt = QApplication([])
        qt.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
        application.prepare(qt)
        for code in codes:
            QLocale.setDefault(QLocale(code))
            language.choose(code)
            (IMAGES / code).mkdir(exist_ok=True)
            for name, tasks in TASKS.items():
                user = Photographer(IMAGES / code)
                user.choose("&File", "Open e&xample", api.examples()[name]["title"])
                user.wait_for(user.window.exports)
                for task in tasks:
                    task(user)
                user.leave()


if __name__ == "__main__":
    take_all(sys.argv[1:] or list(LANGUAGES))
