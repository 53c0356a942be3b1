"""The results that Spectrum stored in a .PJNZ. One in an unknown layout is left out."""

from contextlib import suppress

import numpy as np

from spectrumpy.core.ages import ADULTS, AGE_COUNT, CHILDREN
from spectrumpy.core.arrays import Array
from spectrumpy.files.pjnz.demography import population
from spectrumpy.files.pjnz.source import Source
from spectrumpy.text.errors import InputError

#: Orphans have a row for each age to 17 and an empty one, for each of several kinds.
_ORPHAN_ROWS = 19


def _by_age(table: Array) -> Array:
    people = table.reshape(2, AGE_COUNT, -1).sum(axis=0)
    return np.array([people[CHILDREN].sum(axis=0), people[ADULTS].sum(axis=0)])


def _by_band(table: Array) -> Array:
    """All ages and then the five-year bands, each for both sexes, males and females."""
    both = table[3::3]
    return np.array([both[:3].sum(axis=0), both[3:].sum(axis=0)])


def _orphans(source: Source) -> dict[str, Array]:
    def by_kind(name: str, kinds: int) -> Array:
        table = source.yearly(name, {"MV2": kinds * _ORPHAN_ROWS})
        return table.reshape(kinds, _ORPHAN_ROWS, -1).sum(axis=1)

    mother_aids, mother_other, father_aids, father_other = by_kind("AgeLastBDay", 7)[:4]
    dual_aids, dual_other = by_kind("Orphans DP", 12)[5:7]
    return {
        "orphans_maternal": mother_aids + mother_other,
        "orphans_paternal": father_aids + father_other,
        "orphans_dual": dual_aids + dual_other,
        "orphans_total_aids": mother_aids + father_aids - dual_aids,
    }


def stored_results(source: Source) -> dict[str, Array]:
    """By indicator: [children or adults, year], and for orphans [1, year] at ages 0-17."""
    found = {"population": _by_age(population(source))}
    for indicator, name, layouts, summed in (
        ("plhiv", "HIVBySingleAge", {"MV2": 2 * AGE_COUNT}, _by_age),
        ("new_infections", "NewInfections", {"MV": 54}, _by_band),
        ("aids_deaths", "AidsDeathsByAge", {"MV2": 2 * AGE_COUNT}, _by_age),
        ("on_art", "OnART", {"MV": 54}, _by_band),
    ):
        with suppress(InputError):
            found[indicator] = summed(source.yearly(name, layouts))
    with suppress(InputError):
        found |= {name: yearly[np.newaxis] for name, yearly in _orphans(source).items()}
    return found
