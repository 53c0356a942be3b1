"""Writing rows as CSV or Excel. Text always stays text: it never becomes a formula."""

import csv
import io
import math
import re
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from spectrumpy.core.exhibits import ResultRow
from spectrumpy.files.disk import temporary_folder_error, write_bytes
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import MARKS

Cell = str | int | float
MOST_EXCEL_ROWS = 1_048_576
_REGIONAL = r"Control Panel\International"
#: A band of ages that begins with what could be a month.
_AGE_BAND = re.compile(r"([1-9]|1[0-2])-[0-9]{1,2}")


def inert(text: str) -> str:
    """Text that a spreadsheet will not run when it is opened from CSV or pasted."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def excel_marks() -> tuple[str, str]:
    """The separator and the decimal mark that the user's own spreadsheet program expects in CSV.
    Excel takes them from Windows's regional settings, whatever language we are in."""
    if sys.platform == "win32":
        import winreg

        with suppress(OSError), winreg.OpenKey(winreg.HKEY_CURRENT_USER, _REGIONAL) as key:
            separator, mark = (
                winreg.QueryValueEx(key, name)[0][:1] for name in ("sList", "sDecimal")
            )
            return (separator if separator not in ("", mark) else ";"), mark or "."
    return (";" if MARKS.decimal == "," else ","), MARKS.decimal


def _csv_cell(cell: Cell, mark: str) -> str:
    if isinstance(cell, str):
        return inert(cell)
    return f"{cell + 0:.12g}".replace(".", mark) if math.isfinite(cell) else ""


def _kept_as_text(cell: Cell) -> Cell:
    """Excel would turn the ages 5-9 into a date. It leaves them alone with a dash between."""
    return cell.replace("-", "–") if isinstance(cell, str) and _AGE_BAND.fullmatch(cell) else cell


def csv_bytes(rows: Iterable[Sequence[Cell]], for_excel: bool = False) -> bytes:
    """For scripts it is the same everywhere. Excel needs the user's own marks, and a byte-order
    mark to read Cyrillic and accents."""
    separator, mark = excel_marks() if for_excel else (",", ".")
    rows = ([*map(_kept_as_text, row)] for row in rows) if for_excel else rows
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator)
    writer.writerows([_csv_cell(cell, mark) for cell in row] for row in rows)
    return text.getvalue().encode("utf-8-sig" if for_excel else "utf-8", errors="replace")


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


def write_workbook_file(path: Path, fill: Callable[[Any], None]) -> None:
    """`fill` adds the sheets to a write-only workbook, which keeps each in the temporary folder."""
    import openpyxl

    book, buffer = openpyxl.Workbook(write_only=True), io.BytesIO()
    try:
        fill(book)
        book.save(buffer)
    except OSError:
        for sheet in book.worksheets:  # Or each would try to finish its file later, and complain.
            for stream in (sheet._rows, sheet._writer):  # type: ignore[attr-defined]
                with suppress(Exception):
                    stream.close()
        raise temporary_folder_error(path) from None
    write_bytes(path, buffer.getvalue())


def _plain_cell(sheet: Any, value: Cell) -> Any:
    """Making a cell object is slow, and only a text that could pass for a formula needs one."""
    if not isinstance(value, str):
        return value if math.isfinite(value) else None
    if not value or (value[0].isalnum() and value.isprintable()):
        return value or None
    return excel_cell(sheet, value)


def _write_results_sheet(rows: Sequence[Sequence[Cell]], path: Path) -> None:
    def fill(book: Any) -> None:
        sheet = book.create_sheet("results")
        sheet.freeze_panes = "A2"
        for row in rows:
            sheet.append([_plain_cell(sheet, cell) for cell in row])

    if len(rows) > MOST_EXCEL_ROWS:
        message = _("{file}: there are more rows than Excel can hold. Save as .csv.")
        raise InputError(message.format(file=path.name))
    write_workbook_file(path, fill)


def is_excel(path: Path) -> bool:
    """Whether the name asks for Excel rather than CSV. Any other ending is refused."""
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(_("{file}: the name must end in .csv or .xlsx.").format(file=path.name))
    return path.suffix.lower() == ".xlsx"


def write_tidy(
    path: Path, results: Mapping[str, Iterable[ResultRow]], excel_csv: bool = False
) -> None:
    """The table of results that every command writes, from each projection's title and rows."""
    rows: list[Sequence[Cell]] = [("projection", *ResultRow._fields)]
    rows += [(title, *row) for title, own in results.items() for row in own]
    if is_excel(path):
        _write_results_sheet(rows, path)
    else:
        write_bytes(path, csv_bytes(rows, excel_csv))
