import numpy as np
import openpyxl
import pytest

import spectrumpy
from spectrumpy import InputError, api
from spectrumpy.models.demography.countries import countries, country_code, find_country
from spectrumpy.models.hepatitis_b.equations.regression import Data
from spectrumpy.models.hepatitis_b.inputs import free_text, places
from spectrumpy.models.hepatitis_b.inputs.coverage import YEARS
from spectrumpy.models.hepatitis_b.inputs.methods import TRANSFORMATIONS
from spectrumpy.models.hepatitis_b.inputs.studies import exclusion, with_defaults
from tests import support

STUDY = {"country": "KEN", "year": 2015, "tested": 200, "positive": 10}


@pytest.fixture
def blank():
    return spectrumpy.new_projection(2000, 2030, modules=["hepatitis_b"])


def run(projection):
    return projection.results().run("hepatitis_b")


def read(projection, folder, text):
    (folder / "s.csv").write_text(text, encoding="utf-8")
    return api.read_table(projection, "hbv_studies", folder / "s.csv")


@pytest.mark.parametrize(
    ("code", "spellings"),
    [
        ("NAM", "NA|nam|Намибия|Namibie"),
        ("COD", "DR Congo|Congo, Dem. Rep.|Congo (Kinshasa)|Демократическая Республика Конго|RDC"),
        ("COG", "Congo|Congo, Rep.|République du Congo"),
        ("SWZ", "Swaziland (now Eswatini)|Эсватини|SZ"),
        ("KGZ", "Kyrgyz Republic|Киргизия|Кыргызстан|Kirghizistan"),
        ("LCA", "St. Lucia|Sainte-Lucie"),
        ("GMB", "Gambia, The|la Gambie"),
        ("PRK", "Korea, Dem. People's Rep.|КНДР|Corée du Nord"),
    ],
)
def test_countries_in_any_usual_spelling(code, spellings):
    assert {find_country(name).code for name in spellings.split("|")} == {code}


def test_an_ambiguous_name_is_no_country_and_every_own_name_is():
    assert [country_code(name) for name in ("Korea", "Niger (Nigeria)", "the", "")] == [""] * 4
    assert all(places.find_place(name) == code for code, name in places.names().items())
    assert {country.code for country in countries()} < places.index().keys()
    assert places.find_place("Сомали") == "SOM"


@pytest.mark.parametrize(
    ("cells", "ages"),
    [
        ({}, (0, 85, 42.5)),
        ({"age_to": 9}, (1, 9, 5)),
        ({"age_from": 51}, (51, 85, 68)),
        ({"kind": "adults"}, (17, 65, 41)),
        ({"description": "Школьники"}, (5, 15, 10)),
        ({"description": "Femmes enceintes"}, (15, 49, 32)),
        ({"description": "Blood donors", "mean_age": 30}, (17, 65, 30)),
        ({"kind": "soldiers"}, (18, 45, 31.5)),
        ({"kind": "workers"}, (16, 65, 40.5)),
        ({"mean_age": 3}, (3, 3, 3)),
    ],
)
def test_missing_ages_follow_from_the_population(cells, ages):
    study = with_defaults(STUDY | cells)
    assert (study["age_from"], study["age_to"], study["mean_age"]) == ages


@pytest.mark.parametrize(
    ("text", "ages"),
    [
        ("Median 36 .0", {"mean_age": 36}),
        ("Mean 44.07 ± 1.57 years", {"mean_age": 44.07}),
        ("Median 25 (range 16-61)", {"mean_age": 25, "age_from": 16, "age_to": 61}),
        ("median 30 (IQR 25-35)", {"mean_age": 30}),
        ("6-60 months", {"age_from": 0.5, "age_to": 5}),
        ("от 5 до 14 лет", {"age_from": 5, "age_to": 14}),
        ("<5", {"age_from": 0, "age_to": 4}),
        ("15+", {"age_from": 15}),
        ("NK (mostly <24)", {}),
    ],
)
def test_ages_in_words(text, ages):
    assert free_text.ages(text) == ages


