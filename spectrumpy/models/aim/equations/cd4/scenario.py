"""A scenario: its baseline until its first year, and then its own programmes at the baseline's r(t)."""

from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np

from spectrumpy.core.ages import ADULTS
from spectrumpy.core.arrays import Array
from spectrumpy.models.aim.equations.cd4 import art_starts, children, response, transmission
from spectrumpy.models.aim.equations.cd4.adults import Adults, Correct, Treat, untreated_deaths
from spectrumpy.models.aim.equations.cd4.art_starts import number_on_art
from spectrumpy.models.aim.equations.cd4.axes import STEPS, TINY, ZERO, by_sex, total
from spectrumpy.models.aim.equations.cd4.children import Children, ChildYear
from spectrumpy.models.aim.equations.cd4.engine import Simulation
from spectrumpy.models.aim.equations.cd4.parameters import Parameters

#: So few people that they do not count.
_FEW = 1e-6


def year_end_number(number: Array, share: Array, year: int, is_calendar: bool) -> Array:
    """What the numbers entered for December come to at the end of the model's year. At mid-year
    that is the mean of two Decembers, unless the earlier one was entered as a percent."""
    if is_calendar:
        return number[:, year]
    mean = (number[:, year] + number[:, year - 1]) / 2
    return np.where(share[:, year - 1] > 0, number[:, year], mean)


def _share_in_need(adults: Adults, eligible: Array) -> Array:
    """[batch, sex]: of adults with HIV, those eligible or on ART."""
    need = number_on_art(adults) + by_sex(adults.untreated * eligible)
    return (need + TINY) / (response.living(adults) + TINY)


def _children_in_need(young: Children, eligible: Array) -> Array:
    """[batch]: the same for children, of whom `eligible` is [batch, stage, age]."""
    on_art, living = response.child_totals(young)
    waiting = total(total(children.untreated_among(young, eligible)))
    return (on_art + waiting + TINY) / (living + TINY)


