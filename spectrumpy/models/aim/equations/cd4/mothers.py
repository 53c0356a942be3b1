"""How many of the infants born to women with HIV are infected (Stover et al. 2021)."""

from typing import NamedTuple

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.models.aim.equations.cd4.axes import ONE, TINY, ZERO, total, total_in_each
from spectrumpy.models.aim.equations.cd4.mother_rates import OPTIONS_A_B, WINDOWS, MotherRates

#: [stage, the three CD4 classes of untreated mothers, lowest first]
_CLASSES = np.eye(3)[[2, 2, 1, 1, 0, 0, 0]]
#: [period, window]
_TO_WINDOWS = np.array(
    [[w.start <= period < w.stop for w in WINDOWS] for period in range(18)], float
)
#: [period, window]: products with these give the figure at each window's end, and its fall in the
#: window. For the first window, what there was at birth is still to be added.
_AT_END = np.eye(18)[:, [window.stop - 1 for window in WINDOWS]].copy()
_FALL, _FIRST_WINDOW = _AT_END @ (np.eye(4, k=1) - np.eye(4)), np.eye(4)[:1]
#: [period, period]: a product with it is a running total.
_SO_FAR = np.triu(np.ones((18, 18)))
_OPTIONS_A_B = np.array([0.0, 0, 1, 1, 0, 0, 0])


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
    exposed = pregnancies * rates.not_terminated[:, year] - rates.terminations[:, year]
    return np.minimum(np.maximum(exposed, ZERO), births)


def cd4_classes(untreated: Array) -> Array:
    """[batch, 3]: the shares of untreated women, [batch, stage], under 200, at 200-349 and above."""
    classes = (untreated + TINY).dot(_CLASSES)
    return classes / total_in_each(classes)


def untreated_risks(classes: Array, rates: MotherRates, year: int) -> tuple[Array, Array]:
    """An untreated mother's probability of infecting her infant: [batch] around birth, and
    [batch, period] as the monthly risk times the months of breastfeeding in each period."""
    risks = classes[:, np.newaxis] @ rates.untreated_risk
    return risks[:, 0, 0], np.minimum(risks[..., 1] * rates.months_untreated[:, year], 0.5)


def regimen_coverage(mothers: Array, rates: MotherRates, year: int) -> tuple[Array, Array]:
    """[batch, regimen] shares at delivery, and after it. `mothers` are the larger of the exposed
    births and the women on PMTCT. Spectrum takes a percent to hold again after delivery, and a number not."""
    share, retained = rates.share[:, year], rates.retained[:, year]
    number = rates.number[:, year] / (mothers[:, np.newaxis] + TINY)
    return (share + number) * retained, share + number * retained


def infected_at_birth_on_regimens(coverage: Array, classes: Array, rates: MotherRates) -> Array:
    """[batch] share of all exposed infants, Σ coverage x risk. Options A and B were for women above
    350, and their risk rises in proportion as more women get them than have such a count."""
    beyond = coverage.dot(_OPTIONS_A_B) / np.maximum(classes[:, 2], 0.01) - ONE
    risk = rates.risk_at_birth
    if np.count_nonzero(beyond > ZERO):
        risk = np.minimum(risk * (1 + np.maximum(beyond, 0)[:, np.newaxis] * _OPTIONS_A_B), 1)
    return total(coverage * risk)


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
        covered = coverage * rates.born_uninfected
    covered = covered[:, np.newaxis]
    protected, infected = rates.protected[:, year], rates.infected_on_regimen[:, year]
    return (covered @ protected)[:, 0], (covered @ infected)[:, 0]


def infected_by_breastfeeding(spared: Array, rates: MotherRates) -> Array:
    """[batch, window] shares of those born uninfected to untreated mothers. `spared` is
    [batch, period], Π (1 - risk) so far. Before Spectrum 6.3 each window starts again from all who
    were born uninfected."""
    infected = spared.dot(_FALL) + _FIRST_WINDOW
    return (
        infected / (infected + spared.dot(_AT_END)) if rates.forgets_earlier_windows else infected
    )


def saved_from_breastfeeding(saved: Array, spared: Array, rates: MotherRates) -> Array:
    """[batch, window] shares of all exposed infants by which regimens lower those infections. In each
    period the uninfected u become u (1 - risk) + `saved`, so the saved are at risk again later."""
    if rates.forgets_earlier_windows:
        return spared.dot(_AT_END) * (saved / spared).dot(_TO_WINDOWS)
    return -(spared * (saved / spared).dot(_SO_FAR)).dot(_FALL)


def _by_time(at_birth: Array, breastfed: Array, saved: Array = ZERO) -> Array:
    """[batch, 5] shares of all exposed infants, of whom only those born uninfected can be `breastfed`
    to infection."""
    at_birth = at_birth[:, np.newaxis]
    later = np.maximum((ONE - at_birth) * breastfed - saved, ZERO)
    return np.concatenate([at_birth, later], axis=-1)


def from_newly_infected(
    births: Array, exposed: Array, mothers: Array, incidence: Array, rates: MotherRates, year: int
) -> Array:
    """[batch, 2] infants infected around birth and in breastfeeding by mothers who had no HIV at
    conception: (B - X) x incidence x years at risk x the probability of transmission, for B births
    of which X are exposed. Around birth B - X becomes (B - n) X / n, with n the `mothers`."""
    uninfected = (births - exposed)[:, np.newaxis].repeat(2, axis=1)
    if rates.excess_counts:
        uninfected[:, 0] = np.maximum(births - mothers, ZERO) * (exposed + TINY) / (mothers + TINY)
    infected = np.minimum(incidence[:, np.newaxis] * rates.years_at_risk[:, year], 0.5)
    return uninfected * infected * rates.incident_risk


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
    mothers = np.maximum(exposed, rates.on_pmtct[:, year])
    at_birth, risk = untreated_risks(classes, rates, year)
    spared = np.multiply.accumulate(ONE - risk, axis=-1)
    breastfed = infected_by_breastfeeding(spared, rates)
    shares, covered, averted = _by_time(at_birth, breastfed), ZERO, ZERO
    if rates.has_regimens[year]:
        at_delivery, afterwards = regimen_coverage(mothers, rates, year)
        covered = total(at_delivery)
        on_regimens = infected_at_birth_on_regimens(at_delivery, classes, rates)
        at_birth = np.maximum(ONE - covered, ZERO) * at_birth + on_regimens
        protected, infected = breastfed_on_regimens(afterwards, mothers, rates, year)
        saved = saved_from_breastfeeding(protected * risk - infected, spared, rates)
        shares, without_regimens = _by_time(at_birth, breastfed, saved), shares
        averted = total(without_regimens - shares)

    by_time = exposed[:, np.newaxis] * shares
    newly = from_newly_infected(births, exposed, mothers, incidence, rates, year)
    by_time[:, :2] += newly
    return Infants(exposed, exposed * covered, exposed * averted, by_time, newly[:, 1])