def test_the_year_and_the_exclusions():
    undated = {"country": "KEN", "tested": 200, "prevalence": 5}
    assert with_defaults(undated | {"published": 2000})["year"] == 1998
    assert with_defaults(undated | {"reference": "Lancet 2005;365:1990-7"})["year"] == 2003
    assert with_defaults(undated)["positive"] == 10
    cases = undated, STUDY, STUDY | {"design": "letter"}, STUDY | {"description": "Refugees"}
    reasons = [exclusion(with_defaults(each)) for each in cases]
    assert reasons == ["No year", "", "Letter", "High-risk group"]


def test_a_study_whose_age_class_would_be_a_guess_is_excluded(blank, tmp_path):
    ages = "children,", "6 months to 4 years,General", "NK,General", "1-4,Infants"
    lines = [f"Mali,2000,90,9,women,{each}" for each in ages]
    read(blank, tmp_path, "\n".join(["country,year,tested,positive,female,age,cohort", *lines]))
    assert [exclusion(study) for study in run(blank).studies] == ["No ages", "No ages", "", ""]
    assert run(blank).data.covariates[:, :4].tolist() == [[0, 0, 0.5, 0], [1, 0, 0.5, 0]]


def test_covariates_by_hand(blank):
    ages = [{"mean_age": age} for age in (4.9, 5, 15.9)]
    last = {"mean_age": 16, "female_share": 1, "biased": "yes", "hepb3": 90, "birth_dose": 70}
    blank.set("hbv_studies", [STUDY | cells for cells in (*ages, last)])
    assert run(blank).data.covariates[:, :2].tolist() == [[1, 0], [0, 1], [0, 1], [0, 0]]
    assert run(blank).data.covariates[3, 2:] == pytest.approx([0.5, 1, 0.9, 0.7])
    forms = [Data.of(run(blank).used, name).covariates[3, 5] for name in TRANSFORMATIONS]
    assert forms == pytest.approx([0.7, 0.7, 0, 0, 0, 0.49])


def test_coverage_is_averaged_over_the_years_of_birth(blank):
    """WHO's example: ages 10 to 15 in 2015 were born in 2000 to 2005."""
    blank.set("hbv_hepb3", [{"country": "KEN", "2002": 30, "2005": 90, "2006": 10}])
    blank.set("hbv_studies", [STUDY | {"age_from": 10, "age_to": 15}, STUDY | {"hepb3": 7}])
    assert [s["hepb3"] for s in run(blank).used] == pytest.approx([(30 + 50 + 70 + 90) / 6, 7])


def test_the_rules_for_gaps(blank):
    def kenya(vaccine, *years):
        series = run(blank).coverage.percents[vaccine, places.index()["KEN"]]
        return [series[YEARS.index(year)] for year in years]

    blank.set("hbv_studies", [STUDY])
    blank.set("hbv_hepb3", [{"country": "KEN", "1998": 40, "2000": 80}])
    blank.set("hbv_birth_dose", [{"country": "KEN", "2000": 60}])
    assert kenya(0, 1997, 1999, 2030) == [0, 60, 80]
    assert kenya(1, 1997, 1998, 1999) == [0, 30, 45]
    for name, value in {"rise": 3, "after": "zero", "early_birth_dose": "rise"}.items():
        blank.set(f"hbv_{name}", value)
    assert kenya(0, 1994, 1995, 1997, 2001) == [0, 10, 30, 0]
    assert kenya(1, 1996, 1997) == [0, 15]


def test_positions_follow_the_studies_unless_typed(blank):
    sites = [
        {"latitude": 0, "longitude": 35, "tested": 300},
        {"latitude": 0, "longitude": 39, "tested": 100},
    ]
    blank.set("hbv_studies", [STUDY | site for site in (*sites, {})])
    kenya = places.index()["KEN"]
    assert run(blank).positions(run(blank).used)[kenya, :2] == pytest.approx([0, 36], abs=0.01)
    blank.set("hbv_countries", [{"country": "KEN", "longitude": 40, "income": 5}])
    assert run(blank).positions(run(blank).used)[kenya] == pytest.approx([0, 40, 5])


