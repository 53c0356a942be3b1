"""Lower and upper bounds by seeded Monte Carlo over the modules' uncertain inputs."""

import numpy as np

from spectrumpy.core.ages import ages_of
from spectrumpy.core.arrays import Array
from spectrumpy.core.module import Progress
from spectrumpy.core.projection import Projection
from spectrumpy.core.results import Key, Ranges, Results
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _

FEWEST_DRAWS, MOST_DRAWS = 2, 5000
DEFAULT_DRAWS = 300
#: Draws calculated in one pass: enough to hide the yearly loop, few enough to stay in the cache.
_BATCH = 20
#: The normal deviate of a 95% interval's ends.
_DEVIATE = 1.959964


def between(deviates: Array, low: Array, high: Array) -> Array:
    """Factors with a median of 1 and a 95% interval from `low` to `high`, log-normal on each side."""
    return np.where(deviates < 0, low, high) ** (np.abs(deviates) / _DEVIATE)


def _broad_series(results: Results) -> dict[Key, Array]:
    """Every series but those of five-year and single ages, which would fill the memory, and
    those that have bounds of their own."""
    found: dict[Key, Array] = {}
    for item in results.indicators.values():
        if item.bounds:
            continue
        cube = results.cube(item.id)
        for column, age in enumerate(item.ages):
            band = ages_of(age)
            if band.stop - band.start > 5:
                found |= {
                    Key(item.id, sex, age): cube[:, :, at, column]
                    for at, sex in enumerate(item.sexes)
                }
        for group, values in results.groups(item.id).items():
            found[Key(item.id, "both", item.group_age, group)] = values
    return found


def has_uncertainty(projection: Projection) -> bool:
    return any(module.draw for module in projection.active_modules)


def estimate_ranges(
    projection: Projection,
    draws: int = DEFAULT_DRAWS,
    seed: int = 1,
    progress: Progress | None = None,
) -> Ranges:
    if not FEWEST_DRAWS <= draws <= MOST_DRAWS:
        message = _("The number of draws must be from {fewest} to {most}.")
        raise InputError(message.format(fewest=FEWEST_DRAWS, most=MOST_DRAWS))
    if seed < 0:
        raise InputError(_("The seed cannot be negative."))
    if not has_uncertainty(projection):
        return Ranges(draws, seed, {})
    results = projection.results("demography")
    modules, inputs = projection.used_modules, results.inputs
    random = np.random.default_rng(seed)
    samples = {
        key: np.empty((draws, len(inputs.years)), np.float32) for key in _broad_series(results)
    }
    for done in range(0, draws, _BATCH):
        count, varied = min(_BATCH, draws - done), inputs
        for module in modules:
            if module.draw:
                varied = varied.varied(module.draw(inputs, random, count))
        for key, values in _broad_series(Results(modules, varied)).items():
            samples[key][done : done + count] = values
        if progress:
            progress(done + count, draws)
    bounds = {
        key: np.percentile(values, [2.5, 97.5], axis=0).astype(float)
        for key, values in samples.items()
    }
    # A curve with a turning point can lie just outside the percentiles of its neighbours.
    for key, ends in bounds.items():
        central = results.series(*key)
        ends[:] = np.minimum(ends[0], central), np.maximum(ends[1], central)
    return Ranges(draws, seed, bounds)
