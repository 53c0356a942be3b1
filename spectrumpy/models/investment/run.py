"""The module's run: the calibrated model, its scenarios, and their bands where MCMC has been run."""

from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from typing import Any

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.exhibits import ResultRow
from spectrumpy.core.snapshot import Inputs
from spectrumpy.core.years import describe_years
from spectrumpy.models.investment import states
from spectrumpy.models.investment.catalogue import ROUTES
from spectrumpy.models.investment.data import MODEL_INPUTS, Data
from spectrumpy.models.investment.engine import Model, Trajectory, Treatment
from spectrumpy.models.investment.programmes import Programmes
from spectrumpy.models.investment.scenarios import STANDARD, THRESHOLDS, Outcome, Plan, Planner
from spectrumpy.text.errors import InputError, NotCalculatedError
from spectrumpy.text.i18n import N_, _

PLAN_INPUTS = (
    *MODEL_INPUTS,
    *(
        f"invest_{name}"
        for name in ("calibration", "programmes", "spending", "effects", "start", "horizon")
    ),
    *(
        f"invest_{name}"
        for name in ("first_line_cost", "second_line_cost", "efficiency", "discount")
    ),
    "invest_objective",
    "invest_weights",
)
#: What each kept result was made from, and the task that makes it.
MADE_FROM = {
    "invest_posterior": (MODEL_INPUTS, "sample"),
    "invest_optimum": (PLAN_INPUTS, "optimise"),
    "invest_least": ((*PLAN_INPUTS, "invest_target"), "least_budget"),
}
CONVERGED = 1.1


def _eligible(run: Trajectory, stages: int) -> Array:
    """Those on ART, and all others in so many of the lowest stages, diagnosed or not."""
    untreated = run.people[:, 1:, 1 : states.TREATED.start]
    by_stage = untreated.reshape(*untreated.shape[:2], 3, 4, -1)
    return by_stage[:, :, :, 4 - stages :].sum(axis=(2, 3)) + run.count(states.TREATED)


#: Id to (label, a run and the discount rate to [batch, year, population]).
MEASURES: dict[str, tuple[str, Callable[[Trajectory, float], Array]]] = {
    "new_infections": (N_("New HIV infections"), lambda run, rate: run.infections),
    "plhiv": (N_("People living with HIV"), lambda run, rate: run.count(states.INFECTED)),
    "aids_deaths": (N_("HIV deaths"), lambda run, rate: run.deaths),
    "diagnosed": (
        N_("People who know that they have HIV"),
        lambda run, rate: run.count(states.AWARE),
    ),
    "on_art": (N_("Receiving ART"), lambda run, rate: run.count(states.TREATED)),
    "on_second_line": (
        N_("Receiving second-line ART"),
        lambda run, rate: run.count(states.SECOND_LINE),
    ),
    "eligible_350": (N_("Eligible under CD4 350"), lambda run, rate: _eligible(run, 2)),
    "eligible_500": (N_("Eligible under CD4 500"), lambda run, rate: _eligible(run, 3)),
    "dalys": (N_("DALYs"), Trajectory.dalys),
}
AVERTED = {
    "infections_averted": (N_("Infections averted"), "new_infections"),
    "dalys_averted": (N_("DALYs averted"), "dalys"),
}
ROW_IDS = {
    **{name: label for name, (label, _measure) in (MEASURES | AVERTED).items()},
    "spending": N_("Spending in the year, not discounted"),
    "spending_by_programme": N_("The same, with the programme as the group"),
    "prevalence": N_("HIV prevalence at mid-year, with the population as the group"),
    "infections_by_route": N_("New infections, with the route as the group"),
    **{f"{name}_by_population": N_("With the population as the group") for name in MEASURES},
}


def model_years(inputs: Inputs) -> range:
    years = range(int(inputs["invest_first_year"][0]), inputs.years.stop)
    if len(years) < 2:
        raise InputError(
            _("Investment: the model's first year must come before the projection's last.")
        )
    return years


