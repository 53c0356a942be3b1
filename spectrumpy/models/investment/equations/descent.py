"""Adaptive stochastic descent (Kerr et al. 2018, PLoS ONE 13(3)), for a batch of starts at once."""

from collections.abc import Callable

import numpy as np

from spectrumpy.core.arrays import TINY, Array


def within(spending: Array, budgets: Array, floors: Array, ceilings: Array) -> Array:
    """[batch, programme] spending moved to add up to each budget, between the floors and ceilings.
    The gap is shared by what each has above its floor, and then by the room below its ceiling."""
    ceilings = np.minimum(ceilings, budgets[:, np.newaxis])
    above = np.clip(spending, floors, ceilings) - floors
    free = (budgets - floors.sum(axis=-1))[:, np.newaxis]
    spending = np.minimum(
        floors + above * free / (above.sum(axis=1, keepdims=True) + TINY), ceilings
    )
    room = ceilings - spending
    left = budgets[:, np.newaxis] - spending.sum(axis=1, keepdims=True)
    return spending + room * np.clip(left / (room.sum(axis=1, keepdims=True) + TINY), 0, 1)


def descend(
    cost: Callable[[Array], Array],
    starts: Array,
    constrain: Callable[[Array], Array],
    random: np.random.Generator,
    rounds: int,
    after_round: Callable[[], None],
    tries: int = 1,
    first_step: float = 1 / 3,
) -> tuple[Array, Array]:
    """Each start's best point and its cost. Every parameter has an up and a down move, each with its
    own step and chance, which double when it succeeds and halve when it fails.

    In a round each start tries so many moves and takes the best, because a larger batch costs much
    less than another round. The first steps are `first_step` of the mean parameter.
    """
    points, (batch, count) = constrain(starts), starts.shape
    costs, rows, tries = cost(points), np.arange(batch), min(tries, 2 * count)
    scale = points.sum(axis=1, keepdims=True)
    # Steps are shares of the whole budget, so that a programme at zero can leave it.
    steps = first_step * scale / count * np.repeat([1, -1], count)
    chances = np.ones((batch, 2 * count))
    for _round in range(rounds):
        # [try, batch]: the first in a race are drawn by their chances, and none of them twice.
        moves = np.argsort(random.standard_exponential(chances.shape) / chances)[:, :tries].T
        shifts = steps[rows, moves][..., np.newaxis] * np.eye(count)[moves % count]
        trials = np.array([constrain(points + shift) for shift in shifts])
        trial_costs = cost(trials.reshape(-1, count)).reshape(tries, batch)
        is_better = trial_costs < costs - 1e-12 * np.abs(costs)
        best, is_moved = trial_costs.argmin(axis=0), is_better.any(axis=0)
        points = np.where(np.expand_dims(is_moved, 1), trials[best, rows], points)
        costs = np.where(is_moved, trial_costs[best, rows], costs)
        factor = np.where(is_better, 2, 0.5)
        chances[rows, moves] *= factor
        chances = np.maximum(chances / chances.max(axis=1, keepdims=True), 1e-3)
        steps[rows, moves] = np.clip(steps[rows, moves] * factor, -scale[:, 0], scale[:, 0])
        after_round()
    return points, costs
