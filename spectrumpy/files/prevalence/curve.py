"""From the series whose roles are settled to the curve, and to its preview."""

from collections.abc import Sequence

import numpy as np

from spectrumpy.core.content import Panel, Plots, Trace
from spectrumpy.core.years import describe_years
from spectrumpy.files.prevalence.roles import ROUNDING
from spectrumpy.files.tables import Table
from spectrumpy.files.tables.figures import figures, less_than
from spectrumpy.files.tables.series import Entry
from spectrumpy.files.tables.units import UNITS, as_percent
from spectrumpy.models.aim.inputs.curve import Curve
from spectrumpy.text.i18n import _

_MOST_REGIONS_DRAWN = 6


def printed(table: Table, entries: list[Entry], unit: str) -> dict[int, float]:
    """In percent, with “<0.1” as 0.1."""
    found = figures(table, entries, 100 / UNITS[unit][1])
    return {year: as_percent(value, unit) for year, value in found.items()}


def percents(table: Table, entries: list[Entry], unit: str) -> dict[int, float]:
    """“Less than” a figure is half of it."""
    rough = less_than(entries)
    return {y: value / (1 + (y in rough)) for y, value in printed(table, entries, unit).items()}


def bounds(
    table: Table, entries: list[Entry], ends: Sequence[list[Entry]], unit: str
) -> dict[int, tuple[float, float]]:
    """A bound that is “less than” a figure reaches down to nearly nothing, or up to that figure."""
    estimates, cells = percents(table, entries, unit), {entry.year: entry.cell for entry in entries}
    lows, highs = percents(table, ends[0], unit), printed(table, ends[1], unit)
    roughest, found = less_than(entries) & less_than(ends[0]), {}
    for year in sorted(estimates.keys() & lows.keys() & highs.keys()):
        lower, estimate = lows[year] / (5 if year in roughest else 1), estimates[year]
        if not lower - ROUNDING <= estimate <= highs[year] + ROUNDING:
            raise table.error(*cells[year], _("the estimate is not between its bounds."))
        found[year] = min(lower, estimate), max(highs[year], estimate)
    return found


def rough_notices(entries: Sequence[Entry]) -> list[str]:
    message = _("“{text}” in {years} was taken as half of that, so those years are rough.")
    texts = dict.fromkeys(entry.text for entry in entries if entry.text.startswith("<"))
    years = {text: {entry.year for entry in entries if entry.text == text} for text in texts}
    return [message.format(text=text, years=describe_years(own)) for text, own in years.items()]


def preview(curve: Curve) -> Plots:
    def trace(name: str, style: int, known: dict[int, float], is_national: bool = False) -> Trace:
        years = sorted(known)
        ends = [curve.bounds.get(year, (known[year],) * 2) for year in years]
        band = np.array(ends).T if is_national and curve.bounds else None
        x, y = np.array(years, float), np.array([known[year] for year in years])
        return Trace(name, style, x, y, band, is_points=is_national or len(years) == 1)

    traces = [trace(_("National"), 0, curve.national, True)] if curve.national else []
    regions = curve.regions[:_MOST_REGIONS_DRAWN]
    traces += [trace(each.name, at, each.prevalence) for at, each in enumerate(regions, start=1)]
    return Plots("", "", [Panel(f"{_('Adult HIV prevalence')}, %", traces, decimals=2)])
