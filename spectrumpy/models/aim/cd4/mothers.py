"""Births to women with HIV, and how many of the infants are infected."""

from typing import NamedTuple

import numpy as np

from spectrumpy.core.arrays import TINY, Array
from spectrumpy.models.aim.cd4.parameters import MotherParameters

#: [stage, the three CD4 classes of untreated mothers, lowest first]
_CLASSES = np.eye(3)[[2, 2, 1, 1, 0, 0, 0]]
#: [two-month period, window]: 0-6, 7-12, 13-24 and 25-36 months.
_WINDOWS = np.eye(4).repeat([3, 3, 6, 6], axis=0)
#: The first six weeks count as around birth, which leaves a quarter of the first period.
_AT_RISK = np.array([0.25, *[1] * 17])
_OPTIONS_A_B = np.array([0, 0, 1, 1, 0, 0, 0])
_PREGNANCY = 0.75


class Infants(NamedTuple):
    #: [batch]
    exposed: Array
    covered: Array
    averted: Array
    #: [batch, 5]: infected around birth, and in each window of breastfeeding.
    infected: Array


def exposed_births(
    fertility: Array, women: Array, with_hiv: tuple[Array, Array], weighed: tuple[Array, Array]
) -> Array:
    """[batch] births to women with HIV. The arguments are [batch, ages 15-49]; the pairs are last
    year's and this year's women with HIV, counted and weighed by their relative fertility."""
    mean = (with_hiv[0] + with_hiv[1]) / 2
    relative = (weighed[0] + weighed[1]) / (2 * mean + TINY)
    prevalence = with_hiv[1] / (women + TINY)
    return (
        mean * fertility * relative / (relative * prevalence + np.maximum(1 - prevalence, 0) + TINY)
    ).sum(axis=-1)


def _coverage(given: MotherParameters, year: int, exposed: Array) -> Array:
    """[2, batch, regimen]: the share of mothers on each at delivery, and as breastfeeding begins.
    Spectrum takes a percent to hold again after delivery, and a number not."""
    number = given.number[:, year]
    need = np.maximum(number.sum(axis=-1), exposed)[:, np.newaxis] + TINY
    share, retained = given.share[:, year], given.retained[:, year]
    return np.array(
        np.broadcast_arrays((share + number / need) * retained, share + number / need * retained)
    )


def _transmission(given: MotherParameters, year: int, coverages: Array, classes: Array) -> Array:
    """[batch, 5] shares of the infants of women who had HIV before the pregnancy."""
    coverage, afterwards = coverages
    at_birth, monthly = (classes[:, np.newaxis] @ given.untreated_risk)[:, 0].T
    # Options A and B were for women above 350. Beyond their number, they work less well.
    beyond = np.maximum((coverage @ _OPTIONS_A_B) / np.maximum(classes[:, 2], 0.01) - 1, 0)
    regimen_risk = np.minimum(given.regimen_risk[..., 0] * (1 + beyond[:, None] * _OPTIONS_A_B), 1)
    born_infected = (coverage * regimen_risk).sum(axis=-1) + (1 - coverage.sum(axis=-1)) * at_birth

    # [batch, regimen, period]: the uninfected infants of mothers who are still on their regimen.
    risk = np.minimum(
        given.regimen_risk[..., 1:] * (given.months_treated[:, year] * _AT_RISK)[:, None], 1
    )
    staying = given.staying[:, year].copy() * np.ones_like(risk)
    staying[..., 1:] *= 1 - risk[..., :-1]
    protected = (afterwards * (1 - given.regimen_risk[..., 0]))[..., np.newaxis] * staying.cumprod(
        axis=-1
    )
    on_regimen, protected = (protected * risk).sum(axis=1), protected.sum(axis=1)

    # The other uninfected infants: u' = u x spared + (protected x risk - infected on a regimen).
    risk = np.minimum(monthly[:, np.newaxis] * given.months_untreated[:, year] * _AT_RISK, 0.5)
    spared = (1 - risk).cumprod(axis=-1)
    start = (1 - born_infected)[:, np.newaxis]
    uninfected = spared * (start + ((protected * risk - on_regimen) / spared).cumsum(axis=-1))
    by_period = np.maximum(-np.diff(uninfected, prepend=start), 0)
    return np.concatenate([born_infected[:, np.newaxis], by_period @ _WINDOWS], axis=-1)


def infect_infants(
    given: MotherParameters,
    year: int,
    births: Array,
    pregnant: Array,
    untreated: Array,
    incidence: Array,
) -> Infants:
    """`pregnant` are the pregnancies of women with HIV, `untreated` is [batch, stage] women of 15-49,
    and `incidence` is that of pregnant and breastfeeding women."""
    exposed = pregnant * (1 - given.terminated_share[:, year]) - given.terminations[:, year]
    exposed = np.minimum(np.maximum(exposed, 0), births)
    classes = (untreated + TINY) @ _CLASSES
    classes /= classes.sum(axis=-1, keepdims=True)
    coverage = _coverage(given, year, exposed)
    infected = exposed[:, np.newaxis] * _transmission(given, year, coverage, classes)
    averted = np.zeros_like(exposed)
    if coverage.any():
        averted = exposed * _transmission(given, year, 0 * coverage, classes).sum(
            axis=-1
        ) - infected.sum(axis=-1)

    years_at_risk = np.stack(
        np.broadcast_arrays(_PREGNANCY, given.months_untreated[:, year].sum(axis=-1) / 12), -1
    )
    newly = np.minimum(incidence[:, np.newaxis] * years_at_risk, 0.5)
    infected[:, :2] += (births - exposed)[:, np.newaxis] * newly * given.incident_risk
    return Infants(exposed, exposed * coverage[0].sum(axis=-1), averted, infected)
