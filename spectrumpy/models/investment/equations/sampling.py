"""MCMC: Hamiltonian moves that a cheap sketch of the model steers, and the model itself accepts.

A poor sketch costs only rejections. The chains keep to the true posterior whatever it is.
"""

from dataclasses import dataclass

import numpy as np

from spectrumpy.core.arrays import TINY, Array
from spectrumpy.core.module import Progress
from spectrumpy.inference import hamiltonian
from spectrumpy.inference.diagnostics import effective_size, r_hat
from spectrumpy.models.investment.equations.calibration import (
    SLOPE,
    Fit,
    cost_of,
    deviates_of,
    weights_of,
)

CHAINS, _DRAWS = 24, 200
#: The sketch bends in up to so many inputs, and is redrawn so often during the warm-up.
_BENDS, _REDRAW = 48, 50
#: A leap on the sketch costs a hundredth of a run of the model, so paths can be long.
_MOST_LEAPS = 64
#: The chains stop when every input has an R-hat below this, and so many effective draws.
_R_HAT, _EFFECTIVE_SIZE = 1.05, 400


@dataclass(frozen=True)
class Posterior:
    #: [draw, prior]
    positions: Array
    r_hat: Array
    effective_size: Array


class _Sketch:
    """Residuals by regression on the inputs' logarithms, in which rates that multiply add up. It is
    quadratic in the inputs that move the fit most, and linear in the rest."""

    def __init__(self, reaches: Array, deviates: Array, residuals: Array) -> None:
        self._reaches = reaches
        levels = self._levels(deviates)[0]
        self._centre = levels.mean(axis=0)
        levels, count = levels - self._centre, levels.shape[1]
        linear = self._regress(levels, residuals)[1:]
        influence = np.linalg.norm(linear, axis=1) * levels.std(axis=0)
        # Bends in n inputs are n² / 2 coefficients, and each needs about four runs.
        most = min(_BENDS, int(np.sqrt(len(levels) / 2)))
        self._directions = np.eye(count)[:, np.argsort(-influence)[:most]]
        along = levels @ self._directions
        rows, columns = np.triu_indices(along.shape[1])
        found = self._regress(np.hstack([levels, along[:, rows] * along[:, columns]]), residuals)
        self._constant, self._linear = found[0], found[1 : count + 1]
        bends = np.zeros((along.shape[1], along.shape[1], residuals.shape[1]))
        bends[rows, columns] = found[count + 1 :]
        self._bends = (bends + bends.swapaxes(0, 1)).reshape(along.shape[1], -1)

    @staticmethod
    def _regress(features: Array, residuals: Array) -> Array:
        """Runs that fit badly count for little. The normal equations are solved by Cholesky."""
        from scipy import linalg

        misfit = np.log1p(residuals**2).sum(axis=1)
        errors = np.hypot(1, np.maximum(misfit - np.median(misfit), 0))[:, np.newaxis]
        features = np.hstack([np.ones((len(features), 1)), features]) / errors
        ridge = 1e-6 * np.eye(features.shape[1])
        return linalg.cho_solve(
            linalg.cho_factor(features.T @ features + ridge), features.T @ (residuals / errors)
        )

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


class _Steering:
    """The true cost, which remembers the points tried during the warm-up for redrawing the sketch."""

    def __init__(self, fit: Fit, most: int) -> None:
        self._fit, self._most, self._reaches = fit, most, _reaches(fit)
        self._tried: list[tuple[Array, Array]] = []

    def cost(self, deviates: Array) -> Array:
        residuals = self._fit.residuals(deviates)
        if len(self._tried) < self._most:
            self._tried.append((deviates.copy(), residuals))
        return cost_of(deviates, residuals)

    def target(self) -> hamiltonian.Target:
        """From the later half of the moves so far."""
        recent = self._tried[max(len(self._tried) - _REDRAW, 0) // 2 :]
        sketch = _Sketch(self._reaches, *(np.vstack(part) for part in zip(*recent, strict=True)))
        return hamiltonian.Target(
            self.cost,
            lambda deviates: sketch.cost_and_slope(deviates)[1],
            lambda deviates: sketch.cost_and_slope(deviates)[0],
        )


def _has_converged(chains: Array) -> bool:
    return bool(r_hat(chains).max() < _R_HAT and effective_size(chains).min() >= _EFFECTIVE_SIZE)


def sample(fit: Fit, present: Array, iterations: int, seed: int, progress: Progress) -> Posterior:
    """Until the chains converge, or have made so many iterations. The warm-up improves the sketch
    and the step, and is discarded. It is longer where more iterations are allowed."""
    random = np.random.default_rng(seed)
    warm_up = min(iterations // 3, max(iterations // 15, 400))
    mode, steering = fit.mode(deviates_of(present)), _Steering(fit, _REDRAW + warm_up + 1)
    root = mode.root()
    scattered = mode.point + random.standard_normal((_REDRAW, CHAINS, len(root))) @ root.T
    for points in scattered:
        steering.cost(points)
    chains = hamiltonian.sample(
        steering.target(),
        scattered[0],
        root,
        random,
        warm_up=warm_up,
        iterations=iterations - warm_up,
        window=_REDRAW,
        most_leaps=_MOST_LEAPS,
        retarget=steering.target,
        is_enough=_has_converged,
        progress=progress,
    )
    drawn = random.choice(chains.reshape(-1, len(root)), _DRAWS)
    return Posterior(np.tanh(SLOPE * drawn), r_hat(chains), effective_size(chains))
