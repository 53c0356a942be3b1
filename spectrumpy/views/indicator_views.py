"""One indicator over time or by age, for every projection shown."""

from collections.abc import Sequence

import numpy as np

from spectrumpy.core.ages import FIVE_YEAR_BANDS
from spectrumpy.core.arrays import ratio
from spectrumpy.core.content import Chart, Figure, Pyramid, Pyramids, Row, Series, Table
from spectrumpy.core.indicators import SEX_LABELS, Indicator
from spectrumpy.core.results import Key
from spectrumpy.text.i18n import _
from spectrumpy.views.display import Display, Kind, Shown, age_label, describe


def figures(values: Sequence[float] | np.ndarray, decimals: int) -> tuple[Figure, ...]:
    return tuple(Figure(float(value), decimals) for value in values)


def chart(display: Display, item: Indicator, shown: Sequence[Shown]) -> Chart:
    key, years = Key(item.id, display.sex, display.age), display.years(shown)
    series = [
        Series(
            each.title,
            each.style,
            each.values(key, years),
            each.bounds(key, years) if display.shows_bounds else None,
        )
        for each in shown
    ]
    parts = [describe(item, display.sex, display.age)]
    if any(line.has_ranges for line in series):
        parts.append(_("with 95% ranges"))
    subtitle = " · ".join(filter(None, parts))
    return Chart(
        _(display.label), subtitle, _(item.unit), tuple(map(str, years)), series, item.decimals
    )


def as_table(drawn: Chart) -> Table:
    """A column for each projection, followed by its bounds where it has them."""
    columns, values = [], []
    for series in drawn.series:
        columns.append(series.name)
        values.append(series.values)
        if series.bounds is not None:
            columns += [
                text.format(title=series.name)
                for text in (_("{title}: lower"), _("{title}: upper"))
            ]
            values += list(series.bounds)
    by_year = zip(drawn.categories, np.transpose(values), strict=True)
    rows = [Row(year, figures(row, drawn.decimals)) for year, row in by_year]
    return Table(
        f"{drawn.title} ({drawn.unit})",
        drawn.subtitle,
        drawn.corner or _("Year"),
        tuple(columns),
        rows,
        drawn.note,
    )


def _bands(item: Indicator) -> tuple[str, ...]:
    return tuple(band for band in FIVE_YEAR_BANDS if band in item.ages)


def age_table(display: Display, item: Indicator, shown: Sequence[Shown]) -> Table:
    years, rows = display.years(shown), []
    for each in shown:
        for sex in item.sexes:
            rows.append(Row(f"{each.title} · {_(SEX_LABELS[sex])}", is_heading=True))
            for age in (*_bands(item), item.ages[0]):
                values = each.values(Key(item.id, sex, age), years)
                rows.append(
                    Row(
                        age if age in FIVE_YEAR_BANDS else age_label(age),
                        figures(values, item.decimals),
                    )
                )
    return Table(f"{_(display.label)} ({_(item.unit)})", "", _("Age"), tuple(map(str, years)), rows)


def pyramid_years(display: Display, shown: Sequence[Shown]) -> range:
    """The years that both sides have, or failing that, either."""
    spans = [each.projection.years for each in display.paired(shown)]
    starts, stops = [years.start for years in spans], [years.stop for years in spans]
    return range(max(starts), min(stops)) or range(min(starts), max(stops))


def pyramid_year(display: Display, shown: Sequence[Shown]) -> int:
    years = pyramid_years(display, shown)
    return min(max(display.year or years[-1], years.start), years[-1])


def pyramids(display: Display, item: Indicator, shown: Sequence[Shown]) -> Pyramids:
    """One projection stands beside its own first year; two stand side by side in the same year."""
    left, right = display.paired(shown)
    year, bands = pyramid_year(display, shown), _bands(item)
    in_percent = display.kind is Kind.PYRAMID_PERCENT

    def side(each: Shown, year: int) -> Pyramid:
        values = np.array(
            [
                [each.values(Key(item.id, sex, band), [year])[0] for band in bands]
                for sex in ("male", "female")
            ]
        )
        return Pyramid(
            f"{each.title}, {year}",
            each.style,
            100 * ratio(values, values.sum()) if in_percent else values,
        )

    sides = side(left, left.projection.years.start if left is right else year), side(right, year)
    unit = _("% of the total") if in_percent else _(item.unit)
    return Pyramids(_(display.label), "", unit, bands, sides, 1 if in_percent else item.decimals)
