"""Surveillance data from a table: a row for each figure, or sites by years."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from spectrumpy.core.content import Figure, Row, Table
from spectrumpy.core.projection import Projection
from spectrumpy.core.records import Column, Record
from spectrumpy.files.records import report_columns
from spectrumpy.files.records.columns import Matched, choose_columns
from spectrumpy.files.records.lists import Listed, find_list
from spectrumpy.files.records.measures import Numbers
from spectrumpy.files.records.rows import RowReader
from spectrumpy.files.surveillance import by_year
from spectrumpy.files.surveillance.taking import Read, is_added, take
from spectrumpy.files.surveillance.words import (
    ANY_SITES,
    POSITIVE_HEADINGS,
    SITE_HEADINGS,
    SIZES,
    SUMMARY,
    TESTED_HEADINGS,
    kind_named,
    switch,
)
from spectrumpy.files.tables import Table as Sheet
from spectrumpy.files.tables.proposal import Proposal, Take, listed
from spectrumpy.models.surveillance.inputs import groups
from spectrumpy.models.surveillance.inputs.data import (
    DATA,
    KINDS,
    REGION,
    SITE,
    USED,
)
from spectrumpy.models.surveillance.inputs.groups import GROUPS
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _
from spectrumpy.text.populations import key_population
from spectrumpy.text.words import plain

_WHOLE = N_("National")
#: With the number tested, it gives the result.
_POSITIVE = Column(
    id="positive",
    label=N_("Positive"),
    bounds=(0, 1e9),
    decimals=0,
    excludes="percent",
    headings=POSITIVE_HEADINGS,
)


def _usual_kind(projection: Projection) -> str:
    return "anc_sentinel" if projection.get("epidemic_type") == "generalized" else "sentinel"


def _kind_for(region: str, usual: str) -> str:
    """A key population's sites are not antenatal ones."""
    return "sentinel" if key_population(region) else usual


def _kind(usual: str, text: str) -> str:
    if (kind := kind_named(text)) not in (*KINDS, ANY_SITES):
        raise InputError(
            _("“{value}” is not one of {options}.").format(value=text, options=", ".join(KINDS))
        )
    return usual if kind == ANY_SITES else kind


def _switch(text: str) -> str:
    if not switch(text):
        raise InputError(_("“{value}” is not one of {options}.").format(value=text, options="1, 0"))
    return switch(text)


def _say_usual(proposal: Proposal, usual: str) -> None:
    message = _("Figures of no stated kind were taken as: {kind}.")
    proposal.say(message.format(kind=_(KINDS[usual])))


def _with_unit_of_errors(found: Listed, columns: Mapping[Column, Matched]) -> dict[Column, Matched]:
    """A standard error is in its result's unit, unless its heading or its cells state another."""
    by_id = {column.id: matched for column, matched in columns.items()}
    result, error = by_id.get("percent"), by_id.get("error")
    if not result or not error or result.scale == 1 or Numbers(found, error.at).stated:
        return dict(columns)
    return {**columns, DATA.column("error"): replace(result, at=error.at)}


