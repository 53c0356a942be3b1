"""Lower and upper bounds by seeded Monte Carlo over the modules' uncertain inputs."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import islice

import numpy as np

from spectrumpy.core.ages import ages_of
from spectrumpy.core.arrays import Array
from spectrumpy.core.module import Module, Progress
from spectrumpy.core.projection import Projection
from spectrumpy.core.results import Key, Ranges, Results
from spectrumpy.core.snapshot import Inputs
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _

FEWEST_DRAWS, MOST_DRAWS = 2, 5000
DEFAULT_DRAWS = 300
#: Draws calculated in one pass: enough to hide the yearly loop, few enough to stay in the cache.
_BATCH = 32
#: The normal deviate of a 95% interval's ends.
_DEVIATE = 1.959964
_TAIL = 0.025
_BUFFER = 1024

#: For each series, [draw, year]: the lowest and highest of some draws, in order. They are as many
#: as the percentiles of all the draws can depend on.
Extremes = dict[Key, Array]
#: (projection, draws, seed, progress) to the extremes of each part of the draws.
Sampler = Callable[[Projection, int, int, Progress], Sequence[Extremes]]


def between(deviates: Array, low: Array, high: Array) -> Array:
    """Factors with a median of 1 and a 95% interval from `low` to `high`, log-normal on each side."""
    return np.where(deviates < 0, low, high) ** (np.abs(deviates) / _DEVIATE)


def _is_broad(age: str) -> bool:
    """Five-year and single ages have no ranges, as they would fill the memory."""
    band = ages_of(age)
    return band.stop - band.start > 5


def _at_broad_ages(module: Module) -> Module:
    """The module with only those ages and indicators that ranges are made for. Indicators with bounds
    of their own have none."""
    indicators = [
        replace(item, ages=tuple(filter(_is_broad, item.ages)))
        for item in module.indicators
        if not item.bounds
    ]
    return replace(module, indicators=tuple(indicators))


def _series(results: Results) -> Iterator[tuple[Key, Array]]:
    """Each is [batch, year]."""
    for item in results.indicators.values():
        for column, age in enumerate(item.ages):
            for row, sex in enumerate(item.sexes):
                yield Key(item.id, sex, age), results.cube(item.id)[:, :, row, column]
        for group, values in results.groups(item.id).items():
            yield Key(item.id, "both", item.group_age, group), values


def _batches(projection: Projection, draws: int, seed: int) -> Iterator[tuple[int, Inputs]]:
    """The size and the inputs of each batch of draws."""
    inputs, random = projection.results("demography").inputs, np.random.default_rng(seed)
    for done in range(0, draws, _BATCH):
        count, varied = min(_BATCH, draws - done), inputs
        for module in projection.used_modules:
            if module.draw:
                varied = varied.varied(module.draw(inputs, random, count))
        yield count, varied


@contextmanager
def _small_buffers() -> Iterator[None]:
    """numpy copies the slices of an array that are shorter than its buffer, which for a batch takes
    longer than the arithmetic."""
    before = np.setbufsize(_BUFFER)
    try:
        yield
    finally:
        np.setbufsize(before)


def _ends(values: Array, draws: int) -> Array:
    kept, ordered = int(_TAIL * (draws - 1)) + 2, np.sort(values, axis=0)
    return ordered if len(ordered) <= 2 * kept else np.vstack([ordered[:kept], ordered[-kept:]])


def extremes(
    projection: Projection, draws: int, seed: int, progress: Progress, part: int = 0, parts: int = 1
) -> Extremes:
    """Those of one part of the draws. The parts take batches in turn from one stream of random
    numbers, so together they have the same draws however many they are."""
    modules = [_at_broad_ages(module) for module in projection.used_modules]
    own = sum(min(_BATCH, draws - first) for first in range(part * _BATCH, draws, parts * _BATCH))
    samples: dict[Key, Array] = {}
    done = 0
    for count, varied in islice(_batches(projection, draws, seed), part, None, parts):
        with _small_buffers():
            found = list(_series(Results(modules, varied)))
        for key, values in found:
            if key not in samples:
                samples[key] = np.empty((own, len(projection.years)), np.float32)
            samples[key][done : done + count] = values
        done += count
        progress(done, own)
    return {key: _ends(values, draws) for key, values in samples.items()}


def _percentiles(ends: Sequence[Array], draws: int) -> Array:
    """[2, year]: the 2.5th and 97.5th, between the two nearest draws. A year in which any draw has no
    figure has none."""
    ordered = np.sort(np.vstack(ends), axis=0).astype(float)
    beyond, place = math.modf(_TAIL * (draws - 1))
    outer, inner = (ordered[[at, -1 - at]] for at in (int(place), int(place) + 1))
    return np.where(np.isnan(ordered[-1]), np.nan, outer + beyond * (inner - outer))


def in_this_process(
    projection: Projection, draws: int, seed: int, progress: Progress
) -> list[Extremes]:
    return [extremes(projection, draws, seed, progress)]


def has_uncertainty(projection: Projection) -> bool:
    return any(module.draw for module in projection.active_modules)


def estimate_ranges(
    projection: Projection,
    draws: int = DEFAULT_DRAWS,
    seed: int = 1,
    progress: Progress | None = None,
    sampler: Sampler = in_this_process,
) -> Ranges:
    if not FEWEST_DRAWS <= draws <= MOST_DRAWS:
        message = _("The number of draws must be from {fewest} to {most}.")
        raise InputError(message.format(fewest=FEWEST_DRAWS, most=MOST_DRAWS))
    if seed < 0:
        raise InputError(_("The seed cannot be negative."))
    if not has_uncertainty(projection):
        return Ranges(draws, seed, {})
    results = projection.results("demography")
    parts = sampler(projection, draws, seed, progress or (lambda done, total: None))
    bounds = {key: _percentiles([part[key] for part in parts], draws) for key in parts[0]}
    # A curve with a turning point can lie just outside the percentiles of its neighbours.
    for key, ends in bounds.items():
        central = results.series(*key)
        ends[:] = np.minimum(ends[0], central), np.maximum(ends[1], central)
    return Ranges(draws, seed, bounds)
