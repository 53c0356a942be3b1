"""From the sub-populations' own epidemics to the nation's. Arrays are [year, draw]."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.models.surveillance.equations.engine import Trajectory
from spectrumpy.models.surveillance.equations.likelihood import from_probit, probit


@dataclass(frozen=True)
class Estimate:
    """People. Infections are those since the mid-year before."""

    adults: Array
    plhiv: Array
    infections: Array
    former_members: Array

    @classmethod
    def of(cls, run: Trajectory, earlier_adults: Array) -> "Estimate":
        """With the years before the seed put in front."""
        before = np.ones((len(earlier_adults), run.adults.shape[1]), run.adults.dtype)
        adults = np.concatenate([before * earlier_adults[:, None].astype(before.dtype), run.adults])
        parts = run.plhiv, run.infections, run.former_members
        return cls(adults, *(np.concatenate([0 * before, part]) for part in parts))

    @property
    def prevalence(self) -> Array:
        return self.plhiv / self.adults

    @property
    def incidence(self) -> Array:
        """Over the uninfected of the mid-year before."""
        uninfected = np.maximum(self.adults - self.plhiv, 1e-9)
        return self.infections / np.concatenate([uninfected[:1], uninfected[:-1]])


def calibrated(estimate: Estimate, at: int, prevalence: float) -> Estimate:
    """One constant is added to every probit, so that the median in the year `at` is `prevalence`.
    Infections and former members change in proportion to each year's prevalence."""
    own = estimate.prevalence.astype(float)
    shift = probit(np.array(prevalence)) - probit(np.median(own[at]))
    factor = np.where(own > 0, from_probit(probit(own) + shift) / np.maximum(own, 1e-30), 1)
    parts = estimate.plhiv, estimate.infections, estimate.former_members
    return Estimate(estimate.adults, *(part * factor for part in parts))


def with_leavers(receiver: Estimate, source: Estimate, turnover: float, is_added: bool) -> Estimate:
    """Those with HIV who have left a group are added to the one that receives them; or, where its
    data include them, each year's inflow is taken from its infections (Brown et al. 2006)."""
    if is_added:
        plhiv = np.minimum(receiver.plhiv + source.former_members, receiver.adults)
        return replace(receiver, plhiv=plhiv)
    members = (source.plhiv + np.concatenate([source.plhiv[:1], source.plhiv[:-1]])) / 2
    return replace(receiver, infections=np.maximum(receiver.infections - turnover * members, 0))


def together(estimates: Sequence[Estimate]) -> Estimate:
    """A national draw is one draw of each sub-population."""
    parts = zip(*(vars(each).values() for each in estimates), strict=True)
    return Estimate(*(sum(part[1:], part[0]) for part in parts))
