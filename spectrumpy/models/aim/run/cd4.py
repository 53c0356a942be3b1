"""Run the CD4 method and gather its records into an `Epidemic`."""

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from spectrumpy.core.ages import ADULTS, FERTILE_BANDS, band_matrix
from spectrumpy.core.arrays import TINY, Array, year_before
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.aim.cautions.cd4 import cautions
from spectrumpy.models.aim.cautions.scenario import about_scenario
from spectrumpy.models.aim.equations import orphans, targets
from spectrumpy.models.aim.equations.cd4.engine import Simulation
from spectrumpy.models.aim.equations.cd4.scenario import Scenario
from spectrumpy.models.aim.inputs import scenario
from spectrumpy.models.aim.run.epidemic import Epidemic, adult_prevalence
from spectrumpy.models.aim.run.simulation import simulation_of
from spectrumpy.models.demography.equations import cohorts as demography


@dataclass(frozen=True, kw_only=True)
class StagedEpidemic(Epidemic):
    #: [batch, year, sex, stage]
    untreated_adults: Array
    #: [batch, year]
    averted_by_pmtct: Array
    transmission_rate: Array
    simulation: Simulation
    #: Of a scenario.
    baseline: "StagedEpidemic | None"

    @property
    def original(self) -> "StagedEpidemic":
        """The first in a line of scenarios of scenarios."""
        return self.baseline.original if self.baseline else self

    @cached_property
    def orphans(self) -> dict[str, Array]:
        """Their count looks two years ahead, which must not let a scenario change the years before it
        departs from its baseline."""
        counted = super().orphans
        if self.baseline is None:
            return counted
        years = np.array(self.inputs.years)
        is_unchanged = years < scenario.first_year(self.inputs)
        is_unchanged |= np.isclose(self.plhiv, self.baseline.plhiv, rtol=1e-7).all(axis=(0, 2, 3))
        for kind, by_age in counted.items():
            by_age[:, is_unchanged] = self.baseline.orphans[kind][:, is_unchanged]
        return counted

    @cached_property
    def cascade(self) -> targets.Cascade:
        """In a scenario, the share who know their status is the one that its number has in the
        original, or as many more as it takes to fill the further places on ART."""
        knowing, treated, suppressed = super().cascade
        growth = (knowing.out_of + TINY) / (targets.by_group(self.original.plhiv) + TINY)
        most_treated = np.maximum(targets.by_group(self.original.on_art) / knowing.reached, 1)
        aware = np.maximum(knowing.reached * growth, treated.reached / most_treated)
        return targets.Cascade(
            knowing._replace(reached=aware), treated._replace(out_of=aware), suppressed
        )

    @cached_property
    def averted_by_art(self) -> Array:
        """The AIDS deaths of the same adult incidence with nobody on ART, less those projected."""
        deaths = self.simulation.history.aids_deaths
        averted = self.simulation.deaths_without_art() - deaths
        return averted[:, self.simulation.parameters.timeline.lead :]


def _parents_deaths(simulation: Simulation) -> tuple[Array, Array, Array]:
    """The AIDS deaths that orphans are counted from, by time on ART."""
    run, is_full = simulation.history, simulation.parameters.counts_orphans_as_spectrum
    deaths = np.zeros((3, *run.aids_deaths.shape))
    deaths[..., ADULTS] = np.moveaxis(run.deaths_at_full_rates if is_full else run.art_deaths, 2, 0)
    if not is_full:
        deaths[0] = np.maximum(run.aids_deaths - deaths[1] - deaths[2], 0)
    return deaths[0], deaths[1], deaths[2]


def _families(inputs: Inputs, simulation: Simulation) -> orphans.Families:
    run, parameters = simulation.history, simulation.parameters
    ratio = inputs.by_year("untreated_fertility") @ band_matrix(FERTILE_BANDS).T
    infants = run.infected_infants
    return orphans.Families(
        rates=parameters.demography,
        population=run.population,
        plhiv=run.plhiv,
        on_art=run.on_art,
        births=run.births,
        exposed_births=run.exposed_births,
        transmissions=orphans.Transmissions(
            by_six_weeks=infants[..., 0],
            in_infancy=infants[..., :3].sum(axis=-1),
            final=infants.sum(axis=-1) - run.from_late_infections,
        ),
        fertility_ratio=parameters.timeline.held(ratio),
        aids_deaths=_parents_deaths(simulation),
    )


def project(inputs: Inputs) -> StagedEpidemic:
    rates = demography.rates_from(inputs)
    return _gathered(inputs, simulation_of(inputs, rates).run(), rates)


def _warnings(entered: Inputs, run: StagedEpidemic) -> list[str]:
    history = run.simulation.history
    found = cautions(
        run.inputs, run.simulation, adult_prevalence(history.plhiv, history.population)
    )
    if run.baseline is not None:
        found += about_scenario(entered, run.baseline.plhiv[0].sum(axis=(1, 2)))
    return found


def _gathered(
    entered: Inputs, simulation: Simulation, own_rates: demography.Rates
) -> StagedEpidemic:
    inputs, baseline = scenario.with_baselines_past(entered), None
    if entered.meets(scenario.IS_SCENARIO) and isinstance(simulation, Scenario):
        baseline = _gathered(scenario.baseline_inputs(entered), simulation.baseline, own_rates)
    run, rates = simulation.history, simulation.parameters.demography
    own = np.s_[:, simulation.parameters.timeline.lead :]

    lost = run.aids_deaths + run.excess_deaths
    people = demography.settle(
        own_rates, inputs.years, run.population[own], run.births[own], lost[own]
    )
    before = year_before(run.plhiv)
    background = demography.grow_older(before) - demography.survive(before, rates.survival)
    return StagedEpidemic(
        **{**vars(people), "cautions": (*people.cautions, partial(_warnings, entered))},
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
        infected_by_mothers=run.infected_infants[own].sum(axis=-1),
        families=partial(_families, inputs, simulation),
        untreated_adults=run.untreated_adults[own],
        averted_by_pmtct=run.averted_by_pmtct[own],
        transmission_rate=run.transmission_rate[own],
        simulation=simulation,
        baseline=baseline,
    )
