"""Making a scenario, and the usual levers that are pulled in one. They write ordinary inputs."""

from dataclasses import dataclass

import numpy as np

from spectrumpy.core.arrays import TINY, Array
from spectrumpy.core.projection import Projection
from spectrumpy.models.aim.inputs import scenario
from spectrumpy.models.aim.inputs.cd4_course import REGIMENS
from spectrumpy.models.aim.inputs.methods import CD4
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _

_NOTE = N_("Set for this scenario from {year}.")
#: Where no mother had PMTCT, those added get ART in pregnancy.
_USUAL_REGIMEN = np.eye(len(REGIMENS))[:, [5]]
#: Percentage points too few to show.
_HAIR = 1e-4


def why_no_scenario(projection: Projection) -> str:
    """Why none can be made of this projection, or ""."""
    if not projection.is_active("aim"):
        return _("A scenario needs the AIDS Impact Model, which is not active in this projection.")
    if not projection.meets(CD4):
        return _(
            "A scenario needs the CD4 method. Under AIM 4, infections do not respond to treatment."
        )
    if "art_entry" in projection.declarations and projection.get("art_entry") != "on_art":
        return _("A scenario needs adult ART to be entered as the number or percent on ART.")
    if not projection.results("aim").series("plhiv").any():
        return _("A scenario needs an epidemic, and none is entered in this projection.")
    return ""


def make_scenario(projection: Projection, from_year: int, title: str | None = None) -> Projection:
    """A copy in which infections and deaths respond to the programmes from `from_year` on. It keeps
    the projection's transmission rate, and equals the projection until it is edited."""
    if reason := why_no_scenario(projection):
        raise InputError(reason)
    if from_year not in projection.years[1:]:
        message = _(
            "A scenario cannot begin in {year}: its first year must be from {first} to {last}."
        )
        raise InputError(
            message.format(year=from_year, first=projection.years[1], last=projection.years[-1])
        )
    made, inputs = projection.copy(), projection.inputs()
    made.title = title or _("{title}, scenario from {year}").format(
        title=projection.title, year=int(from_year)
    )
    plhiv = projection.results("aim").series("plhiv")
    made.set(
        scenario.BASELINE.id,
        scenario.packed_baseline(inputs, projection.title, int(from_year), plhiv),
    )
    used = scenario.with_baselines_past(inputs)
    for name in scenario.PROGRAMMES:
        if not np.array_equal(used[name], inputs[name]):
            made.set(name, used[name][0])
    return made


def first_programme_change(before: Projection, after: Projection) -> int | None:
    """The first year in which the two differ in a programme that a scenario can change."""
    is_changed = np.zeros(len(before.years), bool)
    for name in set(scenario.PROGRAMMES) & after.changed_inputs(before):
        is_changed |= (before.get(name) != after.get(name)).reshape(-1, len(is_changed)).any(axis=0)
    return before.years[int(is_changed.argmax())] if is_changed.any() else None


def remember_treatment(projection: Projection) -> Projection:
    """For an import or an example, so that the user can be told what editing its ART will not do."""
    entered = {name: projection.get(name) for name in scenario.ON_ART}
    if any(values.any() for values in entered.values()):
        projection.set(scenario.AS_OPENED.id, {"years_from": projection.years.start, **entered})
    return projection


def why_not_responding(before: Projection, after: Projection) -> str:
    """What to say of an ordinary projection whose programmes are being edited, or ""."""
    if after.meets(scenario.IS_SCENARIO) or not (after.is_active("aim") and after.meets(CD4)):
        return ""
    year = first_programme_change(before, after)
    if year is None or year > after.get("last_curve_year"):
        return ""
    if after.get("driver") == "transmission":
        return _(
            "Here nobody is taken off ART, and more treatment can even raise deaths. That is "
            "Spectrum's rule for past data. To ask what a change would do, make it a scenario."
        )
    return _(
        "New infections will not respond to this change. That is right for entering or correcting "
        "data. To ask what a change would do, make it a scenario."
    )


def scenario_of_edits(before: Projection, after: Projection) -> Projection:
    """`after` as a scenario of `before`, from the first year in which their programmes differ."""
    baseline, first = after.copy(), first_programme_change(before, after)
    changed = set(scenario.PROGRAMMES) & after.changed_inputs(before)
    for name in changed:
        baseline.set(name, before.get(name))
    made = make_scenario(baseline, max(first or before.years[-1], before.years[1]))
    for name in changed:
        made.set(name, after.get(name))
    return made


@dataclass(frozen=True, kw_only=True)
class Levers:
    """Percents, each reached in `by_year` and then held. None leaves a programme as it is."""

    by_year: int
    adult_coverage: float | None = None
    child_coverage: float | None = None
    pmtct_coverage: float | None = None
    transmission_change: float | None = None
    #: From January of the scenario's first year, for `stop_percent` of the patients.
    stop_months: float = 0
    stop_percent: float = 100


def art_coverage(projection: Projection, age: str, sex: str = "both") -> Array:
    """[year] percent of people with HIV."""
    return np.nan_to_num(projection.results("aim").series("art_coverage", sex, age))


def pmtct_coverage(projection: Projection) -> Array:
    """[year] percent of pregnant women with HIV who are given drugs, whether or not they go on with them."""
    numbers, percents = (
        projection.get(name).sum(axis=0) for name in ("regimen_number", "regimen_percent")
    )
    mothers = projection.results("aim").series("births_to_hiv_mothers")
    return np.minimum(np.where(numbers > 0, 100 * numbers / (mothers + TINY), percents), 100)


