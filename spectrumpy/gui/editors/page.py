"""One tab of an editor: its form, its buttons, its grid, and a chart of the series being edited."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QBoxLayout, QFrame, QHBoxLayout, QScrollArea, QVBoxLayout, QWidget

from spectrumpy.core.i18n import _
from spectrumpy.core.inputs import Input
from spectrumpy.core.module import Tab
from spectrumpy.core.projection import Projection
from spectrumpy.core.range_edits import Direction
from spectrumpy.core.sheet import Sheet
from spectrumpy.gui.charts.drawing import Drawing
from spectrumpy.gui.charts.widget import ChartWidget
from spectrumpy.gui.editors.fields import Fields
from spectrumpy.gui.editors.grid import Grid
from spectrumpy.gui.widgets import MUTED_STYLE, button, plain_label
from spectrumpy.views.content import Chart, Series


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
        self.grid = Grid(Sheet(projection, tab.inputs))
        self.chart = ChartWidget(roomy_height=150)
        self._heading, self._help = (
            plain_label(style="font-weight: bold"),
            plain_label(style=MUTED_STYLE, wraps=True),
        )
        for part in (self.fields, self.grid):
            part.edited.connect(self.edited)
            part.refused.connect(self.refused)
        self.grid.moved.connect(self._show_series)
        self.chart.clicked.connect(self.grid.go_along)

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
        if self.grid.sheet.inputs:
            is_tall = self.grid.sheet.direction is Direction.DOWN
            panes = QBoxLayout(
                QBoxLayout.Direction.LeftToRight if is_tall else QBoxLayout.Direction.TopToBottom
            )
            panes.addWidget(self.grid, 2)
            panes.addWidget(self.chart, 3 if is_tall else 1)
            layout.addWidget(self._heading)
            layout.addWidget(self._help)
            layout.addLayout(panes, 1)
            self.setFocusProxy(self.grid)
        else:
            layout.addStretch()
        self.setWidget(body)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.show_projection(projection)

    @property
    def current_input(self) -> Input:
        lines = self.grid.sheet.lines
        return lines[max(self.grid.currentIndex().row(), 0)].item if lines else self.tab.inputs[0]

    def show_projection(self, projection: Projection) -> None:
        grid = self.grid
        self.fields.show_projection(projection)
        grid.show_sheet(Sheet(projection, self.tab.inputs))
        # A few rows take only their own height, and leave the rest to the chart.
        rows = len(grid.sheet.lines)
        frame = (
            grid.horizontalHeader().sizeHint().height()
            + grid.horizontalScrollBar().sizeHint().height()
            + 6
        )
        row_height = grid.verticalHeader().defaultSectionSize()
        grid.setMinimumHeight(frame + row_height * min(rows, 4))
        if grid.sheet.direction is Direction.ACROSS:
            grid.setMaximumHeight(frame + row_height * rows)
        self._show_series()

    def finish_typing(self) -> bool:
        return self.grid.finish_typing() and self.fields.finish_typing()

    def _show_series(self) -> None:
        sheet, at = self.grid.sheet, self.grid.currentIndex()
        if not sheet.lines or not at.isValid():
            self._heading.clear()
            self._help.clear()
            self.chart.show_drawing(None)
            return
        line = sheet.lines[at.row()]
        if sheet.direction is Direction.ACROSS:
            name, categories, values = line.place, sheet.columns, sheet.values[at.row()]
        else:
            name, values = sheet.columns[at.column()], sheet.values[:, at.column()]
            categories = tuple(other.place for other in sheet.lines)
        self._heading.setText(line.item.heading)
        self._help.setText(_(line.item.help))
        unit = " · ".join(filter(None, (name, _(line.item.unit))))
        self.chart.show_drawing(
            Drawing(Chart("", "", unit, categories, [Series("", 0, values)], line.item.decimals))
        )
