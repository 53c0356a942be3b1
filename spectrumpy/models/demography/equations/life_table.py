"""Life tables held as survival ratios.

The last axis has 82 ratios: birth to age 0, each age 0-79 to the next, and 80+ to 80+. A ratio is
the share of one mid-year's people who are alive at the next.
"""

import numpy as np

from spectrumpy.core.ages import OLDEST
from spectrumpy.core.arrays import Array, interpolate_rows

#: The ages at which the UN's abridged death rates begin.
ABRIDGED_AGES = (0, 1, *range(5, 101, 5))

#: How deaths at ages 1-4 fall among the four years.
_EARLY_CHILDHOOD = np.array([0.43, 0.26, 0.18, 0.13])

#: How far the log death rate moves at each age when life expectancy changes, relative to infants:
#: rounded slopes of the UN's log death rates on life expectancy, across countries and decades.
_RESPONSE = np.interp(
    np.arange(OLDEST + 2),
    [0, 2, 7, 12, 20, 30, 45, 60, 70, 81],
    [1.0, 1.6, 1.35, 1.15, 1.0, 0.95, 0.7, 0.5, 0.4, 0.2],
)


def _part_of_first_year_lived(infant_mortality: Array) -> Array:
    """By infants who die: the lower mortality is, the more deaths fall in the first weeks."""
    return np.minimum(0.05 + 2.8 * infant_mortality, 0.33)


def survival_from_death_rates(abridged: Array) -> Array:
    """Survival ratios from central death rates per person-year at `ABRIDGED_AGES`."""
    middles = np.array(ABRIDGED_AGES[2:]) + 2.0
    logs = np.moveaxis(np.log(np.maximum(abridged[..., 2:], 1e-6)), -1, 0)
    older = np.exp(np.moveaxis(interpolate_rows(np.arange(5, 120), middles, logs), 0, -1))
    hazards = np.concatenate([4 * abridged[..., 1:2] * _EARLY_CHILDHOOD, older], axis=-1)

    rate = infants = abridged[..., :1]
    for _ in range(4):
        infants = rate / (1 + (1 - _part_of_first_year_lived(infants)) * rate)
    alive = (1 - infants) * np.exp(hazards - np.cumsum(hazards, axis=-1))
    first_year = 1 - (1 - _part_of_first_year_lived(infants)) * infants
    lived = np.concatenate([first_year, alive * -np.expm1(-hazards) / hazards], axis=-1)

    closed = lived[..., 1 : OLDEST + 1] / lived[..., :OLDEST]
    beyond = lived[..., OLDEST:].sum(axis=-1, keepdims=True)
    return np.concatenate(
        [first_year, closed, 1 - lived[..., OLDEST : OLDEST + 1] / beyond], axis=-1
    )


def years_lived(survival: Array) -> Array:
    """Person-years that a newborn can expect at each age 0-80+."""
    lived = np.cumprod(survival[..., :-1], axis=-1)
    lived[..., -1] /= 1 - survival[..., -1]
    return lived


def life_expectancy(survival: Array) -> Array:
    return years_lived(survival).sum(axis=-1)


def infant_mortality(survival: Array) -> Array:
    """The probability of dying before the first birthday."""
    lost = infants = 1 - survival[..., 0]
    for _ in range(6):
        infants = lost / (1 - _part_of_first_year_lived(infants))
    return np.minimum(infants, 1)


def under_five_mortality(survival: Array) -> Array:
    """The probability of dying before the fifth birthday."""
    dead = 1 - np.prod(survival[..., :5], axis=-1) * np.sqrt(survival[..., 5])
    return np.maximum(dead, infant_mortality(survival))


def shifted_to(survival: Array, target: Array) -> Array:
    """Move death rates at all ages, the young most, until life expectancy is `target` years."""
    hazards = -np.log(survival)
    shape = np.broadcast_shapes(survival.shape[:-1], target.shape)
    shift, low, high = np.zeros(shape), np.full(shape, -40.0), np.full(shape, 40.0)
    for _ in range(60):
        moved = np.minimum(hazards * np.exp(shift[..., np.newaxis] * _RESPONSE), 30)
        survival = np.exp(-moved)
        lived = years_lived(survival)
        excess = lived.sum(axis=-1) - target
        unsettled = np.abs(excess) > 1e-7
        if not unsettled.any():
            break
        # Newton's step, or halving where that would leave the bracket.
        change = moved * _RESPONSE
        slope = (lived * np.cumsum(change[..., :-1], axis=-1)).sum(axis=-1)
        slope += lived[..., -1] * change[..., -1] / np.expm1(moved[..., -1])
        low, high = np.where(excess > 0, shift, low), np.where(excess > 0, high, shift)
        step = shift + np.clip(excess / slope, -2, 2)
        step = np.where((step > low) & (step < high), step, (low + high) / 2)
        shift = np.where(unsettled, step, shift)
    return survival
