"""What an import takes from the tags and the version of a Spectrum file."""

import numpy as np
import pytest

from spectrumpy import InputError, api
from tests.files import pjnz_maker
from tests.files.pjnz_maker import YEARS
from tests.files.test_pjnz import ONES, assert_close, model, opened  # noqa: F401
from tests.support import at

# ruff: noqa: F811

BOTH = ONES[[0, 0]]


@pytest.mark.parametrize(
    ("version", "breastfeeding", "excess", "overshoots", "median"),
    [
        ("5.56", "6.0", "no", "yes", 150),
        ("5.63", "6.0", "no", "no", 150),
        ("5.74 Beta 3", "5.7", "yes", "no", 150),
        ("6.13", "6.0", "yes", "no", 0),
        ("6.28", "6.0", "yes", "no", 0),
        ("6.35", "6.3", "yes", "no", 0),
    ],
)
def test_the_version_picks_the_rules(opened, version, breastfeeding, excess, overshoots, median):
    get = opened({"ValidVers MV": [[version]], "MedCD4CountInit MV": 150 * ONES}).get
    names = "breastfeeding_rules", "pmtct_excess_counts", "falling_art_overshoots"
    assert tuple(map(get, names)) == (breastfeeding, excess, overshoots)
    assert get("median_cd4_at_start")[-1] == median


def test_version_5_8_has_postnatal_options_with_the_risk_above_350(opened):
    risks = np.tile([5, 0.9, 0.2], (11, 1))
    regimens = ONES * np.arange(26)[:, np.newaxis]
    changes = {"ValidVers MV": [["5.87"]], "ARVRegimen MV3": regimens, "TransEffAssump MV": risks}
    get = opened(changes).get
    names = "postnatal_number", "postnatal_percent", "postnatal_option_dropout"
    assert [get(name)[:, 0].tolist() for name in names] == [[17, 19], [18, 20], [22, 23]]
    assert get("mother_to_child_risk")[6:8, 1].tolist() == [0.2, 0.2]


def test_sex_workers_are_women_and_men_who_have_sex_with_men_are_men(opened):
    get = opened({"PopsEligTreat MV": [[1, 2**row, 2000] for row in range(7)]}).get
    assert get("others_eligible_by_sex")[:, -1].tolist() == [16, 8]
    assert get("others_eligible")[[0, -1]].tolist() == [0, 100]


@pytest.mark.parametrize(("flag", "wanted"), [(1, 51_000), (0, 100_000)])
def test_moved_patients_are_added_before_the_factor_and_share_its_flag(opened, flag, wanted):
    changes = {
        "AdultARTAdjFactor": 0.5 * BOTH,
        "AdultPatsAllocToFromOtherRegion": 2000 * BOTH,
        "AdultARTAdjFactorFlag": [[flag]],
    }
    assert opened(changes).get("art_number")[0, YEARS.index(2011)] == wanted


def test_art_entered_as_new_patients_or_as_a_rate(opened):
    tags = {"NumNewARTPats MV": ONES * [[5], [7]], "ARTInitiationRate": ONES * [[0.1], [0.25]]}
    patients, rate, by_risk = (opened(tags | {"ARTCoverageSelection MV": [[n]]}) for n in (3, 5, 4))
    assert [each.get("art_entry") for each in (patients, rate, by_risk)] == [
        "new_patients",
        "rate",
        "on_art",
    ]
    assert patients.get("art_new_patients")[:, -1].tolist() == [5, 7]
    assert rate.get("art_starting_rate")[:, -1].tolist() == [10, 25]
    assert api.import_summary(patients) == api.import_summary(rate) == []
    assert opened({"UseLeapfrog MV": [[1]]}).get("art_percent_rule") == "each_step"


