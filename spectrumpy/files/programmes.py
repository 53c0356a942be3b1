"""Numbers on ART and PMTCT from UNAIDS's workbook, or from any table with a row for each year."""

import re
from collections import Counter
from functools import partial
from typing import NamedTuple

from spectrumpy.core.content import Figure, Row
from spectrumpy.core.content import Table as Preview
from spectrumpy.core.projection import Projection
from spectrumpy.core.years import EARLIEST_YEAR, LATEST_YEAR, describe_years
from spectrumpy.files.tables import Table, letters
from spectrumpy.files.tables.proposal import NONE, Proposal, Take
from spectrumpy.models.aim.inputs.curve_programmes import Figures, Programmes, take_programmes
from spectrumpy.models.demography.countries import country_code, find_country
from spectrumpy.models.demography.inputs import MOST_PEOPLE
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _
from spectrumpy.text.numbers import is_missing

_words = partial(re.compile, flags=re.IGNORECASE)
_ART = _words(
    r"\b(art|arvs?|tarv?|арв?т|арв)\b|anti-?r[eé]trovir|антиретровир|treatment|traitement|лечени"
)
_PMTCT = _words(r"pmtct|ptme|ппмр")
_MOTHERS = _words(r"mother|pregnan|\bmères?\b|enceinte|матер|беремен")
_PERCENT = _words(r"%|per ?cent|coverage|couverture|pourcent|охват|процент|доля")
#: Headings that speak of treatment and count something else.
_OTHER = _words(
    r"need|besoin|нужда|eligib|éligib|\b(low|lower|high|upper|new|newly)\b|start|initiat|nouve"
    r"|впервые|начав|нижн|верхн|suppress|supprim|подавл|death|décès|смерт|умерш|test|тест|cost|coût"
    r"|стоимост|infections|sites?\b|facilit|учрежден|\blost\b|perdus|target|cible|целев"
)
#: Whom a heading is about: the first that fits.
_PEOPLE = {
    "everyone": _words(
        r"all ages|adults and children|tous (les )?âges|всех возрастов|взрослые и дети"
    ),
    "children": _words(r"child|p(a?e|é)diatri|enfant|дет[еи]|0 ?[-–] ?14"),
    "women": _words(r"women|female|femme|женщин"),
    "men": _words(r"\b(men|males?|hommes?)\b|мужчин"),
    "adults": _words(r"adult|взросл|15 ?\+"),
}
_COVERAGE = "pmtct_coverage"
_LABELS = {
    "adults": N_("Adults on ART"),
    "men": N_("Men on ART"),
    "women": N_("Women on ART"),
    "children": N_("Children on ART"),
    "everyone": N_("People of all ages on ART"),
    "mothers": N_("Mothers receiving PMTCT"),
    _COVERAGE: N_("PMTCT coverage (%)"),
}
#: The column of years, and that of countries, are looked for in a table's first columns and rows.
_FIRST_COLUMNS, _FIRST_ROWS = 8, 200
_HEADING_ROWS = 3


def _year(cell: str) -> int | None:
    found = re.fullmatch(r"([0-9]{4})([.,]0+)?( ?г\.?)?", cell)
    return int(found[1]) if found and EARLIEST_YEAR <= int(found[1]) <= LATEST_YEAR else None


def _subject(heading: str) -> str:
    """One of `_LABELS`, or "" for a heading that counts nobody on ART."""
    heading = heading.replace("_", " ")
    is_art, is_percent = _ART.search(heading), _PERCENT.search(heading)
    if _OTHER.search(heading):
        return ""
    if _PMTCT.search(heading) or (is_art and _MOTHERS.search(heading)):
        return _COVERAGE if is_percent else "mothers"
    if is_percent or not is_art:
        return ""
    return next((who for who, words in _PEOPLE.items() if words.search(heading)), "everyone")


