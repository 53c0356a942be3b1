"""How many of the infants born to women with HIV are infected (Stover et al. 2021)."""

from typing import NamedTuple

import numpy as np

from spectrumpy.core.arrays import TINY, Array
from spectrumpy.models.aim.equations.cd4.mother_rates import OPTIONS_A_B, WINDOWS, MotherRates

#: [stage, the three CD4 classes of untreated mothers, lowest first]
_CLASSES = np.eye(3)[[2, 2, 1, 1, 0, 0, 0]]
#: [period, window]
_TO_WINDOWS = np.array(
    [[w.start <= period < w.stop for w in WINDOWS] for period in range(18)], float
)
_WINDOW_ENDS = np.array([window.stop - 1 for window in WINDOWS])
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


def regimen_coverage(mothers: Array, rates: MotherRates, year: int) -> tuple[Array, Array]:
    """[batch, regimen] shares at delivery, and after it. `mothers` are the larger of the exposed
    births and the women on PMTCT. Spectrum takes a percent to hold again after delivery, and a number not."""
    share, retained = rates.share[:, year], rates.retained[:, year]
    number = rates.number[:, year] / (mothers[:, np.newaxis] + TINY)
    return (share + number) * retained, share + number * retained


def infected_at_birth_on_regimens(coverage: Array, classes: Array, rates: MotherRates) -> Array:
    """[batch] share of all exposed infants, Σ coverage x risk. Options A and B were for women above
    350, and their risk rises in proportion as more women get them than have such a count."""
    beyond = np.maximum((coverage @ _OPTIONS_A_B) / np.maximum(classes[:, 2], 0.01) - 1, 0)
    risk = rates.regimen_risk[..., 0] * (1 + beyond[:, np.newaxis] * _OPTIONS_A_B)
    return (coverage * np.minimum(risk, 1)).sum(axis=-1)


def postnatal_options(mothers: Array, rates: MotherRates, year: int) -> Array:
    """[batch, 2] shares on options A and B while breastfeeding, in Spectrum 5.7 and 5.8."""
    by_number = rates.postnatal_number[:, year] / (mothers[:, np.newaxis] + TINY)
    return np.minimum(rates.postnatal_share[:, year] + by_number, 1)


def breastfed_on_regimens(
    coverage: Array, mothers: Array, rates: MotherRates, year: int
) -> tuple[Array, Array]:
    """[batch, period] shares of all exposed infants: those still uninfected with a mother on her
    regimen, and those of them infected in the period. In Spectrum 5.7, options A and B before the
    birth give no cover after it, and no infection reduces the cover."""
    if rates.is_spectrum_5:
        covered = coverage.copy()
        covered[:, OPTIONS_A_B] = postnatal_options(mothers, rates, year)
    else:
        covered = coverage * (1 - rates.regimen_risk[..., 0])
    protected = covered[..., np.newaxis] * rates.protected[:, year]
    return _REGIMENS @ protected, _REGIMENS @ (protected * rates.treated_risk[:, year])


def infected_by_breastfeeding(
    uninfected: Array, risk: Array, saved: Array | float, rates: MotherRates
) -> Array:
    """[batch, window] shares of exposed infants. In each period the uninfected u become
    u (1 - risk) + saved, where the `risk` is the untreated's and a regimen has `saved` some.
    Before Spectrum 6.3 each window starts again from all who were born `uninfected`."""
    spared, born = (1 - risk).cumprod(axis=-1), uninfected[:, np.newaxis]
    at_end = spared[:, _WINDOW_ENDS]
    all_saved = at_end * ((saved / spared) @ _TO_WINDOWS)
    through = at_end / np.concatenate([np.ones_like(at_end[:, :1]), at_end[:, :-1]], axis=-1)
    if rates.forgets_earlier_windows:
        return np.maximum(born * (1 - through) - all_saved, 0)
    left = at_end * (born + (all_saved / at_end).cumsum(axis=-1))
    return np.maximum(np.concatenate([born, left[:, :-1]], axis=-1) - left, 0)


def from_newly_infected(
    births: Array, exposed: Array, mothers: Array, incidence: Array, rates: MotherRates, year: int
) -> Array:
    """[batch, 2] infants infected around birth and in breastfeeding by mothers who had no HIV at
    conception: (B - X) x incidence x years at risk x the probability of transmission, for B births
    of which X are exposed. Around birth B - X becomes (B - n) X / n, with n the `mothers`."""
    at_birth = uninfected = births - exposed
    if rates.excess_counts:
        at_birth = np.maximum(births - mothers, 0) * (exposed + TINY) / (mothers + TINY)
    infected = np.minimum(incidence[:, np.newaxis] * rates.years_at_risk[:, year], 0.5)
    return np.stack([at_birth, uninfected], axis=-1) * infected * rates.incident_risk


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
    mothers = np.maximum(exposed, rates.number[:, year].sum(axis=-1))
    at_birth, risk = untreated_risks(classes, rates, year)
    breastfed = infected_by_breastfeeding(1 - at_birth, risk, 0, rates)
    shares = without_regimens = np.column_stack([at_birth, breastfed])
    covered = np.zeros_like(exposed)
    if rates.has_regimens[year]:
        at_delivery, afterwards = regimen_coverage(mothers, rates, year)
        covered = at_delivery.sum(axis=-1)
        on_regimens = infected_at_birth_on_regimens(at_delivery, classes, rates)
        at_birth = np.maximum(1 - covered, 0) * at_birth + on_regimens
        protected, infected = breastfed_on_regimens(afterwards, mothers, rates, year)
        saved = protected * risk - infected
        breastfed = infected_by_breastfeeding(1 - at_birth, risk, saved, rates)
        shares = np.column_stack([at_birth, breastfed])

    by_time = exposed[:, np.newaxis] * shares
    newly = from_newly_infected(births, exposed, mothers, incidence, rates, year)
    by_time[:, :2] += newly
    averted = exposed * (without_regimens - shares).sum(axis=-1)
    return Infants(exposed, exposed * covered, averted, by_time, newly[:, 1])
