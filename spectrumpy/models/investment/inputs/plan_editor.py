"""The editor of programmes, scenarios and budgets, and what the long calculations save."""

from dataclasses import replace
from datetime import date

from spectrumpy.core.inputs import Axis, Choice, Quantity, SavedResult
from spectrumpy.core.module import Editor, Tab
from spectrumpy.core.projection import Projection
from spectrumpy.core.records import YES_NO, Column, Record, Records, Rows
from spectrumpy.models.investment.inputs import funding_editor
from spectrumpy.models.investment.inputs.catalogue import OBJECTIVES, SERIES, STANDARD
from spectrumpy.models.investment.inputs.columns import (
    ASSUMED,
    CURRENCY,
    FIGURE,
    MOST_MONEY,
    POPULATION,
    PROGRAMME,
    data_years,
    in_money,
    money,
    money_input,
    named_rows,
    number_input,
    year_input,
)
from spectrumpy.models.investment.inputs.spending import Spending
from spectrumpy.text.i18n import N_, _

SAVED_RESULTS = tuple(
    SavedResult(id=f"invest_{name}", label=label, help=N_("What a long calculation found."))
    for name, label in (
        ("posterior", N_("MCMC draws")),
        ("optimum", N_("Optimal spending")),
        ("least", N_("Least budget")),
        ("remainder", N_("Optimal spending after a withdrawal")),
    )
)
_SPENDING_HELP = N_(
    "The latest figure before the scenarios is today's spending. Later figures are commitments, "
    "and change only what current spending buys from then on."
)


def _names(projection: Projection, input_id: str) -> list[str]:
    return [row["name"] for row in named_rows(projection, input_id)]


def _one_art(rows: Rows, projection: Projection) -> str:
    return (
        _("only one programme can be ART.") if sum(row["kind"] == "art" for row in rows) > 1 else ""
    )


def _only_prevention(rows: Rows, projection: Projection) -> str:
    others = {
        row.get("name")
        for row in projection.get("invest_programmes")
        if row.get("kind") != "prevention"
    }
    wrong = [row["programme"] for row in rows if row["programme"] in others]
    return (
        _("“{name}” is not a prevention or testing programme.").format(name=wrong[0])
        if wrong
        else ""
    )


def _within_range(row: Record) -> tuple[str, str] | None:
    over = [column for column in ("at_zero", "at_most") if row[column] > SERIES[row["series"]].most]
    return (
        (over[0], _("it is above {most:g}.").format(most=SERIES[row["series"]].most))
        if over
        else None
    )


def _fitted(projection: Projection) -> list[Record]:
    curves = projection.on_demand.run("investment").responses.by_row
    return [{"half": float(curve.half[0, 0])} if curve else {} for curve in curves]


def _is_direct(row: Record) -> bool:
    return row.get("kind") in ("prevention", "art")


