"""One country's curve from a table of many, such as UNAIDS publishes.

Each figure is described by its column's heading and by the other texts of its row. Its year stands
in one or the other.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from spectrumpy.files.prevalence import words
from spectrumpy.files.prevalence.figures import curve_at, in_percent, year_of
from spectrumpy.files.tables import Table
from spectrumpy.models.aim.inputs.curve import Curve
from spectrumpy.models.demography.countries import country_code, find_country
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import is_missing, is_number

_Series = dict[str, list[tuple[int, tuple[int, int]]]]
#: Countries are looked for in so many of a table's first columns.
_LOOKED_AT = 8


def _is_figure(cell: str) -> bool:
    return is_missing(cell) or is_number(cell.removeprefix("<"))


def _code(cell: str) -> str:
    return "" if len(cell) > 80 else country_code(cell)


@dataclass(frozen=True)
class Listing:
    table: Table
    #: For each column that names countries, its texts and their ISO codes.
    names: dict[int, dict[str, str]]

    def rows_of(self, country: str) -> list[int]:
        """Of any country, if none is given."""
        return [
            at
            for at, row in enumerate(self.table.rows)
            if any(
                codes.get(row[c], "") == country if country else row[c] in codes
                for c, codes in self.names.items()
            )
        ]

    def series(self, country: str) -> _Series:
        rows, first = self.table.rows, self.rows_of("")[0]
        above = (row for row in rows[first - 1 :: -1] if first and _is_heading(row, self.names))
        headings, series = next(above, [""] * len(rows[0])), defaultdict(list)
        cells = [
            (at, *cell)
            for at in self.rows_of(country)
            for cell in _cells(rows[at], headings, self.names)
        ]
        # Unless the rows' texts are needed to tell figures apart, those that vary are only remarks.
        is_repeated = len({(year, column) for _at, year, _t, _h, column in cells}) < len(cells)
        common = set.intersection(*({*cell[2]} for cell in cells)) if cells else set()
        for at, year, texts, heading, column in cells:
            about = [text for text in texts if is_repeated or text in common]
            series[" ".join([*about, heading]).strip(" _-")].append((year, (at, column)))
        return dict(series)


def _is_heading(row: list[str], names: dict[int, dict[str, str]]) -> bool:
    """It has a year or a word over some column that does not name countries, and no other figure."""
    others = [cell for at, cell in enumerate(row) if at not in names and cell]
    is_figures = any(_is_figure(cell) and not year_of(cell) for cell in others)
    return not is_figures and not all(words.UNIT.fullmatch(cell) for cell in others)


def _cells(
    row: list[str], headings: list[str], names: dict[int, dict[str, str]]
) -> Iterator[tuple[int, list[str], str, int]]:
    """(year, the row's texts, heading, column) for each of the row's figures."""
    own = [
        at for at in range(len(row)) if at not in names and not words.REMARK.search(headings[at])
    ]
    dated = {
        at: re.fullmatch(
            r"(.*?)(?<![0-9])((?:19|20)[0-9]{2})(?:[.,]0+)?(?![0-9])(.*)", headings[at][:200]
        )
        for at in own
    }
    texts = [row[at] for at in own if at < _LOOKED_AT and not dated[at] and not _is_figure(row[at])]
    years = [at for at in own if not dated[at] and year_of(row[at])]
    if sum(map(bool, dated.values())) > 1 or not years:
        for at, found in dated.items():
            if found and (year := year_of(found[2])):
                yield year, texts, f"{found[1]} {found[3]}", at
        return
    column = next((at for at in years if words.YEAR.search(headings[at])), years[0])
    for at in own:
        is_value = _is_figure(row[at]) or words.PREVALENCE.search(headings[at])
        if at != column and is_value and (row[at] or headings[at]):
            yield year_of(row[column]) or 0, texts, headings[at], at


def listing_of(table: Table) -> Listing | None:
    """Most of a column's names must be countries: a region may share a name or a code with one."""
    if not table.rows:
        return None
    for turned in (table, table.transposed()):
        names = {}
        for column in range(min(len(turned.rows[0]), _LOOKED_AT) if turned.rows else 0):
            texts = {row[column] for row in turned.rows}
            texts = {text for text in texts if text == "NA" or not _is_figure(text)}
            codes = {text: code for text in texts if (code := _code(text))}
            if len(set(codes.values())) > 1 and len(codes) > 0.7 * (len(texts) - 3):
                names[column] = codes
        if names:
            return Listing(turned, names)
    return None


def _estimate(series: _Series, name: str) -> str:
    """The description of adult prevalence, by narrowing down."""
    left = [about for about in series if not words.OTHER.search(about)]
    for is_wanted in (
        words.PREVALENCE.search,
        words.ADULTS.search,
        lambda t: not words.ONE_SEX.search(t),
    ):
        left = [*filter(is_wanted, left)] or left
    if len(left) != 1:
        message = _("{file}: it is not clear which figures are adult prevalence. Found: {found}.")
        raise InputError(message.format(file=name, found="; ".join(left[:4]) or "–"))
    return left[0]


def _bound(
    series: _Series, estimate: str, end: re.Pattern[str]
) -> list[tuple[int, tuple[int, int]]]:
    """The one series that is described as this end, and by no word that the estimate lacks."""

    def gist(about: str) -> set[str]:
        return set(re.findall(r"[^\W_]+", words.BOUND.sub("", end.sub("", about)).lower()))

    found = [a for a in series if end.search(a) and gist(a) <= gist(estimate)]
    found = [about for about in found if gist(about) == gist(estimate)] or found
    return series[found[0]] if len(found) == 1 else []


def country_curve(listing: Listing, country: str, unit: str) -> Curve:
    table = listing.table
    if not country:
        message = _(
            "{file} lists several countries, and this projection has none. Pick its country."
        )
        raise InputError(message.format(file=table.name))
    series, name = listing.series(country), _(find_country(country).name)
    estimate = _estimate(series, table.name) if series else ""
    places = series.get(estimate, [])
    curve = curve_at(table, places, *(_bound(series, estimate, e) for e in (words.LOW, words.HIGH)))
    if not curve.national:
        message = _("{file} has no prevalence for {country}.")
        raise InputError(message.format(file=table.name, country=name))
    # Another country's figure above one, or “<0.1”, shows that the table is in percent.
    columns = {column for _year, (_row, column) in places}
    texts = {table.rows[row][column] for row in listing.rows_of("") for column in columns}
    is_percent = any(
        re.match(r"[1-9][0-9]?[.,][0-9]+$|[1-9]\.[0-9]+e\+0[01]$", text) for text in texts
    )
    return in_percent(curve, [estimate, *texts], unit or "percent" * is_percent)
