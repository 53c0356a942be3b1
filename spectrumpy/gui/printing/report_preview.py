"""The report's preview, which opens at once and gains its ranges when they have been calculated."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QWidget

from spectrumpy.gui.printing.preview import Preview, Printing
from spectrumpy.gui.printing.report import report_printout
from spectrumpy.gui.ranges import RangesBar
from spectrumpy.gui.waiting import wait_for
from spectrumpy.gui.widgets import button, plain_label
from spectrumpy.text.i18n import _
from spectrumpy.views.brief import needs_ranges
from spectrumpy.views.display import Shown
from spectrumpy.views.report import Contents


class ReportPreview(Preview):
    """Nothing can be printed meanwhile, unless the user chooses to do without the ranges."""

    def __init__(
        self,
        parent: QWidget,
        printing: Printing,
        ranges: RangesBar,
        shown: Sequence[Shown],
        contents: Contents,
    ) -> None:
        shown = ranges.attached(shown)
        super().__init__(parent, printing, wait_for(partial(report_printout, shown, contents)))
        self._ranges, self._shown, self._contents = ranges, shown, contents
        self.waiting, self._progress = QWidget(), QProgressBar()
        line = QHBoxLayout(self.waiting)
        line.setContentsMargins(0, 0, 0, 0)
        line.addWidget(plain_label(_("Calculating the ranges…")))
        line.addWidget(self._progress, 1)
        line.addWidget(button(_("Do without ranges"), ranges.cancel))
        self._layout.insertWidget(1, self.waiting)

        ranges.resume()
        ranges.job.progressed.connect(self._show_progress)
        ranges.changed.connect(self._follow_ranges)
        self.finished.connect(self._stop_waiting)
        ranges.hold(list(filter(needs_ranges, shown)))
        self._follow_ranges()

    def _show_progress(self, done: int, total: int) -> None:
        self._progress.setRange(0, total)
        self._progress.setValue(done)

    def _follow_ranges(self) -> None:
        if not self.view.updatesEnabled():  # They came between two pages.
            QTimer.singleShot(50, self, self._follow_ranges)
            return
        shown = self._ranges.attached(self._shown)
        is_waiting = any(needs_ranges(s) and not self._ranges.is_cancelled(s) for s in shown)
        self.waiting.setVisible(is_waiting)
        for output in self._outputs:
            output.setEnabled(not is_waiting)
        pairs = zip(shown, self._shown, strict=True)
        if not is_waiting and any(new.ranges is not old.ranges for new, old in pairs):
            self._shown = shown
            self._printout = wait_for(partial(report_printout, shown, self._contents))
            self.view.updatePreview()

    def _stop_waiting(self) -> None:
        self._ranges.hold([])
