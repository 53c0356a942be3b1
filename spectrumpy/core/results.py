"""The results of one calculation: every indicator of the active modules, made on demand."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.errors import InputError
from spectrumpy.core.i18n import _
from spectrumpy.core.indicators import Breakdown, Indicator
from spectrumpy.core.inputs import Inputs
from spectrumpy.core.module import Module


class Key(NamedTuple):
    """Names one yearly series."""

    indicator: str
    sex: str
    age: str
    group: str = ""


class Results:
    def __init__(self, modules: Sequence[Module], inputs: Inputs) -> None:
        self.years = inputs.years
        self.indicators = {item.id: item for module in modules for item in module.indicators}
        heirs = {module.extends: module.id for module in modules if module.extends}
        runs = {module.id: module.calculate(inputs) for module in modules if module.id not in heirs}
        self.warnings = [warning for run in runs.values() for warning in run.warnings]
        self._batch = inputs.batch
        self._runs = {
            item.id: runs[heirs.get(module.id, module.id)]
            for module in modules
            for item in module.indicators
        }
        self._cubes: dict[str, Array] = {}

    def indicator(self, indicator_id: str) -> Indicator:
        if indicator_id not in self.indicators:
            raise InputError(
                _("There is no indicator “{name}”. The indicators are: {known}.").format(
                    name=indicator_id, known=", ".join(self.indicators)
                )
            )
        return self.indicators[indicator_id]

    def cube(self, indicator_id: str) -> Array:
        """[batch, year, sex, age] over the sexes and ages that the indicator declares."""
        if indicator_id not in self._cubes:
            item = self.indicator(indicator_id)
            values = item.formula(self._runs[item.id], Breakdown(item.sexes, item.ages))
            shape = (len(self.years), len(item.sexes), len(item.ages))
            self._cubes[item.id] = np.broadcast_to(
                values.reshape(-1, *shape), (self._batch, *shape)
            )
        return self._cubes[indicator_id]

    def groups(self, indicator_id: str) -> Mapping[str, Array]:
        """{group: [batch, year]}; empty where the indicator has no groups."""
        item = self.indicator(indicator_id)
        return item.groups(self._runs[item.id]) if item.groups else {}

    def series(self, indicator: str, sex: str = "", age: str = "", group: str = "") -> Array:
        """One value for each year, NaN where there is no figure. Sex and age default to the
        first that the indicator offers."""
        item = self.indicator(indicator)
        if group:
            _position(item, sex, ["both"])
            _position(item, age, [item.group_age])
            groups = self.groups(indicator)
            _position(item, group, list(groups))
            return groups[group][0]
        at = _position(item, sex, item.sexes), _position(item, age, item.ages)
        return self.cube(indicator)[0, :, at[0], at[1]]

    def all_series(self) -> Iterator[tuple[Key, Array]]:
        for item in self.indicators.values():
            cube = self.cube(item.id)[0]
            for row, sex in enumerate(item.sexes):
                for column, age in enumerate(item.ages):
                    yield Key(item.id, sex, age), cube[:, row, column]
            for group, values in self.groups(item.id).items():
                yield Key(item.id, "both", item.group_age, group), values[0]


def _position(item: Indicator, wanted: str, offered: Sequence[str]) -> int:
    if wanted and wanted not in offered:
        raise InputError(
            _("{indicator} is not given for “{wanted}”, only for: {offered}.").format(
                indicator=item.id, wanted=wanted, offered=", ".join(offered)
            )
        )
    return offered.index(wanted) if wanted else 0
