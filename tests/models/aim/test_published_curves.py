"""Starting from rounded figures: smoothing, the years after them, defaults, ranges and a late start."""

import numpy as np
import pytest

import spectrumpy
from spectrumpy.core.ranges import estimate_ranges
from spectrumpy.core.results import Key
from spectrumpy.files import project_file
from spectrumpy.models.aim.cautions.curve import jumps
from spectrumpy.models.aim.equations.cd4.transmission import continued_rate
from spectrumpy.models.aim.inputs import by_country
from spectrumpy.models.aim.inputs.curve import Curve, take_curve
from spectrumpy.models.aim.inputs.curve_programmes import Programmes, take_programmes
from spectrumpy.models.aim.inputs.curve_shapes import scale_up, smoothed
from spectrumpy.models.aim.run.draws import draw
from spectrumpy.models.demography.countries import country_code
from tests import support

# Thailand in 1990-2018 and its adults on ART in 2010-2018, from the UNAIDS 2019 estimates.
TENTHS = "6 11 15 18 20 21 21 21 21 21 20 19 18 18 17 16 16 16 15 15 15 14 14 14 13 13 12 12 11"
THAILAND = {year: int(tenths) / 10 for year, tenths in enumerate(TENTHS.split(), 1990)}
THOUSANDS = 201, 218, 233, 250, 267, 284, 309, 331, 356
ON_ART = {year: 1000 * count for year, count in enumerate(THOUSANDS, 2010)}
INFECTIONS, PREVALENCE = Key("new_infections", "both", "15+"), Key("prevalence", "both", "15-49")


def series(projection, key, first, last):
    start = projection.years.start
    return projection.results().series(*key)[first - start : last + 1 - start]


def warned(projection, words):
    return any(words in warning for warning in projection.results().warnings)


@pytest.fixture(scope="module")
def published():
    projection = spectrumpy.new_projection(1978, 2024, country="Thailand")
    bounds = {year: (round(0.86 * p, 1), round(1.17 * p, 1)) for year, p in THAILAND.items()}
    take_curve(projection, Curve("a.csv", THAILAND, bounds=bounds))
    take_programmes(projection, Programmes("a.csv", ON_ART))
    return projection


@pytest.fixture
def thailand(published):
    return published.copy()


def test_the_figures_are_kept_and_the_curve_stays_within_their_rounding(thailand):
    figures = [*THAILAND.values()]
    assert thailand.get("adult_prevalence")[12:41].tolist() == figures
    assert 0.02 < np.abs(series(thailand, PREVALENCE, 1990, 2018) - figures).max() <= 0.05 + 1e-9
    infections = series(thailand, INFECTIONS, 2005, 2018)
    assert 2 * infections[1:-1] == pytest.approx(infections[:-2] + infections[2:], rel=0.1)
    assert not warned(thailand, "jump")


def test_meeting_the_figures_exactly_is_an_option_and_its_jumps_are_warned_of(thailand):
    thailand.set("prevalence_rounding", "exact")
    assert series(thailand, PREVALENCE, 1990, 2015) == pytest.approx([*THAILAND.values()][:26])
    assert warned(thailand, "infections jump in")


def test_a_jump_is_a_quarter_from_the_neighbours_and_not_a_few_people():
    assert jumps(np.array([1000, 1000, 1260, 1000, 1000, 1240, 1000.0])).nonzero()[0].tolist() == [
        2
    ]
    assert not jumps(np.array([10, 50, 10.0])).any()


@pytest.mark.parametrize("seed", range(5))
def test_smoothing_comes_closer_to_a_curves_yearly_change_than_its_rounding_does(seed):
    random, years = np.random.default_rng(seed), np.arange(40)
    rising = 1 / (1 + np.exp(-random.uniform(0.3, 0.5) * (years - 12)))
    true = random.uniform(0.8, 6) * rising * np.exp(-random.uniform(0, 0.03) * years)
    figures = np.maximum(true.round(1), 0.05)
    curve = smoothed(figures, 0.1)
    assert np.abs(curve - figures).max() <= 0.05 + 1e-9
    assert np.diff(curve - true)[15:].std() < np.diff(figures - true)[15:].std() / 3


