"""Children with HIV, a year at a time (Stover et al. 2021). Every flow is in children a year."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.models.aim.equations.cd4.axes import (
    CHILD_COUNT,
    ONE,
    STAGE_COUNT,
    TINY,
    ZERO,
    by_age,
    for_everyone,
    sum_groups,
    sum_stages,
    to_ages,
    total,
    with_arrivals,
)
from spectrumpy.models.aim.equations.cd4.child_rates import AGE_INFECTED, OLDER, YOUNG, ChildRates
from spectrumpy.models.aim.inputs.cd4_programmes import CHILD_BANDS

# fmt: off
#: Spectrum's shares, [CD4 percent at four, CD4 count at five]. The first count is not a stage.
_AT_FIVE = np.array([
    [0, 0.6084, 0.1852, 0.1058, 0.0556, 0.0185, 0.0265],
    [0, 0.3387, 0.2226, 0.2935, 0.0935, 0.0355, 0.0162],
    [0, 0.2004, 0.2562, 0.3636, 0.1074, 0.0579, 0.0145],
    [0, 0.0950, 0.1693, 0.3082, 0.2497, 0.1449, 0.0329],
    [0, 0.0388, 0.0903, 0.2759, 0.2599, 0.2557, 0.0794],
    [0, 0.0186, 0.0186, 0.0992, 0.1651, 0.3635, 0.3350],
    [0, 0.0000, 0.0014, 0.0099, 0.0071, 0.0496, 0.9320],
])
#: The same for [CD4 count at fourteen, adult stage].
_AT_FIFTEEN = np.array([
    *[[1, 0, 0, 0, 0, 0, 0]] * 4,
    [0, 1, 0, 0, 0, 0, 0],
    [0, 0, 2 / 3, 1 / 3, 0, 0, 0],
    [0, 0, 0, 0, 0.35, 0.21, 0.44],
])
# fmt: on
_BANDS = to_ages(CHILD_BANDS, 0, CHILD_COUNT)
_ALL = np.ones((1, CHILD_COUNT))
#: [age, age]: `people @ _A_YEAR_ON` are a year older, without those who turn 15.
_A_YEAR_ON = np.eye(CHILD_COUNT, k=1)
#: The part of a year's exposed births who need cotrimoxazole at each age: they do to 18 months.
_EXPOSED = np.array([1, 0.5, *[0] * 13])


@dataclass(slots=True)
class Children:
    #: [batch, route, sex, stage, age]
    untreated: Array
    #: [batch, duration, sex, stage, age]. The first duration is those who started in the past year.
    treated: Array
    #: Until ART begins, `treated` is empty and is left out of the work.
    has_art: bool = False

    @classmethod
    def nobody(cls, batch: int) -> "Children":
        cells = 2, STAGE_COUNT, CHILD_COUNT
        return cls(np.zeros((batch, 4, *cells)), np.zeros((batch, 2, *cells)))

    def copy(self) -> "Children":
        return Children(self.untreated.copy(), self.treated.copy(), self.has_art)

    def scaled(self, factor: Array) -> "Children":
        """Everyone multiplied by a [batch, sex, age] factor."""
        factor = factor[:, np.newaxis, :, np.newaxis]
        treated = self.treated * factor if self.has_art else self.treated
        return Children(self.untreated * factor, treated, self.has_art)

    def on_art(self) -> Array:
        """[batch, sex, age], as is the next."""
        return (
            by_age(self.treated) if self.has_art else np.zeros((len(self.treated), 2, CHILD_COUNT))
        )

    def living(self) -> Array:
        return by_age(self.untreated) + self.on_art() if self.has_art else by_age(self.untreated)


class ChildYear(NamedTuple):
    #: [batch, sex, age]
    aids_deaths: Array
    #: [batch, age]: an eligible child's chance of having started ART.
    chance_of_starting: Array


def _older(group: Array) -> Array:
    older = group.reshape(-1, CHILD_COUNT).dot(_A_YEAR_ON).reshape(group.shape)
    older[..., 5] = group[..., 4] @ _AT_FIVE
    return older


def grow_older(children: Children) -> tuple[Array, Array]:
    """Everyone a year older, with CD4 percents turned into counts at five. Returns those who turn
    15 by adult stage, [batch, sex, stage]: the untreated, and the treated."""
    untreated, treated = sum_groups(children.untreated[..., -1]) @ _AT_FIFTEEN, ZERO
    children.untreated = _older(children.untreated)
    if children.has_art:
        treated = sum_groups(children.treated[..., -1]) @ _AT_FIFTEEN
        children.treated = _older(children.treated)
    return untreated, treated


def infect_from_mothers(
    children: Children, rates: ChildRates, by_time: Array, birth_shares: Array, uninfected: Array
) -> Array:
    """Add the infections of each of the five times, [batch, 5], by the sexes' shares of births and
    the CD4 percent at infection. No more are infected than are `uninfected`. Returns [batch, sex, age]."""
    both_sexes = by_time.dot(AGE_INFECTED)[:, np.newaxis]
    new = np.minimum(both_sexes * birth_shares[..., np.newaxis], uninfected)
    entering = (by_time[:, np.newaxis] @ rates.entering).reshape(children.untreated.shape)
    entering *= (new / (both_sexes + TINY))[:, np.newaxis, :, np.newaxis]
    children.untreated += entering
    return new


def infect_in_health_care(
    children: Children, rates: ChildRates, year: int, uninfected: Array
) -> Array:
    """Add the nosocomial infections entered, in the highest stage. They come last in the year, so
    none dies in it. Returns [batch, sex, age]."""
    new = np.minimum(rates.nosocomial[:, year, np.newaxis], np.maximum(uninfected, 0))
    children.untreated[:, 0, :, 0] += new * (1 - OLDER)
    children.untreated[:, 0, :, 1] += new * OLDER
    return new


def untreated_among(children: Children, shares: Array) -> Array:
    """[batch, sex, age]: these [batch, stage, age] shares of the untreated."""
    return by_age(children.untreated * shares[:, np.newaxis, np.newaxis])


def cotrimoxazole_need(
    children: Children, rates: ChildRates, year: int, exposed_births: Array, birth_shares: Array
) -> Array:
    """[batch, sex, age]: exposed infants to 18 months, under-fives with HIV, and older children
    who are without ART and were eligible for it a year before the coverage takes effect."""
    need = untreated_among(
        children, rates.needs_cotrimoxazole[:, year - 1 + rates.cotrimoxazole_lag]
    )
    if children.has_art:
        need += children.on_art() * YOUNG
    need += (exposed_births[:, np.newaxis] * birth_shares)[..., np.newaxis] * _EXPOSED
    return need


def cotrimoxazole_coverage(rates: ChildRates, year: int, need: Array) -> Array:
    """[batch]: the share of the need that is met, from the percent or the number entered."""
    by_number = rates.cotrimoxazole_number[:, year] / (total(total(need)) + TINY)
    return np.minimum(rates.cotrimoxazole_share[:, year] + by_number, ONE)


def untreated_deaths(untreated: Array, rates: ChildRates, relative_risk: Array | None) -> Array:
    """AIDS deaths, U q (1 - c e): q is the yearly probability by route, stage and age, c the
    coverage of cotrimoxazole and e its effect."""
    mortality = rates.mortality if relative_risk is None else rates.mortality * relative_risk[:, :1]
    return np.minimum(untreated * mortality, untreated)


def progress(before: Array, survivors: Array, rates: ChildRates) -> Array:
    """The untreated after the year's mean number times the yearly probability have fallen a stage."""
    falling = (before + survivors) * rates.progression
    falling /= 2
    after = with_arrivals(survivors - falling, falling)
    return _without_deficits(after) if np.count_nonzero(after < ZERO) else after


