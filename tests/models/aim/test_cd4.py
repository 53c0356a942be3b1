"""The CD4 method: its invariants, and cases worked by hand."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spectrumpy
from spectrumpy import api
from spectrumpy.core.ranges import estimate_ranges
from spectrumpy.core.results import Key, Results
from spectrumpy.models.aim import AIM
from spectrumpy.models.aim.equations.cd4 import adults, before_art
from tests import support
from tests.models.aim.test_aim4 import warned
from tests.support import assert_conserved, assert_nothing_negative, at, cd4_epidemic

CONVENTIONS = ["mid_year", "calendar"]


def test_it_is_the_method_of_a_new_projection():
    assert spectrumpy.new_projection(2000, 2010).get("method") == "cd4"


@pytest.mark.parametrize("convention", CONVENTIONS)
@pytest.mark.parametrize("timing", ["steps", "year_end"])
def test_the_incidence_or_the_prevalence_entered_comes_out(convention, timing):
    by_incidence = cd4_epidemic(year_convention=convention, infection_timing=timing)
    series = by_incidence.results().series
    np.testing.assert_allclose(series("incidence"), by_incidence.get("adult_incidence"), atol=1e-10)
    np.testing.assert_allclose(series("incidence_per_1000", age="15-49"), 10 * series("incidence"))

    by_prevalence = by_incidence.copy()
    by_prevalence.set("driver", "prevalence")
    by_prevalence.set("adult_prevalence", series("prevalence", age="15-49"))
    found = by_prevalence.results().series
    np.testing.assert_allclose(
        found("prevalence", age="15-49"), series("prevalence", age="15-49"), atol=1e-10
    )
    for indicator in ("new_infections", "aids_deaths", "plhiv"):
        np.testing.assert_allclose(found(indicator)[12:], series(indicator)[12:], rtol=0.01)


@pytest.mark.parametrize("timing", ["steps", "year_end"])
def test_the_short_way_before_art_gives_what_the_ten_steps_do(timing, monkeypatch):
    short, random = cd4_epidemic(infection_timing=timing), np.random.default_rng(1)
    for name in ("cd4_progression", "untreated_mortality"):
        short.set(name, short.get(name) * random.uniform(0.5, 1, short.get(name).shape))
    short.set("excess_mortality", random.uniform(0, 0.02, short.get("excess_mortality").shape))
    expected, years = dict(short.results().all_series()), []

    def step_by_step(people, uninfected, rates, matrices, infect):
        years.append(1)
        return adults.pass_year(people, uninfected, rates, 0, infect, None)

    monkeypatch.setattr(before_art, "pass_year", step_by_step)
    short.forget_results()
    for key, values in short.results().all_series():
        np.testing.assert_allclose(expected[key], values, 1e-9, 1e-7, err_msg=str(key))
    assert len(years) > 20


@pytest.mark.parametrize("convention", CONVENTIONS)
@pytest.mark.parametrize("method", ["cd4", "aim4"])
def test_no_epidemic_gives_exactly_the_demography_alone(convention, method):
    projection = cd4_epidemic(year_convention=convention, method=method)
    twin = api.without_aids(projection)
    projection.activate([])
    for key, values in projection.results().all_series():
        np.testing.assert_array_equal(twin.results().series(*key), values, err_msg=str(key))


@given(st.integers(0, 2**32), st.sampled_from([0.01, 3, 30, 100]), st.sampled_from([1975, 1995]))
def test_any_inputs_conserve_people_and_give_nothing_negative(seed, peak, first_year):
    random = np.random.default_rng(seed)
    projection = support.epidemic(first_year, first_year + 20, method="cd4")
    items = [
        item
        for module in projection.active_modules
        for item in module.inputs
        if item.id != "method"
    ]
    for item in [item for item in items if hasattr(item, "options")]:
        projection.set(item.id, str(random.choice(list(item.options))))
    for item in [item for editor in AIM.editors[:3] for tab in editor.tabs for item in tab.inputs]:
        if getattr(item, "axes", ()) and not item.rule and random.random() < 0.6:
            low, high = item.bounds[0], min(item.bounds[1], 1e5)
            projection.set(item.id, random.uniform(low, high, projection.get(item.id).shape))
    for name in ("adult_prevalence", "adult_incidence"):
        projection.set(name, random.uniform(0, peak, len(projection.years)))
    projection.reset("incidence_adjustment")

    assert_conserved(projection)
    assert_nothing_negative(projection)
    assert np.nanmax(projection.results().cube("prevalence")) <= 100 + 1e-6
    assert np.nanmax(projection.results().cube("art_coverage"), initial=0) <= 100 + 1e-6


def cohort(**inputs):
    """People who die of nothing else, 7,000 of whom are infected at the very end of 2001."""
    projection = spectrumpy.new_projection(2000, 2010)
    pattern = np.full((2, 82, 1), 0.001)
    ratios = np.zeros((2, 14, 1))
    ratios[:, 2] = 1
    for name, value in {
        "year_convention": "calendar",
        "base_population": 1000,
        "total_fertility": 0,
        "mortality_pattern": np.concatenate([pattern[:, 1:], np.full((2, 1, 1), 100)], axis=1),
        "driver": "incidence",
        "adult_incidence": [0, 10, *[0] * 9],
        "infection_timing": "year_end",
        "incidence_sex_ratio": 1,
        "incidence_age_ratios": ratios,
        "cd4_at_infection": [100, 0, 0, 0, 0, 0, 0],
        "cd4_progression": 0,
        "untreated_mortality": 0,
        "art_mortality": 0,
        "art_mortality_trend": 1,
        "art_interruption": 0,
        "cd4_threshold": 999,
        **inputs,
    }.items():
        projection.set(name, value)
    return projection


def test_mortality_and_progression_in_ten_steps_worked_by_hand():
    dying = cohort(untreated_mortality=0.2)
    assert at(dying, "aids_deaths", 2002) == pytest.approx(7000 * (1 - 0.98**10), rel=1e-4)
    assert at(dying, "plhiv", 2004) == pytest.approx(7000 * 0.98**30, rel=1e-4)
    rows = cohort(cd4_progression=0.3).results().rows()
    first = {
        r.year: r.value
        for r in rows
        if (r.indicator, r.group, r.sex) == ("cd4_distribution", "cd4_500_plus", "both")
    }
    assert first[2003] == pytest.approx(7000 * np.exp(-0.6), rel=1e-4)


def test_excess_mortality_is_not_counted_as_aids():
    projection = cohort(excess_mortality=0.1)
    assert at(projection, "aids_deaths", 2002) == 0
    assert at(projection, "plhiv_other_deaths", 2002) == pytest.approx(
        7000 * (1 - 0.99**10), rel=1e-4
    )


def test_numbers_and_percents_on_art_by_sex_and_convention():
    numbers = [[0, 0, 1000, 2000, *[0] * 7], [0] * 11]
    percents = [[0, 0, 0, 0, *[80] * 7], [0, 0, *[50] * 9]]
    series = cohort(art_number=numbers, art_percent=percents).results().series
    np.testing.assert_allclose(
        series("on_art", "male")[1:6], [0, 1000, 2000, 2800, 2800], rtol=1e-4
    )
    np.testing.assert_allclose(series("art_coverage", "female")[2:], 50, rtol=1e-4)
    mid_year = cohort(art_number=numbers, year_convention="mid_year")
    assert at(mid_year, "on_art", 2003) == pytest.approx(1500)


def test_only_the_eligible_start_and_the_user_is_told():
    projection = cohort(art_number=3000, cd4_threshold=350)
    assert at(projection, "on_art", 2005) == 0
    assert warned(projection, "more adults are entered on ART than are eligible")
    projection.set("others_eligible", 10)
    assert at(projection, "on_art", 2005) > 5000


def test_the_percent_who_interrupt_becomes_a_rate():
    projection = cohort(art_number=[0, 0, 3000, *[0] * 8], art_interruption=20)
    assert at(projection, "on_art", 2004) / at(projection, "on_art", 2003) == pytest.approx(
        0.8, rel=0.003
    )


def test_the_lowest_counts_can_be_served_first():
    inputs = {
        "cd4_at_infection": [50, 0, 0, 0, 0, 0, 50],
        "untreated_mortality": [0, 0, 0, 0, 0, 0, 0.01],
    }
    even, lowest = (
        cohort(art_percent=50, art_risk_weight=0, art_allocation=a, **inputs)
        for a in ("weighted", "lowest")
    )
    assert at(lowest, "aids_deaths", 2004) < 0.01 * at(even, "aids_deaths", 2004)


def test_transmission_to_children_worked_by_hand():
    risk = np.zeros((11, 2))
    risk[:3], risk[8] = (20, 1), (2, 0)
    inputs = {
        "mother_to_child_risk": risk,
        "not_breastfeeding": 0,
        "retained_at_delivery": 100,
        "postnatal_dropout": 0,
    }
    untreated = 1 - 0.8 * 0.995 * 0.98**17
    for percent in (0, 60):
        projection = cd4_epidemic(regimen_percent=np.eye(7)[:, [4]] * percent, **inputs)
        births, wanted = (
            at(projection, "births_to_hiv_mothers", 2005),
            untreated + percent / 100 * (0.02 - untreated),
        )
        assert at(projection, "new_infections", 2005, age="0-14") == pytest.approx(births * wanted)
        assert at(projection, "infections_averted_by_pmtct", 2005) == pytest.approx(
            births * (untreated - wanted)
        )


def test_children_are_treated_and_survive_into_adulthood():
    treated, untreated = (
        cd4_epidemic(),
        cd4_epidemic(children_on_art=0, children_on_cotrimoxazole_percent=0),
    )
    entered = treated.get("children_on_art")[2012 - 1975 :][:2].mean()
    assert at(treated, "on_art", 2013, age="0-14") == pytest.approx(entered, rel=0.05)
    assert at(treated, "aids_deaths", 2010, age="0-14") < 0.9 * at(
        untreated, "aids_deaths", 2010, age="0-14"
    )
    assert at(treated, "plhiv", 2020, age="15-19") > 1000 + at(
        untreated, "plhiv", 2020, age="15-19"
    )


def test_deaths_averted_are_those_of_the_same_projection_without_art():
    treated, untreated = (
        cd4_epidemic(),
        cd4_epidemic(art_number=0, art_percent=0, children_on_art=0),
    )
    averted = untreated.results().series("aids_deaths") - treated.results().series("aids_deaths")
    np.testing.assert_allclose(
        treated.results().series("deaths_averted_by_art"), averted, atol=1e-5
    )
    assert averted[-5] > 10_000


def test_a_late_start_is_back_projected():
    late = support.epidemic(1990, method="cd4", epidemic_start=1981)
    early = late.copy()
    early.set_years(1975, 2020)
    assert at(late, "prevalence", 1990, age="15-49") == pytest.approx(7)
    assert at(late, "aids_deaths", 1990) == pytest.approx(at(early, "aids_deaths", 1990), rel=0.15)
    assert warned(late, "back-projected")
    assert warned(late, "No adult ART is entered")


@pytest.mark.parametrize("driver", ["incidence", "prevalence"])
def test_a_batch_gives_what_its_members_give_alone(driver):
    projection = cd4_epidemic(1990, driver=driver, pregnant_eligible=100)
    inputs, modules = projection.inputs(), projection.active_modules
    drawn = AIM.draw(inputs, np.random.default_rng(1), 3)
    together = Results(modules, inputs.varied(drawn))
    alone = Results(modules, inputs.varied({name: values[2:] for name, values in drawn.items()}))
    for name in together.indicators:
        np.testing.assert_allclose(
            together.cube(name)[2], alone.cube(name)[0], atol=1e-4, err_msg=name
        )
    lower, upper = estimate_ranges(projection, 20).bounds[Key("aids_deaths", "both", "all")]
    assert (upper > 1.1 * lower).all()
