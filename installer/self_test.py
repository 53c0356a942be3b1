"""The smoke test's hands inside the frozen program. They work the real window, and then close it.

spectrumpy --self-test PROJECT FOLDER    leaves window.png, report.pdf and steps.txt in FOLDER
"""

import multiprocessing
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QLibraryInfo, QSettings, Qt, QTimer, QTranslator
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QFileDialog,
    QLineEdit,
    QMessageBox,
    QPushButton,
    QWidget,
)

from installer.contents import QT_TRANSLATIONS
from spectrumpy.__main__ import main
from spectrumpy.core.ranges import FEWEST_DRAWS
from spectrumpy.gui import application
from spectrumpy.gui.cards import Card, icon
from spectrumpy.gui.main_window import MainWindow
from spectrumpy.gui.printing.options import ReportOptions
from spectrumpy.gui.printing.preview import Preview
from spectrumpy.models.surveillance import SURVEILLANCE
from spectrumpy.shipped import resource
from spectrumpy.text.i18n import _

_PATIENCE_SECONDS = 240
_Widget = TypeVar("_Widget", bound=QWidget)
#: What is awaited, and whether it has happened.
_Step = tuple[str, Callable[[], object]]


def _all_shown(kind: type[_Widget]) -> list[_Widget]:
    return [w for w in QApplication.topLevelWidgets() if isinstance(w, kind) and w.isVisible()]


def _soon(action: Callable[[], object]) -> None:
    """For an action that waits on a dialog, which the next step must be free to answer."""
    QTimer.singleShot(0, action)


def _check(holds: object, fault: str) -> None:
    if not holds:
        raise RuntimeError(fault)


def _has_colour(widget: QWidget) -> bool:
    """Axes and text are grey, so only a drawn line has a strong colour."""
    picture = widget.grab().toImage()
    middle = picture.width() // 2
    return any(picture.pixelColor(middle, y).saturation() > 180 for y in range(picture.height()))


def _fit_steps(window: MainWindow) -> Iterator[_Step]:
    """Where the project has surveillance data. A fit's process starts processes of its own."""
    (document,) = window.workspace.documents
    if SURVEILLANCE in document.projection.active_modules:
        landed: list[object] = []
        window.tasks.landed.connect(landed.append)
        window.tasks.run(document, SURVEILLANCE.tasks[0])
        yield "the fit arrives", lambda: landed
        document.saved = document.latest  # So that closing asks nothing.


def _steps(folder: Path) -> Iterator[_Step]:
    yield "the window opens", lambda: _all_shown(MainWindow)
    (window,) = _all_shown(MainWindow)
    _check(not window.windowIcon().pixmap(32).isNull(), "the icon cannot be drawn")
    for file in ("installing.md", "ru/first-projection.md", "images/ru/overview.png"):
        _check(resource("docs", file).is_file(), f"the manual lacks {file}")
    translations = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    for name in QT_TRANSLATIONS:
        _check(QTranslator().load(name, translations), f"{name} is missing")

    yield "the overview is drawn", lambda: window.overview.brief
    _check(not icon("overview").pixmap(20).isNull(), "the toolbar's icons cannot be drawn")
    cards = window.overview.findChildren(Card)
    next(card for card in cards if card.text() == _("People living with HIV")).click()
    yield "the project is drawn", lambda: window.area.current and window.area.current.content
    pane = window.area.panes[0]
    window.ranges.configure(FEWEST_DRAWS, seed=1)
    pane.change(show_ranges=True)
    yield "a background process starts", multiprocessing.active_children
    yield "its ranges arrive", lambda: pane.shown[0].ranges is not None
    window.grab().save(str(folder / "window.png"))
    _check(_has_colour(pane.chart), "the chart is blank")

    _soon(window.print_report)
    yield "the report's options open", lambda: _all_shown(ReportOptions)
    _all_shown(ReportOptions)[0].accept()
    yield "the preview opens", lambda: _all_shown(Preview)
    (preview,) = _all_shown(Preview)
    save = {each.text(): each for each in preview.findChildren(QPushButton)}[_("Save as P&DF…")]
    # Timers run between its pages, while a user's clicks wait.
    yield "its pages are drawn", lambda: save.isEnabled() and preview.view.updatesEnabled()
    _soon(save.click)
    yield "the file chooser opens", lambda: _all_shown(QFileDialog)
    (chooser,) = _all_shown(QFileDialog)
    chooser.findChildren(QLineEdit, "fileNameEdit")[0].setText(str(folder / "report.pdf"))
    _soon(chooser.accept)
    yield "the PDF is written", lambda: (folder / "report.pdf").exists() and not _all_shown(QDialog)
    yield from _fit_steps(window)
    _soon(window.close)


class _Driver:
    def __init__(self, folder: Path) -> None:
        self.lines: list[str] = []
        self.has_passed = False
        self._steps = _steps(folder)
        self._step = next(self._steps)
        self._since = time.monotonic()

    def advance(self) -> None:
        (awaited, has_happened), waited = self._step, time.monotonic() - self._since
        try:
            for box in _all_shown(QMessageBox):
                raise RuntimeError(f"the program said: {box.text()}")
            _check(waited < _PATIENCE_SECONDS, "it did not happen in time")
            if has_happened():
                self.lines.append(f"{awaited} ({waited:.1f} s)")
                self._since, self._step = time.monotonic(), next(self._steps)
        except StopIteration:
            self.has_passed = True
        except Exception as error:
            self.lines.append(f"FAILED at “{awaited}”: {error}")
            QApplication.exit(1)
        else:
            QTimer.singleShot(20, self.advance)


def run(project: Path, folder: Path) -> int:
    folder = folder.resolve()
    folder.mkdir(parents=True, exist_ok=True)
    driver, prepare = _Driver(folder), application.prepare

    def prepare_and_drive(app: QApplication) -> None:
        prepare(app)
        _soon(driver.advance)

    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(folder))
    application.prepare = prepare_and_drive  # type: ignore[assignment]
    status = main([str(project)])
    (folder / "steps.txt").write_text("\n".join(driver.lines), encoding="utf-8")
    return status if driver.has_passed else status or 1
