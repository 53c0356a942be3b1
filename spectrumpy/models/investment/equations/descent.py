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
) -> tuple[Array, Array]:
    """Each start's best point and its cost. Every parameter has an up and a down move, each with its
    own step and chance, which double when it succeeds and halve when it fails."""
    points, (batch, count) = constrain(starts), starts.shape
    costs, rows = cost(points), np.arange(batch)
    scale = points.sum(axis=1, keepdims=True)
    # Steps are shares of the whole budget, so that a programme at zero can leave it.
    steps, chances = scale / (3 * count) * np.repeat([1, -1], count), np.ones((batch, 2 * count))
    for _round in range(rounds):
        move = (
            chances.cumsum(axis=1) > random.random((batch, 1)) * chances.sum(axis=1, keepdims=True)
        ).argmax(axis=1)
        trial = points.copy()
        trial[rows, move % count] += steps[rows, move]
        trial = constrain(trial)
        trial_costs = cost(trial)
        is_better = trial_costs < costs - 1e-12 * np.abs(costs)
        points[is_better], costs[is_better] = trial[is_better], trial_costs[is_better]
        factor = np.where(is_better, 2, 0.5)
        chances[rows, move] *= factor
        chances = np.maximum(chances / chances.max(axis=1, keepdims=True), 1e-3)
        steps[rows, move] = np.clip(steps[rows, move] * factor, -scale[:, 0], scale[:, 0])
        after_round()
    return points, costs
