"""What follows when treatment departs from a baseline's. docs/scenarios.md gives the reasons.

Every rule here gives the baseline's own result where the inputs are the baseline's.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from spectrumpy.core.arrays import TINY, Array
from spectrumpy.models.aim.equations.cd4 import children as child_equations
from spectrumpy.models.aim.equations.cd4.adult_rates import AdultRates
from spectrumpy.models.aim.equations.cd4.adults import Adults, rejoining
from spectrumpy.models.aim.equations.cd4.art_starts import number_on_art
from spectrumpy.models.aim.equations.cd4.axes import (
    CHILD_COUNT,
    STEPS,
    for_everyone,
    sum_stages_and_ages,
)
from spectrumpy.models.aim.equations.cd4.children import Children

#: Tries at starting exactly the number wanted, where some stages run out of people.
_TRIES = 8


def goal(entered: Array, baseline_entered: Array, baseline_reached: Array) -> Array:
    """The figure to reach by the year's end. It is the one entered, except that the baseline's own
    figure gives what the baseline reached, a higher one never less and a lower one never more."""
    higher, lower = np.maximum(entered, baseline_reached), np.minimum(entered, baseline_reached)
    is_same = np.isclose(entered, baseline_entered, rtol=1e-9, atol=0)
    return np.where(is_same, baseline_reached, np.where(entered > baseline_entered, higher, lower))


def path_to(goal: Array, start: Array, baseline: Array) -> Array:
    """[step, ...] figures after each step. They keep the shape of the baseline's, [step + 1, ...],
    and their distance from it changes evenly from that of `start` to that of `goal`."""
    elapsed = for_everyone(np.arange(1, STEPS + 1) / STEPS, start.ndim)
    distance = (1 - elapsed) * (start - baseline[0]) + elapsed * (goal - baseline[-1])
    return np.maximum(baseline[1:] + distance, 0)


def stopped_share(months: Array, share: Array) -> Array:
    """[step, batch]: the share of patients without drugs, in a stop of `months` from January on."""
    steps_stopped = months * STEPS / 12 - np.arange(STEPS)[:, np.newaxis]
    return np.clip(steps_stopped, 0, 1) * share


def take_off_art(adults: Adults, count: Array, rates: AdultRates) -> None:
    """[batch, sex] people stop, all with the same chance. They join the untreated as interrupters do."""
    share = np.clip(count / (number_on_art(adults) + TINY), 0, 1)
    stopping = adults.treated * for_everyone(share[:, np.newaxis], 2)
    adults.treated -= stopping
    adults.untreated += rejoining(stopping, rates.stages_on_stopping)


def put_on_art(adults: Adults, count: Array, start: Callable[[Adults, Array], None]) -> None:
    """[batch, sex] people start, as far as the eligible allow. The rule `start` may find too few in
    a stage, so it is asked for more until the number is reached."""
    asked, wanted = count, number_on_art(adults) + count
    for _try in range(_TRIES):
        trial = adults.copy()
        start(trial, asked)
        short = wanted - number_on_art(trial)
        if (short <= 1e-7 * count + 1e-9).all():
            break
        asked = asked + short
    adults.untreated, adults.treated = trial.untreated, trial.treated


def living(adults: Adults) -> Array:
    """[batch, sex]"""
    return number_on_art(adults) + sum_stages_and_ages(adults.untreated)


def _at_most(people: Array, most: Array) -> Array:
    """[batch, ..., sex, stage, age] people, scaled down to no more than [batch, sex] `most`."""
    total = sum_stages_and_ages(people).reshape(len(people), -1, 2).sum(axis=1)
    factor = for_everyone(np.clip(most / (total + TINY), 0, 1), 2)
    return people * (factor if people.ndim == 4 else factor[:, np.newaxis])


def _surplus(more: Array, fewer: Array) -> Array:
    """[batch, duration, sex, stage, age]: the people by whom one number on ART exceeds another,
    taken from the durations in which it does."""
    by_duration = np.maximum(more - fewer, 0)
    net = np.maximum((more - fewer).sum(axis=1, keepdims=True), 0)
    return by_duration * (net / (by_duration.sum(axis=1, keepdims=True) + TINY))


class Departure(NamedTuple):
    """The adults whose treatment is not what it would be at the baseline's coverage."""

    #: [batch, sex, stage, age]: the untreated who would be on ART.
    denied: Array
    #: [batch, duration, sex, stage, age]: where they would be, and those on ART who would not be.
    missing: Array
    added: Array

    @classmethod
    def of(cls, own: Adults, baseline: Adults) -> "Departure":
        """They are as many as the difference in coverage comes to, and are in the stages and ages
        at which the scenario has more people than the baseline."""
        coverage = number_on_art(baseline) / (living(baseline) + TINY)
        more_on_art = number_on_art(own) - coverage * living(own)
        return cls(
            _at_most(np.maximum(own.untreated - baseline.untreated, 0), -more_on_art),
            _surplus(baseline.treated, own.treated),
            _at_most(_surplus(own.treated, baseline.treated), more_on_art),
        )


