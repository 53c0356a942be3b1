"""Duplicate and Interpolate over a block of cells. Each returns a new block."""

from enum import Enum

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _


class Direction(Enum):
    """The value is the axis of a [row, column] block."""

    DOWN = 0
    ACROSS = 1


def natural_direction(shape: tuple[int, ...], preferred: Direction) -> Direction:
    """Along a single row or column; in a block, the way the grid runs."""
    if 1 in shape:
        return Direction.ACROSS if shape[0] == 1 else Direction.DOWN
    return preferred


def duplicate(block: Array, direction: Direction | None) -> Array:
    """Copy the first column across or the first row down; with no direction, the first cell."""
    first = block[:1, :1] if direction is None else block.take([0], axis=direction.value)
    if first.shape == block.shape:
        raise InputError(_("Select the cell to copy together with the cells to fill."))
    return np.broadcast_to(first, block.shape).copy()


def interpolate(block: Array, direction: Direction) -> Array:
    """A straight line from the first cell to the last, in each row or column."""
    axis = direction.value
    if block.shape[axis] < 3:
        raise InputError(_("Select the two end cells together with the cells between them."))
    if np.isnan(block.take([0, -1], axis)).any(axis=axis).all():
        raise InputError(_("Both end cells must hold a number."))
    return np.linspace(block.take(0, axis), block.take(-1, axis), block.shape[axis], axis=axis)
