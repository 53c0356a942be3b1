"""A scenario set against its baseline: what it adds or averts, and what was assumed."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from spectrumpy.core.ages import ADULTS, CHILDREN, ages_of
from spectrumpy.core.arrays import Array, ratio
from spectrumpy.core.content import Figure, Panel, Plots, Row, Table, Trace
from spectrumpy.core.exhibits import Case, Exhibit, Shape, bounds_of
from spectrumpy.core.indicators import Menu
from spectrumpy.core.results import Key
from spectrumpy.core.years import describe_years
from spectrumpy.models.aim.cautions.scenario import under_aim4
from spectrumpy.models.aim.inputs import scenario
from spectrumpy.models.aim.run.cd4 import StagedEpidemic
from spectrumpy.models.aim.run.epidemic import Epidemic
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _
from spectrumpy.text.numbers import format_number, short_number


class Measure(NamedTuple):
    label: str
    #: The indicator of its difference from the baseline, and the ages counted.
    indicator: str
    age: str
    #: [batch, year, ..., age]
    people: Callable[[Epidemic], Array]
    #: Whether its years can be added up.
    is_flow: bool = True

    def yearly(self, run: Epidemic) -> Array:
        people = self.people(run)[0][..., ages_of(self.age)]
        return people.reshape(len(people), -1).sum(axis=1)


def aids_orphans(run: Epidemic) -> Array:
    return run.orphans["total_aids"]


INFECTIONS = Measure(
    N_("New HIV infections"), "infections_against_baseline", "all", lambda run: run.infections
)
DEATHS = Measure(
    N_("AIDS deaths"), "aids_deaths_against_baseline", "all", lambda run: run.aids_deaths
)
MEASURES = (
    INFECTIONS,
    DEATHS,
    INFECTIONS._replace(label=N_("New HIV infections in children"), age="0-14"),
    Measure(
        N_("Children orphaned by AIDS"), "orphans_against_baseline", "0-17", aids_orphans, False
    ),
)


def baseline_of(run: Epidemic) -> StagedEpidemic:
    if not isinstance(run, StagedEpidemic) and run.inputs.meets(scenario.IS_SCENARIO):
        raise InputError(under_aim4())
    if not isinstance(run, StagedEpidemic) or run.baseline is None:
        raise InputError(_("It is not a scenario. Edit > New scenario makes one."))
    if scenario.first_year(run.inputs) > run.inputs.years[-1]:
        raise InputError(_("The scenario begins after the projection's last year."))
    return run.baseline


def own_years(run: Epidemic) -> slice:
    """The scenario's years, along those of the projection."""
    return slice(max(scenario.first_year(run.inputs) - run.inputs.years.start, 0), None)


def _baseline_title(run: Epidemic) -> str:
    return str(run.inputs.saved[scenario.BASELINE.id].get("title", ""))


def _rounded(people: float) -> str:
    """To two significant figures, which is as far as a scenario can be trusted."""
    return format_number(float(f"{people:.2g}"), 0)


def outcome(run: Epidemic) -> str:
    """The scenario's answer in a sentence."""
    baseline, own = baseline_of(run), own_years(run)
    infections, deaths = (
        (each.yearly(run) - each.yearly(baseline))[own].sum() for each in (INFECTIONS, DEATHS)
    )
    years = describe_years(run.inputs.years[own])
    if max(abs(infections), abs(deaths)) < 0.5:
        return _(
            "In {years} the scenario has the same infections and deaths as its baseline."
        ).format(years=years)
    parts = (
        _("new infections are {count} higher")
        if infections > 0
        else _("new infections are {count} lower"),
        _("AIDS deaths {count} higher") if deaths > 0 else _("AIDS deaths {count} lower"),
    )
    return _("Over {years}, {infections} and {deaths} than in the baseline.").format(
        years=years,
        infections=parts[0].format(count=_rounded(abs(infections))),
        deaths=parts[1].format(count=_rounded(abs(deaths))),
    )


def coverage(run: Epidemic, ages: slice) -> Array:
    """[year] percent of people with HIV who are on ART."""
    on_art, plhiv = (people[0, :, :, ages].sum(axis=(1, 2)) for people in (run.on_art, run.plhiv))
    return 100 * ratio(on_art, plhiv)


#: The inputs of each programme's coverage: its numbers, and last its percent.
_ADULT_ART = "art_number", "art_percent"
_CHILD_ART = "children_on_art", "children_on_art_by_age", "children_on_art_percent"
_PMTCT = "regimen_number", "regimen_percent"