def test_an_untidy_table(blank, tmp_path):
    notices = read(
        blank,
        tmp_path,
        "Country|Collected|Citation|N|Age|HBsAg|Bias|Female\n"
        "NA|1995-6|A;1|9/400*|Mean 7|2,5|1|55%\nMali|||||||\nЧад|NK|B 2001;2|50|NK|10|н/д|\n",
    )
    first, second = run(blank).used
    assert [first[k] for k in ("country", "year", "positive", "mean_age", "biased", "female_share")] == [
        "NAM", 1995.5, 10, 7, "yes", 0.55,
    ]  # fmt: skip
    assert (second["country"], second["year"], second["biased"]) == ("TCD", 1999, "no")
    assert "Tested was read so: 9/400* → 400" in notices
    assert notices[1].endswith("passed over: 3.")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("Kenya,2000,,,10,11", "s.csv, row 3, column F: .*11 is more than the 10 tested"),
        ("Kenia Republik,2000,,,10,1", "s.csv, row 3, column A: .*“Kenia Republik” is not one of"),
        ("Kenya,2000,,,,1", "row 3, column E: Tested.*must be filled in"),
        ("Kenya,2000,,,10,", "row 3, column F: .*number positive or the prevalence"),
        ("Kenya,2000,9,5,10,1", "row 3, column D: .*wrong way round"),
        ("Kenya,soon,,,10,1", "row 3, column B: .*“soon” is not a number"),
    ],
)
def test_a_bad_row_is_refused_by_its_place(blank, tmp_path, line, message):
    with pytest.raises(InputError, match=message):
        read(
            blank,
            tmp_path,
            f"country,year,age_from,age_to,tested,positive\nMali,2000,,,9,1\n{line}\n",
        )
    assert not blank.get("hbv_studies")


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in (["iso3", "country", 2002, 2001], *rows):
            sheet.append(row)
    book.save(path)
    return path


def test_the_coverage_workbook(blank, tmp_path):
    sheets = {
        "BCG": [["KEN", "", 1, 1]],
        "HEPB3": [["KEN", "", 80, 70]],
        "HEPBB": [["MLI", "", 5, None]],
    }
    api.read_coverage(blank, workbook(tmp_path / "w.xlsx", **sheets))
    filled = [
        [r for r in blank.get(f"hbv_{name}") if len(r) > 1] for name in ("hepb3", "birth_dose")
    ]
    assert filled == [[{"country": "KEN", "2001": 70, "2002": 80}], [{"country": "MLI", "2002": 5}]]
    assert blank.get("hbv_year") == 2002
    for rows, message in (
        ([["KEN", "", 180, 70]], "sheet “HEPB3”, row 2, column C: 180 is outside"),
        ([["XXX", "", 80, 70]], "row 2, column A: “XXX” is not one of"),
        ([["KEN", "", 80, 70], ["KE", "", 81, 70]], "row 3, column C: .*another figure"),
        ([["KEN", "", 0.8, 0.7]], "no HEPB3 coverage in percent"),
    ):
        with pytest.raises(InputError, match=message):
            api.read_coverage(blank, workbook(tmp_path / "w.xlsx", HEPB3=rows))


def test_the_african_studies_load_alike_from_both_files(blank):
    api.read_coverage(blank, support.reference("hepatitis-b", "wuenic-2024.xlsx"))
    afghanistan = blank.get("hbv_hepb3")[0]
    assert (afghanistan["2024"], afghanistan["2007"], "2006" in afghanistan) == (59, 63, False)
    found = []
    for suffix in "csv", "xlsx":
        api.read_table(
            blank, "hbv_studies", support.reference("hepatitis-b", f"africa-studies.{suffix}")
        )
        assert len(run(blank).studies) == 109
        found.append(run(blank).data)
    angola = run(blank).used[0]
    assert [angola[k] for k in ("year", "tested", "prevalence", "mean_age")] == [
        2008,
        508,
        15.1,
        34,
    ]
    for part in "covariates", "country", "tested", "positive":
        np.testing.assert_allclose(*(getattr(data, part) for data in found))


def test_the_basic_list_of_high_risk_words_is_that_of_version_1(blank):
    blank.set("hbv_studies", [STUDY, STUDY | {"description": "People living with HIV"}])
    assert len(run(blank).used) == 1
    blank.set("hbv_risk_words", blank.declaration("hbv_risk_words").former_default)
    assert len(run(blank).used) == 2
