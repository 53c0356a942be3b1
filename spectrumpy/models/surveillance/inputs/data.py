"""Surveillance data: a row for each figure, and a switch for each site."""

from collections.abc import Iterable
from dataclasses import replace

from spectrumpy.core.projection import Projection
from spectrumpy.core.records import YES_NO, Column, Record, Records
from spectrumpy.core.years import EARLIEST_YEAR, LATEST_YEAR
from spectrumpy.text.i18n import N_, _

KINDS = {
    "anc_sentinel": N_("Antenatal sentinel site"),
    "anc_routine_site": N_("Routine antenatal testing at a site"),
    "anc_routine_census": N_("Routine antenatal testing, all sites"),
    "sentinel": N_("Other site, or key-population survey"),
    "survey": N_("Household survey"),
    "survey_incidence": N_("Survey of incidence"),
    "survey_art": N_("Survey of ART coverage"),
}
SITE_KINDS = ("anc_sentinel", "anc_routine_site", "sentinel")
SURVEY_KINDS = ("survey", "survey_incidence", "survey_art")
PREVALENCE_KINDS = (*SITE_KINDS, "anc_routine_census", "survey")
#: That of a survey which gives the number tested and no standard error.
USUAL_DESIGN_EFFECT = 2

REGION = Column(
    id="region",
    label=N_("Sub-population"),
    help=N_("One of those on the first tab."),
    names_from="surveillance_groups",
    is_required=True,
    headings=r"region|province|area|group|subpopulation(name)?|subepidemic|sousepidemie"
    r"|souspopulation|groupe|zone|регион|область|группа|субпопуляция|подгруппа",
)
SITE = Column(
    id="site",
    label=N_("Site or survey"),
    help=N_("Figures with the same name are one site's, and share its offset."),
    headings=r"sites?(name)?|name|clinic|facility|survey|nom(dusite)?|саит|пункт|участок|название",
)
USED = Column(
    id="used",
    label=N_("Used"),
    help=N_("What is switched off is kept, and left out of the fit."),
    options=YES_NO,
    default="yes",
    headings=r"use|active(yn)?|included?|selected|utilisee?|actif|использ\w+|актив\w+",
)
YEAR = Column(
    id="year",
    label=N_("Year"),
    help=N_("The figure is compared with the middle of this year."),
    bounds=(EARLIEST_YEAR, LATEST_YEAR),
    decimals=0,
    is_year=True,
    is_required=True,
    headings=r"annee|год",
)


def _is_survey(row: Record) -> bool:
    return row.get("kind") in SURVEY_KINDS


def _survey_fault(row: Record) -> tuple[str, str] | None:
    is_at_end, error = row["percent"] in (0, 100), row.get("error")
    if row["kind"] == "survey_incidence":
        if is_at_end:
            return "percent", _("an incidence must be above 0 and below 100.")
        return None if error else ("error", _("an incidence needs its standard error."))
    if is_at_end and "tested" not in row:
        return "tested", _("a survey that found 0% or 100% needs the number tested.")
    if not error and "tested" not in row:
        return "error", _("a survey needs its standard error, or the number tested.")
    return None


def fault(row: Record) -> tuple[str, str] | None:
    """Why a figure cannot be used, as (column, cause). One that is switched off may be incomplete."""
    if row["year"] % 1:
        return "year", _("give a whole year.")
    if row.get("used") == "no":
        return None
    if _is_survey(row):
        return _survey_fault(row)
    if row["kind"] in SITE_KINDS and "site" not in row:
        return "site", _("this must be filled in.")
    return None if "tested" in row else ("tested", _("this must be filled in."))


DATA = Records(
    id="surveillance_data",
    label=N_("Surveillance data"),
    help=N_("A row for each site or survey in each year, at ages 15-49."),
    most=50_000,
    columns=(
        REGION,
        Column(
            id="kind",
            label=N_("Kind of data"),
            help=N_("Antenatal figures are of pregnant women. The others are of the group itself."),
            options=KINDS,
            default="anc_sentinel",
            is_required=True,
            headings=r"kind|type(ofdata)?|datatype|typededonnees|вид(данных)?|тип(данных)?",
        ),
        SITE,
        YEAR,
        Column(
            id="percent",
            label=N_("Result"),
            unit="%",
            help=N_("Prevalence; or incidence a year, or those on ART among all with HIV."),
            bounds=(0, 100),
            is_required=True,
            headings=r"(hiv)?prev(alence)?(hiv|vih|duvih)?(pct|percent)?|распространенность(вич)?",
        ),
        Column(
            id="tested",
            label=N_("Number tested"),
            help=N_("A survey with a standard error does not need it."),
            bounds=(1, 1e9),
            decimals=0,
            headings=r"n|tested|sample(size)?|teste?es|effectif|(tailledel)?echantillon"
            r"|обследовано|(размер|объем)?выборк[аи]",
        ),
        Column(
            id="error",
            label=N_("Standard error"),
            unit=N_("percentage points"),
            help=N_("With the survey's design effect in it."),
            bounds=(0, 50),
            decimals=3,
            applies=_is_survey,
            headings=r"(se|stderr|standarderror)(pct|percent)?|erreurtype|стандартнаяошибка",
        ),
        Column(
            id="design_effect",
            label=N_("Design effect"),
            help=N_("For a survey with no standard error. A blank is taken as 2."),
            bounds=(0.1, 100),
            applies=_is_survey,
            headings=r"deff|effetde(plan|grappe)|дизаинэффект",
        ),
        USED,
    ),
    row_rule=fault,
)


def _sites(projection: Projection) -> list[Record]:
    rows = projection.get(DATA.id)
    named = (row for row in rows if row.get("kind") in SITE_KINDS and {"region", "site"} <= {*row})
    pairs = dict.fromkeys((row["region"], row["site"]) for row in named)
    return [{"region": region, "site": site, "used": "yes"} for region, site in pairs]


SITES = Records(
    id="surveillance_sites",
    label=N_("Sites"),
    help=N_("Switch a site off to leave all of its figures out of the fit."),
    most=DATA.most,
    keys=(REGION, SITE),
    columns=(replace(USED, default=None),),
    fixed_rows=_sites,
)


def in_use(data: Iterable[Record], sites: Iterable[Record]) -> list[Record]:
    """The complete rows that are switched on, and whose site is."""
    off = {SITES.key(site) for site in sites if site.get("used") == "no"}
    rows = (row for row in data if row.get("used") != "no" and not DATA.row_fault(row))
    return [row for row in rows if row["kind"] not in SITE_KINDS or SITES.key(row) not in off]
