"""One sub-population's posterior: its parameters, their cost, its mode and draws from it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.inference import importance
from spectrumpy.inference.newton import find_modes
from spectrumpy.models.surveillance.equations import curves, likelihood
from spectrumpy.models.surveillance.equations.engine import STEPS, Engine, Setting, Trajectory
from spectrumpy.models.surveillance.equations.likelihood import Data, probit

if TYPE_CHECKING:
    from numpy.random import Generator

#: A fit with fewer effective draws has not converged.
CONVERGED = 1000
#: Draws are added beyond that, up to this many effective ones, while they come cheaply.
_AMPLE, _CHEAP = 4000, 36_000
#: So many draws of equal weight make the medians and bands.
DRAWS = 4000
#: The limits of ln iota, between which it is uniform.
_SEED_LIMITS = np.log(1e-13), np.log(0.0025)
#: Draws calculated in one pass: few enough to stay in the cache.
_BATCH = 2000
#: The normal priors of the offsets, as (mean, spread).
_OFFSETS = {"bias": (0.15, 1.0), "routine": (0.0, 1.0), "census": (0.0, 1.0)}


class Limit(NamedTuple):
    """Prevalence is known to have been below, or above, a fraction in a year."""

    year: int
    prevalence: float
    is_upper: bool


@dataclass(frozen=True)
class Problem:
    setting: Setting
    data: Data
    curve: str
    #: The projection's, on which r-spline depends.
    last_year: int
    limits: tuple[Limit, ...] = ()
    #: The sites' probit bias where no household survey can tell it.
    assumed_bias: float = 0


class Posterior:
    """A point holds the curve's parameters, the seed, and then the offsets and variances that the
    data call for. The seed is ln iota plus the growth Σ ln(1 + r / 10) of the early years, which
    straightens the ridge between the two and has a Jacobian of 1."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.engine = problem, Engine(problem.setting)
        years, data = problem.setting.years, problem.data
        last = max([int(data.years.max()), *(limit.year for limit in problem.limits)])
        self.curve: curves.RateCurve = (
            curves.Spline(years, last, problem.last_year, problem.setting.turnover)
            if problem.curve == "r-spline"
            else curves.Hybrid(years, last)
        )
        self._early = (min(max(1992, years.start + 9), last) - years.start) * STEPS
        self._seed_at = len(self.curve.scales)
        has_sites, has_census = bool(data.sites.years.size), bool(data.census.years.size)
        has_surveys = bool(data.surveys.years.size)
        # An offset is free only where other data give the level that it is an offset from.
        wanted = {
            "bias": has_sites and has_surveys,
            "routine": data.is_routine.any() and (has_surveys or not data.is_routine.all()),
            "census": has_census and (has_surveys or has_sites),
            "site_variance": has_sites,
            "census_variance": has_census,
        }
        self.names = [name for name, is_wanted in wanted.items() if is_wanted]
        self._priors = np.array([_OFFSETS.get(name, (0, 1)) for name in self.names]).reshape(-1, 2)
        self.scales = np.concatenate([self.curve.scales, [2], np.ones(len(self.names))])
        self._sites, self._census = map(likelihood.clinic_probits, (data.sites, data.census))
        self._membership = 1.0 * (np.unique(data.site_numbers)[:, None] == data.site_numbers)

    def _growth(self, rates: Array) -> Array:
        return np.log1p(np.maximum(rates[: self._early], 0) / STEPS).sum(axis=0, dtype=float)

    def _log_seeds(self, points: Array, rates: Array) -> Array:
        return points[:, self._seed_at] - self._growth(rates)

    def starts(self, random: Generator, count: int) -> Array:
        """Curves and seeds from the prior, with the offsets at their means."""
        parameters = self.curve.draw(random, count)
        seeds = random.uniform(*_SEED_LIMITS, count) + self._growth(self.curve.rates(parameters))
        return np.column_stack([parameters.T, seeds, np.tile(self._priors[:, 0], (count, 1))])

    def others(self, points: Array) -> dict[str, Array]:
        """The offsets and variances, [batch]. A variance's parameter is the normal deviate of its
        quantile in its exponential prior."""
        from scipy.special import log_ndtr

        found: dict[str, Array] = {name: np.zeros(len(points)) for name in _OFFSETS}
        found["bias"] += self.problem.assumed_bias
        for name, values in zip(self.names, points.T[self._seed_at + 1 :], strict=True):
            is_offset = name in _OFFSETS
            found[name] = values if is_offset else -likelihood.EXTRA_VARIANCE * log_ndtr(-values)
        return found

    def _data_cost(self, run: Trajectory, others: dict[str, Array], kind: type) -> Array:
        data, setting = self.problem.data, self.problem.setting
        first, prevalence = setting.years.start, run.prevalence
        cost = likelihood.survey_cost(data.surveys, prevalence[data.surveys.years - first])
        if data.incidence.years.size:
            modelled = run.incidence[data.incidence.years - first]
            cost += likelihood.incidence_cost(data.incidence, modelled)
        at = data.art_coverage.years - first
        cost += likelihood.survey_cost(data.art_coverage, run.on_art[at] / (run.plhiv[at] + 1e-30))
        if data.census.years.size:
            at, (observed, variances) = data.census.years - first, self._census
            expected = probit(prevalence[at] / setting.pregnancy_ratio[at, None]) + others["census"]
            cost += likelihood.normal_cost(
                observed - expected, variances + others["census_variance"]
            )
        if data.sites.years.size:
            # Many sites share a year, a kind of people and so a probit.
            kinds = np.column_stack([data.sites.years - first, data.is_antenatal, data.is_routine])
            distinct, inverse = np.unique(kinds, axis=0, return_inverse=True)
            at, is_antenatal, is_routine = distinct.T
            ratios = np.where(is_antenatal, setting.pregnancy_ratio[at], 1)[:, np.newaxis]
            offsets = others["bias"] + np.outer(is_routine, others["routine"])
            expected = (probit(prevalence[at] / ratios) + offsets).astype(kind)
            observed, variances = (part.astype(kind) for part in self._sites)
            cost += likelihood.sites_cost(
                observed - expected[inverse.ravel()],
                variances + others["site_variance"].astype(kind),
                self._membership.astype(kind),
            )
        return cost

    def _excess(self, log_seeds: Array, rates: Array, prevalence: Array) -> Array:
        """How far each point is outside what is allowed, as a sum of squares in rough units."""
        beyond = [
            2 * (_SEED_LIMITS[0] - log_seeds),
            2 * (log_seeds - _SEED_LIMITS[1]),
            -200 * rates.min(axis=0),
            rates.max(axis=0) - curves.HIGHEST_RATE - 1e-3,
        ]
        for year, limit, is_upper in self.problem.limits:
            over = probit(prevalence[year - self.problem.setting.years.start]) - probit(
                np.array(limit)
            )
            beyond.append(50 * (over if is_upper else -over))
        return np.square(np.maximum(beyond, 0)).sum(axis=0)

    def _cost(self, points: Array, is_smooth: bool) -> Array:
        kind = np.float64 if is_smooth else np.float32
        parameters = np.ascontiguousarray(points[:, : self._seed_at].T)
        rates = self.curve.rates(parameters.astype(kind))
        log_seeds = self._log_seeds(points, rates)
        seeds = np.exp(np.clip(log_seeds, -45, -1))
        run = self.engine.run(np.clip(rates, 0, curves.HIGHEST_RATE), seeds)
        prevalence = run.prevalence
        deviates = (points[:, self._seed_at + 1 :] - self._priors[:, 0]) / self._priors[:, 1]
        cost = self.curve.cost(parameters, rates, prevalence) + (deviates**2).sum(axis=1) / 2
        cost += self._data_cost(run, self.others(points), kind)
        excess = self._excess(log_seeds, rates, prevalence)
        return cost + excess if is_smooth else np.where(excess > 0, np.inf, cost)

    def cost(self, points: Array, is_smooth: bool = False) -> Array:
        """The negative log posterior. For Newton's method it is smooth: the limits are steep slopes
        and not walls, and the precision is double."""
        batches = np.array_split(points, -(-len(points) // _BATCH))
        with np.errstate(all="ignore"):
            costs = np.concatenate([self._cost(batch, is_smooth) for batch in batches])
        return np.where(np.isfinite(costs), costs, np.inf)

    def project(self, points: Array, random: Generator) -> tuple[Trajectory, Array]:
        """The epidemic in all the years, and r at each mid-year."""
        rates = self.curve.continued(points[:, : self._seed_at].T.astype(np.float32), random)
        seeds = np.exp(np.clip(self._log_seeds(points, rates), -45, -1))
        run = self.engine.run(rates.astype(np.float32), seeds, self.problem.setting.turnover > 0)
        return run, np.concatenate([rates[:1], rates[STEPS - 1 :: STEPS]]).astype(np.float32)


class Outcome(NamedTuple):
    #: [draw, parameter]
    points: Array
    trajectory: Trajectory
    #: [year, draw]
    rates: Array
    #: The offsets and variances that were fitted, [draw].
    others: dict[str, Array]
    effective: float = 0


def _outcome(posterior: Posterior, points: Array, random: Generator) -> Outcome:
    others = posterior.others(points)
    fitted = {name: others[name] for name in posterior.names}
    run, rates = posterior.project(points, random)
    return Outcome(points, Trajectory(*(part.astype(np.float32) for part in run)), rates, fitted)


def explore(problem: Problem, seed: list[int], progress: Callable[[float], None]) -> Outcome:
    """The modes reached from the best three of 2,000 draws from the prior, the best first."""
    posterior, random = Posterior(problem), np.random.default_rng([*seed, 0])
    smooth, starts = partial(posterior.cost, is_smooth=True), posterior.starts(random, 2000)
    best = starts[np.argsort(smooth(starts))[:3]]
    progress(0.2)
    modes = find_modes(smooth, best, posterior.scales, rounds=25, tolerance=0.1)
    return _outcome(posterior, np.array([mode.point for mode in modes]), random)


def fit(
    problem: Problem, starts: Array, seed: list[int], progress: Callable[[float], None]
) -> Outcome:
    """Draws of equal weight, in random order. Without any, they are all the first start."""
    posterior, random = Posterior(problem), np.random.default_rng([*seed, 1])
    modes = find_modes(partial(posterior.cost, is_smooth=True), starts, posterior.scales, rounds=15)

    def is_enough(found: importance.Sample) -> bool:
        progress(min(found.effective / _AMPLE, 1))
        return found.effective >= (_AMPLE if found.evaluations < _CHEAP else CONVERGED)

    progress(0)
    found = importance.sample(posterior.cost, modes, random, is_enough=is_enough)
    if not found.effective:
        return _outcome(posterior, np.tile(starts[0], (DRAWS, 1)), random)
    points = found.points[random.permutation(importance.resampled(found.weights, DRAWS, random))]
    outcome = _outcome(posterior, points, random)
    return outcome._replace(effective=found.effective)
