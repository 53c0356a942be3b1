"""How likely a sub-population's data are, given its epidemic. All is on the probit scale.

Costs are negative log likelihoods, less a constant, [batch]. The model's values are [figure, batch].
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from spectrumpy.core.arrays import Array

#: The mean of the exponential prior of the variance beyond sampling (Eaton and Bao 2017).
EXTRA_VARIANCE = 0.015
#: The variances between sites that are summed over, even in their logarithm, and the log of each
#: one's prior weight: a density of v^-1.58 exp(-1 / (93 v)) up to 0.3, times v for the spacing.
_SITE_VARIANCES = 0.3 * np.exp(-0.29 * (np.arange(20) + 0.5))
_SITE_PRIOR = -0.58 * np.log(_SITE_VARIANCES) - 1 / (93 * _SITE_VARIANCES)


class Figures(NamedTuple):
    """Observations of one kind, as fractions."""

    years: np.ndarray
    values: Array
    #: People tested; for a survey, over its design effect.
    tested: Array
    #: Standard errors. Only surveys have them.
    errors: Array


@dataclass(frozen=True)
class Data:
    """All that a sub-population is fitted to."""

    sites: Figures
    #: For each of the sites' figures: its site's number, whether it is of pregnant women, and
    #: whether it is from routine testing.
    site_numbers: np.ndarray
    is_antenatal: np.ndarray
    is_routine: np.ndarray
    census: Figures
    surveys: Figures
    incidence: Figures
    art_coverage: Figures

    @property
    def years(self) -> np.ndarray:
        kinds = self.sites, self.census, self.surveys, self.incidence, self.art_coverage
        return np.concatenate([figures.years for figures in kinds])


def probit(shares: Array) -> Array:
    from scipy.special import ndtri

    return ndtri(np.clip(shares, 1e-30, 1 - 1e-9))


def from_probit(probits: Array) -> Array:
    from scipy.special import ndtr

    return ndtr(probits)


def probit_variance(probits: Array, variance: Array) -> Array:
    """Of a probit W, from that of its share, by the delta method: 2π exp(W²) variance."""
    return 2 * np.pi * np.exp(probits**2) * variance


def clinic_probits(figures: Figures) -> tuple[Array, Array]:
    """W and its sampling variance, [figure, 1], with x' = (x n + 0.5) / (n + 1) so that 0% has one."""
    shares = (figures.values * figures.tested + 0.5) / (figures.tested + 1)
    probits = probit(shares)
    variances = probit_variance(probits, shares * (1 - shares) / figures.tested)
    return probits[:, np.newaxis], variances[:, np.newaxis]


def normal_cost(residuals: Array, variances: Array) -> Array:
    return (residuals**2 / variances + np.log(variances)).sum(axis=0) / 2


def sites_cost(residuals: Array, variances: Array, membership: Array) -> Array:
    """Each site has its own normal offset, of variance σ², which is integrated exactly (Alkema,
    Raftery and Clark 2007). With weights w = 1 / variance and a site's sums P = Σw and Q = Σw d, it
    adds ½ [σ² Q² / (1 + σ² P) - ln(1 + σ² P)] to the log likelihood. σ² is then summed over.
    `membership` is [site, figure]."""
    weights = 1 / variances
    weighted = weights * residuals
    precision, pull = membership @ weights, np.square(membership @ weighted)
    terms = np.empty((len(_SITE_VARIANCES), residuals.shape[1]))
    for at, variance in enumerate(_SITE_VARIANCES.tolist()):
        spread = 1 + variance * precision
        terms[at] = (variance * pull / spread - np.log(spread)).sum(axis=0) / 2 + _SITE_PRIOR[at]
    largest = terms.max(axis=0)
    apart = (weighted * residuals + np.log(variances)).sum(axis=0) / 2
    return apart - largest - np.log(np.exp(terms - largest).sum(axis=0))


def survey_cost(figures: Figures, modelled: Array) -> Array:
    """A share's probit is normal about the model's. A share of 0 or 1 has none, and is binomial."""
    is_inside = (figures.values > 0) & (figures.values < 1)
    probits = probit(figures.values[is_inside])[:, np.newaxis]
    variances = probit_variance(probits, figures.errors[is_inside, np.newaxis] ** 2)
    misses = np.abs(modelled[~is_inside] - figures.values[~is_inside, np.newaxis])
    binomial = figures.tested[~is_inside] @ np.log1p(-np.minimum(misses, 1 - 1e-9))
    return normal_cost(probits - probit(modelled[is_inside]), variances) - binomial


def incidence_cost(figures: Figures, modelled: Array) -> Array:
    """ln i is normal about the model's, with a standard deviation of e / i."""
    residuals = np.log(figures.values[:, np.newaxis] / np.maximum(modelled, 1e-30))
    return normal_cost(residuals, np.square(figures.errors / figures.values)[:, np.newaxis])
