"""Adults with HIV through the ten steps of a year."""

from collections.abc import Callable

import numpy as np

from spectrumpy.core.ages import FEMALE
from spectrumpy.core.arrays import TINY, Array
from spectrumpy.models.aim.equations.cd4.parameters import (
    ADULT_COUNT,
    STAGE_COUNT,
    STEPS,
    AdultParameters,
)

FERTILE = slice(0, 35)
#: The share who pass from one half-year on ART to the next in a step.
_MATURING = 2 / STEPS
_AGES, _STAGES = np.ones(ADULT_COUNT), np.ones(STAGE_COUNT)
_CELLS = np.ones(ADULT_COUNT * STAGE_COUNT)

#: (step, the uninfected, those with HIV), each [batch, sex, age], to the step's new infections.
Infect = Callable[[int, Array, Callable[[], Array]], Array]


def _totals(by_stage_and_age: Array) -> Array:
    return by_stage_and_age.reshape(*by_stage_and_age.shape[:-2], -1) @ _CELLS


class Adults:
    """`untreated` is [batch, sex, stage, age 15-80+]. `treated` is [batch, duration, sex, stage, age],
    by the stage at which ART began."""

    def __init__(self, given: AdultParameters, batch: int) -> None:
        self.given = given
        self.untreated: Array = np.zeros((batch, 2, STAGE_COUNT, ADULT_COUNT))
        self.treated: Array = np.zeros((batch, 3, 2, STAGE_COUNT, ADULT_COUNT))
        self.has_art = False
        #: [batch, year, sex]: the numbers entered, and those that each year's percent came to.
        self.places = given.art_number * np.ones((batch, 1, 1))
        self._staying = 1 - given.progression - given.excess

    def scale(self, factor: Array) -> None:
        """Multiply everyone by a [batch, sex, age] factor."""
        self.untreated *= factor[:, :, np.newaxis]
        if self.has_art:
            self.treated *= factor[:, np.newaxis, :, np.newaxis]

    @property
    def on_art(self) -> Array:
        return _STAGES @ self._all_durations()

    def living(self) -> Array:
        return _STAGES @ (
            self.untreated + self._all_durations() if self.has_art else self.untreated
        )

    def _all_durations(self) -> Array:
        return self.treated[:, 0] + self.treated[:, 1] + self.treated[:, 2]

    def relative_fertility(self, year: int) -> Array:
        """[batch, ages 15-49]: the women with HIV, each counted as her fertility against others'."""
        given, women = self.given, self.untreated[:, FEMALE, :, FERTILE]
        treated = self.treated[:, :, FEMALE, :, FERTILE]
        by_stage = (given.fertility_by_stage[:, np.newaxis] @ (women + treated[:, 0]))[:, 0]
        settled = _STAGES @ (treated[:, 1] + treated[:, 2])
        return (
            by_stage * given.untreated_fertility[:, year]
            + settled * given.treated_fertility[:, year]
        )

    def eligible_share(self, year: int, births: Array, uninfected: Array) -> Array:
        """[batch, sex, stage, age] of the untreated. `births` are those to all women, [batch, ages 15-49]."""
        given = self.given
        share = np.empty_like(self.untreated)
        share[:] = given.eligible[:, year, np.newaxis, :, np.newaxis]
        if given.pregnant_eligible[:, year].any():
            pregnancies = births / (
                uninfected[:, FEMALE, FERTILE] + self.relative_fertility(year) + TINY
            )
            rate = (
                pregnancies
                * given.untreated_fertility[:, year]
                * given.pregnant_eligible[:, year, None]
            )
            women = share[:, FEMALE, :, FERTILE]
            women += (1 - women) * np.minimum(
                given.fertility_by_stage[..., None] * rate[:, None], 1
            )
        return share

    def pass_year(
        self, year: int, uninfected: Array, infect: Infect, eligible: Array
    ) -> tuple[Array, Array, Array]:
        """Returns the year's infections, AIDS deaths and excess deaths, each [batch, sex, age].
        Within a step all flows are those of the people at its start."""
        given, uninfected_before = self.given, uninfected
        deaths, exposure = np.zeros_like(self.untreated), np.zeros_like(self.untreated)
        if self.has_art:
            interruption = given.interruption[:, year, None, None, None]
            art_mortality = np.minimum(
                given.art_mortality * given.art_trend[:, year, :, None, None, None], 0.25
            )
            art_staying = 1 - art_mortality - given.art_excess - interruption[:, np.newaxis]
            art_staying[:, :2] -= _MATURING
            art_exposure = np.zeros_like(self.treated)

        places = self._places_by_step(year, eligible) if given.has_places[year] else None
        for step in range(STEPS):
            before = self.untreated
            dying = before * given.mortality
            if given.has_excess:
                exposure += before
            after = before * self._staying
            after[:, :, 1:] += (before * given.progression)[:, :, :-1]
            if self.has_art:
                art_exposure += self.treated
                on_art = self._all_durations()
                if given.sickest_start_first:
                    dying *= before / (before + on_art + TINY)
                self._continue_art(after, on_art, art_staying, interruption)
            after -= dying
            deaths += dying
            self.untreated = after

            if step == STEPS - 1 or not given.infects_at_end:
                new = infect(step, uninfected, self.living)
                uninfected = uninfected - new
                after += given.at_infection * new[:, :, np.newaxis]
            if places is not None:
                self._start_art(year, places[step], before * eligible)

        excess = exposure * given.excess
        if self.has_art:
            deaths += (art_exposure * art_mortality).sum(axis=1)
        if self.has_art and given.has_excess:
            excess += art_exposure.sum(axis=1) * given.art_excess[:, 0]
        return uninfected_before - uninfected, _STAGES @ deaths, _STAGES @ excess

    def _continue_art(
        self, untreated: Array, on_art: Array, staying: Array, interruption: Array
    ) -> None:
        before = self.treated
        untreated += on_art * interruption
        if self.given.interrupters_recover:
            recovered = before[:, 2, :, 1:] * interruption
            untreated[:, :, 1:] -= recovered
            untreated[:, :, :-1] += recovered
        self.treated = before * staying
        self.treated[:, 1:] += _MATURING * before[:, :2]

    def _places_by_step(self, year: int, eligible: Array) -> Array:
        """[step, batch, sex] people to be on ART after each step, as Spectrum has it.

        A number is for 31 December, with a straight line from the December before. A percent is of
        those eligible or on ART as the year begins, and is reached as it ends; or halfway
        through, in the first year of percents.
        """
        given, earlier = self.given, [max(year - ago, 0) for ago in (1, 2)]
        on_art = _totals(self.treated).sum(axis=1)
        need = on_art + _totals(self.untreated * eligible)
        is_percent, was_percent = given.art_share[:, year] > 0, given.art_share[:, earlier[0]] > 0
        now = self.places[:, year] = given.art_number[:, year] + given.art_share[:, year] * need
        last, before_last = self.places[:, earlier[0]], self.places[:, earlier[1]]
        elapsed = np.arange(1, STEPS + 1)[:, np.newaxis, np.newaxis] / STEPS
        from_december = elapsed - (0 if given.is_calendar else 0.5)
        by_number = last + from_december * np.where(
            from_december < 0, (last - before_last) * ~was_percent, now - last
        )
        by_percent = np.where(
            was_percent, on_art + elapsed * (now - on_art), np.where(elapsed > 0.5, now, by_number)
        )
        return np.where(is_percent, by_percent, by_number)

    def _start_art(self, year: int, places: Array, eligible: Array) -> None:
        """Fill the free places, first among the stages and then evenly within each."""
        given, waiting = self.given, eligible @ _AGES
        on_art, all_waiting = _totals(self.treated).sum(axis=1), waiting @ _STAGES
        in_need = (waiting * given.counted[:, year, np.newaxis]) @ _STAGES
        free = np.minimum(np.maximum(places - on_art, 0), in_need)[..., np.newaxis]
        if given.lowest_first:
            sicker = all_waiting[..., np.newaxis] - waiting.cumsum(axis=-1)
            starting = np.maximum(free - sicker, 0)
        else:
            at_risk = (eligible * given.mortality) @ _AGES
            all_at_risk = (at_risk @ _STAGES)[..., np.newaxis]
            weight = given.risk_weight * (all_at_risk > 0)
            starting = free * (
                (1 - weight) * waiting / (all_waiting[..., np.newaxis] + TINY)
                + weight * at_risk / (all_at_risk + TINY)
            )
        starts = np.minimum(
            eligible * np.minimum(starting / (waiting + TINY), 1)[..., np.newaxis], self.untreated
        )
        self.untreated -= starts
        self.treated[:, 0] += starts
