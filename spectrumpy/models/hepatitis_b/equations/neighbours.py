"""Which countries are neighbours, by place and income, and the CAR precision that follows."""

from itertools import product
from typing import NamedTuple

import numpy as np

from spectrumpy.core.arrays import TINY, Array

#: Geography to income.
RATIOS = {"1:0": (1, 0), "1:1": (1, 1), "2:1": (2, 1), "1:2": (1, 2)}
#: Multiples of the greatest distance from any country to its nearest.
RADII = ("1", "2", "3")
#: The power of the distance that a neighbour's weight falls with.
POWERS = {"1": 0, "1/d": 1, "1/d²": 2}
#: No two countries count as closer than this, about 50 km, so that no weight is infinite.
_CLOSEST = 0.0025


class Structure(NamedTuple):
    ratio: str
    radius: str
    weights: str


STRUCTURES = tuple(Structure(*each) for each in product(RATIOS, RADII, POWERS))


def _on_sphere(points: Array) -> Array:
    latitude, longitude = np.radians(points).T
    across = np.cos(latitude)
    return np.column_stack(
        [across * np.cos(longitude), across * np.sin(longitude), np.sin(latitude)]
    )


def centre(points: Array, weights: Array) -> Array:
    """The weighted mean of [point, (latitude, longitude)], which may lie across the date line."""
    x, y, z = weights @ _on_sphere(points)
    return np.degrees([np.arctan2(z, np.hypot(x, y)), np.arctan2(y, x)])


def angles(points: Array) -> Array:
    """Great-circle distances between all pairs, in radians."""
    vectors = _on_sphere(points)
    return np.arccos(np.clip(vectors @ vectors.T, -1, 1))


def distances(positions: Array, ratio: str) -> Array:
    """For [country, (latitude, longitude, income)]. Each part is a share of its greatest value."""
    income = np.log(positions[:, 2])
    parts = angles(positions[:, :2]), np.abs(income[:, None] - income)
    weights = np.array(RATIOS[ratio]) / np.hypot(*RATIOS[ratio])
    scaled = [w * part / (part.max() + TINY) for w, part in zip(weights, parts, strict=True)]
    found = np.maximum(np.hypot(*scaled), _CLOSEST)
    np.fill_diagonal(found, np.inf)
    return found


def adjacency(positions: Array, structure: Structure) -> Array:
    """The weight of each pair. A cluster that the radius cuts off is joined by its shortest link:
    without studies of its own it would otherwise have no estimate."""
    apart = distances(positions, structure.ratio)
    is_linked = apart <= int(structure.radius) * apart.min(axis=1).max() * (1 + 1e-9)
    is_reached = np.arange(len(apart)) == 0
    while not is_reached.all():
        further = is_linked[is_reached].any(axis=0) & ~is_reached
        if not further.any():
            gaps = np.where(is_reached[:, None] & ~is_reached, apart, np.inf)
            one, other = np.unravel_index(gaps.argmin(), gaps.shape)
            is_linked[one, other] = is_linked[other, one] = True
        is_reached |= further
    return is_linked / apart ** POWERS[structure.weights]


def precision(positions: Array, structure: Structure) -> Array:
    """The intrinsic CAR's, scaled so that a typical country's effect has a variance of one. The
    prior of the spread then means the same in every structure."""
    weights = adjacency(positions, structure)
    matrix, count = np.diag(weights.sum(axis=1)) - weights, len(weights)
    variances = np.diag(np.linalg.inv(matrix + 1 / count)) - 1 / count
    return matrix * np.exp(np.log(variances).mean())
