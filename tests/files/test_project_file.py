import errno
import json
import os
import zipfile

import pytest

import spectrumpy
from spectrumpy import InputError
from spectrumpy.files import project_file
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
