"""Workbooks of every kind as tables."""

import io
import re
from pathlib import Path

import openpyxl
import pytest

from spectrumpy import InputError
from spectrumpy.files.tables import read_tables
from spectrumpy.files.tables.proposal import DoubtError
from spectrumpy.files.tables.workbooks import workbook_tables
from spectrumpy.text import delimited
from tests.files.test_limits import SHEET, members_of, with_sheet, workbook, zipped
from tests.support import read_curve

DATA = Path(__file__).parents[1] / "data"
ROWS = [["year", "prevalence"], [2000, 9.1], [2005, 6.8], [2010, 5.7]]
CURVE = dict(ROWS[1:])


@pytest.fixture
def saved(tmp_path):
    def save(content):
        if isinstance(content, openpyxl.Workbook):
            content.save(buffer := io.BytesIO())
            content = buffer.getvalue()
        (tmp_path / "a.xlsx").write_bytes(content)
        return tmp_path / "a.xlsx"

    return save


def book(**sheets):
    made = openpyxl.Workbook()
    made.remove(made.active)
    for title, rows in sheets.items():
        sheet = made.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return made


@pytest.mark.parametrize("ending", ["xls", "ods", "xlsb"])
def test_other_formats(ending):
    """The first two have percent formats, a merged label, an error value and a hidden sheet."""
    assert read_curve(DATA / f"prevalence.{ending}", "KEN").national == CURVE


def test_parts_may_be_named_and_placed_in_any_valid_way(saved):
    parts = members_of(workbook(*ROWS))
    moved = {name.replace("workbook.xml", "book.xml"): own for name, own in parts.items()}
    moved["_rels/.rels"] = parts["_rels/.rels"].replace(b"workbook.xml", b"book.xml")
    for members in (
        {name.replace("sheet1", "Sheet1"): own for name, own in parts.items()},
        {name.replace("/", "\\"): own for name, own in parts.items()},
        moved,
    ):
        assert read_curve(saved(zipped(members))).national == CURVE


def test_a_line_break_written_on_windows_is_read_as_any_other():
    xml = '<w><sheetData><row><c t="inlineStr"><is><t>a&#13;\nb</t></is></c></row></sheetData></w>'
    (table,) = workbook_tables(with_sheet(xml), "a.xlsx", is_trimmed=False)
    assert table.rows == [["a\nb"]]


def test_an_inline_text_that_also_has_a_value_is_read_once():
    cell = '<c t="inlineStr"><v>9</v><is><t>9</t></is></c>'
    xml = f"<worksheet><sheetData><row>{cell}</row></sheetData></worksheet>"
    assert read_tables(with_sheet(xml), "a.xlsx")[0].rows == [["9"]]


def test_hidden_sheets_come_last_and_equal_sheets_are_asked_about(saved):
    made = book(old=[ROWS[0], [2000, 12]], new=[["year", "HIV 15-49 (%)"], *ROWS[1:]])
    made["old"].sheet_state, made.active = "hidden", 1
    assert read_curve(saved(made)).national == CURVE
    hidden = read_curve(saved(made), sheet="old")
    assert hidden.national == {2000: 12}
    assert "The sheet “old” is hidden in the workbook." in hidden.notices
    made["old"].sheet_state = "visible"
    with pytest.raises(DoubtError, match='sheet="old"; sheet="new"'):
        read_curve(saved(made))


def test_merged_labels_and_headings(saved):
    rows = [
        [None, None, "Young women (15-24) prevalence (%)", "Adults (15-49) prevalence (%)"],
        [None, None, "Estimate", "Estimate", "Low", "High"],
        ["Kenya", 2000, 6.6, 9.1, 7.9, 10.6],
        [None, 2005, 4, 6.8, 5.9, 7.9],
        ["Mali", 2000, 1, 2, 1, 3],
    ]
    made = book(a=rows)
    for cells in ("D1:F1", "A3:A4"):
        made["a"].merge_cells(cells)
    curve = read_curve(saved(made), "KEN")
    assert (curve.national, curve.bounds[2005]) == ({2000: 9.1, 2005: 6.8}, (5.9, 7.9))


def test_formulas_with_no_stored_value_are_named_and_error_values_are_gaps(saved):
    with pytest.raises(InputError, match=r"a\.xlsx, B4:B5: these are formulas that were never"):
        read_curve(saved(workbook(*ROWS[:3], [2010, "=B3*0.9"], [2015, "=B4*0.9"])))
    curve = read_curve(saved(workbook(*ROWS, [2012, "#DIV/0!"])))
    assert curve.national == CURVE
    assert "“#DIV/0!” in 2012 was taken as no figure." in curve.notices


def test_one_far_off_cell_is_refused_before_room_is_made_for_it():
    parts = members_of(workbook(*ROWS))
    far = parts[SHEET].replace(b'r="B4"', b'r="XFD199999"')
    ods = members_of((DATA / "prevalence.ods").read_bytes())
    gap = b'<table:table-row table:number-rows-repeated="900000"/><table:table-row'
    xlsb = members_of((DATA / "prevalence.xlsb").read_bytes())
    sheet = next(name for name in xlsb if name.endswith("sheet1.bin"))
    row = re.sub(rb"\x00\x19\x03\x00\x00\x00", b"\x00\x19\xff\xff\x0f\x00", xlsb[sheet])
    for members in (
        parts | {SHEET: far},
        ods | {"content.xml": ods["content.xml"].replace(b"<table:table-row", gap, 1)},
        xlsb | {sheet: row},
    ):
        with pytest.raises(InputError, match="200,000 rows or 3,000,000 cells"):
            read_tables(zipped(members), "a")


def test_the_limit_counts_cells_and_not_markup_or_decimal_commas(monkeypatch):
    monkeypatch.setattr(delimited, "MOST_CELLS", 3000)
    monkeypatch.setattr(delimited, "MOST_ROWS", 1000)
    for rows, is_within in ((300, True), (301, False)):
        texts = [[f"{row} {column}" for column in range(10)] for row in range(rows)]
        for content in (workbook(*texts), (",".join(['"1,5"'] * 10) + "\n").encode() * rows):
            if is_within:
                assert len(read_tables(content, "a")[0].rows) == rows
            else:
                with pytest.raises(InputError, match="more than the limit"):
                    read_tables(content, "a")
