"""What the summary report says after its brief, as a list of blocks for the page layout to set."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from itertools import chain

from spectrumpy.core.content import Content, Figure, Row, Table
from spectrumpy.core.indicators import Indicator, Summary
from spectrumpy.core.inputs import Input, Quantity
from spectrumpy.core.module import Module
from spectrumpy.core.projection import Projection
from spectrumpy.core.records import Records
from spectrumpy.core.results import Key
from spectrumpy.core.years import describe_years
from spectrumpy.text.errors import InputError, NotCalculatedError
from spectrumpy.text.i18n import N_, _, note_text
from spectrumpy.views import build, summaries
from spectrumpy.views.brief.sources import latest_year
from spectrumpy.views.display import Display, Kind, Shown, displays_of, in_reading_order
from spectrumpy.views.input_views import as_text, assumptions, heading, input_table, is_uniform
from spectrumpy.views.paper import for_paper, without_directions
from spectrumpy.views.record_views import records_table


@dataclass(frozen=True)
class Heading:
    text: str
    #: 1 for a part, 2 for a section.
    level: int
    starts_page: bool = False


Block = Heading | str | Content


class Section(Enum):
    """What may follow the brief."""

    CHARTS = N_("Key figures and their charts")
    TABLES = N_("Tables of indicators")
    DISPLAYS = N_("Each module's own charts and tables")
    ASSUMPTIONS = N_("Assumptions and their sources")


@dataclass(frozen=True)
class Contents:
    sections: frozenset[Section] = frozenset(Section)
    #: Years between a table's columns.
    step: int = 5
    #: Whether the assumptions are limited to those that differ from the defaults.
    only_changed: bool = False


#: The usual choices of sections, by the name that the command takes.
USUAL_SECTIONS = {
    "brief": frozenset[Section](),
    "standard": frozenset(Section) - {Section.ASSUMPTIONS},
    "full": frozenset(Section),
}


def _is_awaited(projection: Projection, module: Module) -> bool:
    """Whether the module's indicators wait for a long calculation that has not been run."""
    try:
        for item in module.indicators:
            if item.needs:
                item.needs(projection.on_demand.run(module.id))
    except InputError as error:
        return isinstance(error, NotCalculatedError)
    return False


def _reported(projection: Projection) -> list[Module]:
    return [module for module in projection.used_modules if not _is_awaited(projection, module)]


def _modules(shown: Sequence[Shown]) -> list[Module]:
    modules = in_reading_order(shown[0].projection.modules)
    return [m for m in modules if any(m in _reported(each.projection) for each in shown)]


def _key_figure(each: Shown, item: Indicator, age: str, year: int) -> Figure | str:
    """With its range under it, where it has one."""
    if item.id not in each.projection.on_demand.indicators:
        return ""
    key = Key(item.id, "both", age)
    figure, bounds = Figure(each.values(key, [year])[0], item.decimals), each.bounds(key, [year])
    if bounds is None or not bounds[0, 0] < bounds[1, 0]:
        return figure
    low, high = (Figure(end, item.decimals) for end in bounds[:, 0])
    return f"{figure}\n[{low}–{high}]"


def _key_figures(shown: Sequence[Shown]) -> Table:
    """For one projection, the brief's year and the last; for several, the latest year that they share."""
    spans = [each.projection.years for each in shown]
    if len(shown) == 1:
        years = sorted({latest_year(shown), spans[0][-1]})
        columns = [(shown[0], year) for year in years]
    else:
        shared = min(span[-1] for span in spans)
        columns = [(each, max(shared, span.start)) for each, span in zip(shown, spans, strict=True)]
    rows = []
    for module in _modules(shown):
        for item in module.indicators:
            for age in item.headline:
                cells = tuple(_key_figure(each, item, age, year) for each, year in columns)
                rows += (
                    [Row(summaries.row_label(item.label, item, age), cells)] if any(cells) else []
                )
    names = tuple(
        f"{each.title}, {year}" if len(shown) > 1 else str(year) for each, year in columns
    )
    return Table("", "", "", names, rows)


def _charts(shown: Sequence[Shown]) -> Iterator[Content]:
    for module in _modules(shown):
        for item in module.indicators:
            if item.headline:
                display = Display(
                    item.label, module, item, kind=Kind.LINE, age=item.headline[0], show_ranges=True
                )
                if users := build.usable(display, shown)[0]:
                    yield build.content(display, users)


def _tables(shown: Sequence[Shown], step: int) -> Iterator[Table]:
    for module in _modules(shown):
        for menu in module.menus:
            for listed in displays_of(menu, shown[0].projection.modules):
                display = replace(listed, step=step)
                users = build.usable(display, shown)[0]
                if users and display.summary is Summary.INDICATORS:
                    yield summaries.summary_table(display, users, summaries.indicator_rows)
                    continue
                if display.summary is Summary.RANGES:
                    users = [each for each in users if each.ranges]
                elif display.summary is Summary.GROUPS:
                    users = [each for each in users if summaries.grouped(each)]
                else:
                    continue
                if users:
                    yield summaries.summary_table(display, users)


