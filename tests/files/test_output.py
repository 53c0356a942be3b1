"""CSV for scripts and for Excel, and saves that fail."""

import errno
import os
import re
import sys
import tempfile
import time
from pathlib import Path

import pytest

import spectrumpy
from spectrumpy.cli import main
from spectrumpy.core.content import Figure, Row, Table
from spectrumpy.files.disk import write_bytes
from spectrumpy.text.numbers import MARKS
from spectrumpy.views.export import save_table
from tests import support
from tests.files.test_limits import members_of, zipped

regional = pytest.mark.skipif(sys.platform == "win32", reason="Windows's own settings decide.")


@pytest.fixture
def groups(tmp_path):
    text = "group,size,hiv_prevalence,partners,acts_per_partner,protected\nmsm,1000,10,5,10,50\n"
    (tmp_path / "Ош.csv").write_text(text)
    return ["mot", str(tmp_path / "Ош.csv"), "-o"]


@regional
def test_the_commands_csv_is_the_same_everywhere_unless_it_is_for_excel(groups, tmp_path):
    def written(*options):
        assert main([*groups, str(tmp_path / "r.csv"), *options]) == 0
        return (tmp_path / "r.csv").read_bytes()

    plain = written()
    assert plain.startswith(b"projection,scenario,")
    MARKS.decimal = ","
    assert written() == plain
    assert written("--excel-csv") == b"\xef\xbb\xbf" + plain.replace(b",", b";").replace(b".", b",")


@regional
def test_the_windows_csv_opens_in_a_russian_excel(tmp_path):
    MARKS.decimal = ","
    save_table(
        Table("", "", "Возраст", ("2000",), [Row("5-9", (Figure(1.5, 1),))]), tmp_path / "t.csv"
    )
    assert (tmp_path / "t.csv").read_bytes().decode() == "\ufeffВозраст;2000\r\n5–9;1,5\r\n"


def test_a_temporary_folder_that_cannot_be_used_is_named(groups, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "gone"))
    for command in (groups, ["example", "mot", "-o"]):
        assert main([*command, str(tmp_path / "r.xlsx")]) == 1
        assert re.search(
            "r.xlsx was not saved: the temporary folder .*gone", capsys.readouterr().err
        )


def test_a_forbidden_folder_is_named(groups, tmp_path, monkeypatch, capsys):
    def guarded(action):
        def act(path, *arguments, **options):
            if "secret" in path.parts:
                raise PermissionError(errno.EACCES, "Permission denied")
            return action(path, *arguments, **options)

        return act

    for name in ("stat", "open"):
        monkeypatch.setattr(Path, name, guarded(getattr(Path, name)))
    inside = str(tmp_path / "secret" / "r.csv")
    for command in ([*groups, inside], ["mot", inside, "-o", str(tmp_path / "r.csv")]):
        assert main(command) == 1
        assert "permission was refused" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("name", "words"),
    [("a" * 300 + ".spectrumpy", "name is too long"), ("a.csv", "must end in .spectrumpy")],
    ids=["long", "ending"],
)
def test_a_name_that_cannot_be_written_is_refused(tmp_path, capsys, name, words):
    assert main(["example", "mot", "-o", str(tmp_path / name)]) == 1
    assert words in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


def test_only_old_drafts_of_our_own_are_cleared(tmp_path):
    names = ".0123456789ab.tmp", ".ba9876543210.tmp", ".theirs.tmp"
    for name, age in zip(names, (600, 0, 600), strict=True):
        (tmp_path / name).touch()
        os.utime(tmp_path / name, (time.time() - age,) * 2)
    write_bytes(tmp_path / "a.csv", b"")
    assert {path.name for path in tmp_path.iterdir()} == {*names[1:], "a.csv"}


def test_a_workbook_saved_again_with_15_digits_is_unedited_but_an_edit_counts(tmp_path):
    path, projection = tmp_path / "a.xlsx", spectrumpy.new_projection(2000, 2003, modules=["mot"])
    projection.set_yearly("total_fertility", projection.years, [10 / 3, 0.1 + 2.2, 2.3, 22 / 7])
    spectrumpy.save_projection(projection, path)
    before = support.saved_document(spectrumpy.open_projection(path))
    rounded = {
        name: re.sub(rb"(?<=<v>)[0-9]+\.[0-9]+(?=</v>)", lambda own: b"%.15g" % float(own[0]), xml)
        for name, xml in members_of(path.read_bytes()).items()
    }
    path.write_bytes(zipped(rounded))
    assert support.saved_document(spectrumpy.open_projection(path)) == before
    path.write_bytes(
        zipped({n: xml.replace(b"3.33333333333333<", b"3.5<") for n, xml in rounded.items()})
    )
    assert spectrumpy.open_projection(path).get("total_fertility").tolist() == [
        3.5,
        0.1 + 2.2,
        2.3,
        22 / 7,
    ]
