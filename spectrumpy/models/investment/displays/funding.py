"""Who pays, and what happens when a source withdraws."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from spectrumpy.core.content import Chart, Figure, Row, Series, Table
from spectrumpy.core.exhibits import Case, Exhibit, Shape, stacked
from spectrumpy.core.years import describe_years
from spectrumpy.models.investment import cautions
from spectrumpy.models.investment.displays import budgets, words
from spectrumpy.models.investment.inputs.data import known_years
from spectrumpy.models.investment.run import Investment
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _

_AS_IT_FALLS, _BEST = "funding_withdrawn", "funding_withdrawn_optimised"
_YEARS_SHOWN = 3


def _source_years(run: Investment) -> list[int]:
    """The latest that have a figure."""
    rows = run.inputs.records["invest_sources"]
    years = sorted({year for row in rows for year in known_years(row) if year in run.years})
    if not years:
        raise InputError(_("No funding sources are entered. See Edit > Investment plans."))
    return years[-_YEARS_SHOWN:]


def _gap(run: Investment, year: int, total: float) -> str:
    spent = float(run.spending.planned[run.years.index(year)].sum())
    message = _("In {year} the sources add up to {sources}, and the programmes to {programmes}.")
    sums = {"sources": words.money(run, total), "programmes": words.money(run, spent)}
    return message.format(year=year, **sums) if abs(total - spent) > 0.02 * spent else ""


def _sources(cases: Sequence[Case], option: str) -> Chart:
    names = tuple(dict.fromkeys(name for case in cases for name in case.run.spending.funding))
    series: list[Series] = []
    notes = []
    for case in cases:
        run, funding = case.run, case.run.spending.funding
        for year in _source_years(run):
            at = run.years.index(year)
            amounts = np.array([funding[n][at] if n in funding else np.nan for n in names])
            total = float(np.nansum(amounts))
            label = _("{name} (in all {total})").format(name=year, total=words.money(run, total))
            series.append(Series(words.titled(cases, case, label), len(series), amounts))
            notes.append(words.titled(cases, case, _gap(run, year, total)))
    return Chart(
        _("Spending by funding source"),
        cases[0].title if len(cases) == 1 else "",
        words.per_year(cases),
        names,
        series,
        corner=_("Funding source"),
        note=words.paragraphs(notes),
    )


def _years_after(run: Investment) -> slice:
    """From the first withdrawal to the end of the evaluation, or of the projection if that has passed."""
    if not run.spending.withdrawals:
        raise InputError(_("No withdrawal is entered. See Edit > Investment plans."))
    first, last = (run.years.index(run.spending.withdrawals[at].year) for at in (0, -1))
    stop = run.planner.evaluated.stop
    return slice(first, stop if last < stop else len(run.years))


def withdrawal_sentences(run: Investment) -> list[str]:
    """Who withdraws what, and what follows."""
    years, spending, central = _years_after(run), run.spending, run.central
    period = describe_years(run.years[years])
    who = _("{source} withdraws {amount} a year from {year}.")
    texts = [
        who.format(source=source, amount=words.money(run, amount), year=year)
        for source, year, amount in spending.withdrawals
    ]
    wanted = sum(each.amount for each in spending.withdrawals)
    lost = float((spending.planned - spending.after_withdrawals())[-1].sum())
    if abs(lost - wanted) > 0.01 * wanted:
        message = _("The programmes that it pays for lose {amount}, which is what is modelled.")
        texts.append(message.format(amount=words.money(run, lost)))
    harm = _("That means {infections} and {deaths} in {years}.")
    texts.append(
        harm.format(years=period, **budgets.changes(central, _AS_IT_FALLS, "current", years))
    )
    story = [" ".join([*texts, budgets.taken_off_art(central, _AS_IT_FALLS)]).strip()]
    if _BEST in run.plans:
        best = _("With the best use of what is left, it means {infections} and {deaths}.")
        best = best.format(**budgets.changes(central, _BEST, "current", years))
        story.append(f"{best} {budgets.taken_off_art(central, _BEST)}".strip())
    return story


def withdrawal_notes(run: Investment) -> list[str]:
    """What must be said wherever the best use of what is left is given."""
    if _BEST not in run.plans:
        return []
    closed = cautions.closed_programmes(run.spending, run.plans[_BEST].spending[0, -1])
    has_percents = any(row.get("floor_percent") for row in run.spending.rows)
    shrinking = _("Floors in percent shrink with the budget.") if has_percents else ""
    return [closed, budgets.terms(run, False), shrinking]


def _story(run: Investment) -> list[str]:
    return [*withdrawal_sentences(run), *withdrawal_notes(run)]


def _withdrawal_rows(run: Investment) -> Iterator[Row]:
    years, central = _years_after(run), run.central
    yield Row(
        _("Totals for {years}").format(years=describe_years(run.years[years])), is_heading=True
    )
    for scenario in ("current", _AS_IT_FALLS, _BEST):
        if scenario not in run.plans:
            missing = _("Not calculated for these inputs. See the Calculate menu.")
            yield Row(_("Funding withdrawn, the rest optimised"), text=missing)
            continue
        names = "spending", "new_infections", "aids_deaths", "dalys"
        totals = [central.total(scenario, name)[0, years].sum() for name in names]
        totals.append(central.total(scenario, "on_art")[0, years][-1])
        totals.append(central.outcome(scenario).run.interruptions[0].sum())
        yield Row(run.labels[scenario], tuple(Figure(float(total), 0) for total in totals))


def _withdrawal(cases: Sequence[Case], option: str) -> Table:
    columns = (
        f"{_('Spending')} ({words.currency(cases)})",
        _("New HIV infections"),
        _("HIV deaths"),
        _("DALYs"),
        _("On ART at the end"),
        _("Taken off ART"),
    )
    table = stacked(_("If funding is withdrawn"), _("Scenario"), columns, cases, _withdrawal_rows)
    notes = (words.titled(cases, case, text) for case in cases for text in _story(case.run))
    return replace(table, note=words.paragraphs(notes))


def _remainder(cases: Sequence[Case], option: str) -> Chart:
    def compare(run: Investment) -> budgets.Comparison:
        at = run.years.index(run.spending.withdrawals[-1].year) - run.spending.future.start
        scenarios = "current", _AS_IT_FALLS, _BEST
        bars = {run.labels[name]: run.central.outcome(name).spending[0, at] for name in scenarios}
        return budgets.Comparison(bars, _story(run))

    years = (
        words.titled(cases, case, str(case.run.spending.withdrawals[-1].year)) for case in cases
    )
    return budgets.spending_chart(
        _("The best use of what is left"), "; ".join(years), cases, compare
    )


SOURCES = Exhibit(
    N_("Spending by funding source"),
    N_("In the latest years that have figures."),
    Shape.BARS,
    _sources,
    needs=lambda run: (_source_years(run), run.spending),
    is_optional=True,
)
WITHDRAWAL = Exhibit(
    N_("If funding is withdrawn"),
    N_("The withdrawals entered, as they fall and with the best use of what is left."),
    Shape.TABLE,
    _withdrawal,
    needs=lambda run: (_years_after(run), run.plans),
    is_optional=True,
)
REMAINDER = Exhibit(
    N_("The best use of what is left"),
    N_("Spending after the last withdrawal."),
    Shape.BARS,
    _remainder,
    needs=lambda run: (_years_after(run), run.saved("invest_remainder")),
    is_optional=True,
)
