"""From a table of serosurveys to a map, by clicks and keys."""

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

import spectrumpy
from tests import support


@pytest.fixture
def editor(user):
    projection = spectrumpy.new_projection(2000, 2030, country="Kenya", modules=["hepatitis_b"])
    projection.set("hbv_iterations", 100)
    user.open(projection)
    return user.edit("Hepatitis B")


def shown(editor, row, column_id):
    column = [field.id for field in editor.page.grid.sheet.fields].index(column_id)
    return editor.page.grid.model().index(row, column).data()


def test_studies_are_imported_pasted_and_fitted(user, editor, tmp_path):
    (tmp_path / "s.csv").write_text("Où;year;age;n;Porteurs\nKénya;2015;0-4;9000;180\n", "utf-8")
    (tmp_path / "c.csv").write_text("iso3,vaccine,2013,2015\nKEN,HEPB3,50,50\n", "utf-8")
    user.will_choose_file(tmp_path / "s.csv")
    user.click("Import")
    assert user.top.form.pickers["column:country"].currentText() == "A: Où"
    user.click("Import")
    user.cell(1, 0)
    user.paste("Кения\t2003-04\t20\t40\t\t9000\t900\n")
    assert [shown(editor, 1, name) for name in ("country", "year", "prevalence")] == [
        "Kenya",
        "2003.5",
        "10",
    ]
    user.tab("Three doses")
    user.will_choose_file(tmp_path / "c.csv")
    user.click("Read WHO/UNICEF coverage")
    user.click("Import")
    user.tab("Studies")
    assert shown(editor, 0, "hepb3") == "30"
    user.click("OK")

    user.menu("Window", "Close all displays")
    user.menu("Display", "Hepatitis B", "HBsAg by region")
    user.click("Fit the hepatitis B model", user.pane)
    user.qtbot.waitUntil(lambda: user.pane.content is not None, timeout=60_000)
    under_five, _all_ages, adults = (r for r in user.pane.content.rows if r.label.endswith("Kenya"))
    assert adults.label == "Kenya"
    assert adults.cells[0].value == pytest.approx(10, abs=1.5)
    assert under_five.cells[0].value == pytest.approx(2, abs=0.4)
    assert user.pane.content.rows[1].label == "* World"
    assert "do not quote" in user.pane.content.subtitle
    user.menu("Display", "Hepatitis B", "Effects and convergence")
    # Two studies cannot tell age from vaccination.
    effects = {row.label: row.cells[0] for row in user.pane.content.rows}
    assert effects["Under 5"] == effects["Three doses"] == "Not identified"


def test_an_empty_map_offers_the_one_that_is_not(user):
    projection = spectrumpy.new_projection(2000, 2030, modules=["hepatitis_b"])
    projection.set("hbv_iterations", 100)
    projection.set("hbv_studies", [{"country": "KEN", "year": 2000, "tested": 900, "positive": 90}])
    spectrumpy.run_task(projection, "hbv_fit")
    user.open(projection)
    user.menu("Display", "Hepatitis B", "Map of HBsAg")
    assert "This map is empty" in user.pane.content.content.subtitle
    user.click("Show “Adults”", user.pane)
    assert user.pane.options.currentText() == "Adults"
    assert "empty" not in user.pane.content.content.subtitle
    user.menu("Display", "Hepatitis B", "Country page")
    assert user.pane.content.content.title == "Hepatitis B: Kenya"


def test_more_positives_than_tested_is_refused_with_the_row(user, editor):
    user.cell(0, 0)
    user.type("Mali\t2000\t\t\t\t10\t11\n")
    user.click("OK")
    assert "row 1, Positive: 11 is more than the 10 tested" in editor.message.text()


def test_the_map_and_the_ranking_read_as_the_table_does(user):
    projection = support.serosurveys()[0]
    study = {"country": "RUS", "year": 2000, "tested": 900, "positive": 20}
    projection.set("hbv_studies", [*projection.get("hbv_studies"), study])
    spectrumpy.run_task(projection, "hbv_fit")
    user.open(projection)
    user.menu("Display", "Hepatitis B", "Map of HBsAg")
    user.pick(user.pane.options, "Adults")
    chart, readings = user.pane.chart, set()
    chart.grab()
    for x in range(0, chart.width(), 40):
        QTest.mouseMove(chart, QPoint(x, chart.height() // 4))
        readings.add((chart.hovered or ("", ""))[1])
    user.pick(user.pane.kinds, "Table")
    russia = next(row for row in user.pane.content.rows if row.label == "Russian Federation")
    assert "Russian Federation\n{} ({} – {})\nOwn studies".format(*russia.cells) in readings

    user.menu("Display", "Hepatitis B", "Countries ranked")
    user.pick(user.pane.options, "Adults · European Region")
    user.pick(user.pane.kinds, "Table")
    order = [(row.label.startswith("*"), -row.cells[0].value) for row in user.pane.content.rows]
    assert len(order) == 53
    assert order == sorted(order)
    assert russia in user.pane.content.rows
