"""Fitting the uncertain inputs to the observations: the most probable values.

Each uncertain input is a standard normal deviate z, which stands at tanh(0.6 z) between its bounds.
"""

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.module import Progress
from spectrumpy.models.investment import states
from spectrumpy.models.investment.data import Name, Observation
from spectrumpy.models.investment.engine import Model, Trajectory, Treatment
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _

SLOPE = 0.6
#: Of the Student's t of the errors, whose long tails let one odd survey be passed over.
_FREEDOM = 4
#: The people on ART are an input. They are observed too, so that enough are diagnosed to be treated.
_ART_MARGIN = 1.03
_STARTS, _ROUNDS = 6, 30


def modelled(run: Trajectory, name: Name) -> Array:
    """[batch, year] in the units of the observations."""
    if name[0] == "prevalence":
        return 100 * run.prevalence[..., run.model.data.column(name)]
    stocks = {"plhiv": states.INFECTED, "diagnosed": states.AWARE, "on_art": states.TREATED}
    flows = {"diagnoses": run.diagnoses, "new_infections": run.infections}
    return (run.count(stocks[name[0]]) if name[0] in stocks else flows[name[0]]).sum(axis=-1)


def cost_of(deviates: Array, residuals: Array) -> Array:
    """[batch]: the negative log of the posterior."""
    misfit = (_FREEDOM + 1) / 2 * np.log1p(residuals**2 / _FREEDOM)
    return misfit.sum(axis=1) + (deviates**2).sum(axis=1) / 2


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
        self._years = range(last - data.years.start + 1)
        entered = data.values(np.zeros((1, len(data.priors))))["on_art"][0, self._years, 0]
        treated = [
            Observation(
                ("on_art", ""), data.years[at], count, count / _ART_MARGIN, count * _ART_MARGIN
            )
            for at, count in enumerate(entered.tolist())
            if count > 0 and ("on_art", "") not in [prior.name for prior in data.priors]
        ]
        self._observations = [*data.observations, *treated]
        # A figure of zero has no logarithm, so a little is added to both sides.
        self._floors = np.array(
            [0.01 if o.name[0] == "prevalence" else 1 for o in self._observations]
        )
        self._logs = np.log([each.value for each in self._observations] + self._floors)
        self._errors = np.array([each.error for each in self._observations])

    def residuals(self, deviates: Array) -> Array:
        """[batch, observation] in standard deviations."""
        values, first = (
            self.model.data.values(np.tanh(SLOPE * deviates)),
            self.model.data.years.start,
        )
        run = Trajectory(self.model, values, Treatment.as_entered(values), self._years)
        series = {name: modelled(run, name) for name in {each.name for each in self._observations}}
        found = np.array([series[each.name][:, each.year - first] for each in self._observations]).T
        return (np.log(found + self._floors) - self._logs) / self._errors

    def cost(self, deviates: Array) -> Array:
        return cost_of(deviates, self.residuals(deviates))

    def slope_and_curvature(self, deviates: Array) -> tuple[Array, Array]:
        """Gauss and Newton's, from one batch of nudged runs."""
        unit = np.eye(len(deviates))
        found = self.residuals(deviates + np.vstack([0 * deviates, 1e-4 * unit]))
        jacobian, weights = (found[1:] - found[0]) / 1e-4, weights_of(found[0])
        return jacobian @ (weights * found[0]) + deviates, (jacobian * weights) @ jacobian.T + unit

    def descend(self, deviates: Array) -> tuple[float, Array]:
        """Each round tries a batch of dampings and keeps the best."""
        cost = float(self.cost(deviates[np.newaxis])[0])
        for _round in range(_ROUNDS):
            slope, curvature = self.slope_and_curvature(deviates)
            damped = curvature + np.append(0, np.logspace(-0.5, 4, 10))[:, None, None] * np.eye(
                len(slope)
            )
            trials = np.clip(
                deviates - np.linalg.solve(damped, slope[None, :, None])[..., 0], -6, 6
            )
            costs = self.cost(trials)
            if costs.min() > cost - 1e-3:
                break
            cost, deviates = float(costs.min()), trials[costs.argmin()]
        return cost, deviates


def deviates_of(positions: Array) -> Array:
    return np.arctanh(np.clip(positions, -0.995, 0.995)) / SLOPE


def most_probable(fit: Fit, present: Array, seed: int, progress: Progress) -> Array:
    """Positions: the best found from the present ones, from the estimates and from random starts."""
    random = np.random.default_rng(seed)
    starts = [
        deviates_of(present),
        0 * present,
        *random.standard_normal((_STARTS - 2, len(present))) / 2,
    ]
    found = []
    for done, start in enumerate(starts, start=1):
        found.append(fit.descend(start))
        progress(done, len(starts))
    return np.tanh(SLOPE * min(found, key=lambda pair: pair[0])[1])
