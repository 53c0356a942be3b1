"""The regional table: national results at 15-49 shared among the regions or sub-epidemics."""

import numpy as np

from spectrumpy.core.arrays import TINY, Array, ratio, year_before


def _shares(weights: Array) -> Array:
    return ratio(weights, weights.sum(axis=-1, keepdims=True))


def _shared(national: Array, weights: Array) -> Array:
    """No figure where the weights are all zero, unless there is nothing to share."""
    national = national[..., np.newaxis]
    return np.where(national == 0, 0, national * _shares(weights))


def share_out(
    prevalence: Array,
    population: Array,
    adults: Array,
    plhiv: Array,
    infections: Array,
    deaths: Array,
) -> dict[str, Array]:
    """[batch, year, region] by indicator id, from the regions' own [batch, year, region] prevalence
    (percent) and population, and the national [batch, year] results.

    People with HIV are shared as the regional curves say. Deaths follow last year's shares.
    Infections are what each region needs to get from last year's number to this year's.
    """
    if not population.any():
        return {"prevalence": np.broadcast_to(prevalence, (*adults.shape, prevalence.shape[-1]))}
    people, living = _shared(adults, population), _shared(plhiv, population * prevalence)
    before = year_before(living)
    remaining = (plhiv - infections) / (year_before(plhiv) + TINY)
    needed = np.maximum(living - before * remaining[..., np.newaxis], 0)
    return {
        "population": people,
        "plhiv": living,
        "prevalence": 100 * ratio(living, people),
        "new_infections": _shared(infections, needed),
        "aids_deaths": _shared(deaths, before),
    }
