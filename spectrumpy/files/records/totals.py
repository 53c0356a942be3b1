"""Rows that add up other rows' samples, and would count the same people twice."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import accumulate

from spectrumpy.files.records.lists import Listed
from spectrumpy.files.records.measures import Numbers
from spectrumpy.text.vocabulary import Words

_MOST_PARTS = 2000
_ALL = Words(
    r"((grand |sub.?|sous.)?total\w*|all|overall|both|combined|national|ensemble|tou(te)?s( les)?"
    r"|les deux|всего|итого|все|оба)( \w+){0,2}"
)


def _is_sum(total: float, before: Sequence[float], after: Sequence[float]) -> bool:
    """Of two or more of the figures next to it."""
    return any(total in list(accumulate(side))[1:] for side in (before[::-1], after))


def sums_of_others(found: Listed, rows: Sequence[int], places: Mapping[str, int]) -> list[int]:
    """A total has a word that says so, and its number tested is that of the nearest other rows of
    its country and year. `places` has the table's column for each of ours."""
    if "tested" not in places:
        return []
    cells, tested = found.table.rows, Numbers(found, places["tested"]).by_row
    words = set(filter(_ALL.is_all_of, {text for row in rows for text in cells[row]}))
    keys = [places[name] for name in ("country", "year") if name in places]
    alike = defaultdict[tuple[str, ...], list[int]](list)
    for row in rows:
        if row in tested:
            alike[tuple(cells[row][at] for at in keys)].append(row)
    totals = []
    for own in alike.values():
        # A word that all of them have, as “Both” under Sex, marks no total.
        marks = [at for at in found.paths if not all(cells[row][at] in words for row in own)]
        called = {row for row in own if any(cells[row][at] in words for at in marks)}
        parts = [row for row in own if row not in called]
        sizes = [tested[row] for row in parts]
        for row in called:
            at = bisect(parts, row)
            if _is_sum(tested[row], sizes[:at][-_MOST_PARTS:], sizes[at : at + _MOST_PARTS]):
                totals.append(row)
    return sorted(totals)
