"""A subject is a group of inputs that Spectrum keeps together, and the way to write it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from spectrumpy.core.arrays import Array
from spectrumpy.core.snapshot import Inputs
from spectrumpy.files.pjnz.source import Source
from spectrumpy.files.pjnz.writing.cells import Cells

Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Edit:
    """The original file, its cells so far, and one subject's new figures."""

    source: Source
    cells: Cells
    #: [row, year]
    figures: Array
    is_changed: Mask

    @property
    def in_years(self) -> Mask:
        """[year]: whether any row is changed."""
        return np.asarray(self.is_changed.any(axis=0))


@dataclass(frozen=True)
class Subject:
    #: The first one names it.
    input_ids: tuple[str, ...]
    #: [row, year] as they take effect, so that figures which others override do not count.
    figures: Callable[[Inputs], Array]
    write: Callable[[Edit], None]


def rows_of(inputs: Inputs, *input_ids: str) -> Array:
    """[row, year] of these inputs, one below the other."""
    return np.concatenate([inputs[name].reshape(-1, len(inputs.years)) for name in input_ids])


def differences(new: Array, old: Array) -> Mask:
    return ~np.isclose(new, old, rtol=1e-9, atol=1e-12)


def single(input_id: str, write: Callable[[Edit], None]) -> Subject:
    return Subject((input_id,), lambda inputs: rows_of(inputs, input_id), write)


def direct(input_id: str, tag: str, rows: Sequence[int] = (), custom_flag: str = "") -> Subject:
    """An input that is these rows of a tag, or all of them. Without its `custom_flag` set,
    Spectrum would put the region's default back."""

    def write(edit: Edit) -> None:
        edit.cells.put(tag, rows or range(len(edit.figures)), edit.figures, edit.is_changed)
        edit.cells.put_if_held(custom_flag, [0], 1)

    return single(input_id, write)


def number_or_percent(inputs: Inputs, number_id: str, percent_id: str) -> Array:
    """The numbers' rows and then the percents'. A percent replaces its number."""
    numbers, percents = rows_of(inputs, number_id), rows_of(inputs, percent_id)
    return np.concatenate([numbers * (percents == 0), percents])


def clear_adjustments(edit: Edit, who: str, where: Mask) -> None:
    """The import folded these into the numbers on ART, so they must not apply again."""
    if edit.source.data.number(f"{who}ARTAdjFactorFlag", ("", "MV"), default=1):
        rows = range(len(where))
        edit.cells.put_if_held(f"{who}ARTAdjFactor", rows, 1, where)
        edit.cells.put_if_held(f"{who}PatsAllocToFromOtherRegion", rows, 0, where)
