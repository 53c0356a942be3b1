"""The proposal for a table of prevalence."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from spectrumpy.core.inputs import MOST_NAMES
from spectrumpy.core.years import describe_years
from spectrumpy.files.prevalence import curve as curves
from spectrumpy.files.prevalence.candidate import Candidate, too_many_regions
from spectrumpy.files.prevalence.evidence import Evidence, traits, weigh
from spectrumpy.files.prevalence.level import decide_unit, level_notices
from spectrumpy.files.prevalence.roles import Roles, end_entries
from spectrumpy.files.prevalence.scope import unknown_words
from spectrumpy.files.tables import Table, figures, letters, readable
from spectrumpy.files.tables.cells import dated, parts
from spectrumpy.files.tables.figures import ESTIMATE, HIGH, LOW, part_of
from spectrumpy.files.tables.finding import find_series
from spectrumpy.files.tables.proposal import NONE, Proposal, listed
from spectrumpy.files.tables.series import Entry, Series, not_a_year
from spectrumpy.files.tables.table import cell_range, cells_in
from spectrumpy.files.tables.units import unit_names
from spectrumpy.models.aim.inputs.curve import Curve, Region
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _

_YEARS, _FIGURES = "cells:years", "cells:prevalence"
_MOST_PEOPLE = 1e10


@dataclass
class _Chosen:
    national: Evidence | None
    ends: Sequence[Evidence] = ()
    #: By name, each with its population if it has one.
    regions: dict[str, tuple[Evidence, Evidence | None]] = field(default_factory=dict)

    @property
    def prevalences(self) -> list[Evidence]:
        return [*filter(None, [self.national]), *(own for own, _people in self.regions.values())]

    @property
    def everything(self) -> list[Evidence]:
        return [*self.prevalences, *self.ends, *(p for _own, p in self.regions.values() if p)]


def _pick(
    proposal: Proposal,
    key: str,
    label: str,
    among: Sequence[Evidence],
    best: Evidence | None,
    doubt: str = "",
    rivals: Sequence[Evidence] = (),
) -> Evidence | None:
    chosen = proposal.decide(
        key,
        label,
        {NONE: "–"} | {each.series.id: each.series.shown for each in among},
        best.series.id if best else NONE,
        doubt=doubt,
        rivals=(each.series.id for each in rivals),
        cells={each.series.id: each.series.cells for each in among},
    )
    return next((each for each in among if each.series.id == chosen), None)


def _choose_regions(proposal: Proposal, roles: Roles, chosen: _Chosen) -> None:
    likely = roles.regions(chosen.national)
    paired = [roles.population_of(each, roles.populations) for each in likely]
    options = {NONE: _("Left out"), "region": _("Region"), "population": _("Population")}
    given: dict[str, list[Evidence]] = {option: [] for option in options}
    for each in roles.series:
        if each not in chosen.everything:
            best = "region" if each in likely else "population" if each in paired else NONE
            cells = dict.fromkeys(options, each.series.cells)
            role = proposal.decide(
                f"column:{each.series.id}",
                each.series.shown,
                options,
                best,
                cells=cells,
                is_minor=True,
            )
            given[role].append(each)
    regions, people = given["region"], given["population"]
    if len(regions) > MOST_NAMES:
        raise too_many_regions(proposal.place)
    own = [roles.population_of(each, people) for each in regions]
    # Populations that name no region go with the regions in order.
    own = list(people) if not any(own) and len(people) == len(regions) else own
    chosen.regions = dict(
        zip(roles.region_names(regions), zip(regions, own, strict=True), strict=True)
    )


def _choose(proposal: Proposal, roles: Roles) -> _Chosen:
    if not roles.series:
        message = _("{file} has years but no prevalence beside them.")
        raise InputError(message.format(file=proposal.place))
    everything, label = roles.everything, _("National prevalence")
    chosen = _Chosen(
        _pick(proposal, "column", label, everything, roles.national, roles.doubt, roles.rivals)
    )
    if chosen.national and (len(everything) > 1 or roles.bounds(chosen.national)[0]):
        low, high = roles.bounds(chosen.national)
        low = _pick(proposal, "column:low", _("Lower bound"), everything, low)
        high = _pick(proposal, "column:high", _("Upper bound"), everything, high)
        chosen.ends = (low, high) if low and high else ()
    _choose_regions(proposal, roles, chosen)
    return chosen


def _pointed(proposal: Proposal, country: str) -> Evidence:
    """From the cells that the user selected, paired in order."""
    table = proposal.choose_sheet([])
    years, values = (cells_in(proposal.answer(key), table) for key in (_YEARS, _FIGURES))
    proposal.mark(_("Year"), years)
    proposal.mark(_("National prevalence"), values)
    if len(years) != len(values):
        message = _("Point at as many years as figures. There are {years} and {figures}.")
        raise InputError(message.format(years=len(years), figures=len(values)))
    series = Series((), id=cell_range(values))
    for year_cell, (row, column) in zip(years, values, strict=True):
        text = table.rows[year_cell[0]][year_cell[1]]
        if found := dated(text):
            series.entries.append(
                Entry(found.year, table.rows[row][column], (row, column), year_cell)
            )
        elif text or table.rows[row][column]:
            raise not_a_year(table, *year_cell)
    return weigh([series], (), (), country)[0]


def _is_percent_elsewhere(candidate: Candidate, each: Evidence) -> bool:
    """Another country's figure above one, or “<0.1”, shows that the table is not in fractions."""
    block, columns = candidate.block, {column for _row, column in each.series.cells}
    texts = {text for column in columns for text in block.cells(column)}
    is_listing = len(candidate.found.names) > 1
    percent = re.compile(r"<0.*|[1-9][0-9]?[.,][0-9]+")
    return is_listing and any(percent.fullmatch(readable(parts(text).estimate)) for text in texts)


