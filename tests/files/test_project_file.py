import errno
import json
import os
import subprocess
import sys
import zipfile

import pytest

import spectrumpy
from spectrumpy import InputError
from spectrumpy.files import project_file
from tests import support
from tests.support import assert_same_results


def edited_file(path, change):
    with zipfile.ZipFile(path) as archive:
        document = json.loads(archive.read("projection.json"))
    change(document)
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("projection.json", json.dumps(document))


@pytest.fixture
def path(tmp_path, epidemic):
    path = tmp_path / "Мои проекции" / "Малави 1.spectrumpy"
    path.parent.mkdir()
    spectrumpy.save_projection(epidemic, path)
    return path


def test_save_and_reopen_gives_the_same_projection(path, epidemic):
    epidemic.title = "Сценарий <b>1</b>"
    epidemic.notes["sex_ratio"] = "Enquête\n=1+1"
    epidemic.set("regions", ["Север"])
    epidemic.set("epidemic_type", "concentrated")
    epidemic.set("sex_ratio", 1 / 3)
    epidemic.set_yearly("adult_art_percent", range(2040, 2041), 77)
    spectrumpy.save_projection(epidemic, path)
    opened = spectrumpy.open_projection(path)
    assert (opened.title, opened.notes, opened.origin) == (
        epidemic.title,
        epidemic.notes,
        epidemic.origin,
    )
    assert_same_results(opened, epidemic)
    assert project_file.to_bytes(opened) == path.read_bytes()
    opened.set_years(1975, 2040)
    assert opened.get("adult_art_percent")[-1] == 77


def test_a_default_still_follows_its_choice_after_reopening(path):
    opened = spectrumpy.open_projection(path)
    opened.set("epidemic_start", 1990)
    assert opened.get("sex_ratio")[1995 - 1975] == 1.03


def test_a_saved_default_outlasts_a_change_of_the_default(path):
    edited_file(path, lambda document: document["inputs"]["adult_art_survival"].update(value=85))
    assert spectrumpy.open_projection(path).get("adult_art_survival") == 85


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda d: d.update(version=99), "newer spectrumpy"),
        (lambda d: d.update(format="other"), "not a spectrumpy projection"),
        (lambda d: d.pop("title"), "“title” is missing"),
        (lambda d: d.update(first_year=1), "cannot be projected"),
        (lambda d: d["inputs"]["progression"].update(value=[[1, 2]]), "expected 20 × 3 numbers"),
        (lambda d: d["inputs"]["latent_tb"].update(value=-1), "outside the range"),
        (lambda d: d["inputs"]["latent_tb"].update(years=10**12), "must lie within"),
        (lambda d: d["inputs"].update(unheard_of={}), "no input “unheard_of”"),
    ],
)
def test_a_wrong_file_is_refused_by_name(path, change, reason):
    edited_file(path, change)
    with pytest.raises(InputError, match=f"Малави 1.spectrumpy .*{reason}"):
        spectrumpy.open_projection(path)


@pytest.mark.parametrize("share", [0, 0.01, 0.5, 0.999])
def test_a_file_cut_short_is_refused(path, share):
    content = path.read_bytes()
    path.write_bytes(content[: int(share * len(content))])
    with pytest.raises(InputError, match="damaged"):
        spectrumpy.open_projection(path)


def test_a_full_disk_leaves_the_earlier_file_whole(path, epidemic, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "")

    before = path.read_bytes()
    epidemic.title = "Changed"
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="the disk is full"):
        spectrumpy.save_projection(epidemic, path)
    assert path.read_bytes() == before
    assert list(path.parent.iterdir()) == [path]


def test_a_read_only_folder_is_explained_and_a_passing_lock_is_waited_out(
    path, epidemic, monkeypatch
):
    before, replace, refusals = path.read_bytes(), os.replace, [99]

    def locked(source, target):
        refusals[0] -= 1
        if refusals[0] >= 0:
            raise PermissionError(errno.EACCES, "")
        replace(source, target)

    monkeypatch.setattr(os, "replace", locked)
    epidemic.title = "Changed"
    with pytest.raises(InputError, match="was not saved: permission was refused"):
        spectrumpy.save_projection(epidemic, path)
    assert (path.read_bytes(), list(path.parent.iterdir())) == (before, [path])
    refusals[0] = 2
    spectrumpy.save_projection(epidemic, path)
    assert spectrumpy.open_projection(path).title == "Changed"


def test_a_save_that_is_killed_leaves_the_earlier_file_whole(path):
    before = path.read_bytes()
    script = (
        "import os, sys, spectrumpy; os.fsync = lambda file: os._exit(9);"
        "spectrumpy.save_projection(spectrumpy.new_projection(2000, 2001), sys.argv[1])"
    )
    assert subprocess.run([sys.executable, "-c", script, path], check=False).returncode == 9
    assert path.read_bytes() == before


def test_every_module_reopens_with_the_same_inputs_notes_and_results(path):
    for projection in support.two_with_everything():
        spectrumpy.save_projection(projection, path)
        opened = spectrumpy.open_projection(path)
        assert support.saved_document(opened) == support.saved_document(projection)
        assert repr(list(opened.results().rows())) == repr(list(projection.results().rows()))


@pytest.mark.parametrize("version", range(1, project_file.VERSION + 1))
def test_a_file_of_each_version_opens_whole(version):
    """It uses that version's modules, and holds what their long calculations found."""
    path = support.DATA / f"version-{version}.spectrumpy"
    with zipfile.ZipFile(path) as archive:
        saved = json.loads(archive.read("projection.json"))
    assert saved["version"] == version
    opened = spectrumpy.open_projection(path)
    now = support.saved_document(opened)
    assert (now["title"], now["notes"], now["modules"]) == (
        saved["title"],
        saved["notes"],
        saved["modules"],
    )
    for name, entry in saved["inputs"].items():
        value = now["inputs"][name]["value"]
        if getattr(opened.declaration(name), "fixed_rows", None):  # Its list may have grown.
            value = [row for row in value if row in entry["value"]]
        assert value == entry["value"], name
    rows = list(opened.results().rows())
    assert {"plhiv", "mot_new_infections", "hbsag_prevalence"} <= {row.indicator for row in rows}
    assert any(row.scenario == "optimised" and row.upper > row.lower for row in rows)


@pytest.mark.parametrize("ending", ["spectrumpy", "xlsx"])
def test_a_scenario_of_a_fit_saved_in_version_2_keeps_both(ending):
    opened = spectrumpy.open_projection(support.DATA / f"version-2-scenario.{ending}")
    assert support.at(opened, "art_coverage", opened.years[-1], age="15+") == pytest.approx(
        40, abs=0.5
    )
    assert support.at(opened, "aids_deaths_against_baseline", opened.years[-1]) > 0
    assert opened.results().series("fitted_prevalence")[-10] > 0


def test_a_workbook_of_version_1_keeps_its_methods():
    opened = spectrumpy.open_projection(support.DATA / "version-1.xlsx")
    assert {
        name: opened.get(name) for name in project_file.former_defaults()
    } == project_file.former_defaults()
    assert opened.get("hbv_variation") != opened.default("hbv_variation")
    assert "hbsag_prevalence" in {row.indicator for row in opened.results().rows()}
