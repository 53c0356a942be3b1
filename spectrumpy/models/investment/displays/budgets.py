"""What the optimiser found. `gain_sentence`, `cost_sentence` and `allocation_chart` stand alone, for
any page that needs them; each raises NotCalculatedError until the budget has been optimised."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.content import Chart, Panel, Plots, Series, Trace
from spectrumpy.core.exhibits import Case, Exhibit, Shape
from spectrumpy.core.years import describe_years
from spectrumpy.models.investment import cautions
from spectrumpy.models.investment.displays import words
from spectrumpy.models.investment.displays.fit import DATA
from spectrumpy.models.investment.inputs.catalogue import OBJECTIVES
from spectrumpy.models.investment.run import Investment
from spectrumpy.models.investment.run.scenarios import AVERTED, Scenarios
from spectrumpy.text.i18n import N_, _, ngettext
from spectrumpy.text.numbers import format_number, short_number

#: In years.
LEAST_HORIZON = 10
SHORT_HORIZON = N_(
    "A horizon under ten years undervalues prevention and testing. Lengthen the projection, or the horizon."
)


class Comparison(NamedTuple):
    #: Each bar's label, and its [programme] spending a year.
    bars: dict[str, Array]
    notes: list[str]


def spending_chart(
    title: str, subtitle: str, cases: Sequence[Case], compare: Callable[[Investment], Comparison]
) -> Chart:
    """The programmes whose spending differs between the bars, or that the optimiser may change."""
    comparisons = [compare(case.run) for case in cases]
    names: dict[str, None] = {}
    for case, (bars, _notes) in zip(cases, comparisons, strict=True):
        spending, differs = case.run.spending, np.ptp([*bars.values()], axis=0) > 0.5
        is_shown = spending.is_direct | (spending.is_fixed & differs)
        names |= dict.fromkeys(name for at, name in enumerate(spending.names) if is_shown[at])
    series: list[Series] = []
    texts = []
    for case, (bars, notes) in zip(cases, comparisons, strict=True):
        texts += [words.titled(cases, case, note) for note in notes]
        for label, amounts in bars.items():
            own = dict(zip(case.run.spending.names, amounts, strict=True))
            total = words.money(case.run, amounts.sum())
            label = _("{name} (in all {total})").format(name=label, total=total)
            values = np.round([own.get(name, np.nan) for name in names], 2)
            series.append(Series(words.titled(cases, case, label), len(series), values))
    texts.append(_("The totals include fixed and indirect costs."))
    unit, note = words.per_year(cases), words.paragraphs(texts)
    return Chart(title, subtitle, unit, tuple(names), series, 0, _("Programme"), note=note)


def _rounded(people: float) -> float:
    """To two significant figures, which is all that a sentence can claim."""
    return round(float(f"{people:.2g}"))


def _infections(count: float) -> str:
    if count > 0:
        return ngettext("{count} more new infection", "{count} more new infections", count)
    return ngettext("{count} fewer new infection", "{count} fewer new infections", count)


def _deaths(count: float) -> str:
    if count > 0:
        return ngettext("{count} more HIV death", "{count} more HIV deaths", count)
    return ngettext("{count} fewer HIV death", "{count} fewer HIV deaths", count)


def changes(batch: Scenarios, scenario: str, against: str, years: slice) -> dict[str, str]:
    """Phrases for the `infections` and `deaths` of one scenario, beside another's."""
    phrases = {}
    for key, name, phrase in (
        ("infections", "new_infections", _infections),
        ("deaths", "aids_deaths", _deaths),
    ):
        own, other = (
            float(batch.total(each, name)[0, years].sum()) for each in (scenario, against)
        )
        change, share = _rounded(own - other), abs(own - other) / other if other else 0
        count = phrase(change).format(count=format_number(abs(change), 0))
        percent = format_number(100 * share, 1 if 0 < share < 0.01 else 0)
        phrases[key] = _("{count} ({percent}%)").format(count=count, percent=percent)
    return phrases


def _beside_current(run: Investment, spending: Array) -> Scenarios:
    return run.scenarios({"current": run.plans["current"], "own": run.optimised(spending)})


def _gain(run: Investment, spending: Array) -> str:
    budget, current = (words.money(run, each.sum()) for each in (spending, run.spending.current))
    message = _(
        "The best use of {budget} a year, in place of the current {current}, means {infections} "
        "and {deaths} in {years}."
    )
    if budget == current:
        message = _(
            "The best use of the same {budget} a year means {infections} and {deaths} in {years}."
        )
    phrases = changes(_beside_current(run, spending), "own", "current", run.spending.evaluated)
    return message.format(budget=budget, current=current, years=words.period(run), **phrases)


def gain_sentence(run: Investment) -> str:
    """What the best use of the user's budget achieves, against current spending."""
    return _gain(run, run.optimum)


def cost_sentence(run: Investment) -> str:
    run.saved("invest_optimum")
    costs = {
        name: words.money(run, run.central.summed(name, "spending")[0])
        for name in ("optimised", "current", "universal_all")
    }
    message = _(
        "In {years} the optimised budget costs {optimised}, current spending {current}, and universal "
        "coverage with treatment for all {universal_all}."
    )
    return message.format(years=words.period(run), **costs)


