"""The module's run: the calibrated model, its scenarios, and their bands where MCMC has been run."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.cautions import as_caution, blocking, serious
from spectrumpy.core.records import Record
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.investment import cautions
from spectrumpy.models.investment.equations.curves import Responses
from spectrumpy.models.investment.equations.engine import Model, Trajectory
from spectrumpy.models.investment.equations.scenarios import Plan, Planner
from spectrumpy.models.investment.equations.treatment import Treatment
from spectrumpy.models.investment.inputs.catalogue import AIM_INDICATORS, STANDARD, THRESHOLDS
from spectrumpy.models.investment.inputs.data import Data, Values, model_years
from spectrumpy.models.investment.inputs.spending import Spending
from spectrumpy.models.investment.run.saved import MADE_FROM, fingerprint
from spectrumpy.models.investment.run.scenarios import Scenarios
from spectrumpy.text.errors import InputError, NotCalculatedError
from spectrumpy.text.i18n import _

#: The greatest R-hat of chains that have converged.
CONVERGED = 1.1


class Investment:
    def __init__(self, inputs: Inputs) -> None:
        self.inputs, self.data = inputs, Data(inputs.records, model_years(inputs))
        self.model, self.years = Model(self.data), self.data.years
        self.currency = "".join(inputs.names["invest_currency"])
        self.positions = self.data.positions(inputs.records["invest_calibration"])
        self._values = self.data.values(self.positions)
        self.fitted = self._as_entered(self._values)
        self._has_aim = bool(inputs.others and inputs.others.has("aim"))
        self._fingerprints: dict[str, str] = {}

    def _as_entered(self, values: Values) -> Trajectory:
        return Trajectory(self.model, values, Treatment.as_entered(values), range(len(self.years)))

    def has(self, result_id: str) -> bool:
        """Whether a long calculation has been run on these very inputs."""
        found = self.inputs.saved[result_id]
        if found and result_id not in self._fingerprints:
            self._fingerprints[result_id] = fingerprint(self.inputs, result_id)
        return bool(found) and found.get("fingerprint") == self._fingerprints[result_id]

    def saved(self, result_id: str) -> Mapping[str, Any]:
        if self.has(result_id):
            return self.inputs.saved[result_id]
        has_run_before = bool(self.inputs.saved[result_id])
        raise NotCalculatedError(MADE_FROM[result_id][1], has_run_before)

    @cached_property
    def _drawn_values(self) -> Values | None:
        if not self.has("invest_posterior"):
            return None
        return self.data.values(self.saved("invest_posterior")["positions"])

    @cached_property
    def fitted_draws(self) -> Trajectory | None:
        return self._as_entered(self._drawn_values) if self._drawn_values else None

    @cached_property
    def aim(self) -> dict[str, Array]:
        """AIM's figures for all ages over the model's years, if it is active and has an epidemic."""
        others, own = self.inputs.others, self.inputs.years
        if not self._has_aim or others is None:
            return {}
        try:
            found = {name: others.series(name, age="all") for name in AIM_INDICATORS}
        except InputError:
            return {}
        found = {
            name: np.interp(self.years, own, each, left=np.nan) for name, each in found.items()
        }
        return found if np.nansum(found["plhiv"]) else {}

    @cached_property
    def spending(self) -> Spending:
        return Spending(self.inputs)

    def _responses(self, values: Values) -> Responses:
        keeps_ends = self.inputs.choices["invest_curve_rule"] == "typed"
        effects = self.inputs.records["invest_effects"]
        return Responses(effects, self.spending, self.data, values, keeps_ends)

    @cached_property
    def responses(self) -> Responses:
        return self._responses(self._values)

    @cached_property
    def planner(self) -> Planner:
        if not self.inputs.records["invest_programmes"]:
            raise InputError(_("Investment has no programmes yet. See Edit > Investment plans."))
        if not (self.spending.planned.any() or self.responses.curves):
            raise InputError(_("Investment has no spending yet. See Edit > Investment plans."))
        return Planner(self.inputs, self.model, self.responses, self._values)

    def optimised(self, spending: Array) -> Plan:
        """The plan of [programme] spending that the optimiser found."""
        return Plan(self.spending.reallocated(spending[np.newaxis]), self.planner.efficiency)

    @property
    def optimum(self) -> Array:
        """[programme]: the best use of the user's budget."""
        found = self.saved("invest_optimum")
        return found["spending"][found["multiples"] == found.get("chosen", 1)][0]

    def _own_plan(self, scenario: Record) -> Plan:
        spending = self.spending.planned.copy()
        for row in self.inputs.records["invest_budgets"]:
            if row["scenario"] == scenario["name"] and "spending" in row:
                spending[:, self.spending.names.index(row["programme"])] = row["spending"]
        plan = Plan(
            spending[np.newaxis],
            self.planner.efficiency * (scenario.get("is_efficient") == "yes"),
            scenario.get("threshold", 0),
            scenario.get("coverage", 0) / 100,
            scenario.get("is_gradual") == "yes",
        )
        return self.planner.widening(plan)

    @cached_property
    def plans(self) -> dict[str, Plan]:
        planner, planned = self.planner, self.spending.planned[np.newaxis]
        plans = {"no_programmes": Plan(0 * planned, has_overheads=False), "current": Plan(planned)}
        if self.has("invest_optimum"):
            plans["optimised"] = self.optimised(self.optimum)
        plans |= planner.universal(plans["current"])
        if self.spending.withdrawals:
            plans["funding_withdrawn"] = Plan(self.spending.after_withdrawals()[np.newaxis])
        if self.has("invest_remainder"):
            best = self.saved("invest_remainder")["spending"]
            later = len(self.years) - len(best)  # The projection may have been lengthened since.
            best = np.pad(best, ((0, max(later, 0)), (0, 0)), "edge")[: len(self.years)]
            plans["funding_withdrawn_optimised"] = Plan(best[np.newaxis])
        scenarios = self.inputs.records["invest_scenarios"]
        return plans | {row["name"]: self._own_plan(row) for row in scenarios}

    @property
    def labels(self) -> dict[str, str]:
        """The scenarios to show. A universal one narrower than the country's own threshold is left out."""
        passed = [name for name, threshold in THRESHOLDS.items() if threshold <= 500]
        passed = [name for name in passed if THRESHOLDS[name] < self.planner.narrowest_threshold]
        shown = (name for name in self.plans if name not in passed)
        return {name: _(STANDARD[name]) if name in STANDARD else name for name in shown}

    def scenarios(self, plans: Mapping[str, Plan], planner: Planner | None = None) -> Scenarios:
        suppressed = float(self.inputs["invest_suppressed"][0]) / 100
        return Scenarios(planner or self.planner, plans, suppressed)

    @cached_property
    def central(self) -> Scenarios:
        return self.scenarios(self.plans)

    @cached_property
    def _drawn(self) -> Scenarios | None:
        if (values := self._drawn_values) is None:
            return None
        planner = Planner(self.inputs, self.model, self._responses(values), values)
        return self.scenarios(self.plans, planner)

    def bounds(self, measure: Callable[[Scenarios], Array]) -> Array | None:
        """[2, ...] the central 95% over the posterior, widened if need be to hold the central figure."""
        if self._drawn is None:
            return None
        lower, upper = np.percentile(measure(self._drawn), [2.5, 97.5], axis=0)
        central = measure(self.central)[0]
        return np.array([np.minimum(lower, central), np.maximum(upper, central)])

    @cached_property
    def fit_cautions(self) -> list[str]:
        return list(cautions.calibration(self.fitted, bool(self.positions.any())))

    @cached_property
    def curve_cautions(self) -> list[str]:
        effects = [row["programme"] for row in self.inputs.records["invest_effects"]]
        idle = cautions.idle_programmes(self.responses, effects)
        return [*cautions.curve_conflicts(self.responses, self.fitted), *idle]

    @property
    def aim_cautions(self) -> list[str]:
        """For the last year before the scenarios."""
        year = min(max(int(self.inputs["invest_start"][0]) - 1, self.years.start), self.years[-1])
        return list(cautions.unlike_aim(self.fitted, self.aim, year))

    def _widening_cautions(self, name: str, plan: Plan) -> list[str]:
        plans = {"wider": plan, "usual": replace(plan, threshold=0, narrower=None)}
        pair = self.scenarios(plans)
        deaths = (float(pair.summed(each, "aids_deaths")[0]) for each in plans)
        on_art = (pair.total(each, "on_art")[0, self.planner.evaluated] for each in plans)
        return [*cautions.crowded_out(name, *deaths)] or [*cautions.no_spare_places(name, *on_art)]

    def _art_money_cautions(self, name: str, plan: Plan) -> list[str]:
        is_art, years = self.spending.is_art, self.planner.evaluated
        if not ((plan.spending[0] - self.spending.planned)[years] @ is_art > 0).any():
            return []
        outcome, count = self.central.outcome(name), years.stop - years.start
        at_ends = self.planner.cost_of_art(outcome.run.people)[0, 1 : count + 1]
        spent = (outcome.spending[0, :count] @ is_art).sum()
        return list(cautions.unused_art_money(name, at_ends.sum() * (1 - plan.efficiency), spent))

    @cached_property
    def plan_cautions(self) -> list[str]:
        found = list(cautions.underfunded_art(self.central.outcome("current").run))
        for name in (row["name"] for row in self.inputs.records["invest_scenarios"]):
            plan = self.plans[name]
            if plan.threshold > self.planner.narrowest_threshold and not plan.coverage:
                found += self._widening_cautions(name, plan)
            found += self._art_money_cautions(name, plan)
        return [*found, *self.curve_cautions]

    def _saved_cautions(self) -> Iterator[str]:
        if (
            self.has("invest_posterior")
            and self.saved("invest_posterior")["r_hat"].max() > CONVERGED
        ):
            yield serious(
                _("MCMC has not converged"),
                _(
                    "MCMC has not converged, so its bands are not reliable. Give it more iterations."
                ),
                "invest_iterations",
            )
        results = "invest_optimum", "invest_remainder"
        if any(self.inputs.saved[name] and not self.has(name) for name in results):
            yield serious(
                _("The optimum is out of date"),
                _(
                    "the inputs have changed, so the optimised scenario is left out until you optimise again."
                ),
                "invest_budget",
                "optimise",
            )

    @cached_property
    def warnings(self) -> list[str]:
        found = [*cautions.missing_behaviour(self.data), *self.fit_cautions, *self.aim_cautions]
        found += [*cautions.unmeasured_key_populations(self.data), *self._saved_cautions()]
        others = []
        try:
            if self.inputs.records["invest_programmes"]:
                found += self.plan_cautions
            if self.has("invest_optimum"):
                others.append(cautions.closed_programmes(self.spending, self.optimum))
        except InputError as error:
            others.append(
                blocking(_("The scenarios cannot be calculated"), str(error), "invest_programmes")
            )
        return [
            *(
                as_caution(text).reworded(_("Investment: {text}").format(text=text))
                for text in found
            ),
            *filter(None, others),
        ]
