"""What may be quoted, and the displays that say so."""

from functools import cache

import numpy as np
import pytest

import spectrumpy
from spectrumpy.core.exhibits import Case
from spectrumpy.models.hepatitis_b.displays import (
    countries,
    over_time,
    own_country,
    posteriors,
    tables,
)
from spectrumpy.models.hepatitis_b.displays.menu import MENU
from spectrumpy.models.hepatitis_b.equations.evidence import Evidence, of_region
from spectrumpy.models.hepatitis_b.inputs import places
from tests import support

OWN, BORROWED, UNIDENTIFIED, DISTANT = Evidence
PERCENTS = {"UGA": 10, "KEN": 2, "TGO": 30, "NGA": 10, "ETH": 9, "ZAF": 8, "SEN": 11, "TZA": 9}
PERCENTS |= {"CMR": 10, "MOZ": 9, "COD": 10, "MLI": 11}


def study(country, year, ages, percent):
    figures = {"tested": 2000, "prevalence": percent, "age_from": ages[0], "age_to": ages[1]}
    return {"country": country, "year": year, **figures}


def fitted(studies):
    projection = spectrumpy.new_projection(2000, 2030, country="Uganda", modules=["hepatitis_b"])
    projection.set("hbv_studies", studies)
    projection.set("hbv_hepb3", [{"country": code, "2002": 90} for code in places.index()])
    projection.set("hbv_year", 2024)
    projection.set("hbv_iterations", 250)
    spectrumpy.run_task(projection, "hbv_fit")
    return projection


def adult_studies():
    return [study(c, 2005, (20, 60), p * f) for c, p in PERCENTS.items() for f in (0.8, 1, 1.2)]


@cache
def adults():
    """Only unvaccinated African adults were studied. Infants are vaccinated from 2002."""
    return fitted(adult_studies())


@cache
def with_children():
    """In Uganda 8% of children carried HBsAg before vaccination, and 1% after it."""
    children = [study("UGA", year, (0, 4), p) for year, p in ((1998, 8), (2015, 1))] * 3
    return fitted(adult_studies() + children)


def run(projection):
    return projection.results().run("hepatitis_b")


def cases(projection):
    return [Case("Title", 0, run(projection))]


def test_each_estimate_is_own_borrowed_or_extrapolated():
    kinds = run(adults()).estimates.evidence
    assert not run(adults()).estimates.fit.is_identified[4]
    # A quarter of Uganda's adults are vaccinated, and the rest are cohorts that it studied.
    expected = {"UGA": OWN, "RWA": BORROWED, "GBR": DISTANT, "AFR": OWN, "EUR": DISTANT}
    assert {group: kinds["16+"][group] for group in expected} == expected
    assert kinds["16+"]["world"] is DISTANT
    assert kinds["0-4"]["UGA"] is kinds["all"]["UGA"] is UNIDENTIFIED
    assert any("far from every study" in text for text in run(adults()).warnings)
    # Kenya's children were never studied, so their figure takes Uganda's effects.
    children = run(with_children()).estimates.evidence["0-4"]
    assert (children["UGA"], children["KEN"]) == (OWN, BORROWED)


def test_effects_that_one_country_measured_say_so_beside_the_figures():
    said = (
        "Children under five were studied only in: Uganda. "
        "Mostly vaccinated people were studied only in: Uganda."
    )
    assert any(text.startswith(said) for text in run(with_children()).warnings)
    assert said in own_country.country_page(run(with_children()), "KEN").plots.note
    assert not any("studied only in" in text for text in run(adults()).warnings)


def test_a_neighbour_must_be_alike_in_income_and_few_countries_lend_nothing():
    projection = adults().copy()
    projection.set("hbv_countries", [{"country": "RWA", "income": 90_000}])
    spectrumpy.run_task(projection, "hbv_fit")
    assert run(projection).estimates.evidence["16+"]["RWA"] is DISTANT
    kinds = run(fitted(adult_studies()[:9])).estimates.evidence["16+"]
    assert (kinds["UGA"], kinds["RWA"]) == (OWN, DISTANT)


def test_a_region_goes_by_its_people():
    kinds = [OWN, BORROWED, DISTANT, UNIDENTIFIED]
    sizes = [60, 10, 20, 10], [40, 30, 20, 10], [65, 0, 20, 15], [65, 0, 15, 20]
    assert [of_region(kinds, np.array(each)) for each in sizes] == kinds


def test_the_results_table_flags_each_group_and_year():
    rows = list(adults().results().module_rows("hepatitis_b"))
    scenario = {(r.indicator, r.group, r.sex, r.age, r.year): r.scenario for r in rows}
    assert len(scenario) == len(rows)
    assert scenario["hbsag_prevalence_adults", "UGA", "both", "16+", 2024] == ""
    assert scenario["hbsag_prevalence_adults", "NOR", "both", "16+", 2024] == "extrapolated"
    assert scenario["hbsag_prevalence_by_region", "EUR", "both", "16+", 2024] == "extrapolated"
    assert scenario["hbsag_prevalence_by_sex", "UGA", "male", "16+", 2024] == "unidentified"
    assert scenario["hbv_odds_ratio", "NOR", "both", "all", 2024] == "extrapolated"
    assert scenario["hbv_infections_averted", "UGA", "both", "0-4", 2024] == "unidentified"
    by_year = [scenario["hbsag_prevalence_by_year", "UGA", "both", "16+", y] for y in (2005, 2030)]
    assert by_year == ["", "unidentified"]


