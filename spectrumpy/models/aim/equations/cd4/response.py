"""What follows when treatment departs from a baseline's. docs/scenarios.md gives the reasons.

Every rule here gives the baseline's own result where the inputs are the baseline's.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.models.aim.equations.cd4 import children as child_equations
from spectrumpy.models.aim.equations.cd4.adult_rates import AdultRates
from spectrumpy.models.aim.equations.cd4.adults import Adults, rejoining
from spectrumpy.models.aim.equations.cd4.art_starts import ELAPSED, number_on_art, start_art
from spectrumpy.models.aim.equations.cd4.axes import (
    CHILD_COUNT,
    ONE,
    STEPS,
    TINY,
    ZERO,
    by_age,
    by_sex,
    for_everyone,
    sum_groups,
    total,
)
from spectrumpy.models.aim.equations.cd4.children import Children

#: Tries at starting exactly the number wanted, where some stages run out of people.
_TRIES = 8


def goal(entered: Array, baseline_entered: Array, baseline_reached: Array) -> Array:
    """The figure to reach by the year's end. It is the one entered, except that the baseline's own
    figure gives what the baseline reached, a higher one never less and a lower one never more."""
    higher, lower = np.maximum(entered, baseline_reached), np.minimum(entered, baseline_reached)
    is_same = np.abs(entered - baseline_entered) <= 1e-9 * baseline_entered
    return np.where(is_same, baseline_reached, np.where(entered > baseline_entered, higher, lower))


def path_to(goal: Array, start: Array, baseline: Array) -> Array:
    """[step, batch, sex] figures after each step. They keep the shape of the baseline's, which has
    one step more, and their distance from it changes evenly from that of `start` to that of `goal`."""
    elapsed = ELAPSED
    distance = (1 - elapsed) * (start - baseline[0]) + elapsed * (goal - baseline[-1])
    return np.maximum(baseline[1:] + distance, 0)


def stopped_share(months: Array, share: Array) -> Array:
    """[step, batch, year]: the share of patients without drugs, in a stop of `months` from January on."""
    steps_stopped = months * STEPS / 12 - np.arange(STEPS).reshape(-1, 1, 1)
    return np.clip(steps_stopped, 0, 1) * share


def _share_of(part: Array, whole: Array) -> Array:
    """Kept between 0 and 1."""
    return np.minimum(np.maximum(part / (whole + TINY), ZERO), ONE)


def take_off_art(adults: Adults, count: Array, rates: AdultRates) -> None:
    """[batch, sex] people stop, all with the same chance. They join the untreated as interrupters do."""
    share = _share_of(count, number_on_art(adults))
    stopping = adults.treated * for_everyone(share[:, np.newaxis], 2)
    adults.treated -= stopping
    adults.untreated += rejoining(stopping, rates.stages_on_stopping)


def put_on_art(adults: Adults, count: Array, choose: Callable[[Array], Array]) -> None:
    """[batch, sex] people start, as far as the eligible allow. The rule that is to `choose` them may
    find too few in a stage, so it is asked for more until the number is reached."""
    asked, slack = count, 1e-7 * count + 1e-9
    for _try in range(_TRIES):
        starters = choose(asked)
        short = count - by_sex(starters)
        if not np.count_nonzero(short > slack):
            break
        asked = asked + short
    start_art(adults, starters)


def living(adults: Adults) -> Array:
    """[batch, sex], as is the next."""
    return number_on_art(adults) + by_sex(adults.untreated)


def coverage(adults: Adults) -> Array:
    """The share of those with HIV who are on ART."""
    on_art = number_on_art(adults)
    return on_art / (on_art + by_sex(adults.untreated) + TINY)


def _at_most(people: Array, most: Array) -> Array:
    """[batch, ..., sex, stage, age] people, scaled down to no more than [batch, sex] `most`."""
    factor = for_everyone(_share_of(most, by_sex(people)), 2)
    return people * (factor if people.ndim == 4 else factor[:, np.newaxis])


def _surplus(more: Array, fewer: Array) -> Array:
    """[batch, duration, sex, stage, age]: the people by whom one number on ART exceeds another,
    taken from the durations in which it does."""
    difference = more - fewer
    by_duration = np.maximum(difference, ZERO)
    net = np.maximum(sum_groups(difference), ZERO)
    by_duration *= (net / (sum_groups(by_duration) + TINY))[:, np.newaxis]
    return by_duration


def more_on_art(own: Adults, baseline_coverage: Array) -> Array:
    """[batch, sex]: how many more are on ART than would be at the baseline's coverage."""
    on_art = number_on_art(own)
    return on_art - baseline_coverage * (on_art + by_sex(own.untreated))


def denied_art(own: Adults, baseline: Adults, count: Array) -> Array:
    """[batch, sex, stage, age]: the `count` untreated who would be on ART at the baseline's coverage.
    They are in the stages and ages at which the scenario has more people than the baseline."""
    return _at_most(np.maximum(own.untreated - baseline.untreated, ZERO), count)


