"""New adult infections: as many as bring the survivors with HIV up to the prevalence entered."""

import numpy as np

from spectrumpy.core.ages import ADULT_BANDS, FERTILE_BANDS, band_matrix
from spectrumpy.core.arrays import TINY, Array

_BANDS = band_matrix(ADULT_BANDS)
_TO_AGES = np.ascontiguousarray(_BANDS.T)
#: [band, 1]: sums the bands of 15-49.
_CORE = (np.arange(len(ADULT_BANDS)) < len(FERTILE_BANDS)).astype(float)[:, np.newaxis]


def split_by_sex(
    target: Array, adults: Array, infected: Array, sex_ratio: Array
) -> tuple[Array, Array]:
    """Men and women 15-49 who should have HIV, and who must be infected this year.

    Arguments are [batch, sex, 1]; `target` and `sex_ratio` are [batch, 1, 1]. The ratio is one of
    prevalence. Where it cannot be met, one sex takes up what the other cannot, so the total holds.
    """
    men, women = adults[:, :1], adults[:, 1:]
    men_wanted = target * men / (men + sex_ratio * women + TINY)
    room = np.maximum(adults - infected, 0)
    total = np.maximum(target - infected[:, :1] - infected[:, 1:], 0)
    least, most = np.maximum(total - room[:, 1:], 0), np.minimum(total, room[:, :1])
    new_men = np.minimum(np.maximum(men_wanted - infected[:, :1], least), most)
    new = np.minimum(np.concatenate([new_men, total - new_men], axis=1), room)
    return infected + new, new


def new_infections(
    people: Array,
    infected: Array,
    prevalence: Array,
    extra: Array,
    sex_ratio: Array,
    age_ratios: Array,
) -> Array:
    """[batch, sex, age] infections that make `prevalence` of ages 15-49, plus `extra` people.

    Each age band's shortfall from its ratio is clipped at zero, and the shortfalls are rescaled
    to the total. Within a band the uninfected are at equal risk.
    """
    people_in, infected_in = people @ _BANDS, infected @ _BANDS
    adults = people_in @ _CORE
    target = (prevalence * (adults[:, 0, 0] + adults[:, 1, 0]) + extra)[:, None, None]
    wanted, needed = split_by_sex(target, adults, infected_in @ _CORE, sex_ratio[:, None, None])

    room = np.maximum(people_in - infected_in, 0)
    weights = people_in * age_ratios
    shortfall = weights * (wanted / (weights @ _CORE + TINY)) - infected_in
    shortfall = np.minimum(np.maximum(shortfall, 0), room)
    offered = shortfall @ _CORE
    new = shortfall * np.minimum(needed / (offered + TINY), 1)
    if (needed > offered * (1 + 1e-12)).any():
        # Some bands are wholly infected, so the rest fall on whoever is left at 15-49.
        left = (room - new) * _CORE.T
        new += left * np.minimum(np.maximum(needed - offered, 0) / (left @ _CORE + TINY), 1)
    return np.maximum(people - infected, 0) * ((new / (room + TINY)) @ _TO_AGES)
