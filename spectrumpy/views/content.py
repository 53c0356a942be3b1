"""Charts and tables as data."""

from dataclasses import dataclass, field
from typing import NamedTuple

from spectrumpy.core.arrays import Array
from spectrumpy.core.numbers import format_number


class Figure(NamedTuple):
    value: float
    decimals: int

    def __str__(self) -> str:
        return format_number(self.value, self.decimals)


@dataclass(frozen=True)
class Row:
    label: str
    cells: tuple[Figure | str, ...] = ()
    #: Stands in place of the cells, across all columns.
    text: str = ""
    is_heading: bool = False


@dataclass(frozen=True)
class Table:
    title: str
    subtitle: str
    corner: str
    columns: tuple[str, ...]
    rows: list[Row]


@dataclass(frozen=True)
class Series:
    name: str
    #: Picks the colour, dashes, marker and hatching.
    style: int
    #: NaN where there is no figure.
    values: Array
    #: [2, category]: lower and upper.
    bounds: Array | None = None


@dataclass(frozen=True)
class Chart:
    title: str
    subtitle: str
    unit: str
    categories: tuple[str, ...]
    series: list[Series] = field(default_factory=list)
    decimals: int = 0


@dataclass(frozen=True)
class Pyramid:
    name: str
    style: int
    #: [sex, band], youngest first.
    values: Array


@dataclass(frozen=True)
class Pyramids:
    title: str
    subtitle: str
    unit: str
    bands: tuple[str, ...]
    sides: tuple[Pyramid, Pyramid]
    decimals: int


Content = Table | Chart | Pyramids
