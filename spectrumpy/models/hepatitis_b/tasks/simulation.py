"""Studies and coverage made up from the model itself, for the example and for checks."""

from collections.abc import Sequence

import numpy as np
from numpy.random import Generator

from spectrumpy.core.arrays import Array
from spectrumpy.core.projection import Projection
from spectrumpy.core.records import Record
from spectrumpy.models.hepatitis_b.equations import neighbours
from spectrumpy.models.hepatitis_b.equations.prevalence import Fit
from spectrumpy.models.hepatitis_b.equations.regression import expit
from spectrumpy.models.hepatitis_b.inputs import coverage, places
from spectrumpy.models.hepatitis_b.inputs.studies import SIMULATED
from spectrumpy.text.i18n import N_

EFFECTS = np.array([-0.5, -0.2, -0.3, 0.4, -1.5, -0.8])
INTERCEPT, SPREAD = -3.2, 0.7
_LAST_YEAR = 2024
_AGES = (0, 4), (1, 5), (5, 15), (10, 15), (15, 49), (17, 65), (0, 85)


def _coverage(random: Generator) -> Array:
    """Each vaccine rises over six years to a level. A third of countries have no birth dose."""
    count, years = len(places.index()), np.array(coverage.YEARS)
    start = random.integers(1990, 2008, (count, 1))
    later = np.where(
        random.random((count, 1)) < 2 / 3, random.integers(2001, 2018, (count, 1)), 9999
    )
    since = years - np.array([start, np.maximum(start, later)])
    percents = np.minimum((since + 1) / 6, 1) * random.uniform(55, 99, (2, count, 1))
    return np.where((since >= 0) & (years <= _LAST_YEAR), percents.round(), np.nan)


def _studies(random: Generator, count: int, codes: Sequence[str]) -> list[Record]:
    """Every country has one, and some have many."""
    popularity = random.dirichlet(np.ones(len(codes)))
    chosen = [*codes, *random.choice(codes, max(count - len(codes), 0), p=popularity).tolist()]
    spans = random.choice(_AGES, count).tolist()
    return [
        {
            "country": code,
            "year": int(random.integers(1990, _LAST_YEAR)),
            "age_from": youngest,
            "age_to": oldest,
            "female_share": float(random.choice([0, 0.4, 0.5, 0.6, 1])),
            "tested": int(30 + random.lognormal(6, 1)),
            "positive": 0,
            "biased": "yes" if random.random() < 0.15 else "no",
            "description": SIMULATED,
            "kind": "general",
        }
        for code, (youngest, oldest) in zip(sorted(chosen[:count]), spans, strict=True)
    ]


def simulate(
    projection: Projection, studies: int, countries: int, seed: int, study_spread: float = 0
) -> Fit:
    """Replace the projection's studies and coverage. Returns the truth, as a fit of one draw."""
    from scipy import linalg

    random = np.random.default_rng(seed)
    projection.set("hbv_workbook", coverage.packed(_coverage(random)) | {SIMULATED: [1]})
    rows = _studies(random, studies, random.permutation(list(places.index()))[:countries].tolist())
    projection.set("hbv_studies", rows)
    run = projection.on_demand.run("hepatitis_b")
    precision = neighbours.precision(run.positions([]), run.structure)
    root = linalg.cholesky(linalg.inv(precision + 1 / len(precision)), lower=True)
    own = SPREAD * root @ random.standard_normal(len(precision))
    levels = INTERCEPT + own[None] - own.mean()
    truth = Fit(EFFECTS[None], levels, run.transformation, np.array([study_spread], float))
    logits = truth.study_logits(run.data)[0]
    if study_spread:
        logits = random.normal(logits, study_spread)
    counts = random.binomial(run.data.tested.astype(int), expit(logits)).tolist()
    projection.set("hbv_studies", [{**r, "positive": n} for r, n in zip(rows, counts, strict=True)])
    for input_id in "hbv_studies", "hbv_hepb3", "hbv_birth_dose":
        projection.notes[input_id] = N_("Simulated from the model. These are not real data.")
    return truth
