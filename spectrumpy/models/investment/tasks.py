"""Investment's long calculations."""

from typing import Any

from spectrumpy.core.module import Progress, Task
from spectrumpy.core.projection import Projection
from spectrumpy.models.investment import calibration
from spectrumpy.models.investment.optimisation import Optimiser
from spectrumpy.models.investment.run import MADE_FROM, Investment
from spectrumpy.models.investment.sampling import sample
from spectrumpy.text.i18n import N_


def _run(projection: Projection) -> Investment:
    return projection.on_demand.run("investment")


def can_calibrate(projection: Projection) -> bool:
    data = _run(projection).data
    return bool(data.observations and data.priors)


def _keep(projection: Projection, input_id: str, **found: Any) -> None:
    projection.set(
        input_id, {"fingerprint": projection.inputs().fingerprint(*MADE_FROM[input_id][0]), **found}
    )


def _calibrate(projection: Projection, progress: Progress) -> None:
    run, seed = _run(projection), int(projection.get("invest_seed"))
    positions = calibration.most_probable(
        calibration.Fit(run.model), run.positions[0], seed, progress
    )
    values = {
        prior.name: prior.value(at) for prior, at in zip(run.data.priors, positions, strict=True)
    }
    rows = [
        {**row, "value": float(f"{values[row['parameter'], row.get('population', '')]:.5g}")}
        for row in projection.get("invest_calibration")
    ]
    projection.set("invest_calibration", rows)


def _sample(projection: Projection, progress: Progress) -> None:
    run, (iterations, seed) = (
        _run(projection),
        (int(projection.get(n)) for n in ("invest_iterations", "invest_seed")),
    )
    found = sample(calibration.Fit(run.model), run.positions[0], iterations, seed, progress)
    _keep(
        projection,
        "invest_posterior",
        positions=found.positions.round(4),
        r_hat=found.r_hat.round(4),
        effective_size=found.effective_size.round(),
    )


def _optimise(projection: Projection, progress: Progress) -> None:
    run = _run(projection)
    multiples, spending = Optimiser(run.inputs, run.planner).across_budgets(progress)
    _keep(projection, "invest_optimum", multiples=multiples, spending=spending)


def _least_budget(projection: Projection, progress: Progress) -> None:
    run, reduction = _run(projection), float(projection.get("invest_target")) / 100
    _keep(
        projection,
        "invest_least",
        spending=Optimiser(run.inputs, run.planner).least_budget(reduction, progress),
    )


TASKS = (
    Task(
        "calibrate",
        N_("Calibrate automatically"),
        N_("Find the most probable values of the uncertain inputs."),
        _calibrate,
    ),
    Task(
        "sample",
        N_("Run MCMC"),
        N_("Draw from the posterior, for 95% bands. It takes a minute or two."),
        _sample,
    ),
    Task(
        "optimise",
        N_("Optimise the budget"),
        N_("Find the best use of today's budget, and of others."),
        _optimise,
    ),
    Task(
        "least_budget",
        N_("Find the least budget"),
        N_("Find the least spending that meets the target."),
        _least_budget,
    ),
)
