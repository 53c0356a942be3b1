"""Displays of the scenarios and of the optimal budgets."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import count

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.content import Chart, Figure, Panel, Plots, Row, Series, Table, Trace
from spectrumpy.core.exhibits import Case, Exhibit, Shape, stacked
from spectrumpy.core.indicators import Menu
from spectrumpy.models.investment import fit_exhibits
from spectrumpy.models.investment.catalogue import ROUTES
from spectrumpy.models.investment.run import AVERTED, MEASURES, Investment, Scenarios
from spectrumpy.models.investment.scenarios import Plan
from spectrumpy.text.i18n import N_, _

#: (name, yearly values, their bounds)
_Line = tuple[str, Array, Array | None]
_TOTALS = {
    **{name: label for name, (label, _how) in (MEASURES | AVERTED).items()},
    "spending": N_("Spending"),
}
_CASCADE = "plhiv", "eligible_500", "eligible_350", "diagnosed", "on_art", "on_second_line"


def _yearly(
    title: str,
    subtitle: str,
    unit: str,
    cases: Sequence[Case],
    lines: Callable[[Investment], Iterable[_Line]],
) -> Chart:
    years = range(
        min(case.run.years.start for case in cases), max(case.run.years.stop for case in cases)
    )
    series, styles = [], count()
    for case in cases:
        padding = case.run.years.start - years.start, years.stop - case.run.years.stop
        for name, values, bounds in lines(case.run):
            bounds = (
                None
                if bounds is None
                else np.pad(bounds, ((0, 0), padding), constant_values=np.nan)
            )
            name = f"{case.title}: {name}" if len(cases) > 1 else name
            series.append(
                Series(name, next(styles), np.pad(values, padding, constant_values=np.nan), bounds)
            )
    subtitle = " · ".join(filter(None, (cases[0].title if len(cases) == 1 else "", subtitle)))
    return Chart(title, subtitle, unit, tuple(map(str, years)), series, 2 * (unit == "%"))


def _scenarios(cases: Sequence[Case], option: str) -> Chart:
    def lines(run: Investment) -> Iterator[_Line]:
        for name, label in run.labels.items():
            bounds = (
                run.bounds(lambda batch: batch.total("current", option))
                if name == "current"
                else None
            )
            yield label, run.central.total(name, option)[0], bounds

    return _yearly(_(_TOTALS[option]), _("By scenario"), "", cases, lines)


def _within_scenario(
    title: str, unit: str, lines: Callable[[Investment, str], Iterable[tuple[str, Array]]]
) -> Exhibit:
    def make(cases: Sequence[Case], option: str) -> Chart:
        def own(run: Investment) -> list[_Line]:
            return (
                [(name, values, None) for name, values in lines(run, option)]
                if option in run.plans
                else []
            )

        return _yearly(_(title), cases[0].run.labels[option], _(unit), cases, own)

    def options(run: Investment) -> dict[str, str]:
        return {"current": run.labels["current"]} | run.labels

    return Exhibit(
        title, N_("Under the scenario picked."), Shape.YEARS, make, options, needs=_plans
    )


def _by_population(title: str, unit: str, measure: Callable[[Scenarios, str], Array]) -> Exhibit:
    return _within_scenario(
        title,
        unit,
        lambda run, name: zip(run.data.names, measure(run.central, name)[0].T, strict=True),
    )


def _plans(run: Investment) -> object:
    return run.plans


def _period(run: Investment) -> str:
    first = run.years[run.planner.future.start]
    return f"{first}-{first + run.planner.evaluated - 1}"


def _summed(batch: Scenarios, scenario: str, name: str, is_discounted: bool = False) -> Array:
    planner = batch.planner
    yearly = batch.total(scenario, name)[:, planner.future.start :][:, : planner.evaluated]
    return yearly @ planner.worth[: planner.evaluated] if is_discounted else yearly.sum(axis=1)


def _per(cost: float, gain: float) -> Figure | str:
    """A scenario that gains nothing has no cost-effectiveness, and one that also saves needs none."""
    return "" if gain < 0.5 else _("No extra cost") if cost < 0.5 else Figure(cost / gain, 0)


def _summary_rows(run: Investment) -> Iterator[Row]:
    names, before = ("spending", *AVERTED), np.zeros(3)
    yield Row(_("Totals for {years}").format(years=_period(run)), is_heading=True)
    for scenario, label in list(run.labels.items())[1:]:
        totals = (Figure(_summed(run.central, scenario, name)[0], 0) for name in names)
        now = np.array([_summed(run.central, scenario, name, True)[0] for name in names])
        cost, infections, dalys = now - before
        yield Row(label, (*totals, _per(cost, infections), _per(cost, dalys)))
        before = now if scenario == "current" else before
        ends = [run.bounds(partial(_summed, scenario=scenario, name=name)) for name in names]
        for at, bound in enumerate(
            (_("Lower bound"), _("Upper bound")) if ends[0] is not None else ()
        ):
            yield Row(
                f"    {bound}",
                (*(Figure(pair[at], 0) for pair in ends if pair is not None), "", ""),
            )
    if not run.has("invest_optimum"):
        yield Row(
            _("Optimised"), text=_("Not calculated for these inputs. See the Calculate menu.")
        )
    yield Row(
        _("Note"),
        text=_(
            "Averted is against no programmes. Costs per gain are discounted, and beyond current "
            "spending they are incremental to it."
        ),
    )


_EFFECT_COLUMNS = (
    N_("Spending"),
    N_("Infections averted"),
    N_("DALYs averted"),
    N_("Cost per infection"),
    N_("Cost per DALY"),
)


def _summary(cases: Sequence[Case], option: str) -> Table:
    return stacked(
        _("Summary of scenarios"),
        _("Scenario"),
        list(map(_, _EFFECT_COLUMNS)),
        cases,
        _summary_rows,
    )


def _past_rows(run: Investment) -> Iterator[Row]:
    planner = run.planner
    listed, batch = planner.without_past()
    worth = (1 + planner.discount) ** (
        planner.future.start - np.arange(len(batch.years), dtype=float)
    )
    infections, dalys = (
        each[1:].sum(-1) - each[0].sum(-1)
        for each in (batch.infections, batch.dalys(planner.discount))
    )
    for at, programme in enumerate(listed):
        spent = run.programmes.past[: planner.future.start, programme]
        cost, years = float(spent @ worth[: len(spent)]), np.array(run.years)[np.flatnonzero(spent)]
        figures = (Figure(each.sum(), 0) for each in (spent, infections[at], dalys[at]))
        label = f"{run.programmes.names[programme]}, {years[0]}-{years[-1]}"
        yield Row(
            label, (*figures, _per(cost, infections[at] @ worth), _per(cost, dalys[at] @ worth))
        )
    note = _("Each against the same years without it. The gains are counted to {year}.")
    yield Row(_("Note"), text=note.format(year=run.years[len(batch.years) - 1]))


def _past(cases: Sequence[Case], option: str) -> Table:
    return stacked(
        _("Past programmes"), _("Programme"), list(map(_, _EFFECT_COLUMNS)), cases, _past_rows
    )


def _allocation(
    title: str, name: str, spending: Callable[[Investment], Array]
) -> Callable[[Sequence[Case], str], Chart]:
    def make(cases: Sequence[Case], option: str) -> Chart:
        each = [case.run.programmes for case in cases]
        names = tuple(
            dict.fromkeys(
                n
                for p in each
                for n, is_direct in zip(p.names, p.is_direct, strict=True)
                if is_direct
            )
        )
        series, styles = [], count()
        for case, programmes in zip(cases, each, strict=True):
            for label, amounts in (
                (_("Current spending"), programmes.current),
                (_(name), spending(case.run)),
            ):
                own = dict(zip(programmes.names, amounts, strict=True))
                label = f"{case.title}: {label}" if len(cases) > 1 else label
                label = _("{name} (in all {total})").format(
                    name=label, total=Figure(amounts.sum(), 0)
                )
                series.append(
                    Series(label, next(styles), np.array([own.get(n, np.nan) for n in names]))
                )
        subtitle = _("The totals include fixed and indirect costs")
        return Chart(_(title), subtitle, _("spending a year"), names, series, 0, _("Programme"))

    return make


def _across_budgets(cases: Sequence[Case], option: str) -> Plots:
    panels = [
        Panel(_(label), [], _("Spending a year, millions")) for label, _measure in AVERTED.values()
    ]
    for title, style, run in cases:
        spending = run.kept("invest_optimum")["spending"]
        plans = {"no_programmes": run.plans["no_programmes"]}
        plans |= {
            str(at): Plan(row[np.newaxis], run.planner.efficiency)
            for at, row in enumerate(spending)
        }
        batch, today = Scenarios(run.planner, plans), np.array([run.programmes.current.sum() / 1e6])
        for panel, name in zip(panels, AVERTED, strict=True):
            averted = np.concatenate([_summed(batch, str(at), name) for at in range(len(spending))])
            panel.traces.append(
                Trace(
                    _("{title}, optimised").format(title=title),
                    style,
                    spending.sum(axis=1) / 1e6,
                    averted,
                )
            )
            current = _summed(run.central, "current", name)
            panel.traces.append(
                Trace(_("Current spending"), fit_exhibits.DATA, today, current, is_points=True)
            )
    return Plots(_("Outcomes across budgets"), _period(cases[0].run), panels)


def _optimum(run: Investment) -> object:
    return run.kept("invest_optimum")


_OPTIMAL, _LEAST = N_("Current and optimal spending"), N_("Least budget for the target")
MENU = Menu(
    "investment",
    N_("Investment"),
    exhibits=(
        fit_exhibits.FIT,
        Exhibit(
            N_("Summary of scenarios"),
            N_("Cost, impact and cost-effectiveness."),
            Shape.TABLE,
            _summary,
            needs=_plans,
        ),
        Exhibit(
            N_("Scenarios over time"),
            N_("The indicator picked, in every scenario."),
            Shape.YEARS,
            _scenarios,
            lambda run: {name: _(label) for name, label in _TOTALS.items()},
            needs=_plans,
        ),
        _by_population(
            N_("Prevalence by population"),
            "%",
            lambda batch, name: 100 * batch.joined(name, lambda run: run.prevalence),
        ),
        _by_population(
            N_("Infections by population"),
            N_("people a year"),
            lambda batch, name: batch.by_population(name, "new_infections"),
        ),
        _by_population(
            N_("Deaths by population"),
            N_("deaths a year"),
            lambda batch, name: batch.by_population(name, "aids_deaths"),
        ),
        _by_population(
            N_("DALYs by population"),
            N_("DALYs"),
            lambda batch, name: batch.by_population(name, "dalys"),
        ),
        _within_scenario(
            N_("Infections by route"),
            N_("people a year"),
            lambda run, name: zip(
                map(_, ROUTES.values()),
                run.central.joined(name, lambda own: own.by_route.sum(-1))[0].T,
                strict=True,
            ),
        ),
        _within_scenario(
            N_("Care cascade and eligibility"),
            N_("people"),
            lambda run, name: (
                (_(MEASURES[step][0]), run.central.total(name, step)[0]) for step in _CASCADE
            ),
        ),
        Exhibit(
            N_("Past programmes"),
            N_("What each achieved, against its counterfactual."),
            Shape.TABLE,
            _past,
            needs=_plans,
        ),
        Exhibit(
            _OPTIMAL,
            N_("The best use of today's budget."),
            Shape.BARS,
            _allocation(_OPTIMAL, N_("Optimised"), lambda run: run.plans["optimised"].spending[0]),
            needs=_optimum,
            is_optional=True,
        ),
        Exhibit(
            N_("Outcomes across budgets"),
            N_("What each budget achieves when it is used best."),
            Shape.PICTURE,
            _across_budgets,
            needs=_optimum,
            is_optional=True,
        ),
        Exhibit(
            _LEAST,
            N_("The least spending that meets the target."),
            Shape.BARS,
            _allocation(
                _LEAST, N_("Least budget"), lambda run: run.kept("invest_least")["spending"]
            ),
            needs=lambda run: run.kept("invest_least"),
            is_optional=True,
        ),
        fit_exhibits.CURVES,
        fit_exhibits.DIAGNOSTICS,
    ),
)
