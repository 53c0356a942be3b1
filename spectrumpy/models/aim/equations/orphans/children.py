"""Children's infection and survival. Arrays are probabilities, [batch, year, age 0-17]."""

from typing import NamedTuple

import numpy as np

from spectrumpy.core.ages import CHILDREN
from spectrumpy.core.arrays import TINY, Array
from spectrumpy.models.aim.equations.orphans.families import (
    AGE_COUNT,
    AGES,
    Families,
    Whole,
    at_birth,
    years_ago,
)
from spectrumpy.models.demography.equations import cohorts

#: A child's mortality in the year of the mother's death and in the year before, against others'.
_MOTHERLESS_RISK = 6.2, 3.2
_OLDEST_CHILD = 14


class InfectedSurvival(NamedTuple):
    motherless: Array
    fatherless: Array


def yearly_survival(families: Families) -> Array:
    """s: the life table's ratio into each age, as the mean of the two sexes'."""
    return families.rates.survival[..., :AGE_COUNT].mean(axis=2)


def survival_from_birth(survival: Array, last_years: tuple[float, float] = (1, 1)) -> Array:
    """C = Π s, along the cohort. The risk of death, 1 - s, is multiplied by `last_years` in this
    year and in the one before."""
    now, before = (np.maximum(1 - risk * (1 - survival), 0) for risk in last_years)
    usual, nearly = survival.copy(), before.copy()
    for age in range(1, AGE_COUNT):
        so_far = years_ago(usual[..., age - 1], 1)
        usual[..., age] *= so_far
        nearly[..., age] *= so_far
    now[..., 1:] *= years_ago(nearly[..., :-1], 1)
    return now


def motherless_survival_from_birth(survival: Array) -> Array:
    """C for the child of a dying mother, with 6.2 times the usual risk in the year of her death and
    3.2 times in the year before."""
    return survival_from_birth(survival, _MOTHERLESS_RISK)


def _rate(infected: Array, families: Families) -> Array:
    return np.minimum(infected / (families.exposed_births + TINY), 1)


def transmission_rate(families: Families) -> Array:
    """q = children infected / births to women with HIV, two years after the birth."""
    return years_ago(_rate(families.transmissions.final, families), AGES - 2)


def transmission_rate_at_mothers_death(families: Families) -> Array:
    """q, but this year's six-week rate at age 0, and this year's rate in infancy at age 1."""
    rate = transmission_rate(families)
    rate[..., 0] = _rate(families.transmissions.by_six_weeks, families)
    rate[..., 1] = _rate(families.transmissions.in_infancy, families)
    return rate


def _with_hiv(families: Families) -> Array:
    """H: [batch, year, age 0-14] children with HIV as the year starts, when none is under one."""
    survivors = cohorts.survive(years_ago(families.plhiv, 1), families.rates.survival)
    return survivors[..., CHILDREN].sum(axis=2)


def _carried_over(with_hiv: Array, ages: Whole) -> Array:
    """H(t, j) / H(t - 1, j - 1), for each j of `ages`. It is 1 where there were none."""
    return (with_hiv[..., ages] + TINY) / (years_ago(with_hiv, 1)[..., ages - 1] + TINY)


def survival_from_birth_with_hiv(families: Families, rate: Array) -> Array:
    """h = H / (the cohort's births to women with HIV x q). Above 14 it is that of this year's
    14-year-olds, times H(t, 14) / H(t - 1, 13) for each further year."""
    with_hiv, ages = _with_hiv(families), np.minimum(AGES, _OLDEST_CHILD)
    infected = at_birth(families.exposed_births)[..., ages] * rate
    further = np.minimum(_carried_over(with_hiv, ages[-1:]), 1) ** (AGES - ages)
    return np.minimum(with_hiv[..., ages] / (infected + TINY) * further, 1)


def yearly_survival_with_hiv(families: Families, survival: Array) -> InfectedSurvival:
    """min(s, H(t, j) / H(t - 1, j - 1)). For the motherless j is the child's age up to 13. For the
    fatherless it is 13, and 14 above that age."""
    with_hiv = _with_hiv(families)
    ages = AGES.clip(1, _OLDEST_CHILD - 1), AGES.clip(_OLDEST_CHILD - 1, _OLDEST_CHILD)
    return InfectedSurvival(*(np.minimum(survival, _carried_over(with_hiv, j)) for j in ages))
