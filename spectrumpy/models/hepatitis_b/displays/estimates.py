"""The displays of Hepatitis B: its estimates, and the menu."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from spectrumpy.core.content import Area, Chart, Figure, Map, Ranking, Row, Series, Table
from spectrumpy.core.exhibits import Case, Exhibit, Shape, stacked
from spectrumpy.core.indicators import Menu
from spectrumpy.models.hepatitis_b.displays import checks as fit_exhibits
from spectrumpy.models.hepatitis_b.displays.checks import age_options, figures, needs
from spectrumpy.models.hepatitis_b.equations.estimates import group_label
from spectrumpy.models.hepatitis_b.equations.model import AGES
from spectrumpy.models.hepatitis_b.inputs import places
from spectrumpy.models.hepatitis_b.run import Hepatitis
from spectrumpy.text.i18n import N_, _

#: In percent: WHO's targets for children (0.1 and 1), and its classes of endemicity (2, 5 and 8).
_MAP_BREAKS = 0.1, 1, 2, 5, 8


def _title(age: str) -> str:
    return _("HBsAg prevalence (%): {ages}").format(ages=_(AGES[age][0]))


def _lacks_coverage(run: Hepatitis, group: str) -> bool:
    is_known = run.coverage.is_known
    return bool(group in places.index() and is_known.any() and not is_known[places.index()[group]])


def _subtitle(cases: Sequence[Case], age: str, groups: Sequence[str], *lead: str) -> str:
    """What every figure shown must be read with."""
    runs: list[Hepatitis] = [case.run for case in cases]
    parts = list(dict.fromkeys(lead))
    if any(run.estimates.guessed[age].intersection(groups) for run in runs):
        parts.insert(0, _("* Rests on unidentified effects: do not quote"))
    if not all(run.coverage.is_known.any() for run in runs):
        parts.append(_("Without vaccination"))
    elif any(_lacks_coverage(run, group) for run in runs for group in groups):
        parts.append(_("† No coverage figure: taken as unvaccinated"))
    return " · ".join(parts)


def _name(run: Hepatitis, age: str, group: str) -> str:
    marks = "*" * (group in run.estimates.guessed[age]) + "†" * _lacks_coverage(run, group)
    return f"{group_label(group)} {marks}".strip()


def _table(
    cases: Sequence[Case], age: str, groups_of: Callable[[Hepatitis], Sequence[str]]
) -> Table:
    def rows(run: Hepatitis) -> Iterator[Row]:
        regions = dict(zip(places.index(), run.estimates.regions, strict=True))
        for group in groups_of(run):
            count = sum(
                n for code, n in run.counts.items() if group in (code, regions[code], "world")
            )
            cells = *figures(run.estimates.intervals[age][group]), Figure(count, 0)
            yield Row(_name(run, age, group), cells)

    columns = _("Estimate"), _("Lower bound"), _("Upper bound"), _("Studies")
    table = stacked(_title(age), "", columns, cases, rows)
    shown = [group for case in cases for group in groups_of(case.run)]
    lead = table.subtitle, *(str(case.run.year) for case in cases), _("95% credible intervals")
    return replace(table, subtitle=_subtitle(cases, age, shown, *filter(None, lead)))


def _regions(run: Hepatitis) -> list[str]:
    """With the projection's own country."""
    groups = run.estimates.intervals["all"]
    return [group for group in groups if group not in places.index() or group == run.inputs.country]


def _summary(cases: Sequence[Case], option: str) -> Table:
    parts = {age: _table(cases, age, _regions) for age in AGES}
    rows = [r for age, t in parts.items() for r in (Row(_(AGES[age][0]), is_heading=True), *t.rows)]
    subtitle = max((table.subtitle for table in parts.values()), key=len)
    return replace(parts["all"], title=_("HBsAg prevalence (%)"), subtitle=subtitle, rows=rows)


def _countries(cases: Sequence[Case], age: str) -> Table:
    return _table(cases, age, lambda run: list(places.names()))


def _ranking_options(run: Hepatitis) -> Mapping[str, str]:
    groups = "world", *(region for region in places.REGIONS if region in run.estimates.regions)
    return {
        f"{age} {group}": f"{label} · {group_label(group)}"
        for age, label in age_options(run).items()
        for group in groups
    }


