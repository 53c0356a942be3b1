"""One tab of an editor: its form, its buttons, its grid, its checks and a live chart."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QBoxLayout, QFrame, QHBoxLayout, QScrollArea, QVBoxLayout, QWidget

from spectrumpy.core.content import Plots, Table
from spectrumpy.core.inputs import Input
from spectrumpy.core.module import Tab
from spectrumpy.core.projection import Projection
from spectrumpy.core.records import Records
from spectrumpy.editing.range_edits import Direction
from spectrumpy.editing.record_sheet import RecordSheet
from spectrumpy.editing.sheet import Sheet
from spectrumpy.gui.charts.widget import ChartWidget
from spectrumpy.gui.editors import live_chart
from spectrumpy.gui.editors.fields import Fields
from spectrumpy.gui.editors.grid import Grid
from spectrumpy.gui.editors.live_chart import LiveChart
from spectrumpy.gui.editors.sheet_model import AnySheet
from spectrumpy.gui.widgets import MUTED_STYLE, button, plain_label
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _
from spectrumpy.views.input_views import is_grid


def _sheet(projection: Projection, tab: Tab) -> AnySheet:
    lists = (RecordSheet(projection, item) for item in tab.inputs if isinstance(item, Records))
    return next(lists, None) or Sheet(projection, tab.inputs, tab.alternatives)


class Page(QScrollArea):
    """It scrolls on a screen too small for it."""

    edited = Signal(Projection, str)
    refused = Signal(str)

    def __init__(
        self,
        projection: Projection,
        tab: Tab,
        tools: Mapping[str, tuple[Callable[[], object], str]],
    ) -> None:
        """`tools` maps each button's text to what it does and its tip."""
        super().__init__()
        self.setFocusPolicy(
            Qt.FocusPolicy.NoFocus
        )  # Before the focus proxy, which would inherit it.
        self.tab = tab
        self.fields = Fields(projection, tab.inputs)
        self.grid = Grid(_sheet(projection, tab))
        self.chart = ChartWidget(roomy_height=260 if tab.preview else 170)
        self.checks = [plain_label(wraps=True) for _line in range(4 if tab.checks else 0)]
        self._heading = plain_label(style="font-weight: bold")
        self._help = plain_label(style=MUTED_STYLE, wraps=True)
        for part in (self.fields, self.grid):
            part.edited.connect(self.edited)
            part.refused.connect(self.refused)
        self.grid.moved.connect(self._show_series)
        self._live = LiveChart(None)
        self.chart.clicked.connect(self._go_to_category)
        self.chart.dragged.connect(lambda at, value: self.grid.put(*self._live.handled[at], value))

        body = QWidget()
        layout = QVBoxLayout(body)
        if self.fields.boxes:
            layout.addWidget(self.fields)
        if tools:
            bar = QHBoxLayout()
            for text, (action, tip) in tools.items():
                bar.addWidget(button(text, action, tip))
            bar.addStretch()
            layout.addLayout(bar)
        self._add_panes(layout)
        for label in self.checks:
            layout.addWidget(label)
        if not (self.grid.sheet.inputs or tab.preview):
            layout.addStretch()
        self.setWidget(body)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)

    def _add_panes(self, layout: QVBoxLayout) -> None:
        sheet = self.grid.sheet
        if not sheet.inputs:
            self.setFocusProxy(next(iter(self.fields.boxes.values()), self.fields))
            if self.tab.preview:
                layout.addWidget(self.chart, 1)
            return
        is_tall = sheet.direction is Direction.DOWN and len(sheet.columns) <= 4
        ways = QBoxLayout.Direction
        panes = QBoxLayout(ways.LeftToRight if is_tall else ways.TopToBottom)
        panes.addWidget(self.grid, 2)
        if self.tab.preview or isinstance(sheet, Sheet) or sheet.is_yearly:
            panes.addWidget(self.chart, 2 if is_tall or self.tab.preview else 1)
        layout.addWidget(self._heading)
        layout.addWidget(self._help)
        layout.addLayout(panes, 1)
        self.setFocusProxy(self.grid)

    @property
    def is_form(self) -> bool:
        """Whether it is only a few fields, whatever is chosen in them."""
        return not (self.tab.preview or any(map(is_grid, self.tab.inputs)))

    @property
    def current_input(self) -> Input:
        lines = self.grid.sheet.lines
        return lines[max(self.grid.currentIndex().row(), 0)].item if lines else self.tab.inputs[0]

    def show_projection(self, projection: Projection) -> None:
        grid = self.grid
        self.fields.show_projection(projection)
        grid.show_sheet(_sheet(projection, self.tab))
        # A few rows take only their own height, and leave the rest to the chart.
        row_height = grid.verticalHeader().defaultSectionSize()
        frame = (
            sum(
                bar.sizeHint().height()
                for bar in (grid.horizontalHeader(), grid.horizontalScrollBar())
            )
            + 6
        )
        grid.setMinimumHeight(frame + min(grid.verticalHeader().length(), 4 * row_height))
        if grid.sheet.direction is Direction.ACROSS:
            grid.setMaximumHeight(frame + grid.verticalHeader().length())
        self._show_series()
        self._show_checks(projection)

    def go_to(self, item: Input) -> None:
        rows = [at for at, line in enumerate(self.grid.sheet.lines) if line.item is item]
        if box := self.fields.boxes.get(item):
            self.fields.advanced.setChecked(item.is_advanced)
            box.setFocus()
        elif rows:
            self.grid.go_to(rows[0], max(self.grid.currentIndex().column(), 0))

    def finish_typing(self) -> bool:
        return self.grid.finish_typing() and self.fields.finish_typing()

    def _show_checks(self, projection: Projection) -> None:
        try:
            checks = self.tab.checks(projection) if self.tab.checks else ()
        except InputError as error:
            checks = [(False, str(error))]
        for at, label in enumerate(self.checks):
            label.setVisible(at < len(checks))
            for is_met, text in checks[at : at + 1]:
                label.setText(f"{'✓' if is_met else '⚠'} {text}")
                label.setStyleSheet(
                    "color: #1b6b3a" if is_met else "color: #8a4b00; font-weight: bold"
                )

    def _show_series(self) -> None:
        sheet, at = self.grid.sheet, self.grid.currentIndex()
        is_on_cell = at.isValid() and at.row() < len(sheet.lines)
        heading, help = sheet.describe(at.row(), at.column()) if is_on_cell else ("", "")
        if is_on_cell and sheet.options(at.column()):
            help += " " + _("Double-click, or press Alt+Down, for the list.")
        self._heading.setText(heading)
        self._help.setText(help)
        is_drawn = is_on_cell or self.tab.preview
        self._live = self._live_chart(at.row(), at.column()) if is_drawn else LiveChart(None)
        self.chart.show_drawing(self._live.drawing)

    def _live_chart(self, row: int, column: int) -> LiveChart:
        sheet = self.grid.sheet
        if self.tab.preview:
            try:
                content = self.tab.preview(sheet.projection, row)
            except InputError as error:
                content = Plots("", "" if self.tab.checks else str(error), [])
            return (
                LiveChart(None)
                if isinstance(content, Table)
                else live_chart.of_preview(content, sheet, row)
            )
        if isinstance(sheet, Sheet):
            return live_chart.of_sheet(sheet, row, column)
        return live_chart.of_records(sheet, row) if sheet.is_yearly else LiveChart(None)

    def _go_to_category(self, at: int) -> None:
        if 0 <= at < len(self._live.cells):
            self.grid.go_to(*self._live.cells[at])
