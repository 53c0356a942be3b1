"""New scenario: its first year, and the usual levers."""

import re
from datetime import date

from PySide6.QtCore import QLocale, Signal
from PySide6.QtGui import QValidator
from PySide6.QtWidgets import QDialog, QDoubleSpinBox, QGridLayout, QLineEdit, QVBoxLayout, QWidget

from spectrumpy.api import scenarios
from spectrumpy.core.arrays import Array
from spectrumpy.core.projection import Projection
from spectrumpy.gui import prompts
from spectrumpy.gui.widgets import (
    MUTED_STYLE,
    REFUSAL_STYLE,
    ok_cancel,
    plain_label,
    tick_box,
    year_box,
)
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import MARKS, format_number

#: The year of the global targets.
_TARGET_YEAR = 2030


class _FigureBox(QDoubleSpinBox):
    """It takes either decimal mark. Qt would read the other as a mark of thousands, and 1,5 as 15."""

    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        return super().validate(re.sub("[.,]", self.locale().decimalPoint(), text), position)


def _figure_box(value: float, low: float, high: float, suffix: str = " %") -> QDoubleSpinBox:
    box = _FigureBox(decimals=1, minimum=low, maximum=high, suffix=suffix)
    box.setLocale(QLocale("fr" if MARKS.decimal == "," else "en"))
    box.setValue(value)
    return box


class Lever:
    """A tick box and its figure. Changing the figure ticks the box."""

    def __init__(
        self, label: str, box: QDoubleSpinBox, baseline: Array | None = None, hint: str = ""
    ) -> None:
        self.tick, self.box, self.baseline = tick_box(label, False), box, baseline
        self.hint = plain_label(hint, MUTED_STYLE)
        box.setAccessibleName(label)
        box.valueChanged.connect(lambda: self.tick.setChecked(True))
        if edit := box.findChild(QLineEdit):
            edit.textEdited.connect(lambda: self.tick.setChecked(True))

    @property
    def value(self) -> float | None:
        return self.box.value() if self.tick.isChecked() else None


class ScenarioDialog(QDialog):
    made = Signal(Projection)

    def __init__(self, parent: QWidget, baseline: Projection) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"{_('New scenario')} – {baseline.title}")
        self._baseline, years = baseline, baseline.years
        first = min(max(date.today().year + 1, years[1]), years[-1])
        self.title = QLineEdit()
        self.first_year = year_box(first, years[1], years[-1])
        self.by_year = year_box(min(max(_TARGET_YEAR, first), years[-1]), first, years[-1])
        coverages = {
            _("Adults on ART"): scenarios.art_coverage(baseline, "15+"),
            _("Children on ART"): scenarios.art_coverage(baseline, "0-14"),
            _("Mothers receiving PMTCT"): scenarios.pmtct_coverage(baseline),
        }
        self.adults, self.children_on_art, self.pmtct = (
            Lever(label, _figure_box(95, 0, 100), percents) for label, percents in coverages.items()
        )
        self.transmission = Lever(
            _("Change in transmission"),
            _figure_box(-20, -99, 500),
            hint=_("Below zero for more prevention."),
        )
        self.stop = Lever(
            _("Months without drugs"),
            _figure_box(3, 0, 120, ""),
            hint=_("From January of the first year."),
        )
        self.stop_percent = _figure_box(100, 0, 100)
        self.message = plain_label(style=REFUSAL_STYLE, wraps=True)
        self._lay_out()
        for box in (self.first_year, self.by_year):
            box.valueChanged.connect(self._show_years)
        self.stop.tick.toggled.connect(self.stop_percent.setEnabled)
        self.stop_percent.setEnabled(False)
        self._show_years()

    def _lay_out(self) -> None:
        reached = plain_label(_("Reached gradually, and then held."), MUTED_STYLE)
        unchanged = plain_label(_("Earlier years stay as they are."), MUTED_STYLE)
        levers = self.adults, self.children_on_art, self.pmtct, self.transmission, self.stop
        rows: list[tuple[QWidget, ...]] = [
            (plain_label(_("First year")), self.first_year, unchanged),
            (plain_label(_("Targets are for")), self.by_year, reached),
            *((lever.tick, lever.box, lever.hint) for lever in levers),
            (plain_label(_("Patients affected"), "margin-left: 18px"), self.stop_percent),
        ]
        about = _(
            "A scenario is a copy in which infections and deaths respond to the programmes. Tick what "
            "is to change. Any year's figures can be edited afterwards, under Edit > Programmes."
        )
        layout, grid = QVBoxLayout(self), QGridLayout()
        layout.addWidget(plain_label(about, wraps=True))
        layout.addLayout(grid)
        grid.setHorizontalSpacing(12)
        grid.setColumnStretch(2, 1)
        grid.addWidget(plain_label(_("Title")), 0, 0)
        grid.addWidget(self.title, 0, 1, 1, 2)
        for row, widgets in enumerate(rows, 1):
            for column, widget in enumerate(widgets):
                grid.addWidget(widget, row, column)
        layout.addWidget(self.message)
        layout.addWidget(ok_cancel(self))

    def _show_years(self) -> None:
        self.by_year.setMinimum(self.first_year.value())
        year, title = self.by_year.value(), _("{title}, scenario from {year}")
        self.title.setPlaceholderText(
            title.format(title=self._baseline.title, year=self.first_year.value())
        )
        for lever in (self.adults, self.children_on_art, self.pmtct):
            assert lever.baseline is not None
            percent = format_number(lever.baseline[self._baseline.years.index(year)], 1)
            lever.hint.setText(
                _("The baseline has {percent}% in {year}.").format(percent=percent, year=year)
            )

    def accept(self) -> None:
        for box in (self.first_year, self.by_year):
            box.interpretText()
        levers = scenarios.Levers(
            by_year=self.by_year.value(),
            adult_coverage=self.adults.value,
            child_coverage=self.children_on_art.value,
            pmtct_coverage=self.pmtct.value,
            transmission_change=self.transmission.value,
            stop_months=self.stop.value or 0,
            stop_percent=self.stop_percent.value(),
        )
        try:
            with prompts.busy():
                made = scenarios.make_scenario(
                    self._baseline, self.first_year.value(), self.title.text().strip()
                )
                scenarios.pull_levers(made, levers)
        except InputError as error:
            self.message.setText(str(error))
            return
        super().accept()
        self.made.emit(made)
