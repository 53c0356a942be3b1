"""From the cells that hold a curve to its figures: “<0.1”, gaps, bounds, and the unit."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace

from spectrumpy.core.years import EARLIEST_YEAR, LATEST_YEAR, describe_years
from spectrumpy.files.prevalence.words import PERCENT
from spectrumpy.files.tables import Table, readable
from spectrumpy.models.aim.inputs.curve import MOST_FRACTION, Curve
from spectrumpy.text.errors import InputError, UnitError
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import exact_number, is_missing, parse_number

UNITS = "percent", "fraction"
#: Published figures are rounded, and can then lie just outside their bounds.
_ROUNDING = 0.11

#: Each year with the (row, column) of its figure.
Places = Iterable[tuple[int, tuple[int, int]]]


def year_of(cell: str) -> int | None:
    found = re.fullmatch(r"([0-9]{4})([.,]0+)?", cell)
    return int(found[1]) if found and EARLIEST_YEAR <= int(found[1]) <= LATEST_YEAR else None


def not_a_year(table: Table, row: int, column: int) -> InputError:
    cause = _("“{text}” is not a year from {earliest} to {latest}.")
    text = readable(table.rows[row][column])[:40]
    return table.error(
        row, column, cause.format(text=text, earliest=EARLIEST_YEAR, latest=LATEST_YEAR)
    )


def figures(table: Table, places: Places, most: float = 100) -> dict[int, float]:
    """“Less than” a figure is half of it. Years with no figure are left out."""
    found: dict[int, float] = {}
    for year, (row, column) in places:
        text = table.rows[row][column]
        if is_missing(text):
            continue
        try:
            value = parse_number(text.removeprefix("<"), table.mark) / (1 + text.startswith("<"))
        except InputError as error:
            raise table.error(row, column, error) from None
        if not 0 <= value <= most:
            cause = _("{value:g} is outside the range 0 to {most:g}.")
            raise table.error(row, column, cause.format(value=value, most=most))
        if found.setdefault(year, value) != value:
            cause = _("{year} is given twice, with different figures.")
            raise table.error(row, column, cause.format(year=year))
    return found


def cell_notices(table: Table, places: Places) -> tuple[str, ...]:
    years: dict[str, list[int]] = {}
    for year, (row, column) in places:
        text = table.rows[row][column]
        if text.startswith("<") or (text and is_missing(text)):
            years.setdefault(text, []).append(year)
    halved = _("“{text}” in {years} was taken as half of that, so those years are rough.")
    missing = _("“{text}” in {years} was taken as no figure.")
    return tuple(
        (halved if text.startswith("<") else missing).format(
            text=text, years=describe_years({*own})
        )
        for text, own in years.items()
    )


def curve_at(table: Table, places: Places, low: Places = (), high: Places = ()) -> Curve:
    places = list(places)
    curve = Curve(table.name, figures(table, places), notices=cell_notices(table, places))
    return with_bounds(curve, table, places, low, high)


def with_bounds(curve: Curve, table: Table, places: Places, low: Places, high: Places) -> Curve:
    """A bound that is “less than” a figure reaches down to nearly nothing, or up to that figure."""
    cells, ends = (
        [dict(each) for each in (places, low, high)],
        (figures(table, low), figures(table, high)),
    )
    bounds = {}
    for year in curve.national.keys() & ends[0].keys() & ends[1].keys():
        is_rough = [
            table.rows[row][column].startswith("<") for row, column in (c[year] for c in cells)
        ]
        lower = ends[0][year] / (5 if is_rough[0] and is_rough[1] else 1)
        upper, estimate = ends[1][year] * (1 + is_rough[2]), curve.national[year]
        bounds[year] = min(lower, estimate), max(upper, estimate)
        if not lower - _ROUNDING <= estimate <= upper + _ROUNDING:
            raise table.error(*cells[0][year], _("the estimate is not between its bounds."))
    return replace(curve, bounds=bounds)


def in_percent(curve: Curve, texts: Iterable[str], unit: str) -> Curve:
    """`texts` are the headings and cells that may settle the unit. With no `unit` from the user,
    and figures that could be either, a UnitError asks."""
    series = (curve.national, *(region.prevalence for region in curve.regions))
    highest = max((value for known in series for value in known.values()), default=0)
    if unit == "fraction":
        if highest > 1:
            message = _("{file}: {value:g} is too large for a fraction.")
            raise InputError(message.format(file=curve.source, value=highest))

        def scaled(known: Mapping[int, float]) -> dict[int, float]:
            return {year: float(f"{100 * value:.14g}") for year, value in known.items()}

        return replace(
            curve,
            national=scaled(curve.national),
            regions=tuple(replace(r, prevalence=scaled(r.prevalence)) for r in curve.regions),
            bounds={year: (100 * low, 100 * high) for year, (low, high) in curve.bounds.items()},
        )
    highest = max(curve.national.values(), default=highest)
    is_settled = any(PERCENT.search(text) or text.startswith("<") for text in texts)
    if not unit and not is_settled and 0 < highest <= MOST_FRACTION:
        message = _(
            "{file}: the highest prevalence is {value}. Is that a percent ({value}%), or a "
            "fraction ({percent}%)?"
        )
        value, percent = (exact_number(float(f"{times * highest:.4g}")) for times in (1, 100))
        raise UnitError(message.format(file=curve.source, value=value, percent=percent))
    return curve


def pointed_curve(
    table: Table, years: list[tuple[int, int]], values: list[tuple[int, int]], unit: str = ""
) -> Curve:
    """From the cells that the user pointed at, paired in order."""
    if len(years) != len(values) or not years:
        message = _("Point at as many years as figures. There are {years} and {figures}.")
        raise InputError(message.format(years=len(years), figures=len(values)))
    places = []
    for (row, column), at in zip(years, values, strict=True):
        if year := year_of(table.rows[row][column]):
            places.append((year, at))
        elif table.rows[row][column] or table.rows[at[0]][at[1]]:
            raise not_a_year(table, row, column)
    curve = curve_at(table, places)
    if not curve.national:
        raise InputError(
            _("{file} has years but no prevalence beside them.").format(file=table.name)
        )
    return in_percent(curve, (table.rows[row][column] for row, column in values), unit)
