import numpy as np
import pytest

import spectrumpy
from spectrumpy import InputError, api
from spectrumpy.cli import main
from spectrumpy.files import project_file
from tests.files import pjnz_maker
from tests.files.pjnz_maker import YEARS
from tests.support import assert_same_results, at, read_rows

ONES = np.ones((1, len(YEARS)))


@pytest.fixture(scope="module")
def model():
    return pjnz_maker.model()


@pytest.fixture
def opened(model, tmp_path):
    """Import the model's file with some tags changed, or with None, taken out."""

    def open_changed(changes=None, name="a.PJNZ", **options):
        blocks = pjnz_maker.tags(model) | (changes or {})
        blocks = {tag: rows for tag, rows in blocks.items() if rows is not None}
        return spectrumpy.open_projection(pjnz_maker.write(tmp_path / name, blocks, **options))

    return open_changed


def assert_close(one, other):
    for indicator in ("population", "plhiv", "aids_deaths", "new_infections", "on_art"):
        np.testing.assert_allclose(
            *(each.results().cube(indicator) for each in (one, other)), rtol=1e-6, atol=1e-6
        )


@pytest.mark.parametrize(
    ("name", "title"),
    [
        ("CIV_2024_final.pjnz", "Côte d'Ivoire: CIV 2024 final"),
        ("cote_divoire_2024.PJNZ", "Cote divoire 2024"),
        ("проекция 1.pjnz", "Côte d'Ivoire: проекция 1"),
    ],
)
def test_an_imports_title_is_its_country_and_the_files_name(opened, name, title):
    assert opened(name=name).title == title


def test_an_import_is_an_ordinary_projection_with_the_files_results(opened, model):
    projection = opened()
    assert (projection.country, projection.years) == ("CIV", YEARS)
    assert_close(projection, model)
    assert projection.results().warnings == model.results().warnings
    assert_same_results(project_file.from_bytes(project_file.to_bytes(projection), ""), projection)


def test_stored_results_feed_nothing_but_the_comparison(opened, model):
    stored = pjnz_maker.tags(model)
    people = stored["BigPop MV3"].copy()
    people[1:, 1:] *= 2
    projection = opened(
        {"BigPop MV3": people, "HIVBySingleAge MV2": 3 * stored["HIVBySingleAge MV2"]}
    )
    assert_close(projection, model)
    (warning,) = set(projection.results().warnings) - set(model.results().warnings)
    assert "People living with HIV, 15+" in warning
    assert "Population, 0-14" in warning
    assert "AIDS deaths" not in warning
    projection.set("art_percent", 50)
    assert warning not in projection.results().warnings


@pytest.mark.parametrize(
    "options",
    [
        {"name": "проекция 1.pjnz"},
        {"decimal": ","},
        {"others": {"__MACOSX/._a.DP": b"\0\5", "__MACOSX/._a.PJN": b"\0\5"}},
        {"title": "Côte d'Ivoire", "encoding": "cp1252"},
        {"title": "Côte d'Ivoire"},
    ],
    ids=str,
)
def test_files_as_other_machines_save_them(opened, model, options):
    projection = opened(**options)
    assert projection.title.startswith("Côte d'Ivoire: ")
    assert_close(projection, model)


@pytest.mark.parametrize(
    ("version", "convention"),
    [
        ("6.19", "mid_year"),
        ("6.2", "calendar"),
        ('"6,13"', "mid_year"),
        ("6,21", "calendar"),
        ("6.2 Beta 29", "calendar"),
    ],
)
def test_versions_compare_as_decimals(opened, version, convention):
    assert opened({"ValidVers MV": [[version]]}).get("year_convention") == convention


def test_the_older_layout_of_the_population(opened, model):
    by_sex = pjnz_maker.tags(model)["BigPop MV3"][1:].reshape(2, 1, 81, -1)
    table = (by_sex * np.reshape([1, 0.3, 0.7], (3, 1, 1))).reshape(-1, len(YEARS))
    assert_close(opened({"BigPop MV3": None, "BigPop MV2": table}), model)


@pytest.mark.parametrize("count", [6, 9])
def test_version_5_87_has_a_sex_ratio_for_each_pattern(opened, model, count):
    patterns = {
        "SexRatioByEpidPatt MV": ONES * np.arange(1, count + 1)[:, np.newaxis],
        "IncEpidemicRGIdx MV": [[4]],
    }
    assert (opened(patterns | {"HIVSexRatio MV": None}).get("incidence_sex_ratio") == 5).all()
    assert_close(opened(patterns), model)


def test_version_5_87_has_one_trend_for_all_children_on_art(opened):
    projection = opened({"ChildMortalityRates MV2": None, "ChildMortalityRates MV": 0.7 * ONES})
    assert (projection.get("child_art_mortality_trend") == 0.7).all()


