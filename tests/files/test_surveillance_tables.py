"""Surveillance data from tables, as rows and as sites by years."""

import openpyxl
import pytest

import spectrumpy
from spectrumpy import InputError

DATA = "surveillance_data"
LONG = """region,kind,site,year,prevalence_pct,n,se_pct,used,share
Urban,anc_sentinel,Central,2003,24.5,400,,1,40
Urban,anc_sentinel,Closed,2003,0,90,,,
Urban,survey,DHS,2010,18.2,,1.1,0,40
Rural,Survey of incidence,PHIA,2016,0.4,,0.15,yes,
"""


@pytest.fixture
def projection():
    return spectrumpy.new_projection(1980, 2020, country="Malawi")


@pytest.fixture
def read(projection, tmp_path):
    def read(text, **said):
        (tmp_path / "t.csv").write_text(text, encoding="utf-8")
        return spectrumpy.read_table(projection, DATA, tmp_path / "t.csv", **said)

    return read


def cells(projection, names="region site year percent tested"):
    return [tuple(map(row.get, names.split())) for row in projection.get(DATA)]


def test_a_new_round_does_not_wipe_out_the_earlier_ones_unasked(projection, read):
    head = "region,kind,site,year,prevalence_pct,n\nUrban,anc_sentinel,Central,"
    read(head + "2001,20,400\nUrban,anc_sentinel,Central,2003,24,400")
    projection.set("surveillance_sites", [{"region": "Urban", "site": "Central", "used": "no"}])
    later = head + "2003,25,400\nUrban,anc_sentinel,Central,2005,22,400"
    with pytest.raises(InputError, match=r'does not have: 1\..*earlier="keep"; earlier="replace"'):
        read(later)
    assert "Earlier figures that the table replaces: 1." in read(later, earlier="keep")
    assert cells(projection, "year percent") == [(2001, 20), (2003, 25), (2005, 22)]
    assert [row["used"] for row in projection.get("surveillance_sites")] == ["no"]
    assert "Earlier figures that the table replaces: 3." in read(later, earlier="replace")
    assert cells(projection, "year percent") == [(2003, 25), (2005, 22)]


def test_a_row_for_each_figure_brings_its_sub_populations(projection, read):
    assert "Rows that are not marked as used, and were switched off: 2." in read(
        LONG.replace("1.1,0", "1.1,")
    )
    assert cells(projection, "used") == [("yes",), ("no",), ("no",), ("yes",)]
    read(LONG)
    assert cells(projection, "kind percent tested error used") == [
        ("anc_sentinel", 24.5, 400, None, "yes"),
        ("anc_sentinel", 0, 90, None, "yes"),
        ("survey", 18.2, None, 1.1, "no"),
        ("survey_incidence", 0.4, None, 0.15, "yes"),
    ]
    assert projection.get("surveillance_groups") == (
        {"name": "Urban", "share": 40},
        {"name": "Rural"},
    )
    assert projection.is_active("surveillance")


@pytest.mark.parametrize(("heading", "error"), [("se", 0.011), ("se_pct", 1.1), ("se", "1.1%")])
def test_a_standard_error_is_in_its_results_unit_unless_it_says_otherwise(
    projection, read, heading, error
):
    read(f"kind,site,year,prevalence,{heading}\nsurvey,DHS,2010,0.239,{error}\n", unit="fraction")
    assert cells(projection, "percent error") == [pytest.approx((23.9, 1.1))]


def test_a_figure_with_no_sub_population_is_refused_with_its_row(read):
    with pytest.raises(InputError, match="row 3, column A: Sub-population: this must be filled"):
        read(LONG.replace("Urban,anc_sentinel,Closed", ",anc_sentinel,Closed"))


def test_russian_headings_and_decimal_commas(projection, read):
    notices = read("Пункт;Год;Распространённость ВИЧ, %;Обследовано\nОш;2005;1,5;1 200\n")
    assert cells(projection) == [("National", "Ош", 2005, 1.5, 1200)]
    assert "Figures of no stated kind were taken as: Antenatal sentinel site." in notices


@pytest.mark.parametrize(
    "text",
    [
        "Site,2001,2003\nA (%),26.1,0\n(N),380,400\nEmpty (%),,\n(N),,\nB (%),-1,3\n(N),-1,50\n",
        "Site,,2001,2003\nA,%,26.1,0\n,N,380,400\nB,%,,3\n,N,,50\n",
        "Site,2001,2003\nA,26.1,0\n,380,400\nB,,3\n,,50\n",
        "2001,2003,Site\n26.1,0,A (%)\n380,400,(N)\n,3,B (%)\n,50,(N)\n26.1,1.5,Median (%)\n",
        "site,year,prevalence,n\nA,2001,26.1,380\na.,2003,0,400\nB,2003,3,50\n",
        "Site,2001,2003\nA,26.1,0\nA,380,400\nB,,3\nB,,50\n",
        "Prevalence\nSite,2001,2003\nA,26.1,0\nB,,3\n\nSample size\nSite,2001,2003\nB,,50\nA,380,400\n",
        "Site,2001,,2003,\n,%,N,%,N\nA,26.1,380,0,400\nB,,,3,50\n",
        "Site;2001;2003\nA (% VIH);26,1;0\nEffectif;380;400\nB (% VIH);;3\nEffectif;;50\n",
    ],
)
def test_sites_by_years(projection, read, text):
    read(text)
    wanted = [("A", 2001, 26.1, 380), ("A", 2003, 0, 400), ("B", 2003, 3, 50)]
    assert cells(projection, "site year percent tested") == wanted


