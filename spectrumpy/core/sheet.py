"""Several inputs laid out as one grid: their shared last axis across, all else down."""

from collections.abc import Iterable
from itertools import product
from typing import NamedTuple

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.i18n import _
from spectrumpy.core.inputs import YEAR, Input, Quantity
from spectrumpy.core.projection import Projection
from spectrumpy.core.range_edits import Direction


class Line(NamedTuple):
    item: Quantity
    #: The line's place on the input's other axes, such as "Male, 15-19". Empty if it has none.
    place: str
    label: str


class Sheet:
    """A snapshot of the inputs that have axes and apply at present."""

    def __init__(self, projection: Projection, inputs: Iterable[Input]) -> None:
        self.projection = projection
        self.inputs = [
            i for i in inputs if isinstance(i, Quantity) and i.axes and projection.applies(i)
        ]
        self.columns = projection.items(self.inputs[0].axes[-1]) if self.inputs else ()
        self.is_yearly = bool(self.inputs) and self.inputs[0].axes[-1] is YEAR
        is_ambiguous = sum(len(item.axes) > 1 for item in self.inputs) > 1
        self.lines = []
        for item in self.inputs:
            for place in map(", ".join, product(*map(projection.items, item.axes[:-1]))):
                label = f"{item.heading}: {place}" if is_ambiguous else place or item.heading
                self.lines.append(Line(item, place, label))
        blocks = [projection.get(item.id).reshape(-1, len(self.columns)) for item in self.inputs]
        self.values: Array = np.concatenate(blocks) if blocks else np.empty((0, 0))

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
        runs_across = self.is_yearly or len(self.lines) == 1
        return Direction.ACROSS if runs_across else Direction.DOWN

    def written(self, row: int, column: int, block: Array) -> Projection:
        """A copy of the projection with `block` put in at a cell. NaN leaves a cell as it is."""
        values = self.values.copy()
        target = values[row : row + block.shape[0], column : column + block.shape[1]]
        np.copyto(target, block, where=~np.isnan(block))
        edited = self.projection.copy()
        for item in self.inputs:
            own = [line.item is item for line in self.lines]
            if not np.array_equal(values[own], self.values[own]):
                edited.set(item.id, values[own].reshape(edited.get(item.id).shape))
        return edited
