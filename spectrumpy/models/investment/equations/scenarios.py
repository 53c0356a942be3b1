"""What a plan of spending does to the epidemic, from the first year of the scenarios on."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from spectrumpy.core.arrays import TINY, Array
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.investment.equations import outcomes, states
from spectrumpy.models.investment.equations.curves import Responses
from spectrumpy.models.investment.equations.engine import Model, Trajectory
from spectrumpy.models.investment.equations.treatment import Treatment
from spectrumpy.models.investment.inputs.catalogue import THRESHOLDS
from spectrumpy.models.investment.inputs.data import Data, Values
from spectrumpy.models.investment.inputs.spending import Spending
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _


@dataclass(frozen=True, eq=False)
class Plan:
    #: [batch, year, programme] over the model's years. Indirect costs follow, whatever stands here.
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
    #: A plan that this one widens: everybody's chance of ART is at least what it is in that one,
    #: at whatever it costs. The healthier then never take the place of the sicker.
    narrower: Plan | None = None
    #: Whether it costs no more than the narrower plan instead, and fills only its spare places.
    is_within_budget: bool = False


@dataclass(frozen=True)
class Outcome:
    run: Trajectory
    #: [batch, year, programme]
    spending: Array
    art: Treatment


def first_line_cost(entered: float, spending: Spending, data: Data) -> float:
    """A year of first-line ART: as entered, or the latest spending on ART over the people on it then."""
    if entered or not spending.is_art.any():
        return entered
    art = int(spending.is_art.argmax())
    year = max(spending.known[art], default=data.years[spending.future.start - 1])
    people = np.interp(year, data.years, data.estimates["on_art"][0, :, 0])
    if not people or not spending.today[art]:
        raise InputError(_("Investment: enter the cost of a year of first-line ART."))
    return float(spending.today[art] / people)


class Planner:
    """For one batch of the model's values. Years are indices into the model's."""

    def __init__(self, inputs: Inputs, model: Model, responses: Responses, values: Values) -> None:
        self.model, self.responses, self.values = model, responses, values
        self.spending = spending = responses.spending
        self.future, self.evaluated = spending.future, spending.evaluated
        self.discount = float(inputs["invest_discount"][0]) / 100
        self.efficiency = float(inputs["invest_efficiency"][0]) / 100
        #: [year]: what a sum in each of the model's years is worth in the scenarios' first.
        self.worth = (1 + self.discount) ** (self.future.start - np.arange(float(self.future.stop)))
        self._art_coverage = float(inputs["invest_art_coverage"][0]) / 100
        entered_cost = float(inputs["invest_first_line_cost"][0])
        self.art_cost = first_line_cost(entered_cost, spending, model.data)
        second_line_cost = float(inputs["invest_second_line_cost"][0])
        self._second_line = second_line_cost / (self.art_cost or np.inf) or 1
        self._is_art_disability_capped = inputs.choices["invest_art_disability"] == "capped"
        self._is_sicker_first = inputs.choices["invest_art_priority"] == "sicker"
        self._care_costs = states.by_stage_and_art(inputs["invest_care_costs"])
        self._entered = Treatment.as_entered(values)
        self.past = Trajectory(model, values, self._entered, range(self.future.start))

    def dalys(self, run: Trajectory) -> Array:
        return outcomes.dalys(run, self.discount, self._is_art_disability_capped)

    def care_costs(self, run: Trajectory) -> Array:
        """[batch, year, population]: person-years with HIV, times the cost of their health care."""
        return outcomes.person_years(run, self._care_costs)

    def cost_of_art(self, people: Array) -> Array:
        """A year's cost for those on ART among [..., state, population] people."""
        first = people[..., states.FIRST_LINE, :].sum(axis=(-1, -2))
        second = people[..., states.SECOND_LINE, :].sum(axis=(-1, -2))
        return (first + self._second_line * second) * self.art_cost

    @property
    def narrowest_threshold(self) -> float:
        """Of those entered for the scenarios' years."""
        return float(self._entered.threshold[0, self.future.start :].min())

    def universal(self, current: Plan) -> dict[str, Plan]:
        """Each widens the one before, and no programme achieves less than with current spending."""
        spending = self.spending.planned.copy()
        for curve in self.responses.curves:
            if share := self.spending.rows[curve.programme].get("universal"):
                own = spending[:, curve.programme]
                np.maximum(own, curve.spending_for(share / 100), out=own)
        spending *= 1 - self.efficiency * self.spending.is_direct
        plan = Plan(spending[np.newaxis], self.efficiency, 0, self._art_coverage, is_gradual=True)
        plans, narrower = {}, current
        for name, threshold in THRESHOLDS.items():
            narrower = plans[name] = replace(plan, threshold=threshold, narrower=narrower)
        return plans

    def widening(self, plan: Plan) -> Plan:
        """A plan as the widening of itself at each narrower threshold."""
        if not (plan.coverage or self._is_sicker_first):
            return plan
        plan, narrower = replace(plan, is_within_budget=not plan.coverage), None
        for threshold in (200, 350, 500):
            if self.narrowest_threshold <= threshold < plan.threshold:
                narrower = replace(plan, threshold=threshold, narrower=narrower)
        return replace(plan, narrower=narrower)

    def _places_to_fill(self, narrower: Outcome) -> Array:
        """[batch, scenarios' year]: the places in use in the narrower plan, and the fewest that it
        leaves spare from then to the end of the evaluation, or after that to the last year. Nobody
        is taken off ART to make room, so a place that the sicker will need is kept for them."""
        people, first = narrower.run.people, self.future.start
        in_use = people[:, :, states.FIRST_LINE].sum(axis=(-1, -2))
        in_use += self._second_line * people[:, :, states.SECOND_LINE].sum(axis=(-1, -2))
        art = narrower.art
        spare = (art.limits[-1][1] if art.limits else art.closing[:, first:]) - in_use[:, 1:]
        periods = np.split(spare, [self.evaluated.stop - first], axis=1)
        fewest = [np.minimum.accumulate(each[:, ::-1], axis=1)[:, ::-1] for each in periods]
        return np.minimum(in_use[:, :-1], in_use[:, 1:]) + np.concatenate(fewest, axis=1)

    def _coverage(self, plan: Plan, threshold: Array, ramp: Array) -> Array:
        """[batch, year]: from today's under the plan's threshold, to the plan's."""
        if plan.is_within_budget or not (plan.coverage or plan.narrower):
            return np.zeros((1, len(ramp)))
        people = self.past.people[:, -1].sum(axis=-1)
        is_eligible = threshold[:, -1:] > states.QUEUE_FLOORS
        treated = people[:, states.TREATED].sum(axis=1, keepdims=True)
        waiting = (people[:, states.WAITING] * is_eligible).sum(axis=1, keepdims=True)
        today = np.minimum(treated / (treated + waiting + TINY), plan.coverage)
        return np.maximum(today + (plan.coverage - today) * ramp, TINY)

    def _treatment(self, plan: Plan, effective: Array, ramp: Array) -> Treatment:
        entered, is_art = self._entered, self.spending.is_art
        capacity = entered.closing * plan.has_overheads
        if is_art.any():
            capacity = effective @ is_art / self.art_cost
        threshold = entered.threshold
        if plan.narrower:
            threshold = np.maximum(threshold, plan.threshold)
        elif plan.threshold:
            threshold = np.full_like(threshold, plan.threshold)
        second_line = np.full((1, len(ramp)), self._second_line)
        coverage = self._coverage(plan, threshold, ramp)
        return Treatment(capacity, capacity, coverage, threshold, second_line)

    def outcome(self, plan: Plan, narrower: Outcome | None = None, stop: int = 0) -> Outcome:
        """Over the scenarios' years, or those before `stop`. `narrower` is the narrower plan's."""
        spending, years = self.spending, slice(self.future.start, stop or self.future.stop)
        elapsed = np.arange(self.future.stop) - self.future.start + 1
        length = self.evaluated.stop - self.evaluated.start if plan.is_gradual else 1
        ramp = np.clip(elapsed / length, 0, 1)
        prices = 1 - plan.efficiency * spending.is_direct
        # What the plan buys, at today's prices.
        effective = spending.planned + ramp[:, None] * (plan.spending / prices - spending.planned)
        art = self._treatment(plan, effective, ramp)
        if narrower and plan.narrower and plan.is_within_budget:
            limit = plan.narrower.threshold, self._places_to_fill(narrower)
            art = replace(art, limits=(*narrower.art.limits, limit))
        elif narrower:
            art = replace(art, least_chances=narrower.run.start_chances)
        values, start = self.responses.under(effective), self.past.people[:, -1]
        run = Trajectory(self.model, values, art, range(years.start, years.stop), start)

        spent = (effective * prices)[:, years]
        if (plan.coverage or narrower) and not plan.is_within_budget:
            at_ends = self.cost_of_art(run.people) * (1 - plan.efficiency)
            on_art = (at_ends[:, 1:] + at_ends[:, :-1])[..., np.newaxis] / 2
            spent = np.where(spending.is_art, np.maximum(on_art, spent), spent)
        return Outcome(run, spending.with_indirect(spent, years) * plan.has_overheads, art)

    def without_past(self) -> tuple[list[int], Trajectory]:
        """The programmes that had an effect before the scenarios, and a batch: the past as it was, and
        then without each one in the years in which it had spending. All go on as entered afterwards."""
        spending, entered = self.spending, self._entered
        is_past = np.arange(self.future.stop) < self.future.start
        was_on = (spending.past > 0) & is_past[:, np.newaxis]
        has_effect = spending.is_art.copy()
        has_effect[[curve.programme for curve in self.responses.curves]] = True
        listed = np.flatnonzero(has_effect & was_on.any(axis=0)).tolist()
        is_left_out = np.array([-1, *listed])[:, None, None] == np.arange(len(spending.names))
        is_off = is_left_out & was_on
        has_art = ~(is_off @ spending.is_art)
        art = replace(entered, opening=entered.opening * has_art, closing=entered.closing * has_art)
        values = self.responses.without(is_off)
        return listed, Trajectory(self.model, values, art, range(self.evaluated.stop))
