"""Adult ART as Spectrum has it: who is eligible, how many start in each step, and from which stages."""

import numpy as np

from spectrumpy.core.ages import ADULTS, FEMALE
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
_STAGE_CEILINGS = np.array([1000, *_STAGE_FLOORS[:-1]])
#: [step, 1, 1]: the part of the year that has passed after each step.
ELAPSED = for_everyone(np.arange(1, STEPS + 1) / STEPS, 2)


class ArtProgramme:
    """The programme's inputs. Yearly arrays are [batch, year, ...]."""

    def __init__(self, inputs: Inputs, timeline: Timeline, is_calendar: bool) -> None:
        self.is_calendar = is_calendar
        entry = inputs.choices["art_entry"]

        def entered(input_id: str, way: str) -> Array:
            return timeline.programme(inputs.by_year(input_id)) * (entry == way)

        #: [batch, year, sex]: only one of these four is above zero.
        self.share = entered("art_percent", "on_art") / 100
        self.number = entered("art_number", "on_art") * (self.share == 0)
        self.new_patients = entered("art_new_patients", "new_patients")
        self.starting_rate = entered("art_starting_rate", "rate") / 100
        self.is_by_starts = entry != "on_art"
        self.follows_need = inputs.choices["art_percent_rule"] == "each_step"
        self.overshoots = inputs.choices["falling_art_overshoots"] == "yes" and not is_calendar
        on_art = self.number + self.share
        recent = on_art + year_before(on_art) + self.new_patients + self.starting_rate
        #: For each year, whether anyone can start.
        self.is_running = years_with(
            recent if is_calendar else recent + year_before(year_before(on_art))
        )
        threshold = for_everyone(timeline.held(inputs["cd4_threshold"]), 2)
        others = inputs["others_eligible"][..., np.newaxis] + inputs.by_year(
            "others_eligible_by_sex"
        )
        others = np.minimum(timeline.held(others) / 100, 1)[..., np.newaxis]
        #: [batch, year, sex, stage] shares, as is the next.
        self.eligible = np.where(threshold > _STARTING_FLOORS, 1, others)
        #: Those under the threshold as entered, and the special populations.
        self.in_need = np.where(threshold > _STAGE_FLOORS, 1, others)
        self.median_cd4 = timeline.programme(inputs["median_cd4_at_start"])
        self.has_median = years_with(self.median_cd4)
        self.pregnant_eligible = timeline.programme(inputs["pregnant_eligible"] / 100)
        self.lowest_first = inputs.choices["art_allocation"] == "lowest"
        self.risk_weight = for_everyone(inputs["art_risk_weight"] / 100, 2)


def eligible_share(
    adults: Adults, programme: ArtProgramme, year: int, pregnant: Array | None
) -> Array:
    """[batch, sex, stage, age] of the untreated: those under the CD4 threshold, the special
    populations, and of the other women the share `pregnant`, [batch, stage, ages 15-49]."""
    share = np.empty_like(adults.untreated)
    share[:] = programme.eligible[:, year, :, :, np.newaxis]
    if pregnant is not None:
        women = share[:, FEMALE, :, FERTILE]
        women += (1 - women) * np.minimum(
            pregnant * for_everyone(programme.pregnant_eligible[:, year], 2), 1
        )
    return share


def number_on_art(adults: Adults) -> Array:
    """[batch, sex]"""
    return sum_stages_and_ages(adults.treated).sum(axis=1)


def line_between_decembers(programme: ArtProgramme, year: int, decembers: Array) -> Array:
    """[step, batch, sex] people on a straight line between the numbers of [batch, year, sex]
    `decembers`. A year from mid-year to mid-year passes last December halfway through."""
    last_year = max(year - 1, 0)
    now, last, before_last = (decembers[:, max(year - ago, 0)] for ago in range(3))
    earlier_slope = (last - before_last) * (programme.share[:, last_year] == 0)
    slope = np.where(programme.overshoots & (now < last), earlier_slope, now - last)
    from_december = ELAPSED - (0 if programme.is_calendar else 0.5)
    return last + from_december * np.where(from_december < 0, earlier_slope, slope)


def starts_for_percent(target: Array, on_art: Array, step: int) -> Array:
    """(T - S) k/10 in step k: T is the percent times those on ART or eligible as the year began,
    and S those still on ART. So each step closes k tenths of the gap that is left."""
    return (target - on_art) * ELAPSED[step]


def starts_for_current_need(
    programme: ArtProgramme, year: int, step: int, on_art: Array, need: Array
) -> Array:
    """The rule of the leapfrog engine: p x this step's need - S, with p on a line between the
    Decembers' percents. After a number, p closes the gap evenly over the steps to December."""
    now, last, before_last = (programme.share[:, max(year - ago, 0)] for ago in range(3))
    from_december = ELAPSED[step] - (0 if programme.is_calendar else 0.5)
    slope = now - last if from_december > 0 else (last - before_last) * (before_last > 0)
    steps_left = STEPS * (1 - from_december) + 1
    after_number = (now * need - on_art) / steps_left
    return np.where(last > 0, (last + from_december * slope) * need - on_art, after_number)


