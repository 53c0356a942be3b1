"""The CD4 method's inputs, turned into what each step needs. Yearly arrays are [batch, year, ...]."""

from functools import cache

import numpy as np

from spectrumpy.core.ages import ADULTS, AGE_COUNT, FERTILE_BANDS, band_matrix, spread_by_beers
from spectrumpy.core.arrays import TINY, Array, year_before
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.aim.equations.timeline import Timeline
from spectrumpy.models.aim.inputs.cd4_course import ADULT_AGES, CHILD_AGES, CHILD_ART_AGES
from spectrumpy.models.aim.inputs.cd4_programmes import CHILD_BANDS
from spectrumpy.models.demography.equations import cohorts

STEPS = 10
STAGE_COUNT, CHILD_COUNT = 7, 15
ADULT_COUNT = AGE_COUNT - CHILD_COUNT
#: A stage is in need of ART when the threshold is above these.
_ADULT_FLOORS = np.array([500, 350, 250, 200, 100, 50, 0])
#: At a threshold of 200, people at 200-249 take places too, as many did because of their symptoms.
_STARTING_FLOORS = np.array([500, 350, 250, 100, 100, 50, 0])
#: [age group of the threshold, stage]. A stage is eligible when the threshold is above these.
_CHILD_FLOORS = np.array([*[[30, 26, 21, 16, 11, 5, 0]] * 3, [1000, 1000, 750, 500, 350, 200, 0]])
#: The first six weeks count as around birth, which leaves a quarter of the first two months.
_AT_RISK = np.array([0.25, *[1] * 17])


@cache
def to_ages(bands: tuple[str, ...], first: int, stop: int) -> Array:
    """[band, age]: `by_band @ to_ages(...)` repeats each band's value at its single ages."""
    return np.ascontiguousarray(band_matrix(bands)[first:stop].T)


def years_with(yearly: Array) -> list[bool]:
    """For each year, whether any member of the batch has a figure in it."""
    return [bool(year.any()) for year in yearly.swapaxes(0, 1)]


def _adult_ages(table: Array) -> Array:
    """[..., age group, stage] to [..., stage, single age]."""
    return table.swapaxes(-1, -2) @ to_ages(ADULT_AGES, CHILD_COUNT, AGE_COUNT)


def _child_ages(table: Array, bands: tuple[str, ...]) -> Array:
    return table.swapaxes(-1, -2) @ to_ages(bands, 0, CHILD_COUNT)


