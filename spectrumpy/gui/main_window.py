"""The main window: it joins the workspace to the dock, the displays and the menus."""

from pathlib import Path

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QMdiSubWindow, QStackedWidget

from spectrumpy.core.exhibits import Exhibit
from spectrumpy.core.module import Task
from spectrumpy.gui import prompts
from spectrumpy.gui.displays.area import DisplayArea
from spectrumpy.gui.dock import ProjectionDock
from spectrumpy.gui.documents import Documents
from spectrumpy.gui.menus import Menus
from spectrumpy.gui.printing.options import ReportOptions
from spectrumpy.gui.printing.preview import Preview, Printing
from spectrumpy.gui.printing.report import display_printout
from spectrumpy.gui.printing.report_preview import ReportPreview
from spectrumpy.gui.ranges import RangesBar
from spectrumpy.gui.recovery import Recovery
from spectrumpy.gui.start_page import StartPage
from spectrumpy.gui.tasks import TaskBar
from spectrumpy.gui.widgets import fit_to_screen
from spectrumpy.gui.workspace import Document, Workspace
from spectrumpy.models import MODULES
from spectrumpy.models.aim.displays import scenario
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _
from spectrumpy.views.display import displays_of, in_reading_order
from spectrumpy.views.report import report_title


class MainWindow(QMainWindow):
    language_chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.workspace, self.ranges, self.printing = Workspace(self), RangesBar(), Printing()
        self.documents = Documents(self, self.workspace)
        self.recovery = Recovery(self, self.workspace)
        self.tasks = TaskBar(self.workspace)
        self.area = DisplayArea(self.workspace, self.ranges, self.tasks)
        self.start_page = StartPage(self.documents)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.start_page)
        self._pages.addWidget(self.area)
        self.setCentralWidget(self._pages)
        self.menus = menus = Menus(self)
        self.dock = ProjectionDock(
            self.workspace, menus.scenarios, [menus.manage, *menus.scenarios, menus.close]
        )
        self.addDockWidget(Qt.DockWidgetArea.LeftDockWidgetArea, self.dock)
        self.resizeDocks(
            [self.dock], [self.fontMetrics().averageCharWidth() * 36], Qt.Orientation.Horizontal
        )
        for bar in (self.tasks, self.ranges):
            self.statusBar().addPermanentWidget(bar)
            bar.hide()
        self.setAcceptDrops(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)

        # Results are calculated once for any number of changes, when control returns to Qt.
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self._show_results)
        self.workspace.changed.connect(self._show_workspace)
        for signal in (
            self.workspace.changed,
            self.area.changed,
            self.ranges.changed,
            self.tasks.changed,
        ):
            signal.connect(self._soon.start)
        self.area.subWindowActivated.connect(self._show_menus)
        self.area.print_requested.connect(self.print_display)
        self.tasks.landed.connect(self._show_finding)
        self.documents.scenario_made.connect(lambda: self._show_exhibit(scenario.PICTURE))
        self.dock.opened.connect(self.documents.manage)
        for added in (self.documents.added, self.recovery.added):
            added.connect(self._welcome)
        for said in (self.documents.said, self.tasks.said, self.recovery.said):
            said.connect(self.statusBar().showMessage)
        fit_to_screen(self, 1280, 800)
        self._show_workspace()

    def _show_menus(self) -> None:
        self.menus.refresh()

    def _show_workspace(self) -> None:
        active = self.workspace.active
        if active is None:
            self.area.closeAllSubWindows()
            self.start_page.refresh()
            self.setWindowTitle("spectrumpy")
        else:
            title = active.projection.title.replace("[*]", "[*][*]")
            self.setWindowTitle(f"{title}{' *' if active.is_modified else ''} – spectrumpy")
        self._pages.setCurrentWidget(self.area if active else self.start_page)
        self.dock.setVisible(active is not None)
        self.dock.refresh()
        self._show_menus()

    def _show_results(self) -> None:
        self.area.refresh()
        self.dock.refresh_warnings()
        self._show_menus()

    def _welcome(self, document: Document) -> None:
        """An empty desk gets the projection's first indicator."""
        if not self.area.panes:
            if layout := self.layout():
                layout.activate()
            modules = document.projection.used_modules
            module = in_reading_order(modules)[0]
            self.area.open(next(displays_of(module.menus[0], modules)))

    def _show_finding(self, task: Task) -> None:
        if task.opens is not None:
            self._show_exhibit(task.opens)

    def _show_exhibit(self, exhibit: Exhibit) -> None:
        """Open its display, or bring that to the front."""
        for pane in self.area.panes:
            if pane.display.exhibit is exhibit:
                window = pane.parentWidget()
                assert isinstance(window, QMdiSubWindow)
                self.area.setActiveSubWindow(window)
                return
        menus = (menu for module in MODULES for menu in module.menus)
        displays = (display for menu in menus for display in displays_of(menu, MODULES))
        self.area.open(next(display for display in displays if display.exhibit is exhibit))

    def hand_over(self, successor: "MainWindow") -> None:
        """Give the projections, with their undo steps and displays, to a new window, and close."""
        successor.restoreGeometry(self.saveGeometry())
        successor.show()
        for document in self.workspace.documents:
            document.projection.forget_results()  # Their warnings are in the former language.
        successor.workspace.documents, self.workspace.documents = self.workspace.documents, []
        successor.workspace.activate(self.workspace.active)
        self.workspace.active = None
        if layout := successor.layout():
            layout.activate()
        for pane in self.area.panes:
            successor.area.open(pane.display, may_ask=False)
        successor.recovery.save()
        self.close()
        self.deleteLater()

    def print_display(self) -> None:
        if (pane := self.area.current) and pane.content:
            prompts.show(
                Preview(
                    self, self.printing, display_printout(pane.content, report_title(pane.shown))
                )
            )

    def print_report(self) -> None:
        options = ReportOptions(self, self.workspace.visible())
        if not prompts.ask(options):
            return
        with prompts.refusals(self):
            if not options.chosen:
                raise InputError(_("Tick at least one projection for the report."))
            preview = ReportPreview(
                self, self.printing, self.ranges, options.chosen, options.contents
            )
            prompts.show(preview)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        for path in [
            Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()
        ]:
            self.documents.open(path)

    def closeEvent(self, event: QCloseEvent) -> None:
        if all(map(self.documents.can_close, self.workspace.documents)):
            self._soon.stop()
            self.ranges.stop()
            self.tasks.stop()
            self.recovery.finish()
            event.accept()
        else:
            event.ignore()
