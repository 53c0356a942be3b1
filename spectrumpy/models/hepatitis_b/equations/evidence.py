"""What an estimate rests on, and so whether it may be quoted."""

from collections.abc import Sequence
from enum import Enum

import numpy as np
from numpy.typing import NDArray

from spectrumpy.core.arrays import Array
from spectrumpy.models.hepatitis_b.equations.prevalence import (
    BANDS,
    MOST_FROM_PRIORS,
    Fit,
    people,
)
from spectrumpy.models.hepatitis_b.equations.regression import EFFECT_PRIOR, VACCINE_EFFECTS, Data
from spectrumpy.models.hepatitis_b.inputs.places import angles
from spectrumpy.text.i18n import N_

#: With fewer countries studied, how much countries differ is not known well enough to borrow.
FEW_COUNTRIES = 10
#: A country borrows from one with studies whose income is within this factor of its own, and whose
#: centre lies within so many km: in the same WHO region, or in any.
_INCOME_FACTOR, _KM_IN_REGION, _KM_ANYWHERE = 3, 1500, 600
_EARTH_KM = 6371
#: The share of an estimate's people that may lie beyond the data.
MOST_BEYOND_DATA = 1 / 3


class Evidence(Enum):
    OWN = N_("Own studies")
    BORROWED = N_("Borrowed from neighbours")
    UNIDENTIFIED = N_("Extrapolated: effects not identified")
    DISTANT = N_("Extrapolated: too few studies nearby")

    @property
    def is_quotable(self) -> bool:
        return self in (Evidence.OWN, Evidence.BORROWED)

    @property
    def scenario(self) -> str:
        """Its name in the results table."""
        names = {Evidence.UNIDENTIFIED: "unidentified", Evidence.DISTANT: "extrapolated"}
        return names.get(self, "")


class Reach:
    """Where the studies are. `positions` are [country, (latitude, longitude, income)]."""

    def __init__(self, data: Data, positions: Array, regions: Sequence[str]) -> None:
        self.regions = np.array(regions)
        is_under_5, is_5_to_15 = data.covariates[:, :2].T > 0
        by_age = {"0-4": is_under_5, "5-15": is_5_to_15, "16+": ~(is_under_5 | is_5_to_15)}
        #: By age and country: the number of studies whose age class that age includes.
        self.studies = {
            age: np.bincount(data.country[chosen], minlength=len(regions))
            for age, chosen in by_age.items()
        }
        self.studies["all"] = np.bincount(data.country, minlength=len(regions))
        self.is_studied = self.studies["all"] > 0
        is_in_region = self.regions[:, None] == self.regions
        limit, income = np.where(is_in_region, _KM_IN_REGION, _KM_ANYWHERE), np.log(positions[:, 2])
        is_close = _EARTH_KM * angles(positions[:, :2]) <= limit
        is_alike = np.abs(income[:, None] - income) <= np.log(_INCOME_FACTOR)
        can_borrow = (is_close & is_alike)[:, self.is_studied].any(axis=1)
        self.is_near = self.is_studied | (can_borrow & (self.is_studied.sum() >= FEW_COUNTRIES))


def _prior_scores(fit: Fit) -> Array:
    """[draw, effect b that is not identified]. Draws of a logit x times these give cov(x, b) / prior,
    which is the standard deviation that x owes to b's prior."""
    unknown = fit.effects[:, ~fit.is_identified]
    return (unknown - unknown.mean(axis=0)) / (EFFECT_PRIOR * len(unknown))


def _from_priors(fit: Fit, design: Array, countries: Sequence[int]) -> Array:
    """[country, band], in logits. It may come through the country's level, as when every study is a
    biased one, and it is nil for what a study measured."""
    scores = _prior_scores(fit)
    through_levels = fit.levels[:, list(countries)].T @ scores
    return np.linalg.norm(design @ (fit.effects.T @ scores) + through_levels[:, None], axis=-1)


def _rests_on_priors(
    fit: Fit, design: Array, countries: Sequence[int], weights: Array
) -> NDArray[np.bool_]:
    """By country. A vaccine's effect need not be identified while few of the people have had it:
    the rest are cohorts such as the studies cover, and the interval holds what is not known."""
    vaccinated = np.einsum("cb,cbv->cv", weights, design[..., VACCINE_EFFECTS])
    is_minor = (vaccinated <= MOST_BEYOND_DATA) & ~fit.is_identified[VACCINE_EFFECTS]
    covered = design.copy()
    covered[..., VACCINE_EFFECTS] *= ~is_minor[:, None]
    doubts = [(_from_priors(fit, d, countries) * weights).sum(axis=1) for d in (design, covered)]
    return np.minimum(*doubts) > MOST_FROM_PRIORS


def of_countries(
    fit: Fit, reach: Reach, design: Array, countries: Sequence[int], year: int
) -> dict[str, list[Evidence]]:
    """By age and country, for the people of `design`."""

    def judged(country: int, age: str, rests_on_priors: bool) -> Evidence:
        if rests_on_priors:
            return Evidence.UNIDENTIFIED
        if not reach.is_near[country]:
            return Evidence.DISTANT
        return Evidence.OWN if reach.studies[age][country] else Evidence.BORROWED

    found, sizes = {}, people(year)[list(countries)]
    for age, bands in BANDS.items():
        weights = sizes[:, bands] / sizes[:, bands].sum(axis=1, keepdims=True)
        rests = _rests_on_priors(fit, design[:, bands], countries, weights)
        found[age] = [judged(at, age, each) for at, each in zip(countries, rests, strict=True)]
    return found


def of_level(fit: Fit, reach: Reach, country: int) -> Evidence:
    """For a country's level less the mean of those with studies."""
    contrast = fit.levels[:, country] - fit.levels[:, reach.is_studied].mean(axis=1)
    if np.linalg.norm(contrast @ _prior_scores(fit)) > MOST_FROM_PRIORS:
        return Evidence.UNIDENTIFIED
    if not reach.is_near[country]:
        return Evidence.DISTANT
    return Evidence.OWN if reach.is_studied[country] else Evidence.BORROWED


def of_region(members: Sequence[Evidence], sizes: Array) -> Evidence:
    """By the people of its countries: extrapolated if over a third are, and otherwise from its own
    studies if most are."""
    share = {
        kind: sizes[[each is kind for each in members]].sum() / sizes.sum() for kind in Evidence
    }
    beyond = Evidence.UNIDENTIFIED, Evidence.DISTANT
    if sum(share[kind] for kind in beyond) > MOST_BEYOND_DATA:
        return max(beyond, key=share.__getitem__)
    return Evidence.OWN if share[Evidence.OWN] > 0.5 else Evidence.BORROWED
