"""The defaults that follow the projection's country. Countries are named by their ISO codes."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from spectrumpy.core.arrays import Array
from spectrumpy.core.projection import Projection

#: Mainland sub-Saharan Africa but for Mauritania and Sudan, and four places beyond it. In each that
#: has an estimate, women were half or more of the adults with HIV in 2018 (UNAIDS 2019 estimates).
_GENERALIZED = """
    AGO BDI BEN BFA BWA CAF CIV CMR COD COG DJI ERI ETH GAB GHA GIN GMB GNB GNQ KEN LBR LSO MLI MOZ
    MWI NAM NER NGA RWA SEN SLE SOM SSD SWZ TCD TGO TZA UGA ZAF ZMB ZWE CPV STP HTI PNG
"""
#: Western and central Europe, North America, and the high-income countries of Asia and the Pacific.
_HIGH_INCOME = """
    AND AUS AUT BEL CAN CHE CYP CZE DEU DNK ESP EST FIN FRA GBR GRC HKG HRV HUN IRL ISL ISR ITA JPN
    KOR LIE LTU LUX LVA MAC MCO MLT NLD NOR NZL POL PRT SGP SMR SVK SVN SWE TWN USA
"""


def is_generalized(country: str) -> bool:
    return not country or country in _GENERALIZED.split()


def epidemic_type(projection: Projection) -> str:
    return "generalized" if is_generalized(projection.country) else "concentrated"


def art_mortality_pattern(projection: Projection) -> str:
    """Southern Africa's stands in for the regions whose own patterns are not at hand."""
    return "high_income" if projection.country in _HIGH_INCOME.split() else "africa"


def incidence_age_ratios(projection: Projection, patterns: Mapping[str, ArrayLike]) -> Array:
    """[sex, age group]. The concentrated pattern is France's, where people are infected late in life.
    Outside the high-income countries it is averaged with the Dominican Republic's younger one."""
    kind = projection.get("epidemic_type")
    if kind == "generalized" or projection.country in _HIGH_INCOME.split():
        return np.array(patterns[kind])
    return np.mean([np.array(patterns[name]) for name in (kind, "concentrated_young")], axis=0)
