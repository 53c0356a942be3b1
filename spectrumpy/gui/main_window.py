"""The main window: it joins the workspace to the dock, the displays and the menus."""

from pathlib import Path

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget

from spectrumpy.core.module import Task
from spectrumpy.gui import prompts
from spectrumpy.gui.displays.area import DisplayArea
from spectrumpy.gui.dock import ProjectionDock
from spectrumpy.gui.documents import Documents
from spectrumpy.gui.exports import ExportBar
from spectrumpy.gui.menus import Menus
from spectrumpy.gui.navigator import Navigator
from spectrumpy.gui.overview.page import Overview
from spectrumpy.gui.printing.options import ReportOptions
from spectrumpy.gui.printing.preview import Preview, Printing
from spectrumpy.gui.printing.report import display_printout
from spectrumpy.gui.printing.report_preview import ReportPreview
from spectrumpy.gui.ranges import RangesBar
from spectrumpy.gui.recovery import Recovery
from spectrumpy.gui.search_box import SearchBox
from spectrumpy.gui.start_page import StartPage
from spectrumpy.gui.tasks import TaskBar
from spectrumpy.gui.waiting import is_waiting
from spectrumpy.gui.warning_list import WarningList
from spectrumpy.gui.widgets import fit_to_screen
from spectrumpy.gui.workspace import Workspace
from spectrumpy.models.aim.displays import scenario
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _
from spectrumpy.views.report import report_title


class MainWindow(QMainWindow):
    language_chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.workspace, self.ranges, self.printing = Workspace(self), RangesBar(), Printing()
        self.exports = ExportBar()
        self.documents = Documents(self, self.workspace, self.exports)
        self.recovery = Recovery(self, self.workspace)
        self.tasks = TaskBar(self.workspace)
        self.area = DisplayArea(self.workspace, self.ranges, self.tasks)
        self.navigator = Navigator(self.workspace, self.documents, self.area, self.tasks)
        self.overview = Overview(self.workspace, self.navigator, self.ranges, self.tasks)
        self.search = SearchBox(self.workspace, self.navigator)
        self.start_page = StartPage(self.documents)
        self._pages = QStackedWidget()
        for page in (self.start_page, self.overview, self.area):
            self._pages.addWidget(page)
        self.setCentralWidget(self._pages)
        self.menus = menus = Menus(self)
        self.dock = ProjectionDock(
            self.workspace,
            WarningList(self.workspace, self.navigator),
            menus.scenarios,
            [menus.manage, *menus.scenarios, menus.close],
        )
        self.addDockWidget(Qt.DockWidgetArea.LeftDockWidgetArea, self.dock)
        self.resizeDocks(
            [self.dock], [self.fontMetrics().averageCharWidth() * 36], Qt.Orientation.Horizontal
        )
        for bar in (self.exports, self.tasks, self.ranges):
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
            self.exports.changed,
        ):
            signal.connect(self._soon.start)
        self.area.subWindowActivated.connect(self._show_menus)
        self.area.print_requested.connect(self.print_display)
        self.tasks.landed.connect(self._show_finding)
        self.documents.scenario_made.connect(lambda: self.navigator.show_exhibit(scenario.PICTURE))
        self.dock.opened.connect(self.documents.manage)
        self.documents.opened.connect(self.show_overview)
        self.area.wanted.connect(self.show_displays)
        for said in (self.documents.said, self.exports.said, self.tasks.said, self.recovery.said):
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
        if active is None or not self.area.panes:
            self._pages.setCurrentWidget(self.overview if active else self.start_page)
        self.dock.setVisible(active is not None)
        self.dock.refresh()
        self._show_menus()

    def _show_results(self) -> None:
        if is_waiting():
            self._soon.start()
            return
        if self.workspace.active and not self.area.panes:
            self._pages.setCurrentWidget(self.overview)
        self.area.refresh()
        self.overview.refresh()
        self.ranges.want([*self.area.awaited, *self.overview.awaited])
        self.dock.refresh_warnings()
        self._show_menus()

    @property
    def is_on_overview(self) -> bool:
        return self._pages.currentWidget() is self.overview

    def show_overview(self) -> None:
        """The displays stay open behind it."""
        self._pages.setCurrentWidget(self.overview)
        self._soon.start()

    def show_displays(self) -> None:
        self._pages.setCurrentWidget(self.area)
        if layout := self.layout():
            layout.activate()
        self._soon.start()

    def _show_finding(self, task: Task) -> None:
        if task.opens is not None:
            self.navigator.show_exhibit(task.opens)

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
            successor.area.add(pane.display)
        if self.is_on_overview:
            successor.show_overview()
        successor.recovery.save()
        self.close()
        self.deleteLater()

    def print_display(self) -> None:
        if self.is_on_overview:
            self.print_report()
        elif (pane := self.area.current) and pane.content:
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
        if self.exports.may_stop() and all(map(self.documents.can_close, self.workspace.documents)):
            self._soon.stop()
            self.ranges.stop()
            self.tasks.stop()
            self.exports.stop()
            self.overview.stop()
            self.recovery.finish()
            event.accept()
        else:
            event.ignore()
