"""A projection: a title, years, active modules, their inputs and source notes."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Mapping, Sequence
from collections.abc import Set as AbstractSet
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from spectrumpy.core.arrays import Array, frozen
from spectrumpy.core.cautions import blocking
from spectrumpy.core.inputs import (
    SAVED,
    YEAR,
    Axis,
    Choice,
    Condition,
    Input,
    Names,
    Quantity,
    SavedResult,
)
from spectrumpy.core.module import Module
from spectrumpy.core.records import Records, Rows
from spectrumpy.core.results import Results
from spectrumpy.core.snapshot import Inputs
from spectrumpy.core.years import EARLIEST_YEAR, LATEST_YEAR, Yearly, span
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _

Stored = Array | Yearly | str | tuple[str, ...] | Rows | Mapping[str, Any]


def setting_order(item: Input) -> int:
    """For setting many inputs: names size the axes, choices reset other inputs, and fixed rows
    follow from all the rest."""
    return 2 if isinstance(item, Records) and item.fixed_rows else int(isinstance(item, Quantity))


def _renames(old: Sequence[Any], new: Sequence[Any]) -> dict[str, str]:
    """Each name that a new one has taken the place of, to that new one."""
    pairs = zip(old, new, strict=True) if len(old) == len(new) else ()
    return {was: now for was, now in pairs if was and now and was not in new and now not in old}


class Projection:
    """Inputs that were never set follow their defaults. Stored values are immutable, so a copy
    is cheap enough to serve as an editor's draft or an undo step."""

    def __init__(
        self, modules: Sequence[Module], title: str, first_year: int, last_year: int
    ) -> None:
        self.modules = tuple(modules)
        self.title = title
        self.notes: dict[str, str] = {}
        #: Where the inputs came from, such as EasyProj's country and variant.
        self.origin: dict[str, str] = {}
        self.declarations = {item.id: item for module in modules for item in module.inputs}
        tabs = [tab for module in modules for tab in module.tabs]
        self._tab_conditions = {item.id: tab.applies for tab in tabs for item in tab.inputs}
        self._years = span(first_year, last_year)
        self._active = frozenset(module.id for module in modules if module.always_on)
        self._values: dict[str, Stored] = {}
        self._results: Results | None = None

    def copy(self) -> Projection:
        twin = copy.copy(self)
        twin.notes, twin.origin = dict(self.notes), dict(self.origin)
        twin._values = dict(self._values)
        return twin

    @property
    def years(self) -> range:
        return self._years

    def set_years(self, first_year: int, last_year: int) -> list[str]:
        """Change the span, keeping what was entered for every year. Returns notices."""
        former = self._years.start
        self._years = span(first_year, last_year)
        self._results = None
        if former == first_year:
            return []
        hooks = [module.first_year_moved for module in self.modules if module.first_year_moved]
        return [notice for hook in hooks for notice in hook(self, former)]

    @property
    def active_modules(self) -> tuple[Module, ...]:
        return tuple(module for module in self.modules if module.id in self._active)

    @property
    def used_modules(self) -> tuple[Module, ...]:
        """The active modules, less a blank one beside others that can do without it.
        Where all are blank, they are those that the user chose."""
        active = self.active_modules
        needed = {module.extends for module in active}
        blank = [m for m in active if m.is_blank and m.id not in needed and m.is_blank(self)]
        filled = tuple(module for module in active if module not in blank)
        return filled or tuple(module for module in active if not module.always_on) or active

    @property
    def country(self) -> str:
        """The ISO code of EasyProj's country or of an imported file's, or ""."""
        return self.origin.get("country") or self.origin.get("place", "")

    def is_active(self, module_id: str) -> bool:
        return module_id in self._active

    def activate(self, module_ids: Iterable[str]) -> None:
        """Make these the active modules. The others keep their inputs."""
        wanted, known = {*module_ids}, [module.id for module in self.modules]
        for unknown in wanted.difference(known):
            raise InputError(
                _("There is no module “{name}”. The modules are: {known}.").format(
                    name=unknown, known=", ".join(known)
                )
            )
        self._active = frozenset(m.id for m in self.modules if m.always_on or m.id in wanted)
        self._results = None

    def declaration(self, input_id: str) -> Input:
        if input_id not in self.declarations:
            raise InputError(
                _("There is no input “{name}”. The inputs are: {known}.").format(
                    name=input_id, known=", ".join(self.declarations)
                )
            )
        return self.declarations[input_id]

    def items(self, axis: Axis) -> tuple[str, ...]:
        """The headings along an axis."""
        if axis is YEAR:
            return tuple(map(str, self._years))
        return self.get(axis.names_from) if axis.names_from else tuple(map(_, axis.items))

    def _length(self, axis: Axis) -> int:
        if axis is YEAR:
            return len(self._years)
        return len(self.get(axis.names_from) if axis.names_from else axis.items)

    def meets(self, condition: Condition) -> bool:
        if condition is None:
            return True
        if condition[1] == SAVED:
            return bool(self.get(condition[0]))
        # A choice that does not apply itself counts as its default.
        is_used = self.applies(self.declaration(condition[0]))
        return (self.get if is_used else self.default)(condition[0]) == condition[1]

    def applies(self, item: Input) -> bool:
        conditions = item.applies, self._tab_conditions.get(item.id)
        return not item.is_retired and all(map(self.meets, conditions))

    def get(self, input_id: str) -> Any:
        """A read-only array over the projection's years, an option id, or a tuple of names or rows."""
        item = self.declaration(input_id)
        value = self._values.get(input_id)
        if value is None:
            return self.default(input_id)
        if isinstance(item, Records) and item.fixed_rows:
            return item.merged(item.fixed_rows(self), self._rows(item))
        if isinstance(value, Yearly) and isinstance(item, Quantity):
            return value.during(self._years, item.zero_before, item.zero_after)
        return value

    def default(self, input_id: str) -> Any:
        item = self.declaration(input_id)
        if isinstance(item, Choice | Names):
            return item.default(self) if callable(item.default) else item.default
        if isinstance(item, Records):
            return tuple(item.fixed_rows(self) if item.fixed_rows else item.default)
        if not isinstance(item, Quantity):
            return {}
        value = item.default(self) if callable(item.default) else item.default
        array, shape = frozen(value), tuple(map(self._length, item.axes))
        return array if array.shape == shape else np.broadcast_to(array, shape)

    def is_at_default(self, input_id: str) -> bool:
        value, default = self.get(input_id), self.default(input_id)
        if isinstance(self.declaration(input_id), Records):
            return value == default and (self.stored(input_id) or value) == value
        return np.array_equal(value, default) if isinstance(value, np.ndarray) else value == default

    def stored(self, input_id: str) -> Stored | None:
        """What was set, with any years outside the projection; None for a default."""
        return self._values.get(input_id)

    def set(self, input_id: str, value: Any, *, follow_names: bool = True) -> None:
        """Set an input. A single number fills every cell. Refused values change nothing.
        Without `follow_names`, as when a file is read, other inputs do not adapt to this one."""
        item = self.declaration(input_id)
        if isinstance(item, Choice):
            self._set_choice(item, item.checked(value), follow_names)
        elif isinstance(item, Names):
            self._set_names(item, item.checked(value))
        elif isinstance(item, Records):
            self._set_records(item, value, follow_names)
        elif isinstance(item, SavedResult):
            self._values[input_id] = item.checked(value)
        elif isinstance(item, Quantity) and item.is_yearly:
            self.set_yearly(input_id, self._years, value)
        elif isinstance(item, Quantity):
            self._values[input_id] = item.checked(value, [self.items(axis) for axis in item.axes])
        self._results = None

    def set_yearly(self, input_id: str, years: range, values: ArrayLike) -> None:
        """Set a yearly input for `years`, which may reach beyond the projection's."""
        item = self.declaration(input_id)
        if not (isinstance(item, Quantity) and item.is_yearly):
            raise InputError(_("{input} does not vary by year.").format(input=_(item.label)))
        if not EARLIEST_YEAR <= years.start < years.stop <= LATEST_YEAR + 1:
            raise InputError(
                _("{input}: the years must lie within {earliest}-{latest}.").format(
                    input=_(item.label), earliest=EARLIEST_YEAR, latest=LATEST_YEAR
                )
            )
        headings = [*(self.items(axis) for axis in item.axes[:-1]), [str(year) for year in years]]
        new = Yearly(years.start, item.checked(values, headings))
        old = self._values.get(input_id)
        self._values[input_id] = (
            old.updated(new, item.zero_before, item.zero_after) if isinstance(old, Yearly) else new
        )
        self._results = None

    def reset(self, *input_ids: str) -> None:
        """Let these inputs follow their defaults again."""
        for input_id in input_ids:
            item = self.declaration(input_id)
            if isinstance(item, Choice | Names):
                self.set(
                    input_id, self.default(input_id), follow_names=not isinstance(item, Choice)
                )
            self._values.pop(input_id, None)
        self._results = None

    def _set_choice(self, item: Choice, option: str, may_adapt: bool) -> None:
        before = self.copy() if option != self.get(item.id) else None
        if before is not None:
            self.reset(*item.resets)
        self._values[item.id] = option
        for module in self.modules:
            if before is not None and may_adapt and module.choice_changed:
                module.choice_changed(self, before, item.id)

    def _rows(self, item: Records) -> Any:
        return self._values.get(item.id, () if item.fixed_rows else item.default)

    def _set_records(self, item: Records, value: object, follow_names: bool) -> None:
        """Whatever refers to a row by its name follows when another name is typed over it."""
        before = self._rows(item)
        rows = item.checked(value, before)
        self._values[item.id] = (
            item.departures(item.fixed_rows(self), before, rows) if item.fixed_rows else rows
        )
        renames = _renames(*([row.get(item.name) for row in each] for each in (before, rows)))
        for other in self.declarations.values() if renames and follow_names else ():
            if isinstance(other, Records):
                old = tuple(self._rows(other))
                if (new := other.renamed(old, item.id, renames)) != old:
                    self._values[other.id] = new

    def _set_names(self, item: Names, names: tuple[str, ...]) -> None:
        """Rows along the axis follow their names, and a name typed over another takes its row."""
        old = self.get(item.id)
        source = {name: row for row, name in enumerate(old)}
        source |= {new: source[former] for former, new in _renames(old, names).items()}
        self._values[item.id] = names
        for other in self.declarations.values():
            stored = self._values.get(other.id)
            if not isinstance(other, Quantity) or not isinstance(stored, Yearly | np.ndarray):
                continue
            if other.axes and other.axes[0].names_from == item.id:
                before = stored.values if isinstance(stored, Yearly) else stored
                fresh = self.default(other.id)
                if isinstance(stored, Yearly):
                    fresh = Yearly(self._years.start, fresh).during(stored.years)
                rows = [
                    before[source[n]] if n in source else fresh[at] for at, n in enumerate(names)
                ]
                after = frozen(rows).reshape(fresh.shape)
                self._values[other.id] = (
                    Yearly(stored.first_year, after) if isinstance(stored, Yearly) else after
                )

    def problem(self, item: Input) -> str:
        """Why the input's values cannot be calculated with, or ""."""
        reason = self._reason_against(item)
        return reason and blocking(
            _("Correct “{input}”").format(input=_(item.label)), reason, item.id
        )

    def _reason_against(self, item: Input) -> str:
        if isinstance(item, Records) and self.applies(item):
            return item.problem(self)
        if not isinstance(item, Quantity) or item.rule is None or not self.applies(item):
            return ""
        reason = item.rule(self.get(item.id), self)
        return f"{_(item.label)}: {reason}" if reason else ""

    def inputs(self) -> Inputs:
        """The active modules' inputs as a batch of one."""
        items = [item for module in self.active_modules for item in module.inputs]

        def of(kind: type[Input]) -> dict[str, Any]:
            return {item.id: self.get(item.id) for item in items if isinstance(item, kind)}

        quantities = {input_id: values[np.newaxis] for input_id, values in of(Quantity).items()}
        others = of(Choice), of(Names), of(Records), of(SavedResult)
        entered = {name: v for name, v in self._values.items() if isinstance(v, Yearly)}
        return Inputs(self._years, quantities, *others, self.country, entered=entered)

    def changed_inputs(self, other: Projection) -> AbstractSet[str]:
        """The inputs whose values or notes were set since one was copied from the other."""

        def is_same(one: Stored | None, two: Stored | None) -> bool:
            return one is two or (
                isinstance(one, str | tuple) and isinstance(two, str | tuple) and one == two
            )

        return {
            name
            for name in self.declarations
            if not is_same(self.stored(name), other.stored(name))
            or self.notes.get(name) != other.notes.get(name)
        }

    def with_inputs_of(self, other: Projection, input_ids: AbstractSet[str]) -> Projection:
        """The same projection with the other's values and notes for these inputs."""
        if not input_ids:
            return self
        merged = self.copy()
        merged._results = None
        for input_id in input_ids:
            merged._values.pop(input_id, None)
            merged.notes.pop(input_id, None)
        merged._values |= {n: value for n, value in other._values.items() if n in input_ids}
        merged.notes |= {n: note for n, note in other.notes.items() if n in input_ids}
        return merged

    def differs_from(self, other: Projection) -> bool:
        ours, theirs = ((p.title, p.years, p.active_modules, p.origin) for p in (self, other))
        return ours != theirs or bool(self.changed_inputs(other))

    def forget_results(self) -> None:
        """Free their memory, for a projection that is kept only as an undo step."""
        self._results = None

    @property
    def is_stale(self) -> bool:
        return self._results is None

    @property
    def on_demand(self) -> Results:
        """The results, of which nothing is calculated before it is asked for."""
        if self._results is None:
            problems = {
                module.id: next(filter(None, map(self.problem, module.inputs)), "")
                for module in self.active_modules
            }
            blank = _("Nothing has been entered for {module} yet. See the Edit menu.")
            for module in set(self.active_modules) - set(self.used_modules):
                problems[module.id] = blank.format(module=_(module.label))
            self._results = Results(self.used_modules, self.inputs(), problems)
        return self._results

    def results(self, *module_ids: str) -> Results:
        """The results, with these modules (or all) calculated now if an input has changed."""
        for module_id in module_ids or [module.id for module in self.used_modules]:
            self.on_demand.run(module_id)
        return self.on_demand
