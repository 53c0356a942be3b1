"""What must hold of any scenario, tried on Uzbekistan with random inputs."""

from itertools import pairwise

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import spectrumpy
from spectrumpy.models.investment.displays import effectiveness, fit
from spectrumpy.models.investment.equations import outcomes
from spectrumpy.models.investment.inputs.data import scale_of
from tests.models.investment.cases import changed, run_of, series, shown

RULES = st.sampled_from(["typed", "moved"])
DIRECT = st.integers(0, 7)
WIDENING = "current", "universal_350", "universal_500", "universal_all"
few = settings(max_examples=8)


@pytest.fixture(scope="module")
def uzbekistan():
    return changed(spectrumpy.open_example("uzbekistan"), withdrawals=[])


def with_figure(projection, programme, year, amount):
    row = projection.get("invest_spending")[programme]
    return changed(projection, spending=[{**row, str(year): amount}])


def as_scenario(projection, programme, amount):
    name = projection.get("invest_programmes")[programme]["name"]
    budgets = [{"scenario": "Own", "programme": name, "spending": amount}]
    return changed(projection, scenarios=[{"name": "Own"}], budgets=budgets)


@few
@given(RULES, DIRECT, st.integers(2014, 2030), st.floats(0, 2e7))
@example("typed", 2, 2014, 6e6)
@example("moved", 2, 2014, 6e6)
@example("typed", 7, 2016, 2e7)
def test_future_spending_moves_no_curve_past_or_counterfactual(uzbekistan, rule, at, year, amount):
    def unmoved(projection):
        run = run_of(projection)
        curves = [panel.traces[0].y.tolist() for panel in shown(fit.CURVES, projection).panels]
        counterfactual = run.central.total("no_programmes", "dalys").tolist()
        return curves, shown(effectiveness.PAST, projection), counterfactual, run.planner.art_cost

    before = changed(uzbekistan, curve_rule=rule, first_line_cost=0)
    assert unmoved(with_figure(before, at, year, amount)) == unmoved(before)


@few
@given(RULES, DIRECT, st.floats(0, 2e7))
@example("moved", 2, 6e6)
def test_a_commitment_does_what_the_same_sum_does_as_a_scenario(uzbekistan, rule, at, amount):
    projection = changed(uzbekistan, curve_rule=rule)
    committed = run_of(with_figure(projection, at, 2014, amount)).central
    own = run_of(as_scenario(projection, at, amount)).central
    for name in ("infections_averted", "dalys_averted", "spending"):
        assert committed.summed("current", name) == pytest.approx(own.summed("Own", name))


@few
@given(RULES, st.integers(0, 13), st.integers(0, 40))
@example("typed", 7, 0)
def test_the_curve_shown_is_the_curve_used(uzbekistan, rule, row, point):
    """The last curve is a second programme's, for a behaviour that the first already changes."""
    shared = {**uzbekistan.get("invest_effects")[1], "programme": "Testing and counselling"}
    projection = changed(
        uzbekistan, curve_rule=rule, effects=[*uzbekistan.get("invest_effects"), shared]
    )
    curve, drawn = (
        run_of(projection).responses.curves[row],
        shown(fit.CURVES, projection).panels[row],
    )
    run = run_of(as_scenario(projection, curve.programme, 1000 * drawn.traces[0].x[point].item()))
    used = run.central.outcome("Own").run.values[curve.name[0]][0, :, run.data.column(curve.name)]
    assert used / scale_of(curve.name[0]) == pytest.approx(drawn.traces[0].y[point])


