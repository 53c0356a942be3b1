"""Inputs that are lists of things, such as groups or studies, each with mixed columns."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from types import MappingProxyType
from typing import Any, Protocol

from spectrumpy.core.inputs import Input
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _
from spectrumpy.text.numbers import is_missing, parse_number
from spectrumpy.text.words import plain

#: Column id to a number or a text. A blank cell is left out.
Record = Mapping[str, Any]
Rows = tuple[Record, ...]

YES_NO = {"no": N_("No"), "yes": N_("Yes")}


class InputLookup(Protocol):
    """What a list needs of its projection, to check its references to other lists."""

    def declaration(self, input_id: str) -> Input: ...

    def get(self, input_id: str) -> Any: ...


@dataclass(frozen=True, kw_only=True, eq=False)
class Column:
    """It holds numbers if it has `bounds`, and otherwise text."""

    id: str
    label: str
    help: str = ""
    unit: str = ""
    #: As an input's.
    unit_from: str = ""
    bounds: tuple[float, float] | None = None
    #: The most decimals shown.
    decimals: int = 2
    is_year: bool = False
    #: Option id to label. A function stands for a list that is costly to load.
    options: Mapping[str, str] | Callable[[], Mapping[str, str]] = field(default_factory=dict)
    #: The id of the `Records` whose names are options too.
    names_from: str = ""
    #: Whether any other text is taken as well.
    is_open: bool = False
    #: Another spelling to its option id. It raises InputError for an unknown one.
    find: Callable[[str], str] | None = None
    is_required: bool = False
    #: What a new row starts with.
    default: float | str | None = None
    #: Where this is false the cell is greyed out and not used.
    applies: Callable[[Record], bool] | None = None
    #: The column that is emptied when this one is filled.
    excludes: str = ""
    is_assumption: bool = False
    #: A regular expression for other headings under which it is imported.
    headings: str = ""

    @cached_property
    def own_options(self) -> Mapping[str, str]:
        return self.options() if callable(self.options) else self.options

    @property
    def heading(self) -> str:
        return f"{_(self.label)} ({_(self.unit)})" if self.unit else _(self.label)

    def is_used(self, row: Record) -> bool:
        return self.applies is None or self.applies(row)

    def choices(self, projection: InputLookup) -> dict[str, str]:
        """Each option's label in the user's language."""
        found = {option: _(label) for option, label in self.own_options.items()}
        if self.names_from:
            source = projection.declaration(self.names_from)
            assert isinstance(source, Records)
            found |= source.names(projection.get(source.id))
        return found

    def parse(self, text: str, mark: str, choices: Mapping[str, str]) -> float | str | None:
        """A cell as typed, pasted or imported. An option may be given by its first letters."""
        text = " ".join(text.split())
        if self.bounds:
            return None if is_missing(text) else parse_number(text, mark)
        if not text or not (choices or self.find):
            return text or None
        wanted = plain(text)
        for option, label in choices.items():
            if wanted in (plain(option), plain(label), plain(self.own_options.get(option, option))):
                return option
        if self.find:
            return self.find(text)
        if self.is_open:
            return text
        begun = [option for option, label in choices.items() if plain(label).startswith(wanted)]
        if len(begun) == 1 and wanted:
            return begun[0]
        raise self._not_offered(text, choices.values())

    def _not_offered(self, value: object, offered: Iterable[str]) -> InputError:
        names = list(offered)
        listed = ", ".join(names[:12]) + ("…" if len(names) > 12 else "")
        return InputError(
            _("“{value}” is not one of {options}.").format(value=value, options=listed)
        )

    def checked(self, value: object, bounds: tuple[float, float] | None = None) -> float | str:
        if self.bounds is None:
            if not isinstance(value, str) or not value.strip():
                raise InputError(_("expected a text."))
            is_closed = self.own_options and not self.is_open and not self.names_from
            if is_closed and value not in self.own_options:
                raise self._not_offered(value, self.own_options)
            return value
        if isinstance(value, bool) or not isinstance(value, int | float) or abs(value) > 1e300:
            raise InputError(_("“{text}” is not a number.").format(text=str(value)[:40]))
        low, high = bounds or self.bounds
        if not low <= value <= high:
            message = _("{value:.10g} is outside the range {low:.12g} to {high:.12g}.")
            raise InputError(message.format(value=value, low=low, high=high))
        return float(value)


@dataclass(frozen=True, kw_only=True, eq=False)
class Records(Input):
    """The user adds and removes the rows, unless `fixed_rows` supplies them."""

    columns: tuple[Column, ...]
    default: Sequence[Record] = ()
    #: The text column whose cells name the rows, each once. Other columns may refer to them.
    name: str = ""
    most: int = 5000
    #: The rows, with their default cells, where they follow from other inputs. What the user
    #: typed for a row that has gone is kept, in case it comes back.
    fixed_rows: Callable[[Any], Sequence[Record]] | None = None
    #: The columns that tell fixed rows apart. They are shown as the rows' headings.
    keys: tuple[Column, ...] = ()
    #: Cells that are not shown: of fixed rows, or of imported ones for `complete` to read.
    hidden: tuple[Column, ...] = ()
    #: (pattern, years): a column for each year, whose id is the year.
    yearly: tuple[Column, Callable[[Any], range]] | None = None
    #: The bounds of a row's numbers, where they differ from row to row.
    bounds_of: Callable[[Record], tuple[float, float]] | None = None
    help_of: Callable[[Record], str] | None = None
    #: For each row, what its blank cells stand for. The editor shows these in grey.
    implied: Callable[[Any], Sequence[Record]] | None = None
    #: An imported row to the same with what the file left out filled in.
    complete: Callable[[Record], Record] | None = None
    #: What is wrong with one row, as (column id, cause), if anything.
    row_rule: Callable[[Record], tuple[str, str] | None] | None = None
    #: What is wrong with the rows taken together, or "".
    rule: Callable[[Rows, Any], str] | None = None

    @cached_property
    def _by_id(self) -> dict[str, Column]:
        return {column.id: column for column in (*self.keys, *self.hidden, *self.columns)}

    @property
    def importable(self) -> tuple[Column, ...]:
        return (*self.columns, *(() if self.fixed_rows else self.hidden))

    def column(self, column_id: str) -> Column:
        if column_id not in self._by_id:
            if not (self.yearly and str(column_id).isdecimal() and len(column_id) == 4):
                message = _("{input} has no column “{name}”. The columns are: {known}.")
                known = ", ".join(column.id for column in (*self.keys, *self.columns))
                raise InputError(message.format(input=_(self.label), name=column_id, known=known))
            self._by_id[column_id] = replace(self.yearly[0], id=column_id, label=column_id)
        return self._by_id[column_id]

    def shown_columns(self, projection: InputLookup) -> tuple[Column, ...]:
        years = self.yearly[1](projection) if self.yearly else ()
        return (*self.columns, *(self.column(str(year)) for year in years))

    def names(self, rows: Iterable[Record]) -> dict[str, str]:
        """Each row's name, and that name as it is shown."""
        known = self.column(self.name).own_options
        names = (row[self.name] for row in rows if self.name in row)
        return {name: _(known[name]) if name in known else name for name in names}

    def key(self, row: Record) -> tuple[object, ...]:
        return tuple(row.get(column.id) for column in self.keys)

    def row_label(self, at: int, row: Record) -> str:
        columns = self.keys or ([self.column(self.name)] if self.name in row else [])
        parts = ((column.own_options, row.get(column.id, "")) for column in columns)
        texts = [_(known[cell]) if cell in known else str(cell) for known, cell in parts]
        return ", ".join(filter(None, texts)) or _("row {number}").format(number=at + 1)

    def fault(self, at: int, row: Record, column_id: str, cause: object) -> str:
        return f"{_(self.label)}, {self.row_label(at, row)}, {_(self.column(column_id).label)}: {cause}"

    def checked_cell(self, row: Record, column_id: str, value: object) -> float | str:
        return self.column(column_id).checked(
            value, self.bounds_of(row) if self.bounds_of else None
        )

    def _checked_row(self, at: int, row: Record) -> Record:
        cells: dict[str, object] = {}
        # The keys first: the other cells' bounds and the row's label depend on them.
        for column_id in dict.fromkeys([*(column.id for column in self.keys), *row]):
            self.column(column_id)
            if row.get(column_id) is not None:
                try:
                    is_key = self._by_id[column_id] in self.keys
                    cells[column_id] = (
                        self._by_id[column_id].checked(row[column_id])
                        if is_key
                        else self.checked_cell(cells, column_id, row[column_id])
                    )
                except InputError as error:
                    name = (
                        {self.name: row[self.name]} if isinstance(row.get(self.name), str) else {}
                    )
                    raise InputError(self.fault(at, cells | name, column_id, error)) from None
        return MappingProxyType(cells)

    def checked(self, rows: object, sound: Iterable[Record] = ()) -> Rows:
        """Each cell against its column. The `sound` rows have passed before."""
        is_list = isinstance(rows, list | tuple) and all(isinstance(row, Mapping) for row in rows)
        if not isinstance(rows, list | tuple) or not is_list or len(rows) > self.most:
            message = _("{input}: give a list of up to {most} rows.")
            raise InputError(message.format(input=_(self.label), most=self.most))
        passed = {id(row) for row in sound}
        checked = [
            row if id(row) in passed else self._checked_row(at, row) for at, row in enumerate(rows)
        ]
        seen = set()
        for at, row in enumerate(checked):
            if self.name in row and row[self.name] in seen:
                raise InputError(self.fault(at, row, self.name, _("two rows have this name.")))
            seen.add(row.get(self.name))
        return tuple(checked)

    def merged(self, fixed: Iterable[Record], typed: Iterable[Record]) -> Rows:
        """The fixed rows with what was typed in them."""
        own = {self.key(row): row for row in typed}
        return tuple({**row, **own.get(self.key(row), {})} for row in fixed)

    def departures(self, fixed: Iterable[Record], before: Rows, rows: Rows) -> Rows:
        """What there is to keep of `rows`: the cells that differ from the fixed ones. Rows that
        are not among `rows` stay as they were `before`."""
        defaults, kept = (
            {self.key(row): row for row in fixed},
            {self.key(row): row for row in before},
        )
        for row in rows:
            key = self.key(row)
            own = {
                name: cell for name, cell in row.items() if cell != defaults.get(key, {}).get(name)
            }
            kept.pop(key, None)
            if own:
                kept[key] = MappingProxyType(
                    {c.id: row[c.id] for c in self.keys if c.id in row} | own
                )
        return tuple(kept.values())

    def row_fault(self, row: Record) -> tuple[str, str] | None:
        for column in self.columns:
            if column.is_required and column.id not in row and column.is_used(row):
                return column.id, _("this must be filled in.")
        return self.row_rule(row) if self.row_rule else None

    def problem(self, projection: InputLookup) -> str:
        """Why the rows cannot be calculated with, or ""."""
        rows = projection.get(self.id)
        references = {
            column: column.choices(projection) for column in self.columns if column.names_from
        }
        for at, row in enumerate(rows):
            for column, choices in references.items():
                if column.id in row and column.is_used(row) and row[column.id] not in choices:
                    return self.fault(
                        at, row, column.id, column._not_offered(row[column.id], choices.values())
                    )
            if fault := self.row_fault(row):
                return self.fault(at, row, *fault)
        reason = self.rule(rows, projection) if self.rule else ""
        return f"{_(self.label)}: {reason}" if reason else ""

    def renamed(self, rows: Rows, source: str, names: Mapping[str, str]) -> Rows:
        """The rows with their references to the `Records` called `source` brought up to date."""
        ids = [column.id for column in (*self.keys, *self.columns) if column.names_from == source]

        def follow(row: Record) -> Record:
            changes = {each: names[row[each]] for each in ids if row.get(each) in names}
            return MappingProxyType({**row, **changes}) if changes else row

        return tuple(map(follow, rows))
