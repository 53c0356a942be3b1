"""The course of HIV in children and their programmes, as the shares that move in a year."""

import numpy as np

from spectrumpy.core.arrays import Array, year_before
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.aim.equations.cd4.axes import (
    CHILD_COUNT,
    STAGE_COUNT,
    for_everyone,
    to_ages,
    years_with,
)
from spectrumpy.models.aim.equations.timeline import Timeline
from spectrumpy.models.aim.inputs.cd4_course import CHILD_AGES, CHILD_ART_AGES
from spectrumpy.models.aim.inputs.cd4_programmes import CHILD_BANDS

#: [age group of the threshold, stage]. A stage is eligible when the threshold is above these.
_CHILD_FLOORS = np.array([*[[30, 26, 21, 16, 11, 5, 0]] * 3, [1000, 1000, 750, 500, 350, 200, 0]])
#: Those of each age whom cotrimoxazole is for because they have HIV: from 18 months to five years.
YOUNG = np.array([0, 0.5, 1, 1, 1, *[0] * 10])
OLDER = 1.0 * (np.arange(CHILD_COUNT) >= 5)
#: [time of infection, age] and [time of infection, route] ones.
AGE_INFECTED, _ROUTE = np.eye(CHILD_COUNT)[[0, 0, 0, 1, 2]], np.eye(4)[[0, 1, 2, 3, 3]]


def _in_every_cell(table: Array) -> Array:
    """A table repeated for each route and sex, as numpy is fastest with arrays of one shape."""
    return table * np.ones((4, 2, STAGE_COUNT, CHILD_COUNT))


def _single_ages(table: Array, bands: tuple[str, ...]) -> Array:
    """[..., age group, stage] to [..., stage, single age]."""
    return table.swapaxes(-1, -2).copy() @ to_ages(bands, 0, CHILD_COUNT)


class ChildRates:
    """Tables are [batch, sex, stage, age], with a route or a duration before the sex. Rates are yearly."""

    def __init__(self, inputs: Inputs, timeline: Timeline) -> None:
        held, programme = timeline.held, timeline.programme
        at_infection = inputs["child_cd4_at_infection"]
        at_infection = at_infection / at_infection.sum(axis=-1, keepdims=True)
        entering = np.einsum("tr,s,bk,ta->btrska", _ROUTE, np.ones(2), at_infection, AGE_INFECTED)
        #: [batch, time of infection, cell]: where a child of either sex enters.
        self.entering = entering.reshape(len(entering), len(_ROUTE), -1)
        progression = _single_ages(inputs["child_progression"], CHILD_AGES)
        self.progression = _in_every_cell(progression[:, np.newaxis])
        self.progression[..., -1, :] = 0
        mortality = _single_ages(inputs["child_mortality"].swapaxes(1, 2), CHILD_AGES)
        self.mortality = _in_every_cell(mortality[:, :, np.newaxis])
        on_art = _single_ages(inputs["child_art_mortality"], CHILD_ART_AGES)
        self.art_mortality = np.stack([(on_art[:, 0] + on_art[:, 1]) / 2, on_art[:, 2]], axis=1)
        trend = _single_ages(inputs.by_year("child_art_mortality_trend"), ("0-4", "5-14"))
        #: [batch, year, duration, 1, 1, age]
        self.art_trend = held(trend[..., np.newaxis, np.newaxis, :])

        by_cd4 = inputs.by_year("child_cd4_threshold")[..., np.newaxis] > _CHILD_FLOORS
        by_age = np.arange(CHILD_COUNT) < for_everyone(inputs["child_eligible_age"] // 12, 2)
        #: [batch, year, stage, age]
        self.eligible = held(
            np.maximum(_single_ages(by_cd4 * 1.0, ("0", "1-2", "3-4", "5-14")), by_age)
        )
        self.starts = held(inputs.by_year("child_art_starts"))
        self.interruption = held(inputs["child_art_interruption"] / 100)

        self.share = programme(inputs["children_on_art_percent"] / 100)
        #: [batch, year, band]
        self.by_band = (
            programme(inputs.by_year("children_on_art_by_age")) * (self.share == 0)[..., np.newaxis]
        )
        total = self.by_band.sum(axis=-1)
        self.number = np.where(
            total > 0, total, programme(inputs["children_on_art"]) * (self.share == 0)
        )
        self.is_by_band = years_with(self.by_band)
        entered = self.share + self.number
        self.is_running = years_with(entered + year_before(entered))

        self.cotrimoxazole_share = programme(inputs["children_on_cotrimoxazole_percent"] / 100)
        self.cotrimoxazole_number = programme(inputs["children_on_cotrimoxazole"]) * (
            self.cotrimoxazole_share == 0
        )
        self.cotrimoxazole_lag = int(inputs.choices["cotrimoxazole_timing"] == "next_year")
        self.is_cotrimoxazole_by_number = years_with(self.cotrimoxazole_number)
        #: [batch, year, stage, age]: the untreated who need it, by that year's eligibility for ART.
        self.needs_cotrimoxazole = YOUNG + self.eligible * OLDER
        self.cotrimoxazole_effect = inputs["cotrimoxazole_effect"] / 100
        #: [batch, year, age] for each sex.
        self.nosocomial = (
            programme(inputs.by_year("nosocomial_infections"))
            @ to_ages(CHILD_BANDS, 0, CHILD_COUNT)
            / 10
        )
        self.has_nosocomial = years_with(self.nosocomial)
