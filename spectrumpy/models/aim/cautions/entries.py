"""Warnings that the CD4 method passes over a figure that was entered, or leans on a foreign default."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from spectrumpy.core.arrays import Array
from spectrumpy.core.cautions import minor, serious
from spectrumpy.core.inputs import Alternatives, Quantity
from spectrumpy.core.module import Tab
from spectrumpy.core.snapshot import Inputs
from spectrumpy.core.years import describe_years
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


def _before(inputs: Inputs, input_id: str) -> Array:
    """[row, year]: what the user started from. That is a scenario's baseline, or else the import or
    example, or else the figures as they are."""
    now = _rows(inputs, input_id)
    if inputs.meets(scenario.IS_SCENARIO):
        is_own = np.array(inputs.years) >= scenario.first_year(inputs)
        return np.where(is_own, _rows(scenario.baseline_inputs(inputs), input_id), now)
    opened = scenario.as_opened(inputs, input_id)
    return now if opened is None else opened.reshape(now.shape)


def _has_figure(values: Array, is_by_row: bool) -> NDArray[np.bool_]:
    return np.asarray(values != 0 if is_by_row else values.any(axis=0))


def _lost(inputs: Inputs, item: Quantity, used: Quantity, is_by_row: bool) -> NDArray[np.bool_]:
    """[year]: whether `used` takes the place of a figure that was meant. A total that agrees with its
    parts is not lost, nor is a baseline's figure that a scenario overrides."""
    values, instead = _rows(inputs, item.id), _rows(inputs, used.id)
    is_overridden = _has_figure(instead, is_by_row)
    if item.unit == used.unit:
        is_overridden &= ~np.isclose(values.sum(axis=0), instead.sum(axis=0), rtol=0.01, atol=1)
    is_lost = is_overridden & (values != 0) & ~np.isclose(values, _before(inputs, item.id))
    if not inputs.meets(scenario.IS_SCENARIO):
        is_lost |= _typed(values, is_overridden)
    return np.asarray(is_lost.any(axis=0))


def _uncovered(
    inputs: Inputs, item: Quantity, cleared: Quantity, is_by_row: bool
) -> NDArray[np.bool_]:
    """[year]: whether setting `cleared` to 0 brought into use an old figure that lay under it."""
    values = _rows(inputs, item.id)
    had_figure = _has_figure(_before(inputs, cleared.id), is_by_row)
    is_cleared = had_figure & ~_has_figure(_rows(inputs, cleared.id), is_by_row)
    is_old = (values != 0) & np.isclose(values, _before(inputs, item.id))
    return np.asarray((is_cleared & is_old).any(axis=0))


def _overridden(inputs: Inputs, tab: Tab, ways: Alternatives) -> Iterator[str]:
    declared = {item.id: item for item in tab.inputs if isinstance(item, Quantity)}
    items = [declared[name] for name in ways.input_ids if inputs.meets(declared[name].applies)]
    years = np.array(inputs.years)
    lost = _(
        "{tab}: in {years} “{unused}” is not used, because “{used}” has a figure too. "
        "Set to 0 the one that you do not want."
    )
    uncovered = _(
        "{tab}: in {years} “{cleared}” was set to 0, so “{used}” is used in its place. "
        "If you mean nobody, set both to 0."
    )
    for first, second in combinations(items, 2):
        if (found := _lost(inputs, second, first, ways.is_by_row)).any():
            yield serious(_("{tab}: a figure is not used"), lost, second.id).format(
                tab=_(tab.label),
                years=describe_years(years[found]),
                unused=second.heading,
                used=first.heading,
            )
        if (found := _uncovered(inputs, second, first, ways.is_by_row)).any():
            yield serious(_("{tab}: another figure is used for 0"), uncovered, second.id).format(
                tab=_(tab.label),
                years=describe_years(years[found]),
                cleared=first.heading,
                used=second.heading,
            )


def _idle_change_in_transmission(inputs: Inputs) -> Iterator[str]:
    if inputs.meets(scenario.IS_SCENARIO) or inputs.meets(BY_TRANSMISSION):
        return
    years = np.array(inputs.years)
    is_idle = (inputs["transmission_change"][0] != 0) & (years <= inputs["last_curve_year"][0])
    if is_idle.any():
        message = serious(
            _("The change in transmission is not used"),
            _(
                "The change in transmission is not used in {years}, because the epidemic follows the "
                "curve entered. To ask what it would do, make a scenario."
            ),
            "transmission_change",
        )
        yield message.format(years=describe_years(years[is_idle]))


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
    for tab in cd4_programmes.EDITOR.tabs:
        for ways in tab.alternatives:
            yield from _overridden(inputs, tab, ways)
    yield from _idle_change_in_transmission(inputs)
    yield from _foreign_breastfeeding(inputs)
