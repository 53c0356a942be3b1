"""Infections as a consequence of prevalence and treatment (Eaton et al. 2019, AIDS 33 S235)."""

from collections.abc import Iterator

import numpy as np

from spectrumpy.core.ages import ADULTS, band_matrix
from spectrumpy.core.arrays import TINY, Array
from spectrumpy.models.aim.equations.cd4.adults import Adults, Infect
from spectrumpy.models.aim.equations.cd4.axes import STEPS
from spectrumpy.models.aim.equations.cd4.infections import IncidencePattern, sharing

_AGES_15_49 = band_matrix(("15-49",))[ADULTS, 0]


def aged_15_49(adults: Adults) -> Array:
    """[2, batch]: the untreated, and those on ART."""
    untreated = (adults.untreated @ _AGES_15_49).sum(axis=(1, 2))
    on_art = (adults.treated @ _AGES_15_49).sum(axis=(1, 2, 3)) if adults.has_art else 0 * untreated
    return np.array([untreated, on_art])


def infectious_share(with_hiv: Array, people: Array, reduction: Array) -> Array:
    """(H + (1 - w) A) / N at ages 15-49, each [batch]: H and A are the untreated and those on ART,
    w the reduction of transmission on ART and N all `people`. Incidence is r(t) times this."""
    untreated, on_art = with_hiv
    return (untreated + (1 - reduction) * on_art) / (people + TINY)


def transmission_rate(incidence: Array, infectious: Array) -> Array:
    """r(t), a year: the incidence over the infectious share. It is zero while nobody has HIV."""
    return incidence * (infectious > 0) / (infectious + TINY)


def continued_rate(past: Array) -> Array:
    """[batch] r(t) for the years after the data, from [batch, year] that up to their last.

    It is the last year's, as the random walk of EPP's r-hybrid expects. That is kept within a factor
    of 4/3 of the median of the last five years, lest one odd figure settle the whole future.
    """
    usual = np.median(past[:, -5:], axis=1)
    return np.where(usual > 0, np.clip(past[:, -1], usual * 3 / 4, usual * 4 / 3), past[:, -1])


def from_transmission(
    pattern: IncidencePattern,
    year: int,
    last_year: Array,
    people: Array,
    rates: Iterator[Array],
    reductions: Array,
) -> Infect:
    """Each step infects r (H + (1 - w) A) / N / 10 of last year's uninfected, [batch, sex].

    `rates` gives r, [batch], each time that people are infected, and `reductions` is w, [step, batch].
    Where people are infected only at the year's end, it is by all the year's steps together.
    """
    share_out, uninfected_before = sharing(pattern, year, last_year), last_year.sum(axis=-1)
    counted: list[Array] = [np.zeros(1)]

    def infect(step: int, uninfected: Array, at_risk: Adults, now: Adults) -> Array:
        counted.append(aged_15_49(at_risk))
        exposure = infectious_share(counted[-1] - counted[-2], people, reductions[step])
        count = next(rates) * exposure / STEPS * uninfected_before
        return np.minimum(share_out(uninfected) * count.reshape(-1, 1, 1), uninfected)

    return infect
