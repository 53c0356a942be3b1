"""The editor of Investment's data: populations, partnerships, sparse series and constants."""

from dataclasses import replace
from datetime import date
from functools import partial

from spectrumpy.core.inputs import Names, Quantity
from spectrumpy.core.module import Editor, Tab, Tool
from spectrumpy.core.projection import Projection
from spectrumpy.core.records import YES_NO, Column, Record, Records, Rows
from spectrumpy.models.investment.inputs import other_modules, templates
from spectrumpy.models.investment.inputs.catalogue import CONSTANTS, FACTORS, PARTNERSHIPS, SERIES
from spectrumpy.models.investment.inputs.columns import (
    ASSUMED,
    FIGURE,
    POPULATION,
    data_years,
    named_rows,
    number_input,
    tab_of,
    year_input,
)
from spectrumpy.text.i18n import N_, _

_ALL_CONSTANTS = {**FACTORS, **CONSTANTS}


def _populations(projection: Projection) -> list[Record]:
    return named_rows(projection, "invest_populations")


def _table(table_id: str, label: str) -> Records:
    def series_rows(projection: Projection) -> list[Record]:
        rows: list[Record] = []
        for series_id, series in SERIES.items():
            if series.table != table_id:
                continue
            names = [
                p["name"] for p in _populations(projection) if series.applies and series.applies(p)
            ]
            for owner in [{"population": name} for name in names] if series.applies else [{}]:
                key = {"series": series_id, **owner}
                default = {} if series.default is None else {"assumed": float(series.default)}
                rows += [{**key, **default}, *({**key, "bound": end} for end in ("low", "high"))]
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
        fixed_rows=series_rows,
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


def _age(input_id: str, label: str, default: int) -> Quantity:
    return Quantity(
        id=input_id, label=label, unit="", help="", bounds=(0, 80), default=default, decimals=0
    )


_FROM_DEMOGRAPHY = Tool(
    N_("Take from the demography…"),
    other_modules.take_demography,
    N_(
        "The general populations become the projection's men and women, less the other populations."
    ),
    (_age("youngest", N_("Youngest age"), 15), _age("oldest", N_("Oldest age"), 49)),
)


_START_TOOLS = (
    Tool(
        N_("Concentrated epidemic"),
        partial(templates.start_from, templates.CONCENTRATED),
        N_("Start from assumed populations, partnerships and programmes."),
    ),
    Tool(
        N_("Generalized epidemic"),
        partial(templates.start_from, templates.GENERALIZED),
        N_("Start from assumed populations, partnerships and programmes."),
    ),
    Tool(
        N_("Take from Modes of transmission"),
        other_modules.take_groups,
        N_("The key populations' sizes, prevalence and behaviour."),
    ),
    Tool(
        N_("Take from AIM"),
        other_modules.take_aim,
        N_(
            "The population and the people on ART; people with HIV, infections and deaths to fit to."
        ),
    ),
)
_CURRENCY = Names(
    id="invest_currency",
    label=N_("Currency"),
    help=N_("A short name, such as USD. All money is in it, for a year and at constant prices."),
    most=1,
)
_SUPPRESSED = number_input(
    "invest_suppressed",
    N_("Virally suppressed, of those on ART"),
    "%",
    N_("For the cascade only. The default is UNDP's estimate for Uzbekistan in 2012."),
    100,
    92.4,
)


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
        Tab("invest_set_up", N_("Set-up"), (_CURRENCY, _FIRST_YEAR), _START_TOOLS),
        tab_of(_POPULATIONS),
        tab_of(
            Records(
                id="invest_partnerships",
                label=N_("Partnerships"),
                help=N_(
                    "Who has sex, or shares syringes, with whom. Enter each pair once for each kind."
                ),
                columns=(
                    Column(id="kind", label=N_("Kind"), options=PARTNERSHIPS, is_required=True),
                    _reference(
                        "first", N_("Population group"), N_("Between men, this one is insertive.")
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
        tab_of(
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
        tab_of(_table("invest_sizes", N_("Sizes")), _FROM_DEMOGRAPHY),
        tab_of(_table("invest_observations", N_("Observations"))),
        tab_of(_table("invest_acts", N_("Sex acts"))),
        tab_of(_table("invest_protection", N_("Condoms and STIs"))),
        tab_of(_table("invest_injecting", N_("Injecting"))),
        Tab(
            "invest_care",
            N_("Testing and care"),
            (_SUPPRESSED, _table("invest_care", N_("Testing and care"))),
        ),
        tab_of(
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
