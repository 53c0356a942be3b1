"""The dimensions of the CD4 method's arrays, and moving between them."""

from functools import cache

import numpy as np

from spectrumpy.core.ages import AGE_COUNT, band_matrix
from spectrumpy.core.arrays import Array

#: Adults pass through a year in this many steps.
STEPS = 10
STAGE_COUNT, CHILD_COUNT = 7, 15
ADULT_COUNT = AGE_COUNT - CHILD_COUNT
#: Ages 15-49 on an axis of adults' ages.
FERTILE = slice(0, 35)

# A product with ones is several times faster than a sum along a short axis.
_AGES, _STAGES = np.ones(ADULT_COUNT), np.ones(STAGE_COUNT)
_CELLS = np.ones(ADULT_COUNT * STAGE_COUNT)


def sum_stages(people: Array) -> Array:
    """[..., stage, age] to [..., age]."""
    return _STAGES @ people


def sum_ages(adults: Array) -> Array:
    """[..., stage, age] to [..., stage]."""
    return adults @ _AGES


def sum_stages_and_ages(adults: Array) -> Array:
    return adults.reshape(*adults.shape[:-2], -1) @ _CELLS


def for_everyone(values: Array, axes: int) -> Array:
    """`values` with this many more axes at the end, to multiply everyone along those alike."""
    return values.reshape(values.shape + (1,) * axes)


@cache
def to_ages(bands: tuple[str, ...], first: int, stop: int) -> Array:
    """[band, age]: `by_band @ to_ages(...)` repeats each band's value at its single ages."""
    return np.ascontiguousarray(band_matrix(bands)[first:stop].T)


def years_with(yearly: Array) -> list[bool]:
    """For each year, whether any member of the batch has a figure in it."""
    return [bool(year.any()) for year in yearly.swapaxes(0, 1)]
