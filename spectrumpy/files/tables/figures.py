"""From a series' cells to its figures: gaps, “<0.1”, and bounds in brackets."""

from collections.abc import Iterable

from spectrumpy.core.years import describe_years
from spectrumpy.files.tables.cells import dated, parts
from spectrumpy.files.tables.series import Entry
from spectrumpy.files.tables.table import Table, readable
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import decimal_mark, is_missing, parse_number

ESTIMATE, LOW, HIGH = range(3)


def part_of(entries: Iterable[Entry], part: int) -> list[Entry]:
    """Those that have this part, each with it as its text."""
    own = (entry._replace(text=parts(entry.text)[part]) for entry in entries)
    return [entry for entry in own if not is_missing(entry.text)]


def _number(table: Table, entry: Entry, mark: str) -> float:
    text = entry.text.removeprefix("<")
    try:
        return parse_number(text, mark)
    except InputError:
        return parse_number(text, table.mark)


def figures(table: Table, entries: list[Entry], most: float) -> dict[int, float]:
    """By year. A figure that is “less than” another is given as that other."""
    found: dict[int, float] = {}
    mark = decimal_mark({entry.text for entry in entries})
    for entry in entries:
        try:
            value = _number(table, entry, mark)
        except InputError as error:
            raise table.error(*entry.cell, error) from None
        if not 0 <= value <= most:
            cause = _("{value:g} is outside the range 0 to {most:g}.")
            raise table.error(*entry.cell, cause.format(value=value, most=most))
        if found.setdefault(entry.year, value) != value:
            cause = _("{year} is given twice, with different figures.")
            raise table.error(*entry.cell, cause.format(year=entry.year))
    return found


def legible(entries: Iterable[Entry], part: int = ESTIMATE) -> dict[int, float]:
    """The figures that can be made out, as evidence. Nothing is refused."""
    found, own = {}, part_of(entries, part)
    mark = decimal_mark({entry.text for entry in own}) or "."
    for entry in own:
        try:
            found[entry.year] = parse_number(entry.text.lstrip("<>"), mark)
        except InputError:
            continue
    return found


def less_than(entries: Iterable[Entry]) -> set[int]:
    return {entry.year for entry in entries if entry.text.startswith("<")}


def gap_notices(entries: Iterable[Entry]) -> list[str]:
    years: dict[str, set[int]] = {}
    for entry in entries:
        if entry.text and is_missing(entry.text):
            years.setdefault(entry.text, set()).add(entry.year)
    message = _("“{text}” in {years} was taken as no figure.")
    return [message.format(text=text, years=describe_years(own)) for text, own in years.items()]


def year_notices(table: Table, entries: Iterable[Entry]) -> list[str]:
    """For years that were made out of a span or a date."""
    texts = {readable(table.rows[e.year_cell[0]][e.year_cell[1]]): e.year for e in entries}
    pairs = [
        f"{text} → {year}"
        for text, year in texts.items()
        if dated(text) and any(map(str.isdigit, text.replace(str(year), "").rstrip("0")))
    ]
    shown = "; ".join(pairs[:4]) + ("…" if len(pairs) > 4 else "")
    message = _("{column} was read so: {cells}")
    return [message.format(column=_("Year"), cells=shown)] if pairs else []