def _ranking(cases: Sequence[Case], option: str) -> Ranking:
    (age, group), (_title_of, style, run) = option.split(), cases[0]
    found, regions = run.estimates.intervals[age], run.estimates.regions
    codes = [code for code, at in places.index().items() if group in ("world", regions[at])]
    codes.sort(key=lambda code: -found[code][0])
    table, values = _table(cases[:1], age, lambda run: codes), np.array([found[c] for c in codes]).T
    has_studies = np.array([code in run.counts for code in codes])
    series = [
        Series(name, look, np.where(is_in, values[0], np.nan), values[1:])
        for name, look, is_in in (
            (_("With studies"), style, has_studies),
            (_("Without studies"), style + 1, ~has_studies),
        )
    ]
    return Ranking(
        table.title, table.subtitle, tuple(r.label for r in table.rows), series, 2, table
    )


def _map(cases: Sequence[Case], age: str) -> Map:
    (_title_of, style, run), table = cases[0], _countries(cases[:1], age)
    areas = [
        Area("", np.nan, rings)
        for code, rings in places.outlines().items()
        if code not in places.index()
    ]
    for code, row in zip(places.names(), table.rows, strict=True):
        place = places.places()[places.index()[code]]
        value = (
            np.nan if code in run.estimates.guessed[age] else run.estimates.intervals[age][code][0]
        )
        rings = places.outlines().get(code) or [np.array([[place["longitude"], place["latitude"]]])]
        areas.append(Area("{}\n{} ({} – {})".format(row.label, *row.cells), value, rings))
    subtitle = _subtitle(cases[:1], age, list(places.names()), cases[0].title, str(run.year))
    return Map(table.title, subtitle, areas, _MAP_BREAKS, style, table)


def _country_options(run: Hepatitis) -> Mapping[str, str]:
    own = {"own": _("The projection's country")} if run.inputs.country in places.index() else {}
    # The first is what opens, and what the report shows.
    most_studied = (
        {} if own else {code: places.names()[code] for code, _n in run.counts.most_common(1)}
    )
    return own | most_studied | places.names()


def _over_time(age: str, cases: Sequence[Case], option: str) -> Chart:
    spans = [case.run.inputs.years for case in cases]
    years = range(min(span.start for span in spans), max(span.stop for span in spans))
    codes = [case.run.inputs.country if option == "own" else option for case in cases]
    series = []
    for case, span, code in zip(cases, spans, codes, strict=True):
        if code in places.index():
            found = np.full((3, len(years)), np.nan)
            found[:, np.array(span) - years.start] = case.run.estimates.over_time(code, span)[age]
            name = f"{case.title}: {_name(case.run, age, code)}"
            series.append(Series(name, case.style, found[0], found[1:]))
    subtitle = _subtitle(cases, age, codes, _("95% credible intervals"))
    return Chart(_title(age), subtitle, "%", tuple(map(str, years)), series, 2)


_FIT = needs("hbv_fit")
_OWN = N_("The projection's country, or another, as its vaccinated cohorts grow up.")
_FIRST = N_("Every country, for the first projection shown.")
MENU = Menu(
    "hepatitis_b",
    N_("Hepatitis B"),
    exhibits=(
        Exhibit(
            N_("HBsAg by region"),
            N_("The world, WHO's regions and the projection's country, weighted by population."),
            Shape.TABLE,
            _summary,
            needs=_FIT,
        ),
        *(
            Exhibit(
                label, _OWN, Shape.YEARS, partial(_over_time, age), _country_options, needs=_FIT
            )
            for age, label in (
                ("0-4", N_("HBsAg under five over time")),
                ("all", N_("HBsAg in all ages over time")),
            )
        ),
        Exhibit(N_("Map of HBsAg"), _FIRST, Shape.PICTURE, _map, age_options, needs=_FIT),
        Exhibit(
            N_("Countries ranked"), _FIRST, Shape.PICTURE, _ranking, _ranking_options, needs=_FIT
        ),
        Exhibit(
            N_("HBsAg by country"),
            N_("Estimates with their intervals, and the number of studies."),
            Shape.TABLE,
            _countries,
            age_options,
            needs=_FIT,
        ),
        *fit_exhibits.EXHIBITS,
    ),
)
