"""Warnings for the years in which AIM 4 could not do what the inputs asked."""

import numpy as np
from numpy.typing import NDArray

from spectrumpy.core.ages import ADULTS, AGES_15_49
from spectrumpy.core.arrays import TINY, Array
from spectrumpy.core.i18n import _
from spectrumpy.core.inputs import Inputs
from spectrumpy.core.years import describe_years
from spectrumpy.models.aim.aim4.engine import Simulation
from spectrumpy.models.aim.aim4.parameters import ADULT_POOL
from spectrumpy.models.aim.curve import NOTICEABLE


def cautions(inputs: Inputs, run: Simulation, prevalence: Array) -> list[str]:
    """About the first member of the batch."""
    given, years = run.given, np.array(inputs.years)
    own = np.s_[0, given.lead :]
    adults = run.population[own][..., AGES_15_49].sum(axis=(1, 2))
    raised = run.art_effect[0] * run.on_art[own][..., AGES_15_49].sum(axis=(1, 2)) / (adults + TINY)
    entered, start = given.prevalence[own], int(inputs["epidemic_start"][0])
    if not entered.any():
        return [
            _("There is no epidemic: adult prevalence (Edit > Epidemiology) is zero in every year.")
        ]
    is_useless = given.transmission_with[0] >= given.transmission_without[0]

    cases: list[tuple[NDArray[np.bool_], str]] = [
        (
            prevalence[own] > (entered + raised) * (1 + 1e-6) + 1e-12,
            _(
                "In {years} the prevalence entered falls faster than deaths allow. There are no "
                "new adult infections then, and prevalence stays above the figure entered."
            ),
        ),
        (
            (years < start) & (100 * entered > NOTICEABLE),
            _("Prevalence is entered for {years}, before the epidemic's first year. It was used."),
        ),
        (
            (years == years[0]) & (start < years[0]) & (100 * entered > NOTICEABLE),
            _(
                "The epidemic began in {start}, before the projection. Earlier infections were "
                "back-projected, with no treatment; starting before {start} is more exact."
            ),
        ),
        (
            given.art_number[own][:, ADULT_POOL]
            > run.art_need[own][..., ADULTS].sum(axis=(1, 2)) + 0.5,
            _(
                "In {years} more adults are entered on ART than need it under AIM 4, which treats "
                "only advanced disease. Only those in need were treated."
            ),
        ),
        (
            raised > 0.01 * entered + 1e-12,
            _(
                "The ART effect raises prevalence by up to {points:.2g} points above the figure "
                "entered. If your curve already allows for ART, say so on the Adult ART tab."
            ),
        ),
        (
            given.pmtct_number[own] > run.exposed_births[own] + 0.5,
            _(
                "In {years} more women are entered as receiving PMTCT than there are pregnant "
                "women with HIV. Coverage was taken as 100%."
            ),
        ),
        (
            (run.pmtct[own] > 0) & is_useless,
            _(
                "PMTCT has coverage but prevents nothing. Pick its regimen on the Mother-to-child tab."
            ),
        ),
    ]
    return [
        text.format(years=describe_years(years[when]), start=start, points=100 * raised.max())
        for when, text in cases
        if when.any()
    ]
