"""Text from Excel's clipboard, placed on a sheet."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from spectrumpy.core.arrays import Array
from spectrumpy.core.years import EARLIEST_YEAR, LATEST_YEAR, describe_years
from spectrumpy.text.delimited import Cells, separator_of, split, squared
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import MARKS, decimal_mark, is_missing, is_number, parse_number

if TYPE_CHECKING:
    from spectrumpy.editing.sheet import Sheet


class Pasted(NamedTuple):
    row: int
    column: int
    #: NaN where the clipboard's cell was empty.
    block: NDArray[Any]
    notice: str = ""


def _transposed(cells: Cells) -> Cells:
    return [list(column) for column in zip(*cells, strict=True)]


def _is_words(cells: list[str]) -> bool:
    return not all(map(is_missing, cells)) and not any(map(is_number, cells))


def _years(cells: list[str]) -> list[int]:
    """The rising years that fill a line after at most one heading, or nothing."""
    body = cells if cells and is_number(cells[0]) else cells[1:]
    years = [int(cell) for cell in body if re.fullmatch(r"[0-9]{4}", cell)]
    is_rising = years == sorted(set(years)) and 1 < len(years) == len(body)
    return years if is_rising and years[0] >= EARLIEST_YEAR and years[-1] <= LATEST_YEAR else []


def _numbers(cells: Cells) -> Array:
    mark = decimal_mark(cell for row in cells for cell in row) or MARKS.decimal
    return np.array(
        [
            [np.nan if is_missing(cell) else parse_number(cell, mark) for cell in row]
            for row in cells
        ]
    )


def by_year(columns: Sequence[str], row: int, cells: Cells) -> Pasted | None:
    """Figures copied together with their years go to those years, wherever the cursor is."""
    cells = [row for row in without_margins(cells) if any(row)] or cells
    for turned in (cells, _transposed(cells)):
        years = _years(turned[0])
        if years and len(turned) > 1 and not _years(turned[1]):
            figures = _numbers([line[-len(years) :] for line in turned[1:]])
            block = np.full((len(figures), len(columns)), np.nan)
            outside = [year for year in years if str(year) not in columns]
            for year, values in zip(years, figures.T, strict=True):
                if year not in outside:
                    block[:, columns.index(str(year))] = values
            notice = _("Pasted by year.")
            if outside:
                notice += " " + _("Outside the projection, and left out: {years}.").format(
                    years=describe_years(outside)
                )
            return Pasted(row, 0, block, notice)
    return None


def _without_headings(sheet: Sheet, cells: Cells) -> Cells:
    """Drop a heading row and column. A lone bad cell is not a heading, and is refused later."""
    if len(cells) > 1 and len(cells[0]) > 1 and _is_words(cells[0]):
        cells = cells[1:]
    first = [row[0] for row in cells]
    places = [line.place for line in sheet.lines]
    is_labelled = len(cells) > 1 and (_is_words(first) or first == places)
    return [row[1:] for row in cells] if is_labelled and len(cells[0]) > 1 else cells


def _separator(text: str) -> str:
    """A tab, as from Excel. Another mark counts only if it sets numbers apart, so that neither
    “1,5” nor “Korea, Republic of” is split."""
    mark, lines = separator_of(text), text[:200_000].split("\n")[:500]
    parts = [line.split(mark) for line in lines if mark in line and not is_number(line)]
    is_table = len(parts) > (mark == ",") and any(is_number(cell) for row in parts for cell in row)
    return mark if is_table and "\t" not in text else "\t"


def cells_of(text: str) -> Cells:
    text, name = re.sub(r"\r\n?", "\n", text).rstrip("\n"), _("The clipboard")
    if not text.strip():
        raise InputError(_("The clipboard holds no table of numbers."))
    return squared(split(text, _separator(text), name), name)


def without_margins(cells: Cells) -> Cells:
    """Drop the titles above a table of several columns, and the footnotes below it."""
    body = [at for at, row in enumerate(cells) if any(row[1:]) or is_number(row[0])]
    if len(cells[0]) == 1 or not body:
        return cells
    above, below = cells[: body[0]], cells[body[-1] + 1 :]
    first = body[0] if any(not is_missing(row[0]) for row in above) else 0
    return cells[first : body[-1] + 1 if any(not is_missing(row[0]) for row in below) else None]


def tiled(block: NDArray[Any], selected: tuple[int, int]) -> NDArray[Any]:
    """Repeated over the selection, where it goes into it a whole number of times."""
    if selected[0] % block.shape[0] or selected[1] % block.shape[1]:
        return block
    return np.tile(block, np.floor_divide(selected, block.shape))


def fitted(pasted: Pasted, rows: int, columns: int) -> Pasted:
    room = rows - pasted.row, columns - pasted.column
    if pasted.block.shape[0] > room[0] or pasted.block.shape[1] > room[1]:
        message = _(
            "Nothing was pasted: the clipboard has {0} × {1} cells, and there is room for {2} × {3} here."
        )
        raise InputError(message.format(*pasted.block.shape, *room))
    return pasted


def place(sheet: Sheet, row: int, column: int, selected: tuple[int, int], text: str) -> Pasted:
    """Where the text goes when `selected` (rows, columns) are selected from a cell."""
    cells = without_margins(cells_of(text))
    pasted = by_year(sheet.columns, row, cells) if sheet.is_yearly else None
    if pasted is None:
        block = _numbers(_without_headings(sheet, cells))
        is_too_tall = len(sheet.lines) - row < len(block) and block.shape[1] == 1
        if is_too_tall and (sheet.is_yearly or len(sheet.lines) == 1):
            pasted = Pasted(row, column, block.T, _("The column was pasted along the row."))
        else:
            pasted = Pasted(row, column, tiled(block, selected))
    return fitted(pasted, len(sheet.lines), len(sheet.columns))
