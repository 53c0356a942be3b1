"""How uncertain AIM's inputs are, and drawing sets of them for the ranges."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from spectrumpy.core.arrays import TINY, Array
from spectrumpy.core.inputs import YEAR, Axis, Quantity
from spectrumpy.core.module import Editor, Tab
from spectrumpy.core.ranges import between
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.aim.inputs.methods import AIM4
from spectrumpy.text.i18n import N_, _

if TYPE_CHECKING:
    from numpy.random import Generator

_ENDS = Axis(N_("Bound"), (N_("Below"), N_("Above")))
#: Median percent distances of UNAIDS's bounds from its estimates for 1990-2020, rounded: where
#: prevalence is at least 1%, and where it is 0.3-0.9%.
_PREVALENCE_BOUNDS = {"generalized": [[14], [17]], "concentrated": [[20], [22]]}
#: Percent. With it the ranges of new infections come near UNAIDS's.
_TREND = 30
#: Years from one high of a drawn trend to the next.
_WAVE = 30
#: What the draws multiply r(t) by after the data, [draw, year]. It is no input of a projection.
RATE_DRIFT = "rate_drift"
#: Years after the data by which r(t) is as uncertain as the trend.
_DRIFT_YEARS = 5
#: Assumed percent distances, in the order that `draw` unpacks them.
_ASSUMED = {
    N_("Adult survival time without treatment"): 10,
    N_("Child survival time without treatment"): 20,
    N_("Mother-to-child transmission"): 20,
    N_("Female to male ratio"): 10,
    N_("Fertility of women with HIV"): 15,
    N_("Mortality on treatment"): 30,
}


def _below_100(percents: Array) -> str:
    return _("a bound must be less than 100% below the estimate.") if percents.max() >= 100 else ""


EDITOR = Editor(
    "uncertainty",
    N_("Uncertainty"),
    (
        Tab(
            "prevalence_uncertainty",
            N_("Prevalence"),
            (
                Quantity(
                    id="prevalence_uncertainty",
                    label=N_("Uncertainty of prevalence"),
                    unit=N_("% of the estimate"),
                    help=N_(
                        "How far the 95% bounds lie from the prevalence or incidence entered. The defaults "
                        "are typical of UNAIDS's bounds for prevalence; use your own where you have them."
                    ),
                    axes=(_ENDS, YEAR),
                    bounds=(0, 1000),
                    default=lambda p: _PREVALENCE_BOUNDS[p.get("epidemic_type")],
                    decimals=0,
                    rule=lambda values, p: _below_100(values[0]),
                ),
                Quantity(
                    id="trend_uncertainty",
                    label=N_("Uncertainty of the trend"),
                    unit=N_("% of new infections"),
                    help=N_(
                        "How far new infections may drift from the curve's over some years. "
                        "Prevalence keeps its bounds. Zero moves the whole curve up or down together."
                    ),
                    bounds=(0, 100),
                    default=_TREND,
                    former_default=0,
                    decimals=0,
                ),
            ),
        ),
        Tab(
            "other_uncertainty",
            N_("Other inputs"),
            (
                Quantity(
                    id="input_uncertainty",
                    label=N_("Uncertainty of other inputs"),
                    unit=N_("% of the estimate"),
                    help=N_(
                        "How far the 95% bounds lie from the figures entered. The defaults are "
                        "assumptions. Zero makes an input certain."
                    ),
                    axes=(Axis(N_("Input"), tuple(_ASSUMED)), _ENDS),
                    bounds=(0, 1000),
                    default=[[percent] for percent in _ASSUMED.values()],
                    decimals=0,
                    rule=lambda values, p: _below_100(values[:, 0]),
                ),
            ),
        ),
    ),
)


def stretched(cumulative: Array, factors: Array) -> Array:
    """[draw, year]: a cumulative curve for years 1, 2, ... with every survival time multiplied."""
    years = np.arange(len(cumulative) + 1)
    curve = np.interp(years[1:] / factors[:, np.newaxis], years, [0, *cumulative])
    curve[:, -1] = cumulative[-1]  # The share who never die of AIDS stays as entered.
    return curve


def _for_aim4(inputs: Inputs, factors: Array) -> dict[str, Array]:
    adults, children, infants, sexes, fertility, treated = factors
    curves = zip(inputs["progression"][0].T, (adults, adults, children), strict=True)
    drawn = {
        "progression": np.stack([stretched(curve, factors) for curve, factors in curves], axis=-1),
        "sex_ratio": inputs["sex_ratio"] * sexes[:, np.newaxis],
        "fertility_ratio": inputs["fertility_ratio"] * fertility[:, np.newaxis],
    }
    for rate in ("transmission_without_programme", "transmission_with_programme"):
        drawn[rate] = np.minimum(inputs[rate] * infants, 100)
    for who in ("adult_art", "child_art", "child_art_cotrimoxazole", "cotrimoxazole"):
        drawn[f"{who}_survival"] = np.maximum(100 - (100 - inputs[f"{who}_survival"]) * treated, 0)
    return drawn


def _for_cd4(inputs: Inputs, factors: Array) -> dict[str, Array]:
    """A longer survival time is slower progression and lower mortality alike."""
    adults, children, infants, sexes, fertility, treated = factors
    changes = {
        "cd4_progression": (1 / adults, 5),
        "untreated_mortality": (1 / adults, 4),
        "child_progression": (1 / children, 1),
        "child_mortality": (1 / children, 1),
        "mother_to_child_risk": (infants, 100),
        "incidence_sex_ratio": (sexes, np.inf),
        "local_fertility_factor": (fertility, np.inf),
        "art_mortality": (treated, 4),
        "child_art_mortality": (treated, 4),
    }
    return {
        name: np.minimum((inputs[name].T * factor).T, most)
        for name, (factor, most) in changes.items()
    }


def _drift_of_prevalence(recent: Array, drift: Array) -> Array:
    """The relative change d of prevalence when new infections change by the [wave, year] `drift`:
    d(t) = (1 - n) d(t - 1) + n drift(t), where n is `recent`."""
    moved = drift.copy()
    for year in range(1, len(recent)):
        moved[:, year] += (1 - recent[year]) * (moved[:, year - 1] - drift[:, year])
    return moved


def _with_trend(
    inputs: Inputs, level: Array, width: Array, recent: Array, random: Generator
) -> Array:
    """[draw, year] standard normal deviates of the curve, from those of its `level`, [draw, 1].

    Infections drift along a slow wave of random height and phase. The level and the drift are
    weighted by what each would move the curve by, so that together they keep its bounds. `width`
    is the log distance of those bounds.
    """
    trend = np.log1p(inputs["trend_uncertainty"][0] / 100)
    if not trend:
        return level
    phase = 2 * np.pi * np.array(inputs.years) / _WAVE
    drift = trend * np.array([np.cos(phase), np.sin(phase)])
    if inputs.meets(AIM4) or inputs.choices["driver"] == "prevalence":
        drift = _drift_of_prevalence(recent, drift)
    moved = level * width + random.standard_normal((len(level), 2)) @ drift
    return moved / (np.hypot(width, np.hypot(*drift)) + TINY)


def _later_drift(inputs: Inputs, random: Generator, count: int) -> dict[str, Array]:
    """After the data, the spread of ln r grows as a random walk's: with the root of the time."""
    elapsed = np.maximum(np.array(inputs.years) - inputs["last_curve_year"][0], 0)
    high = (1 + inputs["trend_uncertainty"][0] / 100) ** np.sqrt(elapsed / _DRIFT_YEARS)
    if (high == 1).all():
        return {}
    return {RATE_DRIFT: between(random.standard_normal((count, 1)), 1 / high, high)}


def draw(inputs: Inputs, random: Generator, count: int, recent: Array) -> dict[str, Array]:
    """Each draw varies the level and the trend of the epidemic's curve, and each other input apart.
    `recent` is the yearly share of people with HIV at 15-49 who were infected in that year."""
    deviates = random.standard_normal((count, 1 + len(_ASSUMED)))
    below, above = inputs["prevalence_uncertainty"][0] / 100
    width = np.log((1 + above) / (1 - below)) / 2
    along = _with_trend(inputs, deviates[:, :1], width, recent, random)
    level = between(along, 1 - below, 1 + above)
    below, above = inputs["input_uncertainty"][0].T / 100
    factors = between(deviates[:, 1:], 1 - below, 1 + above).T
    curves = {
        name: np.minimum(inputs[name] * level, 100)
        for name in ("adult_prevalence", "adult_incidence")
    }
    if inputs.meets(AIM4):
        return curves | _for_aim4(inputs, factors)
    return curves | _for_cd4(inputs, factors) | _later_drift(inputs, random, count)
