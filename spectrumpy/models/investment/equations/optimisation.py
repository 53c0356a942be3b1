"""The best use of a budget, and the least budget that meets a target."""

from collections.abc import Callable
from functools import partial
from itertools import count
from typing import NamedTuple

import numpy as np

from spectrumpy.core.arrays import TINY, Array
from spectrumpy.core.module import Progress
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.investment.equations import descent, states
from spectrumpy.models.investment.equations.scenarios import Plan, Planner
from spectrumpy.models.investment.inputs.catalogue import OBJECTIVES
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import format_number

#: The budgets of the curve, as multiples of current spending on the direct programmes.
MULTIPLES = np.array([0.25, 0.5, 0.75, 1, 1.25, 1.5, 2, 3])
_STARTS, _OTHER_STARTS = 12, 3
#: Rounds for each programme: from every start, and then from the best start of each budget.
_ROUGH_ROUNDS, _FINE_ROUNDS = 6, 7
#: The fine rounds try about so many points each, and begin with this share of the mean spending.
_BATCH, _FINE_STEP = 32, 0.1
#: The search for the least budget goes up to this multiple. It shares out so many budgets roughly,
#: and then refines the least so often, for so many rounds a programme.
_MOST_MULTIPLE, _TRIED, _REFINEMENTS, _REFINING_ROUNDS = 10, 7, 3, 2


class Optima(NamedTuple):
    multiples: Array
    #: [multiple, programme]
    spending: Array
    #: The multiple that is the user's own budget.
    chosen: float


