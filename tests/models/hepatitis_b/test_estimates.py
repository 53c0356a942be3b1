from dataclasses import replace

import numpy as np
import pytest

import spectrumpy
from spectrumpy import InputError, cli
from spectrumpy.models.hepatitis_b.equations.estimates import Estimates
from spectrumpy.models.hepatitis_b.equations.evidence import Reach
from spectrumpy.models.hepatitis_b.equations.impact import infections_averted
from spectrumpy.models.hepatitis_b.equations.prevalence import Fit
from spectrumpy.models.hepatitis_b.equations.regression import expit
from spectrumpy.models.hepatitis_b.inputs import places
from spectrumpy.models.hepatitis_b.inputs.editor import use_lowest_dic
from spectrumpy.models.hepatitis_b.tasks import simulation
from spectrumpy.text.errors import NotCalculatedError
from tests import support

ONE_STUDY = [{"country": "KEN", "year": 2000, "tested": 90, "positive": 9}]


def run(projection):
    return projection.on_demand.run("hepatitis_b")


def fitted(projection, rows=None):
    if rows is not None:
        projection.set("hbv_studies", rows)
    spectrumpy.run_task(projection, "hbv_fit")
    return run(projection)


def result_rows(projection):
    return list(projection.results().module_rows("hepatitis_b"))


def warned(found, words):
    return any(words in text for text in found.warnings)


@pytest.fixture
def everything():
    return support.add_serosurveys(
        spectrumpy.new_projection(2000, 2030, country="Kenya", modules=[])
    )


@pytest.fixture
def by_hand():
    """Kenya vaccinates all infants from 2016, so in 2020 just the under-fives are vaccinated."""
    projection = spectrumpy.new_projection(2000, 2030, modules=["hepatitis_b"])
    projection.set("hbv_hepb3", [{"country": "KEN", "2016": 100}])
    projection.set("hbv_studies", [*ONE_STUDY, {**ONE_STUDY[0], "country": "MLI"}])
    found, levels = run(projection), np.full((100, len(places.index())), -4.0)
    levels[:, places.index()["KEN"]] = -2
    effects = np.random.default_rng(1).normal([-0.5, -0.25, -0.6, 9, -1, 9], 1e-9, (100, 6))
    reach = Reach(found.data, found.positions([]), [place["region"] for place in places.places()])
    return Estimates(Fit(effects, levels, "linear"), reach, found.coverage, 2020)


def test_each_sex_the_unvaccinated_and_the_mean_over_studies_by_hand(by_hand):
    def under_five(**changes):
        return replace(by_hand, **changes).intervals["0-4"]["KEN"][0]

    assert under_five(sex="male") == pytest.approx(100 * expit(-3.2))
    assert under_five(sex="female") == pytest.approx(100 * expit(-3.8))
    assert under_five(is_vaccinated=False) == pytest.approx(100 * expit(-2.5))
    # At 3% the mean is a little less than e^(0.5² / 2) = 1.133 times the typical study's.
    varied = replace(by_hand.fit, study_spread=np.full(100, 0.5))
    assert under_five(fit=varied) / under_five() == pytest.approx(1.12, abs=0.005)


def test_odds_ratios_by_hand(by_hand):
    """The two countries with studies are at -2 and -4, so the average is -3."""
    ratios = by_hand.odds_ratios()[0]
    assert ratios[[places.index()["KEN"], places.index()["FRA"]]] == pytest.approx([np.e, 1 / np.e])


def test_infections_averted_by_hand(by_hand):
    """Kenya has about 1.4 million children of each year of birth."""
    averted = infections_averted(by_hand, "KEN", 2020).draws[0]
    assert not averted[:-5].any()
    each_year = 1.4e6 * (expit(-2.5) - expit(-3.5))
    assert averted[-5:] == pytest.approx(each_year * np.arange(1, 6), rel=0.03)


def test_prevalence_by_hand(by_hand):
    kenya, regions, found = places.index()["KEN"], by_hand.reach.regions, by_hand.intervals
    people = places.population(2020)
    assert people.sum() == pytest.approx(7.84e6, rel=0.002)  # The UN's world total, in thousands.

    young, middle = people[kenya, 0], people[kenya, 1:3].sum() + people[kenya, 3] / 5
    sizes = [young, middle, people[kenya].sum() - young - middle]
    assert found["0-4"]["KEN"][0] == pytest.approx(100 * expit(-3.5))
    expected = np.average(expit(np.array([-3.5, -2.25, -2])), weights=sizes)
    assert found["all"]["KEN"][0] == pytest.approx(100 * expected)
    for group, children in ("world", people[:, 0]), ("AFR", people[regions == "AFR", 0]):
        share = young / children.sum()
        expected = share * expit(-3.5) + (1 - share) * expit(-4.5)
        assert found["0-4"][group][0] == pytest.approx(100 * expected)
    assert found["0-4"]["EUR"][0] == pytest.approx(100 * expit(-4.5))


