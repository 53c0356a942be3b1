import sys

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QLabel

import spectrumpy
from spectrumpy.files import spreadsheets
from spectrumpy.gui.application import FaultHandler
from tests.support import at, read_rows


def listed(user):
    rows = user.window.dock.list
    return [rows.item(row).text() for row in range(rows.count())]


def drawn(user):
    return [(series.name, series.style) for series in user.pane.content.content.series]


def click_row(user, row, x=120):
    rows = user.window.dock.list
    user.click_at(rows.viewport(), QPoint(x, rows.visualItemRect(rows.item(row)).center().y()))


def test_projections_are_duplicated_hidden_and_closed_and_keep_their_colours(working):
    working.click("Duplicate projection")
    click_row(working, 0)
    working.click("Make no-AIDS twin")
    assert listed(working) == ["Malawi", "Malawi copy *", "Malawi, no AIDS *"]
    assert at(working.projection, "plhiv", 2000) == 0
    click_row(working, 1, x=10)
    assert drawn(working) == [("Malawi", 0), ("Malawi, no AIDS", 2)]
    click_row(working, 0)
    working.menu("File", "Close projection")
    assert drawn(working) == [("Malawi, no AIDS", 0)]
    click_row(working, 0, x=10)
    assert drawn(working) == [("Malawi copy", 1), ("Malawi, no AIDS", 2)]


def test_compare_inputs_follows_the_edits(working):
    working.click("Duplicate projection")
    working.click("Compare inputs")
    assert working.pane.content.rows[0].label == "No differences"
    working.edit("Impacts")
    working.type("9\n")
    working.click("Apply")
    assert [row.label.strip() for row in working.pane.content.rows][1:] == ["1975"]


def test_the_manager_changes_years_modules_and_variant(working):
    typed = working.projection.get("adult_prevalence").tolist()
    manager = working.edit("Projection")
    working.fill(manager.last_year, "1960\t")
    working.click("OK")
    assert "cannot be projected" in manager.message.text()
    working.fill(manager.last_year, "2040\t")
    working.pick(manager.variant, "High")
    working.click("OK")
    assert working.projection.get("adult_prevalence").tolist() == typed + [12] * 20
    assert working.projection.origin["variant"] == "high"
    working.edit("Projection")
    working.click("AIDS Impact Model (AIM)")
    working.click("OK")
    assert working.pane.content is None
    assert any("is not active" in label.text() for label in working.pane.findChildren(QLabel))


def test_closing_with_unsaved_changes_asks_first(working, tmp_path):
    working.click("Duplicate projection")
    working.will_click("Cancel")
    working.menu("File", "Quit")
    assert working.window.isVisible()
    working.will_click("Save")
    working.will_choose_file(tmp_path / "kept.spectrumpy")
    working.menu("File", "Close projection")
    assert spectrumpy.open_projection(tmp_path / "kept.spectrumpy").title == "Malawi copy"
    assert listed(working) == ["Malawi"]


def test_a_damaged_file_leaves_the_open_projections_alone(working, tmp_path):
    (tmp_path / "bad.spectrumpy").write_bytes(b"PK")
    working.will_choose_file(tmp_path / "bad.spectrumpy")
    working.will_click("OK")
    working.menu("File", "Open projection")
    assert working.messages == ["bad.spectrumpy is not a spectrumpy projection, or is damaged."]
    assert listed(working) == ["Malawi"]


def test_all_results_are_exported(working, tmp_path, monkeypatch):
    monkeypatch.setattr(spreadsheets, "excel_marks", lambda: (",", "."))  # Not Windows's own.
    working.will_choose_file(tmp_path / "all.csv")
    working.menu("File", "Export all results")
    working.wait_for_exports()
    assert "orphans_total" in {row["indicator"] for row in read_rows(tmp_path / "all.csv")}


def test_an_unexpected_error_becomes_a_message(working):
    working.will_click("OK")
    try:
        [][0]
    except IndexError:
        FaultHandler()(*sys.exc_info())
    working.qtbot.waitUntil(lambda: bool(working.messages) and working.top is working.window)
    assert "can be saved" in working.messages[0]
    assert "Traceback" not in working.messages[0]


def test_an_example_opens_from_the_start_page(user):
    user.click("Kenya (example)")
    assert user.window.overview.brief.title == "Kenya (example)"
