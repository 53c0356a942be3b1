"""Surveillance data from the EPP members of a .PJNZ."""

import zipfile

import numpy as np
import pytest

import spectrumpy
from spectrumpy import api
from spectrumpy.files.pjnz.reader import read_pjnz
from spectrumpy.models.surveillance.inputs.data import in_use
from tests.files import pjnz_maker
from tests.support import reference

DATA = "surveillance_data"


def value(item):
    """As Java's XMLEncoder writes it. A text that begins with < is XML already."""
    if isinstance(item, list):
        kind = {bool: "boolean", float: "double", int: "int", str: "String", list: "[D"}[
            type(item[0])
        ]
        cells = (f'<void index="{at}">{value(cell)}</void>' for at, cell in enumerate(item) if cell)
        return f'<array class="{kind}" length="{len(item)}">{"".join(cells)}</array>'
    if isinstance(item, str):
        return item if item.startswith("<") else f"<string>{item}</string>"
    tag = {bool: "boolean", float: "double", int: "int"}[type(item)]
    return f"<{tag}>{str(item).lower()}</{tag}>"


def bean(kind, name="", **properties):
    voids = (
        f'\n <void property="{key}">{value(item)}\n </void>' for key, item in properties.items()
    )
    label = f'<void property="name">{value(name)}</void>' if name else ""
    return f'<object class="epp2011.core.sets.{kind}" id="{name}">{label}{"".join(voids)}</object>'


def enum(name):
    return f'<object class="java.lang.Enum" id="{name}" method="valueOf"><string>{name}</string></object>'


def fields(**values):
    setting = (
        '<void method="getField"><string>{}</string><void method="set"><null/>{}</void></void>'
    )
    return "".join(setting.format(name, value(item)) for name, item in values.items())


def added(*objects):
    return "".join(f'<void method="add">{each}</void>' for each in objects)


SURVEY = (
    f'<object class="SurveyData">{fields(name="DHS", usingIncidenceData=True)}'
    f'<void property="aggregateData">{fields(surveyHIV=5.6, surveyStandardError=0.5)}</void>'
    f'<void property="incidenceData">{fields(incidence=0.2, standardError=0.1)}</void></object>'
)
OTHERS = bean(
    "ProjectionSet",
    "Others",
    modelType=enum("SplineFit"),
    dataInputMode=enum("ANC"),
    pop15to49=[90.0, 80.0],
    siteNames=["A", "A"],
    siteSelected=[True, False],
    survData=[[-1.0, 0.0, 7.0, 120.0], [3.0, 4.0, -1.0, -1.0]],
    survSampleSizes=[[-1, 200, 300, 300], [100, -1, -1, -1]],
    censusPMTCTSurvData=[-1.0, 6.0],
    censusPMTCTSampleSizes=[-1, 9000],
    surveyData=f'<object class="java.util.ArrayList">{added(SURVEY)}</object>',
    bayesMediansPrevTrendNoCal=[0.0, 0.02],
)
WORKERS = bean(
    "ProjectionSet",
    "Workers",
    groupToAssignTo=OTHERS,
    turnedOver=True,
    duration=8.0,
    assignmentMethod=enum("ASSIGN_ADD_PREVALENCE"),
    modelType=enum("RTrend"),
    dataInputMode=enum("HSS"),
    calibrationType=enum("ToLastSurvey"),
    priorT0vr=1980.0,
    pop15to49=[10.0, 20.0],
    specSubPop=[False] * 5 + [True],
    siteNames=["B"],
    survData=[[30.0]],
    survSampleSizes=[[50]],
    PMTCTData=[[9.0]],
    PMTCTSiteSampleSizes=[[50]],
    surveyYears=[2002, 2009],
    surveyHIV=[25.0, 0.0],
    surveyStandardError=[2.0, 1.0],
    surveyIsUsed=[False, False],
    prevConditionValue=[5.0, 100.0],
    prevConditionYear=[1983, 2005],
)
WORKSET = "<java>{}</java>".format(
    bean(
        "Workset",
        "Exampleland",
        ancAdjSpectrum=[1.2, 0.9],
        infectReducART=0.8,
        spectrumSubPopData=[1.0, 2.0],
        eppSetChildren=added(WORKERS, '<object idref="Others"/>'),
    )
)


