"""Hepatitis B vaccine coverage by country and year, as WHO and UNICEF publish it, wide or long."""

from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.content import Row
from spectrumpy.core.content import Table as Preview
from spectrumpy.core.projection import Projection
from spectrumpy.files.tables import Table
from spectrumpy.files.tables.figures import ESTIMATE, figures, legible, part_of
from spectrumpy.files.tables.finding import blank_rule, layouts_of
from spectrumpy.files.tables.labels import Label, different_rows
from spectrumpy.files.tables.proposal import NONE, Proposal, Take, listed
from spectrumpy.files.tables.series import Gathered, Layout, Series
from spectrumpy.files.tables.units import as_percent, unit_in, unit_names
from spectrumpy.models.demography.countries import country_code
from spectrumpy.models.hepatitis_b.inputs import coverage, places
from spectrumpy.models.hepatitis_b.inputs.coverage import VACCINES, YEARS
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _
from spectrumpy.text.numbers import exact_number
from spectrumpy.text.vocabulary import Words

_LABELS = {"hepb3": N_("Three doses"), "birth_dose": N_("Birth dose")}
_HEPATITIS = Words(r"hep ?b\w*|h[ée]patit\w+|vhb ?3?|hbv|гепатит\w*|в?гв ?3?")
_DOSES = {
    "birth_dose": Words(
        r"hep.?b.?(b|bd|0)|birth ?dose|(at )?birth|(dose )?(à la |de )?naissance|(доза )?при рождении"
    ),
    "hepb3": Words(
        r"(hep.?b|h[ée]patit\w+ b|гепатит\w* [bв]|vhb|hbv|в?гв)(.?hib)?.?3"
        r"|(3rd|third|three|3|troisième|trois|3e|тр[еи]\w*) (doses?|доз\w+)"
    ),
}
#: The third dose of a combined vaccine stands for it, where its own is not given.
_COMBINED = Words(r"((pent|hex)a\w*?|пент[ао]\w*?|гекса\w*?).?3")
_VACCINE = Words(r"vaccine?|antig[eè]ne?|вакцина|антиген|indicat\w+|показатель")
#: The estimates are preferred to the figures that countries report.
_ESTIMATES = Words(r"wuenic|who.unicef|oms.unicef|воз.юнисеф")
_NOT_COVERAGE = Words(r"target|number|low(er)?|high(er)?|upper|bd ?all|nombre|число")
_MANY_COUNTRIES = Words(r"world|global|total|r[ée]gion\w*|income|monde|мир\w*|регион\w*|всего")


@lru_cache(maxsize=4096)
def _vaccine(text: str) -> str:
    """A dose is of this vaccine if hepatitis is named with it, or nothing else is."""
    for vaccine, words in _DOSES.items():
        if words.is_all_of(text) or (words.found_in(text) and _HEPATITIS.found_in(text)):
            return vaccine
    return "hepb3" if _COMBINED.found_in(text) else ""


def _says(text: str) -> object:
    return _vaccine(text), bool(_ESTIMATES.found_in(text))


@dataclass(eq=False)
class _Figures:
    """One kind of figure, with a series for each of a block's countries."""

    sheet: Table
    layout: Layout
    countries: Label
    name: str
    #: The texts that may name its vaccine, the nearest first.
    about: list[str]
    #: The names in the countries' column that are those of groups of countries.
    totals: set[str]
    series: list[Series] = field(default_factory=list)

    @property
    def vaccine(self) -> str:
        return next(filter(None, map(_vaccine, self.about)), "")

    @cached_property
    def highest(self) -> float:
        return max((v for each in self.series for v in legible(each.entries).values()), default=0)

    @property
    def merit(self) -> tuple[bool, ...]:
        is_coverage = not _NOT_COVERAGE.found_in(self.name) and self.highest <= 1000
        is_estimate, is_own = _ESTIMATES.found_in(self.name), not _COMBINED.found_in(self.name)
        return is_coverage, not self.sheet.is_hidden, is_own, bool(is_estimate)