class _Pulling:
    """The levers being pulled in a new scenario."""

    def __init__(self, projection: Projection, by_year: int) -> None:
        self.projection, first = projection, scenario.first_year(projection.inputs())
        self.years = range(first, projection.years.stop)
        if by_year not in self.years:
            message = _(
                "The targets cannot be reached by {year}: that year must be from {first} to {last}."
            )
            raise InputError(message.format(year=by_year, first=first, last=self.years[-1]))
        self._by_year, self._own = by_year, slice(first - projection.years.start, None)
        self._baseline = projection.copy()

    def _toward(self, target: float, baseline: Array) -> Array:
        """The distance from the baseline grows evenly until the target is reached, and then that holds."""
        baseline, reached = baseline[self._own], self.years.index(self._by_year)
        part = (np.arange(len(baseline)) + 1) / (reached + 1)
        return np.where(part < 1, baseline + part * (target - baseline[reached]), target)

    def _set(self, name: str, values: Array | float) -> None:
        whole = self.projection.get(name).copy()
        whole[..., self._own] = values
        self.projection.set(name, whole)
        notes = self.projection.notes.get(name, "").splitlines()
        if (note := _NOTE.format(year=self.years.start)) not in notes:
            self.projection.notes[name] = "\n".join([*notes, note])

    def _apart_from_baseline(self, name: str, wanted: Array, reached: Array) -> Array:
        """A percent that the baseline has entered too would give only what the baseline `reached`."""
        is_same = np.isclose(wanted, self._baseline.get(name)[..., self._own]) & (wanted > 0)
        way = np.sign(wanted - reached[:, self._own])
        return np.clip(wanted + is_same * way * _HAIR, 0, 100)

    def art(self, coverage: float, is_adult: bool) -> None:
        """The input is a percent of those in need, so where some are not eligible it is raised until
        the coverage of all is met. If that takes more than the eligible, everyone is made eligible."""
        age, sexes = ("15+", ("male", "female")) if is_adult else ("0-14", ("both",))
        before = np.array([art_coverage(self._baseline, age, sex) for sex in sexes])
        wanted = np.clip([self._toward(coverage, each) for each in before], 0, 100)
        name = "art_percent" if is_adult else "children_on_art_percent"
        for number in (
            ("art_number",) if is_adult else ("children_on_art", "children_on_art_by_age")
        ):
            self._set(number, 0)
        percent = wanted = self._apart_from_baseline(name, wanted, before)
        for _try in range(4):
            self._set(name, percent if is_adult else percent[0])
            series = self.projection.results("aim").series
            need, plhiv = (
                np.array([series(each, sex, age) for sex in sexes])
                for each in ("art_need", "plhiv")
            )
            if np.allclose(need[:, self._own], plhiv[:, self._own]):
                return
            reached = np.array([art_coverage(self.projection, age, sex) for sex in sexes])[
                :, self._own
            ]
            percent = percent * (wanted + TINY) / (reached + TINY)
            if percent.max() > 100:
                self._set(*(("cd4_threshold", 999) if is_adult else ("child_eligible_age", 180)))
                percent = wanted

    def pmtct(self, coverage: float) -> None:
        """The mix of regimens is kept, and so is each year's unit: numbers or percents."""
        wanted = np.clip(self._toward(coverage, pmtct_coverage(self._baseline)), 0, 100)
        numbers, percents = (
            self.projection.get(name)[:, self._own]
            for name in ("regimen_number", "regimen_percent")
        )
        in_numbers = numbers.any(axis=0)
        mix = np.where(in_numbers, numbers, percents)
        mix = np.where(mix.any(axis=0), mix / (mix.sum(axis=0) + TINY), _USUAL_REGIMEN)
        mothers = self.projection.results("aim").series("births_to_hiv_mothers")[self._own]
        self._set("regimen_number", mix * wanted / 100 * mothers * in_numbers)
        self._set("regimen_percent", np.minimum(mix * wanted, 100) * ~in_numbers)

    def transmission(self, change: float) -> None:
        """It multiplies any change that the baseline has already."""
        before = self._baseline.get("transmission_change")
        factor = 1 + self._toward(change, 0 * before) / 100
        self._set(
            "transmission_change", np.clip((100 + before[self._own]) * factor - 100, -99.9, 1000)
        )

    def stop(self, months: float, percent: float) -> None:
        own = np.clip(months - 12 * np.arange(len(self.years)), 0, 12)
        for name, values in (("art_stop_months", own), ("art_stop_percent", percent)):
            self._set(name, np.where(own > 0, values, self.projection.get(name)[self._own]))


def pull_levers(projection: Projection, levers: Levers) -> None:
    """Write the levers into a new scenario's programmes."""
    for percent in (levers.adult_coverage, levers.child_coverage, levers.pmtct_coverage):
        if percent is not None and not 0 <= percent <= 100:
            raise InputError(
                _("A coverage must be from 0 to 100%, and {value:g} is not.").format(value=percent)
            )
    pulling = _Pulling(projection, levers.by_year)
    if levers.transmission_change is not None:
        pulling.transmission(levers.transmission_change)
    if levers.adult_coverage is not None:
        pulling.art(levers.adult_coverage, is_adult=True)
    if levers.pmtct_coverage is not None:
        pulling.pmtct(levers.pmtct_coverage)
    if levers.child_coverage is not None:
        pulling.art(levers.child_coverage, is_adult=False)
    if levers.stop_months:
        pulling.stop(levers.stop_months, levers.stop_percent)
