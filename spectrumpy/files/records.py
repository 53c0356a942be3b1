"""A list of groups, studies or the like from a table, with the user's columns matched to ours."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from spectrumpy.core.projection import Projection
from spectrumpy.core.records import Column, Record, Records
from spectrumpy.files.disk import read_bytes
from spectrumpy.files.tables import Table, read_tables, readable
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _
from spectrumpy.text.numbers import is_missing, is_number
from spectrumpy.text.words import plain

#: How far down a table its headings are looked for.
_TITLE_ROWS = 30


@dataclass(frozen=True)
class Match:
    table: Table
    heading_row: int
    #: Our column's id to the table's column.
    columns: Mapping[str, int]


def _closeness(heading: str, column: Column) -> int:
    names = column.id, column.label, _(column.label), column.heading
    if plain(heading) in map(plain, names):
        return 2
    return int(bool(column.headings and re.fullmatch(column.headings, plain(heading))))


def match_row(table: Table, row: int, item: Records) -> Match:
    pairs = [
        (-closeness, at, column.id)
        for at, heading in enumerate(table.rows[row])
        for column in item.importable
        if heading and (closeness := _closeness(heading, column))
    ]
    found: dict[str, int] = {}
    for _rank, at, column_id in sorted(pairs, key=lambda pair: pair[:2]):
        if column_id not in found and at not in found.values():
            found[column_id] = at
    return Match(table, row, found)


def matches(path: Path, item: Records) -> list[Match]:
    """The best guess for each sheet that is not empty, the likeliest first."""
    found = []
    for table in read_tables(read_bytes(path), path.name):
        filled = [at for at, row in enumerate(table.rows) if any(row)][:_TITLE_ROWS]
        if filled:
            guesses = [match_row(table, at, item) for at in filled]
            found.append(max(guesses, key=lambda guess: len(guess.columns)))
    if not found:
        raise InputError(_("{file} is empty.").format(file=path.name))
    return sorted(found, key=lambda match: -len(match.columns))


def _is_remark(cells: list[str], match: Match, item: Records) -> bool:
    """A footnote, a subheading, the headings over again, or a name alone where figures are needed."""
    columns = {item.column(column_id): at for column_id, at in match.columns.items()}
    needs_figures = any(c.bounds and c.is_required and c.applies is None for c in columns)
    mapped = [
        cells[at] for c, at in columns.items() if cells[at] and (c.bounds or not needs_figures)
    ]
    is_lone_text = sum(map(bool, cells)) == 1 and not any(map(is_number, cells))
    return not mapped or is_lone_text or cells == match.table.rows[match.heading_row]


def read_records(
    match: Match, item: Records, projection: Projection
) -> tuple[list[Record], list[str]]:
    """The rows, and notices. The first bad cell is refused with its place."""
    table, rows, remarks = match.table, list[Record](), []
    columns = {item.column(column_id): at for column_id, at in match.columns.items()}
    choices = {column: column.choices(projection) for column in columns}
    made_out: dict[Column, dict[str, object]] = {}
    for number, cells in enumerate(table.rows):
        if number <= match.heading_row or not any(cells):
            continue
        if _is_remark(cells, match, item):
            remarks.append(number + 1)
            continue
        row: dict[str, object] = {}
        for column, at in sorted(columns.items(), key=lambda pair: pair[0].id != item.name):
            try:
                row |= _cell(item, column, cells[at], table.mark, choices[column])
            except InputError as error:
                raise table.error(number, at, _named(item, row, column.id, error)) from None
            if column.bounds and not (is_missing(cells[at]) or is_number(cells[at])):
                made_out.setdefault(column, {})[cells[at]] = row.get(column.id)
        completed = item.complete(row) if item.complete else row
        if fault := item.row_fault(completed):
            raise table.error(number, match.columns.get(fault[0]), _named(item, completed, *fault))
        rows.append(completed)
    if not rows:
        raise InputError(_("{file} has no rows below its headings.").format(file=table.name))
    notices = [_("Rows read from {file}: {count}.").format(file=table.name, count=len(rows))]
    if remarks:
        listed = ", ".join(map(str, remarks[:10])) + ("…" if len(remarks) > 10 else "")
        notices.append(
            _("These rows hold no figures, and were passed over: {rows}.").format(rows=listed)
        )
    for column, readings in made_out.items():
        pairs = [
            f"{text} → {'–' if v is None else format(v, '.10g')}" for text, v in readings.items()
        ]
        listed = "; ".join(pairs[:4]) + ("…" if len(pairs) > 4 else "")
        notices.append(
            _("{column} was read so: {cells}").format(column=_(column.label), cells=listed)
        )
    return rows, notices


def _cell(
    item: Records, column: Column, text: str, mark: str, choices: Mapping[str, str]
) -> Record:
    if column.names_from == item.id and text:  # It may name a row further down.
        column = replace(column, is_open=True)
    value = column.parse(text if column.bounds else readable(text), mark, choices)
    return {} if value is None else {column.id: item.checked_cell({}, column.id, value)}


def _named(item: Records, row: Record, column_id: str, cause: object) -> str:
    """With the ids too where they differ from the labels, because the file may use either."""
    pairs = [(item.row_label(0, row), row[item.name])] if item.name in row else []
    pairs.append((_(item.column(column_id).label), column_id))
    names = (label if label == name else f"{label} ({name})" for label, name in pairs)
    return f"{', '.join(names)}: {cause}"


def require_columns(match: Match, item: Records) -> None:
    needed = [c for c in item.columns if c.is_required and c.applies is None and c.default is None]
    if missing := [column.id for column in needed if column.id not in match.columns]:
        message = _("{file} has no column for: {columns}.")
        raise InputError(message.format(file=match.table.name, columns=", ".join(missing)))


def take_records(
    projection: Projection, item: Records, match: Match, keep: bool = False
) -> list[str]:
    """Replace the input's rows by the table's, or add to them. A refused table changes nothing."""
    require_columns(match, item)
    rows, notices = read_records(match, item, projection)
    try:
        projection.set(
            item.id, [*(projection.get(item.id) if keep else ()), *rows], follow_names=False
        )
    except InputError as error:
        raise InputError(f"{match.table.name}: {error}") from None
    note = N_("Read from {file}.").format(file=match.table.name)
    projection.notes[item.id] = (
        f"{projection.notes.get(item.id, '') if keep else ''}\n{note}".strip()
    )
    return notices
