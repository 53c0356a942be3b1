"""What a plan of spending does to the epidemic, from the first year of the scenarios on."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spectrumpy.core.arrays import TINY, Array
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.investment import states
from spectrumpy.models.investment.data import Values
from spectrumpy.models.investment.engine import Model, Trajectory, Treatment
from spectrumpy.models.investment.programmes import Programmes, shifted
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _

STANDARD = {
    "no_programmes": N_("No programmes"),
    "current": N_("Current spending"),
    "optimised": N_("Optimised"),
    "universal_350": N_("Universal, CD4 under 350"),
    "universal_500": N_("Universal, CD4 under 500"),
    "universal_all": N_("Universal, test and treat"),
}
THRESHOLDS = {"universal_350": 350, "universal_500": 500, "universal_all": 9999}


@dataclass(frozen=True)
class Plan:
    #: [batch, programme] a year.
    spending: Array
    #: The share by which each programme's results cost less than today.
    efficiency: float = 0
    #: For eligibility; zero leaves it as entered.
    threshold: float = 0
    #: The share of the diagnosed eligible to treat, at whatever it costs.
    coverage: float = 0
    #: Whether it is reached gradually, by the last year of the evaluation, and not at once.
    is_gradual: bool = False
    has_overheads: bool = True


@dataclass(frozen=True)
class Outcome:
    run: Trajectory
    #: [batch, year, programme]
    spending: Array


class Planner:
    """For one batch of the model's values. Years are indices into the model's."""

    def __init__(
        self, inputs: Inputs, model: Model, programmes: Programmes, values: Values
    ) -> None:
        self.model, self.programmes, self.values, years = (
            model,
            programmes,
            values,
            model.data.years,
        )
        start, end = (int(inputs[name][0]) for name in ("invest_start", "invest_end"))
        if not years.start < start <= end <= years[-1]:
            message = _(
                "Investment: the scenarios' years {start}-{end} must lie within {first}-{last}."
            )
            raise InputError(
                message.format(start=start, end=end, first=years.start + 1, last=years[-1])
            )
        self.future, self.evaluated = range(years.index(start), len(years)), end - start + 1
        self.discount, self.efficiency = (
            float(inputs[n][0]) / 100 for n in ("invest_discount", "invest_efficiency")
        )
        #: [year]: what each of the scenarios' years is worth in their first.
        self.worth = (1 + self.discount) ** -np.arange(len(self.future), dtype=float)
        self._art_coverage = float(inputs["invest_art_coverage"][0]) / 100
        self.art_cost = programmes.art_cost(float(inputs["invest_first_line_cost"][0]))
        self._second_line = (
            float(inputs["invest_second_line_cost"][0]) / (self.art_cost or np.inf) or 1
        )
        self.curves, self._entered = programmes.curves, Treatment.as_entered(values)
        self.past = Trajectory(model, values, self._entered, range(self.future.start))

    def _places_used(self, people: Array) -> Array:
        first, second = (
            people[..., line, :].sum(axis=(-1, -2))
            for line in (states.FIRST_LINE, states.SECOND_LINE)
        )
        return first + self._second_line * second

    @cached_property
    def cost_of_those_on_art(self) -> float:
        return float(self._places_used(self.past.people[0, -1]) * self.art_cost)

    def universal(self, threshold: float) -> Plan:
        """No programme gets less than it achieves today."""
        spending = self.programmes.current.copy()
        for curve in self.curves:
            if reach := self.programmes.rows[curve.programme].get("universal"):
                spending[curve.programme] = max(
                    spending[curve.programme], curve.spending_for(reach / 100)
                )
        spending *= 1 - self.efficiency * self.programmes.is_direct
        return Plan(
            spending[np.newaxis], self.efficiency, threshold, self._art_coverage, is_gradual=True
        )

    def _treatment(self, plan: Plan, effective: Array, ramp: Array) -> Treatment:
        entered, is_future = self._entered, np.arange(len(ramp)) >= self.future.start
        places = entered.last * plan.has_overheads
        if self.programmes.is_art.any():
            places = effective @ self.programmes.is_art / self.art_cost
        threshold = np.where(is_future & (plan.threshold > 0), plan.threshold, entered.threshold)
        coverage: Array = np.zeros((1, len(ramp)))
        if plan.coverage:
            people, is_eligible = (
                self.past.people[:, -1].sum(axis=-1),
                threshold[:, -1:] > states.FLOORS,
            )
            treated = people[:, states.TREATED].sum(axis=1, keepdims=True)
            waiting = (people[:, states.DIAGNOSED] * is_eligible + people[:, states.FAILING]).sum(
                axis=1, keepdims=True
            )
            today = np.minimum(treated / (treated + waiting + TINY), plan.coverage)
            coverage = np.maximum(today + (plan.coverage - today) * ramp, TINY)
        return Treatment(
            places,
            places,
            coverage,
            threshold,
            np.where(is_future, self._second_line, 1)[np.newaxis],
        )

    def outcome(self, plan: Plan, years: int = 0) -> Outcome:
        """Behaviour moves from its calibrated level by as much as the curves do from today's spending."""
        programmes, data, current = self.programmes, self.model.data, self.programmes.current
        elapsed = np.arange(len(data.years)) - self.future.start + 1
        ramp = np.clip(elapsed / (self.evaluated if plan.is_gradual else 1), 0, 1)
        saving = 1 - plan.efficiency * programmes.is_direct
        effective = (
            current + ramp[:, np.newaxis] * (plan.spending / saving - current)[:, np.newaxis]
        )
        changes = [
            (c.name, c.outcome(effective[..., c.programme]) - c.outcome(current[c.programme]))
            for c in self.curves
        ]
        own = self.future[: years or None]
        treatment = self._treatment(plan, effective, ramp)
        run = Trajectory(
            self.model, shifted(self.values, data, changes), treatment, own, self.past.people[:, -1]
        )

        spending = (effective * saving)[:, own.start : own.stop]
        if plan.coverage and programmes.is_art.any():
            used = self._places_used(run.people) * self.art_cost * (1 - plan.efficiency)
            spending = np.where(
                programmes.is_art,
                np.maximum(((used[:, 1:] + used[:, :-1]) / 2)[..., None], spending),
                spending,
            )
        growth = (spending @ programmes.is_direct + TINY) / (current @ programmes.is_direct + TINY)
        spending = np.where(programmes.is_indirect, current * growth[..., np.newaxis], spending)
        return Outcome(run, spending * plan.has_overheads)

    def without_past(self) -> tuple[list[int], Trajectory]:
        """The programmes that had an effect before the scenarios, and a batch: the past as it was, and
        then without each one in the years in which it had spending. All go on as entered afterwards."""
        programmes, data = self.programmes, self.model.data
        was_on = (programmes.past > 0) & (np.arange(len(data.years)) < self.future.start)[
            :, np.newaxis
        ]
        has_effect = {curve.programme for curve in self.curves} | set(
            np.flatnonzero(programmes.is_art).tolist()
        )
        listed = [at for at in sorted(has_effect) if was_on[:, at].any()]
        is_off = (
            np.array([-1, *listed])[:, None, None] == np.arange(len(programmes.names))
        ) & was_on
        changes = [
            (
                c.name,
                is_off[..., c.programme] * (c.at_zero - c.outcome(programmes.past[:, c.programme])),
            )
            for c in self.curves
        ]
        entered, has_art = self._entered, ~(is_off @ programmes.is_art)
        treatment = Treatment(
            entered.first * has_art,
            entered.last * has_art,
            entered.coverage,
            entered.threshold,
            entered.second_line,
        )
        years = range(self.future.start + self.evaluated)
        return listed, Trajectory(self.model, shifted(self.values, data, changes), treatment, years)
