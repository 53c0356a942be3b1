"""Warnings about the epidemic's curve, which both methods give."""

import numpy as np
from numpy.typing import NDArray

from spectrumpy.core.arrays import Array
from spectrumpy.core.cautions import minor, serious
from spectrumpy.core.snapshot import Inputs
from spectrumpy.core.years import describe_years
from spectrumpy.models.aim.inputs.curve import NOTICEABLE
from spectrumpy.models.aim.inputs.methods import CD4
from spectrumpy.text.i18n import _

#: By this year nearly every country had a treatment programme.
ART_ERA = 2008
#: (the years in which it holds, the text). The text may name {years} and {start}.
Case = tuple[NDArray[np.bool_], str]


def no_epidemic() -> list[str]:
    return [
        serious(
            _("There is no epidemic"),
            _("There is no epidemic, because none has been entered."),
            "adult_prevalence",
        )
    ]


def about_prevalence(inputs: Inputs, entered: Array, most: Array, reached: Array) -> list[Case]:
    """The arguments are yearly shares. `most` is the highest that the prevalence should come out."""
    years, start = np.array(inputs.years), inputs["epidemic_start"][0]
    return [
        (
            reached > most * (1 + 1e-6) + 1e-12,
            serious(
                _("Prevalence falls faster than deaths allow"),
                _(
                    "In {years} the prevalence entered falls faster than deaths allow. There are no "
                    "new adult infections then, and prevalence stays above the figure entered."
                ),
                "adult_prevalence",
            ),
        ),
        (
            reached < entered * (1 - 1e-6) - 1e-12,
            serious(
                _("Prevalence cannot be reached"),
                _(
                    "In {years} the prevalence entered cannot be reached: the ages at risk are all infected."
                ),
                "adult_prevalence",
            ),
        ),
        (
            (years < start) & (100 * entered > NOTICEABLE),
            minor(
                _("Prevalence before the epidemic began"),
                _(
                    "Prevalence is entered for {years}, before the epidemic's first year. It was used."
                ),
                "epidemic_start",
            ),
        ),
        about_late_start(inputs, entered),
    ]


def about_late_start(inputs: Inputs, entered: Array) -> Case:
    years, start = np.array(inputs.years), inputs["epidemic_start"][0]
    is_late = (years == years[0]) & (start < years[0]) & (100 * entered > NOTICEABLE)
    if inputs.choices["back_projection"] == "entered" and inputs.meets(CD4):
        return is_late, minor(
            _("The first years are rough"),
            _(
                "The epidemic began in {start}, before the projection. Earlier infections and treatment "
                "were back-projected, so the first years are rough; starting before {start} is more exact."
            ),
            "epidemic_start",
        )
    return is_late, serious(
        _("The first years may be far out"),
        _(
            "The epidemic began in {start}, before the projection. Earlier infections were "
            "back-projected with no treatment. If people were already on ART, the first years' deaths "
            "and new infections can be wrong by a factor of two or more. Start before {start} to avoid this."
        ),
        "epidemic_start",
    )


def worded(inputs: Inputs, cases: list[Case], **figures: float | str) -> list[str]:
    years, start = np.array(inputs.years), int(inputs["epidemic_start"][0])
    return [
        text.format(years=describe_years(years[when]), start=start, **figures)
        for when, text in cases
        if when.any()
    ]