def _is_edited(run: Epidemic, input_ids: Sequence[str]) -> bool:
    base = baseline_of(run).inputs
    return not all(np.array_equal(run.inputs[name], base[name]) for name in input_ids)


def _stops(run: Epidemic) -> Array:
    """[year] months without drugs, times the percent of patients. Only a scenario has any."""
    stops = run.inputs["art_stop_months"][0] * run.inputs["art_stop_percent"][0]
    return stops * run.inputs.meets(scenario.IS_SCENARIO)


def _keeps_number(run: Epidemic, input_ids: Sequence[str], at: int) -> bool:
    """Whether in that year a programme is for the number of people entered in the baseline."""
    is_number = any(run.inputs[name][..., at].any() for name in input_ids[:-1])
    return is_number and not _is_edited(run, input_ids) and not _stops(run)[at]


def changes(run: Epidemic) -> Iterator[str]:
    """How the scenario's programmes differ, each in the last year in which it does."""
    baseline, years = baseline_of(run), np.array(run.inputs.years)
    levers: list[tuple[str, Callable[[Epidemic], Array], Sequence[str]]] = [
        (_("Adults on ART"), lambda each: coverage(each, ADULTS), _ADULT_ART),
        (_("Children on ART"), lambda each: coverage(each, CHILDREN), _CHILD_ART),
        (
            _("Mothers still on PMTCT at delivery, after drop-out"),
            lambda each: 100 * ratio(each.pmtct, each.exposed_births)[0],
            _PMTCT,
        ),
        (_("Change in transmission"), lambda each: each.inputs["transmission_change"][0], ()),
        (
            _("Reduction of transmission on ART"),
            lambda each: each.inputs["art_prevention"][0],
            (),
        ),
    ]
    for label, percents, entered in levers:
        own, base = percents(run), percents(baseline)
        for at in np.flatnonzero(np.nan_to_num(np.abs(own - base)) >= 0.5)[-1:]:
            message = (
                _("{lever} in {year}: {own}%, against {baseline}%, as the number entered is kept.")
                if _keeps_number(run, entered, at)
                else _("{lever} in {year}: {own}%, against {baseline}%.")
            )
            yield message.format(
                lever=label,
                year=years[at],
                own=format_number(own[at], 0),
                baseline=format_number(base[at], 0),
            )
    months, share = run.inputs["art_stop_months"][0], run.inputs["art_stop_percent"][0]
    for at in np.flatnonzero(_stops(run) != _stops(baseline)):
        yield _("Months without drugs in {year}: {months}, for {percent}% of patients.").format(
            year=years[at], months=short_number(months[at], 1), percent=short_number(share[at], 0)
        )


def assumptions(run: Epidemic) -> str:
    reduction = run.inputs["art_prevention"][0, own_years(run)]
    percents = dict.fromkeys(format_number(each, 0) for each in (reduction.min(), reduction.max()))
    said = _(
        "Assumed: from {first} the transmission rate is that of “{baseline}”, apart from any change "
        "entered, and ART lowers transmission by {percent}%. People who lose treatment progress and die "
        "as the untreated do. Nobody has a higher risk of death on ART than without it."
    ).format(
        first=scenario.first_year(run.inputs),
        baseline=_baseline_title(run),
        percent="–".join(percents),
    )
    if _is_edited(run, _ADULT_ART) and not _is_edited(run, _PMTCT):
        said += " " + _("PMTCT stays as entered in the baseline: it does not follow adult ART.")
    return said


def _note(cases: Sequence[Case], has_ranges: bool = False) -> str:
    paragraphs = []
    for case in cases:
        name = [f"{case.title}:"] if len(cases) > 1 else []
        paragraphs.append(" ".join([*name, outcome(case.run), *changes(case.run)]))
    paragraphs += dict.fromkeys(assumptions(case.run) for case in cases)
    if has_ranges:
        paragraphs.append(
            _(
                "Each 95% range is from draws in which scenario and baseline share the same uncertain "
                "inputs. The effect of ART on transmission is taken as certain."
            )
        )
    return "\n".join(paragraphs)


def _range(case: Case, indicator: str, age: str, at: int) -> tuple[str, ...]:
    """A cell, where any range has been calculated."""
    ends = bounds_of(case).get(Key(indicator, "both", age))
    if ends is None:
        return ("",)
    low, high = (format_number(end, 0) for end in ends[:, at])
    return (_("{low} to {high}").format(low=low, high=high),)


def _compared(own: float, base: float) -> tuple[Figure, ...]:
    return Figure(base, 0), Figure(own, 0), Figure(own - base, 0)


