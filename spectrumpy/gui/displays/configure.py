"""A display's options, as the Configure dialog and as the right-click menu."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QDialog, QFormLayout, QMenu, QSpinBox, QWidget

from spectrumpy.core.indicators import SEX_LABELS
from spectrumpy.core.ranges import FEWEST_DRAWS, MOST_DRAWS
from spectrumpy.core.years import EARLIEST_YEAR, LATEST_YEAR
from spectrumpy.gui.ranges import RangesBar
from spectrumpy.gui.widgets import (
    REFUSAL_STYLE,
    Picker,
    add_action,
    add_menu,
    ok_cancel,
    plain_label,
    tick_box,
    year_box,
)
from spectrumpy.text.i18n import _
from spectrumpy.views.display import STEPS, Display, Kind, Shown, age_label


def kind_labels(display: Display) -> dict[Kind, str]:
    return {kind: _(kind.value) for kind in display.kinds}


def _choices(display: Display) -> dict[str, tuple[str, dict[Any, str]]]:
    """Field of `Display` to its label and options, where there is more than one."""
    choices: dict[str, tuple[str, dict[Any, str]]] = {
        "kind": (_("Display as"), kind_labels(display)),
        "sex": (_("Sex"), {sex: _(SEX_LABELS[sex]) for sex in display.sexes}),
        "age": (_("Age"), {age: age_label(age) for age in display.ages}),
        "step": (
            _("Years"),
            {} if display.is_comparison else {step: _(label) for step, label in STEPS.items()},
        ),
    }
    return {name: choice for name, choice in choices.items() if len(choice[1]) > 1}


def add_options(menu: QMenu, display: Display, change: Callable[..., None]) -> None:
    for name, (label, options) in _choices(display).items():
        if name != "step" or display.has_years:
            submenu = add_menu(menu, label)
            for value, text in options.items():
                add_action(
                    submenu,
                    text,
                    partial(change, **{name: value}),
                    checked=getattr(display, name) == value,
                )
    if display.can_show_ranges:
        toggle = partial(change, show_ranges=not display.show_ranges)
        add_action(menu, _("Show 95% ranges"), toggle, checked=display.show_ranges)


class ConfigureDialog(QDialog):
    def __init__(
        self, parent: QWidget, display: Display, shown: Sequence[Shown], ranges: RangesBar
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Configure: {display}").format(display=_(display.label)))
        self._given, self._ranges = display, ranges
        self._form = form = QFormLayout(self)
        self.pickers = {}
        for name, (label, options) in _choices(display).items():
            self.pickers[name] = Picker(options, getattr(display, name))
            form.addRow(label, self.pickers[name])

        spans = [each.projection.years for each in shown] or [range(EARLIEST_YEAR, LATEST_YEAR + 1)]
        self._ends = first, last = (
            min(years.start for years in spans),
            max(years[-1] for years in spans),
        )
        self.first_year, self.last_year = (
            year_box(display.first_year, first, last),
            year_box(display.last_year, first, last),
        )
        form.addRow(_("First year"), self.first_year)
        form.addRow(_("Final year"), self.last_year)

        self.sides = []
        if len(shown) > 2:
            for label, each in zip(
                (_("On the left"), _("On the right")), display.paired(shown), strict=True
            ):
                self.sides.append(Picker({other.style: other.title for other in shown}, each.style))
                form.addRow(label, self.sides[-1])

        self.show_ranges = tick_box(_("Show 95% ranges"), display.show_ranges)
        self.draws = QSpinBox(minimum=FEWEST_DRAWS, maximum=MOST_DRAWS, singleStep=100)
        self.seed = QSpinBox(maximum=10**9)
        self.draws.setValue(ranges.draws)
        self.seed.setValue(ranges.seed)
        self._message = plain_label(style=REFUSAL_STYLE)
        form.addRow("", self.show_ranges)
        form.addRow(_("Draws"), self.draws)
        form.addRow(_("Seed"), self.seed)
        form.addRow(self._message)
        form.addRow(ok_cancel(self))
        form.setSizeConstraint(QFormLayout.SizeConstraint.SetFixedSize)
        self.show_ranges.toggled.connect(self._show_what_applies)
        if "kind" in self.pickers:
            self.pickers["kind"].currentIndexChanged.connect(self._show_what_applies)
        self._show_what_applies()

    @property
    def display(self) -> Display:
        """A year left at its end stays open, and follows the projections as they change."""
        first, last = self.first_year.value(), self.last_year.value()
        return replace(
            self._given,
            first_year=EARLIEST_YEAR if first == self._ends[0] else first,
            last_year=LATEST_YEAR if last == self._ends[1] else last,
            show_ranges=self.show_ranges.isChecked(),
            pair=(self.sides[0].value, self.sides[1].value) if self.sides else self._given.pair,
            **{name: picker.value for name, picker in self.pickers.items()},
        )

    def _show_what_applies(self) -> None:
        display = self.display
        years = [
            self.first_year,
            self.last_year,
            *([self.pickers["step"]] if "step" in self.pickers else []),
        ]
        groups: list[tuple[Sequence[QWidget], bool]] = [
            (years, display.has_years),
            (self.sides, display.is_paired),
            ([self.show_ranges], display.can_show_ranges),
            ([self.draws, self.seed], display.needs_ranges),
        ]
        for widgets, applies in groups:
            for widget in widgets:
                self._form.setRowVisible(widget, applies)

    def accept(self) -> None:
        if self.first_year.value() > self.last_year.value():
            self._message.setText(_("The first year must not be after the final year."))
            return
        self._ranges.configure(self.draws.value(), self.seed.value())
        super().accept()
