"""The 21 health states, and the flows between them that are the same in every year."""

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.models.investment.inputs.data import Values

#: After the susceptible come five blocks of four CD4 stages, the highest first.
COUNT, SUSCEPTIBLE = 21, 0
UNDIAGNOSED, DIAGNOSED, FAILING, FIRST_LINE, SECOND_LINE = (
    slice(at, at + 4) for at in range(1, COUNT, 4)
)
INFECTED, AWARE = slice(1, COUNT), slice(5, COUNT)
#: The diagnosed start first-line ART, and the failing second-line.
WAITING, TREATED = slice(5, 13), slice(13, COUNT)
#: Those waiting are eligible when the threshold is above these. The failing always are.
QUEUE_FLOORS = np.array([500, 350, 200, 0, -1, -1, -1, -1])
#: Assumed: the stages of those who have HIV at the start, none of whom is diagnosed.
AT_START = np.array([0.5, 0.22, 0.18, 0.1])


def _by_stage(values: Values, *names: str) -> Array:
    """[batch, stage]. An empty name is zero."""
    columns = (values[name][:, 0, 0] if name else np.zeros(1) for name in names)
    return np.stack(np.broadcast_arrays(*columns), axis=-1)


def _by_state(*blocks: Array) -> Array:
    """[batch, state] from the five blocks."""
    joined = np.concatenate(np.broadcast_arrays(*blocks), axis=-1)
    return np.concatenate([0 * joined[:, :1], joined], axis=-1)


def infectiousness(values: Values) -> Array:
    """[batch, state], as multiples of the risk an act: by CD4 stage, less after diagnosis, and by
    the risk behaviour of those on ART (table A9)."""
    unaware = _by_stage(values, *(f"infectious_{stage}" for stage in range(4)))
    aware = unaware * (1 - values["diagnosis_effect"][:, 0])
    treated = _by_stage(values, *["infectious_art"] * 4) * values["compensation"][:, 0]
    return _by_state(unaware, aware, aware, treated, treated)


def by_stage_and_art(figures: Array) -> Array:
    """[batch, state] from [batch, 5]: the four stages off ART, and then on ART."""
    untreated, treated = figures[:, :4], figures[:, 4:].repeat(4, axis=1)
    return _by_state(untreated, untreated, untreated, treated, treated)


def disability(values: Values, is_capped: bool) -> Array:
    """[batch, state]: the share of a healthy year that is lost by a year in each state. Capped, it
    is no more on ART than at the same CD4 count without."""
    untreated = _by_stage(values, *(f"disability_{stage}" for stage in range(4)))
    treated = _by_stage(values, *["disability_art"] * 4)
    if is_capped:
        treated = np.minimum(treated, untreated)
    return _by_state(untreated, untreated, untreated, treated, treated)


def transitions(values: Values, years: float) -> Array:
    """[batch, to, from] chances over so many years: exp(Q t), with HIV deaths as one more state.

    Q holds the yearly rates of table A9: CD4 decline off ART, recovery on it, failure, and death.
    """
    falling = _by_stage(values, "progression_0", "progression_1", "progression_2", "")
    rising = _by_stage(values, "", "recovery_1", "recovery_2", "recovery_3")
    dying = _by_stage(values, "death_0", "death_1", "death_2", "death_3")
    dying_on_art = _by_stage(values, "death_0", "death_1", "death_2", "death_art")
    first, second = (_by_stage(values, *[name] * 4) for name in ("failure_1", "failure_2"))
    none, states = np.zeros((1, 4)), np.arange(COUNT)
    flows = (
        (np.minimum(states + 1, COUNT - 1), _by_state(falling, falling, falling, none, none)),
        (np.maximum(states - 1, 0), _by_state(none, none, none, rising, rising)),
        (FAILING.start + (states - 1) % 4, _by_state(none, none, none, first, second)),
        (np.full(COUNT, COUNT), _by_state(dying, dying, dying, dying_on_art, dying_on_art)),
    )
    rates = np.zeros((max(len(rate) for _to, rate in flows), COUNT + 1, COUNT + 1))
    for to, rate in flows:
        rates[:, to, states] += rate
        rates[:, states, states] -= rate
    return exponential(rates * years)


def exponential(rates: Array) -> Array:
    """Of matrices whose entries are well under one. No share comes out negative, and none is lost."""
    # For a batch of 100 this is eight times as fast as scipy.linalg.expm.
    step = rates / 4
    half = np.eye(rates.shape[-1]) + step + step @ step / 2
    half = half @ half
    return half @ half
