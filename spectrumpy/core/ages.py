"""Single ages 0-80+ and the bands that results are cut into."""

from functools import cache

import numpy as np

from spectrumpy.core.arrays import Array, frozen

OLDEST = 80
AGE_COUNT = OLDEST + 1
MALE, FEMALE = 0, 1

CHILDREN = slice(0, 15)
ADULTS = slice(15, AGE_COUNT)
AGES_15_49 = slice(15, 50)

SINGLE_AGES = (*(str(age) for age in range(OLDEST)), f"{OLDEST}+")
FIVE_YEAR_BANDS = (*(f"{age}-{age + 4}" for age in range(0, OLDEST, 5)), f"{OLDEST}+")
ADULT_BANDS = FIVE_YEAR_BANDS[3:]
FERTILE_BANDS = FIVE_YEAR_BANDS[3:10]
MAIN_BANDS = ("all", "0-14", "15-49", "15+")


def ages_of(band: str) -> slice:
    """The single ages in a band written as `all`, `7`, `15-49` or `15+`."""
    if band == "all":
        return slice(0, AGE_COUNT)
    if band.endswith("+"):
        return slice(int(band[:-1]), AGE_COUNT)
    first, _, last = band.partition("-")
    return slice(int(first), int(last or first) + 1)


@cache
def band_matrix(bands: tuple[str, ...]) -> Array:
    """[age, band] of ones and zeros: `by_single_age @ band_matrix(bands)` sums into bands."""
    matrix = np.zeros((AGE_COUNT, len(bands)))
    for column, band in enumerate(bands):
        matrix[ages_of(band), column] = 1
    return frozen(matrix)


def spread_evenly(by_band: Array, bands: tuple[str, ...] = FIVE_YEAR_BANDS) -> Array:
    """Share each band's total equally among its single ages."""
    matrix = band_matrix(bands)
    return by_band @ (matrix / matrix.sum(axis=0)).T


def spread_smoothly(by_band: Array) -> Array:
    """Split five-year totals into single ages with no steps, keeping every total."""
    matrix = band_matrix(FIVE_YEAR_BANDS)
    people = spread_evenly(by_band)
    for _ in range(20):
        closed = people[..., :OLDEST]
        before = np.maximum(2 * closed[..., :1] - closed[..., 1:2], 0)
        after = np.maximum(2 * closed[..., -1:] - closed[..., -2:-1], 0)
        padded = np.concatenate([before, closed, after], axis=-1)
        people[..., :OLDEST] = (padded[..., :-2] + 2 * closed + padded[..., 2:]) / 4
        totals = people @ matrix
        people *= (by_band / np.where(totals > 0, totals, 1)) @ matrix.T
    return people
