"""Warnings that the CD4 method passes over a figure that was entered, or leans on a foreign default."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from spectrumpy.core.arrays import Array
from spectrumpy.core.cautions import minor, serious
from spectrumpy.core.inputs import Alternatives, Quantity
from spectrumpy.core.module import Tab
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.aim.cautions import common
from spectrumpy.models.aim.inputs import by_country, cd4_programmes, scenario
from spectrumpy.models.aim.inputs.transmission import BY_TRANSMISSION
from spectrumpy.text.i18n import _


def _rows(inputs: Inputs, input_id: str) -> Array:
    """[row, year]"""
    return inputs[input_id][0].reshape(-1, len(inputs.years))


def _typed(values: Array, is_overridden: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """[row, year]: the overridden figures, less those that only repeat the last one in use."""
    found = is_overridden & (values != 0)
    for year in range(1, values.shape[1]):
        found[:, year] &= found[:, year - 1] | (values[:, year] != values[:, year - 1])
    return found


def _before(inputs: Inputs) -> Inputs:
    """What the user started from. That is a scenario's baseline in its own years, or else the import
    or example, or else the figures as they are."""
    if not inputs.meets(scenario.IS_SCENARIO):
        opened = {name: scenario.as_opened(inputs, name) for name in scenario.ON_ART}
        return inputs.varied(
            {n: then[np.newaxis] for n, then in opened.items() if then is not None}
        )
    baseline = scenario.baseline_inputs(inputs)
    is_own = np.array(inputs.years) >= scenario.first_year(inputs)
    return inputs.varied(
        {name: np.where(is_own, baseline[name], inputs[name]) for name in scenario.PROGRAMMES}
    )


def _lost(
    inputs: Inputs, before: Inputs, ways: Alternatives, first: Quantity, second: Quantity
) -> NDArray[np.bool_]:
    """[year]: whether `first` takes the place of a figure of `second` that was meant. A total that
    agrees with its parts is not lost, nor is a baseline's figure that a scenario overrides."""
    values, instead = _rows(inputs, second.id), _rows(inputs, first.id)
    is_overridden = ways.has_figure(instead)
    if first.unit == second.unit:
        is_overridden &= ~np.isclose(values.sum(axis=0), instead.sum(axis=0), rtol=0.01, atol=1)
    is_lost = is_overridden & (values != 0) & ~np.isclose(values, _rows(before, second.id))
    if not inputs.meets(scenario.IS_SCENARIO):
        is_lost |= _typed(values, is_overridden)
    return np.asarray(is_lost.any(axis=0))


def _uncovered(
    inputs: Inputs, before: Inputs, ways: Alternatives, first: Quantity, second: Quantity
) -> NDArray[np.bool_]:
    """[year]: whether setting `first` to 0 brought into use an old figure of `second`."""
    values = _rows(inputs, second.id)
    is_cleared = ways.has_figure(_rows(before, first.id)) & ~ways.has_figure(
        _rows(inputs, first.id)
    )
    is_old = (values != 0) & np.isclose(values, _rows(before, second.id))
    return np.asarray((is_cleared & is_old).any(axis=0))


def _overridden(inputs: Inputs, before: Inputs, tab: Tab, ways: Alternatives) -> Iterator[str]:
    declared = {item.id: item for item in tab.inputs if isinstance(item, Quantity)}
    items = [declared[name] for name in ways.input_ids if inputs.meets(declared[name].applies)]
    lost = _(
        "{tab}: in {years} “{unused}” is not used, because “{used}” has a figure too. "
        "Set to 0 the one that you do not want."
    )
    uncovered = _(
        "{tab}: in {years} “{cleared}” was set to 0, so “{used}” is used in its place. "
        "If you mean nobody, set both to 0."
    )
    worded = partial(common.worded, inputs, tab=_(tab.label))
    for first, second in combinations(items, 2):
        is_lost = _lost(inputs, before, ways, first, second)
        text = serious(_("{tab}: a figure is not used"), lost, second.id)
        yield from worded([(is_lost, text)], unused=second.heading, used=first.heading)
        is_uncovered = _uncovered(inputs, before, ways, first, second)
        text = serious(_("{tab}: another figure is used for 0"), uncovered, second.id)
        yield from worded([(is_uncovered, text)], cleared=first.heading, used=second.heading)


def _idle_change_in_transmission(inputs: Inputs) -> Iterator[str]:
    if inputs.meets(scenario.IS_SCENARIO) or inputs.meets(BY_TRANSMISSION):
        return
    years = np.array(inputs.years)
    is_idle = (inputs["transmission_change"][0] != 0) & (years <= inputs["last_curve_year"][0])
    message = serious(
        _("The change in transmission is not used"),
        _(
            "The change in transmission is not used in {years}, because the epidemic follows the "
            "curve entered. To ask what it would do, make a scenario."
        ),
        "transmission_change",
    )
    yield from common.worded(inputs, [(is_idle, message)])


def _foreign_breastfeeding(inputs: Inputs) -> Iterator[str]:
    """Where epidemics are generalized, the default is near enough to be said only once, as a notice."""
    is_usual = cd4_programmes.is_usual_weaning(inputs["not_breastfeeding"][0])
    if is_usual and not by_country.is_generalized(inputs.country):
        yield minor(
            _("Breastfeeding is as in Southern Africa"),
            _(cd4_programmes.USUAL_BREASTFEEDING),
            "breastfeeding_pattern",
        )


def cautions(inputs: Inputs) -> Iterator[str]:
    before = _before(inputs)
    for tab in cd4_programmes.EDITOR.tabs:
        for ways in tab.alternatives:
            yield from _overridden(inputs, before, tab, ways)
    yield from _idle_change_in_transmission(inputs)
    yield from _foreign_breastfeeding(inputs)
