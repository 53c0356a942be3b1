"""Warnings for the years in which AIM 4 could not do what the inputs asked."""

import numpy as np

from spectrumpy.core.ages import ADULTS, AGES_15_49
from spectrumpy.core.arrays import TINY, Array
from spectrumpy.core.cautions import minor, serious
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.aim.cautions import common
from spectrumpy.models.aim.equations.aim4.engine import Simulation
from spectrumpy.models.aim.equations.aim4.parameters import ADULT_POOL
from spectrumpy.text.i18n import _


def cautions(inputs: Inputs, run: Simulation, prevalence: Array) -> list[str]:
    """About the first member of the batch."""
    parameters = run.parameters
    own = np.s_[0, parameters.lead :]
    adults = run.population[own][..., AGES_15_49].sum(axis=(1, 2))
    raised = run.art_effect[0] * run.on_art[own][..., AGES_15_49].sum(axis=(1, 2)) / (adults + TINY)
    entered = parameters.prevalence[own]
    if not entered.any():
        return common.no_epidemic()
    is_useless = parameters.transmission_with[0] >= parameters.transmission_without[0]

    cases = [
        *common.about_prevalence(inputs, entered, entered + raised, prevalence[own]),
        (
            (np.array(inputs.years) >= common.ART_ERA)
            & (not inputs[f"adult_art_{inputs.choices['adult_art_unit']}"].any()),
            serious(
                _("No adult ART is entered"),
                _(
                    "No adult ART is entered for AIM 4, so deaths are too high for the years in which "
                    "people were treated. Enter it under Edit > Epidemiology > Adult ART."
                ),
                "adult_art_unit",
            ),
        ),
        (
            parameters.art_number[own][:, ADULT_POOL]
            > run.art_need[own][..., ADULTS].sum(axis=(1, 2)) + 0.5,
            serious(
                _("More adults on ART than need it"),
                _(
                    "In {years} more adults are entered on ART than need it under AIM 4, which treats "
                    "only advanced disease. Only those in need were treated."
                ),
                "adult_art_number",
            ),
        ),
        (
            raised > 0.01 * entered + 1e-12,
            minor(
                _("ART raises prevalence above the curve"),
                _(
                    "The ART effect raises prevalence by up to {points:.2g} points above the figure "
                    "entered. If your curve already allows for ART, say so on the Adult ART tab."
                ),
                "art_effect",
            ),
        ),
        (
            parameters.pmtct_number[own] > run.exposed_births[own] + 0.5,
            minor(
                _("PMTCT is above 100%"),
                _(
                    "In {years} more women are entered as receiving PMTCT than there are pregnant "
                    "women with HIV. Coverage was taken as 100%."
                ),
                "pmtct_number",
            ),
        ),
        (
            (run.pmtct[own] > 0) & is_useless,
            serious(
                _("PMTCT prevents nothing"),
                _(
                    "PMTCT has coverage but prevents nothing. Pick its regimen on the Mother-to-child tab."
                ),
                "pmtct_regimen",
            ),
        ),
    ]
    return common.worded(inputs, cases, points=100 * raised.max())
