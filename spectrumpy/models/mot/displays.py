"""The displays of Modes of transmission."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.content import Chart, Figure, Row, Series, Table
from spectrumpy.core.exhibits import Case, Exhibit, Shape, stacked
from spectrumpy.core.indicators import Menu
from spectrumpy.models.mot.run import NUDGE, Transmission
from spectrumpy.text.i18n import N_, _

_MOST_RANKED = 15


def _by_group(
    title: str,
    unit: str,
    decimals: int,
    figures: Callable[[Transmission], tuple[Array, Array | None]],
) -> Callable[[Sequence[Case], str], Chart]:
    def make(cases: Sequence[Case], option: str) -> Chart:
        labels = tuple(dict.fromkeys(label for case in cases for label in case.run.labels))
        series = []
        for case in cases:
            # A group that the projection lacks picks the NaN at the end.
            at = [
                case.run.labels.index(label) if label in case.run.labels else -1 for label in labels
            ]
            values, bounds = figures(case.run)
            bounds = None if bounds is None else np.column_stack([bounds, [np.nan] * 2])[:, at]
            series.append(Series(case.title, case.style, np.append(values, np.nan)[at], bounds))
        parts = [", ".join(dict.fromkeys(str(case.run.year) for case in cases))]
        parts += [_("with 95% ranges")] if any(each.has_ranges for each in series) else []
        return Chart(_(title), " · ".join(parts), _(unit), labels, series, decimals, _("Group"))

    return make


def _summary_rows(run: Transmission) -> Iterator[Row]:
    def row(label: str, members: Array, size: float) -> Row:
        count, bounds = float(run.infections @ members), run.bounds(run.draws @ members)
        figures = size, count, *([np.nan] * 2 if bounds is None else bounds)
        share, rate = 100 * count / (run.total or np.nan), 100_000 * count / (size or np.nan)
        return Row(
            label, (*(Figure(each, 0) for each in figures), Figure(share, 2), Figure(rate, 0))
        )

    for label, members, size in zip(run.labels, np.eye(len(run.labels)), run.sizes, strict=True):
        yield row(label, members, size)
    yield Row(_("Totals for {year}").format(year=run.year), is_heading=True)
    yield row(_("All adults"), np.ones(len(run.labels)), run.adults)
    yield row(
        _("Partners of high-risk people"), run.is_partner * 1.0, float(run.sizes @ run.is_partner)
    )
    if np.isfinite(run.aim_infections):
        yield Row(
            _("AIM's figure for ages 15-49"), ("", Figure(run.aim_infections, 0), "", "", "", "")
        )
    yield Row(_("Checks"), is_heading=True)
    for is_met, text in run.checks:
        yield Row(_("Passed") if is_met else _("Failed"), text=text)


def _summary(cases: Sequence[Case], option: str) -> Table:
    columns = (
        _("Size"),
        _("New infections"),
        _("Lower bound"),
        _("Upper bound"),
        _("Share (%)"),
        _("Per 100,000"),
    )
    table = stacked(_("New infections by risk group"), _("Group"), columns, cases, _summary_rows)
    return table if any(case.run.has_bounds for case in cases) else table.without_columns(2, 3)


def _beside_aim(cases: Sequence[Case], option: str) -> Chart:
    series = [
        Series(c.title, c.style, np.array([c.run.total, c.run.aim_infections])) for c in cases
    ]
    years = ", ".join(dict.fromkeys(str(case.run.year) for case in cases))
    names = _("Modes of transmission"), _("AIM, ages 15-49")
    return Chart(
        _("New infections by the two models"),
        years,
        _("people a year"),
        names,
        series,
        0,
        _("Model"),
    )


def _ranking(cases: Sequence[Case], option: str) -> Chart:
    title, _style, run = cases[0]
    effects = run.effects[:_MOST_RANKED]
    low, high = _("At its low"), _("At its high")
    if not run.has_bounds:
        low, high = (
            text.format(percent=100 * NUDGE)
            for text in (_("{percent:g}% lower"), _("{percent:g}% higher"))
        )
    series = [
        Series(low, 0, np.array([effect.at_low for effect in effects])),
        Series(high, 1, np.array([effect.at_high for effect in effects])),
    ]
    labels = tuple(effect.label for effect in effects)
    return Chart(
        _("Inputs that matter most"),
        title,
        _("change in new infections"),
        labels,
        series,
        0,
        _("Input"),
    )


def _chart(
    label: str,
    help: str,
    unit: str,
    decimals: int,
    figures: Callable[[Transmission], tuple[Array, Array | None]],
) -> Exhibit:
    return Exhibit(
        label, help, Shape.BARS, _by_group(label, unit, decimals, figures), in_report=unit == "%"
    )


DISTRIBUTION = _chart(
    N_("Distribution of new infections"),
    N_("Each group's percent of the coming year's infections."),
    "%",
    1,
    lambda run: (run.shares, run.bounds(run.share_draws)),
)
MENU = Menu(
    "mot",
    N_("Modes of transmission"),
    exhibits=(
        DISTRIBUTION,
        _chart(
            N_("New infections by group"),
            N_("The number infected in the coming year."),
            N_("people a year"),
            0,
            lambda run: (run.infections, run.bounds(run.draws)),
        ),
        _chart(
            N_("Infection rate by group"),
            N_("New infections for the size of the group."),
            N_("per 100,000"),
            0,
            lambda run: (run.rates, None),
        ),
        Exhibit(
            N_("Summary by group"),
            N_("Infections, shares, rates, totals and checks."),
            Shape.TABLE,
            _summary,
        ),
        Exhibit(
            N_("Total beside AIM's"),
            N_("Two independent estimates of the same year's adult infections."),
            Shape.BARS,
            _beside_aim,
            in_report=False,
        ),
        Exhibit(
            N_("Inputs that matter most"),
            N_(
                "For the first projection shown: the change in the total as each input moves alone."
            ),
            Shape.BARS,
            _ranking,
        ),
    ),
)
