"""Hamiltonian Monte Carlo for a batch of chains (Neal 2011, Handbook of MCMC, chapter 5).

Points are [chain, parameter], and a cost is the negative log of a density. `sample` runs whole
chains. `Hamiltonian` makes single moves, for a sampler that has other moves between them.
"""

from collections.abc import Callable
from statistics import geometric_mean
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from spectrumpy.core.arrays import Array
from spectrumpy.inference.parallel import Workers

#: The shares of moves that tuning aims to have accepted: by the cost that steers them, and at
#: least by the true cost.
_ACCEPTANCE, _LEAST_ACCEPTANCE = 0.8, 0.3
#: A rotation needs so few leaps that one more costs less than the rejections that it saves.
_ROTATION_ACCEPTANCE = 0.88


class Target(NamedTuple):
    #: [chain]. It alone accepts moves, and is called once for each. It may be infinite.
    cost: Callable[[Array], Array]
    #: [chain, parameter]. It only steers, so a poor one costs rejections and never biases.
    slope: Callable[[Array], Array]
    #: Where `slope` is that of a cheap stand-in for the cost, that stand-in.
    surrogate: Callable[[Array], Array] | None = None
    #: What `cost` has learnt since this was last called, from which to make a better stand-in.
    notes: Callable[[], Array] | None = None


def accepted(log_ratio: Array, random: Generator) -> NDArray[np.bool_]:
    """The test of Metropolis and Hastings. NaN fails it."""
    return log_ratio > -random.standard_exponential(log_ratio.shape)


def _chance(log_ratio: Array) -> float:
    return float(np.nan_to_num(np.exp(np.minimum(log_ratio, 0))).mean())


class Hamiltonian:
    """Moves with a step that is tuned during the warm-up.

    `root` is R, for which R Rᵀ is near the target's covariance; None is the identity.
    `is_near_standard` says that the target is nearly the standard normal, and needs no root. That
    part of the motion is then an exact rotation, and a quarter turn in a few leaps gives a nearly
    independent draw in any number of dimensions (Shahbaba et al. 2014, split HMC).
    """

    def __init__(
        self,
        random: Generator,
        root: Array | None = None,
        *,
        is_near_standard: bool = False,
        most_leaps: int = 24,
    ) -> None:
        self.random, self.root = random, root
        self.is_near_standard, self.most_leaps = is_near_standard, most_leaps
        self.step = 0.8 if is_near_standard else 0.1

    def _rotate(self, target: Target, points: Array, momentum: Array) -> tuple[Array, Array]:
        # Now and then the steps are finer, which frees a chain from a steep tail.
        leaps = int(np.pi / 2 / self.step + self.random.random())
        leaps += 3 * int(self.random.random() < 0.15)
        angle = self.random.uniform(1.3, 1.9) / leaps
        cosine, sine = np.cos(angle), np.sin(angle)
        momentum = momentum - angle / 2 * (target.slope(points) - points)
        for left in range(leaps, 0, -1):
            points, momentum = cosine * points + sine * momentum, cosine * momentum - sine * points
            momentum -= (angle if left > 1 else angle / 2) * (target.slope(points) - points)
        return points, momentum

    def _leapfrog(self, target: Target, points: Array, momentum: Array) -> tuple[Array, Array]:
        root = np.eye(points.shape[1]) if self.root is None else self.root
        step = self.step * np.exp(self.random.uniform(-0.7, 0.3, (len(points), 1)))
        leaps = self.random.integers(min(self.most_leaps, int(2 * np.pi / self.step))) + 1
        momentum = momentum - step / 2 * (target.slope(points) @ root)
        for left in range(leaps, 0, -1):
            points = points + step * (momentum @ root.T)
            momentum -= (step if left > 1 else step / 2) * (target.slope(points) @ root)
        return points, momentum

    def _tune(self, surplus: float) -> None:
        """The step grows while more moves are accepted than is aimed at."""
        least = np.pi / 2 / self.most_leaps if self.is_near_standard else 0
        self.step = min(max(self.step * np.exp(0.2 * surplus), least), np.pi / 2)

    def move(
        self, target: Target, points: Array, costs: Array, *, is_tuning: bool = False
    ) -> tuple[Array, Array]:
        """Each chain's next point and its cost. Draws made while tuning must be discarded."""
        momentum = self.random.standard_normal(points.shape)
        follow = self._rotate if self.is_near_standard else self._leapfrog
        with np.errstate(over="ignore", invalid="ignore"):
            proposed, last_momentum = follow(target, points, momentum)
            kinetic_gain = (last_momentum**2 - momentum**2).sum(axis=1) / 2
        # A path that has diverged is rejected without the model's being run on it.
        is_lost = ~(np.isfinite(kinetic_gain) & np.isfinite(proposed).all(axis=1))
        proposed[is_lost], kinetic_gain[is_lost] = points[is_lost], np.inf
        proposed_costs = target.cost(proposed)
        with np.errstate(invalid="ignore"):
            log_ratio = costs - proposed_costs - kinetic_gain
        if is_tuning:
            # A shorter step would not keep a path from a wall, nor mend a surrogate's error.
            steered = np.where(np.isposinf(proposed_costs), 0, log_ratio)
            if target.surrogate:
                steered = target.surrogate(points) - target.surrogate(proposed) - kinetic_gain
            wanted = _ROTATION_ACCEPTANCE if self.is_near_standard else _ACCEPTANCE
            self._tune(min(_chance(steered) - wanted, _chance(log_ratio) - _LEAST_ACCEPTANCE))
        is_taken = accepted(log_ratio, self.random)
        next_points = np.where(is_taken[:, None], proposed, points)
        return next_points, np.where(is_taken, proposed_costs, costs)