class Scenarios:
    """Every scenario for one batch of values. Arrays are [batch, year, ...] over the model's years."""

    def __init__(self, planner: Planner, plans: Mapping[str, Plan]) -> None:
        self.planner, self._plans, self._outcomes = planner, plans, dict[str, Outcome]()

    def outcome(self, scenario: str) -> Outcome:
        if scenario not in self._outcomes:
            self._outcomes[scenario] = self.planner.outcome(self._plans[scenario])
        return self._outcomes[scenario]

    def joined(self, scenario: str, measure: Callable[[Trajectory], Array]) -> Array:
        return np.concatenate(
            [measure(self.planner.past), measure(self.outcome(scenario).run)], axis=1
        )

    def by_population(self, scenario: str, name: str) -> Array:
        if name in AVERTED:
            return self.by_population("no_programmes", AVERTED[name][1]) - self.by_population(
                scenario, AVERTED[name][1]
            )
        return self.joined(scenario, lambda run: MEASURES[name][1](run, self.planner.discount))

    def total(self, scenario: str, name: str) -> Array:
        """Spending is NaN before the scenarios begin."""
        if name != "spending":
            return self.by_population(scenario, name).sum(axis=-1)
        spending = self.outcome(scenario).spending.sum(axis=-1)
        return np.pad(spending, ((0, 0), (self.planner.future.start, 0)), constant_values=np.nan)