REPORT = """=====
"POPULATION SIZES for:","x"
,2000,2010
"Urban",100,300
"Rural",300,300
TOTAL,400,600
"ANC-SS DATA for:","x"
Urban
=====
"Active(Y/N)",,2000.0,2001.0
     N,"A (%)  (% HIV+)",5.0,
,"       Sample size",2000,
"ANC-RT CENSUS DATA for:","x"
"",,2000.0,2001.0
-----
Rural
,"% HIV",,4.0
,"       N",,9000
"SURVEY DATA for:","x"
Urban,"NO SURVEY DATA"
Rural
,2016,2016
"% HIV",6,7
"Std error",0.3,0.5
"Active?","Yes","No"
"""


def test_epps_own_report(projection, read):
    read(REPORT)
    assert cells(projection, "region kind site percent tested error used") == [
        ("Urban", "anc_sentinel", "A", 5, 2000, None, "no"),
        ("Rural", "anc_routine_census", None, 4, 9000, None, "yes"),
        ("Rural", "survey", None, 6, None, 0.3, "yes"),
        ("Rural", "survey", None, 7, None, 0.5, "no"),
    ]
    assert projection.get("surveillance_sizes")[0] == {"region": "Urban", "2000": 25, "2010": 50}


def test_each_sheet_is_a_sub_population_and_other_kinds_are_kept(projection, read, tmp_path):
    read(LONG)
    book = openpyxl.Workbook()
    for name, percent in (("urban", 20), ("Rural", 10)):
        sheet = book.create_sheet(name)
        for row in (["Site", 2001, 2003], ["A (%)", percent], ["(N)", 300]):
            sheet.append(row)
    book.save(tmp_path / "t.xlsx")
    spectrumpy.read_table(projection, DATA, tmp_path / "t.xlsx", earlier="replace")
    assert cells(projection, "region kind percent") == [
        ("Urban", "survey", 18.2),
        ("Rural", "survey_incidence", 0.4),
        ("Urban", "anc_sentinel", 20),
        ("Rural", "anc_sentinel", 10),
    ]


def test_fractions_are_asked_about(projection, read):
    text = "Site,2001,2003\nA,0.25,0.2\n,300,300\n"
    with pytest.raises(InputError, match="percents or fractions"):
        read(text)
    read(text, unit="fraction")
    assert cells(projection, "percent") == [(25,), (20,)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (LONG.replace("24.5", "124.5"), "row 2, column E.*124.5 is outside"),
        (LONG.replace(",400,", ",0,"), "row 2, column F.*0 is outside"),
        (LONG.replace(",400,", ",,"), "row 2, column F: Number tested"),
        (LONG.replace("0.15", ""), "row 5, column G.*standard error"),
        (LONG.replace("survey,", "rumour,"), "row 4, column B.*rumour"),
        (LONG.replace("2003,24", "2003.5,24"), "row 2, column D.*whole year"),
        (LONG.replace("0,40", "0,41"), "row 4, column I.*another share"),
        ("Site,2001,2003\nA (%),26.1,3\n(N),380,\n", "row 2, column C: Number tested"),
        ("Site,2001,2003\nA (N),380,400\nA (%),many,3\n", "row 3, column B.*not a number"),
        ("Site,2001,2003\nA (%),2,3\n(N),9,9\nA (%),2,4\n", "row 4, column C.*another figure"),
        ("Site,2001,2003\nA (%),2,3\n(N),9,9\n", "which of Urban; Rural"),
        ("site,n\nA,400\n", "no column for: year, percent"),
    ],
)
def test_a_bad_table_is_refused_with_its_place_and_changes_nothing(projection, read, text, message):
    read(LONG)
    before = projection.copy()
    with pytest.raises(InputError, match=message):
        read(text)
    assert not projection.differs_from(before)


@pytest.mark.parametrize(
    "headings",
    [
        "Milieu;Site sentinelle;Année;Femmes testées;Femmes positives",
        "Urban/Rural;Health facility;Year;No. of women tested;No. HIV positive",
    ],
)
def test_numbers_positive_give_the_result_and_totals_are_left_out(projection, read, headings):
    read(f"{headings}\nUrban;A;2009;500;40\nRural;B;2009;300;18\nUrban;All sites;2009;800;58\n")
    assert cells(projection) == [("Urban", "A", 2009, 8, 500), ("Rural", "B", 2009, 6, 300)]
    with pytest.raises(InputError, match=r"row 2, column E.*600 is more than the 500 tested"):
        read(f"{headings}\nUrban;A;2009;500;600\n")


def test_a_key_populations_sites_are_not_antenatal(projection, read):
    read("Группа;Город;Год;Выборка;Распространенность, %\nЛУИН;А;2013;500;20\nСело;Б;2013;400;2\n")
    assert cells(projection, "site kind") == [("А", "sentinel"), ("Б", "anc_sentinel")]
