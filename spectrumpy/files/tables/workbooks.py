"""The sheets of an .xlsx, .xlsb, .xls or .ods workbook as text, read by calamine."""

import io
from collections.abc import Iterator
from datetime import date
from functools import lru_cache, partial

from spectrumpy.files.tables.markup import OLD_EXCEL, Markup, markup_of
from spectrumpy.files.tables.table import Table
from spectrumpy.text.delimited import Cells, require_size, trimmed
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _


def is_workbook(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", OLD_EXCEL))


def _text(value: object, is_trimmed: bool) -> str:
    """Numbers are written with an exponent, which no decimal mark can be mistaken in."""
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else f"{value:.16e}"
    if isinstance(value, date):
        return value.isoformat()[:10]
    text = str(value).replace("\r\n", "\n")  # As a line break is written on Windows.
    return trimmed(text) if is_trimmed else text


def _cells(values: list[list[object]], markup: Markup, is_trimmed: bool) -> Cells:
    text = lru_cache(maxsize=2**16, typed=True)(partial(_text, is_trimmed=is_trimmed))
    rows = [list(map(text, row)) for row in values]
    height, width = len(rows), len(rows[0]) if rows else 0
    for row, column in markup.percents:
        value = values[row][column] if row < height and column < width else None
        if isinstance(value, int | float):
            rows[row][column] = f"{100 * value:.14e}%"
    unread = markup.errors | dict.fromkeys(markup.uncalculated, "=…")
    if unread:
        height = max(height, *(row + 1 for row, _column in unread))
        width = max(width, *(column + 1 for _row, column in unread))
        rows += [[] for _row in range(height - len(rows))]
        rows = [row + [""] * (width - len(row)) for row in rows]
    for (row, column), shown in unread.items():
        rows[row][column] = shown
    return rows


def _tables(content: bytes, name: str, is_trimmed: bool) -> Iterator[Table]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    markup_in = markup_of(content, name)
    book, cells = CalamineWorkbook.from_filelike(io.BytesIO(content)), 0
    is_hidden = {
        sheet.name: sheet.visible != SheetVisibleEnum.Visible
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    }
    for title in sorted(is_hidden, key=is_hidden.__getitem__):
        markup, sheet = markup_in(title), book.get_sheet_by_name(title)
        bottom, right = sheet.end or (-1, -1)
        cells += (bottom + 1) * (right + 1)
        require_size(name, bottom + 1, cells)
        values: list[list[object]] = sheet.to_python(skip_empty_area=False)  # type: ignore[assignment]
        place = _("{file}, sheet “{sheet}”").format(file=name, sheet=title)
        yield Table(
            place if len(is_hidden) > 1 else name,
            _cells(values, markup, is_trimmed),
            sheet=title,
            is_hidden=is_hidden[title],
            merged=tuple(sheet.merged_cell_ranges or markup.merged),
            uncalculated=frozenset(markup.uncalculated),
        )


def workbook_tables(content: bytes, name: str, is_trimmed: bool = True) -> Iterator[Table]:
    """A sheet at a time, with the hidden ones last."""
    from python_calamine import PasswordError

    try:
        yield from _tables(content, name, is_trimmed)
    except (InputError, GeneratorExit, KeyboardInterrupt):
        raise
    except BaseException as error:  # A panic in calamine is no ordinary exception.
        is_locked = "EncryptedPackage".encode("utf-16-le") in content
        if is_locked or isinstance(error, PasswordError):
            message = _("{file} is protected by a password. Save a copy without one.")
        else:
            message = _("{file} is not an Excel workbook, or is damaged.")
        raise InputError(message.format(file=name)) from None
