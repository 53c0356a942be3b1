"""A step's new adult infections, from the incidence or from the prevalence entered."""

from collections.abc import Callable

import numpy as np

from spectrumpy.core.ages import ADULTS, band_matrix, spread_by_beers
from spectrumpy.core.arrays import Array, frozen
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.aim.equations.cd4.adults import Adults, Infect
from spectrumpy.models.aim.equations.cd4.axes import (
    ADULT_COUNT,
    ONE,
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
        #: The same for both sexes, one after the other.
        self.cells = np.tile(self.ages, 2)


def sharing(
    pattern: IncidencePattern, year: int, last_year: Array, count: Array = ONE
) -> Callable[[Array], Array]:
    """From the uninfected to `count` infections at the incidence's ages, [batch, sex, age].

    The sexes share in proportion to last year's uninfected, [batch, sex], times the sex ratio of
    incidence. The ages share in proportion to today's uninfected times the age ratios.
    """
    by_sex = last_year * pattern.sex_ratio[:, year]
    by_sex = by_sex * count / (total_in_each(by_sex) + TINY)
    ratios, ages = pattern.age_ratios[:, year], pattern.ages

    def share_out(uninfected: Array) -> Array:
        weights = uninfected * ratios
        weights *= (by_sex / (weights.dot(ages) + TINY))[..., np.newaxis]
        return weights

    return share_out


def from_incidence(
    pattern: IncidencePattern, year: int, last_year: Array, incidence: Array, steps: int
) -> Infect:
    """A year's infections are its incidence, a person-year, times last year's uninfected. They are
    spread evenly over the `steps` in which people are infected."""
    count = incidence * total(last_year) / steps
    share_out = sharing(pattern, year, last_year, count[:, np.newaxis])
    return lambda step, uninfected, at_risk, now: np.minimum(share_out(uninfected), uninfected)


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
    share_out, batch = sharing(pattern, year, last_year), len(last_year)
    wanted_share = prevalence.reshape(-1, 1, 1) * np.ones((2, ADULT_COUNT))
    gap_left: Array | None = None

    def aged_15_49(people: Array, weights: Array | None = None) -> Array:
        weighted = people if weights is None else people * weights
        return weighted.reshape(batch, -1).dot(pattern.cells)

    def gap_and_weights(uninfected: Array, now: Adults) -> tuple[Array, Array | None]:
        with_hiv = now.living()
        people = with_hiv + uninfected if base_population is None else base_population
        if migration is None and base_population is None:
            return aged_15_49(wanted_share * people - with_hiv), None
        at_end = people if migration is None else np.maximum(people + migration, ZERO)
        weights = at_end / (people + TINY)
        return aged_15_49(wanted_share * at_end - with_hiv * weights), weights

    def infect(step: int, uninfected: Array, at_risk: Adults, now: Adults) -> Array:
        nonlocal gap_left
        (gap, weights), shape = gap_and_weights(uninfected, now), share_out(uninfected)
        # Deaths will widen the gap in each later step, by about as much as they did in this one.
        wanted = gap / (STEPS - step) if gap_left is None else gap - gap_left * _LATER[step]
        count = np.maximum(wanted, ZERO) / (aged_15_49(shape, weights) + TINY)
        shape *= count[:, np.newaxis, np.newaxis]
        new = np.minimum(shape, uninfected)
        gap_left = gap - aged_15_49(new, weights)
        return new

    return infect
