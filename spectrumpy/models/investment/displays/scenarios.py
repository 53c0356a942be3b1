"""The scenarios, year by year."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.content import Chart, Series
from spectrumpy.core.exhibits import Case, Exhibit, Shape
from spectrumpy.models.investment.displays import words
from spectrumpy.models.investment.equations import outcomes
from spectrumpy.models.investment.inputs.catalogue import ROUTES
from spectrumpy.models.investment.inputs.data import known_years
from spectrumpy.models.investment.run import Investment
from spectrumpy.models.investment.run.scenarios import AVERTED, MEASURES, Scenarios
from spectrumpy.text.i18n import N_, _
from spectrumpy.text.numbers import format_number, short_number

#: (name, yearly values, their bounds)
_Line = tuple[str, Array, Array | None]
_TOTALS = {
    **MEASURES,
    **{name: label for name, (label, _measure) in AVERTED.items()},
    "spending": N_("Spending"),
}
_MONEY = "spending", "care_costs", "care_savings"
_CASCADE = "plhiv", "diagnosed", "on_art", "suppressed"
_ELIGIBILITY = "plhiv", "eligible_500", "eligible_350", *_CASCADE[1:], "on_second_line"


def needs_plans(run: Investment) -> object:
    return run.plans


def _yearly(
    title: str,
    subtitle: str,
    unit: str,
    cases: Sequence[Case],
    lines: Callable[[Investment], Iterable[_Line]],
) -> Chart:
    spans = [case.run.years for case in cases]
    years = range(min(span.start for span in spans), max(span.stop for span in spans))
    series: list[Series] = []
    for case, span in zip(cases, spans, strict=True):
        padding = span.start - years.start, years.stop - span.stop
        for name, values, bounds in lines(case.run):
            if bounds is not None:
                bounds = np.pad(bounds, ((0, 0), padding), constant_values=np.nan)
            padded = np.pad(values, padding, constant_values=np.nan)
            series.append(Series(words.titled(cases, case, name), len(series), padded, bounds))
    subtitle = " · ".join(filter(None, (cases[0].title if len(cases) == 1 else "", subtitle)))
    return Chart(title, subtitle, unit, tuple(map(str, years)), series, 2 * (unit == "%"))


def _over_time(cases: Sequence[Case], option: str) -> Chart:
    def lines(run: Investment) -> Iterator[_Line]:
        for name, label in run.labels.items():
            measure = partial(Scenarios.total, scenario=name, name=option)
            yield label, measure(run.central)[0], run.bounds(measure) if name == "current" else None
        if option in run.aim:
            yield "AIM", run.aim[option], None

    unit = words.per_year(cases) if option in _MONEY else ""
    chart = _yearly(_(_TOTALS[option]), _("By scenario"), unit, cases, lines)
    if any(option in case.run.aim for case in cases):
        return replace(chart, note=_("AIM is a separate model, which does not depend on spending."))
    return chart


def _scenario_options(run: Investment) -> dict[str, str]:
    return {"current": run.labels["current"]} | run.labels


def _within_scenario(
    title: str, unit: str, lines: Callable[[Investment, str], Iterable[tuple[str, Array]]]
) -> Exhibit:
    def make(cases: Sequence[Case], option: str) -> Chart:
        def own(run: Investment) -> list[_Line]:
            found = lines(run, option) if option in run.plans else ()
            return [(name, values, None) for name, values in found]

        return _yearly(_(title), cases[0].run.labels[option], _(unit), cases, own)

    help = N_("Under the scenario picked.")
    return Exhibit(title, help, Shape.YEARS, make, _scenario_options, needs=needs_plans)


def _by_population(title: str, unit: str, measure: str) -> Exhibit:
    def lines(run: Investment, scenario: str) -> Iterable[tuple[str, Array]]:
        if measure == "prevalence":
            table = run.central.joined(scenario, outcomes.prevalence)
        else:
            table = run.central.by_population(scenario, measure)
        return zip(run.data.names, table[0].T, strict=True)

    return _within_scenario(title, unit, lines)


def _by_route(run: Investment, scenario: str) -> Iterable[tuple[str, Array]]:
    return zip(map(_, ROUTES.values()), run.central.by_route(scenario)[0].T, strict=True)


def _eligibility(run: Investment, scenario: str) -> Iterable[tuple[str, Array]]:
    return ((_(MEASURES[step]), run.central.total(scenario, step)[0]) for step in _ELIGIBILITY)


def _cascade_years(run: Investment) -> tuple[int, int]:
    """The latest year before the scenarios with a figure on ART, and the evaluation's last."""
    first, last = (run.years[run.spending.evaluated][at] for at in (0, -1))
    rows = (row for row in run.inputs.records["invest_care"] if row["series"] == "on_art")
    known = [year for row in rows for year in known_years(row) if run.years.start <= year < first]
    return max(known, default=first - 1), last


def _cascade(cases: Sequence[Case], option: str) -> Chart:
    series: list[Series] = []
    notes = []
    for case in (case for case in cases if option in case.run.plans):
        run = case.run
        steps = np.array([run.central.total(option, step)[0] for step in _CASCADE])
        for year in _cascade_years(run):
            people = steps[:, run.years.index(year)]
            shares = "–".join(format_number(100 * n / (people[0] or 1), 0) for n in people[1:])
            name = _("{year}: {shares}% of all with HIV").format(year=year, shares=shares)
            series.append(Series(words.titled(cases, case, name), len(series), people))
        percent = short_number(float(run.inputs["invest_suppressed"][0]), 1)
        note = _("Viral suppression is an input: {percent}% of those on ART.").format(
            percent=percent
        )
        notes.append(words.titled(cases, case, note))
    return Chart(
        _("Treatment cascade"),
        cases[0].run.labels[option],
        _("people"),
        tuple(_(MEASURES[step]) for step in _CASCADE),
        series,
        corner=_("Indicator"),
        keeps_order=True,
        note=words.paragraphs(notes),
    )


EXHIBITS = (
    Exhibit(
        N_("Scenarios over time"),
        N_("The indicator picked, in every scenario."),
        Shape.YEARS,
        _over_time,
        lambda run: {name: _(label) for name, label in _TOTALS.items()},
        needs=needs_plans,
    ),
    _by_population(N_("Prevalence by population"), "%", "prevalence"),
    _by_population(N_("Infections by population"), N_("people a year"), "new_infections"),
    _by_population(N_("Deaths by population"), N_("deaths a year"), "aids_deaths"),
    _by_population(N_("DALYs by population"), N_("DALYs"), "dalys"),
    _within_scenario(N_("Infections by route"), N_("people a year"), _by_route),
    Exhibit(
        N_("Treatment cascade"),
        N_("Under the scenario picked."),
        Shape.BARS,
        _cascade,
        _scenario_options,
        needs=needs_plans,
    ),
    _within_scenario(N_("Care cascade and eligibility"), N_("people"), _eligibility),
)
