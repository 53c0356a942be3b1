"""A fit's prevalence for countries, WHO regions and the world, and what each figure rests on."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from spectrumpy.core.arrays import Array
from spectrumpy.models.hepatitis_b.equations import evidence
from spectrumpy.models.hepatitis_b.equations.evidence import Evidence, Reach
from spectrumpy.models.hepatitis_b.equations.prevalence import (
    AGES,
    BANDS,
    Fit,
    band_coverage,
    interval,
    people,
)
from spectrumpy.models.hepatitis_b.inputs import places
from spectrumpy.models.hepatitis_b.inputs.coverage import Coverage


class Course(NamedTuple):
    """A country's figure over the years."""

    #: [draw, year]
    draws: Array
    evidence: list[Evidence]

    @property
    def is_quotable(self) -> NDArray[np.bool_]:
        return np.array([each.is_quotable for each in self.evidence])


@dataclass(frozen=True)
class Estimates:
    """A group is "world", a region or a country."""

    fit: Fit
    reach: Reach
    coverage: Coverage
    year: int
    sex: str = "both"
    #: False for the prevalence before vaccination, in people of the ages that they are in `year`.
    is_vaccinated: bool = True

    @cached_property
    def members(self) -> dict[str, NDArray[np.intp]]:
        """Each group's countries."""
        regions = self.reach.regions
        found = {
            name: np.flatnonzero(regions == name) for name in places.REGIONS if name in regions
        }
        alone = {code: np.array([places.index()[code]]) for code in places.english_names()}
        return {"world": np.arange(len(regions)), **found, **alone}

    def _design(self, countries: Sequence[int], year: int) -> Array:
        shares = band_coverage(self.coverage, countries, year) * self.is_vaccinated
        return self.fit.design(shares, self.sex)

    def _sizes(self, age: str) -> Array:
        return people(self.year)[:, BANDS[age]].sum(axis=1)

    def draws(self) -> dict[str, Array]:
        """By age: [draw, group] in percent. A region's countries are weighted by their people."""
        everywhere, found = range(len(places.index())), {}
        design = self._design(everywhere, self.year)
        by_age = self.fit.prevalence(design, everywhere, self.year)
        for age in AGES:
            draws, sizes = by_age[age], self._sizes(age)
            means = [draws[:, at] @ sizes[at] / sizes[at].sum() for at in self.members.values()]
            found[age] = np.column_stack(means)
        return found

    @cached_property
    def intervals(self) -> dict[str, dict[str, Array]]:
        """By age and group: the median and its bounds in percent."""
        return {
            age: dict(zip(self.members, interval(draws).T, strict=True))
            for age, draws in self.draws().items()
        }

    @cached_property
    def evidence(self) -> dict[str, dict[str, Evidence]]:
        """By age and group."""
        everywhere, found = range(len(places.index())), {}
        design = self._design(everywhere, self.year)
        by_age = evidence.of_countries(self.fit, self.reach, design, everywhere, self.year)
        for age in AGES:
            kinds, sizes = by_age[age], self._sizes(age)
            found[age] = {
                group: evidence.of_region([kinds[at] for at in members], sizes[members])
                for group, members in self.members.items()
            }
        return found

    def study_count(self, age: str, group: str) -> int:
        return int(self.reach.studies[age][self.members[group]].sum())

    def over_time(self, country: str, years: Sequence[int]) -> dict[str, Course]:
        """By age, in percent."""
        at, draws, kinds = [places.index()[country]], [], []
        for year in years:
            design = self._design(at, year)
            draws.append(self.fit.prevalence(design, at, year))
            kinds.append(evidence.of_countries(self.fit, self.reach, design, at, year))
        return {
            age: Course(np.hstack([each[age] for each in draws]), [each[age][0] for each in kinds])
            for age in BANDS
        }

    def odds_ratios(self) -> Array:
        """[(median, lower, upper), country]: e^(level - mean level of the countries with studies).
        It compares people of the same age, sex and vaccination."""
        levels = self.fit.levels
        return np.exp(interval(levels - levels[:, self.reach.is_studied].mean(axis=1)[:, None]))
