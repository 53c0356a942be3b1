import numpy as np
import openpyxl
import pytest

import spectrumpy
from spectrumpy import InputError
from tests import support

OWN = "Year,Adults on ART,Children on ART,Mothers on PMTCT\n2010,100000,8000,9000\n2012,160000,9000,...\n"


@pytest.fixture
def malawi():
    return support.epidemic(1979, 2016, method="cd4")


def read(projection, tmp_path, text, **answers):
    (tmp_path / "art.csv").write_text(text, encoding="utf-8")
    return " ".join(spectrumpy.read_programmes(projection, tmp_path / "art.csv", **answers))


def at(projection, input_id, year):
    return projection.get(input_id)[..., projection.years.index(year)]


@pytest.mark.parametrize(
    "text",
    [
        OWN,
        "Год;Взрослые, получающие АРТ;Дети на АРТ\n2010 г.;100 000;8 000\n2012 г.;160 000;9 000\n",
        "Année;Adultes sous TAR;Enfants sous TAR;Couverture TAR (%)\n"
        "2010;100000;8000;9,5\n2012;160000;9000;14\n",
        "Indicator,2010,2012\nAdults receiving ART,100000,160000\nChildren receiving ART,8000,9000\n",
        "Year,All ages on ART,Children on ART,Adults newly started on ART\n"
        "2010,108000,8000,5\n2012,169000,9000,5\n",
        "Report,,,\n,Number on ART,,Deaths\nYear,Adults,Children,Adults\n"
        "2010,100000,8000,7\n2012,160000,9000,7\n",
        "Год;Взрослые на АРТ, тыс.;Дети на АРТ, тыс.\n2010;100,0;8,0\n2012;160,0;9,0\n",
        "People on ART\nYear,Adults,Children\n2010,100000,8000\n2012,160000,9000\n"
        "\nDeaths\nYear,Adults,Children\n2011,7,7\n",
        "Indicator,Year,Value\nAdults on ART,2010,100000\nAdults on ART,2012,160000\n"
        "Children on ART,2012,9000\n",
        "Country,Year,Adults on ART,Children on ART\nKenya,2010,5,5\n"
        "Malawi,2010,100000,8000\nMalawi,2012,160000,9000\n",
    ],
)
def test_layouts(malawi, tmp_path, text):
    read(malawi, tmp_path, text)
    adults = [at(malawi, "art_number", year).sum() for year in (2010, 2011, 2012)]
    assert adults == pytest.approx([100_000, 130_000, 160_000], abs=1)
    assert at(malawi, "children_on_art", 2012) == 9000


def test_what_is_filled_in_is_said_and_kept(malawi, tmp_path):
    said = read(malawi, tmp_path, OWN)
    for words in (
        "rise from nobody in 2003",
        "2011 were interpolated",
        "same coverage",
        "coverage is held",
    ):
        assert words in said
        assert words in malawi.notes["art_number"]
    assert at(malawi, "art_number", 2003).sum() == 0 < at(malawi, "art_number", 2004).sum()
    assert at(malawi, "regimen_number", 2006).sum() == pytest.approx(4500, abs=2)
    assert at(malawi, "children_on_art", 2007) == pytest.approx(
        0.08 * at(malawi, "art_number", 2007).sum(), abs=1
    )


def test_the_sexes_have_one_coverage_and_later_years_keep_it(malawi, tmp_path):
    read(malawi, tmp_path, "Year,Adults on ART\n2010,100000\n2012,160000\n2013,160000\n")
    results = malawi.results()
    men, women = (
        results.series("on_art", s, "15+")[-5] / results.series("plhiv", s, "15+")[-5]
        for s in ("male", "female")
    )
    assert men == pytest.approx(women, rel=0.03)
    assert results.series("on_art", age="15+")[-3] == pytest.approx(160_000, rel=0.08)
    assert at(malawi, "art_percent", 2016)[0] == at(malawi, "art_percent", 2014)[1] > 0


def test_the_sexes_are_read_apart(malawi, tmp_path):
    said = read(malawi, tmp_path, "Year,Men on ART,Women on ART\n2010,30000,70000\n2011,5,\n")
    assert at(malawi, "art_number", 2010).tolist() == [30_000, 70_000]
    assert "In 2011 only one sex" in said


def test_without_an_epidemic_the_number_is_held(tmp_path):
    blank = spectrumpy.new_projection(2000, 2016, country="Ukraine")
    assert "Women were taken to be 33%" in read(blank, tmp_path, OWN)
    assert at(blank, "art_number", 2016).tolist() == [107_200, 52_800]


