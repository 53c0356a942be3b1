"""Adult ART as Spectrum has it: who is eligible, how many start in each step, and from which stages."""

import numpy as np

from spectrumpy.core.ages import FEMALE
from spectrumpy.core.arrays import TINY, Array, year_before
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.aim.equations.cd4.adults import Adults, Treat
from spectrumpy.models.aim.equations.cd4.axes import (
    FERTILE,
    STEPS,
    for_everyone,
    sum_ages,
    sum_stages_and_ages,
    years_with,
)
from spectrumpy.models.aim.equations.cd4.history import History
from spectrumpy.models.aim.equations.timeline import Timeline

#: A stage is in need of ART when the threshold is above these.
_STAGE_FLOORS = np.array([500, 350, 250, 200, 100, 50, 0])
#: At a threshold of 200, people at 200-249 start too, as many did because of their symptoms.
_STARTING_FLOORS = np.array([500, 350, 250, 100, 100, 50, 0])
#: [step, 1, 1]: the part of the year that has passed after each step.
ELAPSED = for_everyone(np.arange(1, STEPS + 1) / STEPS, 2)


class ArtProgramme:
    """The programme's inputs. Yearly arrays are [batch, year, ...]."""

    def __init__(self, inputs: Inputs, timeline: Timeline, is_calendar: bool) -> None:
        self.is_calendar = is_calendar
        #: [batch, year, sex]: one or the other is zero.
        self.share = timeline.programme(inputs.by_year("art_percent")) / 100
        self.number = timeline.programme(inputs.by_year("art_number")) * (self.share == 0)
        entered = self.number + self.share
        recent = entered + year_before(entered)
        #: For each year, whether anyone can start.
        self.is_running = years_with(
            recent if is_calendar else recent + year_before(year_before(entered))
        )
        threshold = timeline.held(inputs["cd4_threshold"])[..., np.newaxis]
        others = timeline.held(inputs["others_eligible"])[..., np.newaxis] / 100
        #: [batch, year, stage] shares.
        self.eligible = np.where(threshold > _STARTING_FLOORS, 1, others)
        #: Of the eligible, those who meet the threshold itself. No more than their number start in a step.
        self.in_need = np.where(threshold > _STAGE_FLOORS, 1, others) / (self.eligible + TINY)
        self.in_need[self.eligible == 0] = 1
        self.pregnant_eligible = timeline.programme(inputs["pregnant_eligible"] / 100)
        self.lowest_first = inputs.choices["art_allocation"] == "lowest"
        self.risk_weight = for_everyone(inputs["art_risk_weight"] / 100, 2)


def eligible_share(
    adults: Adults, programme: ArtProgramme, year: int, pregnant: Array | None
) -> Array:
    """[batch, sex, stage, age] of the untreated: those under the CD4 threshold, the special
    populations, and of the other women the share `pregnant`, [batch, stage, ages 15-49]."""
    share = np.empty_like(adults.untreated)
    share[:] = programme.eligible[:, year, np.newaxis, :, np.newaxis]
    if pregnant is not None:
        women = share[:, FEMALE, :, FERTILE]
        women += (1 - women) * np.minimum(
            pregnant * for_everyone(programme.pregnant_eligible[:, year], 2), 1
        )
    return share


def number_on_art(adults: Adults) -> Array:
    """[batch, sex]"""
    return sum_stages_and_ages(adults.treated).sum(axis=1)


def targets_by_step(
    adults: Adults, programme: ArtProgramme, year: int, eligible: Array, decembers: Array
) -> Array:
    """[step, batch, sex] people to be on ART after each step.

    A number is for 31 December, with a straight line from the December before. A percent is of
    those eligible or on ART as the year begins, and is reached as it ends; or halfway
    through, in the first year of percents. `decembers` is [batch, year, sex], the number that
    each year's figure came to, and is filled in for this year.
    """
    last_year, year_before_last = (max(year - ago, 0) for ago in (1, 2))
    on_art = number_on_art(adults)
    need = on_art + sum_stages_and_ages(adults.untreated * eligible)
    is_percent, was_percent = programme.share[:, year] > 0, programme.share[:, last_year] > 0
    now = decembers[:, year] = programme.number[:, year] + programme.share[:, year] * need
    last, before_last = decembers[:, last_year], decembers[:, year_before_last]
    from_december = ELAPSED - (0 if programme.is_calendar else 0.5)
    slope = np.where(from_december < 0, (last - before_last) * ~was_percent, now - last)
    by_number = last + from_december * slope
    by_percent = np.where(
        was_percent, on_art + ELAPSED * (now - on_art), np.where(ELAPSED > 0.5, now, by_number)
    )
    return np.where(is_percent, by_percent, by_number)


def lowest_counts_first(starts: Array, waiting: Array) -> Array:
    """[batch, sex, stage] starts: a stage gets those that are left when all sicker ones are treated."""
    sicker = waiting.sum(axis=-1, keepdims=True) - waiting.cumsum(axis=-1)
    return np.maximum(starts - sicker, 0)


def by_numbers_and_risk(starts: Array, waiting: Array, deaths: Array, weight: Array) -> Array:
    """[batch, sex, stage] starts, N ((1 - w) E / ΣE + w D / ΣD), where E are the eligible, D their
    expected deaths and w the weight of mortality."""
    all_waiting, all_deaths = (each.sum(axis=-1, keepdims=True) for each in (waiting, deaths))
    weight = weight * (all_deaths > 0)
    return starts * (
        (1 - weight) * waiting / (all_waiting + TINY) + weight * deaths / (all_deaths + TINY)
    )


def start_art(
    adults: Adults,
    wanted: Array,
    eligible: Array,
    programme: ArtProgramme,
    year: int,
    mortality: Array,
) -> None:
    """Move [batch, sex] `wanted` people onto ART, shared first among the stages and then evenly
    within each. `eligible` are the untreated who may start, [batch, sex, stage, age]."""
    waiting = sum_ages(eligible)
    in_need = (waiting * programme.in_need[:, year, np.newaxis]).sum(axis=-1)
    starts = np.minimum(np.maximum(wanted, 0), in_need)[..., np.newaxis]
    if programme.lowest_first:
        by_stage = lowest_counts_first(starts, waiting)
    else:
        deaths = sum_ages(eligible * mortality)
        by_stage = by_numbers_and_risk(starts, waiting, deaths, programme.risk_weight)
    chance = np.minimum(by_stage / (waiting + TINY), 1)[..., np.newaxis]
    starting = np.minimum(eligible * chance, adults.untreated)
    adults.untreated -= starting
    adults.treated[:, 0] += starting


def as_entered(
    adults: Adults,
    programme: ArtProgramme,
    year: int,
    eligible: Array,
    mortality: Array,
    history: History,
) -> Treat:
    """Each step starts as many as reach its target. Nobody is taken off ART."""
    targets = targets_by_step(adults, programme, year, eligible, history.art_target)

    def treat(step: int, start: Adults, now: Adults) -> None:
        wanted = targets[step] - number_on_art(now)
        start_art(now, wanted, start.untreated * eligible, programme, year, mortality)

    return treat
