"""Starting and interrupting ART. The source enters the numbers on ART as an input (table A1).

A queue is one of the eight states in which people wait: the four CD4 stages of the diagnosed, who
start first-line ART, and the four of the failing, who start second-line. Capacity is counted in
first-line patients.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from spectrumpy.core.arrays import TINY, Array
from spectrumpy.models.investment.equations import states
from spectrumpy.models.investment.equations.states import TREATED, WAITING
from spectrumpy.models.investment.inputs.data import Values

QUEUES = 8
#: Assumed: each queue's relative rate of starting. Strict priority would make deaths depend on the
#: length of the step.
_URGENCY = np.array([0.25, 0.5, 1, 1, 1, 1, 1, 1])
_IS_SECOND_LINE = np.arange(QUEUES) >= 4


class Supply(NamedTuple):
    """What ART can be had at one moment."""

    #: [batch] first-line patients.
    capacity: Array
    #: [batch]: the least share of the diagnosed eligible to treat, whatever the capacity.
    coverage: Array | None
    #: [batch, queue]: one where it is eligible; and the capacity that each patient takes up.
    eligible: Array
    costs: Array
    #: [batch, queue]: the least chance of starting, whatever the capacity.
    least_chances: Array | None
    #: Each is [queue], true where the limit applies, and the [batch] limit.
    limits: list[tuple[NDArray[np.bool_], Array]]


@dataclass(frozen=True)
class Treatment:
    """ART over the model's years. Arrays are [batch, year]."""

    #: The capacity as the year begins and ends.
    opening: Array
    closing: Array
    #: At the year's end. Zero leaves it to the capacity.
    coverage: Array
    threshold: Array
    #: The cost of second-line ART over that of first-line.
    second_line: Array
    #: Another run's `start_chances`, below which nobody's may fall.
    least_chances: Array | None = None
    #: By rising threshold: those above it start after all below, and only while less of the
    #: capacity than this is in use.
    limits: tuple[tuple[float, Array], ...] = ()

    @classmethod
    def as_entered(cls, values: Values) -> "Treatment":
        closing = values["on_art"][..., 0]
        opening = np.concatenate([closing[:, :1], closing[:, :-1]], axis=1)
        nothing = np.zeros_like(closing[:1])
        return cls(opening, closing, nothing, values["threshold"][..., 0], 1 + nothing)

    def supplies(self, year: int, run_year: int, moments: Array) -> list[Supply]:
        """The supply at each of `moments`, which are [moment, 1] shares of the year."""
        opening, coverage = self.opening[:, year], self.coverage[:, year]
        capacities = opening + moments * (self.closing[:, year] - opening)
        former, nothing = self.coverage[:, max(year - 1, 0)], [None] * len(moments)
        coverages = former + moments * (coverage - former) if coverage.any() else nothing
        eligible = (self.threshold[:, year, None] > states.QUEUE_FLOORS) * 1.0
        costs = 1 + (self.second_line[:, year, None] - 1) * _IS_SECOND_LINE
        least = nothing if self.least_chances is None else self.least_chances[run_year]
        limits = [(above <= states.QUEUE_FLOORS, most[:, run_year]) for above, most in self.limits]
        return [
            Supply(capacities[at], coverages[at], eligible, costs, least[at], limits)
            for at in range(len(moments))
        ]


def chances_that_fill(waiting: Array, room: Array) -> Array:
    """[batch, queue] chances c of starting, such that sum(c W) = room, or all start.

    Each queue starts at the rate r = k x urgency a step, so that c = r / (1 + r / 2) of those who
    wait at its middle. What the sickest cannot take up goes to the rest alike.
    """
    room = np.maximum(room, 0)
    mean = np.minimum(room / (waiting.sum(axis=1) + TINY), 1)
    rates = room / ((waiting @ _URGENCY) * (1 - mean / 2) + TINY)
    weights = _URGENCY / (1 + 0.5 * rates[:, None] * _URGENCY)
    chance = np.minimum((room / ((waiting * weights).sum(axis=1) + TINY))[:, None] * weights, 1)
    starting = waiting * chance
    left, others = room - starting.sum(axis=1), (waiting - starting).sum(axis=1)
    return chance + (1 - chance) * np.minimum(np.maximum(left / (others + TINY), 0), 1)[:, None]


def chances_in_turn(waiting: Array, in_use: Array, supply: Supply) -> Array:
    """The same, for the capacity. The queues under each limit get what the sicker leave of it."""
    chances, is_next, most = np.zeros(()), np.ones(QUEUES, bool), supply.capacity
    for is_later, limit in supply.limits:
        is_now = is_next & ~is_later
        own = is_now * chances_that_fill(waiting * is_now, most - in_use)
        chances, in_use = chances + own, in_use + (own * waiting).sum(axis=1)
        is_next, most = is_later, np.minimum(most, limit)
    return chances + is_next * chances_that_fill(waiting * is_next, most - in_use)


def start_chances(people: Array, expected: Array, supply: Supply) -> Array:
    """[batch, queue] chances a step of starting ART: enough to fill the capacity, and enough for the
    coverage, A / (A + eligible waiting), to be met. `expected` are the [batch, state] people at the
    step's end if nobody started."""
    waiting, on_art = people[:, WAITING].sum(axis=2) * supply.eligible, expected[:, TREATED]
    in_use = (on_art * supply.costs).sum(axis=1)
    if supply.limits:
        chances = chances_in_turn(waiting * supply.costs, in_use, supply)
    else:
        chances = chances_that_fill(waiting * supply.costs, supply.capacity - in_use)
    if supply.coverage is not None:
        untreated = (expected[:, WAITING] * supply.eligible).sum(axis=1)
        lacking = supply.coverage * untreated - (1 - supply.coverage) * on_art.sum(axis=1)
        chances = np.maximum(chances, chances_that_fill(waiting, lacking))
    if supply.least_chances is not None:
        chances = np.maximum(chances, supply.least_chances)
    return chances * supply.eligible


def interruption_chance(expected: Array, supply: Supply) -> Array | None:
    """[batch] share of patients who lose ART: max(1 - capacity / capacity in use, 0).

    None where nobody does, as when a coverage is promised at whatever cost.
    """
    if supply.coverage is not None:
        return None
    in_use = (expected[:, TREATED] * supply.costs).sum(axis=1)
    excess = in_use - supply.capacity
    return np.maximum(excess, 0) / (in_use + TINY) if excess.max() > 0 else None


def start_and_interrupt(people: Array, starting: Array, interrupting: Array | None) -> None:
    """In place, c W people start ART, and i A go back to waiting at the same CD4 stage."""
    moving = people[:, WAITING] * starting[..., None]
    if interrupting is not None:
        moving -= people[:, TREATED] * interrupting[:, None, None]
    people[:, WAITING] -= moving
    people[:, TREATED] += moving
