"""The long calculations of Hepatitis B. Each has the id of the input that saves what it found."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from spectrumpy.core.arrays import Array
from spectrumpy.core.module import Progress, Task
from spectrumpy.core.projection import Projection
from spectrumpy.core.records import Record
from spectrumpy.inference.parallel import Workers
from spectrumpy.models.hepatitis_b.equations import neighbours
from spectrumpy.models.hepatitis_b.equations.neighbours import STRUCTURES
from spectrumpy.models.hepatitis_b.equations.prevalence import dispersion
from spectrumpy.models.hepatitis_b.equations.regression import EFFECTS, VACCINE_EFFECTS, Data, expit
from spectrumpy.models.hepatitis_b.equations.sampler import CHAINS, Posterior, sample
from spectrumpy.models.hepatitis_b.inputs.methods import TRANSFORMATIONS
from spectrumpy.models.hepatitis_b.run import Hepatitis, require_both_results
from spectrumpy.models.hepatitis_b.run.saved import fit_of
from spectrumpy.text.i18n import N_

#: So many are saved with the projection, as WHO kept of each parameter.
SAVED_DRAWS = 1000
Found = dict[str, Any]


def _thinned(posterior: Posterior) -> Found:
    at = np.linspace(0, posterior.spread.shape[1] - 1, SAVED_DRAWS // CHAINS).astype(int)
    names = ["effects", "levels", "spread"]
    names += ["study_spread"] if posterior.study_spread.any() else []
    return {n: np.concatenate(getattr(posterior, n)[:, np.unique(at)]).round(3) for n in names}


def _fit(run: Hepatitis, studies: Sequence[Record], progress: Progress) -> Found:
    """In WHO's model, studies that vary more than chance allows can push a weakly informed effect
    anywhere. Such effects are taken out of the likelihood, the weakest first, and so left at their
    prior."""
    precision = neighbours.precision(run.positions(studies), run.structure)
    data, is_fitted = Data.of(studies, run.transformation), np.ones(len(EFFECTS))
    while True:
        reduced = replace(data, covariates=data.covariates * is_fitted)
        posterior = sample(
            reduced,
            precision,
            run.iterations,
            run.seed,
            lambda share: progress(int(100 * share), 100),
            has_study_effects=run.has_study_effects,
        )
        found = _thinned(posterior) | {"dispersion": [1.0], "is_fitted": is_fitted}
        fit = fit_of(found, run.transformation, run.has_study_effects)
        if not run.has_study_effects:
            fit = replace(fit, dispersion=dispersion(fit, reduced))
        is_weak = ~fit.is_identified & reduced.covariates.any(axis=0)
        if fit.dispersion == 1 or not is_weak.any():
            break
        is_fitted[(fit.effects.std(axis=0) * is_weak).argmax()] = 0
    return found | {
        "mixing": np.round(posterior.diagnostics(), 4),
        "dic": np.round([posterior.dic, posterior.complexity], 2),
        "dispersion": [round(fit.dispersion, 2)],
    }


def predict(
    run: Hepatitis, is_held: NDArray[np.bool_], random: Generator, progress: Progress
) -> Array:
    """[(median, lower, upper), held study] in percent, from a fit to the other studies. It is what a
    new study of that size would observe, so it includes chance and the study's own effect."""
    rest = [study for study, held in zip(run.used, is_held, strict=True) if not held]
    require_both_results(rest)
    fit = fit_of(_fit(run, rest, progress), run.transformation, run.has_study_effects)
    held = run.data.only(is_held)
    logits, tested = fit.study_logits(held), held.tested.round().astype(int)
    chances = expit(logits + fit.study_spread[:, None] * random.standard_normal(logits.shape))
    counts = random.binomial(tested, chances)
    bounds = np.percentile(counts, [2.5, 97.5], axis=0, method="nearest") / tested
    return 100 * np.vstack([np.median(chances, axis=0), bounds])


def _hold_out(run: Hepatitis, studies: Sequence[Record], progress: Progress) -> Found:
    random = np.random.default_rng([run.seed, 1])
    is_held = random.permutation(len(studies)) < round(len(studies) / 10)
    predicted = predict(run, is_held, random, progress)
    return {"studies": np.column_stack([np.flatnonzero(is_held), *predicted])}


def _scores(
    data: Data,
    positions: Array,
    structure: neighbours.Structure,
    iterations: int,
    seed: int,
    has_study_effects: bool,
    progress: Callable[[float], None],
) -> list[float]:
    """One model's DIC, its effective parameters, and the correlation of its vaccines' effects."""
    precision = neighbours.precision(positions, structure)
    found = sample(data, precision, iterations, seed, progress, has_study_effects=has_study_effects)
    vaccines = np.concatenate(found.effects)[:, VACCINE_EFFECTS]
    return [found.dic, found.complexity, np.ravel(np.corrcoef(vaccines.T))[1]]


def _compare(run: Hepatitis, studies: Sequence[Record], progress: Progress) -> Found:
    """Every structure with the birth dose as it is, then the other transformations under the best.
    The fits are shared among the cores."""
    positions, data = run.positions(studies), {n: Data.of(studies, n) for n in TRANSFORMATIONS}
    settings = run.iterations // 3, run.seed, run.has_study_effects
    others = [name for name in TRANSFORMATIONS if name != "linear"]
    total = len(STRUCTURES) + len(others)

    with Workers(len(STRUCTURES)) as workers:

        def scored(models: list[tuple[neighbours.Structure, str]], done: int) -> Array:
            jobs = [(data[name], positions, structure, *settings) for structure, name in models]
            found = workers.map(
                _scores, jobs, lambda part: progress(done + int(part * len(jobs)), total)
            )
            return np.round(found, 2)

        structures = scored([(structure, "linear") for structure in STRUCTURES], 0)
        best = int(structures[:, 0].argmin())
        found = scored([(STRUCTURES[best], name) for name in others], len(STRUCTURES))
    by_name = dict(zip(others, found, strict=True), linear=structures[best])
    transformations = np.array([by_name[name] for name in TRANSFORMATIONS])
    return {"structures": structures[:, :2], "transformations": transformations}


Finder = Callable[[Hepatitis, Sequence[Record], Progress], Found]


def _save(input_id: str, find: Finder, projection: Projection, progress: Progress) -> None:
    run: Hepatitis = projection.on_demand.run("hepatitis_b")
    found = find(run, run.studies_for(input_id), progress)
    projection.set(input_id, {"fingerprint": run.fingerprint(input_id), **found})


def _task(input_id: str, find: Finder, label: str, help: str) -> Task:
    return Task(input_id, label, help, partial(_save, input_id, find))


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
