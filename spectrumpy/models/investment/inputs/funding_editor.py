"""The tabs of the funding sources, and of what they withdraw."""

from spectrumpy.core.module import Tab
from spectrumpy.core.projection import Projection
from spectrumpy.core.records import Column, Record, Records
from spectrumpy.core.years import EARLIEST_YEAR, LATEST_YEAR
from spectrumpy.models.investment.inputs.columns import (
    FIGURE,
    PROGRAMME,
    data_years,
    in_money,
    money,
    tab_of,
)
from spectrumpy.models.investment.inputs.spending import Spending
from spectrumpy.text.i18n import N_

_SOURCE = Column(
    id="source", label=N_("Funding source"), names_from="invest_sources", is_required=True
)


def _funded(projection: Projection) -> list[Record]:
    withdrawing = (row.get("source") for row in projection.get("invest_withdrawals"))
    programmes = [row for row in projection.get("invest_programmes") if "name" in row]
    return [
        {"source": source, "programme": row["name"]}
        for source in filter(None, dict.fromkeys(withdrawing))
        for row in programmes
        if row.get("kind") != "indirect"
    ]


def _shared_out(projection: Projection) -> list[Record]:
    spending = Spending(projection.inputs())
    first_years = {each.source: each.year for each in reversed(spending.withdrawals)}
    paid = {source: spending.paid_by(source, year) for source, year in first_years.items()}
    return [
        {"amount": float(paid[row["source"]][spending.names.index(row["programme"])])}
        if row["source"] in paid
        else {}
        for row in _funded(projection)
    ]


_SOURCES = Records(
    id="invest_sources",
    label=N_("Funding sources"),
    help=N_("The government and each donor, with what it spent in each year that has a figure."),
    name="name",
    most=20,
    columns=(Column(id="name", label=N_("Name"), is_required=True),),
    yearly=(in_money(FIGURE), data_years),
)
_WITHDRAWALS = Records(
    id="invest_withdrawals",
    label=N_("Withdrawals"),
    help=N_("Together these rows are one scenario. Give a source several rows to phase it out."),
    most=20,
    columns=(
        _SOURCE,
        Column(
            id="year",
            label=N_("From the year"),
            bounds=(EARLIEST_YEAR, LATEST_YEAR),
            is_year=True,
            is_required=True,
        ),
        money("amount", N_("Withdraws a year"), N_("Blank is all that it still gives.")),
    ),
)
_FUNDED = Records(
    id="invest_funded",
    label=N_("Who pays for what"),
    help=N_(
        "A withdrawal falls on what its source pays for. What is not typed is shared among the "
        "direct programmes, with their indirect costs."
    ),
    keys=(_SOURCE, PROGRAMME),
    columns=(money("amount", N_("Pays a year"), ""),),
    fixed_rows=_funded,
    implied=_shared_out,
)
TABS: tuple[Tab, ...] = tuple(map(tab_of, (_SOURCES, _WITHDRAWALS, _FUNDED)))
