"""One display: a chart or table of every visible projection, which keeps itself up to date."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import (
    QApplication,
    QHBoxLayout,
    QSizePolicy,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from spectrumpy.core.content import Map, Table
from spectrumpy.core.module import Task
from spectrumpy.core.results import Key
from spectrumpy.gui import prompts
from spectrumpy.gui.charts import export
from spectrumpy.gui.charts.drawing import Drawing
from spectrumpy.gui.charts.frame import CENTRE
from spectrumpy.gui.charts.widget import ChartWidget
from spectrumpy.gui.displays.configure import ConfigureDialog, add_options, kind_labels
from spectrumpy.gui.displays.table import TablePane
from spectrumpy.gui.ranges import RangesBar
from spectrumpy.gui.tasks import TaskBar
from spectrumpy.gui.widgets import MUTED_STYLE, Picker, add_action, button, plain_label, popup_menu
from spectrumpy.gui.workspace import Document, Workspace
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _
from spectrumpy.views import build, exhibit_views
from spectrumpy.views.display import PYRAMIDS, Display, Shown, describe
from spectrumpy.views.export import save_table
from spectrumpy.views.indicator_views import pyramid_year, pyramid_years


class DisplayPane(QWidget):
    reconfigured = Signal()
    print_requested = Signal()
    close_requested = Signal()

    def __init__(
        self, display: Display, workspace: Workspace, ranges: RangesBar, tasks: TaskBar
    ) -> None:
        super().__init__()
        self.display, self._workspace, self._ranges = display, workspace, ranges
        self._tasks = tasks
        self._needed: list[tuple[Document, Task]] = []
        self.shown: list[Shown] = []
        self.content: Table | Drawing | None = None
        self._state: object = None
        self.chart, self.table = ChartWidget(), TablePane()
        self.chart.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.chart.zoomed.connect(self._keep_zoom)
        self._empty = plain_label(style=MUTED_STYLE, wraps=True)
        self._empty.setAlignment(CENTRE)
        self._stack = QStackedWidget()
        for page in (self.chart, self.table, self._empty):
            self._stack.addWidget(page)
        self.note = plain_label(
            style="background: #fff4d6; color: #4a3b00; padding: 4px", wraps=True
        )

        self.kinds = Picker(kind_labels(display), display.kind)
        self.kinds.activated.connect(lambda: self.change(kind=self.kinds.value))
        self.options = Picker({})
        self.options.activated.connect(lambda: self.change(option=self.options.value))
        self._other_option = ""
        self._show_other = button("", lambda: self.change(option=self._other_option))
        self._calculate = button("", self._run_needed)
        self._travel = [
            button(text, partial(self._go, years))
            for text, years in (
                (_("First"), -999),
                (_("Previous"), -1),
                (_("Next"), 1),
                (_("Last"), 999),
            )
        ]
        self._configure = button(_("Configure…"), self.configure)
        self._resume = button(_("Calculate ranges"), ranges.resume)
        controls = QWidget()
        controls.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        bar = QHBoxLayout(controls)
        bar.setContentsMargins(6, 0, 6, 6)
        for widget in (
            self.kinds,
            self.options,
            self._show_other,
            self._configure,
            self._calculate,
            *self._travel,
            self._resume,
        ):
            bar.addWidget(widget)
        bar.addStretch()
        self._extras = [
            button(_("Copy"), self.copy),
            button(_("Save as…"), self.save),
            button(_("Close"), self.close_requested.emit),
        ]
        for widget in self._extras:
            bar.addWidget(widget)
        self._configure.setVisible(display.exhibit is None or display.has_years)
        self.kinds.setVisible(len(display.kinds) > 1)
        for stepper in self._travel[1:3]:
            stepper.setAutoRepeat(True)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.note)
        layout.addWidget(self._stack, 1)
        layout.addWidget(controls)
        self._controls = controls

    @property
    def title(self) -> str:
        display = self.display
        whom = (
            describe(display.indicator, display.sex, display.age)
            if display.indicator and display.is_series
            else ""
        )
        return " · ".join(filter(None, (_(display.label), whom)))

    def change(self, **options: Any) -> None:
        self.display = replace(self.display, **options)
        self.reconfigured.emit()

    def configure(self) -> None:
        dialog = ConfigureDialog(self, self.display, self.shown, self._ranges)
        if prompts.ask(dialog):
            self.display = dialog.display
            self._ranges.resume()
            self.reconfigured.emit()

    def _go(self, years: int) -> None:
        span = pyramid_years(self.display, self.shown)
        self.change(
            year=min(max(pyramid_year(self.display, self.shown) + years, span.start), span[-1])
        )

    def refresh(self) -> None:
        display = self.display
        self.shown, lacks = build.usable(display, self._ranges.attached(self._workspace.visible()))
        is_expected = self.shown and display.exhibit and display.exhibit.is_optional
        notes = [lack.reason for lack in lacks if lack.task_id or not is_expected]
        self._offer_task(lacks)
        lacking = [each for each in self.shown if display.needs_ranges and self._ranges.lacks(each)]
        is_cancelled = any(map(self._ranges.is_cancelled, lacking))
        state = (
            display,
            [(each.projection, each.title, id(each.ranges)) for each in self.shown],
            notes,
            is_cancelled,
        )
        if state == self._state:
            return
        self._state = (*state[:2], list(notes), is_cancelled)
        self._other_option = ""
        try:
            if not self.shown:
                raise InputError(
                    "\n\n".join(notes) or _("No projection is shown. Tick one in the list.")
                )
            self._show(build.content(display, self.shown))
        except InputError as error:
            self.content, notes = None, []
            self._empty.setText(str(error))
            self._stack.setCurrentWidget(self._empty)
        if lacking:
            notes.append(
                _("The ranges were cancelled.")
                if is_cancelled
                else _("The ranges are being calculated…")
            )
        elif display.needs_ranges and display.indicator:
            key = Key(display.indicator.id, display.sex, display.age)
            if self.shown and all(each.bounds(key, []) is None for each in self.shown):
                notes.append(
                    _("There are no ranges for this: they need AIM, and a broad age group.")
                )
        self.note.setText("\n".join(notes[:4]))
        self.note.setVisible(bool(notes))
        self._resume.setVisible(is_cancelled)
        self.kinds.pick(display.kind)
        options = exhibit_views.options(display, self.shown)
        self.options.offer(options, display.option)
        self._show_other.setText(
            _("Show “{name}”").format(name=options.get(self._other_option, ""))
        )
        self._show_other.setVisible(bool(self._other_option))
        self.options.setVisible(self.options.count() > 1)
        self._show_travel()

    def _offer_task(self, lacks: Sequence[build.Lack]) -> None:
        documents = {document.style: document for document in self._workspace.documents}
        tasks = {task.id: task for task in self.display.module.tasks}
        self._needed = [
            (documents[lack.shown.style], tasks[lack.task_id]) for lack in lacks if lack.task_id
        ]
        self._calculate.setVisible(bool(self._needed))
        self._calculate.setEnabled(not all(self._tasks.is_waiting(*each) for each in self._needed))
        self._calculate.setText(_(self._needed[0][1].label) if self._needed else "")

    def _run_needed(self) -> None:
        for document, task in self._needed:
            self._tasks.run(document, task)

    def _show(self, content: Any) -> None:
        self._other_option = content.instead if isinstance(content, Map) else ""
        if isinstance(content, Table):
            self.content = content
            self.table.show_table(content)
        else:
            self.chart.show_drawing(Drawing(content, self.display.kind))
            self._keep_zoom()
        self._stack.setCurrentWidget(self.table if isinstance(content, Table) else self.chart)

    def _keep_zoom(self) -> None:
        """What is copied, saved or printed is what is on the screen."""
        self.content = self.chart.drawing

    def _show_travel(self) -> None:
        is_pyramid = self.display.kind in PYRAMIDS and self.content is not None
        for at, widget in enumerate(self._travel):
            widget.setVisible(is_pyramid)
            if is_pyramid:
                end = pyramid_years(self.display, self.shown)[0 if at < 2 else -1]
                widget.setEnabled(pyramid_year(self.display, self.shown) != end)
        self._fit_controls()

    def _fit_controls(self) -> None:
        """In a narrow window, leave out the buttons that the right-click menu has too."""
        for widget in self._extras:
            widget.show()
        if self._controls.sizeHint().width() > self.width():
            for widget in self._extras:
                widget.hide()

    def resizeEvent(self, event: Any) -> None:
        self._fit_controls()

    def copy(self) -> None:
        if isinstance(self.content, Drawing):
            QApplication.clipboard().setImage(export.picture(self.content))
        elif self.content:
            self.table.view.copy()

    def save(self) -> None:
        content = self.content
        with prompts.refusals(self):
            if isinstance(content, Drawing):
                kinds = {
                    ".png": _("PNG picture"),
                    ".svg": _("SVG drawing"),
                    ".pdf": _("PDF document"),
                }
                if path := prompts.file_to_save(self, _(self.display.label), kinds):
                    export.save_chart(content, path)
            elif content and (
                path := prompts.file_to_save(self, _(self.display.label), prompts.table_kinds())
            ):
                save_table(content, path)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = popup_menu(self)
        add_action(menu, _("Configure…"), self.configure)
        add_options(menu, self.display, self.change)
        menu.addSeparator()
        if isinstance(self.content, Drawing):
            add_action(menu, _("Zoom in"), self.chart.zoom_in)
            for text, undo in (
                (_("Zoom out"), self.chart.zoom_out),
                (_("Reset zoom"), self.chart.reset),
            ):
                add_action(menu, text, undo).setEnabled(self.chart.is_zoomed)
            menu.addSeparator()
        for text, action in (
            (_("Copy"), self.copy),
            (_("Save as…"), self.save),
            (_("Print…"), self.print_requested.emit),
        ):
            add_action(menu, text, action).setEnabled(self.content is not None)
        menu.popup(event.globalPos())
