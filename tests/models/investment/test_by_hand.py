"""Every reported quantity, against a case that is worked out here in closed form.

The 1,000 people with HIV in 2000 are 500, 220, 180 and 100 by falling CD4 count.
"""

import numpy as np
import pytest

from spectrumpy.models.investment.displays import effectiveness, scenarios
from spectrumpy.models.investment.equations.calibration import modelled
from spectrumpy.models.investment.run.rows import ROW_IDS
from tests.models.investment.cases import (
    PLAIN,
    cells,
    changed,
    fixed,
    injectors,
    run_of,
    series,
    shown,
)

STILL = PLAIN | {f"progression_{stage}": 0 for stage in range(3)}
STILL |= {f"recovery_{stage}": 0 for stage in (1, 2, 3)}
STILL |= {"failure_1": 0, "failure_2": 0, "death_art": 0}
#: The hazard a year at full prevalence, for each percent of the 100 injections that is shared.
RATE = -np.log(1 - 0.003)
WORTH = 1.03 ** -np.arange(10.0)


def cohort(testing=0, **constants):
    """Nobody is infected, and nobody changes state except as the constants say."""
    care = [series("aids_testing", assumed=0), series("testing", "A", assumed=testing)]
    return changed(
        injectors(**STILL | constants),
        injecting=[series("sharing", assumed=0)],
        care=care,
        programmes=[{"name": "ART", "kind": "art"}],
        spending=[{"programme": "ART", "2010": 30_000}],
        first_line_cost=300,
    )


def reported(projection, scenario="current"):
    """{id or (id, group): {year: value}}, from the results table."""
    found = {}
    for row in projection.results().module_rows("investment"):
        if row.scenario == scenario:
            name = (row.indicator, row.group) if row.group else row.indicator
            found.setdefault(name, {})[row.year] = row.value
    return found


@pytest.mark.parametrize(("discount", "years_lost"), [(0, 30), (3, (1 - np.exp(-0.9)) / 0.03)])
def test_deaths_dalys_and_care_as_the_sickest_die(discount, years_lost):
    found = reported(changed(cohort(death_3=50), discount=discount, care_costs=[1, 2, 3, 400, 0]))
    before, after = 100 * np.exp(-0.5), 100 * np.exp(-1)
    middle = (before + after) / 2
    disability = 500 * 0.008 + 220 * 0.02 + 180 * 0.07 + middle * 0.4
    expected = {
        "aids_deaths": before - after,
        "plhiv": 900 + after,
        "eligible_350": 180 + after,
        "eligible_500": 400 + after,
        "dalys": disability + (before - after) * years_lost,
        "care_costs": 500 + 440 + 540 + 400 * middle,
        ("prevalence", "A"): (900 + middle) / 100,
        ("aids_deaths_by_population", "A"): before - after,
    }
    assert {name: found[name][2001] for name in expected} == pytest.approx(expected, rel=1e-4)
    assert {name if isinstance(name, str) else name[0] for name in found} == set(ROW_IDS)


def test_diagnoses_when_a_fifth_are_tested_each_year():
    projection = cohort(testing=20)
    found = reported(projection)
    assert (found["diagnosed"][2001], found["diagnoses"][2001]) == pytest.approx((360, 160))
    name = "diagnosed_eligible", ""
    assert modelled(run_of(projection).fitted, name)[name][0, 1] == pytest.approx(0.36 * 280)


def test_a_budget_buys_art_and_a_cut_takes_people_off_it():
    spending = [{"programme": "ART", "2010": 30_000, "2014": 30_000, "2015": 12_000}]
    projection = changed(cohort(testing=90), spending=spending, suppressed=80)
    found = reported(projection)
    assert [found["on_art"][year] for year in (2010, 2014, 2015)] == pytest.approx([0, 100, 40])
    assert found["suppressed"][2014] == pytest.approx(80)
    assert [found["taken_off_art"][year] for year in (2014, 2015)] == pytest.approx(
        [0, 60], abs=1e-6
    )
    cascade = next(each for each in scenarios.EXHIBITS if each.label == "Treatment cascade")
    last = shown(cascade, projection, "current").series[-1]
    assert last.values == pytest.approx([1000, 1000, 40, 32])
    assert last.name.startswith("2020: 100–4–3%")