@pytest.fixture(scope="module")
def plain_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("epp") / "plain.PJNZ"
    pjnz_maker.write(path, pjnz_maker.tags(pjnz_maker.model()))
    return path


def opened(plain_file, xml):
    path = plain_file.with_name("epp.PJNZ")
    path.write_bytes(plain_file.read_bytes())
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("a.xml", xml)
        archive.writestr("a.ep1", "COUNTRY,x\nIDUMORT,1.5,,\n")
    return spectrumpy.open_projection(path)


def same_epidemic(one, other):
    return np.array_equal(one.results().cube("plhiv"), other.results().cube("plhiv"))


def test_the_workset_is_read_with_what_java_leaves_out(plain_file):
    projection = opened(plain_file, WORKSET)
    names = "kind", "site", "year", "percent", "used"
    assert [tuple(map(row.get, names)) for row in projection.get(DATA)] == [
        ("sentinel", "B", 1985, 30, "yes"),
        ("survey", None, 2002, 25, "no"),
        ("anc_sentinel", "A", 1986, 0, "yes"),
        ("anc_sentinel", "A", 1987, 7, "yes"),
        ("anc_sentinel", "A (2)", 1985, 3, "yes"),
        ("anc_sentinel", "A (2)", 1986, 4, "no"),
        ("anc_routine_census", None, 1986, 6, "yes"),
        ("survey", "DHS", 2009, 5.6, "yes"),
        ("survey_incidence", "DHS", 2009, 0.2, "yes"),
    ]
    assert [site["used"] for site in projection.get("surveillance_sites")] == ["yes", "yes", "no"]
    workers, others = projection.get("surveillance_groups")
    turnover = {"duration": 8, "leavers_to": "Others", "leavers_rule": "add"}
    assert workers == {
        "name": "Workers",
        "calibration": "last_survey",
        "extra_mortality": 1.5,
        **turnover,
    }
    assert others == {"name": "Others", "curve": "r-spline", "start": 1975}
    assert projection.get("surveillance_start") == 1980
    assert projection.get("surveillance_sizes")[0] == {"region": "Workers", "1970": 10, "1971": 20}
    assert [tuple(row.values()) for row in projection.get("surveillance_limits")] == [
        ("Workers", "below", 5, 1983)
    ]
    assert projection.get("surveillance_ratio")[[0, -1]].tolist() == [1.2, 0.9]
    assert projection.get("art_prevention")[0] == 80
    assert projection.get("surveillance_epp")["prevalence Others"].tolist() == [0, 2]
    said = " ".join(api.import_summary(projection))
    assert "RTrend, for Workers" in said and "1988 that are impossible" in said
    assert "1986 that are incomplete" in said
    assert projection.is_active("surveillance")
    assert same_epidemic(projection, spectrumpy.open_projection(plain_file))


@pytest.mark.parametrize(
    "xml",
    [
        "",
        WORKSET[:2000],
        "<java/>",
        '<!DOCTYPE java [<!ENTITY a "b">]>' + WORKSET,
        WORKSET.replace('length="4"', 'length="999999999"'),
        WORKSET.replace('idref="Others"', 'idref="Gone"'),
        WORKSET.replace('idref="Others"', 'idref="Exampleland"'),
        WORKSET.replace("<double>7.0", "<double>seven"),
    ],
    ids=range(8),
)
def test_damaged_members_are_reported_and_the_file_still_opens(plain_file, xml):
    projection = opened(plain_file, xml)
    assert "damaged" in api.import_summary(projection)[-1]
    assert not projection.is_active("surveillance") and not projection.get("surveillance_groups")
    assert projection.results().series("plhiv").any()


@pytest.mark.parametrize(
    "name", ["botswana-5.63", "malawi-central-5.87", "dominican-republic-5.56"]
)
def test_real_files_have_the_data_that_were_read_out_of_them(name):
    def figures(projection):
        rows = in_use(projection.get(DATA), projection.get("surveillance_sites"))
        names = "region", "kind", "year", "tested", "error"
        return sorted(
            (*(row.get(name, 0) for name in names), round(row["percent"], 2)) for row in rows
        )

    path = reference("spectrum", f"{name}.PJNZ")
    imported, table = spectrumpy.open_projection(path), read_pjnz(path)
    assert same_epidemic(imported, table)
    spectrumpy.read_table(table, DATA, reference("epp-fits", name, "surveillance.csv"))
    assert figures(imported) == figures(table) != []
