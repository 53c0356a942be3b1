"""Writing rows as CSV or Excel. Text always stays text: it never becomes a formula."""

import csv
import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from spectrumpy.core.exhibits import ResultRow
from spectrumpy.files.disk import write_bytes
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _

Cell = str | int | float
MOST_EXCEL_ROWS = 1_048_576


def inert(text: str) -> str:
    """Text that a spreadsheet will not run when it is opened from CSV or pasted."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def _csv_cell(cell: Cell) -> str:
    if isinstance(cell, str):
        return inert(cell)
    return f"{cell + 0:.12g}" if math.isfinite(cell) else ""


def csv_bytes(rows: Iterable[Sequence[Cell]], encoding: str = "utf-8") -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([_csv_cell(cell) for cell in row] for row in rows)
    return text.getvalue().encode(encoding, errors="replace")


def excel_cell(sheet: Any, value: Cell) -> Any:
    """A cell of a write-only sheet, ready to be styled."""
    from openpyxl.cell import WriteOnlyCell

    if not isinstance(value, str):
        return WriteOnlyCell(sheet, value if math.isfinite(value) else None)
    cell = WriteOnlyCell(
        sheet, re.sub(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]", "", value) or None
    )
    if cell.value is not None:
        cell.data_type = "s"
    return cell


def workbook_bytes(book: Any) -> bytes:
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def _plain_cell(sheet: Any, value: Cell) -> Any:
    """Making a cell object is slow, and only a text that could pass for a formula needs one."""
    if not isinstance(value, str):
        return value if math.isfinite(value) else None
    if not value or (value[0].isalnum() and value.isprintable()):
        return value or None
    return excel_cell(sheet, value)


def _excel_bytes(rows: Sequence[Sequence[Cell]], name: str) -> bytes:
    import openpyxl

    if len(rows) > MOST_EXCEL_ROWS:
        raise InputError(
            _("{file}: there are more rows than Excel can hold. Save as .csv.").format(file=name)
        )
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("results")
    sheet.freeze_panes = "A2"
    for row in rows:
        sheet.append([_plain_cell(sheet, cell) for cell in row])
    return workbook_bytes(book)


def is_excel(path: Path) -> bool:
    """Whether the name asks for Excel rather than CSV. Any other ending is refused."""
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(_("{file}: the name must end in .csv or .xlsx.").format(file=path.name))
    return path.suffix.lower() == ".xlsx"


def write_tidy(path: Path, results: Mapping[str, Iterable[ResultRow]]) -> None:
    """The table of results that every command writes, from each projection's title and rows."""
    rows: list[Sequence[Cell]] = [("projection", *ResultRow._fields)]
    rows += [(title, *row) for title, own in results.items() for row in own]
    write_bytes(path, _excel_bytes(rows, path.name) if is_excel(path) else csv_bytes(rows))
