"""Scenarios: infections and deaths respond to the programmes, rightly in sign and size."""

from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import spectrumpy
from spectrumpy import InputError, make_scenario
from spectrumpy.api.scenarios import Levers, pmtct_coverage, pull_levers, scenario_of_edits
from spectrumpy.cli import main
from spectrumpy.core.ranges import estimate_ranges
from spectrumpy.core.results import Key
from tests import support
from tests.models.aim.test_aim4 import warned
from tests.models.aim.test_cd4 import cohort
from tests.support import assert_conserved, assert_nothing_negative, at, cd4_epidemic

BASELINES = {
    "by incidence": lambda: cd4_epidemic(),
    "by prevalence": lambda: cd4_epidemic(1990, driver="prevalence", year_convention="calendar"),
    "as Spectrum 5": lambda: cd4_epidemic(infection_timing="year_end", sickest_start_first="no"),
    "after the data": lambda: cd4_epidemic(last_curve_year=2013, orphan_deaths="spectrum"),
}
FILES = ["malawi-6.35", "botswana-5.63", "france-6.43"]


@cache
def _baseline(name):
    if name in FILES:
        return spectrumpy.open_projection(support.reference("spectrum", f"{name}.PJNZ"))
    return BASELINES[name]()


def baseline(name="by incidence"):
    _baseline(name).results()
    return _baseline(name).copy()


def pulled(projection, first, by=None, **levers):
    scenario = make_scenario(projection, first)
    pull_levers(scenario, Levers(by_year=by or first, **levers))
    return scenario


def assert_alike(one, other, years=slice(None), rtol=1e-3):
    theirs = dict(other.results().all_series())
    for key, values in one.results().all_series():
        if "baseline" not in key.indicator:
            np.testing.assert_allclose(
                theirs[key][years], values[years], rtol, 0.5 * rtol, err_msg=str(key)
            )


@pytest.mark.parametrize("name", [*BASELINES, *FILES])
@pytest.mark.parametrize("first", [2002, 2015])
def test_unedited_it_equals_its_baseline(name, first):
    scenario = make_scenario(baseline(name), first)
    assert_alike(baseline(name), scenario)
    assert set(scenario.results().warnings) <= set(baseline(name).results().warnings)


@pytest.mark.parametrize("name", BASELINES)
def test_earlier_years_never_change_and_people_are_conserved(name):
    scenario = pulled(baseline(name), 2014, child_coverage=10, pmtct_coverage=5, stop_months=14)
    scenario.set("art_percent", 20)
    assert_alike(baseline(name), scenario, slice(0, scenario.years.index(2014)), rtol=0)
    assert warned(scenario, "are not used")
    assert_conserved(scenario)
    assert_nothing_negative(scenario)
    assert at(scenario, "on_art", 2014) == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize("name", BASELINES)
@pytest.mark.parametrize("percent", [0, 40, 95])
def test_the_coverage_entered_is_met(name, percent):
    levers = dict.fromkeys(("adult_coverage", "child_coverage", "pmtct_coverage"), percent)
    scenario = pulled(baseline(name), 2012, 2014, **levers)
    for year in (2014, 2020):
        for sex, age in (("male", "15+"), ("female", "15+"), ("both", "0-14")):
            assert at(scenario, "art_coverage", year, sex, age) == pytest.approx(percent, abs=0.6)
    assert pmtct_coverage(scenario)[-1] == pytest.approx(percent, abs=0.1)
    assert not warned(scenario, "on ART")


def test_a_number_entered_is_met_too():
    scenario = make_scenario(baseline("by prevalence"), 2015)
    scenario.set_yearly("art_percent", range(2015, 2021), 0)
    scenario.set_yearly("art_number", range(2015, 2021), 50_000)
    assert at(scenario, "on_art", 2015, age="15+") == pytest.approx(100_000, rel=0.01)


def _cumulative(scenario):
    series = scenario.results().series
    return np.array([series(name).cumsum() for name in ("aids_deaths", "new_infections")])


