"""Mother-to-child transmission and treatment under the 2005 method."""

import numpy as np
import pytest

from spectrumpy.models.aim.run.aim4 import art_effect
from tests.models.aim.test_aim4 import pulse, warned
from tests.support import at, epidemic

SCALE_UP = {2004: 0, 2010: 60}


def transmission(projection, year=2005):
    infected = at(projection, "new_infections", year, age="0-14")
    return 100 * infected / at(projection, "births_to_hiv_mothers", year)


@pytest.mark.parametrize(
    ("inputs", "percent"),
    [
        ({"breastfeeding": "long"}, 35),
        ({}, 32),
        ({"breastfeeding": "short"}, 30),
        ({"pmtct_regimen": "nevirapine", "pmtct_percent": 100}, 24),
        ({"pmtct_regimen": "nevirapine", "pmtct_percent": 25}, 0.75 * 32 + 0.25 * 24),
        (
            {
                "pmtct_regimen": "azt_nevirapine",
                "infant_feeding": "replacement",
                "pmtct_percent": 100,
            },
            2,
        ),
        ({"infant_feeding": "exclusive", "pmtct_percent": 100}, 30),
        ({"pmtct_regimen": "other", "transmission_with_programme": 5, "pmtct_percent": 100}, 5),
    ],
)
def test_transmission_follows_the_manuals_tables(inputs, percent):
    assert transmission(epidemic(**inputs)) == pytest.approx(percent)


@pytest.mark.parametrize(
    ("programme", "indicator", "age"),
    [("pmtct", "on_pmtct", "all"), ("adult_art", "on_art", "15+")],
)
def test_a_number_gives_what_the_same_percent_gives(programme, indicator, age):
    by_percent = epidemic(pmtct_regimen="nevirapine", **{f"{programme}_percent": SCALE_UP})
    numbers = by_percent.results().series(indicator, age=age)
    by_number = epidemic(
        pmtct_regimen="nevirapine",
        **{f"{programme}_unit": "number", f"{programme}_number": numbers},
    )
    for name in ("plhiv", "aids_deaths", "new_infections"):
        found, wanted = (each.results().series(name) for each in (by_number, by_percent))
        np.testing.assert_allclose(found, wanted, rtol=1e-6, atol=1e-6)


def test_numbers_above_the_need_are_capped_with_a_warning():
    projection = epidemic(
        adult_art_unit="number", adult_art_number=1e8, pmtct_unit="number", pmtct_number=1e8
    )
    assert at(projection, "on_art", 2000, age="15+") == pytest.approx(
        at(projection, "art_need", 2000, age="15+")
    )
    assert warned(projection, "more adults are entered on ART")
    assert warned(projection, "more women are entered as receiving PMTCT")
    assert warned(projection, "prevents nothing")


def test_art_worked_by_hand():
    # All 7,000 are due to die in 2004, so they are in need from 2003.
    table = np.repeat([[0], [0], *[[100]] * 18], 3, axis=1)
    projection = pulse(
        progression=table, adult_art_percent=100, adult_art_survival=80, art_effect="included"
    )
    series = projection.results().series
    np.testing.assert_allclose(series("on_art")[2:6], [0, 7000, 5600, 4480], rtol=1e-4)
    np.testing.assert_allclose(series("aids_deaths")[2:6], [0, 0, 1400, 1120], rtol=1e-4)


def test_the_art_effect_is_one_less_the_reference_coverage_over_the_highest():
    coverage = np.array([[0.9, 0.1, 0.2, 0.5, 0.4]])
    assert art_effect(coverage, np.array([1])) == pytest.approx(0.8)
    assert art_effect(coverage, np.array([3])) == pytest.approx(0)


def test_the_art_effect_adds_those_on_art_to_the_prevalence_entered():
    added, included = (
        epidemic(adult_art_percent=SCALE_UP, art_effect=e) for e in ("added", "included")
    )
    entered = added.get("adult_prevalence")[2012 - 1975]
    treated = (
        100 * at(added, "on_art", 2012, age="15-49") / at(added, "population", 2012, age="15-49")
    )
    assert at(added, "prevalence", 2012, age="15-49") == pytest.approx(entered + treated)
    assert at(included, "prevalence", 2012, age="15-49") == pytest.approx(entered)
    assert at(added, "on_art", 2012, age="15+") / at(
        added, "art_need", 2012, age="15+"
    ) == pytest.approx(0.6)


def test_each_child_treatment_saves_more_lives():
    steps, inputs, deaths = (
        (
            {},
            {"cotrimoxazole_percent": SCALE_UP},
            {"child_art_percent": SCALE_UP},
            {"early_diagnosis": "yes"},
        ),
        {},
        [],
    )
    for step in steps:
        inputs |= step
        deaths.append(at(epidemic(**inputs), "aids_deaths", 2008, age="0-14"))
    assert (np.diff(deaths) < -0.02 * deaths[0]).all()


def test_early_diagnosis_spares_uninfected_infants_cotrimoxazole():
    late, early = epidemic(), epidemic(early_diagnosis="yes")
    children = at(early, "plhiv", 2005, age="0-14")
    assert at(early, "cotrimoxazole_need", 2005) == pytest.approx(children)
    uninfected = 0.68 * at(late, "births_to_hiv_mothers", 2005)
    assert at(late, "cotrimoxazole_need", 2005) - children == pytest.approx(
        1.5 * uninfected, rel=0.1
    )


def test_lower_fertility_with_hiv_takes_its_share_of_births():
    same, none = epidemic(fertility_ratio=1), epidemic(fertility_ratio=0)
    lost = 1 - at(none, "births", 1990) / at(same, "births", 1990)
    assert lost == pytest.approx(at(same, "prevalence", 1990, "female", "15-49") / 100, rel=0.15)
