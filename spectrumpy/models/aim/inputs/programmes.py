"""Inputs that describe the response: preventing transmission to infants, and treatment."""

from spectrumpy.core.inputs import YEAR, Choice, Quantity
from spectrumpy.core.module import Tab
from spectrumpy.core.projection import Projection
from spectrumpy.core.years import EARLIEST_YEAR, LATEST_YEAR
from spectrumpy.models.aim.inputs.epidemic import PERCENT
from spectrumpy.models.aim.inputs.published import TRANSMISSION
from spectrumpy.models.demography.inputs import MOST_PEOPLE
from spectrumpy.text.i18n import N_

_UNITS = {"percent": N_("Percent"), "number": N_("Number")}


def _coverage(input_id: str, label: str, help: str, unit_choice: str = "") -> Quantity:
    """A programme's yearly reach: a number where the id ends so, and otherwise a percent."""
    is_number = input_id.endswith("_number")
    return Quantity(
        id=input_id,
        label=label,
        unit=N_("people") if is_number else "%",
        help=help,
        axes=(YEAR,),
        bounds=(0, MOST_PEOPLE) if is_number else PERCENT,
        default=0,
        decimals=0 if is_number else 1,
        zero_before=True,
        applies=(unit_choice, "number" if is_number else "percent") if unit_choice else None,
    )


def _survival(input_id: str, label: str, help: str, default: float) -> Quantity:
    return Quantity(
        id=input_id, label=label, unit="%", help=help, bounds=PERCENT, default=default, decimals=1
    )


def _rate_with_programme(projection: Projection) -> float:
    feeding, regimen = projection.get("infant_feeding"), projection.get("pmtct_regimen")
    if feeding == "no_programme" and regimen in ("none", "other"):
        return float(projection.get("transmission_without_programme"))
    row = TRANSMISSION[projection.get("breastfeeding") if feeding == "no_programme" else feeding]
    return row.get(regimen, row["none"])


MTCT = Tab(
    "mtct",
    N_("Mother-to-child"),
    (
        Choice(
            id="breastfeeding",
            label=N_("Median duration of breastfeeding"),
            help=N_("In the whole population. It sets the default transmission rates."),
            options={
                "short": N_("6 months or less"),
                "medium": N_("7-17 months"),
                "long": N_("18 months or more"),
            },
            default="medium",
            resets=("transmission_without_programme", "transmission_with_programme"),
        ),
        Choice(
            id="pmtct_regimen",
            label=N_("Regimen"),
            help=N_("For another regimen, type its transmission rate."),
            options={
                "none": N_("None"),
                "nevirapine": N_("Single-dose nevirapine"),
                "azt_nevirapine": N_("AZT and nevirapine"),
                "other": N_("Other"),
            },
            default="none",
            resets=("transmission_with_programme",),
        ),
        Choice(
            id="infant_feeding",
            label=N_("Infant feeding promoted"),
            help=N_("Among the women whom the programme reaches."),
            options={
                "no_programme": N_("None"),
                "replacement": N_("Replacement feeding"),
                "exclusive": N_("Exclusive breastfeeding"),
            },
            default="no_programme",
            resets=("transmission_with_programme",),
        ),
        Quantity(
            id="transmission_without_programme",
            label=N_("Transmission without the programme"),
            unit="%",
            help=N_("The percent of infants of women with HIV who are infected."),
            bounds=PERCENT,
            default=lambda p: TRANSMISSION[p.get("breastfeeding")]["none"],
            decimals=1,
        ),
        Quantity(
            id="transmission_with_programme",
            label=N_("Transmission with the programme"),
            unit="%",
            help=N_("The same among women whom the programme reaches."),
            bounds=PERCENT,
            default=_rate_with_programme,
            decimals=1,
        ),
        Choice(
            id="pmtct_unit",
            label=N_("PMTCT coverage is entered as"),
            help=N_("Both sets of figures are kept; only the chosen one is used."),
            options=_UNITS,
            default="percent",
        ),
        _coverage(
            "pmtct_percent",
            N_("Pregnant women receiving PMTCT"),
            N_("The percent of pregnant women reached, taken to hold for those with HIV."),
            "pmtct_unit",
        ),
        _coverage(
            "pmtct_number",
            N_("Pregnant women with HIV receiving PMTCT"),
            N_("Count the women with HIV who receive the regimen, not all the women tested."),
            "pmtct_unit",
        ),
    ),
)

ADULT_ART = Tab(
    "adult_art",
    N_("Adult ART"),
    (
        Choice(
            id="adult_art_unit",
            label=N_("ART coverage is entered as"),
            help=N_("Both sets of figures are kept; only the chosen one is used."),
            options=_UNITS,
            default="percent",
        ),
        _coverage(
            "adult_art_percent",
            N_("Adults in need who receive ART"),
            N_(
                "In need are adults 15+ within two years of an AIDS death, and those already on ART."
            ),
            "adult_art_unit",
        ),
        _coverage(
            "adult_art_number",
            N_("Adults receiving ART"),
            N_("Ages 15+. No more are treated than are in need: see the warnings if it is more."),
            "adult_art_unit",
        ),
        _survival(
            "adult_art_survival",
            N_("Adults on ART who survive the year"),
            N_(
                "The AIM 4 manual gives no figure for adults; this default is its figure for children."
            ),
            90,
        ),
        Choice(
            id="art_effect",
            label=N_("Effect of ART on prevalence"),
            help=N_(
                "People on ART live longer, which raises prevalence. A curve from before ART "
                "lacks that rise; curves from today's EPP and UNAIDS already have it."
            ),
            options={
                "added": N_("Add it to the prevalence entered"),
                "included": N_("The prevalence entered includes it"),
            },
            default="added",
        ),
        Quantity(
            id="art_reference_year",
            label=N_("Reference year of the ART effect"),
            unit="",
            help=N_(
                "The last year of data behind the prevalence. The effect is one less this year's "
                "coverage over the highest coverage from then on."
            ),
            bounds=(EARLIEST_YEAR, LATEST_YEAR),
            default=2004,
            is_year=True,
            decimals=0,
            applies=("art_effect", "added"),
        ),
    ),
)

CHILD_TREATMENT = Tab(
    "child_treatment",
    N_("Child treatment"),
    (
        _coverage(
            "cotrimoxazole_percent",
            N_("Children in need who receive cotrimoxazole"),
            N_("In need are children with HIV, and exposed infants until they can be diagnosed."),
        ),
        _coverage(
            "child_art_percent",
            N_("Children in need who receive ART"),
            N_("In need are children with moderate to severe disease who can be diagnosed."),
        ),
        _survival(
            "cotrimoxazole_survival",
            N_("Children on cotrimoxazole who survive the year"),
            N_("At ages where untreated children do better than this, it has no effect."),
            91,
        ),
        _survival(
            "child_art_survival",
            N_("Children on ART who survive the year"),
            N_("Of children with moderate to severe disease, without cotrimoxazole."),
            90,
        ),
        _survival(
            "child_art_cotrimoxazole_survival",
            N_("Children on both who survive the year"),
            N_("Of children with moderate to severe disease, on ART and cotrimoxazole."),
            94.2,
        ),
        Choice(
            id="early_diagnosis",
            label=N_("Early diagnosis (PCR) is available"),
            help=N_("Without it HIV is confirmed, and ART can start, only at 18 months."),
            options={"no": N_("No"), "yes": N_("Yes")},
            default="no",
        ),
    ),
)
