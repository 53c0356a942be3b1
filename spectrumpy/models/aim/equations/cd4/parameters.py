"""All that the CD4 method needs of a projection's inputs, gathered by subject."""

import copy
from dataclasses import replace

from spectrumpy.core.arrays import Array
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.aim.equations.cd4.adult_rates import AdultRates
from spectrumpy.models.aim.equations.cd4.art_starts import ArtProgramme
from spectrumpy.models.aim.equations.cd4.child_rates import ChildRates
from spectrumpy.models.aim.equations.cd4.fertility import FertilityRatios
from spectrumpy.models.aim.equations.cd4.infections import IncidencePattern
from spectrumpy.models.aim.equations.cd4.mother_rates import MotherRates
from spectrumpy.models.aim.equations.timeline import Timeline
from spectrumpy.models.demography.equations.cohorts import Rates


class Parameters:
    def __init__(self, inputs: Inputs, demography: Rates) -> None:
        self.batch, self.by_prevalence = inputs.batch, inputs.choices["driver"] == "prevalence"
        incidence = inputs["adult_incidence"] * inputs["incidence_adjustment"]
        curve = inputs["adult_prevalence"] if self.by_prevalence else incidence
        self.timeline = timeline = Timeline.of(inputs, curve / 100)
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
        return other
