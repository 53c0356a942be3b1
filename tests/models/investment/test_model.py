from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spectrumpy
from spectrumpy.models.investment.equations import outcomes, states
from spectrumpy.models.investment.equations.engine import STEPS, Model, Trajectory
from spectrumpy.models.investment.equations.scenarios import Planner
from spectrumpy.models.investment.equations.treatment import Treatment
from spectrumpy.models.investment.inputs.catalogue import ROUTES
from spectrumpy.models.investment.inputs.data import filled
from tests import support
from tests.models.investment.cases import PLAIN, fixed, injectors, run_of, series


@pytest.fixture(scope="module")
def uzbekistan():
    return run_of(spectrumpy.open_example("uzbekistan"))


def trajectory(data, positions, steps=STEPS):
    values = data.values(positions)
    return Trajectory(Model(data, steps), values, Treatment.as_entered(values), range(31))


def logistic(rate, years):
    return 10_000 / (1 + 9 * np.exp(-rate * years))


@pytest.mark.parametrize(
    ("rows", "share"),
    [
        ([], 1),
        ([series("cleaning", assumed=40)], 1 - 0.4 * 0.75),
        ([series("methadone", assumed=20)], 1 - 0.2 * 0.95),
    ],
)
def test_injecting_follows_the_logistic_curve(rows, share):
    projection = injectors(**PLAIN)
    projection.set("invest_injecting", rows)
    rate = -100 * 0.5 * np.log(1 - 0.003) * share
    infected = run_of(projection).fitted.count(states.INFECTED)[0, :, 0]
    assert infected == pytest.approx(logistic(rate, np.arange(1, 22)), rel=2e-3)


def test_a_year_of_sex_and_births_by_hand():
    projection = injectors(**PLAIN)
    people = ("M", "male", 0), ("W", "female", 10)
    projection.set(
        "invest_populations", [{"name": n, "sex": s, "is_general": "yes"} for n, s, _p in people]
    )
    projection.set("invest_partnerships", [{"kind": "casual", "first": "M", "second": "W"}])
    projection.set("invest_sizes", [series("size", name, assumed=1e6) for name in "MW"])
    projection.set("invest_acts", [series("acts_casual", name, assumed=10) for name in "MW"])
    protection = [series("condoms_casual", name, assumed=50) for name in "MW"]
    protection += [series("circumcised", "M", assumed=50), series("sti", "W", assumed=10)]
    projection.set("invest_protection", protection)
    projection.set("invest_care", [series("births", "W", assumed=10), series("pmtct", assumed=50)])
    projection.set("invest_constants", [fixed("initial_prevalence", p, n) for n, _s, p in people])
    by_route = dict(zip(ROUTES, run_of(projection).fitted.by_route[0, 0], strict=True))
    men = 1e6 * 0.1 * 10 * 0.0009 * (1 - 0.5 * 0.8) * (1 - 0.5 * 0.6) * (1 + 0.1 * 6)
    assert by_route["casual"][0] == pytest.approx(men, rel=5e-3)
    # Infants join the uninfected men and women, who are 95% of all.
    infants = 1e5 * 0.01 * 0.35 * (1 - 0.5 * 0.78) * 0.95
    assert by_route["mother"].sum() == pytest.approx(infants, rel=5e-3)
    assert by_route["injecting"].sum() == by_route["regular"].sum() == 0


@given(st.integers(0, 10**6))
def test_people_are_conserved_and_none_is_negative(uzbekistan, seed):
    positions = np.random.default_rng(seed).uniform(-1, 1, (2, len(uzbekistan.data.priors)))
    values = uzbekistan.data.values(positions)
    values |= {name: 0 * values[name] for name in ("background_death", "injecting_death")}
    run = Trajectory(uzbekistan.model, values, Treatment.as_entered(values), range(31))
    assert run.people.min() > -1e-9
    everyone, infected = (
        run.people[:, :, s].sum(axis=(2, 3)) for s in (slice(21), states.INFECTED)
    )
    assert np.diff(everyone) == pytest.approx((run.entries - run.deaths).sum(axis=2), abs=1e-3)
    assert np.diff(infected) == pytest.approx((run.infections - run.deaths).sum(axis=2), abs=1e-3)
    assert run.by_route.sum(axis=2) == pytest.approx(run.infections)


def test_halving_the_step_moves_results_by_under_one_percent(uzbekistan):
    usual, fine = (trajectory(uzbekistan.data, uzbekistan.positions, n) for n in (STEPS, 2 * STEPS))
    for measure in (
        lambda run: run.infections,
        lambda run: run.deaths,
        lambda run: run.count(states.INFECTED),
        lambda run: run.count(states.AWARE),
        lambda run: outcomes.dalys(run, 0.03, True),
    ):
        assert measure(usual) == pytest.approx(measure(fine), rel=0.01)


def test_halving_the_step_moves_every_scenario_by_under_one_percent(uzbekistan):
    run, values = uzbekistan, uzbekistan.data.values(uzbekistan.positions)
    planner = Planner(run.inputs, Model(run.data, 2 * STEPS), run.responses, values)
    fine = run.scenarios(run.plans, planner)
    for pair in product(run.plans, ("new_infections", "aids_deaths", "plhiv", "dalys")):
        assert run.central.total(*pair) == pytest.approx(fine.total(*pair), rel=0.01), pair


def test_a_batch_is_its_members(uzbekistan):
    positions = np.random.default_rng(1).uniform(-1, 1, (3, len(uzbekistan.data.priors)))
    together = trajectory(uzbekistan.data, positions).people
    assert together[2] == pytest.approx(trajectory(uzbekistan.data, positions[2:]).people[0])


def test_art_fills_its_places_with_the_eligible_and_fails_into_second_line():
    projection = injectors()
    untreated = run_of(projection).fitted
    care = [series("testing", "A", assumed=50), series("on_art", y2005=0, y2006=50, y2020=2000)]
    projection.set("invest_care", care)
    run = run_of(projection).fitted
    assert run.count(states.TREATED)[0, 6, 0] == pytest.approx(50)
    assert run.people[0, 7, states.FIRST_LINE, 0].argmax() >= 2
    assert run.count(states.SECOND_LINE)[0, -1, 0] > 0
    assert run.deaths.sum() < untreated.deaths.sum()


def test_sparse_data_are_joined_by_lines_and_held_level():
    years = range(2000, 2006)
    assert filled({"2002": 10, "2004": 20, "assumed": 1}, years).tolist() == [
        10,
        10,
        10,
        15,
        20,
        20,
    ]
    assert filled({"assumed": 1}, years).tolist() == [1] * 6


def test_a_population_with_no_size_is_named():
    projection = injectors()
    projection.set(
        "invest_populations", [*projection.get("invest_populations"), {"name": "B", "sex": "male"}]
    )
    with pytest.raises(spectrumpy.InputError, match="“B” needs a size"):
        projection.results()


def test_a_file_of_version_1_keeps_its_optimum_its_draws_and_its_figures():
    """The figures are those that version 1 gave."""
    projection = spectrumpy.open_projection(support.DATA / "version-1.spectrumpy")
    rows = projection.results("investment").module_rows("investment")
    found = {row[:2]: row[-3:] for row in rows if row.year == 2012 and not row.group}
    assert found["current", "dalys_averted"] == pytest.approx((77.677661, 57.777214, 96.530562))
    assert found["optimised", "new_infections"] == pytest.approx((414.05669, 298.43542, 544.03984))
