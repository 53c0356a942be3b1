"""Writing the table of results."""

from collections.abc import Iterable, Sequence
from itertools import chain, count
from pathlib import Path

from spectrumpy.api.projections import FileName
from spectrumpy.api.ranges import estimate_ranges
from spectrumpy.core.projection import Projection
from spectrumpy.files.spreadsheets import is_excel, write_tidy


def write_results(
    projections: Sequence[Projection],
    path: FileName,
    *,
    draws: int = 0,
    seed: int = 1,
    excel_csv: bool = False,
) -> None:
    """Write every indicator as one tidy .csv or .xlsx table, with bounds if `draws` is given.
    With `excel_csv`, a .csv is written as the user's own Excel expects it."""
    is_excel(Path(path))
    titles = distinct_titles(projection.title for projection in projections)
    write_tidy(
        Path(path),
        {
            title: each.results().rows(estimate_ranges(each, draws, seed) if draws else None)
            for title, each in zip(titles, projections, strict=True)
        },
        excel_csv,
    )


def distinct_titles(titles: Iterable[str]) -> list[str]:
    """A repeated title is numbered, so that the projections' results can be told apart."""
    distinct: list[str] = []
    for title in titles:
        candidates = chain([title], (f"{title} ({number})" for number in count(2)))
        distinct.append(next(name for name in candidates if name not in distinct))
    return distinct