class _Layout(NamedTuple):
    table: Table
    year_column: int
    #: Row to year.
    years: dict[int, int]
    #: Each column's heading, with those that stand over it.
    headings: list[str]

    def columns_of(self, subject: str) -> list[int]:
        return [at for at, heading in enumerate(self.headings) if _subject(heading) == subject]


def _headings(table: Table, first_row: int) -> list[str]:
    """A heading over several columns stands in the first of them, and a title is alone in its row."""
    above = [row for row in table.rows[max(first_row - _HEADING_ROWS, 0) : first_row] if any(row)]
    rows = [row for row in above[:-1] if any(row[1:])] + above[-1:]
    standing, headings = [""] * len(rows), []
    for cells in zip(*rows, strict=True):
        changed = next((at for at, cell in enumerate(cells) if cell), 0)
        standing[changed:] = cells[changed:]
        headings.append(" ".join(" ".join(standing).split())[:300])
    return headings


def _layout(sheet: Table) -> _Layout | None:
    """With the years down a column, as they are or once the sheet is turned."""
    for table in (sheet.merged_down, sheet.transposed()):
        first = range(min(table.width, _FIRST_COLUMNS))
        counts = Counter(at for row in table.rows[:_FIRST_ROWS] for at in first if _year(row[at]))
        for column, _count in counts.most_common(1):
            years = {at: y for at, row in enumerate(table.rows) if (y := _year(row[column]))}
            headings = _headings(table, min(years))
            if any(map(_subject, headings)):
                return _Layout(table, column, years, headings)
    return None


def _own_rows(layout: _Layout, country: str) -> dict[int, int]:
    """Row to year: those of the country, where the table names countries."""
    table = layout.table
    for column in range(min(table.width, _FIRST_COLUMNS)):
        names = {table.rows[row][column] for row in layout.years}
        codes = {n: country_code(n) for n in names if len(n) < 80 and re.search(r"[^\W\d]{2}", n)}
        if 2 * sum(map(bool, codes.values())) <= len(codes):
            continue
        if not country and len(codes) > 1:
            raise InputError(
                _(
                    "{file} lists several countries, and this projection has none. Pick its country."
                ).format(file=table.name)
            )
        own = {name for name, code in codes.items() if code == country or not country}
        return {row: year for row, year in layout.years.items() if table.rows[row][column] in own}
    return layout.years


def _figure(table: Table, row: int, column: int, is_percent: bool) -> float:
    """“Less than” a figure is half of it, and “more than” one is that figure."""
    text = table.rows[row][column]
    if text.endswith("%") and not is_percent:
        raise table.error(row, column, _("this is a percent, and a number of people is needed."))
    if limit := re.fullmatch(r"([<>]) ?([0-9]{1,4}) ?%?", text):
        return int(limit[2]) / (2 if limit[1] == "<" else 1)
    return table.number(row, column)


def _figures(
    proposal: Proposal, table: Table, rows: dict[int, int], column: int, subject: str
) -> Figures:
    found: Figures = {}
    most = 100 if subject == _COVERAGE else MOST_PEOPLE
    for row, year in rows.items():
        if is_missing(table.rows[row][column]):
            continue
        value = _figure(table, row, column, subject == _COVERAGE)
        if not 0 <= value <= most:
            cause = _("{value:g} is outside the range 0 to {most:g}.")
            raise table.error(row, column, cause.format(value=value, most=most))
        if found.setdefault(year, value) != value:
            cause = _("{year} is given twice, with different figures.")
            raise table.error(row, column, cause.format(year=year))
    texts = {year: table.rows[row][column] for row, year in rows.items() if year in found}
    for limit in sorted({text for text in texts.values() if text.startswith(("<", ">"))}):
        years = [year for year, text in texts.items() if text == limit]
        message = _("{what}: “{text}” in {years} was taken as {value:g}.")
        what, when = _(_LABELS[subject]), describe_years(years)
        proposal.say(message.format(what=what, text=limit, years=when, value=found[years[0]]))
    return found


