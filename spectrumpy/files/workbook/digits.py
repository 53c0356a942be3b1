"""The last digits of a workbook's figures, which Excel and LibreOffice round off when they save it.

Without them a workbook that was only opened and saved would count as edited. A row holds the last
three bytes of each figure, and they are put back only where they change it by no more than that
rounding did.
"""

import base64
import struct
from collections.abc import Iterable, Sequence

_BYTES = 3
_WRAP = 256**_BYTES
#: Rounding to 15 digits moves a figure by at most 45 of the smallest steps between two floats.
_MOST_STEPS = 64


def _bits(value: float) -> int:
    return int.from_bytes(struct.pack(">d", value))


def last_digits(cells: Sequence[object]) -> str:
    """Empty where 15 digits hold every figure."""
    figures = [cell if isinstance(cell, float) else 0.0 for cell in cells]
    if all(float(f"{figure:.15g}") == figure for figure in figures):
        return ""
    ends = b"".join((_bits(figure) % _WRAP).to_bytes(_BYTES) for figure in figures)
    return base64.b64encode(ends).decode()


def restored(figures: Iterable[float | None], digits: str) -> list[float | None]:
    """None for a cell that is to be left as it is."""
    try:
        ends = base64.b64decode(digits)
    except ValueError:
        ends = b""
    found: list[float | None] = []
    for at, figure in enumerate(figures):
        end = ends[_BYTES * at : _BYTES * (at + 1)]
        steps = (int.from_bytes(end) - _bits(figure or 0.0) + _WRAP // 2) % _WRAP - _WRAP // 2
        if figure and end and 0 < abs(steps) <= _MOST_STEPS < _bits(abs(figure)):
            found.append(struct.unpack(">d", (_bits(figure) + steps).to_bytes(8))[0])
        else:
            found.append(None)
    return found
