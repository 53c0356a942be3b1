"""AIM's part of a brief: the epidemic now, its change since 2010, and 95-95-95."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice

from spectrumpy.models.aim import AIM
from spectrumpy.models.aim.displays import targets
from spectrumpy.models.aim.equations.targets import BASELINE_YEAR
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _
from spectrumpy.text.numbers import format_number
from spectrumpy.views.brief import rounding
from spectrumpy.views.brief.parts import Headline, Part, sentences_of, titled, with_headlines
from spectrumpy.views.brief.sources import (
    estimate,
    exhibit_display,
    headline,
    indicator_display,
    latest_year,
    small_chart,
)
from spectrumpy.views.display import Shown

_HEADLINES = 8
#: Charts start here, as UNAIDS's do.
_FIRST_YEAR = 1990
_CHANGES = {
    "new_infections": "infections_change_since_2010",
    "aids_deaths": "deaths_change_since_2010",
}
_CHARTS = {
    "plhiv": N_("People living with HIV"),
    "new_infections": N_("New HIV infections"),
    "aids_deaths": N_("AIDS deaths"),
    "art_coverage": N_("ART coverage (%)"),
}
_STEPS = {
    "knows_status_percent": N_("Know their HIV status"),
    "treated_percent": N_("On ART, of those who know their status"),
    "suppressed_percent": N_("Virally suppressed, of those on ART"),
}
#: Percent. Up to here, a step's excess over 100 is put down to the model's uncertainty.
_MOST_CREDIBLE = 105
_OF_CHILDREN = (
    ("plhiv", "0-14", N_("Children living with HIV")),
    ("new_infections", "0-14", N_("New HIV infections in children")),
    ("orphans_total_aids", "0-17", N_("Children orphaned by AIDS")),
)


def has_epidemic(each: Shown) -> bool:
    return bool(each.projection.on_demand.series("plhiv").any())


def _figure(each: Shown, indicator_id: str, year: int, age: str = "all") -> float:
    return estimate(each, indicator_display(AIM, indicator_id, age), year)[0]


def _change(each: Shown, indicator_id: str, year: int) -> float:
    """Percent since 2010, or NaN."""
    return _figure(each, _CHANGES[indicator_id], year) if year > BASELINE_YEAR else math.nan


def _change_remark(percent: float) -> str:
    if math.isnan(percent):
        return ""
    if abs(percent) < 0.5:
        return _("The same as in 2010")
    text = _("Up {percent}% since 2010") if percent > 0 else _("Down {percent}% since 2010")
    return text.format(percent=format_number(abs(percent), 0))


def _count(each: Shown, indicator_id: str, age: str, label: str, year: int) -> Headline:
    display = indicator_display(AIM, indicator_id, age)
    has_change = indicator_id in _CHANGES and age == "all"
    remark = _change_remark(_change(each, indicator_id, year)) if has_change else ""
    return headline(
        _(label), display, estimate(each, display, year), rounding.people, False, remark
    )


def _cascade_year(each: Shown) -> int | None:
    try:
        return targets.cascade_years(each.projection.on_demand.run(AIM.id))[0]
    except InputError:
        return None


def _is_impossible(each: Shown, step_id: str, year: int, age: str) -> bool:
    """The second step is out of those who know their status, so it falls with the first."""
    steps = {step_id, "knows_status_percent"} if step_id == "treated_percent" else {step_id}
    return any(_figure(each, step, year, age) > _MOST_CREDIBLE for step in steps)


def _cascade(each: Shown) -> Iterator[Headline]:
    """Each step that has credible data, at all ages, or else in adults."""
    if (year := _cascade_year(each)) is None:
        return
    leads_to = exhibit_display(AIM, targets.EXHIBITS[0], str(year))
    for indicator_id, name in _STEPS.items():
        for age, label in ("all", "{name}, {year}"), ("15+", _("{name}: adults, {year}")):
            figures = estimate(each, indicator_display(AIM, indicator_id, age), year)
            if math.isfinite(figures[0]) and not _is_impossible(each, indicator_id, year, age):
                remarks = [_("Target {percent}%").format(percent=95)]
                children = _figure(each, indicator_id, year, "0-14")
                if math.isfinite(children) and not _is_impossible(each, indicator_id, year, "0-14"):
                    text = _("children {percent}%")
                    remarks.append(text.format(percent=rounding.coverage(children)))
                named = label.format(name=_(name), year=year)
                yield headline(
                    named, leads_to, figures, rounding.coverage, True, " · ".join(remarks)
                )
                break


def _headlines(each: Shown, year: int, is_alone: bool) -> Iterator[Headline]:
    """Children's figures take the places that 95-95-95 leaves."""
    for indicator_id in "plhiv", "new_infections", "aids_deaths":
        yield _count(each, indicator_id, "all", _CHARTS[indicator_id], year)
    display = indicator_display(AIM, "prevalence", "15-49")
    figures = estimate(each, display, year)
    yield headline(_("HIV prevalence, ages 15-49"), display, figures, rounding.prevalence, True)
    display = indicator_display(AIM, "art_coverage")
    if math.isfinite((figures := estimate(each, display, year))[0]):
        treated = _figure(each, "on_art", year)
        remark = _("On ART: {count}").format(count=rounding.about(treated)) if treated else ""
        yield headline(_("ART coverage"), display, figures, rounding.coverage, True, remark)
    children = (_count(each, *line, year) for line in _OF_CHILDREN if is_alone)
    yield from islice(chain(_cascade(each), children), _HEADLINES - 5)


