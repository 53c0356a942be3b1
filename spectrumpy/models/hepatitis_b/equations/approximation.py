"""A normal approximation to the regression's posterior, in whose standard scores the chains move.

Each study's log likelihood is split into a quadratic in its logit and a remainder. With the
quadratic alone, the effects, the levels and the studies' own effects are jointly normal for any
spreads. "Parameters" are the effects followed by the levels of the countries with studies, and
"spreads" are [chain, (between countries, between studies)], without the second in WHO's model.
"""

from copy import copy
from dataclasses import dataclass
from typing import Protocol, Self

import numpy as np
from numpy.typing import NDArray

from spectrumpy.core.arrays import Array
from spectrumpy.inference.modes import Expansion, find_mode
from spectrumpy.models.hepatitis_b.equations.regression import (
    EFFECT_PRIOR,
    SPREAD_PRIOR,
    STUDY_SPREAD_PRIOR,
    Data,
    expit,
    normal_nodes,
)


def study_variance(spreads: Array) -> Array:
    """[chain, 1]: τ², which is zero where studies have no effect of their own."""
    return (spreads[:, 1:] ** 2).sum(axis=1, keepdims=True)


class Regression:
    """The linear algebra of the design matrix A. The studies are in the order of their countries,
    each of which has one. `car` is those countries' precision at a spread of one."""

    def __init__(self, data: Data, car: Array) -> None:
        self.data, self.count = data, data.covariates.shape[1]
        self.size = self.count + len(car)
        self.car = np.pad(car, (self.count, 0))
        self._firsts = np.searchsorted(data.country, np.arange(len(car)))
        self._columns = np.ascontiguousarray(data.covariates.T)

    def logits(self, parameters: Array) -> Array:
        """A θ, as [..., study]."""
        return self.data.logits(parameters[..., : self.count], parameters[..., self.count :])

    def summed(self, by_study: Array) -> Array:
        """Aᵀ v, as [..., parameter]."""
        by_country = np.add.reduceat(by_study, self._firsts, axis=-1)
        return np.concatenate([by_study @ self.data.covariates, by_country], axis=-1)

    def precision(self, weights: Array, spread: float) -> Array:
        """Aᵀ W A, and the priors' precision: 1 / 2.5² for each effect and CAR / σ² for the levels."""
        matrix, count = self.car * spread**-2, self.count
        matrix[:count] = self.summed(self._columns * weights)
        matrix[count:, :count] = matrix[:count, count:].T
        diagonal = matrix.reshape(-1)[:: self.size + 1]
        diagonal[:count] += EFFECT_PRIOR**-2
        diagonal[count:] += np.add.reduceat(weights, self._firsts)
        return matrix


@dataclass(frozen=True)
class Quadratic:
    """slope · x - weight · x² / 2, for each study's logit x."""

    data: Data
    slope: Array
    weight: Array

    @classmethod
    def around(cls, data: Data, logits: Array) -> "Quadratic":
        """With the log likelihood's mean slope and curvature over [draw, study] logits."""
        chance = np.clip(expit(logits), 1e-9, 1 - 1e-9)
        weight = data.tested * (chance * (1 - chance)).mean(axis=0)
        slope = data.positive - data.tested * chance.mean(axis=0) + weight * logits.mean(axis=0)
        return cls(data, slope, weight)

    def remainders(self, logits: Array) -> Array:
        return self.data.log_likelihoods(logits) - logits * (self.slope - self.weight / 2 * logits)

    def remainder_slopes(self, logits: Array) -> Array:
        data = self.data
        return self.weight * logits - data.tested * expit(logits) + (data.positive - self.slope)

    def marginal_log_likelihood(self, logits: Array, variance: Array) -> Array:
        """[draw]: with each study's own effect integrated out, by quadrature about its peak."""
        if not variance.any():
            return self.data.log_likelihoods(logits).sum(axis=1)
        shrinkage = 1 / (1 + variance * self.weight)
        peak = variance * shrinkage * (self.slope - self.weight * logits)
        width, at_peak = np.sqrt(variance * shrinkage), self.data.log_likelihoods(logits + peak)
        total = np.zeros(logits.shape)
        for node, weight in zip(*normal_nodes(), strict=True):
            own = peak + node * width
            change = self.data.log_likelihoods(logits + own) - at_peak
            total += weight * np.exp(change + (peak**2 - own**2) / (2 * variance) + node**2 / 2)
        return (at_peak - peak**2 / (2 * variance) + np.log(total * np.sqrt(shrinkage))).sum(axis=1)


