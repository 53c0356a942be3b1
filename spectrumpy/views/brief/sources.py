"""Where a brief's figures and charts come from: the displays of the Display menu."""

import math
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from spectrumpy.core.arrays import Array
from spectrumpy.core.content import Chart, Table
from spectrumpy.core.exhibits import Exhibit
from spectrumpy.core.indicators import Layout
from spectrumpy.core.module import Module
from spectrumpy.core.results import Key
from spectrumpy.views import build
from spectrumpy.views.brief import rounding
from spectrumpy.views.brief.parts import NO_FIGURE, Headline, SmallChart
from spectrumpy.views.display import Display, Shown, displays_of


def _listed(module: Module) -> list[Display]:
    return [line for menu in module.menus for line in displays_of(menu, [module])]


def indicator_display(
    module: Module, indicator_id: str, age: str = "all", layout: Layout = Layout.OVER_TIME
) -> Display:
    found = next(
        line
        for line in _listed(module)
        if line.indicator and line.indicator.id == indicator_id and line.layout is layout
    )
    return replace(found, age=age, show_ranges=found.can_show_ranges and bool(module.draw))


def exhibit_display(module: Module, exhibit: Exhibit, option: str = "") -> Display:
    return replace(next(line for line in _listed(module) if line.exhibit is exhibit), option=option)


def latest_year(shown: Sequence[Shown]) -> int:
    """The last year that has ended, as in UNAIDS's reports, or the nearest that they all have."""
    spans = [each.projection.years for each in shown]
    year = min(date.today().year - 1, *(years[-1] for years in spans))
    return max(year, *(years.start for years in spans))


def estimate(each: Shown, display: Display, year: int) -> tuple[float, Array | None]:
    """The figure, which is NaN where there is none, and the two ends of its range."""
    assert display.indicator is not None
    key = Key(display.indicator.id, display.sex, display.age)
    bounds = each.bounds(key, [year])
    return float(each.values(key, [year])[0]), None if bounds is None else bounds[:, 0]


def headline(
    label: str,
    display: Display,
    figures: tuple[float, Array | None],
    wording: rounding.Wording,
    is_percent: bool = False,
    remark: str = "",
) -> Headline:
    value, ends = figures
    if math.isnan(value):
        return Headline(label, NO_FIGURE, display)
    text = rounding.in_percent(wording(value)) if is_percent else wording(value)
    return Headline(label, text, display, rounding.span(ends, wording), remark)


def small_chart(
    display: Display, shown: Sequence[Shown], title: str = "", is_wide: bool = False
) -> SmallChart:
    """The display with only a title over it. A `title` replaces its own and its unit."""
    picture = build.content(display, shown)
    assert not isinstance(picture, Table)
    picture = replace(picture, title=title or picture.title, subtitle="", note="")
    if title and isinstance(picture, Chart):
        picture = replace(picture, unit="")
    if isinstance(picture, Chart) and len(picture.series) == 1:
        picture = replace(picture, series=[replace(picture.series[0], name="")])
    return SmallChart(picture, display, is_wide)
