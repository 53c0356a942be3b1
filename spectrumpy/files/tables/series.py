"""A block's figures as series over the years, each with the texts that describe it.

Long and wide tables, with years down or across, all come to this one form.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from spectrumpy.core.years import EARLIEST_YEAR, LATEST_YEAR
from spectrumpy.files.tables.blocks import Block
from spectrumpy.files.tables.cells import DATED, FIGURE, TEXT, YEAR, dated, kinds
from spectrumpy.files.tables.labels import CODE, Label, blanks_mean_above, telling
from spectrumpy.files.tables.table import Cell, Table, letters, readable
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _


class Entry(NamedTuple):
    year: int
    text: str
    cell: Cell
    year_cell: Cell


@dataclass(eq=False)
class Series:
    #: Its headings, and those texts of its rows that tell it from other series.
    labels: tuple[str, ...]
    #: The country as the table names it, where it lists countries.
    country: str = ""
    entries: list[Entry] = field(default_factory=list)
    #: How the user picks it: its column's letter or its row's number where that is enough.
    id: str = ""

    @property
    def name(self) -> str:
        return ", ".join(self.labels)

    @property
    def shown(self) -> str:
        place = _("row {number}").format(number=self.id) if self.id.isdecimal() else self.id
        return f"{place}: {self.name}" if self.name else place

    @property
    def cells(self) -> list[Cell]:
        return [entry.cell for entry in self.entries]


def not_a_year(table: Table, row: int, column: int) -> InputError:
    cause = _("“{text}” is not a year from {earliest} to {latest}.")
    text = readable(table.rows[row][column])[:40]
    return table.error(
        row, column, cause.format(text=text, earliest=EARLIEST_YEAR, latest=LATEST_YEAR)
    )


class Layout:
    """Which columns of a block hold years, figures and labels."""

    def __init__(self, block: Block, year_column: int | None = None) -> None:
        self.block, self.table = block, block.table
        self.year_column = next(iter(block.year_columns)) if not block.is_across else None
        self.year_column = self.year_column if year_column is None else year_column
        self.figure_columns = [column for column in block.columns if self._holds_figures(column)]
        if not self.figure_columns:  # The texts that stand in their place will be refused by name.
            after = block.columns[block.columns.index(self.year_column or block.columns[0]) + 1 :]
            self.figure_columns = [column for column in after if any(block.cells(column))][-1:]
        self.labels = [
            Label(
                column, block.heading(column), [*map(readable, block.cells(column))]
            ).spelt_alike()
            for column in block.columns
            if column not in (self.year_column, *self.figure_columns) and any(block.cells(column))
        ]
        if any(block.sections) and not any(label.countries for label in self.labels):
            self.labels.insert(0, Label(None, "", block.sections))
        self.years = self._years()
        #: For each label with blanks, whether they stand for the text above. None is unsure.
        self.blanks = {
            label: blanks_mean_above(
                label, [self.years, *(o for o in self.labels if o is not label)]
            )
            for label in self.labels
            if not all(label.texts)
        }

    def _holds_figures(self, column: int) -> bool:
        if self.block.is_across:
            return any(map(dated, self.block.headings[column]))
        own = Counter(kinds(self.block.cells(column)))
        is_other_years = column in self.block.year_columns and not own[FIGURE] and own[DATED]
        numbers = 4 * (own[FIGURE] + own[YEAR])
        return (
            column != self.year_column and not is_other_years and numbers > own[TEXT] + own[DATED]
        )

    def _years(self) -> Label:
        """A year that is written once stands for the rows below it."""
        if self.year_column is None:
            return Label(None, "", [""] * len(self.block.rows))
        years = Label(self.year_column, "", self.block.cells(self.year_column))
        return years.carried_down() if blanks_mean_above(years, self.labels) else years

    def filled_labels(self, carries: Callable[[Label], bool]) -> list[Label]:
        """`carries` settles the blanks that are unsure."""
        return [
            label.carried_down()
            if label in self.blanks
            and (self.blanks[label] or (self.blanks[label] is None and carries(label)))
            else label
            for label in self.labels
        ]


class Gathered:
    """The series of some of a block's rows."""

    def __init__(
        self,
        layout: Layout,
        labels: list[Label],
        places: dict[int, str],
        says: Callable[[str], object],
    ) -> None:
        """`places` has the rows that are wanted, by their order in the block, each with its country."""
        self.layout, self._block = layout, layout.block
        #: Rows with no year, such as a total.
        self.passed_over: list[int] = []
        #: Why the figures cannot be read as they stand.
        self.error: InputError | None = None
        kept = [at for at in places if self._has_year(at)]
        self._rows = [self._block.rows[at] for at in kept]
        self._years = layout.years.of_rows(kept).texts
        self._countries = [places[at] for at in kept]
        own = [label.of_rows(kept) for label in labels]
        worded = [label for label in own if {*kinds(label.texts)} != {FIGURE}]
        varying = [label for label in own if len(set(label.texts)) > 1]
        constant = [label for label in worded if label not in varying and not label.is_remark]
        found = [dated(text) for text in self._years]
        rests = Label(None, "", [each.rest if each else "" for each in found])
        fixed = [Label(None, "", [str(each and each.year) for each in found])]
        fixed.append(Label(None, "", self._countries))
        varying += [rests] if len(set(rests.texts)) > 1 else []
        self._telling = telling(varying, fixed, says)
        #: The columns of texts that play no part.
        self.unused = [label for label in varying if label not in self._telling and label.heading]
        #: What is said of all the series.
        self.context = [text for label in constant for text in label.texts[:1] if text]
        if self._block.is_across:
            self.context += [label.heading for label in worded if not label.is_remark]
            named = [label for label in constant if not CODE.found_in(label.heading)]
            self._telling = self._telling or named
        has_countries = any(label.countries for label in layout.labels)
        self._telling += [
            e for e in constant if e.narrows(has_countries) and e not in self._telling
        ]
        self.series = self._series()

    def _has_year(self, at: int) -> bool:
        text, column = self.layout.years.texts[at], self.layout.year_column
        if column is None or dated(text):
            return True
        row = self._block.rows[at]
        is_total = not text and row == self._block.rows[-1] and bool(self.layout.labels)
        if is_total or (text and not re.search(r"[0-9]|=…", text)):
            self.passed_over.append(row)
        elif any(self._block.table.rows[row][c] for c in self.layout.figure_columns):
            self.error = self.error or not_a_year(self._block.table, row, column)
        return False

    def _columns(self) -> Iterator[tuple[int, int, tuple[str, ...]]]:
        """Each column of figures, its year if it has one, and its headings without that."""
        for column in self.layout.figure_columns:
            path = self._block.headings[column]
            found = [dated(text) if self._block.is_across else None for text in path]
            texts = (each.rest if each else text for each, text in zip(found, path, strict=True))
            yield (
                column,
                next((each.year for each in found[::-1] if each), 0),
                tuple(filter(None, texts)),
            )

    def _series(self) -> list[Series]:
        cells, found = self._block.table.rows, dict[object, Series]()
        columns, year_column = list(self._columns()), self.layout.year_column
        year_row = max(
            self._block.heading_rows, key=lambda r: kinds(cells[r]).count(YEAR), default=0
        )
        for at, row in enumerate(self._rows):
            texts = tuple(label.texts[at] for label in self._telling if label.texts[at])
            own = dated(self._years[at])
            for column, year, headings in columns:
                key = self._countries[at], texts, headings, None if year else column
                if key not in found:
                    found[key] = Series((*texts, *headings), self._countries[at])
                year_cell = (year_row, column) if year_column is None else (row, year_column)
                entry = Entry(
                    own.year if own else year, cells[row][column], (row, column), year_cell
                )
                found[key].entries.append(entry)
        own_kinds = {each: {*kinds([e.text for e in each.entries])} for each in found.values()}
        series = [each for each in own_kinds if own_kinds[each] & {FIGURE, YEAR}]
        series = series or [each for each in own_kinds if TEXT in own_kinds[each]]
        _give_ids(series, self._block.is_across)
        return series


def _give_ids(series: list[Series], is_across: bool) -> None:
    """Where several share a column or a row, the others are known by their first cells."""
    firsts = [each.entries[0].cell for each in series]
    lines = [str(row + 1) if is_across else letters(column) for row, column in firsts]
    counts = Counter(lines)
    for each, line, (row, column) in zip(series, lines, firsts, strict=True):
        is_first_of_row = is_across and counts.pop(line, 0)
        each.id = line if is_first_of_row or counts[line] == 1 else f"{letters(column)}{row + 1}"
