"""A projection's inputs at one moment, in the form that equations read."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Protocol

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.inputs import SAVED, Condition
from spectrumpy.core.records import Rows
from spectrumpy.core.years import Yearly


class OtherModules(Protocol):
    """What one module may ask of the others' results."""

    def has(self, module_id: str) -> bool: ...

    def run(self, module_id: str) -> Any: ...

    def series(self, indicator: str, sex: str = "", age: str = "", group: str = "") -> Array: ...


@dataclass(frozen=True)
class Inputs:
    """What an engine reads. Every quantity has a leading batch axis, of length one or `batch`."""

    years: range
    quantities: Mapping[str, Array]
    choices: Mapping[str, str]
    names: Mapping[str, tuple[str, ...]]
    records: Mapping[str, Rows] = field(default_factory=dict)
    saved: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    #: The ISO code of EasyProj's country, or "".
    country: str = ""
    #: The results that these inputs belong to, for a module that reads another's.
    others: OtherModules | None = None
    #: The yearly inputs that were set, with any years outside the projection and no batch axis.
    entered: Mapping[str, Yearly] = field(default_factory=dict)

    def __getitem__(self, input_id: str) -> Array:
        return self.quantities[input_id]

    @cached_property
    def batch(self) -> int:
        return max(len(values) for values in self.quantities.values())

    def by_year(self, input_id: str) -> Array:
        """A yearly input as [batch, year, ...]."""
        values = self[input_id]
        return np.ascontiguousarray(values.transpose(0, -1, *range(1, values.ndim - 1)))

    def varied(self, quantities: Mapping[str, Array]) -> Inputs:
        return replace(self, quantities={**self.quantities, **quantities})

    def choosing(self, input_id: str, option: str) -> Inputs:
        return replace(self, choices={**self.choices, input_id: option})

    def meets(self, condition: Condition) -> bool:
        if condition is not None and condition[1] == SAVED:
            return bool(self.saved.get(condition[0]))
        return condition is None or self.choices.get(condition[0]) == condition[1]

    def fingerprint(self, *input_ids: str) -> str:
        """Changes with any of these inputs, and is the same on every machine."""
        known = {**self.quantities, **self.choices, **self.names, **self.records}
        text = json.dumps(
            [known[input_id] for input_id in input_ids],
            sort_keys=True,
            default=lambda value: value.tolist() if isinstance(value, np.ndarray) else dict(value),
        )
        return hashlib.sha256(text.encode()).hexdigest()[:20]