def _totals(countries: Label, others: list[Label]) -> set[str]:
    """Names that are no country's, and either say so or are in a class that holds no country."""
    found = {name for name in countries.texts if _MANY_COUNTRIES.found_in(name)}
    for label in others:
        pairs = set(zip(label.texts, countries.texts, strict=True))
        classes = {own for own, name in pairs if name in countries.countries}
        if len(classes) == 1:
            found |= {name for own, name in pairs if own not in classes}
    return found - countries.countries.keys()


def _kinds_of_figure(proposal: Proposal, sheet: Table, layout: Layout) -> list[_Figures]:
    if not any(label.countries or label.is_headed_country for label in layout.labels):
        return []
    labels = layout.filled_labels(blank_rule(proposal, layout, _says))
    # Codes come before names.
    listing = [label for label in labels if label.countries or label.is_headed_country]
    countries = min(listing, key=lambda label: max(map(len, label.countries), default=99))
    others = [label for label in labels if label not in listing]
    totals = _totals(countries, others)
    # A country's region, or its income, does not make its figures another kind.
    own = [
        label
        for label in others
        if len({*label.texts}) == 1
        or len({*map(_says, {*label.texts})}) > 1
        or different_rows([countries, label]) > different_rows([countries])
    ]
    rows = {at: name for at, name in enumerate(countries.texts) if name and name not in totals}
    gathered = Gathered(layout, own, rows, _says)
    outer = [*layout.block.titles[::-1], sheet.sheet, proposal.source.path.stem]
    outer = [] if any(_VACCINE.is_all_of(label.heading) for label in labels) else outer
    found: dict[str, _Figures] = {}
    for each in gathered.series:
        about = [*each.labels, *gathered.context, " ".join([each.name, *gathered.context]), *outer]
        kind = _Figures(sheet, layout, countries, each.name, about, totals)
        found.setdefault(each.name, kind).series.append(each)
    if gathered.error and any(kind.vaccine for kind in found.values()):
        raise gathered.error
    return list(found.values())


def _offered(proposal: Proposal) -> dict[str, _Figures]:
    """By the name under which the user picks each."""
    tables = [proposal.choose_sheet([])] if proposal.answer("sheet") else proposal.source.tables
    found: dict[str, _Figures] = {}
    for sheet in tables:
        for layout in layouts_of(proposal, sheet):
            for kind in _kinds_of_figure(proposal, sheet, layout):
                words = dict.fromkeys([sheet.sheet * (len(tables) > 1), kind.name])
                name = ", ".join(filter(None, words)) or layout.block.extent
                found[f"{name}, {layout.block.extent}" if name in found else name] = kind
    return found


def _choose(proposal: Proposal, offered: dict[str, _Figures], vaccine: str) -> str:
    likely = [name for name, kind in offered.items() if kind.vaccine == vaccine]
    best = max((offered[name].merit for name in likely), default=())
    likely = [name for name in likely if offered[name].merit == best and best[0]]
    doubt = _("More than one column could be “{what}”: {columns}.") * (len(likely) > 1)
    if vaccine == "hepb3" and not any(kind.vaccine == vaccine for kind in offered.values()):
        likely = [name for name, kind in offered.items() if kind.merit[0] and not kind.vaccine]
        doubt = _("Nothing says which figures are of three doses of hepatitis B vaccine (HEPB3).")
    return proposal.decide(
        f"column:{vaccine}",
        _(_LABELS[vaccine]),
        {NONE: "–"} | {name: name for name in offered},
        likely[0] if likely else NONE,
        doubt=doubt.format(what=_(_LABELS[vaccine]), columns=listed(likely)) * bool(likely),
        rivals=likely,
    )


