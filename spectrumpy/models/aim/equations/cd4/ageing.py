"""What happens to everyone in a year, HIV apart: ageing, other deaths, births and migration.

People are [batch, sex, age]. In the years of back-projection the population is held at the base
population, which is how earlier infections are found without knowing the earlier demography.
"""

from typing import NamedTuple

import numpy as np

from spectrumpy.core.ages import FEMALE, band_matrix
from spectrumpy.core.arrays import Array
from spectrumpy.models.aim.equations.cd4 import children as child_equations
from spectrumpy.models.aim.equations.cd4.adult_rates import AdultRates
from spectrumpy.models.aim.equations.cd4.adults import Adults
from spectrumpy.models.aim.equations.cd4.axes import TINY
from spectrumpy.models.aim.equations.cd4.children import Children
from spectrumpy.models.demography.equations import cohorts
from spectrumpy.models.demography.equations.cohorts import Rates

_INJECTING_AGES = band_matrix(("15-49",))[:, 0]


class YearStart(NamedTuple):
    """The year's people before HIV has taken any."""

    people: Array
    #: The same without the year's migrants.
    survivors: Array
    #: [batch]
    births: Array


def age_population(before: Array, rates: Rates, year: int) -> YearStart:
    """The cohort-component step. From mid-year to mid-year, migrants arrive within it."""
    survivors = people = cohorts.survive(before, rates.survival[:, year])
    if not rates.is_calendar:
        people = cohorts.migrate(survivors, rates.migration[:, year])
    births = cohorts.count_births(before[:, FEMALE], people[:, FEMALE], rates.fertility[:, year])
    people[..., 0] = survivors[..., 0] = cohorts.infants(births, rates, year)
    if not rates.is_calendar:
        people[..., 0] = cohorts.migrate(people[..., 0], rates.migration[:, year, :, 0])
    return YearStart(people, survivors, births)


def hold_population(rates: Rates, year: int, last_aids_deaths: Array) -> YearStart:
    """A year of back-projection: the base population again, as if migrants made up the difference."""
    base = rates.base_population
    people = base.repeat(len(last_aids_deaths) // len(base), axis=0)
    births = cohorts.count_births(base[:, FEMALE], people[:, FEMALE], rates.fertility[:, year])
    survivors = cohorts.survive(base, rates.survival[:, year])
    survivors = np.maximum(survivors - cohorts.grow_older(last_aids_deaths), survivors / 2)
    return YearStart(people, survivors, births)


def grow_older(adults: Adults, children: Children) -> None:
    """Those with HIV a year older. Children who turn 15 join the adults. Those on ART all count
    as treated for over a year, as in Spectrum."""
    untreated, treated = child_equations.grow_older(children)
    adults.untreated = cohorts.grow_older(adults.untreated)
    adults.untreated[..., 0] = untreated
    if adults.has_art:
        adults.treated = cohorts.grow_older(adults.treated)
        adults.treated[:, 2, ..., 0] = treated


def injecting_risk(rates: AdultRates, year: int, survival: Array) -> Array:
    """The yearly probability that an adult with HIV dies of injecting: the share who inject, times
    their mortality beyond the life table's at ages 15-49."""
    beyond = np.maximum(rates.injecting_mortality - (1 - survival[..., :-1]), 0)
    return beyond * _INJECTING_AGES * rates.injecting[:, year, :, np.newaxis]


def migration_within_year(start: YearStart, with_hiv: Array) -> Array:
    """The factor by which migrants multiply those with HIV. They have the prevalence of their age and sex."""
    return start.people / np.maximum(np.maximum(start.survivors, with_hiv), 1e-6)


def migration_at_year_end(before: Array, after: Array) -> Array:
    """The same for a calendar year. Migrants into an empty age group bring no HIV."""
    factor = after / (before + TINY)
    is_empty = before <= 1e-6
    return (
        np.where(is_empty, np.minimum(factor, 1), factor) if np.count_nonzero(is_empty) else factor
    )
