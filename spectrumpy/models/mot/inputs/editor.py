"""The inputs of Modes of transmission, and their editor."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

from spectrumpy.core.arrays import Array
from spectrumpy.core.content import Content
from spectrumpy.core.exhibits import Case
from spectrumpy.core.inputs import Choice, Quantity, seed_input
from spectrumpy.core.module import Editor, Tab, Tool
from spectrumpy.core.projection import Projection
from spectrumpy.core.records import Record, Records
from spectrumpy.core.years import EARLIEST_YEAR, LATEST_YEAR
from spectrumpy.models.demography.inputs import MOST_PEOPLE
from spectrumpy.models.mot.displays import DISTRIBUTION
from spectrumpy.models.mot.equations import MEDICAL
from spectrumpy.models.mot.inputs.columns import (
    COLUMNS,
    FIGURES,
    GROUP,
    nation,
    route_of,
    with_defaults,
)
from spectrumpy.models.mot.inputs.published import BLOOD, GROUPS
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _


def _filled(projection: Projection) -> Sequence[Record]:
    return with_defaults(projection.on_demand.inputs)


def _checks(projection: Projection) -> Sequence[tuple[bool, str]]:
    return projection.on_demand.run("mot").checks


def _distribution(projection: Projection, row: int) -> Content:
    return DISTRIBUTION.make([Case("", 0, projection.on_demand.run("mot"))], "")


def _balance(projection: Projection, answers: Mapping[str, Array]) -> None:
    whole, rows = nation(projection.on_demand.inputs), _filled(projection)
    others = [row for row in rows if row.get("group") != "low_risk" and row["route"] not in MEDICAL]
    if not whole.adults or not any(row.get("group") == "low_risk" for row in rows):
        raise InputError(_("This needs the adult population and the low-risk group."))
    size = whole.adults - sum(row["size"] for row in others)
    infected = whole.adults * whole.prevalence - sum(
        r["size"] * r.get("hiv_prevalence", 0) for r in others
    )
    if size <= 0 or (whole.prevalence and not 0 <= infected <= 100 * size):
        raise InputError(
            _("The other groups already hold more adults, or more with HIV, than the nation.")
        )
    cells = {"size": None, "percent": None} | (
        {"hiv_prevalence": infected / size} if whole.prevalence else {}
    )
    typed = projection.get("mot_groups")
    projection.set(
        "mot_groups", [{**row, **cells} if row.get("group") == "low_risk" else row for row in typed]
    )


def _spread(projection: Projection, answers: Mapping[str, Array]) -> None:
    share, rows = (
        float(answers["spread"]) / 100,
        [row for row in _filled(projection) if "group" in row],
    )
    for input_id, factor in (("mot_low", 1 - share), ("mot_high", 1 + share)):
        ends = [
            {"group": row["group"]}
            | {
                c.id: min(row[c.id] * factor, c.bounds[1])
                for c in FIGURES
                if c.bounds and row.get(c.id) and c.is_used(row)
            }
            for row in rows
        ]
        projection.set(input_id, ends)


def _end(input_id: str, label: str) -> Records:
    def given(projection: Projection) -> list[Record]:
        rows = (row for row in projection.get("mot_groups") if "group" in row)
        return [{"group": row["group"], "route": route_of(row)} for row in rows]

    help = N_("The lowest and highest figures that you find credible. A blank cell is certain.")
    return Records(
        id=input_id,
        label=label,
        help=help,
        keys=(replace(GROUP, names_from="mot_groups"),),
        columns=tuple(replace(column, help=help, excludes="") for column in FIGURES),
        hidden=(GROUP_TABLE.column("route"),),
        fixed_rows=given,
        implied=lambda projection: [row for row in _filled(projection) if "group" in row],
    )


GROUP_TABLE = Records(
    id="mot_groups",
    label=N_("Risk groups"),
    help=N_("Leave a group's size blank if the country has no such group."),
    columns=COLUMNS,
    name="group",
    most=100,
    default=tuple({"group": name} for name in GROUPS),
    implied=_filled,
)
_TYPED = "mot_totals", "typed"
_SPREAD = Tool(
    N_("Set all to plus and minus…"),
    _spread,
    N_("Fills both tables, as a start."),
    questions=(
        Quantity(
            id="spread",
            label=N_("Distance from the estimate"),
            unit="%",
            help="",
            bounds=(0, 100),
            default=25,
            decimals=0,
        ),
    ),
)

NATION = Tab(
    "mot_nation",
    N_("Country"),
    (
        Quantity(
            id="mot_year",
            label=N_("Year"),
            unit="",
            help=N_("The year that the groups' figures describe."),
            bounds=(EARLIEST_YEAR, LATEST_YEAR),
            default=lambda p: min(max(date.today().year, p.years.start), p.years[-1]),
            is_year=True,
            decimals=0,
        ),
        Choice(
            id="mot_totals",
            label=N_("Adult population and prevalence"),
            help=N_(
                "From the projection they are those of ages 15-49 in that year. Prevalence needs AIM."
            ),
            options={"projection": N_("From the projection"), "typed": N_("As typed here")},
            default="projection",
        ),
        Quantity(
            id="mot_adults",
            label=N_("Adult population"),
            unit=N_("people"),
            help=N_("Sizes in percent are shares of it. At zero it is not checked."),
            bounds=(0, MOST_PEOPLE),
            default=0,
            decimals=0,
            applies=_TYPED,
        ),
        Quantity(
            id="mot_prevalence",
            label=N_("National adult prevalence"),
            unit="%",
            help=N_("The groups' mean is checked against it. At zero it is not."),
            bounds=(0, 100),
            default=0,
            applies=_TYPED,
        ),
        Choice(
            id="mot_blood_region",
            label=N_("WHO subregion for transfusions"),
            help=N_("It gives the default number of transfusions and share screened, as of 2000."),
            options={
                "own": N_("That of the projection's country"),
                **{name: name for name in BLOOD},
            },
            default="own",
        ),
        Choice(
            id="mot_screening",
            label=N_("Default screening of blood"),
            help=N_("Neither figure allows for the test's sensitivity."),
            options={"reported": N_("As reported to WHO"), "worst": N_("Worst case")},
            default="reported",
        ),
        Choice(
            id="mot_sti_rule",
            is_advanced=True,
            label=N_("STI prevalence that counts"),
            help=N_("UNAIDS's worked example takes the partners'; its text says the higher."),
            options={"partner": N_("The partners'"), "higher": N_("The higher of the pair")},
            default="partner",
        ),
    ),
    preview=_distribution,
    checks=_checks,
)

EDITOR = Editor(
    "mot",
    N_("Modes of transmission"),
    (
        Tab(
            "mot_groups",
            N_("Risk groups"),
            (GROUP_TABLE,),
            (
                Tool(
                    N_("Balance with the low-risk group"),
                    _balance,
                    N_("Give it the size and prevalence that make both checks hold."),
                ),
            ),
            checks=_checks,
        ),
        NATION,
        Tab(
            "mot_low",
            N_("Low figures"),
            (seed_input("mot_seed"), _end("mot_low", N_("Low figures"))),
            (_SPREAD,),
        ),
        Tab("mot_high", N_("High figures"), (_end("mot_high", N_("High figures")),), (_SPREAD,)),
    ),
)
