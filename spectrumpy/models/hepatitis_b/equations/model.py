"""From studies to the regression's data, and from its draws to prevalence."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from spectrumpy.core.arrays import Array
from spectrumpy.core.records import Record
from spectrumpy.models.hepatitis_b.equations.neighbours import centre
from spectrumpy.models.hepatitis_b.equations.sampler import EFFECT_PRIOR, Data, expit
from spectrumpy.models.hepatitis_b.inputs import places
from spectrumpy.models.hepatitis_b.inputs.coverage import VACCINES, Coverage
from spectrumpy.text.i18n import N_

EFFECTS = {
    "under_5": N_("Under 5"),
    "age_5_15": N_("Ages 5-15"),
    "female": N_("Female share"),
    "biased": N_("Biased"),
    "hepb3": N_("Three doses"),
    "birth_dose": N_("Birth dose"),
}
TRANSFORMATIONS = {
    "linear": N_("As it is"),
    "over_60": N_("Only above 60%"),
    "over_70": N_("Only above 70%"),
    "over_80": N_("Only above 80%"),
    "over_90": N_("Only above 90%"),
    "squared": N_("Squared"),
}
#: The standard deviation, in logits, that a prior may add to a figure without its being flagged.
MOST_GUESSWORK = 0.25
#: The five-year groups, with age 15 apart from 16-19 because an age class ends there.
_YOUNGEST = np.array([0, 5, 10, 15, 16, *range(20, 85, 5)], dtype=float)
_OLDEST = np.append(_YOUNGEST[1:] - 1, 89)
#: The label and the bands of each age that is estimated.
AGES = {
    "0-4": (N_("Under 5"), slice(0, 1)),
    "all": (N_("All ages"), slice(None)),
    "16+": (N_("Adults"), slice(4, None)),
}


def transformed(birth_dose: Array, transformation: str) -> Array:
    if transformation.startswith("over_"):
        return np.where(birth_dose > int(transformation[-2:]) / 100 + 1e-9, birth_dose, 0)
    return birth_dose**2 if transformation == "squared" else birth_dose


def covariates(
    mean_age: Array, female: Any, biased: Any, shares: Array, transformation: str
) -> Array:
    """[..., effect]. All are zero for a sound sample of unvaccinated adults, half of them women."""
    classes = mean_age < 5, (mean_age >= 5) & (mean_age < 16)
    parts = *classes, female - 0.5, biased, shares[0], transformed(shares[1], transformation)
    return np.stack(np.broadcast_arrays(*parts), axis=-1).astype(float)


def _column(studies: Sequence[Record], name: str) -> Array:
    return np.array([study[name] for study in studies], dtype=float)


def _countries(studies: Sequence[Record]) -> NDArray[np.intp]:
    return np.array([places.index()[study["country"]] for study in studies], dtype=np.intp)


def with_coverage(studies: Sequence[Record], coverage: Coverage) -> list[Record]:
    """Each study that has a country and a year gets its cohorts' coverage, unless it has its own."""
    dated = [study for study in studies if "year" in study and "country" in study]
    columns = (_column(dated, name) for name in ("year", "age_from", "age_to"))
    percents = (100 * coverage.of_cohorts(_countries(dated), *columns)).T.tolist()
    found = {
        id(s): dict(zip(VACCINES, p, strict=True)) for s, p in zip(dated, percents, strict=True)
    }
    return [{**found.get(id(study), {}), **study} for study in studies]


def data_of(studies: Sequence[Record], transformation: str) -> Data:
    shares = np.array([_column(studies, vaccine) for vaccine in VACCINES]) / 100
    biased = np.array([study["biased"] == "yes" for study in studies])
    ages, female = _column(studies, "mean_age"), _column(studies, "female_share")
    counts = _column(studies, "tested"), _column(studies, "positive")
    return Data(
        covariates(ages, female, biased, shares, transformation), _countries(studies), *counts
    )


def located(studies: Sequence[Record]) -> list[Record]:
    """The shipped places, each moved to the mean of its studies that have a position, by size."""
    by_country: dict[str, list[Record]] = {}
    for study in studies:
        if {"country", "latitude", "longitude", "tested"} <= study.keys():
            by_country.setdefault(study["country"], []).append(study)
    found = [dict(place) for place in places.places()]
    for code, own in by_country.items():
        points = np.column_stack([_column(own, "latitude"), _column(own, "longitude")])
        latitude, longitude = centre(points, _column(own, "tested")).round(4).tolist()
        found[places.index()[code]] |= {"latitude": latitude, "longitude": longitude}
    return list(found)


def positions_of(rows: Sequence[Record]) -> Array:
    return np.column_stack([_column(rows, name) for name in ("latitude", "longitude", "income")])


