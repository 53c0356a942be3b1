"""Spans of years, and yearly values that outlast a change of span."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from spectrumpy.core.arrays import Array, frozen
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _

EARLIEST_YEAR, LATEST_YEAR = 1950, 2100


def span(first_year: int, last_year: int) -> range:
    if not EARLIEST_YEAR <= first_year < last_year <= LATEST_YEAR:
        raise InputError(
            _(
                "The years {first}-{last} cannot be projected: the first year must come before "
                "the last, and both must lie within {earliest}-{latest}."
            ).format(first=first_year, last=last_year, earliest=EARLIEST_YEAR, latest=LATEST_YEAR)
        )
    return range(first_year, last_year + 1)


def describe_years(years: Iterable[int]) -> str:
    """`1990-1993, 1997` for 1990, 1991, 1992, 1993 and 1997."""
    runs = groupby(enumerate(sorted(years)), key=lambda pair: pair[1] - pair[0])
    spans = [[year for _index, year in run] for _key, run in runs]
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in spans)


@dataclass(frozen=True, eq=False)
class Yearly:
    """Values whose last axis is consecutive years. They may reach beyond the projection."""

    first_year: int
    values: Array

    @property
    def years(self) -> range:
        return range(self.first_year, self.first_year + self.values.shape[-1])

    def during(self, years: range, zero_before: bool = False, zero_after: bool = False) -> Array:
        """The values for `years`. Beyond each end they are level, or zero."""
        if self.first_year <= years.start <= years.stop <= self.years.stop:
            return frozen(self.values[..., years.start - self.first_year :][..., : len(years)])
        index = np.arange(years.start, years.stop) - self.first_year
        values = self.values[..., np.clip(index, 0, len(self.years) - 1)]
        is_zero = (zero_before & (index < 0)) | (zero_after & (index >= len(self.years)))
        return frozen(np.where(is_zero, 0, values))

    def updated(
        self, new: "Yearly", zero_before: bool = False, zero_after: bool = False
    ) -> "Yearly":
        """`new` in its own years and these values in the others."""
        years = range(min(self.first_year, new.first_year), max(self.years.stop, new.years.stop))
        values = self.during(years, zero_before, zero_after).copy()
        start = new.first_year - years.start
        values[..., start : start + len(new.years)] = new.values
        return Yearly(years.start, frozen(values))
