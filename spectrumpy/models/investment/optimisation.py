"""The best use of a budget, and the least budget that meets a target."""

from collections.abc import Callable
from functools import partial
from itertools import count

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.module import Progress
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.investment import descent, states
from spectrumpy.models.investment.scenarios import Plan, Planner
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _
from spectrumpy.text.numbers import format_number

OBJECTIVES = {
    "mix": N_("A weighted mix"),
    "infections": N_("New infections"),
    "prevalence": N_("People with HIV in the last year"),
    "deaths": N_("HIV deaths"),
    "dalys": N_("DALYs"),
}
#: The budgets of the curve, as multiples of today's spending on the programmes that have an effect.
MULTIPLES = np.array([0.25, 0.5, 0.75, 1, 1.25, 1.5, 2, 3])
_STARTS, _OTHER_STARTS, _ROUNDS_EACH = 12, 3, 30
#: The search for the least budget goes up to this multiple, and narrows this often.
_MOST_MULTIPLE, _NARROWINGS, _TRIED = 10, 4, 7


class Optimiser:
    """A budget here is the yearly spending on the programmes that have an effect."""

    def __init__(self, inputs: Inputs, planner: Planner) -> None:
        self._planner, programmes = planner, planner.programmes
        self._free, self.budget = (
            programmes.is_direct,
            float(programmes.current @ programmes.is_direct),
        )
        if not self._free.any():
            raise InputError(_("There are no programmes to optimise. See Edit > Investment plans."))
        rows = [row for row, is_free in zip(programmes.rows, self._free, strict=True) if is_free]
        needed = (
            planner.cost_of_those_on_art * (1 - planner.efficiency) * programmes.is_art[self._free]
        )
        self.floors = np.maximum([row.get("floor", 0.0) for row in rows], needed)
        self.ceilings = np.array([row.get("ceiling", np.inf) for row in rows])
        for row, floor in zip(rows, self.floors, strict=True):
            if floor > row.get("ceiling", np.inf):
                message = _(
                    "The ceiling of “{name}” is below {floor}: its floor, or the cost of those on ART."
                )
                raise InputError(message.format(name=row["name"], floor=format_number(floor, 0)))
        objective = inputs.choices["invest_objective"]
        mix = dict(zip(list(OBJECTIVES)[1:], inputs["invest_weights"][0], strict=True))
        self._weights = mix if objective == "mix" else {objective: 1.0}
        horizon = (
            int(inputs["invest_horizon"][0]) - planner.model.data.years[planner.future.start] + 1
        )
        self._years = min(max(horizon, 1), len(planner.future))
        self._random = np.random.default_rng(int(inputs["invest_seed"][0]))
        self._rounds = _ROUNDS_EACH * len(rows)

    def whole(self, spending: Array) -> Array:
        """[batch, programme] with the fixed and indirect costs put back."""
        current, is_indirect = (
            self._planner.programmes.current,
            self._planner.programmes.is_indirect,
        )
        growth = spending.sum(axis=1, keepdims=True) / self.budget if self.budget else 1
        whole = np.ones((len(spending), 1)) * np.where(is_indirect, current * growth, current)
        whole[:, self._free] = spending
        return whole

    def cost(self, spending: Array, efficiency: float | None = None) -> Array:
        planner = self._planner
        plan = Plan(self.whole(spending), planner.efficiency if efficiency is None else efficiency)
        run, worth = planner.outcome(plan, self._years).run, planner.worth[: self._years]
        parts: dict[str, Callable[[], Array]] = {
            "infections": lambda: run.infections.sum(axis=-1) @ worth,
            "deaths": lambda: run.deaths.sum(axis=-1) @ worth,
            "dalys": lambda: run.dalys(planner.discount).sum(axis=-1) @ worth,
            "prevalence": lambda: run.people[:, -1, states.INFECTED].sum(axis=(1, 2)),
        }
        total = sum(weight * parts[name]() for name, weight in self._weights.items() if weight)
        return total + np.zeros(len(spending))

    def _best(
        self, budgets: Array, starts: list[int], after_round: Callable[[], None]
    ) -> tuple[Array, Array]:
        """For each budget, the best from so many starts. The first start is today's shares."""
        each = budgets.repeat(starts)
        shares = self._random.dirichlet(np.ones(len(self.floors)), len(each))
        shares[np.cumsum([0, *starts[:-1]])] = self._planner.programmes.current[self._free] / (
            self.budget or 1
        )
        constrain = partial(
            descent.within, budgets=each, floors=self.floors, ceilings=self.ceilings
        )
        points, costs = descent.descend(
            self.cost,
            shares * each[:, np.newaxis],
            constrain,
            self._random,
            self._rounds,
            after_round,
        )
        best = [
            rows[costs[rows].argmin()]
            for rows in np.split(np.arange(len(each)), np.cumsum(starts)[:-1])
        ]
        return points[best], costs[best]

    def across_budgets(self, progress: Progress) -> tuple[Array, Array]:
        """The multiples that the floors allow, and the best [multiple, programme] spending for each."""
        if self.floors.sum() > self.budget * (1 + 1e-9) or not self.budget:
            message = _(
                "The floors and those already on ART need {needed} a year, and the budget is {budget}."
            )
            raise InputError(
                message.format(
                    needed=format_number(self.floors.sum(), 0), budget=format_number(self.budget, 0)
                )
            )
        multiples, done = (
            MULTIPLES[(self.floors.sum() <= MULTIPLES * self.budget) | (MULTIPLES == 1)],
            count(1),
        )
        starts = [_STARTS if multiple == 1 else _OTHER_STARTS for multiple in multiples]
        budgets = np.maximum(multiples * self.budget, self.floors.sum())
        return multiples, self.whole(
            self._best(budgets, starts, lambda: progress(next(done), self._rounds))[0]
        )

    def least_budget(self, reduction: float, progress: Progress) -> Array:
        """[programme] spending that brings the objective this share below that of today's."""
        today = self._planner.programmes.current[np.newaxis, self._free]
        target, done = (1 - reduction) * self.cost(today, efficiency=0)[0], count(1)
        low, high = self.floors.sum(), max(_MOST_MULTIPLE * self.budget, self.floors.sum())
        best = None
        for _narrowing in range(_NARROWINGS):
            budgets = np.linspace(low, high, _TRIED)
            points, costs = self._best(
                budgets, [2] * _TRIED, lambda: progress(next(done), _NARROWINGS * self._rounds)
            )
            meeting = np.flatnonzero(costs <= target)
            if not meeting.size and best is None:
                message = _(
                    "The target is out of reach: {times} times today's budget gives a fall of {fall:.0f}%."
                )
                fall = 100 * (1 - costs.min() * (1 - reduction) / target)
                raise InputError(message.format(times=_MOST_MULTIPLE, fall=fall))
            if meeting.size:
                best, low, high = (
                    points[meeting[0]],
                    budgets[max(meeting[0] - 1, 0)],
                    budgets[meeting[0]],
                )
            if not meeting.size or meeting[0] == 0:
                break
        assert best is not None
        return self.whole(best[np.newaxis])[0]
