import numpy as np
import pytest
from PySide6.QtWidgets import QApplication, QInputDialog, QLineEdit

from spectrumpy.gui.editors.source import SourceDialog
from spectrumpy.models import MODULES
from tests import support


@pytest.fixture
def editor(working):
    return working.edit("Impacts", "Labour force")


def values(editor):
    return editor.page.grid.sheet.values


def test_typing_travels_like_excel_and_reaches_the_projection_on_ok(working, editor):
    working.cell(0, 0)
    working.type("1\t2,5\n3\n")
    working.press("Left")
    working.type("4")
    working.press("Down")
    assert values(editor)[:3, :2].tolist() == [[1, 2.5], [100, 3], [4, 100]]
    working.press("Ctrl+Right", "Ctrl+Down")
    working.type("5")
    assert working.projection.get("labour_participation").min() == 100
    working.click("OK")
    assert working.projection.get("labour_participation")[-1, -1, -1] == 5


def test_a_value_out_of_range_is_refused_at_the_cell(working, editor):
    working.cell(1, 2)
    working.type("250\n")
    assert "Male, 20-24, 1977: 250 is outside the range 0 to 100" in editor.message.text()
    working.click("OK")
    assert editor.isVisible()
    working.type("25\n")
    assert (values(editor)[1, 2], editor.message.text()) == (25, "")
    working.type("abc\n")
    working.press("Escape")
    assert editor.isVisible()
    assert values(editor)[2, 2] == 100


def test_copy_paste_undo_and_redo_of_a_block(working, editor):
    working.cell(0, 0)
    working.paste("1\t2\r\n3\t4\r\n")
    working.press("Ctrl+C")
    assert QApplication.clipboard().text() == "1\t2\n3\t4\n"
    working.cell(2, 2)
    working.press("Ctrl+V")
    assert values(editor)[2:4, 2:4].tolist() == [[1, 2], [3, 4]]
    working.press("Ctrl+Z")
    assert values(editor)[[0, 3], [0, 3]].tolist() == [1, 100]
    working.press("Ctrl+Z")
    assert values(editor).min() == 100
    working.press("Ctrl+Y", "Ctrl+Y")
    assert values(editor)[3, 3] == 4


def test_duplicate_interpolate_and_multiply(working, editor):
    working.cell(0, 0)
    working.paste("0\n40")
    working.cell(0, 0, to=(1, 4))
    working.click("Interpolate")
    assert values(editor)[:2, :5].tolist() == [[0, 25, 50, 75, 100], [40, 55, 70, 85, 100]]
    working.cell(1, 1, to=(3, 1))
    working.click("Duplicate")
    assert values(editor)[:5, 1].tolist() == [25, 55, 55, 55, 100]
    working.will(lambda _dialog: working.type("0,2\n"), QInputDialog)
    working.click("Multiply")
    assert values(editor)[:5, 1].tolist() == [25, 11, 11, 11, 100]
    working.will(lambda _dialog: working.type("20\n"), QInputDialog)
    working.click("Multiply")
    assert "220 is outside" in editor.message.text()
    working.click("Restore defaults")
    assert values(editor).min() == 100


def test_the_live_chart_shows_the_row_being_edited(working, editor):
    working.cell(3, 1)
    working.type("7\t")
    assert editor.page.chart.drawing.content.series[0].values[:3].tolist() == [100, 7, 100]
    working.click_at(editor.page.chart)
    assert 15 < editor.page.grid.currentIndex().column() < 30


def test_cancel_discards_and_escape_asks_first(working, editor):
    working.cell(0, 0)
    working.type("1\n")
    working.click("Cancel")
    assert not working.window.workspace.active.is_modified
    working.edit("Impacts")
    working.type("1\n")
    working.will_click("Keep")
    working.press("Escape")
    assert working.projection.get("tb_incidence_without_hiv")[0] == 1
    working.menu("Edit", "Undo")
    assert not working.window.workspace.active.is_modified


def test_choices_and_single_figures(working):
    editor = working.edit("Epidemiology", "Mother-to-child")
    working.pick(editor.findChild(object, "pmtct_regimen"), "Single-dose nevirapine")
    rate = editor.findChild(QLineEdit, "transmission_with_programme")
    assert rate.text() == "24"
    working.fill(rate, "120\t")
    working.click("OK")
    assert "120 is outside" in editor.message.text()
    working.fill(rate, "12")
    working.pick(editor.findChild(object, "pmtct_unit"), "Number")
    assert editor.page.grid.sheet.inputs[0].id == "pmtct_number"
    working.click("OK")
    assert working.projection.get("transmission_with_programme") == 12


def test_a_table_that_breaks_its_rule_cannot_be_accepted(working):
    editor = working.edit("Demography", "Fertility by age")
    working.cell(0, 0)
    working.type("90\n")
    working.tab("Migration")
    working.click("OK")
    assert "do not add up to 100% in 1975" in editor.message.text()
    working.click("Scale to 100%")
    working.click("OK")
    assert working.projection.get("fertility_pattern")[:, 0].sum() == pytest.approx(100)


def test_a_blank_projection_from_a_regions_own_figures(user):
    user.click("New projection")
    user.fill(user.top.title, "Самарканд")
    user.click("OK")
    assert "Base population: it is empty" in user.window.dock.warnings.rows[0].caution
    user.edit("Demography")
    user.click("Enter five-year age groups")
    user.cell(0, 0)
    user.paste("1 000\t2 000\n" * 17)
    user.click("OK")
    user.click("OK")
    assert user.projection.title == "Самарканд"
    assert user.projection.results().series("population")[0] == pytest.approx(51_000)


def test_scaling_to_a_survey_asks_for_it(working):
    working.edit("Epidemiology", "Age distribution")
    working.click("Scale to a survey")
    working.click("OK")
    assert "above zero" in working.top.message.text()
    working.cell(0, 0)
    working.paste("5\t10\n" * 7)
    working.click("OK")
    working.click("OK")
    assert working.projection.get("sex_ratio")[2005 - 1975] == pytest.approx(2)


def test_a_source_note_is_kept(working, editor):
    def write(_dialog):
        working.type("Перепись 2009")
        working.click("OK")

    working.will(write, SourceDialog)
    working.click("Source")
    working.click("OK")
    assert working.projection.notes["labour_participation"] == "Перепись 2009"


def test_a_refused_file_is_explained_and_the_editor_stays(working, tmp_path):
    (tmp_path / "bad.csv").write_text("1990,1\n1991,x\n", encoding="utf-8")
    editor = working.edit("Epidemiology")
    before = values(editor).copy()
    working.will_choose_file(tmp_path / "bad.csv")
    working.click("Read from CSV or Excel")
    assert "bad.csv, row 2, column B" in working.top.message.text()
    working.click("Cancel")
    np.testing.assert_array_equal(values(editor), before)


@pytest.mark.parametrize("which", [0, 1])
def test_every_tab_opens_and_ok_alone_changes_nothing(working, which):
    working.open(support.two_with_everything()[which])
    for module in MODULES:
        for declared in module.editors if working.projection.is_active(module.id) else ():
            if not any(working.projection.meets(tab.applies) for tab in declared.tabs):
                continue
            editor = working.edit(declared.label)
            for page in editor.pages[1:]:
                working.tab(page.tab.label)
                assert editor.page is page
            working.click("OK")
    assert not working.window.workspace.active.is_modified
