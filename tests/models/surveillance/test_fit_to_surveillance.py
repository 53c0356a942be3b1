"""Fitting, using the fit, and what a team would ask of both."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import spectrumpy
from spectrumpy import InputError
from spectrumpy.cli import main
from spectrumpy.core.ranges import estimate_ranges
from spectrumpy.core.results import Key
from spectrumpy.inference import parallel
from spectrumpy.models.surveillance import cautions
from spectrumpy.models.surveillance.editor import EDITOR
from spectrumpy.models.surveillance.run.kept import Fit
from spectrumpy.views.display import Shown
from spectrumpy.views.report import Contents, report_blocks
from tests.models.surveillance.cases import applied, fit, fitted, run_of, simulated, site
from tests.support import at, read_rows, reference

DATA = "surveillance_data"


@pytest.fixture(autouse=True)
def in_this_process(monkeypatch):
    """Starting processes would take longer than most of these fits."""
    monkeypatch.setattr(parallel, "cores", lambda: 1)


def with_data(rows, groups=({"name": "All"},), **inputs):
    projection = simulated()[0]
    projection.set(DATA, [])
    for name, value in {"surveillance_groups": groups, DATA: rows, **inputs}.items():
        projection.set(name, value, follow_names=False)
    return projection


SPARSE = [site(year, percent) for year, percent in ((1992, 4), (1997, 10), (2002, 12), (2007, 10))]


def test_the_fit_finds_the_epidemics_behind_the_data():
    run, truths, own = run_of(fitted()), simulated()[1], slice(1995 - 1975, 2021 - 1975)
    for name, truth in truths.items():
        median, lower, upper = run.estimates("prevalence")[name][:, own]
        assert median == pytest.approx(truth.prevalence[own], rel=0.15)
        # One epidemic's years err together, so coverage itself is measured in the benchmark.
        assert (np.abs(median - truth.prevalence[own]) < upper - lower).all()
    whole = 0.4 * truths["Urban"].prevalence + 0.6 * truths["Rural"].prevalence
    assert run.estimates("prevalence")[""][0, own] == pytest.approx(whole[own], rel=0.1)
    assert run.warnings == [] and run.fit.effective.min() >= 1000


def test_the_results_table_has_the_bounds_of_each_group_and_the_nation():
    frame = (
        fitted().results().to_frame().query("indicator.str.startswith('fitted') and year == 2010")
    )
    assert sorted(frame.group) == ["", "", "Rural", "Rural", "Urban", "Urban"]
    assert ((frame.lower < frame.value) & (frame.value < frame.upper)).all()


def test_an_unfitted_module_adds_nothing_to_results_or_the_report():
    projection = simulated()[0]
    assert not any(row.indicator.startswith("fitted") for row in projection.results().rows())
    without = projection.copy()
    without.activate(["aim"])
    blocks = [
        list(report_blocks([Shown(each, 0, "A")], Contents())) for each in (projection, without)
    ]
    assert len(blocks[0]) == len(blocks[1])
    assert projection.results().warnings == without.results().warnings
    titles = [
        getattr(block, "title", "")
        for block in report_blocks([Shown(applied(), 0, "A")], Contents())
    ]
    assert "Fitted HIV prevalence (%)" in titles


def test_a_seed_gives_the_same_fit_on_any_number_of_cores_whatever_the_epidemic_was(monkeypatch):
    projection = applied()
    projection.set("adult_prevalence", 3 * projection.get("adult_prevalence"))
    monkeypatch.setattr(parallel, "cores", lambda: 2)
    ours, theirs = (each.get("surveillance_fit") for each in (fit(projection), fitted()))
    for name, value in ours.items():
        np.testing.assert_array_equal(value, theirs[name], name)


def test_aim_follows_the_fit_with_its_regions_and_its_ranges():
    projection = applied()
    series, data_years = projection.results().series, slice(2021 - 1975)
    for group in ("", "Urban", "Rural"):
        ours = series("prevalence", age="15-49", group=group)[data_years]
        assert ours == pytest.approx(series("fitted_prevalence", group=group)[data_years], abs=0.15)
    assert projection.get("last_curve_year") == 2020 and projection.results().warnings == []
    projection.set("prevalence_uncertainty", 0)
    bounds = estimate_ranges(projection, 100).bounds[Key("prevalence", "both", "15-49")]
    band = run_of(projection).estimates("prevalence")[""][1:]
    assert np.diff(bounds, axis=0)[0, 20:45] == pytest.approx(
        np.diff(band, axis=0)[0, 20:45], rel=0.4
    )
    projection.set("adult_prevalence", 1.1 * projection.get("adult_prevalence"))
    bounds = estimate_ranges(projection, 5).bounds[Key("prevalence", "both", "15-49")]
    assert np.diff(bounds, axis=0)[0, 30] < 0.05


def test_aim_follows_the_fit_where_infections_come_at_the_years_end_as_in_spectrum_5():
    projection = applied()
    projection.set("infection_timing", "year_end")
    fit_2005 = at(projection, "fitted_prevalence", 2005)
    assert at(projection, "prevalence", 2005, age="15-49") == pytest.approx(fit_2005, abs=0.01)


def test_under_aim_4_the_curve_is_met_to_the_end_and_already_allows_for_art():
    projection = fit(with_data(SPARSE, method="aim4", adult_art_percent=50))
    spectrumpy.run_task(projection, "surveillance_use")
    series = projection.results().series
    assert series("prevalence", age="15-49")[20:] == pytest.approx(
        series("fitted_prevalence")[20:], rel=0.02
    )


def test_a_scenario_of_more_treatment_has_fewer_infections_and_keeps_the_fit():
    projection = applied()
    scenario = spectrumpy.make_scenario(projection, 2018)
    scenario.set_yearly("art_percent", range(2018, 2025), 95)
    assert at(scenario, "new_infections", 2024) < 0.9 * at(projection, "new_infections", 2024)
    assert run_of(scenario).is_fitted and run_of(scenario).is_applied
    with pytest.raises(InputError, match="Fit the projection that it was made from"):
        fit(scenario)


def test_a_survey_that_the_fit_misses_is_named():
    surveys = [
        {"kind": "survey", "year": year, "percent": 10, "error": 0.3} for year in (2000, 2001, 2002)
    ]
    estimate = np.array([[10.5, 12, 12], [10, 11.5, 9], [11, 12.5, 15]])
    (warning,) = cautions.misses("All", surveys, range(2000, 2003), estimate)
    assert "survey of 2001." in warning


@pytest.mark.parametrize(
    "change",
    [
        lambda p: p.set(DATA, p.get(DATA)[1:]),
        lambda p: p.set(
            "surveillance_sites", [{"region": "Urban", "site": "Urban 1", "used": "no"}]
        ),
        lambda p: p.set("surveillance_curve", "r-spline"),
        lambda p: p.set_yearly("art_percent", range(2015, 2016), 20),
        lambda p: p.set_years(1975, 2030),
        lambda p: p.activate(["surveillance"]),
    ],
)
def test_a_change_makes_the_fit_stale(change):
    projection = fitted()
    change(projection)
    assert np.isnan(projection.results().series("fitted_prevalence")).all()
    assert "stale" in projection.results().warnings[-1]
    with pytest.raises(InputError, match="have changed"):
        spectrumpy.run_task(projection, "surveillance_use")


@pytest.mark.parametrize("name", ["fit.spectrumpy", "fit.xlsx"])
def test_the_fit_is_saved_with_the_projection(tmp_path, name):
    spectrumpy.save_projection(applied(), tmp_path / name)
    run = run_of(spectrumpy.open_projection(tmp_path / name))
    assert run.is_fitted and run.is_applied
    np.testing.assert_array_equal(run.fit.incidence, run_of(fitted()).fit.incidence)


def test_a_damaged_fit_is_no_fit():
    saved = fitted().get("surveillance_fit")
    assert Fit.of({**saved, "rate": saved["rate"][:, :2]}) is None
    assert Fit.of({**saved, "years": "soon"}) is None


def test_a_fit_that_has_not_converged_says_so_and_is_not_used():
    projection = fitted()
    kept = replace(run_of(projection).fit, effective=np.array([999.0, 4000]))
    projection.set("surveillance_fit", kept.packed())
    assert set(run_of(projection).estimates("prevalence")) == {"Rural"}
    with pytest.raises(InputError, match="fit of Urban has not converged"):
        spectrumpy.run_task(projection, "surveillance_use")
    assert not projection.get("adult_prevalence").any()


@pytest.mark.parametrize(
    ("percent", "error", "is_doubted"),
    [(24, 1.1, False), (0.22, 0.02, False), (24, 0.011, True), (0.4, 15, True)],
)
def test_a_standard_error_that_no_survey_could_have_is_doubted(percent, error, is_doubted):
    survey = {"region": "All", "kind": "survey", "year": 2005, "percent": percent, "error": error}
    checks = EDITOR.tabs[1].checks(with_data([*SPARSE, survey]))
    assert (
        any("All in 2005 is too small or too large" in text for _ok, text in checks) == is_doubted
    )


def test_a_fit_that_aim_does_not_run_on_says_so():
    projection = applied()
    projection.set("adult_prevalence", 0.9 * projection.get("adult_prevalence"))
    (warning,) = run_of(projection).warnings
    assert "another epidemic than the latest fit" in warning
    spectrumpy.run_task(projection, warning.task_id)
    assert run_of(projection).warnings == []


def test_conditions_that_no_curve_meets_do_not_converge():
    limits = [
        {"region": "All", "side": side, "percent": percent, "year": 1990}
        for side, percent in (("below", 1), ("above", 5))
    ]
    projection = fit(with_data(SPARSE, surveillance_limits=limits))
    assert "has not converged" in run_of(projection).warnings[0]


def test_a_group_with_too_little_data_says_so_and_the_others_are_fitted():
    groups = {"name": "All"}, {"name": "Prisoners", "share": 1}
    projection = fit(with_data([*SPARSE, site(2005, 30, "Prisoners")], groups))
    assert set(run_of(projection).estimates("prevalence")) == {"All"}
    assert "Prisoners has too little data" in run_of(projection).warnings[0]
    assert "All has no household survey" in run_of(projection).warnings[1]
    with pytest.raises(InputError, match="All has too little data"):
        fit(with_data(SPARSE[:2]))


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (site(1975, 1), "row 5, Year: the epidemic is seeded in 1975"),
        (SPARSE[1], "row 5, Result: this figure is in row 2 too"),
        (site(2000, 101), "row 5, Result: 101 is outside"),
        (site(2000, 1, tested=None), "row 5, Number tested: this must be filled in"),
        (site(2000, 1, "Elsewhere"), "row 5, Sub-population"),
        (site(2000, 0, kind="survey_incidence", error=1), "row 5, Result: an incidence must be"),
    ],
)
def test_impossible_data_are_refused_with_their_row(row, message):
    with pytest.raises(InputError, match=message):
        fit(with_data([*SPARSE, row]))


def test_a_survey_sets_the_level_a_condition_holds_and_a_year_end_is_between_mid_years():
    survey = {"region": "All", "kind": "survey", "year": 2005, "percent": 6, "error": 0.2}
    limit = {"region": "All", "side": "below", "percent": 0.1, "year": 1984}
    rows = [*SPARSE, survey, {**survey, "percent": 30, "used": "no"}, site(2030, 50)]
    inputs = {"surveillance_limits": [limit], "year_convention": "calendar"}
    projection = fit(with_data(rows, surveillance_curve="r-spline", **inputs))
    estimate = run_of(projection).estimates("prevalence")["All"]
    assert estimate[:, 2005 - 1975] == pytest.approx([6, 5.6, 6.4], abs=0.12)
    assert estimate[2, 1984 - 1975] <= 0.1
    assert "data for 2030 are after" in run_of(projection).warnings[0]
    spectrumpy.run_task(projection, "surveillance_use")
    wanted = estimate[0, 1992 - 1975 :][:2].mean()
    assert at(projection, "prevalence", 1992, age="15-49") == pytest.approx(wanted, abs=0.01)


def test_turnover_needs_more_infections_and_its_leavers_reach_the_nation():
    workers = [{**row, "region": "Workers", "kind": "sentinel"} for row in SPARSE]
    turning = {"duration": 5, "leavers_to": "All", "leavers_rule": "add"}
    groups = [{"name": "All"}, {"name": "Workers", "share": 10}]
    closed = fit(with_data([*SPARSE, *workers], groups, surveillance_pregnancy="same"))
    moving = closed.copy()
    moving.set("surveillance_groups", [groups[0], groups[1] | turning])

    def gain(indicator, group):
        before, after = (at(each, indicator, 2000, group=group) for each in (closed, moving))
        return after - before

    fit(moving)
    # A fifth of the 11% who have HIV leave each year, and infections must replace them.
    assert gain("fitted_incidence", "Workers") == pytest.approx(2.2, abs=0.8)
    assert 0.5 < gain("fitted_prevalence", "All") < 2.5


def test_the_command_reads_fits_and_applies(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    pd.DataFrame(SPARSE).drop(columns="region").to_csv("data.csv", index=False)
    new = spectrumpy.new_projection(1990, 2012, country="Malawi")
    spectrumpy.save_projection(new, "new.spectrumpy")
    assert main(["fit", "new.spectrumpy", "-o", "out.spectrumpy"]) == 1
    assert "no surveillance data" in capsys.readouterr().err
    command = (
        "fit new.spectrumpy --surveillance data.csv --curve r-spline --seed 7 -o out.spectrumpy"
    )
    assert main(command.split()) == 0
    assert "National, r-spline: prevalence in 2007 is" in capsys.readouterr().err
    assert spectrumpy.open_projection("out.spectrumpy").get("surveillance_seed") == 7
    assert main(["run", "out.spectrumpy", "-o", "out.csv"]) == 0
    rows = (
        r
        for r in read_rows("out.csv")
        if (r["year"], r["sex"], r["age"]) == ("2002", "both", "15-49")
    )
    found = {row["indicator"]: float(row["value"]) for row in rows if not row["group"]}
    assert found["prevalence"] == pytest.approx(found["fitted_prevalence"], abs=0.01)
    assert 8 < found["prevalence"] < 15


def test_malawi_is_fitted_as_epp_fitted_it():
    folder = reference("epp-fits", "malawi-central-5.87")
    projection = spectrumpy.open_projection(reference("spectrum", f"{folder.name}.PJNZ"))
    projection.reset("surveillance_epp", "adult_incidence")
    run, own = run_of(fit(projection)), slice(1990 - 1970, 2019 - 1970)
    epp = pd.read_csv(folder / "epp-bounds.csv")[own]
    median, lower, upper = run.estimates("prevalence")[""][:, own]
    assert median == pytest.approx(epp.prevalence_pct, abs=1)
    assert 0.8 < np.mean((upper - lower) / (epp.prevalence_upper - epp.prevalence_lower)) < 1.5
    assert np.abs(run.estimates("incidence")[""][0, own] / epp.incidence_pct - 1).mean() < 0.1
