"""How uncertain AIM's inputs are, and drawing sets of them for the ranges."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from spectrumpy.core.arrays import Array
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


def draw(inputs: Inputs, random: Generator, count: int) -> dict[str, Array]:
    """Each draw moves the epidemic's whole curve up or down together, and each other input apart."""
    deviates = random.standard_normal((count, 1 + len(_ASSUMED)))
    below, above = inputs["prevalence_uncertainty"][0] / 100
    level = between(deviates[:, :1], 1 - below, 1 + above)
    below, above = inputs["input_uncertainty"][0].T / 100
    factors = between(deviates[:, 1:], 1 - below, 1 + above).T
    curves = {
        name: np.minimum(inputs[name] * level, 100)
        for name in ("adult_prevalence", "adult_incidence")
    }
    return curves | (_for_aim4 if inputs.meets(AIM4) else _for_cd4)(inputs, factors)
