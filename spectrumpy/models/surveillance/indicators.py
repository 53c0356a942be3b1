"""The fit's medians as yearly series, with their bands."""

from functools import partial

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.indicators import Breakdown, Entry, Indicator, Menu
from spectrumpy.models.surveillance.displays import EXHIBITS
from spectrumpy.models.surveillance.run import Surveillance
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_

MENU = Menu("surveillance", N_("Fit to surveillance"), exhibits=EXHIBITS)


def _national(measure: str, run: Surveillance, by: Breakdown) -> Array:
    return run.estimates(measure).get("", np.full((1, len(run.inputs.years)), np.nan))[:1]


def _groups(measure: str, run: Surveillance) -> dict[str, Array]:
    return {name: values[:1] for name, values in run.estimates(measure).items() if name}


def _bounds(measure: str, run: Surveillance) -> dict[str, Array]:
    return {name: values[1:] for name, values in run.estimates(measure).items()}


def _needs_nation(run: Surveillance) -> None:
    if trouble := " ".join(filter(None, map(run.trouble, run.fit.names))):
        raise InputError(trouble)


def _indicator(measure: str, label: str, unit: str, help: str, decimals: int) -> Indicator:
    return Indicator(
        id=f"fitted_{measure}",
        label=label,
        unit=unit,
        help=help,
        formula=partial(_national, measure),
        groups=partial(_groups, measure),
        bounds=partial(_bounds, measure),
        needs=_needs_nation,
        entries=(Entry(MENU.id),),
        ages=("15-49",),
        decimals=decimals,
        is_rate=True,
    )


INDICATORS = (
    _indicator(
        "prevalence",
        N_("Fitted HIV prevalence"),
        "%",
        N_("The median of the fit to surveillance data, at mid-year."),
        2,
    ),
    _indicator(
        "incidence",
        N_("Fitted HIV incidence"),
        N_("% a year"),
        N_(
            "The median of the fit: infections since the last mid-year, among those uninfected then."
        ),
        3,
    ),
)
