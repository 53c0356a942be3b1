"""Small projections and files made from our own figures."""

import csv
import io
import json
import zipfile
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pytest

import spectrumpy
from spectrumpy.core.projection import setting_order
from spectrumpy.files import prevalence, project_file
from spectrumpy.files.tables.proposal import Proposal, Source, answers_of, run_reader
from spectrumpy.models.hepatitis_b import HEPATITIS_B
from spectrumpy.models.hepatitis_b.tasks.simulation import simulate
from spectrumpy.models.investment import INVESTMENT
from tests.models.investment.cases import fixed, injectors, series, with_donor, with_programmes

ROOT = Path(__file__).resolve().parents[1]
DATA = ROOT / "tests" / "data"


def reference(*parts):
    path = ROOT.parent.joinpath("shared", "reference", *parts)
    if not path.exists():
        pytest.skip(f"The reference file {'/'.join(parts)} is not beside the checkout.")
    return path


def along(projection, points):
    """A yearly input through {year: value}."""
    return np.interp(projection.years, list(points), list(points.values()))


def epidemic(first_year=1975, last_year=2020, country="Malawi", **inputs):
    """A generalized epidemic under AIM 4. An input given as a dict is laid along the years."""
    projection = spectrumpy.new_projection(first_year, last_year, country=country)
    curve = {1980: 0, 1985: 1, 1990: 7, 1997: 15, 2020: 12}
    for name, value in {"method": "aim4", "adult_prevalence": curve, **inputs}.items():
        projection.set(name, along(projection, value) if isinstance(value, dict) else value)
    return projection


def cd4_epidemic(first_year=1975, last_year=2020, **inputs):
    """The same under the CD4 method, driven by incidence and with every programme."""
    projection = epidemic(first_year, last_year, method="cd4")
    years = np.array(projection.years)
    usual = {
        "driver": "incidence",
        "adult_incidence": {1980: 0, 1985: 0.5, 1993: 2.5, 2020: 0.4},
        "art_number": along(projection, {2003: 0, 2011: 100_000}) * (years <= 2011),
        "art_percent": along(projection, {2012: 60, 2020: 80}) * (years > 2011),
        "regimen_percent": along(projection, {2003: 0, 2015: 1})
        * [[5], [0], [5], [0], [40], [30], [5]],
        "children_on_art": {2005: 0, 2015: 25_000},
        "children_on_cotrimoxazole_percent": {2005: 0, 2015: 60},
    }
    for name, value in (usual | inputs).items():
        projection.set(name, along(projection, value) if isinstance(value, dict) else value)
    return projection


def funding_cut():
    """A scenario in which adult ART falls to 40% in 2015."""
    scenario = spectrumpy.make_scenario(cd4_epidemic(2000), 2015)
    scenario.set_yearly("art_percent", range(2015, 2021), 40)
    return scenario


def at(projection, indicator, year, sex="", age="", group=""):
    return projection.results().series(indicator, sex, age, group)[projection.years.index(year)]


def assert_same_results(one, other):
    ours, theirs = (dict(each.results().all_series()) for each in (one, other))
    assert ours.keys() == theirs.keys()
    for key, values in ours.items():
        np.testing.assert_array_equal(values, theirs[key], err_msg=str(key))


def assert_conserved(projection):
    """Each year's change in people, and in people with HIV, is the sum of its flows."""
    series = projection.results().series
    flows = series("births") - series("deaths") + series("net_migration")
    people = series("population")
    np.testing.assert_allclose(np.diff(people), flows[1:], atol=1e-9 * people.max())
    if projection.is_active("aim"):
        flows = series("new_infections") + series("plhiv_net_migration")
        flows = flows - series("aids_deaths") - series("plhiv_other_deaths")
        np.testing.assert_allclose(np.diff(series("plhiv")), flows[1:], atol=1e-9 * people.max())


def assert_nothing_negative(projection):
    for key, values in projection.results().all_series():
        if not any(word in key.indicator for word in ("migration", "averted", "change")):
            assert not (values < -1e-7).any(), key
        assert not np.isinf(values).any(), key


def read_rows(path):
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def spt_text(regions=True):
    """An EPP file in which two regions of equal size have 1.5 and 0.5 times the nation's prevalence."""

    def rows(factor, population=""):
        lines = [
            f"{year},{factor * min(max(year - 1981, 0) ** 1.2 / 2, 12):.5f},0.10000{population}"
            for year in range(1975, 2016)
        ]
        return [*lines, "=", "1975,0.0,0.0", "=="]

    lines = ["\ufeffEPP 5.0", "Exampleland", "AGERANGE 15-49", "BASEYEAR 2009", *rows(1)]
    if regions:
        lines += ["Exampleland:", "POP 2000000 INC 100.0", *rows(1)]
        for name, factor in (("Urban", 1.5), ("Rural", 0.5)):
            lines += [f"Exampleland\\{name}:URBAN,NO,50.0", "POP 1000000 INC 50.0", "IDUMORT 0.0"]
            lines += rows(factor, ",1000000")
    return "\r\n".join(lines) + "\r\n"