def test_the_example_says_it_is_simulated_and_recovers_its_effects():
    example = spectrumpy.open_example("hepatitis-b")
    found = run(example)
    assert "simulated" in example.title and "not real data" in example.notes["hbv_studies"]
    assert not warned(found, "mixed poorly")
    effects = found.estimates.fit.effects
    assert (np.abs(effects.mean(axis=0) - simulation.EFFECTS) < 3 * effects.std(axis=0)).all()
    rows = {
        (r.indicator, r.group, r.age, r.year): r.value
        for r in result_rows(example)
        if r.sex == "both"
    }
    own = [rows["hbsag_prevalence_by_year", "UZB", "0-4", year] for year in (1990, 2024)]
    assert own[0] > own[1] == pytest.approx(rows["hbsag_prevalence", "UZB", "0-4", 2024])
    example.set("hbv_studies", ONE_STUDY)
    assert warned(run(example), "simulated data are mixed")


def test_what_no_study_tells_is_flagged_and_given_no_effect():
    projection = support.serosurveys(200, 30, iterations=200)[0]
    rows = [r for r in projection.get("hbv_studies") if r["age_to"] > 5]
    found = fitted(projection, [{**row, "biased": "yes"} for row in rows])
    assert warned(found, "cannot identify these effects: Under 5, Biased.")
    rows = result_rows(projection)
    assert {r.group for r in rows if r.indicator == "hbv_effect"} == {
        "age_5_15",
        "female",
        "hepb3",
        "birth_dose",
    }
    # Every study being biased, even the adults' level rests on the prior.
    assert {r.scenario for r in rows if r.indicator.startswith("hbsag")} == {"unidentified"}


def test_in_who_s_model_studies_that_disagree_cannot_push_a_weak_effect_about():
    projection = support.serosurveys(iterations=200)[0]
    projection.set("hbv_variation", "binomial")
    study = {"country": "KEN", "year": 2000, "tested": 10_000, "birth_dose": 0}
    counts = (0, 400), (0, 1200), (0, 700), (0, 500), (8, 1100), (8, 900)
    found = fitted(projection, [study | {"hepb3": h, "positive": n} for h, n in counts])
    assert warned(found, "too narrow") and warned(found, "Few countries")
    assert not found.estimates.fit.is_identified[4]
    assert found.estimates.fit.effects[:, 4].mean() == pytest.approx(0, abs=0.4)
    assert found.fitted == pytest.approx(0.08, abs=0.001)
    projection.set("hbv_variation", "random_effect")
    found = fitted(projection)
    assert not warned(found, "too narrow")
    assert np.median(found.estimates.fit.study_spread) == pytest.approx(0.5, abs=0.15)


def test_a_fit_saved_by_version_1_still_holds():
    projection = spectrumpy.new_projection(2000, 2030, modules=["hepatitis_b"])
    projection.set("hbv_studies", ONE_STUDY)
    assert run(projection).has_study_effects
    projection.set("hbv_variation", projection.declaration("hbv_variation").former_default)
    assert not run(projection).has_study_effects
    assert run(projection).fingerprint("hbv_fit") == "c0aab7aafdcbea7e4649"


def test_a_vaccine_that_raises_prevalence_is_warned_of():
    study = {"country": "KEN", "year": 2000, "tested": 1000, "birth_dose": 0}
    rows = [study | {"hepb3": 0, "positive": 20}, study | {"hepb3": 90, "positive": 90}]
    rows *= 3
    assert warned(fitted(support.serosurveys()[0], rows), "vaccine raising prevalence")


def test_short_chains_are_warned_of(everything):
    assert warned(run(everything), "mixed poorly")


def test_a_fit_is_saved_and_holds_until_what_it_read_changes(everything, tmp_path):
    spectrumpy.save_projection(everything, tmp_path / "a.spectrumpy")
    again = spectrumpy.open_projection(tmp_path / "a.spectrumpy")
    assert result_rows(again) == result_rows(everything) != []
    again.set("hbv_year", 2010)
    assert {row.year for row in result_rows(again) if row.indicator == "hbsag_prevalence"} == {2010}
    first, *others = again.get("hbv_studies")
    for name, value in {
        "hbv_studies": [{**first, "positive": first["positive"] + 1}, *others],
        "hbv_countries": [{"country": "FRA", "income": 900}],
        "hbv_rise": 5,
        "hbv_variation": "binomial",
        "hbv_transformation": "squared",
        "hbv_fit": {**again.get("hbv_fit"), "levels": [1, 2]},
    }.items():
        changed = again.copy()
        changed.set(name, value)
        with pytest.raises(NotCalculatedError, match="inputs have changed"):
            run(changed).saved("hbv_fit")
        assert not result_rows(changed)


