"""What makes a projection a scenario: its first year, and its baseline's programmes.

A scenario has programmes of its own, and shares every other input with its baseline.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.inputs import SAVED, YEAR, Quantity, SavedResult
from spectrumpy.core.module import Editor, Tab
from spectrumpy.core.snapshot import Inputs
from spectrumpy.core.years import Yearly
from spectrumpy.models.aim.inputs import cd4_programmes
from spectrumpy.models.aim.inputs.methods import CD4
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _

BASELINE = SavedResult(
    id="baseline",
    label=N_("The scenario's baseline"),
    help=N_("The programmes of the projection that the scenario was made from."),
)
AS_OPENED = SavedResult(
    id="treatment_as_opened",
    label=N_("ART as it was imported"),
    help=N_("It tells in which years treatment has been edited."),
)
IS_SCENARIO = BASELINE.id, SAVED
#: Before the keys of a baseline that is a scenario itself.
_OWN_BASELINE = "baseline/"

STOP = Tab(
    "art_stop",
    N_("Stop in treatment"),
    (
        Quantity(
            id="art_stop_months",
            label=N_("Months without drugs"),
            unit=N_("months"),
            help=N_(
                "From January of the year. Adults, children and mothers go without drugs, and take "
                "them again when the stop ends."
            ),
            axes=(YEAR,),
            bounds=(0, 12),
            default=0,
            decimals=1,
            zero_before=True,
            zero_after=True,
            applies=CD4,
        ),
        Quantity(
            id="art_stop_percent",
            label=N_("Patients affected"),
            unit="%",
            help=N_("The percent of those on ART or PMTCT who go without drugs in those months."),
            axes=(YEAR,),
            bounds=(0, 100),
            default=100,
            decimals=0,
            applies=CD4,
        ),
    ),
    applies=IS_SCENARIO,
)
PROGRAMMES_EDITOR: Editor = replace(cd4_programmes.EDITOR, tabs=(*cd4_programmes.EDITOR.tabs, STOP))

_YEARLY = [
    item
    for tab in PROGRAMMES_EDITOR.tabs
    for item in tab.inputs
    if isinstance(item, Quantity) and item.is_yearly
]
_ZERO_AFTER = {item.id for item in _YEARLY if item.zero_after}
#: The inputs in which a scenario may differ from its baseline.
PROGRAMMES = (*(item.id for item in _YEARLY), "art_prevention", "transmission_change")
#: Those of them that say how many are on ART.
ON_ART = (
    "art_number",
    "art_percent",
    "children_on_art",
    "children_on_art_by_age",
    "children_on_art_percent",
)


def packed_baseline(inputs: Inputs, title: str, first_year: int, plhiv: Array) -> dict[str, Any]:
    """What a scenario keeps of the projection with these `inputs`. Its yearly `plhiv` are kept only
    to notice when an input that the two share has been changed."""
    return {
        "title": title,
        "first_year": first_year,
        "years_from": inputs.years.start,
        "plhiv": plhiv,
        **{name: inputs[name][0] for name in PROGRAMMES},
        **{_OWN_BASELINE + key: value for key, value in inputs.saved[BASELINE.id].items()},
    }


def first_year(inputs: Inputs) -> int:
    return int(inputs.saved[BASELINE.id]["first_year"])


def _programme(saved: Mapping[str, Any], name: str, inputs: Inputs) -> Array:
    """An input that is newer than the scenario is the same in its baseline."""
    if name not in saved:
        return inputs[name]
    kept = Yearly(int(saved["years_from"]), saved[name])
    values = kept.during(inputs.years, zero_after=name in _ZERO_AFTER)
    if kept.first_year > inputs.years.start:
        is_earlier = np.array(inputs.years) < kept.first_year
        values = np.where(is_earlier, inputs[name][0], values)
    return values.reshape(1, *inputs[name].shape[1:])


def baseline_inputs(inputs: Inputs) -> Inputs:
    saved = inputs.saved[BASELINE.id]
    try:
        programmes = {name: _programme(saved, name, inputs) for name in PROGRAMMES}
        first_year(inputs)
    except (AttributeError, IndexError, KeyError, TypeError, ValueError):
        raise InputError(_("{input} is damaged.").format(input=_(BASELINE.label))) from None
    own_baseline = {
        key.removeprefix(_OWN_BASELINE): value
        for key, value in saved.items()
        if key.startswith(_OWN_BASELINE)
    }
    return replace(inputs.varied(programmes), saved={**inputs.saved, BASELINE.id: own_baseline})


def as_opened(inputs: Inputs, name: str) -> Array | None:
    """One of `ON_ART` as an import or an example had it, where that is known."""
    saved = inputs.saved[AS_OPENED.id]
    shape = np.shape(saved.get(name, 0))
    if not shape or shape[:-1] != inputs[name].shape[1:-1]:
        return None
    then = Yearly(int(saved.get("years_from", inputs.years.start)), saved[name])
    return then.during(inputs.years, zero_before=True)


def with_baselines_past(inputs: Inputs) -> Inputs:
    """A scenario's inputs as they are used: the baseline's own before the first year."""
    if not inputs.meets(IS_SCENARIO):
        return inputs
    baseline = with_baselines_past(baseline_inputs(inputs))
    is_past = np.array(inputs.years) < first_year(inputs)
    return inputs.varied(
        {name: np.where(is_past, baseline[name], inputs[name]) for name in PROGRAMMES}
    )
