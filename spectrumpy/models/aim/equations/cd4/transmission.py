"""Infections as a consequence of prevalence and treatment (Eaton et al. 2019, AIDS 33 S235)."""

from collections.abc import Iterator

import numpy as np

from spectrumpy.core.ages import ADULTS, band_matrix
from spectrumpy.core.arrays import Array
from spectrumpy.models.aim.equations.cd4.adults import Adults, Infect
from spectrumpy.models.aim.equations.cd4.axes import STAGE_COUNT, STEPS, TINY, ZERO, total_in_each
from spectrumpy.models.aim.equations.cd4.infections import (
    IncidencePattern,
    among_ages,
    shares_by_sex,
)

#: Ones at ages 15-49, for one duration's cells and for all three's.
_UNTREATED = np.tile(band_matrix(("15-49",))[ADULTS, 0], 2 * STAGE_COUNT)
_TREATED = np.tile(_UNTREATED, 3)


def aged_15_49(adults: Adults) -> tuple[Array, Array]:
    """[batch] each: the untreated, and those on ART."""
    untreated = adults.untreated.reshape(-1, _UNTREATED.size).dot(_UNTREATED)
    if not adults.has_art:
        return untreated, ZERO
    return untreated, adults.treated.reshape(-1, _TREATED.size).dot(_TREATED)


def infectious_share(untreated: Array, on_art: Array, people: Array, reduction: Array) -> Array:
    """(H + (1 - w) A) / N at ages 15-49, each [batch]: H and A are the untreated and those on ART,
    w the reduction of transmission on ART and N all `people`. Incidence is r(t) times this."""
    return (untreated + on_art - reduction * on_art) / (people + TINY)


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
    tenth = shares_by_sex(pattern, year, last_year) * total_in_each(last_year) / STEPS
    ratios, ages = pattern.age_ratios[:, year], pattern.ages
    counted: list[tuple[Array, Array]] = [(ZERO, ZERO)]

    def infect(step: int, uninfected: Array, at_risk: Adults, now: Adults) -> Array:
        counted.append(aged_15_49(at_risk))
        (untreated_before, on_art_before), (untreated, on_art) = counted[-2:]
        exposure = infectious_share(
            untreated - untreated_before, on_art - on_art_before, people, reductions[step]
        )
        count = (next(rates) * exposure)[:, np.newaxis] * tenth
        return np.minimum(among_ages(count, uninfected, ratios, ages), uninfected)

    return infect
