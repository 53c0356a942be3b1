import dataclasses

import numpy as np
import openpyxl
import pytest

from spectrumpy import api
from spectrumpy.core.content import Figure, Row, Table
from spectrumpy.files import spreadsheets
from spectrumpy.models import MODULES
from spectrumpy.views import build
from spectrumpy.views.display import Kind, Shown, displays_of
from spectrumpy.views.export import all_cells, clipboard_text, save_table
from spectrumpy.views.input_views import comparison
from tests import support
from tests.support import at


def content(label, *projections, **options):
    displays = (
        d for module in MODULES for menu in module.menus for d in displays_of(menu, MODULES)
    )
    display = dataclasses.replace(next(d for d in displays if d.label == label), **options)
    shown = [Shown(each, style, f"P{style}") for style, each in enumerate(projections)]
    return build.content(display, build.usable(display, shown)[0])


def test_projections_with_different_years_share_one_table(epidemic):
    later = support.epidemic(1990, 2030)
    table = content(
        "People living with HIV", epidemic, later, kind=Kind.TABLE, step=10, sex="female"
    )
    assert table.columns == ("P0", "P1")
    assert [row.label for row in table.rows] == ["1980", "1990", "2000", "2010", "2020", "2030"]
    assert str(table.rows[0].cells[1]) == str(table.rows[-1].cells[0]) == ""
    assert table.rows[2].cells[1].value == at(later, "plhiv", 2000, "female")


def test_one_projections_pyramid_stands_beside_its_first_year(epidemic):
    left, right = content("Population by age", epidemic, year=2000).sides
    assert (left.name, right.name) == ("P0, 1975", "P0, 2000")
    assert right.values.sum() == pytest.approx(at(epidemic, "population", 2000))


def test_two_projections_pyramids_share_a_year_and_more_are_chosen(epidemic):
    three = epidemic, api.without_aids(epidemic), support.epidemic(1990, 2010)
    assert [side.name for side in content("Population by age", *three[:2]).sides] == [
        "P0, 2020",
        "P1, 2020",
    ]
    chosen = content("Population by age", *three, pair=(2, 0), kind=Kind.PYRAMID_PERCENT).sides
    assert [side.name for side in chosen] == ["P2, 2010", "P0, 2010"]
    assert [side.values.sum() for side in chosen] == pytest.approx([100, 100])


def test_a_summary_holds_indicators_and_inputs(epidemic):
    rows = {row.label: row for row in content("HIV/AIDS summary", epidemic, first_year=2000).rows}
    assert rows["AIDS deaths (deaths a year)"].cells[0].value == at(epidemic, "aids_deaths", 2000)
    assert rows["Adult HIV prevalence (%)"].cells[-1].value == 12
    assert rows["Median duration of breastfeeding"].text == "7-17 months"


def test_compare_inputs_lists_exactly_what_differs(epidemic):
    other = epidemic.copy()
    assert [row.label for row in comparison(epidemic, other).rows] == ["No differences"]
    other.set("early_diagnosis", "yes")
    other.set("latent_tb", np.where(np.array(other.years) >= 2010, 50.001, 50))
    assert [
        (row.label.strip(), *map(str, row.cells)) for row in comparison(epidemic, other).rows
    ] == [
        ("Early diagnosis (PCR) is available", "No", "Yes"),
        ("Adults with latent TB (%)",),
        ("2010-2020", "50.000", "50.001"),
    ]


TRICKY = Table(
    "=1+1", "", "Year", ("=SUM(A1)", "Сценарий"), [Row("2000", (Figure(-1234.56, 1), "@x"))]
)


def test_excel_gets_formatted_numbers_and_never_a_formula(tmp_path):
    save_table(TRICKY, tmp_path / "t.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "t.xlsx").active
    assert all(cell.data_type != "f" for row in sheet for cell in row)
    assert (sheet["B3"].value, sheet["B3"].font.bold) == ("=SUM(A1)", True)
    assert (sheet["B4"].value, sheet["B4"].number_format) == (-1234.56, "#,##0.0")


def test_csv_and_the_clipboard_never_get_a_formula(tmp_path, monkeypatch):
    monkeypatch.setattr(spreadsheets, "excel_marks", lambda: (",", "."))  # Not Windows's own.
    save_table(TRICKY, tmp_path / "t.csv")
    text = (tmp_path / "t.csv").read_text(encoding="utf-8")
    assert text == "\ufeffYear,'=SUM(A1),Сценарий\n2000,-1234.56,'@x\n"
    assert clipboard_text(all_cells(TRICKY)) == "Year\t'=SUM(A1)\tСценарий\n2000\t-1234.56\t'@x\n"
