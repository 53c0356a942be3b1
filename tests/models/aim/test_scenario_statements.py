"""What a scenario says of itself is true, also where it is put to an unusual use."""

import numpy as np
import pytest

from spectrumpy import InputError, api
from spectrumpy.models.aim.displays import scenario as against_baseline
from tests.models.aim.test_aim4 import warned
from tests.models.aim.test_scenarios import baseline, pulled
from tests.support import at


def said(scenario):
    run = scenario.results().run("aim")
    return " ".join([*against_baseline.changes(run), against_baseline.assumptions(run)])


def test_under_aim_4_there_is_no_difference_from_a_baseline_to_show():
    scenario = pulled(baseline("by prevalence"), 2015, adult_coverage=40)
    extra = at(scenario, "aids_deaths_against_baseline", 2020)
    scenario.set("method", "aim4")
    assert warned(scenario, "the scenario's changes are not used")
    assert not [row for row in scenario.results().rows() if "baseline" in row.indicator]
    with pytest.raises(InputError, match="Under AIM 4"):
        said(scenario)
    scenario.set("method", "cd4")
    assert at(scenario, "aids_deaths_against_baseline", 2020) == extra


def test_the_infections_of_a_stop_are_not_blamed_on_the_prevalence_curve():
    projection = baseline("by prevalence")
    scenario = pulled(projection, 2016, stop_months=12)
    jumps = [[w for w in each.results().warnings if "jump" in w] for each in (projection, scenario)]
    assert jumps[0] == jumps[1]


def test_a_stop_that_the_baseline_has_too_is_no_change():
    stopped = pulled(baseline(), 2013, stop_months=6)
    assert "Months without drugs in 2013: 6" in said(stopped)
    assert "Months without" not in said(pulled(stopped, 2016, adult_coverage=90))
    spared = pulled(stopped, 2012)
    spared.set("art_stop_months", 0)
    assert "Months without drugs in 2013: 0" in said(spared)


def test_it_says_which_programmes_did_not_follow_the_one_changed():
    projection = baseline()
    projection.set_yearly("art_percent", range(2012, 2021), 0)
    projection.set_yearly("art_number", range(2012, 2021), 150_000)
    assert "as the number entered is kept" in said(pulled(projection, 2012, transmission_change=90))
    cut = said(pulled(projection, 2012, adult_coverage=10))
    assert "is kept" not in cut
    assert "does not follow adult ART" in cut
    assert "not follow" not in said(pulled(projection, 2012, adult_coverage=10, pmtct_coverage=10))


def test_a_target_that_the_baseline_entered_and_missed_is_met():
    projection = baseline()
    projection.set_yearly("art_percent", range(2019, 2021), 95)
    assert at(projection, "art_coverage", 2019, age="15+") < 94
    scenario = pulled(projection, 2019, adult_coverage=95)
    assert at(scenario, "art_coverage", 2019, age="15+") == pytest.approx(95, abs=0.1)


def _with_cascade():
    projection = baseline()
    on_art = at(projection, "on_art", 2020, "female", "15+")
    for name in ("knows_status_number", "viral_load_tested", "viral_load_suppressed"):
        projection.set_yearly(name, range(2020, 2021), [[0], [0], [1.02 * on_art]])
    return projection


def test_those_added_to_art_know_their_status():
    scenario = pulled(_with_cascade(), 2015, adult_coverage=97)
    assert at(scenario, "treated_percent", 2020, "female", "15+") == pytest.approx(100)
    assert at(scenario, "knows_status_percent", 2020, "female", "15+") == pytest.approx(97, abs=0.1)
    assert not warned(scenario, "knowing their status")


def test_the_no_aids_twin_has_no_cascade():
    twin = api.without_aids(pulled(_with_cascade(), 2015, adult_coverage=40))
    assert not warned(twin, "knowing their status")
    assert np.isnan(twin.results().series("suppressed_percent", "female", "15+")).all()