def test_flags_lead_the_names_and_the_map_leaves_them_blank():
    table = tables.by_country(cases(adults()), "16+")
    assert {"* United Kingdom", "Uganda", "Rwanda"} <= {row.label for row in table.rows}
    assert table.subtitle.startswith("* Extrapolated")
    areas = countries.prevalence_map(cases(adults()), "16+").areas
    areas = {area.reading.split("\n")[0]: area for area in areas}
    assert np.isnan(areas["* France"].value) and "%" not in areas["* France"].reading
    assert areas["Uganda"].value == pytest.approx(10, abs=2)
    assert (areas["Uganda"].is_hatched, areas["Rwanda"].is_hatched) == (False, True)
    flags = [name.startswith("*") for name in countries.ranking(cases(adults()), "16+ world").names]
    assert flags == sorted(flags) and 20 < flags.count(False) < 60


def test_an_empty_map_says_why_and_names_one_that_is_not():
    empty = countries.prevalence_map(cases(adults()), "0-4")
    assert all(np.isnan(area.value) for area in empty.areas)
    assert (
        "cannot identify these effects: Under 5" in empty.subtitle and "“Adults”" in empty.subtitle
    )
    assert (empty.instead, countries.prevalence_map(cases(adults()), "16+").instead) == ("16+", "")


def test_countries_above_and_below_the_average():
    rows = countries.risks(cases(adults()), "clear").table.rows
    verdicts = {row.label: row.cells[3] for row in rows}
    assert (verdicts["Togo"], verdicts["Kenya"]) == ("Above the average", "Below the average")
    assert "Uganda" not in verdicts
    in_africa = countries.risks(cases(adults()), "AFR").table.rows
    assert {row.label: row.cells[3] for row in in_africa}["Uganda"] == "Not clearly different"
    assert "EUR" not in countries.risk_options(run(adults()))


def test_the_country_page_answers_a_planner():
    page = own_country.country_page(run(with_children()), "UGA")
    children, _adults, averted = page.plots.panels
    estimate, studies = children.traces
    percents = dict(zip(estimate.x, estimate.y, strict=True))
    assert (percents[1998], percents[2030]) == pytest.approx((8, 1), rel=0.15)
    assert sorted(studies.y) == [1, 1, 1, 8, 8, 8] and children.targets[0].value == 0.1
    assert page.findings[2].endswith("meeting the target of 0.1% is <1%.")
    # 7% of the 1.3 million children born in each of 23 years.
    line = averted.traces[0]
    assert line.y[line.x == 2024] == pytest.approx(0.07 * 1.3e6 * 23, rel=0.15)
    assert len(page.studies.rows) == 9


def test_the_country_page_shows_nothing_that_is_extrapolated():
    page = own_country.country_page(run(adults()), "UGA")
    (panel,) = page.plots.panels
    assert np.isfinite(panel.traces[0].y[:30]).all() and np.isnan(panel.traces[0].y[-1])
    assert "no figure can be quoted" in page.findings[0] and "Own studies" in page.findings[1]
    assert all("cannot tell" in finding for finding in page.findings[2:])
    far = own_country.country_page(run(adults()), "NOR")
    assert not far.plots.panels and "too few studies nearby" in far.plots.note
    assert {row.cells[0] for row in far.figures.rows if row.cells} == {""}


def test_extrapolated_years_are_a_flagged_series_of_their_own():
    quotable, beyond = over_time.chart("16+", cases(adults()), "own").series
    assert (quotable.name, beyond.name) == ("Title: Uganda", "* Title: Uganda")
    assert (np.isfinite(quotable.values) == np.isnan(beyond.values)).all()


def test_a_plan_of_higher_coverage_keeps_the_fit_and_averts_more():
    def in_2030(projection):
        children, _adults, averted = own_country.country_page(run(projection), "UGA").plots.panels
        return children.traces[0].y[-1], averted.traces[0].y[-1]

    planned = with_children().copy()
    plan = {"2002": 90, "2024": 90, "2025": 100}
    planned.set("hbv_hepb3", [{"country": code, **plan} for code in places.index()])
    (prevalence, averted), (lower, more) = in_2030(with_children()), in_2030(planned)
    # 90% coverage divides the odds by 8.6, so ten points more divide them by 8.6^(1/9).
    assert lower / prevalence == pytest.approx(8.6 ** (-1 / 9), abs=0.03)
    assert 1 < more / averted < 1.02


def test_the_joint_posterior_shows_which_effects_trade_off():
    panels = posteriors.posteriors(cases(with_children()), "hepb3").panels
    under_five = panels[0].traces[0]
    assert len(panels) == 9 and panels[0].title.startswith("Under 5, r\xa0=\xa0-0.")
    assert np.corrcoef(under_five.x, under_five.y)[0, 1] < -0.4
    assert panels[5].title.startswith("* Birth dose")


def test_every_display_takes_its_first_and_last_option():
    for exhibit in MENU.exhibits:
        if not exhibit.is_optional:
            options = list(exhibit.options(run(adults()))) if exhibit.options else [""]
            assert all(exhibit.make(cases(adults()), options[at]).title for at in (0, -1))


def test_the_african_studies_speak_for_africa_alone():
    projection = spectrumpy.new_projection(2000, 2030, modules=["hepatitis_b"])
    projection.set("hbv_iterations", 400)
    studies = support.reference("hepatitis-b", "africa-studies.csv")
    spectrumpy.read_table(projection, "hbv_studies", studies)
    spectrumpy.read_coverage(projection, support.reference("hepatitis-b", "wuenic-2024.xlsx"))
    spectrumpy.run_task(projection, "hbv_fit")
    kinds = run(projection).estimates.evidence["16+"]
    assert {kinds[code] for code in ("UGA", "KEN")} == {OWN}
    assert not any(kinds[group].is_quotable for group in ("GBR", "FRA", "NOR", "EUR", "world"))
