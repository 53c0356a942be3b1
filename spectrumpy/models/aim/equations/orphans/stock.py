"""The orphans alive in each year. Arrays are [batch, year, age 0-17], in children."""

from typing import NamedTuple

import numpy as np

from spectrumpy.core.ages import FEMALE
from spectrumpy.core.arrays import TINY, Array
from spectrumpy.models.aim.equations.orphans.bereavement import NewOrphans
from spectrumpy.models.aim.equations.orphans.families import AGE_COUNT, AGES, Families, years_ago

#: Percent. The dual-orphan equation takes the logarithm of prevalence, so it needs a floor.
_LOWEST_PREVALENCE = 0.5


class Orphans(NamedTuple):
    aids: Array
    other: Array

    @property
    def total(self) -> Array:
        return self.aids + self.other


def carry_forward(new: Array, survival: Array) -> Array:
    """O(t, a) = new + O(t - 1, a - 1) x survival. At age 0 it is half of the new."""
    orphans = new.copy()
    orphans[..., 0] /= 2
    for age in range(1, AGE_COUNT):
        orphans[..., age] += years_ago(orphans[..., age - 1], 1) * survival[..., age]
    return orphans


def accumulate(new: NewOrphans, survival: Array, with_hiv: Array, children: Array) -> Orphans:
    """Those who have lost one parent, by cause. The method knows no migration, so they are held
    to the number of children."""
    aids, other = (
        carry_forward(cause.uninfected, survival) + carry_forward(cause.infected, with_hiv)
        for cause in new
    )
    scale = np.minimum(children / (aids + other + TINY), 1)
    return Orphans(aids * scale, other * scale)


def dual_share(maternal: Array, paternal: Array, recent: Array, earlier: Array) -> Array:
    """D, the share of children who have lost both parents, by Spectrum's regression in percents:

        ln D = 1.3478 + 0.7539 ln E - 0.02108 a + (0.007225 a - 0.1506) ln P(t-1) + 0.09887 ln P(t-12)

    E is the product of the `maternal` and `paternal` shares, a the age plus 0.95, and P the
    `recent` and `earlier` prevalence in percent. Ages 15-17 take the share of age 14.
    """
    age = AGES + 0.95
    recent, earlier = (
        np.log(np.maximum(percent, _LOWEST_PREVALENCE))[..., np.newaxis]
        for percent in (recent, earlier)
    )
    level = 1.3478 - 0.02108 * age + (0.007225 * age - 0.1506) * recent + 0.09887 * earlier
    percent = np.exp(level) * (100 * maternal * paternal) ** 0.7539
    return percent[..., np.minimum(AGES, 14)] / 100


def dual_orphans(
    maternal: Orphans, paternal: Orphans, children: Array, families: Families
) -> Orphans:
    """Children x D, on women's prevalence at 15-64. Of these, other causes have the product of
    their shares of maternal and of paternal orphans, and AIDS has the rest."""
    prevalence = 100 * families.prevalence(FEMALE, slice(15, 65))
    mothers, fathers = (kind.total / (children + TINY) for kind in (maternal, paternal))
    recent, earlier = years_ago(prevalence, 1), years_ago(prevalence, 12)
    dual = children * dual_share(mothers, fathers, recent, earlier)
    other = (
        dual * maternal.other / (maternal.total + TINY) * paternal.other / (paternal.total + TINY)
    )
    return Orphans(np.maximum(dual - other, 0), other)


def by_last_birthday(orphans: Array) -> Array:
    """Each age but 0 is averaged with the one below, so the total is ΣO + O(0)/2 - O(17)/2."""
    return (orphans + orphans[..., np.maximum(AGES - 1, 0)]) / 2


def by_kind_and_cause(maternal: Orphans, paternal: Orphans, dual: Orphans) -> dict[str, Array]:
    """Total = maternal + paternal - dual, where dual is at most the smaller of the two."""
    counts: dict[str, Array] = {}
    for cause, mother, father, both in zip(
        ("_aids", "_non_aids"), maternal, paternal, dual, strict=True
    ):
        mother, father = by_last_birthday(mother), by_last_birthday(father)
        both = np.minimum(both, np.minimum(mother, father))
        kinds = {"maternal": mother, "paternal": father, "dual": both}
        kinds["total"] = mother + father - both
        counts |= {kind + cause: orphans for kind, orphans in kinds.items()}
    return counts | {kind: counts[f"{kind}_aids"] + counts[f"{kind}_non_aids"] for kind in kinds}
