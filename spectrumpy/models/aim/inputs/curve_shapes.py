"""Curves through published figures: smoothing within their rounding, and the years before them."""

from functools import lru_cache

import numpy as np

from spectrumpy.core.arrays import Array, frozen

#: The S-curve of an unrecorded rise: growth a year at first, and years to half of its plateau.
_GROWTH, _HALFWAY = 0.5, 13
#: The growth a year that a curve may be taken to begin with, and the years over which that fades.
_FIRST_GROWTH, _FADING = (-0.1, 0.6), 5
#: The usual second and third differences of log prevalence in a settled epidemic.
_BEND, _ROUGHNESS = 0.007, 0.003
#: How many times less smooth an epidemic is at its start, and the years over which that fades.
_YOUNG, _SETTLING = 20, 6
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


def _differences(size: int, order: int, usual: Array | float) -> Array:
    """The rows of a Whittaker smoother's least squares that weigh differences against the usual."""
    return np.diff(np.eye(size), order, axis=0) / np.reshape(usual, (-1, 1))


@lru_cache(maxsize=32)
def _smoothed(positive: tuple[float, ...], step: float) -> Array:
    from scipy.optimize import lsq_linear

    figures, size = np.array(positive), len(positive)
    weights = figures / (step / np.sqrt(12))
    youth = 1 + _YOUNG * np.exp(-np.arange(size) / _SETTLING)
    bends = _differences(size, 2, _BEND * youth[2:] ** 2)
    rows = np.vstack([np.diag(weights), bends, _differences(size, 3, _ROUGHNESS * youth[3:])])
    wanted = np.pad(weights * np.log(figures), (0, len(rows) - size))
    # Figures under half a step were filled in, and must not be raised to a sudden start.
    highest = np.minimum(figures + step / 2, 2 * figures)
    limits = np.log(np.maximum(figures - step / 2, figures / 100)), np.log(highest)
    return frozen(np.exp(lsq_linear(rows, wanted, limits, method="bvls").x))


def smoothed(figures: Array, step: float) -> Array:
    """A smooth curve that rounds to the yearly percents given, after the last zero among them.

    It minimises Σ ((ln p - ln f) f / e)² + Σ (Δ² ln p / b)² + Σ (Δ³ ln p / s)², with p no further
    than half a step from the figure f. e = step / √12 is the error of rounding, and b and s are the
    differences of a real curve. The second differences keep the curve from curling at its end.
    """
    first = np.flatnonzero(np.append(0, figures) <= 0)[-1]
    if len(figures) - first < 4:
        return figures
    return np.append(figures[:first], _smoothed(tuple(figures[first:]), step).clip(max=100))


def smoothed_bound(bound: Array, figures: Array, step: float) -> Array:
    """A rounded bound over its rounded estimate, as a slowly changing ratio."""
    error = np.hypot(step / np.sqrt(6) / figures, 0.01)
    rows = np.vstack([np.diag(1 / error), _differences(len(figures), 2, _BOUND_ROUGHNESS)])
    ratios = np.maximum(bound, step / 4) / figures
    wanted = np.pad(np.log(ratios) / error, (0, len(rows) - len(figures)))
    return np.exp(np.linalg.lstsq(rows, wanted, rcond=None)[0])
