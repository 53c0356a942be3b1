"""How many of the infants born to women with HIV are infected (Stover et al. 2021)."""

from typing import NamedTuple

import numpy as np

from spectrumpy.core.arrays import TINY, Array
from spectrumpy.models.aim.equations.cd4.mother_rates import MotherRates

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
    #: [batch]: those of them whose mothers were infected while breastfeeding.
    from_late_infections: Array


def live_births(pregnancies: Array, births: Array, rates: MotherRates, year: int) -> Array:
    """[batch] pregnancies of women with HIV, less those ended, and no more than all `births`."""
    exposed = pregnancies * (1 - rates.terminated_share[:, year]) - rates.terminations[:, year]
    return np.minimum(np.maximum(exposed, 0), births)


def cd4_classes(untreated: Array) -> Array:
    """[batch, 3]: the shares of untreated women, [batch, stage], under 200, at 200-349 and above."""
    classes = (untreated + TINY) @ _CLASSES
    return classes / classes.sum(axis=-1, keepdims=True)


def untreated_risks(classes: Array, rates: MotherRates, year: int) -> tuple[Array, Array]:
    """An untreated mother's probability of infecting her infant: [batch] around birth, and
    [batch, period] as the monthly risk times the months of breastfeeding in each period."""
    at_birth, monthly = (classes[:, np.newaxis] @ rates.untreated_risk)[:, 0].T
    return at_birth, np.minimum(monthly[:, np.newaxis] * rates.months_untreated[:, year], 0.5)


def regimen_coverage(exposed: Array, rates: MotherRates, year: int) -> tuple[Array, Array]:
    """[batch, regimen] shares of the mothers at delivery, and after it. Spectrum takes a percent to
    hold again after delivery, and a number not."""
    share, number, retained = rates.share[:, year], rates.number[:, year], rates.retained[:, year]
    number = number / (np.maximum(number.sum(axis=-1), exposed)[:, np.newaxis] + TINY)
    return (share + number) * retained, share + number * retained


def infected_at_birth_on_regimens(coverage: Array, classes: Array, rates: MotherRates) -> Array:
    """[batch] share of all exposed infants, Σ coverage x risk. Options A and B were for women above
    350, and their risk rises in proportion as more women get them than have such a count."""
    beyond = np.maximum((coverage @ _OPTIONS_A_B) / np.maximum(classes[:, 2], 0.01) - 1, 0)
    risk = rates.regimen_risk[..., 0] * (1 + beyond[:, np.newaxis] * _OPTIONS_A_B)
    return (coverage * np.minimum(risk, 1)).sum(axis=-1)


def breastfed_on_regimens(coverage: Array, rates: MotherRates, year: int) -> tuple[Array, Array]:
    """[batch, period] shares of all exposed infants: those still uninfected with a mother on her
    regimen, and those of them infected in the period."""
    born_uninfected = coverage * (1 - rates.regimen_risk[..., 0])
    protected = born_uninfected[..., np.newaxis] * rates.protected[:, year]
    return _REGIMENS @ protected, _REGIMENS @ (protected * rates.treated_risk[:, year])


def from_newly_infected(mothers: Array, incidence: Array, rates: MotherRates, year: int) -> Array:
    """[batch, 2] infants infected around birth and in breastfeeding by `mothers` who had no HIV at
    conception: mothers x incidence x years at risk x the probability of transmission."""
    infected = np.minimum(incidence[:, np.newaxis] * rates.years_at_risk[:, year], 0.5)
    return mothers[:, np.newaxis] * infected * rates.incident_risk


def infect_infants(
    rates: MotherRates,
    year: int,
    births: Array,
    pregnancies: Array,
    untreated: Array,
    incidence: Array,
) -> Infants:
    """`pregnancies` are those of women with HIV, `untreated` is [batch, stage] women of 15-49,
    and `incidence` is that of pregnant and breastfeeding women."""
    exposed, classes = live_births(pregnancies, births, rates, year), cd4_classes(untreated)
    at_birth, risk = untreated_risks(classes, rates, year)
    spared = (1 - risk).cumprod(axis=-1)

    # [batch, 20]: the share of the infants who are uninfected before birth, after it, and after each period.
    uninfected = np.ones((len(exposed), 20))
    uninfected[:, 1] -= at_birth
    uninfected[:, 2:] = uninfected[:, 1:2] * spared
    without_regimens, covered = uninfected[:, -1].copy(), np.zeros_like(exposed)
    if rates.has_regimens[year]:
        at_delivery, afterwards = regimen_coverage(exposed, rates, year)
        covered = at_delivery.sum(axis=-1)
        born_infected = infected_at_birth_on_regimens(at_delivery, classes, rates)
        protected, infected = breastfed_on_regimens(afterwards, rates, year)
        uninfected[:, 1] += covered * at_birth - born_infected
        # In each period u becomes u x (1 - risk) + protected x risk - infected.
        gained = ((protected * risk - infected) / spared).cumsum(axis=-1)
        uninfected[:, 2:] = spared * (uninfected[:, 1:2] + gained)

    by_time = exposed[:, np.newaxis] * np.maximum(uninfected @ _WINDOWS, 0)
    newly = from_newly_infected(births - exposed, incidence, rates, year)
    by_time[:, :2] += newly
    averted = exposed * (uninfected[:, -1] - without_regimens)
    return Infants(exposed, exposed * covered, averted, by_time, newly[:, 1])