def _trend(infections: float, deaths: float) -> str:
    def phrase(percent: float, fall: str, level: str, rise: str) -> str:
        text = level if abs(percent) < 0.5 else rise if percent > 0 else fall
        return text.format(percent=format_number(abs(percent), 0))

    first = phrase(
        infections,
        _("new infections have fallen by {percent}%"),
        _("new infections have not changed"),
        _("new infections have risen by {percent}%"),
    )
    second = phrase(
        deaths,
        _("AIDS deaths have fallen by {percent}%"),
        _("AIDS deaths have not changed"),
        _("AIDS deaths have risen by {percent}%"),
    )
    return _("Since 2010, {infections} and {deaths}.").format(infections=first, deaths=second)


def _outlook(each: Shown, year: int) -> str:
    """Against the target for 2030, where the projection reaches it."""
    changes = [_change(each, indicator_id, 2030) for indicator_id in _CHANGES]
    if year >= 2030 or not all(map(math.isfinite, changes)):
        return ""
    if max(changes) <= -0.5:
        return _(
            "By 2030 the falls are projected to be {infections}% and {deaths}%, against a target of 90%."
        ).format(infections=format_number(-changes[0], 0), deaths=format_number(-changes[1], 0))
    infections, deaths = (rounding.change(change) for change in changes)
    return _(
        "From 2010 to 2030 the projected change is {infections} for infections and {deaths} for deaths, "
        "against a target of −90% for both."
    ).format(infections=infections, deaths=deaths)


def _sentences(each: Shown, year: int, is_alone: bool) -> Iterator[str]:
    """Beside others, the change since 2010 leads: their table has the rest."""
    changes = [_change(each, indicator_id, year) for indicator_id in _CHANGES]
    has_changes = all(map(math.isfinite, changes))
    covered = _figure(each, "art_coverage", year)
    if math.isfinite(covered) and (is_alone or not has_changes):
        yield _(
            "In {year} the estimated number of people living with HIV was {count}, and {percent}% "
            "of them were on treatment."
        ).format(
            year=year,
            count=rounding.people(_figure(each, "plhiv", year)),
            percent=rounding.coverage(covered),
        )
    if has_changes:
        yield _trend(*changes)
        yield _outlook(each, year)


def _notes(each: Shown) -> Iterator[str]:
    if (year := _cascade_year(each)) and any(
        _is_impossible(each, step, year, age) for step in _STEPS for age in ("all", "15+", "0-14")
    ):
        yield _(
            "Figures of 95-95-95 that rest on a share above {percent}% are left out. "
            "Check that the numbers entered are for this population."
        ).format(percent=_MOST_CREDIBLE)
    if each.ranges and each.ranges.bounds:
        text = _("Ranges and shaded bands come from repeated runs of the model (draws: {draws}).")
        yield text.format(draws=each.ranges.draws)
        yield _("A figure without a range follows from what was entered.")
    yield _(
        "Figures are model estimates, rounded as UNAIDS rounds them. "
        "After the last data they are projections."
    )


def part(shown: Sequence[Shown]) -> Part:
    year, is_alone = latest_year(shown), len(shown) == 1
    first_year = _FIRST_YEAR if year > _FIRST_YEAR + 10 else 0
    charts = (
        small_chart(replace(indicator_display(AIM, name), first_year=first_year), shown, _(title))
        for name, title in _CHARTS.items()
    )
    made = Part(
        AIM,
        _("HIV in {year}").format(year=year),
        sentences_of(shown, lambda each: _sentences(each, year, is_alone)),
        charts=tuple(charts),
        notes=titled(shown, _notes),
    )
    return with_headlines(made, shown, lambda each: _headlines(each, year, is_alone))
