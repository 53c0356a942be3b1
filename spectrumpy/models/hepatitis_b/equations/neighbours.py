"""Which countries are neighbours, by place and income, and the CAR precision that follows."""

from itertools import product
from typing import NamedTuple

import numpy as np

from spectrumpy.core.arrays import TINY, Array
from spectrumpy.models.hepatitis_b.inputs.methods import POWERS, RADII, RATIOS
from spectrumpy.models.hepatitis_b.inputs.places import angles

#: No two countries count as closer than this, about 50 km, so that no weight is infinite.
_CLOSEST = 0.0025


class Structure(NamedTuple):
    ratio: str
    radius: str
    weights: str


STRUCTURES = tuple(Structure(*each) for each in product(RATIOS, RADII, POWERS))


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
    from scipy.sparse import csgraph

    apart = distances(positions, structure.ratio)
    is_linked = apart <= int(structure.radius) * apart.min(axis=1).max() * (1 + 1e-9)
    tree = csgraph.minimum_spanning_tree(np.where(np.isfinite(apart), apart, 0)).toarray() > 0
    is_linked |= tree | tree.T
    return is_linked / apart ** POWERS[structure.weights]


def precision(positions: Array, structure: Structure) -> Array:
    """The intrinsic CAR's, scaled so that a typical country's effect has a variance of one. The
    prior of the spread then means the same in every structure."""
    from scipy import linalg

    weights = adjacency(positions, structure)
    matrix, count = np.diag(weights.sum(axis=1)) - weights, len(weights)
    variances = np.diag(linalg.inv(matrix + 1 / count)) - 1 / count
    return matrix * np.exp(np.log(variances).mean())
