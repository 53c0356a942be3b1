"""Files as they are on users' computers: in folders with any name, and held open by Excel."""

import errno
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

import spectrumpy
from spectrumpy import cli
from spectrumpy.files import disk
from tests import support
from tests.gui.test_safety import type_prevalence, typed

#: No code page of Windows holds all of these letters.
NAME = "Иван Қасымов, Côte d’Ivoire [2025] 100%"
HELD = "another program has it open"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """It is the user's profile too."""
    (tmp_path / NAME).mkdir()
    for variable in ("LOCALAPPDATA", "XDG_STATE_HOME"):
        monkeypatch.setenv(variable, str(tmp_path / NAME))
    return tmp_path / NAME


@contextmanager
def held(path):
    """Windows will not replace a file that is open. Elsewhere its refusal is imitated."""

    def replace(draft, target, as_usual=Path.replace):
        if target == path and not file.closed:
            raise PermissionError(errno.EACCES, "")
        return as_usual(draft, target)

    with path.open("rb") as file, pytest.MonkeyPatch.context() as patch:
        if sys.platform != "win32":
            patch.setattr(Path, "replace", replace)
        yield file


def save_as(user, path):
    user.will_choose_file(path)
    user.menu("File", "Save projection")


def test_work_is_saved_autosaved_and_reopened_under_any_name(folder, working):
    user, path = working, folder / f"{NAME}.spectrumpy"
    type_prevalence(user, 7.75)
    user.click("OK")
    assert user.window.recovery.save()
    (copy,) = folder.glob("spectrumpy/recovery/*/*.spectrumpy")
    assert typed(spectrumpy.open_projection(copy)) == 7.75
    save_as(user, path)
    user.menu("File", "Close projection")
    assert user.window.documents.recent() == [path]
    user.will_choose_file(path)
    user.menu("File", "Open projection")
    assert typed(user.projection) == 7.75


def test_a_projection_that_another_program_holds_is_kept_and_so_is_the_edit(folder, working):
    user, path = working, folder / "проект.spectrumpy"
    save_as(user, path)
    before = path.read_bytes()
    type_prevalence(user, 7.75)
    user.click("OK")
    with held(path):
        user.will_click("OK")
        user.menu("File", "Save projection")
    assert str(path) in user.messages[-1] and HELD in user.messages[-1]
    assert path.read_bytes() == before and not list(folder.glob("*.tmp"))
    assert user.window.workspace.active.is_modified
    user.menu("File", "Save projection")
    assert typed(spectrumpy.open_projection(path)) == 7.75


@pytest.mark.parametrize(
    ("command", "ending"),
    [
        (["run"], ".csv"),
        (["convert"], ".xlsx"),
        (["report", "--draws=0", "--contents=brief"], ".pdf"),
    ],
)
def test_a_command_writes_under_any_name_but_not_over_a_held_file(
    qapp, folder, capsys, command, ending
):
    source, output = folder / f"{NAME}.spectrumpy", folder / f"{NAME}{ending}"
    spectrumpy.save_projection(support.epidemic(2000, 2005), source)
    arguments = [*command, str(source), "-o", str(output)]
    output.write_bytes(b"earlier")
    with held(output):
        assert cli.main(arguments) == 1
    said = capsys.readouterr().err
    assert output.name in said and HELD in said
    assert output.read_bytes() == b"earlier"
    assert cli.main(arguments) == 0
    assert output.stat().st_size > 1000
    assert set(folder.iterdir()) == {source, output}


def test_a_save_waits_for_a_virus_scanner_that_holds_the_file_for_a_moment(folder, monkeypatch):
    path = folder / "a.csv"
    path.write_bytes(b"earlier")
    with held(path) as file:
        monkeypatch.setattr(disk.time, "sleep", lambda _seconds: file.close())
        disk.write_bytes(path, b"later")
        assert file.closed
    assert path.read_bytes() == b"later"
