"""Whole jobs, from the start page to a file or the printer."""

import sys

import pypdf
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtPrintSupport import QPrintDialog

from spectrumpy.gui.displays.configure import ConfigureDialog
from spectrumpy.gui.printing import preview
from spectrumpy.gui.printing.options import ReportOptions
from tests.files import pjnz_maker
from tests.gui.user import LEFT, NONE
from tests.support import assert_same_results, at, reference, spt_text


def make_botswana(user, spt, method="CD4 (today's Spectrum)"):
    user.click("New projection")
    manager = user.top
    user.fill(manager.country.lineEdit(), "Botswana")
    user.press("Return") if user.top is not manager else None
    user.pick(manager.settings["method"], method)
    user.fill(manager.last_year, "2030\t")
    user.click("OK")
    user.edit("Epidemiology")
    user.will_choose_file(spt)
    user.click("Read from EPP file")


@pytest.fixture
def own_spt(tmp_path):
    path = tmp_path / "own.SPT"
    path.write_text(spt_text(), encoding="utf-8")
    return path


@pytest.mark.parametrize("is_real", [False, True])
def test_make_read_edit_see_save_and_reopen(user, tmp_path, own_spt, is_real):
    make_botswana(user, reference("epp", "botswana.SPT") if is_real else own_spt)
    user.click("OK")
    user.click("People living with HIV")
    before = user.pane.content.content.series[0].values[2000 - 1970]
    assert user.pane.title.startswith("People living with HIV")
    assert before > 100_000

    user.edit("Epidemiology")
    user.cell(0, 2000 - 1970)
    user.type("30\n")
    user.click("OK")
    assert user.pane.content.content.series[0].values[2000 - 1970] > 1.1 * before
    user.pick(user.pane.kinds, "Table")
    shown = user.pane.table.view.model().index(2000 - 1970, 0).data()
    assert shown == f"{at(user.projection, 'plhiv', 2000):,.0f}"

    made = user.projection
    user.will_choose_file(tmp_path / "Ботсвана 1")
    user.press("Ctrl+S")
    assert "*" not in user.window.windowTitle()
    user.menu("File", "Close projection")
    user.click("Ботсвана 1.spectrumpy")
    assert user.projection is not made
    assert_same_results(user.projection, made)


def test_the_manuals_tutorial_from_new_to_print(user, tmp_path, monkeypatch, own_spt):
    make_botswana(user, own_spt, "AIM 4 (2005)")
    user.tab("Progression")
    user.click("Adults: slow")
    user.tab("Mother-to-child")
    user.pick(user.top.findChild(object, "pmtct_regimen"), "AZT and nevirapine")
    for tab in ("Mother-to-child", "Adult ART", "Child treatment"):
        user.tab(tab)
        user.cell(0, 40)
        user.type("60\n")
        user.cell(0, 34, to=(0, 40))
        user.click("Interpolate")
        user.cell(0, 40, to=(0, 60))
        user.click("Duplicate")
    user.click("OK")
    assert user.projection.get("adult_art_percent")[[34, 37, 60]].tolist() == [0, 30, 60]
    user.edit("Impacts")
    user.cell(1, 0, to=(1, 60))
    user.paste("40")
    user.click("OK")
    user.will_choose_file(tmp_path / "tutorial.spectrumpy")
    user.menu("File", "Save projection as")

    def configure(dialog):
        user.pick(dialog.pickers["kind"], "Vertical bars, 3-D")
        user.pick(dialog.pickers["step"], "Every 10 years")
        user.fill(dialog.first_year, "1990\t")
        user.click("OK")

    user.menu("Display", "Total population", "AIDS deaths")
    user.will(configure, ConfigureDialog)
    user.click("Configure", user.pane)
    assert user.pane.content.content.categories == ("1990", "2000", "2010", "2020", "2030")

    def to_file(dialog):
        dialog.printer().setOutputFileName(str(tmp_path / "printed.pdf"))
        dialog.done(QPrintDialog.DialogCode.Accepted)

    monkeypatch.setattr(preview, "installed_printers", lambda: ["Office"])
    user.menu("File", "Print")
    user.pick(user.top.orientation, "Landscape")
    if sys.platform == "win32":  # Its print dialog is the system's own, which no test can answer.
        user.will_choose_file(tmp_path / "printed.pdf")
        user.click("Save as PDF")
    else:
        user.will(to_file, QPrintDialog)
        user.click("Print")
    (page,) = pypdf.PdfReader(tmp_path / "printed.pdf").pages
    assert page.mediabox.width > page.mediabox.height
    assert "AIDS deaths" in " ".join(page.extract_text().split())

    user.will(lambda _dialog: user.click("Preview"), ReportOptions)
    user.menu("File", "Summary report")
    if user.top.waiting.isVisible():
        user.click("Do without ranges")
    user.will_choose_file(tmp_path / "report.pdf")
    user.click("Save as PDF")
    assert len(pypdf.PdfReader(tmp_path / "report.pdf").pages) <= 2


def test_a_spectrum_file_is_dropped_compared_edited_and_saved_under_a_new_name(user, tmp_path):
    path = pjnz_maker.write(
        tmp_path / "a.PJNZ", pjnz_maker.tags(pjnz_maker.model()), others={"a.RN": ""}
    )
    original, data = path.read_bytes(), QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    user.will_click("OK")
    user.window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, LEFT, NONE))
    assert "• The Resource Needs model" in user.messages[0]

    user.menu("Display", "Compare with Spectrum", "Summary of differences")
    assert {row.cells[-1] for row in user.pane.content.rows if row.cells} == {"Agree"}
    user.edit("Programmes")
    user.cell(2, 2012 - 1975, to=(3, 2015 - 1975))
    user.paste("20")
    user.click("OK")
    assert any("Disagree in 2012" in str(row.cells[-1:]) for row in user.pane.content.rows)
    user.will_choose_file(tmp_path / "a")
    user.press("Ctrl+S")
    assert (tmp_path / "a.spectrumpy").exists()
    assert path.read_bytes() == original
