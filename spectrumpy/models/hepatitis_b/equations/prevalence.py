"""From a fit's draws to the prevalence of HBsAg in a country's people."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from spectrumpy.core.arrays import Array
from spectrumpy.models.hepatitis_b.equations.regression import (
    EFFECT_PRIOR,
    Data,
    covariates,
    mean_share,
)
from spectrumpy.models.hepatitis_b.inputs import places
from spectrumpy.models.hepatitis_b.inputs.coverage import Coverage
from spectrumpy.text.i18n import N_

#: The standard deviation, in logits, that the priors may add to a figure that is quoted.
MOST_FROM_PRIORS = 0.25
#: The five-year groups, with age 15 apart from 16-19 because an age class ends there.
_YOUNGEST = np.array([0, 5, 10, 15, 16, *range(20, 85, 5)], dtype=float)
_OLDEST = np.append(_YOUNGEST[1:] - 1, 89)
#: The bands of each of the regression's age classes, and of all ages.
BANDS = {"0-4": slice(0, 1), "5-15": slice(1, 4), "16+": slice(4, None), "all": slice(None)}
#: The ages that are reported for every country and region.
AGES = {"0-4": N_("Under 5"), "all": N_("All ages"), "16+": N_("Adults")}
FEMALE_SHARES = {"both": 0.5, "male": 0.0, "female": 1.0}


def interval(draws: Array) -> Array:
    """The median and the 95% credible interval, along a new first axis."""
    return np.percentile(draws, [50, 2.5, 97.5], axis=0)


def people(year: int) -> Array:
    """[country, band], in thousands."""
    groups = places.population(year)
    return np.hstack([groups[:, :3], groups[:, 3:4] * [0.2, 0.8], groups[:, 4:]])


def band_coverage(coverage: Coverage, countries: Sequence[int], year: int) -> Array:
    """[vaccine, country, band], as shares."""
    at = np.array(countries)[:, None]
    return coverage.of_cohorts(at, np.full(at.shape, float(year)), _YOUNGEST, _OLDEST)


@dataclass(frozen=True)
class Fit:
    #: [draw, effect] and [draw, country]
    effects: Array
    levels: Array
    transformation: str
    #: [draw]. Zero in WHO's model, whose studies have no effect of their own.
    study_spread: Array = field(default_factory=lambda: np.zeros(1))
    #: How many times more the studies vary than the model allows; see `dispersion`.
    dispersion: float = 1
    #: By effect: 0 where it was left out of the likelihood, so that its draws are the prior's.
    is_fitted: Array | float = 1

    @cached_property
    def is_identified(self) -> NDArray[np.bool_]:
        """By effect. With a posterior covariance C, the priors account for C²/prior² of it. That
        may be another effect's prior, where the studies tell only the sum of the two."""
        widened = np.minimum(self.effects.std(axis=0) * np.sqrt(self.dispersion), EFFECT_PRIOR)
        covariance = np.corrcoef(self.effects.T) * np.outer(widened, widened)
        from_priors = np.linalg.norm(covariance, axis=1) / EFFECT_PRIOR
        return from_priors < np.maximum(widened / 2, MOST_FROM_PRIORS)

    def study_logits(self, data: Data) -> Array:
        """[draw, study], without the studies' own effects."""
        return data.logits(self.effects * self.is_fitted, self.levels)

    def study_shares(self, data: Data) -> Array:
        """[draw, study]: the share positive among all the people of the kind that each sampled."""
        return mean_share(self.study_logits(data), self.study_spread)

    def design(self, shares: Array, sex: str = "both") -> Array:
        """[country, band, effect] for an unbiased sample, from `band_coverage`."""
        ages = (_YOUNGEST + _OLDEST) / 2
        return covariates(ages, FEMALE_SHARES[sex], 0, shares, self.transformation)

    def percents(self, design: Array, country: int) -> Array:
        """[draw, band], for one country's [band, effect]."""
        logits = self.effects @ design.T + self.levels[:, country, None]
        return 100 * mean_share(logits, self.study_spread)

    def prevalence(self, design: Array, countries: Sequence[int], year: int) -> dict[str, Array]:
        """For each of the `BANDS`, [draw, country] in percent: the bands weighted by their people."""
        weights, shape = people(year)[list(countries)], (len(self.effects), len(countries))
        found: dict[str, Array] = {age: np.empty(shape) for age in BANDS}
        for at, country in enumerate(countries):
            by_band = self.percents(design[at], country)
            for age, bands in BANDS.items():
                own = weights[at, bands]
                found[age][:, at] = by_band[:, bands] @ own / own.sum()
        return found


def dispersion(fit: Fit, data: Data) -> float:
    """Of a fit without study effects: Pearson's statistic a degree of freedom, where that is clearly
    above two, and otherwise 1."""
    fitted = np.median(fit.study_shares(data), axis=0)
    expected = data.tested * fitted
    # Where under five are expected, the statistic is far from its chi-squared distribution.
    is_large = np.minimum(expected, data.tested - expected) >= 5
    freedom = is_large.sum() - len(np.unique(data.country[is_large])) - fit.is_identified.sum()
    squares, variances = (data.positive - expected) ** 2, expected * (1 - fitted)
    pearson = np.sum(squares[is_large] / variances[is_large])
    is_clear = freedom > 0 and pearson > max(2 * freedom, freedom + 3 * np.sqrt(2 * freedom))
    return float(pearson / freedom) if is_clear else 1.0
