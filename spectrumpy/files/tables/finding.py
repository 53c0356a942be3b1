"""Proposing where a country's series are: the sheet, the block, the years and the country's rows."""

from collections.abc import Callable, Hashable, Sequence
from functools import cache
from typing import Protocol, TypeVar

from spectrumpy.core.years import EARLIEST_YEAR, LATEST_YEAR
from spectrumpy.files.tables.blocks import Block, blocks_of
from spectrumpy.files.tables.cells import dated
from spectrumpy.files.tables.countries import ForCountry
from spectrumpy.files.tables.labels import Label
from spectrumpy.files.tables.proposal import NONE, Proposal, listed
from spectrumpy.files.tables.series import Layout
from spectrumpy.files.tables.table import Table, letters
from spectrumpy.models.demography.countries import country_code, find_country
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _

_MOST_BLOCKS = 200


class Judged(Protocol):
    """A reader's view of one block."""

    @property
    def merit(self) -> tuple[bool, ...]: ...

    @property
    def figures(self) -> Hashable: ...


_Judged = TypeVar("_Judged", bound=Judged)


def layouts_of(proposal: Proposal, table: Table) -> list[Layout]:
    """They are worked out once for each sheet of a file."""
    kept = proposal.source.layouts
    if table not in kept:
        blocks = blocks_of(table)
        if len(blocks) > _MOST_BLOCKS:
            message = _("{file} has more than the limit of {limit} tables.")
            raise InputError(message.format(file=table.name, limit=_MOST_BLOCKS))
        kept[table] = [Layout(block) for block in blocks]
    return kept[table]


def _best(judged: Sequence[Judged]) -> list[int]:
    """The places of those with the most merit, and of only the first of any that agree."""
    most = max((each.merit for each in judged), default=())
    firsts = {each.figures: at for at, each in reversed([*enumerate(judged)]) if each.merit == most}
    return sorted(firsts.values())[: None if any(most) else 1]


def _block_name(block: Block) -> str:
    words = block.titles[-1:] or [block.heading(column) for column in block.columns[:4]]
    return f"{block.extent}: {', '.join(filter(None, words))[:60]}"


def choose_block(proposal: Proposal, names: dict[str, str], plausible: Sequence[int]) -> int:
    """`names` has each block's range, and how it is shown."""
    ranges = list(names)
    if len(ranges) == 1 and not proposal.answer("block"):
        return 0
    rivals = [ranges[at] for at in plausible]
    doubt = _("More than one table could be meant: {tables}.").format(
        tables=listed(names[r] for r in rivals)
    )
    chosen = proposal.decide(
        "block", _("Table"), names, rivals[0], doubt=doubt * (len(rivals) > 1), rivals=rivals
    )
    if others := [shown for extent, shown in names.items() if extent != chosen]:
        proposal.say(
            _("Other tables on the sheet were left out: {tables}.").format(tables=listed(others))
        )
    return ranges.index(chosen)


def _choose_years(proposal: Proposal, layout: Layout) -> Layout:
    block = layout.block
    if block.is_across or len(block.year_columns) < 2:
        return layout
    best, *others = scores = block.year_columns
    options = {letters(c): f"{letters(c)}: {block.heading(c)}" for c in sorted(scores)}
    years = {c: [own and own.year for own in map(dated, block.cells(c))] for c in scores}
    rivals = [c for c in others if scores[c] == scores[best] and years[c] != years[best]]
    chosen = proposal.decide(
        "column:year",
        _("Year"),
        options,
        letters(best),
        doubt=_("More than one column holds years.") * bool(rivals),
        rivals=map(letters, rivals),
        cells={letters(c): [(row, c) for row in block.rows] for c in scores},
    )
    column = next(column for column in scores if letters(column) == chosen)
    return layout if column == best else Layout(block, column)


