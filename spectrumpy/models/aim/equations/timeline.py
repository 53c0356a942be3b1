"""The years that a method simulates: the projection's own, after those of back-projection."""

from dataclasses import dataclass, replace

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.aim.inputs.curve import rise
from spectrumpy.models.demography.equations.cohorts import Rates

_YEARLY_RATES = ("survival", "fertility", "birth_shares", "migration")


@dataclass(frozen=True)
class Timeline:
    """It reaches back to a year with no HIV. Yearly arrays are [batch, year, ...]."""

    #: How many years come before the projection's own.
    lead: int
    #: The prevalence or incidence that drives the epidemic, rising through the earlier years.
    curve: Array

    @classmethod
    def of(cls, inputs: Inputs, curve: Array) -> "Timeline":
        first, start = inputs.years.start, inputs["epidemic_start"]
        lead = max(first - int(start.min()), 0) + 1 if curve[:, 0].any() else 0
        earlier = rise(range(first - lead, first), start[:, np.newaxis], first) * curve[:, :1]
        own = np.broadcast_to(curve, (len(earlier), len(inputs.years)))
        return cls(lead, np.concatenate([earlier, own], axis=1))

    def held(self, yearly: Array) -> Array:
        """The earlier years are like the first."""
        return (
            np.concatenate([yearly[:, :1].repeat(self.lead, 1), yearly], 1) if self.lead else yearly
        )

    def programme(self, yearly: Array) -> Array:
        """No programme is assumed before the first year."""
        return np.concatenate([0 * yearly[:, :1].repeat(self.lead, 1), yearly], 1)

    def rates(self, own: Rates) -> Rates:
        return replace(own, **{name: self.held(getattr(own, name)) for name in _YEARLY_RATES})  # type: ignore[arg-type]
