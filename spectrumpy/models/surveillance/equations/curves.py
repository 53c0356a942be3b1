"""The transmission rate r(t), a year, from a curve's parameters, and their priors.

Parameters are [parameter, batch], and rates are [step, batch].
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Protocol

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.models.surveillance.equations.engine import STEPS

if TYPE_CHECKING:
    from numpy.random import Generator

HIGHEST_RATE = 20
#: Years from infection to death that the equilibrium prior assumes.
_SURVIVAL = 11.5
#: Of r about its equilibrium: a fifth of that level. With none, a curve that lies on the level has
#: an unbounded prior density, which swallows sparse data.
_LEAST_SPREAD = 0.02


def step_times(years: range) -> Array:
    """The start of each step, from the middle of the first year to the middle of the last."""
    return years.start + 0.5 + np.arange((len(years) - 1) * STEPS) / STEPS


class RateCurve(Protocol):
    #: The parameters' rough spreads.
    scales: Array

    def draw(self, random: Generator, count: int) -> Array:
        """Parameters from which to look for the mode."""

    def rates(self, parameters: Array) -> Array:
        """Until the last year of data."""

    def continued(self, parameters: Array, random: Generator) -> Array:
        """For all the years."""

    def cost(self, parameters: Array, rates: Array, prevalence: Array) -> Array:
        """The negative log prior. `prevalence` is [year, batch], until the last year of data."""


class Hybrid:
    """r-hybrid (Eaton et al. 2019): ln r = a - (a - b) / (1 + exp(-alpha (t - m))), which gives way
    over 2003-2008 to a random walk with one step for each five years."""

    _MEANS = np.array([np.log(0.35), np.log(0.09), np.log(0.2), 1993])
    _SPREADS = np.array([0.5, 0.3, 0.5, 5])
    _WALK_START, _WALK_YEARS, _WALK_SPREAD = 2003, 5, 0.06

    def __init__(self, years: range, last_data: int) -> None:
        self._times, self._fitted = step_times(years), (last_data - years.start) * STEPS
        since = self._times - self._WALK_START
        self._blend = np.clip(since / self._WALK_YEARS, 0, 1)
        periods = np.maximum(np.ceil(since / self._WALK_YEARS - 1e-9), 0).astype(int)
        steps = (periods[:, np.newaxis] == np.arange(1, periods[-1] + 1)) * self._blend[:, None]
        #: [step, period]: what each period's step has added to ln r.
        self._walk = steps.cumsum(axis=0) / STEPS / np.sqrt(self._WALK_YEARS)
        knots = periods[self._fitted - 1]
        self._means = np.append(self._MEANS, np.zeros(knots))
        self.scales = np.append(self._SPREADS, np.full(knots, self._WALK_SPREAD))

    def draw(self, random: Generator, count: int) -> Array:
        return random.normal(self._means, self.scales, (count, len(self.scales))).T

    def _rates(self, parameters: Array, steps: int) -> Array:
        start, end, log_steepness, middle = parameters[:4]
        pure, blended = (
            min(int(part.sum()), steps) for part in (self._blend == 0, self._blend < 1)
        )
        pure, blended = max(pure, 1), max(blended, 1)
        times = self._times[:blended, np.newaxis].astype(parameters.dtype)
        steepness = np.exp(np.minimum(log_steepness, 5))
        logistic = (start + end) / 2 - (start - end) / 2 * np.tanh(steepness / 2 * (times - middle))
        logs = self._walk[:steps, : len(parameters) - 4].astype(parameters.dtype) @ parameters[4:]
        changes = np.diff(logistic[pure - 1 :], axis=0) * (
            1 - self._blend[pure:blended, np.newaxis]
        )
        logistic[pure:] = logistic[pure - 1] + changes.cumsum(axis=0)
        logs[:blended] += logistic
        logs[blended:] += logistic[-1]
        return np.exp(np.minimum(logs, np.log(HIGHEST_RATE), out=logs), out=logs)

    def rates(self, parameters: Array) -> Array:
        return self._rates(parameters, self._fitted)

    def continued(self, parameters: Array, random: Generator) -> Array:
        shape = 4 + self._walk.shape[1] - len(parameters), parameters.shape[1]
        later = random.normal(0, self._WALK_SPREAD, shape)
        return self._rates(np.concatenate([parameters, later]), len(self._times))

    def cost(self, parameters: Array, rates: Array, prevalence: Array) -> Array:
        return np.square((parameters.T - self._means) / self.scales).sum(axis=1) / 2


def cubic_splines(times: Array) -> Array:
    """[time, 7]: the cubic B-splines on four equal intervals from 0 to 1. They equal scipy's, whose
    import took 0.3 s in each process, a quarter of a fit."""
    distance = np.abs(4 * times[:, np.newaxis] - np.arange(-1, 6))
    return (np.maximum(2 - distance, 0) ** 3 - 4 * np.maximum(1 - distance, 0) ** 3) / 6


class Spline:
    """r-spline (Hogan et al. 2010): r is seven cubic B-splines, from the seed to the projection's
    last year. The parameters are the first two coefficients and the others' second differences."""

    scales = np.array([1, 0.5, 0.3, 0.3, 0.3, 0.3, 0.3])

    def __init__(self, years: range, last_data: int, last_year: int, turnover: float = 0) -> None:
        self._loss = 1 / _SURVIVAL + turnover
        times = (step_times(years) - years.start - 0.5) / (last_year - years.start)
        differences = np.eye(7)
        differences[2:] = np.diff(np.eye(7), 2, axis=0)
        self._differences = differences
        self._basis = cubic_splines(np.minimum(times, 1)) @ np.linalg.inv(differences)
        self._fitted = (last_data - years.start) * STEPS
        self._later = self._basis[
            self._fitted + STEPS - 1 : (last_year - years.start) * STEPS : STEPS
        ]

    def draw(self, random: Generator, count: int) -> Array:
        """The prior is flat in the first two, so these are curves that fall to a usual level."""
        usual = np.array([1.2, 0.6, 0.2, 0.1, 0.1, 0.1, 0.1])
        return self._differences @ (usual * random.lognormal(0, 0.6, (count, 7))).T

    def rates(self, parameters: Array) -> Array:
        return self._basis[: self._fitted].astype(parameters.dtype) @ parameters

    def continued(self, parameters: Array, random: Generator) -> Array:
        return np.clip(self._basis @ parameters, 0, HIGHEST_RATE)

    def cost(self, parameters: Array, rates: Array, prevalence: Array) -> Array:
        """The differences are normal, with an inverse-gamma(0.001, 0.001) variance integrated out.
        Each year after the data, r is normal about (1 / 11.5 + turnover) / (1 - p), at which
        prevalence holds level, with the spread that it had about that value in the last ten years."""
        roughness = 2.501 * np.log(0.001 + np.square(parameters[2:]).sum(axis=0) / 2)
        levels = self._loss / np.maximum(1 - prevalence[1:][-10:], 1e-3)
        gaps = rates[STEPS - 1 :: STEPS][-10:] - levels
        variance = np.square(gaps).mean(axis=0) + _LEAST_SPREAD**2
        squares = np.square(self._later @ parameters - levels[-1]).sum(axis=0)
        return roughness + (squares / variance + len(self._later) * np.log(variance)) / 2
