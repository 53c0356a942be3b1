"""The rows of a list, once its columns are settled."""

import re
from collections.abc import Mapping
from dataclasses import replace

from spectrumpy.core.projection import Projection
from spectrumpy.core.records import Column, Record, Records
from spectrumpy.files.records.columns import Matched
from spectrumpy.files.records.headings import MONTHS
from spectrumpy.files.records.lists import Listed
from spectrumpy.files.records.measures import count_before_percent
from spectrumpy.files.records.totals import sums_of_others
from spectrumpy.files.tables import letters, readable
from spectrumpy.files.tables.cells import DATED, dated, kind, parts
from spectrumpy.files.tables.labels import Label, blanks_mean_above
from spectrumpy.files.tables.proposal import Proposal, listed
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import is_missing, is_number, parse_number, ungrouped
from spectrumpy.text.vocabulary import Words

_TOTAL = Words(r"(grand )?total\w*( \w+)?|all groups|sum|ensemble|(всего|итого)( \w+)?")


def _is_remark(cells: list[str], found: Listed, columns: Mapping[Column, Matched]) -> bool:
    """A footnote, a subheading, a total, the headings again, or a name alone where figures are needed."""
    needs_figures = any(c.bounds and c.is_required and c.applies is None for c in columns)
    mapped = [
        cells[m.at] for c, m in columns.items() if cells[m.at] and (c.bounds or not needs_figures)
    ]
    is_lone_text = sum(map(bool, cells)) == 1 and not any(map(is_number, cells))
    is_total = cells is found.table.rows[found.rows[-1]] or found.item.id == "mot_groups"
    is_total = is_total and any(
        _TOTAL.is_all_of(cells[m.at])
        for c, m in columns.items()
        if c.is_required and not c.bounds and not c.names_from
    )
    is_heading = any(cells == found.table.rows[row] for row in found.heading_rows)
    return not mapped or is_lone_text or is_heading or is_total


def _as_number(column: Column, text: str, matched: Matched, mark: str) -> str:
    """In the column's own unit, and without bounds, a footnote or the words around a year."""
    if column.is_year:
        found = (
            dated(text)
            if kind(text) == DATED and not re.fullmatch(r"[\d\s/–-]{6,9}", text)
            else None
        )
        return str(found.year) if found else text
    is_count = column.unit != "%" and bool(column.excludes)
    text = (is_count and count_before_percent(text)) or parts(text).estimate or text
    scale = matched.scale
    if column.decimals == 0 and column.unit in ("", "people") and scale == 1 and not mark:
        text = ungrouped(text)
    if text.endswith("%") and matched.unit:
        if column.unit != "%" and column.bounds != (0, 1):
            raise InputError(_("this is a percent, and a number of people is needed."))
        scale = 1 if column.unit == "%" else 0.01
    return f"{parse_number(text, mark) * scale:.14e}" if scale != 1 and is_number(text) else text


def _named(item: Records, row: Record, column_id: str, cause: object) -> str:
    """With the ids too where they differ from the labels, because the file may use either."""
    pairs = [(item.row_label(0, row), row[item.name])] if item.name in row else []
    pairs.append((_(item.column(column_id).label), column_id))
    names = (label if label == name else f"{label} ({name})" for label, name in pairs)
    return f"{', '.join(names)}: {cause}"