def fingerprint(data: Data, positions: Array, *settings: object) -> str:
    """Of what a fit reads, so that a change of wording or of the year estimated keeps it."""
    digest = hashlib.sha256(repr(settings).encode())
    for part in (data.covariates, data.country, data.tested, data.positive, positions):
        digest.update(np.floor(part * 1e6 + 0.3183).astype("<i8").tobytes())
    return digest.hexdigest()[:20]


def interval(draws: Array) -> Array:
    """The median and the 95% credible interval, along a new first axis."""
    return np.percentile(draws, [50, 2.5, 97.5], axis=0)


def people(year: int) -> Array:
    """[country, band], in thousands."""
    groups = places.population(year)
    return np.hstack([groups[:, :3], groups[:, 3:4] * [0.2, 0.8], groups[:, 4:]])


def band_coverage(coverage: Coverage, countries: Sequence[int], year: int) -> Array:
    """[vaccine, country, band]"""
    at = np.array(countries)[:, None]
    return coverage.of_cohorts(at, np.full(at.shape, float(year)), _YOUNGEST, _OLDEST)


@dataclass(frozen=True)
class Fit:
    #: [draw, effect] and [draw, country]
    effects: Array
    levels: Array
    transformation: str
    #: How many times more the studies vary than chance explains; see `dispersion`.
    dispersion: float = 1
    #: By effect: 0 where it was kept out of the likelihood, so that its draws are the prior's.
    is_fitted: Array | float = 1

    @classmethod
    def of(cls, kept: Mapping[str, Any], transformation: str) -> "Fit":
        excess = max(float(kept["dispersion"][0]), 1)
        return cls(kept["effects"], kept["levels"], transformation, excess, kept["is_fitted"])

    @property
    def is_identified(self) -> NDArray[np.bool_]:
        """By effect. With a posterior covariance C, the priors account for C²/prior² of it. That
        may be another effect's prior, where the studies tell only the sum of the two."""
        widened = np.minimum(self.effects.std(axis=0) * np.sqrt(self.dispersion), EFFECT_PRIOR)
        covariance = np.corrcoef(self.effects.T) * np.outer(widened, widened)
        from_priors = np.linalg.norm(covariance, axis=1) / EFFECT_PRIOR
        return from_priors < np.maximum(widened / 2, MOST_GUESSWORK)

    def of_studies(self, data: Data) -> Array:
        """[draw, study], as shares."""
        return expit(data.logits(self.effects * self.is_fitted, self.levels))

    def design(self, coverage: Coverage, countries: Sequence[int], year: int) -> Array:
        """[country, band, effect]"""
        shares = band_coverage(coverage, countries, year)
        return covariates((_YOUNGEST + _OLDEST) / 2, 0.5, 0, shares, self.transformation)

    def prevalence(
        self, coverage: Coverage, countries: Sequence[int], year: int
    ) -> dict[str, Array]:
        """For each of the `AGES`, [draw, country] in percent."""
        design, weights = self.design(coverage, countries, year), people(year)[list(countries)]
        shape = len(self.effects), len(countries)
        found: dict[str, Array] = {age: np.empty(shape) for age in AGES}
        for at, country in enumerate(countries):
            by_band = 100 * expit(self.effects @ design[at].T + self.levels[:, country, None])
            for age, (_label, bands) in AGES.items():
                found[age][:, at] = (
                    by_band[:, bands] @ weights[at, bands] / weights[at, bands].sum()
                )
        return found


def dispersion(fit: Fit, data: Data) -> float:
    """Pearson's statistic a degree of freedom, where that is clearly above two, and otherwise 1."""
    fitted = np.median(fit.of_studies(data), axis=0)
    expected = data.tested * fitted
    # Where under five are expected, the statistic is far from its chi-squared distribution.
    is_large = np.minimum(expected, data.tested - expected) >= 5
    freedom = is_large.sum() - len(np.unique(data.country[is_large])) - fit.is_identified.sum()
    pearson = np.sum(
        (data.positive - expected)[is_large] ** 2 / (expected * (1 - fitted))[is_large]
    )
    is_clear = freedom > 0 and pearson > max(2 * freedom, freedom + 3 * np.sqrt(2 * freedom))
    return float(pearson / freedom) if is_clear else 1.0


def shaped(kept: Mapping[str, Any], shapes: Mapping[str, tuple[int, ...]]) -> bool:
    """Whether what a file holds has these arrays. A length of -1 is any, but the same throughout."""
    lengths = set()
    for name, shape in shapes.items():
        found = getattr(kept.get(name), "shape", None)
        if found is None or len(found) != len(shape) or 0 in found:
            return False
        pairs = list(zip(found, shape, strict=True))
        lengths |= {length for length, wanted in pairs if wanted < 0}
        if any(0 <= wanted != length for length, wanted in pairs):
            return False
    return len(lengths) <= 1
