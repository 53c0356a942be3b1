"""Fitting the uncertain inputs to the observations: the most probable values.

Each uncertain input is a standard normal deviate z, which stands at tanh(0.6 z) between its bounds.
"""

from collections.abc import Callable

import numpy as np

from spectrumpy.core.arrays import TINY, Array
from spectrumpy.core.module import Progress
from spectrumpy.inference.modes import Expansion, Mode, find_mode, residuals_and_jacobian
from spectrumpy.models.investment.equations import outcomes, states
from spectrumpy.models.investment.equations.engine import Model, Trajectory
from spectrumpy.models.investment.equations.treatment import Treatment
from spectrumpy.models.investment.inputs.catalogue import ROUTES, SERIES
from spectrumpy.models.investment.inputs.data import Name, Observation
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _

SLOPE = 0.6
#: Of the Student's t of the errors, whose long tails let one odd survey be passed over.
_FREEDOM = 4
#: The people on ART are an input. They are observed too, so that enough are diagnosed to be treated.
_ART_MARGIN = 1.03
#: Each start gets a few rounds, and the best goes on. A fall in cost under the tolerance is far within
#: the posterior's spread.
_STARTS, _FIRST_ROUNDS, _ROUNDS, _TOLERANCE = 6, 14, 40, 0.02

_COUNTS: dict[str, Callable[[Trajectory], Array]] = {
    "plhiv": lambda run: run.count(states.INFECTED),
    "diagnosed": lambda run: run.count(states.AWARE),
    "diagnosed_eligible": outcomes.diagnosed_eligible,
    "on_art": lambda run: run.count(states.TREATED),
    "diagnoses": lambda run: run.diagnoses,
    "new_infections": lambda run: run.infections,
    "aids_deaths": lambda run: run.deaths,
}


def modelled(run: Trajectory, *names: Name) -> dict[Name, Array]:
    """Each observed series as [batch, year], in the units of the observations."""
    found = {name: _COUNTS[name[0]](run).sum(axis=-1) for name in names if name[0] in _COUNTS}
    if surveyed := [name for name in names if name[0] == "prevalence"]:
        prevalence = outcomes.prevalence(run)
        found |= {name: prevalence[..., run.model.data.column(name)] for name in surveyed}
    if shares := [name for name in names if name not in found]:
        diagnoses = outcomes.diagnoses_by_route(run)
        percents = 100 * diagnoses / (diagnoses.sum(axis=-1, keepdims=True) + TINY)
        by_route = {f"diagnoses_{route}": percents[..., at] for at, route in enumerate(ROUTES)}
        found |= {name: by_route[name[0]] for name in shares}
    return found


class Comparison:
    """Observations, to set runs against."""

    def __init__(self, observations: list[Observation]) -> None:
        self.observations = observations
        # A figure of zero has no logarithm, so a little is added to both sides.
        self._floors = np.array([0.01 if SERIES[o.name[0]].is_percent else 1 for o in observations])
        self._logs = np.log([each.value for each in observations] + self._floors)
        self._errors = np.array([each.error for each in observations])

    def expected(self, run: Trajectory) -> Array:
        """[batch, observation]"""
        series = modelled(run, *{each.name for each in self.observations})
        first = run.model.data.years.start
        return np.array([series[each.name][:, each.year - first] for each in self.observations]).T

    def residuals(self, run: Trajectory) -> Array:
        """[batch, observation]: (ln model - ln data) / error, in standard deviations."""
        return (np.log(self.expected(run) + self._floors) - self._logs) / self._errors


def cost_of(deviates: Array, residuals: Array) -> Array:
    """The negative log of the posterior: sum((v + 1) / 2 ln(1 + r² / v)) + sum(z²) / 2."""
    misfit = (_FREEDOM + 1) / 2 * np.log1p(residuals**2 / _FREEDOM)
    return misfit.sum(axis=-1) + (deviates**2).sum(axis=-1) / 2


def weights_of(residuals: Array) -> Array:
    """The cost's slope in each residual, over that residual."""
    return (_FREEDOM + 1) / (_FREEDOM + residuals**2)


class Fit:
    def __init__(self, model: Model) -> None:
        data, self.model = model.data, model
        if not data.observations or not data.priors:
            raise InputError(
                _("Calibration needs observations, and inputs with low and high bounds.")
            )
        last = max(each.year for each in data.observations)
        self._years, name = range(last - data.years.start + 1), ("on_art", "")
        treated = [
            Observation(name, data.years[at], count, count / _ART_MARGIN, count * _ART_MARGIN)
            for at, count in enumerate(data.estimates["on_art"][0, self._years, 0].tolist())
            if count > 0 and name not in [prior.name for prior in data.priors]
        ]
        self._comparison = Comparison([*data.observations, *treated])

    def residuals(self, deviates: Array) -> Array:
        values = self.model.data.values(np.tanh(SLOPE * deviates))
        run = Trajectory(self.model, values, Treatment.as_entered(values), self._years)
        return self._comparison.residuals(run)

    def cost(self, deviates: Array) -> Array:
        return cost_of(deviates, self.residuals(deviates))

    def _expand(self, deviates: Array) -> Expansion:
        """With Gauss and Newton's curvature."""
        residuals, jacobian = residuals_and_jacobian(self.residuals, deviates)
        weights = weights_of(residuals)
        return Expansion(
            float(cost_of(deviates, residuals)),
            jacobian @ (weights * residuals) + deviates,
            (jacobian * weights) @ jacobian.T + np.eye(len(deviates)),
        )

    def mode(self, start: Array, rounds: int = _ROUNDS) -> Mode:
        return find_mode(self._expand, start, rounds=rounds, tolerance=_TOLERANCE, radius=6)


def deviates_of(positions: Array) -> Array:
    return np.arctanh(np.clip(positions, -0.995, 0.995)) / SLOPE


def most_probable(fit: Fit, present: Array, seed: int, progress: Progress) -> Array:
    """Positions: the best found from the present ones, from the estimates and from random starts."""
    scattered = np.random.default_rng(seed).standard_normal((_STARTS - 2, len(present))) / 2
    modes = []
    for start in (deviates_of(present), 0 * present, *scattered):
        modes.append(fit.mode(start, _FIRST_ROUNDS))
        progress(len(modes), _STARTS + 1)
    best = min(modes, key=lambda mode: mode.cost)
    return np.tanh(SLOPE * fit.mode(best.point).point)
