"""The sub-populations, each of which is fitted alone, with their sizes and what is known of them."""

from dataclasses import replace

from spectrumpy.core.projection import Projection
from spectrumpy.core.records import Column, Record, Records
from spectrumpy.models.surveillance.inputs.data import REGION, YEAR
from spectrumpy.models.surveillance.inputs.settings import CURVES
from spectrumpy.text.i18n import N_, _


def _has_turnover(row: Record) -> bool:
    return "duration" in row


def _fault(row: Record) -> tuple[str, str] | None:
    if "size" in row and "size_year" not in row:
        return "size_year", _("this must be filled in.")
    if _has_turnover(row) and row.get("leavers_to") == row["name"]:
        return "leavers_to", _("those who leave must go to another sub-population.")
    return None


def by_year(sizes: Record) -> dict[int, float]:
    """The shares that a row of `SIZES` gives."""
    return {int(year): sizes[year] for year in sorted(sizes) if year.isdecimal()}


def _implied(projection: Projection) -> list[Record]:
    """The settings that blanks follow, and the latest of any shares by year."""
    usual = {
        "curve": projection.get("surveillance_curve"),
        "start": float(projection.get("surveillance_start")),
    }
    latest = {
        sizes["region"]: {"share": shares[max(shares)]}
        for sizes in projection.get("surveillance_sizes")
        if (shares := by_year(sizes))
    }
    return [
        usual | latest.get(row.get("name"), {}) for row in projection.get("surveillance_groups")
    ]


SHARE = Column(
    id="share",
    label=N_("Share of adults"),
    unit="%",
    help=N_("Of all aged 15-49. Leave one sub-population blank, and it has the rest."),
    bounds=(0, 100),
    decimals=3,
    excludes="size",
    headings=r"(population)?share(pct|percent)?|part|доля",
)
GROUPS = Records(
    id="surveillance_groups",
    label=N_("Sub-populations"),
    help=N_("Urban and rural, regions, or key populations. Together they are all the adults."),
    name="name",
    most=200,
    columns=(
        Column(id="name", label=N_("Name"), is_required=True, headings=REGION.headings),
        SHARE,
        Column(
            id="size",
            label=N_("Or its size"),
            unit=N_("people"),
            help=N_("At ages 15-49. The sub-population keeps this share of adults in every year."),
            bounds=(1, 2e9),
            decimals=0,
            excludes="share",
            headings=r"population|taille|численность",
        ),
        replace(
            YEAR,
            id="size_year",
            label=N_("Year of that size"),
            help="",
            is_required=False,
            applies=lambda row: "size" in row,
        ),
        Column(
            id="art_share",
            label=N_("Share of ART"),
            unit="%",
            help=N_(
                "Of the nation's number on ART. Blanks share the rest by size and mean prevalence. "
                "Where ART is entered as a percent, all have the same coverage."
            ),
            bounds=(0, 100),
        ),
        Column(
            id="duration",
            label=N_("Time in the group"),
            unit=N_("years"),
            help=N_(
                "For a key population with turnover. Uninfected people replace those who leave."
            ),
            bounds=(0.5, 100),
            decimals=1,
        ),
        Column(
            id="leavers_to",
            label=N_("Leavers go to"),
            help=N_("With none, leavers with HIV drop out of the national figures."),
            names_from="surveillance_groups",
            applies=_has_turnover,
        ),
        Column(
            id="leavers_rule",
            label=N_("There they are"),
            help=N_("A blank means that its data already include them."),
            options={"replace": N_("Already in its data"), "add": N_("Added to its prevalence")},
            applies=_has_turnover,
        ),
        Column(
            id="extra_mortality",
            label=N_("Extra mortality"),
            unit=N_("% a year"),
            help=N_("Of people with HIV who inject drugs, beyond that of others with HIV."),
            bounds=(0, 50),
        ),
        Column(
            id="curve",
            label=N_("Its own curve"),
            help=N_("A blank follows the Fit tab."),
            options=CURVES,
        ),
        replace(
            YEAR,
            id="start",
            label=N_("Its own year of seeding"),
            help=N_("A blank follows the Fit tab."),
            is_required=False,
            headings="",
        ),
        Column(
            id="calibration",
            label=N_("Calibration"),
            help=N_("Surveys are always in the fit. This also moves the curve to meet the last."),
            options={"none": N_("None"), "last_survey": N_("To the last survey")},
        ),
        Column(
            id="bias",
            label=N_("Bias of sites"),
            unit=N_("probit"),
            help=N_(
                "Used only where there is no household survey. At a prevalence of 5%, 0.15 means "
                "that sites read a third too high. A blank is 0."
            ),
            bounds=(-2, 2),
        ),
    ),
    row_rule=_fault,
    implied=_implied,
)

SIZES = Records(
    id="surveillance_sizes",
    label=N_("Shares by year"),
    help=N_(
        "For a share of adults that changes. It replaces the one on the first tab, with straight "
        "lines between the years given, and level beyond them."
    ),
    keys=(REGION,),
    columns=(),
    yearly=(
        Column(id="share", label=SHARE.label, unit="%", bounds=(0, 100), decimals=3),
        lambda projection: projection.years,
    ),
    fixed_rows=lambda p: [{"region": name} for name in GROUPS.names(p.get(GROUPS.id))],
)

LIMITS = Records(
    id="surveillance_limits",
    label=N_("Conditions"),
    help=N_("What is known without data, such as below 5% in 1983. Other curves are rejected."),
    columns=(
        REGION,
        Column(
            id="side",
            label=N_("Prevalence was"),
            options={"below": N_("Below"), "above": N_("Above")},
            default="below",
            is_required=True,
        ),
        Column(id="percent", label=N_("Limit"), unit="%", bounds=(1e-6, 100), is_required=True),
        replace(YEAR, help=""),
    ),
)