class Scenario(Simulation):
    """It passes each year just after its baseline, whose steps it reads."""

    def __init__(self, parameters: Parameters, baseline: Simulation, first_year: int) -> None:
        super().__init__(parameters)
        self.baseline, self.first_year = baseline, first_year
        #: [batch]: the children who were to be on ART at the last year's end, had there been no stop.
        self.child_goal: Array | None = None
        self._stops = response.stopped_share(parameters.stop_months, parameters.stop_share)
        #: In each step of the last year passed, where it has a scenario of its own and anyone on ART.
        self.mortality: list[response.Mortality] = []
        #: By step of the same year: the share of those on ART who made room for others.
        self.taken_back: dict[int, Array] = {}
        #: The simulation that is nobody's scenario.
        self.original: Simulation = (
            baseline.original if isinstance(baseline, Scenario) else baseline
        )

    def pass_year(self, year: int) -> None:
        baseline = self.baseline
        if year == self.first_year:
            self.take_state(baseline)
            self.history, self.adults = self.history.copy(), self.adults.copy()
            self.children = self.children.copy()
        baseline.keeps_steps = self.keeps_steps or year >= self.first_year
        baseline.pass_year(year)
        if year < self.first_year:
            self.take_state(baseline)
            self.child_goal = baseline.child_goal if isinstance(baseline, Scenario) else None
            self.taken_back = baseline.taken_back if isinstance(baseline, Scenario) else {}
        else:
            self.has_begun, self.taken_back = baseline.has_begun, {}
            super().pass_year(year)

    def reductions(self, year: int) -> Array:
        if year < self.first_year:
            return self.baseline.reductions(year)
        stopped = self._stopped(year)
        if self.parameters.adults.infects_at_end:
            stopped = stopped.mean(axis=0)
        return super().reductions(year) * (1 - stopped)

    def _stopped(self, year: int) -> Array:
        """[step, batch] of patients, as is the next for the year's end."""
        return self._stops[..., year]

    def _follows_curve(self, year: int) -> bool:
        return False

    def _rates(self, year: int) -> Iterator[Array]:
        """The baseline's r(t) in each step that infects, times the change in transmission."""
        baseline, passed = self.baseline, self.baseline.passed
        change = self.parameters.transmission_factor[:, year]
        change = change / (baseline.parameters.transmission_factor[:, year] + TINY)
        with_hiv = zip(*(transmission.aged_15_49(step.start) for step in passed.steps), strict=True)
        untreated, on_art = (np.array(steps).reshape(STEPS, -1) for steps in with_hiv)
        infectious = transmission.infectious_share(
            untreated, on_art, STEPS * passed.people, baseline.reductions(year)
        )
        if baseline.parameters.adults.infects_at_end:
            infectious = infectious.sum(axis=0)
        new = np.array([step.infections for step in passed.steps if step.infections is not None])
        incidence = total(new @ self.parameters.pattern.ages) / (passed.uninfected + TINY)
        return iter(change * transmission.transmission_rate(incidence, infectious))

    def _treatment(self, year: int, eligible: Array) -> Treat | None:
        """Adults start or stop ART, along the baseline's path, so as to reach the figure entered."""
        own, base = self.parameters.art, self.baseline.parameters.art
        passed, rates = self.baseline.passed, self.parameters.adults
        base_numbers, base_coverage = passed.treatment
        is_percent, was_percent = own.share[:, year] > 0, base.share[:, year] > 0

        number, base_number = (
            year_end_number(each.number, each.share, year, own.is_calendar) for each in (own, base)
        )
        base_number = np.where(was_percent, base_numbers[-1], base_number)
        number = response.goal(number, base_number, base_numbers[-1])
        numbers = response.path_to(number, number_on_art(self.adults), base_numbers)

        reached = base_coverage[-1] / _share_in_need(passed.steps[0].start, passed.eligible)
        base_share = np.where(was_percent, base.share[:, year], reached)
        share = response.goal(own.share[:, year], base_share, reached)
        at_start = response.coverage(self.adults)
        at_end = share * _share_in_need(self.adults, eligible)
        coverages = response.path_to(at_end, at_start, base_coverage)

        make_room = self._making_room(year)

        def treat(step: int, start: Adults, now: Adults) -> None:
            on_art = number_on_art(now)
            by_percent = coverages[step] * (on_art + by_sex(now.untreated))
            lacking = np.where(is_percent, by_percent, numbers[step]) - on_art
            lacking += make_room(step, start, now, lacking)
            if np.count_nonzero(lacking < ZERO):
                response.take_off_art(now, -lacking, rates)
            if np.count_nonzero(lacking > ZERO):
                choose = art_starts.choosing_starters(
                    now.untreated, start.untreated * eligible, own, year, rates.mortality
                )
                response.put_on_art(now, np.maximum(lacking, ZERO), choose)

        return treat if self.adults.has_art else None

    def _making_room(self, year: int) -> Callable[[int, Adults, Adults, Array], Array]:
        """As coverage falls back toward the baseline's, as many start as do there, and those who were
        added make room for them. Fewer starts would mean fewer deaths in the first months of ART.
        The function takes them off ART, given the starts that coverage calls for, and counts them."""
        passed, base_starts = self.baseline.passed, self._baselines_starts(year)
        _numbers, base_coverage = passed.treatment
        as_baseline = self.baseline.taken_back if isinstance(self.baseline, Scenario) else {}

        def make_room(step: int, start: Adults, now: Adults, starts: Array) -> Array:
            before, count = now.treated.copy() if self.keeps_steps else None, 0 * starts
            if step in as_baseline:
                count += response.take_back(now, as_baseline[step] * now.treated)
            beyond = response.more_on_art(start, base_coverage[step])
            room = np.minimum(base_starts[step] - starts - count, beyond)
            if np.count_nonzero(room > _FEW):
                count += response.take_back(
                    now, response.added_to_art(start, passed.steps[step].start, room)
                )
            if before is not None and np.count_nonzero(count):
                self.taken_back[step] = (before - now.treated) / (before + TINY)
            return count

        return make_room

    def _baselines_starts(self, year: int) -> list[Array]:
        """[batch, sex] in each step: those in their first half-year on ART who were not before."""
        passed, staying = self.baseline.passed, self.parameters.adults.on_art(year).staying[:, 0]
        first = [
            each.treated[:, 0] for each in (*(step.start for step in passed.steps), passed.adults)
        ]
        return [
            np.maximum(by_sex(after - before * staying), ZERO) for before, after in pairwise(first)
        ]

    def _baselines_mortality(self, year: int) -> list[response.Mortality]:
        """In each step of the year that it has just passed."""
        baseline, rates = self.baseline, self.parameters.adults
        if isinstance(baseline, Scenario):
            if year < baseline.first_year:
                return baseline._baselines_mortality(year)
            if baseline.mortality:
                return baseline.mortality
        on_art = rates.art_mortality(year)
        return [
            response.Mortality(response.baseline_mortality(step.start, rates), on_art)
            for step in baseline.passed.steps
        ]

    def _correction(self, year: int) -> Correct | None:
        """The deaths of `response`, less the ordinary step's. Adults have the baseline's mortality,
        unless they are denied ART or added to it."""
        self.mortality = []
        if not self.adults.has_art:
            return None
        rates, steps = self.parameters.adults, self.baseline.passed.steps
        stopped, mortality = self._stopped(year), self._baselines_mortality(year)
        on_art, nobody = rates.art_mortality(year), np.zeros_like(self.adults.treated)
        _numbers, coverages = self.baseline.passed.treatment
        is_of_scenario = isinstance(self.baseline, Scenario)

        def correct(step: int, start: Adults, now: Adults) -> Adults:
            baseline, usual = steps[step].start, mortality[step]
            more = response.more_on_art(start, coverages[step])
            further: Array = ZERO
            spared: Array = nobody
            if np.count_nonzero(more < ZERO):
                denied = response.denied_art(start, baseline, -more)
                further = response.further_deaths_of_the_denied(
                    denied, start, baseline, rates, usual
                )
            if np.count_nonzero(more > ZERO):
                added = response.added_to_art(start, baseline, more)
                spared = response.no_worse_treated(added, usual)
            if self.keeps_steps:
                self.mortality.append(usual.with_deaths(start, further, spared))

            untreated = usual.untreated * start.untreated + further - untreated_deaths(start, rates)
            untreated = np.minimum(untreated, now.untreated)
            now.untreated -= untreated
            treated = nobody
            if is_of_scenario or spared is not nobody:
                treated = (usual.on_art - on_art) * start.treated - spared
                now.treated -= treated
            if np.count_nonzero(stopped[step]):
                treated = treated + response.go_without_drugs(now, stopped[step], rates, on_art)
            return Adults(untreated, treated, has_art=treated is not nobody)

        return correct

    def _pass_adult_year(self, year: int, uninfected: Array) -> None:
        super()._pass_adult_year(year, uninfected)
        still_stopped = self._stopped_in_december(year).reshape(-1, 1, 1)
        self.history.on_art[:, year, :, ADULTS] *= 1 - still_stopped
        without_drugs = self.adults.all_durations().sum(axis=-1) * still_stopped
        self.history.untreated_adults[:, year] += without_drugs
        if self.parameters.counts_orphans_as_spectrum:
            self._orphan_by_own_deaths(year)

    def _orphan_by_own_deaths(self, year: int) -> None:
        """Spectrum counts orphans from more deaths than it reports. The scenario has the original's
        count, plus the deaths that it adds or averts."""
        own, original = self.history, self.original.history
        more = own.art_deaths[:, year] - original.art_deaths[:, year]
        more_in_all = (own.aids_deaths[:, year] - original.aids_deaths[:, year])[..., ADULTS]
        more[:, 0] = more_in_all - more[:, 1] - more[:, 2]
        own.deaths_at_full_rates[:, year] = np.maximum(
            original.deaths_at_full_rates[:, year] + more, 0
        )

    def _stopped_in_december(self, year: int) -> Array:
        return self.parameters.stop_share[:, year] * (self.parameters.stop_months[:, year] >= 12)

    def _treat_children(self, year: int, cotrimoxazole: Array | None) -> ChildYear:
        """Children pass the year in one step. They do so at the year's mean distance from the
        original's coverage, with the original's starts, and are then brought to the figure entered."""
        own, passed = self.parameters.children, self.original.passed
        self.children.has_art |= own.is_running[year] or passed.children.has_art
        if not self.children.has_art:
            return super()._treat_children(year, cotrimoxazole)
        eligible, relative = own.eligible[:, year, np.newaxis, np.newaxis], own.starts[:, year]
        on_art, living = response.child_totals(self.children)
        base_on_art, base_living = response.child_totals(passed.children_at_start)
        base_on_art_after, base_living_after = response.child_totals(passed.children)
        is_percent, (number, coverage) = own.share[:, year] > 0, self._child_goals(year)

        survival = (base_living_after + TINY) / (base_living + TINY)
        wanted_after = np.where(is_percent, coverage * living * survival, number)
        scale = (living + TINY) / (base_living + TINY)
        distance = (
            on_art - scale * base_on_art + (wanted_after - scale * base_on_art_after) / survival
        )
        during = np.maximum(scale * base_on_art + distance / 2, 0)
        during *= 1 - self._stopped(year).mean(axis=0)
        response.move_children(self.children, during, eligible, relative)

        on_art = response.child_totals(self.children)[0]
        fewer_waiting = (base_living - base_on_art + TINY) / (living - on_art + TINY)
        fewer_treated = (on_art + _FEW) / (base_on_art + _FEW)
        fewer = np.minimum(fewer_waiting, 1) * np.minimum(fewer_treated, 1)
        chance = passed.child_year.chance_of_starting * fewer[:, np.newaxis]
        flows = children.pass_year(
            self.children, own, year, cotrimoxazole, self._children_on_art, chance
        )

        wanted = np.where(is_percent, coverage * response.child_totals(self.children)[1], number)
        self.child_goal = wanted
        wanted = wanted * (1 - self._stopped_in_december(year))
        response.move_children(self.children, wanted, eligible, relative)
        return flows

    def _child_goals(self, year: int) -> tuple[Array, Array]:
        """[batch] at the year's end: the number on ART, and their share of all children with HIV."""
        own, base = self.parameters.children, self.baseline.parameters.children
        passed = self.baseline.passed
        base_on_art, base_living = response.child_totals(passed.children)
        if isinstance(self.baseline, Scenario) and self.baseline.child_goal is not None:
            base_on_art = self.baseline.child_goal
        was_percent = base.share[:, year] > 0
        number, base_number = (
            year_end_number(each.number, each.share, year, is_calendar=False)
            for each in (own, base)
        )
        number = response.goal(number, np.where(was_percent, base_on_art, base_number), base_on_art)

        in_need = _children_in_need(passed.children_at_start, base.eligible[:, year])
        reached = base_on_art / (base_living + TINY) / in_need
        share = response.goal(
            own.share[:, year], np.where(was_percent, base.share[:, year], reached), reached
        )
        return number, share * _children_in_need(self.children, own.eligible[:, year])