class AdultParameters:
    """Tables are [batch, sex, stage, age], and for those on ART [batch, duration, sex, stage, age].
    Rates are those of one step."""

    def __init__(self, inputs: Inputs, timeline: Timeline, is_calendar: bool) -> None:
        held, programme, choices = timeline.held, timeline.programme, inputs.choices
        ratios = inputs.by_year("incidence_age_ratios")
        ratios = np.concatenate([np.zeros((*ratios.shape[:-1], 3)), ratios], axis=-1)
        self.age_ratios = held(np.maximum(spread_by_beers(ratios)[..., ADULTS], 0))
        self.sex_ratio = held(
            np.stack(np.broadcast_arrays(1.0, inputs["incidence_sex_ratio"]), axis=-1)
        )
        #: [age]: ones at the ages that the incidence entered is for.
        self.incidence_ages = band_matrix(
            (choices["incidence_ages"] if choices["driver"] == "incidence" else "15-49",)
        )[ADULTS, 0]

        self.infects_at_end = choices["infection_timing"] == "year_end"
        self.injecting = held(inputs.by_year("injecting_share")) / 100
        self.injecting_mortality = inputs["injecting_mortality"][:, np.newaxis, np.newaxis] / 100
        at_infection = inputs["cd4_at_infection"]
        self.at_infection = _adult_ages(at_infection / at_infection.sum(axis=-1, keepdims=True))
        self.progression = -np.expm1(-_adult_ages(inputs["cd4_progression"]) / STEPS)
        self.progression[:, :, -1] = 0
        self.mortality = np.minimum(_adult_ages(inputs["untreated_mortality"]) / STEPS, 0.5)
        excess = _adult_ages(inputs["excess_mortality"]) / STEPS
        self.excess, self.art_excess = excess[:, :, 0], excess[:, np.newaxis, :, 1]
        self.has_excess = bool(excess.any())
        self.art_mortality = _adult_ages(inputs["art_mortality"]) / STEPS
        self.art_trend = held(inputs.by_year("art_mortality_trend")[..., [0, 0, 1]])
        self.interruption = held(-np.log1p(-inputs["art_interruption"] / 100) / STEPS)
        self.sickest_start_first = choices["sickest_start_first"] == "yes"
        self.interrupters_recover = choices["interrupters_recover"] == "yes"

        #: [batch, year, sex]: one or the other is zero.
        self.art_share = programme(inputs.by_year("art_percent")) / 100
        self.art_number = programme(inputs.by_year("art_number")) * (self.art_share == 0)
        entered = self.art_number + self.art_share
        recent = entered + year_before(entered)
        self.has_places = years_with(
            recent if is_calendar else recent + year_before(year_before(entered))
        )
        self.is_calendar = is_calendar
        threshold, others = (
            held(inputs[name])[..., np.newaxis] for name in ("cd4_threshold", "others_eligible")
        )
        #: [batch, year, stage] shares.
        self.eligible = np.where(threshold > _STARTING_FLOORS, 1, others / 100)
        #: Of the eligible, those who meet the threshold itself. No more than their number start in a step.
        self.counted = np.where(threshold > _ADULT_FLOORS, 1, others / 100) / (self.eligible + TINY)
        self.counted[self.eligible == 0] = 1
        self.pregnant_eligible = programme(inputs["pregnant_eligible"] / 100)
        self.lowest_first = choices["art_allocation"] == "lowest"
        self.risk_weight = inputs["art_risk_weight"][:, np.newaxis, np.newaxis] / 100

        local, fertile = (
            inputs["local_fertility_factor"][:, None, None],
            to_ages(FERTILE_BANDS, 15, 50),
        )
        #: [batch, year, ages 15-49]
        self.untreated_fertility = held(local * inputs.by_year("untreated_fertility") @ fertile)
        self.treated_fertility = held(local * inputs.by_year("treated_fertility") @ fertile)
        self.fertility_by_stage = inputs["fertility_by_cd4"]


class MotherParameters:
    """The last axis of the regimens' arrays runs over `REGIMENS`."""

    def __init__(self, inputs: Inputs, timeline: Timeline) -> None:
        held, programme = timeline.held, timeline.programme
        self.number = programme(inputs.by_year("regimen_number"))
        in_numbers = self.number.any(axis=-1, keepdims=True)
        share = programme(inputs.by_year("regimen_percent")) / 100 * ~in_numbers
        self.share = share / np.maximum(share.sum(axis=-1, keepdims=True), 1)
        retained = held(inputs.by_year("retained_at_delivery")) / 100
        self.retained = np.pad(retained, ((0, 0), (0, 0), (4, 1)), constant_values=1)
        self.terminations = programme(inputs["terminations_number"])
        self.terminated_share = programme(inputs["terminations_percent"]) / 100

        risk = inputs["mother_to_child_risk"] / 100
        self.untreated_risk, self.incident_risk, self.regimen_risk = (
            risk[:, :3],
            risk[:, 3],
            risk[:, 4:],
        )
        self.has_regimens = years_with(self.number + self.share)
        # [batch, year, period]: months of breastfeeding in each two-month period.
        untreated, treated = np.moveaxis(
            2 * held(1 - inputs.by_year("not_breastfeeding") / 100), 2, 0
        )
        self.months_untreated = untreated * _AT_RISK
        #: [batch, year, 2]: of being newly infected in pregnancy, and while breastfeeding.
        self.years_at_risk = np.stack(
            np.broadcast_arrays(0.75, untreated.sum(axis=-1) / 12), axis=-1
        )
        #: [batch, year, regimen, period], as is the next.
        self.treated_risk = np.minimum(
            self.regimen_risk[:, None, :, 1:] * (treated * _AT_RISK)[:, :, None], 1
        )
        monthly = held(inputs.by_year("postnatal_dropout")) / 100
        dropping = 2 * monthly.repeat([6, 12], axis=-1) * (np.arange(18) > 0)
        # The two short regimens have nothing to drop out of.
        staying = 1 - dropping[:, :, np.newaxis] * (np.arange(7) >= 2)[:, np.newaxis]
        spared = np.concatenate(
            [np.ones_like(self.treated_risk[..., :1]), 1 - self.treated_risk[..., :-1]], -1
        )
        #: Of those on a regimen after delivery, the share still on it with an uninfected infant.
        self.protected = (staying * spared).cumprod(axis=-1)


