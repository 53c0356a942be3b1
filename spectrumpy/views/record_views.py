"""Lists of groups, studies and the like as tables: whole, and two projections' differences."""

from collections.abc import Iterator

from spectrumpy.core.content import Row, Table
from spectrumpy.core.projection import Projection
from spectrumpy.core.records import Records
from spectrumpy.editing.record_sheet import RecordSheet
from spectrumpy.editing.sheet import Look
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import exact_number

#: Of a longer list of given rows, only those that the user typed in are printed.
_MOST_GIVEN = 100


def records_table(projection: Projection, item: Records) -> Table:
    """Empty rows and columns are left out. What a blank cell stands for is in brackets."""
    sheet, subtitle = RecordSheet(projection, item), ""
    rows = list(range(len(sheet.rows)))
    if item.fixed_rows:
        rows = [at for at in rows if any(cell is not None for cell in sheet.typed[at])]
    if item.fixed_rows and len(rows) > _MOST_GIVEN:
        rows = [at for at, row in enumerate(projection.default(item.id)) if row != sheet.rows[at]]
        subtitle = _("Only the rows that differ from the defaults")

    def text(row: int, column: int) -> str:
        shown = sheet.shown(row, column)
        return f"({shown})" if shown and sheet.look(row, column) is Look.IMPLIED else shown

    columns = [
        at
        for at, field in enumerate(sheet.fields)
        if field.id != item.name and any(text(row, at) for row in rows)
    ]
    lines = [Row(sheet.lines[row].place, tuple(text(row, at) for at in columns)) for row in rows]
    if any(cell.startswith("(") for line in lines for cell in map(str, line.cells)):
        subtitle = _("In brackets: a default, or a figure that follows from the others")
    return Table(
        _(item.label),
        subtitle,
        "",
        tuple(sheet.columns[at] for at in columns),
        lines if columns else [],
    )


def record_differences(first: Projection, second: Projection, item: Records) -> Iterator[Row]:
    def cells(projection: Projection) -> dict[str, dict[str, str]]:
        sheet = RecordSheet(projection, item)
        return {
            sheet.lines[row].place: {
                heading: cell if isinstance(cell, str) else exact_number(cell)
                for column, heading in enumerate(sheet.columns)
                if (cell := sheet.entered(row, column)) != ""
            }
            for row in range(len(sheet.rows))
        }

    if first.get(item.id) == second.get(item.id):
        return
    ours, theirs = cells(first), cells(second)
    for place in ours | theirs:
        if place not in ours or place not in theirs:
            yield Row(
                f"    {place}",
                tuple(_("Present") if place in s else _("Absent") for s in (ours, theirs)),
            )
            continue
        for heading in ours[place] | theirs[place]:
            pair = tuple(side[place].get(heading, _("Blank")) for side in (ours, theirs))
            if pair[0] != pair[1]:
                yield Row(f"    {place}, {heading}", pair)
