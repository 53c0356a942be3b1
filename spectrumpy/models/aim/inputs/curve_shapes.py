"""Curves through published figures: smoothing within their rounding, and the years before them."""

from functools import lru_cache

import numpy as np

from spectrumpy.core.arrays import Array, frozen

#: The S-curve of an unrecorded rise: growth a year at first, and years to half of its plateau.
_GROWTH, _HALFWAY = 0.5, 13
#: The growth a year that a curve may be taken to begin with, and the years over which that fades.
_FIRST_GROWTH, _FADING = (-0.1, 0.6), 5
#: The usual third difference of log prevalence in a settled epidemic. In its first year it is
#: `_YOUNG` times more, and that excess falls by a factor of e in `_SETTLING` years.
_ROUGHNESS, _YOUNG, _SETTLING = 0.003, 20, 6
#: The usual second difference of the log of a bound over its estimate.
_BOUND_ROUGHNESS = 0.0005
#: Fewer figures than this on a step of rounding may be there by chance.
FEWEST_ROUNDED = 8
#: Programmes began when combination therapy did at the earliest, and most by the later year.
_PROGRAMME_STARTS = 1996, 2003


def rise(years: range, start: Array | float, known_year: int) -> Array:
    """Prevalence in `years` as a share of that in `known_year`: an S-curve that leaves zero in
    the year `start`."""

    def level(year: Array | int) -> Array:
        elapsed = np.maximum(year - np.minimum(start, known_year) + 1, 0)
        return 1 / (1 + np.exp(_GROWTH * (_HALFWAY - elapsed))) - 1 / (
            1 + np.exp(_GROWTH * _HALFWAY)
        )

    return level(np.array(years, dtype=float)) / level(known_year)


def joined_rise(years: range, start: Array | float, known_year: int, figures: Array) -> Array:
    """`rise`, bent so that it arrives with the growth of the first `figures`, which are yearly from
    `known_year`. A corner there would be a jump in new infections."""
    shape, first = rise(years, start, known_year), figures[:3]
    if len(first) < 2 or not first.all():
        return shape
    growth = np.clip(np.log(first[-1] / first[0]) / (len(first) - 1), *_FIRST_GROWTH)
    own_growth = np.log(rise(range(known_year + 1, known_year + 2), start, known_year))
    reach = _FADING * -np.expm1((np.array(years) - known_year) / _FADING)
    return shape * np.exp((own_growth - growth) * reach)


def scale_up(years: range, known_year: int, figures: Array) -> Array:
    """A programme in the earlier `years`, as a share of its first figure: ((t - s) / (T - s))^k.

    `figures` are yearly from T, the `known_year`. The start s is where their first three years' trend
    reaches zero, within 1996-2003, and the power k makes the curve arrive with that trend.
    """
    first = figures[:4]
    growth = (first[-1] / first[0] - 1) / max(len(first) - 1, 1) if first[0] else 0
    start = min(np.clip(known_year - 1 / max(growth, 0.01), *_PROGRAMME_STARTS), known_year - 1)
    power = np.clip(growth * (known_year - start), 0.5, 3)
    return (np.maximum(np.array(years) - start, 0) / (known_year - start)) ** power


def is_on_step(figures: Array, step: float) -> Array:
    """Which figures could have been rounded to `step`. Half a step stands for “less than” one."""
    steps = figures / step
    return np.isclose(steps, steps.round(), rtol=0, atol=1e-6) | np.isclose(steps, 0.5)


def _penalised(size: int, order: int, roughness: Array | float, weights: Array) -> Array:
    """The rows of a Whittaker smoother's least squares: the figures, and then their differences."""
    differences = np.diff(np.eye(size), order, axis=0)
    return np.vstack([np.diag(weights), (differences.T / roughness).T])


@lru_cache(maxsize=32)
def _smoothed(positive: tuple[float, ...], step: float) -> Array:
    from scipy.optimize import lsq_linear

    figures = np.array(positive)
    weights = figures / (step / np.sqrt(12))
    roughness = _ROUGHNESS * (1 + _YOUNG * np.exp(-np.arange(3, len(figures)) / _SETTLING))
    rows = _penalised(len(figures), 3, roughness, weights)
    wanted = np.pad(weights * np.log(figures), (0, len(roughness)))
    limits = np.log(np.maximum(figures - step / 2, figures / 10)), np.log(figures + step / 2)
    return frozen(np.exp(lsq_linear(rows, wanted, limits, method="bvls").x))


def smoothed(figures: Array, step: float) -> Array:
    """A smooth curve that rounds to the yearly percents given, after the last zero among them.

    It minimises Σ ((ln p - ln f) f / e)² + Σ (Δ³ ln p / s)², with p no further than half a step from
    the figure f. e = step / √12 is the error of rounding, and s the roughness of a real curve.
    """
    first = np.flatnonzero(np.append(0, figures) <= 0)[-1]
    if len(figures) - first < 4:
        return figures
    return np.append(figures[:first], _smoothed(tuple(figures[first:]), step).clip(max=100))


def smoothed_bound(bound: Array, figures: Array, step: float) -> Array:
    """A rounded bound over its rounded estimate, as a slowly changing ratio."""
    error = np.hypot(step / np.sqrt(6) / figures, 0.01)
    rows = _penalised(len(figures), 2, _BOUND_ROUGHNESS, 1 / error)
    ratios = np.maximum(bound, step / 4) / figures
    wanted = np.pad(np.log(ratios) / error, (0, len(rows) - len(figures)))
    return np.exp(np.linalg.lstsq(rows, wanted)[0])
