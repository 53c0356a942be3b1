"""The years that a method simulates: the projection's own, after those of back-projection."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.snapshot import Inputs
from spectrumpy.core.years import Yearly
from spectrumpy.models.aim.inputs.cd4_programmes import guideline_threshold
from spectrumpy.models.aim.inputs.curve_shapes import joined_rise, rise, scale_up
from spectrumpy.models.demography.equations.cohorts import Rates

_YEARLY_RATES = ("survival", "fertility", "birth_shares", "migration")
#: The ways of entering each programme of the CD4 method.
_PROGRAMMES = (
    ("art_number", "art_percent"),
    ("children_on_art", "children_on_art_by_age", "children_on_art_percent"),
    ("children_on_cotrimoxazole", "children_on_cotrimoxazole_percent"),
    ("regimen_number", "regimen_percent"),
)


def _is_informed(inputs: Inputs) -> bool:
    return inputs.choices["back_projection"] == "entered"


def _earlier_curve(inputs: Inputs, earlier: range) -> Array:
    """The curve in the `earlier` years, as a share of the projection's first figure."""
    first, start = inputs.years.start, inputs["epidemic_start"][:, np.newaxis]
    by_incidence = inputs.choices["method"] == "cd4" and inputs.choices["driver"] != "prevalence"
    entered = inputs.entered.get("adult_incidence" if by_incidence else "adult_prevalence")
    if entered is None or not _is_informed(inputs):
        return rise(earlier, start, first)
    years = range(earlier.start, first + 3)
    figures = entered.during(years, zero_before=True)
    if not figures[len(earlier)]:
        return rise(earlier, start, first)
    # The timeline's own first year has no HIV.
    unknown = np.flatnonzero(np.append(0, figures[1 : len(earlier)]) == 0)[-1] + 1
    before = figures[unknown] * joined_rise(
        years[:unknown], start, years[unknown], figures[unknown:]
    )
    known = np.broadcast_to(figures[unknown : len(earlier)], (len(start), len(earlier) - unknown))
    return np.concatenate([before, known], axis=1) / figures[len(earlier)]


def _earlier_programme(ways: Mapping[str, Yearly], earlier: range) -> dict[str, Array]:
    """As entered. If its figures begin with the programme under way, it was scaled up to them."""
    found = {}
    begins = min((way.first_year for way in ways.values() if way.values.any()), default=0)
    for name, way in ways.items():
        found[name] = way.during(earlier, zero_before=True).copy()
        if way.first_year == begins and earlier.start < begins <= earlier.stop:
            totals = way.values.reshape(-1, len(way.years)).sum(axis=0)
            unknown = range(earlier.start, begins)
            found[name][..., : len(unknown)] = way.values[..., :1] * scale_up(
                unknown, begins, totals
            )
    return found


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
        if not curve[:, 0].any():
            return cls(0, np.broadcast_to(curve, (max(len(curve), len(start)), curve.shape[1])))
        lead = max(first - int(start.min()), 0) + 1
        earlier = _earlier_curve(inputs, range(first - lead, first)) * curve[:, :1]
        own = np.broadcast_to(curve, (len(earlier), len(inputs.years)))
        return cls(lead, np.concatenate([earlier, own], axis=1))

    def with_earlier_programmes(self, inputs: Inputs) -> Inputs:
        """The inputs, with the CD4 method's programmes and eligibility over the whole timeline."""
        if not (self.lead and _is_informed(inputs)):
            return inputs
        years, entered = range(inputs.years.start - self.lead, inputs.years.start), inputs.entered
        threshold = entered.get("cd4_threshold")
        earlier = {"cd4_threshold": guideline_threshold(years)}
        if threshold is not None:
            is_entered = np.array(years) >= threshold.first_year
            usual = np.minimum(earlier["cd4_threshold"], threshold.values[0])
            earlier["cd4_threshold"] = np.where(is_entered, threshold.during(years), usual)
        for names in _PROGRAMMES:
            earlier |= _earlier_programme({n: entered[n] for n in names if n in entered}, years)
        whole = {}
        for name, values in earlier.items():
            before = np.broadcast_to(values, (len(inputs[name]), *values.shape))
            whole[name] = np.concatenate([before, inputs[name]], axis=-1)
        return inputs.varied(whole)

    def _lacking(self, yearly: Array) -> Array:
        """The first year, once for each earlier year of the timeline that `yearly` lacks."""
        return yearly[:, :1].repeat(self.curve.shape[1] - yearly.shape[1], 1)

    def held(self, yearly: Array) -> Array:
        """The earlier years are like the first."""
        return np.concatenate([self._lacking(yearly), yearly], 1) if self.lead else yearly

    def programme(self, yearly: Array) -> Array:
        """No programme is assumed in the earlier years, unless `yearly` already has them."""
        return np.concatenate([0 * self._lacking(yearly), yearly], 1)

    def rates(self, own: Rates) -> Rates:
        return replace(own, **{name: self.held(getattr(own, name)) for name in _YEARLY_RATES})  # type: ignore[arg-type]
