"""Sites by years, as EPP's users keep them and as EPP's own report has them.

A site has a row of percents and a row of numbers tested, one under the other or in two blocks; or each
year has two columns. Titles above a block, or the sheet's name, give the sub-population and the kind.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from spectrumpy.core.years import EARLIEST_YEAR, LATEST_YEAR
from spectrumpy.files.records.headings import SAME, closeness
from spectrumpy.files.surveillance.words import ANY_SITES, kind_named, switch, without_measure
from spectrumpy.files.tables import Table, readable
from spectrumpy.models.surveillance.inputs.data import DATA
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import is_missing, is_number
from spectrumpy.text.words import plain

_LABELS = [DATA.column(name) for name in ("region", "kind", "site", "used")]
#: Sheets' names that say nothing.
_UNNAMED = re.compile(r"(sheet|feuil|feuille|лист|table|data|donnees|данные)?[0-9]*")
#: EPP's mark for no figure.
_NO_FIGURE = re.compile(r"-1([.,]0+)?")


class Figure(NamedTuple):
    """What tells one figure from another. Two surveys of one year differ in their `turn`."""

    region: str
    kind: str
    site: str
    year: int
    turn: int


class Place(NamedTuple):
    table: Table
    row: int
    column: int

    @property
    def value(self) -> float | str:
        text = self.table.rows[self.row][self.column]
        return self.table.number(self.row, self.column) if is_number(text) else text

    def error(self, cause: object) -> InputError:
        return self.table.error(self.row, self.column, cause)


#: Each figure's cells, by the column of the data that they fill.
Found = dict[Figure, dict[str, Place]]


def _year(cell: str) -> int | None:
    found = re.fullmatch(r"([0-9]{4})([.,]0+| ?г\.?)?", readable(cell))
    return int(found[1]) if found and EARLIEST_YEAR <= int(found[1]) <= LATEST_YEAR else None


def _years_in(cells: list[str]) -> dict[int, int]:
    """By column, if the row is a heading of years: it has some, and no other number."""
    years = {at: year for at, cell in enumerate(cells) if (year := _year(cell))}
    if not years or any(is_number(cell) for at, cell in enumerate(cells) if at not in years):
        return {}
    return {} if any(without_measure(cell)[1] == "tested" for cell in cells) else years


def is_by_year(table: Table) -> bool:
    """Whether a heading of several years comes before any row of figures."""
    first = next((cells for cells in table.rows if sum(map(is_number, cells)) > 1), [])
    return len({*_years_in(first).values()}) > 1


def _texts(cells: list[str]) -> list[str]:
    """Without the rules that EPP draws between blocks."""
    return [cell for cell in cells if re.search(r"[\w%]", cell)]


@dataclass
class _Block:
    """What the titles and headings above a row have said."""

    table: Table
    region: str = ""
    kind: str = ANY_SITES
    is_tested: bool = False
    #: By column.
    years: dict[int, int] = field(default_factory=dict)
    measures: dict[int, str] = field(default_factory=dict)
    labels: dict[int, str] = field(default_factory=dict)
    #: The labels of the row above, and the cell that switches its site on or off.
    above: dict[str, str] = field(default_factory=dict)
    switched: Place | None = None

    def read_title(self, title: str, may_be_name: bool = True) -> None:
        rest, measure = without_measure(title)
        self.is_tested = "tested" in (measure, without_measure(self.table.sheet)[1])
        if kind := kind_named(rest):
            self.kind = kind
        elif may_be_name and not _UNNAMED.fullmatch(plain(rest)):
            self.region = rest
        self.above = {}

    def read_heading(self, cells: list[str], below: list[str]) -> None:
        self.years, self.above = _years_in(cells), {}
        first = min(self.years)
        pairs = ((at, column) for at in range(len(cells)) for column in _LABELS)
        self.labels = {at: c.id for at, c in pairs if closeness(cells[at], c) >= SAME}
        marks = {at: without_measure(cell) for at, cell in enumerate(below) if at >= first}
        self.measures = {
            at: measure for at, (rest, measure) in marks.items() if measure and not rest
        }
        for at in self.measures:
            self.years.setdefault(at, self.years.get(at - 1, self.years[first]))

    def read_labels(self, row: int) -> str:
        """Blank labels are those above. Returns what the row's numbers are."""
        own, names, measure, switched = dict[str, str](), [], "", None
        for at in sorted({*range(min(self.years)), *self.labels}):
            cell = readable(self.table.rows[row][at])
            rest, marked = without_measure(cell)
            if self.labels.get(at) == "used" and switch(cell):
                switched = Place(self.table, row, at)
                continue
            measure = marked or measure
            if rest and self.labels.get(at, "used") != "used":
                own[self.labels[at]] = rest
            elif rest:
                names.append(rest)
        for name in ("site", "region"):
            if names and name not in own:
                own[name] = names.pop()
        is_same = bool(self.above) and own.items() <= self.above.items()
        kept = {name: text for name, text in self.above.items() if is_same or name != "site"}
        self.above, self.switched = kept | own, switched or (self.switched if is_same else None)
        if self.is_tested and "site" in own:
            return "tested"
        return measure or ("tested" if is_same else "percent")

    def figures(self, row: int) -> Iterator[tuple[Figure, str, Place]]:
        measure, labels, cells = self.read_labels(row), self.above, self.table.rows[row]
        kind = kind_named(labels["kind"]) if "kind" in labels else self.kind
        if not kind:
            cause = _("“{text}” is no kind of surveillance data.").format(text=labels["kind"])
            raise self.table.error(row, None, cause)
        turns: dict[tuple[int, str], int] = {}
        for at, year in sorted(self.years.items()):
            own = self.measures.get(at, measure)
            turn = turns[year, own] = turns.get((year, own), -1) + 1
            if not (is_missing(cells[at]) or _NO_FIGURE.fullmatch(readable(cells[at]))):
                region, site = labels.get("region", self.region), labels.get("site", "")
                figure = Figure(region, kind, site, year, turn)
                yield figure, own, Place(self.table, row, at)
                if self.switched:
                    yield figure, "used", self.switched

    def is_title(self, cells: list[str], following: list[str]) -> bool:
        """Whether a row is a title, and not a site that has no figures."""
        texts, first = _texts(cells), min(self.years, default=0)
        if not self.years or texts[0].endswith(":"):
            return True
        if any(map(is_number, cells[first:])) or len(texts) > 2:
            return False
        if _years_in(following):
            return not switch(texts[0]) and bool(without_measure(texts[0])[0] or len(texts) == 1)
        is_unmarked = len(texts) == 1 and not without_measure(texts[0])[1]
        is_pair = ("", "tested") in map(without_measure, following[:first])
        return (
            is_unmarked
            and not is_pair
            and any(map(is_number, following[first:]))
            and not self.is_tested
        )


def read_by_year(sheet: Table, found: Found) -> None:
    """Add a sheet's cells. A figure may be given twice, as in EPP's report, but not differently."""
    table = sheet.merged_down
    block, filled = _Block(table), [at for at, cells in enumerate(table.rows) if _texts(cells)]
    block.read_title(table.sheet)
    second_heading = None
    for row, after in zip(filled, [*filled[1:], None], strict=True):
        cells, following = table.rows[row], [] if after is None else table.rows[after]
        if row == second_heading:
            continue
        if _years_in(cells):
            block.read_heading(cells, following)
            second_heading = after if block.measures else None
        elif block.is_title(cells, following):
            block.read_title(_texts(cells)[0], may_be_name=len(_texts(cells)) == 1)
        else:
            for figure, measure, place in block.figures(row):
                if found.setdefault(figure, {}).setdefault(measure, place).value != place.value:
                    raise place.error(_("this site and year have another figure further up."))