def both_sexes_by_age(people: Array) -> Array:
    """[batch, route or duration, sex, stage, age] to [batch, age]."""
    return sum_groups(people.reshape(len(people), -1, CHILD_COUNT))


def chance_of_starting(
    children: Children,
    rates: ChildRates,
    year: int,
    eligible: Array,
    dying: Array,
    last_year: Array,
) -> Array:
    """[batch, age]: what brings the number on ART to the mean of this December's and the last.

    Starts are shared by each age's relative chance. `dying` are those expected to die on ART, and
    `last_year` is last year's children on ART, [batch, sex, age].
    """
    last, bands = max(year - 1, 0), _BANDS if rates.is_by_band[year] else _ALL
    on_art, waiting, deaths = map(both_sexes_by_age, (children.treated, eligible, dying))
    need = total(on_art + waiting + deaths)[:, np.newaxis]
    then, now = (
        rates.number[:, at, np.newaxis] + rates.share[:, at, np.newaxis] * need
        for at in (last, year)
    )
    if rates.is_by_band[year]:
        now, by_band = rates.by_band[:, year], last_year.sum(axis=1) @ _BANDS.T + TINY
        shares = by_band / by_band.sum(axis=-1, keepdims=True)
        then = rates.by_band[:, last] if rates.is_by_band[last] else then * shares
    stopping = on_art * rates.interruption[:, year, np.newaxis]
    starts = np.maximum((then + now) / 2 - (on_art - stopping - deaths).dot(bands.T), ZERO)
    starts = np.minimum(starts, (waiting + stopping).dot(bands.T))
    relative = rates.starts[:, year]
    by_band = starts / ((waiting * relative).dot(bands.T) + TINY)
    return np.minimum(relative * by_band.dot(bands), ONE)


