"""MCMC for the regression, whose country effects are an intrinsic conditional autoregression.

Countries without studies are integrated out, and drawn afterwards. Each iteration moves the
standard scores of the normal approximation by Hamiltonian Monte Carlo, and then the spreads with
the scores held. Metropolis tests on the true likelihood make the result exact.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from spectrumpy.core.arrays import Array
from spectrumpy.inference.diagnostics import effective_size, r_hat
from spectrumpy.inference.hamiltonian import Hamiltonian, Target, accepted
from spectrumpy.inference.modes import expansion_by_differences, find_mode
from spectrumpy.models.hepatitis_b.equations.approximation import (
    Normal,
    Quadratic,
    Regression,
    likeliest_logits,
    normal_at,
    study_variance,
)
from spectrumpy.models.hepatitis_b.equations.regression import Data

CHAINS = 4
#: Of a spread's square root. Below it the precision is too ill-conditioned to factor.
_LEAST_ROOT = 0.03
#: Of the Student's t that spreads are proposed from.
_FREEDOM = 6
#: The deviance is averaged over about so many draws of each chain.
_DEVIANCE_DRAWS = 500


class Posterior(NamedTuple):
    """Draws are [chain, iteration, ...]."""

    effects: Array
    #: Each country's logit at covariates of zero: the intercept and its own effect.
    levels: Array
    spread: Array
    #: Zero where studies have no effect of their own.
    study_spread: Array
    #: The effective number of parameters.
    complexity: float
    dic: float

    def diagnostics(self) -> tuple[Array, Array]:
        """R-hat and effective size of the effects, the intercept, the spreads and the levels."""
        spreads = [self.spread, self.study_spread] if self.study_spread.any() else [self.spread]
        shared = np.stack([self.levels.mean(axis=-1), *spreads], axis=-1)
        draws = np.concatenate([self.effects, shared, self.levels], axis=-1)
        return r_hat(draws), effective_size(draws)


class _Proposal:
    """A Student's t for the spreads' square roots, which are near normal even beside zero."""

    def __init__(self, centre: Array, covariance: Array) -> None:
        from scipy import linalg

        self.centre, self.covariance = centre, covariance
        self._root, self._precision = linalg.cholesky(covariance), linalg.inv(covariance)

    def draw(self, random: Generator) -> Array:
        scale = np.sqrt(_FREEDOM / random.chisquare(_FREEDOM, (CHAINS, 1)))
        return self.centre + scale * random.standard_normal((CHAINS, len(self.centre))) @ self._root

    def log_density(self, roots: Array) -> Array:
        distance = ((roots - self.centre) @ self._precision * (roots - self.centre)).sum(axis=1)
        return -(_FREEDOM + len(self.centre)) / 2 * np.log1p(distance / _FREEDOM)


def _log_density_of_roots(normal: Normal) -> Array:
    """[chain]: the spreads' marginal density, carried to their square roots."""
    return normal.log_marginal + np.log(normal.spreads).sum(axis=1) / 2


def _likeliest_roots(regression: Regression, quadratic: Quadratic, start: Array) -> _Proposal:
    """Laplace's approximation for the spreads' square roots."""
    from scipy import linalg

    normal = normal_at(regression, quadratic, start[None] ** 2)

    def costs(roots: Array) -> Array:
        found = -_log_density_of_roots(normal.at(np.maximum(roots, _LEAST_ROOT) ** 2))
        return np.where(roots.min(axis=1) > _LEAST_ROOT, found, np.inf)

    mode = find_mode(partial(expansion_by_differences, costs), start, radius=0.2, tolerance=0.01)
    covariance = linalg.inv(mode.curvature) if mode.has_converged else 0.05 * np.eye(len(start))
    return _Proposal(mode.point, covariance)


