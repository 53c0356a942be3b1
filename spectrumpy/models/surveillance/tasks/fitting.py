"""The fit: a rough one that tells AIM the epidemic's shape, and then the full one."""

import zlib
from collections.abc import Callable, Mapping

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.module import Progress
from spectrumpy.core.projection import Projection
from spectrumpy.models.surveillance.equations import nation, observations, posterior
from spectrumpy.models.surveillance.equations.nation import Estimate
from spectrumpy.models.surveillance.equations.posterior import Outcome
from spectrumpy.models.surveillance.inputs.settings import FIT
from spectrumpy.models.surveillance.run import Surveillance
from spectrumpy.models.surveillance.run.kept import OTHERS, Fit, summary
from spectrumpy.models.surveillance.tasks.problems import Country, fittable, mean_levels, problem_of

#: So many draws of the national curve are saved, for the ranges.
_KEPT_DRAWS = 1000
#: The percent of the work that the rough fit is.
_ROUGH = 25


def _calibrated(run: Surveillance, name: str, estimate: Estimate, first_year: int) -> Estimate:
    surveys = observations.of_kinds(run.rows[name], "survey")
    if run.groups[name].get("calibration") != "last_survey" or not surveys:
        return estimate
    year = max(row["year"] for row in surveys)
    percent = np.mean([row["percent"] for row in surveys if row["year"] == year])
    return nation.calibrated(estimate, int(year) - first_year, max(float(percent) / 100, 1e-6))


def _estimates(
    country: Country, outcomes: Mapping[str, Outcome], adults: Array
) -> dict[str, Estimate]:
    """After calibration and the moves between groups."""
    run, first, own = country.run, country.years.start, dict[str, Estimate]()
    for name, people in zip(run.groups, adults, strict=True):
        if name in outcomes:
            estimate = Estimate.of(outcomes[name].trajectory, people[: run.start(name) - first])
            own[name] = _calibrated(run, name, estimate, first)
    found = dict(own)
    for name, source in own.items():
        group = run.groups[name]
        if "duration" in group and (receiver := group.get("leavers_to", "")) in found:
            is_added = group.get("leavers_rule") == "add"
            found[receiver] = nation.with_leavers(
                found[receiver], source, 1 / group["duration"], is_added
            )
    return found


def _kept(country: Country, outcomes: Mapping[str, Outcome], adults: Array) -> Fit:
    run, years, count = country.run, country.years, len(country.run.groups)
    prevalence, incidence, rate = np.zeros((3, count + 1, 3, len(years)))
    others, effective = np.zeros((count, 3, len(OTHERS))), np.zeros(count)
    estimates, modelled = _estimates(country, outcomes, adults), adults.copy()
    for at, name in enumerate(run.groups):
        if name in outcomes:
            outcome, estimate = outcomes[name], estimates[name]
            prevalence[at], incidence[at] = map(summary, (estimate.prevalence, estimate.incidence))
            rate[at, :, run.start(name) - years.start :] = summary(outcome.rates)
            modelled[at] = np.median(estimate.adults, axis=1)
            effective[at] = outcome.effective
            for other, values in outcome.others.items():
                others[at, :, OTHERS.index(other)] = summary(values)
    whole = nation.together(list(estimates.values()))
    prevalence[-1], incidence[-1] = summary(whole.prevalence), summary(whole.incidence)
    return Fit(
        fingerprint=run.fingerprint,
        names=tuple(run.groups),
        years=years,
        last_data_year=run.last_data_year,
        prevalence=100 * prevalence,
        incidence=100 * incidence,
        rate=rate[:-1],
        adults=modelled,
        others=others,
        effective=np.floor(effective),
        draws=100 * whole.prevalence.T[:_KEPT_DRAWS],
    )


def fit_all(projection: Projection, progress: Progress) -> None:
    """Fit every sub-population that has enough data, and keep the result with the projection."""
    from spectrumpy.inference.parallel import Workers

    def stage(first: int, last: int) -> Callable[[float], None]:
        return lambda part: progress(round(first + part * (last - first)), 100)

    country = Country(projection)
    run, names = country.run, fittable(country.run)
    levels, seed = mean_levels(run), int(run.inputs["surveillance_seed"][0])
    adults = country.adults(levels)
    # Each group's random numbers follow its name, and not its place among the others.
    seeds = {name: [seed, zlib.crc32(name.encode(errors="replace"))] for name in names}
    with Workers(len(names)) as workers:
        settings = country.settings(country.first_guess(levels), levels)
        jobs = [(problem_of(run, name, settings[name]), seeds[name]) for name in names]
        rough = dict(
            zip(names, workers.map(posterior.explore, jobs, stage(0, _ROUGH)), strict=True)
        )
        whole = nation.together(list(_estimates(country, rough, adults).values()))
        settings = country.settings(whole.prevalence[:, 0], levels)
        full = [(problem_of(run, n, settings[n]), rough[n].points, seeds[n]) for n in names]
        outcomes = workers.map(posterior.fit, full, stage(_ROUGH, 100))
    fit = _kept(country, dict(zip(names, outcomes, strict=True)), adults)
    projection.set(FIT.id, fit.packed())
