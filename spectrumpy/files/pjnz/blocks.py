"""The members of a .PJNZ: CSV in blocks from `<Tag MVn>` to `<End>`, with figures from column D."""

import csv
import re
from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.text.delimited import require_size
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _

_TAG = re.compile(r'^"?<([^<>\n]+)>"?(?:[,;].*)?$', re.MULTILINE)
_SUFFIX = re.compile(r"[ _]MV[0-9]*$")
FIRST_FIGURE = 3

#: A tag's suffix to its number of rows of figures, for each layout that is known.
Layouts = Mapping[str, int]


def figures_in(cells: Sequence[str]) -> list[float] | None:
    """None for a row of text. A French PC writes decimal commas."""
    if cells and cells[0] in ("Number", "Percent"):
        cells = cells[1:]
    texts = [cell.replace(",", ".") for cell in cells if cell.strip()]
    try:
        return [float(text) for text in texts] or None
    except ValueError:
        return None


class Blocks:
    def __init__(self, text: str) -> None:
        self._text = text
        #: A row of these figures is a heading: the years.
        self.heading: list[float] = []
        #: A tag without its suffix to {suffix: (start, end)}.
        self._places: dict[str, dict[str, tuple[int, int]]] = {}
        marks = list(_TAG.finditer(text))
        for mark, following in pairwise(marks):
            if mark[1] != "End":
                name = _SUFFIX.sub("", mark[1])
                self._places.setdefault(name, {})[mark[1][len(name) + 1 :]] = (
                    mark.end(),
                    following.start(),
                )

    def __contains__(self, name: str) -> bool:
        return name in self._places

    def suffix(self, name: str) -> str:
        """The newest, where a file has a tag in several layouts."""
        return max(self._places[name], key=lambda suffix: (len(suffix), suffix))

    def tag(self, name: str) -> str:
        return f"<{name} {self.suffix(name)}>".replace(" >", ">") if name in self else f"<{name}>"

    def unknown_layout(self, name: str) -> InputError:
        message = _("{tag} has a layout that spectrumpy does not know.")
        return InputError(message.format(tag=self.tag(name)))

    def rows(self, name: str) -> list[list[str]]:
        """The block's cells from column D on."""
        if name not in self:
            return []
        start, end = self._places[name][self.suffix(name)]
        require_size(self.tag(name), 0, (end - start) // 2)
        lines = [line.rstrip(",") for line in self._text[start:end].split("\n")]
        try:
            return [row[FIRST_FIGURE:] for row in csv.reader(lines) if any(row[FIRST_FIGURE:])]
        except csv.Error as error:
            raise InputError(f"{self.tag(name)}: {error}") from None

    def line_numbers(self, name: str) -> range:
        """Of the lines after the tag, counted from 0."""
        start, end = self._places[name][self.suffix(name)]
        return range(self._text.count("\n", 0, start) + 1, self._text.count("\n", 0, end))

    def is_table_row(self, figures: Sequence[float]) -> bool:
        """A lone figure before a table is a count or an option."""
        return len(figures) > 1 and figures != self.heading

    def texts(self, name: str) -> list[str]:
        return [row[0].strip() for row in self.rows(name)]

    def figure_rows(self, name: str) -> list[list[float]]:
        return [found for row in self.rows(name) if (found := figures_in(row))]

    def any_figures(self, name: str) -> Array:
        """Every figure of a block, whatever its layout, for telling whether a feature is used."""
        values = np.array([value for row in self.figure_rows(name) for value in row])
        return values[values != -9999]

    def table(
        self, name: str, layouts: Layouts, columns: int, default: Array | float | None = None
    ) -> Array:
        """[row, column]. An absent tag gives `default`, if any. An unknown layout is refused."""
        if name not in self:
            if default is None:
                raise InputError(_("{tag} is missing.").format(tag=self.tag(name)))
            return np.broadcast_to(default, (next(iter(layouts.values())), columns)).astype(float)
        if self.suffix(name) not in layouts:
            raise self.unknown_layout(name)
        rows = self.figure_rows(name)
        if columns > 1:
            rows = [row for row in rows if self.is_table_row(row)]
        wanted = layouts[self.suffix(name)]
        if (
            len(rows) != wanted
            or any(len(row) != columns for row in rows)
            or not np.isfinite(rows).all()
        ):
            message = _(
                "{tag} should have {rows} × {columns} numbers, and has another layout or is damaged."
            )
            raise InputError(message.format(tag=self.tag(name), rows=wanted, columns=columns))
        return np.array(rows)

    def number(
        self, name: str, suffixes: Sequence[str] = ("MV",), default: float | None = None
    ) -> float:
        return float(self.table(name, dict.fromkeys(suffixes, 1), 1, default)[0, 0])