@pytest.mark.parametrize(
    ("figures", "rounding"),
    [
        (THAILAND, "0.1"),
        ({**THAILAND, 1989: 0.05}, "0.1"),
        ({year: percent + 0.03 for year, percent in THAILAND.items()}, "0.01"),
        ({year: percent * 1.0123 for year, percent in THAILAND.items()}, "exact"),
        ({year: THAILAND[year] for year in range(2012, 2019)}, "exact"),
        ({year: THAILAND[year] for year in range(1990, 2019, 3)}, "exact"),
    ],
)
def test_only_a_long_yearly_rounded_series_is_smoothed_unasked(thailand, figures, rounding):
    notices = take_curve(thailand, Curve("b.csv", figures))
    assert thailand.get("prevalence_rounding") == rounding
    assert any("rounded to" in notice for notice in notices) == (rounding != "exact")


def test_typed_figures_are_met_exactly_even_over_rounded_ones(thailand):
    typed = spectrumpy.new_projection(1978, 2015, country="Thailand")
    typed.set("adult_prevalence", thailand.get("adult_prevalence")[:38])
    assert series(typed, PREVALENCE, 2010, 2011) == pytest.approx([1.5, 1.4])
    thailand.set("adult_prevalence", thailand.get("adult_prevalence") * 1.0123)
    assert series(thailand, PREVALENCE, 2010, 2011) == pytest.approx([1.5 * 1.0123, 1.4 * 1.0123])


def test_the_curve_does_not_depend_on_the_years_projected_or_on_treatment(thailand):
    whole = series(thailand, PREVALENCE, 2000, 2010)
    thailand.set_years(2000, 2010)
    thailand.reset("art_number")
    assert series(thailand, PREVALENCE, 2000, 2010) == pytest.approx(whole)


def test_aim4_is_smoothed_too(thailand):
    smooth = series(thailand, PREVALENCE, 1990, 1998)
    thailand.set("method", "aim4")
    assert series(thailand, PREVALENCE, 1990, 1998) == pytest.approx(smooth)


def test_after_the_last_figure_infections_carry_on_and_prevalence_follows(thailand):
    last, following = series(thailand, INFECTIONS, 2018, 2019)
    assert following == pytest.approx(last, rel=0.12)
    assert series(thailand, PREVALENCE, 2024, 2024) < 0.95
    assert not warned(thailand, "not used")
    thailand.set_yearly("adult_prevalence", range(2022, 2025), 2)
    assert warned(thailand, "Figures after 2018 are not used")


def test_one_odd_year_does_not_settle_the_rate_for_ever():
    past = np.array([[0.12, 0.11, 0.1, 0.1, last] for last in (0.09, 0, 0.5)])
    assert continued_rate(past) == pytest.approx([0.09, 0.075, 0.11 * 4 / 3])


@pytest.mark.parametrize(
    ("country", "kind", "women"),
    [
        ("Ukraine", "concentrated", 0.36),
        ("Viet Nam", "concentrated", 0.34),
        ("Kenya", "generalized", 0.65),
    ],
)
def test_the_type_follows_the_country_and_is_stated(country, kind, women):
    """The women's shares are UNAIDS's for 2018."""
    projection = spectrumpy.new_projection(1978, 2018, country=country)
    assert any(f"taken as {kind}" in text for text in take_curve(projection, Curve("", THAILAND)))
    female, both = (
        projection.results().series("plhiv", sex, "15+")[-1] for sex in ("female", "both")
    )
    assert female / both == pytest.approx(women, abs=0.07)


def test_the_countries_named_for_defaults_exist():
    codes = (by_country._GENERALIZED + by_country._HIGH_INCOME).split()
    assert [country_code(code) for code in codes] == codes
    assert (
        spectrumpy.new_projection(2000, 2001, country="France").get("art_mortality_pattern")
        == "high_income"
    )


def test_a_file_keeps_the_defaults_that_it_was_saved_with(monkeypatch):
    with monkeypatch.context() as earlier:
        earlier.setattr(by_country, "_GENERALIZED", "UKR")
        projection = spectrumpy.new_projection(1990, 2000, country="Ukraine")
        saved, ratio = project_file.to_bytes(projection), projection.get("incidence_sex_ratio")
    opened = project_file.from_bytes(saved, "a.spectrumpy")
    assert opened.get("epidemic_type") == "generalized"
    np.testing.assert_array_equal(opened.get("incidence_sex_ratio"), ratio)