def _unit(proposal: Proposal, kinds: list[_Figures]) -> str:
    is_stated = any(
        unit_in(text) for kind in kinds for text in (*kind.about, kind.series[0].entries[0].text)
    )
    is_small = not is_stated and max(kind.highest for kind in kinds) <= 1
    doubt = (
        _("There is no HEPB3 coverage in percent above 1. Are the figures fractions?") * is_small
    )
    options = {unit: unit_names()[unit] for unit in ("percent", "fraction")}
    return proposal.decide(
        "unit",
        _("Unit"),
        options,
        "fraction" if is_small else "percent",
        doubt=doubt,
        rivals=options,
    )


def _percents(kind: _Figures, unit: str) -> Array:
    """[country, year], with NaN where there is no figure."""
    table, found = kind.layout.table, np.full((len(places.index()), len(YEARS)), np.nan)
    for each in kind.series:
        entries = [entry for entry in part_of(each.entries, ESTIMATE) if entry.year in YEARS]
        code = country_code(each.country)
        if not entries or (code and code not in places.index()):
            continue
        try:
            line = found[places.index()[places.find_place(each.country)]]
        except InputError as error:
            raise table.error(entries[0].cell[0], kind.countries.column, error) from None
        values = figures(table, entries, 100 / as_percent(1, unit))
        for entry in entries:
            percent = as_percent(values[entry.year], unit)
            if abs(line[YEARS.index(entry.year)] - percent) > 0:
                raise table.error(
                    *entry.cell, _("this country and year have another figure above.")
                )
            line[YEARS.index(entry.year)] = percent
    return found


def _preview(percents: Array) -> Preview:
    years = np.flatnonzero(np.isfinite(percents).any(axis=(0, 1)))[::-1]
    rows = [
        Row(
            f"{name}, {_(_LABELS[vaccine])}",
            tuple(map(exact_number, own[places.index()[code], years])),
        )
        for code, name in places.names().items()
        for vaccine, own in zip(VACCINES, percents, strict=True)
        if np.isfinite(own[places.index()[code]]).any()
    ]
    return Preview("", "", "", tuple(str(YEARS[at]) for at in years), rows)


def propose_coverage(proposal: Proposal, projection: Projection) -> Take:
    offered, file = _offered(proposal), proposal.source.name
    proposal.table = proposal.table or proposal.source.tables[0]
    names = (
        {vaccine: _choose(proposal, offered, vaccine) for vaccine in VACCINES} if offered else {}
    )
    chosen = {vaccine: offered[name] for vaccine, name in names.items() if name != NONE}
    if "hepb3" not in chosen:
        raise InputError(_("{file} has no HEPB3 coverage by country and year.").format(file=file))
    for vaccine, kind in reversed(chosen.items()):
        proposal.table = kind.sheet
        proposal.mark(_(_LABELS[vaccine]), (cell for each in kind.series for cell in each.cells))
    unit = _unit(proposal, list(chosen.values()))
    percents = np.full((len(VACCINES), len(places.index()), len(YEARS)), np.nan)
    for vaccine, kind in chosen.items():
        percents[VACCINES.index(vaccine)] = _percents(kind, unit)
    three, birth = np.isfinite(percents).any(axis=2).sum(axis=1)
    message = _("Countries read from {file}: {three} for three doses, {birth} for the birth dose.")
    proposal.notices.insert(0, message.format(file=file, three=three, birth=birth))
    read = (
        f"{names[vaccine]} → {_(_LABELS[vaccine])} ({unit_names()[unit]})" for vaccine in chosen
    )
    proposal.say(_("Columns read: {columns}.").format(columns=listed(read)))
    proposal.leave_out(
        [*(n for n in offered if n not in names.values()), *sorted(chosen["hepb3"].totals)]
    )
    proposal.preview = _preview(percents)

    def take(target: Projection) -> list[str]:
        target.set("hbv_workbook", coverage.packed(percents))
        for vaccine in VACCINES:
            target.reset(f"hbv_{vaccine}")
            target.notes[f"hbv_{vaccine}"] = N_("Read from {file}.").format(file=file)
        return []

    return take
