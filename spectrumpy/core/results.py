"""The results of one calculation. Each module is run, and each indicator made, on demand."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, NamedTuple
from weakref import proxy

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.cautions import Caution, blocking, gravest_first
from spectrumpy.core.exhibits import ResultRow
from spectrumpy.core.indicators import Breakdown, Indicator
from spectrumpy.core.module import Module, Run
from spectrumpy.core.snapshot import Inputs
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _

if TYPE_CHECKING:
    from pandas import DataFrame


class Key(NamedTuple):
    """Names one yearly series."""

    indicator: str
    sex: str
    age: str
    group: str = ""


@dataclass(frozen=True)
class Ranges:
    draws: int
    seed: int
    #: [2, year]: the 2.5th and 97.5th percentiles.
    bounds: dict[Key, Array]


class Results:
    def __init__(
        self, modules: Sequence[Module], inputs: Inputs, problems: Mapping[str, str] | None = None
    ) -> None:
        """`problems` says, by module id, why a module cannot be calculated."""
        self.years, self.inputs = inputs.years, replace(inputs, others=proxy(self))
        self._modules = {module.id: module for module in modules}
        self._heirs = {module.extends: module.id for module in modules if module.extends}
        self._problems = dict(problems or {})
        offered = [
            (item, m.id) for m in modules for item in m.indicators if inputs.meets(item.applies)
        ]
        self.indicators = {item.id: item for item, _owner in offered}
        self._owners = {item.id: owner for item, owner in offered}
        self._runs: dict[str, Run] = {}
        self._cubes: dict[str, Array] = {}

    def run(self, module_id: str) -> Any:
        """What the module calculated; for one that another extends, what that one did."""
        owner = self._heirs.get(module_id, module_id)
        if owner not in self._runs:
            module = self._modules.get(owner)
            for each in (module.extends if module else "", owner):
                if self._problems.get(each):
                    raise InputError(self._problems[each])
            if module is None:
                raise InputError(_("The module “{name}” is not active.").format(name=module_id))
            self._runs[owner] = module.calculate(self.inputs)
        return self._runs[owner]

    def has(self, module_id: str) -> bool:
        return module_id in self._modules

    @property
    def warnings(self) -> list[str]:
        """Gravest first, each a `Caution`. A module that cannot be calculated gives the reason."""
        found: list[str] = []
        for module_id, module in self._modules.items():
            try:
                found += self.run(module_id).warnings
            except InputError as error:
                found.append(_refusal(module, error))
        return list(gravest_first(found))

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
            values = item.formula(self.run(self._owners[item.id]), Breakdown(item.sexes, item.ages))
            shape = (len(self.years), len(item.sexes), len(item.ages))
            self._cubes[item.id] = np.broadcast_to(
                values.reshape(-1, *shape), (self.inputs.batch, *shape)
            )
        return self._cubes[indicator_id]

    def groups(self, indicator_id: str) -> Mapping[str, Array]:
        """{group: [batch, year]}; empty where the indicator has no groups."""
        item = self.indicator(indicator_id)
        return item.groups(self.run(self._owners[item.id])) if item.groups else {}

    def bounds(self, key: Key, ranges: Ranges | None) -> Array | None:
        """[2, year]: the indicator's own bounds, or else those of the ranges."""
        item = self.indicators.get(key.indicator)
        if item and item.bounds:
            return item.bounds(self.run(self._owners[item.id])).get(key.group)
        return ranges.bounds.get(key) if ranges else None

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

    def rows(self, ranges: Ranges | None = None) -> Iterator[ResultRow]:
        """Every figure of every module. A rate of nobody has no row."""
        no_bounds = [(math.nan, math.nan)] * len(self.years)
        for key, values in self.all_series():
            found = self.bounds(key, ranges)
            bounds = no_bounds if found is None else found.T.tolist()
            for year, value, ends in zip(self.years, values.tolist(), bounds, strict=True):
                if math.isfinite(value):
                    yield ResultRow(
                        "", key.indicator, key.group, key.sex, key.age, year, value, *ends
                    )
        for module_id in self._modules:
            yield from self.module_rows(module_id)

    def to_frame(self, ranges: Ranges | None = None) -> "DataFrame":
        """The same rows as a pandas table."""
        import pandas as pd

        return pd.DataFrame(self.rows(ranges), columns=list(ResultRow._fields))

    def module_rows(self, module_id: str) -> Iterator[ResultRow]:
        """The figures that a module gives besides its indicators."""
        run, rows = self.run(module_id), self._modules[module_id].rows
        return (row for row in (rows(run) if rows else ()) if math.isfinite(row.value))


def _refusal(module: Module, error: InputError) -> Caution:
    """A reason that names no input leads to the module's first."""
    if isinstance(reason := error.args[0], Caution):
        return reason
    line = _("No results: {module}").format(module=_(module.label))
    return blocking(line, str(error), next((tab.inputs[0].id for tab in module.tabs), ""))


def _position(item: Indicator, wanted: str, offered: Sequence[str]) -> int:
    if wanted and wanted not in offered:
        raise InputError(
            _("{indicator} is not given for “{wanted}”, only for: {offered}.").format(
                indicator=item.id, wanted=wanted, offered=", ".join(offered)
            )
        )
    return offered.index(wanted) if wanted else 0
