"""Adult ART as Spectrum has it: who is eligible, how many start in each step, and from which stages."""

from collections.abc import Callable

import numpy as np

from spectrumpy.core.ages import ADULTS, FEMALE
from spectrumpy.core.arrays import Array, year_before
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.aim.equations.cd4.adults import Adults, Treat
from spectrumpy.models.aim.equations.cd4.axes import (
    FERTILE,
    ONE,
    STAGE_COUNT,
    STEPS,
    TINY,
    ZERO,
    by_sex,
    for_everyone,
    sum_ages,
    total,
    total_in_each,
    years_with,
)
from spectrumpy.models.aim.equations.cd4.history import History
from spectrumpy.models.aim.equations.timeline import Timeline

#: A stage is in need of ART when the threshold is above these.
_STAGE_FLOORS = np.array([500, 350, 250, 200, 100, 50, 0])
#: At a threshold of 200, people at 200-249 start too, as many did because of their symptoms.
_STARTING_FLOORS = np.array([500, 350, 250, 100, 100, 50, 0])
_STAGE_CEILINGS = np.array([1000, *_STAGE_FLOORS[:-1]])
#: [stage, stage]: a product with it adds to each stage those of higher counts.
_AND_HIGHER = np.triu(np.ones((len(_STAGE_FLOORS),) * 2))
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
        self.has_pregnant_eligible = years_with(self.pregnant_eligible)
        self.lowest_first = inputs.choices["art_allocation"] == "lowest"
        #: [batch, sex, stage]
        self.risk_weight = for_everyone(inputs["art_risk_weight"] / 100, 2) * np.ones(
            (2, STAGE_COUNT)
        )


def eligible_share(
    adults: Adults, programme: ArtProgramme, year: int, pregnant: Array | None
) -> Array:
    """[batch, sex, stage, age] of the untreated: those under the CD4 threshold, the special
    populations, and of the other women the share `pregnant`, [batch, stage, ages 15-49]."""
    share = np.empty(adults.untreated.shape)
    share[:] = programme.eligible[:, year, :, :, np.newaxis]
    if pregnant is not None:
        women = share[:, FEMALE, :, FERTILE]
        women += (1 - women) * np.minimum(
            pregnant * for_everyone(programme.pregnant_eligible[:, year], 2), 1
        )
    return share


def number_on_art(adults: Adults) -> Array:
    """[batch, sex]"""
    return by_sex(adults.treated)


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
    return (target - on_art) * ((step + 1) / STEPS)


def starts_for_current_need(
    programme: ArtProgramme, year: int, step: int, on_art: Array, need: Array
) -> Array:
    """The rule of the leapfrog engine: p x this step's need - S, with p on a line between the
    Decembers' percents. After a number, p closes the gap evenly over the steps to December."""
    now, last, before_last = (programme.share[:, max(year - ago, 0)] for ago in range(3))
    from_december = (step + 1) / STEPS - (0 if programme.is_calendar else 0.5)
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
    sicker = total_in_each(waiting) - waiting.dot(_AND_HIGHER)
    return np.maximum(starts - sicker, 0)


def _from_the_lowest(
    starts: list[float], waiting: list[float], portions: list[float]
) -> list[float]:
    """One sex's starts, where each stage takes its portion of those left, or all who wait in it."""
    left, by_stage = starts[0], [0.0] * len(waiting)
    for stage in reversed(range(len(waiting))):
        by_stage[stage] = min(left * portions[stage], waiting[stage])
        left -= by_stage[stage]
    return by_stage


def by_risk(starts: Array, waiting: Array, deaths: Array) -> Array:
    """[batch, sex, stage] starts by expected deaths D. From the lowest count upward a stage gets
    min(E, R D / ΣD), where R are the starts left and the sum is over it and the higher counts."""
    shared = starts * deaths / (total_in_each(deaths) + TINY)
    if not np.count_nonzero(shared > waiting):
        return shared
    portions = deaths / (deaths.dot(_AND_HIGHER) + TINY)
    rows = (each.reshape(-1, each.shape[-1]).tolist() for each in (starts, waiting, portions))
    return np.array(list(map(_from_the_lowest, *rows))).reshape(waiting.shape)


