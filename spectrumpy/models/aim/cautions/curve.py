"""Warnings that the curve entered makes new infections jump, ends too early, or is not all used."""

import numpy as np
from numpy.typing import NDArray

from spectrumpy.core.ages import ADULTS
from spectrumpy.core.arrays import Array
from spectrumpy.core.cautions import minor, serious
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.aim.cautions import common
from spectrumpy.models.aim.inputs.curve import ENDS_TOO_EARLY, UNUSED_AFTER
from spectrumpy.text.i18n import _

#: A jump is this share away from the mean of the years on either side.
_JUMP = 0.25
#: It is also this share of the most infections so far, and so many people.
_OF_PEAK, _FEWEST = 0.01, 50
#: An epidemic may leap in its first years.
_FIRST_YEARS = 5


def jumps(infections: Array) -> NDArray[np.bool_]:
    """For each year, whether its infections stand out from its neighbours'. In steady growth they
    are the geometric mean of those, which is less than the ordinary mean."""
    before, now, after = infections[:-2], infections[1:-1], infections[2:]
    usual = np.clip(now, np.sqrt(before * after), (before + after) / 2)
    least = np.maximum(_OF_PEAK * np.maximum.accumulate(infections)[2:], _FEWEST)
    return np.pad(np.abs(now - usual) > np.maximum(_JUMP * usual, least), 1)


def _about_last_year(inputs: Inputs, reached: Array) -> list[str]:
    """Under the CD4 method."""
    driver, first, last = inputs.choices["driver"], inputs.years.start, inputs["last_curve_year"][0]
    if driver == "transmission":
        return []
    figures, found = inputs[f"adult_{driver}"][0], list[str]()
    if last < first and figures.any():
        found.append(
            serious(_("The data end before the projection"), _(ENDS_TOO_EARLY), "last_curve_year")
        )
    is_later = np.array(inputs.years) >= last
    later = figures[is_later]
    if (later != later[:1]).any() and not np.allclose(later, reached[is_later], rtol=0.01, atol=0):
        line = (
            _("Prevalence after {year} is not used")
            if driver == "prevalence"
            else _("Incidence after {year} is not used")
        )
        found.append(minor(line, _(UNUSED_AFTER), "last_curve_year"))
    return [text.format(first=first, last=int(last), year=max(int(last), first)) for text in found]


def about_curve(inputs: Inputs, infections: Array, reached: Array) -> list[str]:
    """`infections` is the run's, [batch, year, sex, age], and `reached` the curve that it came to."""
    years, is_cd4 = np.array(inputs.years), inputs.choices["method"] == "cd4"
    ending = _about_last_year(inputs, reached) if is_cd4 else []
    if is_cd4 and inputs.choices["driver"] != "prevalence":
        return ending
    is_jump = jumps(infections[0, ..., ADULTS].sum(axis=(1, 2)))
    is_jump &= years >= inputs["epidemic_start"][0] + _FIRST_YEARS
    last = int(inputs["last_curve_year"][0]) if is_cd4 else years[-1]
    text = serious(
        _("New infections jump"),
        _(
            "New adult infections jump in {years}, because they are worked out from the change in "
            "prevalence. Do not quote single years. If the figures are rounded, say so under "
            "Edit > Epidemiology > Smoothing."
        ),
        "prevalence_rounding",
    )
    return [*common.worded(inputs, [(is_jump & (years < last), text)]), *ending]
