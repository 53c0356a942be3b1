"""Warnings about a scenario, and about treatment that could not be as entered."""

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.cautions import serious
from spectrumpy.core.snapshot import Inputs
from spectrumpy.core.years import describe_years
from spectrumpy.models.aim.inputs import scenario
from spectrumpy.text.i18n import _

#: How far a baseline may be from what it was, as a share of its most people with HIV.
_ALIKE = 0.002


def under_aim4() -> str:
    return serious(
        _("A scenario needs the CD4 method"),
        _(
            "Under AIM 4 this is an ordinary projection: the scenario's changes are not used, and it "
            "has no baseline. They come back with the CD4 method."
        ),
        "method",
    )


def about_scenario(inputs: Inputs, baseline_plhiv: Array) -> list[str]:
    """`inputs` are as entered, and `baseline_plhiv` is yearly, as the baseline now gives it."""
    saved, first, years = (
        inputs.saved[scenario.BASELINE.id],
        scenario.first_year(inputs),
        np.array(inputs.years),
    )
    used = scenario.with_baselines_past(inputs)
    found: list[str] = []
    is_ignored = np.zeros(len(years), bool)
    for name in scenario.PROGRAMMES:
        is_ignored |= ~np.isclose(used[name], inputs[name]).reshape(-1, len(years)).all(axis=0)
    if is_ignored.any():
        message = serious(
            _("Changes before {first} are not used"),
            _(
                "This scenario begins in {first}, so the changes to its programmes in {years} are not used."
            ),
            "art_number",
        )
        found.append(message.format(first=first, years=describe_years(years[is_ignored])))
    if not years[0] < first <= years[-1]:
        message = serious(
            _("The scenario begins outside the projection"),
            _(
                "This scenario begins in {first}, which is not among the years after the projection's first."
            ),
            "baseline",
        )
        found.append(message.format(first=first))
    plhiv = np.atleast_1d(saved.get("plhiv", np.nan))
    known = int(saved["years_from"]) + np.arange(len(plhiv))
    then = np.interp(years, known, plhiv, np.nan, np.nan)
    if (np.abs(then - baseline_plhiv) > _ALIKE * baseline_plhiv.max()).any():
        message = serious(
            _("The baseline has changed too"),
            _(
                "Inputs other than programmes have been changed in this scenario. They apply to its "
                "baseline too, in every year, so that is no longer the same as “{title}”."
            ),
        )
        found.append(message.format(title=saved.get("title", "")))
    return found
