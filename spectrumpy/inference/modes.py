"""The most probable point of a posterior, and its curvature there.

A cost is the negative log of a density, less any constant.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from spectrumpy.core.arrays import Array


class Expansion(NamedTuple):
    """A cost to second order. The curvature may be approximate, as Gauss and Newton's is."""

    cost: float
    slope: Array
    curvature: Array


class Mode(NamedTuple):
    point: Array
    cost: float
    curvature: Array
    #: False where the search ran out of rounds or stalled. The point is still the best found.
    has_converged: bool

    def root(self) -> Array:
        """R, for which R Rᵀ is the covariance of Laplace's approximation."""
        from scipy import linalg

        upper = linalg.cholesky(self.curvature)
        return linalg.solve_triangular(upper, np.eye(len(upper)))


def _promised_fall(expansion: Expansion) -> float:
    """What a full Newton step would take off the cost: gᵀ H⁻¹ g / 2."""
    from scipy import linalg

    try:
        factor = linalg.cho_factor(expansion.curvature)
    except linalg.LinAlgError:
        return np.inf
    return float(expansion.slope @ linalg.cho_solve(factor, expansion.slope) / 2)


def find_mode(
    expand: Callable[[Array], Expansion],
    start: Array,
    *,
    rounds: int = 100,
    tolerance: float = 1e-3,
    radius: float = 1.0,
) -> Mode:
    """Newton's method in a trust region, whose first `radius` is in the parameters' units. It ends
    when the cost is within `tolerance` of its least. A point whose cost is not finite is stepped
    back from. `expand` is called once a round."""
    from scipy import optimize

    expansions: dict[bytes, Expansion] = {}

    def at(point: Array) -> Expansion:
        key = point.tobytes()
        if key not in expansions:
            found = expand(point)
            if not all(np.isfinite(part).all() for part in found):
                found = Expansion(np.inf, np.ones(len(point)), np.eye(len(point)))
            expansions[key] = found
        return expansions[key]

    def is_near(point: Array) -> bool:
        return _promised_fall(at(point)) < tolerance

    def stop_when_near(intermediate_result: Any) -> None:
        if is_near(intermediate_result.x):
            raise StopIteration

    point = np.array(start, dtype=float)
    if np.isfinite(at(point).cost) and not is_near(point):
        point = optimize.minimize(
            lambda point: at(point).cost,
            point,
            jac=lambda point: at(point).slope,
            hess=lambda point: at(point).curvature,
            method="trust-exact",
            callback=stop_when_near,
            options={"maxiter": rounds, "initial_trust_radius": radius, "gtol": 0},
        ).x
    best = at(point)
    return Mode(point, float(best.cost), best.curvature, is_near(point))


def residuals_and_jacobian(
    residuals: Callable[[Array], Array], point: Array, nudge: float = 1e-4
) -> tuple[Array, Array]:
    """[residual] and [parameter, residual], by forward differences in one batch."""
    found = residuals(point + np.vstack([np.zeros(len(point)), nudge * np.eye(len(point))]))
    return found[0], (found[1:] - found[0]) / nudge


def expansion_by_differences(
    costs: Callable[[Array], Array], point: Array, nudge: float = 1e-3
) -> Expansion:
    """Of a cost of [batch, parameter], by central differences in one batch of 1 + n + n² points."""
    count, steps = len(point), nudge * np.eye(len(point))
    rows, columns = np.triu_indices(count, 1)
    moves = np.vstack([steps, steps[rows] + steps[columns]])
    found = costs(point + np.vstack([np.zeros(count), moves, -moves]))
    forward, backward = np.split(found[1:], 2)
    with np.errstate(invalid="ignore"):
        along = (forward + backward - 2 * found[0]) / nudge**2
        curvature = np.diag(along[:count])
        across = (along[count:] - along[rows] - along[columns]) / 2
        slope = (forward - backward)[:count] / (2 * nudge)
    curvature[rows, columns] = curvature[columns, rows] = across
    return Expansion(found[0], slope, curvature)
