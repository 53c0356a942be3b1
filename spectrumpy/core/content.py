"""Charts and tables as data.

Each has a `note`, which stands under it on the screen, on paper and in files: what was assumed,
and any caution. A line break in it starts a new paragraph.
"""

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.text.numbers import format_number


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
    note: str = ""

    def without_columns(self, *unwanted: int) -> "Table":
        def kept(cells: tuple[Any, ...]) -> tuple[Any, ...]:
            return tuple(cell for at, cell in enumerate(cells) if at not in unwanted)

        rows = [replace(row, cells=kept(row.cells)) for row in self.rows]
        return replace(self, columns=kept(self.columns), rows=rows)


class Target(NamedTuple):
    """A labelled line across a chart, at a value to compare with."""

    label: str
    value: float


@dataclass(frozen=True)
class Series:
    name: str
    #: Picks the colour, dashes, marker and hatching.
    style: int
    #: NaN where there is no figure.
    values: Array
    #: [2, category]: lower and upper.
    bounds: Array | None = None

    @property
    def has_ranges(self) -> bool:
        """Whether there is a range to see anywhere."""
        return self.bounds is not None and bool((self.bounds[0] < self.bounds[1]).any())


@dataclass(frozen=True)
class Chart:
    title: str
    subtitle: str
    unit: str
    categories: tuple[str, ...]
    series: list[Series] = field(default_factory=list)
    decimals: int = 0
    #: What the categories are, where they are not years.
    corner: str = ""
    targets: tuple[Target, ...] = ()
    #: Named categories are drawn largest first, unless their own order means something.
    keeps_order: bool = False
    note: str = ""

    @property
    def is_yearly(self) -> bool:
        is_numbered = not self.corner and all(map(str.isdecimal, self.categories))
        return is_numbered and bool((np.diff(list(map(int, self.categories))) > 0).all())

    @property
    def positions(self) -> Array:
        """Where each category stands along its axis: at its year, or at 0, 1, 2..."""
        places = self.categories if self.is_yearly else range(len(self.categories))
        return np.array(list(map(float, places)))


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
    note: str = ""


@dataclass(frozen=True)
class Trace:
    """A line with its band, or points with their error bars."""

    name: str
    style: int
    x: Array
    y: Array
    #: [2, point]
    bounds: Array | None = None
    is_points: bool = False
    #: What each point is, for hovering.
    labels: tuple[str, ...] = ()
    #: One of many faint lines behind the others. The legend lists them if they share one name.
    is_thin: bool = False


@dataclass(frozen=True)
class Panel:
    title: str
    traces: list[Trace]
    #: Empty for years.
    x_label: str = ""
    decimals: int = 0
    targets: tuple[Target, ...] = ()
    y_label: str = ""
    #: Otherwise both axes fit the figures closely.
    from_zero: bool = True
    #: Of the upright axis. A zero stands on its floor.
    is_logarithmic: bool = False


@dataclass(frozen=True)
class Plots:
    """Small x-y plots side by side, with one legend."""

    title: str
    subtitle: str
    panels: list[Panel]
    note: str = ""


@dataclass(frozen=True)
class Ranking:
    """Named estimates in order. Each name has its figure in one of the series."""

    title: str
    subtitle: str
    names: tuple[str, ...]
    series: list[Series]
    decimals: int
    table: Table
    note: str = ""
    targets: tuple[Target, ...] = ()


class Area(NamedTuple):
    #: What hovering over it says.
    reading: str
    #: NaN for no figure.
    value: float
    #: Each is [point, (longitude, latitude)]. A single point is drawn as a dot.
    rings: list[Array]
    is_hatched: bool = False


@dataclass(frozen=True)
class Map:
    title: str
    subtitle: str
    areas: list[Area]
    #: Where one class of shading ends and the next begins.
    breaks: tuple[float, ...]
    table: Table
    note: str = ""
    #: What the key calls the hatched areas, and those with no figure.
    hatched_label: str = ""
    blank_label: str = ""
    #: For an empty map, the option of the same display that is not empty.
    instead: str = ""


Picture = Chart | Pyramids | Plots | Ranking | Map
Content = Table | Picture
