"""The transmission model. People are [batch, state, population].

Each step infects, tests and treats at its middle. Disease, death and movement fill the time between
two middles, exactly. So the error falls with the square of the step, and four steps a year suffice.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spectrumpy.core.arrays import TINY, Array
from spectrumpy.models.investment import states
from spectrumpy.models.investment.catalogue import ROUTES
from spectrumpy.models.investment.data import Data, Values
from spectrumpy.models.investment.states import DIAGNOSED, TREATED, UNDIAGNOSED, WAITING
from spectrumpy.models.investment.transmission import Transmission

STEPS = 4
_LAST_STAGE = np.array([[0], [0], [0], [1]])
#: Assumed: the relative rates of starting ART, by CD4 stage and then after failure. A strict queue
#: would make deaths depend on the length of the step.
_URGENCY = np.array([0.25, 0.5, 1, 1, 1, 1, 1, 1])
_ALL_STATES = np.ones(states.COUNT)


@dataclass(frozen=True)
class Treatment:
    """Arrays are [batch, year]."""

    #: Places on ART as the year begins and ends.
    first: Array
    last: Array
    #: The least share of the diagnosed eligible to treat at the year's end, whatever the places.
    coverage: Array
    threshold: Array
    #: The places that a patient on second-line ART takes up.
    second_line: Array

    @classmethod
    def as_entered(cls, values: Values) -> "Treatment":
        last = values["on_art"][..., 0]
        first = np.concatenate([last[:, :1], last[:, :-1]], axis=1)
        return cls(first, last, 0 * last[:1], values["threshold"][..., 0], 1 + 0 * last[:1])


def _sickest_first(waiting: Array, room: Array) -> Array:
    """[batch, 8] chances of starting that fill the room. What the sickest cannot take goes to the rest."""
    room = np.maximum(room, 0)
    # A rate r a step starts r / (1 + r / 2) of those waiting at its middle.
    mean = np.minimum(room / (waiting.sum(axis=1) + TINY), 1)
    rates = room / ((waiting @ _URGENCY) * (1 - mean / 2) + TINY)
    weights = _URGENCY / (1 + 0.5 * rates[:, None] * _URGENCY)
    chance = np.minimum((room / ((waiting * weights).sum(axis=1) + TINY))[:, None] * weights, 1)
    taken = waiting * chance
    left, others = room - taken.sum(axis=1), (waiting - taken).sum(axis=1)
    return chance + (1 - chance) * (left / (others + TINY)).clip(0, 1)[:, None]


def _treat(
    people: Array,
    later: Array,
    places: Array,
    coverage: Array | None,
    eligible: Array,
    costs: Array,
) -> None:
    """Start as many of the waiting as there is room for; or, with too few places, stop as many.
    The room is that at the step's end, when there would be [batch, state] `later` people.
    `eligible` and `costs` are [batch, 8] over the two lines' stages."""
    treated, on_art = people[:, TREATED], later[:, TREATED]
    waiting, used = people[:, WAITING].sum(axis=2) * eligible, (on_art * costs).sum(axis=1)
    room = places - used
    chance = _sickest_first(waiting * costs, room)
    if coverage is not None:
        untreated = (later[:, WAITING] * eligible).sum(axis=1)
        lacking = coverage * untreated - (1 - coverage) * on_art.sum(axis=1)
        chance = np.maximum(chance, _sickest_first(waiting, lacking))
        room = np.where(coverage > 0, 0, room)
    moving = people[:, WAITING] * (chance * eligible)[..., None]
    if room.min() < 0:
        moving += treated * (np.minimum(room, 0) / (used + TINY))[:, None, None]
    people[:, WAITING] -= moving
    treated += moving


