"""AIM 4's inputs as shares, on a timeline that reaches back to a year with no HIV."""

from dataclasses import dataclass

import numpy as np

from spectrumpy.core.ages import AGE_COUNT, CHILDREN, FERTILE_BANDS, band_matrix
from spectrumpy.core.arrays import Array
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.aim.equations.timeline import Timeline
from spectrumpy.models.demography.equations import cohorts

#: People with HIV are held as [batch, sex, state, age]. State k < 20 would die of AIDS k + 1
#: years on without treatment, so the schedule drawn at infection simply counts down.
HORIZON = 20
NEVER_DYING, ON_ART = HORIZON, HORIZON + 1
STATE_COUNT = HORIZON + 2

#: ART is shared out within two pools, of which the adults' is the second.
ADULT_POOL = 1
POOLS = band_matrix(("0-14", "15+"))


@dataclass(frozen=True)
class Parameters:
    """Yearly arrays are [batch, year, ...]."""

    batch: int
    #: How many years of back-projection come before the projection's own.
    lead: int
    rates: cohorts.Rates
    prevalence: Array
    sex_ratio: Array
    #: [batch, year, sex, adult band]
    age_ratios: Array
    #: [batch, sex, state, 1]: where the newly infected start.
    adult_fates: Array
    #: [batch, 1, state]
    child_fates: Array
    #: [batch, age]: fertility with HIV over fertility without.
    fertility_ratio: Array
    is_generalized: bool
    transmission_without: Array
    transmission_with: Array
    pmtct_share: Array
    pmtct_number: Array
    #: [batch, year, pool]; a share of those in need or a number, the other being zero.
    art_share: Array
    art_number: Array
    #: [batch, year, age]: the probability of dying of AIDS in a year on ART.
    art_risk: Array
    #: [age]: the share of children who can be diagnosed in time to be treated.
    diagnosable: Array
    has_early_diagnosis: bool
    cotrimoxazole_share: Array
    cotrimoxazole_risk: Array


def fates(cumulative_percent: Array) -> Array:
    """[..., state] shares from a cumulative percent dead by years since infection."""
    dead = cumulative_percent / 100
    ends = np.zeros((*dead.shape[:-1], 1))
    return np.concatenate([np.diff(dead, prepend=0), 1 - dead[..., -1:], ends], axis=-1)


def _art_risk(inputs: Inputs, cotrimoxazole: Array) -> Array:
    alone, both = inputs["child_art_survival"], inputs["child_art_cotrimoxazole_survival"]
    children = alone[:, None] + cotrimoxazole * (both - alone)[:, None]
    is_child = np.arange(AGE_COUNT) < CHILDREN.stop
    adults = inputs["adult_art_survival"][:, None, None]
    return 1 - np.where(is_child, children[..., None], adults) / 100


def parameters_from(inputs: Inputs, own_rates: cohorts.Rates) -> Parameters:
    timeline = Timeline.of(inputs, inputs["adult_prevalence"] / 100)

    def programme(input_id: str, scale: float = 100, used: bool = True) -> Array:
        return timeline.programme(inputs[input_id] / scale * used)

    progression = fates(inputs["progression"].swapaxes(1, 2))
    art_in_numbers = inputs.choices["adult_art_unit"] == "number"
    pmtct_in_numbers = inputs.choices["pmtct_unit"] == "number"
    art_shares = (
        programme("child_art_percent"),
        programme("adult_art_percent", used=not art_in_numbers),
    )
    art_number = programme("adult_art_number", 1, art_in_numbers)
    cotrimoxazole = programme("cotrimoxazole_percent")

    # Deaths counted at ages 1 and 2 happen in the first and second years of life.
    has_early_diagnosis = inputs.choices["early_diagnosis"] == "yes"
    diagnosable = np.ones(AGE_COUNT)
    if not has_early_diagnosis:
        diagnosable[:3] = 0, 0, 0.5

    return Parameters(
        batch=inputs.batch,
        lead=timeline.lead,
        rates=timeline.rates(own_rates),
        prevalence=timeline.curve,
        sex_ratio=timeline.held(inputs["sex_ratio"]),
        age_ratios=timeline.held(inputs.by_year("age_ratios")),
        adult_fates=progression[:, :2, :, np.newaxis],
        child_fates=progression[:, 2:],
        fertility_ratio=inputs["fertility_ratio"] @ band_matrix(FERTILE_BANDS).T,
        is_generalized=inputs.choices["epidemic_type"] == "generalized",
        transmission_without=inputs["transmission_without_programme"] / 100,
        transmission_with=inputs["transmission_with_programme"] / 100,
        pmtct_share=programme("pmtct_percent", used=not pmtct_in_numbers),
        pmtct_number=programme("pmtct_number", 1, pmtct_in_numbers),
        art_share=np.stack(np.broadcast_arrays(*art_shares), axis=-1),
        art_number=np.stack([np.zeros_like(art_number), art_number], axis=-1),
        art_risk=_art_risk(inputs, cotrimoxazole),
        diagnosable=diagnosable,
        has_early_diagnosis=has_early_diagnosis,
        cotrimoxazole_share=cotrimoxazole,
        cotrimoxazole_risk=1 - inputs["cotrimoxazole_survival"][:, None, None] / 100,
    )
