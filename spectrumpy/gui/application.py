"""Starts Qt and the main window."""

import sys
from collections.abc import Sequence
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from spectrumpy.api.faults import report_fault
from spectrumpy.gui import language, prompts
from spectrumpy.gui.main_window import MainWindow
from spectrumpy.shipped import resource
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _


class FaultHandler:
    """An error that nothing caught becomes a message, and the program goes on."""

    _is_showing = False

    def __call__(
        self, kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        if isinstance(error, InputError):
            message = str(error)
        else:
            message = (
                report_fault(error)
                + "\n\n"
                + _("Your projections are still open, and can be saved.")
            )
        if not self._is_showing:
            self._is_showing = True
            QTimer.singleShot(0, lambda: self._show(message))

    def _show(self, message: str) -> None:
        prompts.tell(QApplication.activeWindow(), message, is_problem=True)
        self._is_showing = False


def prepare(application: QApplication) -> None:
    application.setApplicationName("spectrumpy")
    application.setStyle("Fusion")
    if hasattr(application.styleHints(), "setColorScheme"):
        application.styleHints().setColorScheme(Qt.ColorScheme.Light)
    application.setWindowIcon(QIcon(str(resource("icons", "spectrumpy.svg"))))
    language.start()


class Desk:
    """It holds the main window, which is built anew when another language is picked."""

    def __init__(self) -> None:
        self.window = self._new_window()

    def _new_window(self) -> MainWindow:
        window = MainWindow()
        window.language_chosen.connect(self._switch, Qt.ConnectionType.QueuedConnection)
        return window

    def _switch(self, code: str) -> None:
        language.choose(code)
        former, self.window = self.window, self._new_window()
        former.hand_over(self.window)


def run(files: Sequence[Path]) -> int:
    application = QApplication(sys.argv[:1])
    prepare(application)
    sys.excepthook = FaultHandler()
    desk = Desk()
    window = desk.window
    if window.screen().availableGeometry().width() < 1500:
        window.showMaximized()
    else:
        window.show()

    def open_files() -> None:
        window.recovery.offer()
        for path in files:
            window.documents.open(path)

    QTimer.singleShot(50, open_files)
    return application.exec()
