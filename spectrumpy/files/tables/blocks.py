"""The tables of years on a sheet: each one's titles, heading rows and rows of figures."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from spectrumpy.files.tables.cells import (
    BLANK,
    DATED,
    FIGURE,
    GAP,
    TEXT,
    YEAR,
    YEAR_WORDS,
    dated,
    is_numbering,
    kind,
    kinds,
)
from spectrumpy.files.tables.table import Table, cell_range, readable

_MOST_HEADING_ROWS = 4


def heading_paths(table: Table, rows: Sequence[int], columns: range) -> dict[int, list[str]]:
    """Each column's headings from the top down. One that has others under it also stands over
    the blanks to its right, as it does when cells are merged."""
    paths: dict[int, list[str]] = {column: [] for column in columns}
    for at, row in enumerate(rows):
        spread = ""
        for column in columns:
            text = readable(table.rows[row][column])
            has_below = any(table.rows[r][column] not in ("", text) for r in rows[at + 1 :])
            spread = (text or spread) if has_below else ""
            text = text or spread
            is_tag = text.startswith("#")  # Humanitarian data have a row of such tags.
            if text and not is_tag and kind(text) != GAP and text not in paths[column]:
                paths[column].append(text)
    return paths


@dataclass
class Block:
    table: Table
    columns: range
    #: Whether the years are in its headings. Otherwise they are in one of `year_columns`.
    is_across: bool
    titles: list[str] = field(default_factory=list)
    heading_rows: list[int] = field(default_factory=list)
    rows: list[int] = field(default_factory=list)
    #: For each row, the text that stands alone in a row above it, such as "Urban".
    sections: list[str] = field(default_factory=list)
    footnotes: list[str] = field(default_factory=list)

    @cached_property
    def headings(self) -> dict[int, list[str]]:
        return heading_paths(self.table, self.heading_rows, self.columns)

    def heading(self, column: int) -> str:
        return " ".join(self.headings[column])

    def cells(self, column: int) -> list[str]:
        return [self.table.rows[row][column] for row in self.rows]

    @cached_property
    def year_columns(self) -> dict[int, float]:
        """Each column that could hold the years, and how convincing it is, the best first."""
        scores = {c: _year_score([*self.headings[c], *self.cells(c)]) for c in self.columns}
        ranked = sorted(scores, key=lambda column: -scores[column])
        return {column: scores[column] for column in ranked if scores[column] > 0}

    @property
    def extent(self) -> str:
        top = min(self.heading_rows + self.rows)
        return cell_range([(top, self.columns[0]), (self.rows[-1], self.columns[-1])])


def _year_score(line: Sequence[str]) -> float:
    """Its different years, less its other figures. A worded year counts half, and a line that is
    headed "Year" counts more."""
    texts = {text: kind(text) for text in set(line)}
    is_headed = any(own == TEXT and YEAR_WORDS.is_all_of(text) for text, own in texts.items())
    weights: dict[int, float] = {}
    for text, own in texts.items():
        if (is_headed or own in (YEAR, DATED)) and (found := dated(text)):
            weights[found.year] = max(weights.get(found.year, 0), 0.5 if found.rest else 1)
    if not weights:
        return 0
    if is_headed:
        return 3 * sum(weights.values())
    return sum(weights.values()) - 0.9 * sum(own == FIGURE for own in texts.values())


def _count(row: str, wanted: str) -> int:
    return sum(map(row.count, wanted))


class _Splitter:
    """Goes down a sheet. The rows between two rows of figures may begin a new block."""

    def __init__(self, table: Table) -> None:
        self._table, self._kinds = table, [kinds(row) for row in table.rows]
        lines = [at for at, row in enumerate(self._kinds) if _count(row, YEAR + DATED)]
        lines = [at for at in lines if FIGURE not in self._kinds[at] and not self._is_lone(at)]
        across = max((_year_score(table.rows[at]) for at in lines), default=0)
        down = max(map(_year_score, zip(*table.rows, strict=True)), default=0)
        self._is_across = across > max(down, 0)
        most = max((_count(self._kinds[at], YEAR + DATED) for at in lines), default=0)
        self._year_rows = {
            at for at in lines if _count(self._kinds[at], YEAR + DATED) >= min(most, 2)
        }
        self._blocks: list[Block] = []

    def _is_lone(self, at: int) -> bool:
        return _count(self._kinds[at], BLANK) == self._table.width - 1

    def _text(self, at: int) -> str:
        return " ".join(readable(cell) for cell in self._table.rows[at] if cell)

    def _has_over(self, at: int, own: str, other: int, others: str) -> bool:
        pairs = zip(self._kinds[at], self._kinds[other], strict=True)
        return any(first in own and second in others for first, second in pairs)

    def _holds_figures(self, at: int, waiting: list[int]) -> bool:
        row = self._kinds[at]
        if self._is_across and at in self._year_rows:
            return False
        if _count(row, FIGURE + YEAR):
            # Headings may be figures, as 2.5% and 97.5% are.
            first = next(filter(None, self._table.rows[at]))
            return bool(_count(row, YEAR + DATED)) or not YEAR_WORDS.is_all_of(first)
        if self._is_lone(at):
            return False
        if not self._is_across:
            last = self._blocks[-1].rows[-1] if self._blocks else -2
            follows = last == at - 1 and self._has_over(at, DATED, last, YEAR + DATED)
            return follows or (DATED in row and GAP in row)
        above = [*(self._blocks[-1].heading_rows if self._blocks else ()), *waiting]
        years = [other for other in above if other in self._year_rows]
        return bool(years) and not self._has_over(at, TEXT, years[-1], YEAR + DATED)

    def _heading_rows(self, waiting: list[int], first: int) -> list[int]:
        """Those that have texts over the figures, and stand together."""
        if self._is_across:
            years = [at for at in waiting if at in self._year_rows][-1:]
            over = [at for at in waiting if years and self._has_over(at, TEXT, years[0], YEAR)]
            found = sorted({*years, *over})
            start = years[0] if years else 0
        else:
            left = len(self._kinds[first]) - len(self._kinds[first].lstrip(BLANK))
            found = [
                at
                for at in waiting
                if self._has_over(at, TEXT + DATED, first, FIGURE + YEAR + GAP + BLANK)
                and self._kinds[at][left + 1 :].strip(BLANK + GAP)
            ]
            start = max(
                found[::-1], key=lambda at: _count(self._kinds[at], TEXT + DATED), default=0
            )
        while start - 1 in found:
            start -= 1
        # Headings that repeat, such as "Estimate", need those above them, even across an empty row.
        own = [cell for cell in self._table.rows[start] if kind(cell) == TEXT]
        if found and len(set(own)) < len(own):
            start = max((at for at in found if at < start), default=start)
        return [at for at in found if at >= start][-_MOST_HEADING_ROWS:]

    def _add(self, at: int, waiting: list[int]) -> None:
        last = self._blocks[-1] if self._blocks else None
        if last and not waiting:
            last.sections.append(last.sections[-1])
            last.rows.append(at)
            return
        headings = self._heading_rows(waiting, at)
        top = min(headings, default=at if last is None else -1)
        titles = [self._text(row) for row in waiting if row < top]
        lone = [self._text(row) for row in waiting if row > top and self._is_lone(row)]
        lone = [text for text in lone if text not in map(self._text, headings)]
        is_same = last and [*map(self._text, headings)] == [*map(self._text, last.heading_rows)]
        if last is None or (headings and not (is_same and titles in ([], last.titles))):
            if last and not last.heading_rows and len(last.rows) == 1:  # Such as "Round: 2024".
                titles = [*last.titles, self._text(self._blocks.pop().rows[0]), *titles]
            last = Block(self._table, range(self._table.width), self._is_across, titles, headings)
            self._blocks.append(last)
        last.sections.append(lone[-1] if lone else "".join(last.sections[-1:]))
        last.rows.append(at)

    def blocks(self) -> list[Block]:
        waiting: list[int] = []
        for at, row in enumerate(self._kinds):
            if not row.strip(BLANK + GAP) or (waiting and is_numbering(self._table.rows[at])):
                continue
            if self._holds_figures(at, waiting):
                self._add(at, waiting)
                waiting = []
            else:
                waiting.append(at)
        if self._blocks:
            self._blocks[-1].footnotes = [self._text(at) for at in waiting[:20]]
        return self._blocks


def _side_by_side(block: Block) -> Iterator[Block]:
    """A later column of years begins a table of its own, if it has the first one's heading or
    comes after an empty column."""
    first, *others = sorted(block.year_columns)
    starts = [block.columns.start]
    for before, column in zip([first, *others], others, strict=False):
        between = range(before + 1, column)
        empty = [c for c in between if not block.headings[c] and not any(block.cells(c))]
        has_figures = any(FIGURE in kinds(block.cells(c)) for c in between)
        if has_figures and (empty or block.headings[column][-1:] == block.headings[first][-1:]):
            starts.append(empty[-1] + 1 if empty else max(column - first, before + 2))
    for start, stop in zip(starts, [*starts[1:], block.columns.stop], strict=True):
        kept = [at for at, row in enumerate(block.rows) if any(block.table.rows[row][start:stop])]
        rows, sections = [block.rows[at] for at in kept], [block.sections[at] for at in kept]
        yield replace(block, columns=range(start, stop), rows=rows, sections=sections)


def blocks_of(table: Table) -> list[Block]:
    found = []
    for block in _Splitter(table.merged_down).blocks():
        if block.is_across:
            found += [block] if block.heading_rows else []
        elif len(block.year_columns) > 1:
            found += [part for part in _side_by_side(block) if part.year_columns]
        elif block.year_columns:
            found.append(block)
    return found
