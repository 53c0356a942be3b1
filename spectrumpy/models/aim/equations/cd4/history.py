"""What a simulation records for each year of its timeline."""

import copy

import numpy as np

from spectrumpy.core.ages import AGE_COUNT
from spectrumpy.models.aim.equations.cd4.axes import ADULT_COUNT, CHILD_COUNT, STAGE_COUNT


class History:
    """Arrays are [batch, year, sex, age] unless noted. People are those at the year's end."""

    def __init__(self, batch: int, years: int) -> None:
        by_age = batch, years, 2, AGE_COUNT
        self.population, self.plhiv, self.on_art, self.art_need = np.zeros((4, *by_age))
        self.infections, self.aids_deaths, self.excess_deaths = np.zeros((3, *by_age))
        self.migrants_with_hiv = np.zeros(by_age)
        #: Deaths of people who inject beyond those usual at their age. The life table already has them.
        self.injecting_deaths = np.zeros(by_age)
        #: [batch, year]
        self.births, self.exposed_births, self.incidence = np.zeros((3, batch, years))
        self.pmtct, self.averted_by_pmtct, self.cotrimoxazole_share = np.zeros((3, batch, years))
        #: [batch, year]: r(t), and the same before the change in transmission that was entered.
        self.transmission_rate, self.underlying_rate = np.zeros((2, batch, years))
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

    def copy(self) -> "History":
        return copy.deepcopy(self)
