"""Reading the workbook back. Rows and columns are found by their codes, wherever they stand."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from spectrumpy.core.inputs import Choice, Input, Names, Quantity
from spectrumpy.core.module import Module
from spectrumpy.core.projection import Projection, setting_order
from spectrumpy.core.records import Column, Records
from spectrumpy.core.years import EARLIEST_YEAR, LATEST_YEAR
from spectrumpy.files import workbook as codes
from spectrumpy.files.disk import read_bytes
from spectrumpy.files.project_file import former_defaults, newer_file, parse_json
from spectrumpy.files.tables import Table, readable, workbook_tables
from spectrumpy.files.workbook.digits import restored
from spectrumpy.files.workbook.writer import item_codes
from spectrumpy.models import MODULES
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _

#: A number as a workbook's cells give it.
_FIGURE = re.compile(r"-?[0-9]{1,30}(\.[0-9]{16}e[+-][0-9]{2})?")


@dataclass
class _Block:
    """The rows from a heading to the next."""

    table: Table
    top: int
    rows: list[int] = field(default_factory=list)

    @property
    def code(self) -> list[str]:
        return [*self.table.rows[self.top][0].split(), "", ""]

    def cells(self, row: int) -> dict[int, str]:
        found = enumerate(self.table.rows[row])
        return {at: cell for at, cell in found if at >= codes.FIRST and cell}

    def marked(self, code: str) -> list[int]:
        return [row for row in self.rows if self.table.rows[row][0] == code]

    def texts(self, code: str) -> list[str]:
        return [readable(cell) for row in self.marked(code) for cell in self.cells(row).values()]

    @property
    def body(self) -> list[int]:
        rows = self.table.rows
        return [row for row in self.rows if not rows[row][0].startswith("#") and self.cells(row)]

    def restore_digits(self) -> None:
        if digits := "".join(self.texts(codes.DIGITS)):
            rows = self.table.rows
            places = [(row, at) for row in self.body for at in self.cells(row)]
            texts = (rows[row][at] for row, at in places)
            figures = (float(text) if _FIGURE.fullmatch(text) else None for text in texts)
            for (row, at), figure in zip(places, restored(figures, digits), strict=True):
                if figure is not None:
                    rows[row][at] = f"{figure:.16e}"

    def lacking(self, what: str) -> InputError:
        return self.table.error(self.top, None, _("“{key}” is missing below.").format(key=what))

    def headings(self) -> dict[str, int]:
        """Each column's code, and its place. Every filled cell must stand under one."""
        if not (rows := self.marked(codes.COLUMNS)):
            raise self.lacking(codes.COLUMNS)
        found: dict[str, int] = {}
        for at, code in self.cells(rows[0]).items():
            if found.setdefault(code, at) != at:
                raise self.table.error(rows[0], at, _("this is given twice."))
        for row in self.body:
            for at in self.cells(row).keys() - found.values():
                raise self.table.error(row, at, _("this cell has no heading."))
        return found

    def only_cell(self) -> tuple[int, int]:
        places = [(row, at) for row in self.body for at in self.cells(row)]
        if len(places) != 1:
            raise self.table.error(self.top, None, _("give one value below, in column C."))
        return places[0]


def _blocks(path: Path) -> Iterator[_Block]:
    for table in workbook_tables(read_bytes(path), path.name, is_trimmed=False):
        blocks: list[_Block] = []
        for at, row in enumerate(table.rows):
            if row and row[0].startswith((codes.INPUT, codes.PROJECTION)):
                blocks.append(_Block(table, at))
            elif blocks:
                blocks[-1].rows.append(at)
        yield from blocks


def _years(block: _Block, headings: dict[str, int]) -> range:
    numbers = sorted(int(text) for text in headings if text.isdecimal() and len(text) == 4)
    if len(numbers) < max(len(headings), 1) or not (
        EARLIEST_YEAR <= numbers[0] <= numbers[-1] <= LATEST_YEAR
    ):
        cause = _("the headings must be years from {earliest} to {latest}.")
        row = block.marked(codes.COLUMNS)[0]
        raise block.table.error(row, None, cause.format(earliest=EARLIEST_YEAR, latest=LATEST_YEAR))
    return range(numbers[0], numbers[-1] + 1)


def _take_quantity(projection: Projection, item: Quantity, block: _Block) -> None:
    table = block.table
    if not item.axes:
        projection.set(item.id, table.number(*block.only_cell()))
        return
    headings, rows = block.headings(), {}
    years = _years(block, headings) if item.is_yearly else range(0)
    axes = [item_codes(projection, axis) for axis in item.axes[:-1]]
    wanted = [*map(str, years)] if years else item_codes(projection, item.axes[-1])
    places = [" | ".join(("·", *place)) for place in product(*axes)]
    for row in block.body:
        if table.rows[row][0] in rows or table.rows[row][0] not in places:
            raise table.error(row, 0, _("this row is one too many, or its code was changed."))
        rows[table.rows[row][0]] = row
    for code in (*(c for c in wanted if c not in headings), *(p for p in places if p not in rows)):
        raise block.lacking(code)
    figures = [[table.number(rows[place], headings[code]) for code in wanted] for place in places]
    values = np.reshape(figures, (*map(len, axes), len(wanted)))
    if years:
        projection.set_yearly(item.id, years, values)
    else:
        projection.set(item.id, values)


