"""Edits written back into a Spectrum file."""

import io
import zipfile

import numpy as np
import pytest

import spectrumpy
from spectrumpy import InputError
from spectrumpy.api.scenarios import Levers, pull_levers
from spectrumpy.api.write_back import plan_write_back
from spectrumpy.cli import main
from spectrumpy.files.pjnz.source import Source
from spectrumpy.files.project_file import former_defaults
from tests.files import pjnz_maker
from tests.files.pjnz_maker import YEARS
from tests.files.test_pjnz import ONES, assert_close
from tests.support import reference

YEAR = np.array(YEARS)
LATE = YEAR >= 2010


@pytest.fixture(scope="module")
def blocks():
    return pjnz_maker.with_cascade(pjnz_maker.tags(pjnz_maker.model()))


@pytest.fixture
def imported(blocks, tmp_path):
    def write_and_open(changes=None, **options):
        tags = {tag: rows for tag, rows in (blocks | (changes or {})).items() if rows is not None}
        path = pjnz_maker.write(tmp_path / "old.PJNZ", tags, **options)
        return spectrumpy.open_projection(path), path

    return write_and_open


def members(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def changed_cells(plan):
    """(tag, old text, new text). It fails if a line or a comma has come or gone."""
    old, new = (Source(c, "").data_member for c in (plan.original.read_bytes(), plan.content))
    found, tag = [], ""
    for before, after in zip(old.split(b"\r\n"), new.split(b"\r\n"), strict=True):
        tag = before[1:].split(b">")[0].split()[0].decode() if before.startswith(b"<") else tag
        pairs = zip(before.split(b","), after.split(b","), strict=True) if before != after else ()
        found += [(tag, one.decode(), two.decode()) for one, two in pairs if one != two]
    return found


def reopened(plan):
    plan.save(path := plan.original.with_name("new.PJNZ"))
    return spectrumpy.open_projection(path)


def edit(projection, input_id, index, value):
    values = projection.get(input_id).copy()
    values[index] = value
    projection.set(input_id, values)


def test_with_no_edit_the_file_is_the_same_even_after_saving(imported, tmp_path):
    projection, path = imported()
    projection.title = "Another title"
    for name in ("a.spectrumpy", "a.xlsx"):
        spectrumpy.save_projection(projection, tmp_path / name)
        plan = plan_write_back(spectrumpy.open_projection(tmp_path / name), path)
        assert (plan.content, plan.written, plan.unwritten) == (path.read_bytes(), [], [])


def test_one_edit_changes_one_cell_and_no_other_member(imported):
    projection, path = imported(others={"a.ep4": b"\0\1", "folder/b.xml": "é"})
    edit(projection, "art_number", (1, YEAR == 2011), 123456.5)
    plan = plan_write_back(projection, path)
    assert changed_cells(plan) == [("HAARTBySex", "100000.0", "123456.5")]
    assert plan.written == ["Adults on ART (2011)"]
    assert members(plan.content) | {"a.DP": b""} == members(path.read_bytes()) | {"a.DP": b""}
    assert "not been tried in desktop Spectrum" in plan.notices[-1]


def test_every_subject_comes_back_and_the_stored_results_are_stale(imported):
    projection, path = imported()
    for input_id, index, value in (
        ("adult_incidence", LATE, 0.3),
        ("art_percent", (0, YEAR == 2009), 55),
        ("art_percent", (1, YEAR == 2013), 0),
        ("art_number", (1, YEAR == 2013), 200_000),
        ("art_interruption", LATE, 9),
        ("cd4_threshold", LATE, 500),
        ("pregnant_eligible", LATE, 100),
        ("others_eligible", LATE, 7),
        ("others_eligible_by_sex", (1, LATE), 3),
        ("regimen_number", (4, YEAR == 2012), 9000),
        ("regimen_percent", (5, YEAR == 2014), 12),
        ("retained_at_delivery", (0, LATE), 90),
        ("postnatal_dropout", (1, LATE), 2),
        ("not_breastfeeding", (0, 3, LATE), 50),
        ("children_on_art", YEAR == 2010, 9000),
        ("children_on_art_percent", YEAR == 2012, 40),
        ("children_on_art_by_age", (1, YEAR == 2014), 8000),
        ("children_on_cotrimoxazole_percent", LATE, 0),
        ("children_on_cotrimoxazole", LATE, 5000),
        ("child_eligible_age", LATE, 60),
        ("child_cd4_threshold", (3, LATE), 500),
        ("child_art_starts", (2, LATE), 0.5),
        ("knows_status_number", (2, LATE), 300_000),
        ("viral_load_tested", (0, LATE), 0),
        ("viral_load_suppressed", (1, YEAR == 2012), 19),
    ):
        edit(projection, input_id, index, value)
    projection.set("art_risk_weight", 35)
    plan = plan_write_back(projection, path)
    assert plan.unwritten == []
    assert ("KnowledgeOfStatusInputType", "1", "4") in changed_cells(plan)
    assert ("ViralSuppressionInput", "10", "-9999") in changed_cells(plan)
    new = reopened(plan)
    for key, values in projection.results().all_series():
        np.testing.assert_allclose(new.results().series(*key), values, 1e-7, 1e-6, err_msg=str(key))
    assert "stored in new.PJNZ are stale" in new.results().warnings[-1]


def test_the_mark_of_staleness_lapses_when_spectrum_saves_the_file(imported, blocks, tmp_path):
    projection, path = imported()
    projection.set("art_interruption", 9)
    mark = zipfile.ZipFile(io.BytesIO(plan_write_back(projection, path).content)).comment
    with zipfile.ZipFile(pjnz_maker.write(tmp_path / "b.PJNZ", blocks), "a") as archive:
        archive.comment = mark
    assert "stale" not in str(spectrumpy.open_projection(tmp_path / "b.PJNZ").results().warnings)


def test_adjustments_that_the_import_folded_in_are_reset_in_the_edited_year_only(imported):
    projection, path = imported(
        {
            "AdultARTAdjFactor": 0.5 * ONES[[0, 0]],
            "AdultPatsAllocToFromOtherRegion": 10 * ONES[[0, 0]] * LATE,
            "ChildARTAdjFactor MV": 0.9 * ONES,
            "DP_TGX_PatientsReallocated_MV": 70 * ONES,
        }
    )
    edit(projection, "art_number", (0, YEAR == 2011), 60_000)
    edit(projection, "children_on_art", YEAR == 2011, 7000)
    edit(projection, "regimen_number", (4, YEAR == 2011), 9000)
    plan = plan_write_back(projection, path)
    assert [cell for cell in changed_cells(plan) if "Adj" in cell[0] or "lloc" in cell[0]] == [
        ("AdultARTAdjFactor", "0.5", "1"),
        ("AdultPatsAllocToFromOtherRegion", "10.0", "0"),
        ("ChildARTAdjFactor", "0.9", "1"),
        ("DP_TGX_PatientsReallocated_MV", "70.0", "0"),
    ]
    assert_close(reopened(plan), projection)


@pytest.mark.parametrize(("injecting", "row"), [(0, 0), (0.2, 1)])
def test_incidence_is_written_with_its_factor_and_the_adjustment_is_switched_off(
    imported, injecting, row
):
    projection, path = imported({"EPPPrevAdj MV": [[1]], "PropIDU_WB MV": injecting * ONES})
    edit(projection, "adult_incidence", LATE, 0.5)
    plan = plan_write_back(projection, path)
    data = Source(plan.content, "").data
    assert (data.number("IncidenceOptions"), data.number("EPPPrevAdj")) == (row, 0)
    assert data.figure_rows("IncidenceByFit")[row][-1] == 0.6
    assert_close(reopened(plan), projection)


def test_a_smoothed_prevalence_is_written_as_the_incidence_that_it_comes_to(imported):
    projection, path = imported()
    projection.set("driver", "prevalence")
    projection.set("adult_prevalence", projection.get("adult_prevalence").round(1))
    projection.set("prevalence_rounding", "0.1")
    plan = plan_write_back(projection, path)
    assert plan.written and not plan.unwritten


def test_a_scenarios_incidence_is_written_and_its_stop_in_treatment_is_listed(imported):
    projection, path = imported()
    scenario = spectrumpy.make_scenario(projection, 2010)
    assert plan_write_back(scenario, path).content == path.read_bytes()
    pull_levers(scenario, Levers(by_year=2012, transmission_change=-30, stop_months=6))
    edit(scenario, "art_number", (0, YEAR == 2005), 1)  # A scenario's past is its baseline's.
    plan = plan_write_back(scenario, path)
    assert plan.written == ["Adult HIV incidence (2010-2015)"]
    assert plan.unwritten[0].startswith("Months without drugs")
    assert "results differ from these by up to" in plan.unwritten[-1]
    np.testing.assert_allclose(
        reopened(plan).results().series("incidence"), scenario.results().series("incidence")
    )


def test_special_populations_that_still_fit_are_kept(imported):
    special = [[0, 10, 2010], [1, 5, 2004], [1, 20, 2008], *[[0, 10, 2010]] * 4]
    projection, path = imported({"PopsEligTreat MV": special})
    projection.set("others_eligible", 5 * (YEAR >= 2004) + 12 * (YEAR >= 2012))
    rows = Source(plan_write_back(projection, path).content, "").data.figure_rows("PopsEligTreat")
    assert (rows[1], rows[2], rows[6]) == ([1, 5, 2004], [0, 20, 2008], [1, 12, 2012])


@pytest.mark.parametrize(
    ("changes", "input_id", "value", "reason"),
    [
        ({}, "total_fertility", 3, "Total fertility rate: enter this in Spectrum itself"),
        ({}, "art_mortality_pattern", "high_income", "AIDS mortality on ART: enter this"),
        ({}, "pregnant_eligible", 50 * LATE, "either all pregnant women are eligible, or none"),
        ({}, "others_eligible", YEAR - 1975, "one percent for a population"),
        ({}, "adult_incidence", 0.5, "nobody in the first year"),
        ({}, "median_cd4_at_start", 150, "has no place"),
        ({"ValidVers MV": [["5.56"]]}, "retained_at_delivery", 50, "has no place"),
        ({"ARTCoverageSelection MV": [[1]]}, "art_number", 5, "adult ART by CD4 count"),
        (
            {"KnowledgeOfStatusInput MV4": None, **pjnz_maker.with_cascade({}, "MV3")},
            "knows_status_number",
            5,
            "holds it for 2010-2025 only",
        ),
    ],
)
def test_what_cannot_be_written_is_listed_and_changes_nothing(
    imported, changes, input_id, value, reason
):
    projection, path = imported(changes)
    projection.set(input_id, value)
    plan = plan_write_back(projection, path)
    assert reason in plan.unwritten[0]
    assert plan.content == path.read_bytes()


def test_an_edit_that_another_row_overrides_is_said(imported):
    projection, path = imported()
    edit(projection, "art_number", (0, YEAR == 2014), 5)
    assert "Adults on ART in 2014 is not written" in plan_write_back(projection, path).notices[0]


def test_decimal_commas_and_the_bytes_of_a_members_name_are_kept(imported):
    projection, path = imported(decimal=",", others={"ZZZ.ep4": ""})
    name = "Мир.ep4".encode("cp866")
    path.write_bytes(path.read_bytes().replace(b"ZZZ.ep4", name))
    projection.set("art_interruption", 7.25)
    plan = plan_write_back(projection, path)
    assert b'"7,25","7,25"' in members(plan.content)["a.DP"]
    assert plan.content.count(name) == 2
    assert_close(reopened(plan), projection)


def test_another_file_other_years_and_other_methods_are_refused(imported):
    projection, path = imported()
    longer, older = projection.copy(), projection.copy()
    longer.set_years(1975, 2020)
    older.set("method", "aim4")
    for wrong, reason in (
        (longer, "Set them back to 1975-2015"),
        (older, "CD4 method"),
        (spectrumpy.new_projection(1975, 2015), "not imported"),
    ):
        with pytest.raises(InputError, match=reason):
            plan_write_back(wrong, path)
    with pytest.raises(InputError, match="did not come from this old"):
        plan_write_back(projection, imported({"PercLostFollowup MV": 6 * ONES})[1])


def test_an_import_saved_in_version_1_does_not_erase_what_it_never_read(imported):
    projection, path = imported(
        {"PopsEligTreat MV": [[int(row in (1, 3)), 4, 2010] for row in range(7)]}
    )
    stored = projection.get("spectrum_results")
    projection.set("spectrum_results", {k: v for k, v in stored.items() if k != "digest"})
    projection.reset("knows_status_number", "orphan_deaths")
    projection.set("others_eligible", 8 * LATE)
    projection.reset("others_eligible_by_sex")
    for name, value in former_defaults().items():
        projection.set(name, value, follow_names=False)
    plan = plan_write_back(projection, path)
    assert (plan.content, plan.unwritten) == (path.read_bytes(), [])


def test_the_command_needs_partial_and_never_overwrites_the_original(imported, tmp_path, capsys):
    projection, path = imported()
    before, new = path.read_bytes(), tmp_path / "new.PJNZ"
    projection.set("art_interruption", 9)
    projection.set("latent_tb", 30)
    spectrumpy.save_projection(projection, tmp_path / "a.spectrumpy")

    def convert(*arguments):
        code = main(["convert", str(tmp_path / "a.spectrumpy"), *map(str, arguments)])
        return code, capsys.readouterr().err

    (tmp_path / "link.PJNZ").hardlink_to(path)
    for arguments, reason in (
        (("-o", new), "with --original"),
        (("--original", path, "-o", new), "• Adults with latent TB"),
        (("--original", path, "--partial", "-o", path), "never overwritten"),
        (("--original", path, "--partial", "-o", tmp_path / "link.PJNZ"), "never overwritten"),
        (("--original", path, "--partial", "-o", tmp_path / "b.csv"), "ends in .PJNZ"),
    ):
        code, said = convert(*arguments)
        assert (code, reason in said, new.exists()) == (1, True, False), said
    code, said = convert("--original", path, "--partial", "-o", new)
    assert (code, path.read_bytes()) == (0, before)
    assert "latent TB" in said
    assert "reproject" in said
    assert (spectrumpy.open_projection(new).get("art_interruption") == 9).all()


@pytest.mark.parametrize("name", ["botswana-5.63", "malawi-6.21"])
def test_real_files_in_older_layouts(name, tmp_path):
    path = tmp_path / "old.PJNZ"
    path.write_bytes(reference("spectrum", f"{name}.PJNZ").read_bytes())
    projection = spectrumpy.open_projection(path)
    for input_id in projection.declarations:
        if input_id.startswith(("art_number", "regimen_", "children_on_", "knows_status")):
            projection.set(input_id, 0.9 * projection.get(input_id))
    plan = plan_write_back(projection, path)
    assert plan.unwritten == []
    assert len(changed_cells(plan)) > 50
    assert_close(reopened(plan), projection)


def test_edited_surveillance_data_are_listed():
    path = reference("spectrum", "botswana-5.63.PJNZ")
    projection = spectrumpy.open_projection(path)
    module = next(module for module in projection.modules if module.id == "surveillance")
    item = max(
        (item for item in module.inputs if hasattr(item, "columns")),
        key=lambda item: len(projection.get(item.id)),
    )
    projection.set(item.id, projection.get(item.id)[1:])
    assert plan_write_back(projection, path).unwritten == [
        f"{item.label}: EPP's data are not rewritten."
    ]


def test_what_a_spreadsheet_rounds_off_is_no_edit(imported):
    projection, path = imported()
    fertility = projection.get("total_fertility")
    projection.set("total_fertility", fertility * (1 + 4e-15))
    assert not plan_write_back(projection, path).unwritten
    projection.set("total_fertility", fertility * (1 + 1e-9))
    assert plan_write_back(projection, path).unwritten
