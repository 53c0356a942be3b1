"""Pictures that set the countries beside each other: the map, the ranking, and the odds ratios."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.content import Area, Map, Ranking, Row, Series, Table, Target
from spectrumpy.core.exhibits import Case
from spectrumpy.models.hepatitis_b.cautions import listed
from spectrumpy.models.hepatitis_b.displays import tables, wording
from spectrumpy.models.hepatitis_b.equations.estimates import Estimates
from spectrumpy.models.hepatitis_b.equations.evidence import Evidence
from spectrumpy.models.hepatitis_b.equations.prevalence import AGES
from spectrumpy.models.hepatitis_b.equations.regression import EFFECTS
from spectrumpy.models.hepatitis_b.inputs import places
from spectrumpy.models.hepatitis_b.run import Hepatitis
from spectrumpy.text.i18n import _

#: In percent: WHO's targets for children (0.1 and 1), and its classes of endemicity (2, 5 and 8).
_MAP_BREAKS = 0.1, 1, 2, 5, 8
#: Ends the id of a map of the prevalence before vaccination.
_BEFORE = " before"


def map_options(run: Hepatitis) -> Mapping[str, str]:
    ages = wording.age_options(run)
    before = {
        age + _BEFORE: wording.joined(label, _("Before vaccination")) for age, label in ages.items()
    }
    return {**ages, **before}


def _mapped(run: Hepatitis, option: str) -> tuple[Estimates, str]:
    """And the age."""
    estimates = run.before_vaccination if option.endswith(_BEFORE) else run.estimates
    return estimates, option.removesuffix(_BEFORE)


def _is_empty(run: Hepatitis, option: str) -> bool:
    estimates, age = _mapped(run, option)
    return not any(estimates.evidence[age][code].is_quotable for code in places.index())


def _instead(run: Hepatitis, option: str) -> str:
    """For a map that is empty, the first that is not."""
    others = map_options(run) if _is_empty(run, option) else {}
    return next((other for other in others if not _is_empty(run, other)), "")


def _why_empty(run: Hepatitis, option: str) -> str:
    is_identified = run.estimates.fit.is_identified
    unknown = [_(label) for at, label in enumerate(EFFECTS.values()) if not is_identified[at]]
    reason = _("This map is empty, because the studies cannot identify these effects: {names}.")
    parts = [reason.format(names=", ".join(unknown))]
    if other := _instead(run, option):
        parts.append(_("The map “{name}” has figures.").format(name=map_options(run)[other]))
    return " ".join(parts)


def prevalence_map(cases: Sequence[Case], option: str) -> Map:
    title, _style, run = cases[0]
    estimates, age = _mapped(run, option)
    is_before, kinds = not estimates.is_vaccinated, estimates.evidence[age]
    intervals = estimates.intervals[age]
    outlines, names = places.outlines(), []
    areas = [Area("", np.nan, rings) for code, rings in outlines.items() if code not in kinds]
    for place in places.places():
        code = place["country"]
        is_unvaccinated = wording.lacks_coverage(run, code) and not is_before
        name = wording.flagged(wording.group_label(code), [kinds[code]], is_unvaccinated)
        lines, value = [name, _(kinds[code].value)], np.nan
        if kinds[code].is_quotable:
            lines.insert(1, "{} ({} – {})".format(*wording.figures(intervals[code])))
            value = intervals[code][0]
            names.append(name)
        rings = outlines.get(code) or [np.array([[place["longitude"], place["latitude"]]])]
        areas.append(Area("\n".join(lines), value, rings, kinds[code] is Evidence.BORROWED))
    table = (tables.before_vaccination if is_before else tables.by_country)(cases[:1], age)
    when = _("Before vaccination") if is_before else str(run.year)
    subtitle = wording.joined(title, when) if names else _why_empty(run, option)
    notes = [wording.method_note([run])]
    if lacking := [name.removeprefix("† ") for name in names if name.startswith("†")]:
        text = _("Countries with no coverage figure are estimated as unvaccinated: {names}.")
        notes.append(text.format(names=listed(lacking)))
    return Map(
        table.title,
        subtitle,
        areas,
        _MAP_BREAKS,
        table,
        " ".join(notes),
        hatched_label=_(Evidence.BORROWED.value),
        blank_label=_("Extrapolated: not shown"),
        instead=_instead(run, option),
    )


def _region_options(run: Hepatitis) -> Mapping[str, str]:
    groups = (group for group in run.estimates.members if group not in places.index())
    return {group: wording.group_label(group) for group in groups}


def ranking_options(run: Hepatitis) -> Mapping[str, str]:
    return {
        f"{age} {group}": f"{_(label)} · {name}"
        for age, label in AGES.items()
        for group, name in _region_options(run).items()
    }


def _ranked(
    table: Table, values: Array, classes: Sequence[str], styles: Mapping[str, int]
) -> Ranking:
    """`values` are [(median, lower, upper), row of the table]. Each class of row is a series."""
    series = [
        Series(name, style, np.where(np.array(classes) == name, values[0], np.nan), values[1:])
        for name, style in styles.items()
        if name in classes
    ]
    names = tuple(row.label for row in table.rows)
    return Ranking(table.title, table.subtitle, names, series, 2, table, table.note)


def ranking(cases: Sequence[Case], option: str) -> Ranking:
    """Those that may be quoted come first."""
    (age, group), (_title, style, run) = option.split(), cases[0]
    found, kinds = run.estimates.intervals[age], run.estimates.evidence[age]
    codes = [places.places()[at]["country"] for at in run.estimates.members[group]]
    codes.sort(key=lambda code: (not kinds[code].is_quotable, -found[code][0]))
    rows = [tables.estimate_row(run, age, code) for code in codes]
    table = tables.estimates_table(wording.prevalence_title(age), cases[:1], lambda run: rows)
    beyond = f"* {_('Extrapolated')}"
    classes = [_(kinds[code].value) if kinds[code].is_quotable else beyond for code in codes]
    styles = {_(Evidence.OWN.value): style, _(Evidence.BORROWED.value): style + 1, beyond: 6}
    return _ranked(table, np.array([found[code] for code in codes]).T, classes, styles)


def _comparable(run: Hepatitis, group: str) -> list[int]:
    """The group's countries whose level may be quoted."""
    members = run.estimates.members[group].tolist()
    return [at for at in members if run.level_evidence(places.places()[at]["country"]).is_quotable]


