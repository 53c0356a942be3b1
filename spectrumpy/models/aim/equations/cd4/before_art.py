"""A short way through the adults' year, where nobody is on ART and the incidence is given.

Each step then does the same to the untreated, U' = M U + a I, where M has the shares who stay in a
stage or fall to the next, I are the step's infections and a their stages. So the ten steps are one
matrix for each sex and age group, which gives what `adults.pass_year` does in fewer operations.
"""

import numpy as np

from spectrumpy.core.ages import ages_of
from spectrumpy.core.arrays import Array
from spectrumpy.models.aim.equations.cd4.adult_rates import AdultRates
from spectrumpy.models.aim.equations.cd4.adults import Adults, AdultYear, Infect, excess_deaths
from spectrumpy.models.aim.equations.cd4.axes import (
    ADULT_COUNT,
    CHILD_COUNT,
    STAGE_COUNT,
    STEPS,
    sum_stages,
)
from spectrumpy.models.aim.inputs.cd4_course import ADULT_AGES

#: The age groups, within each of which the course of HIV is the same.
_GROUPS = [
    slice(ages.start - CHILD_COUNT, ages.stop - CHILD_COUNT) for ages in map(ages_of, ADULT_AGES)
]


def ten_steps(rates: AdultRates) -> Array:
    """[age group, batch, sex, 14, 17]: from the stages as the year starts and each step's infections,
    to the stages at its end and those at the start of each step added up."""
    first_ages = [group.start for group in _GROUPS]
    tables = np.broadcast_arrays(rates.surviving, rates.progression, rates.at_infection)
    staying, falling, entering = (table[..., first_ages].transpose(3, 0, 1, 2) for table in tables)
    stays, falls = np.eye(STAGE_COUNT), np.eye(STAGE_COUNT, k=-1)
    one_step = stays * staying[..., np.newaxis, :] + falls * falling[..., np.newaxis, :]
    now = np.eye(STAGE_COUNT, STAGE_COUNT + STEPS)
    at_risk = np.zeros((*staying.shape, STAGE_COUNT + STEPS))
    for step in range(STEPS):
        at_risk += now
        now = one_step @ now
        now[..., STAGE_COUNT + step] = entering
    return np.concatenate([now, at_risk], axis=-2)


def pass_year(
    adults: Adults, uninfected: Array, rates: AdultRates, matrices: Array, infect: Infect
) -> AdultYear:
    """`matrices` are those of `ten_steps`. The infections must not depend on those with HIV."""
    batch, uninfected_at_first = len(uninfected), uninfected
    given = np.zeros((batch, 2, STAGE_COUNT + STEPS, ADULT_COUNT))
    given[:, :, :STAGE_COUNT] = adults.untreated
    for step in range(STEPS - 1 if rates.infects_at_end else 0, STEPS):
        given[:, :, STAGE_COUNT + step] = infections = infect(step, uninfected, adults, adults)
        uninfected = uninfected - infections
    found = np.empty((batch, 2, 2 * STAGE_COUNT, ADULT_COUNT))
    for matrix, ages in zip(matrices, _GROUPS, strict=True):
        np.matmul(matrix, given[..., ages], out=found[..., ages])

    at_end = Adults(found[:, :, :STAGE_COUNT].copy(), adults.treated)
    at_risk = Adults(found[:, :, STAGE_COUNT:].copy(), adults.treated)
    deaths = sum_stages(at_risk.untreated * rates.mortality)
    excess = excess_deaths(at_risk, rates) if rates.has_excess else None
    return AdultYear(at_end, uninfected_at_first - uninfected, deaths, excess, None, at_risk)
