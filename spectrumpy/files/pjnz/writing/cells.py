"""A .DP member whose figures can be replaced, leaving every other byte as it was.

Other programs find a figure by counting rows below its tag and cells along the row, so no row,
label or comma may be added or lost.
"""

import copy
import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from spectrumpy.core.arrays import Array
from spectrumpy.files.pjnz.blocks import FIRST_FIGURE, Blocks, figures_in
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _

#: Spectrum's mark for no figure.
NONE = -9999
_CELL = re.compile(r',((?:"[^"]*"|[^,])*)')
_DECIMAL_COMMA = re.compile(r'"-?[0-9]+,[0-9]+"')


class UnwritableError(InputError):
    """An edit for which the file has no place. The message is the reason."""


def no_place() -> UnwritableError:
    return UnwritableError(_("this version of Spectrum has no place for it."))


class Cells:
    def __init__(self, member: bytes, years: range) -> None:
        # Latin-1 gives back the same bytes, whatever the labels' own encoding.
        lines = [line.decode("latin-1") for line in member.splitlines(keepends=True)]
        self._lines = [line.rstrip("\r\n") for line in lines]
        self._ends = [whole[len(line) :] for whole, line in zip(lines, self._lines, strict=True)]
        self._blocks = Blocks("\n".join(self._lines))
        self._blocks.heading = list(map(float, years))
        fertility = self._blocks.line_numbers("TFR") if "TFR" in self else ()
        self._has_decimal_commas = any(_DECIMAL_COMMA.search(self._lines[at]) for at in fertility)

    def __contains__(self, tag: str) -> bool:
        return tag in self._blocks

    def copy(self) -> "Cells":
        twin = copy.copy(self)
        twin._lines = list(self._lines)
        return twin

    def to_bytes(self) -> bytes:
        return "".join(map(str.__add__, self._lines, self._ends)).encode("latin-1")

    def _cells(self, line: int) -> list[str]:
        return _CELL.findall("," + self._lines[line])

    def _rows(self, tag: str) -> dict[int, list[float]]:
        """The figures of each line that has some, as the reader counts them."""
        if tag not in self:
            raise no_place()
        rows = {}
        for line in self._blocks.line_numbers(tag):
            if figures := figures_in([c.strip('"') for c in self._cells(line)[FIRST_FIGURE:]]):
                rows[line] = figures
        return {at: row for at, row in rows.items() if self._blocks.is_table_row(row)} or rows

    def get(self, tag: str) -> Array:
        """[row, column]"""
        rows = list(self._rows(tag).values())
        if len({len(row) for row in rows}) != 1:
            raise no_place()
        return np.array(rows)

    def _text(self, figure: float) -> str:
        text = np.format_float_positional(figure + 0.0, 12, fractional=False, trim="-")
        return f'"{text.replace(".", ",")}"' if self._has_decimal_commas and "." in text else text

    def put(
        self, tag: str, rows: Sequence[int], figures: ArrayLike, where: ArrayLike = True
    ) -> None:
        """Replace the figures of these rows that differ, `where` it is true."""
        held, lines = self.get(tag), list(self._rows(tag))
        try:
            old = held[list(rows)]
            new = np.broadcast_to(np.where(where, figures, old), old.shape)
        except (IndexError, ValueError):
            raise no_place() from None
        for row, differs, values in zip(rows, ~np.isclose(new, old, 1e-12, 0), new, strict=True):
            cells = self._cells(lines[row])
            filled = [at for at, cell in enumerate(cells) if cell.strip('"').strip()]
            for column in np.flatnonzero(differs):
                cells[filled[column - len(values)]] = self._text(values[column])
            self._lines[lines[row]] = ",".join(cells)

    def put_if_held(
        self, tag: str, rows: Sequence[int], figures: ArrayLike, where: ArrayLike = True
    ) -> None:
        if tag in self:
            self.put(tag, rows, figures, where)
