"""The epidemic in one sub-population aged 15-49, for a batch of transmission rates.

Everything but infection and starting ART is linear in the state, so a step of a tenth of a year is
one product with that year's matrix. The state is [row, batch].
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from spectrumpy.core.arrays import Array

STEPS, STAGES = 10, 7
#: The CD4 stages of 15-year-olds with HIV, as in EPP's files of 2017-2020.
_ENTRANT_STAGES = np.array([0.056, 0.112, 0.112, 0.07, 0.14, 0.23, 0.28])
#: A year, from each of the first two half-years on ART to the next.
_MATURING = 2
#: It keeps 0 / 0 away, in single precision too.
_SMALL = 1e-20

# The rows of the state. Those before _ONE are sums, which the step before has worked out.
_UNINFECTED, _INFECTIOUS, _ON_ART, _WAITING, _DYING, _ONE, _NEW, _INFECTED_SO_FAR, _ALL = range(9)
_UNTREATED, _STARTED = slice(9, 9 + STAGES), slice(9 + STAGES, 9 + 2 * STAGES)
_TREATED, _WITH_HIV = slice(_STARTED.start, 9 + 4 * STAGES), slice(9, 9 + 4 * STAGES)


@dataclass(frozen=True)
class Course:
    """The course of HIV by CD4 stage. Rates are a person-year."""

    at_infection: Array
    progression: Array
    mortality: Array
    #: [year, duration, stage]
    art_mortality: Array

    @property
    def priority(self) -> Array:
        """For ART: the risk of death, which is alike in all stages where nobody dies."""
        return self.mortality if self.mortality.any() else np.ones(STAGES)


@dataclass(frozen=True)
class Setting:
    """All that is known of a sub-population before it is fitted. Yearly arrays run over `years`:
    people are those at mid-year, and rates are those since the mid-year before."""

    #: The epidemic is seeded in the middle of the first.
    years: range
    course: Course
    #: People without AIDS.
    adults: Array
    #: Those who turn 15, and the rate of turning 50.
    entrants: Array
    ageing: Array
    #: The rates at which the untreated and the treated turn 50.
    untreated_ageing: Array
    treated_ageing: Array
    #: 15-year-olds with HIV who enter, for each adult with HIV.
    infected_entry: Array
    #: The target for ART: so many people, and this share of those with HIV.
    art_number: Array
    art_share: Array
    #: [year, stage] shares of the untreated.
    eligible: Array
    interruption: Array
    #: The share of transmission that ART prevents.
    prevention: Array
    #: Adult prevalence over that of pregnant women.
    pregnancy_ratio: Array
    #: The rate of leaving the group, and of death from injecting among those with HIV.
    turnover: float = 0
    extra_mortality: float = 0


class Trajectory(NamedTuple):
    """People, [year, batch]."""

    adults: Array
    plhiv: Array
    on_art: Array
    #: Since the mid-year before.
    infections: Array
    #: People with HIV who have left the group and are alive and under 50, if they were followed.
    former_members: Array

    @property
    def prevalence(self) -> Array:
        return self.plhiv / self.adults

    @property
    def at_risk(self) -> Array:
        """The uninfected of the mid-year before."""
        uninfected = self.adults - self.plhiv
        return np.maximum(np.concatenate([uninfected[:1], uninfected[:-1]]), _SMALL)

    @property
    def incidence(self) -> Array:
        return self.infections / self.at_risk


def background_loss(setting: Setting, year: int) -> float:
    """The yearly rate of death less net migration that reproduces the population without AIDS."""
    before, after = setting.adults[year - 1 : year + 1]
    gained = setting.entrants[year] - (after - before)
    return gained / (before + (after - before) * (STEPS - 1) / (2 * STEPS)) - setting.ageing[year]


def _hiv_flows(setting: Setting, year: int) -> tuple[Array, Array]:
    """Yearly rates among those with HIV, [to, from], and each compartment's rate of HIV deaths."""
    course, stages = setting.course, np.arange(STAGES)
    flows, treated = np.zeros((4 * STAGES, 4 * STAGES)), np.arange(STAGES, 4 * STAGES)
    flows[stages[1:], stages[:-1]] = course.progression[:-1]
    flows[treated[STAGES:], treated[:-STAGES]] = _MATURING
    flows[treated % STAGES, treated] = setting.interruption[year]
    deaths = np.append(course.mortality, course.art_mortality[year]) + setting.extra_mortality
    ageing = np.repeat(
        [setting.untreated_ageing[year], setting.treated_ageing[year]], [STAGES, 3 * STAGES]
    )
    leaving = flows.sum(axis=0) + deaths + ageing + background_loss(setting, year)
    return flows - np.diag(np.minimum(leaving, STEPS / 2)), deaths


