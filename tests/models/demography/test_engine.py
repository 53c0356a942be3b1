import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spectrumpy
from spectrumpy import InputError
from spectrumpy.core.ages import FIVE_YEAR_BANDS, band_matrix, spread_smoothly
from spectrumpy.models.demography.equations import life_table
from tests.support import assert_conserved, assert_nothing_negative, at


def blank(last_year=2002):
    projection = spectrumpy.new_projection(2000, last_year, modules=())
    projection.set("base_population", 1000)
    return projection


def test_a_year_worked_by_hand():
    projection = blank()
    projection.set("mortality_pattern", 20)
    projection.set("total_fertility", 3.5)
    projection.set("fertility_pattern", [[0], [100], [0], [0], [0], [0], [0]])
    projection.set("sex_ratio_at_birth", 150)
    migration = np.zeros((2, 17, 3))
    migration[0, 6] = 50
    projection.set("migration", migration)

    births = (5000 + 4900) / 2 * 0.7  # The mean number of women of 20-24, at 3.5 / 5 each.
    assert at(projection, "births", 2001) == pytest.approx(births)
    assert at(projection, "population", 2001, "male", "0-4") == pytest.approx(
        0.98 * (4000 + 0.6 * births)
    )
    assert at(projection, "population", 2001, "male", "30-34") == pytest.approx(4900 + 50)
    assert at(projection, "population", 2001, "female", "80+") == pytest.approx(1960)
    assert at(projection, "deaths", 2001) == pytest.approx(0.02 * (162_000 + births))
    assert at(projection, "life_expectancy", 2001) == pytest.approx(0.98 / 0.02)


def test_a_constant_death_rate_gives_the_textbook_life_table():
    survival = life_table.survival_from_death_rates(np.full(len(life_table.ABRIDGED_AGES), 0.05))
    assert life_table.life_expectancy(survival) == pytest.approx(1 / 0.05, rel=0.01)
    assert life_table.infant_mortality(survival) == pytest.approx(1 - np.exp(-0.05), rel=0.02)
    assert life_table.under_five_mortality(survival) == pytest.approx(1 - np.exp(-0.25), rel=0.02)


@pytest.mark.parametrize("years", [10, 35, 60, 85, 110])
def test_the_life_expectancy_entered_comes_out(years):
    projection = blank()
    projection.set("life_expectancy", years)
    assert at(projection, "life_expectancy", 2001, "female") == pytest.approx(years)


def test_a_longer_life_lowers_every_death_rate():
    short, long = blank(), blank()
    short.set("life_expectancy", 55)
    long.set("life_expectancy", 65)
    for indicator in ("infant_mortality", "under_five_mortality"):
        assert at(long, indicator, 2001) < 0.8 * at(short, indicator, 2001)
    for band in FIVE_YEAR_BANDS:
        assert at(long, "deaths", 2001, age=band) < at(short, "deaths", 2001, age=band)


@given(st.integers(0, 2**32))
def test_people_are_conserved_and_never_negative(seed):
    random, projection = np.random.default_rng(seed), blank(2020)
    for name, low, high in (
        ("base_population", 0, 1e4),
        ("total_fertility", 0, 9),
        ("life_expectancy", 20, 95),
        ("migration", -9000, 5000),
    ):
        projection.set(name, random.uniform(low, high, projection.get(name).shape))
    assert_conserved(projection)
    assert_nothing_negative(projection)


def test_more_emigrants_than_people_is_a_warning():
    projection = blank()
    projection.set_yearly("migration", range(2000, 2003), [0, -1e6, 0])
    assert at(projection, "population", 2001) == 0
    assert "In 2001 the migration" in projection.results().warnings[0]


def test_inputs_that_cannot_be_projected_say_why():
    with pytest.raises(InputError, match="Base population: it is empty"):
        spectrumpy.new_projection(2000, 2010).results()
    projection = blank()
    projection.set("fertility_pattern", 10)
    with pytest.raises(InputError, match="do not add up to 100% in 2000-2002"):
        projection.results()


def test_five_year_groups_split_smoothly_and_keep_their_totals():
    totals = 5000 * 0.85 ** np.arange(17)
    people = spread_smoothly(totals)
    np.testing.assert_allclose(people @ band_matrix(FIVE_YEAR_BANDS), totals)
    assert (np.diff(people[:80]) < 0).all()
