"""The measures by which UNAIDS follows progress (Global AIDS Monitoring).

The cascade's arrays are [batch, year, group], for children, men and women. NaN is no figure.
"""

from typing import NamedTuple

import numpy as np

from spectrumpy.core.ages import ADULTS, CHILDREN, FEMALE, MALE
from spectrumpy.core.arrays import Array, ratio

BASELINE_YEAR = 2010
#: (sex, age) to the groups that it is made of. Children are not entered by sex.
POPULATIONS = {
    ("both", "all"): [0, 1, 2],
    ("both", "15+"): [1, 2],
    ("female", "15+"): [2],
    ("male", "15+"): [1],
    ("both", "0-14"): [0],
}


def by_group(people: Array) -> Array:
    """[batch, year, sex, age] summed into children, men and women."""
    children, adults = people[..., CHILDREN].sum(axis=(2, 3)), people[..., ADULTS].sum(axis=3)
    return np.stack([children, adults[..., MALE], adults[..., FEMALE]], axis=-1)


def observed(entered: Array) -> Array:
    """Zero is entered for no data."""
    return np.where(entered > 0, entered, np.nan)


class Step(NamedTuple):
    """A step of the cascade: those who have reached it, and those who could have."""

    reached: Array
    out_of: Array

    def percent(self, sex: str, age: str) -> Array:
        """[batch, year]: 100 x reached / out of. It has a figure only if each of its groups has."""
        groups = POPULATIONS.get((sex, age))
        if groups is None:
            return np.full(np.broadcast_shapes(self.reached.shape, self.out_of.shape)[:2], np.nan)
        return 100 * ratio(*(people[..., groups].sum(axis=-1) for people in self))


class Cascade(NamedTuple):
    #: Those who know their status, out of people with HIV.
    knows_status: Step
    #: Those on ART, out of those who know their status.
    treated: Step
    #: The suppressed, out of those tested, who stand for all on ART.
    suppressed: Step


def cascade(plhiv: Array, on_art: Array, aware: Array, tested: Array, suppressed: Array) -> Cascade:
    """The first two are the model's, and the others are as entered."""
    aware, tested, suppressed = map(observed, (aware, tested, suppressed))
    return Cascade(Step(aware, plhiv), Step(on_art, aware), Step(suppressed, tested))


def change_since_baseline(yearly: Array, years: range) -> Array:
    """Percent: 100 x (the year's figure / that of 2010 - 1), for [batch, year, ...], from 2010 on."""
    change = np.full(yearly.shape, np.nan)
    if BASELINE_YEAR in years:
        at = years.index(BASELINE_YEAR)
        change[:, at:] = 100 * (ratio(yearly[:, at:], yearly[:, at : at + 1]) - 1)
    return change


def incidence_to_prevalence(infections: Array, plhiv: Array) -> Array:
    """The year's new infections for each 100 people with HIV. Under 3, the epidemic shrinks in time."""
    return 100 * ratio(infections, plhiv)


def final_transmission_rate(infected: Array, exposed_births: Array) -> Array:
    """Percent: children infected by their mothers, around birth or by breastfeeding, over births
    to women with HIV."""
    return 100 * ratio(infected, exposed_births)