def _summary_rows(case: Case) -> Iterator[Row]:
    years, own = case.run.inputs.years, own_years(case.run)
    for measure in MEASURES:
        ours, base = measure.yearly(case.run), measure.yearly(baseline_of(case.run))
        if measure.is_flow and len(years[own]) > 1:
            bounds = _range(case, f"cumulative_{measure.indicator}", measure.age, -1)
            label = f"{_(measure.label)}, {describe_years(years[own])}"
            yield Row(label, (*_compared(ours[own].sum(), base[own].sum()), *bounds))
        bounds = _range(case, measure.indicator, measure.age, -1)
        yield Row(f"{_(measure.label)}, {years[-1]}", (*_compared(ours[-1], base[-1]), *bounds))


def _yearly_rows(case: Case) -> Iterator[Row]:
    years, own = case.run.inputs.years, own_years(case.run)
    for measure in MEASURES:
        yield Row(_(measure.label), is_heading=True)
        ours, base = measure.yearly(case.run), measure.yearly(baseline_of(case.run))
        for at in range(own.start, len(years)):
            cells: tuple[Figure | str, ...] = (
                *_compared(ours[at], base[at]),
                *_range(case, measure.indicator, measure.age, at),
            )
            total: Figure | str = (
                Figure((ours - base)[own.start : at + 1].sum(), 0) if measure.is_flow else ""
            )
            bounds = _range(case, f"cumulative_{measure.indicator}", measure.age, at)
            yield Row(str(years[at]), (*cells, total, *bounds))


def _table(
    title: str, cases: Sequence[Case], rows_of: Callable[[Case], Iterator[Row]], *more_columns: str
) -> Table:
    rows: list[Row] = []
    for case in cases:
        rows += [Row(case.title, is_heading=True)] if len(cases) > 1 else []
        rows += rows_of(case)
    columns = (
        _("Baseline"),
        _("Scenario"),
        _("Extra (+) or averted (−)"),
        _("95% range"),
        *more_columns,
    )
    subtitle, has_ranges = cases[0].title if len(cases) == 1 else "", any(map(bounds_of, cases))
    table = Table(title, subtitle, "", columns, rows, note=_note(cases, has_ranges))
    return table if has_ranges else table.without_columns(3, 5)


def summary(cases: Sequence[Case], option: str = "") -> Table:
    return _table(_("Scenario against its baseline"), cases, _summary_rows)


def _yearly(cases: Sequence[Case], option: str) -> Table:
    title = _("Scenario against its baseline, by year")
    return _table(title, cases, _yearly_rows, _("Cumulative"), _("95% range"))


#: Years shown before a scenario's first.
_LEAD_IN = 5


def picture(cases: Sequence[Case], option: str = "") -> Plots:
    first = min(scenario.first_year(case.run.inputs) for case in cases) - _LEAD_IN
    if len(cases) == 1:  # The first colour is then the baseline's, as it is in the list.
        cases = [cases[0]._replace(style=cases[0].style or 1)]
    unused_styles = (style for style in range(100) if all(style != case.style for case in cases))
    lines: dict[str, tuple[int, Epidemic]] = {}
    for case in cases:
        name = _("Baseline: {title}").format(title=_baseline_title(case.run))
        if name not in lines:
            lines[name] = next(unused_styles), baseline_of(case.run)
    lines |= {case.title: (case.style, case.run) for case in cases}

    def trace(measure: Measure, name: str, style: int, run: Epidemic) -> Trace:
        years = np.array(run.inputs.years, float)
        return Trace(name, style, years[years >= first], measure.yearly(run)[years >= first])

    panels = [
        Panel(_(measure.label), [trace(measure, name, *line) for name, line in lines.items()])
        for measure in MEASURES
    ]
    return Plots(_("Scenario against its baseline"), "", panels, note=_note(cases))


PICTURE = Exhibit(
    N_("Scenario and baseline"),
    N_("Infections, deaths, child infections and orphans in each scenario and its baseline."),
    Shape.PICTURE,
    picture,
    needs=baseline_of,
    is_optional=True,
)
MENU = Menu(
    "scenario",
    N_("Scenario against its baseline"),
    exhibits=(
        PICTURE,
        Exhibit(
            N_("Extra or averted, in all"),
            N_("What each scenario adds or averts over its years, with ranges from paired draws."),
            Shape.TABLE,
            summary,
            needs=baseline_of,
            is_optional=True,
            has_ranges=True,
        ),
        Exhibit(
            N_("Extra or averted, by year"),
            N_("The same for each year, and cumulatively."),
            Shape.TABLE,
            _yearly,
            needs=baseline_of,
            is_optional=True,
            has_ranges=True,
        ),
    ),
)