@pytest.mark.parametrize("name", [*BASELINES, *FILES])
@settings(max_examples=4)
@given(st.integers(2008, 2018), st.integers(0, 2**32))
def test_more_treatment_is_never_worse_and_less_never_better(name, first, seed):
    """Five levels of coverage, of which the middle is the baseline, each uneven by year and sex."""
    random, projection = np.random.default_rng(seed), baseline(name)
    years, later = range(first, projection.years.stop), slice(projection.years.index(first), None)
    own = projection.get("art_percent")[:, later], projection.get("art_number")[:, later]
    outcomes, less, more = (
        [],
        random.uniform(0.1, 0.99, own[0].shape),
        random.uniform(0.02, 0.5, own[0].shape),
    )
    for change in (less**3 - 1, less - 1, 0, more, 2 * more):
        scenario, is_percent = make_scenario(projection, first), own[0] > 0
        room = np.where(change > 0, 100 - own[0], own[0])
        scenario.set_yearly("art_percent", years, (own[0] + change * room) * is_percent)
        scenario.set_yearly(
            "art_number", years, own[1] * (1 + change * np.where(change > 0, 0.2, 1))
        )
        outcomes.append(_cumulative(scenario))
    assert (np.diff(outcomes, axis=0) <= 1e-3).all()
    assert (np.diff(outcomes, axis=0)[..., -1] < 0).all()


@pytest.mark.parametrize("name", [*BASELINES, "malawi-6.35"])
def test_each_lever_works_in_its_own_direction(name):
    projection = baseline(name)
    unedited = _cumulative(projection)
    for levers, sign, which in (
        ({"stop_months": 1}, 1, [0, 1]),
        ({"pmtct_coverage": 20}, 1, [0, 1]),
        ({"pmtct_coverage": 100}, -1, [0, 1]),
        ({"child_coverage": 5}, 1, [0]),
        ({"child_coverage": 99}, -1, [0]),
        ({"transmission_change": -30}, -1, [0, 1]),
        ({"transmission_change": 30}, 1, [0, 1]),
    ):
        more = sign * (_cumulative(pulled(projection, 2015, **levers)) - unedited)[which]
        assert more.min() >= -1e-3, levers
        assert more[:, -1].min() > 10, levers


@pytest.mark.parametrize("name", ["by incidence", "after the data"])
def test_a_rise_and_then_a_cut_lies_between_the_two_held(name):
    outcomes = []
    for percents in ([88] * 5, [98, 98, 88, 88, 88], [98] * 5):
        scenario = make_scenario(baseline(name), 2016)
        scenario.set_yearly("art_percent", range(2016, 2021), percents)
        outcomes.append(_cumulative(scenario))
        np.testing.assert_allclose(
            _cumulative(make_scenario(scenario, 2017)), outcomes[-1], rtol=1e-7
        )
    assert np.diff(outcomes, axis=0).max() <= 1e-3


def _treated_cohort(**inputs):
    """7,000 with HIV in one stage, 80% of them on ART since 2002."""
    stage = {"cd4_at_infection": [0, 0, 0, 0, 100, 0, 0], "interrupters_recover": "no"}
    return cohort(art_percent=[0, 0, *[80] * 9], **(stage | inputs))


def test_infections_follow_the_untreated_and_the_treated_worked_by_hand():
    projection = _treated_cohort(adult_incidence=[0, 10, *[0.001] * 9])
    scenario = pulled(projection, 2004, adult_coverage=30)
    more = at(scenario, "new_infections", 2006) / at(projection, "new_infections", 2006)
    assert more == pytest.approx((0.7 + 0.3 * 0.3) / (0.2 + 0.3 * 0.8), rel=2e-3)
    scenario.set("art_prevention", 100)
    more = at(scenario, "new_infections", 2006) / at(projection, "new_infections", 2006)
    assert more == pytest.approx(0.7 / (0.2 + 0.3 * 0.8), rel=2e-3)


