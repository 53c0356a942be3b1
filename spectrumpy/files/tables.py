"""Tables as people save them: CSV in any usual encoding and separator, and Excel workbooks."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from spectrumpy.files.text import decode
from spectrumpy.files.xlsx import sheets_of
from spectrumpy.text.delimited import require_size, separator_of, split, squared
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import decimal_mark, parse_number

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


def letters(column: int) -> str:
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def readable(cell: str) -> str:
    """A cell for people's eyes, without the exponent that a workbook's numbers are given."""
    found = re.fullmatch(r"(-?[0-9]\.[0-9]{14,16}e[+-][0-9]+)(%?)", cell)
    return f"{float(found[1]):.10g}{found[2]}" if found else cell


@dataclass(frozen=True)
class Table:
    """Trimmed cells as text, in rows of one length. Rows keep their places in the file."""

    #: The file, and the sheet where there are several.
    name: str
    rows: list[list[str]]
    is_transposed: bool = False

    def transposed(self) -> "Table":
        columns = [list(column) for column in zip(*self.rows, strict=True)]
        return Table(self.name, columns, not self.is_transposed)

    @cached_property
    def mark(self) -> str:
        return decimal_mark(
            {cell for row in self.rows for cell in row if "," in cell or "." in cell}
        )

    def error(self, row: int, column: int | None, cause: object) -> InputError:
        if column is None:
            message = _("{file}, row {row}: {cause}")
            return InputError(message.format(file=self.name, row=row + 1, cause=cause))
        if self.is_transposed:
            row, column = column, row
        message = _("{file}, row {row}, column {column}: {cause}")
        return InputError(
            message.format(file=self.name, row=row + 1, column=letters(column), cause=cause)
        )

    def number(self, row: int, column: int) -> float:
        try:
            return parse_number(self.rows[row][column], self.mark)
        except InputError as error:
            raise self.error(row, column, error) from None


def text_table(text: str, name: str) -> Table:
    return Table(name, squared(split(text, separator_of(text), name), name))


def workbook_tables(content: bytes, name: str, is_trimmed: bool = True) -> Iterator[Table]:
    if content.startswith(_OLD_EXCEL):
        message = _(
            "{file} is an old or password-protected workbook. Save it from Excel as plain .xlsx."
        )
        raise InputError(message.format(file=name))
    cells = 0
    for place, rows in sheets_of(content, name):
        cells += len(rows) * max([1, *map(len, rows)])
        require_size(name, 0, cells)
        yield Table(place, squared(rows, name, is_trimmed))


def is_workbook(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", _OLD_EXCEL))


def read_tables(content: bytes, name: str) -> list[Table]:
    """One table for a text file, and one for each sheet of a workbook."""
    if is_workbook(content):
        return list(workbook_tables(content, name))
    return [text_table(decode(content, name), name)]
