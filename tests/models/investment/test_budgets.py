import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spectrumpy
from spectrumpy.models.investment.displays.budgets import LEAST
from spectrumpy.models.investment.equations import descent
from spectrumpy.models.investment.equations.curves import Curve, fitted_half
from spectrumpy.models.investment.equations.optimisation import Optimiser
from tests.models.investment.cases import injectors, run_of, shown, total, with_programmes


@pytest.fixture
def small():
    return with_programmes(injectors())


def optimised(projection):
    spectrumpy.run_task(projection, "optimise")
    run = run_of(projection)
    return Optimiser(run.inputs, run.planner), run.optimum[np.newaxis]


def test_a_curve_is_recovered_from_its_points():
    spending = np.array([1e4, 5e4, 2e5])
    curve = Curve(0, ("sharing", ""), 70, 20, np.array([[8e4]]), np.zeros((2, 0)))
    assert curve.outcome(np.array([0, 8e4, 1e9]))[0] == pytest.approx([70, 45, 20])
    seen = np.array([spending, curve.outcome(spending)[0]])
    assert fitted_half(70, 20, seen) == pytest.approx(8e4, rel=1e-6)


@pytest.mark.parametrize("objective", ["infections", "mix"])
def test_the_optimiser_finds_the_brute_force_optimum_from_zero_spending(small, objective):
    small.set("invest_objective", objective)
    optimiser, best = optimised(small)
    grid = 5000.0 * np.array([(a, b, 60 - a - b) for a in range(61) for b in range(61 - a)])
    costs = optimiser.cost(grid)
    assert optimiser.cost(best)[0] <= costs.min() * (1 + 1e-4)
    assert best[0] == pytest.approx(grid[costs.argmin()], abs=10_000)
    assert best[0, 2] > 50_000


def test_floors_and_ceilings_hold_at_every_budget(small):
    rows = [dict(row) for row in small.get("invest_programmes")]
    small.set(
        "invest_programmes", [rows[0], rows[1] | {"floor": 140_000}, rows[2] | {"ceiling": 20_000}]
    )
    optimised(small)
    found = small.get("invest_optimum")
    assert found["multiples"].min() == 0.5
    assert found["spending"].sum(axis=1) == pytest.approx(300_000 * found["multiples"])
    assert found["spending"][:, 1].min() >= 140_000
    assert found["spending"][:, 2].max() <= 20_000 * (1 + 1e-12)
    small.set("invest_programmes", [rows[0] | {"floor": 400_000}, *rows[1:]])
    with pytest.raises(spectrumpy.InputError, match="need 400,000 a year"):
        optimised(small)


@given(st.integers(0, 10**6))
def test_any_spending_is_brought_within_its_constraints(seed):
    random = np.random.default_rng(seed)
    floors = random.random(5) * random.integers(0, 2, 5)
    ceilings = floors + np.where(random.random(5) < 0.3, np.inf, random.random(5))
    budgets = random.uniform(floors.sum(), min(ceilings.sum(), 20), 8)
    found = descent.within(random.normal(0, 3, (8, 5)), budgets, floors, ceilings)
    assert found.sum(axis=1) == pytest.approx(budgets)
    assert ((found >= floors - 1e-12) & (found <= ceilings + 1e-12)).all()


def test_the_least_budget_just_meets_the_target(small):
    small.set("invest_objective", "infections")
    small.set("invest_target", 40)
    spectrumpy.run_task(small, "least_budget")
    run, spending = run_of(small), small.get("invest_least")["spending"][np.newaxis]
    optimiser = Optimiser(run.inputs, run.planner)
    share = optimiser.cost(spending)[0] / optimiser.current_cost
    assert 0.595 < share <= 0.6
    assert shown(LEAST, small).subtitle == (
        "Target: 40% below current spending in New infections, 2011-2020"
    )
    small.set("invest_target", 99)
    with pytest.raises(spectrumpy.InputError, match="out of reach"):
        spectrumpy.run_task(small, "least_budget")


def test_the_least_budget_is_that_of_brute_force_and_keeps_a_floor_in_percent(small):
    rows = [dict(row) for row in small.get("invest_programmes")]
    small.set("invest_programmes", [rows[0], rows[1] | {"floor_percent": 50}, rows[2]])
    small.set("invest_objective", "infections")
    small.set("invest_target", 5)
    spectrumpy.run_task(small, "least_budget")
    run, spending = run_of(small), small.get("invest_least")["spending"]
    assert spending.sum() < 300_000
    assert spending[1] >= 100_000 * (1 - 1e-12)
    optimiser = Optimiser(run.inputs, run.planner)
    target = 0.95 * optimiser.current_cost
    assert optimiser.cost(spending[np.newaxis])[0] <= target * (1 + 1e-12)
    shares = np.array([(a, b, 30 - a - b) for a in range(31) for b in range(31 - a)]) / 30
    cheaper = [0, 100_000, 0] + shares * (0.995 * spending.sum() - 100_000)
    assert optimiser.cost(cheaper).min() > target


def test_an_own_scenario_and_the_efficiency_gain(small):
    small.set("invest_efficiency", 20)
    small.set("invest_scenarios", [{"name": "Same"}, {"name": "Lean", "is_efficient": "yes"}])
    lean = {"Needles": 80_000, "Bleach": 160_000}
    small.set(
        "invest_budgets",
        [{"scenario": "Lean", "programme": n, "spending": s} for n, s in lean.items()],
    )
    run = run_of(small)
    averted = [total(run, name, "infections_averted") for name in ("current", "Same", "Lean")]
    assert averted[0] > 0
    assert averted == pytest.approx([averted[0]] * 3)
    assert total(run, "Lean", "spending") == pytest.approx(7 * 240_000)
    assert run.planner.worth[11:13] == pytest.approx([1, 1 / 1.03])


def test_an_old_optimum_is_left_out_with_a_warning(small):
    optimised(small)
    small.set("invest_discount", 10)
    assert "optimised" not in run_of(small).plans
    assert "optimise again" in " ".join(run_of(small).warnings)