_PROGRAMMES = Records(
    id="invest_programmes",
    label=N_("Programmes"),
    help=N_("All money is for a year, in one currency and at constant prices."),
    name="name",
    most=60,
    columns=(
        Column(id="name", label=N_("Name"), is_required=True),
        Column(
            id="kind",
            label=N_("Kind"),
            help=N_(
                "Indirect costs grow in proportion to the programmes. Fixed costs never change."
            ),
            options={
                "prevention": N_("Prevention or testing"),
                "art": N_("ART"),
                "indirect": N_("Indirect cost"),
                "fixed": N_("Fixed cost"),
            },
            is_required=True,
        ),
        replace(
            money("floor", N_("Floor"), N_("The least that the optimiser may give it.")),
            applies=_is_direct,
        ),
        Column(
            id="floor_percent",
            label=N_("Floor"),
            unit=N_("% of current"),
            help=N_(
                "The same as a share of its current spending. It shrinks with a smaller budget."
            ),
            bounds=(0, 1000),
            applies=_is_direct,
        ),
        replace(
            money("ceiling", N_("Ceiling"), N_("The most that the optimiser may give it.")),
            applies=_is_direct,
        ),
        Column(
            id="universal",
            label=N_("Universal coverage"),
            unit="%",
            help=N_(
                "The share of its greatest effect that it reaches in the universal scenarios. "
                "Blank leaves it as today."
            ),
            bounds=(0, 99),
            applies=lambda row: row.get("kind") == "prevention",
        ),
    ),
    rule=_one_art,
)
_EFFECTS = Records(
    id="invest_effects",
    label=N_("Cost-outcome curves"),
    help=N_("What each programme changes, from no spending to unlimited spending."),
    columns=(
        PROGRAMME,
        Column(
            id="series",
            label=N_("Changes"),
            options={
                n: s.label
                for n, s in SERIES.items()
                if not s.is_observed and n not in ("size", "on_art", "threshold", "births")
            },
            is_required=True,
        ),
        replace(
            POPULATION,
            is_required=True,
            applies=lambda row: "series" not in row or SERIES[row["series"]].applies is not None,
        ),
        replace(ASSUMED, id="at_zero", label=N_("With no spending"), help="", is_required=True),
        replace(
            ASSUMED, id="at_most", label=N_("With unlimited spending"), help="", is_required=True
        ),
        replace(
            money(
                "half",
                N_("Spending for half the effect"),
                N_("Left blank, it follows from past spending and behaviour."),
            ),
            bounds=(1, MOST_MONEY),
        ),
    ),
    implied=_fitted,
    row_rule=_within_range,
    rule=_only_prevention,
)
_CURVE_RULE = Choice(
    id="invest_curve_rule",
    label=N_("Where a curve misses the calibrated behaviour"),
    help=N_("Either way the curve shown is the one used, and a conflict is reported."),
    options={"typed": N_("Keep its ends as typed"), "moved": N_("Move the whole curve to meet it")},
    default="typed",
    former_default="moved",
    is_advanced=True,
)
_ART_PRIORITY = Choice(
    id="invest_art_priority",
    label=N_("Where your scenario widens eligibility on a fixed budget"),
    help=N_("With the second, the healthier can take the place of the sicker, and more may die."),
    options={
        "sicker": N_("The newly eligible get only the spare places"),
        "shared": N_("All the eligible share the places"),
    },
    default="sicker",
    former_default="shared",
    is_advanced=True,
)
_COST_EFFECTIVENESS = Tab(
    "invest_effectiveness",
    N_("Cost-effectiveness"),
    (
        money_input(
            "invest_threshold",
            N_("Threshold for a DALY averted"),
            N_("The most that the country is willing to pay for one. Zero is no threshold."),
        ),
        Choice(
            id="invest_art_disability",
            label=N_("Disability weight on ART"),
            help=N_("The second makes early treatment count as a loss of health at first."),
            options={
                "capped": N_("No more than without ART at the same CD4 count"),
                "constant": N_("The same at every CD4 count"),
            },
            default="capped",
            former_default="constant",
            is_advanced=True,
        ),
        Quantity(
            id="invest_care_costs",
            label=N_("Health-care cost of a year with HIV"),
            unit="",
            unit_from=CURRENCY,
            help=N_(
                "For one person, in clinics and hospitals, beyond the programmes' spending. What a "
                "scenario saves of it is taken off its cost."
            ),
            axes=(
                Axis(
                    N_("Health state"),
                    ("CD4 500+", "CD4 350-499", "CD4 200-349", "CD4 0-199", N_("Receiving ART")),
                ),
            ),
            bounds=(0, MOST_MONEY),
            default=0,
            decimals=0,
        ),
    ),
)
_SCENARIOS = Records(
    id="invest_scenarios",
    label=N_("Your own scenarios"),
    help=N_("Name one here, and give its spending on the next tab."),
    name="name",
    most=20,
    columns=(
        Column(id="name", label=N_("Name"), is_required=True),
        Column(
            id="threshold",
            label=N_("CD4 count for eligibility"),
            help=N_("Over 500 means everyone. Blank is as entered."),
            bounds=(0, 10_000),
        ),
        Column(
            id="coverage",
            label=N_("ART coverage"),
            unit="%",
            help=N_(
                "Of the diagnosed eligible, at whatever it costs. Blank is what the spending buys."
            ),
            bounds=(0, 100),
        ),
        Column(id="is_gradual", label=N_("Reached gradually"), options=YES_NO, default="no"),
        Column(
            id="is_efficient", label=N_("With the efficiency gain"), options=YES_NO, default="no"
        ),
    ),
    row_rule=lambda row: (
        ("name", _("a standard scenario has this name.")) if row["name"] in STANDARD else None
    ),
)


def _budgets(projection: Projection) -> list[Record]:
    return [
        {"scenario": s, "programme": p}
        for s in _names(projection, "invest_scenarios")
        for p in _names(projection, "invest_programmes")
    ]


def _todays(projection: Projection) -> list[Record]:
    current, scenarios = (
        Spending(projection.inputs()).current,
        _names(projection, "invest_scenarios"),
    )
    return [{"spending": float(amount)} for _scenario in scenarios for amount in current]


