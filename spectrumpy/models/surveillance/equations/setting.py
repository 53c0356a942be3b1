"""What the one-age-group model takes from the projection's demography, CD4 parameters and ART.

A model without ages cannot tell how many people with HIV turn 15 or 50, how many of those on ART are
under 50, or how pregnant women differ from adults. Those are read from a run of AIM on a rough fit.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from spectrumpy.core.ages import AGES_15_49
from spectrumpy.core.arrays import Array, interpolate_rows
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.surveillance.equations.engine import Course, Setting

#: A stage is eligible when the threshold is above these. As in AIM, 200-249 starts at 200 too.
_FLOORS = np.array([500, 350, 250, 100, 100, 50, 0])
#: Of AIM's age groups, those that stand for all adults: 25-34 and 35-44.
_MIDDLE_AGES = slice(1, 3)


class Counts(NamedTuple):
    """A run of AIM. People are [year, single age], and births [year]."""

    without_aids: Array
    population: Array
    plhiv: Array
    on_art: Array
    births: Array
    exposed_births: Array


def counting_times(inputs: Inputs) -> Array:
    """When in each of its years the projection counts people."""
    return np.array(inputs.years) + (1 if inputs.choices["year_convention"] == "calendar" else 0.5)


def _adults(people: Array) -> Array:
    return people[:, AGES_15_49].sum(axis=1)


def _turning(people: Array, age: int) -> Array:
    """People a year who pass this birthday."""
    return people[:, age - 1 : age + 1].mean(axis=1)


def _mean_rates(table: Array) -> Array:
    """[..., sex, age group, stage] to [..., stage]."""
    return table[..., _MIDDLE_AGES, :].mean(axis=(-3, -2))


def _is_in_percent(inputs: Inputs) -> np.ndarray:
    if inputs.choices["method"] == "aim4":
        return np.full(len(inputs.years), inputs.choices["adult_art_unit"] != "number")
    if inputs.choices["art_entry"] != "on_art":
        return np.full(len(inputs.years), inputs.choices["art_entry"] == "rate")
    return inputs["art_percent"][0].any(axis=0)


def national_setting(inputs: Inputs, counts: Counts, years: range) -> Setting:
    """For `years`, which may reach beyond the projection's: its first and last then hold."""
    own, middles = counting_times(inputs), np.array(years) + 0.5

    def at_mid_year(values: Array, times: Array = own, before: float = 0) -> Array:
        # Rounded, so that no difference in the last digit between machines reaches the sampler.
        return interpolate_rows(middles - before, times, values).astype(np.float32).astype(float)

    def quotient(part: Array, whole: Array, usual: float, before: float = 0.5) -> Array:
        is_known = whole > 1e-3
        if not is_known.any():
            return np.full(len(years), usual)
        return at_mid_year(part[is_known] / whole[is_known], own[is_known], before)

    def as_entered(values: Array) -> Array:
        """A year's input acts in the months before that year's count."""
        return at_mid_year(values * 1.0)

    untreated, plhiv = counts.plhiv - counts.on_art, _adults(counts.plhiv)
    on_art, in_percent = _adults(counts.on_art), _is_in_percent(inputs)
    prevalence = plhiv / np.maximum(_adults(counts.population), 1e-9)
    has_begun = middles >= own[0] - 0.5
    trend = as_entered(inputs.by_year("art_mortality_trend")[0])[:, [0, 0, 1], np.newaxis]
    at_infection = _mean_rates(inputs["cd4_at_infection"][0])
    others = inputs["others_eligible"][0, :, np.newaxis] / 100
    eligible = np.where(inputs["cd4_threshold"][0, :, np.newaxis] > _FLOORS, 1, others)
    ratios = {
        "adjusted": quotient(prevalence * counts.births, counts.exposed_births, 1, before=0),
        "entered": np.interp(years, inputs.years, inputs["surveillance_ratio"][0]),
        "same": np.ones(len(years)),
    }
    return Setting(
        years=years,
        course=Course(
            at_infection / at_infection.sum(),
            _mean_rates(inputs["cd4_progression"][0]),
            _mean_rates(inputs["untreated_mortality"][0]),
            _mean_rates(inputs["art_mortality"][0]) * trend,
        ),
        adults=at_mid_year(_adults(counts.without_aids)),
        entrants=at_mid_year(_turning(counts.without_aids, 15), before=0.5),
        ageing=quotient(_turning(counts.without_aids, 50), _adults(counts.without_aids), 0),
        untreated_ageing=quotient(_turning(untreated, 50), _adults(untreated), 0),
        treated_ageing=quotient(_turning(counts.on_art, 50), on_art, 0),
        infected_entry=quotient(counts.plhiv[:, 14], plhiv, 0),
        art_number=at_mid_year(on_art * ~in_percent) * has_begun,
        art_share=at_mid_year(on_art * in_percent / np.maximum(plhiv, 1e-9)) * has_begun,
        eligible=as_entered(eligible if inputs.choices["method"] == "cd4" else eligible**0),
        interruption=as_entered(-np.log1p(-inputs["art_interruption"][0] / 100)),
        prevention=as_entered(inputs["art_prevention"][0] / 100),
        pregnancy_ratio=ratios[inputs.choices["surveillance_pregnancy"]],
    )


def part_of(nation: Setting, start: int, share: Array, art_share: Array) -> Setting:
    """A sub-population's, from the year `start`. Its shares run over the nation's years."""
    own = slice(start - nation.years.start, None)
    whole = replace(
        nation,
        adults=nation.adults * share,
        entrants=nation.entrants * share,
        art_number=nation.art_number * art_share,
    )
    yearly = {name: v[own] for name, v in vars(whole).items() if isinstance(v, np.ndarray)}
    course = replace(nation.course, art_mortality=nation.course.art_mortality[own])
    return replace(whole, years=nation.years[own], course=course, **yearly)  # type: ignore[arg-type]
