"""The inputs through which infections follow from prevalence and treatment, under the CD4 method."""

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.inputs import YEAR, Quantity, SavedResult
from spectrumpy.core.module import Tab
from spectrumpy.core.projection import Projection
from spectrumpy.core.years import EARLIEST_YEAR, LATEST_YEAR
from spectrumpy.models.aim.inputs.methods import CD4
from spectrumpy.text.i18n import N_

BY_TRANSMISSION = "driver", "transmission"
MOST_RATE = 1000


def _usual_rate(projection: Projection) -> Array:
    """A fall from 0.35 to 0.09 a year, halfway in 1993 on the log scale: the centre of EPP's prior
    (Eaton et al. 2019)."""
    fallen = 1 / (1 + np.exp(-0.2 * (np.array(projection.years) - 1993)))
    return 0.35 * (0.09 / 0.35) ** fallen


#: These stand beside the other drivers' curves.
DRIVER_INPUTS = (
    Quantity(
        id="transmission_rate",
        label=N_("Transmission rate, r(t)"),
        unit=N_("a year"),
        help=N_(
            "Incidence is this rate times the share of adults 15-49 who have HIV, with those on ART "
            "counted as less infectious."
        ),
        axes=(YEAR,),
        bounds=(0, MOST_RATE),
        default=_usual_rate,
        decimals=4,
        applies=BY_TRANSMISSION,
    ),
    Quantity(
        id="seed_year",
        label=N_("Year of the first infections"),
        unit="",
        help=N_("The transmission rate takes over in the year after it."),
        bounds=(EARLIEST_YEAR, LATEST_YEAR),
        default=1980,
        is_year=True,
        decimals=0,
        applies=BY_TRANSMISSION,
    ),
    Quantity(
        id="seed_prevalence",
        label=N_("Prevalence in that year"),
        unit="%",
        help=N_("At ages 15-49. With none, there is no epidemic."),
        bounds=(0, 100),
        default=0,
        decimals=6,
        applies=BY_TRANSMISSION,
    ),
)

TAB = Tab(
    "transmission",
    N_("Transmission"),
    (
        Quantity(
            id="last_curve_year",
            label=N_("Last year of data"),
            unit="",
            help=N_(
                "After it, the transmission rate is continued in place of prevalence or incidence, and "
                "infections and deaths respond to treatment as in a scenario. 2100 means never."
            ),
            bounds=(EARLIEST_YEAR, LATEST_YEAR),
            default=LATEST_YEAR,
            is_year=True,
            decimals=0,
        ),
        Quantity(
            id="art_prevention",
            label=N_("Reduction of transmission on ART"),
            unit="%",
            help=N_(
                "How much less infectious an adult on ART is than one who is not. EPP's usual figure is 70%."
            ),
            axes=(YEAR,),
            bounds=(0, 100),
            default=70,
            decimals=0,
        ),
        Quantity(
            id="transmission_change",
            label=N_("Change in transmission"),
            unit="%",
            help=N_(
                "For prevention: −20 lowers the transmission rate by a fifth. It acts in a scenario, "
                "after the last year of data, and where the epidemic is given by its transmission rate."
            ),
            axes=(YEAR,),
            bounds=(-99.9, 1000),
            default=0,
            decimals=1,
            zero_before=True,
        ),
    ),
    applies=CD4,
)

FORMER_DRIVERS = SavedResult(
    id="former_drivers",
    label=N_("Former drivers of the epidemic"),
    help=N_("It tells whether a driver's figures are still those of the epidemic."),
)
