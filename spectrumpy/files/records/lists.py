"""Finding the lists on a sheet: each one's headings and rows."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from spectrumpy.core.records import Records
from spectrumpy.files.records.headings import SAME, closeness
from spectrumpy.files.tables import Table, letters, readable
from spectrumpy.files.tables.blocks import heading_paths
from spectrumpy.files.tables.cells import BLANK, FIGURE, GAP, TEXT, YEAR, is_numbering, kinds
from spectrumpy.files.tables.finding import choose_block
from spectrumpy.files.tables.proposal import Proposal
from spectrumpy.files.tables.table import cell_range, cells_in
from spectrumpy.text.i18n import _

#: How far down a sheet its first headings are looked for, and how far across.
_TITLE_ROWS, _MOST_COLUMNS = 30, 500
_HEADINGS = "cells:headings"


@dataclass(eq=False)
class Listed:
    table: Table
    item: Records
    heading_rows: Sequence[int]
    rows: list[int] = field(default_factory=list)

    @cached_property
    def paths(self) -> dict[int, list[str]]:
        return heading_paths(
            self.table, self.heading_rows, range(min(self.table.width, _MOST_COLUMNS))
        )

    def heading(self, at: int) -> str:
        return " ".join(self.paths[at])

    def shown(self, at: int) -> str:
        return f"{letters(at)}: {self.heading(at)[:60]}".removesuffix(": ")

    def cells(self, at: int) -> list[str]:
        return [self.table.rows[row][at] for row in self.rows]

    @cached_property
    def fits(self) -> dict[tuple[str, int], int]:
        """By our column's id and the table's column. Of several headings over a column, the lowest
        counts alone where together they name nothing."""
        found: dict[tuple[str, int], int] = {}
        for at, path in self.paths.items():
            own = {c.id: closeness(self.heading(at), c) for c in self.item.importable if path}
            if path[1:] and max(own.values()) < SAME:
                for column in self.item.importable:
                    if closeness(path[-1], column) >= SAME or (
                        closeness(path[0], column) >= SAME and len(path[-1]) < 4
                    ):
                        own[column.id] = SAME
            found |= {(name, at): fit for name, fit in own.items() if fit}
        return found

    def holds_figures(self, at: int) -> bool:
        own = kinds(self.cells(at))
        return own.count(FIGURE) + own.count(YEAR) > own.count(TEXT)

    @property
    def recognised(self) -> int:
        pairs = [pair for pair, fit in self.fits.items() if fit >= SAME]
        return min(len({name for name, _at in pairs}), len({at for _name, at in pairs}))

    @property
    def extent(self) -> str:
        return cell_range(
            [
                (self.heading_rows[0], 0),
                (max([*self.heading_rows, *self.rows]), self.table.width - 1),
            ]
        )


def _has_figures(row: str) -> bool:
    return FIGURE in row or YEAR in row


def _headed_at(table: Table, item: Records, at: int) -> Listed:
    """With the row below as a second row of headings, or of units, if it has no figures."""
    below = kinds(table.rows[at + 1]) if at + 1 < len(table.rows) else ""
    one = Listed(table, item, [at])
    if TEXT not in below or _has_figures(below) or kinds(table.rows[at]).count(TEXT) < 2:
        return one
    two = Listed(table, item, [at, at + 1])
    later = [kinds(row) for row in table.rows[at + 2 : at + 12]]
    is_over_figures = any(
        own == TEXT and any(row[c] in (FIGURE, YEAR) for row in later)
        for c, own in enumerate(below)
    )
    return two if is_over_figures and two.recognised >= one.recognised else one


def _begins_another(current: Listed, at: int) -> bool:
    """A row of texts over the figures, which names our columns or comes after a break."""
    rows, own = current.table.rows, kinds(current.table.rows[at])
    if _has_figures(own) or own.count(TEXT) < 2 or not current.rows:
        return False
    filled = len(rows[at - 1]) - rows[at - 1].count("")
    if rows[at] == rows[current.heading_rows[0]]:
        return filled == 1 and not any(rows[at - 2])
    below = kinds(rows[at + 1]) if at + 1 < len(rows) else ""
    is_over_figures = any(
        a == TEXT and b in (FIGURE, YEAR) for a, b in zip(own, below, strict=False)
    )
    return is_over_figures and (
        filled <= 1 or Listed(current.table, current.item, [at]).recognised > 1
    )


def _from(first: Listed) -> list[Listed]:
    table, found = first.table, [first]
    for at in range(first.heading_rows[-1] + 1, len(table.rows)):
        if at in found[-1].heading_rows or not kinds(table.rows[at]).strip(BLANK + GAP):
            continue
        if not found[-1].rows and is_numbering(table.rows[at]):
            continue
        if _begins_another(found[-1], at):
            found.append(_headed_at(table, first.item, at))
        else:
            found[-1].rows.append(at)
    return found


def lists_on(sheet: Table, item: Records) -> list[Listed]:
    table = sheet.merged_down
    filled = [at for at, row in enumerate(table.rows) if any(row)][:_TITLE_ROWS]
    guesses = [_headed_at(table, item, at) for at in filled]
    most = max(guess.recognised for guess in guesses)
    best = next(guess for guess in guesses if guess.recognised == most)
    earlier = (
        g
        for g in guesses
        if g.heading_rows[-1] < best.heading_rows[0] - 1 and 2 * g.recognised > max(most, 2)
    )
    first = next(earlier, best)
    found = _from(first)
    return found if any(each.recognised == most for each in found) else _from(best)


def _plausible(found: Sequence[Listed]) -> list[int]:
    """The places of those that name nearly as many of our columns as the best, and differ."""
    most = max(each.recognised for each in found)
    order = sorted(range(len(found)), key=lambda at: -found[at].recognised)
    contents: dict[object, int] = {}
    for at in order[:1] if most < 2 else order:
        if 4 * found[at].recognised >= 3 * most and (found[at].rows or not contents):
            contents.setdefault(
                tuple(tuple(found[at].table.rows[row]) for row in found[at].rows), at
            )
    return list(contents.values())


def find_list(proposal: Proposal, item: Records) -> Listed:
    proposal.pointers = {_HEADINGS: _("These are the &headings")}
    by_sheet = {table: lists_on(table, item) for table in proposal.source.tables}
    best = {table: found[_plausible(found)[0]] for table, found in by_sheet.items()}
    sheets = [table for table in best if not table.is_hidden and best[table].recognised > 1] or [
        *best
    ]
    sheet = proposal.choose_sheet([sheets[at] for at in _plausible([best[s] for s in sheets])])
    if pointed := sorted({row for row, _column in cells_in(proposal.answer(_HEADINGS), sheet)}):
        return _from(Listed(sheet.merged_down, item, pointed[-4:]))[0]
    found = by_sheet[sheet]
    names = {}
    for each in found:
        top = [readable(cell) for cell in each.table.rows[each.heading_rows[0]] if cell]
        names[each.extent] = f"{each.extent}: {', '.join(top[:4])[:60]}"
    return found[choose_block(proposal, names, _plausible(found))]
