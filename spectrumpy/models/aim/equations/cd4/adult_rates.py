"""The course of HIV in adults: the inputs, turned into the shares that move in one step."""

from typing import NamedTuple

import numpy as np

from spectrumpy.core.ages import AGE_COUNT
from spectrumpy.core.arrays import Array, frozen
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.aim.equations.cd4.axes import (
    CHILD_COUNT,
    STAGE_COUNT,
    STEPS,
    for_everyone,
    to_ages,
    years_with,
)
from spectrumpy.models.aim.equations.timeline import Timeline
from spectrumpy.models.aim.inputs.cd4_course import ADULT_AGES

#: The share who pass from one half-year on ART to the next in a step.
MATURING = frozen(2 / STEPS)
#: The greatest share of those on ART who die of AIDS in a step.
_MOST_ON_ART = 0.25


class TreatedRates(NamedTuple):
    """One year's shares a step, shaped to multiply [batch, duration, sex, stage, age]."""

    mortality: Array
    #: Those who neither die, interrupt nor pass to the next duration.
    staying: Array
    #: [batch, 1, 1]: it is the same for everyone. It is None in a year when nobody interrupts.
    interruption: Array | None


def _stages_on_stopping(recover: bool) -> Array:
    """[sex and stage, duration and sex and stage] ones: where those who stop ART rejoin the untreated.
    It is the stage in which they began, or with `recover` one higher after more than a year on ART."""
    same = np.eye(STAGE_COUNT)
    higher = same[:, np.maximum(np.arange(STAGE_COUNT) - 1, 0)]
    durations = same, same, higher if recover else same
    return np.hstack([np.kron(np.eye(2), stages) for stages in durations])


_STAGES_ON_STOPPING = {recover: _stages_on_stopping(recover) for recover in (False, True)}


def _single_ages(table: Array) -> Array:
    """[..., age group, stage] to [..., stage, single age]."""
    return table.swapaxes(-1, -2).copy() @ to_ages(ADULT_AGES, CHILD_COUNT, AGE_COUNT)


class AdultRates:
    """Tables are shares a step, [batch, sex, stage, age]; yearly arrays are [batch, year, ...]."""

    def __init__(self, inputs: Inputs, timeline: Timeline) -> None:
        at_infection = inputs["cd4_at_infection"]
        self.at_infection = _single_ages(at_infection / at_infection.sum(axis=-1, keepdims=True))
        self.infects_at_end = inputs.choices["infection_timing"] == "year_end"

        self.progression = -np.expm1(-_single_ages(inputs["cd4_progression"]) / STEPS)
        self.progression[:, :, -1] = 0
        self.mortality = np.minimum(_single_ages(inputs["untreated_mortality"]) / STEPS, 0.5)
        self.sickest_start_first = inputs.choices["sickest_start_first"] == "yes"
        excess = _single_ages(inputs["excess_mortality"]) / STEPS
        self.excess, self.art_excess = excess[:, :, 0], excess[:, :, 1]
        self.has_excess = bool(excess.any())
        #: The untreated who neither progress nor die of other causes.
        self.staying = 1 - self.progression - self.excess
        #: Those of them who do not die of AIDS either, at its full rate.
        self.surviving = self.staying - self.mortality

        self._art_mortality = _single_ages(inputs["art_mortality"]) / STEPS
        trend = timeline.held(inputs.by_year("art_mortality_trend")[..., [0, 0, 1]])
        self._art_trend = for_everyone(trend, 3)
        self._is_capped = self._art_mortality.max() * trend.max() > _MOST_ON_ART
        interruption = -np.log1p(-inputs["art_interruption"] / 100) / STEPS
        self._interruption = for_everyone(timeline.held(interruption), 2)
        self._is_interrupted = years_with(self._interruption)
        self.interrupters_recover = inputs.choices["interrupters_recover"] == "yes"
        self.stages_on_stopping = _STAGES_ON_STOPPING[self.interrupters_recover]
        self._not_leaving_art = 1 - self.art_excess[:, np.newaxis].repeat(3, axis=1)
        self._not_leaving_art[:, :2] -= MATURING

        #: [batch, year, sex]: the share of adults with HIV who inject, and their yearly mortality.
        self.injecting = timeline.held(inputs.by_year("injecting_share")) / 100
        self.has_injecting = years_with(self.injecting)
        self.injecting_mortality = for_everyone(inputs["injecting_mortality"] / 100, 2)

    def art_mortality(self, year: int) -> Array:
        """[batch, duration, sex, stage, age]: the table times the year's trend."""
        mortality = self._art_mortality * self._art_trend[:, year]
        return np.minimum(mortality, _MOST_ON_ART) if self._is_capped else mortality

    def on_art(self, year: int) -> TreatedRates:
        mortality, interruption = self.art_mortality(year), self._interruption[:, year]
        staying = self._not_leaving_art - mortality
        if not self._is_interrupted[year]:
            return TreatedRates(mortality, staying, None)
        return TreatedRates(mortality, staying - for_everyone(interruption, 2), interruption)
