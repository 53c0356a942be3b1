"""The cohort-component projection. A year runs from the previous mid-year to its own, or is the
calendar year, in which case migrants arrive at its end.

People are [batch, sex, age]; yearly arrays are [batch, year, sex, age]. A year's deaths are counted
at the age that the dead would have had at its end.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from spectrumpy.core.ages import AGE_COUNT, FEMALE, FERTILE_BANDS, spread_by_beers, spread_evenly
from spectrumpy.core.arrays import Array, year_before
from spectrumpy.core.cautions import minor
from spectrumpy.core.snapshot import Inputs
from spectrumpy.core.years import describe_years
from spectrumpy.models.demography.equations import life_table
from spectrumpy.text.i18n import _

_HALVES = np.full(AGE_COUNT, 0.5)


@dataclass(frozen=True)
class Rates:
    base_population: Array
    #: [batch, year, sex, 82] ratios without AIDS.
    survival: Array
    #: [batch, year, age] births a woman.
    fertility: Array
    #: [batch, year, sex] shares of births.
    birth_shares: Array
    #: [batch, year, sex, age] net migrants.
    migration: Array
    is_calendar: bool = False


@dataclass(frozen=True, kw_only=True)
class Population:
    """The run that Demography's indicators read."""

    rates: Rates
    population: Array
    #: [batch, year]
    births: Array
    deaths: Array
    migrants: Array
    #: The share of each cohort's survivors of other causes that AIDS kills in the year.
    aids_risk: Array
    #: Each takes the run. They are called only when the warnings are asked for.
    cautions: tuple[Callable[[Any], Iterable[str]], ...]

    @cached_property
    def warnings(self) -> list[str]:
        return [warning for find in self.cautions for warning in find(self)]

    @property
    def survival(self) -> Array:
        """Survival ratios from all causes."""
        spared = 1 - self.aids_risk
        return self.rates.survival * np.concatenate([spared, spared[..., -1:]], axis=-1)

    def by_region(self, indicator_id: str) -> dict[str, Array]:
        """An indicator at ages 15-49, by region. Only an epidemic has regions."""
        return {}


def fertility_rates(total_fertility: Array, pattern: Array) -> Array:
    """Births a woman at each single age, from a pattern by five-year band in any unit."""
    shares = pattern / pattern.sum(axis=-1, keepdims=True)
    return spread_evenly(shares * total_fertility[..., np.newaxis], FERTILE_BANDS)


def birth_shares(boys_per_100_girls: Array) -> Array:
    boys = boys_per_100_girls / (100 + boys_per_100_girls)
    return np.stack([boys, 1 - boys], axis=-1)


def _migrants_as_in_spectrum(by_band: Array, survival: Array, is_calendar: bool) -> Array:
    """Single ages by Beers's multipliers. Those who move during the year are half a year older at
    its end, and face half of its mortality."""
    migrants = spread_by_beers(by_band)
    migrants[..., :5] = by_band[..., :1] / 5
    if is_calendar:
        return migrants
    return (migrants + grow_older(migrants)) / 2 * (1 + survival[..., :-1]) / 2


def rates_from(inputs: Inputs) -> Rates:
    pattern = 1 - inputs.by_year("mortality_pattern") / 1000
    survival = life_table.shifted_to(pattern, inputs.by_year("life_expectancy"))
    migration, is_calendar = (
        inputs.by_year("migration"),
        inputs.choices["year_convention"] == "calendar",
    )
    is_even = inputs.choices["migrant_ages"] == "even"
    return Rates(
        base_population=inputs["base_population"].swapaxes(1, 2),
        survival=survival,
        fertility=fertility_rates(inputs["total_fertility"], inputs.by_year("fertility_pattern")),
        birth_shares=birth_shares(inputs["sex_ratio_at_birth"]),
        migration=spread_evenly(migration)
        if is_even
        else _migrants_as_in_spectrum(migration, survival, is_calendar),
        is_calendar=is_calendar,
    )


def grow_older(people: Array) -> Array:
    """Everyone a year older along the last axis, leaving age 0 empty."""
    older = np.empty_like(people)
    older[..., 0] = 0
    older[..., 1:] = people[..., :-1]
    oldest = older[..., -1]
    oldest += people[..., -1]
    return older


def survive(people: Array, survival: Array) -> Array:
    return grow_older(people * survival[..., 1:])


def migrate(people: Array, migration: Array) -> Array:
    """No more people leave than there are."""
    return np.maximum(people + migration, 0)


def count_births(women_before: Array, women_now: Array, fertility: Array) -> Array:
    """Births to the year's mean number of women."""
    return ((women_before + women_now) * fertility).dot(_HALVES)


def infants(births: Array, rates: Rates, year: int) -> Array:
    """[batch, sex]: those of the year's births who are alive at its end."""
    return births[:, np.newaxis] * rates.birth_shares[:, year] * rates.survival[:, year, :, 0]


def settle(
    rates: Rates, years: range, people: Array, births: Array, aids_deaths: Array
) -> Population:
    """Derive deaths and migrants from the yearly populations, births and AIDS deaths.

    The first year has no year before it: its flows are the base population's at its own rates.
    """
    before = year_before(people)
    entering = grow_older(before)
    entering[..., 0] = births[..., np.newaxis] * rates.birth_shares
    survivors = survive(before, rates.survival)
    survivors[..., 0] = entering[..., 0] * rates.survival[..., 0]
    migrants = np.maximum(rates.migration, -survivors)
    migrants[:, 1:] = (
        (people + aids_deaths - survivors)[:, 1:] if aids_deaths.any() else migrants[:, 1:]
    )
    exposed = people + aids_deaths
    return Population(
        rates=rates,
        population=people,
        births=births,
        deaths=entering - survivors + aids_deaths,
        migrants=migrants,
        aids_risk=aids_deaths / np.where(exposed > 0, exposed, 1),
        cautions=(lambda run: _emigration_warnings(years, (migrants - rates.migration)[0]),),
    )


def _emigration_warnings(years: range, kept_back: Array) -> list[str]:
    short = [
        year for year, people in zip(years, kept_back.sum(axis=(1, 2)), strict=True) if people >= 1
    ]
    if not short:
        return []
    message = minor(
        _("More emigrants than people"),
        _(
            "In {years} the migration entered takes more people out of an age group than it holds. "
            "Only those present were taken out."
        ),
        "migration",
    )
    return [message.format(years=describe_years(short))]


def project(inputs: Inputs) -> Population:
    """The population without AIDS."""
    rates = rates_from(inputs)
    people = np.empty((inputs.batch, len(inputs.years), 2, AGE_COUNT))
    births = np.empty(people.shape[:2])
    people[:, 0] = rates.base_population
    births[:, 0] = count_births(people[:, 0, FEMALE], people[:, 0, FEMALE], rates.fertility[:, 0])
    for year in range(1, len(inputs.years)):
        before, migration = people[:, year - 1], rates.migration[:, year]
        survivors = survive(before, rates.survival[:, year])
        now = migrate(survivors, migration)
        women = (survivors if rates.is_calendar else now)[:, FEMALE]
        births[:, year] = count_births(before[:, FEMALE], women, rates.fertility[:, year])
        now[..., 0] = migrate(infants(births[:, year], rates, year), migration[..., 0])
        people[:, year] = now
    return settle(rates, inputs.years, people, births, np.zeros_like(people))