def _in_percent(proposal: Proposal, coverage: Figures) -> Figures:
    if not 0 < max(coverage.values(), default=0) <= 1:
        return coverage
    unit = proposal.decide(
        f"unit:{_COVERAGE}",
        _(_LABELS[_COVERAGE]),
        {"fraction": _("A fraction"), "percent": _("A percent")},
        "fraction",
        doubt=_("PMTCT coverage is never above 1. Is it a fraction or a percent?"),
        rivals=["percent"],
    )
    return {year: value * (100 if unit == "fraction" else 1) for year, value in coverage.items()}


def _choose_sheet(proposal: Proposal) -> _Layout:
    """UNAIDS gives the same rows on two sheets, by year and by area. Either will do."""
    layouts: dict[Table, _Layout] = {}
    seen = []
    for table in proposal.source.tables:
        if layout := _layout(table):
            rows = {tuple(layout.table.rows[row]) for row in layout.years}
            if rows not in seen:
                layouts[table] = layout
                seen.append(rows)
    sheet = proposal.choose_sheet(list(layouts))
    layout = layouts.get(sheet) or _layout(sheet)
    if layout is None:
        message = _(
            "{file} has no numbers of people on ART or PMTCT by year. It needs headings such as "
            "“Year”, “Adults on ART”, “Children on ART” and “Mothers on PMTCT”. Percents on ART are not read."
        )
        raise InputError(message.format(file=proposal.source.name))
    return layout


def _choose_column(proposal: Proposal, layout: _Layout, subject: str) -> int | None:
    def name(at: int) -> str:
        return str(at + 1) if layout.table.is_transposed else letters(at)

    offered = {name(at): at for at, text in enumerate(layout.headings) if text}
    offered.pop(name(layout.year_column), None)
    likely = [name(at) for at in layout.columns_of(subject) if name(at) in offered]
    doubt = _("More than one column could be “{what}”: {columns}.")
    doubt = doubt.format(what=_(_LABELS[subject]), columns=", ".join(likely))
    chosen = proposal.decide(
        f"column:{subject}",
        _(_LABELS[subject]),
        {NONE: "–"} | {key: f"{key}: {layout.headings[at]}" for key, at in offered.items()},
        likely[0] if likely else NONE,
        doubt=doubt if len(likely) > 1 else "",
        rivals=likely,
    )
    return offered.get(chosen)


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
    coverage = _in_percent(proposal, read[_COVERAGE])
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
    found = {subject: figures for subject, figures in read.items() if figures}
    years = sorted(set().union(*found.values()))
    rows = [
        Row(str(year), tuple(Figure(own[year], 0) if year in own else "" for own in found.values()))
        for year in years
    ]
    return Preview("", "", _("Year"), tuple(_(_LABELS[subject]) for subject in found), rows)


def propose_programmes(proposal: Proposal, projection: Projection) -> Take:
    layout = _choose_sheet(proposal)
    table, rows = layout.table, _own_rows(layout, projection.country)
    columns = {subject: _choose_column(proposal, layout, subject) for subject in _LABELS}
    read: dict[str, Figures] = {subject: {} for subject in _LABELS}
    for subject, column in columns.items():
        if column is None:
            continue
        cells = [(column, row) if table.is_transposed else (row, column) for row in rows]
        proposal.mark(_(_LABELS[subject]), cells)
        read[subject] = _figures(proposal, table, rows, column, subject)
    programmes = _gathered(proposal, read)
    taken = {"adults": programmes.adults, "children": programmes.children}
    taken[_COVERAGE if programmes.mothers_in_percent else "mothers"] = programmes.mothers
    if not any(taken.values()):
        country = _(find_country(projection.country).name) if projection.country else "–"
        message = _("{file} has no numbers on ART or PMTCT for {country}.")
        raise InputError(message.format(file=table.name, country=country))
    for subject, figures in taken.items():
        message = _("{what}: read for {years}.") if figures else _("{what}: not in the file.")
        proposal.say(message.format(what=_(_LABELS[subject]), years=describe_years(figures)))
    proposal.preview = _preview(read)
    return partial(take_programmes, programmes=programmes)
