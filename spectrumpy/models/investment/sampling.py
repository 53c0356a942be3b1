"""MCMC: Hamiltonian moves that a cheap sketch of the model steers, and the model itself accepts.

A poor sketch costs only rejections. The chains keep to the true posterior whatever it is.
"""

from dataclasses import dataclass

import numpy as np

from spectrumpy.core.arrays import TINY, Array
from spectrumpy.core.module import Progress
from spectrumpy.inference.diagnostics import effective_size, r_hat
from spectrumpy.models.investment.calibration import SLOPE, Fit, cost_of, deviates_of, weights_of

CHAINS, _KEPT = 24, 200
#: The sketch bends in so many directions, and is redrawn so often during the warm-up.
_BENDS, _REDRAW = 16, 50
_MOST_LEAPS = 24


@dataclass(frozen=True)
class Posterior:
    #: [draw, prior]
    positions: Array
    r_hat: Array
    effective_size: Array


class _Sketch:
    """Residuals by regression on the inputs' logarithms, in which rates that multiply add up. It is
    quadratic in the directions that the data constrain most, and linear in the rest."""

    def __init__(self, reaches: Array, deviates: Array, residuals: Array) -> None:
        self._reaches = reaches
        levels = self._levels(deviates)[0]
        self._centre = levels.mean(axis=0)
        levels, count = levels - self._centre, levels.shape[1]
        linear = self._regress(levels, residuals)[1:]
        self._directions = np.linalg.svd(linear, full_matrices=False)[0][:, :_BENDS]
        along = levels @ self._directions
        rows, columns = np.triu_indices(along.shape[1])
        found = self._regress(np.hstack([levels, along[:, rows] * along[:, columns]]), residuals)
        self._constant, self._linear = found[0], found[1 : count + 1]
        bends = np.zeros((along.shape[1], along.shape[1], residuals.shape[1]))
        bends[rows, columns] = found[count + 1 :]
        self._bends = (bends + bends.swapaxes(0, 1)).reshape(along.shape[1], -1)

    @staticmethod
    def _regress(features: Array, residuals: Array) -> Array:
        """Runs that fit badly count for little."""
        misfit = np.log1p(residuals**2).sum(axis=1)
        weights = 1 / (1 + np.maximum(misfit - np.median(misfit), 0) ** 2)
        features = np.hstack([np.ones((len(features), 1)), features])
        weighted = features.T * weights
        ridge = 1e-6 * np.eye(features.shape[1])
        return np.linalg.solve(weighted @ features + ridge, weighted @ residuals)

    def _levels(self, deviates: Array) -> tuple[Array, Array]:
        """And their slopes."""
        positions = np.tanh(SLOPE * deviates)
        reach = np.where(positions < 0, *self._reaches)
        return positions * reach, SLOPE * (1 - positions**2) * reach

    def cost_and_slope(self, deviates: Array) -> tuple[Array, Array]:
        levels, slopes = self._levels(deviates)
        levels = levels - self._centre
        along = levels @ self._directions
        bent = (along @ self._bends).reshape(*along.shape, -1)
        residuals = self._constant + levels @ self._linear + (along[:, None] @ bent)[:, 0] / 2
        pull = weights_of(residuals) * residuals
        slope = pull @ self._linear.T + (bent @ pull[..., None])[..., 0] @ self._directions.T
        return cost_of(deviates, residuals), slope * slopes + deviates


def _reaches(fit: Fit) -> Array:
    """[2, prior]: the shares of each input's range that lie below and above its estimate."""
    ends = [np.log(p.shown) if p.low.min() > 0 else p.shown for p in fit.model.data.priors]
    spans: Array = np.diff(np.array(ends)).T
    return 2 * spans / (spans.sum(axis=0) + TINY)


def _leap(
    sketch: _Sketch, start: Array, momentum: Array, root: Array, stride: Array, leaps: int
) -> tuple[Array, Array, Array]:
    """The end points, their gain in kinetic energy, and their loss of the sketch's cost."""
    (before, slope), points, kinetic = sketch.cost_and_slope(start), start, momentum**2
    after = before
    for _leap in range(leaps):
        momentum = momentum - stride / 2 * (slope @ root)
        points = points + stride * (momentum @ root.T)
        after, slope = sketch.cost_and_slope(points)
        momentum = momentum - stride / 2 * (slope @ root)
    return points, (momentum**2 - kinetic).sum(axis=1) / 2, before - after


def sample(fit: Fit, present: Array, iterations: int, seed: int, progress: Progress) -> Posterior:
    """The first third of the iterations improve the sketch and the stride, and are discarded."""
    random, warm_up, reaches = np.random.default_rng(seed), iterations // 3, _reaches(fit)
    centre = fit.descend(deviates_of(present))[1]
    root = np.linalg.cholesky(np.linalg.inv(fit.slope_and_curvature(centre)[1]))
    tried = [*(centre + random.standard_normal((_REDRAW, CHAINS, len(centre))) @ root.T)]
    residuals = [fit.residuals(points) for points in tried]
    current, cost, stride = tried[0].copy(), cost_of(tried[0], residuals[0]), 0.1
    history = np.empty((iterations, *current.shape), np.float32)
    for at in range(iterations):
        if at <= warm_up and at % _REDRAW == 0:
            sketch = _Sketch(reaches, *(np.vstack(seen[at // 2 :]) for seen in (tried, residuals)))
            if at:
                spread = np.cov(history[at // 3 : at].reshape(-1, len(centre)).T)
                root = np.linalg.cholesky(0.7 * np.atleast_2d(spread) + 0.3 * root @ root.T)
        strides = stride * np.exp(random.uniform(-0.7, 0.3, (CHAINS, 1)))
        momentum, leaps = random.standard_normal(current.shape), random.integers(_MOST_LEAPS) + 1
        proposed, kinetic, fall = _leap(sketch, current, momentum, root, strides, int(leaps))
        found = fit.residuals(proposed)
        new_cost = cost_of(proposed, found)
        is_taken = np.log(random.random(CHAINS)) < cost - new_cost - kinetic
        current[is_taken], cost[is_taken] = proposed[is_taken], new_cost[is_taken]
        history[at] = current
        if at < warm_up:
            tried.append(proposed)
            residuals.append(found)
            smooth = np.exp(np.minimum(fall - kinetic, 0)).mean()
            stride = min(stride * np.exp(0.1 * min(smooth - 0.75, is_taken.mean() - 0.3)), 1)
        if at % 10 == 9:
            progress(at + 1, iterations)
    chains = history[warm_up:].swapaxes(0, 1).astype(float)
    drawn = random.choice(chains.reshape(-1, len(centre)), _KEPT)
    return Posterior(np.tanh(SLOPE * drawn), r_hat(chains), effective_size(chains))