class _Chains:
    def __init__(self, regression: Regression, has_study_effects: bool, random: Generator) -> None:
        self.regression, self.random = regression, random
        self.moves = Hamiltonian(random, is_near_standard=True)
        roots = np.array([1, 0.6] if has_study_effects else [1.0])
        for _round in range(2):
            logits = likeliest_logits(regression, roots**2)
            self.quadratic = Quadratic.around(regression.data, logits[None])
            self.proposal = _likeliest_roots(regression, self.quadratic, roots)
            roots = self.proposal.centre
        size = regression.size + has_study_effects * len(logits)
        self.scores: Array = random.standard_normal((CHAINS, size))
        self._start_at(np.maximum(self.proposal.draw(random), roots / 2) ** 2)

    def _start_at(self, spreads: Array) -> None:
        self.normal = normal_at(self.regression, self.quadratic, spreads)
        self.costs = self._costs(self.normal, self.scores)

    def _costs(self, normal: Normal, scores: Array) -> Array:
        remainder = self.quadratic.remainders(normal.logits(scores)).sum(axis=1)
        return (scores**2).sum(axis=1) / 2 - remainder

    def _slopes(self, scores: Array) -> Array:
        by_logit = self.quadratic.remainder_slopes(self.normal.logits(scores))
        return scores - self.normal.score_slopes(by_logit)

    def _move_scores(self, is_tuning: bool) -> None:
        target = Target(partial(self._costs, self.normal), self._slopes)
        moved = self.moves.move(target, self.scores, self.costs, is_tuning=is_tuning)
        self.scores, self.costs = moved

    def _move_spreads(self) -> None:
        """Mostly independent proposals. A few short steps free a chain that those cannot move."""
        present, roots = np.sqrt(self.normal.spreads), self.proposal.draw(self.random)
        if self.random.random() < 0.1:
            roots, log_ratio = present + (roots - self.proposal.centre) / 2, np.zeros(CHAINS)
        else:
            log_ratio = self.proposal.log_density(present) - self.proposal.log_density(roots)
        log_ratio[roots.min(axis=1) < _LEAST_ROOT] = -np.inf
        proposed = self.normal.at(np.maximum(roots, _LEAST_ROOT) ** 2)
        costs = self._costs(proposed, self.scores)
        log_ratio += _log_density_of_roots(proposed) - _log_density_of_roots(self.normal)
        is_taken = accepted(log_ratio + self.costs - costs, self.random)
        self.normal.adopt(proposed, is_taken)
        self.costs = np.where(is_taken, costs, self.costs)

    def advance(self, is_tuning: bool = False) -> None:
        self._move_scores(is_tuning)
        self._move_spreads()

    def adapt(self, iterations: int) -> None:
        """A stretch of warm-up, to whose draws the quadratic and the proposal are then fitted."""
        logits, roots = [], []
        for at in range(iterations):
            self.advance(is_tuning=True)
            roots.append(np.sqrt(self.normal.spreads))
            if at % max(iterations // 50, 1) == 0:
                logits.append(self.normal.logits(self.scores))
        drawn = np.vstack(roots)
        covariance = 0.7 * np.cov(drawn.T) + 0.3 * self.proposal.covariance
        self.proposal = _Proposal(drawn.mean(axis=0), covariance)
        self.quadratic = Quadratic.around(self.regression.data, np.vstack(logits))
        self._start_at(self.normal.spreads)


def _dic(chains: _Chains, parameters: Array, spreads: Array) -> tuple[float, float]:
    """The effective number of parameters and the DIC (Spiegelhalter et al. 2002). The studies' own
    effects are integrated out: counted as parameters, they would let any structure fit alike."""

    def log_likelihood(parameters: Array, spreads: Array) -> float:
        logits, variance = chains.regression.logits(parameters), study_variance(spreads)
        return float(chains.quadratic.marginal_log_likelihood(logits, variance).mean())

    step = max(parameters.shape[1] // _DEVIANCE_DRAWS, 1)
    draws = [np.concatenate(each[:, ::step]) for each in (parameters, spreads)]
    # A few draws at a time stay in the processor's cache.
    batches = range(0, len(draws[0]), CHAINS)
    mean = np.mean([log_likelihood(*(each[at : at + CHAINS] for each in draws)) for at in batches])
    at_mean = log_likelihood(*(each.mean(axis=0, keepdims=True) for each in draws))
    complexity = float(2 * (at_mean - mean))
    return complexity, chains.regression.data.deviance(at_mean) + 2 * complexity


class _Unstudied:
    """The countries without studies. Given the others' levels u, theirs are normal with mean
    -Q₀₀⁻¹ Q₀₁ u and covariance σ² Q₀₀⁻¹, for the precision Q."""

    def __init__(self, precision: Array, studied: NDArray[np.intp]) -> None:
        from scipy import linalg

        self._studied, self._others = studied, np.setdiff1d(np.arange(len(precision)), studied)
        across = precision[np.ix_(self._others, studied)]
        self._root = np.empty((0, 0))
        if len(self._others):
            factor = linalg.cholesky(precision[np.ix_(self._others, self._others)], lower=True)
            self._root = linalg.solve_triangular(factor, np.eye(len(factor)), lower=True)
        self._borrowing = -(self._root @ across).T @ self._root
        #: The precision of the studied countries, with the others integrated out.
        self.car = precision[np.ix_(studied, studied)] + self._borrowing @ across

    def all_levels(self, studied_levels: Array, spread: Array, random: Generator) -> Array:
        levels = np.empty((*spread.shape, len(self._studied) + len(self._others)))
        noise = random.standard_normal((*spread.shape, len(self._others))) * spread[..., None]
        levels[..., self._studied] = studied_levels
        levels[..., self._others] = studied_levels @ self._borrowing + noise @ self._root
        return levels


def sample(
    data: Data,
    precision: Array,
    iterations: int,
    seed: int,
    progress: Callable[[float], None] = lambda share: None,
    *,
    has_study_effects: bool,
) -> Posterior:
    """`iterations` draws in each chain, after a quarter as many of warm-up. The intercept's prior
    is flat, so the studies must hold at least one positive and one negative."""
    random = np.random.default_rng(seed)
    studied, country = np.unique(data.country, return_inverse=True)
    unstudied = _Unstudied(precision, studied)
    in_order = replace(data, country=country).only(np.argsort(country, kind="stable"))
    regression = Regression(in_order, unstudied.car)
    chains, warm_up = _Chains(regression, has_study_effects, random), max(iterations // 4, 50)
    for share in 0.3, 0.5:
        chains.adapt(round(share * warm_up))
        progress(share / 4)
    for _iteration in range(warm_up // 5):
        chains.advance(is_tuning=True)

    parameters = np.empty((CHAINS, iterations, regression.size))
    spreads = np.empty((CHAINS, iterations, 1 + has_study_effects))
    for at in range(iterations):
        chains.advance()
        parameters[:, at] = chains.normal.parameters(chains.scores)
        spreads[:, at] = chains.normal.spreads
        if at % 50 == 0:
            progress((at + warm_up) / (warm_up + iterations))

    effects, studied_levels = np.split(parameters, [regression.count], axis=-1)
    levels = unstudied.all_levels(studied_levels, spreads[..., 0], random)
    between = spreads[..., 0], spreads[..., 1:].sum(axis=-1)
    return Posterior(effects, levels, *between, *_dic(chains, parameters, spreads))
