"""Made-up surveillance data, from epidemics whose truth is known.

The epidemics are run in AIM, by age and sex, and not in the model that is fitted to them.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from spectrumpy.core.arrays import TINY, Array
from spectrumpy.core.projection import Projection
from spectrumpy.core.records import Record
from spectrumpy.models.surveillance.equations.curves import Hybrid
from spectrumpy.models.surveillance.equations.engine import STEPS
from spectrumpy.models.surveillance.equations.likelihood import from_probit, probit
from spectrumpy.models.surveillance.inputs.data import DATA
from spectrumpy.models.surveillance.inputs.groups import GROUPS
from spectrumpy.text.i18n import N_

if TYPE_CHECKING:
    from numpy.random import Generator

_SITES = 10
_SENTINEL_YEARS, _ROUTINE_YEARS = range(1991, 2012, 2), range(2012, 2021)
_SURVEY_YEARS = (2004, 2010, 2016, 2020)
#: The spread on the probit scale between sites, and of one figure beyond its sampling error.
_BETWEEN_SITES, _BEYOND_SAMPLING = 0.2, 0.07
#: An epidemic is kept if its prevalence in 2000 lies between these percents.
_PLAUSIBLE = 3, 30


class Truth(NamedTuple):
    """Percents, in each of the projection's years."""

    prevalence: Array
    incidence: Array
    pregnant: Array


def _epidemic(projection: Projection, random: Generator) -> Truth:
    """r(t) is drawn from r-hybrid's prior. The projection's ART must be in percents."""
    years, start = projection.years, int(projection.get("surveillance_start"))
    curve, run = Hybrid(years, years[-1]), projection.copy()
    run.activate(["aim"])
    run.set("driver", "transmission", follow_names=False)
    run.set("seed_year", start)
    run.set("epidemic_start", start)
    while True:
        rates = curve.continued(curve.draw(random, 1), random).reshape(-1, STEPS).mean(axis=1)
        seed = 10 * np.exp(random.uniform(np.log(1e-13), np.log(0.0025)))
        # Most draws could not reach the least prevalence even if nobody died.
        if np.log(seed / _PLAUSIBLE[0]) + rates[start - years.start : 2000 - years.start].sum() < 1:
            continue
        run.set("transmission_rate", np.append(rates[0], rates))
        run.set("seed_prevalence", seed)
        series = run.results().series
        prevalence = series("prevalence", age="15-49")
        if _PLAUSIBLE[0] < prevalence[years.index(2000)] < _PLAUSIBLE[1]:
            pregnant = 100 * series("births_to_hiv_mothers") / (series("births") + TINY)
            return Truth(prevalence, series("incidence", age="15-49"), pregnant)


def _clinics(name: str, pregnant: Mapping[int, float], random: Generator) -> Iterator[Record]:
    def figure(year: int, offset: float, tested: int) -> Record:
        level = probit(np.array(pregnant[year] / 100)) + random.normal(offset, _BEYOND_SAMPLING)
        percent = round(100 * random.binomial(tested, float(from_probit(level))) / tested, 2)
        return {"year": year, "percent": percent, "tested": tested}

    bias, routine, census = random.normal([0.15, 0, 0], 0.1)
    for number in range(1, _SITES + 1):
        site, own = {"site": f"{name} {number}"}, random.normal(bias, _BETWEEN_SITES)
        for year in _SENTINEL_YEARS[random.integers(5) :]:
            yield {"kind": "anc_sentinel", **site, **figure(year, own, 400)}
        for year in _ROUTINE_YEARS if number % 2 else ():
            yield {"kind": "anc_routine_site", **site, **figure(year, own + routine, 1500)}
    for year in _ROUTINE_YEARS[3:]:
        yield {"kind": "anc_routine_census", **figure(year, census, 100_000)}


def _surveys(prevalence: Mapping[int, float], random: Generator) -> Iterator[Record]:
    effective = 3000
    for year in _SURVEY_YEARS:
        share = random.binomial(effective, prevalence[year] / 100) / effective
        percent, error = 100 * share, 100 * np.sqrt(share * (1 - share) / effective)
        figures = {"percent": round(percent, 2), "error": round(error, 2), "tested": 2 * effective}
        yield {"kind": "survey", "year": year, **figures}


def simulate(projection: Projection, shares: Mapping[str, float], seed: int) -> dict[str, Truth]:
    """Give the projection these sub-populations, each with data of its own epidemic to 2020."""
    random, rows, truths = np.random.default_rng(seed), list[Record](), {}
    for name in shares:
        truth = truths[name] = _epidemic(projection, random)
        prevalence, _incidence, pregnant = (
            dict(zip(projection.years, v, strict=True)) for v in truth
        )
        figures = *_clinics(name, pregnant, random), *_surveys(prevalence, random)
        rows += [{"region": name, "used": "yes", **figure} for figure in figures]
    projection.set(GROUPS.id, [{"name": name, "share": share} for name, share in shares.items()])
    projection.set(DATA.id, rows)
    projection.notes[DATA.id] = N_("Simulated for this example. No figure describes a real place.")
    return truths