def _blended_root(root: Array, draws: Array, progress: Callable[[float], None]) -> Array:
    """Of the draws' covariance, mixed with the former one so that it stays positive definite."""
    covariance = np.atleast_2d(np.cov(draws.reshape(-1, len(root)).T))
    return np.linalg.cholesky(0.7 * covariance + 0.3 * root @ root.T)


class _Group(NamedTuple):
    """Chains that move as one batch, with random numbers of their own."""

    moves: Hamiltonian
    points: Array
    #: None before the first move.
    costs: Array | None = None


def _advance(
    group: _Group, target: Target, count: int, is_tuning: bool, progress: Callable[[float], None]
) -> tuple[_Group, Array, Array | None]:
    """The group after so many moves, its [chain, iteration, parameter] draws, and the target's notes."""
    moves, points, costs = group
    costs = target.cost(points) if costs is None else costs
    draws = np.empty((len(points), count, points.shape[1]))
    for at in range(count):
        points, costs = moves.move(target, points, costs, is_tuning=is_tuning)
        draws[:, at] = points
        if at % 10 == 9:
            progress((at + 1) / count)
    notes = target.notes() if target.notes else None  # Taking them also forgets them.
    return _Group(moves, points, costs), draws, notes if is_tuning else None


def sample(
    target: Target,
    starts: Array,
    root: Array,
    random: Generator,
    workers: Workers,
    *,
    warm_up: int,
    iterations: int,
    groups: int = 1,
    window: int = 50,
    most_leaps: int = 24,
    retarget: Callable[[list[Array]], Target] | None = None,
    is_enough: Callable[[Array], bool] = lambda draws: False,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> Array:
    """[chain, iteration, parameter], after a warm-up that is discarded.

    The chains are divided into `groups`, which the workers advance side by side, a `window` at a
    time. The workers do all the linear algebra too, so the draws do not depend on the cores.

    After each window of the warm-up the groups pool their step and their covariance, and `retarget`
    may make of their notes a target with a better surrogate. Its cost must be the same. After each
    window from then on, the chains stop if `is_enough` says so of their draws.
    """
    chains = [
        _Group(Hamiltonian(own, root, most_leaps=most_leaps), points)
        for own, points in zip(random.spawn(groups), np.array_split(starts, groups), strict=True)
    ]
    done, total = 0, warm_up + iterations

    def advance(count: int) -> tuple[Array, list[Array]]:
        nonlocal done
        jobs = [(group, target, count, done < warm_up) for group in chains]
        found = workers.map(_advance, jobs, lambda part: progress(done + int(part * count), total))
        chains[:], draws, notes = zip(*found, strict=True)
        done += count
        return np.concatenate(draws), [each for each in notes if each is not None]

    discarded = kept = np.empty((len(starts), 0, len(root)))
    while done < warm_up:
        draws, notes = advance(min(window, warm_up - done))
        discarded = np.hstack([discarded, draws])
        (root,) = workers.map(_blended_root, [(root, discarded[:, done // 3 :])], lambda part: None)
        step = geometric_mean(group.moves.step for group in chains)
        for group in chains:
            group.moves.root, group.moves.step = root, step
        target = retarget(notes) if retarget else target
    while done < total:
        # The diagnostics take longer as the draws mount up, so they are made less often.
        count = window * (1 + kept.shape[1] // (20 * window))
        kept = np.hstack([kept, advance(min(count, total - done))[0]])
        if is_enough(kept):
            break
    return kept