def _curve(table: Table, chosen: _Chosen, unit: str, is_unit_answered: bool) -> Curve:
    def percents(each: Evidence) -> dict[int, float]:
        own = unit if is_unit_answered else each.said.unit or unit
        return curves.percents(table, part_of(each.series.entries, ESTIMATE), own)

    def people(each: Evidence | None) -> dict[int, float]:
        entries = part_of(each.series.entries, ESTIMATE) if each else []
        return figures.figures(table, entries, _MOST_PEOPLE)

    regions = tuple(Region(n, percents(own), people(p)) for n, (own, p) in chosen.regions.items())
    is_weighed = all(min(each.population.values(), default=0) > 0 for each in regions)
    national = percents(chosen.national) if chosen.national else {}
    if not national and not regions:
        raise InputError(
            _("{file} has years but no prevalence beside them.").format(file=table.name)
        )
    if not national and not is_weighed:
        message = _(
            "{file} gives prevalence for {regions}, but neither a national figure nor each "
            "region's population. Add a “National” series or the populations."
        )
        raise InputError(message.format(file=table.name, regions=listed(chosen.regions, 6)))
    entries = [entry for each in chosen.prevalences for entry in each.series.entries]
    notices = [*curves.rough_notices(part_of(entries, ESTIMATE)), *figures.gap_notices(entries)]
    notices += figures.year_notices(table, entries)
    if not is_weighed:
        notices.append(
            _("The regions have no populations, so the regional table shows only prevalence.")
        )
    curve = Curve(table.name, national, regions, tuple(notices))
    if chosen.national is None:
        return curve
    own = part_of(chosen.national.series.entries, ESTIMATE)
    ends = [end_entries(each, part) for each, part in zip(chosen.ends, (LOW, HIGH), strict=False)]
    return replace(curve, bounds=curves.bounds(table, own, ends, unit) if ends else {})


def _mark(proposal: Proposal, chosen: _Chosen) -> None:
    for each in chosen.prevalences:
        proposal.mark(_("Year"), (entry.year_cell for entry in each.series.entries))
    for bound in chosen.ends:
        proposal.mark(_("Bounds"), bound.series.cells)
    for own, people in chosen.regions.values():
        proposal.mark(_("Region"), own.series.cells)
        proposal.mark(_("Population"), people.series.cells if people else ())
    proposal.mark(_("National prevalence"), chosen.national.series.cells if chosen.national else ())


def _report(proposal: Proposal, chosen: _Chosen, curve: Curve, unit: str, place: str) -> None:
    years = describe_years({year for each in chosen.prevalences for year in each.values})
    source = (
        chosen.national.series.shown if chosen.national else _("the regions, weighed by population")
    )
    message = _("Prevalence for {years} was read from {file}, {source}. Unit: {unit}.")
    source = f"{source} ({place})" if place else source
    proposal.notices.insert(
        0, message.format(years=years, file=curve.source, source=source, unit=unit_names()[unit])
    )
    if chosen.ends:
        shown = dict.fromkeys(each.series.shown for each in chosen.ends)
        proposal.say(_("Bounds: {columns}.").format(columns=listed(shown)))
    if chosen.regions:
        proposal.say(_("Regions: {regions}.").format(regions=listed(chosen.regions)))
    if chosen.national and chosen.national.objection:
        proposal.say(chosen.national.objection)
    elif chosen.national and unknown_words(chosen.national):
        message = _("“{text}” was taken as the whole country's adult HIV prevalence.")
        proposal.say(message.format(text=chosen.national.series.name))


def table_curve(proposal: Proposal, country: str) -> Curve:
    proposal.pointers = {
        _YEARS: _("These are the &years"),
        _FIGURES: _("These are the &prevalence"),
    }
    if proposal.answer(_YEARS) or proposal.answer(_FIGURES):
        pointed = _pointed(proposal, country)
        chosen, place, unused = _Chosen(pointed), "", []
        unit = decide_unit(proposal, pointed, (), country, False)
    else:
        stem = proposal.source.path.stem
        candidate = find_series(
            proposal, country, traits, lambda found: Candidate(found, country, stem)
        )
        chosen, place, block = (
            _choose(proposal, candidate.roles),
            candidate.found.name,
            candidate.block,
        )
        _mark(proposal, chosen)
        used = chosen.everything
        unused = [each.series.shown for each in candidate.roles.everything if each not in used]
        unused += [
            f"{letters(own.column or 0)}: {own.heading}" for own in candidate.found.gathered.unused
        ]
        main = max(
            chosen.prevalences[: 1 if chosen.national else None] or candidate.roles.series,
            key=lambda each: max(each.values.values(), default=0),
        )
        titles = [*block.titles[::-1], *block.footnotes]
        unit = decide_unit(proposal, main, titles, country, _is_percent_elsewhere(candidate, main))
    assert proposal.table is not None
    curve = _curve(proposal.table.merged_down, chosen, unit, bool(proposal.answer("unit")))
    _report(proposal, chosen, curve, unit, place)
    proposal.say(*level_notices(curve.national, country))
    proposal.leave_out(unused)
    return curve
