import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QApplication

import spectrumpy
from tests import support


def prevalence(user, *years):
    draft = user.top.draft
    return [draft.get("adult_prevalence")[draft.years.index(year)] for year in years]


def test_a_unaids_workbook_is_read_by_pointing(working, tmp_path):
    book = openpyxl.Workbook()
    sheet = book.create_sheet("Epidemic curve")
    sheet.append(["Workbook 2007", None, "Year", "Low", "Adult prevalence", "PLHIV"])
    for year, share in ((1995, 0.001), (2000, 0.004), (2005, 0.009)):
        sheet.append([None, None, year, share / 2, share, 1e6 * share])
        sheet.cell(sheet.max_row, 5).number_format = "0.00%"
    book.save(tmp_path / "w.xlsx")
    working.edit("Epidemiology")
    working.will_choose_file(tmp_path / "w.xlsx")
    working.click("Read from CSV or Excel")
    dialog = working.top
    working.cell(1, 2, (3, 2), dialog.view)
    working.click("These are the years")
    working.cell(1, 3, (2, 3), dialog.view)
    working.click("These are the prevalence")
    assert "There are 3 and 2" in dialog.message.text()
    assert not working.button("Import").isEnabled()
    working.cell(1, 4, (3, 4), dialog.view)
    working.click("These are the prevalence")
    working.click("Import")
    assert prevalence(working, 1995, 2005) == pytest.approx([0.1, 0.9])


def proposed(user, folder, text):
    (folder / "a.csv").write_text(text, "utf-8")
    user.edit("Epidemiology")
    user.will_choose_file(folder / "a.csv")
    user.click("Read from CSV or Excel")
    return user.top


@pytest.mark.parametrize(("answer", "figure"), [("percent", 0.25), ("fraction of one", 25)])
def test_the_window_asks_whether_figures_are_fractions(working, tmp_path, answer, figure):
    dialog = proposed(working, tmp_path, "1990,0.05\n2000,0.25\n")
    assert "1 question" in dialog.message.text()
    assert not working.button("Import").isEnabled()
    working.pick(dialog.form.pickers["unit"], answer)
    working.click("Import")
    assert prevalence(working, 2000) == [figure]


def test_a_sure_reading_is_shown_on_the_cells_and_cancel_changes_nothing(working, tmp_path):
    before = working.projection.copy()
    dialog = proposed(
        working, tmp_path, "year,ANC prevalence,National\n2000,12.5,9.1\n2005,9.3,6.8\n"
    )
    model = dialog.view.model()
    colours = [model.index(1, at).data(Qt.ItemDataRole.BackgroundRole) for at in range(3)]
    assert [colour is not None for colour in colours] == [True, False, True]
    assert model.headerData(2, Qt.Orientation.Horizontal) == "C\nNational prevalence"
    assert "Left out: B: ANC prevalence." in dialog.notices.toPlainText()
    assert dialog.proposal.preview.panels[0].traces[0].y.tolist() == [9.1, 6.8]
    working.click("Cancel")
    assert not working.top.draft.differs_from(before)


def test_a_role_is_corrected_on_the_cell_itself(working, tmp_path):
    dialog = proposed(
        working, tmp_path, "year,ANC prevalence,National\n2000,12.5,9.1\n2005,9.3,6.8\n"
    )
    point = dialog.view.visualRect(dialog.view.model().index(1, 1)).center()
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, point)
    QApplication.sendEvent(dialog.view.viewport(), event)
    working.menu("National prevalence", bar=working.top)
    assert "seems to be of one group" in dialog.notices.toPlainText()
    working.click("Import")
    assert prevalence(working, 2000, 2005) == [12.5, 9.3]


def test_an_unknown_risk_group_is_asked_about(user, tmp_path):
    (tmp_path / "g.csv").write_text("group,size\nРКС,1000\nДальнобойщики,20000\n", "utf-8")
    user.click("Modes of transmission (example)")
    editor = user.edit("Modes of transmission")
    user.will_choose_file(tmp_path / "g.csv")
    user.click("Import")
    assert not user.button("Import").isEnabled()
    user.pick(user.top.form.pickers["group:Дальнобойщики"], "Clients of sex workers")
    user.click("Import")
    pairs = [(row["group"], row["exposed_to"]) for row in editor.draft.get("mot_groups")]
    assert pairs == [("sex_workers", "Дальнобойщики"), ("Дальнобойщики", "sex_workers")]


def test_a_unaids_download_is_read_for_the_projections_country(user):
    user.open(spectrumpy.new_projection(1980, 2030, country="Ukraine"))
    user.edit("Epidemiology")
    user.will_choose_file(support.reference("unaids", "aidsinfo-adult-prevalence.csv"))
    user.click("Read from CSV or Excel")
    user.click("Import")
    assert prevalence(user, 1990, 2000) == [0.05, 0.6]
    assert "“<0.1” in 1990-1994" in user.top.message.text()


@pytest.mark.parametrize(
    "text",
    [
        "Adult prevalence\r\n\r\nYear\tValue\r\n1990\t1,5 %\r\n\r\n2000\t6\r\nSource: a survey\r\n",
        "1990;1,5\n2000;6",
        "year,prevalence\n1990,1.5\n2000,6",
        '"Year\nof survey"|1990|2000\nPrevalence|1.5|6',
    ],
)
def test_pasting_is_as_tolerant_as_reading(working, text):
    working.edit("Epidemiology")
    working.cell(0, 0)
    working.paste(text)
    assert prevalence(working, 1990, 2000) == [1.5, 6]


def test_inputs_go_to_excel_and_back_and_save_does_not_overwrite_the_workbook(user, tmp_path):
    user.menu("File", "Open example", "Modes of transmission (example)")
    before = user.projection
    user.will_choose_file(tmp_path / "inputs.xlsx")
    user.menu("File", "Export inputs to Excel")
    user.wait_for_exports()
    user.will_choose_file(tmp_path / "inputs.xlsx")
    user.menu("File", "Import inputs from Excel")
    assert user.projection is not before
    assert support.saved_document(user.projection) == support.saved_document(before)
    assert user.window.workspace.active.path is None


def test_pasted_figures_that_may_be_fractions_are_questioned(user):
    user.open(spectrumpy.new_projection(1980, 2030, country="Kenya"))
    check = user.edit("Epidemiology").page.checks[0]
    user.cell(0, 0)
    user.paste("1990\t0.05\n2000\t0.25")
    assert check.isVisible()
    assert "never passes 0.25%. If these are fractions" in check.text()
    user.paste("1990\t5\n2000\t25")
    assert not check.isVisible()