def test_a_stop_and_prevention_worked_by_hand():
    projection = _treated_cohort(adult_incidence=[0, 10, *[0.001] * 9])
    usual = at(projection, "new_infections", 2005)
    stopped = pulled(projection, 2005, stop_months=3, stop_percent=50)
    lost = 0.8 * 0.7 * 0.5 * 3 / 12
    assert at(stopped, "new_infections", 2005) / usual == pytest.approx(1 + lost / 0.44, rel=2e-3)
    prevented = pulled(projection, 2004, 2005, transmission_change=-40)
    assert at(prevented, "new_infections", 2004) / at(
        projection, "new_infections", 2004
    ) == pytest.approx(0.8, rel=1e-3)
    assert at(prevented, "new_infections", 2005) / usual == pytest.approx(0.6, rel=1e-3)


def test_those_who_stop_die_at_the_full_untreated_rate():
    """The baseline's untreated die at about a fifth of it, because 80% are on ART."""
    projection = _treated_cohort(untreated_mortality=0.001)
    assert at(projection, "aids_deaths", 2006) == pytest.approx(1400 * 0.2 * 0.001, rel=0.01)
    ended = pulled(projection, 2004, adult_coverage=0)
    assert at(ended, "aids_deaths", 2006) == pytest.approx((5600 + 1400 * 0.2) * 0.001, rel=0.01)
    stopped = pulled(projection, 2004, stop_months=6)
    assert at(stopped, "aids_deaths_against_baseline", 2004) == pytest.approx(
        5600 * 0.001 / 2, rel=0.01
    )


def test_malawi_at_half_coverage():
    projection = baseline("malawi-6.35")
    scenario = pulled(projection, 2025, adult_coverage=50)
    infections, deaths = (
        at(scenario, name, 2030) / at(projection, name, 2030)
        for name in ("new_infections", "aids_deaths")
    )
    assert 1.7 < infections < 2.3
    assert 4 < deaths < 6


def test_a_scenario_of_a_scenario_is_set_against_that_one(tmp_path):
    cut = pulled(
        baseline(), 2013, adult_coverage=40, stop_months=14, stop_percent=50, child_coverage=30
    )
    for first in (2010, 2016):
        assert_alike(cut, make_scenario(cut, first))
    restored = pulled(cut, 2016, adult_coverage=80)
    spectrumpy.save_projection(restored, tmp_path / "a.spectrumpy")
    reopened = spectrumpy.open_projection(tmp_path / "a.spectrumpy")
    averted = at(cut, "aids_deaths", 2020) - at(restored, "aids_deaths", 2020)
    assert at(reopened, "aids_deaths_against_baseline", 2020) == pytest.approx(-averted)
    assert averted > 1000


@pytest.mark.parametrize("is_after_the_data", [False, True])
def test_those_who_lose_what_a_scale_up_gave_die_at_the_full_rate_too(is_after_the_data):
    """The cut leaves more on ART than there were before the scale-up."""
    raised = _treated_cohort(untreated_mortality=0.001)
    if is_after_the_data:
        raised.set("last_curve_year", 2003)
    else:
        raised = make_scenario(raised, 2004)
    raised.set_yearly("art_percent", range(2004, 2011), 95)
    cut = pulled(raised, 2006, adult_coverage=85)
    assert at(cut, "aids_deaths_against_baseline", 2008) == pytest.approx(700 * 0.001, rel=0.02)


def test_a_small_cut_after_a_scale_up_never_lowers_deaths():
    raised = pulled(baseline("after the data"), 2012, adult_coverage=97)
    outcomes = [_cumulative(pulled(raised, 2016, adult_coverage=each)) for each in (88, 93, 96)]
    assert (np.diff([*outcomes, _cumulative(raised)], axis=0) <= 1e-3).all()


def test_it_can_be_saved_as_a_workbook_and_given_more_years(tmp_path):
    scenario = pulled(baseline(), 2015, adult_coverage=40)
    spectrumpy.save_projection(scenario, tmp_path / "a.xlsx")
    reopened = spectrumpy.open_projection(tmp_path / "a.xlsx")
    assert_alike(scenario, reopened, rtol=1e-7)
    reopened.set_years(1975, 2025)
    assert at(reopened, "art_coverage", 2025, age="15+") == pytest.approx(40, abs=0.1)
    assert not warned(reopened, "baseline")
    reopened.set("untreated_mortality", 2 * reopened.get("untreated_mortality"))
    assert warned(reopened, "apply to its baseline too")


