"""A module's own displays, and the tables behind those that are drawn."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from spectrumpy.core.content import Chart, Content, Figure, Map, Plots, Ranking, Row, Table
from spectrumpy.core.exhibits import Case, Exhibit, RangedCase, Shape
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import short_number
from spectrumpy.views.display import Display, Kind, Shown
from spectrumpy.views.indicator_views import as_table


def case_of(shown: Shown, module_id: str) -> Case:
    case = RangedCase(shown.title, shown.style, shown.projection.on_demand.run(module_id))
    case.bounds = shown.ranges.bounds if shown.ranges else {}
    return case


def _cases(display: Display, shown: Sequence[Shown]) -> list[Case]:
    return [case_of(each, display.module.id) for each in shown]


def options(display: Display, shown: Sequence[Shown]) -> Mapping[str, str]:
    if not (display.exhibit and display.exhibit.options and shown):
        return {}
    return display.exhibit.options(_cases(display, shown)[0].run)


def _in_years(chart: Chart, years: Sequence[int]) -> Chart:
    kept = [at for at, year in enumerate(chart.categories) if int(year) in years]
    if not kept:
        raise InputError(_("No projection has the years chosen for this display."))
    series = [
        replace(s, values=s.values[kept], bounds=None if s.bounds is None else s.bounds[:, kept])
        for s in chart.series
    ]
    return replace(chart, categories=tuple(chart.categories[at] for at in kept), series=series)


def _plots_table(plots: Plots) -> Table:
    rows = []
    for panel in plots.panels:
        for trace in panel.traces:
            rows.append(Row(" · ".join(filter(None, (panel.title, trace.name))), is_heading=True))
            for at, (x, y) in enumerate(zip(trace.x.tolist(), trace.y.tolist(), strict=True)):
                ends = [float("nan")] * 2 if trace.bounds is None else trace.bounds[:, at].tolist()
                place = f"{panel.x_label}: {short_number(x, 2)}" if panel.x_label else f"{x:g}"
                label = f"{trace.labels[at]} · {place}" if trace.labels else place
                rows.append(
                    Row(label, tuple(Figure(value, panel.decimals) for value in (y, *ends)))
                )
    columns = _("Value"), _("Lower bound"), _("Upper bound")
    return Table(plots.title, plots.subtitle, "", columns, rows, plots.note)


def exhibit_content(display: Display, exhibit: Exhibit, shown: Sequence[Shown]) -> Content:
    offered = options(display, shown)
    option = display.option if display.option in offered else next(iter(offered), "")
    content = exhibit.make(_cases(display, shown), option)
    if isinstance(content, Chart) and exhibit.shape is Shape.YEARS:
        content = _in_years(content, display.years(shown))
    if display.kind is not Kind.TABLE:
        return content
    if isinstance(content, Map | Ranking):
        return replace(content.table, note=content.table.note or content.note)
    if isinstance(content, Plots):
        return _plots_table(content)
    return as_table(content) if isinstance(content, Chart) else content