def test_the_refit_is_the_fit_to_the_other_studies(everything):
    refit = everything.get("hbv_refit")["levels"]
    assert not np.array_equal(refit, everything.get("hbv_fit")["levels"])
    fitted(everything, everything.get("hbv_studies")[1:])
    np.testing.assert_array_equal(refit, everything.get("hbv_fit")["levels"])
    with pytest.raises(InputError, match="First mark"):
        spectrumpy.run_task(everything, "hbv_refit")


def test_the_held_out_tenth_does_not_reach_its_own_prediction(everything):
    at, predicted = run(everything).held_out
    assert len(at) == 4
    rows = enumerate(everything.get("hbv_studies"))
    everything.set("hbv_studies", [{**r, "positive": 0} if n in at else r for n, r in rows])
    spectrumpy.run_task(everything, "hbv_hold_out")
    np.testing.assert_array_equal(run(everything).held_out[1], predicted)


def test_a_held_out_study_is_predicted_to_vary_as_the_others_do():
    """Huge studies at logits of -3 ± 0.5, so a new one lies within about a logit of -3."""
    projection = support.serosurveys(iterations=200)[0]
    percents = 100 * expit(np.array([-3.5, -2.5] * 20))
    study = {"country": "KEN", "year": 1980, "tested": 10**6}
    projection.set("hbv_studies", [study | {"prevalence": each} for each in percents.tolist()])
    spectrumpy.run_task(projection, "hbv_hold_out")
    expected = 100 * expit(np.array([-3, -4.05, -1.95]))
    assert run(projection).held_out[1].mean(axis=1) == pytest.approx(expected, rel=0.12)


def test_dic_finds_that_income_is_what_matters():
    projection = support.serosurveys()[0]
    poor = {place["country"]: 3000 / (3000 + place["income"]) for place in places.places()[::5]}
    study = {"year": 1980, "tested": 60}
    projection.set(
        "hbv_studies", [study | {"country": c, "positive": round(50 * p)} for c, p in poor.items()]
    )
    with pytest.raises(InputError, match="First run"):
        use_lowest_dic(projection, {})
    spectrumpy.run_task(projection, "hbv_comparison")
    by_ratio = projection.get("hbv_comparison")["structures"][:, 0].reshape(4, 9).min(axis=1)
    assert by_ratio[0] > by_ratio[3] + 3
    projection.set("hbv_ratio", "1:0")
    use_lowest_dic(projection, {})
    assert projection.get("hbv_ratio") != "1:0"
    assert run(projection).has("hbv_comparison")


def test_the_command(tmp_path, capsys):
    lines = ["country,year,age_from,age_to,female_share,tested,positive,biased,hepb3"]
    lines += [
        f"Kenya,2015,{each}" for each in ("0,4,0.5,90000,4500,0,0", "0,4,0.5,90000,900,0,100")
    ]
    lines += ["Kenya,2015,20,60,0.5,90000,9000,0,0"]
    (tmp_path / "s.csv").write_text("\n".join(lines), encoding="utf-8")
    (tmp_path / "c.csv").write_text(
        "country;vaccine;2010;2020\nКения;HEPB3;100;100", encoding="utf-8"
    )
    command = [
        "hbv",
        *(
            str(tmp_path / n) if "." in n else n
            for n in ("s.csv", "--coverage", "c.csv", "--binomial", "-o", "r.csv")
        ),
    ]
    assert cli.main(command) == 0
    rows = {
        (r["indicator"], r["group"], r["age"]): r for r in support.read_rows(tmp_path / "r.csv")
    }
    assert sum(key[0] == "hbsag_prevalence" for key in rows) == 2 * 200
    kenya = rows["hbsag_prevalence", "KEN", "0-4"]
    assert (kenya["year"], kenya["scenario"], float(kenya["value"])) == (
        "2020",
        "",
        pytest.approx(1, abs=0.01),
    )
    logit = np.log(1 / 99) - np.log(5 / 95)
    assert float(rows["hbv_effect", "hepb3", "all"]["value"]) == pytest.approx(logit, abs=0.01)
    assert "estimated as unvaccinated: Afghanistan" in capsys.readouterr().err

    (tmp_path / "more.csv").write_text("country,year,tested,positive\nMali,2010,900,90", "utf-8")
    assert cli.main([*command[:2], str(tmp_path / "more.csv"), *command[1:]]) == 0
    counts = {
        r["group"]: float(r["value"])
        for r in support.read_rows(tmp_path / "r.csv")
        if (r["indicator"], r["age"]) == ("hbv_own_studies", "all")
    }
    assert (counts["KEN"], counts["MLI"]) == (3, 1)

    (tmp_path / "r.csv").unlink()
    (tmp_path / "s.csv").write_text(f"{lines[0]}\nKenya,2015,0,4,0.5,90,0,0,0", encoding="utf-8")
    assert cli.main(command) == 1
    assert "s.csv: The studies must hold at least one positive" in capsys.readouterr().err
    assert not (tmp_path / "r.csv").exists()
