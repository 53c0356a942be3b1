"""Writing the workbook: a sheet for each tab of the editors."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from spectrumpy.core.inputs import (
    YEAR,
    Axis,
    Choice,
    Input,
    Names,
    Quantity,
    SavedResult,
    with_named_unit,
)
from spectrumpy.core.module import Module
from spectrumpy.core.projection import Projection
from spectrumpy.core.records import Records
from spectrumpy.core.years import Yearly
from spectrumpy.files import workbook as codes
from spectrumpy.files.spreadsheets import Cell, excel_cell, write_workbook_file
from spectrumpy.files.workbook.digits import last_digits
from spectrumpy.text.i18n import _

#: Excel holds 32,767 characters in a cell, and one may take seven.
_PIECE = 4500


class _Line(NamedTuple):
    code: str
    words: str
    cells: Sequence[Cell] = ()
    #: The places among `cells` of assumptions.
    assumed: Sequence[int] = ()


def _pieces(text: str) -> list[str]:
    """Excel reads _x000D_ as a carriage return, and has no other way to hold one."""
    pieces = (text[at : at + _PIECE] for at in range(0, len(text), _PIECE))
    awkward = r"_(?=x[0-9A-F]{4}_)|[\x00-\x08\x0b-\x1f]"
    return [re.sub(awkward, lambda found: f"_x{ord(found[0]):04X}_", piece) for piece in pieces]


def item_codes(projection: Projection, axis: Axis) -> tuple[str, ...]:
    return projection.items(axis) if axis.names_from else axis.items


def _quantity(projection: Projection, item: Quantity) -> Iterator[_Line]:
    values, stored = projection.get(item.id), projection.stored(item.id)
    if not item.axes:
        yield _Line("", _(item.unit), [float(values)])
        return
    *others, last = item.axes
    if last is YEAR:
        years = projection.years
        if isinstance(stored, Yearly):
            years = range(min(years.start, stored.first_year), max(years.stop, stored.years.stop))
            values = stored.during(years, item.zero_before, item.zero_after)
        yield _Line(codes.COLUMNS, _(last.label), years)
    else:
        yield _Line(codes.COLUMNS, _(last.label), item_codes(projection, last))
        if projection.items(last) != item_codes(projection, last):
            yield _Line(codes.WORDS, "", projection.items(last))
    places = product(*(item_codes(projection, axis) for axis in others))
    words = product(*map(projection.items, others))
    rows = values.reshape(-1, values.shape[-1]).tolist()
    for place, said, row in zip(places, words, rows, strict=True):
        yield _Line(" | ".join(("·", *place)), ", ".join(said), row)


def _records(projection: Projection, item: Records) -> Iterator[_Line]:
    rows = projection.get(item.id)
    shown = [*item.keys, *item.shown_columns(projection)]
    # Years outside the projection, and cells that the editor does not show.
    filled = {name for row in rows for name in row}
    columns = [*shown, *map(item.column, sorted(filled.difference(c.id for c in shown)))]
    yield _Line(codes.COLUMNS, "", [column.id for column in columns])
    yield _Line(
        codes.WORDS, "", [with_named_unit(c.heading, c.unit_from, projection) for c in columns]
    )
    assumed = [at for at, column in enumerate(columns) if column.is_assumption]
    for at, row in enumerate(rows):
        cells = [row.get(column.id, "") for column in columns]
        yield _Line("·", item.row_label(at, row) if item.fixed_rows else "", cells, assumed)


def _with_digits(lines: list[_Line]) -> list[_Line]:
    body = (cell for line in lines if not line.code.startswith("#") for cell in line.cells)
    digits = last_digits([cell for cell in body if cell != ""])
    return [*lines, _Line(codes.DIGITS, "", _pieces(digits))] if digits else lines


def _block(projection: Projection, item: Input) -> Iterator[_Line]:
    heading = item.heading if isinstance(item, Quantity) else _(item.label)
    heading = with_named_unit(heading, item.unit_from, projection)
    state = codes.DEFAULT if projection.stored(item.id) is None else ""
    yield _Line(f"{codes.INPUT} {item.id} {state}".strip(), heading, [_(item.help)])
    yield _Line(codes.NOTE, _("Source"), _pieces(projection.notes.get(item.id, "")))
    value = projection.get(item.id)
    if isinstance(item, Quantity):
        yield from _with_digits([*_quantity(projection, item)])
    elif isinstance(item, Records):
        yield from _with_digits([*_records(projection, item)])
    elif isinstance(item, Choice):
        options = "; ".join(f"{option}: {_(label)}" for option, label in item.options.items())
        yield from (_Line("", "", [value]), _Line(codes.WORDS, "", [options]))
    elif isinstance(item, Names):
        yield _Line("", "", value)
    else:
        text = json.dumps(dict(value), default=np.ndarray.tolist, separators=(",", ":"))
        yield from (_Line("", "", [piece]) for piece in _pieces(text))
    yield _Line("", "")


def _front(projection: Projection) -> list[_Line]:
    advice = _("Change the values from column C on. Leave column A as it is.")
    return [
        _Line(f"{codes.PROJECTION} {codes.VERSION}", _("Projection"), [advice]),
        _Line("title", _("Title"), [projection.title]),
        _Line("years", _("Years"), [projection.years.start, projection.years[-1]]),
        _Line("modules", _("Modules"), [module.id for module in projection.active_modules]),
        *(_Line("origin", "", pair) for pair in projection.origin.items()),
        _Line("", ""),
    ]


class _Styles:
    def __init__(self) -> None:
        from openpyxl.styles import Font, PatternFill

        self.bold, self.muted = Font(bold=True), Font(color="808080", size=9)
        self.heading, self.assumed = (PatternFill("solid", fgColor=c) for c in ("DFE8F2", "FFF4D6"))

    def row(self, sheet: Any, line: _Line) -> list[Any]:
        cells = [excel_cell(sheet, value) for value in (line.code, line.words, *line.cells)]
        for cell, value in zip(cells[codes.FIRST :], line.cells, strict=True):
            if isinstance(value, float):  # openpyxl would round off the last digit.
                cell.value, cell.data_type = repr(value), "n"
        if line.code.startswith((codes.INPUT, codes.PROJECTION)):
            cells[1].font = self.bold
            cells[codes.FIRST].font = self.muted
        elif line.code in (codes.COLUMNS, codes.WORDS):
            for cell in cells[1:]:
                cell.fill = self.heading
        for at in line.assumed:
            cells[codes.FIRST + at].fill = self.assumed
        cells[0].font = self.muted
        return cells


def _sheets(
    projection: Projection, modules: Sequence[Module], is_whole: bool
) -> Iterator[tuple[str, list[_Line]]]:
    def lines(pairs: Iterable[tuple[Module, Input]]) -> list[_Line]:
        return [
            line
            for module, item in pairs
            if projection.stored(item.id) is not None
            or item.id in projection.notes
            or (projection.is_active(module.id) and projection.applies(item) and not _is_kept(item))
            for line in _block(projection, item)
        ]

    settings = [(module, item) for module in modules for item in module.settings]
    yield _("Projection"), _front(projection) + lines(s for s in settings if not _is_kept(s[1]))
    for module in modules:
        for tab in module.tabs:
            yield _(tab.label), lines((module, item) for item in tab.inputs)
    if is_whole:
        yield _("Calculated"), lines(pair for pair in settings if _is_kept(pair[1]))


def _is_kept(item: Input) -> bool:
    return isinstance(item, SavedResult)


def write_workbook(projection: Projection, path: Path, module: Module | None = None) -> None:
    """All inputs; or, as a template to fill in, one module's."""
    write_workbook_file(path, partial(_fill, projection=projection, module=module))


def _fill(book: Any, projection: Projection, module: Module | None) -> None:
    styles = _Styles()
    for name, lines in _sheets(projection, [module] if module else projection.modules, not module):
        if lines:
            sheet = book.create_sheet(re.sub(r"[\\/*?:\[\]']", " ", name)[:29].strip())
            sheet.column_dimensions["A"].width, sheet.column_dimensions["B"].width = 8, 52
            sheet.sheet_format.defaultColWidth = 14
            sheet.freeze_panes = "C1"
            for number, line in enumerate(lines, start=1):
                if line.code == codes.DIGITS:
                    sheet.row_dimensions[number].hidden = True
                sheet.append(styles.row(sheet, line))
