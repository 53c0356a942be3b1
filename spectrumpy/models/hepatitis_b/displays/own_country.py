"""One country's page: its studies, its estimates, the target and the infections averted."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from spectrumpy.core.arrays import Array
from spectrumpy.core.content import Figure, Panel, Plots, Row, Table, Trace
from spectrumpy.core.exhibits import Case
from spectrumpy.core.records import Record
from spectrumpy.models.hepatitis_b.displays import wording
from spectrumpy.models.hepatitis_b.displays.over_time import chosen_country, targets_at
from spectrumpy.models.hepatitis_b.equations.estimates import Course
from spectrumpy.models.hepatitis_b.equations.evidence import Evidence
from spectrumpy.models.hepatitis_b.equations.impact import (
    TARGET_PERCENT,
    TARGET_YEAR,
    infections_averted,
)
from spectrumpy.models.hepatitis_b.equations.prevalence import AGES, interval
from spectrumpy.models.hepatitis_b.equations.regression import exact_interval
from spectrumpy.models.hepatitis_b.inputs import defaults, places
from spectrumpy.models.hepatitis_b.inputs.coverage import YEARS
from spectrumpy.models.hepatitis_b.inputs.studies import KINDS, age_class, exclusion
from spectrumpy.models.hepatitis_b.run import Hepatitis
from spectrumpy.text.i18n import _, ngettext
from spectrumpy.text.numbers import format_number, short_number

#: The page starts here, or at the country's first study.
_FIRST_YEAR = 1990


class CountryPage(NamedTuple):
    """Nothing on it is extrapolated: such figures are left out, and it says so."""

    #: Whole sentences: today's prevalence, the target, and the infections averted.
    findings: list[str]
    plots: Plots
    figures: Table
    studies: Table


class _Country:
    """What a page is made from."""

    def __init__(self, run: Hepatitis, code: str) -> None:
        self.run, self.code = run, code
        self.studies = [study for study in run.used if study["country"] == code]
        first = min([_FIRST_YEAR, run.year, *(int(study["year"]) for study in self.studies)])
        self.years = range(first, max(TARGET_YEAR, run.year) + 1)
        self.prevalence = run.estimates.over_time(code, self.years)
        self.births = range(YEARS.start, self.years.stop)
        self.averted = infections_averted(run.estimates, code, self.births[-1])
        self.is_vaccinating = bool(run.coverage.percents[:, places.index()[code]].any())

    def prevalence_in(self, age: str, year: int) -> tuple[Array, Evidence]:
        course, at = self.prevalence[age], self.years.index(year)
        return course.draws[:, at], course.evidence[at]

    def averted_by(self, year: int) -> tuple[int, Array, Evidence]:
        """Or by the last year before it that can be quoted, if any were averted by then."""
        at = max(year - self.births.start, 0)
        is_known = self.averted.is_quotable & self.averted.draws.any(axis=0)
        at = max(np.flatnonzero(is_known[: at + 1]).tolist(), default=at)
        return self.births[at], self.averted.draws[:, at], self.averted.evidence[at]


def _rounded(counts: Array) -> Array:
    """To two significant figures, which is all that such a count can bear."""
    return np.array([float(f"{count:.2g}") for count in counts]).round()


def _in_words(figures: Array, decimals: int) -> dict[str, str]:
    texts = (format_number(figure, decimals) for figure in figures)
    return dict(zip(("value", "lower", "upper"), texts, strict=True))


def _prevalence_findings(country: _Country) -> Iterator[str]:
    year = country.run.year
    for age in "0-4", "16+":
        draws, kind = country.prevalence_in(age, year)
        if kind.is_quotable:
            text = _("{ages}, {year}: {value}% ({lower}–{upper}) carry HBsAg. {evidence}.")
        else:
            text = _("{ages}, {year}: no figure can be quoted. {evidence}.")
        whom = {"ages": _(AGES[age]), "year": year, "evidence": _(kind.value)}
        yield text.format(**whom, **_in_words(interval(draws), 2))


def _target_finding(country: _Country) -> str:
    draws, kind = country.prevalence_in("0-4", TARGET_YEAR)
    target = {"year": TARGET_YEAR, "percent": short_number(TARGET_PERCENT, 1)}
    if not kind.is_quotable:
        text = _("The studies cannot tell whether the target of {percent}% will be met by {year}.")
        return text.format(**target)
    percent = round(100 * float(np.mean(draws <= TARGET_PERCENT)))
    chance = {0: "<1", 100: ">99"}.get(percent, str(percent))
    text = _(
        "Under five in {year}: {value}% ({lower}–{upper}). The chance of meeting the target of "
        "{percent}% is {chance}%."
    )
    return text.format(**target, **_in_words(interval(draws), 2), chance=chance)


def _averted_finding(country: _Country) -> str:
    year, draws, kind = country.averted_by(country.run.year)
    if not country.is_vaccinating:
        return _("No vaccination is entered for this country.")
    if not kind.is_quotable:
        return _("The studies cannot tell how many infections vaccination has averted.")
    text = _("Chronic infections averted in children born up to {year}: {value} ({lower}–{upper}).")
    return text.format(year=year, **_in_words(_rounded(interval(draws)), 0))


def _study_label(study: Record) -> str:
    ages = "–".join(short_number(study[end], 1) for end in ("age_from", "age_to"))
    return wording.joined(f"{study['number']}. {_(KINDS[study['kind']][0])}", ages)


def _line(name: str, style: int, years: range, course: Course, shown: NDArray[np.bool_]) -> Trace:
    found = np.where(shown, interval(course.draws), np.nan)
    return Trace(name, style, np.array(years, dtype=float), found[0], found[1:])


def _points(name: str, style: int, studies: Sequence[Record]) -> Trace:
    year, percent, positive, tested = (
        defaults.column(studies, each) for each in ("year", "prevalence", "positive", "tested")
    )
    bounds, labels = 100 * exact_interval(positive, tested), tuple(map(_study_label, studies))
    return Trace(name, style, year, percent, bounds, is_points=True, labels=labels)


def _panels(country: _Country, style: int) -> Iterator[Panel]:
    """Those that have something to show."""
    for index, age in enumerate(("0-4", "5-15", "16+")):
        own = [study for study in country.studies if age_class(study["mean_age"]) == index]
        course, traces = country.prevalence[age], []
        if course.is_quotable.any() and (own or age in AGES):
            traces.append(_line(_("Estimate"), style, country.years, course, course.is_quotable))
        traces += [_points(_("Studies"), style + 1, own)] if own else []
        if traces:
            # The target lies too far below the unvaccinated for a linear scale to show both.
            title, targets = wording.prevalence_title(age), targets_at(age)
            yield Panel(title, traces, decimals=2, targets=targets, is_logarithmic=bool(targets))
    shown = country.averted.is_quotable & (np.array(country.births) >= country.years.start)
    if country.averted.draws[:, shown].any():
        line = _line(_("Estimate"), style, country.births, country.averted, shown)
        yield Panel(_("Chronic infections averted, in children born up to each year"), [line])


def _figure_rows(country: _Country) -> Iterator[Row]:
    def row(label: str, figures: Array, kind: Evidence, decimals: int) -> Row:
        cells = wording.figures(figures, decimals) if kind.is_quotable else ("", "", "")
        return Row(label, (*cells, _(kind.value)))

    run, years = country.run, sorted({country.run.year, TARGET_YEAR})
    before = run.before_vaccination
    for age in AGES:
        yield Row(wording.prevalence_title(age), is_heading=True)
        figures, kind = before.intervals[age][country.code], before.evidence[age][country.code]
        yield row(_("Before vaccination"), figures, kind, 2)
        for year in years:
            draws, kind = country.prevalence_in(age, year)
            yield row(str(year), interval(draws), kind, 2)
    if country.is_vaccinating:
        yield Row(
            _("Chronic infections averted, in children born up to each year"), is_heading=True
        )
        for year, draws, kind in {
            each[0]: each for each in map(country.averted_by, years)
        }.values():
            yield row(str(year), _rounded(interval(draws)), kind, 0)


def _study_rows(run: Hepatitis, code: str) -> Iterator[Row]:
    own = [study for study in run.studies if study["country"] == code]
    for study in sorted(own, key=lambda study: study.get("year", np.inf)):
        counts = (study["tested"], 0), (study["prevalence"], 1), (study.get("hepb3", np.nan), 0)
        remark = _("Biased") if study["biased"] == "yes" else ""
        if reason := exclusion(study):
            remark = _("Excluded: {reason}").format(reason=reason)
        year = f"{study['year']:g}" if "year" in study else ""
        yield Row(_study_label(study), (year, *(Figure(*each) for each in counts), remark))
    if not own:
        yield Row("", text=_("There are no studies of this country."))


def country_page(run: Hepatitis, code: str, style: int = 0) -> CountryPage:
    """For the country with this ISO code, from a run that has been fitted."""
    country, count = _Country(run, code), run.counts[code]
    title = _("Hepatitis B: {country}").format(country=wording.group_label(code))
    studies = ngettext("{count} study used", "{count} studies used", count).format(count=count)
    findings = [*_prevalence_findings(country), _target_finding(country), _averted_finding(country)]
    notes = [wording.method_note([run])]
    if country.is_vaccinating:
        three, birth = run.coverage.percents[:, places.index()[code], YEARS.index(TARGET_YEAR)]
        assumed = _(
            "Coverage in {year} is taken as {three:.0f}% for three doses and {birth:.0f}% at birth."
        )
        notes.append(assumed.format(year=TARGET_YEAR, three=three, birth=birth))
    if not all(country.prevalence[age].is_quotable.all() for age in AGES):
        notes.append(_("Estimates that are extrapolated beyond the data are left blank."))
    note, panels = " ".join(notes), list(_panels(country, style))
    figures = _("Estimate"), *wording.bounds_labels(), _("Evidence")
    columns = _("Year"), _("Tested"), _("HBsAg (%)"), _("Three doses (%)"), _("Remark")
    return CountryPage(
        findings,
        Plots(title, studies, panels, "\n".join([*findings, note])),
        Table(title, studies, "", figures, list(_figure_rows(country)), note),
        Table(title, studies, _("Population and ages"), columns, list(_study_rows(run, code))),
    )


def _page(cases: Sequence[Case], option: str) -> CountryPage:
    _title, style, run = cases[0]
    return country_page(run, chosen_country(run, option), style)


def page_plots(cases: Sequence[Case], option: str) -> Plots:
    """A country with nothing to draw has only its findings, which say why."""
    return _page(cases, option).plots


def page_figures(cases: Sequence[Case], option: str) -> Table:
    return _page(cases, option).figures


def page_studies(cases: Sequence[Case], option: str) -> Table:
    return _page(cases, option).studies
