"""What Investment's editors have in common."""

from collections.abc import Callable
from dataclasses import replace

from spectrumpy.core.inputs import Quantity
from spectrumpy.core.module import Tab, Tool
from spectrumpy.core.projection import Projection
from spectrumpy.core.records import Column, Record, Records
from spectrumpy.core.years import EARLIEST_YEAR, LATEST_YEAR
from spectrumpy.text.i18n import N_

MOST_MONEY, CURRENCY = 1e13, "invest_currency"
POPULATION = Column(id="population", label=N_("Population group"), names_from="invest_populations")
PROGRAMME = Column(
    id="programme", label=N_("Programme"), names_from="invest_programmes", is_required=True
)
FIGURE = Column(
    id="figure",
    label="",
    help=N_("Data. Years between two figures are interpolated."),
    bounds=(0, MOST_MONEY),
)
ASSUMED = replace(
    FIGURE,
    id="assumed",
    label=N_("Assumed"),
    help=N_("Used in every year if the row has no data."),
    is_assumption=True,
)


def in_money(column: Column) -> Column:
    return replace(column, bounds=(0, MOST_MONEY), decimals=0, unit_from=CURRENCY)


def money(column_id: str, label: str, help: str) -> Column:
    return in_money(Column(id=column_id, label=label, help=help))


def money_input(input_id: str, label: str, help: str, most: float = MOST_MONEY) -> Quantity:
    return replace(number_input(input_id, label, "", help, most, 0), unit_from=CURRENCY)


def number_input(
    input_id: str, label: str, unit: str, help: str, most: float, default: float
) -> Quantity:
    return Quantity(
        id=input_id, label=label, unit=unit, help=help, bounds=(0, most), default=default
    )


def year_input(
    input_id: str, label: str, help: str, default: int | Callable[[Projection], int]
) -> Quantity:
    return Quantity(
        id=input_id,
        label=label,
        unit="",
        help=help,
        bounds=(EARLIEST_YEAR, LATEST_YEAR),
        default=default,
        is_year=True,
        decimals=0,
    )


def tab_of(item: Records, *tools: Tool) -> Tab:
    return Tab(item.id, item.label, (item,), tools)


def data_years(projection: Projection) -> range:
    first = int(projection.get("invest_first_year"))
    return range(first, max(projection.years.stop, first + 1))


def named_rows(projection: Projection, input_id: str) -> list[Record]:
    return [row for row in projection.get(input_id) if "name" in row]
