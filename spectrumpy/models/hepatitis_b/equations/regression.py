"""The logistic regression of WHO's method for SDG indicator 3.3.4, with an effect of each study.

    positive ~ Binomial(tested, p)
    logit p = level of the country + covariates · effects + effect of the study

The spread is the standard deviation between countries, and the study spread that between studies.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from spectrumpy.core.arrays import TINY, Array
from spectrumpy.core.records import Record
from spectrumpy.models.hepatitis_b.inputs.coverage import VACCINES
from spectrumpy.models.hepatitis_b.inputs.defaults import column, countries_of
from spectrumpy.text.i18n import N_

EFFECTS = {
    "under_5": N_("Under 5"),
    "age_5_15": N_("Ages 5-15"),
    "female": N_("Female share"),
    "biased": N_("Biased"),
    "hepb3": N_("Three doses"),
    "birth_dose": N_("Birth dose"),
}
#: The vaccines' places among the effects.
VACCINE_EFFECTS = slice(-len(VACCINES), None)
#: The scales, in logits, of each effect's normal prior and of the spreads' half-normal priors.
EFFECT_PRIOR, SPREAD_PRIOR, STUDY_SPREAD_PRIOR = 2.5, 2.0, 0.5


# scipy's expit and log_expit take several times as long as these, which the chains call most.
def expit(logits: Array) -> Array:
    """p = 1 / (1 + e^-x)"""
    return 0.5 + 0.5 * np.tanh(0.5 * logits)


def softplus(logits: Array) -> Array:
    """ln(1 + e^x), which is -ln(1 - p)."""
    return np.maximum(logits, 0) + np.log1p(np.exp(-np.abs(logits)))


@cache
def normal_nodes() -> tuple[Array, Array]:
    """Gauss and Hermite's points and weights, for a mean over the standard normal."""
    from scipy import special

    nodes, weights = special.roots_hermitenorm(7)
    return nodes, weights / weights.sum()


def mean_share(logits: Array, study_spread: Array) -> Array:
    """The share positive, averaged over all the places that a study might sample:
    E[expit(logit + τ z)] for a standard normal z. Logits are [draw, ...] and τ is [draw].

    At low prevalence this is e^(τ²/2) times the share in the typical study.
    """
    if not study_spread.any():
        return expit(logits)
    spread = study_spread.reshape(-1, *[1] * (logits.ndim - 1))
    odds_against, share = np.exp(-np.maximum(logits, -100)), np.zeros(logits.shape)
    for node, weight in zip(*normal_nodes(), strict=True):
        share += weight / (1 + odds_against * np.exp(-node * spread))
    return share


def exact_interval(positive: Array, tested: Array) -> Array:
    """[(lower, upper), study]: Clopper and Pearson's 95% confidence interval of a share."""
    from scipy import special

    negative = tested - positive
    lower = special.betaincinv(np.maximum(positive, TINY), negative + 1, 0.025)
    upper = special.betaincinv(positive + 1, np.maximum(negative, TINY), 0.975)
    return np.array([np.where(positive > 0, lower, 0), np.where(negative > 0, upper, 1)])


def transformed(birth_dose: Array, transformation: str) -> Array:
    """The form in which the birth dose's coverage, a share, enters the regression."""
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


@dataclass(frozen=True)
class Data:
    #: [study, effect]
    covariates: Array
    #: Each study's row of the precision.
    country: NDArray[np.intp]
    tested: Array
    positive: Array

    @classmethod
    def of(cls, studies: Sequence[Record], transformation: str) -> "Data":
        shares = np.array([column(studies, vaccine) for vaccine in VACCINES]) / 100
        biased = np.array([study["biased"] == "yes" for study in studies])
        ages, female = column(studies, "mean_age"), column(studies, "female_share")
        rows = covariates(ages, female, biased, shares, transformation)
        counts = column(studies, "tested"), column(studies, "positive")
        return cls(rows, countries_of(studies), *counts)

    def only(self, chosen: NDArray[np.bool_] | NDArray[np.intp]) -> "Data":
        counts = self.tested[chosen], self.positive[chosen]
        return Data(self.covariates[chosen], self.country[chosen], *counts)

    def logits(self, effects: Array, levels: Array) -> Array:
        """[..., study], without the studies' own effects."""
        return effects @ self.covariates.T + levels.take(self.country, axis=-1)

    def log_likelihoods(self, logits: Array) -> Array:
        """[..., study]: y ln p + (n - y) ln(1 - p), which leaves out the binomial coefficients."""
        return logits * self.positive - softplus(logits) * self.tested

    def are_within(self, lower: Array, upper: Array) -> NDArray[np.bool_]:
        """Whether each study's percent positive lies between these. There is half a person's leeway,
        as a count that is worked back from a rounded prevalence is not whole."""
        one_percent = self.tested / 100
        return (lower * one_percent - 0.5 < self.positive) & (
            self.positive < upper * one_percent + 0.5
        )

    def deviance(self, log_likelihood: float) -> float:
        """From a model that fits every study exactly."""
        from scipy import special

        counts = np.stack([self.positive, self.tested - self.positive])
        return float(2 * (special.xlogy(counts, counts / self.tested).sum() - log_likelihood))