def _row_by_row(proposal: Proposal, projection: Projection) -> Read:
    usual = _usual_kind(projection)
    tested = DATA.column("tested")
    own: dict[str, Column] = {
        "region": replace(REGION, names_from=""),
        "kind": replace(DATA.column("kind"), find=partial(_kind, usual), is_required=False),
        "used": replace(USED, find=_switch),
        "site": replace(SITE, headings=f"{SITE.headings}|{SITE_HEADINGS}"),
        "percent": replace(DATA.column("percent"), is_required=False, excludes=_POSITIVE.id),
        "tested": replace(tested, headings=f"{tested.headings}|{TESTED_HEADINGS}"),
    }
    item = replace(
        DATA,
        columns=(
            *(own.get(c.id, c) for c in DATA.columns),
            _POSITIVE,
            replace(groups.SHARE, excludes=""),
        ),
        complete=lambda row: row if "region" in row else {**row, "region": ""},
        row_rule=None,
    )
    found = find_list(proposal, item)
    columns = _with_unit_of_errors(found, choose_columns(proposal, found))
    reader = RowReader(proposal, found, columns, projection)
    positions = {column.id: matched.at for column, matched in columns.items()}
    for column, matched in columns.items():
        proposal.mark(
            _(column.label), ((row, matched.at) for row in (*found.heading_rows, *reader.rows))
        )
    needed = (
        "year",
        "tested" if "positive" in positions and "percent" not in positions else "percent",
    )
    if missing := [name for name in needed if name not in positions]:
        message = _("{file} has no column for: {columns}.")
        raise InputError(message.format(file=found.table.name, columns=", ".join(missing)))
    rows = [dict(row) for row in reader.records()]
    report_columns(proposal, found, columns)

    def refusal(at: int, column_id: str, cause: str) -> InputError:
        named = f"{_(item.column(column_id).label)}: {cause}"
        return found.table.error(reader.rows[at], positions.get(column_id), named)

    assumed = {_kind_for(row["region"], usual) for row in rows if "kind" not in row}
    for kind in sorted(assumed):
        _say_usual(proposal, kind)
    # Where a column marks only the rows that are used, a blank is one that is not.
    switches = Counter(row.get("used") for row in rows)
    blank = "no" if switches["yes"] and not switches["no"] else "yes"
    if blank == "no" and switches[None]:
        message = _("Rows that are not marked as used, and were switched off: {count}.")
        proposal.say(message.format(count=switches[None]))
    shares: dict[str, float] = {}
    has_regions = any(row["region"] for row in rows)
    for at, row in enumerate(rows):
        if has_regions and not row["region"]:
            raise refusal(at, "region", _("this must be filled in."))
        row.setdefault("kind", _kind_for(row["region"], usual))
        row.setdefault("used", blank)
        positive = row.pop("positive", None)
        if positive is not None and "tested" in row:
            if positive > row["tested"]:
                message = _("{positive:.10g} is more than the {tested:.10g} tested.")
                raise refusal(
                    at, "positive", message.format(positive=positive, tested=row["tested"])
                )
            row.setdefault("percent", 100 * positive / row["tested"])
        if "percent" not in row:
            raise refusal(
                at, "percent" if positive is None else "tested", _("this must be filled in.")
            )
        share = row.pop("share", None)
        if share is not None and shares.setdefault(row["region"], share) != share:
            raise refusal(at, "share", _("this sub-population has another share further up."))
        if fault := DATA.row_fault(row):
            raise refusal(at, *fault)
    return Read(rows, shares=shares)


def _row_of(
    figure: by_year.Figure, cells: Mapping[str, by_year.Place], usual: str
) -> dict[str, Any]:
    kind = _kind_for(figure.region, usual) if figure.kind == ANY_SITES else figure.kind
    row: dict[str, Any] = {
        "region": figure.region,
        "kind": kind,
        "year": figure.year,
        "used": "yes",
    }
    row |= {"site": figure.site} if figure.site else {}
    for name, place in cells.items():
        try:
            value = _switch(str(place.value)) if name == "used" else place.value
            row[name] = DATA.checked_cell(row, name, value)
        except InputError as error:
            raise place.error(f"{_(DATA.column(name).label)}: {error}") from None
    if fault := DATA.row_fault(row):
        raise cells["percent"].error(f"{_(DATA.column(fault[0]).label)}: {fault[1]}")
    return row


def _mark(proposal: Proposal, sheets: Sequence[Sheet], found: by_year.Found) -> None:
    """It ends on the first sheet, which is the one shown."""
    for sheet in reversed(sheets):
        proposal.table = sheet
        for name, cell in (pair for cells in found.values() for pair in cells.items()):
            if cell.table is sheet.merged_down:
                proposal.mark(_(DATA.column(name).label), [(cell.row, cell.column)])


def _by_year(proposal: Proposal, projection: Projection) -> Read:
    sheets = [t for t in proposal.source.tables if not t.is_hidden and by_year.is_by_year(t)]
    if proposal.answer("sheet"):
        sheets = [proposal.choose_sheet(sheets)]
    found: by_year.Found = {}
    for sheet in sheets:
        by_year.read_by_year(sheet, found)
    _mark(proposal, sheets, found)
    read, usual = Read([], is_partial=True), _usual_kind(projection)
    summaries = {figure.site for figure in found if SUMMARY.is_all_of(figure.site)}
    proposal.leave_out(sorted(summaries))
    for figure, cells in found.items():
        if "percent" not in cells or figure.site in summaries:
            continue
        if figure.kind != SIZES:
            read.rows.append(_row_of(figure, cells, usual))
        elif isinstance(people := cells["percent"].value, float):
            read.people.setdefault(figure.site, {})[figure.year] = people
    if not read.rows:
        raise InputError(_("{file} has no rows below its headings.").format(file=proposal.place))
    for kind in sorted({_kind_for(f.region, usual) for f in found if f.kind == ANY_SITES}):
        _say_usual(proposal, kind)
    proposal.leave_out(t.sheet for t in proposal.source.tables if t not in sheets)
    if _are_fractions(proposal, read.rows):
        proposal.say(_("The figures were read as fractions, and multiplied by 100."))
        for row in read.rows:
            row |= {name: 100 * row[name] for name in ("percent", "error") if name in row}
    else:
        proposal.say(_("The figures were read as percents."))
    return read