def take_back(adults: Adults, added: Array) -> Array:
    """Those `added` to ART beyond the baseline's leave it, in the stages in which they began.
    Returns their number, [batch, sex]."""
    leaving = np.minimum(added, adults.treated)
    adults.treated -= leaving
    adults.untreated += leaving.sum(axis=1)
    return by_sex(leaving.sum(axis=1))


def added_to_art(own: Adults, baseline: Adults, count: Array) -> Array:
    """[batch, duration, sex, stage, age]: the same for those on ART who would not be."""
    return _at_most(_surplus(own.treated, baseline.treated), count)


def baseline_mortality(baseline: Adults, rates: AdultRates) -> Array:
    """The share of the baseline's untreated who die of AIDS in a step, μ u, where u is its
    reduction for the sickest being treated first."""
    if not rates.sickest_start_first:
        return rates.mortality
    untreated = baseline.untreated + TINY
    return rates.mortality * untreated / (untreated + baseline.all_durations())


class Mortality(NamedTuple):
    """The shares of adults who die of AIDS in a step, apart from any stop in treatment."""

    #: [batch, sex, stage, age]
    untreated: Array
    #: [batch, duration, sex, stage, age]
    on_art: Array

    def with_deaths(self, adults: Adults, further: Array, spared: Array) -> "Mortality":
        """What they come to with `further` deaths of the untreated, and some on ART `spared`."""
        return Mortality(
            self.untreated + further / (adults.untreated + TINY),
            self.on_art - spared / (adults.treated + TINY),
        )


def further_deaths_of_the_denied(
    denied: Array, own: Adults, baseline: Adults, rates: AdultRates, usual: Mortality
) -> Array:
    """AIDS deaths a step of the D who are denied ART, beyond those at the baseline's `usual` rate.
    They have the full rate μ, and no lower a rate than on ART: μ plus the mean of max(m - μ, 0) over
    the stages and durations that they would be in."""
    missing = _surplus(baseline.treated, own.treated)
    shortfall = missing * np.maximum(usual.on_art - rates.mortality[:, np.newaxis], ZERO)
    full = rates.mortality + (by_age(shortfall) / (by_age(missing) + TINY))[:, :, np.newaxis]
    return denied * np.maximum(full - usual.untreated, ZERO)


def no_worse_treated(added: Array, usual: Mortality) -> Array:
    """Deaths a step that the E added to ART are spared, E max(m - μ u, 0), so that they die at no
    higher a rate than they would have untreated."""
    return added * np.maximum(usual.on_art - usual.untreated[:, np.newaxis], ZERO)


def go_without_drugs(
    adults: Adults, share: Array, rates: AdultRates, art_mortality: Array
) -> Array:
    """For one step a [batch] share of those on ART progress and die as the untreated do. They stay
    in the programme. Returns their further AIDS deaths, [batch, duration, sex, stage, age]."""
    untreated = rates.mortality[:, np.newaxis].repeat(3, axis=1)
    if rates.interrupters_recover:
        untreated[:, 2, :, 1:] = rates.mortality[:, :, :-1]
    without = adults.treated * for_everyone(share, 4)
    dying = without * np.maximum(untreated - art_mortality, 0)
    falling = (without - dying) * rates.progression[:, np.newaxis]
    adults.treated -= dying + falling
    adults.treated[:, :, :, 1:] += falling[:, :, :, :-1]
    return dying


def _all(people: Array) -> Array:
    """[batch]"""
    return total(people.reshape(len(people), -1))


def child_totals(children: Children) -> tuple[Array, Array]:
    """[batch] children on ART, and all with HIV."""
    on_art = _all(children.treated)
    return on_art, on_art + _all(children.untreated)


def move_children(children: Children, wanted: Array, eligible: Array, relative: Array) -> None:
    """Bring the children on ART to [batch] `wanted`. All on ART have the same chance of stopping.
    The `eligible` share of the untreated start by each age's `relative` chance, and evenly where
    that leaves too few."""
    on_art = _all(children.treated)
    if np.count_nonzero(wanted < on_art):
        stopping = children.treated * for_everyone(_share_of(on_art - wanted, on_art), 4)
        children.treated = children.treated - stopping
        children.untreated += child_equations.rejoining(sum_groups(stopping), children.untreated)

    waiting, starts = children.untreated * eligible, np.maximum(wanted - on_art, ZERO)
    for weights in (relative.reshape(-1, 1, 1, 1, CHILD_COUNT), ONE):
        if not np.count_nonzero(starts):
            break
        chance = for_everyone(starts / (_all(waiting * weights) + TINY), 4) * weights
        starting = waiting * np.minimum(chance, ONE)
        children.untreated -= starting
        children.treated[:, 0] += sum_groups(starting)
        waiting, starts = waiting - starting, np.maximum(starts - _all(starting), ZERO)
