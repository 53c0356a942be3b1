"""Tables that gather many indicators, one projection after another."""

from collections.abc import Callable, Iterator, Sequence

from spectrumpy.core.ages import SINGLE_AGES
from spectrumpy.core.content import Row, Table
from spectrumpy.core.indicators import SEX_LABELS, Indicator, Summary
from spectrumpy.core.results import Key
from spectrumpy.text.i18n import _, ngettext
from spectrumpy.views.display import Display, Shown, age_label, displays_of, in_reading_order
from spectrumpy.views.indicator_views import figures
from spectrumpy.views.input_views import input_rows

INDENT = "    "


def row_label(name: str, item: Indicator, age: str) -> str:
    name = _(name) if age == "all" else f"{_(name)}, {age}"
    return f"{name} ({_(item.unit)})"


def _listed(display: Display, each: Shown) -> Iterator[tuple[Display, Indicator]]:
    assert display.menu is not None
    for line in displays_of(display.menu, each.projection.active_modules):
        if line.indicator and line.is_series and each.projection.meets(line.indicator.applies):
            yield line, line.indicator


def indicator_rows(display: Display, each: Shown, years: Sequence[int]) -> Iterator[Row]:
    for line, item in _listed(display, each):
        for sex in item.sexes:
            label = (
                row_label(line.label, item, line.age)
                if sex == "both"
                else INDENT + _(SEX_LABELS[sex])
            )
            yield Row(
                label, figures(each.values(Key(item.id, sex, line.age), years), item.decimals)
            )


def _inputs(display: Display, each: Shown, years: Sequence[int]) -> Iterator[Row]:
    modules = (
        each.projection.active_modules if display.summary is Summary.INPUTS else [display.module]
    )
    for module in in_reading_order(modules):
        yield Row(_("Inputs: {module}").format(module=_(module.label)), is_heading=True)
        yield from input_rows(each, module.inputs, years)


def _with_inputs(display: Display, each: Shown, years: Sequence[int]) -> Iterator[Row]:
    yield from indicator_rows(display, each, years)
    yield from _inputs(display, each, years)


def _by_single_age(display: Display, each: Shown, years: Sequence[int]) -> Iterator[Row]:
    for line, item in _listed(display, each):
        yield Row(_(line.label), is_heading=True)
        singles = [age for age in item.ages if age in SINGLE_AGES]
        for age in (*singles, *(age for age in item.ages if age not in singles)):
            values = each.values(Key(item.id, "both", age), years)
            yield Row(
                INDENT + (age if age in singles else age_label(age)), figures(values, item.decimals)
            )


def grouped(each: Shown) -> list[Indicator]:
    results = each.projection.on_demand
    return [item for item in results.indicators.values() if results.groups(item.id)]


def _by_group(display: Display, each: Shown, years: Sequence[int]) -> Iterator[Row]:
    results, items = each.projection.on_demand, grouped(each)
    if not items:
        yield Row(
            _("No regions"),
            text=_("None are entered. Read an EPP file, or see Edit > Epidemiology > Regions."),
        )
    for item in items:
        yield Row(row_label(item.label, item, item.group_age), is_heading=True)
        for group in (*results.groups(item.id), ""):
            values = each.values(Key(item.id, "both", item.group_age, group), years)
            yield Row(INDENT + (group or _("National")), figures(values, item.decimals))


def _ranges(display: Display, each: Shown, years: Sequence[int]) -> Iterator[Row]:
    if each.ranges:
        text = ngettext(
            "95% ranges from {draws} draw, seed {seed}",
            "95% ranges from {draws} draws, seed {seed}",
            each.ranges.draws,
        )
        yield Row(_("Method"), text=text.format(draws=each.ranges.draws, seed=each.ranges.seed))
    modules = in_reading_order(each.projection.active_modules)
    for item in (item for module in modules for item in module.indicators):
        for age in item.headline if each.projection.meets(item.applies) else ():
            key = Key(item.id, "both", age)
            yield Row(
                row_label(item.label, item, age), figures(each.values(key, years), item.decimals)
            )
            bounds = each.bounds(key, years)
            if bounds is not None:
                for name, values in zip((_("Lower bound"), _("Upper bound")), bounds, strict=True):
                    yield Row(INDENT + name, figures(values, item.decimals))


RowMaker = Callable[[Display, Shown, Sequence[int]], Iterator[Row]]
_ROWS: dict[Summary | None, RowMaker] = {
    Summary.INDICATORS: _with_inputs,
    Summary.INPUTS: _inputs,
    Summary.BY_AGE: _by_single_age,
    Summary.GROUPS: _by_group,
    Summary.RANGES: _ranges,
}


def summary_table(
    display: Display, shown: Sequence[Shown], make_rows: RowMaker | None = None
) -> Table:
    years, rows = display.years(shown), []
    for each in shown:
        if len(shown) > 1:
            rows.append(Row(each.title, is_heading=True))
        rows += (make_rows or _ROWS[display.summary])(display, each, years)
    subtitle = shown[0].title if len(shown) == 1 else ""
    return Table(_(display.label), subtitle, "", tuple(map(str, years)), rows)