def test_each_feature_that_is_lacking_is_named(opened):
    changes = {
        "ValidVers MV": [["6.21"]],
        "ARTCovByAge MV": 50 * ONES,
        "CountryProjBigPop MV": 1e6 * ONES,
        "AdultARTByMonth MV": [[5] * 12],
        "IncCD4SubYrWithART MV": [[20]],
        "UseLeapfrog MV": [[1]],
        "ARTCoverageSelection MV": [[2]],
        "ChildTreatInputs MV3": 10 * ONES[[0] * 5],
        "ChildARTByAgeGroupPerNum MV2": ONES[[0] * 5],
    }
    summary = api.import_summary(opened(changes, others={"a.FP4": "", "a.HA": ""}))
    words = "by age|region's|by month|rise in the CD4|leapfrog|by CD4|each age group|FamPlan|ASM"
    assert [sum(word in line for line in summary) for word in words.split("|")] == [1] * 9
    unused = {"ARTCovByAge MV": -9999 * ONES, "AdultARTByMonth MV": [[0] * 11 + [500]]}
    assert api.import_summary(opened(unused | {"ValidVers MV": [["6.21"]]})) == []


def test_an_odd_tag_refuses_a_file_only_if_its_results_depend_on_it(opened, model):
    odd = {
        "KnowledgeOfStatusInput MV9": ONES,
        "PrevSurveyData MV5": [[1, 2]],
        "PregTermAbortionPerNum MV2": [[1, 1]],
        "NumOfEPPEpidemics MV": [["x"]],
    }
    projection = opened(odd)
    assert_close(projection, model)
    assert len(api.import_summary(projection)) == len(odd)
    assert "<PrevSurveyData MV5>, which cannot be read" in api.import_summary(projection)[-1]
    with pytest.raises(InputError, match="<ChildARTDist> is missing"):
        opened({"ChildARTDist MV": None})
    untreated = opened({"ChildARTDist MV": None, "ChildTreatInputs MV3": 0 * ONES[[0] * 5]})
    assert "<ChildARTDist>" in api.import_summary(untreated)[0]


@pytest.mark.parametrize("suffix", ["MV3", "MV4"])
def test_the_cascade_in_both_layouts(opened, suffix):
    projection = opened(pjnz_maker.with_cascade({}, suffix))
    known = projection.get("knows_status_number")
    assert (
        known[:, YEARS.index(2012)].tolist() == known.sum(axis=1).tolist() == [1e4, 10_001, 10_002]
    )
    assert at(projection, "suppressed_percent", 2012) == pytest.approx(80)
    assert projection.get("viral_load_threshold")[-5:].tolist() == [1000, 400, 1000, 1000, 1000]
    assert "Shiny90" in projection.notes["knows_status_number"]


def test_survey_rows_with_and_without_bounds(opened):
    table = np.zeros((2, 3, 17, 5))
    table[1, 2, 3:7] = (
        [0, 4, 3, 6, 90],
        [0, 0, 0, 2, 50],
        [0, 8, 0, 0, -1],
        [0, -100, -100, -100, -1],
    )
    tags = {
        "PrevSurveyData MV5": table.reshape(-1, 5),
        "PrevSurveyName MV3": [["Unused", "PHIA"]],
        "PrevSurveyYear MV3": [[1990, 2010]],
    }
    assert [tuple(row.values()) for row in opened(tags).get("prevalence_by_age_surveys")] == [
        ("PHIA", 2010, "female", "15-19", 4, 3, 6),
        ("PHIA", 2010, "female", "20-24", 0, 0, 2),
        ("PHIA", 2010, "female", "25-29", 8),
    ]


def test_the_warning_covers_orphans_and_says_how_much_and_when(opened, model):
    counts = model.results().run("aim").orphans
    kinds = [f"{p}_{c}" for p in ("maternal", "paternal", "dual") for c in ("aids", "non_aids")]
    table = np.zeros((19, 19, len(YEARS)))
    table[[0, 1, 2, 3, 12, 13], :18] = [counts[kind][0].T for kind in kinds]
    table[3, :, -3:] *= 3
    tags = {"AgeLastBDay MV2": table[:7], "Orphans DP MV2": table[7:]}
    projection = opened({tag: rows.reshape(-1, len(YEARS)) for tag, rows in tags.items()})
    ours = counts["paternal"][0, -3:].sum(axis=1)
    gap = 100 * (1 - ours / table[2:4, :, -3:].sum(axis=(0, 1))).max()
    wanted = f"them. Paternal orphans, 0-17: up to {gap:.0f}% lower here, in 2013-2015. See"
    assert wanted in projection.results().warnings[-1]
    for input_id, value in (("orphan_deaths", "projected"), ("cd4_threshold", 999)):
        edited = projection.copy()
        edited.set(input_id, value)
        assert "Spectrum stored" not in str(edited.results().warnings)
