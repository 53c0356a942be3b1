"""What is counted from a run. Arrays are [batch, year, population] unless they say otherwise."""

import numpy as np

from spectrumpy.core.arrays import TINY, Array
from spectrumpy.models.investment.equations import states
from spectrumpy.models.investment.equations.engine import Trajectory


def prevalence(run: Trajectory) -> Array:
    """Percent at mid-year: 100 H / N, each the mean of the year's start and end."""
    infected = run.people[:, :, states.INFECTED].sum(axis=2)
    alive = infected + run.people[:, :, states.SUSCEPTIBLE]
    return 100 * (infected[:, 1:] + infected[:, :-1]) / (alive[:, 1:] + alive[:, :-1])


def eligible(run: Trajectory, stages: int) -> Array:
    """People at the year's end: those on ART, and all others in so many of the lowest CD4 stages."""
    untreated = run.people[:, 1:, 1 : states.TREATED.start]
    by_stage = untreated.reshape(*untreated.shape[:2], 3, 4, -1)
    return by_stage[:, :, :, 4 - stages :].sum(axis=(2, 3)) + run.count(states.TREATED)


def diagnosed_eligible(run: Trajectory) -> Array:
    """People at the year's end who are on ART, or wait for it under the threshold entered."""
    is_eligible = run.values["threshold"] > states.QUEUE_FLOORS
    waiting = run.people[:, 1:, states.WAITING] * is_eligible[..., None]
    return waiting.sum(axis=2) + run.count(states.TREATED)


def person_years(run: Trajectory, weights: Array) -> Array:
    """sum(w X) over the states for [batch, state] weights, with X the mean of the year's two ends."""
    weighted = (weights[:, None, None] @ run.people)[:, :, 0]
    return (weighted[:, 1:] + weighted[:, :-1]) / 2


def years_of_life_lost(deaths: Array, years: Array, discount: float) -> Array:
    """D (1 - exp(-r L)) / r: L years lost by each death, discounted at r a year to the death."""
    return deaths * (-np.expm1(-discount * years) / discount if discount else years)


def dalys(run: Trajectory, discount: float, is_capped: bool) -> Array:
    """Years lived with disability, and the years of life lost by the year's HIV deaths."""
    disabled = person_years(run, states.disability(run.values, is_capped))
    return disabled + years_of_life_lost(run.deaths, run.values["years_lost"], discount)


def diagnoses_by_route(run: Trajectory) -> Array:
    """[batch, year, route] diagnoses, by the route on which the people had been infected.

    A population's diagnoses are shared as its undiagnosed are. Those are last year's undiagnosed,
    after movement, and this year's infections, so a person who has stopped injecting still counts
    under injecting. Those with HIV at the start are shared as the first year's infections are.
    """
    infections, turnover = run.by_route, run.yearly_turnover()
    undiagnosed = run.people[:, :, states.UNDIAGNOSED].sum(axis=2)

    def shares_of(people: Array) -> Array:
        return people / (people.sum(axis=1, keepdims=True) + TINY)

    shares, diagnoses = shares_of(infections[:, 0]), []
    for year in range(len(run.years)):
        earlier = (shares * undiagnosed[:, year, None]) @ turnover[:, year]
        at_middle = shares_of(earlier + infections[:, year] / 2)
        diagnoses.append((at_middle * run.diagnoses[:, year, None]).sum(axis=-1))
        shares = shares_of(earlier + infections[:, year])
    return np.stack(diagnoses, axis=1)
