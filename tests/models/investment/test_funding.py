"""Any budget, what the optimiser's displays say, and a donor's withdrawal."""

import numpy as np
import pytest

import spectrumpy
from spectrumpy.models.investment.displays import budgets, funding, words
from spectrumpy.views.brief import investment as brief
from spectrumpy.views.display import Shown
from tests.models.investment.cases import (
    cells,
    changed,
    injectors,
    run_of,
    series,
    shown,
    with_donor,
    with_programmes,
)


@pytest.fixture
def small():
    return changed(with_programmes(injectors()), currency=["EUR"])


@pytest.fixture
def treating(small):
    """200 are on ART for 100,000. Staff add a quarter to the direct 400,000, and rent is 50,000."""
    more = {"ART": ("art", 100_000), "Staff": ("indirect", 100_000), "Rent": ("fixed", 50_000)}
    return changed(
        small,
        programmes=[
            *small.get("invest_programmes"),
            *({"name": n, "kind": k} for n, (k, _s) in more.items()),
        ],
        spending=[{"programme": name, "2010": spent} for name, (_kind, spent) in more.items()],
        care=[series("testing", "A", assumed=50), series("on_art", y2008=200)],
    )


def calculated(projection, task):
    spectrumpy.run_task(projection, task)
    return run_of(projection)


def test_any_budget_is_spent_whole_and_its_gain_is_one_sentence(treating):
    projection = changed(treating, budget=1_300_000)
    run = calculated(projection, "optimise")
    assert run.optimum[:4].sum() == pytest.approx(1_000_000)
    assert run.central.summed("optimised", "spending") == pytest.approx(13_000_000)
    now, best = (run.central.summed(name, "new_infections")[0] for name in ("current", "optimised"))
    sentence = budgets.gain_sentence(run)
    assert sentence.startswith(
        "The best use of 1.3 million EUR a year, in place of the current 550,000 EUR"
    )
    assert (
        f"{round(now - best, -2):,.0f} fewer new infections ({100 - 100 * best / now:.0f}%)"
        in sentence
    )
    chart = shown(budgets.OPTIMAL, projection, "chosen")
    assert (chart.unit, chart.subtitle) == ("EUR a year", f"Title. {sentence}")
    assert chart.series[1].values == pytest.approx(run.optimum[:4])
    assert shown(budgets.OPTIMAL, projection, "1").series[1].values.sum() == pytest.approx(400_000)
    assert "costs 13 million EUR, current spending 5.5 million EUR" in budgets.cost_sentence(run)
    assert not run_of(changed(projection, budget=0)).has("invest_optimum")
    with pytest.raises(spectrumpy.InputError, match="need 50,000 a year, and the budget is 40,000"):
        calculated(changed(projection, budget=40_000), "optimise")


def test_a_budget_too_small_for_those_on_art_says_how_many_lose_it(treating):
    projection = changed(treating, budget=50_000 + 1.25 * 60_000)
    run = calculated(projection, "optimise")
    assert run.optimum[:4] == pytest.approx([0, 0, 0, 60_000], abs=1e-3)
    subtitle = shown(budgets.OPTIMAL, projection, "chosen").subtitle
    assert "more new infections" in subtitle
    assert "80 people are taken off ART" in subtitle


def test_art_that_the_money_does_not_cover_is_said(treating):
    assert "pays for only 100 of the 200" in " ".join(
        run_of(changed(treating, first_line_cost=1000)).warnings
    )
    wider = changed(treating, scenarios=[{"name": "All", "threshold": 1000}], art_priority="shared")
    assert "“All” widens eligibility without the money" in " ".join(run_of(wider).warnings)


def test_a_closed_programme_carries_the_caution_and_a_floor_keeps_it_open(small):
    needles, bleach, methadone = small.get("invest_effects")
    projection = changed(small, effects=[needles, {**bleach, "at_most": 0.1}, methadone])
    caution = "The optimum gives nothing to: Bleach."
    assert caution in " ".join(calculated(projection, "optimise").warnings)
    assert caution in shown(budgets.OPTIMAL, projection, "chosen").note
    rows = [{**row, "floor_percent": 50} for row in small.get("invest_programmes")]
    projection = changed(projection, programmes=rows)
    found = calculated(projection, "optimise").saved("invest_optimum")
    assert found["spending"][:, 1] == pytest.approx(100_000 * np.minimum(found["multiples"], 1))
    assert "gives nothing" not in shown(budgets.OPTIMAL, projection, "chosen").note