def _log_prior(regression: Regression, spreads: Array) -> Array:
    """[chain]: the half-normal priors, with the autoregression's normalising constant."""
    scales = np.array([SPREAD_PRIOR, STUDY_SPREAD_PRIOR])[: spreads.shape[1]]
    rank = regression.size - regression.count - 1
    return -rank * np.log(spreads[:, 0]) - ((spreads / scales) ** 2).sum(axis=1) / 2


class Normal(Protocol):
    """Each chain's normal, at its spreads. Scores are [chain, parameter and then study]."""

    spreads: Array
    #: [chain]: the log density of the spreads, with all else integrated out.
    log_marginal: Array

    def at(self, spreads: Array) -> Self: ...

    def parameters(self, scores: Array) -> Array: ...

    def logits(self, scores: Array) -> Array:
        """[chain, study], with the studies' own effects."""

    def score_slopes(self, logit_slopes: Array) -> Array:
        """The chain rule through `logits`."""

    def adopt(self, other: Self, chains: NDArray[np.bool_]) -> None:
        """These chains take the other's spreads."""


class _WithStudyEffects:
    """Integrating out a study's own effect shrinks its weight w by 1 / (1 + τ² w), so the precision
    is factored afresh for every pair of spreads."""

    def __init__(self, regression: Regression, quadratic: Quadratic, spreads: Array) -> None:
        # LAPACK and BLAS are called directly, as scipy.linalg's checks cost more than the work.
        from scipy.linalg import blas, lapack

        self._regression, self._quadratic, self._solve = regression, quadratic, blas.dtrsv
        self.spreads, variance = spreads, study_variance(spreads)
        self._shrinkage = shrinkage = 1 / (1 + variance * quadratic.weight)
        self._offset = variance * shrinkage * quadratic.slope
        self._width = np.sqrt(variance * shrinkage)
        factored = [
            lapack.dpotrf(regression.precision(weights, spread).T, lower=1, clean=0, overwrite_a=1)
            for weights, spread in zip(shrinkage * quadratic.weight, spreads[:, 0], strict=True)
        ]
        self._factors = [factor for factor, _failure in factored]
        self._centre = self._solved(regression.summed(shrinkage * quadratic.slope), transposed=0)
        volume = [np.inf if failure else np.log(f.diagonal()).sum() for f, failure in factored]
        of_studies = (np.log(shrinkage) + self._offset * quadratic.slope).sum(axis=1) / 2
        of_parameters = (self._centre**2).sum(axis=1) / 2 - volume
        self.log_marginal = _log_prior(regression, spreads) + of_studies + of_parameters

    def _solved(self, vectors: Array, transposed: int) -> Array:
        pairs = zip(self._factors, vectors, strict=True)
        return np.array([self._solve(f, vector, lower=1, trans=transposed) for f, vector in pairs])

    def at(self, spreads: Array) -> Self:
        return type(self)(self._regression, self._quadratic, spreads)

    def parameters(self, scores: Array) -> Array:
        return self._solved(self._centre + scores[:, : self._regression.size], transposed=1)

    def logits(self, scores: Array) -> Array:
        shared = self._regression.logits(self.parameters(scores))
        own_scores = scores[:, self._regression.size :]
        return self._shrinkage * shared + self._offset + self._width * own_scores

    def score_slopes(self, logit_slopes: Array) -> Array:
        shared = self._solved(self._regression.summed(self._shrinkage * logit_slopes), transposed=0)
        return np.hstack([shared, self._width * logit_slopes])

    def adopt(self, other: Self, chains: NDArray[np.bool_]) -> None:
        for name in "spreads", "log_marginal", "_shrinkage", "_offset", "_width", "_centre":
            getattr(self, name)[chains] = getattr(other, name)[chains]
        for chain in np.flatnonzero(chains):
            self._factors[chain] = other._factors[chain]


