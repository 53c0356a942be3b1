"""Yearly, single-age demography of a country, rebuilt from the UN's figures for every tenth year.

Migration is what the UN's birth and death rates leave unexplained of its populations.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from spectrumpy.core.ages import (
    FEMALE,
    FERTILE_BANDS,
    FIVE_YEAR_BANDS,
    MALE,
    band_matrix,
    spread_evenly,
    spread_smoothly,
)
from spectrumpy.core.arrays import Array, interpolate_rows
from spectrumpy.models.demography.countries import DECADES, YEARS, Country
from spectrumpy.models.demography.equations import cohorts
from spectrumpy.models.demography.equations.life_table import survival_from_death_rates, years_lived

_BANDS = band_matrix(FIVE_YEAR_BANDS)


@dataclass(frozen=True)
class History:
    """Every array has the years 1950-2100 first."""

    #: [year, sex, age]
    population: Array
    #: [year, sex, 82] without AIDS.
    survival: Array
    #: [year, band] births a woman a year.
    fertility: Array
    sex_ratio_at_birth: Array
    #: [year, sex, band]
    migration: Array


def _yearly_survival(death_rates: Array) -> Array:
    return survival_from_death_rates(np.exp(interpolate_rows(YEARS, DECADES, np.log(death_rates))))


def _fertility(country: Country) -> Array:
    """The 2022 revision's yearly rates, scaled to give the 2024 revision's birth rates."""
    rates, people = country.figures("fertility") / 1000, country.figures("population")
    births = (rates[::10] * people[:, FEMALE, 3:10]).sum(axis=1)
    wanted = country.figures("birth_rates") / 1000 * people.sum(axis=(1, 2))
    return rates * np.interp(YEARS, DECADES, wanted / births)[:, np.newaxis]


def _sex_ratio_at_birth(country: Country, survival: Array) -> Array:
    """From the UN's boys and girls under five, allowing for their deaths."""
    born = country.figures("population")[..., 0] / years_lived(survival[::10])[..., :5].sum(axis=-1)
    return np.interp(YEARS, DECADES, np.clip(100 * born[:, MALE] / born[:, FEMALE], 100, 120))


def _yearly_totals(country: Country, smooth: Array) -> Array:
    """The 2024 revision's totals, with the 2022 revision's ups and downs between them.

    The 2022 figures are rounded to thousands in each age band, so they count for less the smaller
    the country.
    """
    older = 1000 * np.maximum(country.figures("thousands"), 1)
    departure = np.log(older / smooth)
    departure -= np.interp(YEARS, DECADES, departure[::10])
    return smooth * np.exp(departure * smooth**2 / (smooth**2 + 300_000**2))


@dataclass(frozen=True)
class _Vital:
    survival: Array
    fertility: Array
    birth_shares: Array

    def step(self, before: Array, year: int, migration: Array) -> Array:
        migrants = spread_evenly(migration)
        now = cohorts.migrate(cohorts.survive(before, self.survival[year]), migrants)
        births = cohorts.count_births(before[FEMALE], now[FEMALE], self.fertility[year])
        born = births * self.birth_shares[year] * self.survival[year, :, 0]
        now[:, 0] = cohorts.migrate(born, migrants[:, 0])
        return now


def _smooth_path(vital: _Vital, censuses: Array) -> Array:
    """[year, sex, age]: each decade projected with no migration, and every cohort then bent
    steadily towards its size at the decade's end."""
    path = [spread_smoothly(censuses[0])]
    for decade, wanted in enumerate(spread_smoothly(censuses[1:])):
        closed = [path[-1]]
        for year in range(10 * decade + 1, 10 * decade + 11):
            closed.append(vital.step(closed[-1], year, np.zeros_like(censuses[0])))
        # Sizes are compared by band, so that births' ups and downs stay in the single ages.
        gain = np.log((wanted @ _BANDS + 1) / (closed[-1] @ _BANDS + 1)) @ _BANDS.T
        ages = np.arange(gain.shape[-1])
        for elapsed in range(1, 11):
            at_end = np.minimum(ages + 10 - elapsed, ages[-1])
            lived = np.minimum(elapsed, ages + 0.5) / np.minimum(10, at_end + 0.5)
            path.append(closed[elapsed] * np.exp(gain[:, at_end] * lived))
    return np.array(path)


@lru_cache(maxsize=8)
def history(country: Country) -> History:
    death_rates = country.figures("death_rates")
    survival, fertility = _yearly_survival(death_rates), _fertility(country)
    sex_ratio = _sex_ratio_at_birth(country, survival)
    vital = _Vital(
        survival, spread_evenly(5 * fertility, FERTILE_BANDS), cohorts.birth_shares(sex_ratio)
    )

    path = _smooth_path(vital, country.figures("population"))
    smooth = path.sum(axis=(1, 2))
    wanted = (path @ _BANDS) * (_yearly_totals(country, smooth) / smooth)[:, None, None]

    people, migration = np.empty_like(path), np.zeros_like(wanted)
    people[0] = path[0]
    for year in range(1, len(YEARS)):
        for _pass in range(2):  # The second allows for the births of the first's migrants.
            reached = vital.step(people[year - 1], year, migration[year]) @ _BANDS
            migration[year] += wanted[year] - reached
        people[year] = vital.step(people[year - 1], year, migration[year])
    migration[0] = migration[1]
    non_aids = _yearly_survival(death_rates * (1 - country.figures("aids_share")))
    return History(people, non_aids, fertility, sex_ratio, migration)
