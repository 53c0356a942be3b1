"""From a projection to what each of its sub-populations is fitted with."""

from dataclasses import replace

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.projection import Projection
from spectrumpy.models.aim.inputs.curve import Curve, take_curve
from spectrumpy.models.aim.inputs.curve_shapes import rise
from spectrumpy.models.aim.inputs.scenario import IS_SCENARIO
from spectrumpy.models.surveillance import cautions
from spectrumpy.models.surveillance.equations import observations, shares
from spectrumpy.models.surveillance.equations.engine import Setting
from spectrumpy.models.surveillance.equations.posterior import Limit, Problem
from spectrumpy.models.surveillance.equations.setting import Counts, national_setting, part_of
from spectrumpy.models.surveillance.inputs.data import DATA
from spectrumpy.models.surveillance.inputs.groups import LIMITS, SIZES
from spectrumpy.models.surveillance.run import Surveillance
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _

#: A first guess at an epidemic rises for so many years from its seed, and is then level.
_RISING_YEARS = 22


def _require_sound_rows(run: Surveillance) -> None:
    """What only the rows together, or with the settings, can show."""
    used = {id(row) for rows in run.rows.values() for row in rows}
    early = _("the epidemic is seeded in {year}. Move that earlier, or switch this figure off.")
    seen: dict[object, int] = {}
    for at, row in enumerate(run.inputs.records[DATA.id]):
        if id(row) not in used:
            continue
        if row["year"] <= (start := run.start(row["region"])):
            raise InputError(DATA.fault(at, row, "year", early.format(year=start)))
        key = tuple(map(row.get, ("region", "kind", "site", "year", "percent", "tested", "error")))
        if seen.setdefault(key, at) != at:
            cause = _("this figure is in row {row} too.").format(row=seen[key] + 1)
            raise InputError(DATA.fault(at, row, "percent", cause))
    for at, row in enumerate(run.inputs.records[LIMITS.id]):
        if row["side"] == "above" and row["year"] <= run.start(row["region"]):
            raise InputError(
                LIMITS.fault(at, row, "year", _("the epidemic has not begun by then."))
            )


class Country:
    """A projection's side of the fit. It does not depend on the epidemic that the projection has."""

    def __init__(self, projection: Projection) -> None:
        if not projection.is_active("aim"):
            raise InputError(_("The fit needs AIM. Switch it on under Edit > Projection."))
        if projection.meets(IS_SCENARIO):
            raise InputError(
                _("A scenario is not what happened. Fit the projection that it was made from.")
            )
        self.run: Surveillance = projection.on_demand.run("surveillance")
        run, self._projection = self.run, projection.copy()
        self._projection.activate([])
        self._without_aids = self._projection.results().run("demography").population[0].sum(axis=1)
        self._projection.activate(["aim"])
        self._projection.set("driver", "prevalence", follow_names=False)
        self._projection.set("art_effect", "included")
        adults = self._without_aids[:, 15:50].sum(axis=1)
        if adults.min() <= 0:
            raise InputError(_("The fit needs a population. Enter it under Edit > Demography."))
        first = min([projection.years.start, *map(run.start, run.groups)])
        #: With a year more than the projection, for its last 31 December.
        self.years = range(first, projection.years.stop + 1)
        self._adults = np.interp(self.years, projection.years, adults)

    def settings(self, prevalence: Array, levels: Array) -> dict[str, Setting]:
        """Given a rough national prevalence in the `years`, and each group's mean prevalence."""
        run, trial = self.run, self._projection.copy()
        percents = (100 * prevalence).astype(np.float32).tolist()
        take_curve(trial, Curve("", dict(zip(self.years[:-1], percents, strict=False))))
        aim = trial.results().run("aim")
        people, plhiv, on_art = np.sum([aim.population[0], aim.plhiv[0], aim.on_art[0]], axis=2)
        births = aim.births[0], aim.exposed_births[0]
        counts = Counts(self._without_aids, people, plhiv, on_art, *births)
        nation = national_setting(run.inputs, counts, self.years)
        groups, of_adults = list(run.groups.values()), self.adult_shares(levels)
        of_art = shares.art_shares(groups, of_adults, levels)
        return {
            group["name"]: replace(
                part_of(nation, run.start(group["name"]), adult_share, art_share),
                turnover=1 / group.get("duration", np.inf),
                extra_mortality=group.get("extra_mortality", 0) / 100,
            )
            for group, adult_share, art_share in zip(groups, of_adults, of_art, strict=True)
        }

    def adult_shares(self, levels: Array) -> Array:
        groups, sizes = list(self.run.groups.values()), self.run.inputs.records[SIZES.id]
        return shares.adult_shares(groups, sizes, self.years, self._adults, levels)

    def adults(self, levels: Array) -> Array:
        """[group, year], without AIDS."""
        return self._adults * self.adult_shares(levels)

    def first_guess(self, levels: Array) -> Array:
        start = min(map(self.run.start, self.run.groups))
        shape = np.minimum(rise(self.years, start + 1, start + _RISING_YEARS), 1)
        return shape * (levels @ self.adult_shares(levels))


def fittable(run: Surveillance) -> list[str]:
    """The sub-populations that have enough data. Refuses impossible data, and nothing to fit."""
    _require_sound_rows(run)
    shortages = {name: cautions.shortage(name, rows) for name, rows in run.rows.items()}
    if all(shortages.values()):
        raise InputError(
            "\n".join(shortages.values()) or _("There are no surveillance data to fit.")
        )
    return [name for name, shortage in shortages.items() if not shortage]


def mean_levels(run: Surveillance) -> Array:
    """Each group's mean prevalence. One without data is given the others' median."""
    levels = np.array([observations.mean_prevalence(rows) for rows in run.rows.values()])
    return np.where(np.isnan(levels), np.nanmedian(levels), levels)


def problem_of(run: Surveillance, name: str, setting: Setting) -> Problem:
    limits = [
        Limit(int(row["year"]), row["percent"] / 100, row["side"] == "below")
        for row in run.inputs.records[LIMITS.id]
        if row["region"] == name and run.start(name) < row["year"] <= run.inputs.years[-1]
    ]
    data, bias = observations.data_of(run.rows[name]), run.groups[name].get("bias", 0)
    return Problem(setting, data, run.curve(name), run.inputs.years[-1], tuple(limits), bias)
