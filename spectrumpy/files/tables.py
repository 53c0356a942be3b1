"""Tables as people save them: CSV in any usual encoding and separator, and Excel workbooks."""

import csv
import datetime
import io
import re
import warnings
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from spectrumpy.core.errors import InputError
from spectrumpy.core.i18n import _
from spectrumpy.core.numbers import decimal_mark, parse_number
from spectrumpy.files.disk import open_archive
from spectrumpy.files.text import decode

MOST_CELLS = 2_000_000
_SEPARATORS = "\t;|,"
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
        return decimal_mark(cell for row in self.rows for cell in row)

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


def _table(name: str, rows: list[list[str]], is_trimmed: bool = True) -> Table:
    width = max(map(len, rows), default=0)
    if width * len(rows) > MOST_CELLS:
        raise _too_large(name)
    tidy = [
        [" ".join(cell.replace("\u200b", "").replace("\ufeff", "").split()) for cell in row]
        if is_trimmed
        else row
        for row in rows
    ]
    return Table(name, [row + [""] * (width - len(row)) for row in tidy])


def _too_large(name: str) -> InputError:
    return InputError(
        _("{file} has more than the limit of {limit} cells.").format(file=name, limit=MOST_CELLS)
    )


def _separator(text: str) -> str:
    """The first, in order of how rarely it means anything else, that splits most lines."""
    if declared := re.match(r'"?sep=(.)"?\n', text):
        return declared[1]
    lines = [re.sub(r'"[^"]*"', "", line) for line in text.split("\n", 500)[:500]]
    with_digits = [line for line in lines if re.search(r"\d", line)] or lines
    counts = Counter(mark for line in with_digits for mark in _SEPARATORS if mark in line)
    most = max(counts.values(), default=0)
    return next((mark for mark in _SEPARATORS if counts[mark] > most / 2), ",")


def text_table(text: str, name: str) -> Table:
    separator = _separator(text)
    if text.count(separator) + text.count("\n") > MOST_CELLS:
        raise _too_large(name)
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    try:
        rows = list(reader)
    except csv.Error as error:
        message = _("{file}, line {line}: {cause}")
        raise InputError(message.format(file=name, line=reader.line_num, cause=error)) from None
    return _table(name, rows)


def _cell_text(cell: Any) -> str:
    """Numbers are written with an exponent, which no decimal mark can be mistaken in."""
    value = cell.value
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value)
    if "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format or ""):
        return f"{100 * value:.14e}%"
    return str(int(value)) if float(value).is_integer() else f"{value:.16e}"


def workbook_tables(content: bytes, name: str, is_trimmed: bool = True) -> list[Table]:
    import openpyxl

    tables, cells = [], 0
    try:
        open_archive(content, name)
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            for sheet in book.worksheets:
                sheet.reset_dimensions()
                rows = []
                for row in sheet.iter_rows():
                    rows.append([_cell_text(cell) for cell in row])
                    cells += len(row) + 1
                    if cells > MOST_CELLS:
                        raise _too_large(name)
                place = _("{file}, sheet “{sheet}”").format(file=name, sheet=sheet.title)
                tables.append(_table(place if len(book.worksheets) > 1 else name, rows, is_trimmed))
    except InputError:
        raise
    except Exception:  # openpyxl raises whatever its XML and zip layers happen to.
        raise InputError(
            _("{file} is not an Excel workbook, or is damaged.").format(file=name)
        ) from None
    return tables


def is_workbook(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", _OLD_EXCEL))


def read_tables(content: bytes, name: str) -> list[Table]:
    """One table for a text file, and one for each sheet of a workbook."""
    if content.startswith(_OLD_EXCEL):
        message = _(
            "{file} is an old or password-protected workbook. Save it from Excel as plain .xlsx."
        )
        raise InputError(message.format(file=name))
    return (
        workbook_tables(content, name)
        if is_workbook(content)
        else [text_table(decode(content, name), name)]
    )
