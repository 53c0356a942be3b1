"""Who is treated and who dies of AIDS in a year."""

from typing import NamedTuple

import numpy as np

from spectrumpy.core.ages import CHILDREN
from spectrumpy.core.arrays import TINY, Array
from spectrumpy.models.aim.equations.aim4.parameters import NEVER_DYING, ON_ART, POOLS, Parameters

_TO_AGES = np.ascontiguousarray(POOLS.T)


class Treated(NamedTuple):
    """[batch, sex, age]"""

    deaths: Array
    in_need: Array


def give_art(hiv: Array, year: int, parameters: Parameters) -> Treated:
    """Put the coverage entered on ART, moving people between the states of `hiv` in place.

    In need are those due to die this year or next, and the survivors on ART. These last are served
    first; if coverage falls below them, the excess stop and are due to die next year.
    """
    on_art = hiv[:, :, ON_ART]
    failing = on_art * parameters.art_risk[:, year, np.newaxis]
    continuing = on_art - failing
    waiting = (hiv[:, :, 0] + hiv[:, :, 1]) * parameters.diagnosable
    all_waiting = (waiting[:, 0] + waiting[:, 1]) @ POOLS
    all_continuing = (continuing[:, 0] + continuing[:, 1]) @ POOLS

    target = (
        parameters.art_share[:, year] * (all_waiting + all_continuing)
        + parameters.art_number[:, year]
    )
    starting = np.minimum(np.maximum(target - all_continuing, 0) / (all_waiting + TINY), 1)
    staying = np.minimum(target / (all_continuing + TINY), 1)

    starts = (starting @ _TO_AGES)[:, np.newaxis]
    kept = continuing * (staying @ _TO_AGES)[:, np.newaxis]
    hiv[:, :, :2] *= (1 - starts * parameters.diagnosable)[:, :, np.newaxis]
    hiv[:, :, 1] += continuing - kept
    hiv[:, :, ON_ART] = kept + waiting * starts
    return Treated(failing, waiting + continuing)


def give_cotrimoxazole(hiv: Array, year: int, parameters: Parameters) -> None:
    """Hold the AIDS mortality of covered children not on ART down to the risk entered. Those who
    are spared are due again next year."""
    children = hiv[:, :, :ON_ART, CHILDREN]
    excess = np.maximum(children[:, :, 0] - parameters.cotrimoxazole_risk * children.sum(axis=2), 0)
    spared = excess * parameters.cotrimoxazole_share[:, year, None, None]
    children[:, :, 0] -= spared
    children[:, :, 1] += spared


def count_down(hiv: Array) -> Array:
    """Take out and return those due to die, and bring the others a year closer."""
    dying = hiv[:, :, 0].copy()
    hiv[:, :, : NEVER_DYING - 1] = hiv[:, :, 1:NEVER_DYING]
    hiv[:, :, NEVER_DYING - 1] = 0
    return dying
