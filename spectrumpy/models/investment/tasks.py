"""Investment's long calculations."""

from typing import Any

from spectrumpy.core.module import Progress, Task
from spectrumpy.core.projection import Projection
from spectrumpy.models.investment import cautions
from spectrumpy.models.investment.displays import budgets, fit, funding
from spectrumpy.models.investment.equations import calibration, optimisation, sampling
from spectrumpy.models.investment.run import Investment
from spectrumpy.models.investment.run.saved import fingerprint
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _


def _run(projection: Projection) -> Investment:
    return projection.on_demand.run("investment")


def can_calibrate(projection: Projection) -> bool:
    data = _run(projection).data
    return bool(data.observations and data.priors)


def _fit(run: Investment) -> calibration.Fit:
    if not cautions.has_transmission(run.data):
        raise InputError(
            _(
                "No partnership has any acts, so there is no epidemic to fit. See Edit > Investment data."
            )
        )
    return calibration.Fit(run.model)


def _save(projection: Projection, result_id: str, **found: Any) -> None:
    projection.set(result_id, {"fingerprint": fingerprint(projection.inputs(), result_id), **found})


def _calibrate(projection: Projection, progress: Progress) -> None:
    run, seed = _run(projection), int(projection.get("invest_seed"))
    positions = calibration.most_probable(_fit(run), run.positions[0], seed, progress)
    pairs = zip(run.data.priors, positions, strict=True)
    values = {prior.name: float(f"{prior.value(position):.5g}") for prior, position in pairs}
    rows = [
        {**row, "value": values[row["parameter"], row.get("population", "")]}
        for row in projection.get("invest_calibration")
    ]
    projection.set("invest_calibration", rows)


def _sample(projection: Projection, progress: Progress) -> None:
    run = _run(projection)
    iterations, seed = (int(projection.get(name)) for name in ("invest_iterations", "invest_seed"))
    found = sampling.sample(_fit(run), run.positions[0], iterations, seed, progress)
    _save(
        projection,
        "invest_posterior",
        positions=found.positions.round(4),
        r_hat=found.r_hat.round(4),
        effective_size=found.effective_size.round(),
    )


def _optimise(projection: Projection, progress: Progress) -> None:
    run, budget = _run(projection), float(projection.get("invest_budget"))
    optima = optimisation.Optimiser(run.inputs, run.planner).across_budgets(budget, progress)
    _save(projection, "invest_optimum", **optima._asdict())


def _least_budget(projection: Projection, progress: Progress) -> None:
    run, reduction = _run(projection), float(projection.get("invest_target")) / 100
    spending = optimisation.Optimiser(run.inputs, run.planner).least_budget(reduction, progress)
    _save(projection, "invest_least", spending=spending)


def _optimise_withdrawal(projection: Projection, progress: Progress) -> None:
    run = _run(projection)
    spending = optimisation.after_withdrawals(run.inputs, run.planner, progress)
    _save(projection, "invest_remainder", spending=spending)


TASKS = (
    Task(
        "calibrate",
        N_("Calibrate automatically"),
        N_("Find the most probable values of the uncertain inputs."),
        _calibrate,
        opens=fit.FIT,
    ),
    Task(
        "sample",
        N_("Run MCMC"),
        N_("Draw from the posterior, for 95% bands. It takes about a minute."),
        _sample,
    ),
    Task(
        "optimise",
        N_("Optimise the budget"),
        N_("Find the best use of your budget, and of others."),
        _optimise,
        opens=budgets.OPTIMAL,
    ),
    Task(
        "least_budget",
        N_("Find the least budget"),
        N_("Find the least spending that meets the target."),
        _least_budget,
        opens=budgets.LEAST,
    ),
    Task(
        "optimise_withdrawal",
        N_("Optimise after the withdrawal"),
        N_("Find the best use of what is left when a funding source withdraws."),
        _optimise_withdrawal,
        opens=funding.REMAINDER,
    ),
)
