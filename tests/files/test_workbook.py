import openpyxl
import pytest

import spectrumpy
from spectrumpy import InputError
from spectrumpy.files.workbook.reader import read_template
from spectrumpy.files.workbook.writer import write_workbook
from spectrumpy.models.investment import INVESTMENT
from spectrumpy.text import i18n
from tests import support
from tests.models.investment.cases import injectors
from tests.support import saved_document


@pytest.mark.parametrize(("which", "written", "read"), [(0, "ru", "fr"), (1, "en", "en")])
def test_everything_goes_to_excel_and_comes_back_unchanged(tmp_path, which, written, read):
    projection = support.two_with_everything()[which]
    projection.title = "=Проект «1»"
    projection.notes["migration"] = "  Two lines,\n=1+1 and _x0041_ " + "long " * 8000
    i18n.set_language(written)
    spectrumpy.save_projection(projection, tmp_path / "все данные.xlsx")
    i18n.set_language(read)
    again = spectrumpy.open_projection(tmp_path / "все данные.xlsx")
    assert saved_document(again) == saved_document(projection)


@pytest.fixture
def edited(tmp_path):
    """Write a template, change it as Excel would, and read it."""

    def edit(sheet, change):
        projection, path = injectors(), tmp_path / "t.xlsx"
        write_workbook(projection, path, INVESTMENT)
        book = openpyxl.load_workbook(path)
        change(book[sheet])
        book.save(path)
        read_template(projection, path, INVESTMENT)
        return projection

    return edit


def cell(sheet, label, heading):
    row = next(row for row in sheet.iter_rows() if row[1].value == label)
    return row[[each.value for each in sheet[3]].index(heading)]


def test_a_filled_in_template_is_read(edited):
    def change(sheet):
        typed = cell(sheet, "Shared syringes that are cleaned (%)", "2005")
        typed.value, typed.number_format = 0.35, "0%"
        cell(sheet, "Injections a year, A", "assumed").value = "1 200,5"

    rows = edited("Injecting", change).get("invest_injecting")
    assert [row["2005"] for row in rows if "2005" in row] == [35]
    assert rows[0]["assumed"] == 1200.5


@pytest.mark.parametrize(
    ("heading", "value", "reason"),
    [
        ("2005", "many", "“Injecting”, row 5, column L: “many” is not a number"),
        ("2005", -1, "Injections a year, A, 2005: -1 is outside"),
        ("population", "B", "one too many, or its code was changed"),
    ],
)
def test_a_bad_cell_is_named(edited, heading, value, reason):
    with pytest.raises(InputError, match=reason):
        edited(
            "Injecting",
            lambda sheet: setattr(cell(sheet, "Injections a year, A", heading), "value", value),
        )


def test_another_workbook_is_not_taken_for_ours(tmp_path):
    openpyxl.Workbook().save(tmp_path / "a.xlsx")
    with pytest.raises(InputError, match=r"a\.xlsx is not a workbook of inputs"):
        spectrumpy.open_projection(tmp_path / "a.xlsx")