class _Binomial:
    """Without study effects one basis makes the precision diagonal at every spread. With 190
    countries that halves the time that a Cholesky factor for each spread would take."""

    def __init__(self, regression: Regression, quadratic: Quadratic, spreads: Array) -> None:
        from scipy import linalg

        self._regression, from_studies = regression, regression.precision(quadratic.weight, np.inf)
        self._roughness, self._basis = linalg.eigh(regression.car, from_studies)
        self._roughness[: regression.count + 1] = 0
        self._pull = regression.summed(quadratic.slope) @ self._basis
        self._move_to(spreads)

    def _move_to(self, spreads: Array) -> None:
        self.spreads, self._width = spreads, (1 + self._roughness / spreads**2) ** -0.5
        self._centre = self._pull * self._width
        of_parameters = (self._centre**2 / 2 + np.log(self._width)).sum(axis=1)
        self.log_marginal = _log_prior(self._regression, spreads) + of_parameters

    def at(self, spreads: Array) -> Self:
        moved = copy(self)
        moved._move_to(spreads)
        return moved

    def parameters(self, scores: Array) -> Array:
        return (self._centre + scores) * self._width @ self._basis.T

    def logits(self, scores: Array) -> Array:
        return self._regression.logits(self.parameters(scores))

    def score_slopes(self, logit_slopes: Array) -> Array:
        return self._regression.summed(logit_slopes) @ self._basis * self._width

    def adopt(self, other: Self, chains: NDArray[np.bool_]) -> None:
        for name in "spreads", "log_marginal", "_width", "_centre":
            getattr(self, name)[chains] = getattr(other, name)[chains]


def normal_at(regression: Regression, quadratic: Quadratic, spreads: Array) -> Normal:
    if spreads.shape[1] > 1:
        return _WithStudyEffects(regression, quadratic, spreads)
    return _Binomial(regression, quadratic, spreads)


def _likeliest_study_effects(data: Data, logits: Array, variance: float) -> Array:
    """Each solves e = τ² (y - n p(logit + e)), by Newton's method with short steps."""
    own = np.zeros(len(logits))
    for _round in range(100):
        chance = expit(logits + own)
        excess = variance * (data.positive - data.tested * chance) - own
        step = excess / (1 + variance * data.tested * chance * (1 - chance))
        own += np.clip(step, -1, 1)
        if np.abs(step).max() < 1e-8:
            break
    return own


def likeliest_logits(regression: Regression, spreads: Array) -> Array:
    """[study]: at the posterior's mode for one pair of spreads."""
    data, variance = regression.data, study_variance(spreads[None]).item()
    prior = regression.precision(np.zeros(len(data.tested)), spreads[0])

    def with_study_effects(parameters: Array) -> tuple[Array, Array]:
        logits = regression.logits(parameters)
        own = _likeliest_study_effects(data, logits, variance)
        return logits + own, own

    def expand(parameters: Array) -> Expansion:
        logits, own = with_study_effects(parameters)
        chance, pull = expit(logits), prior @ parameters
        weight = data.tested * chance * (1 - chance) + 1e-9
        penalty = parameters @ pull + (own @ own / variance if variance else 0)
        return Expansion(
            penalty / 2 - data.log_likelihoods(logits).sum(),
            pull - regression.summed(data.positive - data.tested * chance),
            regression.precision(weight / (1 + variance * weight), spreads[0]),
        )

    observed = np.log((data.positive + 0.5) / (data.tested - data.positive + 0.5))
    rough = normal_at(regression, Quadratic.around(data, observed[None]), spreads[None])
    start = rough.parameters(np.zeros((1, regression.size)))[0]
    return with_study_effects(find_mode(expand, start, radius=5, tolerance=0.01).point)[0]
