"""The long calculations of Hepatitis B. Each has the id of the input that keeps what it found."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from spectrumpy.core.module import Progress, Task
from spectrumpy.core.projection import Projection
from spectrumpy.core.records import Record
from spectrumpy.models.hepatitis_b.equations import model, neighbours
from spectrumpy.models.hepatitis_b.equations.model import TRANSFORMATIONS, Fit
from spectrumpy.models.hepatitis_b.equations.neighbours import STRUCTURES
from spectrumpy.models.hepatitis_b.equations.sampler import CHAINS, Posterior, sample
from spectrumpy.models.hepatitis_b.run import Hepatitis, require_both_results
from spectrumpy.text.i18n import N_

#: So many are saved with the projection, as WHO kept of each parameter.
KEPT_DRAWS = 1000
Found = dict[str, Any]


def _thinned(posterior: Posterior) -> Found:
    at = np.linspace(0, posterior.spread.shape[1] - 1, KEPT_DRAWS // CHAINS).astype(int)
    names = "effects", "levels", "spread"
    return {n: np.concatenate(getattr(posterior, n)[:, np.unique(at)]).round(3) for n in names}


def _fit(run: Hepatitis, studies: Sequence[Record], progress: Progress) -> Found:
    """Studies that vary more than chance allows can push a weakly informed effect anywhere. Such
    effects are kept out of the likelihood, the weakest first, and so left at their prior."""
    precision = neighbours.precision(run.positions(studies), run.structure)
    data, is_fitted = model.data_of(studies, run.transformation), np.ones(len(model.EFFECTS))
    while True:
        told = replace(data, covariates=data.covariates * is_fitted)
        posterior = sample(
            told, precision, run.iterations, run.seed, lambda s: progress(int(100 * s), 100)
        )
        found = _thinned(posterior)
        fit = Fit(found["effects"], found["levels"], run.transformation)
        fit = replace(fit, dispersion=model.dispersion(fit, told))
        is_weak = ~fit.is_identified & told.covariates.any(axis=0)
        if fit.dispersion == 1 or not is_weak.any():
            break
        is_fitted[(fit.effects.std(axis=0) * is_weak).argmax()] = 0
    return found | {
        "mixing": np.round(posterior.diagnostics(), 4),
        "dic": np.round([posterior.dic, posterior.complexity], 2),
        "dispersion": [round(fit.dispersion, 2)],
        "is_fitted": is_fitted,
    }


def _hold_out(run: Hepatitis, studies: Sequence[Record], progress: Progress) -> Found:
    """The intervals are for what a study of that size would observe, so they include chance."""
    random = np.random.default_rng([run.seed, 1])
    is_held = random.permutation(len(studies)) < round(len(studies) / 10)
    rest = [study for study, held in zip(studies, is_held, strict=True) if not held]
    require_both_results(rest)
    held = run.data.only(is_held)
    chances = Fit.of(_fit(run, rest, progress), run.transformation).of_studies(held)
    tested = held.tested.round().astype(int)
    counts = random.binomial(tested, chances)
    bounds = 100 * np.percentile(counts, [2.5, 97.5], axis=0, method="nearest") / tested
    middle = 100 * np.median(chances, axis=0)
    return {"studies": np.column_stack([np.flatnonzero(is_held), middle, *bounds])}


def _compare(run: Hepatitis, studies: Sequence[Record], progress: Progress) -> Found:
    """Every structure with the birth dose as it is, then every transformation under the best."""
    positions, done = run.positions(studies), iter(range(len(STRUCTURES) + len(TRANSFORMATIONS)))
    data = {name: model.data_of(studies, name) for name in TRANSFORMATIONS}

    def scores(structure: neighbours.Structure, transformation: str) -> list[float]:
        progress(next(done), len(STRUCTURES) + len(TRANSFORMATIONS))
        precision = neighbours.precision(positions, structure)
        found = sample(data[transformation], precision, run.iterations // 2, run.seed)
        vaccines = np.concatenate(found.effects)[:, -2:]
        return [found.dic, found.complexity, np.ravel(np.corrcoef(vaccines.T))[1]]

    structures = np.array([scores(structure, "linear")[:2] for structure in STRUCTURES]).round(2)
    best = STRUCTURES[structures[:, 0].argmin()]
    transformations = np.round([scores(best, name) for name in TRANSFORMATIONS], 2)
    return {"structures": structures, "transformations": transformations}


Finder = Callable[[Hepatitis, Sequence[Record], Progress], Found]


def _keep(input_id: str, find: Finder, projection: Projection, progress: Progress) -> None:
    run: Hepatitis = projection.on_demand.run("hepatitis_b")
    found = find(run, run.studies_for(input_id), progress)
    projection.set(input_id, {"fingerprint": run.fingerprint(input_id), **found})


def _task(input_id: str, find: Finder, label: str, help: str) -> Task:
    return Task(input_id, label, help, partial(_keep, input_id, find))


TASKS = (
    _task(
        "hbv_fit",
        _fit,
        N_("Fit the hepatitis B model"),
        N_("Estimate HBsAg prevalence in every country from the studies."),
    ),
    _task(
        "hbv_comparison",
        _compare,
        N_("Compare models by DIC"),
        N_("Fit 36 neighbourhood structures and six forms of the birth dose."),
    ),
    _task(
        "hbv_hold_out",
        _hold_out,
        N_("Run the hold-out check"),
        N_("Fit to a random 90% of the studies, and predict the rest."),
    ),
    _task(
        "hbv_refit",
        _fit,
        N_("Refit without the marked studies"),
        N_("The refit shows how much the estimates depend on these studies."),
    ),
)