def _objective(run: Investment) -> str:
    """With the years that count."""
    objective, first = run.inputs.choices["invest_objective"], run.years[run.spending.future.start]
    label = _(OBJECTIVES[objective])
    if objective == "mix":
        weights = zip(list(OBJECTIVES.values())[1:], run.inputs["invest_weights"][0], strict=True)
        label = " + ".join(f"{short_number(w, 1)} × {_(name)}" for name, w in weights if w)
    last = min(max(int(run.inputs["invest_horizon"][0]), first), run.years[-1])
    return f"{label}, {describe_years(range(first, last + 1))}"


def terms(run: Investment, has_efficiency: bool = True) -> str:
    """On what terms the optimiser worked."""
    text = _("Minimised: {objective}. Floors come first, and then those already on ART.").format(
        objective=_objective(run)
    )
    if has_efficiency and run.planner.efficiency:
        gain = _("The gain includes a fall of {percent}% in unit costs.")
        text += " " + gain.format(percent=short_number(100 * run.planner.efficiency, 1))
    first, horizon = run.years[run.spending.future.start], run.inputs["invest_horizon"][0]
    is_short = min(horizon, run.years[-1]) - first + 1 < LEAST_HORIZON
    return f"{text} {_(SHORT_HORIZON)}" if is_short else text


def taken_off_art(batch: Scenarios, scenario: str) -> str:
    """Empty if nobody is."""
    people = _rounded(batch.outcome(scenario).run.interruptions[0].sum())
    message = ngettext(
        "{count} person is taken off ART.", "{count} people are taken off ART.", people
    )
    return message.format(count=format_number(people, 0)) if people >= 1 else ""


def _proposal(run: Investment, label: str, spending: Array) -> Comparison:
    lost = taken_off_art(_beside_current(run, spending), "own")
    closed = cautions.closed_programmes(run.spending, spending)
    notes = [f"{_gain(run, spending)} {lost}".strip(), closed, terms(run)]
    return Comparison({_("Current spending"): run.spending.current, label: spending}, notes)


def _budget_options(run: Investment) -> dict[str, str]:
    """The user's own budget first."""
    found = run.saved("invest_optimum")
    pairs = zip(found["multiples"], found["spending"].sum(axis=1), strict=True)
    others = {
        f"{m:g}": words.money(run, total) for m, total in pairs if m != found.get("chosen", 1)
    }
    return {"chosen": words.money(run, run.optimum.sum())} | others


def allocation_chart(cases: Sequence[Case], option: str = "chosen") -> Chart:
    """Current and optimal spending, with the gain under its title and any caution in its note."""

    def compare(run: Investment) -> Comparison:
        found = run.saved("invest_optimum")
        budgets = dict(zip((f"{m:g}" for m in found["multiples"]), found["spending"], strict=True))
        return _proposal(run, _("Optimised"), budgets.get(option, run.optimum))

    chart = spending_chart(_("Current and optimal spending"), "", cases, compare)
    if len(cases) > 1:
        return chart
    gain, note = chart.note.split("\n", 1)
    return replace(chart, subtitle=f"{cases[0].title}. {gain}", note=note)


def _target(run: Investment) -> str:
    message = _("Target: {percent}% below current spending in {objective}")
    percent = short_number(float(run.inputs["invest_target"][0]), 1)
    return message.format(percent=percent, objective=_objective(run))


def _least(cases: Sequence[Case], option: str) -> Chart:
    def compare(run: Investment) -> Comparison:
        return _proposal(run, _("Least budget"), run.saved("invest_least")["spending"])

    targets = "; ".join(words.titled(cases, case, _target(case.run)) for case in cases)
    return spending_chart(_("Least budget for the target"), targets, cases, compare)


def _across_budgets(cases: Sequence[Case], option: str) -> Plots:
    x_label = _("Millions of {currency} a year").format(currency=words.currency(cases))
    panels = {
        n: Panel(_(AVERTED[n][0]), [], x_label) for n in ("infections_averted", "dalys_averted")
    }
    for title, style, run in cases:
        spending = run.saved("invest_optimum")["spending"]
        plans = {str(at): run.optimised(row) for at, row in enumerate(spending)}
        batch = run.scenarios({"no_programmes": run.plans["no_programmes"], **plans})
        today = np.array([run.spending.current.sum() / 1e6])
        for name, panel in panels.items():
            averted = np.concatenate([batch.summed(plan, name) for plan in plans])
            label = _("{title}, optimised").format(title=title)
            panel.traces.append(Trace(label, style, spending.sum(axis=1) / 1e6, averted))
            current = run.central.summed("current", name)
            panel.traces.append(Trace(_("Current spending"), DATA, today, current, is_points=True))
    note = words.paragraphs(words.titled(cases, case, terms(case.run)) for case in cases)
    subtitle = words.period(cases[0].run)
    return Plots(_("Outcomes across budgets"), subtitle, list(panels.values()), note=note)


OPTIMAL = Exhibit(
    N_("Current and optimal spending"),
    N_("The best use of your budget, or of the one picked."),
    Shape.BARS,
    allocation_chart,
    _budget_options,
    needs=lambda run: run.saved("invest_optimum"),
    is_optional=True,
)
ACROSS_BUDGETS = Exhibit(
    N_("Outcomes across budgets"),
    N_("What each budget achieves when it is used best."),
    Shape.PICTURE,
    _across_budgets,
    needs=OPTIMAL.needs,
    is_optional=True,
)
LEAST = Exhibit(
    N_("Least budget for the target"),
    N_("The least spending that meets the target."),
    Shape.BARS,
    _least,
    needs=lambda run: run.saved("invest_least"),
    is_optional=True,
)