def test_coverage_of_pmtct_comes_before_its_numbers_and_replaces_them(malawi, tmp_path):
    read(malawi, tmp_path, OWN)
    said = read(malawi, tmp_path, "Year,Mothers on PMTCT,PMTCT coverage\n2014,10,80\n2015,20,>95\n")
    assert "“>95” in 2015 was taken as 95" in said
    assert [at(malawi, "regimen_percent", y).sum() for y in (2014, 2016)] == pytest.approx([80, 95])
    assert not malawi.get("regimen_number").any()
    assert at(malawi, "children_on_art", 2012) == 9000


def test_aim4_takes_adults_and_mothers(tmp_path):
    projection = support.epidemic()
    assert "Children on ART were left out" in read(projection, tmp_path, OWN)
    assert projection.get("adult_art_unit") == projection.get("pmtct_unit") == "number"
    assert (at(projection, "adult_art_number", 2012), at(projection, "pmtct_number", 2010)) == (
        160_000,
        9000,
    )


@pytest.mark.parametrize("part", ["Adults on second-line ART", "Adults 15-24 on ART"])
def test_some_of_those_on_art_are_not_taken_for_all(malawi, tmp_path, part):
    with pytest.raises(InputError, match="does not say so plainly"):
        read(malawi, tmp_path, f"Year,{part}\n2010,500\n")
    read(malawi, tmp_path, f"Year,{part},Adults on ART\n2010,500,7000\n")
    assert at(malawi, "art_number", 2010).sum() == pytest.approx(7000, abs=1)


def test_children_beside_a_total_are_offered(malawi, tmp_path):
    with pytest.raises(InputError, match='column="children=C"'):
        read(malawi, tmp_path, "Год;Всего на АРТ;в т.ч. дети\n2010;7000;500\n")


def test_a_doubt_is_settled_by_an_answer(malawi, tmp_path):
    text = "Year,Adults on ART (reported),Adults on ART (estimated)\n2010,5,7000\n"
    with pytest.raises(InputError, match="More than one column"):
        read(malawi, tmp_path, text)
    read(malawi, tmp_path, text, column=["adults=C"])
    assert at(malawi, "art_number", 2010).sum() == pytest.approx(7000, abs=1)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Year,ART coverage (%)\n2010,50\n", "Percents on ART are not read"),
        ("Year,Adults on ART\n2010,50%\n", "row 2, column B: this is a percent"),
        ("Year,Adults on ART\n2010,-5\n", "row 2, column B"),
        ("Year,Adults on ART\n2010,many\n", "row 2, column B"),
        ("Year,Adults on ART\n2010,5\n2010,6\n", "2010 is given twice"),
        ("Year,PMTCT coverage\n2010,150\n", "outside the range"),
        ("Year,PMTCT coverage\n2010,0.5\n", "fraction or a percent"),
        ("Country,Year,Adults on ART\nKenya,2010,5\n", "for Malawi"),
        ("Year,Adults on ART\n2010,100.4\n", "Are they thousands"),
        ("", "art.csv"),
    ],
)
def test_refusals_change_nothing(malawi, tmp_path, text, words):
    before = malawi.copy()
    with pytest.raises(InputError) as refusal:
        read(malawi, tmp_path, text)
    assert words in str(refusal.value)
    assert not malawi.differs_from(before)


def test_a_workbook_that_repeats_its_sheet_needs_no_answer(malawi, tmp_path):
    book, rows = openpyxl.Workbook(), [[2010, "MWI", 5000], [2010, "KEN", 7], [2011, "MWI", 6000]]
    for title, order in (("by year", rows), ("by area", rows[::-1])):
        sheet = book.create_sheet(title)
        for row in [[None, None, "Number of adults (15+) receiving ART"], *order]:
            sheet.append(row)
    book.save(tmp_path / "a.xlsx")
    spectrumpy.read_programmes(malawi, tmp_path / "a.xlsx")
    assert at(malawi, "art_number", 2011).sum() == pytest.approx(6000, abs=1)


def test_unaidss_workbook():
    kenya = spectrumpy.new_projection(2000, 2020, country="Kenya")
    spectrumpy.read_programmes(kenya, support.reference("unaids", "estimates-2019.xlsx"))
    found = [
        np.sum(at(kenya, name, 2018))
        for name in ("art_number", "children_on_art", "regimen_percent")
    ]
    assert found == pytest.approx([993_000, 74_300, 91])
