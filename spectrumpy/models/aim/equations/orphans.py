"""Orphans: living children whose mother, father or both have died, by cause and age.

For each year's births, the parents are followed through the model's own death rates. Parents who
had HIV at the birth are followed apart, because they die sooner and fewer of their children live.
"""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from spectrumpy.core import ages
from spectrumpy.core.ages import AGES_15_49, FEMALE, MALE
from spectrumpy.core.arrays import TINY, Array
from spectrumpy.models.demography.equations.cohorts import Rates

#: Orphans are counted at ages 0-17.
AGE_COUNT = 18
#: Assumed: fathers are 0 to 13 years older than mothers, and 6.6 on average.
_AGE_GAP = np.array([2, 4, 6, 8, 9, 10, 10, 10, 9, 8, 7, 6, 6, 5]) / 100
#: Children's mortality in the year before and the year after their mother's death, against others'.
_MOTHERLESS_HAZARD = 3
PARENT_AGES = slice(15, 63)
#: Assumed: the share of fathers with HIV whose partner has it too.
_CONCORDANCE = 0.5
#: Years for which a father (from conception) and a mother (from the birth) have been at risk
#: when the year's infants are counted.
_FIRST_EXPOSURE = np.array([1.25, 0.5])
#: Percent. The dual-orphan equation takes the logarithm of prevalence, so it needs a floor.
_LOWEST_PREVALENCE = 0.1

_TO_FATHERS = sum(share * np.eye(ages.AGE_COUNT, k=gap) for gap, share in enumerate(_AGE_GAP))


def parent_fertility(fertility: Array) -> Array:
    """[..., sex, age] births a person, from women's [..., age]."""
    return np.stack([fertility @ _TO_FATHERS, fertility], axis=-2)


class Simulated(Protocol):
    """What both methods' engines give."""

    @property
    def population(self) -> Array: ...
    @property
    def plhiv(self) -> Array: ...
    @property
    def aids_deaths(self) -> Array: ...
    @property
    def births(self) -> Array: ...
    @property
    def exposed_births(self) -> Array: ...


@dataclass(frozen=True)
class Families:
    """What orphans are derived from, on a timeline whose first year has no HIV."""

    rates: Rates
    population: Array
    plhiv: Array
    aids_deaths: Array
    #: [batch, year]: the share of births that are to women with HIV, and prevalence at 15-49.
    exposed_share: Array
    adult_prevalence: Array
    #: [years since the birth, batch, year of the birth, sex]: of parents with HIV at the birth, the
    #: share whom AIDS has not killed.
    parents_spared: Array

    @classmethod
    def of(cls, run: Simulated, rates: Rates, parents_spared: Array) -> "Families":
        adults = run.population[..., AGES_15_49].sum(axis=(2, 3))
        return cls(
            rates=rates,
            population=run.population,
            plhiv=run.plhiv,
            aids_deaths=run.aids_deaths,
            exposed_share=run.exposed_births / (run.births + TINY),
            adult_prevalence=run.plhiv[..., AGES_15_49].sum(axis=(2, 3)) / (adults + TINY),
            parents_spared=parents_spared,
        )


def dual_share(maternal: Array, paternal: Array, recent: Array, earlier: Array) -> Array:
    """The share of children, by age on the last axis, who have lost both parents.

    Spectrum's regression on the share expected if the deaths were independent, and on adult
    prevalence (percent) one and twelve years before. It is held to what the two shares allow.
    """
    age, independent = np.arange(maternal.shape[-1]), maternal * paternal
    recent, earlier = (
        np.log(np.maximum(p, _LOWEST_PREVALENCE))[..., None] for p in (recent, earlier)
    )
    level = 1.3478 - 0.02108 * age + (0.007225 * age - 0.1506) * recent + 0.09887 * earlier
    percent = np.exp(level) * (100 * independent) ** 0.7539
    return np.minimum(np.maximum(percent / 100, independent), np.minimum(maternal, paternal))


def _ago(yearly: Array, years: int) -> Array:
    """Each year's value from `years` before. Before the timeline nothing changes."""
    return yearly[:, np.maximum(np.arange(yearly.shape[1]) - years, 0)]