def _step_matrix(setting: Setting, year: int) -> Array:
    """From the state, with the step's rate of infection written in, to the next state and its sums."""
    flows, deaths = _hiv_flows(setting, year)
    rates = np.zeros((_WITH_HIV.stop, _WITH_HIV.stop))
    rates[_WITH_HIV, _WITH_HIV] = flows - setting.turnover * np.eye(len(flows))
    rates[_UNTREATED, _WITH_HIV] += setting.infected_entry[year] * _ENTRANT_STAGES[:, np.newaxis]
    rates[_ALL, _ONE] = setting.entrants[year]
    rates[_ALL, _ALL] = -setting.ageing[year] - background_loss(setting, year)
    rates[_ALL, _WITH_HIV] = -deaths
    rates[_UNTREATED, _NEW], rates[_INFECTED_SO_FAR, _NEW] = setting.course.at_infection, 1
    step = np.eye(len(rates)) + rates / STEPS
    with_hiv, eligible = step[_WITH_HIV].sum(axis=0), setting.eligible[year]
    step[_UNINFECTED], step[_ON_ART] = step[_ALL] - with_hiv, step[_TREATED].sum(axis=0)
    step[_INFECTIOUS] = with_hiv - setting.prevention[year] * step[_ON_ART]
    step[_WAITING] = eligible @ step[_UNTREATED]
    step[_DYING] = eligible * setting.course.priority @ step[_UNTREATED]
    return step[:, _ONE:]


def _by_step(yearly: Array) -> list[float]:
    """At the end of each step, on a straight line between mid-years."""
    ends = np.arange(1, (len(yearly) - 1) * STEPS + 1) / STEPS
    return np.interp(ends, np.arange(len(yearly)), yearly).tolist()


class Engine:
    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        self._matrices = [_step_matrix(setting, year) for year in range(1, len(setting.years))]
        self._numbers, self._shares = _by_step(setting.art_number), _by_step(setting.art_share)
        self._has_art = np.maximum.accumulate(setting.art_number + setting.art_share > 0)

    def run(self, rates: Array, seeds: Array, follows_leavers: bool = False) -> Trajectory:
        """`rates` is r(t), [step, batch], for as many whole years as are wanted, and its precision
        is the calculation's. `seeds` is iota, which infects for one step."""
        setting, kind = self.setting, rates.dtype
        state, following = np.zeros((2, _WITH_HIV.stop, len(seeds)), kind)
        state[_ONE], state[[_ALL, _UNINFECTED]] = 1, setting.adults[0]
        former = np.zeros_like(state[_WITH_HIV]) if follows_leavers else None
        records = np.zeros((5, len(rates) // STEPS + 1, len(seeds)))
        self._record(records[:, 0], state, former)
        halves = (np.column_stack([np.ones(STAGES), setting.course.priority]) / 2).astype(kind)
        for year in range(1, records.shape[1]):
            has_art = self._has_art[year]
            rows = _WITH_HIV.stop if has_art else _UNTREATED.stop
            matrix = self._matrices[year - 1][:rows, : rows - _ONE].astype(kind)
            eligible = setting.eligible[year, :, np.newaxis].astype(kind)
            weights = eligible * halves
            if former is not None:
                surviving = np.eye(len(former)) + _hiv_flows(setting, year)[0] / STEPS
            for step in range((year - 1) * STEPS, year * STEPS):
                _infect(state, rates[step])
                if step == 0:
                    state[_NEW] = seeds * state[_UNINFECTED]
                if former is not None:
                    former = surviving @ former + setting.turnover / STEPS * state[_WITH_HIV]
                np.matmul(matrix, state[_ONE:rows], out=following[:rows])
                state, following = following, state
                if has_art:
                    chances = np.minimum(weights @ self._shortfall(state, step), eligible)
                    started = _start_art(state[_WITH_HIV], chances)
                    state[_INFECTIOUS] -= float(setting.prevention[year]) * started
                    if former is not None:
                        _start_art(former, chances)
            self._record(records[:, year], state, former)
        records[3, 1:] = np.diff(records[3], axis=0)
        return Trajectory(*records)

    def _shortfall(self, state: Array, step: int) -> Array:
        """[2, batch]: those who should start ART, for each eligible person and for each expected
        death among them. Half start in proportion to the one, and half to the other."""
        free = self._numbers[step] - state[_ON_ART]
        if self._shares[step]:
            free += self._shares[step] * (state[_ALL] - state[_UNINFECTED])
        return np.maximum(free, 0) / (state[_WAITING : _DYING + 1] + _SMALL)

    @staticmethod
    def _record(record: Array, state: Array, former: Array | None) -> None:
        record[0], record[2], record[3] = (
            state[_ALL],
            state[_TREATED].sum(0),
            state[_INFECTED_SO_FAR],
        )
        record[1] = record[2] + state[_UNTREATED].sum(axis=0)
        if former is not None:
            record[4] = former.sum(axis=0)


def _infect(state: Array, rate: Array) -> None:
    """Infections a year: S λ, with λ = r (H + (1 - ω) A) / N a year. Eaton et al. 2019."""
    new = np.multiply(rate, state[_INFECTIOUS], out=state[_NEW])
    new /= state[_ALL]
    np.minimum(new, STEPS / 2, out=new)
    new *= state[_UNINFECTED]


def _start_art(with_hiv: Array, chances: Array) -> Array:
    """Move each stage's share onto ART. Returns how many started."""
    starting = chances * with_hiv[:STAGES]
    with_hiv[:STAGES] -= starting
    with_hiv[STAGES : 2 * STAGES] += starting
    return starting.sum(axis=0)
