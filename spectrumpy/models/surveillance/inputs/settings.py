"""The model's settings, and what is kept with the projection."""

from spectrumpy.core.inputs import Choice, Quantity, SavedResult, seed_input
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
    Choice(
        id="surveillance_pregnancy",
        label=N_("Prevalence among pregnant women"),
        help=N_("As an epidemic ages, it falls behind that of adults. AIM works out by how much."),
        options={
            "adjusted": N_("Follows their ages and fertility"),
            "same": N_("That of all adults"),
        },
        default=lambda p: "adjusted" if p.get("epidemic_type") == "generalized" else "same",
    ),
    seed_input("surveillance_seed"),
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
