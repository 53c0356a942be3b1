"""All that the CD4 method needs of a projection's inputs, gathered by subject."""

import copy
from dataclasses import replace

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.aim.equations.cd4.adult_rates import AdultRates
from spectrumpy.models.aim.equations.cd4.art_starts import ArtProgramme
from spectrumpy.models.aim.equations.cd4.child_rates import ChildRates
from spectrumpy.models.aim.equations.cd4.fertility import FertilityRatios
from spectrumpy.models.aim.equations.cd4.infections import IncidencePattern
from spectrumpy.models.aim.equations.cd4.mother_rates import MotherRates
from spectrumpy.models.aim.equations.timeline import Timeline
from spectrumpy.models.aim.inputs.uncertainty import RATE_DRIFT
from spectrumpy.models.demography.equations.cohorts import Rates


def _position(inputs: Inputs, input_id: str) -> int:
    """Of the projection's year that is nearest to an input's."""
    return int(np.clip(inputs[input_id].min() - inputs.years.start, 0, len(inputs.years) - 1))


def _curve(inputs: Inputs) -> Array:
    """[batch, year] percents. An epidemic given by its transmission rate has its seed alone."""
    if inputs.choices["driver"] == "prevalence":
        return inputs["adult_prevalence"]
    if inputs.choices["driver"] == "incidence":
        return inputs["adult_incidence"] * inputs["incidence_adjustment"]
    is_seeded = np.arange(len(inputs.years)) == _position(inputs, "seed_year")
    return inputs["seed_prevalence"][:, np.newaxis] * is_seeded


class Parameters:
    def __init__(self, inputs: Inputs, demography: Rates) -> None:
        self.batch, driver = inputs.batch, inputs.choices["driver"]
        self.by_prevalence = driver != "incidence"
        as_curve = inputs.choosing("driver", "prevalence" if self.by_prevalence else "incidence")
        self.timeline = timeline = Timeline.of(as_curve, _curve(inputs) / 100)
        inputs = timeline.with_earlier_programmes(inputs)
        #: Along the timeline: the last year of data, and the last in which the curve is followed.
        self.last_data_year = timeline.lead + _position(inputs, "last_curve_year")
        self.last_curve_year = self.last_data_year
        #: [batch, year], as are the following. Without it, r(t) is continued from the years before.
        self.transmission_rate: Array | None = None
        if driver == "transmission":
            self.last_curve_year = timeline.lead + _position(inputs, "seed_year")
            self.transmission_rate = timeline.held(inputs["transmission_rate"])
        self.transmission_factor = 1 + timeline.programme(inputs["transmission_change"]) / 100
        if RATE_DRIFT in inputs.quantities:
            self.transmission_factor = self.transmission_factor * timeline.held(inputs[RATE_DRIFT])
        self.art_prevention = timeline.held(inputs["art_prevention"]) / 100
        self.stop_months = timeline.programme(inputs["art_stop_months"])
        self.stop_share = timeline.held(inputs["art_stop_percent"]) / 100

        self.demography = timeline.rates(demography)
        self.pattern = IncidencePattern(inputs, timeline)
        self.adults = AdultRates(inputs, timeline)
        self.art = ArtProgramme(inputs, timeline, demography.is_calendar)
        self.fertility = FertilityRatios(inputs, timeline)
        self.mothers = MotherRates(inputs, timeline)
        self.children = ChildRates(inputs, timeline)
        self.counts_orphans_as_spectrum = inputs.choices["orphan_deaths"] == "spectrum"

    @property
    def year_count(self) -> int:
        return self.timeline.curve.shape[1]

    def without_art(self, incidence: Array) -> "Parameters":
        """These with nobody starting ART, and with adult incidence held at [batch, year] `incidence`."""
        other = copy.copy(self)
        other.art, other.children = copy.copy(self.art), copy.copy(self.children)
        other.art.is_running = other.children.is_running = [False] * self.year_count
        other.by_prevalence, other.timeline = False, replace(self.timeline, curve=incidence)
        other.last_curve_year = self.year_count
        return other