def test_a_withdrawal_falls_on_the_programmes_and_takes_people_off_art(treating):
    """100,000 is 80,000 of direct spending, which is a fifth of each programme."""
    projection = with_donor(treating, 2015)
    spent = run_of(projection).central.outcome("funding_withdrawn").spending[0]
    assert spent[3].sum() == pytest.approx(550_000)
    assert spent[4] == pytest.approx([80_000, 160_000, 0, 80_000, 80_000, 50_000])
    table = shown(funding.WITHDRAWAL, projection)
    row = cells(table, "Funding withdrawn")
    assert (row["Spending (EUR)"], row["On ART at the end"]) == pytest.approx((6 * 450_000, 160))
    assert 35 < row["Taken off ART"] < 40  # A few of the 40 leave by death or failure.
    assert row["HIV deaths"] > cells(table, "Current spending")["HIV deaths"]
    assert table.note.startswith("Donor withdraws 100,000 EUR a year from 2015.")
    chart = shown(funding.SOURCES, projection)
    assert chart.series[0].values.tolist() == [200_000, 100_000]
    assert "add up to 300,000 EUR, and the programmes to 550,000 EUR" in chart.note


def test_a_source_that_pays_for_one_programme_and_leaves_in_two_steps(treating):
    steps = [{"source": "Donor", "year": 2017}, {"source": "Donor", "year": 2013, "amount": 25_000}]
    pays = [{"source": "Donor", "programme": "ART", "amount": 80_000}]
    projection = changed(with_donor(treating, 2015), withdrawals=steps, funded=pays)
    run = calculated(projection, "optimise_withdrawal")
    falls, best = (run.central.outcome(f"funding_withdrawn{end}") for end in ("", "_optimised"))
    assert falls.spending[0, [1, 2, 6], 3] == pytest.approx([100_000, 80_000, 20_000])
    assert best.spending.sum(axis=-1) == pytest.approx(falls.spending.sum(axis=-1))
    assert best.spending[0, :2] == pytest.approx(falls.spending[0, :2])
    assert best.run.interruptions.sum() < 1 < falls.run.interruptions.sum()
    assert best.run.infections.sum() < falls.run.infections.sum()
    assert shown(funding.REMAINDER, projection).series[2].values.sum() == pytest.approx(320_000)


@pytest.mark.parametrize(
    ("year", "amount", "cause"),
    [(2005, None, "must begin within 2011-2020"), (2015, 2e5, "that much")],
)
def test_an_impossible_withdrawal_is_refused(small, year, amount, cause):
    with pytest.raises(spectrumpy.InputError, match=cause):
        shown(funding.WITHDRAWAL, with_donor(small, year, amount))


def test_money_for_art_that_treats_nobody_is_said(treating):
    def said(amount):
        own = [{"scenario": "More", "programme": "ART", "spending": amount}]
        run = run_of(changed(treating, scenarios=[{"name": "More"}], budgets=own))
        return " ".join(run.warnings), run.central.summed("More", "on_art")[0]

    assert "treats nobody" not in said(110_000)[0]
    text, person_years = said(5e6)
    assert f"“More”, {100 - 100 * 500 * person_years / 5e7:.0f}% of the money for ART" in text


def test_the_brief_tells_of_a_withdrawal_and_cautions_on_what_its_optimum_closes(small):
    needles, bleach, methadone = small.get("invest_effects")
    projection = changed(small, effects=[needles, {**bleach, "at_most": 0.1}, methadone])
    calculated(with_donor(projection, 2015), "optimise_withdrawal")
    text = repr(brief.part([Shown(projection, 0, "Title")]))
    assert "In another scenario: Donor withdraws 100,000 EUR a year from 2015. That" in text
    assert "With the best use of what is left" in text
    assert "After the withdrawal: The optimum gives nothing to: Bleach." in text


def test_billions_have_no_idle_zeros(small):
    assert words.money(run_of(small), 55e9) == "55 billion EUR"