def blank_rule(
    proposal: Proposal, layout: Layout, says: Callable[[str], object]
) -> Callable[[Label], bool]:
    """Asks what the blanks of a label stand for, where the table does not show it and it matters."""
    carried = {}
    for label, is_above in layout.blanks.items():
        matters = label.names_a_part or label.countries or len({*map(says, {*label.texts})}) > 1
        if label.column is None or is_above is False or not matters:
            continue
        rows = [row for row, text in zip(layout.block.rows, label.texts, strict=True) if not text]
        fields = {"column": letters(label.column), "rows": listed((str(r + 1) for r in rows), 5)}
        doubt = _("Column {column} is blank in these rows: {rows}. Does the name above apply?")
        if is_above is None:
            # In a list of countries, a row without one is a region's or the world's.
            carried[label] = (
                proposal.decide(
                    f"column:blank-{fields['column']}",
                    _("Blanks in column {column}").format(**fields),
                    {"above": _("The name above"), NONE: _("No name")},
                    NONE if label.countries else "above",
                    doubt="" if label.countries and len(rows) > 2 else doubt.format(**fields),
                    rivals=("above", NONE),
                )
                == "above"
            )
        if is_above or carried[label]:
            proposal.say(
                _("Blanks in column {column} were taken as the name above.").format(**fields)
            )
    return lambda label: carried.get(label, False)


def _choose_country(proposal: Proposal, found: ForCountry, country: str) -> str:
    """The table's own name for it."""
    if len(found.names) == 1 and country and country_code(found.name) not in ("", country):
        message = _("The table is for {country}, which is not this projection's country.")
        proposal.say(message.format(country=found.name))
    if len(found.names) < 2:
        return found.name
    options = {NONE: "–"} | {name: name for name in found.names}
    name = proposal.decide("column:country", _("Country"), options, found.name or NONE)
    if name != NONE:
        return name
    if not country:
        message = _(
            "{file} lists several countries, and this projection has none. Pick its country."
        )
        raise InputError(message.format(file=proposal.place))
    message = _("{file} has no figures for {country}.")
    raise InputError(message.format(file=proposal.place, country=_(find_country(country).name)))


def find_series(
    proposal: Proposal,
    country: str,
    says: Callable[[str], object],
    judge: Callable[[ForCountry], _Judged],
) -> _Judged:
    """The block that `judge` thinks most of, unless the user has picked another. `says` is what a
    label means to the reader: rows whose labels mean different things are never one series."""

    @cache
    def judged(table: Table) -> list[_Judged]:
        return [judge(ForCountry(each, country, says)) for each in layouts_of(proposal, table)]

    tables = [] if proposal.answer("sheet") else proposal.source.tables
    shown = [t for t in tables if not t.is_hidden and judged(t)]
    tables = (
        shown
        if any(any(j.merit) for t in shown for j in judged(t))
        else [t for t in tables if judged(t)]
    )
    best = [judged(table)[_best(judged(table))[0]] for table in tables]
    table = proposal.choose_sheet([tables[at] for at in _best(best)])
    if not (layouts := layouts_of(proposal, table)):
        message = _(
            "{file} has no years from {earliest} to {latest} down a column or across a row."
        )
        raise InputError(
            message.format(file=table.name, earliest=EARLIEST_YEAR, latest=LATEST_YEAR)
        )
    names = {each.block.extent: _block_name(each.block) for each in layouts}
    layout = _choose_years(proposal, layouts[choose_block(proposal, names, _best(judged(table)))])
    carries = blank_rule(proposal, layout, says)
    found = ForCountry(layout, country, says, carries)
    if (name := _choose_country(proposal, found, country)) != found.name:
        found = ForCountry(layout, country, says, carries, name)
    if found.gathered.error:
        raise found.gathered.error
    if rows := found.gathered.passed_over:
        message = _("These rows have no year, and were passed over: {rows}.")
        proposal.say(message.format(rows=listed(str(row + 1) for row in rows)))
    return judge(found)
