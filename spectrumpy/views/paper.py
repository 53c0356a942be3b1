"""On paper there is nothing to click, so a sentence that leads to a menu or a tab is left out.

A text therefore says what is wrong first, and where to mend it in a sentence of its own.
"""

import re
from dataclasses import replace
from typing import TypeVar, cast

from spectrumpy.core.content import Content, Row, Table

_Shown = TypeVar("_Shown", bound=Content)
#: In any of the program's languages: a path such as Edit > Programmes, or a part of the window.
DIRECTIONS = re.compile(
    r"[^\W\d][a-zа-яé]+\s>\s(?:[A-ZА-ЯÉ{]|95-)"
    r"|\b(?:menu|tab|Projection Manager|меню|вкладк\w+|Администратор\w*|onglet|[Gg]estionnaire)\b"
)
#: Between sentences. The Russian for “See” is an abbreviation, which ends none.
_GAP = re.compile(r"(?<=[.!?])(?<!\b[Сс]м\.)\s(?=[A-ZА-ЯÉÀ«“])")


def without_directions(text: str) -> str:
    """A paragraph's first sentence always stays, so that no warning is lost."""
    paragraphs = []
    for paragraph in text.split("\n"):
        first, *others = _GAP.split(paragraph)
        paragraphs.append(" ".join([first, *(s for s in others if not DIRECTIONS.search(s))]))
    return "\n".join(paragraphs)


def _row(row: Row) -> Row:
    cells = tuple(without_directions(c) if isinstance(c, str) else c for c in row.cells)
    label, text = without_directions(row.label), without_directions(row.text)
    return replace(row, label=label, cells=cells, text=text)


def for_paper(content: _Shown) -> _Shown:
    printed: Content = content
    printed = replace(printed, note=without_directions(printed.note))
    if isinstance(printed, Table):
        printed = replace(printed, rows=list(map(_row, printed.rows)))
    return cast(_Shown, printed)
