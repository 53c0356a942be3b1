"""Array helpers shared by every model."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.floating[Any]]

#: Added to a denominator that is zero only when its numerator is, so that 0 / 0 gives 0.
TINY = 1e-100


def ratio(numerator: Array, denominator: Array) -> Array:
    """The quotient, and NaN (no figure) where the denominator is zero."""
    return numerator / np.where(denominator == 0, np.nan, denominator)


def frozen(values: ArrayLike) -> Array:
    """A read-only copy, safe to share between copies of a projection. All are laid out alike, so
    that equal inputs give results that are equal to the last digit."""
    array = np.array(values, dtype=np.float64, order="C")
    array.flags.writeable = False
    return array


def year_before(values: Array) -> Array:
    """For [batch, year, ...], each year's predecessor. The first year stands for its own."""
    return np.concatenate([values[:, :1], values[:, :-1]], axis=1)


def interpolate_rows(wanted: ArrayLike, known: ArrayLike, rows: Array) -> Array:
    """Linear interpolation along the first axis of `rows`, level beyond both ends."""
    position = np.interp(np.asarray(wanted, float), np.asarray(known, float), np.arange(len(rows)))
    below = position.astype(int)
    above = np.minimum(below + 1, len(rows) - 1)
    weight = (position - below).reshape(-1, *[1] * (rows.ndim - 1))
    return rows[below] + weight * (rows[above] - rows[below])
