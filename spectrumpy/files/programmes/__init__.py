"""Numbers on ART and PMTCT from UNAIDS's workbook, or from any table with a row for each year."""

from collections.abc import Hashable
from functools import partial

from spectrumpy.core.content import Figure, Row
from spectrumpy.core.content import Table as Preview
from spectrumpy.core.projection import Projection
from spectrumpy.core.years import describe_years
from spectrumpy.files.programmes.headings import (
    ART,
    COVERAGE,
    LABELS,
    THOUSANDS,
    is_understood,
    may_be_children,
    subject_of,
)
from spectrumpy.files.tables.countries import ForCountry
from spectrumpy.files.tables.figures import ESTIMATE, figures, less_than, part_of
from spectrumpy.files.tables.finding import find_series
from spectrumpy.files.tables.proposal import NONE, Proposal, Take, listed
from spectrumpy.files.tables.series import Series
from spectrumpy.models.aim.inputs.curve_programmes import Figures, Programmes, take_programmes
from spectrumpy.models.demography.countries import country_code, find_country
from spectrumpy.models.demography.inputs import MOST_PEOPLE
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import ungrouped


class _Candidate:
    """A block, read for one country, with the subject of each series."""

    def __init__(self, found: ForCountry) -> None:
        self.found, self.block = found, found.gathered.layout.block
        own = {each: " ".join([*found.gathered.context, *each.labels]) for each in found.series}
        # A title counts only where the headings do not say what is counted.
        title = "" if any(map(ART.search, own.values())) else " ".join(self.block.titles[-1:])
        self.about = {each: f"{title} {text}" for each, text in own.items()}
        self.subjects = {each: subject_of(text) for each, text in self.about.items()}

    @property
    def merit(self) -> tuple[bool, ...]:
        return (any(self.subjects.values()),)

    @property
    def figures(self) -> Hashable:
        """UNAIDS gives the same figures on two sheets, by year and by area. Either will do."""
        own = ((subject, each) for each, subject in self.subjects.items() if subject)
        return frozenset((subject, e.year, e.text) for subject, each in own for e in each.entries)


def _figures(proposal: Proposal, candidate: _Candidate, series: Series, subject: str) -> Figures:
    """“Less than” a figure is half of it, and “more than” one is that figure."""
    table, entries = candidate.block.table, part_of(series.entries, ESTIMATE)
    for entry in entries:
        if entry.text.endswith("%") and subject != COVERAGE:
            raise table.error(
                *entry.cell, _("this is a percent, and a number of people is needed.")
            )
    plain = [entry._replace(text=entry.text.removeprefix(">")) for entry in entries]
    if subject != COVERAGE and not table.mark and not THOUSANDS.search(candidate.about[series]):
        plain = [entry._replace(text=ungrouped(entry.text)) for entry in plain]
    printed, halved = (
        figures(table, plain, 100 if subject == COVERAGE else MOST_PEOPLE),
        less_than(entries),
    )
    found = {year: value / (1 + (year in halved)) for year, value in printed.items()}
    for limit in sorted({entry.text for entry in entries if entry.text.startswith(("<", ">"))}):
        years = [entry.year for entry in entries if entry.text == limit]
        message = _("{what}: “{text}” in {years} was taken as {value:g}.")
        what, when = _(LABELS[subject]), describe_years(years)
        proposal.say(message.format(what=what, text=limit, years=when, value=found[years[0]]))
    return found


def _in_people(proposal: Proposal, about: str, subject: str, found: Figures) -> tuple[Figures, str]:
    """And the name of the unit that they were written in."""
    options = {"count": _("number of people"), "thousands": _("thousands of people")}
    is_stated = bool(THOUSANDS.search(about))
    has_parts = any(value < 1000 and value % 1 and value % 0.5 for value in found.values())
    doubt = _("“{what}” has figures that are not whole numbers. Are they thousands?")
    unit = proposal.decide(
        f"unit:{subject}",
        _("Unit of “{what}”").format(what=_(LABELS[subject])),
        options,
        "thousands" if is_stated else "count",
        doubt=doubt.format(what=_(LABELS[subject])) if has_parts and not is_stated else "",
        rivals=options,
        shared_key="unit",
        is_minor=True,
    )
    scale = 1000 if unit == "thousands" else 1
    return {year: scale * value for year, value in found.items()}, options[unit]


def _in_percent(proposal: Proposal, coverage: Figures) -> Figures:
    if not 0 < max(coverage.values(), default=0) <= 1:
        return coverage
    unit = proposal.decide(
        f"unit:{COVERAGE}",
        _(LABELS[COVERAGE]),
        {"fraction": _("A fraction"), "percent": _("A percent")},
        "fraction",
        doubt=_("PMTCT coverage is never above 1. Is it a fraction or a percent?"),
        rivals=["percent"],
    )
    return {year: value * (100 if unit == "fraction" else 1) for year, value in coverage.items()}


