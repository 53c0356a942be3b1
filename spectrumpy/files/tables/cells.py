"""What a cell holds: a year, a figure, a figure with its bounds, a gap or a text."""

import re
from functools import lru_cache
from typing import NamedTuple

from spectrumpy.core.years import EARLIEST_YEAR, LATEST_YEAR
from spectrumpy.text.numbers import is_missing, is_number
from spectrumpy.text.vocabulary import Words

#: One letter each, so that a row's kinds are a text. DATED is a text with a year in it.
BLANK, GAP, YEAR, DATED, FIGURE, TEXT = " ", "-", "y", "d", "f", "t"
YEAR_WORDS = Words(
    r"years?|yr|fy|(time )?period|time|date|ann[ée]es?|ans?|période|ano|год\w*|гг?|период|дата"
)

_FOOTNOTE = r"(?:\s?(?:[*†‡¹²³⁰⁴-⁹]+|[(\[][a-z][)\]]))?"
_NUMBER = r"[<>]? ?[0-9](?:[0-9 .,']*[0-9])? ?%?"
_SPAN = rf"({_NUMBER}) ?(?:[-–—;]|, | to | à ) ?({_NUMBER})"
_WITH_BOUNDS = re.compile(rf"({_NUMBER}) ?[(\[] ?{_SPAN} ?[)\]]{_FOOTNOTE}")
_BOUNDS = re.compile(rf"[(\[]? ?{_SPAN} ?[)\]]?")
_A_YEAR = r"(?<![0-9])(?<![0-9][.,])((?:19|20|21)[0-9]{2})"
_DATE = re.compile(
    r"(?:([0-9]{4})[-/.][0-9]{1,2}[-/.][0-9]{1,2}|[0-9]{1,2}[-/.][0-9]{1,2}[-/.]([0-9]{4}))(?:[ T].*)?"
)
_WORDED = re.compile(rf"{_A_YEAR}(?:[.,]0+|\s?[-–/]\s?([0-9]{{4}}|[0-9]{{2}}))?(?![0-9])")


class Dated(NamedTuple):
    year: int
    #: What else the cell says, such as "lower" of "2000_lower".
    rest: str = ""


class Parts(NamedTuple):
    """Of "9.1 [7.9-10.6]". Those that the cell lacks are empty."""

    estimate: str
    low: str = ""
    high: str = ""


def _worded(cell: str) -> Dated | None:
    found = list(_WORDED.finditer(cell[:200]))
    if len({each[1] for each in found}) != 1:
        return None
    year, end = int(found[0][1]), found[0][2]
    if end and end not in (str(year + 1), str(year + 1)[2:]):
        return None
    rest = re.sub(r"[*†‡¹²³⁰⁴-⁹]|[(\[]?\b[0-9][)\]]", "", _WORDED.sub(" ", cell))
    says_more = re.search(r"[^\W\d_]{2}|%", YEAR_WORDS.taken_from(rest))
    return Dated(year, " ".join(rest.split()).strip(" _-,.:") if says_more else "")


@lru_cache(maxsize=2**14)
def dated(cell: str) -> Dated | None:
    """Of "2000", "FY2000", "2000*", a date, or "2008-09 DHS", which is taken as its first year."""
    if date := _DATE.fullmatch(cell):
        found: Dated | None = Dated(int(date[1] or date[2]))
    elif is_number(cell):
        whole = re.fullmatch(r"([12])[ ,.]?([0-9]{3})([.,]0+)?", cell)
        found = Dated(int(whole[1] + whole[2])) if whole else None
    else:
        found = _worded(cell)
    return found if found and EARLIEST_YEAR <= found.year <= LATEST_YEAR else None


@lru_cache(maxsize=2**14)
def parts(cell: str) -> Parts:
    """Without a footnote's mark."""
    if found := _WITH_BOUNDS.fullmatch(cell[:100]):
        return Parts(*(text.strip() for text in found.groups()))
    # With no decimal mark and no bracket, such a span is more likely one of ages or years.
    if (found := _BOUNDS.fullmatch(cell[:100])) and re.search(r"[0-9][.,][0-9]|^[(\[]", cell):
        return Parts("", found[1].strip(), found[2].strip())
    found = re.fullmatch(rf"({_NUMBER}){_FOOTNOTE}", cell[:100])
    return Parts(found[1].strip() if found else cell)


@lru_cache(maxsize=2**16)
def kind(cell: str) -> str:
    if not cell:
        return BLANK
    if re.fullmatch(r"[0-9]{4}([.,]0+)?", cell):
        return YEAR if dated(cell) else FIGURE
    if re.fullmatch(r"[0-9]+(\.[0-9]+(e[+-][0-9]+)?)?%?|=…", cell) or is_number(cell):
        return FIGURE
    if is_missing(cell):
        return GAP
    estimate, low, _high = parts(cell)
    if low or (is_number(estimate.lstrip("<>")) and not (estimate != cell and dated(cell))):
        return FIGURE
    return DATED if dated(cell) else TEXT


def is_numbering(row: list[str]) -> bool:
    """Official forms number their columns in a row under the headings."""
    filled = [cell for cell in row if cell] if "2" in row else []
    return len(filled) > 2 and filled == [str(at + 1) for at in range(len(filled))]


def kinds(row: list[str]) -> str:
    return "".join(map(kind, row))