class Model:
    """What is the same in every run of one set of data."""

    def __init__(self, data: Data, steps: int = STEPS) -> None:
        data.require_sizes()
        self.data, self.steps, self.transmission = data, steps, Transmission(data)
        self._moving, self._destinations = data.movements

    def sizes(self, values: Values) -> Array:
        """[batch, year + 1, population] as each year begins."""
        size = values["size"]
        return np.concatenate([size[:, :1], (size[:, :-1] + size[:, 1:]) / 2, size[:, -1:]], axis=1)

    def turnover(self, values: Values, sizes: Array) -> Array:
        """[batch, year, from, to] over a quarter of a step: deaths from other causes, and movement."""
        dying = values["background_death"] + values["injecting_death"] * self.data.injects
        leaving = self._moving.sum(axis=1)
        shrinking = np.maximum(np.log(sizes[:, :-1] / sizes[:, 1:]) - dying - leaving, 0)
        out = dying + leaving + shrinking
        gone = -np.expm1(-out / (4 * self.steps))
        moves = (self._moving + shrinking[..., None] * self._destinations) * (gone / (out + TINY))[
            ..., None
        ]
        return moves + (1 - gone)[..., None] * np.eye(len(leaving))

    def start(self, values: Values) -> Array:
        size = values["size"][:, 0]
        infected = size * values["initial_prevalence"][:, 0]
        people = np.zeros((len(infected), states.COUNT, size.shape[-1]))
        people[:, 0], people[:, UNDIAGNOSED] = (
            size - infected,
            states.AT_START[:, None] * infected[:, None],
        )
        return people


