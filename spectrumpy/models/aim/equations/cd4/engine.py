"""The CD4 method's yearly loop. Demography and the epidemic advance together."""

from collections.abc import Iterator
from functools import cached_property
from itertools import repeat

import numpy as np

from spectrumpy.core.ages import ADULTS, AGES_15_49, CHILDREN, FEMALE
from spectrumpy.core.arrays import Array
from spectrumpy.models.aim.equations.cd4 import (
    adults,
    ageing,
    art_starts,
    before_art,
    children,
    fertility,
    infections,
    mothers,
    transmission,
)
from spectrumpy.models.aim.equations.cd4.adults import (
    Adults,
    AdultYear,
    Correct,
    Infect,
    Step,
    Treat,
)
from spectrumpy.models.aim.equations.cd4.ageing import YearStart
from spectrumpy.models.aim.equations.cd4.axes import (
    FERTILE,
    STEPS,
    TINY,
    ZERO,
    by_age,
    by_sex,
    sum_ages,
    sum_stages,
    total,
    years_with,
)
from spectrumpy.models.aim.equations.cd4.children import Children, ChildYear
from spectrumpy.models.aim.equations.cd4.history import History
from spectrumpy.models.aim.equations.cd4.parameters import Parameters
from spectrumpy.models.demography.equations import cohorts

_MEAN_OF_STEPS = np.full(STEPS, 1 / STEPS)


class PassedYear:
    """What a scenario needs to know of the year that its baseline has just passed."""

    #: [batch]: everyone at 15-49, and last year's uninfected at the ages of incidence.
    people: Array
    uninfected: Array
    #: The share of untreated adults who were eligible.
    eligible: Array
    #: The adults after the last step; and the children before and after their deaths and treatment.
    adults: Adults
    children_at_start: Children
    children: Children
    child_year: ChildYear

    def __init__(self) -> None:
        self.steps: list[Step] = []

    @cached_property
    def treatment(self) -> tuple[Array, Array]:
        """[step, batch, sex] before each step and after the last: the adults on ART, and their share
        of those with HIV."""
        states = [*(step.start for step in self.steps), self.adults]
        on_art = np.array([by_sex(state.treated) for state in states])
        untreated = np.array([by_sex(state.untreated) for state in states])
        return on_art, on_art / (on_art + untreated + TINY)


