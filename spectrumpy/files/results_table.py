"""The tidy table of results that every command writes."""

import math
from collections.abc import Iterator

from spectrumpy.core.projection import Projection
from spectrumpy.core.ranges import Ranges
from spectrumpy.files.spreadsheets import Cell

COLUMNS = (
    "projection",
    "scenario",
    "indicator",
    "group",
    "sex",
    "age",
    "year",
    "value",
    "lower",
    "upper",
)


def result_rows(
    title: str, projection: Projection, ranges: Ranges | None = None
) -> Iterator[tuple[Cell, ...]]:
    """A row for each figure, in the order of `COLUMNS`. A rate of nobody has no row."""
    no_bounds = [("", "")] * len(projection.years)
    for key, values in projection.results().all_series():
        bounds = ranges.bounds[key].T.tolist() if ranges and key in ranges.bounds else no_bounds
        for year, value, ends in zip(projection.years, values.tolist(), bounds, strict=True):
            if math.isfinite(value):
                yield (
                    title,
                    "",
                    key.indicator,
                    key.group,
                    key.sex,
                    key.age,
                    year,
                    value,
                    *ends,
                )
