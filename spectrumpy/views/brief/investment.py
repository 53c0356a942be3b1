"""Investment's part of a brief: the allocation, the gain and the cost."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from spectrumpy.core.arrays import Array
from spectrumpy.core.content import Chart
from spectrumpy.models.investment import INVESTMENT
from spectrumpy.models.investment.displays import budgets, effectiveness, funding, scenarios, words
from spectrumpy.models.investment.run import Investment
from spectrumpy.models.investment.run.scenarios import MEASURES, Scenarios
from spectrumpy.text.i18n import _
from spectrumpy.views import build
from spectrumpy.views.brief import rounding
from spectrumpy.views.brief.parts import (
    Headline,
    Part,
    SmallChart,
    sentences_of,
    titled,
    with_headlines,
)
from spectrumpy.views.brief.sources import exhibit_display, headline, small_chart
from spectrumpy.views.display import Shown
from spectrumpy.views.exhibit_views import case_of

MAIN = exhibit_display(INVESTMENT, effectiveness.SUMMARY)
_ALLOCATION = exhibit_display(INVESTMENT, budgets.OPTIMAL)
_OVER_TIME = exhibit_display(INVESTMENT, scenarios.EXHIBITS[0])
#: Years shown before the scenarios begin.
_LEAD_IN = 5
#: A rise in the number on ART, in one year, that shows in the chart of deaths.
_LEAP = 1.25


def _run(each: Shown) -> Investment:
    run: Investment = each.projection.on_demand.run(INVESTMENT.id)
    return run


def _compared(run: Investment) -> tuple[str, str]:
    """The scenario that the brief is about, and what it is set against."""
    return ("optimised", "current") if "optimised" in run.plans else ("current", "no_programmes")


def _difference(run: Investment, measure: str) -> tuple[float, Array | None]:
    own, other = _compared(run)

    def more(batch: Scenarios) -> Array:
        return batch.summed(own, measure) - batch.summed(other, measure)

    return float(more(run.central)[0]), run.bounds(more)


def _headlines(each: Shown) -> Iterator[Headline]:
    run = _run(each)
    own, years = _compared(run)[0], words.period(run)
    current = words.money(run, run.spending.current.sum())
    if own == "optimised":
        remark = _("Now: {amount}").format(amount=current)
        budget = words.money(run, run.optimum.sum())
        yield Headline(_("Yearly budget"), budget, _ALLOCATION, remark=remark)
        against = _("against current spending")
    else:
        yield Headline(_("Yearly budget"), current, MAIN)
        against = _("against no programmes")
    for measure in "new_infections", "aids_deaths":
        display, label = replace(_OVER_TIME, option=measure), f"{_(MEASURES[measure])}, {years}"
        yield headline(label, display, _difference(run, measure), rounding.signed, remark=against)
    cost = words.money(run, run.central.summed(own, "spending")[0])
    yield Headline(_("Cost, {years}").format(years=years), cost, MAIN)


def _sentences(each: Shown) -> Iterator[str]:
    run = _run(each)
    if "optimised" in run.plans:
        yield budgets.gain_sentence(run)
        yield budgets.taken_off_art(run.central, "optimised")
        yield budgets.cost_sentence(run)
        return
    phrases = budgets.changes(run.central, *_compared(run), run.spending.evaluated)
    text = _("Against no programmes, current spending means {infections} and {deaths} in {years}.")
    yield text.format(years=words.period(run), **phrases)
    yield _("The best use of the budget has not been calculated.")


def _about_current_spending(each: Shown) -> Iterator[str]:
    """Why its line may break away from the past, or from AIM's."""
    run = _run(each)
    on_art, first = run.central.total("current", "on_art")[0], run.spending.future.start
    if first and on_art[first] > _LEAP * on_art[first - 1] + 1:
        yield _(
            "Current spending pays for {people} on ART in {year}, against {before} the year before, "
            "which lowers deaths."
        ).format(
            people=rounding.people(on_art[first]),
            year=run.years[first],
            before=rounding.people(on_art[first - 1]),
        )
    if run.aim:
        yield _(
            "Investment is a separate model from AIM. Its current spending is a fixed sum each year, "
            "while AIM follows the coverage entered, so their trends can differ."
        )


def _notes(each: Shown) -> Iterator[str]:
    run = _run(each)
    yield from _about_current_spending(each)
    if "optimised" in run.plans:
        yield budgets.terms(run)
        yield _("The totals include fixed and indirect costs.")
    if run.spending.withdrawals:
        yield _("In another scenario: {text}").format(
            text=" ".join(funding.withdrawal_sentences(run))
        )
    said = [*run.warnings, budgets.terms(run)] if "optimised" in run.plans else []
    for note in filter(None, funding.withdrawal_notes(run)):
        if note not in said:
            yield _("After the withdrawal: {text}").format(text=note)


def _over_time(each: Shown, measure: str) -> SmallChart:
    """Only the two scenarios that the brief compares."""
    run = _run(each)
    first_year = run.years[run.spending.future.start] - _LEAD_IN
    display = replace(_OVER_TIME, option=measure, first_year=first_year)
    chart = small_chart(display, [each], _(MEASURES[measure]))
    assert isinstance(chart.picture, Chart)
    names = [run.labels[name] for name in sorted(_compared(run), key=lambda n: n != "current")]
    by_name = {line.name: line for line in chart.picture.series}
    series = [replace(by_name[name], style=style) for style, name in enumerate(names)]
    return replace(chart, picture=replace(chart.picture, series=series))


def _allocation(shown: Sequence[Shown]) -> SmallChart:
    """In millions, where the amounts run to them."""
    chart = small_chart(_ALLOCATION, shown, is_wide=True)
    bars = chart.picture
    assert isinstance(bars, Chart)
    if not any((line.values >= 1e6).any() for line in bars.series):
        return chart
    currency = words.currency([case_of(each, INVESTMENT.id) for each in shown])
    unit = _("Millions of {currency} a year").format(currency=currency)
    series = [replace(line, values=line.values / 1e6) for line in bars.series]
    decimals = 0 if any((line.values >= 1000).any() for line in series) else 2
    return replace(chart, picture=replace(bars, unit=unit, series=series, decimals=decimals))


def part(shown: Sequence[Shown]) -> Part:
    optimised, lacks = build.usable(_ALLOCATION, shown)
    charts = [_allocation(optimised)] if optimised else []
    if len(shown) == 1:
        charts += [_over_time(shown[0], name) for name in ("new_infections", "aids_deaths")]
    made = Part(
        INVESTMENT,
        _(INVESTMENT.label),
        sentences_of(shown, _sentences),
        charts=tuple(charts),
        notes=titled(shown, _notes),
        task_id=lacks[0].task_id if lacks else "",
    )
    return with_headlines(made, shown, _headlines)