def test_the_failing_go_to_second_line_at_its_own_cost():
    """The 30,000 treats all 1,000 at first, and falls short as second-line ART takes over."""
    scenario = [{"name": "All", "threshold": 1000, "coverage": 100}]
    costs = {"first_line_cost": 30, "second_line_cost": 90}
    found = reported(changed(cohort(90, failure_1=10), scenarios=scenario, **costs), "All")
    second = 1000 * (1 - np.exp(-0.1 * np.array([4, 5])))
    assert found["on_second_line"][2015] == pytest.approx(second[1], rel=1e-4)
    assert found["spending"][2015] == pytest.approx(30_000 + 60 * second.mean(), rel=1e-4)


@pytest.mark.parametrize(
    ("rule", "averted"),
    [
        ("constant", 500 * -0.045 + 220 * -0.033 + 180 * 0.017 + 100 * 0.347),
        ("capped", 180 * 0.017 + 100 * 0.347),
    ],
)
def test_disability_on_art(rule, averted):
    scenario = [{"name": "All", "threshold": 1000, "coverage": 100}]
    found = reported(changed(cohort(90), scenarios=scenario, art_disability=rule), "All")
    assert found["dalys_averted"][2015] == pytest.approx(averted)


def infected(sharing):
    """People with HIV at the start of 2000, 2001 and so on, for each year's percent shared."""
    return 10_000 / (1 + 9 * np.exp(-RATE * np.cumsum([0, *sharing])))


def gains(sharing, against):
    """Infections and person-years with HIV averted in each year."""
    fewer = infected(against) - infected(sharing)
    return np.diff(fewer), (fewer[1:] + fewer[:-1]) / 2


@pytest.fixture
def needles():
    """100,000 a year since 2009 holds sharing at 50%, half way from 70% to 30%. A year with HIV
    costs 40 and loses a tenth of a DALY."""
    projection = injectors(**STILL | {f"disability_{stage}": 0.1 for stage in range(4)})
    kinds = {"Needles": "prevention", "Staff": "indirect", "Rent": "fixed"}
    amounts = zip(kinds, (100_000, 20_000, 5_000), strict=True)
    return changed(
        projection,
        programmes=[{"name": name, "kind": kind} for name, kind in kinds.items()],
        spending=[{"programme": name, "2009": amount} for name, amount in amounts],
        effects=[{"programme": "Needles", "series": "sharing", "at_zero": 70, "at_most": 30}],
        care_costs=40,
        scenarios=[{"name": "Double"}],
        budgets=[{"scenario": "Double", "programme": "Needles", "spending": 200_000}],
    )


def appraisal(spent, sharing, against, worth):
    infections, years = gains(sharing, against)
    net = np.dot(spent, worth) - 40 * years @ worth
    return {
        "Cost per infection averted": net / (infections @ worth),
        "Cost per DALY averted": net / (0.1 * years @ worth),
    }


def test_the_summary_of_scenarios(needles):
    """Twice the spending achieves tanh(2 atanh 0.5) = 0.8 of the effect, so that 38% share."""
    none, current, double = ([50] * 11 + [later] * 10 for later in (70, 50, 38))
    worth, spent = np.pad(WORTH, (11, 0)), np.ones(21)
    infections, years = gains(current, none)
    expected = appraisal(125_000 * spent, current, none, worth) | {
        "Spending": 1_250_000,
        "Health-care savings": 40 * years.sum(),
        "Infections averted": infections.sum(),
        "DALYs averted": 0.1 * years.sum(),
    }
    beyond = appraisal(120_000 * spent, double, current, worth)
    between = (expected["Cost per DALY averted"] + beyond["Cost per DALY averted"]) / 2
    table = shown(effectiveness.SUMMARY, changed(needles, threshold=between, currency=["som"]))
    found = cells(table, "Current spending")
    assert found.pop("Verdict") == "Cost-effective"
    assert found == pytest.approx(expected, rel=2e-3)
    own = cells(table, "Double")
    assert {name: own[name] for name in beyond} == pytest.approx(beyond, rel=2e-3)
    assert (own["Spending"], own["Verdict"]) == (pytest.approx(2_450_000), "Above the threshold")
    assert "som" in table.subtitle


