"""A step's new adult infections, from the incidence or from the prevalence entered."""

import numpy as np

from spectrumpy.core.ages import ADULTS, band_matrix, spread_by_beers
from spectrumpy.core.arrays import Array, frozen
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.aim.equations.cd4.adults import Adults, Infect
from spectrumpy.models.aim.equations.cd4.axes import (
    ADULT_COUNT,
    STEPS,
    TINY,
    ZERO,
    total,
    total_in_each,
)
from spectrumpy.models.aim.equations.timeline import Timeline

#: For each step, the later steps as a share of those that are left with it.
_LATER = [frozen(1 - 1 / left) for left in range(STEPS, 0, -1)]


class IncidencePattern:
    """Whom new infections fall on. Yearly arrays are [batch, year, ...]."""

    def __init__(self, inputs: Inputs, timeline: Timeline) -> None:
        ratios = inputs.by_year("incidence_age_ratios")
        ratios = np.concatenate([np.zeros((*ratios.shape[:-1], 3)), ratios], axis=-1)
        self.age_ratios = timeline.held(np.maximum(spread_by_beers(ratios)[..., ADULTS], 0))
        by_sex = np.broadcast_arrays(1.0, inputs["incidence_sex_ratio"])
        self.sex_ratio = timeline.held(np.stack(by_sex, axis=-1))
        is_entered = inputs.choices["driver"] == "incidence"
        band = inputs.choices["incidence_ages"] if is_entered else "15-49"
        #: [age]: ones at the ages that incidence is counted for.
        self.ages = band_matrix((band,))[ADULTS, 0]
        #: [sex and age, sex]: a product with it gives both sexes' total at those ages, for each.
        self.cells = np.tile(self.ages[:, np.newaxis], (2, 2))


def shares_by_sex(pattern: IncidencePattern, year: int, last_year: Array) -> Array:
    """[batch, sex]: in proportion to last year's uninfected times the sex ratio of incidence."""
    by_sex = last_year * pattern.sex_ratio[:, year]
    return by_sex / (total_in_each(by_sex) + TINY)


def among_ages(count: Array, uninfected: Array, ratios: Array, ages: Array) -> Array:
    """[batch, sex, age] infections that come to [batch, sex] `count` at the incidence's `ages`. They
    are in proportion to today's uninfected times the age `ratios`."""
    weights = uninfected * ratios
    weights *= (count / (weights.dot(ages) + TINY))[..., np.newaxis]
    return weights


def from_incidence(
    pattern: IncidencePattern, year: int, last_year: Array, incidence: Array, steps: int
) -> Infect:
    """A year's infections are its incidence, a person-year, times last year's uninfected. They are
    spread evenly over the `steps` in which people are infected."""
    both_sexes = incidence * total(last_year) / steps
    count = shares_by_sex(pattern, year, last_year) * both_sexes[:, np.newaxis]
    ratios, ages = pattern.age_ratios[:, year], pattern.ages

    def infect(step: int, uninfected: Array, at_risk: Adults, now: Adults) -> Array:
        return np.minimum(among_ages(count, uninfected, ratios, ages), uninfected)

    return infect


def from_prevalence(
    pattern: IncidencePattern,
    year: int,
    last_year: Array,
    prevalence: Array,
    migration: Array | None,
    base_population: Array | None,
) -> Infect:
    """Each step infects as many as close its share of the gap to the year's prevalence.

    `migration` is [batch, sex, age] net migrants still to come at the year's end. They have the
    prevalence of their age, so they change the weight of each age in that of 15-49.
    `base_population` stands for the people in the years of back-projection.
    """
    by_sex, batch = shares_by_sex(pattern, year, last_year), len(last_year)
    ratios, ages = pattern.age_ratios[:, year], pattern.ages
    wanted_share = prevalence.reshape(-1, 1, 1) * np.ones((2, ADULT_COUNT))
    gap_left: Array | None = None

    def aged_15_49(people: Array) -> Array:
        return people.reshape(batch, -1).dot(pattern.cells)

    def to_close(gap: Array, step: int) -> Array:
        """Deaths will widen the gap in each later step, by about as much as they did in this one."""
        wanted = gap / (STEPS - step) if gap_left is None else gap - gap_left * _LATER[step]
        return np.maximum(wanted, ZERO)

    def infect(step: int, uninfected: Array, at_risk: Adults, now: Adults) -> Array:
        nonlocal gap_left
        with_hiv = now.living()
        gap = aged_15_49(wanted_share * (with_hiv + uninfected) - with_hiv)
        new = among_ages(to_close(gap, step) * by_sex, uninfected, ratios, ages)
        new = np.minimum(new, uninfected)
        gap_left = gap - aged_15_49(new)
        return new

    def infect_by_weights(step: int, uninfected: Array, at_risk: Adults, now: Adults) -> Array:
        nonlocal gap_left
        with_hiv, shape = now.living(), among_ages(by_sex, uninfected, ratios, ages)
        people = with_hiv + uninfected if base_population is None else base_population
        at_end = people if migration is None else np.maximum(people + migration, ZERO)
        weights = at_end / (people + TINY)
        gap = aged_15_49(wanted_share * at_end - with_hiv * weights)
        shape *= (to_close(gap, step) / (aged_15_49(shape * weights) + TINY))[..., :1, np.newaxis]
        new = np.minimum(shape, uninfected)
        gap_left = gap - aged_15_49(new * weights)
        return new

    return infect if migration is None and base_population is None else infect_by_weights
