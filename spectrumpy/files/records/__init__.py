"""A list of groups, studies or the like from a table, with the user's columns matched to ours."""

from collections.abc import Mapping, Sequence

from spectrumpy.core.content import Row, Table
from spectrumpy.core.projection import Projection
from spectrumpy.core.records import Column, Record, Records
from spectrumpy.files.records.columns import Matched, choose_columns, needed
from spectrumpy.files.records.lists import Listed, find_list
from spectrumpy.files.records.risk_groups import settle_groups
from spectrumpy.files.records.rows import RowReader
from spectrumpy.files.records.studies import settle_studies
from spectrumpy.files.tables.proposal import Proposal, Take, listed
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _
from spectrumpy.text.numbers import exact_number

_MOST_PREVIEWED = 200


def _preview(item: Records, rows: Sequence[Record], projection: Projection) -> Table:
    columns = [column for column in item.columns if any(column.id in row for row in rows)]
    choices = {column: column.choices(projection) for column in columns}

    def shown(column: Column, cell: float | str) -> str:
        return choices[column].get(cell, cell) if isinstance(cell, str) else exact_number(cell)

    lines = [
        Row(str(at), tuple(shown(column, row.get(column.id, "")) for column in columns))
        for at, row in enumerate(rows[:_MOST_PREVIEWED], start=1)
    ]
    return Table("", "", "", tuple(column.heading for column in columns), lines)


def report_columns(proposal: Proposal, found: Listed, columns: Mapping[Column, Matched]) -> None:
    read = (
        f"{found.shown(each.at)} → {_(column.label)}" + (f" ({each.unit})" if each.unit else "")
        for column, each in sorted(columns.items(), key=lambda pair: pair[1].at)
    )
    proposal.say(_("Columns read: {columns}.").format(columns=listed(read, 30)))
    used = {each.at for each in columns.values()}
    proposal.leave_out(
        found.shown(at) for at in found.paths if at not in used and any(found.cells(at))
    )


def propose_records(
    proposal: Proposal, projection: Projection, item: Records, keep: bool = False
) -> Take:
    """They replace the input's rows or, with `keep`, are added to them."""
    found = find_list(proposal, item)
    columns, place = choose_columns(proposal, found), found.table.name
    reader = RowReader(proposal, found, columns, projection)
    for column, each in columns.items():
        proposal.mark(
            _(column.label), ((row, each.at) for row in (*found.heading_rows, *reader.rows))
        )
    if missing := [column.id for column in needed(item) if column not in columns]:
        message = _("{file} has no column for: {columns}.")
        raise InputError(message.format(file=place, columns=", ".join(missing)))
    rows = reader.records()
    if item.id == "mot_groups":
        rows = settle_groups(proposal, rows)
    elif item.id == "hbv_studies":
        rows = settle_studies(proposal, rows, reader)
    proposal.notices.insert(
        0, _("Rows read from {file}: {count}.").format(file=place, count=len(rows))
    )
    report_columns(proposal, found, columns)
    proposal.preview = _preview(item, rows, projection)

    def take(target: Projection) -> list[str]:
        target.set(item.id, [*(target.get(item.id) if keep else ()), *rows], follow_names=False)
        note = N_("Read from {file}.").format(file=place)
        target.notes[item.id] = f"{target.notes.get(item.id, '') if keep else ''}\n{note}".strip()
        return []

    return take
