"""What a calculation finds while an editor is open survives that editor's OK, and the reverse."""

import pytest
from PySide6.QtWidgets import QInputDialog, QLineEdit

from tests.models.investment.cases import fixed, injectors, series, with_programmes


@pytest.fixture
def planner(user):
    projection = with_programmes(injectors())
    projection.set("invest_constants", [{**fixed("force", 1, "A"), "low": 0.2, "high": 5}])
    projection.set("invest_observations", [series("prevalence", "A", y2005=20, y2010=30)])
    projection.set("invest_scenarios", [{"name": "Half"}])
    user.open(projection)
    return user


def calibrated(projection):
    return projection.get("invest_calibration")[0].get("value")


def finish(user, qtbot):
    qtbot.waitUntil(lambda: calibrated(user.projection) is not None, timeout=60_000)
    return calibrated(user.projection)


def test_apply_and_ok_keep_the_result_and_the_edits(planner, qtbot):
    planner.menu("Calculate", "Calibrate automatically")
    planner.edit("Investment data", "Injecting")
    planner.cell(0, 3)
    planner.type("250\n")
    found = finish(planner, qtbot)
    assert calibrated(planner.window.workspace.active.latest) == found
    planner.click("Apply")
    planner.cell(0, 4)
    planner.type("260\n")
    planner.click("OK")
    row = planner.projection.get("invest_injecting")[0]
    assert (calibrated(planner.projection), row["2002"], row["2003"]) == (found, 250, 260)


def test_the_projection_manager_keeps_the_result(planner, qtbot):
    planner.menu("Calculate", "Calibrate automatically")
    planner.menu("Edit", "Projection")
    planner.fill(planner.top.title, "Renamed")
    found = finish(planner, qtbot)
    planner.click("OK")
    assert (calibrated(planner.projection), planner.projection.title) == (found, "Renamed")


def test_the_user_chooses_where_both_changed_one_input(planner, qtbot):
    planner.menu("Calculate", "Calibrate automatically")
    planner.edit("Calibration")
    planner.cell(0, 0)
    planner.type("4\n")
    found = finish(planner, qtbot)
    planner.will_click("Keep the calculation's")
    planner.click("Apply")
    assert calibrated(planner.projection) == found != 4
    planner.cell(0, 0)
    planner.type("3\n")
    planner.will_click("Keep my figures")
    planner.click("OK")
    assert calibrated(planner.projection) == 3


def test_multiply_takes_in_the_grey_figures(planner):
    def halve(dialog):
        planner.fill(dialog.findChild(QLineEdit), "0.5")
        planner.click("OK")

    planner.edit("Investment plans", "Your scenarios' spending")
    planner.cell(0, 0, to=(1, 0))
    planner.will(halve, QInputDialog)
    planner.click("Multiply")
    planner.click("OK")
    spending = [row.get("spending") for row in planner.projection.get("invest_budgets")]
    assert spending == [50_000, 100_000, None]
