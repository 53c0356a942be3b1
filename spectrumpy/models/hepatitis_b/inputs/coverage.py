"""Vaccine coverage by country and year of birth, with the gaps filled by the user's rules."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from spectrumpy.core.arrays import Array
from spectrumpy.core.records import Record
from spectrumpy.core.snapshot import Inputs
from spectrumpy.core.years import LATEST_YEAR
from spectrumpy.models.hepatitis_b.inputs import places
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _

VACCINES = ("hepb3", "birth_dose")
#: Nobody born earlier was vaccinated as an infant.
YEARS = range(1980, LATEST_YEAR + 1)
#: WHO and UNICEF's series for the birth dose starts here, whenever the dose itself did.
FIRST_BIRTH_DOSE_FIGURE = 2000


def packed(percents: Array) -> dict[str, Any]:
    """[vaccine, country, year], NaN where there is no figure, as a `SavedResult` input."""
    years = np.flatnonzero(np.isfinite(percents).any(axis=(0, 1))).max(initial=0) + 1
    return {
        f"{vaccine} {code}": np.nan_to_num(percents[which, at, :years], nan=-1)
        for which, vaccine in enumerate(VACCINES)
        for code, at in places.index().items()
        if np.isfinite(percents[which, at]).any()
    }


def unpacked(workbook: Mapping[str, Any], vaccine: str) -> list[Record]:
    """A row for every country."""
    rows: list[Record] = []
    for code in places.english_names():
        series = workbook.get(f"{vaccine} {code}", np.empty(0))
        if isinstance(series, str) or series.ndim != 1 or (series > 100).any():
            raise InputError(_("{input} is damaged.").format(input=_("Vaccine coverage")))
        cells = zip(YEARS, series.tolist(), strict=False)
        rows.append({"country": code} | {str(year): cell for year, cell in cells if cell >= 0})
    return rows


def _entered(rows: Sequence[Record]) -> Array:
    percents = np.full((len(places.index()), len(YEARS)), np.nan)
    for row in rows:
        line = percents[places.index()[row["country"]]]
        for name, cell in row.items():
            if name != "country" and int(name) in YEARS:
                line[int(name) - YEARS.start] = cell
    return percents


def _filled(series: Array, rise: float, holds_last: bool) -> Array:
    """Straight lines between the figures, and up from zero over `rise` years before the first."""
    known = np.flatnonzero(np.isfinite(series))
    if not known.size:
        return np.zeros(len(series))
    years, figures = [known[0] - rise - 1, *known], [0, *series[known]]
    return np.interp(np.arange(len(series)), years, figures, right=None if holds_last else 0)


class Coverage:
    def __init__(self, inputs: Inputs) -> None:
        entered = np.array([_entered(inputs.records[f"hbv_{vaccine}"]) for vaccine in VACCINES])
        rise, holds_last = float(inputs["hbv_rise"][0]), inputs.choices["hbv_after"] == "last"
        #: [vaccine, country, year]
        self.percents = np.array([[_filled(s, rise, holds_last) for s in v] for v in entered])
        #: By country: whether it has any figure.
        self.is_known = np.isfinite(entered).any(axis=(0, 2))
        if inputs.choices["hbv_early_birth_dose"] == "follows":
            first = YEARS.index(FIRST_BIRTH_DOSE_FIGURE)
            three, birth = self.percents
            is_cut = (np.isfinite(entered[1]).argmax(axis=1) == first) & (three[:, first] > 0)
            shape = np.minimum(three[is_cut, :first] / three[is_cut, first, None], 1)
            birth[is_cut, :first] = birth[is_cut, first, None] * shape
        self._running = np.cumsum(self.percents, axis=-1) - self.percents

    def _until(self, country: ArrayLike, year: Array) -> Array:
        place, at = np.maximum(year - YEARS.start, 0), np.asarray(country)
        whole = np.minimum(place.astype(int), len(YEARS) - 1)
        return self._running[:, at, whole] + (place - whole) * self.percents[:, at, whole]

    def of_cohorts(self, country: ArrayLike, year: Array, youngest: Array, oldest: Array) -> Array:
        """[vaccine, ...] as shares. Every year of age counts equally, both ends included: ages 10
        to 15 in 2015 are those born in 2000 to 2005."""
        start, end = year - oldest, year - youngest + 1
        total = self._until(country, end) - self._until(country, start)
        return np.clip(total / (end - start) / 100, 0, 1)
