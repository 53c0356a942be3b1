import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spectrumpy
from spectrumpy import InputError
from spectrumpy.cli import main
from spectrumpy.files import project_file
from spectrumpy.models.mot.inputs.editor import EDITOR
from spectrumpy.models.mot.inputs.published import BLOOD
from tests import support
from tests.support import at, read_rows, reference

#: UNAIDS 2005, figure 1.
PUBLISHED = [9599, 2131, 1338, 1687, 2442, 5454, 853, 2430, 1353, 13787, 0, 242, 92]


@pytest.fixture
def case():
    return spectrumpy.open_example("mot")


def run(projection):
    return projection.results("mot").run("mot")


def infections(projection):
    return dict(zip(run(projection).names, run(projection).infections, strict=True))


def change(projection, group, input_id="mot_groups", **cells):
    rows = projection.get(input_id)
    projection.set(input_id, [{**row, **cells} if row["group"] == group else row for row in rows])


def test_the_worked_case(case):
    found = run(case)
    assert (np.abs(found.infections - PUBLISHED) <= [1] * 12 + [2]).all()
    assert found.total == pytest.approx(41_408, abs=3)
    assert found.among_partners == pytest.approx(6779, abs=1)
    assert (found.shares[0], found.rates[0]) == pytest.approx((23.18, 12_977), rel=2e-4)
    assert found.warnings == []


def test_the_command_on_the_reference_table(tmp_path):
    source = reference("mot-example.csv")
    assert main(["mot", str(source), "-o", str(tmp_path / "r.csv")]) == 0
    found = {
        r["group"]: float(r["value"])
        for r in read_rows(tmp_path / "r.csv")
        if r["indicator"] == "mot_new_infections"
    }
    assert found.pop("") == pytest.approx(41_408, abs=3)
    for row in read_rows(source):
        margin = 2 if row["group"] == "blood_transfusions" else 1
        assert found[row["group"]] == pytest.approx(
            float(row["published_new_infections"]), abs=margin
        )


def test_the_texts_reading_takes_the_higher_sti_prevalence(case):
    case.set("mot_sti_rule", "higher")
    assert infections(case)["sex_workers"] == pytest.approx(1415, abs=1)


def test_a_group_of_the_users_own_worked_by_hand(case):
    drivers = {"group": "Водители", "size": 1000, "hiv_prevalence": 10, "exposed_to": "sex_workers"}
    drivers |= {"partners": 3, "acts_per_partner": 4, "protected": 50}
    case.set("mot_groups", [*case.get("mot_groups"), drivers])
    from_one = 1 - 0.05 * (1 - 0.0045) ** 2 - 0.95 * (1 - 0.0015) ** 2
    assert infections(case)["Водители"] == pytest.approx(900 * (1 - (1 - 0.09 * from_one) ** 3))


def test_a_reference_follows_a_renamed_group_and_a_removed_one_is_refused(case):
    change(case, "clients", exposed_to="sex_workers")
    before = infections(case)["clients"]
    change(case, "sex_workers", exposed_to="clients")
    case.set(
        "mot_groups",
        [
            {**r, "group": "FSW"} if r["group"] == "sex_workers" else r
            for r in case.get("mot_groups")
        ],
    )
    assert infections(case)["clients"] == before
    case.set("mot_groups", [row for row in case.get("mot_groups") if row["group"] != "FSW"])
    with pytest.raises(InputError, match="Clients of sex workers, Exposed to: “FSW” is not one of"):
        case.results()


def test_percents_of_the_projections_adults_and_the_checks():
    projection = support.add_risk_groups(support.epidemic())
    found = run(projection)
    assert found.adults == pytest.approx(at(projection, "population", 2005, age="15-49"))
    assert found.aim_infections == pytest.approx(
        at(projection, "new_infections", 2005, age="15-49")
    )
    assert [is_met for is_met, _text in found.checks] == [True, False]
    change(projection, "clients", percent=9)
    assert [is_met for is_met, _text in run(projection).checks] == [False, False]
    EDITOR.tabs[0].tools[0].apply(projection, {})
    assert run(projection).prevalence == pytest.approx(
        at(projection, "prevalence", 2005, age="15-49")
    )
    assert projection.results().run("mot").warnings == []


def test_a_fault_in_the_groups_leaves_aim_working():
    projection = support.epidemic()
    projection.activate(["aim", "mot"])
    assert projection.results("aim").series("plhiv")[-1] > 0
    assert any("Modes of transmission" in warning for warning in projection.on_demand.warnings)


