"""A table as clipboard text, CSV or a formatted Excel sheet."""

import re
from collections.abc import Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from spectrumpy.core.content import Figure, Row, Table
from spectrumpy.files.disk import write_bytes
from spectrumpy.files.spreadsheets import (
    Cell,
    csv_bytes,
    excel_cell,
    inert,
    is_excel,
    write_workbook_file,
)
from spectrumpy.text.numbers import exact_number


def row_cells(row: Row) -> list[Cell]:
    """The label, and then the figures in full or the row's text."""
    cells = (cell.value if isinstance(cell, Figure) else cell for cell in row.cells)
    return [row.label, row.text] if row.text else [row.label, *cells]


def all_cells(table: Table) -> list[list[Cell]]:
    return [[table.corner, *table.columns], *map(row_cells, table.rows)]


def _note_rows(table: Table) -> list[list[Cell]]:
    """After an empty row, so that the note is not taken for part of the table."""
    lines: list[list[Cell]] = [[line] for line in table.note.splitlines()]
    return [[], *lines] if lines else []


def clipboard_text(rows: Iterable[Sequence[Cell]]) -> str:
    def text(cell: Cell) -> str:
        # Excel strips a leading quote on pasting, which would uncover a formula behind it.
        return (
            inert(" ".join(cell.split()).lstrip('"'))
            if isinstance(cell, str)
            else exact_number(cell)
        )

    return "".join("\t".join(map(text, row)) + "\n" for row in rows)


def _fill(table: Table, book: Any) -> None:
    from openpyxl.styles import Alignment, Font, PatternFill
    from openpyxl.utils import get_column_letter

    sheet = book.create_sheet(re.sub(r"[\W_]+", " ", table.title).strip()[:31] or None)
    sheet.freeze_panes = "B4"
    sheet.column_dimensions["A"].width = min(max(len(row.label) for row in table.rows) + 4, 70)
    for number, name in enumerate(table.columns, start=2):
        sheet.column_dimensions[get_column_letter(number)].width = min(max(len(name) + 4, 14), 40)

    title = excel_cell(sheet, table.title)
    title.font = Font(bold=True, size=14)
    sheet.append([title])
    sheet.append([excel_cell(sheet, table.subtitle)])
    header = [excel_cell(sheet, _year_or_text(name)) for name in (table.corner, *table.columns)]
    for at, cell in enumerate(header):
        cell.font, cell.fill = Font(bold=True), PatternFill("solid", fgColor="E4EAF1")
        cell.alignment = Alignment(horizontal="right" if at else "left", wrap_text=True)
    sheet.append(header)

    for row in table.rows:
        label, *values = row_cells(row)
        cells = [excel_cell(sheet, value) for value in (_year_or_text(str(label)), *values)]
        cells[0].font, cells[0].alignment = Font(bold=row.is_heading), Alignment(horizontal="left")
        for cell, figure in zip(cells[1:], row.cells, strict=False):
            if isinstance(figure, Figure):
                cell.number_format = "#,##0" + (
                    "." + "0" * figure.decimals if figure.decimals else ""
                )
        sheet.append(cells)
    for line in _note_rows(table):
        sheet.append([excel_cell(sheet, text) for text in line])


def _year_or_text(text: str) -> Cell:
    return int(text) if re.fullmatch(r"(19|20|21)[0-9]{2}", text) else text


def save_table(table: Table, path: Path) -> None:
    if is_excel(path):
        write_workbook_file(path, partial(_fill, table))
    else:
        write_bytes(path, csv_bytes(all_cells(table) + _note_rows(table), for_excel=True))