def _exhibits(shown: Sequence[Shown]) -> Iterator[Block]:
    """A part for each module that has displays of its own. What cannot be shown says why, once."""
    for module in _modules(shown):
        users = [each for each in shown if module in _reported(each.projection)]
        listed = (line for menu in module.menus for line in displays_of(menu, [module]))
        displays = [line for line in listed if line.exhibit and line.exhibit.in_report]
        said: set[str] = set()
        blocks: list[Block] = []
        for display in displays:
            kept, lacks = build.usable(display, users)
            assert display.exhibit is not None
            lacks = [] if display.exhibit.is_optional else lacks
            blocks += (without_directions(lack.reason) for lack in lacks if lack.reason not in said)
            said.update(lack.reason for lack in lacks)
            if kept:
                blocks.append(build.content(display, kept))
        if blocks:
            yield Heading(_(module.label), 1, starts_page=not module.indicators)
            yield from blocks


def _charts_exist(shown: Sequence[Shown]) -> bool:
    return any(module.indicators for module in _modules(shown))


def _source(projection: Projection, item: Input) -> Iterator[str]:
    if note := note_text(projection.notes.get(item.id, "").strip()):
        yield _("Source ({input}): {note}").format(input=_(item.label), note=note)


def _assumptions(
    projection: Projection, earlier: Sequence[Shown], years: Sequence[int], only_changed: bool
) -> Iterator[Block]:
    """A table that an earlier projection of the report has too is referred to, not repeated."""
    for module in in_reading_order(_reported(projection)):
        yield Heading(_(module.label), 2)
        items, inputs = assumptions(projection, module.inputs), module.inputs
        if only_changed:
            items = [item for item in items if not projection.is_at_default(item.id)]
            inputs = tuple(items)
            if not items:
                yield _("Every input is at its default.")
        single = [item for item in items if is_uniform(projection, item)]
        if single:
            rows = [
                Row(heading(projection, item), text=as_text(projection, item)) for item in single
            ]
            yield Table(_("Settings"), "", _("Input"), (_("Value"),), rows)
        for item in inputs:
            if item in single or item not in items:
                yield from _source(projection, item)
        for item in items:
            if not isinstance(item, Quantity | Records) or item in single:
                continue
            table = (
                records_table(projection, item)
                if isinstance(item, Records)
                else input_table(projection, item, years)
            )
            twin = next(
                (
                    other
                    for other in earlier
                    if other.projection.is_active(module.id)
                    and _same_input(projection, other.projection, item)
                ),
                None,
            )
            if twin and table.rows:
                yield _("{input}: as in {title}.").format(input=table.title, title=twin.title)
            elif table.rows:
                yield table
            yield from _source(projection, item)


def _same_input(one: Projection, other: Projection, item: Quantity | Records) -> bool:
    if isinstance(item, Records):
        return records_table(one, item) == records_table(other, item)
    has_same_axes = all(one.items(axis) == other.items(axis) for axis in item.axes)
    return (
        has_same_axes
        and other.applies(item)
        and bool((one.get(item.id) == other.get(item.id)).all())
    )


def report_title(shown: Sequence[Shown]) -> str:
    return "; ".join(each.title for each in shown)


def _yearly_results(shown: Sequence[Shown], contents: Contents) -> Iterator[Block]:
    if not _charts_exist(shown):
        return
    if Section.CHARTS in contents.sections:
        yield Heading(_("Key figures"), 1, starts_page=True)
        for each in shown:
            modules = ", ".join(_(module.label) for module in _reported(each.projection))
            yield f"{each.title}: {describe_years(each.projection.years)}. {modules}."
        yield _key_figures(shown)
        yield from _charts(shown)
    if Section.TABLES in contents.sections:
        yield Heading(_("Indicators"), 1, starts_page=True)
        yield from _tables(shown, contents.step)


def _sections(shown: Sequence[Shown], contents: Contents) -> Iterator[Block]:
    """Yearly results come after the modules' displays where they are only demography's."""
    results = [_yearly_results(shown, contents)]
    if Section.DISPLAYS in contents.sections:
        has_own = any(module.indicators and not module.always_on for module in _modules(shown))
        results.insert(1 if has_own else 0, _exhibits(shown))
    for block in chain(*results):
        yield block if isinstance(block, Heading | str) else for_paper(block)
    if Section.ASSUMPTIONS not in contents.sections:
        return
    years = Display("", shown[0].projection.modules[0], step=contents.step).years(shown)
    for at, each in enumerate(shown):
        yield Heading(_("Assumptions: {title}").format(title=each.title), 1, starts_page=at == 0)
        if contents.only_changed:
            yield _("Only the inputs that differ from their defaults are listed.")
        yield from _assumptions(each.projection, shown[:at], years, contents.only_changed)


def report_blocks(shown: Sequence[Shown], contents: Contents) -> Iterator[Block]:
    for each in shown:
        try:
            each.projection.results()
        except InputError as error:
            raise InputError(f"{each.title}: {error}") from None
    yield from _sections(shown, contents)
