"""PMTCT, breastfeeding and the risks of transmission, as the shares that a year's births need."""

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.aim.equations.cd4.axes import years_with
from spectrumpy.models.aim.equations.timeline import Timeline

#: The first six weeks count as around birth, which leaves a quarter of the first two months.
_AT_RISK = np.array([0.25, *[1] * 17])
#: Places among the regimens: the two short ones have nothing to drop out of.
_SHORT, OPTIONS_A_B = slice(0, 2), slice(2, 4)
#: Months 0-5, 6-11, 12-23 and 24-35, as periods.
WINDOWS = slice(0, 3), slice(3, 6), slice(6, 12), slice(12, 18)


def still_covered(monthly: Array, infected: Array, short_regimens_too: bool) -> Array:
    """[batch, year, regimen, period]: of those on a regimen after delivery, the share still on it
    with an uninfected infant. In each period after the first, twice the `monthly` share drop out."""
    staying = np.repeat(1 - 2 * monthly[:, :, np.newaxis], 7, axis=2)
    staying[..., 0] = 1
    if not short_regimens_too:
        staying[:, :, _SHORT] = 1
    spared = np.concatenate([np.ones_like(infected[..., :1]), 1 - infected[..., :-1]], axis=-1)
    return (staying * spared).cumprod(axis=-1)


def still_covered_in_spectrum_5(monthly: Array, on_options: Array) -> Array:
    """The same, falling by 1 / (1 + d)² in each period after the first and not with infections.
    Options A and B have their own monthly drop-out d, [batch, year, 2]."""
    is_option = np.zeros((7, 1), dtype=bool)
    is_option[OPTIONS_A_B] = True
    own = np.pad(on_options, ((0, 0), (0, 0), (2, 3)))[..., np.newaxis]
    staying = (1 + np.where(is_option, own, monthly[:, :, np.newaxis])) ** -2
    staying[..., 0] = 1
    return staying.cumprod(axis=-1)


class MotherRates:
    """The last axis of the regimens' arrays runs over `REGIMENS`. A period is two months."""

    def __init__(self, inputs: Inputs, timeline: Timeline) -> None:
        held, programme = timeline.held, timeline.programme
        self.number = programme(inputs.by_year("regimen_number"))
        in_numbers = self.number.any(axis=-1, keepdims=True)
        share = programme(inputs.by_year("regimen_percent")) / 100 * ~in_numbers
        self.share = share / np.maximum(share.sum(axis=-1, keepdims=True), 1)
        retained = held(inputs.by_year("retained_at_delivery")) / 100
        self.retained = np.pad(retained, ((0, 0), (0, 0), (4, 1)), constant_values=1)
        self.terminations = programme(inputs["terminations_number"])
        self.not_terminated = 1 - programme(inputs["terminations_percent"]) / 100
        self.on_pmtct = self.number.sum(axis=-1)

        risk = inputs["mother_to_child_risk"] / 100
        self.untreated_risk, self.incident_risk, self.regimen_risk = (
            risk[:, :3],
            risk[:, 3],
            risk[:, 4:],
        )
        rules = inputs.choices["breastfeeding_rules"]
        self.is_spectrum_5, self.forgets_earlier_windows = rules == "5.7", rules != "6.3"
        if rules != "6.3":  # Those at 200-349 breastfeed with the risk of those under 200.
            self.untreated_risk[:, 1, 1] = self.untreated_risk[:, 0, 1]
        self.excess_counts = inputs.choices["pmtct_excess_counts"] == "yes"
        #: [batch, year, option A or B] while breastfeeding, which only Spectrum 5 uses.
        self.postnatal_number = programme(inputs.by_year("postnatal_number")) * self.is_spectrum_5
        in_percents = self.is_spectrum_5 & ~self.postnatal_number.any(axis=-1, keepdims=True)
        self.postnatal_share = programme(inputs.by_year("postnatal_percent")) / 100 * in_percents
        entered = self.number, self.share, self.postnatal_number, self.postnatal_share
        self.has_regimens = np.any([years_with(each) for each in entered], axis=0).tolist()
        # [batch, year, period]: months of breastfeeding in each two-month period.
        untreated, treated = np.moveaxis(
            2 * held(1 - inputs.by_year("not_breastfeeding") / 100), 2, 0
        )
        self.months_untreated = untreated * _AT_RISK
        #: [batch, year, 2]: of being newly infected in pregnancy, and while breastfeeding.
        self.years_at_risk = np.stack(
            np.broadcast_arrays(0.75, untreated.sum(axis=-1) / 12), axis=-1
        )
        #: [batch, regimen] shares of infants, as is the next.
        self.risk_at_birth = self.regimen_risk[..., 0].copy()
        self.born_uninfected = 1 - self.risk_at_birth
        monthly_risk = self.regimen_risk[:, np.newaxis, :, 1:]
        treated_risk = np.minimum(monthly_risk * (treated * _AT_RISK)[:, :, np.newaxis], 1)
        monthly = held(inputs.by_year("postnatal_dropout")).repeat([6, 12], axis=-1) / 100
        if self.is_spectrum_5:
            on_options = held(inputs.by_year("postnatal_option_dropout")) / 100
            protected = still_covered_in_spectrum_5(monthly, on_options)
        else:
            protected = still_covered(monthly, treated_risk, rules == "6.0")
        #: [batch, year, regimen, period]: of infants born uninfected on a regimen, those still so
        #: and covered by it, and those infected in the period in spite of it.
        self.protected, self.infected_on_regimen = protected, protected * treated_risk
