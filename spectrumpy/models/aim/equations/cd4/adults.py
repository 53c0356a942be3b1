"""Adults with HIV through the ten steps of a year (Stover et al. 2021, J Int AIDS Soc 24 S5).

Every flow is in people a step, and is worked out from the people at the step's start.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.models.aim.equations.cd4.adult_rates import MATURING, AdultRates, TreatedRates
from spectrumpy.models.aim.equations.cd4.axes import (
    ADULT_COUNT,
    STAGE_COUNT,
    STEPS,
    TINY,
    by_age,
    sum_groups,
    sum_stages,
    with_arrivals,
)


@dataclass(slots=True)
class Adults:
    #: [batch, sex, stage, age 15-80+]
    untreated: Array
    #: [batch, duration, sex, stage, age], by the stage at which ART began.
    treated: Array
    #: Until ART begins, `treated` is empty and is left out of the work.
    has_art: bool = False

    @classmethod
    def nobody(cls, batch: int) -> "Adults":
        cells = 2, STAGE_COUNT, ADULT_COUNT
        return cls(np.zeros((batch, *cells)), np.zeros((batch, 3, *cells)))

    def copy(self) -> "Adults":
        return Adults(self.untreated.copy(), self.treated.copy(), self.has_art)

    def add(self, others: "Adults") -> None:
        self.untreated += others.untreated
        if others.has_art:
            self.treated += others.treated

    def scaled(self, factor: Array) -> "Adults":
        """Everyone multiplied by a [batch, sex, age] factor."""
        factor = factor[:, :, np.newaxis].repeat(STAGE_COUNT, axis=2)
        treated = self.treated * factor[:, np.newaxis] if self.has_art else self.treated
        return Adults(self.untreated * factor, treated, self.has_art)

    def all_durations(self) -> Array:
        """[batch, sex, stage, age] on ART."""
        on_art = self.treated[:, 0] + self.treated[:, 1]
        on_art += self.treated[:, 2]
        return on_art

    def on_art(self) -> Array:
        """[batch, sex, age], as is the next."""
        return by_age(self.treated)

    def living(self) -> Array:
        untreated = sum_stages(self.untreated)
        return untreated + by_age(self.treated) if self.has_art else untreated


class AdultYear(NamedTuple):
    """Those alive at the year's end, and its flows as [batch, sex, age]."""

    adults: Adults
    infections: Array
    aids_deaths: Array
    #: None where there is no excess mortality.
    excess_deaths: Array | None
    #: [batch, duration, sex, age]: those of the AIDS deaths that were on ART. None before ART.
    art_deaths: Array | None
    #: Those with HIV at the start of each step, added up.
    at_risk: Adults


class Step(NamedTuple):
    """What a scenario needs to know of one of its baseline's steps."""

    start: Adults
    #: [batch, sex, age], or None in a step that does not infect.
    infections: Array | None


#: (step, the uninfected, those at risk in the steps so far, those with HIV now) to the step's new
#: infections. The uninfected and the infections are [batch, sex, age].
Infect = Callable[[int, Array, Adults, Adults], Array]
#: (step, those with HIV at the step's start, and now). It moves the latter on or off ART.
Treat = Callable[[int, Adults, Adults], None]
#: The same, for a scenario to take more or fewer AIDS deaths from the latter. It returns them.
Correct = Callable[[int, Adults, Adults], Adults]


def progress(untreated: Array, staying: Array, rates: AdultRates) -> Array:
    """The untreated after a share 1 - exp(-λ/10) have fallen one CD4 stage, and only a share
    `staying` are left in each. λ is the rate of progression, a person-year."""
    return with_arrivals(untreated * staying, untreated * rates.progression)


def untreated_deaths(adults: Adults, rates: AdultRates) -> Array:
    """AIDS deaths, U μ/10, with μ the rate a person-year. Where the sickest are taken to start ART
    first, this is multiplied by U / (U + A), the untreated share of the stage and age."""
    dying = adults.untreated * rates.mortality
    if rates.sickest_start_first:
        everyone = adults.all_durations()
        everyone += adults.untreated
        everyone += TINY
        dying *= adults.untreated
        dying /= everyone
    return dying


def continue_art(treated: Array, rates: TreatedRates) -> Array:
    """Those still on ART: A (1 - m/10 - ε/10 - i/10), where m is AIDS mortality on ART and i the
    rate of interruption, a person-year. A fifth of each half-year's people pass to the next."""
    after = treated * rates.staying
    later_durations = after[:, 1:]
    later_durations += MATURING * treated[:, :2]
    return after


def rejoining(treated: Array, stages_on_stopping: Array) -> Array:
    """[batch, sex, stage, age]: those on ART, in the stages that they would rejoin the untreated in."""
    stopping = stages_on_stopping @ treated.reshape(len(treated), -1, ADULT_COUNT)
    return stopping.reshape(-1, 2, STAGE_COUNT, ADULT_COUNT)