EDITOR = Editor(
    "invest_plans",
    N_("Investment plans"),
    (
        Tab(
            "invest_programmes",
            N_("Programmes"),
            (
                money_input(
                    "invest_first_line_cost",
                    N_("Cost of a year of first-line ART"),
                    N_("Zero takes the latest spending on ART over the people on it."),
                    1e9,
                ),
                money_input(
                    "invest_second_line_cost",
                    N_("Cost of a year of second-line ART"),
                    N_("Zero is the same as first-line."),
                    1e9,
                ),
                _PROGRAMMES,
            ),
        ),
        Tab(
            "invest_spending",
            N_("Spending"),
            (
                Records(
                    id="invest_spending",
                    label=N_("Spending"),
                    help=_SPENDING_HELP,
                    keys=(PROGRAMME,),
                    columns=(in_money(ASSUMED),),
                    yearly=(
                        in_money(replace(FIGURE, help=_SPENDING_HELP)),
                        data_years,
                    ),
                    fixed_rows=lambda projection: [
                        {"programme": name} for name in _names(projection, "invest_programmes")
                    ],
                ),
            ),
        ),
        Tab("invest_effects", N_("Cost-outcome curves"), (_CURVE_RULE, _EFFECTS)),
        Tab(
            "invest_scenarios",
            N_("Scenarios"),
            (
                year_input(
                    "invest_start",
                    N_("First year of the scenarios"),
                    N_("Until then all are the same."),
                    lambda p: min(date.today().year + 1, p.years[-1]),
                ),
                year_input(
                    "invest_end",
                    N_("Last year of the evaluation"),
                    N_("Totals run to it, and universal coverage is reached in it."),
                    lambda p: min(int(p.get("invest_start")) + 6, p.years[-1]),
                ),
                number_input(
                    "invest_art_coverage",
                    N_("Universal coverage of ART"),
                    "%",
                    N_("Of those who are diagnosed and eligible."),
                    100,
                    95,
                ),
                number_input(
                    "invest_efficiency",
                    N_("Technical efficiency gain"),
                    "%",
                    N_("The fall in programmes' costs in the optimised and universal scenarios."),
                    90,
                    0,
                ),
                number_input(
                    "invest_discount",
                    N_("Discount rate"),
                    N_("% a year"),
                    N_("For DALYs, cost-effectiveness and optimisation."),
                    30,
                    3,
                ),
                _ART_PRIORITY,
                _SCENARIOS,
            ),
        ),
        Tab(
            "invest_budgets",
            N_("Your scenarios' spending"),
            (
                Records(
                    id="invest_budgets",
                    label=N_("Your scenarios' spending"),
                    help=N_(
                        "A year. Blank is current spending. Indirect costs follow the programmes, "
                        "whatever is typed."
                    ),
                    keys=(
                        Column(id="scenario", label=N_("Scenario"), names_from="invest_scenarios"),
                        PROGRAMME,
                    ),
                    columns=(money("spending", N_("Spending"), ""),),
                    fixed_rows=_budgets,
                    implied=_todays,
                ),
            ),
        ),
        Tab(
            "invest_optimisation",
            N_("Optimisation"),
            (
                money_input(
                    "invest_budget",
                    N_("Budget a year"),
                    N_("With the fixed and indirect costs. Zero is that of current spending."),
                ),
                Choice(
                    id="invest_objective",
                    label=N_("Minimise"),
                    help=N_("Floors are met first, and then the cost of those already on ART."),
                    options=OBJECTIVES,
                    default="mix",
                ),
                year_input(
                    "invest_horizon",
                    N_("Up to the year"),
                    N_("The outcomes that count run to it."),
                    lambda p: p.years[-1],
                ),
                number_input(
                    "invest_target",
                    N_("Target for the least budget"),
                    "%",
                    N_("How far the outcome must fall below that of today's spending."),
                    99,
                    10,
                ),
                Quantity(
                    id="invest_weights",
                    label=N_("Weights of the mix"),
                    unit="",
                    help=N_("By default one infection counts as 20 DALYs."),
                    axes=(Axis(N_("Outcome"), tuple(OBJECTIVES.values())[1:]),),
                    bounds=(0, 1e6),
                    default=[20, 0, 0, 1],
                    decimals=1,
                    rule=lambda weights, p: (
                        "" if weights.any() else _("at least one must be above zero.")
                    ),
                    applies=("invest_objective", "mix"),
                ),
            ),
        ),
        _COST_EFFECTIVENESS,
        *funding_editor.TABS,
    ),
    has_template=True,
)