class Simulation:
    """Those with HIV now, and the history so far. A year is an index along the timeline."""

    def __init__(self, parameters: Parameters) -> None:
        self.parameters = parameters
        self.history = History(parameters.batch, parameters.year_count, parameters.pattern.ages)
        self.adults = Adults.nobody(parameters.batch)
        self.children = Children.nobody(parameters.batch)
        sources = parameters.timeline.curve + parameters.children.nosocomial.sum(axis=-1)
        self.has_begun = np.maximum.accumulate([False, *years_with(sources)[1:]]).tolist()
        #: Last year's children on ART who are still alive, at last year's ages.
        self._children_on_art = self.children.on_art()
        #: The first year of ART, and those with HIV just before it.
        self._before_art: tuple[int, Adults, Children] | None = None
        #: While a scenario follows this simulation, each step of the year just passed is kept for it.
        self.keeps_steps, self.passed = False, PassedYear()
        #: Without it, only the AIDS deaths and what later years depend on are recorded.
        self._records_all = True
        #: [batch]: r(t) after the data, once they are passed.
        self._continued_rate: Array | None = None

    def take_state(self, other: "Simulation") -> None:
        """Be where another simulation is, sharing its arrays."""
        self.history, self.adults, self.children = other.history, other.adults, other.children
        self.passed, self._before_art = other.passed, other._before_art

    def run(self, first_year: int = 0) -> "Simulation":
        for year in range(first_year, self.parameters.year_count):
            self.pass_year(year)
        return self

    def deaths_without_art(self) -> Array:
        """[batch, year, sex, age] AIDS deaths of the same epidemic until ART began, and of the same
        adult incidence from then on."""
        if self._before_art is None:
            return self.history.aids_deaths
        other = Simulation(self.parameters.without_art(self.history.incidence))
        year, adults_then, children_then = self._before_art
        other.history, other.has_begun = self.history.for_deaths_from(year), self.has_begun
        other.adults, other.children = adults_then.copy(), children_then.copy()
        other._records_all = False
        return other.run(year).history.aids_deaths

    def pass_year(self, year: int) -> None:
        parameters, history = self.parameters, self.history
        self.passed = PassedYear()
        has_art = parameters.art.is_running[year] or parameters.children.is_running[year]
        if has_art and self._before_art is None:
            self._before_art = year, self.adults.copy(), self.children.copy()
        if self._is_back_projected(year):
            start = ageing.hold_population(
                parameters.demography, year, history.aids_deaths[:, year - 1]
            )
        else:
            start = ageing.age_population(
                history.population[:, year - 1], parameters.demography, year
            )
        history.population[:, year], history.births[:, year] = start.people, start.births
        if self.has_begun[year]:
            self._pass_epidemic_year(year, start)
        if self._migrants_come_last(year):
            self._migrate_at_year_end(year)

    def _is_back_projected(self, year: int) -> bool:
        return year <= self.parameters.timeline.lead

    def _migrants_come_last(self, year: int) -> bool:
        return self.parameters.demography.is_calendar and not self._is_back_projected(year)

    def _pass_epidemic_year(self, year: int, start: YearStart) -> None:
        history, people = self.history, self.history.population[:, year]
        women_before = fertility.weighted_women(self.adults, self.parameters.fertility, year)
        uninfected = np.maximum(people - self._age_those_with_hiv(year, start), ZERO)
        self._pass_adult_year(year, uninfected[..., ADULTS])
        infants = self._give_birth(year, women_before)
        self._pass_child_year(year, infants, uninfected[..., CHILDREN])
        np.maximum(people, history.plhiv[:, year], out=people)

    def _scale(self, factor: Array) -> None:
        self.adults = self.adults.scaled(factor[..., ADULTS])
        self.children = self.children.scaled(factor[..., CHILDREN])

    def _age_those_with_hiv(self, year: int, start: YearStart) -> Array:
        """They age, die of other causes and migrate. Returns their number, [batch, sex, age]."""
        parameters, history = self.parameters, self.history
        survival = parameters.demography.survival[:, year]
        self._scale(survival[..., 1:])
        if parameters.children.is_by_band[year]:
            self._children_on_art = self.children.on_art()
        self.adults.has_art |= parameters.art.is_running[year] or self.children.has_art
        ageing.grow_older(self.adults, self.children)
        living = cohorts.survive(history.plhiv[:, year - 1], survival)
        if parameters.adults.has_injecting[year]:
            risk = ageing.injecting_risk(parameters.adults, year, survival)
            history.injecting_deaths[:, year] = living * risk
            self._scale(1 - risk)
            living = living * (1 - risk)
        if self._migrants_come_last(year):
            return living
        factor = ageing.migration_within_year(start, living)
        self._scale(factor)
        history.migrants_with_hiv[:, year] = living * (factor - 1)
        return living * factor

    def _migrate_at_year_end(self, year: int) -> None:
        history, before = self.history, self.history.population[:, year]
        after = cohorts.migrate(before, self.parameters.demography.migration[:, year])
        if self.has_begun[year]:
            factor = ageing.migration_at_year_end(before, after)
            self._scale(factor)
            plhiv = history.plhiv[:, year] * factor
            if self._records_all:
                history.migrants_with_hiv[:, year] = plhiv - history.plhiv[:, year]
                history.on_art[:, year] *= factor
                history.art_need[:, year] *= factor
                history.untreated_adults[:, year] = sum_ages(self.adults.untreated)
            history.plhiv[:, year] = plhiv
        history.population[:, year] = after

    def _uninfected_last_year(self, year: int) -> Array:
        """[batch, sex] at the ages that incidence is counted for."""
        uninfected = self.history.population[:, year - 1] - self.history.plhiv[:, year - 1]
        return np.maximum(uninfected, ZERO)[..., ADULTS].dot(self.parameters.pattern.ages)

    def reductions(self, year: int) -> Array:
        """[step, batch]: how much less infectious those on ART are."""
        return self.parameters.art_prevention[np.newaxis, :, year].repeat(STEPS, axis=0)

    def _follows_curve(self, year: int) -> bool:
        return year <= self.parameters.last_curve_year

    def _rates(self, year: int) -> Iterator[Array]:
        """[batch] r(t) for each step that infects."""
        parameters = self.parameters
        if parameters.transmission_rate is not None:
            rate = parameters.transmission_rate[:, year]
        else:
            if self._continued_rate is None:
                past = self.history.transmission_rate[:, : parameters.last_curve_year + 1]
                self._continued_rate = transmission.continued_rate(past)
            rate = self._continued_rate
        return repeat(rate * parameters.transmission_factor[:, year])

    def _infection(self, year: int, last_year: Array, people: Array) -> Infect:
        parameters, figure = self.parameters, self.parameters.timeline.curve[:, year]
        if not self._follows_curve(year):
            rates, reductions = self._rates(year), self.reductions(year)
            return transmission.from_transmission(
                parameters.pattern, year, last_year, people, rates, reductions
            )
        if not parameters.by_prevalence:
            steps = 1 if parameters.adults.infects_at_end else STEPS
            return infections.from_incidence(parameters.pattern, year, last_year, figure, steps)
        to_come = None
        if self._migrants_come_last(year):
            to_come = parameters.demography.migration[:, year, :, ADULTS].copy()
        held = (
            self.history.population[:, year, :, ADULTS] if self._is_back_projected(year) else None
        )
        return infections.from_prevalence(
            parameters.pattern, year, last_year, figure, to_come, held
        )

    def _eligible_share(self, year: int, uninfected: Array) -> Array:
        parameters, pregnant = self.parameters, None
        if parameters.art.has_pregnant_eligible[year]:
            women = self.history.population[:, year, FEMALE, AGES_15_49]
            births = parameters.demography.fertility[:, year, AGES_15_49] * women
            pregnant = fertility.pregnant_share(
                self.adults, parameters.fertility, year, births, uninfected[:, FEMALE, FERTILE]
            )
        return art_starts.eligible_share(self.adults, parameters.art, year, pregnant)

    def _treatment(self, year: int, eligible: Array) -> Treat | None:
        parameters = self.parameters
        if not parameters.art.is_running[year]:
            return None
        mortality = parameters.adults.mortality
        return art_starts.as_entered(
            self.adults, parameters.art, year, eligible, mortality, self.history
        )

    def _correction(self, year: int) -> Correct | None:
        """Only a scenario has one."""
        return None

    @cached_property
    def _ten_steps(self) -> Array:
        return before_art.ten_steps(self.parameters.adults)

    def _pass_steps(self, year: int, uninfected: Array, infect: Infect) -> AdultYear:
        rates = self.parameters.adults
        is_by_incidence = self._follows_curve(year) and not self.parameters.by_prevalence
        if is_by_incidence and not (self.adults.has_art or self.keeps_steps):
            return before_art.pass_year(self.adults, uninfected, rates, self._ten_steps, infect)
        treat, correct = self._treatment(year, self.passed.eligible), self._correction(year)
        steps = self.passed.steps if self.keeps_steps else None
        return adults.pass_year(self.adults, uninfected, rates, year, infect, treat, correct, steps)

    def _pass_adult_year(self, year: int, uninfected: Array) -> None:
        parameters, history, own = self.parameters, self.history, np.s_[:, year, :, ADULTS]
        last_year = self._uninfected_last_year(year)
        people = total(total(history.population[:, year, :, AGES_15_49]))
        eligible = self.passed.eligible = self._eligible_share(year, uninfected)
        self.passed.people, self.passed.uninfected = people, total(last_year)
        if parameters.counts_orphans_as_spectrum and self._records_all:
            history.deaths_at_full_rates[:, year] = adults.deaths_at_full_rates(
                self.adults, parameters.adults, year
            )
        flows = self._pass_steps(year, uninfected, self._infection(year, last_year, people))
        self.adults = self.passed.adults = flows.adults
        history.infections[own], history.plhiv[own] = flows.infections, self.adults.living()
        history.aids_deaths[own] = deaths = flows.aids_deaths
        if flows.excess_deaths is not None:
            history.excess_deaths[own], deaths = flows.excess_deaths, deaths + flows.excess_deaths
        if not self._is_back_projected(year):
            history.population[own] -= deaths
        if self._records_all:
            self._record_treatment(year, flows, eligible)
            self._record_transmission(year, flows)

    def _record_treatment(self, year: int, flows: AdultYear, eligible: Array) -> None:
        history, own = self.history, np.s_[:, year, :, ADULTS]
        if not self._migrants_come_last(year):
            history.untreated_adults[:, year] = sum_ages(self.adults.untreated)
        need = sum_stages(self.adults.untreated * eligible)
        if flows.art_deaths is not None:
            history.art_deaths[:, year] = flows.art_deaths
            history.on_art[own] = on_art = self.adults.on_art()
            need += on_art
        history.art_need[own] = need

    def _record_transmission(self, year: int, flows: AdultYear) -> None:
        history, passed = self.history, self.passed
        history.uninfected[:, year] = passed.uninfected
        history.infectious[:, year] = transmission.infectious_share(
            *transmission.aged_15_49(flows.at_risk),
            STEPS * passed.people,
            _MEAN_OF_STEPS.dot(self.reductions(year)),
        )

    def _give_birth(self, year: int, weighted_before: Array) -> mothers.Infants:
        parameters, history = self.parameters, self.history
        now, before = np.s_[:, year, FEMALE, AGES_15_49], np.s_[:, year - 1, FEMALE, AGES_15_49]
        rates, women = parameters.demography.fertility[:, year, AGES_15_49], history.population[now]
        weighted = (
            weighted_before,
            fertility.weighted_women(self.adults, parameters.fertility, year),
        )
        with_hiv = history.plhiv[before], history.plhiv[now]
        pregnancies = fertility.exposed_births(rates, women, with_hiv, weighted)
        at_risk = total(np.maximum(women - with_hiv[1], ZERO) * rates)
        incidence = total(history.infections[now] * rates) / (at_risk + TINY)
        untreated = total(self.adults.untreated[:, FEMALE, :, FERTILE])
        infants = mothers.infect_infants(
            parameters.mothers, year, history.births[:, year], pregnancies, untreated, incidence
        )
        history.exposed_births[:, year], history.pmtct[:, year] = infants.exposed, infants.covered
        history.averted_by_pmtct[:, year] = infants.averted
        history.infected_infants[:, year] = infants.infected
        history.from_late_infections[:, year] = infants.from_late_infections
        return infants

    def _pass_child_year(self, year: int, infants: mothers.Infants, uninfected: Array) -> None:
        rates, history, own = self.parameters.children, self.history, np.s_[:, year, :, CHILDREN]
        shares = self.parameters.demography.birth_shares[:, year]
        infected = children.infect_from_mothers(
            self.children, rates, infants.infected, shares, uninfected
        )
        cotrimoxazole = self._give_cotrimoxazole(year, infants.exposed, shares)
        if self.keeps_steps:
            self.passed.children_at_start = self.children.copy()
        self.passed.child_year = self._treat_children(year, cotrimoxazole)
        if self.keeps_steps:
            self.passed.children = self.children.copy()
        deaths = self.passed.child_year.aids_deaths
        if rates.has_nosocomial[year]:
            infected += children.infect_in_health_care(
                self.children, rates, year, uninfected - infected
            )

        history.infections[own], history.aids_deaths[own] = infected, deaths
        on_art = self.children.on_art() if self.children.has_art else ZERO
        history.plhiv[own] = by_age(self.children.untreated) + on_art
        if not self._is_back_projected(year):
            history.population[own] -= deaths
        if self._records_all:
            waiting = children.untreated_among(self.children, rates.eligible[:, year])
            history.on_art[own], history.art_need[own] = on_art, on_art + waiting

    def _give_cotrimoxazole(self, year: int, exposed: Array, birth_shares: Array) -> Array | None:
        """Returns the [batch] coverage that takes effect in this year, if there is any."""
        rates, history = self.parameters.children, self.history
        coverage = rates.cotrimoxazole_share[:, year]
        if self._records_all or rates.is_cotrimoxazole_by_number[year]:
            need = children.cotrimoxazole_need(self.children, rates, year, exposed, birth_shares)
            history.cotrimoxazole_need[:, year] = need
            if rates.is_cotrimoxazole_by_number[year]:
                coverage = children.cotrimoxazole_coverage(rates, year, need)
        history.cotrimoxazole_share[:, year] = coverage
        in_effect = history.cotrimoxazole_share[:, year - rates.cotrimoxazole_lag]
        return in_effect if np.count_nonzero(in_effect) else None

    def _treat_children(self, year: int, cotrimoxazole: Array | None) -> ChildYear:
        rates = self.parameters.children
        return children.pass_year(self.children, rates, year, cotrimoxazole, self._children_on_art)
