"""PMTCT, breastfeeding and the risks of transmission, as the shares that a year's births need."""

import numpy as np

from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.aim.equations.cd4.axes import years_with
from spectrumpy.models.aim.equations.timeline import Timeline

#: The first six weeks count as around birth, which leaves a quarter of the first two months.
_AT_RISK = np.array([0.25, *[1] * 17])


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
        self.terminated_share = programme(inputs["terminations_percent"]) / 100

        risk = inputs["mother_to_child_risk"] / 100
        self.untreated_risk, self.incident_risk, self.regimen_risk = (
            risk[:, :3],
            risk[:, 3],
            risk[:, 4:],
        )
        self.has_regimens = years_with(self.number + self.share)
        # [batch, year, period]: months of breastfeeding in each two-month period.
        untreated, treated = np.moveaxis(
            2 * held(1 - inputs.by_year("not_breastfeeding") / 100), 2, 0
        )
        self.months_untreated = untreated * _AT_RISK
        #: [batch, year, 2]: of being newly infected in pregnancy, and while breastfeeding.
        self.years_at_risk = np.stack(
            np.broadcast_arrays(0.75, untreated.sum(axis=-1) / 12), axis=-1
        )
        monthly_risk = self.regimen_risk[:, np.newaxis, :, 1:]
        #: [batch, year, regimen, period], as is the next.
        self.treated_risk = np.minimum(monthly_risk * (treated * _AT_RISK)[:, :, np.newaxis], 1)
        monthly = held(inputs.by_year("postnatal_dropout")) / 100
        dropping = 2 * monthly.repeat([6, 12], axis=-1) * (np.arange(18) > 0)
        # The two short regimens have nothing to drop out of.
        staying = 1 - dropping[:, :, np.newaxis] * (np.arange(7) >= 2)[:, np.newaxis]
        spared = np.concatenate(
            [np.ones_like(self.treated_risk[..., :1]), 1 - self.treated_risk[..., :-1]], -1
        )
        #: Of those on a regimen after delivery, the share still on it with an uninfected infant.
        self.protected = (staying * spared).cumprod(axis=-1)
