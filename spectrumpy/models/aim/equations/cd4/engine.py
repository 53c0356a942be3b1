"""The CD4 method's yearly loop. Demography and the epidemic advance together."""

import copy
from dataclasses import replace
from typing import TypeVar

import numpy as np

from spectrumpy.core.ages import ADULTS, AGE_COUNT, AGES_15_49, CHILDREN, FEMALE, band_matrix
from spectrumpy.core.arrays import TINY, Array
from spectrumpy.models.aim.equations.cd4 import infections, mothers
from spectrumpy.models.aim.equations.cd4.adults import FERTILE, Adults
from spectrumpy.models.aim.equations.cd4.children import Children
from spectrumpy.models.aim.equations.cd4.parameters import (
    CHILD_COUNT,
    STAGE_COUNT,
    Parameters,
    years_with,
)
from spectrumpy.models.demography.equations import cohorts as demography

_Holder = TypeVar("_Holder")
_INJECTING_AGES = band_matrix(("15-49",))[:, 0]


def _apart(holder: _Holder) -> _Holder:
    """A copy with arrays of its own."""
    twin = copy.copy(holder)
    vars(twin).update(
        {name: part.copy() for name, part in vars(holder).items() if isinstance(part, np.ndarray)}
    )
    return twin


class Simulation:
    """One pass over the timeline. The attributes are its yearly records, [batch, year, ...].

    Until the projection's first year the population is pinned to the base population, which is
    how earlier infections are back-projected without knowing the earlier demography.
    """

    def __init__(self, given: Parameters) -> None:
        self.given = given
        timeline = given.batch, given.timeline.curve.shape[1]
        self.population, self.plhiv, self.infections = np.zeros((3, *timeline, 2, AGE_COUNT))
        self.aids_deaths, self.excess_deaths, self.on_art = np.zeros((3, *timeline, 2, AGE_COUNT))
        self.art_need, self.migrants, self.migrants_with_hiv = np.zeros(
            (3, *timeline, 2, AGE_COUNT)
        )
        self.births, self.exposed_births, self.pmtct, self.averted = np.zeros((4, *timeline))
        self.incidence, self.cotrimoxazole_share = np.zeros((2, *timeline))
        #: Deaths of people who inject beyond those usual at their age. The life table already has them.
        self.injecting_deaths = np.zeros_like(self.population)
        self.cotrimoxazole_need = np.zeros((*timeline, 2, CHILD_COUNT))
        #: [batch, year, sex, stage]
        self.untreated_adults = np.zeros((*timeline, 2, STAGE_COUNT))

        self._adults, self._children = (
            Adults(given.adults, given.batch),
            Children(given.children, given.batch),
        )
        is_infecting = years_with(given.timeline.curve + given.children.nosocomial.sum(axis=-1))
        self._has_begun = np.maximum.accumulate([False, *is_infecting[1:]]).tolist()
        #: The first year of ART, and those with HIV just before it.
        self._before_art: tuple[int, Adults, Children] | None = None
        self._run_from(0)

    def _run_from(self, first: int) -> None:
        given = self.given
        for year in range(first, len(self._has_begun)):
            if self._before_art is None and (
                given.adults.has_places[year] or given.children.has_places[year]
            ):
                self._before_art = year, _apart(self._adults), _apart(self._children)
            is_pinned = year <= given.timeline.lead
            now = self._age_everyone(year, is_pinned)
            if self._has_begun[year]:
                self._epidemic_year(year, now, is_pinned)
            if given.rates.is_calendar and not is_pinned:
                self._migrate(year, now, self._has_begun[year])
            self.population[:, year] = now

    def without_art(self) -> "Simulation":
        """The same epidemic until ART began, and the same adult incidence from then on."""
        if self._before_art is None:
            return self
        other, given, (year, adults, children) = (
            _apart(self),
            copy.copy(self.given),
            self._before_art,
        )
        given.adults, given.children = copy.copy(given.adults), copy.copy(given.children)
        given.adults.has_places = given.children.has_places = [False] * len(self._has_begun)
        given.by_prevalence, given.timeline = False, replace(given.timeline, curve=self.incidence)
        other.given, other._adults, other._children = given, _apart(adults), _apart(children)
        other._adults.given, other._children.given = given.adults, given.children
        other._run_from(year)
        return other

    def _age_everyone(self, year: int, is_pinned: bool) -> Array:
        """The year's people before HIV has taken any."""
        rates = self.given.rates
        before = rates.base_population if is_pinned else self.population[:, year - 1]
        self._survivors = now = demography.survive(before, rates.survival[:, year])
        if is_pinned:
            now = before.repeat(self.given.batch // len(before), axis=0)
        elif not rates.is_calendar:
            now = demography.migrate(now, rates.migration[:, year])
        births = demography.count_births(
            before[:, FEMALE], now[:, FEMALE], rates.fertility[:, year]
        )
        self.births[:, year] = births
        if not is_pinned:
            now[..., 0] = self._survivors[..., 0] = demography.infants(births, rates, year)
            if not rates.is_calendar:
                now[..., 0] = demography.migrate(now[..., 0], rates.migration[:, year, :, 0])
                self.migrants[:, year] = now - self._survivors
        return now

    def _scale(self, factor: Array) -> None:
        self._adults.scale(factor[..., ADULTS])
        self._children.scale(factor[..., CHILDREN])

    def _living(self) -> Array:
        return np.concatenate([self._children.living(), self._adults.living()], axis=-1)

    def _migrate(self, year: int, now: Array, has_hiv: bool) -> None:
        """At the end of a calendar year. Migrants have the prevalence of their age and sex."""
        after = demography.migrate(now, self.given.rates.migration[:, year])
        self.migrants[:, year] = after - now
        if has_hiv:
            factor = np.where(now > 1e-6, after / (now + TINY), np.minimum(after / (now + TINY), 1))
            self._scale(factor)
            self.migrants_with_hiv[:, year] = self.plhiv[:, year] * (factor - 1)
            for record in (self.plhiv, self.on_art, self.art_need):
                record[:, year] *= factor
            self.untreated_adults[:, year] = self._adults.untreated.sum(axis=-1)
        now[:] = after

    def _age_those_with_hiv(self, year: int, now: Array, is_pinned: bool) -> Array:
        """Returns [batch, sex, age] people with HIV at the start of the year's steps."""
        adults, survival = self._adults, self.given.rates.survival[:, year]
        self._scale(survival[..., 1:])
        untreated, treated = self._children.grow_older()
        adults.has_art |= self.given.adults.has_places[year] or self._children.has_art
        adults.untreated = demography.grow_older(adults.untreated)
        adults.untreated[..., 0] = untreated
        if adults.has_art:
            adults.treated = demography.grow_older(adults.treated)
            adults.treated[:, ::2, ..., 0] = treated
        living = self._living()
        if self.given.adults.injecting[:, year].any():
            risk = self.given.adults.injecting_mortality - (1 - survival[..., :-1])
            risk = (
                np.maximum(risk, 0)
                * _INJECTING_AGES
                * self.given.adults.injecting[:, year, :, None]
            )
            self.injecting_deaths[:, year] = living * risk
            self._scale(1 - risk)
            living = living * (1 - risk)
        if self.given.rates.is_calendar and not is_pinned:
            return living
        survivors = self._survivors
        if is_pinned:
            survivors = np.maximum(
                survivors - demography.grow_older(self.aids_deaths[:, year - 1]), survivors / 2
            )
        factor = now / np.maximum(np.maximum(survivors, living), 1e-6)
        self._scale(factor)
        self.migrants_with_hiv[:, year] = living * (factor - 1)
        return living * factor

    def _epidemic_year(self, year: int, now: Array, is_pinned: bool) -> None:
        weighed_before = self._adults.relative_fertility(year)
        living = self._age_those_with_hiv(year, now, is_pinned)
        uninfected = np.maximum(now - living, 0)
        self._adult_year(year, now[..., ADULTS], uninfected[..., ADULTS], is_pinned)
        infants = self._infants(year, now, weighed_before)
        self._child_year(year, infants, uninfected[..., CHILDREN])
        if not is_pinned:
            now[..., CHILDREN] -= self.aids_deaths[:, year, :, CHILDREN]
        np.maximum(now, self.plhiv[:, year], out=now)

    def _adult_year(self, year: int, now: Array, uninfected: Array, is_pinned: bool) -> None:
        given, adults, rates = self.given, self._adults, self.given.rates
        last_year = (self.population[:, year - 1] - self.plhiv[:, year - 1])[..., ADULTS]
        last_year = np.maximum(last_year, 0) @ given.adults.incidence_ages
        wanted = given.timeline.curve[:, year]
        if given.by_prevalence:
            to_come = rates.migration[:, year, :, ADULTS] * (rates.is_calendar and not is_pinned)
            pinned = now if is_pinned else None
            infect = infections.from_prevalence(
                given.adults, year, last_year, wanted, to_come, pinned
            )
        else:
            infect = infections.from_incidence(given.adults, year, last_year, wanted)

        women = now[:, FEMALE, FERTILE]
        eligible = adults.eligible_share(
            year, rates.fertility[:, year, AGES_15_49] * women, uninfected
        )
        new, aids_deaths, excess = adults.pass_year(year, uninfected, infect, eligible)
        own = np.s_[:, year, :, ADULTS]
        self.infections[own], self.aids_deaths[own], self.excess_deaths[own] = (
            new,
            aids_deaths,
            excess,
        )
        self.incidence[:, year] = (new @ given.adults.incidence_ages).sum(-1) / (
            last_year.sum(-1) + TINY
        )
        self.plhiv[own], self.untreated_adults[:, year] = (
            adults.living(),
            adults.untreated.sum(axis=-1),
        )
        if adults.has_art:
            self.on_art[own] = adults.on_art
        self.art_need[own] = self.on_art[own] + (adults.untreated * eligible).sum(axis=2)
        if not is_pinned:
            now -= aids_deaths + excess

    def _infants(self, year: int, now: Array, weighed_before: Array) -> mothers.Infants:
        fertility, women = (
            self.given.rates.fertility[:, year, AGES_15_49],
            now[:, FEMALE, AGES_15_49],
        )
        with_hiv = (
            self.plhiv[:, year - 1, FEMALE, AGES_15_49],
            self.plhiv[:, year, FEMALE, AGES_15_49],
        )
        weighed = weighed_before, self._adults.relative_fertility(year)
        pregnant = mothers.exposed_births(fertility, women, with_hiv, weighed)
        at_risk = (np.maximum(women - with_hiv[1], 0) * fertility).sum(axis=-1)
        incidence = (self.infections[:, year, FEMALE, AGES_15_49] * fertility).sum(axis=-1) / (
            at_risk + TINY
        )
        untreated = self._adults.untreated[:, FEMALE, :, FERTILE].sum(axis=-1)
        return mothers.infect_infants(
            self.given.mothers, year, self.births[:, year], pregnant, untreated, incidence
        )

    def _child_year(self, year: int, infants: mothers.Infants, uninfected: Array) -> None:
        given, children, own = self.given.children, self._children, np.s_[:, year, :, CHILDREN]
        shares = self.given.rates.birth_shares[:, year]
        self.exposed_births[:, year], self.pmtct[:, year], self.averted[:, year] = infants[:3]
        self.infections[own] = children.infect(year, infants.infected, shares, uninfected)
        need = self.cotrimoxazole_need[:, year] = children.cotrimoxazole_need(
            year, infants.exposed, shares
        )
        by_number = given.cotrimoxazole_number[:, year] / (need.sum(axis=(1, 2)) + TINY)
        self.cotrimoxazole_share[:, year] = np.minimum(
            given.cotrimoxazole_share[:, year] + by_number, 1
        )
        self.aids_deaths[own] = children.pass_year(
            year, self.cotrimoxazole_share[:, year - given.cotrimoxazole_lag]
        )
        self.plhiv[own], self.on_art[own] = children.living(), children.on_art
        eligible = children.untreated.sum(axis=1) * given.eligible[:, year, np.newaxis]
        self.art_need[own] = self.on_art[own] + eligible.sum(axis=2)