def by_numbers_and_risk(starts: Array, waiting: Array, deaths: Array, weight: Array) -> Array:
    """[batch, sex, stage] starts, w m + (1 - w) N E / ΣE, where m is the share by risk of N starts,
    E are the eligible and w is the weight of mortality."""
    weight = weight * np.sign(total_in_each(deaths))
    by_numbers = starts * waiting / (total_in_each(waiting) + TINY)
    return by_numbers + weight * (by_risk(starts, waiting, deaths) - by_numbers)


def around_median(starts: Array, waiting: Array, median: Array) -> Array:
    """[batch, sex, stage] starts, half on each side of the median CD4 count, as far as there are
    people there. A stage is split by the part of its span below the median. The method is eppasm's."""
    part_below = ((median - _STAGE_FLOORS) / (_STAGE_CEILINGS - _STAGE_FLOORS)).clip(0, 1)
    below, above = (
        side * np.minimum(starts / 2 / (total_in_each(side) + TINY), 1)
        for side in (waiting * part_below, waiting * (1 - part_below))
    )
    return below + above


def choosing_starters(
    untreated: Array, eligible: Array, programme: ArtProgramme, year: int, mortality: Array
) -> Callable[[Array], Array]:
    """From the [batch, sex] people wanted to those of the `untreated` who start. They are shared first
    among the stages and then evenly within each. The `eligible` are those who may start. All
    three are [batch, sex, stage, age]."""
    waiting, deaths = sum_ages(eligible), sum_ages(eligible * mortality)

    def starters(wanted: Array) -> Array:
        starts = np.minimum(np.maximum(wanted, ZERO), total(waiting))
        starts = starts[..., np.newaxis].repeat(STAGE_COUNT, -1)
        if programme.lowest_first:
            by_stage = lowest_counts_first(starts, waiting)
        else:
            by_stage = by_numbers_and_risk(starts, waiting, deaths, programme.risk_weight)
        if programme.has_median[year]:
            median = for_everyone(programme.median_cd4[:, year], 2)
            by_stage = np.where(median > 0, around_median(starts, waiting, median), by_stage)
        chance = np.minimum(by_stage / (waiting + TINY), ONE)
        return np.minimum(eligible * chance[..., np.newaxis], untreated)

    return starters


def start_art(adults: Adults, starters: Array) -> None:
    adults.untreated -= starters
    first_half_year = adults.treated[:, 0]
    first_half_year += starters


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
    need = number_on_art(adults) + by_sex(adults.untreated * eligible)
    december = history.art_target[:, year] = programme.number[:, year] + share * need
    percents = np.count_nonzero(share)
    has_percent, has_number = percents > 0, percents < share.size
    numbers = line_between_decembers(programme, year, history.art_target) if has_number else ZERO
    is_all_eligible = not np.count_nonzero(eligible < ONE)
    is_capped = np.count_nonzero(eligible > in_need[..., np.newaxis]) > 0

    def wanted(step: int, on_art: Array, waiting: Array) -> Array:
        if programme.is_by_starts:
            return starts_entered(programme, year, history)
        if not has_percent:
            return numbers[step] - on_art
        if programme.follows_need:
            need = on_art + by_sex(waiting)
            by_percent = starts_for_current_need(programme, year, step, on_art, need)
        else:
            by_percent = starts_for_percent(december, on_art, step)
        if not has_number:
            return by_percent
        return np.where(share > 0, by_percent, numbers[step] - on_art)

    def treat(step: int, start: Adults, now: Adults) -> None:
        waiting = start.untreated if is_all_eligible else start.untreated * eligible
        starts = wanted(step, number_on_art(now), waiting)
        if is_capped:
            starts = np.minimum(starts, total(sum_ages(start.untreated) * in_need))
        choose = choosing_starters(now.untreated, waiting, programme, year, mortality)
        start_art(now, choose(starts))

    return treat
