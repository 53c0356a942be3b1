"""Spectrum's rules for ART starts, mothers and children, worked by hand."""

import numpy as np
import pytest

import spectrumpy
from spectrumpy.models.aim.equations.cd4 import ageing, art_starts, mothers
from spectrumpy.models.aim.equations.cd4.adults import Adults
from spectrumpy.models.aim.equations.cd4.children import Children
from spectrumpy.models.aim.equations.cd4.mother_rates import MotherRates
from spectrumpy.models.aim.equations.timeline import Timeline
from tests.models.aim.test_cd4 import cohort
from tests.support import DATA, at

IN_2002 = np.arange(2000, 2011) == 2002


def test_each_step_closes_its_tenths_of_the_gap_that_is_left():
    projection = cohort(art_percent=50 * IN_2002, untreated_mortality=0.1)
    untreated, on_art, deaths = 7000, 0, 0
    for step in range(1, 11):
        starts, dying = (3500 - on_art) * step / 10, 0.01 * untreated**2 / (untreated + on_art)
        untreated, on_art, deaths = untreated - dying - starts, on_art + starts, deaths + dying
    assert at(projection, "aids_deaths", 2002) == pytest.approx(deaths, rel=1e-4)
    assert at(projection, "on_art", 2002) == pytest.approx(3500, rel=1e-4)


@pytest.mark.parametrize(("convention", "percent"), [("calendar", 60), ("mid_year", 50)])
def test_leapfrog_takes_a_percent_of_each_steps_need(convention, percent):
    projection = cohort(
        art_percent=[0, 0, 40, *[60] * 8],
        art_percent_rule="each_step",
        year_convention=convention,
        untreated_mortality=0.1,
    )
    # The need is that of the last step's start, when 1% of the untreated were still to die.
    assert at(projection, "art_coverage", 2003) == pytest.approx(percent, abs=0.3)


def stages(*counts):
    return np.array([[counts]], dtype=float)


def test_starts_by_risk_spill_over_into_higher_counts():
    waiting, deaths = stages(1000, 0, 0, 0, 0, 100, 10), stages(10, 0, 0, 0, 0, 30, 60)
    # 60 are due to the lowest stage, which has 10. The other 90 go 30 to 10.
    assert art_starts.by_risk(stages(100), waiting, deaths)[0, 0] == pytest.approx(
        [22.5, 0, 0, 0, 0, 67.5, 10]
    )
    mixed = art_starts.by_numbers_and_risk(stages(100), waiting, deaths, stages(0.2))
    assert mixed[0, 0, 0] == pytest.approx(0.2 * 22.5 + 80 * 1000 / 1110)


def test_half_start_on_each_side_of_the_median():
    waiting = stages(300, 0, 0, 0, 400, 0, 20)
    # At 125, a quarter of 100-199 is below: 120 people, against 600 above.
    assert art_starts.around_median(stages(120), waiting, stages(125))[0, 0] == pytest.approx(
        [30, 0, 0, 0, 50 + 30, 0, 10]
    )
    assert art_starts.around_median(stages(600), waiting, stages(125)).sum() == pytest.approx(420)
    inputs = {"cd4_at_infection": [90, 0, 0, 0, 0, 0, 10], "art_number": 200 * IN_2002}
    left = cohort(median_cd4_at_start=200, **inputs).results().run("aim").untreated_adults
    assert left[0, 2, :, -1] == pytest.approx([250, 250], rel=1e-3)


def test_pregnant_women_above_the_threshold_start_but_do_not_raise_the_cap():
    inputs = {"total_fertility": 7, "pregnant_eligible": 100, "cd4_threshold": 350}
    assert at(cohort(art_number=3000, **inputs), "on_art", 2004) == 0
    few = cohort(art_number=3000, cd4_at_infection=[99, 0, 0, 0, 0, 0, 1], **inputs)
    assert at(few, "on_art", 2002, "male") == pytest.approx(35, rel=1e-3)
    assert 2 * 35 < at(few, "on_art", 2002, "female") < 10 * 35


def test_a_special_population_of_one_sex():
    projection = cohort(art_number=100, cd4_threshold=350, others_eligible_by_sex=[[0], [10]])
    assert at(projection, "on_art", 2003, "male") == 0
    assert at(projection, "on_art", 2003, "female") == pytest.approx(100)


@pytest.mark.parametrize(("overshoots", "wanted"), [("no", 2000), ("yes", 2500)])
def test_version_5_56_goes_on_rising_when_the_number_falls(overshoots, wanted):
    projection = cohort(
        art_number=[0, 0, 1000, 2000, *[1900] * 7],
        year_convention="mid_year",
        falling_art_overshoots=overshoots,
    )
    assert at(projection, "on_art", 2004, "male") == pytest.approx(wanted, rel=1e-4)