def test_transfusion_defaults_follow_the_country():
    projection = support.add_risk_groups(support.epidemic(country="Haiti"))
    change(projection, "blood_transfusions", percent=None, protected=None)
    found = run(projection)
    assert (found.sizes[-1] / found.adults, found.figures["protected"][-1]) == pytest.approx(
        (0.007, 67)
    )
    projection.set("mot_blood_region", "EUR C")
    projection.set("mot_screening", "worst")
    assert run(projection).figures["protected"][-1] == 80
    codes = " ".join(region.countries for region in BLOOD.values()).split()
    assert len(codes) == len(set(codes)) > 190


def test_bounds_of_one_uncertain_input_are_its_percentiles(case):
    assert run(case).bounds(run(case).draws) is None
    best = infections(case)["partners_idu"]
    change(case, "partners_idu", "mot_low", size=0)
    change(case, "partners_idu", "mot_high", size=2 * 59_178)
    lower, upper = run(case).bounds(run(case).draws)
    # A triangle's 2.5th percentile lies at the square root of 0.05 of its peak.
    assert [lower[1] / best, upper[1] / best] == pytest.approx([0.05**0.5, 2 - 0.05**0.5], abs=0.04)
    assert lower[0] == upper[0]
    assert [effect.label for effect in run(case).effects] == ["Partners of people who inject: Size"]
    doubled = case.copy()
    change(doubled, "partners_idu", size=2 * 59_178)
    assert run(case).effects[0].at_high == pytest.approx(run(doubled).total - run(case).total)

    reopened = project_file.from_bytes(project_file.to_bytes(case), "")
    np.testing.assert_array_equal(run(reopened).draws, run(case).draws)
    reopened.set("mot_seed", 2)
    assert not np.array_equal(run(reopened).draws, run(case).draws)


def test_without_bounds_every_input_is_ranked_by_a_tenth(case):
    first = run(case).effects[0]
    assert first.label == "People who inject drugs: Acts protected"
    change(case, "idu", protected=88)
    assert run(case).total == pytest.approx(41_407.78 + first.at_high)


def test_bounds_that_do_not_enclose_the_estimate_are_refused(case):
    change(case, "msm", "mot_low", partners=25)
    with pytest.raises(
        InputError, match=r"“Partners a year” of “Men who have sex with men” do not enclose 20"
    ):
        case.results()


@given(st.integers(0, 2**32))
def test_infections_never_exceed_the_uninfected(seed):
    random, case = np.random.default_rng(seed), spectrumpy.open_example("mot")
    columns = [
        column
        for column in case.declaration("mot_groups").columns
        if column.bounds and column.id != "percent"
    ]
    rows = [
        {
            **row,
            **{
                c.id: float(random.choice([0, 1, random.random() ** 4])) * c.bounds[1]
                for c in columns
            },
            "size": 1000,
        }
        for row in case.get("mot_groups")
    ]
    case.set("mot_groups", rows)
    assert ((run(case).infections >= 0) & (run(case).infections <= 1000)).all()


HEADINGS = (
    "Group;Size;HIV prevalence;partners;acts_per_partner;protected;transmission_no_sti;remark\n"
)


def test_a_table_as_excel_saves_it_in_russia(tmp_path):
    text = (
        "Таблица 1\n\n"
        + HEADINGS
        + "People who inject drugs;73 972;45%;20;15;80;0,01;да\nИсточник: опрос\n"
    )
    (tmp_path / "t.csv").write_bytes(text.encode("cp1251"))
    assert main(["mot", str(tmp_path / "t.csv"), "-o", str(tmp_path / "r.csv")]) == 0
    assert float(read_rows(tmp_path / "r.csv")[0]["value"]) == pytest.approx(9599, abs=1)


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (
            "msm;1000;5;20;5;80;1.5",
            (
                "row 2, column G",
                "Men who have sex with men",
                "msm",
                "transmission_no_sti",
                "0 to 1",
            ),
        ),
        ("msm;-1;5;20;5;80;", ("row 2, column B", "msm", "Size", "-1 is outside")),
        ("msm;many;5;20;5;80;", ("msm", "“many” is not a number")),
        ("msm;1000;5;;5;80;", ("“Partners a year” is blank for “Men who have sex with men”",)),
        ("clients;1000;5;1;5;80;", ("“Exposed to” is blank",)),
        ("msm;1;5;1;1;1\nMSM;1;5;1;1;1", ("two rows have this name",)),
        ("", ("no rows below",)),
    ],
)
def test_impossible_input_names_the_group_and_the_column(tmp_path, capsys, row, words):
    (tmp_path / "t.csv").write_text(HEADINGS + row, encoding="utf-8")
    assert main(["mot", str(tmp_path / "t.csv"), "-o", str(tmp_path / "r.csv")]) == 1
    message = capsys.readouterr().err
    assert all(each in message for each in ("t.csv", *words)), message
    assert not (tmp_path / "r.csv").exists()
