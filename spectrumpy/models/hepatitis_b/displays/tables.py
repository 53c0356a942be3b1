"""Tables of prevalence: by region and country, by sex, and before vaccination."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from spectrumpy.core.content import Figure, Row, Table
from spectrumpy.core.exhibits import Case, stacked
from spectrumpy.models.hepatitis_b.displays import wording
from spectrumpy.models.hepatitis_b.displays.wording import bounds_labels, figures, flagged
from spectrumpy.models.hepatitis_b.equations.evidence import Evidence
from spectrumpy.models.hepatitis_b.equations.prevalence import AGES
from spectrumpy.models.hepatitis_b.inputs import places
from spectrumpy.models.hepatitis_b.run import Hepatitis
from spectrumpy.text.i18n import N_, _

#: Short enough for a table to fit across a page.
_BRIEFLY = {
    Evidence.OWN: N_("Own data"),
    Evidence.BORROWED: N_("Borrowed"),
    Evidence.UNIDENTIFIED: N_("* Unidentified"),
    Evidence.DISTANT: N_("* Far from data"),
}


def estimate_row(run: Hepatitis, age: str, group: str) -> Row:
    estimates = run.estimates
    kind, count = estimates.evidence[age][group], estimates.study_count(age, group)
    name = flagged(wording.group_label(group), [kind], wording.lacks_coverage(run, group))
    return Row(
        name, (*figures(estimates.intervals[age][group]), Figure(count, 0), _(_BRIEFLY[kind]))
    )


def _with_notes(table: Table, cases: Sequence[Case], *notes: str) -> Table:
    names, runs = [row.label for row in table.rows], [case.run for case in cases]
    years = (str(run.year) for run in runs)
    subtitle = wording.joined(wording.warning(names), table.subtitle, *years)
    return replace(
        table, subtitle=subtitle, note=" ".join([*notes, wording.method_note(runs, names)])
    )


def estimates_table(
    title: str, cases: Sequence[Case], rows: Callable[[Hepatitis], Iterable[Row]]
) -> Table:
    """Of `estimate_row`s."""
    columns = _("Estimate"), *bounds_labels(), _("Studies"), _("Evidence")
    return _with_notes(
        stacked(title, "", columns, cases, rows),
        cases,
        _("Only studies of these ages are counted."),
    )


def _regions(run: Hepatitis) -> list[str]:
    """With the projection's own country."""
    groups = run.estimates.members
    return [group for group in groups if group not in places.index() or group == run.inputs.country]


def by_region(cases: Sequence[Case], option: str) -> Table:
    def rows(run: Hepatitis) -> Iterator[Row]:
        for age, label in AGES.items():
            yield Row(_(label), is_heading=True)
            yield from (estimate_row(run, age, group) for group in _regions(run))

    return estimates_table(_("HBsAg prevalence (%)"), cases, rows)


def by_country(cases: Sequence[Case], age: str) -> Table:
    def rows(run: Hepatitis) -> list[Row]:
        return [estimate_row(run, age, code) for code in places.names()]

    return estimates_table(wording.prevalence_title(age), cases, rows)


def _everywhere(run: Hepatitis, row: Callable[[str], Row]) -> Iterator[Row]:
    """The regions, and then every country."""
    for heading, groups in (_("Regions"), _regions(run)), (_("Countries"), list(places.names())):
        yield Row(heading, is_heading=True)
        yield from map(row, groups)


def _sexes_row(run: Hepatitis, age: str, group: str) -> Row:
    kinds: list[Evidence] = []
    cells: list[Figure | str] = []
    for estimates in run.by_sex.values():
        kinds.append(estimates.evidence[age][group])
        cells += [*figures(estimates.intervals[age][group]), _(_BRIEFLY[kinds[-1]])]
    name = flagged(wording.group_label(group), kinds, wording.lacks_coverage(run, group))
    return Row(name, tuple(cells))


def _unvaccinated_row(run: Hepatitis, age: str, group: str) -> Row:
    """Today's figure is only for comparison, and must not flag one that the studies cover."""
    before, now = run.before_vaccination, run.estimates
    kind, is_shown = before.evidence[age][group], now.evidence[age][group].is_quotable
    today = Figure(now.intervals[age][group][0], 2) if is_shown else ""
    cells = *figures(before.intervals[age][group]), _(_BRIEFLY[kind]), today
    return Row(flagged(wording.group_label(group), [kind]), cells)


def by_sex(cases: Sequence[Case], age: str) -> Table:
    def rows(run: Hepatitis) -> Iterator[Row]:
        return _everywhere(run, partial(_sexes_row, run, age))

    others = *bounds_labels(), _("Evidence")
    columns = _("Male"), *others, _("Female"), *others
    table = stacked(wording.prevalence_title(age), "", columns, cases, rows)
    return _with_notes(table, cases, _("One effect of sex serves every country and age."))


def before_vaccination(cases: Sequence[Case], age: str) -> Table:
    def rows(run: Hepatitis) -> Iterator[Row]:
        return _everywhere(run, partial(_unvaccinated_row, run, age))

    columns = _("Before vaccination"), *bounds_labels(), _("Evidence"), _("With vaccination")
    table = stacked(wording.prevalence_title(age), "", columns, cases, rows)
    note = _(
        "Before vaccination is the prevalence with nobody vaccinated, at that year's ages. "
        "The figure with vaccination is left out where it is extrapolated."
    )
    return _with_notes(table, cases, note)