def two_with_everything():
    """Two projections with different years in which no indicator is empty."""
    programmes = "adult_art", "child_art", "cotrimoxazole", "pmtct"
    treated = {f"{name}_percent": {2000: 0, 2010: 50} for name in programmes}
    first = epidemic(1978, 2012, pmtct_regimen="nevirapine", **treated)
    first.set("regions", ["North", "South"])
    first.set("regional_prevalence", [[5], [10]])
    first.set("regional_population", 1000)
    add_risk_groups(first)
    add_serosurveys(first)
    second = cd4_epidemic(1990, 2020)
    stored = {"plhiv": [second.results().series("plhiv")] * 2, "first_year": 1990, "file": "a.PJNZ"}
    second.set("spectrum_results", stored)
    add_investment(first)
    for projection in (first, second):
        add_cascade(projection)
        survey = {"survey": "DHS", "year": 2005, "sex": "female", "age": "20-24", "prevalence": 9}
        projection.set("prevalence_by_age_surveys", [survey])
    return first, second


def add_cascade(projection, year=2010):
    """Programme data for children, men and women in one year."""
    for name, people in (
        ("knows_status_number", [50_000, 250_000, 400_000]),
        ("viral_load_tested", [1000, 2000, 5000]),
        ("viral_load_suppressed", [600, 1700, 4500]),
    ):
        projection.set(name, np.outer(people, np.array(projection.years) == year))
    return projection


@cache
def _planned_investment():
    projection = with_donor(with_programmes(injectors()), 2012)
    projection.set_years(2000, 2012)
    projection.set("invest_end", 2012)
    projection.set("invest_constants", [{**fixed("force", 1, "A"), "low": 0.2, "high": 5}])
    projection.set("invest_observations", [series("prevalence", "A", y2005=20, y2010=30)])
    projection.set("invest_iterations", 300)
    projection.set("invest_target", 5)
    for task in INVESTMENT.tasks:
        spectrumpy.run_task(projection, task.id)
    return projection


def _add_module(projection, module, source):
    projection.activate([module.id, *(each.id for each in projection.active_modules)])
    for item in sorted(module.inputs, key=setting_order):
        if (stored := source.stored(item.id)) is not None:
            projection.set(item.id, stored)
    return projection


def add_investment(projection):
    """For a projection that ends in 2012: a small model, with all its calculations done."""
    return _add_module(projection, INVESTMENT, _planned_investment())


def saved_document(projection):
    """All that a project file would hold."""
    with zipfile.ZipFile(io.BytesIO(project_file.to_bytes(projection))) as archive:
        return json.loads(archive.read("projection.json"))


def serosurveys(studies=40, countries=12, seed=1, iterations=40):
    """A projection with simulated hepatitis B studies, not yet fitted, and the truth behind them."""
    projection = spectrumpy.new_projection(2000, 2030, modules=["hepatitis_b"])
    projection.set("hbv_iterations", iterations)
    return projection, simulate(projection, studies, countries, seed)


@cache
def _fitted_serosurveys():
    projection = serosurveys()[0]
    studies = list(projection.get("hbv_studies"))
    # The epidemic's own country has a page, and the largest lands give the map colour.
    for at, code in enumerate(["MWI", "RUS", "CAN", "USA", "BRA", "CHN", "AUS"]):
        studies[at] = {**studies[at], "country": code}
    first, *others = studies
    projection.set("hbv_studies", [{**first, "set_aside": "yes"}, *others])
    for task in HEPATITIS_B.tasks:
        spectrumpy.run_task(projection, task.id)
    return projection


def add_serosurveys(projection):
    """Simulated studies, with every one of the module's calculations done on short chains."""
    return _add_module(projection, HEPATITIS_B, _fitted_serosurveys())


def add_risk_groups(projection):
    """The worked case's groups, as percents of the projection's adults in 2005."""
    example = spectrumpy.open_example("mot")
    projection.activate(["mot", *(module.id for module in projection.active_modules)])
    rows = [
        {**row, "size": None, "percent": 100 * row["size"] / example.get("mot_adults")}
        for row in example.get("mot_groups")
    ]
    projection.set("mot_groups", rows)
    projection.set("mot_year", 2005)
    return projection


def read_curve(path, country="", unit="", **answers):
    """A file's curve before it goes into a projection, with all that is said of it."""
    proposal = Proposal(Source(path), answers_of(unit=unit, **answers))
    curve = run_reader(proposal, lambda: prevalence.curve_of(proposal, country))
    proposal.require_settled()
    return replace(curve, notices=(*proposal.notices, *curve.notices))
