"""Adaptive importance sampling with mixtures of Student t distributions.

Each round draws from a mixture fitted to the weighted draws so far, and weighs every draw against
all the proposals so far, so that none is wasted.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.inference.modes import Mode
from spectrumpy.inference.newton import Cost

if TYPE_CHECKING:
    from numpy.random import Generator

_DEGREES = 7
_COMPONENTS = 4
#: Mixtures are fitted to these powers of the density in turn. The low one reaches along curved
#: tails, whose absence the effective count cannot show, and so does a least number of rounds.
_TEMPERING, _FEWEST_ROUNDS = (0.9, 0.9, 0.4), 10
#: Weights are flattened until so many draws are effective, before a mixture is fitted to them.
_FEWEST_TO_FIT = 200
#: A mixture is fitted to a resample of this size, in so many steps.
_FITTED_TO, _FITTING_STEPS = 3000, 6


def _log_sum(terms: Array) -> Array:
    """ln Σ exp, over the first axis."""
    largest = terms.max(axis=0)
    return largest + np.log(np.exp(terms - largest).sum(axis=0))


@dataclass(frozen=True)
class Mixture:
    shares: Array
    #: [component, parameter]
    centres: Array
    #: [component, parameter, parameter]: the Cholesky factors of the scale matrices.
    roots: Array

    def draw(self, random: Generator, count: int) -> Array:
        counts = np.diff(np.round(count * self.shares.cumsum()), prepend=0).astype(int)
        deviates = random.standard_normal((count, self.centres.shape[1]))
        deviates *= np.sqrt(_DEGREES / random.chisquare(_DEGREES, (count, 1)))
        parts = zip(self.centres, self.roots, np.split(deviates, counts.cumsum()[:-1]), strict=True)
        return np.concatenate([centre + part @ root.T for centre, root, part in parts])

    def terms(self, points: Array) -> tuple[Array, Array]:
        """[component, point]: each component's log density with its share, less a constant of the
        dimension, and the squared Mahalanobis distance."""
        distances = np.empty((len(self.shares), len(points)))
        # A product with the inverse took two thirds of the time of scipy's triangular solve.
        for at, inverse in enumerate(np.linalg.inv(self.roots)):
            standard = (points - self.centres[at]) @ inverse.T
            distances[at] = np.einsum("ij,ij->i", standard, standard)
        heights = np.log(self.shares) - np.log(self.roots.diagonal(0, 1, 2)).sum(axis=1)
        falls = (_DEGREES + points.shape[1]) / 2 * np.log1p(distances / _DEGREES)
        return heights[:, np.newaxis] - falls, distances

    def log_density(self, points: Array) -> Array:
        return _log_sum(self.terms(points)[0])


def normalised(log_weights: Array) -> Array:
    weights = np.exp(log_weights - log_weights.max())
    return weights / weights.sum()


def effective_count(weights: Array) -> float:
    """Kish's effective sample size, 1 / Σw², of weights that add up to one."""
    return float(1 / np.square(weights).sum())


def resampled(weights: Array, count: int, random: Generator) -> np.ndarray:
    """The indices of `count` draws of equal weight, by systematic resampling."""
    marks = (random.random() + np.arange(count)) / count
    return np.minimum(np.searchsorted(weights.cumsum(), marks), len(weights) - 1)


def _flattened(log_weights: Array) -> Array:
    for power in 0.8 ** np.arange(60):
        weights = normalised(power * log_weights)
        if effective_count(weights) >= _FEWEST_TO_FIT:
            break
    return weights


def _fitted(points: Array, weights: Array, random: Generator) -> Mixture:
    """By expectation and maximisation, from a split of the draws about some of their own. Each
    component is drawn a little towards the spread of all, so that none collapses."""
    kept, repeats = np.unique(resampled(weights, _FITTED_TO, random), return_counts=True)
    effective, size = min(effective_count(weights), len(kept)), points.shape[1]
    points, weights = points[kept], repeats / _FITTED_TO
    apart = points - weights @ points
    overall = (apart.T * weights) @ apart
    overall += np.diag(1e-6 * overall.diagonal() + 1e-12)
    seeds = points[random.choice(len(points), _COMPONENTS, p=weights)]
    roots = np.linalg.cholesky(overall)[np.newaxis].repeat(_COMPONENTS, axis=0)
    mixture = Mixture(np.full(_COMPONENTS, 1 / _COMPONENTS), seeds, roots)
    for _step in range(_FITTING_STEPS):
        terms, distances = mixture.terms(points)
        belonging = np.exp(terms - _log_sum(terms)) * weights + 1e-300
        pulls = belonging * (_DEGREES + size) / (_DEGREES + distances)
        shares = belonging.sum(axis=1)
        centres = pulls @ points / pulls.sum(axis=1, keepdims=True)
        apart = points - centres[:, np.newaxis]
        scatter = effective * (apart.swapaxes(1, 2) * pulls[:, np.newaxis]) @ apart
        scales = (scatter + size / 2 * overall) / (effective * shares + size / 2)[:, None, None]
        shares = shares + 0.02
        mixture = Mixture(shares / shares.sum(), centres, np.linalg.cholesky(scales))
    return mixture


def _around(modes: Sequence[Mode]) -> Mixture:
    """The best mode has most of the draws, and any that is nearly as good has some."""
    least = min(mode.cost for mode in modes)
    near = [mode for mode in modes if mode.cost <= least + 10]
    shares = normalised(np.array([-mode.cost / 4 for mode in near]))
    roots = np.linalg.cholesky(np.linalg.inv([mode.curvature for mode in near]))
    return Mixture(shares, np.array([mode.point for mode in near]), roots)


@dataclass(frozen=True)
class Sample:
    #: [draw, parameter]. Those of no density are left out.
    points: Array
    weights: Array
    evaluations: int

    @property
    def effective(self) -> float:
        return effective_count(self.weights) if self.weights.size else 0


def sample(
    cost: Cost,
    modes: Sequence[Mode],
    random: Generator,
    *,
    is_enough: Callable[[Sample], bool],
    draws: int = 2000,
    rounds: int = 60,
) -> Sample:
    """Add rounds of `draws` until the sample is enough. The caller judges one that never was."""
    points, costs, proposed = np.empty((0, len(modes[0].point))), np.empty(0), np.empty(0)
    if not any(np.isfinite(mode.cost) for mode in modes):
        return Sample(points, costs, 0)
    proposals = [_around(modes)]
    for done in range(1, rounds + 1):
        new = proposals[-1].draw(random, draws)
        new_costs = cost(new)
        new, new_costs = new[np.isfinite(new_costs)], new_costs[np.isfinite(new_costs)]
        earlier = np.logaddexp(proposed, proposals[-1].log_density(points))
        latest = _log_sum(np.array([each.log_density(new) for each in proposals]))
        points, costs = np.concatenate([points, new]), np.concatenate([costs, new_costs])
        proposed = np.concatenate([earlier, latest])
        if len(points) <= points.shape[1]:
            return Sample(points[:0], costs[:0], done * draws)
        found = Sample(points, normalised(-costs - proposed), done * draws)
        if is_enough(found) and done >= _FEWEST_ROUNDS:
            break
        power = _TEMPERING[done % len(_TEMPERING)]
        proposals.append(_fitted(points, _flattened(-power * costs - proposed), random))
    return found
