"""Inputs as tables: within a summary, whole for the report, and two projections' differences."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

import numpy as np

from spectrumpy.core.content import Figure, Row, Table
from spectrumpy.core.inputs import Choice, Input, Names, Quantity, SavedResult, with_named_unit
from spectrumpy.core.projection import Projection
from spectrumpy.core.records import Records
from spectrumpy.core.years import describe_years
from spectrumpy.editing.sheet import Sheet
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import exact_number
from spectrumpy.views.display import Shown
from spectrumpy.views.indicator_views import figures
from spectrumpy.views.record_views import record_differences, records_table

#: An input with more rows than this is printed only for the report's own years.
_FEW_ROWS = 12


def heading(projection: Projection, item: Input) -> str:
    text = item.heading if isinstance(item, Quantity) else _(item.label)
    return with_named_unit(text, item.unit_from, projection)


def is_grid(item: Input) -> bool:
    return isinstance(item, Records) or (isinstance(item, Quantity) and bool(item.axes))


def is_uniform(projection: Projection, item: Input) -> bool:
    """Whether one value says it all."""
    if isinstance(item, Records):
        return False
    return not is_grid(item) or np.unique(projection.get(item.id)).size == 1


def assumptions(projection: Projection, inputs: Iterable[Input]) -> list[Input]:
    """The inputs that the user sets and that apply at present."""
    return [
        item for item in inputs if projection.applies(item) and not isinstance(item, SavedResult)
    ]


def as_text(projection: Projection, item: Input) -> str:
    """An input that is uniform."""
    value = projection.get(item.id)
    if isinstance(item, Choice):
        return _(item.options[value])
    if isinstance(item, Names):
        return "; ".join(value) or _("None")
    text = exact_number(float(value.flat[0]))
    return _("{value} throughout").format(value=text) if is_grid(item) else text


def input_rows(each: Shown, inputs: Iterable[Input], years: Sequence[int]) -> Iterator[Row]:
    """Rows for a table whose columns are `years`. What does not vary by year is written out."""
    projection = each.projection
    for item in assumptions(projection, inputs):
        if isinstance(item, Records):
            table = records_table(projection, item)
            yield Row(table.title, text="" if table.rows else _("None"))
            for row in table.rows:
                cells = zip(table.columns, row.cells, strict=True)
                yield Row(
                    f"    {row.label}", text="; ".join(f"{n}: {c}" for n, c in cells if c) or "–"
                )
            continue
        if not isinstance(item, Quantity) or is_uniform(projection, item):
            yield Row(heading(projection, item), text=as_text(projection, item))
            continue
        sheet = Sheet(projection, [item])
        places = [line.place for line in sheet.lines]
        if not places:
            continue
        if sheet.is_yearly:
            if places[0]:
                yield Row(item.heading)
            for place, values in zip(places, each.during(sheet.values, years), strict=True):
                yield Row(f"    {place}" if place else item.heading, figures(values, item.decimals))
            continue
        names, keys, lines = (
            (sheet.columns, places, sheet.values.T)
            if places[0]
            else (places, sheet.columns, sheet.values)
        )
        for name, values in zip(names, lines, strict=True):
            text = "; ".join(
                f"{key}: {figure}"
                for key, figure in zip(keys, figures(values, item.decimals), strict=True)
            )
            yield Row(f"{item.heading}: {name}" if name else item.heading, text=text)


def input_table(projection: Projection, item: Quantity, years: Sequence[int]) -> Table:
    """An input whole, with a run of years that are alike as one column. A large one that changes
    often is cut down to `years`, and says so."""
    sheet = Sheet(projection, [item])
    columns, values, subtitle = sheet.columns, sheet.values, ""
    if sheet.is_yearly:
        starts = np.flatnonzero(np.diff(values, axis=1, prepend=np.nan).any(axis=0))
        runs = np.split(np.array(projection.years), starts[1:])
        columns, values = tuple(map(describe_years, runs)), values[:, starts]
        kept = [year for year in years if year in projection.years]
        if len(sheet.lines) > _FEW_ROWS and 0 < len(kept) < len(columns):
            columns, subtitle = tuple(map(str, kept)), _("Selected years")
            values = sheet.values[:, [projection.years.index(year) for year in kept]]
    places = [line.place for line in sheet.lines]
    if not sheet.is_yearly and len(places) > _FEW_ROWS:
        places, columns, values = list(columns), tuple(places), values.T
    rows = [
        Row(place, figures(line, item.decimals)) for place, line in zip(places, values, strict=True)
    ]
    return Table(heading(projection, item), subtitle, sheet.corner, columns, rows)


def _told_apart(first: float, second: float, decimals: int) -> tuple[Figure, Figure]:
    while decimals < 12 and f"{first:.{decimals}f}" == f"{second:.{decimals}f}":
        decimals += 1
    return Figure(first, decimals), Figure(second, decimals)


def _cell_differences(first: Projection, second: Projection, item: Quantity) -> Iterator[Row]:
    """In the rows and years that both have. A run of years with the same two values is one row."""
    one, other = Sheet(first, [item]), Sheet(second, [item])
    shared = [column for column in one.columns if column in other.columns]
    ours, theirs = (
        s.values[:, [s.columns.index(column) for column in shared]] for s in (one, other)
    )
    their_rows = {line.place: values for line, values in zip(other.lines, theirs, strict=True)}
    for line, values in zip(one.lines, ours, strict=True):
        if line.place not in their_rows or np.array_equal(values, their_rows[line.place]):
            continue
        cells = zip(shared, values.tolist(), their_rows[line.place].tolist(), strict=True)
        for _key, group in groupby(cells, key=lambda cell: cell[1:] if one.is_yearly else cell):
            run = list(group)
            start, left, right = run[0]
            if not np.isclose(left, right, rtol=1e-12, atol=1e-12):
                where = start if len(run) == 1 else f"{start}-{run[-1][0]}"
                yield Row(
                    "    " + ", ".join(filter(None, (line.place, where))),
                    _told_apart(left, right, item.decimals),
                )


def comparison(first: Projection, second: Projection) -> Table:
    """Every assumption that differs, in the modules that both use."""
    pair = first, second
    texts = [
        (_("Years"), [describe_years(each.years) for each in pair]),
        (
            _("Active modules"),
            [", ".join(_(m.label) for m in each.active_modules) for each in pair],
        ),
    ]
    items = [
        item
        for module in first.active_modules
        if second.is_active(module.id)
        for item in module.inputs
    ]
    items = assumptions(first, assumptions(second, items))
    texts += [
        (heading(first, item), [as_text(each, item) for each in pair])
        for item in items
        if not is_grid(item)
    ]
    rows = [Row(label, tuple(values)) for label, values in texts if values[0] != values[1]]
    grids = [item for item in items if isinstance(item, Quantity) and item.axes]
    differences = {item.heading: list(_cell_differences(*pair, item)) for item in grids}
    differences |= {
        heading(first, i): list(record_differences(*pair, i))
        for i in items
        if isinstance(i, Records)
    }
    # The shortest first, so that one changed figure is not lost below a whole changed table.
    for title, cells in sorted(differences.items(), key=lambda entry: len(entry[1])):
        if cells:
            rows += [Row(title, is_heading=True), *cells]
    rows = rows or [Row(_("No differences"), text=_("Every assumption is the same."))]
    return Table(_("Inputs that differ"), "", _("Input"), (first.title, second.title), rows)
