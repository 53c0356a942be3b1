"""Separated text as rows of cells, for files and for the clipboard alike."""

import csv
import io
import re
import unicodedata
from collections import Counter

from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import format_number

MOST_ROWS, MOST_CELLS = 200_000, 3_000_000
_SEPARATORS = "\t;|,"

Cells = list[list[str]]


def too_large(name: str, rows: int = MOST_ROWS, cells: int = MOST_CELLS) -> InputError:
    message = _("{file} has more than the limit of {rows} rows or {cells} cells.")
    return InputError(
        message.format(file=name, rows=format_number(rows, 0), cells=format_number(cells, 0))
    )


def require_size(name: str, rows: int, cells: int) -> None:
    if rows > MOST_ROWS or cells > MOST_CELLS:
        raise too_large(name)


def _without_decimal_commas(line: str) -> str:
    """Those of numbers that stand alone between semicolons or tabs."""
    return re.sub(r"(?<=[;\t]) ?[0-9]+,[0-9]+(?=[;\t]|$)", "0", line)


def separator_of(text: str) -> str:
    """The commonest mark of those that split most lines. A comma, which may be decimal, comes last."""
    if declared := re.match(r'"?sep=([^"\n])"?\n', text):
        return declared[1]
    lines = [re.sub(r'"[^"]*"', "", line) for line in text[:200_000].split("\n")[:500]]
    with_digits = [line for line in lines if re.search(r"\d", line)] or lines
    with_digits = [*map(_without_decimal_commas, with_digits)]
    counts = Counter(mark for line in with_digits for mark in _SEPARATORS if mark in line)
    most = max(counts.values(), default=0)
    usual = [mark for mark in _SEPARATORS[:-1] if counts[mark] > most / 2]
    return max(usual, key="".join(with_digits).count, default=",")


def split(text: str, separator: str, name: str) -> Cells:
    """`text` has plain newlines. Quotes are Excel's."""
    # A separator or a newline within quotes is part of a cell.
    bare = re.sub(r'"[^"]*"', "", text, count=MOST_CELLS) if len(text) > MOST_ROWS else text
    require_size(name, bare.count("\n"), bare.count(separator) + bare.count("\n"))
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=separator != " ")
    try:
        return list(reader)
    except csv.Error as error:
        message = _("{file}, line {line}: {cause}")
        raise InputError(message.format(file=name, line=reader.line_num, cause=error)) from None


def trimmed(cell: str) -> str:
    cell = unicodedata.normalize("NFC", cell)
    return " ".join(cell.replace("\u200b", "").replace("\ufeff", "").split())


def squared(rows: Cells, name: str) -> Cells:
    """In rows of one length, and without stray or invisible spaces."""
    width = max(map(len, rows), default=0)
    require_size(name, len(rows), width * len(rows))
    rows = [[cell and trimmed(cell) for cell in row] for row in rows]
    return [row + [""] * (width - len(row)) for row in rows]
