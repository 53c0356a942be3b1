"""The transmission model, stepped through time. People are [batch, state, population].

Each step diagnoses, treats and infects at its middle. Disease, death and movement fill the time
between two middles, exactly. So the error falls with the square of the step, and four a year suffice.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from spectrumpy.core.arrays import TINY, Array
from spectrumpy.models.investment.equations import processes, states, treatment
from spectrumpy.models.investment.equations.states import DIAGNOSED, TREATED, UNDIAGNOSED
from spectrumpy.models.investment.equations.transmission import Transmission
from spectrumpy.models.investment.equations.treatment import Supply, Treatment
from spectrumpy.models.investment.inputs.catalogue import ROUTES
from spectrumpy.models.investment.inputs.data import Data, Values

STEPS = 4


class Model:
    """What is the same in every run of one set of data."""

    def __init__(self, data: Data, steps: int = STEPS) -> None:
        data.require_sizes()
        self.data, self.steps, self.transmission = data, steps, Transmission(data)
        self.moving, self.destinations = data.movements
        #: Shares of a year: each step's middle, and the year's end.
        self.middles = np.append((np.arange(steps) + 0.5) / steps, 1)
        #: The moments for which ART is supplied: the year's start, each step's end, and the year's end.
        self.moments = np.append(np.arange(steps + 1) / steps, 1)[:, None]

    def first_people(self, values: Values) -> Array:
        size = values["size"][:, 0]
        infected = size * values["initial_prevalence"][:, 0]
        people = np.zeros((len(infected), states.COUNT, size.shape[-1]))
        people[:, states.SUSCEPTIBLE] = size - infected
        people[:, UNDIAGNOSED] = states.AT_START[:, None] * infected[:, None]
        return people


class Interval(NamedTuple):
    """The time from one middle to the next, or half of it at either end of a year."""

    #: [batch, to, from] states, over the whole of it.
    course: Array
    #: [batch, from, to] populations, over half of it.
    turnover: Array
    #: [batch, population] at its end.
    size: Array


class YearRates(NamedTuple):
    intervals: list[Interval]
    #: [batch, population, 1]: the chance of not dying of other causes in half a step.
    surviving: Array
    #: [batch, stage, population] in a step, and [batch, population] in the step of infection.
    diagnosis: Array
    early_diagnosis: Array
    #: [batch, exposed, 2 x source]
    log_escape: Array
    #: At each of the model's moments. None in a year without ART.
    supplies: list[Supply] | None


class Rates:
    """The values of one run's years, as chances and hazards a step. Arrays are [batch, year, ...]."""

    def __init__(self, model: Model, values: Values, art: Treatment, years: range) -> None:
        self._model, self._art, self._years = model, art, years
        size, steps = values["size"], model.steps
        sizes = np.concatenate([size[:, :1], (size[:, :-1] + size[:, 1:]) / 2, size[:, -1:]], 1)
        self._sizes = sizes[:, years.start : years.stop + 1]
        self.values = values = {
            name: table[:, years.start : years.stop] if table.shape[1] > 1 else table
            for name, table in values.items()
        }
        elapsed = np.array(years)[:, None] + 0.5

        half_step = states.transitions(values, 0.5 / steps)
        self._courses = half_step[..., :-1].copy(), (half_step @ half_step)[..., :-1].copy()
        dying = values["background_death"] + values["injecting_death"] * model.data.injects
        moving = model.moving * values["leaving"][..., np.newaxis]
        quarter_step = processes.turnover_chances(
            self._sizes, dying, moving, model.destinations, 0.25 / steps
        )
        self.turnovers = quarter_step, quarter_step @ quarter_step
        maturity = np.minimum(elapsed / (values["testing_ramp"] + TINY), 1)
        self._diagnosis = processes.diagnosis_chances(
            values["testing"], values["aids_testing"], maturity, steps
        )
        self.contacts = model.transmission.by_contact(values, elapsed)
        self.mothers = model.transmission.from_mothers(values)
        self._log_escape = model.transmission.matrix(self.contacts / -steps, self.mothers / -steps)
        #: [batch, 2, state]: what each state counts for as a partner, and as a mother.
        is_infected = np.arange(states.COUNT) > 0
        self.weights = np.stack(np.broadcast_arrays(states.infectiousness(values), is_infected), 1)

    def of_year(self, year: int, people: Array) -> YearRates:
        model, art, at = self._model, self._art, self._years[year]
        opening, closing = self._sizes[:, year], self._sizes[:, year + 1]
        sizes = opening + model.middles[:, None, None] * (closing - opening)
        short, long = (turnover[:, year] for turnover in self.turnovers)
        intervals = [
            Interval(self._courses[0], short, sizes[0]),
            *(Interval(self._courses[1], long, size) for size in sizes[1:-1]),
            Interval(self._courses[0], short, sizes[-1]),
        ]
        sources = art.closing[:, at], art.opening[:, at], art.coverage[:, at], people[:, TREATED]
        has_art = any(source.any() for source in sources)
        diagnosis = self._diagnosis[:, year]
        return YearRates(
            intervals,
            long.sum(axis=-1, keepdims=True),
            diagnosis,
            1 - np.sqrt(1 - diagnosis[:, 0]),
            self._log_escape[:, year],
            art.supplies(at, year, model.moments) if has_art else None,
        )


