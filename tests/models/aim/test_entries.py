"""Figures that were entered are used as meant, or a warning says that they are not."""

import pytest

import spectrumpy
from spectrumpy.api.scenarios import remember_treatment
from spectrumpy.models.aim.inputs.curve import Curve, how_it_is_used, take_curve
from spectrumpy.models.aim.inputs.curve_programmes import Programmes, take_programmes
from tests import support
from tests.models.aim.test_published_curves import ON_ART, THAILAND
from tests.support import at


def said(projection, words):
    return [text for text in projection.results().warnings if words in text]


def short(**inputs):
    """Its ART is in numbers until 2011, and in percents from 2012."""
    return support.cd4_epidemic(2005, **inputs)


def test_a_number_under_a_percent_is_warned_of():
    projection = short()
    assert not said(projection, "is not used")
    projection.set_yearly("art_number", range(2016, 2018), [[9], [0]])
    [text] = said(projection, "is not used")
    assert "in 2016-2017 “Adults on ART (people)” is not used, because “Coverage of" in text
    assert text.input_id == "art_number"


def test_a_percent_of_mothers_under_a_number_is_warned_of():
    projection = short()
    projection.set("regimen_number", [100 * (year == 2009) for year in projection.years])
    assert said(projection, "PMTCT: in 2009 “Mothers (%)” is not used")


def test_a_number_that_is_only_held_and_a_total_of_its_parts_are_not():
    projection = short(art_number={2003: 0, 2011: 100_000})
    projection.set("children_on_art_by_age", projection.get("children_on_art") / 3)
    assert not said(projection, "is not used")
    projection.set("children_on_art_by_age", projection.get("children_on_art") / 4)
    assert said(projection, "in 2006-2020 “Children on ART (people)” is not used")


def test_a_scenario_is_warned_only_of_its_own_figures():
    scenario = spectrumpy.make_scenario(short(), 2010)
    scenario.set_yearly("art_percent", range(2010, 2012), 30)
    assert not said(scenario, "is not used")
    scenario.set_yearly("art_number", range(2018, 2021), 1000)
    assert said(scenario, "in 2018-2020 “Adults on ART (people)” is not used")


@pytest.mark.parametrize("is_scenario", [True, False])
def test_a_percent_of_nought_over_an_old_number_is_warned_of(is_scenario):
    held = short(art_number={2003: 0, 2011: 100_000})
    cut = spectrumpy.make_scenario(held, 2015) if is_scenario else remember_treatment(held)
    cut.set_yearly("art_percent", range(2018, 2021), 0)
    assert said(cut, "in 2018-2020 “Coverage of adults in need (%)” was set to 0, so “Adults on")
    cut.set_yearly("art_number", range(2018, 2021), 0)
    assert not said(cut, "was set to 0")


def test_a_number_that_is_typed_level_under_a_percent_is_warned_of():
    projection = remember_treatment(short())
    projection.set_yearly("art_number", range(2012, 2021), 100_000)
    assert said(projection, "in 2012-2020 “Adults on ART (people)” is not used")


def test_a_percent_under_a_number_of_breastfeeding_mothers_is_warned_of():
    projection = short(breastfeeding_rules="5.7", postnatal_number=100, postnatal_percent=50)
    assert [text.input_id for text in said(projection, "is not used")] == ["postnatal_percent"]


def test_figures_that_were_carried_over_to_another_driver_are_not_warned_of():
    projection = spectrumpy.open_example("kenya")
    projection.set("driver", "incidence")
    assert not said(projection, "are not used")


def test_a_change_in_transmission_is_warned_of_while_the_curve_is_followed():
    projection = short(last_curve_year=2017)
    projection.set_yearly("transmission_change", range(2016, 2021), -50)
    assert said(projection, "change in transmission is not used in 2016-2017,")


def test_incidence_after_the_last_year_of_data_is_warned_of():
    projection = short(last_curve_year=2017)
    assert [text.line for text in said(projection, "Figures after 2017 are not used")] == [
        "Incidence after 2017 is not used"
    ]
    assert "after 2017" in how_it_is_used(projection)[0][1]


def test_a_stop_in_treatment_does_not_recur():
    scenario = spectrumpy.make_scenario(short(), 2018)
    scenario.set_yearly("art_stop_months", range(2018, 2019), 3)
    assert scenario.get("art_stop_months")[-4:].tolist() == [0, 3, 0, 0]


def test_nor_does_a_baselines_when_years_are_added():
    stopped = spectrumpy.make_scenario(short(), 2020)
    stopped.set_yearly("art_stop_months", range(2020, 2021), 3)
    scenario = spectrumpy.make_scenario(stopped, 2020)
    scenario.set_years(2005, 2022)
    assert scenario.get("art_stop_months")[-3:].tolist() == [3, 0, 0]
    assert at(scenario, "aids_deaths_against_baseline", 2022) == pytest.approx(0, abs=0.01)


def test_men_and_women_keep_their_own_coverage_after_the_last_figure():
    projection = short()
    take_programmes(projection, Programmes("a.csv", {2017: 600_000}, women={2017: 450_000}))
    for sex, on_art in (("male", 150_000), ("female", 450_000)):
        last = 100 * on_art / at(projection, "plhiv", 2017, sex, "15+")
        assert at(projection, "art_coverage", 2020, sex, "15+") == pytest.approx(last, abs=1.5)


def test_numbers_that_are_read_replace_new_patients():
    projection = short(art_entry="new_patients", art_new_patients=100)
    read = Programmes("a.csv", dict.fromkeys(range(2015, 2021), 300_000))
    assert "in place of those starting ART" in str(take_programmes(projection, read))
    assert at(projection, "on_art", 2020, age="15+") == pytest.approx(300_000, rel=0.01)


def test_data_that_end_before_the_projection_are_warned_of():
    projection = spectrumpy.new_projection(2025, 2027, country="Thailand")
    notices = take_curve(projection, Curve("a.csv", THAILAND))
    take_programmes(projection, Programmes("a.csv", ON_ART))
    [text] = said(projection, "The data end in 2018, before the projection begins in 2025")
    assert text in notices and "is continued" not in str(notices)


@pytest.mark.parametrize("method, ways", [("cd4", "art_percent"), ("aim4", "adult_art_percent")])
def test_no_art_is_warned_of_under_either_method(method, ways):
    projection = support.epidemic(2005, 2010, method=method)
    assert said(projection, "No adult ART is entered")
    projection.set(ways, 10)
    assert not said(projection, "No adult ART is entered")


@pytest.mark.parametrize("country, warnings", [("Malawi", 0), ("France", 1)])
def test_southern_africas_breastfeeding_is_stated(country, warnings):
    projection, curve = (
        spectrumpy.new_projection(2000, 2002, country=country),
        Curve("a.csv", {2000: 1, 2002: 1}),
    )
    assert "as in Southern Africa" in str(take_curve(projection, curve))
    assert len(said(projection, "as in Southern Africa")) == warnings
    projection.set("breastfeeding_pattern", "none")
    assert "Southern Africa" not in str([take_curve(projection, curve), said(projection, "")])
