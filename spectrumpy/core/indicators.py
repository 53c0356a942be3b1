"""How a module declares its indicators and where they stand in the Display menu."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import Enum
from typing import Any

import numpy as np

from spectrumpy.core.ages import band_matrix
from spectrumpy.core.arrays import Array
from spectrumpy.core.exhibits import Exhibit
from spectrumpy.core.inputs import Condition
from spectrumpy.text.i18n import N_

BOTH = ("both",)
EACH_SEX = ("both", "male", "female")
SEX_LABELS = {"both": N_("Both sexes"), "male": N_("Male"), "female": N_("Female")}
_SEX_WEIGHTS = {"both": (1.0, 1.0), "male": (1.0, 0.0), "female": (0.0, 1.0)}


@dataclass(frozen=True)
class Breakdown:
    """Sums a model's arrays into the sexes and age bands that an indicator declares."""

    sexes: tuple[str, ...]
    ages: tuple[str, ...]

    def __call__(self, people: Array) -> Array:
        """[batch, year, sex, single age] to [batch, year, declared sex, declared age]."""
        return self._weights() @ self.age(people)

    def age(self, people: Array) -> Array:
        """Sum a last axis of single ages, which may stop short of the oldest, into bands."""
        count = people.shape[-1]
        summed = people.reshape(-1, count) @ band_matrix(self.ages)[:count]
        return summed.reshape(*people.shape[:-1], -1)

    def sex(self, people: Array) -> Array:
        """Sum a last axis of male and female into the declared sexes."""
        return people @ self._weights().T

    def _weights(self) -> Array:
        return np.array([_SEX_WEIGHTS[sex] for sex in self.sexes])


class Layout(Enum):
    OVER_TIME = "over_time"
    BY_AGE = "by_age"


@dataclass(frozen=True)
class Entry:
    """A line of the Display menu. The label and age default to the indicator's own."""

    menu: str
    age: str = ""
    label: str = ""
    layout: Layout = Layout.OVER_TIME


@dataclass(frozen=True, kw_only=True, eq=False)
class Indicator:
    id: str
    label: str
    unit: str
    help: str
    #: (run, breakdown) to [batch, year, sex, age]; axes of length one may be left out.
    formula: Callable[[Any, Breakdown], Array]
    entries: tuple[Entry, ...]
    sexes: tuple[str, ...] = BOTH
    ages: tuple[str, ...] = ("all",)
    decimals: int = 0
    #: A rate's age bands do not add up to a whole, so it has no percent pyramid.
    is_rate: bool = False
    #: run to {group name: [batch, year]}, for both sexes at `group_age`.
    groups: Callable[[Any], Mapping[str, Array]] | None = None
    group_age: str = "15-49"
    #: run to {group name, or "" for the whole: [2, year]}: bounds of its own, in place of ranges.
    bounds: Callable[[Any], Mapping[str, Array]] | None = None
    #: Raises InputError for a run that has no figures of it.
    needs: Callable[[Any], object] | None = None
    #: The ages at which the ranges summary lists this indicator.
    headline: tuple[str, ...] = ()
    #: It is given only while this is met.
    applies: Condition = None


class Summary(Enum):
    """The kinds of table that gather several indicators or inputs."""

    INDICATORS = "indicators"
    BY_AGE = "by_age"
    INPUTS = "inputs"
    GROUPS = "groups"
    RANGES = "ranges"


@dataclass(frozen=True)
class Menu:
    """A group of the Display menu, ending with its summary tables as (kind, label) and its exhibits."""

    id: str
    label: str
    summaries: tuple[tuple[Summary, str], ...] = ()
    exhibits: tuple[Exhibit, ...] = ()
