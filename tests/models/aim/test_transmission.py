"""The transmission rate as a driver, and carrying an epidemic from one driver to another."""

from itertools import permutations

import numpy as np
import pytest

import spectrumpy
from spectrumpy import api
from spectrumpy.core.ranges import estimate_ranges
from spectrumpy.core.results import Key
from tests.models.aim.test_aim4 import warned
from tests.models.aim.test_cd4 import cohort
from tests.support import assert_conserved, at, cd4_epidemic

DRIVERS = "prevalence", "incidence", "transmission"


def by_rate(**inputs):
    """7,000 of 70,000 adults at 15-49 have HIV at the end of 2001, and nobody dies."""
    seeded = {"driver": "transmission", "seed_year": 2001, "seed_prevalence": 10}
    return cohort(**seeded, transmission_rate=0.2, **inputs)


def test_incidence_is_the_rate_times_the_infectious_share():
    assert at(by_rate(), "incidence", 2002) == pytest.approx(0.2 * 10, rel=0.01)
    treated = by_rate(
        art_percent=[0, 0, *[50] * 9], transmission_change=[0, *[-99.9] * 3, *[0] * 7]
    )
    assert at(treated, "incidence", 2004) == pytest.approx(0.2 * (5 + 0.3 * 5), rel=0.02)
    treated.set("art_prevention", 0)
    assert at(treated, "incidence", 2004) == pytest.approx(0.2 * 10, rel=0.02)


def test_the_rate_entered_is_the_rate_shown():
    projection = by_rate(infection_timing="steps", art_percent=[0, 0, *[50] * 9])
    np.testing.assert_allclose(projection.results().series("transmission_rate")[2:], 0.2, rtol=1e-9)
    assert_conserved(projection)
    assert not warned(projection, "prevalence")


@pytest.mark.parametrize(("first_year", "last_data"), [(1975, 2100), (1975, 2014), (1995, 2100)])
@pytest.mark.parametrize(("old", "new"), list(permutations(DRIVERS, 2)))
def test_changing_the_driver_carries_the_epidemic_over(old, new, first_year, last_data):
    projection = cd4_epidemic(first_year, last_curve_year=last_data, epidemic_start=1981)
    projection.reset("adult_prevalence")
    projection.set("driver", old)
    if new == "incidence":
        projection.reset("adult_incidence")
    before = projection.results().series
    projection.set("driver", new)
    after, settled = projection.results().series, slice(15, None)
    for indicator, tolerance in (("plhiv", 1), ("new_infections", 1), ("aids_deaths", 2)):
        tolerance *= 0.005 if first_year == 1975 else 0.04
        np.testing.assert_allclose(
            after(indicator)[settled], before(indicator)[settled], rtol=tolerance
        )


def test_figures_are_kept_unless_the_epidemic_has_changed_since():
    projection = cd4_epidemic(driver="prevalence")
    typed = projection.get("adult_prevalence")
    projection.set("driver", "transmission")
    projection.set("driver", "prevalence")
    np.testing.assert_array_equal(projection.get("adult_prevalence"), typed)
    projection.set("driver", "transmission")
    projection.set_yearly("transmission_rate", range(2010, 2021), 0)
    lower = at(projection, "prevalence", 2020, age="15-49")
    projection.set("driver", "prevalence")
    assert projection.get("adult_prevalence")[-1] == pytest.approx(lower)
    assert lower < 0.6 * typed[-1]


def test_figures_set_ahead_of_their_driver_are_used():
    projection = cd4_epidemic(driver="prevalence")
    projection.set("adult_incidence", 0.25)
    projection.set("driver", "incidence")
    assert at(projection, "incidence", 2010) == pytest.approx(0.25)


def test_it_is_saved_has_ranges_and_has_a_twin_without_aids(tmp_path):
    projection = cd4_epidemic()
    projection.set("driver", "transmission")
    spectrumpy.save_projection(projection, tmp_path / "a.spectrumpy")
    reopened = spectrumpy.open_projection(tmp_path / "a.spectrumpy")
    central = at(projection, "plhiv", 2020)
    assert at(reopened, "plhiv", 2020) == central
    low, high = estimate_ranges(projection, 20).bounds[Key("plhiv", "both", "all")][:, -1]
    assert 0.7 * central < low < 0.97 * central < 1.03 * central < high < 1.4 * central
    assert at(api.without_aids(projection), "plhiv", 2020) == 0
