"""The editor of Investment's data: populations, partnerships, sparse series and constants."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import date

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.inputs import Quantity
from spectrumpy.core.module import Editor, Tab, Tool
from spectrumpy.core.projection import Projection
from spectrumpy.core.records import YES_NO, Column, Record, Records, Rows
from spectrumpy.core.years import EARLIEST_YEAR, LATEST_YEAR
from spectrumpy.models.investment.catalogue import CONSTANTS, FACTORS, PARTNERSHIPS, SERIES
from spectrumpy.models.investment.data import filled
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _

POPULATION = Column(id="population", label=N_("Population"), names_from="invest_populations")
FIGURE = Column(
    id="figure",
    label="",
    help=N_("Data. Years between two figures are interpolated."),
    bounds=(0, 1e13),
)
ASSUMED = replace(
    FIGURE,
    id="assumed",
    label=N_("Assumed"),
    help=N_("Used in every year if the row has no data."),
    is_assumption=True,
)
_ALL_CONSTANTS = {**FACTORS, **CONSTANTS}


def year_input(
    input_id: str, label: str, help: str, default: int | Callable[[Projection], int]
) -> Quantity:
    bounds = EARLIEST_YEAR, LATEST_YEAR
    return Quantity(
        id=input_id,
        label=label,
        unit="",
        help=help,
        bounds=bounds,
        default=default,
        is_year=True,
        decimals=0,
    )


def data_years(projection: Projection) -> range:
    first = int(projection.get("invest_first_year"))
    return range(first, max(projection.years.stop, first + 1))


def _populations(projection: Projection) -> list[Record]:
    return [row for row in projection.get("invest_populations") if "name" in row]


def _table(table_id: str, label: str) -> Records:
    def given(projection: Projection) -> list[Record]:
        rows: list[Record] = []
        for series_id, series in SERIES.items():
            if series.table == table_id:
                owners = [
                    {"population": p["name"]}
                    for p in _populations(projection)
                    if series.applies and series.applies(p)
                ]
                for owner in owners if series.applies else [{}]:
                    key = {"series": series_id, **owner}
                    rows += [
                        key if series.default is None else {**key, "assumed": float(series.default)}
                    ]
                    rows += [{**key, "bound": end} for end in ("low", "high")]
        return rows

    is_observed = table_id == "invest_observations"
    return Records(
        id=table_id,
        label=label,
        help=N_(
            "Enter a figure for each year that has one, or one assumption. The low and high rows "
            "may be left blank."
        ),
        keys=(
            Column(
                id="series",
                label=N_("Series"),
                options={
                    name: each.label for name, each in SERIES.items() if each.table == table_id
                },
            ),
            POPULATION,
            Column(id="bound", label=N_("Bound"), options={"low": N_("low"), "high": N_("high")}),
        ),
        columns=() if is_observed else (ASSUMED,),
        yearly=(replace(FIGURE, help="") if is_observed else FIGURE, data_years),
        fixed_rows=given,
        bounds_of=lambda row: (0, SERIES[row["series"]].most if "series" in row else 0),
        help_of=lambda row: _(SERIES[row["series"]].help),
    )


def _constants(projection: Projection) -> list[Record]:
    keys = [
        {"constant": name, "population": row["name"]}
        for name in FACTORS
        for row in _populations(projection)
    ]
    return [
        {
            **key,
            **{
                end: float(getattr(_ALL_CONSTANTS[key["constant"]], end))
                for end in ("best", "low", "high")
            },
        }
        for key in (*keys, *({"constant": name} for name in CONSTANTS))
    ]


def _is_enclosed(row: Record) -> tuple[str, str] | None:
    return (
        None
        if row["low"] <= row["best"] <= row["high"]
        else ("best", _("it must lie between the low and the high."))
    )


def _are_two(row: Record) -> tuple[str, str] | None:
    return ("to", _("it is the population that they leave.")) if row["from"] == row["to"] else None


def _all_inject(rows: Rows, projection: Projection) -> str:
    injecting = {row["name"] for row in _populations(projection) if row.get("injects") == "yes"}
    others = [
        row[end]
        for row in rows
        if row["kind"] == "injecting"
        for end in ("first", "second")
        if row[end] not in injecting
    ]
    return (
        _("“{name}” shares syringes, but is not marked as injecting.").format(name=others[0])
        if others
        else ""
    )


def _from_demography(projection: Projection, answers: Mapping[str, Array]) -> None:
    populations, years = _populations(projection), projection.years
    if not any(row.get("is_general") == "yes" for row in populations):
        raise InputError(_("Mark a population as general first."))
    people = projection.on_demand.run("demography").population[
        0, :, :, int(answers["youngest"]) : int(answers["oldest"]) + 1
    ]
    sizes = {
        row["population"]: filled(row, years)
        for row in projection.get("invest_sizes")
        if "bound" not in row
    }
    rows = []
    for sex, total in zip(("male", "female"), people.sum(axis=-1).T, strict=True):
        own = [row for row in populations if row.get("sex") == sex]
        general = [row["name"] for row in own if row.get("is_general") == "yes"]
        others = [
            size
            for row in own
            if row["name"] not in general and (size := sizes[row["name"]]) is not None
        ]
        each = np.maximum(total - np.sum(others, axis=0), 0).round() / max(len(general), 1)
        by_year = {
            str(year): size
            for year, size in zip(years, each.tolist(), strict=True)
            if year in data_years(projection)
        }
        rows += [{"series": "size", "population": name, **by_year} for name in general]
    projection.set("invest_sizes", rows)
    note = N_("General populations: from the demography.")
    earlier = projection.notes.get("invest_sizes", "").replace(note, "").strip()
    projection.notes["invest_sizes"] = f"{earlier}\n{note}".strip()


def _age(input_id: str, label: str, default: int) -> Quantity:
    return Quantity(
        id=input_id, label=label, unit="", help="", bounds=(0, 80), default=default, decimals=0
    )


_FROM_DEMOGRAPHY = Tool(
    N_("Take from the demography…"),
    _from_demography,
    N_(
        "The general populations become the projection's men and women, less the other populations."
    ),
    (_age("youngest", N_("Youngest age"), 15), _age("oldest", N_("Oldest age"), 49)),
)


def _tab(item: Records, *tools: Tool) -> Tab:
    return Tab(item.id, item.label, (item,), tools)


def _reference(column_id: str, label: str, help: str = "") -> Column:
    return replace(POPULATION, id=column_id, label=label, help=help, is_required=True)


_POPULATIONS = Records(
    id="invest_populations",
    label=N_("Populations"),
    help=N_("Up to 14. Each person is in one, that of their main risk."),
    name="name",
    most=14,
    columns=(
        Column(id="name", label=N_("Name"), is_required=True),
        Column(
            id="sex",
            label=N_("Sex"),
            options={"male": N_("Male"), "female": N_("Female")},
            is_required=True,
        ),
        Column(id="injects", label=N_("Injects drugs"), options=YES_NO, default="no"),
        Column(
            id="is_general",
            label=N_("General population"),
            help=N_(
                "Infants join the general populations, whose sizes can come from the demography."
            ),
            options=YES_NO,
            default="no",
        ),
    ),
)
_FIRST_YEAR = year_input(
    "invest_first_year",
    N_("First year of the model"),
    N_("It runs from here to the projection's last year."),
    lambda p: max(min(2000, date.today().year, p.years[-1] - 1), p.years.start),
)

EDITOR = Editor(
    "invest_data",
    N_("Investment data"),
    (
        Tab("invest_populations", N_("Populations"), (_FIRST_YEAR, _POPULATIONS)),
        _tab(
            Records(
                id="invest_partnerships",
                label=N_("Partnerships"),
                help=N_(
                    "Who has sex, or shares syringes, with whom. Enter each pair once for each kind."
                ),
                columns=(
                    Column(id="kind", label=N_("Kind"), options=PARTNERSHIPS, is_required=True),
                    _reference(
                        "first", N_("Population"), N_("Between men, this one is insertive.")
                    ),
                    _reference("second", N_("With")),
                    Column(
                        id="weight",
                        label=N_("Weight"),
                        help=N_(
                            "Acts are shared among partners by their sizes, times this. Blank is 1."
                        ),
                        bounds=(0, 1e6),
                    ),
                ),
                rule=_all_inject,
            )
        ),
        _tab(
            Records(
                id="invest_movements",
                label=N_("Movement"),
                help=N_(
                    "People keep their health state. Those who leave a shrinking population go the same ways."
                ),
                columns=(
                    _reference("from", N_("From")),
                    _reference("to", N_("To")),
                    Column(
                        id="rate",
                        label=N_("Leaving"),
                        unit=N_("% a year"),
                        bounds=(0, 100),
                        is_required=True,
                    ),
                ),
                row_rule=_are_two,
            )
        ),
        _tab(_table("invest_sizes", N_("Sizes")), _FROM_DEMOGRAPHY),
        _tab(_table("invest_observations", N_("Observations"))),
        _tab(_table("invest_acts", N_("Sex acts"))),
        _tab(_table("invest_protection", N_("Condoms and STIs"))),
        _tab(_table("invest_injecting", N_("Injecting"))),
        _tab(_table("invest_care", N_("Testing and care"))),
        _tab(
            Records(
                id="invest_constants",
                label=N_("Constants"),
                help=N_(
                    "Calibration moves each between its low and its high. Make the three equal to fix it."
                ),
                keys=(
                    Column(
                        id="constant",
                        label=N_("Constant"),
                        options={n: c.label for n, c in _ALL_CONSTANTS.items()},
                    ),
                    POPULATION,
                ),
                columns=tuple(
                    replace(ASSUMED, id=end, label=label, help="", decimals=4)
                    for end, label in (
                        ("best", N_("Estimate")),
                        ("low", N_("Minimum")),
                        ("high", N_("Maximum")),
                    )
                ),
                fixed_rows=_constants,
                bounds_of=lambda row: (
                    0,
                    _ALL_CONSTANTS[row["constant"]].most if "constant" in row else 0,
                ),
                row_rule=_is_enclosed,
            )
        ),
    ),
    has_template=True,
)
