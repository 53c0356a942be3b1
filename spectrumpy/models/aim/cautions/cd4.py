"""Warnings for the years in which the CD4 method could not do what the inputs asked."""

import numpy as np

from spectrumpy.core.ages import ADULTS, CHILDREN
from spectrumpy.core.arrays import Array, year_before
from spectrumpy.core.cautions import minor, serious
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.aim.cautions import common, treatment
from spectrumpy.models.aim.equations.cd4.engine import Simulation
from spectrumpy.text.i18n import _

#: How far the numbers on ART may be from those entered without a word, as a share and in people.
_SLACK, _FEW = 0.05, 50


def cautions(inputs: Inputs, simulation: Simulation, prevalence: Array) -> list[str]:
    """About the first member of the batch."""
    run, parameters, years = simulation.history, simulation.parameters, np.array(inputs.years)
    own = np.s_[0, parameters.timeline.lead :]
    entered = parameters.timeline.curve[own]
    if not run.plhiv.any():
        return common.no_epidemic()
    cases = [common.about_late_start(inputs, entered)]
    if parameters.by_prevalence:
        is_followed = (np.arange(parameters.year_count) <= parameters.last_curve_year)[own[1]]
        is_followed &= ~treatment.responding(simulation)
        reached = np.where(is_followed, prevalence[own], entered)
        cases = common.about_prevalence(inputs, entered, entered, reached)
    if parameters.transmission_rate is not None:
        message = serious(
            _("The first infections were moved"),
            _(
                "The first infections are entered for a year outside the projection. "
                "They were put in {years}."
            ),
            "seed_year",
        )
        is_outside = int(inputs["seed_year"][0]) not in inputs.years
        cases.append(((entered > 0) & is_outside, message))

    number, share = parameters.art.number, parameters.art.share
    fixed = (number if parameters.demography.is_calendar else (number + year_before(number)) / 2)[
        own
    ]
    adults, in_numbers = (
        run.on_art[own][..., ADULTS].sum(axis=-1),
        ((share + year_before(share))[own] == 0) & (not parameters.art.is_by_starts),
    )
    margin = _SLACK * fixed + _FEW
    children = ((parameters.children.number + year_before(parameters.children.number)) / 2)[own]
    cases += [
        *treatment.about_edits(inputs),
        *treatment.about_percents(simulation),
        (
            (years >= common.ART_ERA)
            & (not any(parameters.art.is_running))
            & (not inputs.saved["spectrum_results"]),
            serious(
                _("No adult ART is entered"),
                _(
                    "No adult ART is entered, so deaths and new infections are too high for the years in "
                    "which people were treated. Enter it under Edit > Programmes."
                ),
                "art_number",
            ),
        ),
        (
            (in_numbers & (adults < fixed - margin)).any(axis=-1)
            & (parameters.stop_months[own] < 12),
            serious(
                _("More adults on ART than are eligible"),
                _(
                    "In {years} more adults are entered on ART than are eligible. "
                    "Only the eligible were treated."
                ),
                "art_number",
            ),
        ),
        (
            (in_numbers & (adults > fixed + margin)).any(axis=-1) & any(parameters.art.is_running),
            serious(
                _("Adult ART falls faster than it can"),
                _(
                    "In {years} the number of adults on ART falls faster than deaths and interruptions "
                    "allow. Only a scenario takes people off ART."
                ),
                "art_number",
            ),
        ),
        (
            run.art_need[own][..., CHILDREN].sum(axis=(1, 2)) < (1 - _SLACK) * children - _FEW,
            minor(
                _("More children on ART than are eligible"),
                _("In {years} more children are entered on ART than are eligible."),
                "children_on_art",
            ),
        ),
        (
            parameters.mothers.number[own].sum(axis=-1)
            > (1 + _SLACK) * run.exposed_births[own] + 1,
            minor(
                _("PMTCT is above 100%"),
                _(
                    "In {years} more women are entered as receiving PMTCT than there are pregnant "
                    "women with HIV. Coverage was taken as 100%."
                ),
                "regimen_number",
            ),
        ),
    ]
    return common.worded(inputs, cases)
