"""Tables of many countries, bounds, “<0.1”, and figures that may be fractions."""

import numpy as np
import pytest

import spectrumpy
from spectrumpy import InputError
from spectrumpy.cli import main
from spectrumpy.core.ranges import estimate_ranges
from tests.support import read_curve, reference

LAYOUTS = [
    "Country,2000,2000_lower, 2000_upper, 2000_Footnote, 2001,2001_lower,2001_upper\n"
    "Botswana,26 ,25 , 27,,27,26,28\nNamibia,13.5 ,12 , 14,A note,14,13,15\nGlobal,1,1,1,,1,1,1\n",
    "Estimates\n\n,,,Adult prevalence (%),Adult prevalence (%) - Low,Adult prevalence (%) - High,"
    "Young women prevalence (%)\n2000,BW,  Botswana,26,25,27,9\n2000,NA,  Namibia,13.5,12,14,9\n"
    "2001,NA,  Namibia,14,13,15,9\n",
    "Страна;Год;Распространённость;Нижняя граница;Верхняя граница\nБотсвана;2000;26;25;27\n"
    "Намибия;2000;13,5;12;14\nНамибия;2001;14;13;15\nИсточник: ЮНЭЙДС\n",
    "Area|Subgroup|Time|Value\nBotswana|estimate|2000|26\nNamibie|estimate|2000|13.5\n"
    "Namibie|lower estimate|2000|12\nNamibie|upper estimate|2000|14\nNamibie|estimate|2001|14\n",
    "country,year,team,prevalence,low,high\nBW,2000,Ann,26,25,27\nNA,2000,Bo,13.5,12,14\nNA,2001,Cy,14,13,15\n",
]


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "t.csv").write_text(text, encoding="utf-8")
        return tmp_path / "t.csv"

    return save


@pytest.mark.parametrize("text", LAYOUTS, ids=range(5))
def test_a_countrys_curve_and_bounds_in_any_layout(saved, text):
    curve = read_curve(saved(text), "NAM")
    assert curve.national == {2000: 13.5, 2001: 14}
    assert curve.bounds[2000] == (12, 14)


@pytest.mark.parametrize(
    "text",
    ["iso,2000,2001\nBW,26,27\nNA,13.5,14\n", "year,Botswana,Namibia\n2000,26,13.5\n2001,27,14\n"],
)
def test_namibia_is_na_and_countries_may_run_across(saved, text):
    assert read_curve(saved(text), "NAM").national == {2000: 13.5, 2001: 14}


@pytest.mark.parametrize(
    ("text", "country", "reason"),
    [
        (LAYOUTS[0], "KEN", "t.csv has no figures for Kenya"),
        (LAYOUTS[0], "", "this projection has none"),
        (LAYOUTS[0].replace("13.5 ", "x"), "NAM", "row 3, column B: “x” is not a number"),
        (LAYOUTS[0].replace("13.5 ", "19"), "NAM", "row 3, column B: the estimate is not between"),
        ("country,year,a,b\nKenya,2000,1,2\nPeru,2000,3,4\n", "KEN", "not clear which figures"),
    ],
    ids=range(5),
)
def test_what_cannot_be_told_is_refused(saved, text, country, reason):
    with pytest.raises(InputError, match=reason):
        read_curve(saved(text), country)


def test_a_region_that_shares_a_countrys_name_is_still_a_region(saved):
    text = "year,National,Niger,Lagos,Kano,Oyo\n2000,3,2,4,2,3\n2001,3,2,4,2,3\n"
    assert len(read_curve(saved(text), "NGA").regions) == 4


def test_a_table_of_another_country_is_pointed_out(saved):
    curve = read_curve(saved("country,year,prevalence\nKenya,2000,8\nKenya,2001,7\n"), "NAM")
    assert "for Kenya, which is not" in " ".join(curve.notices)


def test_rough_and_missing_figures_are_told_of_and_bounds_reach_the_ranges(saved, epidemic):
    text = "year,prevalence,low,high\n1990,<0.1,<0.1,<0.1\n1995,...,...,...\n2000,10,5,12\n"
    notices = " ".join(spectrumpy.read_prevalence(epidemic, saved(text)))
    assert "“<0.1” in 1990 was taken as half" in notices
    assert "“...” in 1995 was taken as no figure" in notices
    at = epidemic.years.index(2000)
    assert epidemic.get("adult_prevalence")[at - 10] == 0.05
    assert epidemic.get("prevalence_uncertainty")[:, at] == pytest.approx([50, 20])
    ranges = estimate_ranges(epidemic, 400, 1)
    row = next(
        row
        for row in epidemic.results().rows(ranges)
        if (row.indicator, row.sex, row.age, row.year) == ("prevalence", "both", "15-49", 2000)
    )
    assert (row.lower, row.upper) == pytest.approx((5, 12), rel=0.12)
    spectrumpy.read_prevalence(epidemic, saved("1990,1\n2000,10\n"))
    assert epidemic.stored("prevalence_uncertainty") is None


def test_a_possible_fraction_is_questioned(saved, tmp_path, capsys):
    path, output = saved("year,prevalence\n1990,0.057\n2000,0.263\n"), tmp_path / "a.spectrumpy"
    command = [
        "new",
        "--country",
        "BWA",
        "--years",
        "1980-2000",
        "--prevalence",
        str(path),
        "-o",
        str(output),
    ]
    assert main(command) == 1
    message = capsys.readouterr().err
    assert "a percent (0.263%), or a fraction (26.3%)?" in message
    assert "--unit" in message
    assert not output.exists()
    for unit, last in (("fraction", 26.3), ("percent", 0.263)):
        assert main([*command, "--unit", unit]) == 0
        assert spectrumpy.open_projection(output).get("adult_prevalence")[-1] == last


@pytest.mark.parametrize(
    "text",
    [
        "year,prevalence (%)\n2000,0.2\n",
        "2000,0.2%\n",
        "In percent\n2000,0.2\n",
        "2000,0.2\n2001,0.7\n",
    ],
)
def test_a_stated_or_evident_unit_is_not_questioned(saved, text):
    assert read_curve(saved(text)).national[2000] == 0.2


@pytest.mark.parametrize(
    ("name", "figures"),
    [
        ("aidsinfo-adult-prevalence.csv", (13.6, 12.7, 14.6)),
        ("estimates-2019.xlsx", (14, 13.1, 15.1)),
    ],
)
def test_unaids_files_load_as_they_are(name, figures, tmp_path, capsys):
    output, source = tmp_path / "a.spectrumpy", str(reference("unaids", name))
    assert (
        main(
            [
                "new",
                "--country",
                "NA",
                "--years",
                "1975-2030",
                "--prevalence",
                source,
                "-o",
                str(output),
            ]
        )
        == 0
    )
    assert "transmission rate is continued" in capsys.readouterr().err
    projection = spectrumpy.open_projection(output)
    factors = (
        1
        + np.array([0, -1, 1]) * np.append(0, projection.get("prevalence_uncertainty")[:, 25]) / 100
    )
    assert projection.get("adult_prevalence")[25] * factors == pytest.approx(figures, rel=0.02)
