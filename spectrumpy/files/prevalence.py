"""Adult prevalence from an EPP file, or from a table of years and prevalence.

A table has its years down a column or across a row. Regions stand side by side, or one under
another with a column that names them. docs/files.md shows each layout.
"""

import re
from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import Path

from spectrumpy.core.errors import InputError
from spectrumpy.core.i18n import _
from spectrumpy.core.numbers import is_missing, is_number
from spectrumpy.core.years import EARLIEST_YEAR, LATEST_YEAR
from spectrumpy.files.disk import read_bytes
from spectrumpy.files.epp import is_epp, read_epp
from spectrumpy.files.tables import Table, is_workbook, read_tables
from spectrumpy.files.text import decode
from spectrumpy.models.aim.curve import Curve, Region


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![^\W_])(?:{pattern})(?![^\W_])", re.IGNORECASE)


_YEAR = _words(r"years?|год\w*|ann[ée]es?|an|a[ñn]o")
_PREVALENCE = _words(r"pr[ée]valen\w*|prev|распростран\w*")
_POPULATION = _words(r"populations?|pop|населени\w*|численность")
_REGION = _words(
    r"r[ée]gions?|area|province|district|oblast|zone|group\w*|sub-?\w+|country|pays|name|nom"
    r"|регион\w*|област\w*|район\w*|групп\w*|стран\w*"
)
_OTHER = _words(
    r"low(er)?|high(er)?|upper(?! [a-z]{4})|bounds?|min|max|inciden\w*|notes?|sources?|comments?|footnotes?"
    r"|inf[ée]rieure?|sup[ée]rieure?|нижн(яя|ий)|верхн(яя|ий)|заболеваем\w*|источник\w*|примечани\w*"
)
_NATIONAL = re.compile(
    r"(national\w*|total\w*|all|overall|whole country|ensemble|всего|итого|вся страна|национальн\w*)",
    re.IGNORECASE,
)
_FILLER = _words(
    r"adult\w*|hiv|vih|вич|взросл\w*|among|du|chez|les|среди|percent|pct|estimate|15.49|ages?"
)
_UNIT = re.compile(r"|%|[(\[].*[)\]]|percent|people|persons|number|n|units?", re.IGNORECASE)


_Series = dict[str, dict[int, float]]


def _year(cell: str) -> int | None:
    found = re.fullmatch(r"([0-9]{4})([.,]0+)?", cell)
    return int(found[1]) if found and EARLIEST_YEAR <= int(found[1]) <= LATEST_YEAR else None


def _year_column(table: Table) -> tuple[tuple[bool, int], int]:
    """How convincing the best column of years is, and which it is."""
    scores = []
    for index, cells in enumerate(zip(*table.rows, strict=True)):
        years = sum(_year(cell) is not None for cell in cells)
        is_headed = any(_YEAR.fullmatch(cell) for cell in cells)
        scores.append(((is_headed and years > 0, years), -index))
    score, index = max(scores, default=((False, 0), 0))
    return score, -index


def _region_of(heading: str) -> str:
    """What is left of a heading without the words for what it measures; "" is the nation."""
    name = heading
    for words in (_PREVALENCE, _POPULATION, _FILLER):
        name = words.sub("", name)
    name = re.sub(r"[(\[][\s%,]*[)\]]|%", "", name).strip(" _-:,.")
    return "" if _NATIONAL.fullmatch(name) else " ".join(name.split())


@dataclass(frozen=True)
class _Layout:
    table: Table
    years: int
    rows: list[int]
    headings: dict[int, str]

    def cells(self, column: int) -> list[str]:
        found = (self.table.rows[row][column] for row in self.rows)
        return [cell for cell in found if not is_missing(cell)]


def _layout(table: Table) -> _Layout:
    years = _year_column(table)[1]
    rows = [at for at, row in enumerate(table.rows) if _year(row[years]) is not None]
    for at, row in enumerate(table.rows):
        others = [cell for column, cell in enumerate(row) if column != years]
        is_inside = at > rows[0] or re.search(r"\d{3}", row[years])
        if _year(row[years]) is None and is_inside and any(map(is_number, others)):
            cause = _("“{text}” is not a year from {earliest} to {latest}.")
            raise table.error(
                at,
                years,
                cause.format(text=row[years][:40], earliest=EARLIEST_YEAR, latest=LATEST_YEAR),
            )
    columns = [
        c for c in range(len(table.rows[0])) if c != years and any(table.rows[r][c] for r in rows)
    ]
    return _Layout(table, years, rows, _headings(table, rows, columns))


def _headings(table: Table, rows: list[int], columns: list[int]) -> dict[int, str]:
    """From the row above the figures, passing over a row of units. Turned tables can have their
    headings after the figures."""
    texts = [at for at, row in enumerate(table.rows) if any(row[column] for column in columns)]
    texts = sorted(set(texts).difference(rows), key=lambda at: (at > rows[0], abs(at - rows[0])))
    named = [
        at for at in texts if not all(_UNIT.fullmatch(table.rows[at][column]) for column in columns)
    ]
    return {column: table.rows[named[0]][column] if named else "" for column in columns}


