"""The fertility of women with HIV, and the births to them (Stover et al. 2021)."""

import numpy as np

from spectrumpy.core.ages import FEMALE, FERTILE_BANDS
from spectrumpy.core.arrays import Array
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.aim.equations.cd4.adults import Adults
from spectrumpy.models.aim.equations.cd4.axes import (
    FERTILE,
    ONE,
    TINY,
    ZERO,
    for_everyone,
    sum_stages,
    to_ages,
    total,
)
from spectrumpy.models.aim.equations.timeline import Timeline


class FertilityRatios:
    """To the fertility of women without HIV."""

    def __init__(self, inputs: Inputs, timeline: Timeline) -> None:
        local = for_everyone(inputs["local_fertility_factor"], 2)
        single_ages = to_ages(FERTILE_BANDS, 15, 50)
        #: [batch, year, ages 15-49]
        self.untreated = timeline.held(local * inputs.by_year("untreated_fertility") @ single_ages)
        self.treated = timeline.held(local * inputs.by_year("treated_fertility") @ single_ages)
        #: [batch, stage]
        self.by_stage = inputs["fertility_by_cd4"]
        #: [batch, 1, stage]: the same, to multiply [batch, stage, age] by.
        self.weights = self.by_stage[:, np.newaxis]


def weighted_women(adults: Adults, ratios: FertilityRatios, year: int) -> Array:
    """[batch, ages 15-49]: the women with HIV, each counted as her fertility ratio. In their first
    six months on ART they have that of the untreated."""
    women, settled = adults.untreated[:, FEMALE], ZERO
    if adults.has_art:
        treated = adults.treated[:, :, FEMALE]
        women = women + treated[:, 0]
        settled = sum_stages(treated[:, 1] + treated[:, 2])[:, FERTILE] * ratios.treated[:, year]
    return (ratios.weights @ women)[:, 0, FERTILE] * ratios.untreated[:, year] + settled


def pregnant_share(
    adults: Adults, ratios: FertilityRatios, year: int, births: Array, uninfected: Array
) -> Array:
    """[batch, stage, ages 15-49]: the share of untreated women who give birth in the year.
    `births` are to all women and `uninfected` the women without HIV, [batch, ages 15-49]."""
    without_hiv = births / (uninfected + weighted_women(adults, ratios, year) + TINY)
    by_age = without_hiv * ratios.untreated[:, year]
    return ratios.by_stage[..., np.newaxis] * by_age[:, np.newaxis]


def exposed_births(
    fertility: Array, women: Array, with_hiv: tuple[Array, Array], weighted: tuple[Array, Array]
) -> Array:
    """[batch] births to women with HIV, Σ H f r / (r p + 1 - p), where H is their mean number, f
    births a woman, r their fertility ratio and p prevalence.

    The arguments are [batch, ages 15-49]. The pairs are last year's and this year's women with HIV,
    counted and weighted by their fertility ratio.
    """
    both_years = with_hiv[0] + with_hiv[1]
    ratio = (weighted[0] + weighted[1]) / (both_years + TINY)
    prevalence = with_hiv[1] / (women + TINY)
    all_women = ratio * prevalence + np.maximum(ONE - prevalence, ZERO) + TINY
    return total(both_years * fertility * ratio / all_women) / 2