class Investment:
    def __init__(self, inputs: Inputs) -> None:
        self.inputs, self.data = inputs, Data(inputs.records, model_years(inputs))
        self.model, self.years = Model(self.data), self.data.years
        self.positions = self.data.positions(inputs.records["invest_calibration"])
        self.fitted = self._as_entered(self.positions)

    def _as_entered(self, positions: Array) -> Trajectory:
        values = self.data.values(positions)
        return Trajectory(self.model, values, Treatment.as_entered(values), range(len(self.years)))

    def kept(self, input_id: str) -> Mapping[str, Any]:
        """What a task found, if it was run on these very inputs."""
        found, (made_from, task) = self.inputs.saved[input_id], MADE_FROM[input_id]
        if found.get("fingerprint") == self.inputs.fingerprint(*made_from):
            return found
        raise NotCalculatedError(task, has_run_before=bool(found))

    def has(self, input_id: str) -> bool:
        try:
            return bool(self.kept(input_id))
        except NotCalculatedError:
            return False

    @cached_property
    def warnings(self) -> list[str]:
        found = []
        entered = self.fitted.values["on_art"][0, :, 0]
        is_short = self.fitted.count(states.TREATED)[0].sum(axis=-1) < 0.95 * entered
        last = max((each.year for each in self.data.observations), default=self.years[-1])
        if years := [year for year in np.array(self.years)[is_short] if year <= last]:
            found.append(
                _("in {years} too few are diagnosed and eligible for the numbers on ART.").format(
                    years=describe_years(years)
                )
            )
        if self.data.observations and not self.positions.any():
            found.append(_("the model is not calibrated. See the Calculate menu."))
        if (
            self.has("invest_posterior")
            and self.kept("invest_posterior")["r_hat"].max() > CONVERGED
        ):
            found.append(
                _("MCMC has not converged, so its bands are not reliable. Give it more iterations.")
            )
        if self.inputs.saved["invest_optimum"] and not self.has("invest_optimum"):
            found.append(
                _(
                    "the inputs have changed, so the optimised scenario is left out until you optimise again."
                )
            )
        return [_("Investment: {text}").format(text=text) for text in found]

    @cached_property
    def fitted_draws(self) -> Trajectory | None:
        return (
            self._as_entered(self.kept("invest_posterior")["positions"])
            if self.has("invest_posterior")
            else None
        )

    @cached_property
    def programmes(self) -> Programmes:
        return Programmes(self.inputs.records, self.data)

    def _planner(self, positions: Array) -> Planner:
        return Planner(self.inputs, self.model, self.programmes, self.data.values(positions))

    @cached_property
    def planner(self) -> Planner:
        if not self.programmes.names:
            raise InputError(_("Investment has no programmes yet. See Edit > Investment plans."))
        return self._planner(self.positions)

    @cached_property
    def plans(self) -> dict[str, Plan]:
        planner, current, records = (
            self.planner,
            self.programmes.current[np.newaxis],
            self.inputs.records,
        )
        plans = {"no_programmes": Plan(0 * current, has_overheads=False), "current": Plan(current)}
        if self.has("invest_optimum"):
            optimum = self.kept("invest_optimum")
            plans["optimised"] = Plan(
                optimum["spending"][optimum["multiples"] == 1], planner.efficiency
            )
        plans |= {name: planner.universal(threshold) for name, threshold in THRESHOLDS.items()}
        typed = {
            (row["scenario"], row["programme"]): row.get("spending")
            for row in records["invest_budgets"]
        }
        for row in records["invest_scenarios"]:
            own = [typed[row["name"], programme] for programme in self.programmes.names]
            plans[row["name"]] = Plan(
                np.array(
                    [
                        [
                            old if new is None else new
                            for old, new in zip(current[0], own, strict=True)
                        ]
                    ]
                ),
                planner.efficiency * (row.get("is_efficient") == "yes"),
                row.get("threshold", 0),
                row.get("coverage", 0) / 100,
                row.get("is_gradual") == "yes",
            )
        return plans

    @property
    def labels(self) -> dict[str, str]:
        return {name: _(STANDARD[name]) if name in STANDARD else name for name in self.plans}

    @cached_property
    def central(self) -> Scenarios:
        return Scenarios(self.planner, self.plans)

    @cached_property
    def _drawn(self) -> Scenarios | None:
        if not self.has("invest_posterior"):
            return None
        return Scenarios(self._planner(self.kept("invest_posterior")["positions"]), self.plans)

    def bounds(self, measure: Callable[[Scenarios], Array]) -> Array | None:
        """[2, ...] the central 95% over the posterior, widened if need be to hold the central figure."""
        if self._drawn is None:
            return None
        lower, upper = np.percentile(measure(self._drawn), [2.5, 97.5], axis=0)
        central = measure(self.central)[0]
        return np.array([np.minimum(lower, central), np.maximum(upper, central)])

    def _rows_of(self, scenario: str) -> Iterator[tuple[str, str, Array, Array | None]]:
        central = self.central
        for name in (*MEASURES, *AVERTED, "spending"):
            bounds = self.bounds(lambda batch, name=name: batch.total(scenario, name))  # type: ignore[misc]
            yield name, "", central.total(scenario, name)[0], bounds
        breakdowns = [
            *(
                (f"{name}_by_population", self.data.names, central.by_population(scenario, name))
                for name in MEASURES
            ),
            (
                "prevalence",
                self.data.names,
                100 * central.joined(scenario, lambda run: run.prevalence),
            ),
            (
                "infections_by_route",
                list(ROUTES),
                central.joined(scenario, lambda run: run.by_route.sum(axis=-1)),
            ),
            ("spending_by_programme", self.programmes.names, central.outcome(scenario).spending),
        ]
        for name, groups, table in breakdowns:
            yield from (
                (name, group, values, None)
                for group, values in zip(groups, table[0].T, strict=True)
            )

    def rows(self) -> Iterator[ResultRow]:
        for scenario in self.plans:
            for name, group, values, bounds in self._rows_of(scenario):
                for at, year in enumerate(self.years[-len(values) :]):
                    ends = () if bounds is None else bounds[:, at].tolist()
                    yield ResultRow(
                        scenario, name, group, "both", "all", year, float(values[at]), *ends
                    )
