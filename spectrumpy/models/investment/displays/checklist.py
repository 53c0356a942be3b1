"""What a country's set-up still needs."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from spectrumpy.core.content import Row, Table
from spectrumpy.core.exhibits import Case, Exhibit, Shape, stacked
from spectrumpy.core.records import Record
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.investment import cautions
from spectrumpy.models.investment.displays import budgets, words
from spectrumpy.models.investment.inputs.data import known_years
from spectrumpy.models.investment.run import Investment
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _, ngettext

_BEHAVIOUR = "invest_acts", "invest_protection", "invest_injecting", "invest_care"


class Item(NamedTuple):
    text: str
    #: Otherwise it is only advised.
    is_needed: bool = True


def _estimates(inputs: Inputs, table: str) -> list[Record]:
    return [row for row in inputs.records[table] if "bound" not in row]


def _is_blank(row: Record) -> bool:
    return not known_years(row) and "assumed" not in row


def _is_assumed(row: Record) -> bool:
    return not known_years(row) and "assumed" in row


def _populations(inputs: Inputs, run: Investment | None) -> Iterator[Item]:
    sizes = _estimates(inputs, "invest_sizes")
    if not sizes:
        yield Item(_("Start from a concentrated or a generalized epidemic first."))
        return
    if blank := [row["population"] for row in sizes if _is_blank(row)]:
        yield Item(_("Enter the size of: {names}.").format(names="; ".join(blank)))
    for text in cautions.missing_behaviour(run.data) if run else ():
        yield Item(words.sentence(text))
    if assumed := [row["population"] for row in sizes if _is_assumed(row)]:
        yield Item(_("These sizes are assumed: {names}.").format(names="; ".join(assumed)), False)
    if count := sum(_is_assumed(row) for table in _BEHAVIOUR for row in _estimates(inputs, table)):
        message = ngettext(
            "{count} row of behaviour is assumed.", "{count} rows of behaviour are assumed.", count
        )
        yield Item(message.format(count=count), False)


def _observations(inputs: Inputs, run: Investment | None) -> Iterator[Item]:
    rows = (*_estimates(inputs, "invest_observations"), *_estimates(inputs, "invest_care"))
    entered = {(row["series"], row.get("population")) for row in rows if not _is_blank(row)}
    if ("plhiv", None) not in entered:
        has_surveys = any(series == "prevalence" for series, _population in entered)
        yield Item(_("Enter the people living with HIV, or take them from AIM."), not has_surveys)
    if ("on_art", None) not in entered:
        has_art = any(row.get("kind") == "art" for row in inputs.records["invest_programmes"])
        yield Item(_("Enter the people on ART, or take them from AIM."), has_art)
    populations = (row for row in inputs.records["invest_populations"] if "name" in row)
    key = [row["name"] for row in populations if row.get("is_general") != "yes"]
    if unseen := [name for name in key if ("prevalence", name) not in entered]:
        message = _("Enter a survey of HIV prevalence for: {names}.")
        yield Item(message.format(names="; ".join(unseen)), is_needed=unseen == key)
    if not entered & {("diagnosed", None), ("diagnoses", None)}:
        yield Item(
            _("Diagnoses, or the people who know their status, would pin testing down."), False
        )


def _calibration(inputs: Inputs, run: Investment | None) -> Iterator[Item]:
    if run is None:
        yield Item(_("Calibrate when the steps above are done."))
        return
    yield from (Item(words.sentence(text)) for text in run.fit_cautions)
    if run.positions.any():
        yield from (Item(words.sentence(text), False) for text in run.aim_cautions)


def _programmes(inputs: Inputs, run: Investment | None) -> Iterator[Item]:
    if not inputs.names["invest_currency"]:
        yield Item(_("Name the currency."))
    spending = inputs.records["invest_spending"]
    if blank := [row["programme"] for row in spending if _is_blank(row)]:
        message = _("Enter the spending, or 0, for: {names}. See Edit > Investment plans.")
        yield Item(message.format(names="; ".join(blank)))
    elif not spending:
        yield Item(_("Investment has no programmes yet. See Edit > Investment plans."))
    elif run:
        try:
            yield from (Item(words.sentence(text), False) for text in run.plan_cautions)
        except InputError as error:
            yield Item(str(error))
    if spending:
        yield Item(
            _("Review the ends of the cost-outcome curves: the optimum rests on them."), False
        )
    if inputs["invest_horizon"][0] - inputs["invest_start"][0] + 1 < budgets.LEAST_HORIZON:
        yield Item(_(budgets.SHORT_HORIZON), False)
    if not (inputs["invest_threshold"].any() and inputs["invest_care_costs"].any()):
        yield Item(_("Cost-effectiveness is fuller with a threshold and health-care costs."), False)


_STEPS = {
    N_("Populations and behaviour"): _populations,
    N_("Observations"): _observations,
    N_("Calibration"): _calibration,
    N_("Programmes"): _programmes,
}


def checklist(inputs: Inputs, run: Investment | None) -> dict[str, list[Item]]:
    """Each step's label and what it lacks. There is no run while the model cannot be calculated."""
    return {_(label): list(step(inputs, run)) for label, step in _STEPS.items()}


def _rows(run: Investment) -> Iterator[Row]:
    for label, items in checklist(run.inputs, run).items():
        yield Row(label, is_heading=True)
        yield from (Row(_("Needed") if i.is_needed else _("Advised"), text=i.text) for i in items)
        if not items:
            yield Row(_("Done"), text=_("Nothing is missing."))


def _table(cases: Sequence[Case], option: str) -> Table:
    return stacked(_("What is still needed"), "", [""], cases, _rows)


CHECKLIST = Exhibit(
    N_("What is still needed"), N_("A checklist for setting a country up."), Shape.TABLE, _table
)
