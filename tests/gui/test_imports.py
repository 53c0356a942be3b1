import openpyxl
import pytest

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
    working.click("Point at cells")
    dialog = working.top
    working.pick(dialog.sheet, "w.xlsx, sheet “Epidemic curve”")
    working.cell(1, 2, (3, 2), dialog.view)
    working.click("These are the years")
    working.cell(1, 4, (2, 4), dialog.view)
    working.click("These are the prevalence")
    working.click("Import")
    assert "There are 3 and 2" in dialog.message.text()
    working.cell(1, 4, (3, 4), dialog.view)
    working.click("These are the prevalence")
    working.click("Import")
    assert prevalence(working, 1995, 2005) == pytest.approx([0.1, 0.9])


@pytest.mark.parametrize(("answer", "figure"), [("A percent", 0.25), ("A fraction", 25)])
def test_the_window_asks_whether_figures_are_fractions(working, tmp_path, answer, figure):
    (tmp_path / "a.csv").write_text("1990,0.05\n2000,0.25\n")
    working.edit("Epidemiology")
    working.will_choose_file(tmp_path / "a.csv")
    working.will_click(answer)
    working.click("Read from CSV or Excel")
    assert prevalence(working, 2000) == [figure]


def test_a_unaids_download_is_read_for_the_projections_country(user):
    user.open(spectrumpy.new_projection(1980, 2030, country="Ukraine"))
    user.edit("Epidemiology")
    user.will_choose_file(support.reference("unaids", "aidsinfo-adult-prevalence.csv"))
    user.click("Read from CSV or Excel")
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
