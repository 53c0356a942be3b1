"""Several inputs laid out as one grid: their shared last axis across, all else down."""

from collections.abc import Iterable, Sequence
from enum import Enum, auto
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from spectrumpy.core.arrays import Array
from spectrumpy.core.inputs import YEAR, Alternatives, Input, Quantity, with_named_unit
from spectrumpy.core.projection import Projection
from spectrumpy.editing import paste
from spectrumpy.editing.range_edits import Direction
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import MARKS, format_number, parse_number

#: [row, column] cells.
Block = NDArray[Any]


class Look(Enum):
    ENTERED = auto()
    #: An assumption, as against data.
    ASSUMED = auto()
    #: Blank, and perhaps standing for a figure that follows from others.
    IMPLIED = auto()
    #: Another row is used in its place. It can still be typed in.
    OVERRIDDEN = auto()
    UNUSED = auto()


class Line(NamedTuple):
    item: Any
    #: The line's place on the input's other axes, such as "Male, 15-19". Empty if it has none.
    place: str
    label: str


class Sheet:
    """A snapshot of the inputs that have axes and apply at present."""

    can_grow = False

    def __init__(
        self,
        projection: Projection,
        inputs: Iterable[Input],
        alternatives: Sequence[Alternatives] = (),
    ) -> None:
        self.projection, self.alternatives = projection, alternatives
        self.inputs = [
            i for i in inputs if isinstance(i, Quantity) and i.axes and projection.applies(i)
        ]
        self.columns = projection.items(self.inputs[0].axes[-1]) if self.inputs else ()
        self.is_yearly = bool(self.inputs) and self.inputs[0].axes[-1] is YEAR
        is_ambiguous = sum(len(item.axes) > 1 for item in self.inputs) > 1 or len(self.inputs) > 3
        self.lines = []
        for item in self.inputs:
            heading = with_named_unit(item.heading, item.unit_from, projection)
            for place in map(", ".join, product(*map(projection.items, item.axes[:-1]))):
                label = f"{heading}: {place}" if is_ambiguous and place else place or heading
                self.lines.append(Line(item, place, label))
        blocks = [projection.get(item.id).reshape(-1, len(self.columns)) for item in self.inputs]
        self.values: Array = np.concatenate(blocks) if blocks else np.empty((0, 0))
        #: For each cell, the input that is used in its place, or None.
        self.used_instead: Block = np.full(self.values.shape, None)
        for ways in alternatives:
            self._mark_overridden(ways)

    def rows_of(self, item: Input) -> list[int]:
        return [row for row, line in enumerate(self.lines) if line.item is item]

    def _mark_overridden(self, ways: Alternatives) -> None:
        items = [item for name in ways.input_ids for item in self.inputs if item.id == name]
        for used in reversed(items):
            is_used = ways.has_figure(self.values[self.rows_of(used)])
            for item in items:
                rows, instead = self.rows_of(item), None if item is used else used
                self.used_instead[rows] = np.where(
                    is_used, np.array(instead), self.used_instead[rows]
                )

    def is_figure(self, row: int, column: int) -> bool:
        """Whether the cell is used, and is not a zero that stands for a year with no data."""
        is_gap = self.lines[row].item.zero_after and not self.values[row, column]
        return not is_gap and self.used_instead[row, column] is None

    def first_data(self) -> tuple[int, int]:
        """The cell at which a programme or an epidemic begins, after its years of zeros."""
        rows = [row for row, line in enumerate(self.lines) if line.item.zero_before]
        columns = np.flatnonzero(self.values[rows].any(axis=0))
        if not (self.is_yearly and columns.size):
            return 0, 0
        return rows[np.flatnonzero(self.values[rows].any(axis=1))[0]], int(columns[0])

    @property
    def corner(self) -> str:
        """What the rows are, where they all belong to one input."""
        return (
            ", ".join(_(axis.label) for axis in self.inputs[0].axes[:-1])
            if len(self.inputs) == 1
            else ""
        )

    @property
    def direction(self) -> Direction:
        """The way that a series runs."""
        runs_across = self.is_yearly or len(self.lines) == 1 or len(self.columns) > 4
        return Direction.ACROSS if runs_across else Direction.DOWN

    def look(self, row: int, column: int) -> Look:
        return Look.ENTERED if self.used_instead[row, column] is None else Look.OVERRIDDEN

    def is_text(self, column: int) -> bool:
        return False

    def options(self, column: int) -> list[str]:
        return []

    def shown(self, row: int, column: int) -> str:
        value, decimals = self.values[row, column], self.lines[row].item.decimals
        while 0 < abs(value) < 0.5 * 10.0**-decimals and decimals < 6:  # It must not pass for zero.
            decimals += 1
        return format_number(value, decimals)

    def entered(self, row: int, column: int) -> float | str:
        return float(self.values[row, column])

    def describe(self, row: int, column: int) -> tuple[str, str]:
        """A heading and a help text for the cell."""
        item, used = self.lines[row].item, self.used_instead[row, column]
        if used is None:
            return with_named_unit(item.heading, item.unit_from, self.projection), _(item.help)
        text = _("In {years}, “{input}” is used instead.")
        return (
            item.heading,
            f"{text.format(years=self.columns[column], input=used.heading)} {_(item.help)}",
        )

    def numbers(self, block: Block) -> Block:
        return block

    def blank(self, block: Block) -> Block:
        return np.zeros_like(block)

    def parsed(self, row: int, column: int, text: str) -> Any:
        return parse_number(text, MARKS.decimal) if text.strip() else np.nan

    def place(self, row: int, column: int, selected: tuple[int, int], text: str) -> paste.Pasted:
        return paste.place(self, row, column, selected, text)

    def written(self, row: int, column: int, block: Array) -> Projection:
        """A copy of the projection with `block` put in at a cell. NaN leaves a cell as it is."""
        values = self.values.copy()
        target = values[row : row + block.shape[0], column : column + block.shape[1]]
        np.copyto(target, block, where=~np.isnan(block))
        edited = self.projection.copy()
        for item in self.inputs:
            own = self.rows_of(item)
            if not np.array_equal(values[own], self.values[own]):
                edited.set(item.id, values[own].reshape(edited.get(item.id).shape))
        return edited
