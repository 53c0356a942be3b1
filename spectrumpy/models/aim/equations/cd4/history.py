"""What a simulation records for each year of its timeline."""

import copy

import numpy as np

from spectrumpy.core.ages import ADULTS, AGE_COUNT
from spectrumpy.core.arrays import TINY, Array
from spectrumpy.models.aim.equations.cd4.axes import ADULT_COUNT, CHILD_COUNT, STAGE_COUNT
from spectrumpy.models.aim.equations.cd4.transmission import transmission_rate


class History:
    """Arrays are [batch, year, sex, age] unless noted. People are those at the year's end."""

    def __init__(self, batch: int, years: int, incidence_ages: Array) -> None:
        """`incidence_ages` has ones at the adult ages that incidence is counted for."""
        self._incidence_ages = incidence_ages
        by_age = batch, years, 2, AGE_COUNT
        self.population, self.plhiv, self.on_art, self.art_need = np.zeros((4, *by_age))
        self.infections, self.aids_deaths, self.excess_deaths = np.zeros((3, *by_age))
        self.migrants_with_hiv = np.zeros(by_age)
        #: Deaths of people who inject beyond those usual at their age. The life table already has them.
        self.injecting_deaths = np.zeros(by_age)
        #: [batch, year]
        self.births, self.exposed_births = np.zeros((2, batch, years))
        self.pmtct, self.averted_by_pmtct, self.cotrimoxazole_share = np.zeros((3, batch, years))
        #: [batch, year]: last year's uninfected at those ages, and the infectious share at 15-49.
        self.uninfected, self.infectious = np.zeros((2, batch, years))
        #: Ages 0-14 only.
        self.cotrimoxazole_need = np.zeros((batch, years, 2, CHILD_COUNT))
        #: [batch, year, sex, stage]
        self.untreated_adults = np.zeros((batch, years, 2, STAGE_COUNT))
        #: [batch, year, sex]: the adults on ART that each December's number or percent came to.
        self.art_target = np.zeros((batch, years, 2))
        #: [batch, year, 5]: infected by their mothers around birth, and in each window of breastfeeding.
        self.infected_infants = np.zeros((batch, years, 5))
        #: [batch, year]: those of them whose mothers were infected while breastfeeding.
        self.from_late_infections = np.zeros((batch, years))
        #: [batch, year, duration, sex, age 15-80+]: adults' AIDS deaths on ART, and the deaths that
        #: Spectrum counts orphans from, in which the first duration has the untreated too.
        self.art_deaths, self.deaths_at_full_rates = np.zeros((2, batch, years, 3, 2, ADULT_COUNT))

    @property
    def incidence(self) -> Array:
        """[batch, year] share a year."""
        counted = (self.infections[..., ADULTS] @ self._incidence_ages).sum(axis=-1)
        return counted / (self.uninfected + TINY)

    @property
    def transmission_rate(self) -> Array:
        """[batch, year] r(t)."""
        return transmission_rate(self.incidence, self.infectious)

    def copy(self) -> "History":
        return copy.deepcopy(self)

    def for_deaths_from(self, year: int) -> "History":
        """A history with only what a simulation needs to go on from `year` and give all years' deaths."""
        batch, years = self.births.shape
        other, last = History(batch, years, self._incidence_ages), np.s_[:, year - 1]
        other.population[last], other.plhiv[last] = self.population[last], self.plhiv[last]
        other.aids_deaths[:, :year] = self.aids_deaths[:, :year]
        other.cotrimoxazole_share[:] = self.cotrimoxazole_share
        return other
