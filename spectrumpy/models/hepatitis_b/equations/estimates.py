"""A fit's prevalence for countries, WHO regions and the world."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.models.hepatitis_b.equations.model import (
    AGES,
    MOST_GUESSWORK,
    Fit,
    interval,
    people,
)
from spectrumpy.models.hepatitis_b.inputs import places
from spectrumpy.models.hepatitis_b.inputs.coverage import Coverage
from spectrumpy.text.i18n import _


def group_label(group: str) -> str:
    return places.names().get(group) or (
        _("World") if group == "world" else _(places.REGIONS[group])
    )


class Estimates:
    """A group is "world", a region or a country."""

    def __init__(self, fit: Fit, coverage: Coverage, year: int, regions: Sequence[str]) -> None:
        self.fit, self.coverage, self.year, self.regions = fit, coverage, year, regions
        self._everywhere, self._people = range(len(regions)), people(year)
        members = {name: np.array(regions) == name for name in places.REGIONS if name in regions}
        self._members = {"world": np.ones(len(regions), bool), **members}

    def _by_group(self, by_country: Array, age: str) -> dict[str, Array]:
        """From a last axis of countries, weighted by their people of that age."""
        weights = self._people[:, AGES[age][1]].sum(axis=1)
        found = {
            n: by_country[..., m] @ weights[m] / weights[m].sum() for n, m in self._members.items()
        }
        return found | {
            code: by_country[..., places.index()[code]] for code in places.english_names()
        }

    @cached_property
    def intervals(self) -> dict[str, dict[str, Array]]:
        """By age and group: the median and its bounds in percent. Groups are summed draw by draw."""
        found = {}
        for age, draws in self.fit.prevalence(self.coverage, self._everywhere, self.year).items():
            groups = self._by_group(draws, age)
            found[age] = dict(
                zip(groups, interval(np.column_stack([*groups.values()])).T, strict=True)
            )
        return found

    @cached_property
    def guessed(self) -> dict[str, set[str]]:
        """By age: the groups whose estimates rest on effects that the studies do not identify.
        They may do so through the countries' levels, as when every study is a biased one."""
        fit = self.fit
        unknown = fit.effects[:, ~fit.is_identified]
        axes = np.linalg.qr(unknown - unknown.mean(axis=0))[0] / np.sqrt(len(unknown))
        design = fit.design(self.coverage, self._everywhere, self.year)
        moved = design @ (fit.effects.T @ axes) + (fit.levels.T @ axes)[:, None]
        doubt = np.linalg.norm(moved, axis=-1)
        found = {}
        for age, (_label, bands) in AGES.items():
            mean = np.average(doubt[:, bands], axis=1, weights=self._people[:, bands])
            found[age] = {
                g for g, each in self._by_group(mean, age).items() if each > MOST_GUESSWORK
            }
        return found

    def over_time(self, country: str, years: range) -> dict[str, Array]:
        """By age: [(median, lower, upper), year]."""
        draws = [
            self.fit.prevalence(self.coverage, [places.index()[country]], year) for year in years
        ]
        return {age: interval(np.hstack([each[age] for each in draws])) for age in AGES}