def _cell(block: _Block, row: int, at: int, column: Column) -> Any:
    text, own = block.table.rows[row][at], column.own_options
    if column.bounds is None and (text in own or not own or column.names_from or column.is_open):
        if (row, at) in block.table.uncalculated:
            raise block.table.error(row, at, "")
        return readable(text)
    try:
        return column.parse(text, block.table.mark, {code: _(label) for code, label in own.items()})
    except InputError as error:
        raise block.table.error(row, at, error) from None


def _value(item: Input, block: _Block) -> object:
    texts = [readable(cell) for row in block.body for cell in block.cells(row).values()]
    if isinstance(item, Records):
        columns = {at: item.column(code) for code, at in block.headings().items()}
        return [
            {columns[at].id: _cell(block, row, at, columns[at]) for at in block.cells(row)}
            for row in block.body
        ]
    if isinstance(item, Choice):
        return _cell(block, *block.only_cell(), Column(id="", label="", options=item.options))
    if isinstance(item, Names):
        return texts
    try:
        return parse_json("".join(texts).encode(), block.table.name)
    except json.JSONDecodeError:
        return None


def _take(projection: Projection, blocks: list[_Block], module: Module | None) -> None:
    found: dict[Input, _Block] = {}
    for block in blocks:
        item = projection.declarations.get(block.code[1])
        if item is None or item in found:
            cause = _("this is given twice.") if item else _("there is no input with this code.")
            raise block.table.error(block.top, 0, cause)
        if module is None or item in module.inputs:
            found[item] = block
    if module and not found:
        raise InputError(
            _("The workbook has no inputs of {module}.").format(module=_(module.label))
        )
    for item in sorted(
        (i for i in projection.declarations.values() if i in found), key=setting_order
    ):
        block = found[item]
        block.restore_digits()
        try:
            if isinstance(item, Quantity):
                _take_quantity(projection, item, block)
            else:
                value = _value(item, block)
                projection.set(item.id, value, follow_names=False)
                _require_known_rows(projection, item, value)
        except InputError as error:
            is_placed = str(error).startswith(block.table.name)
            raise (error if is_placed else block.table.error(block.top, None, error)) from None
        projection.notes.pop(item.id, None)
        if note := "".join(block.texts(codes.NOTE)):
            projection.notes[item.id] = note
    # Twice, because a default that follows another input can differ in its last digit until that
    # one is reset too.
    for item, block in 2 * [*found.items()]:
        if block.code[2] == codes.DEFAULT and projection.is_at_default(item.id):
            projection.reset(item.id)


def _require_known_rows(projection: Projection, item: Input, rows: Any) -> None:
    """A row that the editor would not show is refused, lest its figures pass for having been used."""
    if isinstance(item, Records) and item.fixed_rows:
        known, seen = {item.key(row) for row in projection.get(item.id)}, set()
        for at, row in enumerate(rows):
            is_filled = len(row) > sum(column.id in row for column in item.keys)
            if item.key(row) in seen or (is_filled and item.key(row) not in known):
                cause = _("this row is one too many, or its code was changed.")
                raise InputError(f"{item.row_label(at, row)}: {cause}")
            seen.add(item.key(row))


def _front_and_inputs(path: Path) -> tuple[_Block, list[_Block]]:
    blocks = list(_blocks(path))
    front = next((block for block in blocks if block.code[0] == codes.PROJECTION), None)
    if front is None or not front.code[1].isdecimal() or len(front.code[1]) > 9:
        message = _("{file} is not a workbook of inputs that spectrumpy wrote.")
        raise InputError(message.format(file=path.name))
    if int(front.code[1]) > codes.VERSION:
        raise newer_file(path.name, int(front.code[1]))
    return front, [block for block in blocks if block.code[0] == codes.INPUT]


def workbook_version(path: Path) -> int:
    return int(_front_and_inputs(path)[0].code[1])


def read_template(projection: Projection, path: Path, module: Module) -> list[str]:
    """Replace the module's inputs. Give it a copy: a refused file may leave it half changed."""
    _take(projection, _front_and_inputs(path)[1], module)
    return [_("Read from {file}.").format(file=path.name)]


def read_workbook(path: Path) -> Projection:
    front, blocks = _front_and_inputs(path)
    years = [int(text) for text in front.texts("years") if text.isdecimal() and len(text) == 4]
    if len(years) != 2:
        raise front.lacking("years")
    try:
        projection = Projection(MODULES, "".join(front.texts("title")), *years)
        projection.activate(front.texts("modules"))
    except InputError as error:
        raise front.table.error(front.top, None, error) from None
    pairs = [list(front.cells(row).values()) for row in front.marked("origin")]
    projection.origin = {pair[0]: pair[1] for pair in pairs if len(pair) == 2}
    if int(front.code[1]) == 1:
        for input_id, value in former_defaults().items():
            projection.set(input_id, value)
    _take(projection, blocks, None)
    return projection
