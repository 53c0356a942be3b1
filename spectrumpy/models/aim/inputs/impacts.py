"""Inputs for the epidemic's consequences: tuberculosis, work and orphans."""

from functools import partial
from statistics import median

from spectrumpy.core.ages import ADULT_BANDS
from spectrumpy.core.inputs import SEX, YEAR, Choice, Quantity, age_axis
from spectrumpy.core.module import Tab
from spectrumpy.core.projection import Projection
from spectrumpy.models.aim.inputs.epidemic import PERCENT
from spectrumpy.models.aim.inputs.methods import CD4
from spectrumpy.models.aim.inputs.published import MARRIAGE
from spectrumpy.text.i18n import N_

WORKING_BANDS = ADULT_BANDS[:10]

TUBERCULOSIS = Tab(
    "tuberculosis",
    N_("Tuberculosis"),
    (
        Quantity(
            id="tb_incidence_without_hiv",
            label=N_("TB incidence without HIV"),
            unit=N_("per 1,000 adults"),
            help=N_("Cases a year if there were no HIV. The default is for Africa."),
            axes=(YEAR,),
            bounds=(0, 1000),
            default=2.4,
        ),
        Quantity(
            id="latent_tb",
            label=N_("Adults with latent TB"),
            unit="%",
            help=N_("The default is for sub-Saharan Africa."),
            axes=(YEAR,),
            bounds=PERCENT,
            default=50,
            decimals=1,
        ),
        Quantity(
            id="tb_incidence_with_hiv",
            label=N_("TB incidence with HIV"),
            unit=N_("% a year"),
            help=N_(
                "Among adults with both HIV and latent TB. The default is the middle of the "
                "AIM 4 manual's range, 2.3 to 13.3."
            ),
            axes=(YEAR,),
            bounds=PERCENT,
            default=7.8,
            decimals=1,
        ),
    ),
)

LABOUR = Tab(
    "labour",
    N_("Labour force"),
    (
        Quantity(
            id="labour_participation",
            label=N_("Labour force participation"),
            unit="%",
            help=N_("Left at 100, productive years are simply the years lived at ages 15-64."),
            axes=(SEX, age_axis(WORKING_BANDS), YEAR),
            bounds=PERCENT,
            default=100,
            decimals=1,
        ),
    ),
)

ORPHANS = Tab(
    "orphans",
    N_("Orphans"),
    (
        Choice(
            id="orphan_deaths",
            label=N_("Deaths from which AIDS orphans are counted"),
            help=N_(
                "Once ART is widespread, Spectrum counts orphans from more deaths than it reports."
            ),
            options={
                "projected": N_("The projection's own"),
                "spectrum": N_("As Spectrum counts them"),
            },
            default="projected",
        ),
    ),
    applies=CD4,
)

_NEVER_MARRIED, _MONOGAMOUS = 0, 1
_UNUSED = N_(
    "Kept for your records only: the dual-orphan equation that used it was never published, and "
    "the later one used here does not need it."
)


def _surveyed(column: int, projection: Projection) -> float:
    """The chosen survey's figure, or the median of all surveys where it has none."""
    figures = {code: row[1:][column] for code, row in MARRIAGE.items()}
    chosen = projection.get("marriage_survey")
    own = figures.get(projection.country if chosen == "own" else chosen)
    return own or median(figure for figure in figures.values() if figure)


#: The dual-orphan equation that used these was never published.
RETIRED = (
    Choice(
        id="marriage_survey",
        label=N_("Demographic and Health Survey"),
        help=N_("Fills in the figures below. Where it has none, the median of all is used."),
        options={
            "own": N_("The projection's country"),
            **{code: row[0] for code, row in MARRIAGE.items()},
        },
        default="own",
        resets=("never_married", "monogamous"),
        is_retired=True,
    ),
    Quantity(
        id="never_married",
        label=N_("Women 15-19 never married"),
        unit="%",
        help=_UNUSED,
        is_retired=True,
        bounds=PERCENT,
        default=partial(_surveyed, _NEVER_MARRIED),
        decimals=1,
    ),
    Quantity(
        id="monogamous",
        label=N_("Married women in monogamous unions"),
        unit="%",
        help=_UNUSED,
        is_retired=True,
        bounds=PERCENT,
        default=partial(_surveyed, _MONOGAMOUS),
        decimals=1,
    ),
)
