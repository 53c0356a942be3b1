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


# fmt: off
#: Beers's ordinary multipliers: the five ages of the first, second and any middle group, from five groups.
_BEERS = np.array([
    [0.3333, -0.1636, -0.0210, 0.0796, -0.0283], [0.2595, -0.0780, 0.0130, 0.0100, -0.0045],
    [0.1924, 0.0064, 0.0184, -0.0256, 0.0084], [0.1329, 0.0844, 0.0054, -0.0356, 0.0129],
    [0.0819, 0.1508, -0.0158, -0.0284, 0.0115],
    [0.0404, 0.2000, -0.0344, -0.0128, 0.0068], [0.0093, 0.2268, -0.0402, 0.0028, 0.0013],
    [-0.0108, 0.2272, -0.0248, 0.0112, -0.0028], [-0.0198, 0.1992, 0.0172, 0.0072, -0.0038],
    [-0.0191, 0.1468, 0.0822, -0.0084, -0.0015],
    [-0.0117, 0.0804, 0.1570, -0.0284, 0.0027], [-0.0020, 0.0160, 0.2200, -0.0400, 0.0060],
    [0.0050, -0.0280, 0.2460, -0.0280, 0.0050], [0.0060, -0.0400, 0.2200, 0.0160, -0.0020],
    [0.0027, -0.0284, 0.1570, 0.0804, -0.0117],
])
# fmt: on


@cache
def _beers_matrix() -> Array:
    matrix = np.zeros((AGE_COUNT, len(FIVE_YEAR_BANDS)))
    matrix[:10, :5], matrix[70:80, 11:16], matrix[80, 16] = _BEERS[:10], _BEERS[9::-1, ::-1], 1
    for band in range(2, 14):
        matrix[5 * band : 5 * band + 5, band - 2 : band + 3] = _BEERS[10:]
    return frozen(matrix.T)


def spread_by_beers(by_band: Array) -> Array:
    """Split five-year totals into single ages as Spectrum does. Some may come out negative."""
    return by_band @ _beers_matrix()
