import numpy as np
import pytest

from spectrumpy import InputError, api
from spectrumpy.core import ranges
from spectrumpy.core.ranges import between, estimate_ranges
from spectrumpy.core.results import Key
from spectrumpy.inference import parallel
from tests import support

PREVALENCE, DEATHS = Key("prevalence", "both", "15-49"), Key("aids_deaths", "both", "all")


@pytest.fixture
def short():
    return support.epidemic(1979, 1995)


def test_factors_have_the_interval_asked_for():
    factors = between(np.random.default_rng(1).standard_normal(200_000), 0.8, 1.5)
    assert np.percentile(factors, [2.5, 50, 97.5]) == pytest.approx([0.8, 1, 1.5], rel=0.005)


def test_the_seed_decides_the_ranges(short):
    one, same, other = (estimate_ranges(short, 30, seed).bounds[DEATHS] for seed in (1, 1, 2))
    np.testing.assert_array_equal(one, same)
    assert not np.array_equal(one, other)


def test_ranges_give_back_the_uncertainty_entered(short):
    short.set("prevalence_uncertainty", [[10], [30]])
    steps = []
    bounds = estimate_ranges(short, 600, progress=lambda *step: steps.append(step)).bounds
    central = short.get("adult_prevalence")[-1]
    assert bounds[PREVALENCE][:, -1] / central == pytest.approx([0.9, 1.3], rel=0.04)
    assert steps[-1] == (600, 600)
    assert steps == sorted(set(steps))


def test_certain_inputs_give_no_width(short):
    short.set("prevalence_uncertainty", 0)
    short.set("input_uncertainty", 0)
    lower, upper = estimate_ranges(short, 10).bounds[DEATHS]
    np.testing.assert_allclose(lower, upper, rtol=1e-6)


def test_survival_time_widens_deaths_but_not_prevalence(short):
    short.set("prevalence_uncertainty", 0)
    bounds = estimate_ranges(short, 40).bounds
    assert bounds[DEATHS][1, -1] > 1.1 * bounds[DEATHS][0, -1]
    assert bounds[PREVALENCE][1, -1] == pytest.approx(bounds[PREVALENCE][0, -1])


@pytest.mark.parametrize("draws", [-1, 1, 10**6])
def test_a_senseless_number_of_draws_is_refused(short, draws):
    with pytest.raises(InputError, match="from 2 to 5000"):
        estimate_ranges(short, draws)


@pytest.mark.parametrize("draws", [2, 41, 130])
def test_bounds_are_the_percentiles_of_all_draws_however_they_are_parted(draws):
    values = np.random.default_rng(1).normal(size=(draws, 4))
    values[1, 3] = np.nan
    ends = [ranges._ends(values[part::3], draws) for part in range(3)]
    expected = np.percentile(values, [2.5, 97.5], axis=0)
    np.testing.assert_allclose(ranges._percentiles(ends, draws), expected, rtol=1e-12)


def test_the_number_of_cores_does_not_change_the_ranges(short, monkeypatch):
    short.set("method", "cd4")
    monkeypatch.setattr(parallel, "cores", lambda: 2)
    monkeypatch.setattr(api.ranges, "_FEWEST_EACH", 20)
    steps = []
    shared = api.ranges.estimate_ranges(short, 50, 3, lambda *step: steps.append(step)).bounds
    alone = estimate_ranges(short, 50, 3).bounds
    assert list(shared) == list(alone)
    for key, ends in alone.items():
        np.testing.assert_array_equal(shared[key], ends)
    assert steps[-1] == (50, 50)
    assert steps == sorted(steps)