class Trajectory:
    """One run over `years`, which index the model's. Records are [batch, year, ..., population]."""

    def __init__(
        self,
        model: Model,
        values: Values,
        treatment: Treatment,
        years: range,
        start: Array | None = None,
    ) -> None:
        own, start = slice(years.start, years.stop), model.start(values) if start is None else start
        sizes = model.sizes(values)[:, years.start : years.stop + 1]
        values = {
            name: table[:, own] if table.shape[1] > 1 else table for name, table in values.items()
        }
        self.model, self.values, self.years = model, values, years
        parts = *values.values(), *vars(treatment).values(), start
        batch, count, steps = max(map(len, parts)), len(model.data.names), model.steps

        self._contacts, self._mothers = (
            model.transmission.by_contact(values),
            model.transmission.from_mothers(values),
        )
        self._hazards = model.transmission.matrix(self._contacts / -steps, self._mothers / -steps)
        half, moving = states.transitions(values, 0.5 / steps), model.turnover(values, sizes)
        self._course = half[..., :-1].copy(), (half @ half)[..., :-1].copy()
        self._turnover = moving, moving @ moving
        infectious = states.infectiousness(values)
        self._weights = np.stack(
            np.broadcast_arrays(infectious, np.arange(states.COUNT) > 0), axis=1
        )
        untested = (1 - values["testing"])[:, :, None] * (
            1 - values["aids_testing"][..., None] * _LAST_STAGE
        )
        grown = np.minimum((np.array(years)[:, None] + 0.5) / (values["testing_ramp"] + TINY), 1)
        self._testing = 1 - np.maximum(untested, 1e-3) ** (grown[..., None] / steps)

        #: [batch, year + 1, state, population]: as each year begins, and as the last ends.
        self.people = np.empty((batch, len(years) + 1, states.COUNT, count))
        self.people[:, 0] = start
        self.deaths, self.diagnoses, self.entries = np.zeros((3, batch, len(years), count))
        #: [year, step, batch, ...], for sharing the infections among the routes.
        self._new = np.zeros((len(years), steps, batch, count))
        self._pressure = np.zeros((len(years), steps, batch, 2 * count, 1))
        times = np.append((np.arange(steps) + 0.5) / steps, 1)
        for year in range(len(years)):
            self._pass_year(year, times, sizes, treatment)
        self.infections = self._new.sum(axis=1).swapaxes(0, 1)

    def _pass_year(self, year: int, times: Array, sizes: Array, treatment: Treatment) -> None:
        at, people = self.years[year], self.people[:, year]
        wanted = sizes[:, year] + times[:, None, None] * (sizes[:, year + 1] - sizes[:, year])
        ends = np.minimum(times + times[0], 1)[:, None]
        places = treatment.first[:, at] + ends * (treatment.last[:, at] - treatment.first[:, at])
        before, coverage = treatment.coverage[:, max(at - 1, 0)], treatment.coverage[:, at]
        coverages = before + ends * (coverage - before) if coverage.any() else [None] * len(times)
        has_art = places.any() or coverage.any() or people[:, TREATED].any()
        is_eligible = treatment.threshold[:, at, None] > states.FLOORS
        eligible = np.concatenate([is_eligible, is_eligible | True], axis=1) * 1.0
        costs = 1 + (treatment.second_line[:, at, None] - 1) * (np.arange(8) >= 4)
        testing, last = self._testing[:, year], len(times) - 1
        tested: Array = np.zeros(())
        soon = 1 - np.sqrt(1 - testing[:, 0])  # Diagnosed within the step of their infection.
        staying = self._turnover[1][:, year].sum(axis=-1, keepdims=True)
        if has_art and year == 0:  # A scenario may begin with fewer places or more.
            people, floor = people.copy(), before if coverage.any() else None
            _treat(people, people.sum(axis=2), treatment.first[:, at], floor, eligible, costs)

        for step in range(len(times)):
            span = int(0 < step < last)
            moving = self._turnover[span][:, year]
            moved = self._course[span] @ (people @ moving)
            people = moved[:, :-1] @ moving
            self.deaths[:, year] += moved[:, -1]
            alive = _ALL_STATES @ people
            entering = np.maximum(wanted[step] - alive, 0)
            people[:, 0] += entering
            self.entries[:, year] += entering
            if step == last:
                if has_art:
                    _treat(
                        people, people.sum(axis=2), places[step], coverages[step], eligible, costs
                    )
                break
            sources, found = self._weights @ people, people[:, UNDIAGNOSED] * testing
            people[:, UNDIAGNOSED] -= found
            people[:, DIAGNOSED] += found
            if has_art:
                later = (self._course[0] @ (people @ staying))[..., 0]
                late = found / 2  # Diagnosed after the step's middle.
                people[:, DIAGNOSED] -= late
                _treat(people, later, places[step], coverages[step], eligible, costs)
                people[:, DIAGNOSED] += late
            new = self._infect(
                people, (sources + self._weights @ people) / 2, alive + entering, year, step
            )
            early = new * soon
            people[:, 0] -= new
            people[:, UNDIAGNOSED.start] += new - early
            people[:, DIAGNOSED.start] += early
            found[:, 0] += early
            tested = tested + found
        self.people[:, year + 1], self.diagnoses[:, year] = people, np.sum(tested, axis=1)

    def _infect(self, people: Array, sources: Array, alive: Array, year: int, step: int) -> Array:
        """Half of the step's own infections are there at its middle. The last step's stand for them,
        except in a run's first year, when they may be changing fast."""
        pressure, hazards = self._pressure[year, step], self._hazards[:, year]
        new = self._new[year, step - 1] if step else self._new[year - 1, -1]
        for _round in range(1 if year else 2):
            present = sources + self._weights[..., 1:2] * (0.5 * new)[:, None]
            pressure[:] = (present / alive[:, None]).reshape(pressure.shape)
            new = people[:, 0] * -np.expm1(hazards @ pressure)[..., 0]
        self._new[year, step] = new
        return new

    @cached_property
    def by_route(self) -> Array:
        """[batch, year, route, population] infections."""
        transmission, pressure = (
            self.model.transmission,
            self._pressure.transpose(2, 0, 3, 1, 4)[..., 0],
        )
        routes = [
            transmission.matrix(
                self._contacts * (transmission.kinds == at), self._mothers * (route == "mother")
            )
            for at, route in enumerate(ROUTES)
        ]
        hazards = np.array([matrix @ pressure for matrix in routes])
        new = self._new.transpose(2, 0, 3, 1)
        return np.moveaxis((hazards / (hazards.sum(axis=0) + TINY) * new).sum(axis=-1), 0, 2)

    def count(self, which: slice) -> Array:
        """[batch, year, population] people in these states at each year's end."""
        return self.people[:, 1:, which].sum(axis=2)

    @property
    def prevalence(self) -> Array:
        """At mid-year, as a share."""
        infected = self.people[:, :, states.INFECTED].sum(axis=2)
        alive = infected + self.people[:, :, 0]
        return (infected[:, 1:] + infected[:, :-1]) / (alive[:, 1:] + alive[:, :-1])

    def dalys(self, discount: float) -> Array:
        """Years lived with disability, and the years lost by each year's deaths, discounted to that year."""
        disabled = (states.disability(self.values)[:, None, None] @ self.people)[:, :, 0]
        years = self.values["years_lost"]
        lost = -np.expm1(-discount * years) / discount if discount else years
        return (disabled[:, 1:] + disabled[:, :-1]) / 2 + self.deaths * lost
