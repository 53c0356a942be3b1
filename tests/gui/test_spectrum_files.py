"""From a Spectrum file, through the cascade, and back into one."""

import numpy as np
import pytest

import spectrumpy
from tests.files import pjnz_maker
from tests.support import DATA, at


@pytest.fixture
def original(user, tmp_path):
    blocks = pjnz_maker.with_cascade(pjnz_maker.tags(pjnz_maker.model()))
    path = pjnz_maker.write(tmp_path / "old.PJNZ", blocks)
    user.will_choose_file(path)
    user.will_click("OK")
    user.menu("File", "Open projection")
    return path


def test_an_edit_of_the_cascade_is_shown_and_goes_back_into_a_new_file(user, original, tmp_path):
    user.edit("95-95-95", "Viral suppression")
    user.cell(4, 2012 - 1975)
    user.type("19\n")
    user.click("OK")
    user.menu("Display", "95-95-95 and other targets", "95-95-95 cascade")
    assert {s.name: s.values[2] for s in user.pane.content.content.series}["Men 15+"] == 95

    user.will_choose_file(original)
    user.will_click("Save")
    user.will_choose_file(tmp_path / "new.PJNZ")
    user.menu("File", "Save into a Spectrum file")
    assert "• Virally suppressed (2012)" in user.messages[-1]
    assert "not been tried in desktop Spectrum" in user.messages[-1]

    user.will_choose_file(tmp_path / "new.PJNZ")
    user.will_click("OK")
    user.menu("File", "Open projection")
    assert "are stale" in user.messages[-1]
    assert at(user.projection, "suppressed_percent", 2012, "male", "15+") == 95


def test_what_cannot_be_written_is_listed_first_and_cancel_saves_nothing(user, original, tmp_path):
    user.edit("Impacts")
    user.cell(1, 0)
    user.type("40\n")
    user.click("OK")
    user.will_choose_file(original)
    user.will_click("Cancel")
    user.menu("File", "Save into a Spectrum file")
    assert user.messages[-1].startswith("These edits cannot be written:\n• Adults with latent TB")
    assert list(tmp_path.iterdir()) == [original]


def test_the_deaths_behind_orphans_are_a_choice(user, original):
    user.edit("Orphans")
    user.pick(user.top.findChild(object, "orphan_deaths"), "The projection's own")
    user.click("OK")
    own, imported = (
        each.results().series("orphans_total_aids")
        for each in (user.projection, spectrumpy.open_projection(original))
    )
    assert np.all(own[-3:] < imported[-3:])


def test_a_file_of_the_first_release_says_what_has_changed_until_it_is_saved(user, tmp_path):
    user.will_choose_file(DATA / "version-1.spectrumpy")
    user.will_click("OK")
    user.menu("File", "Open projection")
    assert "now follow Spectrum more closely" in user.messages[-1]
    spectrumpy.save_projection(user.projection, tmp_path / "a.spectrumpy")
    user.will_choose_file(tmp_path / "a.spectrumpy")
    user.menu("File", "Open projection")
    assert len(user.messages) == 1