class RowReader:
    def __init__(
        self,
        proposal: Proposal,
        found: Listed,
        columns: Mapping[Column, Matched],
        projection: Projection,
    ) -> None:
        self._proposal, self._table, self._item = proposal, found.table, found.item
        self._columns = dict(
            sorted(columns.items(), key=lambda pair: pair[0].id != found.item.name)
        )
        self._choices = {column: column.choices(projection) for column in columns}
        self.remarks = [r for r in found.rows if _is_remark(found.table.rows[r], found, columns)]
        self.rows = sorted({*found.rows} - {*self.remarks})
        places = {column.id: matched.at for column, matched in columns.items()}
        self._totals = sums_of_others(found, self.rows, places)
        self.rows = sorted({*self.rows} - {*self._totals})
        self._in_months = [
            c for c, m in columns.items() if c.id == "ages" and MONTHS.found_in(found.heading(m.at))
        ]
        #: For each column, the texts that were no plain numbers, and what was made of them.
        self._made_out: dict[Column, dict[str, object]] = {}

    def subheadings(self) -> list[str]:
        """For each row that is read, the text that stands alone in a row above it, or ""."""
        texts = {row: [cell for cell in self._table.rows[row] if cell] for row in self.remarks}
        found, current = [], ""
        for row in sorted([*self.rows, *self.remarks]):
            if row not in texts:
                found.append(current)
            elif len(texts[row]) == 1:
                current = texts[row][0]
        return found

    def _texts(self, column: Column) -> list[str]:
        """A name that is needed, and is written once for several rows, is carried down."""
        at = self._columns[column].at
        label = Label(at, "", [self._table.rows[row][at] for row in self.rows])
        if column in self._in_months:
            return [
                f"{text} months" if text[-1:].isdigit() else text
                for text in map(readable, label.texts)
            ]
        is_label = column.is_required and not column.bounds and column.id != self._item.name
        numbering = Label(None, "", [*map(str, self.rows)])
        if is_label and column.applies is None and blanks_mean_above(label, [numbering]):
            message = _("Blanks in column {column} were taken as the name above.")
            self._proposal.say(message.format(column=letters(at)))
            return label.carried_down().texts
        return label.texts

    def _cell(self, column: Column, text: str) -> Record:
        mark, choices = self._table.mark, self._choices[column]
        own = (
            _as_number(column, text, self._columns[column], mark)
            if column.bounds
            else readable(text)
        )
        # It may name a row further down.
        parser = (
            replace(column, is_open=True) if column.names_from == self._item.id and text else column
        )
        value = parser.parse(own, mark, choices)
        if column.bounds and not (is_missing(text) or is_number(text)):
            self._made_out.setdefault(column, {})[text] = value
        return {} if value is None else {column.id: self._item.checked_cell({}, column.id, value)}

    def _record(self, number: int, texts: Mapping[Column, str]) -> Record:
        item, table, row = self._item, self._table, dict[str, object]()
        for column, matched in self._columns.items():
            try:
                if (number, matched.at) in table.uncalculated:
                    raise InputError
                row |= self._cell(column, texts[column])
            except InputError as error:
                raise table.error(number, matched.at, _named(item, row, column.id, error)) from None
        completed = item.complete(row) if item.complete else row
        if fault := item.row_fault(completed):
            at = next((m.at for c, m in self._columns.items() if c.id == fault[0]), None)
            raise table.error(number, at, _named(item, completed, *fault))
        return completed

    def records(self) -> list[Record]:
        """The first bad cell is refused with its place."""
        if not self.rows:
            raise InputError(
                _("{file} has no rows below its headings.").format(file=self._table.name)
            )
        if len(self.rows) > self._item.most:
            message = _("{input}: give a list of up to {most} rows.")
            raise InputError(message.format(input=_(self._item.label), most=self._item.most))
        if self.remarks:
            message = _("These rows hold no figures, and were passed over: {rows}.")
            self._proposal.say(message.format(rows=listed((str(r + 1) for r in self.remarks), 10)))
        if self._totals:
            message = _("These rows are the totals of others, and were passed over: {rows}.")
            self._proposal.say(message.format(rows=listed((str(r + 1) for r in self._totals), 10)))
        texts = {column: self._texts(column) for column in self._columns}
        found = [
            self._record(row, {column: own[at] for column, own in texts.items()})
            for at, row in enumerate(self.rows)
        ]
        for column, readings in self._made_out.items():
            pairs = (
                f"{text} → {'–' if v is None else format(v, '.10g')}"
                for text, v in readings.items()
            )
            message = _("{column} was read so: {cells}")
            self._proposal.say(message.format(column=_(column.label), cells=listed(pairs, 4)))
        return found
