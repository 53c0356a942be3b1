"""Adults with HIV through the ten steps of a year (Stover et al. 2021, J Int AIDS Soc 24 S5).

Every flow is in people a step, and is worked out from the people at the step's start.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from spectrumpy.core.arrays import TINY, Array
from spectrumpy.models.aim.equations.cd4.adult_rates import MATURING, AdultRates, TreatedRates
from spectrumpy.models.aim.equations.cd4.axes import ADULT_COUNT, STAGE_COUNT, STEPS, sum_stages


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
        factor = factor[:, :, np.newaxis]
        treated = self.treated * factor[:, np.newaxis] if self.has_art else self.treated
        return Adults(self.untreated * factor, treated, self.has_art)

    def all_durations(self) -> Array:
        """[batch, sex, stage, age] on ART."""
        return self.treated[:, 0] + self.treated[:, 1] + self.treated[:, 2]

    def on_art(self) -> Array:
        """[batch, sex, age], as is the next."""
        return sum_stages(self.all_durations())

    def living(self) -> Array:
        return sum_stages(self.untreated + self.all_durations() if self.has_art else self.untreated)


class AdultYear(NamedTuple):
    """Those alive at the year's end, and its flows as [batch, sex, age]."""

    adults: Adults
    infections: Array
    aids_deaths: Array
    excess_deaths: Array
    #: [batch, duration, sex, age]: those of the AIDS deaths that were on ART.
    art_deaths: Array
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


def progress(untreated: Array, rates: AdultRates) -> Array:
    """The untreated after a share 1 - exp(-λ/10) have fallen one CD4 stage, and a share ε/10 have
    died of other causes. λ is the rate of progression and ε the excess mortality, a person-year."""
    after = untreated * rates.staying
    after[:, :, 1:] += (untreated * rates.progression)[:, :, :-1]
    return after


def untreated_deaths(untreated: Array, on_art: Array | None, rates: AdultRates) -> Array:
    """AIDS deaths, U μ/10, with μ the rate a person-year. Where the sickest are taken to start ART
    first, this is multiplied by U / (U + A), the untreated share of the stage and age."""
    dying = untreated * rates.mortality
    if on_art is not None and rates.sickest_start_first:
        dying *= untreated / (untreated + on_art + TINY)
    return dying


def continue_art(treated: Array, rates: TreatedRates) -> Array:
    """Those still on ART: A (1 - m/10 - ε/10 - i/10), where m is AIDS mortality on ART and i the
    rate of interruption, a person-year. A fifth of each half-year's people pass to the next."""
    after = treated * rates.staying
    after[:, 1:] += MATURING * treated[:, :2]
    return after


def interrupt(treated: Array, on_art: Array, share: Array, recover: bool) -> Array:
    """The share of those on ART who stop, by the stage in which they rejoin the untreated. That is
    the stage in which they began, or with `recover` one higher after more than a year on ART."""
    stopping = on_art * share
    if recover:
        recovered = treated[:, 2, :, 1:] * share
        stopping[:, :, 1:] -= recovered
        stopping[:, :, :-1] += recovered
    return stopping


def stage_at_infection(infections: Array, rates: AdultRates) -> Array:
    """[batch, sex, age] new infections, shared among the stages by the CD4 count at infection."""
    return rates.at_infection * infections[:, :, np.newaxis]


def excess_deaths(at_risk: Adults, rates: AdultRates) -> Array:
    """[batch, sex, age] deaths from other causes beyond the life table's: ε/10 of those at risk."""
    if not rates.has_excess:
        return np.zeros((1, 2, ADULT_COUNT))
    return sum_stages(at_risk.untreated * rates.excess + at_risk.all_durations() * rates.art_excess)


def deaths_at_full_rates(adults: Adults, rates: AdultRates, year: int) -> Array:
    """[batch, duration, sex, age]: those with HIV as the year starts, times their yearly AIDS
    mortality with no reduction as ART expands. The untreated are counted with the first duration."""
    deaths = np.zeros((len(adults.untreated), 3, 2, ADULT_COUNT))
    deaths[:, 0] = sum_stages(adults.untreated * rates.mortality)
    if adults.has_art:
        deaths += sum_stages(adults.treated * rates.art_mortality(year))
    return STEPS * deaths


def survive_step(
    start: Adults, rates: AdultRates, art_rates: TreatedRates | None
) -> tuple[Adults, Array]:
    """Progress, die and interrupt. Returns the survivors, and the AIDS deaths of the untreated."""
    on_art = start.all_durations() if art_rates else None
    untreated, treated = progress(start.untreated, rates), start.treated
    dying = untreated_deaths(start.untreated, on_art, rates)
    untreated -= dying
    if art_rates and on_art is not None:
        untreated += interrupt(treated, on_art, art_rates.interruption, rates.interrupters_recover)
        treated = continue_art(treated, art_rates)
    return Adults(untreated, treated, start.has_art), dying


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
    art_rates = rates.on_art(year) if adults.has_art else None
    uninfected_at_first, aids_deaths = uninfected, np.zeros_like(adults.untreated)
    # Deaths at a steady rate are counted once, from the people at risk summed over the steps.
    at_risk = Adults.nobody(len(uninfected))
    at_risk.has_art = adults.has_art
    art_deaths: Array = np.zeros((1, 3, 1, 1))
    for step in range(STEPS):
        start, infections = adults, None
        at_risk.add(start)
        adults, dying = survive_step(start, rates, art_rates)
        aids_deaths += dying
        if correct:
            more = correct(step, start, adults)
            aids_deaths += more.untreated
            art_deaths = art_deaths + sum_stages(more.treated)
        if step == STEPS - 1 or not rates.infects_at_end:
            infections = infect(step, uninfected, at_risk, adults)
            uninfected = uninfected - infections
            adults.untreated += stage_at_infection(infections, rates)
        if treat:
            treat(step, start, adults)
        if steps is not None:
            steps.append(Step(start, infections))

    if art_rates:
        art_deaths = art_deaths + sum_stages(at_risk.treated * art_rates.mortality)
    all_deaths = sum_stages(aids_deaths) + art_deaths.sum(axis=1)
    infected = uninfected_at_first - uninfected
    return AdultYear(
        adults, infected, all_deaths, excess_deaths(at_risk, rates), art_deaths, at_risk
    )