def test_a_file_of_the_first_release_keeps_its_methods():
    old = spectrumpy.open_projection(support.ROOT / "tests" / "data" / "version-1.spectrumpy")
    names = "prevalence_rounding", "back_projection", "trend_uncertainty"
    assert [old.get(name) for name in names] == ["exact", "untreated", 0]


def test_rounded_bounds_are_smoothed(thailand):
    below, above = thailand.get("prevalence_uncertainty")
    assert below[12:41] == pytest.approx(14, abs=2)
    assert above[12:41] == pytest.approx(17, abs=2)


def test_draws_vary_the_trend_and_keep_the_bounds_of_prevalence(thailand):
    thailand.set("prevalence_uncertainty", [[10], [30]])

    def factors():
        drawn = draw(thailand.results().inputs, np.random.default_rng(1), 2000)
        return drawn["adult_prevalence"][:, [20, 40]] / thailand.get("adult_prevalence")[[20, 40]]

    bounds = np.percentile(factors(), [2.5, 97.5], axis=0).T
    assert bounds == pytest.approx(np.array([[0.9, 1.3]] * 2), abs=0.025)
    assert np.corrcoef(factors().T)[0, 1] < 0.9
    thailand.set("trend_uncertainty", 0)
    assert np.corrcoef(factors().T)[0, 1] == pytest.approx(1)


def test_the_range_of_infections_is_like_unaidss_and_widens_after_the_figures(thailand):
    thailand.set("input_uncertainty", 0)
    thailand.set_years(1978, 2035)
    bounds = estimate_ranges(thailand, 160).bounds[INFECTIONS][:, 22:]
    lower, upper = bounds / thailand.results().series(*INFECTIONS)[22:]
    assert (lower[:19] > 0.6).all() and (lower[:19] < 0.9).all()
    assert (upper[:19] > 1.1).all() and (upper[:19] < 1.6).all()
    assert upper[-1] / lower[-1] > 1.2 * upper[18] / lower[18]


@pytest.mark.parametrize("indicator", ["aids_deaths", "new_infections"])
def test_a_late_start_is_close_to_an_early_one(thailand, indicator):
    key = Key(indicator, "both", "15+")
    early = series(thailand, key, 2012, 2014)
    thailand.set_years(2012, 2024)
    assert series(thailand, key, 2012, 2014) == pytest.approx(early, rel=0.2)
    assert warned(thailand, "first years are rough")


def test_a_late_start_with_no_earlier_figures_does_not_double_its_first_year():
    kenya = spectrumpy.open_example("kenya")
    deaths = Key("aids_deaths", "both", "15+")
    late = spectrumpy.new_projection(2014, 2018, country="Kenya")
    late.set("adult_prevalence", series(kenya, PREVALENCE, 2014, 2018))
    late.set("art_number", kenya.get("art_number")[:, 39:44])
    for key in (deaths, INFECTIONS):
        assert series(late, key, 2014, 2014) == pytest.approx(
            series(kenya, key, 2014, 2014), rel=0.3
        )
    late.set("back_projection", "untreated")
    assert series(late, deaths, 2014, 2014) > 1.7 * series(kenya, deaths, 2014, 2014)
    assert warned(late, "factor of two")


def test_a_programme_is_scaled_up_along_its_trend():
    # Growing by a tenth of its first figure a year, it began ten years before.
    shares = scale_up(range(1998, 2010), 2010, np.array([100, 110, 120, 130.0]))
    assert shares == pytest.approx([0, 0, *np.arange(10) / 10])


@pytest.mark.parametrize(
    ("name", "adults", "on_art"), [("kenya", 1_400_000, 993_000), ("ukraine", 230_000, 123_000)]
)
def test_the_examples_stand_on_real_programme_figures(name, adults, on_art):
    """UNAIDS's adults with HIV and on ART in 2018."""
    example = spectrumpy.open_example(name)
    at = example.years.index(2018)
    assert example.get("art_number")[:, at].sum() == pytest.approx(on_art, abs=1)
    assert example.results().series("plhiv", age="15+")[at] == pytest.approx(adults, rel=0.15)
    assert example.results().warnings == []
    used = [
        note for key, note in example.notes.items() if example.applies(example.declaration(key))
    ]
    assert not any("Made up" in note for note in used)