def test_art_entered_as_new_patients_or_as_a_rate():
    patients = cohort(art_entry="new_patients", art_new_patients=300, art_number=3000)
    assert at(patients, "on_art", 2003, "male") == pytest.approx(600, rel=1e-4)
    assert patients.results().warnings == []
    # In 2002 last year's 3,500 count twice, as with HIV and as infections.
    rate = cohort(art_entry="rate", art_starting_rate=10)
    assert at(rate, "on_art", 2003, "male") == pytest.approx(700 + 350, rel=1e-4)


def test_children_on_art_turn_fifteen_as_treated_for_over_a_year():
    adults, children = Adults.nobody(1), Children.nobody(1)
    adults.has_art = children.has_art = True
    children.treated[0, :, 0, 1, -1] = 3, 5
    ageing.grow_older(adults, children)
    assert adults.treated.sum(axis=(0, 2, 3, 4)).tolist() == [0, 0, 8]


def test_no_child_dies_in_the_year_of_a_nosocomial_infection():
    projection = cohort(nosocomial_infections=np.outer([0, 50, 0], IN_2002), child_mortality=0.5)
    assert at(projection, "plhiv", 2002, age="0-14") == pytest.approx(50)
    assert at(projection, "aids_deaths", 2003, age="0-14") == pytest.approx(25, rel=1e-4)


def infants(incidence=0.0, **inputs):
    """Of 10,000 births, 1,000 are to women with HIV, whose CD4 count is 200-349."""
    projection = spectrumpy.new_projection(2000, 2001)
    risk = [[30, 2], [20, 1], [10, 0.5], [18, 27], *[[2, 0.1]] * 7]
    usual = {"not_breastfeeding": 0, "retained_at_delivery": 100, "postnatal_dropout": 0}
    for name, value in (usual | {"mother_to_child_risk": risk} | inputs).items():
        projection.set(name, value)
    rates = MotherRates(projection.inputs(), Timeline(0, np.zeros((1, 2))))
    figures = np.array([[10_000.0], [1000], [incidence]])
    return mothers.infect_infants(rates, 1, *figures[:2], np.eye(7)[[2]], figures[2]).infected[0]


def on_regimen(regimen, figure):
    return np.eye(7)[:, [regimen]] * figure


@pytest.mark.parametrize(("counts", "mothers_at_risk"), [("no", 9000), ("yes", 8750 * 0.8)])
def test_more_women_on_pmtct_than_births_to_women_with_hiv(counts, mothers_at_risk):
    inputs = {"regimen_number": on_regimen(4, 1250), "pmtct_excess_counts": counts}
    newly = infants(0.01, **inputs) - infants(**inputs)
    assert newly[:2] == pytest.approx([mothers_at_risk * 0.0075 * 0.18, 9000 * 0.03 * 0.27])


def test_before_6_3_each_window_starts_again_at_the_risk_under_200():
    assert infants()[2] == pytest.approx(800 * 0.995 * 0.98**2 * (1 - 0.98**3))
    assert infants(breastfeeding_rules="6.0") == pytest.approx(
        [200, *(800 * (1 - left) for left in (0.99 * 0.96**2, 0.96**3, 0.96**6, 0.96**6))]
    )


@pytest.mark.parametrize(("rules", "drops_out"), [("6.3", False), ("6.0", True)])
def test_before_6_3_mothers_drop_out_of_the_short_regimens_too(rules, drops_out):
    inputs = {"regimen_percent": on_regimen(0, 100), "breastfeeding_rules": rules}
    more = infants(postnatal_dropout=5, **inputs).sum() - infants(**inputs).sum()
    assert more > 100 if drops_out else more == 0


def test_version_5_7_takes_cover_from_the_postnatal_rows():
    weaned = np.full((2, 18, 1), 100)
    weaned[:, 3] = 0  # Only months 6 and 7 are breastfed.
    inputs = {"breastfeeding_rules": "5.7", "not_breastfeeding": weaned}
    risk = [[30, 2], [20, 1], [10, 0.5], [18, 27], *[[0, 0.1]] * 7]
    inputs |= {"regimen_number": on_regimen(3, 1250), "mother_to_child_risk": risk}
    assert infants(**inputs)[2] == pytest.approx(40)
    cover = 500 / 1250 / 1.1**6
    for postnatal in ({"postnatal_number": [[0], [500]]}, {"postnatal_percent": [[0], [40]]}):
        found = infants(postnatal_option_dropout=[[0], [10]], **inputs, **postnatal)
        assert found[2] == pytest.approx(40 * (1 - cover) + 2 * cover)


def test_a_version_1_file_keeps_its_rule_for_pmtct():
    assert (
        spectrumpy.open_projection(DATA / "version-1.spectrumpy").get("pmtct_excess_counts") == "no"
    )