def starts_entered(programme: ArtProgramme, year: int, history: History) -> Array:
    """[batch, sex] in each step: a tenth of the new patients, or of the rate times last year's adults
    with HIV and adult infections."""
    last_year = np.s_[:, max(year - 1, 0), :, ADULTS]
    with_hiv = (history.plhiv[last_year] + history.infections[last_year]).sum(axis=-1)
    return (programme.new_patients[:, year] + programme.starting_rate[:, year] * with_hiv) / STEPS


def lowest_counts_first(starts: Array, waiting: Array) -> Array:
    """[batch, sex, stage] starts: a stage gets those that are left when all sicker ones are treated."""
    sicker = waiting.sum(axis=-1, keepdims=True) - waiting.cumsum(axis=-1)
    return np.maximum(starts - sicker, 0)


def by_risk(starts: Array, waiting: Array, deaths: Array) -> Array:
    """[batch, sex, stage] starts by expected deaths D. From the lowest count upward a stage gets
    min(E, R D / ΣD), where R are the starts left and the sum is over it and the higher counts."""
    above = deaths.cumsum(axis=-1) + TINY
    shared = starts * deaths / above[..., -1:]
    if (shared <= waiting).all():
        return shared
    left, portion = starts[..., 0], deaths / above
    for stage in reversed(range(waiting.shape[-1])):
        shared[..., stage] = np.minimum(waiting[..., stage], left * portion[..., stage])
        left = left - shared[..., stage]
    return shared


def by_numbers_and_risk(starts: Array, waiting: Array, deaths: Array, weight: Array) -> Array:
    """[batch, sex, stage] starts, w m + (1 - w) N E / ΣE, where m is the share by risk of N starts,
    E are the eligible and w is the weight of mortality."""
    weight = weight * deaths.any(axis=-1, keepdims=True)
    by_numbers = starts * waiting / (waiting.sum(axis=-1, keepdims=True) + TINY)
    return weight * by_risk(starts, waiting, deaths) + (1 - weight) * by_numbers


def around_median(starts: Array, waiting: Array, median: Array) -> Array:
    """[batch, sex, stage] starts, half on each side of the median CD4 count, as far as there are
    people there. A stage is split by the part of its span below the median. The method is eppasm's."""
    part_below = ((median - _STAGE_FLOORS) / (_STAGE_CEILINGS - _STAGE_FLOORS)).clip(0, 1)
    below, above = (
        side * np.minimum(starts / 2 / (side.sum(axis=-1, keepdims=True) + TINY), 1)
        for side in (waiting * part_below, waiting * (1 - part_below))
    )
    return below + above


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
    starts = np.minimum(np.maximum(wanted, 0), waiting.sum(axis=-1))[..., np.newaxis]
    if programme.lowest_first:
        by_stage = lowest_counts_first(starts, waiting)
    else:
        deaths = sum_ages(eligible * mortality)
        by_stage = by_numbers_and_risk(starts, waiting, deaths, programme.risk_weight)
    if programme.has_median[year]:
        median = for_everyone(programme.median_cd4[:, year], 2)
        by_stage = np.where(median > 0, around_median(starts, waiting, median), by_stage)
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
    """Each step starts as many as the figures entered ask for, but no more than are untreated and
    in need. Nobody is taken off ART. The year's number for December goes into the `history`."""
    share, in_need = programme.share[:, year], programme.in_need[:, year]
    need = number_on_art(adults) + sum_stages_and_ages(adults.untreated * eligible)
    december = history.art_target[:, year] = programme.number[:, year] + share * need
    numbers, has_percent = line_between_decembers(programme, year, history.art_target), share.any()
    is_capped = bool((eligible > in_need[..., np.newaxis]).any())

    def wanted(step: int, on_art: Array, waiting: Array) -> Array:
        if programme.is_by_starts:
            return starts_entered(programme, year, history)
        by_number = numbers[step] - on_art
        if not has_percent:
            return by_number
        if programme.follows_need:
            need = on_art + sum_stages_and_ages(waiting)
            by_percent = starts_for_current_need(programme, year, step, on_art, need)
        else:
            by_percent = starts_for_percent(december, on_art, step)
        return np.where(share > 0, by_percent, by_number)

    def treat(step: int, start: Adults, now: Adults) -> None:
        waiting = start.untreated * eligible
        starts = wanted(step, number_on_art(now), waiting)
        if is_capped:
            starts = np.minimum(starts, (sum_ages(start.untreated) * in_need).sum(axis=-1))
        start_art(now, starts, waiting, programme, year, mortality)

    return treat
