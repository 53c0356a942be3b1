"""MCMC for a binomial logistic regression with an intrinsic CAR effect for each country.

Countries without studies are integrated out, and drawn afterwards. The likelihood is split into a
quadratic and a remainder. With the quadratic alone the posterior is Gaussian for any spread, in
one basis for them all. The chains move in that Gaussian's standard scores, and Metropolis tests
on the remainder make the result exact.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from spectrumpy.core.arrays import Array
from spectrumpy.inference.diagnostics import effective_size, r_hat

CHAINS = 4
#: The scales of the normal prior of each effect and the half-normal prior of the spread, in logits.
EFFECT_PRIOR, SPREAD_PRIOR = 2.5, 2.0
#: Log spreads, as the edges of the cells that they are proposed from.
_EDGES = np.linspace(np.log(1e-3), np.log(20), 400)


@dataclass(frozen=True)
class Data:
    #: [study, effect]
    covariates: Array
    #: Each study's row of the precision.
    country: NDArray[np.intp]
    tested: Array
    positive: Array

    def only(self, kept: NDArray[np.bool_]) -> "Data":
        return Data(
            self.covariates[kept], self.country[kept], self.tested[kept], self.positive[kept]
        )

    def logits(self, effects: Array, levels: Array) -> Array:
        return effects @ self.covariates.T + levels[..., self.country]

    def log_likelihood(self, logits: Array) -> Array:
        """Less the binomial coefficients."""
        softplus = np.maximum(logits, 0) + np.log1p(np.exp(-np.abs(logits)))
        return logits @ self.positive - softplus @ self.tested

    def deviance(self, log_likelihood: float) -> float:
        """From a model that fits every study exactly."""
        counts = np.stack([self.positive, self.tested - self.positive])
        best = (counts * np.log(np.where(counts > 0, counts / self.tested, 1))).sum()
        return float(2 * (best - log_likelihood))


class Posterior(NamedTuple):
    """Draws are [chain, iteration, ...]."""

    effects: Array
    #: Each country's logit at covariates of zero: the intercept and its own effect.
    levels: Array
    spread: Array
    #: The effective number of parameters.
    complexity: float
    dic: float

    def diagnostics(self) -> tuple[Array, Array]:
        """R-hat and effective size of the effects, the intercept, the spread and the levels."""
        shared = np.stack([self.levels.mean(axis=-1), self.spread], axis=-1)
        draws = np.concatenate([self.effects, shared, self.levels], axis=-1)
        return r_hat(draws), effective_size(draws)


def expit(logits: Array) -> Array:
    return 0.5 + 0.5 * np.tanh(0.5 * logits)


def _log_prior(log_spread: Array, rank: int) -> Array:
    """Of the log spread, with the CAR's normalising constant."""
    return (1 - rank) * log_spread - 0.5 * np.exp(2 * log_spread) / SPREAD_PRIOR**2