def _are_fractions(proposal: Proposal, rows: Sequence[Record]) -> bool:
    """A fraction read as a percent often makes less than one person positive."""
    if not 0 < max(row["percent"] for row in rows) <= 1:
        proposal.decide("unit", _("Unit"), {"percent": _("percent")}, "percent")
        return False
    has_sign = any(
        "%" in cell for t in proposal.source.tables for cells in t.rows for cell in cells
    )
    is_under_one = any(0 < row["percent"] * row.get("tested", 1e9) < 90 for row in rows)
    doubt = _("No figure is above 1. Are they percents or fractions?")
    unit = proposal.decide(
        "unit",
        _("Unit"),
        {"percent": _("percent"), "fraction": _("fraction")},
        "fraction" if is_under_one else "percent",
        doubt=doubt if is_under_one or not has_sign else "",
        rivals=["percent", "fraction"],
    )
    return unit == "fraction"


def _match_names(read: Read, known: Sequence[str], place: str) -> None:
    """The projection's own spelling of each name. Without any, the data are its only group's."""
    spelling = {plain(name): name for name in known}
    names = {row["region"] for row in read.rows}
    if names == {""} and len(known) > 1:
        message = _(
            "{file} does not say which of {names} its figures are for. Add a column “region”."
        )
        raise InputError(message.format(file=place, names=listed(known)))
    only = known[0] if len(known) == 1 else ""
    if names == {""} or (read.is_partial and len(names) == 1 and only):
        spelling[plain(names.pop())] = only or _(_WHOLE)
    elif "" in names:
        raise InputError(_("{file}: some figures have no sub-population.").format(file=place))
    sites: dict[tuple[str, str], str] = {}
    for row in read.rows:
        row["region"] = spelling.setdefault(plain(row["region"]), row["region"])
        if site := row.get("site"):
            row["site"] = sites.setdefault((row["region"], site.casefold().rstrip(".")), site)
    read.shares = {spelling.get(plain(name), name): share for name, share in read.shares.items()}
    read.people = {spelling.get(plain(name), name): own for name, own in read.people.items()}


def _summary(rows: Sequence[Record]) -> Table:
    lines = []
    for region, kind in dict.fromkeys((row["region"], row["kind"]) for row in rows):
        own = [row for row in rows if (row["region"], row["kind"]) == (region, kind)]
        years, percents = ([row[name] for row in own] for name in ("year", "percent"))
        span, highest = f"{min(years):g}-{max(years):g}", Figure(max(percents), 2)
        lines.append(Row(region, (_(KINDS[kind]), Figure(len(own), 0), span, highest)))
    columns = _("Kind of data"), _("Figures"), _("Years"), _("Highest (%)")
    return Table("", "", _("Sub-population"), columns, lines)


def propose_surveillance(proposal: Proposal, projection: Projection) -> Take:
    shown = [table for table in proposal.source.tables if not table.is_hidden]
    asked = [table for table in proposal.source.tables if table.sheet == proposal.answer("sheet")]
    is_by_year = any(map(by_year.is_by_year, asked or shown))
    read = (_by_year if is_by_year else _row_by_row)(proposal, projection)
    _match_names(read, list(GROUPS.names(projection.get(GROUPS.id))), proposal.place)
    counts = Counter(row["region"] for row in read.rows)
    message = _("Figures read, by sub-population: {counts}.")
    proposal.say(
        message.format(counts=listed(f"{name}: {count}" for name, count in counts.items()))
    )
    proposal.preview = _summary(read.rows)
    adds = is_added(proposal, read, projection.get(DATA.id))
    return partial(take, read, proposal.source.name, adds)
