"""The scenarios' yearly figures, and what each costs and gains."""

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.models.investment.equations import outcomes, states
from spectrumpy.models.investment.equations.engine import Trajectory
from spectrumpy.models.investment.equations.scenarios import Outcome, Plan, Planner
from spectrumpy.text.i18n import N_

#: Each is given by population.
MEASURES = {
    "new_infections": N_("New HIV infections"),
    "plhiv": N_("People living with HIV"),
    "aids_deaths": N_("HIV deaths"),
    "diagnosed": N_("People who know that they have HIV"),
    "on_art": N_("Receiving ART"),
    "on_second_line": N_("Receiving second-line ART"),
    "suppressed": N_("Virally suppressed"),
    "eligible_350": N_("Eligible under CD4 350"),
    "eligible_500": N_("Eligible under CD4 500"),
    "dalys": N_("DALYs"),
    "diagnoses": N_("New diagnoses"),
    "care_costs": N_("Health-care costs"),
}
#: Against no programmes: the label, and the measure.
AVERTED = {
    "infections_averted": (N_("Infections averted"), "new_infections"),
    "dalys_averted": (N_("DALYs averted"), "dalys"),
    "care_savings": (N_("Health-care savings"), "care_costs"),
}


class Account(NamedTuple):
    """Sums over some years, against some counterfactual. Each is [batch]."""

    spending: Array
    care_savings: Array
    infections_averted: Array
    dalys_averted: Array

    @property
    def net_cost(self) -> Array:
        return self.spending - self.care_savings

    def beyond(self, other: "Account") -> "Account":
        return Account(*(own - theirs for own, theirs in zip(self, other, strict=True)))


class Scenarios:
    """Every scenario for one batch of values. Arrays are [batch, year, ...] over the model's years."""

    def __init__(self, planner: Planner, plans: Mapping[str, Plan], suppressed: float) -> None:
        """`suppressed` is the share of those on ART."""
        self.planner, self._plans, self._outcomes = planner, plans, dict[Plan, Outcome]()
        self._measures: dict[str, Callable[[Trajectory], Array]] = {
            "new_infections": lambda run: run.infections,
            "plhiv": lambda run: run.count(states.INFECTED),
            "aids_deaths": lambda run: run.deaths,
            "diagnosed": lambda run: run.count(states.AWARE),
            "on_art": lambda run: run.count(states.TREATED),
            "on_second_line": lambda run: run.count(states.SECOND_LINE),
            "suppressed": lambda run: suppressed * run.count(states.TREATED),
            "eligible_350": lambda run: outcomes.eligible(run, 2),
            "eligible_500": lambda run: outcomes.eligible(run, 3),
            "dalys": planner.dalys,
            "diagnoses": lambda run: run.diagnoses,
            "care_costs": planner.care_costs,
        }

    def _outcome_of(self, plan: Plan) -> Outcome:
        if plan not in self._outcomes:
            narrower = self._outcome_of(plan.narrower) if plan.narrower else None
            self._outcomes[plan] = self.planner.outcome(plan, narrower)
        return self._outcomes[plan]

    def outcome(self, scenario: str) -> Outcome:
        return self._outcome_of(self._plans[scenario])

    def joined(self, scenario: str, measure: Callable[[Trajectory], Array]) -> Array:
        parts = measure(self.planner.past), measure(self.outcome(scenario).run)
        return np.concatenate(parts, axis=1)

    def by_population(self, scenario: str, name: str) -> Array:
        if name not in AVERTED:
            return self.joined(scenario, self._measures[name])
        measure = AVERTED[name][1]
        return self.by_population("no_programmes", measure) - self.by_population(scenario, measure)

    def by_route(self, scenario: str) -> Array:
        return self.joined(scenario, lambda run: run.by_route.sum(axis=-1))

    def total(self, scenario: str, name: str) -> Array:
        """Spending is NaN before the scenarios begin."""
        if name != "spending":
            return self.by_population(scenario, name).sum(axis=-1)
        spending = self.outcome(scenario).spending.sum(axis=-1)
        return np.pad(spending, ((0, 0), (self.planner.future.start, 0)), constant_values=np.nan)

    def summed(self, scenario: str, name: str, is_discounted: bool = False) -> Array:
        """[batch] over the years of the evaluation."""
        years = self.planner.evaluated
        yearly = self.total(scenario, name)[:, years]
        return yearly @ self.planner.worth[years] if is_discounted else yearly.sum(axis=1)

    def account(self, scenario: str, is_discounted: bool = False) -> Account:
        """Over the years of the evaluation, against no programmes."""
        return Account(*(self.summed(scenario, name, is_discounted) for name in Account._fields))


def past_accounts(planner: Planner) -> Iterator[tuple[int, Account, Account]]:
    """Each past programme, and its account against the same years without it: as it is, and
    discounted. The gains are counted to the end of the evaluation."""
    listed, batch = planner.without_past()
    measures = planner.care_costs(batch), batch.infections, planner.dalys(batch)
    gains = [(each[1:] - each[0]).sum(axis=-1) for each in measures]
    worth, is_past = planner.worth[: len(batch.years)], np.array(batch.years) < planner.future.start
    for at, programme in enumerate(listed):
        spent = planner.spending.past[: len(worth), programme] * is_past
        yearly = np.array([spent, *(each[at] for each in gains)])[:, np.newaxis]
        yield programme, Account(*yearly.sum(axis=-1)), Account(*yearly @ worth)
