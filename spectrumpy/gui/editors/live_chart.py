"""The chart under an editor's grid: what is used of the current series, with points to drag."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.content import Chart, Panel, Picture, Plots, Series, Trace
from spectrumpy.core.inputs import SEX
from spectrumpy.core.years import describe_years
from spectrumpy.editing.range_edits import Direction
from spectrumpy.editing.record_sheet import RecordSheet
from spectrumpy.editing.sheet import Look, Sheet
from spectrumpy.gui.charts.drawing import Drawing, Handle, natural_drawing
from spectrumpy.gui.editors.sheet_model import AnySheet
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _

#: (row, column)
Cell = tuple[int, int]


class LiveChart(NamedTuple):
    drawing: Drawing | None
    #: The cell of each of the chart's categories.
    cells: tuple[Cell, ...] = ()
    #: The cell of each of the drawing's handles.
    handled: tuple[Cell, ...] = ()


def _outcome(sheet: Sheet, row: int) -> Array | None:
    """What the projection comes to, in the row's own terms, where an indicator gives that."""
    item = sheet.lines[row].item
    outcomes = (way.outcomes[item.id] for way in sheet.alternatives if item.id in way.outcomes)
    for indicator, age in outcomes:
        sex = ("male", "female")[row - sheet.rows_of(item)[0]] if SEX in item.axes else "both"
        with suppress(InputError):
            return sheet.projection.on_demand.series(indicator, sex, age)
    return None


def _with_overrides(chart: Chart, sheet: Sheet, row: int) -> Chart:
    """It says which row is used in the years that this one is not, and draws what that comes to."""
    used = sheet.used_instead[row]
    notes = []
    for item in filter(None, dict.fromkeys(used)):
        years = describe_years(np.array(sheet.projection.years)[[each is item for each in used]])
        notes.append(
            _("In {years}, “{input}” is used instead.").format(years=years, input=item.heading)
        )
    chart = replace(chart, subtitle=" ".join(notes))
    if not notes or (outcome := _outcome(sheet, row)) is None:
        return chart
    (entered,) = chart.series
    calculated = np.where([each is not None for each in used], outcome, np.nan)
    series = [replace(entered, name=_("Entered")), Series(_("Calculated"), 1, calculated)]
    return replace(chart, series=series)


def of_sheet(sheet: Sheet, row: int, column: int) -> LiveChart:
    line, is_across = sheet.lines[row], sheet.direction is Direction.ACROSS
    if is_across:
        name, categories = line.place, sheet.columns
        cells = tuple((row, at) for at in range(len(categories)))
    else:
        name, cells = sheet.columns[column], tuple((at, column) for at in sheet.rows_of(line.item))
        categories = tuple(sheet.lines[at].place for at, _column in cells)
    values = np.array([sheet.values[cell] if sheet.is_figure(*cell) else np.nan for cell in cells])
    chart = Chart(
        title="",
        subtitle="",
        unit=" · ".join(filter(None, (name, _(line.item.unit)))),
        categories=categories,
        series=[Series("", 0, values)],
        decimals=line.item.decimals,
        corner=" " if np.mean([len(category) for category in categories]) > 9 else "",
        keeps_order=True,
    )
    chart = _with_overrides(chart, sheet, row) if sheet.is_yearly else chart
    known, places = np.flatnonzero(np.isfinite(values)).tolist(), chart.positions
    handles = tuple(Handle(places[at], values[at], line.item.bounds) for at in known)
    drawing = replace(natural_drawing(chart), handles=handles)
    return LiveChart(drawing, cells, tuple(cells[at] for at in known))


def of_preview(content: Picture, sheet: AnySheet, row: int) -> LiveChart:
    """A tab's own chart. Its points can be dragged where its first line is the row itself."""
    drawing = natural_drawing(content)
    has_row = sheet.is_yearly and 0 <= row < len(sheet.lines)
    if not (has_row and isinstance(content, Chart) and content.series):
        return LiveChart(drawing)
    handles = {}
    for year, drawn in zip(content.categories, content.series[0].values.tolist(), strict=True):
        column = sheet.columns.index(year) if year in sheet.columns else None
        if column is not None and sheet.values[row, column] is not None:
            if not np.isclose(drawn, sheet.values[row, column]):
                return LiveChart(drawing)
            holder = sheet.lines[row].item if isinstance(sheet, Sheet) else sheet.fields[column]
            handles[row, column] = Handle(float(year), drawn, holder.bounds or (0, 0))
    return LiveChart(replace(drawing, handles=tuple(handles.values())), handled=tuple(handles))


def of_records(sheet: RecordSheet, row: int) -> LiveChart:
    """A row of figures for some of the years, and the line that is drawn through them."""
    first = len(sheet.item.columns)
    years = np.array([field.id for field in sheet.fields[first:]], float)
    values = sheet.numbers(sheet.values[[row], first:])[0]
    known = np.isfinite(values)
    line = np.interp(years, years[known], values[known]) if known.any() else values
    assumed = [cell for cell in sheet.values[row, :first] if isinstance(cell, float)]
    if assumed and not known.any():
        line = np.full(len(years), assumed[0])
    elif known.any():  # Before its first figure a series is level or zero, as its help says.
        line[years < years[known][0]] = np.nan
    traces = [Trace("", 0, years, line), Trace("", 0, years[known], values[known], is_points=True)]
    handles = {
        (row, first + at): Handle(years[at], values[at], sheet.fields[first + at].bounds or (0, 0))
        for at in np.flatnonzero(known).tolist()
        if sheet.look(row, first + at) is not Look.UNUSED
    }
    drawing = Drawing(
        Plots("", "", [Panel("", traces, decimals=2)]), handles=tuple(handles.values())
    )
    return LiveChart(drawing, handled=tuple(handles))