def test_the_share_who_know_their_status_is_the_baselines():
    projection = baseline()
    projection.set_yearly("knows_status_number", range(2020, 2021), 300_000)
    scenario = pulled(projection, 2012, adult_coverage=10)
    shares = [
        at(each, "knows_status_percent", 2020, "female", "15+") for each in (projection, scenario)
    ]
    assert shares[1] == pytest.approx(shares[0])
    assert at(scenario, "treated_percent", 2020, "female", "15+") == pytest.approx(
        1000 / shares[0], rel=0.01
    )


def test_ranges_are_from_paired_draws():
    key = Key("cumulative_aids_deaths_against_baseline", "both", "all")
    unedited = estimate_ranges(make_scenario(baseline(), 2015), 6).bounds
    assert np.nanmax(np.abs(unedited[key])) < 1
    assert np.ptp(unedited[Key("aids_deaths", "both", "all")][:, -1]) > 1000
    low, high = estimate_ranges(pulled(baseline(), 2015, adult_coverage=60), 6).bounds[key][:, -1]
    assert 0 < low < 0.95 * high


def test_an_ordinary_projection_says_what_it_did_not_do():
    projection = baseline("malawi-6.35")
    assert not warned(projection, "scenario")
    edited = projection.copy()
    edited.set_yearly("art_percent", range(2025, 2031), 40)
    assert warned(
        edited, "ART has been edited in 2025-2030, and new adult infections do not respond"
    )
    assert at(
        scenario_of_edits(projection, edited), "art_coverage", 2025, age="15+"
    ) == pytest.approx(40, abs=0.1)


def test_an_unmet_percent_is_warned_of():
    projection = baseline()
    assert not warned(projection, "percent of")
    projection.set_yearly("art_percent", range(2016, 2021), 30)
    assert warned(projection, "In 2016-2020 the percent of adults on ART is not met")
    projection.set_yearly("children_on_art_percent", range(2016, 2021), 5)
    assert warned(projection, "percent of children on ART is not met")


def test_after_the_data_an_ordinary_projection_responds_too():
    projection, raised = baseline("after the data"), baseline("after the data")
    raised.set_yearly("art_percent", range(2015, 2021), 95)
    gain = _cumulative(projection) - _cumulative(raised)
    assert gain.min() >= -1e-3
    assert gain[:, -1].min() > 1000


def test_what_cannot_be_a_scenario_is_refused():
    for projection, year, cause in (
        (support.epidemic(), 2010, "needs the CD4 method"),
        (spectrumpy.new_projection(2000, 2010, country="Peru"), 2005, "needs an epidemic"),
        (baseline(), 1975, "must be from 1976 to 2020"),
    ):
        with pytest.raises(InputError, match=cause):
            make_scenario(projection, year)


def test_the_command(tmp_path, capsys):
    source, made = tmp_path / "a.spectrumpy", tmp_path / "b.spectrumpy"
    spectrumpy.save_projection(baseline(), source)
    command = ["scenario", str(source), "--from", "2016", "-o", str(made)]
    for wrong in (
        ["--by", "2018"],
        ["--art-coverage", "101", "--by", "2018"],
        ["--art-coverage", "50", "--by", "2010"],
    ):
        assert main([*command, *wrong]) == 1
    assert not made.exists()
    assert main([*command, "--art-coverage", "95", "--by", "2018"]) == 0
    assert "lower than in the baseline" in capsys.readouterr().err
    coverage = spectrumpy.open_projection(made).results().series("art_coverage", age="15+")
    assert coverage[-6] < coverage[-5] < coverage[-4] < 90
    np.testing.assert_allclose(coverage[-3:], 95, atol=0.1)
