"""A `Records` input laid out as a grid, with an empty row at the end for adding to it."""

from contextlib import suppress
from typing import Any

import numpy as np

from spectrumpy.core.inputs import with_named_unit
from spectrumpy.core.projection import Projection
from spectrumpy.core.records import Column, Record, Records
from spectrumpy.editing import paste
from spectrumpy.editing.range_edits import Direction
from spectrumpy.editing.sheet import Block, Line, Look
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import MARKS, decimal_mark, exact_number, short_number
from spectrumpy.text.words import plain


class RecordSheet:
    """It has the methods of `Sheet`. In its blocks None is a blank cell."""

    def __init__(self, projection: Projection, item: Records) -> None:
        self.projection, self.item, self.inputs = projection, item, [item]
        self.rows: tuple[Record, ...] = projection.get(item.id)
        self.fields = item.shown_columns(projection)
        self.columns = tuple(
            with_named_unit(column.heading, column.unit_from, projection) for column in self.fields
        )
        self.is_yearly, self.can_grow = bool(item.yearly), item.fixed_rows is None
        self.direction = Direction.ACROSS if item.yearly else Direction.DOWN
        self._choices = [column.choices(projection) for column in self.fields]
        places = [item.row_label(at, row) for at, row in enumerate(self.rows)]
        self.lines = [
            Line(item, place, str(at + 1) if self.can_grow and not item.yearly else place)
            for at, place in enumerate(places)
        ]
        if self.can_grow and len(self.rows) < item.most:
            self.lines.append(Line(item, "", "+"))
        implied: list[Record] = []
        with suppress(InputError):
            implied = list(item.implied(projection)) if item.implied else []
        #: What was typed; and the same with the grey defaults, on which range edits work too.
        self.typed: Block = np.full((len(self.lines), len(self.fields)), None)
        self.values: Block = self.typed.copy()
        for at, row in enumerate(self.rows):
            standing = {**implied[at], **row} if at < len(implied) else row
            self.typed[at] = [row.get(column.id) for column in self.fields]
            self.values[at] = [standing.get(column.id) for column in self.fields]

    def _row(self, row: int) -> Record:
        if row < len(self.rows):
            return self.rows[row]
        return {column.id: column.default for column in self.fields if column.default is not None}

    def first_data(self) -> tuple[int, int]:
        """The first yearly figure, unless the columns before the years hold something to see."""
        cells = np.argwhere(self.typed.astype(bool))
        if not (self.is_yearly and cells.size) or cells[:, 1].min() < len(self.item.columns):
            return 0, 0
        return int(cells[0, 0]), int(cells[0, 1])

    def look(self, row: int, column: int) -> Look:
        if not self.fields[column].is_used(self._row(row)):
            return Look.UNUSED
        if self.typed[row, column] is None:
            return Look.IMPLIED
        return Look.ASSUMED if self.fields[column].is_assumption else Look.ENTERED

    def is_text(self, column: int) -> bool:
        return self.fields[column].bounds is None

    def options(self, column: int) -> list[str]:
        return list(self._choices[column].values())

    def cell(self, row: int, column: int) -> float | str:
        """What the cell holds or stands for, with an option as its label."""
        value = self.values[row, column]
        if value is None or self.look(row, column) is Look.UNUSED:
            return ""
        return self._choices[column].get(value, value)

    def shown(self, row: int, column: int) -> str:
        value, field = self.cell(row, column), self.fields[column]
        if isinstance(value, str):
            return value
        return (
            exact_number(round(value, 1)) if field.is_year else short_number(value, field.decimals)
        )

    def entered(self, row: int, column: int) -> float | str:
        value = self.typed[row, column]
        return "" if value is None else self._choices[column].get(value, value)

    def describe(self, row: int, column: int) -> tuple[str, str]:
        """A heading and a help text for the cell."""
        field, own = self.fields[column], self.item.help_of
        if own and row < len(self.rows):
            return self.lines[row].place, f"{own(self.rows[row])} {_(field.help)}".strip()
        return f"{_(self.item.label)}: {self.columns[column]}", _(field.help or self.item.help)

    def numbers(self, block: Block) -> Block:
        if any(isinstance(cell, str) for cell in block.flat):
            raise InputError(_("Select only cells that hold numbers."))
        return np.array([[np.nan if cell is None else cell for cell in row] for row in block])

    def blank(self, block: Block) -> Block:
        return np.full(block.shape, None)

    def parsed(self, row: int, column: int, text: str, mark: str = "") -> Any:
        field = self.fields[column]
        try:
            return field.parse(text, mark or MARKS.decimal, self._choices[column])
        except InputError as error:
            raise InputError(self.item.fault(row, self._row(row), field.id, error)) from None

    def place(self, row: int, column: int, selected: tuple[int, int], text: str) -> paste.Pasted:
        headings = tuple(field.heading for field in self.fields)
        if self.is_yearly and (pasted := paste.by_year(headings, row, paste.cells_of(text))):
            return paste.fitted(pasted, len(self.lines), len(self.columns))
        cells = paste.cells_of(text)
        if (
            len(cells) > 1
            and column < len(self.fields)
            and _is_heading(cells[0][0], self.fields[column], self.columns[column])
        ):
            cells = cells[1:]
        height = self.item.most if self.can_grow else len(self.lines)
        texts = paste.tiled(np.array(cells, dtype=object), selected)
        paste.fitted(paste.Pasted(row, column, texts), height, len(self.columns))
        figures = [at for at in range(texts.shape[1]) if not self.is_text(column + at)]
        mark, block = decimal_mark(texts[:, figures].flat), np.full(texts.shape, None)
        for (down, across), cell in np.ndenumerate(texts):
            block[down, across] = self.parsed(row + down, column + across, cell, mark)
        return paste.Pasted(row, column, block)

    def written(self, row: int, column: int, block: Block) -> Projection:
        """NaN leaves a cell as it is, and so does a cell that is greyed out."""
        rows = list(self.rows)
        for at, cells in enumerate(block.tolist(), start=row):
            new = dict(self._row(at))
            for field, cell in zip(self.fields[column:], cells, strict=False):
                if cell == cell and field.is_used(new):
                    new[field.id] = cell
                    if cell is not None and field.excludes:
                        new[field.excludes] = None
                    new = {name: value for name, value in new.items() if value is not None}
            if at < len(self.rows):
                rows[at] = rows[at] if new == rows[at] else new
            elif any(cell is not None and cell == cell for cell in cells):
                rows.append(new)
        return self._holding(rows)

    def without_rows(self, first: int, count: int) -> Projection:
        return self._holding([*self.rows[:first], *self.rows[first + count :]])

    def _holding(self, rows: list[Record]) -> Projection:
        edited = self.projection.copy()
        if tuple(rows) != self.rows:
            edited.set(self.item.id, rows)
        return edited


def _is_heading(text: str, column: Column, shown: str) -> bool:
    return plain(text) in map(plain, (column.id, _(column.label), column.heading, shown))
