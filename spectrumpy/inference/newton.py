"""Newton's method from several starts at once, for a cost that is cheap only in batches.

A cost is a negative log density: [point, parameter] to [point].
"""

from collections.abc import Callable

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.inference.modes import Mode

Cost = Callable[[Array], Array]

#: Added to the curvature's eigenvalues. The first gives Newton's step and the last a short descent.
_DAMPING = np.array([0, 0, 0, 0.3, 1, 3, 10, 30, 100, 1e3, 1e4, 1e5, 1e6, 1e8])
_LENGTHS = np.array([2, 1, 0.5, *[1] * (len(_DAMPING) - 3)])
#: The least curvature allowed in any direction, in units of the parameters' scales.
_FLATTEST = 0.05


def expansions(cost: Cost, points: Array, step: float) -> tuple[Array, Array, Array]:
    """The cost, slope and curvature at each of `points`, by finite differences in one batch."""
    count, size = points.shape
    moves, (rows, columns) = step * np.eye(size), np.triu_indices(size, 1)
    offsets = np.concatenate([np.zeros((1, size)), moves, -moves, moves[rows] + moves[columns]])
    costs = cost((points[:, np.newaxis] + offsets).reshape(-1, size)).reshape(count, -1)
    centre, ahead, behind, both = np.split(costs, [1, 1 + size, 1 + 2 * size], axis=1)
    curvature = np.zeros((count, size, size))
    with np.errstate(invalid="ignore"):
        curvature[:, rows, columns] = both - ahead[:, rows] - ahead[:, columns] + centre
        curvature += curvature.swapaxes(1, 2)
        curvature[:, range(size), range(size)] = ahead + behind - 2 * centre
        slope = (ahead - behind) / (2 * step)
    slope, curvature = (np.where(np.isfinite(part), part, 0) for part in (slope, curvature))
    return centre[:, 0], slope, curvature / step**2


def find_modes(
    cost: Cost, starts: Array, scales: Array, rounds: int = 40, tolerance: float = 0.02
) -> list[Mode]:
    """The mode reached from each start, the lowest cost first. Each round makes two calls: one for
    the differences, and one that tries steps of every damping. `scales` are the parameters' rough
    spreads. A start has converged when a round gains less than `tolerance`."""

    def scaled_cost(points: Array) -> Array:
        return np.nan_to_num(cost(points * scales), nan=np.inf, posinf=np.inf)

    points, (count, size) = starts / scales, starts.shape
    costs, curvatures = np.full(count, np.inf), np.zeros((count, size, size))
    moving = np.arange(count)
    for _round in range(rounds):
        here, slope, curvature = expansions(scaled_cost, points[moving], 1e-4)
        values, vectors = np.linalg.eigh(curvature)
        values = np.maximum(np.abs(values), _FLATTEST)[:, np.newaxis]
        curvatures[moving] = (vectors * values) @ vectors.swapaxes(1, 2)
        along = slope[:, np.newaxis] @ vectors / (values + _DAMPING[:, np.newaxis])
        tried = points[moving, np.newaxis] - _LENGTHS[:, None] * along @ vectors.swapaxes(1, 2)
        found = scaled_cost(tried.reshape(-1, size)).reshape(len(moving), -1)
        best = found.argmin(axis=1)
        lowest = found.min(axis=1)
        points[moving[lowest < here]] = tried[range(len(moving)), best][lowest < here]
        costs[moving] = np.minimum(here, lowest)
        moving = moving[lowest < here - tolerance]
        if not moving.size:
            break
    return [
        Mode(
            points[at] * scales,
            costs[at],
            curvatures[at] / np.outer(scales, scales),
            at not in moving,
        )
        for at in np.argsort(costs)
    ]
