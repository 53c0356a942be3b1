"""The epidemic under the 2005 method: its invariants, and cases worked by hand."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spectrumpy
from spectrumpy import InputError, api
from spectrumpy.core.ages import ADULT_BANDS
from spectrumpy.core.results import Results
from spectrumpy.models.aim import AIM
from spectrumpy.models.aim.inputs.epidemic import AGE_DISTRIBUTION, PROGRESSION
from tests import support
from tests.support import assert_conserved, assert_nothing_negative, at, read_rows, reference


def warned(projection, words):
    return any(words in warning for warning in projection.results().warnings)


def test_the_prevalence_entered_comes_out(epidemic):
    found = epidemic.results().series("prevalence", age="15-49")
    np.testing.assert_allclose(found, epidemic.get("adult_prevalence"), atol=1e-10)
    jump, no_art = sorted(epidemic.results().warnings)
    assert "infections jump in 1986, 1997-1998" in jump  # At the corners of the curve.
    assert no_art.line == "No adult ART is entered"


def test_zero_prevalence_gives_exactly_the_demography_alone(epidemic):
    epidemic.set("adult_art_percent", 50)
    twin, alone = api.without_aids(epidemic), epidemic.copy()
    alone.activate([])
    for key, values in alone.results().all_series():
        np.testing.assert_array_equal(twin.results().series(*key), values, err_msg=str(key))
    assert not twin.results().series("plhiv").any()


def test_aids_feeds_back_into_the_population(epidemic):
    twin = api.without_aids(epidemic)
    for lower in ("population", "births", "life_expectancy", "productive_years"):
        assert at(epidemic, lower, 2005) < 0.97 * at(twin, lower, 2005)
    for higher in ("deaths", "young_adult_deaths", "infant_mortality", "under_five_mortality"):
        assert at(epidemic, higher, 2005) > 1.05 * at(twin, higher, 2005)


@given(st.integers(0, 2**32), st.sampled_from([0.01, 5, 40, 100]), st.sampled_from([1975, 1995]))
def test_any_inputs_conserve_people_and_give_nothing_negative(seed, peak, first_year):
    random = np.random.default_rng(seed)
    projection = support.epidemic(first_year, first_year + 25)
    for name in ("epidemic_type", "adult_art_unit", "pmtct_unit", "art_effect", "early_diagnosis"):
        projection.set(name, str(random.choice(list(projection.declaration(name).options))))
    highest = {"adult_prevalence": peak, "sex_ratio": 4, "age_ratios": 3, "fertility_ratio": 2}
    highest |= dict.fromkeys(("adult_art_number", "pmtct_number"), 1e5)
    highest |= {n: 100 for n in projection.declarations if n.endswith(("_percent", "_survival"))}
    for name, high in highest.items():
        projection.set(name, random.uniform(high / 100, high, projection.get(name).shape))
    projection.set("progression", np.sort(random.uniform(0, 100, (20, 3)), axis=0))

    assert_conserved(projection)
    assert_nothing_negative(projection)
    results = projection.results()
    assert np.nanmax(results.cube("prevalence")) <= 100 + 1e-9
    assert (results.cube("on_art") <= results.cube("art_need") + 1e-6).all()


def pulse(**inputs):
    """A thousand people at each age who die of nothing else, 10% of whom are infected in 2001."""
    projection = spectrumpy.new_projection(2000, 2024)
    pattern = np.full((2, 82, 1), 0.001)
    pattern[:, -1] = 100
    ratios = np.zeros((2, len(ADULT_BANDS), 1))
    ratios[:, 2] = 1
    for name, value in {
        "method": "aim4",
        "base_population": 1000,
        "total_fertility": 0,
        "mortality_pattern": pattern,
        "adult_prevalence": [0, 10, *[0] * 23],
        "sex_ratio": 1,
        "age_ratios": ratios,
        **inputs,
    }.items():
        projection.set(name, value)
    return projection


def test_a_cohort_dies_by_the_progression_table():
    projection = pulse()
    assert at(projection, "new_infections", 2001, age="25-29") == pytest.approx(7000, rel=1e-4)
    for column, sex in enumerate(("male", "female")):
        dead = projection.results().series("cumulative_aids_deaths", sex)[2:22]
        np.testing.assert_allclose(dead, 35 * projection.get("progression")[:, column], rtol=1e-4)


def test_aids_cases_are_next_years_deaths():
    series = pulse().results().series
    np.testing.assert_allclose(series("new_aids_cases")[:-1], series("aids_deaths")[1:], rtol=1e-4)


def test_people_who_pass_49_stay_in_the_model():
    projection = pulse(progression=0)
    assert at(projection, "plhiv", 2024) == pytest.approx(7000, rel=1e-4)
    assert at(projection, "plhiv", 2024, age="15-49") == pytest.approx(2800, rel=1e-4)


def test_prevalence_that_falls_faster_than_deaths_allow_is_a_warning():
    projection = pulse()
    assert not projection.results().series("new_infections")[2:].any()
    assert warned(projection, "In 2002-2024 the prevalence entered falls faster")


def test_the_sex_ratio_is_one_of_prevalence(epidemic):
    men, women = (at(epidemic, "prevalence", 1995, sex, "15-49") for sex in ("male", "female"))
    assert women / men == pytest.approx(epidemic.get("sex_ratio")[1995 - 1975])


def test_slow_progression_means_fewer_deaths(epidemic):
    before = at(epidemic, "aids_deaths", 1998, age="15+")
    next(tool for tool in PROGRESSION.tools if tool.label == "Adults: slow").apply(epidemic, {})
    assert 0.7 * before < at(epidemic, "aids_deaths", 1998, age="15+") < 0.9 * before


def test_a_progression_that_falls_is_refused(epidemic):
    table = epidemic.get("progression").copy()
    table[5, 1] = 0
    epidemic.set("progression", table)
    with pytest.raises(InputError, match="for Women it does in year 6"):
        epidemic.results()


def test_scaling_to_a_survey_matches_it_in_its_year(epidemic):
    survey = np.zeros((len(ADULT_BANDS), 2))
    survey[:7] = np.transpose([[2, 6, 10, 12, 11, 9, 8], [7, 15, 16, 14, 12, 10, 8]])
    answers = {"survey_year": np.array(1990), "survey_prevalence": survey}
    AGE_DISTRIBUTION.tools[0].apply(epidemic, answers)
    found = np.array(
        [
            [at(epidemic, "prevalence", 1990, s, band) for s in ("male", "female")]
            for band in ADULT_BANDS[:7]
        ]
    )
    np.testing.assert_allclose(found / found[2, 0], survey[:7] / 10, rtol=0.01)


def test_back_projection_comes_close_to_projecting_the_same_rise():
    late = support.epidemic(1990, epidemic_start=1981)
    early = late.copy()
    assert "S-curve" in early.set_years(1975, 2020)[0]
    assert warned(late, "back-projected")
    assert not warned(early, "back-projected")
    for indicator, tolerance in (
        ("plhiv", 0.03),
        ("aids_deaths", 0.15),
        ("orphans_total_aids", 0.25),
    ):
        assert at(late, indicator, 1990) == pytest.approx(at(early, indicator, 1990), rel=tolerance)
        assert at(late, indicator, 2010) == pytest.approx(at(early, indicator, 2010), rel=0.05)


def test_a_batch_gives_what_its_members_give_alone():
    projection = support.epidemic(adult_art_percent={2000: 0, 2010: 60}, child_art_percent=30)
    inputs, modules = projection.inputs(), projection.active_modules
    drawn = AIM.draw(inputs, np.random.default_rng(1), 3)
    together = Results(modules, inputs.varied(drawn))
    alone = Results(modules, inputs.varied({name: values[2:] for name, values in drawn.items()}))
    for name in together.indicators:
        np.testing.assert_allclose(
            together.cube(name)[2], alone.cube(name)[0], atol=1e-5, err_msg=name
        )


def test_botswana_lies_where_a_trial_of_the_method_did():
    projection = spectrumpy.new_projection(1970, 2010, country="Botswana")
    projection.set("method", "aim4")
    spectrumpy.read_prevalence(projection, reference("epp", "botswana.SPT"))
    # The trial had 1.2-1.5 times the deaths of Spectrum 5 at ages 15-49.
    ratios = [
        at(projection, "aids_deaths", int(row["year"]), age="15-49") / float(row["value"])
        for row in read_rows(reference("spectrum", "botswana-5.63.expected.csv"))
        if (row["indicator"], row["sex"], row["age"]) == ("aids_deaths", "both", "15-49")
        and 1992 <= int(row["year"]) <= 2000
    ]
    assert len(ratios) == 9
    assert 1.2 <= min(ratios) <= max(ratios) <= 1.5