def test_the_yearly_rows_of_a_scenario(needles):
    none, double = ([50] * 11 + [later] * 10 for later in (70, 38))
    infections, years = gains(double, none)
    expected = {
        "new_infections": np.diff(infected(double))[15],
        ("infections_by_route", "injecting"): np.diff(infected(double))[15],
        "infections_averted": infections[15],
        "dalys_averted": 0.1 * years[15],
        "care_savings": 40 * years[15],
        "spending": 245_000,
        ("spending_by_programme", "Staff"): 40_000,
        ("spending_by_programme", "Rent"): 5_000,
    }
    found = reported(needles, "Double")
    assert {name: found[name][2015] for name in expected} == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize("rule", ["typed", "moved"])
def test_a_past_programme_against_its_two_years_without_it(needles, rule):
    actual, without = [50] * 21, [50] * 9 + [70] * 2 + [50] * 10
    spent = np.pad([100_000] * 2, (9, 10))
    infections, years = gains(actual, without)
    expected = appraisal(spent, actual, without, 1.03 ** (11 - np.arange(21.0))) | {
        "Spending": 200_000,
        "Health-care savings": 40 * years.sum(),
        "Infections averted": infections.sum(),
        "DALYs averted": 0.1 * years.sum(),
    }
    table = shown(effectiveness.PAST, changed(needles, curve_rule=rule))
    found = cells(table, "Needles, 2009-2010")
    assert found.pop("Verdict") == ""
    assert found == pytest.approx(expected, rel=5e-3)


def test_past_art_averted_the_disability_of_those_on_it():
    """The 100 below 200 CD4 are all on ART from the end of 2008, at a weight of 0.053 and not 0.4."""
    projection = changed(
        cohort(testing=99),
        care=[series("on_art", y2008=100), series("threshold", assumed=200)],
        spending=[{"programme": "ART", "2009": 30_000}],
    )
    found = cells(shown(effectiveness.PAST, projection), "ART, 2009-2010")
    assert found["DALYs averted"] == pytest.approx(2 * 100 * 0.347)


def test_the_early_risk_fades_in_equal_ratios():
    projection = injectors(**PLAIN, early_years=2)
    projection.set("invest_constants", [fixed("early_risk", 2, "A")])
    found = modelled(run_of(projection).fitted, ("plhiv", ""))["plhiv", ""][0, :3]
    assert found == pytest.approx(infected([50 * 2**0.75, 50 * 2**0.25, 50])[1:], rel=2e-3)


def test_those_who_stop_injecting_are_still_diagnosed_under_injecting():
    projection = changed(
        injectors(**PLAIN),
        populations=[{"name": "A", "sex": "male", "injects": "yes"}, {"name": "B", "sex": "male"}],
        sizes=[series("size", "B", assumed=1e6)],
        movements=[{"from": "A", "to": "B", "rate": 10}],
        care=[series("aids_testing", assumed=0), series("testing", "B", assumed=50)],
        constants=[fixed("initial_prevalence", 0, "B"), fixed("leaving", 2, "A")],
    )
    fitted, name = run_of(projection).fitted, ("diagnoses_injecting", "")
    assert fitted.entries[0, 0, 0] == pytest.approx(2000, rel=0.03)
    assert fitted.diagnoses[0, 5, 0] == 0 < fitted.diagnoses[0, 5, 1]
    assert modelled(fitted, name)[name][0, 5] == pytest.approx(100)
