import pytest
from PySide6.QtWidgets import QLabel

import spectrumpy
from spectrumpy.editing.sheet import Look
from tests.models.investment.cases import injectors, with_programmes


@pytest.fixture
def planner(user):
    user.open(with_programmes(injectors()))
    return user


def test_optimising_runs_in_the_background_and_can_be_cancelled_and_undone(planner, qtbot):
    planner.menu("Display", "Investment", "Current and optimal spending")
    assert planner.pane.content is None
    planner.menu("Calculate", "Optimise the budget")
    planner.click("Cancel", planner.window.tasks)
    assert not planner.window.tasks.job.is_running
    assert not planner.projection.get("invest_optimum")
    planner.click("Optimise the budget", planner.pane)
    qtbot.waitUntil(lambda: planner.pane.content is not None, timeout=60_000)
    assert planner.projection.get("invest_optimum")["spending"][3].sum() == pytest.approx(300_000)
    planner.menu("Edit", "Undo")
    assert planner.pane.content is None


def test_data_and_assumptions_look_different_and_a_template_round_trips(planner, tmp_path):
    editor = planner.edit("Investment data", "Injecting")
    planner.cell(0, 3)
    planner.type("250\n")
    assert [editor.page.grid.sheet.look(0, at) for at in (0, 3)] == [Look.ASSUMED, Look.ENTERED]
    planner.will_choose_file(tmp_path / "t.xlsx")
    planner.click("Write template")
    planner.click("Undo")
    assert "2002" not in editor.draft.get("invest_injecting")[0]
    planner.will_choose_file(tmp_path / "t.xlsx")
    planner.click("Read template")
    planner.click("OK")
    assert planner.projection.get("invest_injecting")[0]["2002"] == 250


def test_calibrating_by_hand_moves_the_live_chart(user):
    user.menu("File", "Open example", "Uzbekistan (example)")
    editor = user.edit("Calibration")
    before = editor.page.chart.grab().toImage()
    user.cell(4, 0)
    user.type("30\n")
    assert editor.draft.get("invest_calibration")[4]["value"] == 30
    assert editor.page.chart.grab().toImage() != before


def test_a_finished_optimisation_opens_its_result(planner, qtbot):
    planner.menu("Calculate", "Optimise the budget")
    qtbot.waitUntil(lambda: planner.pane.title == "Current and optimal spending", timeout=60_000)
    planner.settle()
    assert "fewer new infections" in planner.pane.content.content.subtitle


def test_a_country_starts_from_a_template_and_aim(user):
    projection = spectrumpy.open_example("kenya")
    projection.activate(["aim", "investment"])
    user.open(projection)
    editor = user.edit("Investment data")

    def checklist():
        return " ".join(label.text() for label in editor.page.checks)

    assert "Start from a concentrated" in checklist()
    user.click("Generalized epidemic")
    assert "take them from AIM" in checklist()
    user.click("Take from AIM")
    assert "take them from AIM" not in checklist()
    assert editor.message.text().startswith("Taken from AIM for 2000-")
    user.click("OK")
    assert len(user.projection.get("invest_populations")) == 6


def test_headings_name_the_currency_and_years_still_paste(user):
    projection = with_programmes(injectors())
    projection.set("invest_currency", ["UZS"])
    user.open(projection)
    editor = user.edit("Investment plans", "Programmes")
    assert {"Floor (UZS)", "Floor (% of current)"} < set(editor.page.grid.sheet.columns)
    labels = [label.text() for label in editor.page.findChildren(QLabel)]
    assert "Cost of a year of first-line ART (UZS)" in labels
    user.tab("Spending")
    assert editor.page.grid.sheet.columns[:2] == ("Assumed (UZS)", "2000 (UZS)")
    user.cell(0, 1)
    user.paste("2008\t2009\n70\t80")
    assert editor.draft.get("invest_spending")[0]["2009"] == 80