class ChildParameters:
    """Tables are [batch, sex, stage, age], with a route or a duration before the sex. Rates are yearly."""

    def __init__(self, inputs: Inputs, timeline: Timeline) -> None:
        held, programme = timeline.held, timeline.programme
        at_infection = inputs["child_cd4_at_infection"]
        self.at_infection = at_infection / at_infection.sum(axis=-1, keepdims=True)
        self.progression = _child_ages(inputs["child_progression"], CHILD_AGES)[:, np.newaxis]
        self.progression[..., -1, :] = 0
        self.mortality = _child_ages(inputs["child_mortality"].swapaxes(1, 2), CHILD_AGES)[
            :, :, np.newaxis
        ]
        on_art = _child_ages(inputs["child_art_mortality"], CHILD_ART_AGES)
        self.art_mortality = np.stack([(on_art[:, 0] + on_art[:, 1]) / 2, on_art[:, 2]], axis=1)
        trend = inputs.by_year("child_art_mortality_trend").swapaxes(-1, -2)
        #: [batch, year, duration, 1, 1, age]
        self.art_trend = held(trend @ to_ages(("0-4", "5-14"), 0, CHILD_COUNT))[:, :, :, None, None]

        by_cd4 = inputs.by_year("child_cd4_threshold")[..., np.newaxis] > _CHILD_FLOORS
        by_age = np.arange(CHILD_COUNT) < (inputs["child_eligible_age"] // 12)[..., None, None]
        #: [batch, year, stage, age]
        self.eligible = held(
            np.maximum(_child_ages(by_cd4 * 1.0, ("0", "1-2", "3-4", "5-14")), by_age)
        )
        self.starts = held(inputs.by_year("child_art_starts"))
        self.interruption = held(inputs["child_art_interruption"] / 100)

        self.share = programme(inputs["children_on_art_percent"] / 100)
        #: [batch, year, band]
        self.by_band = (
            programme(inputs.by_year("children_on_art_by_age")) * (self.share == 0)[..., None]
        )
        total = self.by_band.sum(axis=-1)
        self.number = np.where(
            total > 0, total, programme(inputs["children_on_art"]) * (self.share == 0)
        )
        self.is_by_band = years_with(self.by_band)
        entered = self.share + self.number
        self.has_places = years_with(entered + year_before(entered))

        self.cotrimoxazole_share = programme(inputs["children_on_cotrimoxazole_percent"] / 100)
        self.cotrimoxazole_number = programme(inputs["children_on_cotrimoxazole"]) * (
            self.cotrimoxazole_share == 0
        )
        self.cotrimoxazole_lag = int(inputs.choices["cotrimoxazole_timing"] == "next_year")
        self.cotrimoxazole_effect = inputs["cotrimoxazole_effect"] / 100
        #: [batch, year, age] for each sex.
        self.nosocomial = (
            programme(inputs.by_year("nosocomial_infections"))
            @ to_ages(CHILD_BANDS, 0, CHILD_COUNT)
            / 10
        )


class Parameters:
    def __init__(self, inputs: Inputs, own_rates: cohorts.Rates) -> None:
        self.batch, self.by_prevalence = inputs.batch, inputs.choices["driver"] == "prevalence"
        incidence = inputs["adult_incidence"] * inputs["incidence_adjustment"]
        self.timeline = Timeline.of(
            inputs, (inputs["adult_prevalence"] if self.by_prevalence else incidence) / 100
        )
        self.rates = self.timeline.rates(own_rates)
        self.adults = AdultParameters(inputs, self.timeline, own_rates.is_calendar)
        self.mothers = MotherParameters(inputs, self.timeline)
        self.children = ChildParameters(inputs, self.timeline)
