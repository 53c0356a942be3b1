"""Small Investment projections whose answers can be worked out."""

import numpy as np

import spectrumpy
from spectrumpy.core.exhibits import Case
from spectrumpy.models.investment.inputs.catalogue import CONSTANTS

#: HIV neither kills nor changes infectiousness, and nobody dies: the epidemic is logistic.
PLAIN = {
    f"{name}_{stage}": v for name, v in (("death", 0), ("infectious", 1)) for stage in range(4)
}
PLAIN |= {"background_death": 0, "injecting_death": 0, "diagnosis_effect": 0}


def series(name, population="", **cells):
    """`y2005=3` is data for 2005."""
    row = {"series": name, **{key.removeprefix("y"): value for key, value in cells.items()}}
    return row | ({"population": population} if population else {})


def fixed(constant, value, population=""):
    row = {"constant": constant, "best": value, "low": value, "high": value}
    return row | ({"population": population} if population else {})


def injectors(**constants):
    """One population of 10,000 who inject 100 times a year, half with a shared syringe, and whose
    constants are all certain. A tenth have HIV in 2000."""
    projection = spectrumpy.new_projection(2000, 2020, modules=["investment"])
    for name, year in (("first_year", 2000), ("start", 2011), ("end", 2020)):
        projection.set(f"invest_{name}", year)
    projection.set("invest_populations", [{"name": "A", "sex": "male", "injects": "yes"}])
    projection.set("invest_partnerships", [{"kind": "injecting", "first": "A", "second": "A"}])
    projection.set("invest_sizes", [series("size", "A", assumed=10_000)])
    projection.set(
        "invest_injecting",
        [series("acts_injecting", "A", assumed=100), series("sharing", assumed=50)],
    )
    values = {name: constant.best for name, constant in CONSTANTS.items()} | constants
    projection.set(
        "invest_constants",
        [fixed("initial_prevalence", 10, "A"), fixed("force", 1, "A")]
        + [fixed(name, value) for name, value in values.items()],
    )
    return projection


def with_programmes(projection):
    """Three programmes with a budget of 300,000, of which methadone gets nothing today."""
    spending = {"Needles": 100_000, "Bleach": 200_000, "Methadone": 0}
    projection.set("invest_programmes", [{"name": n, "kind": "prevention"} for n in spending])
    projection.set("invest_spending", [{"programme": n, "2010": s} for n, s in spending.items()])
    effects = (
        ("sharing", 70, 20, 150_000),
        ("cleaning", 0, 50, 90_000),
        ("methadone", 0, 60, 120_000),
    )
    projection.set(
        "invest_effects",
        [
            {"programme": name, "series": what, "at_zero": zero, "at_most": most, "half": half}
            for name, (what, zero, most, half) in zip(spending, effects, strict=True)
        ],
    )
    projection.set("invest_injecting", [series("cleaning", assumed=42)])
    return projection


def with_donor(projection, year, amount=None):
    """A donor pays a third of the 300,000, and withdraws."""
    sources = {"Government": 200_000, "Donor": 100_000}
    projection.set("invest_sources", [{"name": n, "2010": s} for n, s in sources.items()])
    projection.set("invest_withdrawals", [{"source": "Donor", "year": year, "amount": amount}])
    return projection


def run_of(projection):
    return projection.results().run("investment")


def changed(projection, **inputs):
    """A copy, with `invest_` left off the inputs' names."""
    projection = projection.copy()
    for name, value in inputs.items():
        projection.set(f"invest_{name}", value)
    return projection


def shown(exhibit, projection, option=""):
    return exhibit.make([Case("Title", 0, run_of(projection))], option)


def cells(table, label):
    """A row's figures and texts, by their columns."""
    row = next(row for row in table.rows if row.label == label)
    return {c: getattr(x, "value", x) for c, x in zip(table.columns, row.cells, strict=True)}


def total(run, scenario, name, first=2014, last=2020):
    return float(np.sum(run.central.total(scenario, name)[0, first - 2000 : last - 1999]))
