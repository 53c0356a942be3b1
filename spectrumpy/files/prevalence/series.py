"""One place's table of years and prevalence.

Its years run down a column or across a row. Regions stand side by side, or one under another with
a column that names them.
"""

import re
from collections import defaultdict
from dataclasses import dataclass

from spectrumpy.core.inputs import MOST_NAMES
from spectrumpy.files.prevalence import words
from spectrumpy.files.prevalence.figures import (
    cell_notices,
    figures,
    in_percent,
    not_a_year,
    with_bounds,
    year_of,
)
from spectrumpy.files.tables import Table
from spectrumpy.models.aim.inputs.curve import Curve, Region
from spectrumpy.models.demography.countries import country_code
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import is_missing, is_number

#: Each region's years, with the (row, column) of their figures.
_Places = dict[str, list[tuple[int, tuple[int, int]]]]


def _year_column(table: Table) -> tuple[tuple[bool, int], int]:
    """How convincing the best column of years is, and which it is."""
    scores = []
    for index, cells in enumerate(zip(*table.rows, strict=True)):
        years = sum(year_of(cell) is not None for cell in cells)
        is_headed = any(words.YEAR.fullmatch(cell) for cell in cells)
        scores.append(((is_headed and years > 0, years), -index))
    score, index = max(scores, default=((False, 0), 0))
    return score, -index


def with_years_down(table: Table) -> Table | None:
    turned = max(table, table.transposed(), key=lambda each: _year_column(each)[0])
    return turned if _year_column(turned)[0][1] else None


def _region_of(heading: str) -> str:
    """What is left of a heading without the words for what it measures; "" is the nation."""
    name = heading
    for pattern in (words.PREVALENCE, words.POPULATION, words.FILLER):
        name = pattern.sub("", name)
    name = re.sub(r"[(\[][\s%,]*[)\]]|%", "", name).strip(" _-:,.")
    return "" if words.NATIONAL.fullmatch(name) else " ".join(name.split())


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
    if sum(map(any, zip(*table.rows, strict=True))) > 3 * MOST_NAMES:
        raise InputError(
            _("{file} has more than {limit} regions.").format(file=table.name, limit=MOST_NAMES)
        )
    rows = [at for at, row in enumerate(table.rows) if year_of(row[years]) is not None]
    for at, row in enumerate(table.rows):
        others = (cell for column, cell in enumerate(row) if column != years)
        is_inside = at > rows[0] or re.search(r"\d{3}", row[years])
        if year_of(row[years]) is None and is_inside and any(map(is_number, others)):
            raise not_a_year(table, at, years)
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
        at
        for at in texts
        if not all(words.UNIT.fullmatch(table.rows[at][column]) for column in columns)
    ]
    return {column: table.rows[named[0]][column] if named else "" for column in columns}


def _value_columns(layout: _Layout, names: int | None) -> tuple[list[int], list[int]]:
    """The columns of prevalence, and those of population."""
    headings = {c: text for c, text in layout.headings.items() if c != names and layout.cells(c)}
    headings = {c: text for c, text in headings.items() if not words.OTHER.search(text)}
    populations = [
        c
        for c, text in headings.items()
        if words.POPULATION.match(text) and not words.PREVALENCE.search(text)
    ]
    populations += [
        c
        for c, text in headings.items()
        if c not in populations and _is_population_of(text, headings)
    ]
    rest = [column for column in headings if column not in populations]
    named = [column for column in rest if words.PREVALENCE.search(headings[column])]
    numeric = [
        column for column in rest if any(is_number(c.lstrip("<")) for c in layout.cells(column))
    ]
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
    if not words.POPULATION.search(heading) or words.PREVALENCE.search(heading):
        return False
    regions = [
        _region_of(other) for other in headings.values() if not words.POPULATION.search(other)
    ]
    return _region_of(heading) in regions or any(map(words.PREVALENCE.search, headings.values()))


def _name_column(layout: _Layout) -> int | None:
    """The column that names each row's region, where regions stand one under another."""
    repeats = len({layout.table.rows[row][layout.years] for row in layout.rows}) < len(layout.rows)
    for column, heading in layout.headings.items():
        cells = layout.cells(column)
        is_text = cells and not any(map(is_number, cells)) and not words.OTHER.search(heading)
        if (words.REGION.fullmatch(heading) or (is_text and repeats)) and len(set(cells)) > 1:
            return column
    return None


def _gather(layout: _Layout, columns: list[int], names: int | None) -> _Places:
    rows = layout.table.rows
    places: _Places = defaultdict(list)
    for column in columns:
        region = _region_of(layout.headings[column]) if len(columns) > 1 else ""
        for row in layout.rows:
            if names is not None:
                region = "" if words.NATIONAL.fullmatch(rows[row][names]) else rows[row][names]
            places[region].append((year_of(rows[row][layout.years]) or 0, (row, column)))
    if len(places) > MOST_NAMES:
        message = _("{file} has more than {limit} regions.")
        raise InputError(message.format(file=layout.table.name, limit=MOST_NAMES))
    return places


def _other_country(layout: _Layout, country: str) -> list[str]:
    """A notice, if a column says that the whole table is about another country."""
    for column, heading in layout.headings.items():
        name, *others = {*layout.cells(column)} or {""}
        is_named = country and not others and (len(name) > 3 or words.REGION.search(heading))
        if is_named and country_code(name[:80]) not in ("", country):
            message = _("The table is for {country}, which is not this projection's country.")
            return [message.format(country=name)]
    return []


def read_series(table: Table, country: str, unit: str) -> Curve:
    table = with_years_down(table) or table
    layout = _layout(table)
    names = _name_column(layout)
    values, populations = _value_columns(layout, names)
    places = _gather(layout, values, names)
    prevalence, people = (
        {region: known for region, own in each.items() if (known := figures(table, own, most))}
        for each, most in ((places, 100), (_gather(layout, populations, names), 1e10))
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

    every_place = [place for own in places.values() for place in own]
    notices = [*_other_country(layout, country), *cell_notices(table, every_place)]
    if not is_weighed:
        notices.append(
            _("The regions have no populations, so the regional table shows only prevalence.")
        )
    curve = Curve(table.name, national, regions, tuple(notices))
    ends = [
        [c for c, text in layout.headings.items() if end.search(text)]
        for end in (words.LOW, words.HIGH)
    ]
    if len(places) == 1 and all(
        len(columns) == 1 and abs(columns[0] - values[0]) <= 3 for columns in ends
    ):
        low, high = (_gather(layout, columns, None)[""] for columns in ends)
        curve = with_bounds(curve, table, every_place, low, high)
    # A title or a footnote may give the unit. A percent sign in another column does not.
    texts = [
        cell
        for row in table.rows
        for at, cell in enumerate(row)
        if at in values or not any(row[1:])
    ]
    return in_percent(curve, texts, unit)
