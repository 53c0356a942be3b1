"""The desk on which the display windows lie."""

from PySide6.QtCore import QRect, Qt, Signal
from PySide6.QtGui import QBrush, QCloseEvent, QColor
from PySide6.QtWidgets import QMdiArea, QMdiSubWindow

from spectrumpy.gui.displays.pane import DisplayPane
from spectrumpy.gui.ranges import RangesBar
from spectrumpy.gui.tasks import TaskBar
from spectrumpy.gui.workspace import Workspace
from spectrumpy.views.display import Display, Shown

_CASCADE = 26


def _subject(display: Display) -> object:
    """One that was configured for another sex or age is another display."""
    about = display.indicator or display.exhibit or (display.label, display.menu, display.summary)
    return about, display.layout, display.sex, display.age


class _Window(QMdiSubWindow):
    closed = Signal()

    def closeEvent(self, event: QCloseEvent) -> None:
        super().closeEvent(event)
        self.closed.emit()


class DisplayArea(QMdiArea):
    #: A display was opened, closed or reconfigured.
    changed = Signal()
    print_requested = Signal()
    #: A display is about to come to the front.
    wanted = Signal()

    def __init__(self, workspace: Workspace, ranges: RangesBar, tasks: TaskBar) -> None:
        super().__init__()
        self._workspace, self._ranges, self._tasks = workspace, ranges, tasks
        self.setBackground(QBrush(QColor("#dfe4ea")))

    @property
    def panes(self) -> list[DisplayPane]:
        widgets = (window.widget() for window in self.subWindowList() if not window.isHidden())
        return [widget for widget in widgets if isinstance(widget, DisplayPane)]

    @property
    def current(self) -> DisplayPane | None:
        """None while the desk is out of sight."""
        window = None if self.isHidden() else self.currentSubWindow()
        widget = window.widget() if window else None
        return widget if isinstance(widget, DisplayPane) else None

    def bring_forward(self, window: QMdiSubWindow) -> None:
        self.wanted.emit()
        if window.isMinimized():
            window.showNormal()
        self.setActiveSubWindow(window)

    def open(self, display: Display) -> DisplayPane:
        """Or raise it, if it is open."""
        for pane in self.panes:
            if _subject(pane.display) == _subject(display):
                window = pane.parentWidget()
                assert isinstance(window, QMdiSubWindow)
                self.bring_forward(window)
                pane.change(
                    option=display.option or pane.display.option,
                    show_ranges=display.show_ranges or pane.display.show_ranges,
                )
                return pane
        pane = self.add(display)
        if display.is_paired and len(pane.shown) > 2:
            pane.configure()
        return pane

    def add(self, display: Display) -> DisplayPane:
        self.wanted.emit()
        offset = _CASCADE * (len(self.panes) % 4)
        pane = DisplayPane(display, self._workspace, self._ranges, self._tasks)
        window = _Window()
        window.setWidget(pane)
        self.addSubWindow(window)
        window.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        # Through a function, as the desk cuts its own connections to a window that is closing.
        window.closed.connect(lambda: self.changed.emit())
        pane.reconfigured.connect(self.changed)
        pane.print_requested.connect(self.print_requested)
        pane.close_requested.connect(window.close)
        room = self.viewport().size()
        spare = 3 * _CASCADE if room.height() > 560 else offset
        window.setGeometry(QRect(offset, offset, room.width() - spare, room.height() - spare))
        window.show()
        self.refresh()
        self.changed.emit()
        return pane

    def refresh(self) -> None:
        for pane in self.panes:
            pane.refresh()
            if window := pane.parentWidget():
                window.setWindowTitle(pane.title)

    @property
    def awaited(self) -> list[Shown]:
        """Whose ranges the displays want."""
        return [each for pane in self.panes if pane.display.needs_ranges for each in pane.shown]
