"""A step's new adult infections, from the incidence or from the prevalence entered."""

from collections.abc import Callable

import numpy as np

from spectrumpy.core.arrays import TINY, Array
from spectrumpy.models.aim.equations.cd4.adults import Infect
from spectrumpy.models.aim.equations.cd4.parameters import STEPS, AdultParameters


def _spreader(
    given: AdultParameters, year: int, last_year: Array, count: Array | float = 1
) -> Callable[[Array], Array]:
    """From the uninfected to `count` infections at the incidence's ages, shared by sex and age.

    The sexes share by last year's uninfected, [batch, sex], and the ages by today's.
    """
    by_sex = last_year * given.sex_ratio[:, year]
    by_sex = (by_sex * (count / (by_sex.sum(axis=-1, keepdims=True) + TINY)))[..., np.newaxis]
    ratios, ages = given.age_ratios[:, year], given.incidence_ages[:, np.newaxis]

    def spread(uninfected: Array) -> Array:
        weights = uninfected * ratios
        weights *= by_sex / (weights @ ages + TINY)
        return weights

    return spread


def from_incidence(given: AdultParameters, year: int, last_year: Array, incidence: Array) -> Infect:
    """The year's infections are the incidence times last year's uninfected."""
    count = incidence * last_year.sum(axis=-1) / (1 if given.infects_at_end else STEPS)
    spread = _spreader(given, year, last_year, count[:, np.newaxis])
    return lambda step, uninfected, living: np.minimum(spread(uninfected), uninfected)


def from_prevalence(
    given: AdultParameters,
    year: int,
    last_year: Array,
    prevalence: Array,
    migration: Array,
    pinned: Array | None,
) -> Infect:
    """Each step infects as many as close its share of the gap to the year's prevalence.

    `migration` is [batch, sex, age] net migrants still to come at the year's end. They have the
    prevalence of their age, so they change the weight of each age in that of 15-49. `pinned` are
    the people while they are held at the base population.
    """
    spread, ages = _spreader(given, year, last_year), given.incidence_ages
    surviving_before: list[Array] = []

    def infect(step: int, uninfected: Array, living: Callable[[], Array]) -> Array:
        with_hiv = living()
        people = with_hiv + uninfected if pinned is None else pinned
        weights = np.maximum(people + migration, 0) / (people + TINY) * ages
        gap = ((prevalence[:, np.newaxis, np.newaxis] * people - with_hiv) * weights).sum(
            axis=(1, 2)
        )
        # Deaths will widen the gap in each later step, by about as much as they did in this one.
        widening = gap - surviving_before.pop() if surviving_before else 0
        remaining, shape = STEPS - step, spread(uninfected)
        wanted = np.maximum((gap + widening * (remaining - 1)) / remaining, 0)
        new = np.minimum(
            shape * (wanted / ((shape * weights).sum(axis=(1, 2)) + TINY))[:, None, None],
            uninfected,
        )
        surviving_before.append(gap - (new * weights).sum(axis=(1, 2)))
        return new

    return infect