def _parents_dead(families: Families) -> tuple[Array, Array]:
    """[batch, year, parent's sex, child's age] shares of living children who have lost that parent
    to AIDS, and to other causes."""
    aids_risk = families.aids_deaths / (families.population + families.aids_deaths + TINY)
    other_risk = 1 - families.rates.survival[..., :-1]
    fertility = parent_fertility(families.rates.fertility)
    parents = (families.population * fertility)[..., PARENT_AGES]
    total = parents.sum(axis=-1) + TINY
    alive = parents / total[..., np.newaxis]
    with_hiv = (families.plhiv * fertility).sum(axis=-1) / total

    # Of the year's births: those whose parent has HIV, and those exposed to it as well.
    exposed = families.exposed_share
    infected_parent = np.stack([with_hiv[..., MALE], exposed], axis=-1)
    both = np.stack([np.minimum(_CONCORDANCE * with_hiv[..., MALE], exposed), exposed], axis=-1)
    share_of_losses = both / (exposed[..., np.newaxis] + TINY)
    children = (families.population + families.aids_deaths)[..., :AGE_COUNT].sum(axis=2)
    child_risk = families.aids_deaths[..., :AGE_COUNT].sum(axis=2) / (children + TINY)
    first_risk = np.minimum(
        (alive * aids_risk[..., PARENT_AGES]).sum(axis=-1) * _FIRST_EXPOSURE / (with_hiv + TINY), 1
    )

    aids, other, aids_if_hiv, other_if_hiv = np.zeros((4, *total.shape))
    children_spared = np.ones_like(exposed)
    spared_before = np.ones_like(total)
    lost = []
    for age in range(AGE_COUNT):
        exposure = 1 if age else _FIRST_EXPOSURE[:, np.newaxis]
        window = slice(PARENT_AGES.start + age, PARENT_AGES.stop + age)
        step = min(age, 1)
        alive = _ago(alive, step)
        living = alive.sum(axis=-1)
        dying = alive * np.minimum(other_risk[..., window] * exposure, 1)
        alive -= dying
        killed = alive * np.minimum(aids_risk[..., window] * exposure, 1)
        alive -= killed
        other_deaths = dying.sum(axis=-1)
        outliving = (
            families.rates.survival[..., age : age + 2].mean(axis=2).prod(axis=-1, keepdims=True)
        )
        outliving = outliving ** [0, _MOTHERLESS_HAZARD - 1]
        aids = _ago(aids, step) + killed.sum(axis=-1) * outliving
        other = _ago(other, step) + other_deaths * outliving

        aids_if_hiv, other_if_hiv = _ago(aids_if_hiv, step), _ago(other_if_hiv, step)
        spared = _ago(families.parents_spared[age] * (1 - first_risk), age)
        other_if_hiv += (1 - aids_if_hiv - other_if_hiv) * other_deaths / (living + TINY)
        aids_if_hiv += (1 - aids_if_hiv - other_if_hiv) * (
            1 - spared / (_ago(spared_before, step) + TINY)
        ).clip(0, 1)
        spared_before = spared

        children_spared = _ago(children_spared, step) * (1 - child_risk[..., age])
        gone = _ago(share_of_losses, age) * (1 - children_spared[..., np.newaxis])
        weight = (
            (_ago(infected_parent, age) - gone) / (children_spared[..., np.newaxis] + TINY)
        ).clip(0, 1)
        infected = _ago(with_hiv, age)
        lost.append(
            [_mix(aids, aids_if_hiv, infected, weight), _mix(other, other_if_hiv, infected, weight)]
        )
    by_aids, by_other = np.moveaxis(np.array(lost), 0, -1)
    scale = np.maximum(by_aids + by_other, 1)
    return by_aids / scale, by_other / scale


def _mix(everyone: Array, if_hiv: Array, infected: Array, weight: Array) -> Array:
    """Reweigh a share of all parents, of whom `infected` had HIV, so that `weight` of them did."""
    if_not = ((everyone - infected * if_hiv) / (1 - infected + 1e-12)).clip(0, 1)
    return weight * if_hiv + (1 - weight) * if_not


def _not_immigrants(families: Families) -> Array:
    """[batch, year, age] children. Immigrants are taken to have come with their parents."""
    people = families.population[..., :AGE_COUNT]
    spared = people / (people + families.aids_deaths[..., :AGE_COUNT] + TINY)
    surviving = families.rates.survival[..., :AGE_COUNT] * spared
    born = people.copy()
    for age in range(1, AGE_COUNT):
        born[:, 1:, :, age] = born[:, :-1, :, age - 1] * surviving[:, 1:, :, age]
    return np.minimum(people.sum(axis=2), born.sum(axis=2))


def count(families: Families) -> dict[str, Array]:
    """[batch, year, age] for `maternal`, `paternal`, `dual` and `total`, and for each of them with
    `_aids` and `_non_aids`. A child who lost one parent to each cause is half a dual orphan of
    each, so that the kinds and the causes both add up."""
    aids, other = _parents_dead(families)
    mother_aids, father_aids = aids[:, :, FEMALE], aids[:, :, MALE]
    mother_other, father_other = other[:, :, FEMALE], other[:, :, MALE]
    prevalence = [100 * _ago(families.adult_prevalence, years) for years in (1, 12)]

    dual = dual_share(mother_aids + mother_other, father_aids + father_other, *prevalence)
    mixed = mother_aids * father_other + mother_other * father_aids
    dual_aids = dual - dual_share(mother_other, father_other, *prevalence) - mixed / 2
    dual_aids = np.minimum(np.maximum(dual_aids, mixed / 2), np.minimum(mother_aids, father_aids))
    dual_aids = np.minimum(dual_aids, dual)

    children = _not_immigrants(families)
    counts: dict[str, Array] = {}
    for cause, maternal, paternal, both in (
        ("_aids", mother_aids, father_aids, dual_aids),
        ("_non_aids", mother_other, father_other, dual - dual_aids),
        ("", mother_aids + mother_other, father_aids + father_other, dual),
    ):
        total = np.maximum(maternal + paternal - both, 0)
        kinds = {"maternal": maternal, "paternal": paternal, "dual": both, "total": total}
        counts |= {kind + cause: share * children for kind, share in kinds.items()}
    return counts