def rejoining(stopping: Array, untreated: Array) -> Array:
    """Those who stop ART, [batch, sex, stage, age], shared among the routes of infection as the
    untreated of their age and stage are."""
    routes = untreated + TINY
    return routes * (stopping / sum_groups(routes))[:, np.newaxis]


def treat(children: Children, starting: Array, mortality: Array, interruption: Array) -> Array:
    """Children start ART, and those on it die or interrupt, at yearly probabilities. Starters have
    the first year's mortality. Returns the AIDS deaths on ART, [batch, sex, age]."""
    before, starters = children.treated, sum_groups(starting)
    dying, dying_starters = before * mortality, starters * mortality[:, 0]
    children.treated = np.empty(before.shape)
    children.treated[:, 0], staying = starters - dying_starters, sum_groups(before - dying)
    if np.count_nonzero(interruption):
        stopping = np.minimum(sum_groups(before) * for_everyone(interruption, 3), staying)
        children.untreated += rejoining(stopping, children.untreated)
        staying -= stopping
    children.treated[:, 1] = staying
    children.untreated -= starting
    return by_age(dying) + sum_stages(dying_starters)


def pass_year(
    children: Children,
    rates: ChildRates,
    year: int,
    cotrimoxazole: Array | None,
    last_year_on_art: Array,
    chance: Array | None = None,
) -> ChildYear:
    """The untreated die and progress, and then some start ART. `cotrimoxazole` is the share of the
    need met, if any is. A scenario gives the `chance` of starting, in place of what the numbers
    entered imply."""
    relative_risk = None
    if cotrimoxazole is not None:
        spared = cotrimoxazole[:, np.newaxis] * rates.cotrimoxazole_effect
        relative_risk = for_everyone(ONE - spared, 3)
    dying = untreated_deaths(children.untreated, rates, relative_risk)
    children.untreated = progress(children.untreated, children.untreated - dying, rates)
    children.has_art |= rates.is_running[year]
    if not children.has_art:
        return ChildYear(by_age(dying), np.zeros((1, CHILD_COUNT)))

    mortality = np.minimum(rates.art_mortality * rates.art_trend[:, year], ONE)
    eligible = children.untreated * rates.eligible[:, year, np.newaxis, np.newaxis]
    if chance is None:
        expected = children.treated * mortality
        chance = chance_of_starting(children, rates, year, eligible, expected, last_year_on_art)
    starting = eligible * chance.reshape(-1, 1, 1, 1, CHILD_COUNT)
    if relative_risk is not None:
        mortality = mortality * relative_risk[:, 1:]
    on_art = treat(children, starting, mortality, rates.interruption[:, year])
    return ChildYear(by_age(dying) + on_art, chance)


def _without_deficits(children: Array) -> Array:
    """Where deaths and progression together took more than a stage held, fewer progress."""
    for stage in range(STAGE_COUNT - 1):
        deficit = np.minimum(children[..., stage, :], 0)
        children[..., stage, :] -= deficit
        children[..., stage + 1, :] += deficit
    return np.maximum(children, 0)
