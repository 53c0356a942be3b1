"""Starts Qt and the main window."""

import sys
from collections.abc import Sequence
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QLocale, Qt, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from spectrumpy.core.errors import InputError
from spectrumpy.core.faults import report_fault
from spectrumpy.core.i18n import _
from spectrumpy.core.numbers import MARKS
from spectrumpy.core.resources import resource
from spectrumpy.gui import prompts
from spectrumpy.gui.main_window import MainWindow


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
    locale = QLocale()
    MARKS.decimal = "," if locale.decimalPoint() == "," else "."
    MARKS.thousands = locale.groupSeparator()


def run(files: Sequence[Path]) -> int:
    application = QApplication(sys.argv[:1])
    prepare(application)
    sys.excepthook = FaultHandler()
    window = MainWindow()
    if window.screen().availableGeometry().width() < 1500:
        window.showMaximized()
    else:
        window.show()

    def open_files() -> None:
        for path in files:
            window.documents.open(path)

    QTimer.singleShot(50, open_files)
    return application.exec()
