"""The cells of one sheet, and how a place in it is named."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from spectrumpy.text.delimited import separator_of, split, squared
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import decimal_mark, parse_number

#: (row, column), from zero.
Cell = tuple[int, int]
_WITH_EXPONENT = re.compile(r"(-?[0-9]\.[0-9]{14,16}e[+-][0-9]+)(%?)")


def letters(column: int) -> str:
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def column_number(name: str) -> int:
    return sum((ord(letter) - 64) * 26**at for at, letter in enumerate(name[::-1])) - 1


def cell_range(cells: Iterable[Cell]) -> str:
    """The smallest range that holds the cells, as Excel writes it."""
    rows, columns = zip(*cells, strict=True)
    corners = (f"{letters(end(columns))}{end(rows) + 1}" for end in (min, max))
    return ":".join(dict.fromkeys(corners))


def cells_in(extent: str, table: "Table") -> list[Cell]:
    """Those of a range such as B2:B9 that are on the sheet."""
    corners = [(int(r) - 1, column_number(c)) for c, r in re.findall(r"([A-Z]+)([0-9]+)", extent)]
    if not corners:
        return []
    (top, left), (bottom, right) = corners[0], corners[-1]
    rows, columns = range(len(table.rows))[top : bottom + 1], range(table.width)[left : right + 1]
    return [(row, column) for row in rows for column in columns]


def readable(cell: str) -> str:
    """A cell for people's eyes, without the exponent that a workbook's numbers are given."""
    found = _WITH_EXPONENT.fullmatch(cell)
    return f"{float(found[1]):.10g}{found[2]}" if found else cell


@dataclass(frozen=True, eq=False)
class Table:
    """Trimmed cells as text, in rows of one length. Rows keep their places in the file."""

    #: The file, and the sheet where there are several.
    name: str
    rows: list[list[str]]
    #: The sheet's own title. A text file has none.
    sheet: str = ""
    is_hidden: bool = False
    #: The first and last cell of each merged range.
    merged: tuple[tuple[Cell, Cell], ...] = ()
    #: Formulas with no stored value, by their place in the file. Their text is "=…".
    uncalculated: frozenset[Cell] = frozenset()

    @property
    def width(self) -> int:
        return len(self.rows[0]) if self.rows else 0

    @cached_property
    def merged_down(self) -> "Table":
        """With a cell that is merged over several rows standing in each of them."""
        tall = [(first, last) for first, last in self.merged if last[0] > first[0]]
        if not tall:
            return self
        rows = [list(row) for row in self.rows]
        for (top, column), (bottom, _right) in tall:
            for row in rows[top + 1 : bottom + 1] if column < self.width else ():
                row[column] = row[column] or rows[top][column]
        return replace(self, rows=rows)

    @cached_property
    def mark(self) -> str:
        texts = set().union(*self.rows)
        return decimal_mark(text for text in texts if "," in text or "." in text)

    def error(self, row: int, column: int | None, cause: object) -> InputError:
        if column is None:
            message = _("{file}, row {row}: {cause}")
            return InputError(message.format(file=self.name, row=row + 1, cause=cause))
        if (row, column) in self.uncalculated:
            return self._uncalculated_error(row, column)
        message = _("{file}, row {row}, column {column}: {cause}")
        return InputError(
            message.format(file=self.name, row=row + 1, column=letters(column), cause=cause)
        )

    def _uncalculated_error(self, row: int, column: int) -> InputError:
        down = [cell for cell in self.uncalculated if cell[1] == column]
        across = [cell for cell in self.uncalculated if cell[0] == row]
        message = _(
            "{file}, {cells}: these are formulas that were never calculated. Open the file in "
            "Excel or LibreOffice, and save it again."
        )
        cells = cell_range(down if len(down) >= len(across) else across)
        return InputError(message.format(file=self.name, cells=cells))

    def number(self, row: int, column: int) -> float:
        try:
            return parse_number(self.rows[row][column], self.mark)
        except InputError as error:
            raise self.error(row, column, error) from None


def text_table(text: str, name: str) -> Table:
    return Table(name, squared(split(text, separator_of(text), name), name))
