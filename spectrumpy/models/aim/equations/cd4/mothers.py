"""Births to women with HIV, and how many of the infants are infected."""

from typing import NamedTuple

import numpy as np

from spectrumpy.core.arrays import TINY, Array
from spectrumpy.models.aim.equations.cd4.parameters import MotherParameters

#: [stage, the three CD4 classes of untreated mothers, lowest first]
_CLASSES = np.eye(3)[[2, 2, 1, 1, 0, 0, 0]]
#: From the uninfected at each time to those infected around birth and at 0-6, 7-12, 13-24 and 25-36 months.
_WINDOWS = -np.diff(np.eye(20)[:, [0, 1, 4, 7, 13, 19]])
_REGIMENS, _OPTIONS_A_B = np.ones(7), np.array([0, 0, 1, 1, 0, 0, 0])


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


def _on_regimens(
    given: MotherParameters, year: int, coverage: Array, afterwards: Array, classes: Array
) -> tuple[Array, Array, Array]:
    """As shares of all exposed infants: those infected around birth under a regimen; and by period,
    those still uninfected with a mother on her regimen, and those of them infected."""
    # Options A and B were for women above 350. Beyond their number, they work less well.
    beyond = np.maximum((coverage @ _OPTIONS_A_B) / np.maximum(classes[:, 2], 0.01) - 1, 0)
    at_birth = np.minimum(given.regimen_risk[..., 0] * (1 + beyond[:, None] * _OPTIONS_A_B), 1)
    risk = given.treated_risk[:, year]
    protected = (afterwards * (1 - given.regimen_risk[..., 0]))[..., np.newaxis] * given.protected[
        :, year
    ]
    return (coverage * at_birth).sum(axis=-1), _REGIMENS @ protected, _REGIMENS @ (protected * risk)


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
    at_birth, monthly = (classes[:, np.newaxis] @ given.untreated_risk)[:, 0].T
    risk = np.minimum(monthly[:, np.newaxis] * given.months_untreated[:, year], 0.5)
    spared = (1 - risk).cumprod(axis=-1)

    # [batch, 20]: the share of the infants who are uninfected before birth, after it, and after each period.
    uninfected = np.ones((len(exposed), 20))
    uninfected[:, 1] -= at_birth
    uninfected[:, 2:] = uninfected[:, 1:2] * spared
    without_regimens, covered = uninfected[:, -1].copy(), np.zeros_like(exposed)
    if given.has_regimens[year]:
        # Spectrum takes a percent to hold again after delivery, and a number not.
        share, retained, number = (
            given.share[:, year],
            given.retained[:, year],
            given.number[:, year],
        )
        number = number / (np.maximum(number.sum(axis=-1), exposed)[:, np.newaxis] + TINY)
        coverage = (share + number) * retained
        covered = coverage.sum(axis=-1)
        born_infected, protected, infected = _on_regimens(
            given, year, coverage, share + number * retained, classes
        )
        uninfected[:, 1] += covered * at_birth - born_infected
        # In each period u becomes u x (1 - risk) + protected x risk - infected.
        uninfected[:, 2:] = spared * (
            uninfected[:, 1:2] + ((protected * risk - infected) / spared).cumsum(axis=-1)
        )

    by_time = exposed[:, np.newaxis] * np.maximum(uninfected @ _WINDOWS, 0)
    newly = np.minimum(incidence[:, np.newaxis] * given.years_at_risk[:, year], 0.5)
    by_time[:, :2] += (births - exposed)[:, np.newaxis] * newly * given.incident_risk
    return Infants(
        exposed, exposed * covered, exposed * (uninfected[:, -1] - without_regimens), by_time
    )
