"""The dimensions of the CD4 method's arrays, and moving between them.

The arrays are small, so a run's time goes with the number of calls to numpy. The sums here are
products with ones, which are several times faster than sums along short axes.
"""

from functools import cache

import numpy as np

from spectrumpy.core import arrays
from spectrumpy.core.ages import AGE_COUNT, band_matrix
from spectrumpy.core.arrays import Array

#: Adults pass through a year in this many steps.
STEPS = 10
STAGE_COUNT, CHILD_COUNT = 7, 15
ADULT_COUNT = AGE_COUNT - CHILD_COUNT
#: Ages 15-49 on an axis of adults' ages.
FERTILE = slice(0, 35)

#: As arrays, which numpy takes faster than it does Python's numbers.
ZERO, ONE, TINY = map(arrays.frozen, (0, 1, arrays.TINY))
_STAGES, _AGES, _CELLS = map(np.ones, (STAGE_COUNT, ADULT_COUNT, STAGE_COUNT * ADULT_COUNT))
#: [duration and sex, sex]
_SEXES = np.tile(np.eye(2), (3, 1))


@cache
def _ones(count: int) -> Array:
    return np.ones(count)


@cache
def _square(count: int) -> Array:
    return np.ones((count, count))


@cache
def _sex_of_rows(groups: int, rows_each: int) -> Array:
    """[sex, row] ones, where rows run over groups, then sexes, then `rows_each`."""
    return np.tile(np.eye(2).repeat(rows_each, axis=1), groups)


def total(values: Array) -> Array:
    """The sum along the last axis."""
    return values.dot(_ones(values.shape[-1]))


def total_in_each(values: Array) -> Array:
    """The sum along the last axis, in each place of that axis."""
    return values.dot(_square(values.shape[-1]))


def sum_groups(people: Array) -> Array:
    """[batch, route or duration, ...] to [batch, ...]."""
    batch, groups, *cells = people.shape
    return (_ones(groups) @ people.reshape(batch, groups, -1)).reshape(batch, *cells)


def by_age(people: Array) -> Array:
    """[batch, route or duration, sex, stage, age] to [batch, sex, age]."""
    batch, groups, _sexes, stages, ages = people.shape
    return _sex_of_rows(groups, stages) @ people.reshape(batch, -1, ages)


def by_sex(adults: Array) -> Array:
    """[batch, sex, stage, age], or the same by duration, to [batch, sex]."""
    summed = adults.reshape(-1, _CELLS.size).dot(_CELLS).reshape(len(adults), -1)
    return summed if adults.ndim == 4 else summed.dot(_SEXES)


def with_arrivals(staying: Array, falling: Array) -> Array:
    """[..., stage, age]: those `staying` in each stage, joined by those `falling` from the one above.
    Nobody may fall from the last. The array `staying` is used up."""
    after, ages = staying.ravel(), staying.shape[-1]
    lower_stages = after[ages:]
    lower_stages += falling.ravel()[:-ages]
    return after.reshape(staying.shape)


def sum_stages(people: Array) -> Array:
    """[..., stage, age] to [..., age]."""
    return _STAGES @ people


def sum_ages(adults: Array) -> Array:
    """[batch, sex, stage, age] to [batch, sex, stage]."""
    return adults.reshape(-1, ADULT_COUNT).dot(_AGES).reshape(-1, 2, STAGE_COUNT)


def for_everyone(values: Array, axes: int) -> Array:
    """`values` with this many more axes at the end, to multiply everyone along those alike."""
    return values.reshape(values.shape + (1,) * axes)


@cache
def to_ages(bands: tuple[str, ...], first: int, stop: int) -> Array:
    """[band, age]: `by_band @ to_ages(...)` repeats each band's value at its single ages."""
    return np.ascontiguousarray(band_matrix(bands)[first:stop].T)


def years_with(yearly: Array) -> list[bool]:
    """For each year, whether any member of the batch has a figure in it."""
    return np.asarray(yearly.any(axis=(0, *range(2, yearly.ndim)))).tolist()
