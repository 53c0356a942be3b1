"""The module's run: the data in use, and the saved fit while it is still theirs. It fits nothing."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from spectrumpy.core.arrays import Array, interpolate_rows
from spectrumpy.core.cautions import serious
from spectrumpy.core.records import Record
from spectrumpy.core.snapshot import Inputs
from spectrumpy.core.years import describe_years
from spectrumpy.models.aim.inputs import scenario
from spectrumpy.models.surveillance import cautions
from spectrumpy.models.surveillance.equations.setting import counting_times
from spectrumpy.models.surveillance.equations.shares import is_unsized
from spectrumpy.models.surveillance.inputs.data import DATA, SITES, in_use
from spectrumpy.models.surveillance.inputs.groups import GROUPS, LIMITS, SIZES
from spectrumpy.models.surveillance.inputs.settings import FIT, PREGNANCY, SETTINGS
from spectrumpy.models.surveillance.run.kept import Fit
from spectrumpy.text.errors import NotCalculatedError
from spectrumpy.text.i18n import _

_OWN = (*(item.id for item in (*SETTINGS, *PREGNANCY)), GROUPS.id, SIZES.id, LIMITS.id, DATA.id)
#: The other modules' inputs that a fit depends on most. The yearly ones count until the last data.
_WATCHED = (
    *("base_population", "year_convention", "method", "adult_art_unit", "art_entry"),
    *("cd4_at_infection", "cd4_progression", "untreated_mortality", "art_mortality"),
)
_WATCHED_YEARLY = (
    *("total_fertility", "life_expectancy", "migration", "adult_art_number", "adult_art_percent"),
    *("art_number", "art_percent", "art_interruption", "art_prevention", "art_mortality_trend"),
    *("cd4_threshold", "others_eligible", "art_new_patients", "art_starting_rate"),
)


class Surveillance:
    def __init__(self, inputs: Inputs) -> None:
        self.inputs = inputs
        self.groups = {row["name"]: row for row in inputs.records[GROUPS.id] if "name" in row}

    @cached_property
    def _switched_on(self) -> list[Record]:
        return in_use(self.inputs.records[DATA.id], self.inputs.records[SITES.id])

    @cached_property
    def rows(self) -> dict[str, list[Record]]:
        """The data that each sub-population is fitted to."""
        found: dict[str, list[Record]] = {name: [] for name in self.groups}
        for row in self._switched_on:
            if row["region"] in found and row["year"] <= self.inputs.years[-1]:
                found[row["region"]].append(row)
        return found

    @property
    def last_data_year(self) -> int:
        return int(max((row["year"] for rows in self.rows.values() for row in rows), default=0))

    def curve(self, name: str) -> str:
        return self.groups[name].get("curve", self.inputs.choices["surveillance_curve"])

    def start(self, name: str) -> int:
        return int(self.groups[name].get("start", self.inputs["surveillance_start"][0]))

    @cached_property
    def fingerprint(self) -> str:
        inputs = self.inputs
        if "method" not in inputs.choices:
            return ""
        while inputs.meets(scenario.IS_SCENARIO):  # Its programmes are not what happened.
            inputs = scenario.baseline_inputs(inputs)
        stop = max(self.last_data_year + 1 - inputs.years.start, 0)
        # The first draw stands for a batch, and rounding forgives a trip through a workbook.
        past = {name: inputs[name][0, ..., :stop].astype(np.float32) for name in _WATCHED_YEARLY}
        fixed = {n: inputs[n][0].astype(np.float32) for n in _WATCHED if n in inputs.quantities}
        used = replace(inputs, records={**inputs.records, DATA.id: tuple(self._switched_on)})
        digest = used.varied(past | fixed).fingerprint(*_OWN, *_WATCHED, *_WATCHED_YEARLY)
        return f"{digest} {describe_years(inputs.years)}"

    @cached_property
    def last_fit(self) -> Fit | None:
        """Whatever has changed since."""
        return Fit.of(self.inputs.saved[FIT.id])

    @property
    def is_fitted(self) -> bool:
        return self.last_fit is not None and self.last_fit.fingerprint == self.fingerprint

    @property
    def fit(self) -> Fit:
        if self.last_fit is None or not self.is_fitted:
            raise NotCalculatedError(FIT.id, self.last_fit is not None)
        return self.last_fit

    def during(self, values: Array) -> Array:
        """From a last axis of the fit's years to the projection's."""
        return values[..., self.inputs.years.start - self.fit.years.start : -1]

    def estimates(self, measure: str) -> dict[str, Array]:
        """[3, year] by group, with "" for the nation. Only what has converged is given."""
        if not self.is_fitted:
            return {}
        fit = self.fit
        lines = zip((*fit.names, ""), getattr(fit, measure), fit.has_converged, strict=True)
        return {name: self.during(values) for name, values, is_sound in lines if is_sound}

    def trouble(self, name: str) -> str:
        """Why a sub-population has no estimate, or ""."""
        effective = self.fit.effective[self.fit.names.index(name)]
        return cautions.shortage(name, self.rows[name]) or cautions.failure(name, effective)

    def _assumptions(self) -> Iterator[str]:
        later = {int(row["year"]) for row in self._switched_on} - {*range(self.inputs.years.stop)}
        if later:
            message = serious(
                _("Data for {years} were left out"),
                _("The data for {years} are after the projection's last year, and were left out."),
                "surveillance_data",
            )
            yield message.format(years=describe_years(later))
        pairs = zip(self.groups.values(), self.inputs.records[SIZES.id], strict=True)
        if (
            len(unsized := [group["name"] for group, sizes in pairs if is_unsized(group, sizes)])
            > 1
        ):
            message = serious(
                _("Equal sizes were assumed"),
                _("No sizes were given for {names}, so they were taken to be of equal size."),
                "surveillance_groups",
            )
            yield message.format(names=", ".join(unsized))
        for name, group in self.groups.items():
            yield cautions.unlikely_errors(name, self.rows[name])
            if not self.trouble(name):
                yield from cautions.assumptions(group, self.rows[name])
                estimate = self.fit.prevalence[self.fit.names.index(name)]
                yield from cautions.misses(name, self.rows[name], self.fit.years, estimate)

    @property
    def warnings(self) -> list[str]:
        if self.last_fit is None:
            return []
        if not self.is_fitted:
            return [
                serious(
                    _("The fit is out of date"),
                    _("The fit to surveillance data is stale: its inputs have changed. Fit again."),
                    "surveillance_data",
                    "surveillance_fit",
                )
            ]
        found = [*map(self.trouble, self.groups), *self._assumptions()]
        return [*filter(None, found), *([cautions.unused()] if self._is_passed_over else [])]

    @property
    def _is_passed_over(self) -> bool:
        """Whether AIM runs on another curve, such as an earlier fit's, when this one could be used."""
        inputs = self.inputs
        has_epidemic = inputs["adult_prevalence"].any() or inputs["adult_incidence"].any()
        can_be_used = self.fit.has_converged.all() and not inputs.meets(scenario.IS_SCENARIO)
        return bool(has_epidemic and can_be_used and not self.is_applied)

    def as_counted(self, fit: Fit, values: Array, years: range) -> Array:
        """From a last axis of the fit's mid-years to when the projection counts people in `years`."""
        times = np.array(years) + counting_times(self.inputs)[0] - self.inputs.years.start
        return interpolate_rows(times, np.array(fit.years) + 0.5, values.T).T

    @property
    def is_applied(self) -> bool:
        """Whether AIM's curve is the last fit's median, stale or not."""
        fit, inputs = self.last_fit, self.inputs
        if fit is None or inputs.choices.get("driver") is None or not fit.has_converged.all():
            return False
        is_aim4, years = inputs.meets(("method", "aim4")), np.array(inputs.years)
        is_met = is_aim4 | (years <= inputs["last_curve_year"][0])
        median = self.as_counted(fit, fit.prevalence[-1, 0], inputs.years)
        is_same = np.isclose(inputs["adult_prevalence"][0], median, rtol=1e-6, atol=1e-4)
        return bool(is_same[is_met].all()) and (is_aim4 or inputs.meets(("driver", "prevalence")))
