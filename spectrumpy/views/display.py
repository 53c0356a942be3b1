"""A display: what it is about, and the options that Configure changes."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.exhibits import Exhibit, Shape
from spectrumpy.core.indicators import SEX_LABELS, Indicator, Layout, Menu, Summary
from spectrumpy.core.module import Module
from spectrumpy.core.projection import Projection
from spectrumpy.core.results import Key, Ranges
from spectrumpy.core.years import EARLIEST_YEAR, LATEST_YEAR
from spectrumpy.text.i18n import N_, _

STEPS = {1: N_("Every year"), 5: N_("Every 5 years"), 10: N_("Every 10 years")}


class Kind(Enum):
    LINE = N_("Line")
    BARS = N_("Vertical bars")
    BARS_3D = N_("Vertical bars, 3-D")
    HORIZONTAL = N_("Horizontal bars")
    HORIZONTAL_3D = N_("Horizontal bars, 3-D")
    OVERLAPPING = N_("Overlapping bars")
    OVERLAPPING_3D = N_("Overlapping bars, 3-D")
    PERSPECTIVE = N_("Bars in 3-D perspective")
    PYRAMID = N_("Pyramid (numbers)")
    PYRAMID_PERCENT = N_("Pyramid (percent)")
    PICTURE = N_("Chart")
    TABLE = N_("Table")


PYRAMIDS = (Kind.PYRAMID, Kind.PYRAMID_PERCENT)
_OVER_YEARS = tuple(kind for kind in Kind if kind not in (*PYRAMIDS, Kind.PICTURE))
_KINDS = {
    Shape.TABLE: (Kind.TABLE,),
    Shape.BARS: (Kind.HORIZONTAL, Kind.HORIZONTAL_3D, Kind.TABLE),
    Shape.YEARS: _OVER_YEARS,
    Shape.PICTURE: (Kind.PICTURE, Kind.TABLE),
}


@dataclass(frozen=True)
class Shown:
    """A projection as a display sees it."""

    projection: Projection
    #: Picks its colour and pattern.
    style: int
    #: Its own title, numbered if another has the same.
    title: str
    ranges: Ranges | None = None

    def during(self, values: Array, years: Sequence[int]) -> Array:
        """From a last axis of the projection's own years to `years`, with NaN outside them."""
        index = np.array(years, dtype=int) - self.projection.years.start
        is_inside = (index >= 0) & (index < values.shape[-1])
        return np.where(is_inside, values[..., np.where(is_inside, index, 0)], np.nan)

    def values(self, key: Key, years: Sequence[int]) -> Array:
        return self.during(self.projection.on_demand.series(*key), years)

    def bounds(self, key: Key, years: Sequence[int]) -> Array | None:
        found = self.projection.on_demand.bounds(key, self.ranges)
        return None if found is None else self.during(found, years)


@dataclass(frozen=True)
class Display:
    """About one indicator, a menu's summary or an exhibit; with none, the inputs of a pair."""

    label: str
    module: Module
    indicator: Indicator | None = None
    layout: Layout = Layout.OVER_TIME
    menu: Menu | None = None
    summary: Summary | None = None
    exhibit: Exhibit | None = None
    option: str = ""
    kind: Kind = Kind.TABLE
    sex: str = "both"
    age: str = "all"
    step: int = 1
    first_year: int = EARLIEST_YEAR
    last_year: int = LATEST_YEAR
    show_ranges: bool = False
    #: The year of a pyramid; zero for the last.
    year: int = 0
    #: The styles of the two projections to set side by side, where there are more.
    pair: tuple[int, int] = (-1, -1)

    @property
    def is_comparison(self) -> bool:
        return not (self.indicator or self.summary or self.exhibit)

    @property
    def is_paired(self) -> bool:
        return self.is_comparison or self.kind in PYRAMIDS

    @property
    def has_years(self) -> bool:
        return self.exhibit.shape is Shape.YEARS if self.exhibit else not self.is_paired

    @property
    def is_series(self) -> bool:
        return self.indicator is not None and self.layout is Layout.OVER_TIME

    @property
    def kinds(self) -> tuple[Kind, ...]:
        if self.indicator is None:
            return _KINDS[self.exhibit.shape if self.exhibit else Shape.TABLE]
        if self.layout is Layout.BY_AGE:
            return (*PYRAMIDS[: 1 if self.indicator.is_rate else 2], Kind.TABLE)
        return _OVER_YEARS

    @property
    def sexes(self) -> tuple[str, ...]:
        return self.indicator.sexes if self.indicator and self.is_series else ()

    @property
    def ages(self) -> tuple[str, ...]:
        return self.indicator.ages if self.indicator and self.is_series else ()

    @property
    def can_show_ranges(self) -> bool:
        return self.is_series and self.kind in (Kind.LINE, Kind.TABLE)

    @property
    def shows_bounds(self) -> bool:
        return self.show_ranges and self.can_show_ranges

    @property
    def needs_ranges(self) -> bool:
        if self.exhibit is not None:
            return self.exhibit.has_ranges
        has_own = self.indicator is not None and self.indicator.bounds is not None
        return self.summary is Summary.RANGES or (self.shows_bounds and not has_own)

    def years(self, shown: Sequence[Shown]) -> list[int]:
        """The years of any of the projections that the options let through."""
        spans = [each.projection.years for each in shown]
        first = max(min(years.start for years in spans), self.first_year)
        last = min(max(years[-1] for years in spans), self.last_year)
        years = list(range(first, last + 1))
        return [year for year in years if year % self.step == 0] or years[:1]

    def paired(self, shown: Sequence[Shown]) -> tuple[Shown, Shown]:
        """The chosen two, or the first two, or the only one twice."""
        by_style = {each.style: each for each in shown}
        if all(style in by_style for style in self.pair):
            return by_style[self.pair[0]], by_style[self.pair[1]]
        return shown[0], shown[min(1, len(shown) - 1)]


def in_reading_order(modules: Iterable[Module]) -> list[Module]:
    """Demography last: the others are what people read for."""
    return sorted(modules, key=lambda module: module.always_on)


def age_label(age: str) -> str:
    return _("All ages") if age == "all" else _("Ages {band}").format(band=age)


def describe(item: Indicator, sex: str, age: str) -> str:
    """Whom a series counts, leaving out what the indicator cannot vary."""
    parts = [_(SEX_LABELS[sex])] if len(item.sexes) > 1 else []
    return " · ".join([*parts, age_label(age)] if item.ages != ("all",) else parts)


def displays_of(menu: Menu, modules: Sequence[Module]) -> Iterator[Display]:
    """The lines of one group of the Display menu, its own module's first and summaries last."""
    owner = next(module for module in modules if menu in module.menus)
    for module in sorted(modules, key=lambda module: module is not owner):
        for item in module.indicators:
            for entry in item.entries:
                if entry.menu == menu.id:
                    yield Display(
                        entry.label or item.label,
                        module,
                        item,
                        entry.layout,
                        kind=Kind.PYRAMID if entry.layout is Layout.BY_AGE else Kind.LINE,
                        age=entry.age or item.ages[0],
                        show_ranges=item.bounds is not None,
                    )
    for summary, label in menu.summaries:
        yield Display(label, owner, menu=menu, summary=summary)
    for exhibit in menu.exhibits:
        yield Display(exhibit.label, owner, exhibit=exhibit, kind=_KINDS[exhibit.shape][0])
