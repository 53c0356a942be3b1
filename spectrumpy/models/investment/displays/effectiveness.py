"""Cost, impact and cost-effectiveness: of the scenarios, and of past programmes."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from spectrumpy.core.content import Figure, Row, Table
from spectrumpy.core.exhibits import Case, Exhibit, Shape, stacked
from spectrumpy.core.years import describe_years
from spectrumpy.models.investment import cautions
from spectrumpy.models.investment.displays import budgets, words
from spectrumpy.models.investment.displays.scenarios import needs_plans
from spectrumpy.models.investment.run import Investment
from spectrumpy.models.investment.run.scenarios import Account, Scenarios, past_accounts
from spectrumpy.text.i18n import N_, _
from spectrumpy.text.numbers import short_number

_COLUMNS = (
    N_("Spending"),
    N_("Health-care savings"),
    N_("Infections averted"),
    N_("DALYs averted"),
    N_("Cost per infection averted"),
    N_("Cost per DALY averted"),
    N_("Verdict"),
)
_SAVINGS = 1


def _per(cost: float, gain: float) -> Figure | str:
    """What gains nothing has no cost-effectiveness, and what also saves needs none."""
    return "" if gain < 0.5 else _("No extra cost") if cost < 0.5 else Figure(cost / gain, 0)


def _verdict(cost: float, dalys: float, threshold: float) -> str:
    if dalys < 0.5:
        return _("Less health") if dalys < -0.5 else _("No gain")
    if cost < 0.5:
        return _("Dominant")
    if not threshold:
        return ""
    return _("Cost-effective") if cost / dalys <= threshold else _("Above the threshold")


def _row(run: Investment, label: str, totals: Account, discounted: Account) -> Row:
    cost, dalys = float(discounted.net_cost[0]), float(discounted.dalys_averted[0])
    ratios = _per(cost, float(discounted.infections_averted[0])), _per(cost, dalys)
    verdict = _verdict(cost, dalys, float(run.inputs["invest_threshold"][0]))
    return Row(label, (*(Figure(float(total[0]), 0) for total in totals), *ratios, verdict))


def _summary_rows(run: Investment) -> Iterator[Row]:
    yield Row(_("Totals for {years}").format(years=words.period(run)), is_heading=True)
    central, current = run.central, run.central.account("current", is_discounted=True)
    for scenario, label in list(run.labels.items())[1:]:
        discounted = central.account(scenario, is_discounted=True)
        increment = discounted if scenario == "current" else discounted.beyond(current)
        yield _row(run, label, central.account(scenario), increment)
        measures = (partial(Scenarios.summed, scenario=scenario, name=n) for n in Account._fields)
        ends = [pair for measure in measures if (pair := run.bounds(measure)) is not None]
        for at, bound in enumerate((_("Lower bound"), _("Upper bound")) if ends else ()):
            yield Row(f"    {bound}", (*(Figure(pair[at], 0) for pair in ends), "", "", ""))
    if not run.has("invest_optimum"):
        yield Row(
            _("Optimised"), text=_("Not calculated for these inputs. See the Calculate menu.")
        )


def _past_rows(run: Investment) -> Iterator[Row]:
    spending = run.spending
    for programme, totals, discounted in past_accounts(run.planner):
        was_on = spending.past[: spending.future.start, programme] > 0
        years = describe_years(run.years[at] for at in np.flatnonzero(was_on))
        yield _row(run, f"{spending.names[programme]}, {years}", totals, discounted)


def _terms(run: Investment) -> str:
    rate, threshold = (
        float(run.inputs[name][0]) for name in ("invest_discount", "invest_threshold")
    )
    discounted = _("Costs per gain are discounted at {rate}% a year.").format(
        rate=short_number(rate, 1)
    )
    savings = _("No health-care costs are entered, so no savings are counted.")
    if run.inputs["invest_care_costs"].any():
        savings = _("They are net of the health-care savings.")
    limit = _("No threshold is entered.")
    if threshold:
        limit = _("The threshold is {amount} for a DALY averted.")
    return f"{discounted} {savings} {limit.format(amount=words.money(run, threshold))}"


def _table(
    title: str,
    corner: str,
    cases: Sequence[Case],
    rows: Callable[[Investment], Iterator[Row]],
    notes: Callable[[Investment], list[str]],
) -> Table:
    table = stacked(title, corner, list(map(_, _COLUMNS)), cases, rows)
    money = _("Money is in {currency}").format(currency=words.currency(cases))
    texts = (words.titled(cases, case, text) for case in cases for text in notes(case.run))
    subtitle = " · ".join(filter(None, (table.subtitle, money)))
    table = replace(table, subtitle=subtitle, note=words.paragraphs(texts))
    has_savings = any(case.run.inputs["invest_care_costs"].any() for case in cases)
    return table if has_savings else table.without_columns(_SAVINGS)


def summary_table(cases: Sequence[Case], option: str = "") -> Table:
    def notes(run: Investment) -> list[str]:
        against = _(
            "Savings and gains are against no programmes. The last three columns set current spending "
            "against no programmes, and each other scenario against current spending."
        )
        has_optimum = run.has("invest_optimum")
        closed = cautions.closed_programmes(run.spending, run.optimum) if has_optimum else ""
        labels = list(run.labels.items())[1:]
        lost = ((label, budgets.taken_off_art(run.central, name)) for name, label in labels)
        off_art = " ".join(f"{label}: {text}" for label, text in lost if text)
        return [f"{against} {_terms(run)}", off_art, closed]

    return _table(_("Summary of scenarios"), _("Scenario"), cases, _summary_rows, notes)


def _past(cases: Sequence[Case], option: str) -> Table:
    def notes(run: Investment) -> list[str]:
        against = _("Each against the same years without it. The gains are counted to {year}.")
        return [f"{against.format(year=run.years[run.spending.evaluated][-1])} {_terms(run)}"]

    return _table(_("Past programmes"), _("Programme"), cases, _past_rows, notes)


SUMMARY = Exhibit(
    N_("Summary of scenarios"),
    N_("Cost, impact and cost-effectiveness."),
    Shape.TABLE,
    summary_table,
    needs=needs_plans,
)
PAST = Exhibit(
    N_("Past programmes"),
    N_("What each achieved, against its counterfactual."),
    Shape.TABLE,
    _past,
    needs=needs_plans,
)
