"""Figures are from UNDP, Modelling an optimized investment approach for Uzbekistan (2015)."""

import csv
from collections import Counter

import numpy as np
import pytest

import spectrumpy
from spectrumpy.cli import main
from spectrumpy.models.investment.equations.calibration import modelled
from spectrumpy.models.investment.equations.optimisation import Optimiser
from spectrumpy.models.investment.equations.outcomes import prevalence
from tests.models.investment.cases import run_of

RANKED = "current", "optimised", "universal_350", "universal_500", "universal_all"


@pytest.fixture(scope="module")
def rows(tmp_path_factory):
    """What `invest` writes, calibrating from nothing."""
    folder, projection = tmp_path_factory.mktemp("invest"), spectrumpy.open_example("uzbekistan")
    projection.reset("invest_calibration")
    spectrumpy.save_projection(projection, folder / "u.spectrumpy")
    assert (
        main(["invest", str(folder / "u.spectrumpy"), "--seed", "2", "-o", str(folder / "r.csv")])
        == 0
    )
    with (folder / "r.csv").open(encoding="utf-8") as file:
        return [row for row in csv.DictReader(file) if not row["group"]]


def summed(rows, indicator, years):
    totals = Counter()
    for row in rows:
        if row["indicator"] == indicator and int(row["year"]) in years:
            totals[row["scenario"]] += float(row["value"])
    return totals


@pytest.mark.parametrize(
    ("indicator", "published", "tolerance"),
    [("plhiv", 37_712, 0.1), ("on_art", 6021, 0.05), ("new_infections", 3300, 0.25)],
)
def test_2012(rows, indicator, published, tolerance):
    assert summed(rows, indicator, [2012])["current"] == pytest.approx(published, rel=tolerance)


def test_the_scenarios_rank_as_in_table_3(rows):
    years = range(2014, 2021)
    spending = summed(rows, "spending", years)
    assert [spending["current"], spending["optimised"]] == pytest.approx(
        [167.1e6, 174.1e6], rel=1e-3
    )
    assert np.diff([spending[name] for name in RANKED[1:]]).min() > 0
    for indicator in ("infections_averted", "dalys_averted"):
        averted = summed(rows, indicator, years)
        assert np.diff([averted[name] for name in ("no_programmes", *RANKED)]).min() > 0


def test_prevalence_follows_table_a4_and_nothing_later_is_fitted():
    run = run_of(spectrumpy.open_example("uzbekistan"))
    assert max(each.year for each in run.data.observations) == 2013
    assert ("new_infections", "") not in {each.name for each in run.data.observations}
    workers, men, injectors = prevalence(run.fitted)[0, 7:14:2, 2:].T
    assert workers == pytest.approx([2.2, 2.0, 2.2, 2.1], rel=0.2)
    assert injectors == pytest.approx([13, 10.9, 8.5, 7.3], rel=0.2)
    assert max(np.diff(men).max(), np.diff(injectors).max()) < 0


def test_the_fit_follows_the_routes_and_the_diagnosed_and_the_budget_treats_11_000(rows):
    names = [(name, "") for name in ("diagnoses_injecting", "diagnoses_mother", "diagnosed")]
    found = modelled(run_of(spectrumpy.open_example("uzbekistan")).fitted, *names)
    assert [found[name][0, 12] for name in names] == pytest.approx([31.8, 3.5, 25_057], rel=0.1)
    assert summed(rows, "on_art", [2020])["current"] == pytest.approx(11_000, rel=0.01)
    lost = summed(rows, "taken_off_art", [2017])
    assert lost["funding_withdrawn"] > lost["funding_withdrawn_optimised"] > lost["current"]


def test_five_seeds_agree_and_nobody_is_taken_off_art():
    projection, costs = spectrumpy.open_example("uzbekistan"), []
    for seed in range(5):
        projection.set("invest_seed", seed)
        spectrumpy.run_task(projection, "optimise")
        run = run_of(projection)
        spending = run.optimum[np.newaxis, run.spending.is_direct]
        costs.append(Optimiser(run.inputs, run.planner).cost(spending)[0])
        on_art = run.central.total("optimised", "on_art")[0]
        assert on_art[14:21].min() >= 0.999 * on_art[13]
    assert max(costs) / min(costs) < 1.005


def test_invest_refuses_a_projection_without_the_module(tmp_path, epidemic, capsys):
    spectrumpy.save_projection(epidemic, tmp_path / "a.spectrumpy")
    assert main(["invest", str(tmp_path / "a.spectrumpy"), "-o", str(tmp_path / "r.csv")]) == 1
    assert "a.spectrumpy: the Investment module" in capsys.readouterr().err
    assert not (tmp_path / "r.csv").exists()
