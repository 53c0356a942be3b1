"""The living children of those who die in a year. They are [batch, year, age 0-17], in children."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from spectrumpy.core.ages import ADULTS, AGES_15_49, FEMALE, MALE, OLDEST
from spectrumpy.core.arrays import TINY, Array
from spectrumpy.models.aim.equations.orphans import children
from spectrumpy.models.aim.equations.orphans.families import (
    AGE_COUNT,
    AGES,
    Families,
    at_birth,
    years_ago,
)
from spectrumpy.models.demography.equations import cohorts

# fmt: off
#: Spectrum's one schedule of men's fertility, for each year of age in 15-19 to 75-79.
_FATHERS = np.repeat([
    0.001112, 0.018191, 0.035702, 0.036910, 0.031862, 0.025489, 0.019251,
    0.013877, 0.009380, 0.005499, 0.002200, 0.000475, 0.000051,
], 5)
# fmt: on
_PARENT_AGES = slice(15, OLDEST)
#: Years from infection to death without ART. An older child was born before the parent's infection.
_YEARS_WITH_HIV = 13


class Bereaved(NamedTuple):
    uninfected: Array
    infected: Array


class NewOrphans(NamedTuple):
    aids: Bereaved
    other: Bereaved


def fathers_fertility(families: Families) -> Array:
    """[batch, year, age] births a man: the schedule, scaled so that men father the year's births."""
    schedule = np.zeros(OLDEST + 1)
    schedule[_PARENT_AGES] = _FATHERS
    level = families.births / (families.population[:, :, MALE] @ schedule + TINY)
    return level[..., np.newaxis] * schedule


def other_deaths(families: Families, sex: int) -> Array:
    """[batch, year, age] deaths by the life table, at the age that would have been reached."""
    last_year = years_ago(families.population[:, :, sex], 1)
    return cohorts.grow_older(last_year * (1 - families.rates.survival[:, :, sex, 1:]))


def children_a_parent(fertility: Array) -> Array:
    """[batch, year, child's age a, parent's age x from 16]: fertility(t - a, x - a - 1)."""
    years = np.maximum(np.subtract.outer(np.arange(fertility.shape[1]), AGES), 0)
    # A window slides one age back for each year of the child's.
    padded = np.pad(fertility[..., _PARENT_AGES], ((0, 0), (0, 0), (AGE_COUNT - 1, 0)))
    windows = sliding_window_view(padded, OLDEST - _PARENT_AGES.start, axis=-1)
    return windows[:, years, AGES[::-1]]


def children_born(deaths: Array, a_parent: Array) -> Array:
    """Σ deaths(t, x) x children a parent: those ever born to the dead, by their age now."""
    return (a_parent @ deaths[..., _PARENT_AGES.start + 1 :, np.newaxis])[..., 0]


def aids_deaths_by_time_on_art(families: Families, sex: int) -> list[tuple[Array, Array]]:
    """Deaths, [batch, year, age], each with L, the dead's whole years on ART. After the first year
    L = person-years on ART so far / the number now on ART. Spectrum ages these deaths by a year."""
    on_art = families.on_art[:, :, sex, ADULTS].sum(axis=-1, keepdims=True)
    mean = np.round(on_art.cumsum(axis=1) / (on_art + TINY))
    years = np.zeros(1), np.ones(1), mean
    return [
        (cohorts.grow_older(deaths[:, :, sex]), time)
        for deaths, time in zip(families.aids_deaths, years, strict=True)
    ]


def is_born_before_infection(years_on_art: Array) -> Array:
    """1 where the child's age is over 13 + L."""
    return 1.0 * (years_on_art + _YEARS_WITH_HIV < AGES)


def new_maternal_orphans(families: Families, survival: Array) -> NewOrphans:
    """Children born x C, where the mother had no HIV at the birth. Otherwise x r (1 - q) C
    uninfected and x r q h infected, where the fertility ratio r is 1 for births on ART."""
    fertility = children_a_parent(families.rates.fertility)
    reduced = children_a_parent(families.rates.fertility * families.fertility_ratio)
    unexposed = exposed = np.zeros(AGE_COUNT)
    for deaths, years_on_art in aids_deaths_by_time_on_art(families, FEMALE):
        usual, before = children_born(deaths, fertility), is_born_before_infection(years_on_art)
        with_hiv = np.where(years_on_art > AGES, usual, children_born(deaths, reduced))
        unexposed, exposed = unexposed + before * usual, exposed + (1 - before) * with_hiv

    alive = children.motherless_survival_from_birth(survival)
    rate = children.transmission_rate_at_mothers_death(families)
    alive_with_hiv = children.survival_from_birth_with_hiv(families, rate)
    aids = Bereaved((unexposed + exposed * (1 - rate)) * alive, exposed * rate * alive_with_hiv)
    other = children_born(other_deaths(families, FEMALE), fertility) * alive
    return NewOrphans(aids, Bereaved(other, np.zeros_like(other)))


def mother_has_hiv(families: Families) -> tuple[Array, Array]:
    """The probability at the birth: c1 = logistic(-0.8387 + 9.134 Pf) if the father had HIV, and
    c0 = (Pf - Pm c1) / (1 - Pm) if not. Pf is women's prevalence at 15-49, and Pm men's at 15-79."""
    women, men = families.prevalence(FEMALE, AGES_15_49), families.prevalence(MALE, _PARENT_AGES)
    if_infected = 1 / (1 + np.exp(0.8387 - 9.134 * women))
    if_not = (women - men * if_infected) / (1 - men + TINY)
    return at_birth(if_infected), at_birth(if_not.clip(0, 1))


def mothers_fertility_ratio(families: Families) -> Array:
    """g: over women with HIV at the birth, weighted by fertility, the mean of r for the untreated
    and 1 for the treated."""
    with_hiv, on_art = families.plhiv[:, :, FEMALE], families.on_art[:, :, FEMALE]
    weighted = (with_hiv - on_art) * families.fertility_ratio + on_art
    actual, usual = ((women * families.rates.fertility).sum(-1) for women in (weighted, with_hiv))
    return at_birth((actual + TINY) / (usual + TINY))


def new_paternal_orphans(families: Families, survival: Array) -> NewOrphans:
    """Children born x (1 - c + c g (1 - q)) C uninfected, and x c g q h infected, with h at most C."""
    fertility, ratio = (
        children_a_parent(fathers_fertility(families)),
        mothers_fertility_ratio(families),
    )
    alive, rate = children.survival_from_birth(survival), children.transmission_rate(families)
    alive_with_hiv = np.minimum(children.survival_from_birth_with_hiv(families, rate), alive)
    if_infected, if_not = mother_has_hiv(families)

    def surviving(born: Array, of_mothers_with_hiv: Array) -> Bereaved:
        exposed = of_mothers_with_hiv * ratio
        uninfected = born - of_mothers_with_hiv + exposed * (1 - rate)
        return Bereaved(uninfected * alive, exposed * rate * alive_with_hiv)

    born = of_mothers_with_hiv = np.zeros(AGE_COUNT)
    for deaths, years_on_art in aids_deaths_by_time_on_art(families, MALE):
        own = children_born(deaths, fertility)
        chance = np.where(is_born_before_infection(years_on_art), if_not, if_infected)
        born, of_mothers_with_hiv = born + own, of_mothers_with_hiv + own * chance
    others = children_born(other_deaths(families, MALE), fertility)
    return NewOrphans(surviving(born, of_mothers_with_hiv), surviving(others, others * if_not))
