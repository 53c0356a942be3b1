"""What vaccination has done for a country's children."""

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.years import LATEST_YEAR
from spectrumpy.models.hepatitis_b.equations import evidence
from spectrumpy.models.hepatitis_b.equations.estimates import Course, Estimates
from spectrumpy.models.hepatitis_b.equations.evidence import Evidence
from spectrumpy.models.hepatitis_b.equations.prevalence import band_coverage, people
from spectrumpy.models.hepatitis_b.equations.regression import VACCINE_EFFECTS
from spectrumpy.models.hepatitis_b.inputs import places
from spectrumpy.models.hepatitis_b.inputs.coverage import YEARS

#: WHO's target for HBsAg in young children, in percent, and its year.
TARGET_PERCENT, TARGET_YEAR = 0.1, 2030


def infections_averted(estimates: Estimates, country: str, last_year: int) -> Course:
    """Chronic infections in early childhood that vaccination has averted, in all the children born
    from 1980 up to each year: Σ N(b) (p(no vaccine) - p(coverage of b)) over the years of birth b.

    p is the prevalence under five, and N(b) a fifth of the children under five two years later.
    """
    fit, at = estimates.fit, places.index()[country]
    nobody = 0 * band_coverage(estimates.coverage, [at], last_year)
    unvaccinated, averted, kinds = fit.design(nobody), [], []

    def judged(design: Array) -> Evidence:
        return evidence.of_countries(fit, estimates.reach, design, [at], last_year)["0-4"][0]

    before, kind = fit.percents(unvaccinated[0, :1], at), judged(unvaccinated)
    for born in range(YEARS.start, last_year + 1):
        shares = estimates.coverage.percents[:, at, born - YEARS.start] / 100
        design = fit.design(nobody + shares[:, None, None])
        children = 1000 * people(min(born + 2, LATEST_YEAR))[at, 0] / 5
        averted.append(children * (before - fit.percents(design[0, :1], at)) / 100)
        # A sum is no better founded than its worst term, nor a difference than the effect it shows.
        if shares.any() and not (fit.is_identified[VACCINE_EFFECTS] & (shares > 0)).any():
            kind = Evidence.UNIDENTIFIED
        kind = judged(design) if kind.is_quotable else kind
        kinds.append(kind)
    return Course(np.hstack(averted).cumsum(axis=1), kinds)
