"""A step's new adult infections, from the incidence or from the prevalence entered."""

from collections.abc import Callable

import numpy as np

from spectrumpy.core.ages import ADULTS, band_matrix, spread_by_beers
from spectrumpy.core.arrays import TINY, Array
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.aim.equations.cd4.adults import Adults, Infect
from spectrumpy.models.aim.equations.cd4.axes import STEPS, for_everyone
from spectrumpy.models.aim.equations.timeline import Timeline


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


def sharing(
    pattern: IncidencePattern, year: int, last_year: Array, count: Array | float = 1
) -> Callable[[Array], Array]:
    """From the uninfected to `count` infections at the incidence's ages, [batch, sex, age].

    The sexes share in proportion to last year's uninfected, [batch, sex], times the sex ratio of
    incidence. The ages share in proportion to today's uninfected times the age ratios.
    """
    by_sex = last_year * pattern.sex_ratio[:, year]
    by_sex = (by_sex * (count / (by_sex.sum(axis=-1, keepdims=True) + TINY)))[..., np.newaxis]
    ratios, ages = pattern.age_ratios[:, year], pattern.ages[:, np.newaxis]

    def share_out(uninfected: Array) -> Array:
        weights = uninfected * ratios
        weights *= by_sex / (weights @ ages + TINY)
        return weights

    return share_out


def from_incidence(
    pattern: IncidencePattern, year: int, last_year: Array, incidence: Array, steps: int
) -> Infect:
    """A year's infections are its incidence, a person-year, times last year's uninfected. They are
    spread evenly over the `steps` in which people are infected."""
    count = incidence * last_year.sum(axis=-1) / steps
    share_out = sharing(pattern, year, last_year, count[:, np.newaxis])
    return lambda step, uninfected, at_risk, now: np.minimum(share_out(uninfected), uninfected)


def from_prevalence(
    pattern: IncidencePattern,
    year: int,
    last_year: Array,
    prevalence: Array,
    migration: Array,
    base_population: Array | None,
) -> Infect:
    """Each step infects as many as close its share of the gap to the year's prevalence.

    `migration` is [batch, sex, age] net migrants still to come at the year's end. They have the
    prevalence of their age, so they change the weight of each age in that of 15-49.
    `base_population` stands for the people in the years of back-projection.
    """
    share_out, wanted_share = sharing(pattern, year, last_year), for_everyone(prevalence, 2)
    gap_left: list[Array] = []

    def infect(step: int, uninfected: Array, at_risk: Adults, now: Adults) -> Array:
        with_hiv = now.living()
        people = with_hiv + uninfected if base_population is None else base_population
        weights = np.maximum(people + migration, 0) / (people + TINY) * pattern.ages
        gap = ((wanted_share * people - with_hiv) * weights).sum(axis=(1, 2))
        # Deaths will widen the gap in each later step, by about as much as they did in this one.
        widening = gap - gap_left.pop() if gap_left else 0
        remaining, shape = STEPS - step, share_out(uninfected)
        wanted = np.maximum((gap + widening * (remaining - 1)) / remaining, 0)
        count = wanted / ((shape * weights).sum(axis=(1, 2)) + TINY)
        new = np.minimum(shape * for_everyone(count, 2), uninfected)
        gap_left.append(gap - (new * weights).sum(axis=(1, 2)))
        return new

    return infect
