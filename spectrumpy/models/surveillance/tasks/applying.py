"""Making a fit the projection's epidemic, and drawing that epidemic from the posterior."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.projection import Projection
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.aim.inputs.curve import Curve, Region, take_curve
from spectrumpy.models.aim.inputs.methods import AIM4
from spectrumpy.models.surveillance.run import Surveillance
from spectrumpy.text.errors import InputError, NotCalculatedError
from spectrumpy.text.i18n import N_, _

if TYPE_CHECKING:
    from numpy.random import Generator

FIT_LABEL = N_("Fit the epidemic to the surveillance data")
USE_LABEL = N_("Use this fit")
USE_HELP = N_("Make it the projection's prevalence and regions. Undo brings back the earlier ones.")
_SOURCE = N_("the fit to surveillance data")


def use_fit(projection: Projection) -> None:
    """Set AIM's prevalence, its bounds and its regions. AIM carries on from the last year of data."""
    run: Surveillance = projection.on_demand.run("surveillance")
    try:
        fit = run.fit
    except NotCalculatedError as error:
        raise InputError(f"{error} {_('First run “{task}”.').format(task=_(FIT_LABEL))}") from None
    if troubles := [*filter(None, map(run.trouble, fit.names))]:
        raise InputError("\n".join([*troubles, _("The fit was not used.")]))
    years = fit.years[:-1]

    def by_year(values: Array, years: range = years) -> dict[int, float]:
        return dict(zip(years, run.as_counted(fit, values, years).tolist(), strict=True))

    # AIM 4 has no transmission rate to continue, and needs the later years too.
    given = years if projection.meets(AIM4) else range(years.start, fit.last_data_year + 1)
    median, lower, upper = (by_year(values, given) for values in fit.prevalence[-1])
    regions = [
        Region(name, by_year(prevalence[0]), by_year(adults))
        for name, prevalence, adults in zip(fit.names, fit.prevalence, fit.adults, strict=False)
    ]
    bounds = {year: (lower[year], upper[year]) for year in given}
    parts = tuple(regions) if len(regions) > 1 else ()
    take_curve(projection, Curve(_SOURCE, median, parts, bounds=bounds))
    if projection.meets(AIM4):
        projection.set("art_effect", "included")


def draw(inputs: Inputs, random: Generator, count: int) -> dict[str, Array]:
    """While the fit is the projection's epidemic, its draws take the place of AIM's own."""
    run = Surveillance(inputs)
    if run.last_fit is None or not run.is_applied:
        return {}
    chosen = run.last_fit.draws[random.integers(len(run.last_fit.draws), size=count)]
    return {"adult_prevalence": np.clip(run.as_counted(run.last_fit, chosen, inputs.years), 0, 100)}
