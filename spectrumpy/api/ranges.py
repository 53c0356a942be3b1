"""Ranges, with the draws shared among the computer's cores."""

from collections.abc import Callable

from spectrumpy.core import ranges
from spectrumpy.core.module import Progress
from spectrumpy.core.projection import Projection
from spectrumpy.core.results import Ranges
from spectrumpy.files import project_file
from spectrumpy.inference.parallel import Workers, worker_count

#: Fewer draws than this take less time than a process of their own takes to start.
_FEWEST_EACH = 100


def _part_of_saved(
    content: bytes, draws: int, seed: int, part: int, parts: int, progress: Callable[[float], None]
) -> ranges.Extremes:
    projection = project_file.from_bytes(content, "")
    return ranges.extremes(
        projection, draws, seed, lambda done, total: progress(done / total), part, parts
    )


def _on_every_core(
    projection: Projection, draws: int, seed: int, progress: Progress
) -> list[ranges.Extremes]:
    parts = worker_count(draws // _FEWEST_EACH)
    if parts < 2:
        return ranges.in_this_process(projection, draws, seed, progress)
    with Workers(parts) as workers:
        content = project_file.to_bytes(projection)
        jobs = [(content, draws, seed, part, parts) for part in range(parts)]
        return workers.map(_part_of_saved, jobs, lambda done: progress(round(done * draws), draws))


def estimate_ranges(
    projection: Projection,
    draws: int = ranges.DEFAULT_DRAWS,
    seed: int = 1,
    progress: Progress | None = None,
) -> Ranges:
    """A seed gives the same ranges whatever the number of cores."""
    return ranges.estimate_ranges(projection, draws, seed, progress, _on_every_core)
