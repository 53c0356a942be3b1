"""Displays and result rows that a module makes itself, where they are not plain yearly series."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from typing import Any, NamedTuple

from spectrumpy.core.content import Content, Row, Table


class Case(NamedTuple):
    """One of the projections shown."""

    title: str
    style: int
    run: Any


class RangedCase(Case):
    """The same, once its ranges have been calculated."""

    #: An indicator's series to its [2, year] range.
    bounds: Mapping[Any, Any]


def bounds_of(case: Case) -> Mapping[Any, Any]:
    return getattr(case, "bounds", {})


class Shape(Enum):
    """What an exhibit makes, which decides the ways in which it can be displayed."""

    TABLE = "table"
    #: A chart of named categories.
    BARS = "bars"
    #: A chart whose categories are years.
    YEARS = "years"
    #: Anything else that is drawn. It carries its own table.
    PICTURE = "picture"


@dataclass(frozen=True, eq=False)
class Exhibit:
    label: str
    help: str
    shape: Shape
    #: (the projections shown, the option picked)
    make: Callable[[Sequence[Case], str], Content]
    #: A run to {option id: label}, for a list beside the display.
    options: Callable[[Any], Mapping[str, str]] | None = None
    in_report: bool = True
    #: Raises InputError for a run that has nothing to show here.
    needs: Callable[[Any], object] | None = None
    #: Whether the report passes over it in silence where it has nothing to show.
    is_optional: bool = False
    #: Whether it shows the indicators' ranges, which the window then calculates.
    has_ranges: bool = False


class ResultRow(NamedTuple):
    """A row of the tidy results table. NaN is no bound."""

    scenario: str
    indicator: str
    group: str
    sex: str
    age: str
    year: int
    value: float
    lower: float = float("nan")
    upper: float = float("nan")


def stacked(
    title: str,
    corner: str,
    columns: Sequence[str],
    cases: Sequence[Case],
    rows: Callable[[Any], Iterable[Row]],
) -> Table:
    """One projection's rows after another's."""
    lines: list[Row] = []
    for case in cases:
        lines += [Row(case.title, is_heading=True)] if len(cases) > 1 else []
        lines += rows(case.run)
    return Table(title, cases[0].title if len(cases) == 1 else "", corner, tuple(columns), lines)
