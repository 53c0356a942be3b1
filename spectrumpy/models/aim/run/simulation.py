"""Which simulation a projection's inputs call for: a plain one, or a scenario of another."""

import numpy as np

from spectrumpy.core.snapshot import Inputs
from spectrumpy.core.years import LATEST_YEAR
from spectrumpy.models.aim.equations.cd4.engine import Simulation
from spectrumpy.models.aim.equations.cd4.parameters import Parameters
from spectrumpy.models.aim.equations.cd4.scenario import Scenario
from spectrumpy.models.aim.inputs import scenario
from spectrumpy.models.demography.equations.cohorts import Rates

#: Draws of an epidemic that is given by its transmission rate are of its prevalence, because a
#: small change in the rate compounds into any size of epidemic.
DRAWN_PREVALENCE = "drawn_prevalence"


def _with_stop_in_pmtct(inputs: Inputs) -> Inputs:
    """A stop in treatment lowers a year's PMTCT by the share of the year and of patients that it takes."""
    supplied = 1 - inputs["art_stop_months"] / 12 * inputs["art_stop_percent"] / 100
    names = "regimen_number", "regimen_percent"
    return inputs.varied({name: inputs[name] * supplied[:, np.newaxis] for name in names})


def _after_the_data(inputs: Inputs, demography: Rates) -> Simulation:
    """The years after the data are a scenario of the same with ART held as it was then. They would
    otherwise have Spectrum's rules, under which more treatment can mean more deaths."""
    parameters = Parameters(inputs, demography)
    last = parameters.last_data_year - parameters.timeline.lead
    years = np.minimum(np.arange(len(inputs.years)), last)
    held = {name: inputs[name][..., years] for name in scenario.ON_ART}
    if all(np.array_equal(values, inputs[name]) for name, values in held.items()):
        return Simulation(parameters)
    baseline = Simulation(Parameters(inputs.varied(held), demography))
    return Scenario(parameters, baseline, parameters.last_data_year + 1)


def simulation_of(inputs: Inputs, demography: Rates) -> Simulation:
    """It has yet to be run."""
    if DRAWN_PREVALENCE in inputs.quantities:
        inputs = inputs.choosing("driver", "prevalence").varied(
            {
                "adult_prevalence": inputs[DRAWN_PREVALENCE],
                "last_curve_year": np.array([float(LATEST_YEAR)]),
            }
        )
    if not inputs.meets(scenario.IS_SCENARIO):
        return _after_the_data(
            inputs.varied({"art_stop_months": 0 * inputs["art_stop_months"]}), demography
        )
    baseline = simulation_of(scenario.baseline_inputs(inputs), demography)
    parameters = Parameters(_with_stop_in_pmtct(scenario.with_baselines_past(inputs)), demography)
    first = max(scenario.first_year(inputs) - inputs.years.start, 1)
    return Scenario(parameters, baseline, parameters.timeline.lead + first)
