"""Nothing is lost: recovery, files changed by others, damaged files and the program's own faults."""

import shutil
import sys

import pytest
from PySide6.QtWidgets import QMessageBox

import spectrumpy
from spectrumpy.api.faults import state_folder
from spectrumpy.gui.application import FaultHandler
from tests import support


def copies():
    return sorted(state_folder().glob("recovery/*/*.spectrumpy"))


def type_prevalence(user, text):
    user.edit("Epidemiology")
    user.cell(0, 25)
    user.type(f"{text}\n")


def typed(projection):
    return projection.get("adult_prevalence")[25]


@pytest.fixture
def path(user, tmp_path):
    path = tmp_path / "Мои файлы" / "проект 1.spectrumpy"
    path.parent.mkdir()
    spectrumpy.save_projection(support.epidemic(), path)
    user.will_choose_file(path)
    user.menu("File", "Open projection")
    return path


@pytest.fixture
def crashed(user, path, qtbot):
    """A program died with a figure typed in an editor that was still open."""
    type_prevalence(user, 7.75)
    user.window.recovery.timer.start(1)
    qtbot.waitUntil(lambda: bool(copies()))
    left = state_folder() / "recovery" / "dead"
    shutil.copytree(copies()[0].parent, left, ignore=shutil.ignore_patterns("lock"))
    user.window.recovery.timer.stop()
    user.click("Cancel")
    user.menu("File", "Close projection")
    assert [each.parent for each in copies()] == [left]
    return left


def test_what_was_typed_before_a_crash_is_recovered_and_saves_to_its_file(user, path, crashed):
    user.will_click("Recover")
    user.window.recovery.offer()
    assert typed(user.projection) == 7.75
    assert user.window.workspace.active.is_modified
    assert not crashed.exists()
    assert len(copies()) == 1
    assert typed(spectrumpy.open_projection(path)) != 7.75
    user.menu("File", "Save projection")
    assert typed(spectrumpy.open_projection(path)) == 7.75
    assert copies() == []


@pytest.mark.parametrize(("answer", "is_kept"), [("Cancel", True), ("Discard", False)])
def test_recovery_can_be_put_off_or_declined(user, crashed, answer, is_kept):
    user.will_click(answer)
    user.window.recovery.offer()
    assert not user.window.workspace.documents
    assert crashed.exists() == is_kept


def test_a_running_programs_copies_are_left_alone(user, path):
    from spectrumpy.gui.recovery import Recovery

    type_prevalence(user, 7.75)
    user.click("OK")
    assert user.window.recovery.save()
    Recovery(user.window, user.window.workspace).offer()
    assert (user.messages, len(copies())) == ([], 1)


def test_a_file_changed_by_someone_else_is_not_silently_overwritten(user, path):
    theirs = support.epidemic()
    theirs.title = "Theirs"
    spectrumpy.save_projection(theirs, path)
    type_prevalence(user, 7.75)
    user.click("OK")
    user.will_click("Cancel")
    user.menu("File", "Save projection")
    assert "was changed by someone else" in user.messages[0]
    assert spectrumpy.open_projection(path).title == "Theirs"
    user.will_click("Overwrite their changes")
    user.menu("File", "Save projection")
    user.menu("File", "Save projection")
    assert typed(spectrumpy.open_projection(path)) == 7.75


def test_a_damaged_file_leaves_the_open_projections_alone(user, path):
    before, damaged = user.projection, path.with_name("cut.spectrumpy")
    damaged.write_bytes(path.read_bytes()[:5000])
    user.will_choose_file(damaged)
    user.will_click("OK")
    user.menu("File", "Open projection")
    assert "cut.spectrumpy is not a spectrumpy projection, or is damaged" in user.messages[0]
    assert [each.projection for each in user.window.workspace.documents] == [before]


def test_an_unexpected_error_is_shown_and_logged_and_the_work_can_be_saved(
    user, path, monkeypatch, qtbot
):
    type_prevalence(user, 7.75)
    user.click("OK")
    monkeypatch.setattr(spectrumpy.api, "without_aids", lambda projection: 1 / 0)
    monkeypatch.setattr(sys, "excepthook", FaultHandler())
    user.will(lambda _box: user.click("OK"), QMessageBox)
    user.menu("Edit", "Make no-AIDS twin")
    qtbot.waitUntil(lambda: bool(user.messages))
    assert "still open, and can be saved" in user.messages[0]
    assert "Traceback" not in user.messages[0]
    assert "ZeroDivisionError" in (state_folder() / "errors.log").read_text(encoding="utf-8")
    user.menu("File", "Save projection")
    assert typed(spectrumpy.open_projection(path)) == 7.75
