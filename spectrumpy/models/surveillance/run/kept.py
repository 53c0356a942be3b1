"""A fit as it is kept with the projection."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.models.surveillance.equations.posterior import CONVERGED

#: The offsets and variances that a fit may have, in the order in which they are kept.
OTHERS = ("bias", "routine", "census", "site_variance", "census_variance")


def summary(draws: Array) -> Array:
    """[..., draw] to [3, ...]: the median and the ends of the 95% band."""
    return np.percentile(draws, [50, 2.5, 97.5], axis=-1)


def _to_five_figures(values: Array) -> Array:
    return np.reshape([float(f"{value:.5g}") for value in values.ravel().tolist()], values.shape)


@dataclass(frozen=True)
class Fit:
    """Prevalence and incidence are percents. The nation comes after the groups. A
    group that was not fitted has zeros, and no effective draws."""

    fingerprint: str
    names: tuple[str, ...]
    #: They end a year after the projection.
    years: range
    last_data_year: int
    #: [group and nation, 3, year]
    prevalence: Array
    incidence: Array
    #: [group, 3, year]: r(t).
    rate: Array
    #: [group, year]
    adults: Array
    #: [group, 3, one of `OTHERS`]
    others: Array
    #: [group]
    effective: Array
    #: [draw, year] national prevalence.
    draws: Array

    @property
    def has_converged(self) -> np.ndarray:
        """[group and nation]"""
        return np.append(self.effective, self.effective.min()) >= CONVERGED

    def packed(self) -> dict[str, Any]:
        arrays = {
            k: _to_five_figures(v) for k, v in vars(self).items() if isinstance(v, np.ndarray)
        }
        return {
            "fingerprint": self.fingerprint,
            **{f"name {at}": name for at, name in enumerate(self.names)},
            "years": [self.years.start, self.years.stop],
            "last_data_year": self.last_data_year,
            **arrays,
        }

    @classmethod
    def of(cls, saved: Mapping[str, Any]) -> "Fit | None":
        """None where there is none, or it is damaged."""
        try:
            years, count = range(*map(int, saved["years"])), len(saved["effective"])
            names = tuple(str(saved[f"name {at}"]) for at in range(count))
            arrays = [saved[field.name] for field in fields(cls)[4:]]
            yearly, with_nation = (count, 3, len(years)), (count + 1, 3, len(years))
            shapes = with_nation, with_nation, yearly, yearly[::2], (count, 3, len(OTHERS))
            shapes_found = [array.shape for array in arrays]
            if shapes_found != [*shapes, (count,), (len(saved["draws"]), len(years))]:
                return None
            return cls(
                str(saved["fingerprint"]), names, years, int(saved["last_data_year"]), *arrays
            )
        except (AttributeError, KeyError, TypeError, ValueError):
            return None