def _value_columns(layout: _Layout, names: int | None) -> tuple[list[int], list[int]]:
    """The columns of prevalence, and those of population."""
    headings = {c: text for c, text in layout.headings.items() if c != names and layout.cells(c)}
    headings = {c: text for c, text in headings.items() if not _OTHER.search(text)}
    populations = [
        c
        for c, text in headings.items()
        if _POPULATION.match(text) and not _PREVALENCE.search(text)
    ]
    populations += [
        c
        for c, text in headings.items()
        if c not in populations and _is_population_of(text, headings)
    ]
    rest = [column for column in headings if column not in populations]
    named = [column for column in rest if _PREVALENCE.search(headings[column])]
    numeric = [column for column in rest if any(map(is_number, layout.cells(column)))]
    values = named or numeric or rest
    if not values:
        raise InputError(
            _("{file} has years but no prevalence beside them.").format(file=layout.table.name)
        )
    for column in numeric:
        if not headings[column] and len(numeric) > 1 and (not named or column > named[0]):
            cause = _(
                "these figures have no heading. Name the column or, if the numbers have decimal "
                "commas, separate the columns with semicolons."
            )
            row = next(row for row in layout.rows if layout.table.rows[row][column])
            raise layout.table.error(row, column, cause)
    return values, populations


def _is_population_of(heading: str, headings: dict[int, str]) -> bool:
    """“Urban population” is a population beside “Urban”; alone, “General population” is a region."""
    if not _POPULATION.search(heading) or _PREVALENCE.search(heading):
        return False
    regions = [_region_of(other) for other in headings.values() if not _POPULATION.search(other)]
    return _region_of(heading) in regions or any(map(_PREVALENCE.search, headings.values()))


def _name_column(layout: _Layout) -> int | None:
    """The column that names each row's region, where regions stand one under another."""
    for column, heading in layout.headings.items():
        cells = layout.cells(column)
        repeats = len({layout.table.rows[row][layout.years] for row in layout.rows}) < len(
            layout.rows
        )
        is_text = cells and not any(map(is_number, cells)) and not _OTHER.search(heading)
        if (_REGION.fullmatch(heading) or (is_text and repeats)) and len(set(cells)) > 1:
            return column
    return None


def _gather(layout: _Layout, columns: list[int], names: int | None, most: float) -> _Series:
    table = layout.table
    series: _Series = defaultdict(dict)
    for row in layout.rows:
        year = _year(table.rows[row][layout.years]) or 0
        for column in columns:
            if is_missing(table.rows[row][column]):
                continue
            region = _region_of(layout.headings[column]) if len(columns) > 1 else ""
            if names is not None:
                region = (
                    "" if _NATIONAL.fullmatch(table.rows[row][names]) else table.rows[row][names]
                )
            value = table.number(row, column)
            if not 0 <= value <= most:
                cause = _("{value:g} is outside the range 0 to {most:g}.")
                raise table.error(row, column, cause.format(value=value, most=most))
            if series[region].setdefault(year, value) != value:
                raise table.error(
                    row,
                    column,
                    _("{year} is given twice, with different figures.").format(year=year),
                )
    return dict(series)


def _read_table(table: Table) -> Curve:
    layout = _layout(table)
    names = _name_column(layout)
    values, populations = _value_columns(layout, names)
    prevalence, people = (
        _gather(layout, values, names, 100),
        _gather(layout, populations, names, 1e10),
    )
    if len(prevalence) == 1:
        prevalence = {"": next(iter(prevalence.values()))}
    national = prevalence.pop("", {})
    regions = tuple(Region(name, known, people.get(name, {})) for name, known in prevalence.items())
    is_weighed = all(
        region.population and min(region.population.values()) > 0 for region in regions
    )
    if not national and not (regions and is_weighed):
        message = _(
            "{file} gives prevalence for {regions}, but neither a national figure nor each "
            "region's population. Add a “National” series or the populations."
        )
        raise InputError(message.format(file=table.name, regions=", ".join(list(prevalence)[:6])))

    notices = []
    if not is_weighed:
        notices.append(
            _("The regions have no populations, so the regional table shows only prevalence.")
        )
    highest = max(max(known.values()) for known in (national, *prevalence.values()) if known)
    if 0 < highest <= 1 and not any("%" in cell for row in table.rows for cell in row):
        notices.append(
            _(
                "The figures were read as percentages, so the highest prevalence is {highest:g}%. "
                "If they are fractions, multiply them by 100."
            ).format(highest=highest)
        )
    return Curve(table.name, national, regions, tuple(notices))


def read_curve(path: Path) -> Curve:
    content = read_bytes(path)
    if not is_workbook(content):
        text = decode(content, path.name)
        if path.suffix.lower() == ".spt" or is_epp(text):
            return read_epp(text, path.name)
    candidates = [
        max(table, table.transposed(), key=lambda turned: _year_column(turned)[0])
        for table in read_tables(content, path.name)
    ]
    candidates = [table for table in candidates if _year_column(table)[0][1]]
    if not candidates:
        message = _(
            "{file} has no years from {earliest} to {latest} down a column or across a row."
        )
        raise InputError(message.format(file=path.name, earliest=EARLIEST_YEAR, latest=LATEST_YEAR))
    if len(candidates) == 1:
        return _read_table(candidates[0])
    named = [
        t
        for t in candidates
        if any(
            map(
                _PREVALENCE.search,
                [t.name.removeprefix(path.name), *(c for r in t.rows for c in r)],
            )
        )
    ]
    if len(named) != 1:
        message = _(
            "{file} has several sheets with years. Put the prevalence in a workbook of its own."
        )
        raise InputError(message.format(file=path.name))
    curve = _read_table(named[0])
    return replace(
        curve, notices=(_("Read from {file}.").format(file=curve.source), *curve.notices)
    )