def _choose_series(proposal: Proposal, candidate: _Candidate, subject: str) -> Series | None:
    offered = {each.id: each for each in candidate.subjects}
    likely = [each for each, own in candidate.subjects.items() if own == subject]
    plain = [each for each in likely if is_understood(" ".join(each.labels))]
    if subject == "children" and not likely and "everyone" in candidate.subjects.values():
        likely = [each for each in candidate.subjects if may_be_children(each.name)]
    likely, what, doubt = plain or likely, _(LABELS[subject]), ""
    if likely[1:]:
        message = _("More than one column could be “{what}”: {columns}.")
        doubt = message.format(what=what, columns=listed(each.shown for each in likely))
    elif likely and not plain:
        message = _("“{heading}” may be “{what}”, but its heading does not say so plainly.")
        doubt = message.format(heading=likely[0].shown, what=what)
    chosen = proposal.decide(
        f"column:{subject}",
        _(LABELS[subject]),
        {NONE: "–"} | {key: each.shown for key, each in offered.items()},
        likely[0].id if likely else NONE,
        doubt=doubt,
        rivals=[*(each.id for each in likely), *([] if plain else [NONE])],
        cells={key: each.cells for key, each in offered.items()},
    )
    return offered.get(chosen)


def _read(proposal: Proposal, candidate: _Candidate) -> dict[str, Figures]:
    chosen = {subject: _choose_series(proposal, candidate, subject) for subject in LABELS}
    read, sources = {subject: dict[int, float]() for subject in LABELS}, []
    for subject, series in chosen.items():
        if series is None:
            continue
        proposal.mark(_("Year"), (entry.year_cell for entry in series.entries))
        proposal.mark(_(LABELS[subject]), series.cells)
        read[subject] = _figures(proposal, candidate, series, subject)
        sources.append(f"{series.shown} → {_(LABELS[subject])}")
        if subject != COVERAGE:
            read[subject], unit = _in_people(
                proposal, candidate.about[series], subject, read[subject]
            )
            sources[-1] += f" ({unit})"
    if not sources:
        message = _(
            "{file} has no numbers of people on ART or PMTCT by year. It needs headings such as "
            "“Year”, “Adults on ART”, “Children on ART” and “Mothers on PMTCT”. Percents on ART are not read."
        )
        raise InputError(message.format(file=proposal.source.name))
    proposal.say(_("Columns read: {columns}.").format(columns=listed(sources)))
    proposal.leave_out(each.shown for each in candidate.subjects if each not in chosen.values())
    return read


def _gathered(proposal: Proposal, read: dict[str, Figures]) -> Programmes:
    """Adults are the two sexes together, or else their own column, or else everyone but children."""
    men, women, children = read["men"], read["women"], read["children"]
    by_sex = {year: men[year] + women[year] for year in men.keys() & women.keys()}
    adults = read["adults"] | by_sex
    rest = {year: number for year, number in read["everyone"].items() if year not in adults}
    adults |= {year: max(number - children.get(year, 0), 0) for year, number in rest.items()}
    if whole := rest.keys() - children.keys():
        message = _("In {years} there is only a number for all ages. They were taken as adults.")
        proposal.say(message.format(years=describe_years(whole)))
    if alone := (men.keys() ^ women.keys()) - adults.keys():
        message = _("In {years} only one sex has a number, which was left out.")
        proposal.say(message.format(years=describe_years(alone)))
    women = {year: count for year, count in women.items() if count <= adults.get(year, -1)}
    coverage = _in_percent(proposal, read[COVERAGE])
    if coverage and read["mothers"]:
        proposal.say(
            _(
                "PMTCT was taken from its coverage and not from its numbers, because the births to "
                "women with HIV that are projected here may differ from the file's."
            )
        )
    mothers = coverage or read["mothers"]
    return Programmes(proposal.place, adults, children, mothers, women, bool(coverage))


def _preview(read: dict[str, Figures]) -> Preview:
    found = {subject: own for subject, own in read.items() if own}
    years = sorted(set().union(*found.values()))
    rows = [
        Row(str(year), tuple(Figure(own[year], 0) if year in own else "" for own in found.values()))
        for year in years
    ]
    return Preview("", "", _("Year"), tuple(_(LABELS[subject]) for subject in found), rows)


def propose_programmes(proposal: Proposal, projection: Projection) -> Take:
    candidate = find_series(proposal, projection.country, subject_of, _Candidate)
    read, named = _read(proposal, candidate), country_code(candidate.found.name)
    is_elsewhere = projection.country and named not in ("", projection.country)
    programmes = _gathered(proposal, read)
    taken = {"adults": programmes.adults, "children": programmes.children}
    taken[COVERAGE if programmes.mothers_in_percent else "mothers"] = programmes.mothers
    if not any(taken.values()) or (is_elsewhere and not proposal.answer("column:country")):
        country = _(find_country(projection.country).name) if projection.country else "–"
        message = _("{file} has no numbers on ART or PMTCT for {country}.")
        raise InputError(message.format(file=proposal.place, country=country))
    for subject, own in taken.items():
        message = _("{what}: read for {years}.") if own else _("{what}: not in the file.")
        proposal.say(message.format(what=_(LABELS[subject]), years=describe_years(own)))
    proposal.preview = _preview(read)
    return partial(take_programmes, programmes=programmes)
