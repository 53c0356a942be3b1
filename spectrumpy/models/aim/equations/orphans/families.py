"""What orphans are derived from, and the years in which children were born."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from spectrumpy.core.arrays import TINY, Array
from spectrumpy.models.demography.equations.cohorts import Rates

#: Orphans are counted at ages 0-17.
AGE_COUNT = 18
AGES = np.arange(AGE_COUNT)
Whole = NDArray[np.integer[Any]]


class Transmissions(NamedTuple):
    """[batch, year] children infected by their mothers."""

    by_six_weeks: Array
    in_infancy: Array
    #: Spectrum leaves out the children of mothers who were infected while breastfeeding.
    final: Array


@dataclass(frozen=True, kw_only=True)
class Families:
    """Arrays are [batch, year, sex, age] unless noted, on a timeline whose first year has no HIV."""

    rates: Rates
    population: Array
    plhiv: Array
    on_art: Array
    #: [batch, year]
    births: Array
    exposed_births: Array
    transmissions: Transmissions
    #: [batch, year, age]: the fertility of untreated women with HIV, to that of other women.
    fertility_ratio: Array
    #: Adults' deaths: untreated or in the first six months of ART, in months 7-12, and later.
    aids_deaths: tuple[Array, Array, Array]

    def prevalence(self, sex: int, ages: slice) -> Array:
        """[batch, year] share."""
        with_hiv, everyone = (each[:, :, sex, ages] for each in (self.plhiv, self.population))
        return with_hiv.sum(axis=-1) / (everyone.sum(axis=-1) + TINY)


def years_ago(yearly: Array, years: int | Whole) -> Array:
    """[batch, year, ...] as it was `years` before. Beyond the timeline's ends nothing changes.
    An array of `years` adds an axis after the year's."""
    return yearly.take(np.subtract.outer(np.arange(yearly.shape[1]), years), axis=1, mode="clip")


def at_birth(yearly: Array) -> Array:
    """[batch, year] to [batch, year, age]: the figure of the year in which each age was born."""
    return years_ago(yearly, AGES)