class Trajectory:
    """One run over `years`, which index the model's. Records are [batch, year, ..., population]."""

    def __init__(
        self,
        model: Model,
        values: Values,
        art: Treatment,
        years: range,
        start: Array | None = None,
    ) -> None:
        start = model.first_people(values) if start is None else start
        self.model, self.years, self._rates = model, years, Rates(model, values, art, years)
        self.values = self._rates.values
        batch = max(map(len, (*values.values(), art.closing, art.coverage, art.threshold, start)))
        count, populations = len(years), len(model.data.names)

        #: [batch, year + 1, state, population]: as each year begins, and as the last ends.
        self.people = np.empty((batch, count + 1, states.COUNT, populations))
        self.people[:, 0] = start
        self.deaths, self.diagnoses, self.entries = np.zeros((3, batch, count, populations))
        #: [batch, year] people who lose ART for want of capacity.
        self.interruptions = np.zeros((batch, count))
        #: [year, moment, batch, queue]
        self.start_chances = np.zeros((count, len(model.moments), batch, treatment.QUEUES))
        #: [year, step, batch, ...], for sharing the infections among the routes.
        self._infected = np.zeros((count, model.steps, batch, populations))
        self._prevalence = np.zeros((count, model.steps, batch, 2 * populations, 1))
        for year in range(count):
            self._pass_year(year, self._rates.of_year(year, self.people[:, year]))
        self.infections = self._infected.sum(axis=1).swapaxes(0, 1)

    def _pass_year(self, year: int, rates: YearRates) -> None:
        people: Array = self.people[:, year]
        steps = self.model.steps
        if year == 0 and rates.supplies:  # A scenario may begin with less capacity, or more.
            people = people.copy()
            self._treat(people, people.sum(axis=2), rates.supplies, year, 0)
        diagnosed: Array = np.zeros(())
        for step in range(steps):
            people, alive = self._pass_interval(people, rates.intervals[step], year)
            diagnosed = diagnosed + self._at_middle(people, alive, rates, year, step)
        people, _alive = self._pass_interval(people, rates.intervals[-1], year)
        if rates.supplies:
            self._treat(people, people.sum(axis=2), rates.supplies, year, steps + 1)
        self.people[:, year + 1], self.diagnoses[:, year] = people, diagnosed.sum(axis=1)

    def _pass_interval(self, people: Array, interval: Interval, year: int) -> tuple[Array, Array]:
        """Move, progress and die, move again, and enter. Returns the people and their totals."""
        people = processes.move(people, interval.turnover)
        people, deaths = processes.progress_and_die(people, interval.course)
        people = processes.move(people, interval.turnover)
        entrants, alive = processes.enter(people, interval.size)
        self.deaths[:, year] += deaths
        self.entries[:, year] += entrants
        return people, alive

    def _at_middle(
        self, people: Array, alive: Array, rates: YearRates, year: int, step: int
    ) -> Array:
        """Diagnose, treat and infect, in place. Returns the diagnoses by stage."""
        infectious = self._rates.weights @ people
        diagnosed = processes.diagnose(people, rates.diagnosis)
        if rates.supplies:
            expected = (rates.intervals[0].course @ (people @ rates.surviving))[..., 0]
            too_late = diagnosed / 2  # They are diagnosed after the middle.
            people[:, DIAGNOSED] -= too_late
            self._treat(people, expected, rates.supplies, year, step + 1)
            people[:, DIAGNOSED] += too_late
        infectious = (infectious + self._rates.weights @ people) / 2
        infected = self._transmit(people, infectious, alive, rates.log_escape, year, step)
        diagnosed[:, 0] += processes.infect(people, infected, rates.early_diagnosis)
        return diagnosed

    def _treat(
        self, people: Array, expected: Array, supplies: list[Supply], year: int, moment: int
    ) -> None:
        starting = treatment.start_chances(people, expected, supplies[moment])
        interrupting = treatment.interruption_chance(expected, supplies[moment])
        if interrupting is not None:
            self.interruptions[:, year] += interrupting * people[:, TREATED].sum(axis=(1, 2))
        treatment.start_and_interrupt(people, starting, interrupting)
        self.start_chances[year, moment] = starting

    def _transmit(
        self, people: Array, infectious: Array, alive: Array, escape: Array, year: int, step: int
    ) -> Array:
        """Half of the step's own infections are there at its middle. The last step's stand for them,
        except in a run's first year, when they may be changing fast."""
        prevalence, newcomer = self._prevalence[year, step], self._rates.weights[..., 1:2]
        infected = self._infected[year, step - 1] if step else self._infected[year - 1, -1]
        for _round in range(1 if year else 2):
            present = infectious + newcomer * (0.5 * infected)[:, None]
            prevalence[:] = (present / alive[:, None]).reshape(prevalence.shape)
            infected = processes.new_infections(people, escape, prevalence)
        self._infected[year, step] = infected
        return infected

    @cached_property
    def by_route(self) -> Array:
        """[batch, year, route, population] infections, shared in proportion to the routes' hazards."""
        transmission, rates = self.model.transmission, self._rates
        prevalence = self._prevalence.transpose(2, 0, 3, 1, 4)[..., 0]
        matrices = (
            transmission.matrix(
                rates.contacts * (transmission.kinds == at), rates.mothers * (route == "mother")
            )
            for at, route in enumerate(ROUTES)
        )
        hazards = np.array([matrix @ prevalence for matrix in matrices])
        shares = hazards / (hazards.sum(axis=0) + TINY)
        return np.moveaxis((shares * self._infected.transpose(2, 0, 3, 1)).sum(axis=-1), 0, 2)

    def yearly_turnover(self) -> Array:
        """[batch, year, from, to] over a whole year."""
        return np.linalg.matrix_power(self._rates.turnovers[1], 2 * self.model.steps)

    def count(self, which: slice) -> Array:
        """[batch, year, population] people in these states at each year's end."""
        return self.people[:, 1:, which].sum(axis=2)
