"""Run AIM 4 and gather its records into an `Epidemic`."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from spectrumpy.core.ages import ADULTS, CHILDREN
from spectrumpy.core.arrays import TINY, Array, year_before
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.aim.cautions.aim4 import cautions
from spectrumpy.models.aim.equations import orphans
from spectrumpy.models.aim.equations.aim4.engine import Simulation
from spectrumpy.models.aim.equations.aim4.parameters import (
    ADULT_POOL,
    Parameters,
    parameters_from,
)
from spectrumpy.models.aim.run.epidemic import Epidemic, adult_prevalence
from spectrumpy.models.demography.equations import cohorts as demography


@dataclass(frozen=True, kw_only=True)
class Aim4Epidemic(Epidemic):
    aids_cases: Array
    with_aids: Array
    newly_in_need: Array


def art_effect(coverage: Array, reference: Array) -> Array:
    """One less the coverage in the reference year over the highest from then on.

    `coverage` is [batch, year] and `reference` an index into its years, which may lie outside them.
    """
    offset = np.arange(coverage.shape[1]) - np.minimum(reference, coverage.shape[1] - 1)[:, None]
    highest = (coverage * (offset >= 0)).max(axis=1)
    return (highest - (coverage * (offset == 0)).sum(axis=1)) / (highest + TINY)


def _simulate(inputs: Inputs, parameters: Parameters) -> Simulation:
    if inputs.choices["art_effect"] == "included":
        return Simulation(parameters, np.zeros(1))
    reference = np.maximum(inputs["art_reference_year"] - inputs.years.start + parameters.lead, 0)
    if inputs["art_reference_year"].max() < inputs.years.start:
        reference = np.full(1, -1.0)
    entered = (parameters.art_share + parameters.art_number)[..., ADULT_POOL]
    effect = art_effect(entered, reference)
    simulation = Simulation(parameters, effect)
    if not parameters.art_number.any() or (effect == 1).all():
        return simulation
    # Numbers become a coverage only once the need is known, and that takes a first pass.
    treated, need = (
        by[..., ADULTS].sum(axis=(2, 3)) for by in (simulation.on_art, simulation.art_need)
    )
    return Simulation(parameters, art_effect(treated / (need + TINY), reference))


def _families(run: Simulation) -> orphans.Families:
    """AIM 4 has one time of transmission, and nobody dies in the first year of ART."""
    return orphans.Families(
        rates=run.parameters.rates,
        population=run.population,
        plhiv=run.plhiv,
        on_art=run.on_art,
        births=run.births,
        exposed_births=run.exposed_births,
        transmissions=orphans.Transmissions(*[run.infected_births] * 3),
        fertility_ratio=run.parameters.fertility_ratio[:, np.newaxis],
        aids_deaths=(run.aids_deaths - run.art_deaths, 0 * run.art_deaths, run.art_deaths),
    )


def _cotrimoxazole_need(run: Simulation) -> Array:
    """Children with HIV and, without early diagnosis, uninfected exposed infants to 18 months."""
    need = run.plhiv[..., CHILDREN].copy()
    if not run.parameters.has_early_diagnosis:
        rates = run.parameters.rates
        born = (run.exposed_births - run.infected_births)[..., np.newaxis] * rates.birth_shares
        infants = born * rates.survival[..., 0]
        need[..., 0] += infants
        need[..., 1] += year_before(infants) * rates.survival[..., 1] / 2
    return need


def project(inputs: Inputs) -> Aim4Epidemic:
    own_rates = demography.rates_from(inputs)
    parameters = parameters_from(inputs, own_rates)
    run = _simulate(inputs, parameters)
    rates, own = parameters.rates, np.s_[:, parameters.lead :]

    # Those infected in a year are AIDS cases in it too if they are due to die in the next.
    cases = run.aids_cases
    cases[..., 1:] += run.infections[..., 1:] * parameters.adult_fates[:, np.newaxis, :, 0]
    cases[..., 0] = run.plhiv[..., 0] * parameters.child_fates[..., :1]
    expected_deaths = demography.survive(year_before(cases), rates.survival) * run.migration_factor

    before = year_before(run.plhiv)
    entering, survivors = demography.grow_older(before), demography.survive(before, rates.survival)
    entering[..., 0] = run.infections[..., 0]
    survivors[..., 0] = entering[..., 0] * rates.survival[..., 0]

    people = demography.settle(
        own_rates, inputs.years, run.population[own], run.births[own], run.aids_deaths[own]
    )
    cotrimoxazole_need = _cotrimoxazole_need(run)

    def warnings(_epidemic: Aim4Epidemic) -> list[str]:
        return cautions(inputs, run, adult_prevalence(run.plhiv, run.population))

    return Aim4Epidemic(
        **{**vars(people), "cautions": (*people.cautions, warnings)},
        inputs=inputs,
        plhiv=run.plhiv[own],
        infections=run.infections[own],
        aids_deaths=run.aids_deaths[own],
        other_deaths=(entering - survivors)[own],
        migrants_with_hiv=(survivors * (run.migration_factor - 1))[own],
        aids_cases=cases[own],
        with_aids=run.with_aids[own],
        newly_in_need=expected_deaths[own],
        art_need=run.art_need[own],
        on_art=run.on_art[own],
        exposed_births=run.exposed_births[own],
        pmtct=run.pmtct[own],
        cotrimoxazole_need=cotrimoxazole_need[own],
        on_cotrimoxazole=(cotrimoxazole_need * parameters.cotrimoxazole_share[..., None, None])[
            own
        ],
        infected_by_mothers=run.infected_births[own],
        families=partial(_families, run),
    )
