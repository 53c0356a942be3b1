import numpy as np
import pytest

import spectrumpy
from spectrumpy.inference import parallel
from spectrumpy.models.investment.equations.calibration import Fit, deviates_of
from spectrumpy.models.investment.equations.outcomes import prevalence
from tests.models.investment.cases import injectors, run_of, series

TRUTH = {"force": 0.6, "initial_prevalence": 10}


@pytest.fixture
def simulated():
    """Prevalence from known values, with 3% noise, and priors centred elsewhere."""
    projection = injectors()
    row = {"constant": "force", "population": "A", "best": 0.6, "low": 0.6, "high": 0.6}
    projection.set("invest_constants", [row])
    true = prevalence(run_of(projection).fitted)[0, :11, 0]
    seen = true * np.exp(0.03 * np.random.default_rng(3).standard_normal(11))
    rows = [
        series(
            "prevalence",
            "A",
            **bound,
            **{f"y{2000 + n}": v * f for n, v in enumerate(seen.tolist())},
        )
        for bound, f in (({}, 1), ({"bound": "low"}, 1 / 1.06), ({"bound": "high"}, 1.06))
    ]
    projection.set("invest_observations", rows)
    start = {"constant": "initial_prevalence", "population": "A", "best": 3, "low": 0.3, "high": 30}
    projection.set("invest_constants", [row | {"best": 1.5, "low": 0.2, "high": 5}, start])
    return projection


def test_calibration_recovers_known_values(simulated):
    assert "not calibrated" in run_of(simulated).warnings[0]
    spectrumpy.run_task(simulated, "calibrate")
    found = {row["parameter"]: row["value"] for row in simulated.get("invest_calibration")}
    assert found == pytest.approx(TRUTH, rel=0.04)
    assert run_of(simulated).warnings == []


def test_mcmc_agrees_with_the_posterior_on_a_grid_and_repeats_on_any_cores(simulated, monkeypatch):
    simulated.set("invest_iterations", 300)
    again = simulated.copy()
    for projection, count in ((simulated, 1), (again, 2)):
        monkeypatch.setattr(parallel, "cores", lambda count=count: count)
        spectrumpy.run_task(projection, "sample")
    run, found = run_of(simulated), simulated.get("invest_posterior")
    assert np.array_equal(found["positions"], again.get("invest_posterior")["positions"])
    assert found["r_hat"].max() < 1.05

    drawn = deviates_of(found["positions"])
    axes = np.linspace(*(drawn.mean(axis=0) + side * 7 * drawn.std(axis=0) for side in (-1, 1)), 45)
    grid = np.stack(np.meshgrid(*axes.T), axis=-1).reshape(-1, 2)
    weights = np.exp(-Fit(run.model).cost(grid))
    mean = np.average(grid, axis=0, weights=weights)
    spread = np.sqrt(np.average((grid - mean) ** 2, axis=0, weights=weights))
    assert (np.abs(drawn.mean(axis=0) - mean) < 0.25 * spread).all()
    assert drawn.std(axis=0) == pytest.approx(spread, rel=0.2)


def test_changed_data_put_the_posterior_out_of_date(simulated):
    simulated.set("invest_iterations", 300)
    spectrumpy.run_task(simulated, "sample")
    assert run_of(simulated).fitted_draws is not None
    simulated.set("invest_sizes", [series("size", "A", assumed=20_000)])
    assert run_of(simulated).fitted_draws is None
