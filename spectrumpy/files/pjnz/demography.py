"""Demography's inputs from a .PJNZ."""

import numpy as np

from spectrumpy.core.ages import AGE_COUNT
from spectrumpy.core.arrays import Array
from spectrumpy.core.projection import Projection
from spectrumpy.files.pjnz.source import Source

#: From this version a year is the calendar year.
_CALENDAR_VERSION = 6.2


def population(source: Source) -> Array:
    """[sex, age, year]. The older layout follows each sex's total with its urban and rural people."""
    table = source.yearly("BigPop", {"MV3": 2 * AGE_COUNT, "MV2": 6 * AGE_COUNT})
    return table.reshape(2, -1, AGE_COUNT, len(source.years))[:, 0]


def read_demography(source: Source, projection: Projection) -> None:
    take, count = source.take, len(source.years)
    projection.set(
        "year_convention", "calendar" if source.version >= _CALENDAR_VERSION else "mid_year"
    )
    projection.set("migrant_ages", "spectrum")
    take(projection, "base_population", "BigPop", population(source)[..., 0].T)
    source.copy_yearly(projection, "total_fertility", "TFR")
    pattern = source.yearly("ASFR", {"MV": 7})
    take(
        projection,
        "fertility_pattern",
        "ASFR",
        np.minimum(100 * pattern / np.maximum(pattern.sum(axis=0), 1e-9), 100),
    )
    source.copy_yearly(projection, "sex_ratio_at_birth", "SexBirthRatio")
    survival = source.yearly("SurvRate", {"MV2": 2 * (AGE_COUNT + 1)})
    deaths = 1000 * (1 - survival)
    take(
        projection,
        "mortality_pattern",
        "SurvRate",
        np.where(np.abs(survival - 0.5) <= 0.5, deaths.clip(0.001, 999), deaths),
    )
    totals = source.yearly("MigrRate", {"MV2": 2})
    with source.optional("MigrAgeDist", matters=totals.any()):
        percents = source.yearly("MigrAgeDist", {"MV2": 34}).reshape(2, -1, count)
        take(projection, "migration", "MigrAgeDist", totals[:, np.newaxis] * percents / 100)
