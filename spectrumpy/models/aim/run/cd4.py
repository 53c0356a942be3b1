"""Run the CD4 method and gather its records into an `Epidemic`."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spectrumpy.core.arrays import TINY, Array, year_before
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.aim.cautions.cd4 import cautions
from spectrumpy.models.aim.equations import orphans
from spectrumpy.models.aim.equations.cd4.engine import Simulation
from spectrumpy.models.aim.equations.cd4.history import History
from spectrumpy.models.aim.equations.cd4.parameters import Parameters
from spectrumpy.models.aim.run.epidemic import Epidemic
from spectrumpy.models.demography.equations import cohorts as demography


@dataclass(frozen=True, kw_only=True)
class StagedEpidemic(Epidemic):
    #: [batch, year, sex, stage]
    untreated_adults: Array
    #: [batch, year]
    averted_by_pmtct: Array
    simulation: Simulation

    @cached_property
    def averted_by_art(self) -> Array:
        """The AIDS deaths of the same adult incidence with nobody on ART, less those projected."""
        deaths = self.simulation.history.aids_deaths
        averted = self.simulation.without_art().history.aids_deaths - deaths
        return averted[:, self.simulation.parameters.timeline.lead :]


def _parents_spared(run: History, rates: demography.Rates) -> Array:
    """[years since the birth, batch, year of the birth, sex]: of parents who had HIV then, the share
    whom AIDS has not killed. They are given the risk of all people with HIV of their age."""
    risk = run.aids_deaths / (run.plhiv - run.infections + run.aids_deaths + TINY)
    parents = (run.plhiv * orphans.parent_fertility(rates.fertility))[..., orphans.PARENT_AGES]
    parents /= parents.sum(axis=-1, keepdims=True) + TINY
    years, first, spared = (
        np.arange(risk.shape[1]),
        orphans.PARENT_AGES.start,
        [parents.sum(axis=-1)],
    )
    for gap in range(1, orphans.AGE_COUNT):
        later = risk[
            :, np.minimum(years + gap, years[-1]), :, first + gap : orphans.PARENT_AGES.stop + gap
        ]
        parents *= 1 - np.clip(later, 0, 1)
        spared.append(parents.sum(axis=-1))
    return np.array(spared)


def project(inputs: Inputs) -> StagedEpidemic:
    own_rates = demography.rates_from(inputs)
    simulation = Simulation(Parameters(inputs, own_rates)).run()
    run, rates = simulation.history, simulation.parameters.demography
    own = np.s_[:, simulation.parameters.timeline.lead :]

    lost = run.aids_deaths + run.excess_deaths
    people = demography.settle(
        own_rates, inputs.years, run.population[own], run.births[own], lost[own]
    )
    before = year_before(run.plhiv)
    background = demography.grow_older(before) - demography.survive(before, rates.survival)
    families = orphans.Families.of(run, rates, _parents_spared(run, rates))
    prevalence = families.adult_prevalence
    return StagedEpidemic(
        **{
            **vars(people),
            "warnings": [*people.warnings, *cautions(inputs, simulation, prevalence)],
        },
        inputs=inputs,
        plhiv=run.plhiv[own],
        infections=run.infections[own],
        aids_deaths=run.aids_deaths[own],
        other_deaths=(background + run.excess_deaths + run.injecting_deaths)[own],
        migrants_with_hiv=run.migrants_with_hiv[own],
        art_need=run.art_need[own],
        on_art=run.on_art[own],
        exposed_births=run.exposed_births[own],
        pmtct=run.pmtct[own],
        cotrimoxazole_need=run.cotrimoxazole_need[own],
        on_cotrimoxazole=(run.cotrimoxazole_need * run.cotrimoxazole_share[..., None, None])[own],
        families=families,
        untreated_adults=run.untreated_adults[own],
        averted_by_pmtct=run.averted_by_pmtct[own],
        simulation=simulation,
    )