class _Gaussian:
    """The posterior with the log likelihood expanded to second order around these logits. In its
    coordinates, which `basis` turns into effects and levels, the precision is diagonal."""

    def __init__(self, data: Data, car: Array, logits: Array) -> None:
        self.data, self.rank, self.count = data, len(car) - 1, data.covariates.shape[1]
        chance = np.clip(expit(logits), 1e-9, 1 - 1e-9)
        self.weight = data.tested * chance * (1 - chance)
        self.slope = data.positive - data.tested * chance + self.weight * logits
        self._cells = (data.country + len(car) * np.arange(self.count + CHAINS)[:, None]).ravel()
        rows = self._summed(data.covariates.T * self.weight)
        rows[:, : self.count] += np.eye(self.count) / EFFECT_PRIOR**2
        own = np.diag(np.bincount(data.country, self.weight))
        root = np.linalg.inv(np.linalg.cholesky(np.block([[rows], [rows[:, self.count :].T, own]])))
        levels = root[:, self.count :]
        roughness, rotation = np.linalg.eigh(levels @ car @ levels.T)
        roughness[: self.count + 1] = 0
        self.roughness, self.basis = roughness, rotation.T @ root
        self.pull = self.basis @ self._summed(self.slope[None])[0]
        middles = self.log_marginal((_EDGES[1:] + _EDGES[:-1]) / 2)
        self.best = _EDGES[middles.argmax(), None]
        # Flattened a little, so that the proposals reach into the tails.
        self.log_proposal = 0.7 * (middles - middles.max())

    def _summed(self, by_study: Array) -> Array:
        """[row, study] times the design matrix."""
        sums = np.bincount(self._cells[: by_study.size], by_study.ravel())
        return np.hstack([by_study @ self.data.covariates, sums.reshape(len(by_study), -1)])

    def given(self, log_spread: Array) -> tuple[Array, Array]:
        """The coordinates' means and standard deviations."""
        variance = 1 / (1 + self.roughness * np.exp(-2 * log_spread)[:, None])
        return self.pull * variance, np.sqrt(variance)

    def log_marginal(self, log_spread: Array) -> Array:
        mean, deviation = self.given(log_spread)
        evidence = 0.5 * mean @ self.pull + np.log(deviation).sum(axis=1)
        return evidence + _log_prior(log_spread, self.rank)

    def logits(self, point: Array) -> Array:
        values = point @ self.basis
        return self.data.logits(values[:, : self.count], values[:, self.count :])

    def remainder(self, logits: Array) -> Array:
        quadratic = logits @ self.slope - 0.5 * logits**2 @ self.weight
        return self.data.log_likelihood(logits) - quadratic

    def gradient(self, logits: Array) -> Array:
        """Of the remainder."""
        exact = self.data.positive - self.data.tested * expit(logits)
        return self._summed(exact - self.slope + self.weight * logits) @ self.basis.T


def _around_the_mode(data: Data, car: Array) -> _Gaussian:
    """Newton's method, with the spread at its most probable in each round."""
    logits = np.log((data.positive + 0.5) / (data.tested - data.positive + 0.5))
    for _round in range(30):
        gaussian = _Gaussian(data, car, logits)
        step = gaussian.logits(gaussian.given(gaussian.best)[0])[0] - logits
        if np.abs(step).max() < 0.05:
            break
        logits = logits + np.clip(step, -1.5, 1.5)
    return gaussian


class _Chains:
    def __init__(self, gaussian: _Gaussian, random: Generator) -> None:
        self.gaussian, self.random, self.steps = gaussian, random, 2.0
        chances = np.cumsum(np.exp(gaussian.log_proposal))
        self._cumulative = chances / chances[-1]
        self.log_spread = self._proposed()
        mean, deviation = gaussian.given(self.log_spread)
        self.point = mean + 1.5 * deviation * random.standard_normal(mean.shape)
        self.logits = gaussian.logits(self.point)
        self.remainder = gaussian.remainder(self.logits)

    def _proposed(self) -> Array:
        cell = np.searchsorted(self._cumulative, self.random.random(CHAINS))
        return _EDGES[cell] + (_EDGES[1] - _EDGES[0]) * self.random.random(CHAINS)

    def _passes(self, log_ratio: Array) -> NDArray[np.bool_]:
        return log_ratio > -self.random.standard_exponential(CHAINS)

    def _move(self, point: Array, logits: Array, log_ratio: Array) -> NDArray[np.bool_]:
        remainder = self.gaussian.remainder(logits)
        taken = self._passes(log_ratio + remainder - self.remainder)
        self.point[taken], self.logits[taken] = point[taken], logits[taken]
        self.remainder[taken] = remainder[taken]
        return taken

    def move_scores(self, is_tuning: bool) -> None:
        """Hamiltonian Monte Carlo, in which the Gaussian's part of the motion is an exact rotation
        (Shahbaba et al. 2014). A quarter turn gives a nearly independent draw."""
        gaussian, steps = self.gaussian, round(self.steps) + int(self.random.random() < 0.2) * 3
        mean, deviation = gaussian.given(self.log_spread)
        score, speed = (self.point - mean) / deviation, self.random.standard_normal(mean.shape)
        energy = 0.5 * (score**2 + speed**2).sum(axis=1)
        angle = self.random.uniform(1.3, 1.9) / steps
        cosine, sine = np.cos(angle), np.sin(angle)
        speed += 0.5 * angle * deviation * gaussian.gradient(self.logits)
        for left in range(steps, 0, -1):
            score, speed = cosine * score + sine * speed, cosine * speed - sine * score
            logits = gaussian.logits(point := mean + deviation * score)
            speed += (angle if left > 1 else 0.5 * angle) * deviation * gaussian.gradient(logits)
        taken = self._move(point, logits, energy - 0.5 * (score**2 + speed**2).sum(axis=1))
        if is_tuning:
            self.steps = min(max(self.steps * np.exp(0.2 * (0.85 - taken.mean())), 1), 24)

    def move_spread_with_scores_held(self) -> None:
        gaussian, proposed = self.gaussian, self._proposed()
        both = np.concatenate([self.log_spread, proposed])
        cell = np.clip(np.searchsorted(_EDGES, both) - 1, 0, len(_EDGES) - 2)
        weight = gaussian.log_marginal(both) - gaussian.log_proposal[cell]
        # A spread beyond the cells could not be proposed back.
        weight[(both < _EDGES[0]) | (both > _EDGES[-1])] = np.inf
        mean, deviation = gaussian.given(both)
        point = (
            mean[CHAINS:] + deviation[CHAINS:] * (self.point - mean[:CHAINS]) / deviation[:CHAINS]
        )
        taken = self._move(point, gaussian.logits(point), weight[CHAINS:] - weight[:CHAINS])
        self.log_spread[taken] = proposed[taken]

    def move_spread_with_levels_held(self) -> None:
        if rank := self.gaussian.rank:
            squares = self.point**2 @ self.gaussian.roughness
            proposed = 0.5 * np.log(squares / self.random.chisquare(rank, CHAINS))
            taken = self._passes(_log_prior(proposed, 0) - _log_prior(self.log_spread, 0))
            self.log_spread[taken] = proposed[taken]


