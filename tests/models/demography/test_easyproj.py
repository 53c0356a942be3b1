import numpy as np
import pytest

import spectrumpy
from spectrumpy import InputError
from spectrumpy.models.demography.countries import DECADES, countries, find_country
from tests.support import at, reference


def un_population(country, year):
    return country.figures("population")[DECADES.index(year)].sum()


def demography(country, first_year=1970, last_year=2030, **options):
    return spectrumpy.new_projection(first_year, last_year, country=country, modules=(), **options)


def test_every_country_with_little_hiv_stays_within_3_percent_of_the_un():
    assert len(countries()) >= 185
    checked = 0
    for country in countries():
        projection = demography(country.code)
        assert np.isfinite(projection.results().series("life_expectancy")).all(), country.name
        if country.figures("aids_share")[..., 4:11].mean(axis=(1, 2)).max() < 0.1:
            checked += 1
            for year in range(1970, 2031, 10):
                wanted = pytest.approx(un_population(country, year), rel=0.03)
                assert at(projection, "population", year) == wanted, (country.name, year)
    assert checked > 140


@pytest.mark.parametrize(
    ("country", "year", "millions"),
    # World Population Prospects 2024, at mid-year. These years lie between the shipped decades.
    [
        ("India", 2024, 1451),
        ("China", 2024, 1419),
        ("Brazil", 2024, 212),
        ("Uzbekistan", 2024, 36.4),
    ],
)
@pytest.mark.parametrize("first_year", [1950, 1983, 2017])
def test_published_populations_from_any_first_year(country, year, millions, first_year):
    projection = demography(country, first_year)
    assert at(projection, "population", year) / 1e6 == pytest.approx(millions, rel=0.02)


def test_variants_part_from_the_medium_as_the_uns_do():
    low, medium, high = (
        demography("Kenya", 2020, 2040, variant=name).get("total_fertility")
        for name in ("low", "medium", "high")
    )
    gaps = [0] * 4 + [0.25] * 5 + [0.4] * 5 + [0.5] * 7
    np.testing.assert_allclose([medium - low, high - medium], [gaps, gaps], atol=0.002)


def test_life_expectancy_has_aids_taken_out():
    # Spectrum's files have 58-66 years for men and 68-71 for women.
    men, women = demography("Botswana").get("life_expectancy")[:, 2005 - 1970]
    assert 58 <= men <= 66
    assert 68 <= women <= 71


@pytest.mark.parametrize("method", ["aim4", "cd4"])
def test_botswanas_aids_deaths_are_not_counted_twice(method):
    projection = spectrumpy.new_projection(1970, 2030, country="Botswana")
    projection.set("method", method)
    spectrumpy.read_prevalence(projection, reference("epp", "botswana.SPT"))
    wanted = un_population(find_country("Botswana"), 2000)
    assert at(projection, "population", 2000) == pytest.approx(wanted, rel=0.05)


@pytest.mark.parametrize("name", ["Côte d'Ivoire", "cote d’ivoire", "CIV", "CI", "Ivory Coast"])
def test_a_country_is_found_by_any_of_its_names(name):
    assert find_country(name).code == "CIV"


def test_an_unknown_country_gets_a_hint():
    with pytest.raises(InputError, match="Did you mean Botswana"):
        find_country("Botswanna")
    with pytest.raises(InputError, match="blank projection"):
        find_country("Atlantis")


def test_the_base_population_follows_the_first_year_unless_it_was_typed():
    projection = demography("Peru")
    assert projection.set_years(1990, 2030) == []
    expected = demography("Peru", 1990).get("base_population")
    np.testing.assert_array_equal(projection.get("base_population"), expected)
    projection.set("base_population", 5)
    assert "is kept" in projection.set_years(1995, 2030)[0]
    assert (projection.get("base_population") == 5).all()
