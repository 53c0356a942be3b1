"""MCMC: Hamiltonian moves that a cheap sketch of the model steers, and the model itself accepts.

A poor sketch costs only rejections. The chains keep to the true posterior whatever it is.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from spectrumpy.core.arrays import TINY, Array
from spectrumpy.core.module import Progress
from spectrumpy.inference import hamiltonian
from spectrumpy.inference.diagnostics import effective_size, r_hat
from spectrumpy.inference.parallel import Workers
from spectrumpy.models.investment.equations.calibration import (
    SLOPE,
    Fit,
    cost_of,
    deviates_of,
    weights_of,
)

_Report = Callable[[float], None]

CHAINS, _DRAWS = 24, 200
#: The chains move in so many batches, each on a core. More would gain little, as a batch of six
#: takes nearly as long as one of twelve.
_GROUPS = 2
#: The first sketch is drawn from runs around the mode: for each group, so many batches of so many.
_SCATTERED = 6, 100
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
        levels = levels - self._centre
        linear = self._regress(levels, residuals, np.arange(0))[1:]
        influence = np.linalg.norm(linear, axis=1) * levels.std(axis=0)
        # Bends in n inputs are n² / 2 coefficients, and each needs about four runs.
        self._bent = np.argsort(-influence)[: min(_BENDS, int(np.sqrt(len(levels) / 2)))]
        found, count = self._regress(levels, residuals, self._bent), len(self._bent)
        self._constant, self._linear = found[0], found[1 : len(linear) + 1]
        # Reading the bends takes much of a leap's time, and single precision is enough to steer by.
        bends = np.zeros((count, count, residuals.shape[1]), np.float32)
        bends[np.triu_indices(count)] = found[len(linear) + 1 :]
        self._bends = (bends + bends.swapaxes(0, 1)).reshape(count, -1)

    @staticmethod
    def _regress(levels: Array, residuals: Array, bent: NDArray[np.intp]) -> Array:
        """[feature, residual] coefficients of a constant, the levels, and the products of those that
        are `bent`. Runs that fit badly count for little."""
        from scipy import linalg

        misfit = np.log1p(residuals**2).sum(axis=1)
        weights = 1 / np.hypot(1, np.maximum(misfit - np.median(misfit), 0))
        along = levels.T[bent]
        products = [weights * level * along[at:] for at, level in enumerate(along)]
        features = np.vstack([weights, weights * levels.T, *products])
        factor = linalg.cho_factor(features @ features.T + 1e-6 * np.eye(len(features)))
        found = linalg.cho_solve(factor, features @ (weights[:, np.newaxis] * residuals))
        return np.ascontiguousarray(found)

    def _levels(self, deviates: Array) -> tuple[Array, Array]:
        """And their slopes."""
        positions = np.tanh(SLOPE * deviates)
        reach = np.where(positions < 0, self._reaches[0], self._reaches[1])
        return positions * reach, SLOPE * (1 - positions**2) * reach

    def _residuals(self, levels: Array) -> tuple[Array, Array]:
        """And the [chain, bent input, residual] slopes that the bends add."""
        levels = levels - self._centre
        along = levels.take(self._bent, axis=1).astype(np.float32)
        added = (along @ self._bends).reshape(*along.shape, -1)
        return self._constant + levels @ self._linear + (along[:, None] @ added)[:, 0] / 2, added

    def cost(self, deviates: Array) -> Array:
        return cost_of(deviates, self._residuals(self._levels(deviates)[0])[0])

    def slope(self, deviates: Array) -> Array:
        levels, slopes = self._levels(deviates)
        residuals, added = self._residuals(levels)
        pull = weights_of(residuals) * residuals
        slope = pull @ self._linear.T
        slope[:, self._bent] += (added @ pull.astype(np.float32)[..., None])[..., 0]
        return slope * slopes + deviates


def _reaches(fit: Fit) -> Array:
    """[2, prior]: the shares of each input's range that lie below and above its estimate."""
    ends = [np.log(p.shown) if p.low.min() > 0 else p.shown for p in fit.model.data.priors]
    spans: Array = np.diff(np.array(ends)).T
    return 2 * spans / (spans.sum(axis=0) + TINY)


class _Noting:
    """The true cost, which notes each run of the model as a row: its deviates and its residuals."""

    def __init__(self, fit: Fit) -> None:
        self._fit, self._runs = fit, list[Array]()

    def cost(self, deviates: Array) -> Array:
        residuals = self._fit.residuals(deviates)
        self._runs.append(np.hstack([deviates, residuals]))
        return cost_of(deviates, residuals)

    def notes(self) -> Array:
        runs, self._runs = self._runs, []
        return np.vstack(runs)


def _mode(fit: Fit, present: Array, progress: _Report) -> tuple[Array, Array]:
    """And the root of the covariance there."""
    mode = fit.mode(deviates_of(present))
    return mode.point, mode.root()


def _scattered_runs(
    fit: Fit, centre: Array, root: Array, scores: Array, progress: _Report
) -> Array:
    """Notes of the runs at these [batch, run, prior] standard scores."""
    noting = _Noting(fit)
    for batch in scores:
        noting.cost(centre + batch @ root.T)
    return noting.notes()


def _sketched(fit: Fit, runs: Array, progress: _Report) -> hamiltonian.Target:
    deviates, residuals = np.hsplit(runs, [len(fit.model.data.priors)])
    sketch, noting = _Sketch(_reaches(fit), deviates, residuals), _Noting(fit)
    return hamiltonian.Target(noting.cost, sketch.slope, sketch.cost, noting.notes)


def _has_converged(chains: Array) -> bool:
    return bool(r_hat(chains).max() < _R_HAT and effective_size(chains).min() >= _EFFECTIVE_SIZE)


def sample(fit: Fit, present: Array, iterations: int, seed: int, progress: Progress) -> Posterior:
    """Until the chains converge, or have made so many iterations. The warm-up improves the sketch
    and the step, and is discarded. It is longer where more iterations are allowed.

    The workers do all the linear algebra, so a seed gives the same draws whatever their number."""
    random = np.random.default_rng(seed)
    warm_up = min(iterations // 3, max(iterations // 15, 400))
    scores = random.standard_normal((_GROUPS, *_SCATTERED, len(present)))

    def starting(part: float) -> None:
        progress(0, iterations)

    with Workers(_GROUPS) as workers:
        ((centre, root),) = workers.map(_mode, [(fit, present)], starting)
        runs = workers.map(_scattered_runs, [(fit, centre, root, own) for own in scores], starting)
        first_runs = sum(map(len, runs))

        def retarget(notes: list[Array]) -> hamiltonian.Target:
            """From the later half of the runs so far, and never from fewer than the first time."""
            runs.extend(notes)
            every = np.vstack(runs)
            later = every[(len(every) - first_runs) // 2 :]
            return workers.map(_sketched, [(fit, later)], lambda part: None)[0]

        chains = hamiltonian.sample(
            retarget([]),
            runs[0][:CHAINS, : len(root)],
            root,
            random,
            workers,
            warm_up=warm_up,
            iterations=iterations - warm_up,
            groups=_GROUPS,
            window=_REDRAW,
            most_leaps=_MOST_LEAPS,
            retarget=retarget,
            is_enough=_has_converged,
            progress=progress,
        )
    drawn = random.choice(chains.reshape(-1, len(root)), _DRAWS)
    return Posterior(np.tanh(SLOPE * drawn), r_hat(chains), effective_size(chains))
