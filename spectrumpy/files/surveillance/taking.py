"""Putting the surveillance data of a table into a projection, beside or in place of what it has."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import compress
from typing import Any

from spectrumpy.core.projection import Projection
from spectrumpy.core.records import Record
from spectrumpy.files.tables.proposal import Proposal, listed
from spectrumpy.models.surveillance import SURVEILLANCE
from spectrumpy.models.surveillance.inputs import groups
from spectrumpy.models.surveillance.inputs.data import (
    DATA,
    SITE_KINDS,
    SITES,
)
from spectrumpy.models.surveillance.inputs.groups import GROUPS, LIMITS
from spectrumpy.text.i18n import N_, _


@dataclass
class Read:
    rows: list[dict[str, Any]]
    #: Whether it replaces only the kinds of data that it has.
    is_partial: bool = False
    #: By sub-population: its share of adults in percent, or its people by year.
    shares: dict[str, float] = field(default_factory=dict)
    people: dict[str, dict[int, float]] = field(default_factory=dict)


def _take_sizes(read: Read, projection: Projection) -> None:
    names = [group["name"] for group in projection.get(GROUPS.id)]
    if len(names) > 1 and all(name in read.people for name in names):
        years = set.intersection(*({*read.people[name]} for name in names))
        totals = {year: sum(read.people[name][year] for name in names) for year in sorted(years)}
        shares = (
            {
                str(year): 100 * read.people[name][year] / total
                for year, total in totals.items()
                if total
            }
            for name in names
        )
        projection.set(
            groups.SIZES.id, [{"region": n, **own} for n, own in zip(names, shares, strict=True)]
        )
    elif read.shares:
        projection.set(groups.SIZES.id, [{"region": name} for name in read.shares])


def _replaced(read: Read, earlier: Sequence[Record], adds: bool) -> list[bool]:
    """Whether the table takes the place of each earlier figure. Where it `adds`, it does so only for
    the same site and year."""
    columns = ["region", "kind"] if adds or read.is_partial else ["region"]
    columns += ["site", "year"] if adds else []
    given = {tuple(map(row.get, columns)) for row in read.rows}
    return [tuple(map(row.get, columns)) in given for row in earlier]


def is_added(proposal: Proposal, read: Read, earlier: Sequence[Record]) -> bool:
    """A table that lacks years which it would replace may be only the latest round, so the user is asked."""
    gone = list(compress(earlier, _replaced(read, earlier, adds=False)))
    if not gone and not proposal.answer("earlier"):
        return False
    years = {(row["region"], row["year"]) for row in read.rows}
    lost = sum((row.get("region"), row.get("year")) not in years for row in gone)
    doubt = _("Earlier figures for years that the table does not have: {count}.").format(count=lost)
    options = {"keep": _("Keep them"), "replace": _("Replace them")}
    chosen = proposal.decide(
        "earlier",
        _("Earlier figures"),
        options,
        "keep" if lost else "replace",
        doubt=doubt if lost else "",
        rivals=options,
    )
    return chosen == "keep"


def take(read: Read, place: str, adds: bool, projection: Projection) -> list[str]:
    """The table replaces the data of the sub-populations that it names, or `adds` to them. If it names
    none of the projection's, it replaces those too."""
    named = list(dict.fromkeys(row["region"] for row in read.rows))
    own = {group["name"]: group for group in projection.get(GROUPS.id) if "name" in group}
    notices = []
    if own and not adds and not own.keys() & named:
        notices.append(_("These sub-populations were replaced: {names}.").format(names=listed(own)))
        projection.reset(GROUPS.id, DATA.id, SITES.id, LIMITS.id, groups.SIZES.id)
        own = {}
    earlier = projection.get(DATA.id)
    is_replaced = _replaced(read, earlier, adds)
    kept = [row for row, is_gone in zip(earlier, is_replaced, strict=True) if not is_gone]
    if any(is_replaced):
        message = _("Earlier figures that the table replaces: {count}.")
        notices.append(message.format(count=sum(is_replaced)))
    if kept:
        message = _("Earlier figures that the table does not replace, and that were kept: {count}.")
        notices.append(message.format(count=len(kept)))
    own |= {name: {"name": name} for name in named if name not in own}
    own |= {
        name: {**own[name], "share": share, "size": None} for name, share in read.shares.items()
    }
    projection.set(GROUPS.id, list(own.values()), follow_names=False)
    projection.set(DATA.id, [*kept, *read.rows], follow_names=False)
    if not adds:  # A site that was switched off stays so when a new round is added.
        sites = {SITES.key(row) for row in read.rows if row["kind"] in SITE_KINDS and "site" in row}
        used = [{"region": name, "site": site, "used": "yes"} for name, site in sites]
        projection.set(SITES.id, used)
    _take_sizes(read, projection)
    note = N_("Read from {file}.").format(file=place)
    projection.notes[DATA.id] = (
        f"{projection.notes.get(DATA.id, '') if kept else ''}\n{note}".strip()
    )
    projection.activate([SURVEILLANCE.id, *(module.id for module in projection.active_modules)])
    return notices
