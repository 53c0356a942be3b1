"""The processes that make up a step. People are [batch, state, population].

The source is UNDP, Modelling an optimized investment approach for Uzbekistan (2015), annex 1.
A function that says "in place" changes the people whom it is handed.
"""

import numpy as np

from spectrumpy.core.arrays import TINY, Array
from spectrumpy.models.investment.equations import states
from spectrumpy.models.investment.equations.states import DIAGNOSED, SUSCEPTIBLE, UNDIAGNOSED

_EVERYONE = np.ones(states.COUNT)
_IS_BELOW_200 = np.array([[0], [0], [0], [1]])


def turnover_chances(
    sizes: Array, dying: Array, moving: Array, destinations: Array, years: float
) -> Array:
    """[batch, year, from, to]: the chance of being in each population so many years later.

    People leave at the rate q = m + sum(r) + s a year, of which m is deaths from other causes
    (table A9), r is movement (table A11) and s is whatever more a shrinking population must lose.
    A share 1 - exp(-q t) leaves, and is divided among the three in proportion to their rates.
    """
    leaving = moving.sum(axis=-1)
    shrinking = np.maximum(np.log(sizes[:, :-1] / sizes[:, 1:]) - dying - leaving, 0)
    rate = dying + leaving + shrinking
    gone = -np.expm1(-rate * years)
    moves = moving + shrinking[..., None] * destinations
    staying = (1 - gone)[..., None] * np.eye(sizes.shape[-1])
    return moves * (gone / (rate + TINY))[..., None] + staying


def move(people: Array, turnover: Array) -> Array:
    """People after movement and deaths from other causes: X T. Each keeps their health state."""
    return people @ turnover


def progress_and_die(people: Array, course: Array) -> tuple[Array, Array]:
    """People, and HIV deaths, after CD4 decline, recovery on ART, failure and death: exp(Q t) X.

    Q holds the yearly rates of table A9. See `states.transitions`.
    """
    after = course @ people
    return after[:, :-1], after[:, -1]


def enter(people: Array, size: Array) -> tuple[Array, Array]:
    """In place, uninfected people fill each population up to its size: E = max(N - alive, 0).

    Returns the entrants, and the people then alive. The sizes are those of table A3.
    """
    alive = _EVERYONE @ people
    entrants = np.maximum(size - alive, 0)
    people[:, SUSCEPTIBLE] += entrants
    return entrants, alive + entrants


def diagnosis_chances(testing: Array, symptoms: Array, maturity: Array, steps: int) -> Array:
    """[batch, year, stage, population] chances a step: 1 - ((1 - u)(1 - v)) ^ (g / steps).

    u is the share tested in a year (figure A3), v the share diagnosed by symptoms, which applies
    below 200 CD4, and g, from 0 to 1, is how far testing has grown from nothing (assumed).
    """
    undiagnosed = (1 - testing)[:, :, None] * (1 - symptoms[..., None] * _IS_BELOW_200)
    return 1 - np.maximum(undiagnosed, 1e-3) ** (maturity[..., None] / steps)


def diagnose(people: Array, chances: Array) -> Array:
    """In place, D = U d people a step learn that they have HIV. Returns them, by stage."""
    diagnosed = people[:, UNDIAGNOSED] * chances
    people[:, UNDIAGNOSED] -= diagnosed
    people[:, DIAGNOSED] += diagnosed
    return diagnosed


def new_infections(people: Array, log_escape: Array, prevalence: Array) -> Array:
    """People infected in a step: S (1 - exp(-sum(h p))), the source's S (1 - (1 - b) ^ n).

    p is each partner population's prevalence, weighted by infectiousness, and -h is `log_escape`:
    the step's hazard for each unit of it. See `Transmission.by_contact`.
    """
    return people[:, SUSCEPTIBLE] * -np.expm1(log_escape @ prevalence)[..., 0]


def infect(people: Array, infected: Array, diagnosis_chance: Array) -> Array:
    """In place, the newly infected join CD4 500+. Returns those diagnosed within the same step,
    whose chance is that of half a step, 1 - sqrt(1 - d)."""
    diagnosed = infected * diagnosis_chance
    people[:, SUSCEPTIBLE] -= infected
    people[:, UNDIAGNOSED.start] += infected - diagnosed
    people[:, DIAGNOSED.start] += diagnosed
    return diagnosed
