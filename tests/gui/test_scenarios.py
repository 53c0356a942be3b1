"""Making and reading a scenario in the window."""

import pytest

from spectrumpy.core.content import Plots
from spectrumpy.gui.editors.scenario_offer import ScenarioOffer
from spectrumpy.text.numbers import MARKS
from spectrumpy.views.display import Shown
from spectrumpy.views.report import Contents, report_blocks
from tests import support
from tests.support import at


def test_the_dialog_makes_a_scenario_and_shows_it_against_its_baseline(user):
    user.open(support.cd4_epidemic())
    user.menu("Edit", "New scenario")
    dialog = user.top
    user.fill(dialog.first_year, "2015\t")
    user.fill(dialog.by_year, "2016\t")
    assert "in 2016" in dialog.adults.hint.text()
    user.fill(dialog.adults.box, "40\t")
    assert dialog.adults.tick.isChecked()
    user.click("OK")

    baseline, scenario = (document.projection for document in user.window.workspace.documents)
    assert scenario.title == "Malawi, scenario from 2015"
    assert at(scenario, "art_coverage", 2016, age="15+") == pytest.approx(40, abs=0.1)
    assert (scenario.get("regimen_percent") == baseline.get("regimen_percent")).all()
    picture = user.pane.content.content
    assert isinstance(picture, Plots)
    assert "higher than in the baseline" in picture.note
    assert "Adults on ART in 2020: 40%" in picture.note
    assert not user.pane.note.isVisible()

    user.menu("Display", "Scenario against its baseline", "Extra or averted, in all")
    user.window.ranges.configure(4, 1)
    user.window.ranges.resume()
    user.qtbot.waitUntil(lambda: "95% range" in user.pane.content.columns, timeout=120_000)
    row = user.pane.content.rows[2]
    extra = at(scenario, "cumulative_aids_deaths_against_baseline", 2020)
    assert (row.label, row.cells[2].value) == ("AIDS deaths, 2015-2020", pytest.approx(extra))

    titles = [
        getattr(block, "title", "")
        for block in report_blocks([Shown(scenario, 0, "A")], Contents())
    ]
    assert "Scenario against its baseline, by year" in titles


def test_editing_treatment_offers_a_scenario_and_leaves_the_projection_alone(user):
    projection = support.cd4_epidemic()
    user.open(projection)
    offer = user.edit("Programmes").findChild(ScenarioOffer)
    assert not offer.isVisible()
    user.cell(2, projection.years.index(2018))
    user.type("30\n")
    assert "will not respond" in offer.text.text()
    user.click("Make it a scenario")

    assert user.window.workspace.documents[0].projection is projection
    assert at(user.projection, "art_coverage", 2018, "male", "15+") == pytest.approx(30, abs=0.1)
    assert at(user.projection, "infections_against_baseline", 2018) > 1000
    offer = user.edit("Programmes").findChild(ScenarioOffer)
    user.cell(2, projection.years.index(2019))
    user.type("30\n")
    assert not offer.isVisible()
    user.click("OK")


@pytest.mark.parametrize("mark", ".,")
def test_a_lever_takes_either_decimal_mark_and_shows_the_programs_own(user, monkeypatch, mark):
    monkeypatch.setattr(MARKS, "decimal", mark)
    user.open(support.cd4_epidemic())
    user.menu("Edit", "New scenario")
    stop = user.top.stop
    for typed, months in (("1,5", 1.5), ("2.5", 2.5)):
        user.fill(stop.box, f"{typed}\t")
        assert (stop.value, stop.box.text()) == (months, f"{months}".replace(".", mark))
    user.click("Cancel")


def test_aim_4_says_why_it_has_no_scenarios(working):
    working.will_click("OK")
    working.menu("Edit", "New scenario")
    assert "needs the CD4 method" in working.messages[-1]