def test_version_5_56_may_have_four_flags_and_applies_no_loss_before_delivery(opened):
    odd = {"PregTermAbortion MV2": 3 * ONES, "PregTermAbortionPerNum MV2": [["", 1, 1, 1, 1]]}
    projection = opened(odd | {"ValidVers MV": [["5.56"]]})
    assert (projection.get("terminations_percent") == 3).all()
    assert not projection.get("terminations_number").any()
    assert (projection.get("retained_at_delivery") == 100).all()
    assert (opened({"ValidVers MV": [["5.63"]]}).get("retained_at_delivery") == 80).all()


def test_spectrums_adjustment_of_incidence_is_a_visible_input(opened, model):
    projection = opened({"EPPPrevAdj MV": [[1]]})
    assert (projection.get("incidence_adjustment") == 1.2).all()
    assert "Spectrum applied it" in projection.notes["incidence_adjustment"]
    assert at(projection, "incidence", 1990) == pytest.approx(1.2 * at(model, "incidence", 1990))


def test_the_option_picks_the_row_and_the_ages(opened):
    projection = opened({"IncidenceOptions MV": [[0]], "EPPPopulationAges MV": [[1]]})
    assert at(projection, "incidence", 1980, age="15+") == pytest.approx(9)


@pytest.mark.parametrize(("flag", "factor"), [(None, 0.5), ([[1]], 0.5), ([[0]], 1)])
def test_art_adjustment_factors_with_and_without_their_flag(opened, model, flag, factor):
    projection = opened({"AdultARTAdjFactor": 0.5 * ONES[[0, 0]], "AdultARTAdjFactorFlag": flag})
    np.testing.assert_allclose(projection.get("art_number"), factor * model.get("art_number"))
    np.testing.assert_allclose(projection.get("art_percent"), model.get("art_percent"))
    assert model.get("art_number").any()
    assert model.get("art_percent").any()


def test_sub_epidemics_are_kept_and_a_blank_one_is_not(opened):
    epp = {
        "NumOfEPPEpidemics MV": [[2]],
        "EPPPrevData MV": ONES * [[3], [1]],
        "EPPPopData MV": ONES * [[50], [50]],
    }
    projection = opened(epp | {"EPPEpiName MV": [["Urban"], ["Rural"]]})
    assert at(projection, "plhiv", 2000, group="Urban") == pytest.approx(
        0.75 * at(projection, "plhiv", 2000, age="15-49")
    )
    assert opened(epp | {"EPPEpiName MV": [[""], [""]]}).get("regions") == ()


def test_the_summary_lists_what_is_not_modelled(opened):
    assert api.import_summary(opened()) == []
    projection = opened({"MedCD4CountInit MV": 200 * ONES}, others={"a.FP": ""})
    assert [line.split()[0] for line in api.import_summary(projection)] == ["The", "FamPlan,"]


def test_goals_without_a_seed_means_no_epidemic(opened):
    projection = opened(others={"a.HV": pjnz_maker.text({"InitialPulse MV": [[0]]})})
    assert not projection.is_active("aim")
    assert projection.get("adult_incidence").any()
    assert "AIM is switched off" in api.import_summary(projection)[0]


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"TFR MV": None, "TFR MV9": ONES}, "<TFR MV9> has a layout that spectrumpy does not know"),
        (
            {"MortalityRates MV2": None, "MortalityRates MV3": ONES},
            "<MortalityRates MV3> has a layout",
        ),
        ({"HAARTBySex MV": ONES}, "<HAARTBySex MV> should have 3 × 41 numbers"),
        ({"TFR MV": ONES[:, 1:]}, "<TFR MV> should have 1 × 41"),
        ({"TFR MV": [["x", *ONES[0, 1:]]]}, "<TFR MV> should have"),
        ({"TFR MV": -ONES}, "<TFR MV>: Total fertility rate, 1975: -1 is outside"),
        ({"SurvRate MV2": None}, "<SurvRate> is missing"),
        ({"IncidenceOptions MV": [[7]]}, "<IncidenceOptions MV>"),
        ({"ValidVers MV": [["4.7"]]}, "from Spectrum 4.7"),
    ],
)
def test_an_unknown_layout_is_refused_with_its_tag(opened, changes, reason):
    with pytest.raises(InputError, match=f"^a.PJNZ cannot be opened. .*{reason}"):
        opened(changes)


def test_run_takes_a_spectrum_file_and_never_changes_it(model, tmp_path, capsys):
    path = pjnz_maker.write(tmp_path / "a.PJNZ", pjnz_maker.tags(model), others={"a.RN": ""})
    before = path.read_bytes()
    assert main(["run", str(path), "-o", str(tmp_path / "r.csv")]) == 0
    assert "a.PJNZ: not modelled: The Resource Needs model" in capsys.readouterr().err
    assert {"cd4_distribution", "art_coverage"} < {
        row["indicator"] for row in read_rows(tmp_path / "r.csv")
    }
    with pytest.raises(InputError, match="cannot be written"):
        spectrumpy.save_projection(model, path)
    assert path.read_bytes() == before
    path.write_bytes(before[:5000])
    with pytest.raises(InputError, match="damaged"):
        spectrumpy.open_projection(path)
