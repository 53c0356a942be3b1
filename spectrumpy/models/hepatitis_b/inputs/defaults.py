"""What blank cells stand for, where that follows from other inputs: coverage and positions."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from spectrumpy.core.arrays import Array
from spectrumpy.core.records import Record
from spectrumpy.models.hepatitis_b.inputs import places
from spectrumpy.models.hepatitis_b.inputs.coverage import VACCINES, Coverage


def column(rows: Sequence[Record], name: str) -> Array:
    return np.array([row[name] for row in rows], dtype=float)


def countries_of(studies: Sequence[Record]) -> NDArray[np.intp]:
    return np.array([places.index()[study["country"]] for study in studies], dtype=np.intp)


def with_coverage(studies: Sequence[Record], coverage: Coverage) -> list[Record]:
    """Each study that has a country and a year gets its cohorts' coverage, unless it has its own."""
    dated = [study for study in studies if "year" in study and "country" in study]
    columns = (column(dated, name) for name in ("year", "age_from", "age_to"))
    percents = (100 * coverage.of_cohorts(countries_of(dated), *columns)).T.tolist()
    found = {
        id(study): dict(zip(VACCINES, own, strict=True))
        for study, own in zip(dated, percents, strict=True)
    }
    return [{**found.get(id(study), {}), **study} for study in studies]


def located(studies: Sequence[Record]) -> list[Record]:
    """The shipped places, each moved to the mean of its studies that have a position, by size."""
    by_country: dict[str, list[Record]] = {}
    for study in studies:
        if {"country", "latitude", "longitude", "tested"} <= study.keys():
            by_country.setdefault(study["country"], []).append(study)
    found = [dict(place) for place in places.places()]
    for code, own in by_country.items():
        points = np.column_stack([column(own, "latitude"), column(own, "longitude")])
        latitude, longitude = places.centre(points, column(own, "tested")).round(4).tolist()
        found[places.index()[code]] |= {"latitude": latitude, "longitude": longitude}
    return list(found)
