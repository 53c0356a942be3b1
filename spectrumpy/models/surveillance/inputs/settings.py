"""The model's settings, and what is kept with the projection."""

from spectrumpy.core.inputs import YEAR, Choice, Quantity, SavedResult, seed_input
from spectrumpy.core.years import EARLIEST_YEAR, LATEST_YEAR
from spectrumpy.text.i18n import N_

CURVES = {"r-hybrid": "r-hybrid", "r-spline": "r-spline"}

SETTINGS = (
    Choice(
        id="surveillance_curve",
        label=N_("Curve of the transmission rate"),
        help=N_(
            "r-hybrid is EPP's usual one today. r-spline changes with the projection's last year."
        ),
        options=CURVES,
        default="r-hybrid",
    ),
    Quantity(
        id="surveillance_start",
        label=N_("Year in which the epidemic is seeded"),
        unit="",
        help=N_("Some years before HIV was first seen. The size of the seed is fitted."),
        bounds=(EARLIEST_YEAR, LATEST_YEAR),
        default=1975,
        is_year=True,
        decimals=0,
    ),
    seed_input("surveillance_seed"),
)

PREGNANCY = (
    Choice(
        id="surveillance_pregnancy",
        label=N_("Prevalence among pregnant women"),
        help=N_("It is not that of all adults, and the gap changes as an epidemic ages."),
        options={
            "adjusted": N_("Worked out by AIM, from their ages and fertility"),
            "entered": N_("From the ratio entered below"),
            "same": N_("That of all adults"),
        },
        default=lambda p: "adjusted" if p.get("epidemic_type") == "generalized" else "same",
    ),
    Quantity(
        id="surveillance_ratio",
        label=N_("Adult prevalence over that of pregnant women"),
        unit=N_("ratio"),
        help=N_("A Spectrum file brings the series that EPP was given."),
        axes=(YEAR,),
        bounds=(0.1, 10),
        default=1,
        decimals=3,
        applies=("surveillance_pregnancy", "entered"),
    ),
)

FIT = SavedResult(
    id="surveillance_fit",
    label=N_("The fit to surveillance data"),
    help=N_("Medians, bands and draws, with a fingerprint of what they were fitted to."),
)
EPP = SavedResult(
    id="surveillance_epp",
    label=N_("EPP's results"),
    help=N_(
        "What EPP stored in the imported file. It is only compared with, and never fitted from."
    ),
)