def stage_at_infection(infections: Array, rates: AdultRates) -> Array:
    """[batch, sex, age] new infections, shared among the stages by the CD4 count at infection."""
    by_stage = infections[:, :, np.newaxis].repeat(STAGE_COUNT, 2)
    by_stage *= rates.at_infection
    return by_stage


def excess_deaths(at_risk: Adults, rates: AdultRates) -> Array:
    """[batch, sex, age] deaths from other causes beyond the life table's: ε/10 of those at risk."""
    dying = at_risk.untreated * rates.excess
    if at_risk.has_art:
        dying += at_risk.all_durations() * rates.art_excess
    return sum_stages(dying)


def deaths_at_full_rates(adults: Adults, rates: AdultRates, year: int) -> Array:
    """[batch, duration, sex, age]: those with HIV as the year starts, times their yearly AIDS
    mortality with no reduction as ART expands. The untreated are counted with the first duration."""
    if adults.has_art:
        deaths = sum_stages(adults.treated * rates.art_mortality(year))
    else:
        deaths = np.zeros((len(adults.untreated), 3, 2, ADULT_COUNT))
    deaths[:, 0] += sum_stages(adults.untreated * rates.mortality)
    return STEPS * deaths


class Survival:
    """A year's steps of progressing, dying and interrupting, and the AIDS deaths in them. Deaths at a
    steady rate are counted once, from the people at risk summed over the steps."""

    def __init__(self, adults: Adults, rates: AdultRates, year: int) -> None:
        self._rates, self._on_art = rates, rates.on_art(year) if adults.has_art else None
        self._is_steady = not (adults.has_art and rates.sickest_start_first)
        self._interruption = None
        if self._on_art and self._on_art.interruption is not None:
            self._interruption = self._on_art.interruption * rates.stages_on_stopping
        treated = np.zeros(adults.treated.shape) if adults.has_art else adults.treated
        #: Those with HIV at the start of each step so far, added up.
        self.at_risk = Adults(np.zeros(adults.untreated.shape), treated, adults.has_art)
        #: The deaths that are counted step by step.
        self.counted = Adults(np.zeros(adults.untreated.shape), np.zeros(0))

    def step(self, start: Adults) -> Adults:
        """The survivors."""
        rates, treated = self._rates, start.treated
        self.at_risk.add(start)
        if self._is_steady:
            untreated = progress(start.untreated, rates.surviving, rates)
        else:
            untreated = progress(start.untreated, rates.staying, rates)
            dying = untreated_deaths(start, rates)
            untreated -= dying
            self.counted.untreated += dying
        if self._interruption is not None:
            untreated += rejoining(treated, self._interruption)
        if self._on_art:
            treated = continue_art(treated, self._on_art)
        return Adults(untreated, treated, start.has_art)

    def count(self, deaths: Adults) -> None:
        """Add the deaths by which a scenario corrects a step."""
        if not self.counted.has_art:
            self.counted.treated, self.counted.has_art = np.zeros(deaths.treated.shape), True
        self.counted.add(deaths)

    def aids_deaths(self) -> tuple[Array, Array | None]:
        """[batch, sex, age] in all, and [batch, duration, sex, age] on ART."""
        untreated = self.counted.untreated
        if self._is_steady:
            untreated = untreated + self.at_risk.untreated * self._rates.mortality
        if not self._on_art:
            return sum_stages(untreated), None
        treated = self.at_risk.treated * self._on_art.mortality
        by_duration = sum_stages(
            treated + self.counted.treated if self.counted.has_art else treated
        )
        return sum_stages(untreated) + sum_groups(by_duration), by_duration


def pass_year(
    adults: Adults,
    uninfected: Array,
    rates: AdultRates,
    year: int,
    infect: Infect,
    treat: Treat | None,
    correct: Correct | None = None,
    steps: list[Step] | None = None,
) -> AdultYear:
    """In each step people progress, die and interrupt, others are infected, and some start ART.
    Each is added to `steps`, if that is given."""
    survival, uninfected_at_first = Survival(adults, rates, year), uninfected
    for step in range(STEPS):
        start, infections = adults, None
        adults = survival.step(start)
        if correct:
            survival.count(correct(step, start, adults))
        if step == STEPS - 1 or not rates.infects_at_end:
            infections = infect(step, uninfected, survival.at_risk, adults)
            uninfected = uninfected - infections
            adults.untreated += stage_at_infection(infections, rates)
        if treat:
            treat(step, start, adults)
        if steps is not None:
            steps.append(Step(start, infections))

    all_deaths, art_deaths = survival.aids_deaths()
    excess = excess_deaths(survival.at_risk, rates) if rates.has_excess else None
    infected = uninfected_at_first - uninfected
    return AdultYear(adults, infected, all_deaths, excess, art_deaths, survival.at_risk)