class Optimiser:
    """It shares a budget among the direct programmes, and keeps to that from the year `first` on.
    Until then the spending is the [year, programme] `usual`, whose shares are its first start."""

    def __init__(
        self, inputs: Inputs, planner: Planner, usual: Array | None = None, first: int = 0
    ) -> None:
        self._planner, self._spending = planner, planner.spending
        self._is_free = self._spending.is_direct
        if not self._is_free.any():
            raise InputError(_("There are no programmes to optimise. See Edit > Investment plans."))
        self._efficiency = planner.efficiency if usual is None else 0
        self._usual = self._spending.planned if usual is None else usual
        self._first = first or planner.future.start
        self._current = self._spending.current[self._is_free]
        self.budget = float(self._current.sum())
        objective = inputs.choices["invest_objective"]
        mix = dict(zip(list(OBJECTIVES)[1:], inputs["invest_weights"][0], strict=True))
        self._weights = mix if objective == "mix" else {objective: 1.0}
        horizon = int(inputs["invest_horizon"][0]) - self._spending.years.start
        self._stop = min(max(horizon, self._first) + 1, planner.future.stop)
        self._random = np.random.default_rng(int(inputs["invest_seed"][0]))
        self._read_limits()

    def _read_limits(self) -> None:
        planner = self._planner
        rows = [self._spending.rows[at] for at in np.flatnonzero(self._is_free)]
        self._least = np.array([row.get("floor", 0.0) for row in rows])
        self._protected = self._current * [row.get("floor_percent", 0) / 100 for row in rows]
        self.ceilings = np.array([row.get("ceiling", np.inf) for row in rows])
        people = planner.outcome(Plan(self._usual[np.newaxis])).run.people
        on_art = planner.cost_of_art(people[0, self._first - planner.future.start])
        self._on_art = on_art * (1 - self._efficiency) * self._spending.is_art[self._is_free]
        self._all_floors = np.maximum.reduce([self._least, self._protected, self._on_art])
        for row, floor, ceiling in zip(rows, self._all_floors, self.ceilings, strict=True):
            if floor > ceiling:
                message = _(
                    "The ceiling of “{name}” is below {floor}: its floor, or the cost of those on ART."
                )
                raise InputError(message.format(name=row["name"], floor=format_number(floor, 0)))

    def floors(self, budgets: Array) -> Array:
        """[budget, programme]. A floor in money always holds. One in percent shrinks with a budget
        below the current one. Those on ART come next, as far as the budget goes."""
        shrinking = np.minimum(budgets / (self.budget or 1), 1)[:, np.newaxis]
        floors = np.tile(self._least, (len(budgets), 1))
        for wanted in (self._protected * shrinking, self._on_art):
            more = np.maximum(wanted - floors, 0)
            left = np.maximum(budgets - floors.sum(axis=1), 0)
            floors += more * np.minimum(left / (more.sum(axis=1) + TINY), 1)[:, np.newaxis]
        return floors

    def _require(self, budget: float) -> None:
        """The message's sums are of everything, as the user's budgets are."""
        if budget < self._least.sum() * (1 - 1e-9) or budget <= 0:
            fixed, overhead = (
                self._spending.current @ self._spending.is_fixed,
                self._spending.overhead,
            )
            needed, total = (
                format_number(fixed + overhead * direct, 0)
                for direct in (self._least.sum(), budget)
            )
            message = _(
                "The floors and fixed costs need {needed} a year, and the budget is {budget}."
            )
            raise InputError(message.format(needed=needed, budget=total))

    def whole(self, direct: Array) -> Array:
        """[batch, year, programme] spending for [batch, direct programme] spending."""
        whole = np.tile(self._usual, (len(direct), 1, 1))
        whole[:, self._first :, self._is_free] = direct[:, np.newaxis]
        return whole

    def _on_average(self, direct: Array) -> Array:
        """[batch, programme] over the evaluation, with the fixed and indirect costs."""
        whole = self._spending.with_indirect(self.whole(direct))
        return whole[:, self._planner.evaluated].mean(axis=1)

    def _objective(self, plan: Plan) -> Array:
        planner = self._planner
        run = planner.outcome(plan, stop=self._stop).run
        worth = planner.worth[planner.future.start : self._stop]
        parts: dict[str, Callable[[], Array]] = {
            "infections": lambda: run.infections.sum(axis=-1) @ worth,
            "deaths": lambda: run.deaths.sum(axis=-1) @ worth,
            "dalys": lambda: planner.dalys(run).sum(axis=-1) @ worth,
            "prevalence": lambda: run.people[:, -1, states.INFECTED].sum(axis=(1, 2)),
        }
        total = sum(weight * parts[name]() for name, weight in self._weights.items() if weight)
        return total + np.zeros(len(plan.spending))

    def cost(self, direct: Array) -> Array:
        """[batch]: the weighted sum of the discounted outcomes up to the horizon."""
        return self._objective(Plan(self.whole(direct), self._efficiency))

    @property
    def current_cost(self) -> float:
        return float(self._objective(Plan(self._usual[np.newaxis]))[0])

    def _within(self, budgets: Array, floors: Array) -> Callable[[Array], Array]:
        return partial(descent.within, budgets=budgets, floors=floors, ceilings=self.ceilings)

    def _rough(
        self, budgets: Array, floors: Array, starts: list[int], after_round: Callable[[], None]
    ) -> tuple[Array, Array]:
        """For each budget, the best of a short descent from so many starts, and its cost."""
        each, firsts = budgets.repeat(starts), np.cumsum([0, *starts[:-1]])
        shares = self._random.dirichlet(np.ones(len(self._current)), len(each))
        usual = self._usual[self._first, self._is_free]
        shares[firsts] = usual / (usual.sum() or 1)
        points, costs = descent.descend(
            self.cost,
            shares * each[:, None],
            self._within(each, floors.repeat(starts, axis=0)),
            self._random,
            _ROUGH_ROUNDS * len(self._current),
            after_round,
            tries=max(_BATCH // len(each), 1),
        )
        best = [rows[costs[rows].argmin()] for rows in np.split(np.arange(len(each)), firsts[1:])]
        return points[best], costs[best]

    def _refined(
        self,
        budgets: Array,
        floors: Array,
        points: Array,
        rounds_each: int,
        after_round: Callable[[], None],
    ) -> tuple[Array, Array]:
        """A descent from one good point for each budget."""
        return descent.descend(
            self.cost,
            points,
            self._within(budgets, floors),
            self._random,
            rounds_each * len(self._current),
            after_round,
            tries=_BATCH // len(budgets),
            first_step=_FINE_STEP,
        )

    def _best(self, budgets: Array, starts: list[int], after_round: Callable[[], None]) -> Array:
        floors = self.floors(budgets)
        points = self._rough(budgets, floors, starts, after_round)[0]
        return self._refined(budgets, floors, points, _FINE_ROUNDS, after_round)[0]

    def across_budgets(self, total: float, progress: Progress) -> Optima:
        """`total` is the user's budget with its fixed and indirect costs, or zero for the current."""
        spending, done = self._spending, count(1)
        own = (total - spending.current @ spending.is_fixed) / spending.overhead
        own = float(own) if total else self.budget
        self._require(own)
        unit = self.budget or own
        chosen = own / unit
        multiples = np.union1d(MULTIPLES[MULTIPLES * unit >= self._least.sum()], chosen)
        starts = [_STARTS if multiple == chosen else _OTHER_STARTS for multiple in multiples]
        rounds = (_ROUGH_ROUNDS + _FINE_ROUNDS) * len(self._current)
        best = self._best(multiples * unit, starts, lambda: progress(next(done), rounds))
        return Optima(multiples, self._on_average(best), chosen)

    def within_usual(self, stop: int, after_round: Callable[[], None]) -> Array:
        """[year, programme]: the best use of what is usually spent from `first` to before `stop`."""
        budget = float((self._usual[self._first : stop] @ self._is_free).mean())
        best: Array = np.zeros((1, len(self._current)))
        if budget or self._least.any():
            self._require(budget)
            best = self._best(np.array([budget]), [_STARTS], after_round)
        return np.concatenate([self.whole(best)[0, :stop], self._usual[stop:]])

    def _just_meeting(self, target: float, failing: Array, meeting: Array) -> Array:
        """The first point that meets the target, on the line from one spending to another that does."""
        for _narrowing in range(3):
            line = np.linspace(failing, meeting, _BATCH)
            first = int(np.append(self.cost(line[:-1]) <= target, True).argmax())
            failing, meeting = line[max(first - 1, 0)], line[first]
        return meeting

    def least_budget(self, reduction: float, progress: Progress) -> Array:
        """[programme] spending that brings the objective this share below that of current spending.
        It keeps every floor in full, and everybody on ART.

        A budget that meets the target is cut until it only just does, and is then shared out better,
        which leaves room for another cut."""
        target, done = (1 - reduction) * self.current_cost, count(1)
        floors, low = np.tile(self._all_floors, (_TRIED, 1)), self._all_floors.sum()
        rounds = (_ROUGH_ROUNDS + _REFINEMENTS * _REFINING_ROUNDS) * len(self._current)

        def after_round() -> None:
            progress(min(next(done), rounds), rounds)

        # The budgets lie closer together at the low end, where money makes more difference.
        budgets = low + max(_MOST_MULTIPLE * self.budget - low, 0) * np.linspace(0, 1, _TRIED) ** 2
        points, costs = self._rough(budgets, floors, [2] * _TRIED, after_round)
        if costs.min() > target:
            points, costs = self._refined(budgets, floors, points, _FINE_ROUNDS, after_round)
        if costs.min() > target:
            message = _(
                "The target is out of reach: {times} times today's budget gives a fall of {fall:.0f}%."
            )
            fall = 100 * (1 - costs.min() / self.current_cost)
            raise InputError(message.format(times=_MOST_MULTIPLE, fall=fall))
        first = int((costs <= target).argmax())
        best = self._just_meeting(target, points[max(first - 1, 0)], points[first])
        for _refinement in range(_REFINEMENTS):
            best = self._cut(target, best, after_round)
        return self._on_average(best[np.newaxis])[0]

    def _cut(self, target: float, meeting: Array, after_round: Callable[[], None]) -> Array:
        """Share out the same budget better, and cut towards the floors what is then not needed."""
        start, floors = meeting[np.newaxis], self._all_floors[np.newaxis]
        better = self._refined(start.sum(axis=1), floors, start, _REFINING_ROUNDS, after_round)[0]
        return self._just_meeting(target, floors[0], better[0])


def after_withdrawals(inputs: Inputs, planner: Planner, progress: Progress) -> Array:
    """[year, programme]: the best use of what is left, found anew as each withdrawal begins."""
    spending, done = planner.spending, count(1)
    firsts = sorted({spending.years.index(each.year) for each in spending.withdrawals})
    if not firsts:
        raise InputError(_("No withdrawal is entered. See Edit > Investment plans."))
    best = spending.after_withdrawals()
    rounds = (_ROUGH_ROUNDS + _FINE_ROUNDS) * int(spending.is_direct.sum())
    for first, stop in zip(firsts, [*firsts[1:], planner.future.stop], strict=True):
        optimiser = Optimiser(inputs, planner, best, first)
        best = optimiser.within_usual(stop, lambda: progress(next(done), rounds * len(firsts)))
    return best