def baseline_mortality(baseline: Adults, rates: AdultRates) -> Array:
    """The share of the baseline's untreated who die of AIDS in a step, μ u, where u is its
    reduction for the sickest being treated first."""
    if not rates.sickest_start_first:
        return rates.mortality
    untreated = baseline.untreated + TINY
    return rates.mortality * untreated / (untreated + baseline.all_durations())


def untreated_deaths(untreated: Array, denied: Array, reduced: Array, rates: AdultRates) -> Array:
    """AIDS deaths a step, μ u (U - D) + μ D. The D who are denied ART have the full rate, and the
    others the baseline's `reduced` one."""
    return reduced * (untreated - denied) + rates.mortality * denied


def no_safer_untreated(departure: Departure, rates: AdultRates, art_mortality: Array) -> Array:
    """Further deaths a step of those denied ART, so that they die at no lower a rate than on it:
    D times the mean of max(m - μ, 0) over the stages and durations that they would be in."""
    shortfall = departure.missing * np.maximum(art_mortality - rates.mortality[:, np.newaxis], 0)
    rate = shortfall.sum(axis=(1, 3)) / (departure.missing.sum(axis=(1, 3)) + TINY)
    return departure.denied * rate[:, :, np.newaxis]


def no_worse_treated(added: Array, reduced: Array, art_mortality: Array) -> Array:
    """Deaths a step that the E added to ART are spared, E max(m - μ u, 0), so that they die at no
    higher a rate than they would have untreated."""
    return added * np.maximum(art_mortality - reduced[:, np.newaxis], 0)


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


def child_totals(children: Children) -> tuple[Array, Array]:
    """[batch] children on ART, and all with HIV."""
    return children.on_art().sum(axis=(1, 2)), children.living().sum(axis=(1, 2))


def move_children(children: Children, wanted: Array, eligible: Array, relative: Array) -> None:
    """Bring the children on ART to [batch] `wanted`. All on ART have the same chance of stopping.
    The `eligible` share of the untreated start by each age's `relative` chance, and evenly where
    that leaves too few."""
    on_art = child_totals(children)[0]
    share = np.clip(1 - wanted / (on_art + TINY), 0, 1)
    stopping = children.treated * for_everyone(share, 4)
    children.treated = children.treated - stopping
    children.untreated += child_equations.rejoining(stopping.sum(axis=1), children.untreated)

    waiting, starts = children.untreated * eligible, np.maximum(wanted - on_art, 0)
    for weights in (relative.reshape(-1, 1, 1, 1, CHILD_COUNT), 1):
        weighted = (waiting * weights).sum(axis=(1, 2, 3, 4))
        starting = waiting * np.minimum(for_everyone(starts / (weighted + TINY), 4) * weights, 1)
        children.untreated -= starting
        children.treated[:, 0] += starting.sum(axis=1)
        waiting, starts = waiting - starting, starts - starting.sum(axis=(1, 2, 3, 4))
        starts = np.maximum(starts, 0)