def sample(
    data: Data,
    precision: Array,
    iterations: int,
    seed: int,
    progress: Callable[[float], None] = lambda share: None,
) -> Posterior:
    """`iterations` draws in each chain, after a quarter as many of warm-up. The intercept's prior
    is flat, so the studies must hold at least one positive and one negative."""
    random = np.random.default_rng(seed)
    seen, country = np.unique(data.country, return_inverse=True)
    unseen = np.setdiff1d(np.arange(len(precision)), seen)
    covariance = np.linalg.inv(precision[np.ix_(unseen, unseen)])
    borrowed = -precision[np.ix_(seen, unseen)] @ covariance
    car = precision[np.ix_(seen, seen)] + borrowed @ precision[np.ix_(unseen, seen)]
    own = Data(data.covariates, country, data.tested, data.positive)
    chains = _Chains(gaussian := _around_the_mode(own, car), random)

    warm_up = max(iterations // 4, 50)
    points = np.empty((CHAINS, iterations, len(gaussian.basis)))
    spread, fit = np.empty((2, CHAINS, iterations))
    for at in range(-warm_up, iterations):
        chains.move_scores(is_tuning=at < 0)
        chains.move_spread_with_scores_held()
        chains.move_spread_with_levels_held()
        if at >= 0:
            points[:, at], spread[:, at] = chains.point, np.exp(chains.log_spread)
            quadratic = chains.logits @ gaussian.slope - 0.5 * chains.logits**2 @ gaussian.weight
            fit[:, at] = chains.remainder + quadratic
        if at % 50 == 0:
            progress((at + warm_up) / (warm_up + iterations))

    values, levels = points @ gaussian.basis, np.empty((CHAINS, iterations, len(precision)))
    levels[..., seen] = values[..., gaussian.count :]
    noise = random.standard_normal((CHAINS, iterations, len(unseen))) * spread[..., None]
    levels[..., unseen] = levels[..., seen] @ borrowed + noise @ np.linalg.cholesky(covariance).T
    at_mean = own.log_likelihood(gaussian.logits(points.mean(axis=(0, 1))[None]))[0]
    complexity = float(2 * (at_mean - fit.mean()))
    dic = own.deviance(at_mean) + 2 * complexity
    return Posterior(values[..., : gaussian.count], levels, spread, complexity, dic)
