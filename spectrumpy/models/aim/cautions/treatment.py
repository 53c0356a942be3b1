"""Warnings for treatment that could not be as entered, or that infections do not respond to."""

import numpy as np
from numpy.typing import NDArray

from spectrumpy.core.ages import ADULTS, CHILDREN
from spectrumpy.core.arrays import Array, year_before
from spectrumpy.core.cautions import minor, serious
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.aim.cautions.common import Case
from spectrumpy.models.aim.equations.cd4.engine import Simulation
from spectrumpy.models.aim.equations.cd4.scenario import Scenario
from spectrumpy.models.aim.inputs import scenario
from spectrumpy.text.i18n import _

#: How far those on ART may be from the figure entered without a word, as a share and in people.
_SLACK, _FEW = 0.05, 50


def responding(simulation: Simulation) -> NDArray[np.bool_]:
    """[year]: whether it follows a scenario's rules."""
    years = np.arange(simulation.parameters.timeline.lead, simulation.parameters.year_count)
    if not isinstance(simulation, Scenario):
        return years < 0
    return (years >= simulation.first_year) | responding(simulation.baseline)


def _missed(
    reached: Array, wanted: Array, is_entered: NDArray[np.bool_]
) -> tuple[NDArray[np.bool_], ...]:
    """[year]: whether any sex falls short, and whether any is over. The arguments are [year, sex]."""
    margin = _SLACK * wanted + _FEW
    return tuple(
        np.asarray((is_entered & (gap > margin)).any(axis=-1))
        for gap in (wanted - reached, reached - wanted)
    )


def about_percents(simulation: Simulation) -> list[Case]:
    """About the first member of the batch."""
    history, parameters = simulation.history, simulation.parameters
    own, responds = np.s_[0, parameters.timeline.lead :], responding(simulation)[:, np.newaxis]
    is_supplied = (parameters.stop_months[own] < 12)[:, np.newaxis] | ~responds
    share = parameters.art.share[own]
    on_art, need = (
        each[own][..., ADULTS].sum(axis=-1) for each in (history.on_art, history.art_need)
    )
    wanted = np.where(
        responds,
        share * np.minimum(need, year_before(need[np.newaxis])[0]),
        history.art_target[own],
    )
    too_few = _missed(on_art, wanted, (share > 0) & is_supplied)[0]
    too_many = _missed(on_art, np.where(responds, share * need, wanted), share > 0)[1]

    child_share = parameters.children.share
    on_art, need = (
        each[own][..., CHILDREN].sum(axis=(1, 2))[:, np.newaxis]
        for each in (history.on_art, history.art_need)
    )
    highest = np.maximum(child_share, year_before(child_share))[own][:, np.newaxis]
    after_percent = ((child_share > 0) & (year_before(child_share) > 0))[own][:, np.newaxis]
    too_many_children = _missed(on_art, (1 + _SLACK) * highest * need, after_percent)[1]
    return [
        (
            too_few,
            serious(
                _("Adult ART coverage is not reached"),
                _(
                    "In {years} the percent of adults on ART is not reached: too few are eligible to start."
                ),
                "art_percent",
            ),
        ),
        (
            too_many,
            serious(
                _("Adult ART falls faster than it can"),
                _(
                    "In {years} the percent of adults on ART is not met: it falls faster than deaths and "
                    "interruptions allow, so more stay on ART than were entered. Only a scenario takes "
                    "people off ART."
                ),
                "art_percent",
            ),
        ),
        (
            too_many_children,
            minor(
                _("Child ART falls faster than it can"),
                _(
                    "In {years} the percent of children on ART is not met: more stay on ART than were "
                    "entered. Only a scenario takes children off ART."
                ),
                "children_on_art_percent",
            ),
        ),
    ]


def about_edits(inputs: Inputs) -> list[Case]:
    """For an import or an example whose treatment has been edited in years that follow its curve."""
    years = np.array(inputs.years)
    if inputs.meets(scenario.IS_SCENARIO) or inputs.choices["driver"] == "transmission":
        return []
    is_edited = np.zeros(len(years), bool)
    for name in scenario.ON_ART:
        if (then := scenario.as_opened(inputs, name)) is not None:
            is_same = np.isclose(then, inputs[name][0])
            is_edited |= ~is_same.reshape(-1, len(years)).all(axis=0)
    message = serious(
        _("Infections do not respond to edited ART"),
        _(
            "ART has been edited in {years}, and new adult infections do not respond to it. That is "
            "right for correcting data. By Spectrum's rules, deaths can rise in a year when more start ART. "
            "To ask what more or less treatment would do, make a scenario."
        ),
        "art_number",
    )
    return [(is_edited & (years <= inputs["last_curve_year"][0]), message)]
