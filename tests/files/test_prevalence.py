import numpy as np
import openpyxl
import pytest

import spectrumpy
from spectrumpy import InputError
from tests.support import read_curve, reference, spt_text

CURVE = {1990: 1.5, 1995: 4.25, 2000: 6.0}


@pytest.fixture
def saved(tmp_path):
    def save(content, name="table.csv", encoding="utf-8"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return save


@pytest.mark.parametrize(
    "text",
    [
        "year,prevalence\n1990,1.5\n1995,4.25\n2000,6\n",
        "1990,1.5\r\n1995,4.25\r\n2000,6",
        "YEAR;Prevalence (%)\n1990;1,5\n1995;4,25\n2000;6\n",
        "My table\n\nyear\tprevalence\n1990\t1.5%\n\n1995\t4.25 %\n2000\t6%\nSource: a survey\n",
        "year|1990|1995|2000\nprevalence|1.5|4.25|6\n",
        "prevalence,year,lower,upper\n6,2000,5,7\n1.5,1990,1,2\n4.25,1995,3,5\n",
        'sep=,\nyear,prevalence\n1990,"1,5"\n1992,...\n1995,"4,25"\n2000,6\n',
        "year,prevalence\n,%\n1990,1.5\n1995,4.25\n2000,6\n",
    ],
)
def test_layouts_give_the_same_curve(saved, text):
    assert read_curve(saved(text)).national == CURVE


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1251"])
def test_russian_in_every_encoding(saved, encoding):
    text = "Год;Всего;Город;Село\n1990;1,5;2;1\n1995;4,25;5;3\n2000;6;7;5\n"
    curve = read_curve(saved(text, encoding=encoding))
    assert curve.national == CURVE
    assert [region.name for region in curve.regions] == ["Город", "Село"]


def test_excel_cells_formatted_as_percent(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Année", "Prévalence"])
    for year, percent in CURVE.items():
        book.active.append([year, percent / 100])
        book.active.cell(book.active.max_row, 2).number_format = "0.0%"
    book.save(tmp_path / "a.xlsx")
    assert read_curve(tmp_path / "a.xlsx").national == pytest.approx(CURVE)


def test_regions_one_under_another_are_weighed_into_a_national_curve(saved, epidemic):
    text = "region,year,prevalence,population\nA,1990,2,100\nA,2000,4,100\nB,1990,6,300\nB,2000,8,300\n"
    spectrumpy.read_prevalence(epidemic, saved(text))
    assert epidemic.get("regions") == ("A", "B")
    assert epidemic.get("adult_prevalence")[[15, 20, 25]].tolist() == [5, 6, 7]


def test_the_user_is_told_how_missing_years_were_filled(saved, epidemic):
    notices = " ".join(spectrumpy.read_prevalence(epidemic, saved("1990,1.5\n1992,3\n")))
    assert "1980-1989. It was filled with an S-curve" in notices
    assert "1991. It was interpolated" in notices
    assert "1993-2020. It was held" in notices
    prevalence = epidemic.get("adult_prevalence")
    assert not prevalence[:5].any()
    assert (np.diff(prevalence[4:18]) > 0).all()


@pytest.mark.parametrize(
    ("content", "name", "reason"),
    [
        (
            "year,prevalence\n1990,1\n1991,high\n",
            "a.csv",
            "a.csv, row 3, column B: “high” is not a number",
        ),
        ("year,prevalence\n1990,1\n1991,120\n", "a.csv", "row 3, column B: 120 is outside"),
        ("year,prevalence\n1990,1\n1990,2\n", "a.csv", "1990 is given twice"),
        ("year,prevalence\n1990,1\n199,2\n", "a.csv", "row 3, column A: “199” is not a year"),
        ("year,prevalence\n1990,1,5\n1991,2,5\n", "a.csv", "decimal commas"),
        ("year,North,South\n1990,1,2\n", "a.csv", "neither a national figure"),
        ("year,prevalence\n2050,1\n2051,2\n", "a.csv", "after the projection ends"),
        ("", "a.csv", "a.csv is empty"),
        (bytes(range(256)), "a.csv", "a.csv is not a text file"),
        (b"PK\x03\x04 broken", "a.xlsx", "a.xlsx is not an Excel workbook"),
        (b"\xd0\xcf\x11\xe0", "a.xls", "a.xls is not an Excel workbook"),
        (spt_text()[:-300], "a.SPT", "a.SPT"),
        (spt_text().replace("1990,", "1990,x", 1), "a.SPT", "a.SPT, line 20: .* not a number"),
        (spt_text().replace("15-49", "15+"), "a.SPT", "15-49 is needed"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_bad_file_is_refused_with_its_place_and_changes_nothing(
    saved, epidemic, content, name, reason
):
    before = epidemic.copy()
    with pytest.raises(InputError, match=reason):
        spectrumpy.read_prevalence(epidemic, saved(content, name))
    assert not epidemic.differs_from(before)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_an_epp_file_keeps_its_sub_epidemics(saved, encoding):
    curve = read_curve(saved(spt_text(), "a.spt", encoding))
    assert (curve.national[1982], curve.national[2015]) == (0.5, 12)
    assert [(r.name, r.prevalence[2015], r.population[2015]) for r in curve.regions] == [
        ("Urban", 18, 1e6),
        ("Rural", 6, 1e6),
    ]
    assert read_curve(saved(spt_text(regions=False), "a.spt")).regions == ()


@pytest.mark.parametrize("name", ["botswana.SPT", "dominican-republic.SPT"])
def test_real_sub_epidemics_average_to_their_national_curve(name):
    curve = read_curve(reference("epp", name))
    mean = np.average(
        [region.prevalence[2000] for region in curve.regions],
        weights=[region.population[2000] for region in curve.regions],
    )
    assert mean == pytest.approx(curve.national[2000], rel=0.01)
