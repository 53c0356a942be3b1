"""AIM 4's yearly loop. Demography and the epidemic advance together, so each feeds the other."""

import numpy as np

from spectrumpy.core.ages import AGE_COUNT, AGES_15_49, FEMALE
from spectrumpy.core.arrays import TINY, Array
from spectrumpy.models.aim.equations.aim4 import treatment
from spectrumpy.models.aim.equations.aim4.infections import new_infections
from spectrumpy.models.aim.equations.aim4.parameters import ON_ART, STATE_COUNT, Parameters
from spectrumpy.models.demography.equations import cohorts as demography

_CORE_AGES = np.zeros(AGE_COUNT)
_CORE_AGES[AGES_15_49] = 1
_ALL_STATES = np.ones(STATE_COUNT)


class Simulation:
    """One pass over the timeline. The attributes are its yearly records, [batch, year, ...].

    Until the projection's first year the population is held at the base population, which is
    how earlier infections are back-projected without knowing the earlier demography.
    """

    def __init__(self, parameters: Parameters, art_effect: Array) -> None:
        self.parameters, self.art_effect = parameters, art_effect
        timeline = parameters.batch, parameters.prevalence.shape[1]
        by_age = (*timeline, 2, AGE_COUNT)
        self.population, self.plhiv = np.zeros(by_age), np.zeros(by_age)
        self.infections, self.aids_deaths = np.zeros(by_age), np.zeros(by_age)
        self.aids_cases, self.with_aids = np.zeros(by_age), np.zeros(by_age)
        self.on_art, self.art_need = np.zeros(by_age), np.zeros(by_age)
        #: What migration multiplied each cohort by.
        self.migration_factor = np.ones(by_age)
        self.births, self.exposed_births = np.zeros(timeline), np.zeros(timeline)
        self.infected_births, self.pmtct = np.zeros(timeline), np.zeros(timeline)
        #: Those of the AIDS deaths that were on ART.
        self.art_deaths = np.zeros(by_age)

        self._extra_fertility = parameters.rates.fertility * (
            parameters.fertility_ratio[:, np.newaxis] - 1
        )
        self._has_begun = np.maximum.accumulate(parameters.prevalence.any(axis=0)).tolist()
        self._has_art = np.maximum.accumulate(
            (parameters.art_share + parameters.art_number).any(axis=(0, 2))
        ).tolist()
        self._has_cotrimoxazole = (parameters.cotrimoxazole_share.max(axis=0) > 0).tolist()
        self._hiv: Array = np.zeros((parameters.batch, 2, STATE_COUNT, AGE_COUNT))
        for year in range(timeline[1]):
            self._advance(year)

    def _advance(self, year: int) -> None:
        rates, is_back_projected = self.parameters.rates, year <= self.parameters.lead
        before = rates.base_population if is_back_projected else self.population[:, year - 1]
        survivors = demography.survive(before, rates.survival[:, year])
        now = self.population[:, year]
        now[:] = (
            before if is_back_projected else demography.migrate(survivors, rates.migration[:, year])
        )

        if self._has_begun[year]:
            self._age_and_migrate(year, survivors, now, is_back_projected)
            self._treat_and_die(year)
            if not is_back_projected:
                np.maximum(now - self.aids_deaths[:, year], 0, out=now)
            self._infect_adults(year, now, is_back_projected)
        is_late = (
            rates.is_calendar and not is_back_projected
        )  # Then the year's migrants have no births in it.
        women = np.maximum(survivors - self.aids_deaths[:, year], 0) if is_late else now
        self._give_birth(year, before[:, FEMALE], women[:, FEMALE], is_back_projected)

    def _age_and_migrate(
        self, year: int, survivors: Array, now: Array, is_back_projected: bool
    ) -> None:
        """People with HIV die of other causes, and migrate, at the rates of their age and sex."""
        hiv = demography.survive(self._hiv, self.parameters.rates.survival[:, year, :, np.newaxis])
        remaining = (
            np.maximum(survivors - hiv[:, :, 0], survivors / 2) if is_back_projected else survivors
        )
        factor = self.migration_factor[:, year] = np.minimum(now / (remaining + TINY), 1e30)
        hiv *= factor[:, :, np.newaxis]
        self._hiv = hiv

    def _treat_and_die(self, year: int) -> None:
        hiv, deaths = self._hiv, self.aids_deaths[:, year]
        self.aids_cases[:, year] = hiv[:, :, 1]
        if self._has_art[year]:
            treated = treatment.give_art(hiv, year, self.parameters)
            deaths += treated.deaths
            self.art_need[:, year] = treated.in_need
            self.art_deaths[:, year] = treated.deaths
        else:
            self.art_need[:, year] = (hiv[:, :, 0] + hiv[:, :, 1]) * self.parameters.diagnosable
        if self._has_cotrimoxazole[year]:
            treatment.give_cotrimoxazole(hiv, year, self.parameters)
        deaths += treatment.count_down(hiv)

    def _infect_adults(self, year: int, now: Array, is_back_projected: bool) -> None:
        parameters, hiv = self.parameters, self._hiv
        infected = _ALL_STATES @ hiv
        if is_back_projected:
            hiv *= np.minimum(now / (infected + TINY), 1)[:, :, np.newaxis]
            infected = _ALL_STATES @ hiv
        on_art = self.on_art[:, year] = hiv[:, :, ON_ART]
        kept_alive = self.art_effect * ((on_art[:, 0] + on_art[:, 1]) @ _CORE_AGES)
        new = self.infections[:, year] = new_infections(
            now,
            infected,
            parameters.prevalence[:, year],
            kept_alive,
            parameters.sex_ratio[:, year],
            parameters.age_ratios[:, year],
        )
        hiv += parameters.adult_fates * new[:, :, np.newaxis]
        self.plhiv[:, year] = infected + new

    def _give_birth(
        self, year: int, women_before: Array, women: Array, is_back_projected: bool
    ) -> None:
        rates, now = self.parameters.rates, self.population[:, year]
        births = demography.count_births(women_before, women, rates.fertility[:, year])
        if self._has_begun[year]:
            with_hiv = self.plhiv[:, max(year - 1, 0), FEMALE], self.plhiv[:, year, FEMALE]
            change = demography.count_births(*with_hiv, self._extra_fertility[:, year])
            births = np.maximum(births + change, 0)
        self.births[:, year] = births
        infants = demography.infants(births, rates, year)
        if not is_back_projected:
            now[..., 0] = demography.migrate(infants, rates.migration[:, year, :, 0])
        if self._has_begun[year]:
            self._infect_infants(year, births, now)
            self.migration_factor[:, year, :, 0] = np.minimum(now[..., 0] / (infants + TINY), 1e30)

    def _exposed_births(self, year: int, births: Array, now: Array) -> Array:
        """Births to women with HIV. In a generalized epidemic pregnant women have the prevalence
        of all women 15-49; otherwise it follows from prevalence and fertility at each age."""
        with_hiv = self.plhiv[:, year, FEMALE]
        if self.parameters.is_generalized:
            return births * (with_hiv @ _CORE_AGES) / (now[:, FEMALE] @ _CORE_AGES + TINY)
        fertility = self.parameters.rates.fertility[:, year] * self.parameters.fertility_ratio
        return np.minimum((with_hiv * fertility).sum(axis=-1), births)

    def _infect_infants(self, year: int, births: Array, now: Array) -> None:
        parameters, hiv = self.parameters, self._hiv
        exposed = self.exposed_births[:, year] = self._exposed_births(year, births, now)
        covered = np.minimum(
            exposed * parameters.pmtct_share[:, year] + parameters.pmtct_number[:, year], exposed
        )
        infected = (
            exposed - covered
        ) * parameters.transmission_without + covered * parameters.transmission_with
        self.pmtct[:, year], self.infected_births[:, year] = covered, infected
        self.infections[:, year, :, 0] = (
            infected[:, np.newaxis] * parameters.rates.birth_shares[:, year]
        )
        alive = self.plhiv[:, year, :, 0] = (
            now[..., 0] * (infected / (births + TINY))[:, np.newaxis]
        )
        hiv[..., 0] = alive[..., np.newaxis] * parameters.child_fates
        self.with_aids[:, year] = hiv[:, :, 0]