def risk_options(run: Hepatitis) -> Mapping[str, str]:
    groups = {
        group: name for group, name in _region_options(run).items() if _comparable(run, group)
    }
    return {"clear": _("Above or below the average"), **groups}


def risks(cases: Sequence[Case], option: str) -> Ranking | Table:
    """A country is above or below the average where the 95% interval of its odds ratio excludes 1.
    If none is, all are shown."""
    title, style, run = cases[0]
    ratios = run.estimates.odds_ratios()
    above, below, unclear = (
        _("Above the average"),
        _("Below the average"),
        _("Not clearly different"),
    )
    verdicts = [above if low > 1 else below if high < 1 else unclear for low, high in ratios[1:].T]
    shown = _comparable(run, "world" if option == "clear" else option)
    clear = [at for at in shown if verdicts[at] != unclear]
    shown = sorted(clear if clear and option == "clear" else shown, key=lambda at: -ratios[0, at])
    if not clear:
        title = wording.joined(_("No country is clearly above or below the average."), title)
    rows = []
    for at in shown:
        code, figures = places.places()[at]["country"], wording.figures(ratios[:, at])
        evidence = _(run.level_evidence(code).value)
        rows.append(Row(wording.group_label(code), (*figures, verdicts[at], evidence)))
    columns = _("Odds ratio"), *wording.bounds_labels(), _("Risk"), _("Evidence")
    note = _(
        "The odds of HBsAg against the average country with studies, for people of the same age, sex "
        "and vaccination. A country differs where its 95% interval excludes 1. Countries that are "
        "extrapolated beyond the data are left out."
    )
    table = Table(_("Risk against the average (odds ratio)"), title, "", columns, rows, note)
    if not rows:
        return table
    classes = [verdicts[at] for at in shown]
    found = _ranked(table, ratios[:, shown], classes, {above: style + 1, unclear: 6, below: style})
    return replace(found, targets=(Target(_("Average"), 1),))
