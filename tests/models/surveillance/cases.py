"""Simulated surveillance data, fitted once and shared."""

from functools import cache

import numpy as np

import spectrumpy
from spectrumpy.models.surveillance.tasks.simulation import simulate


@cache
def _simulated(*shares):
    projection = spectrumpy.new_projection(
        1975, 2024, country="Zambia", modules=["aim", "surveillance"]
    )
    projection.set("art_percent", np.interp(projection.years, [2003, 2010, 2020], [0, 50, 80]))
    return projection, simulate(projection, dict(shares), seed=1)


def simulated(**shares):
    """A projection with data and no epidemic, and the truth behind the data."""
    projection, truths = _simulated(*(shares or {"Urban": 40, "Rural": 60}).items())
    return projection.copy(), truths


def fit(projection):
    spectrumpy.run_task(projection, "surveillance_fit")
    return projection


@cache
def _fitted():
    return fit(simulated()[0])


def fitted():
    return _fitted().copy()


def applied():
    projection = fitted()
    spectrumpy.run_task(projection, "surveillance_use")
    return projection


def run_of(projection):
    return projection.on_demand.run("surveillance")


def site(year, percent, region="All", name="Clinic", tested=400, **cells):
    row = {"region": region, "kind": "anc_sentinel", "site": name, "year": year}
    return {**row, "percent": percent, "tested": tested, **cells}