def test_typed_ends_hold_and_a_conflict_with_the_calibration_is_said(uzbekistan):
    assert run_of(uzbekistan).warnings == []
    effects = [
        {**row, "at_most": 8} if row["programme"] == "Testing and counselling" else row
        for row in uzbekistan.get("invest_effects")
    ]
    run = run_of(changed(uzbekistan, effects=effects))
    testing = {
        name: run.central.outcome(name).run.values["testing"][0, :, :2] for name in run.plans
    }
    assert testing["no_programmes"].max() == pytest.approx(0)
    assert 0.079 < testing["universal_all"].max() <= 0.08
    assert "gives 7.9 for “Tested in a year (%), Other men”" in run.warnings[0]
    assert len(run.warnings) == 1
    moved = run_of(changed(uzbekistan, effects=effects, curve_rule="moved"))
    (warning,) = (text for text in moved.warnings if "moved" in text)
    assert "Other men” runs from" in warning and "Other women” runs from" in warning


def test_current_spending_keeps_the_calibrated_behaviour(uzbekistan):
    run = run_of(uzbekistan)
    values = run.central.outcome("current").run.values
    for name in ("testing", "sharing", "cleaning", "pmtct", "condoms_commercial"):
        assert values[name] == pytest.approx(run.fitted.values[name][:, 14:]), name


@settings(max_examples=12)
@given(
    st.floats(100, 3000),
    st.floats(0, 100),
    st.integers(2014, 2030),
    st.sampled_from([200, 350, 500, 1000]),
)
@example(300, 95, 2020, 350)
@example(576, 95, 2014, 350)
def test_wider_treatment_is_never_worse(uzbekistan, cost, coverage, end, threshold):
    care = [series("threshold", y2013=350, y2014=threshold)]
    inputs = {"first_line_cost": cost, "art_coverage": coverage, "end": end, "care": care}
    central = run_of(changed(uzbekistan, **inputs)).central
    for narrower, wider in pairwise(WIDENING):
        for name in ("dalys", "aids_deaths", "new_infections"):
            assert central.summed(wider, name) <= central.summed(narrower, name) * (1 + 1e-9), name
    current = central.total("current", "on_art")[0, 14:]
    for name in WIDENING[1:]:
        # It can treat fewer only by having averted infections, so that nobody is left to treat.
        everyone = outcomes.diagnosed_eligible(central.outcome(name).run)[0].sum(axis=-1)
        assert (central.total(name, "on_art")[0, 14:] >= np.minimum(current, everyone) - 1e-6).all()


@few
@given(st.floats(100, 3000), st.floats(10, 100))
def test_an_own_promise_is_no_worse_for_being_wider(uzbekistan, cost, coverage):
    own = [{"name": str(n), "threshold": n, "coverage": coverage} for n in (350, 500, 1000)]
    central = run_of(changed(uzbekistan, first_line_cost=cost, scenarios=own)).central
    assert np.diff([central.summed(row["name"], "dalys")[0] for row in own]).max() <= 0


@few
@given(st.floats(100, 700), st.sampled_from(["yes", "no"]), st.integers(2016, 2030))
@example(300, "no", 2020)
@example(200, "no", 2020)
def test_wider_eligibility_on_a_fixed_budget_is_never_worse(uzbekistan, cost, is_efficient, end):
    own = [{"name": str(n), "threshold": n, "is_efficient": is_efficient} for n in (350, 500, 1000)]
    central = run_of(changed(uzbekistan, first_line_cost=cost, scenarios=own, end=end)).central
    for narrower, wider in pairwise(row["name"] for row in own):
        assert central.summed(wider, "spending") == central.summed(narrower, "spending")
        for name in ("dalys", "aids_deaths", "new_infections"):
            assert central.summed(wider, name) <= central.summed(narrower, name) * (1 + 1e-6), name


def test_spare_places_go_to_the_newly_eligible_and_having_none_is_said(uzbekistan):
    own = [{"name": "All", "threshold": 1000}]
    run = run_of(changed(uzbekistan, first_line_cost=150, scenarios=own))
    now, wider = (run.central.total(name, "on_art")[0, 20] for name in ("current", "All"))
    assert 1.3 * now < wider <= 6_337_634 / 150
    assert not run.warnings
    (warning,) = run_of(changed(uzbekistan, scenarios=own)).warnings
    assert "“All” widens eligibility but treats nobody more" in warning
