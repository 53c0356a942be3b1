"""The equations, against hand-worked cases, scipy's own densities and EPP's stored curves."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, interpolate, stats

from spectrumpy import InputError
from spectrumpy.models.surveillance.equations import curves, likelihood, nation, shares
from spectrumpy.models.surveillance.equations.engine import Course, Engine, Setting
from spectrumpy.models.surveillance.equations.observations import data_of, figures_of, intervals
from spectrumpy.models.surveillance.equations.posterior import Posterior, Problem
from tests.models.surveillance.cases import site
from tests.support import reference

YEARS = range(1980, 2001)


def setting(mortality=0.0, **changes):
    """A million adults who neither age nor progress."""
    none = np.zeros(len(YEARS))
    course = Course(np.eye(7)[0], np.zeros(7), np.full(7, mortality), np.zeros((len(YEARS), 3, 7)))
    rates = "entrants ageing untreated_ageing treated_ageing infected_entry art_number art_share interruption"
    usual = dict.fromkeys(rates.split(), none)
    usual |= {"adults": none + 1e6, "prevention": none + 0.7, "pregnancy_ratio": none + 1}
    usual |= {"eligible": np.ones((len(YEARS), 7))}
    yearly = {name: value + (none if name in usual else 0) for name, value in changes.items()}
    return Setting(YEARS, course, **(usual | yearly))


def run(given, rate, seed=1e-6):
    rates = np.full(((len(YEARS) - 1) * 10, 1), float(rate))
    found = Engine(given).run(rates, np.array([seed]), follows_leavers=True)
    return type(found)(*(part[:, 0] for part in found))


def test_a_young_epidemic_grows_by_its_rate_less_its_deaths():
    found = run(setting(mortality=0.1), 0.4)
    assert found.plhiv[5] == pytest.approx(0.1 * (1 + 0.04 - 0.01) ** 49, rel=1e-5)
    assert found.infections[5] == pytest.approx((found.plhiv[5] - found.plhiv[4]) * 4 / 3, rel=1e-5)


def test_without_hiv_the_population_is_the_one_entered():
    adults = 1e6 * 1.03 ** np.arange(len(YEARS))
    found = run(setting(adults=adults, entrants=0.05 * adults, ageing=0.012), 0, seed=0)
    assert found.adults == pytest.approx(adults, rel=1e-3)


def test_turnover_holds_prevalence_at_its_equilibrium_and_its_leavers_are_followed():
    found = run(setting(turnover=0.5), 2, seed=0.1)
    assert found.prevalence[-1] == pytest.approx(1 - 0.5 / 2, rel=1e-6)
    assert found.plhiv[-1] + found.former_members[-1] == pytest.approx(found.infections.sum())


def test_art_takes_its_number_and_lowers_transmission():
    assert run(setting(art_number=5000), 0.1, seed=1).on_art[1:] == pytest.approx(5000)
    treated = run(setting(art_share=0.5), 0.2)
    assert treated.on_art[-1] / treated.plhiv[-1] == pytest.approx(0.5)
    assert treated.plhiv[9] / treated.plhiv[8] == pytest.approx((1 + 0.02 * 0.65) ** 10, rel=1e-5)


def test_half_of_art_goes_by_risk_of_death_and_none_to_the_ineligible():
    course = replace(setting().course, at_infection=np.array([2, 1, 1, 0, 0, 0, 0]) / 4)
    course = replace(course, mortality=np.array([0, 0, 1e-9, 0, 0, 0, 0]))
    course.art_mortality[:, :, 2] = 1e-3
    eligible = np.tile([0.0, 1, 1, 1, 1, 1, 1], (len(YEARS), 1))
    given = replace(setting(art_number=1000), course=course, eligible=eligible)
    found = run(given, 0, seed=1)
    # Only the treated of the third stage die, and they have three quarters of the starts.
    assert found.plhiv[1] - found.plhiv[2] == pytest.approx(0.75 * 1000 * 1e-3, rel=0.01)
    assert run(replace(given, art_number=1e3 * given.art_number), 0, seed=1).on_art[1] == (
        pytest.approx(50_000, rel=1e-3)
    )


def test_r_hybrid_is_a_logistic_and_then_a_walk():
    years = range(1975, 2021)
    curve, times = curves.Hybrid(years, 2020), curves.step_times(years)
    parameters = np.array([np.log(0.5), np.log(0.1), np.log(0.25), 1992.5, 0, 0, 0.3, -0.1])
    logs = dict(zip(times.round(1), np.log(curve.rates(parameters[:, None])[:, 0]), strict=True))
    assert np.exp(logs[1992.5]) == pytest.approx(np.sqrt(0.5 * 0.1))
    assert np.exp(logs[1996.5]) == pytest.approx(0.5 * 0.2 ** (1 / (1 + np.exp(-1))))
    assert logs[2013] == pytest.approx(logs[2008])
    assert logs[2018] - logs[2013] == pytest.approx(0.3 * np.sqrt(5))


def test_the_splines_are_scipys():
    times = np.linspace(0, 1, 41)
    wanted = interpolate.BSpline.design_matrix(times, np.arange(-3, 8) / 4, 3).toarray()
    assert curves.cubic_splines(times) == pytest.approx(wanted)


@pytest.mark.parametrize("turnover", [0, 0.2])
def test_after_its_data_r_spline_favours_the_rate_that_holds_prevalence_level(turnover):
    curve, levels = curves.Spline(YEARS, 1995, 2000, turnover), np.linspace(0.05, 0.5, 451)
    flat = np.concatenate([[levels, levels], np.zeros((5, len(levels)))])
    costs = curve.cost(flat, curve.rates(flat), np.full((16, len(levels)), 0.2))
    assert levels[costs.argmin()] == pytest.approx((1 / 11.5 + turnover) / 0.8, abs=0.001)


def test_the_sites_offsets_are_integrated_as_a_multivariate_normal():
    numbers, variances = np.array([0, 0, 0, 1, 1, 2]), np.array([2, 3, 1, 4, 2, 5]) / 100
    residuals = np.random.default_rng(1).normal(0, 0.25, (6, 3))

    def by_quadrature(own):
        def density(between):
            covariance = np.diag(variances) + between * (numbers[:, None] == numbers)
            prior = between**-1.58 * np.exp(-1 / (93 * between))
            return prior * stats.multivariate_normal.pdf(own, cov=covariance)

        return -np.log(integrate.quad(density, 1e-5, 0.3, points=[0.01])[0])

    found = likelihood.sites_cost(residuals, variances[:, None], np.eye(3)[:, numbers])
    assert np.diff(found) == pytest.approx(np.diff([*map(by_quadrature, residuals.T)]), abs=0.01)


def survey(percent, kind="survey", **cells):
    return {"region": "All", "kind": kind, "year": 1995, "percent": percent, **cells}


def test_a_survey_one_standard_error_away_costs_a_half():
    for figures in (survey(20, error=0.1), survey(20, tested=2 * 0.16e6)):
        costs = likelihood.survey_cost(figures_of([figures]), np.array([[0.2, 0.201]]))
        assert np.diff(costs) == pytest.approx(0.5, rel=0.01)
    incidence = figures_of([survey(1, "survey_incidence", error=0.2)])
    costs = likelihood.incidence_cost(incidence, 0.01 * np.exp([[0, 0.2]]))
    assert np.diff(costs) == pytest.approx(0.5)


def test_a_survey_that_found_nobody_is_binomial():
    figures = figures_of([survey(0, tested=600, design_effect=3)])
    assert likelihood.survey_cost(figures, np.array([[0.01]])) == pytest.approx(-200 * np.log(0.99))
    assert intervals(figures)[1] == pytest.approx(stats.beta.ppf(0.975, 1, 200))


@pytest.mark.parametrize(
    ("rows", "fitted"),
    [
        ([site(1990, 1)], {"site_variance"}),
        ([site(1990, 1), survey(2, error=1)], {"bias", "site_variance"}),
        ([site(1990, 1, kind="anc_routine_site")], {"site_variance"}),
        ([site(1990, 1), site(1991, 1, kind="anc_routine_site")], {"routine", "site_variance"}),
        ([site(1990, 1, kind="anc_routine_census")], {"census_variance"}),
        ([survey(2, error=1)], set()),
    ],
)
def test_an_offset_is_fitted_only_where_other_data_give_the_level(rows, fitted):
    posterior = Posterior(Problem(setting(), data_of(rows), "r-hybrid", YEARS[-1]))
    assert set(posterior.names) == fitted
    assert np.isfinite(posterior.cost(posterior.starts(np.random.default_rng(1), 5))).all()


def estimate(adults, plhiv, infections=0, former=0):
    return nation.Estimate(
        *(np.ones((3, 1)) * each for each in (adults, plhiv, infections, former))
    )


def test_leavers_are_added_or_taken_from_the_infections():
    source, receiver = estimate(100, 30, former=40), estimate(1000, 50, infections=10)
    added, replaced = (nation.with_leavers(receiver, source, 0.1, rule) for rule in (True, False))
    assert (added.plhiv[1], added.infections[1]) == (90, 10)
    assert (replaced.plhiv[1], replaced.infections[1]) == (50, 7)
    assert nation.together([source, receiver]).prevalence[1] == pytest.approx(80 / 1100)


def test_calibration_shifts_every_probit_alike():
    own = estimate(100, np.array([[0], [5], [20]]))
    moved = nation.calibrated(own, 2, 0.1).prevalence[:, 0]
    shift = stats.norm.ppf(0.1) - stats.norm.ppf(0.2)
    assert moved == pytest.approx([0, stats.norm.cdf(stats.norm.ppf(0.05) + shift), 0.1])


def shares_of(groups, sizes=({}, {}, {}), levels=(1, 1, 1)):
    named = [{"name": name, **group} for name, group in zip("ABC", groups, strict=True)]
    return shares.adult_shares(named, sizes, range(2000, 2003), np.full(3, 1e6), np.array(levels))


def test_sizes_come_from_people_shares_or_years_and_a_blank_has_the_rest():
    groups = {"size": 5e4, "size_year": 2001}, {"share": 99}, {}
    found = shares_of(groups, ({}, {"2000": 20, "2002": 40}, {}))
    assert found == pytest.approx(np.array([[5, 5, 5], [20, 30, 40], [75, 65, 55]]) / 100)
    of_art = shares.art_shares([{"art_share": 10}, {}, {}], found, np.array([9, 3, 1]))
    assert of_art[:, 0] == pytest.approx([0.1, 0.9 * 60 / 135, 0.9 * 75 / 135])


def test_sizes_that_cannot_be_right_or_guessed_are_refused():
    with pytest.raises(InputError, match="add up to 90% of the adults in 2000"):
        shares_of([{"share": 30}] * 3)
    with pytest.raises(InputError, match="need the sizes of B, C"):
        shares_of([{"share": 30}, {}, {}], levels=(1, 1, 5))


@pytest.mark.parametrize(
    ("name", "group"),
    [
        ("botswana-5.63", "Rural"),
        ("malawi-central-5.87", "Central Region"),
        ("dominican-republic-5.56", "TRSX"),
    ],
)
def test_epps_own_parameters_give_epps_own_curve(name, group):
    """Until 2003, before the sharing of ART matters."""
    table = {path.stem: pd.read_csv(path) for path in reference("epp-fits", name).glob("*.csv")}
    region = table["regions"].set_index("region").loc[group]
    art, stages = table["art"].set_index("year").fillna(0), table["natural-history"].fillna(0)
    years = range(region.start_year, 2004)
    people, stored = (
        table[each].set_index(["region", "year"]).loc[group].loc[years]
        for each in ("population", "epp-fit")
    )
    none, own = np.zeros(len(years)), art.loc[years]
    rates = stages.share_at_infection, stages.progression, stages.mortality
    given = Setting(
        years,
        Course(*map(np.array, rates), np.zeros((len(years), 3, 7))),
        *map(np.array, (people.pop_15_49, people.aged_15, people.aged_50 / people.pop_15_49)),
        *map(np.array, (own.exit_at_50, none, own.entry_at_15, none, none)),
        *(np.ones((len(years), 7)), none, none, none + 1),
        turnover=np.nan_to_num(1 / region.turnover_years),
    )
    theta = np.array(region.best_theta.split(), float)[:, np.newaxis]
    if region.model == "SplineFit":
        found, seed = curves.Spline(years, 2003, art.index[-1]).rates(theta[2:9]), theta[0]
    else:
        found, seed = curves.Hybrid(years, 2003).rates(theta[:5]), theta[8]
    prevalence = 100 * Engine(given).run(found, np.exp(seed)).prevalence[1:, 0]
    assert prevalence == pytest.approx(stored.best_prevalence_pct[1:], rel=0.03)
