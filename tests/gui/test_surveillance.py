"""From a table of clinics to the projection's epidemic, by clicks and keys."""

import sys
from pathlib import Path

import pytest

import spectrumpy
from spectrumpy.inference.parallel import cores
from tests.models.surveillance.cases import run_of, simulated
from tests.support import at

FIT = "Fit the epidemic to the surveillance data"


def test_a_new_round_is_added_once_the_user_says_so(user, tmp_path):
    user.open(
        spectrumpy.new_projection(1980, 2012, country="Malawi", modules=["aim", "surveillance"])
    )
    (tmp_path / "old.csv").write_text("Site,1992,1997\nCentral (%),4,10\n(N),400,400\n", "utf-8")
    (tmp_path / "new.csv").write_text("Site,2007,2009\nCentral (%),9,8\n(N),400,400\n", "utf-8")
    editor = user.edit("Surveillance")
    user.will_choose_file(tmp_path / "old.csv")
    user.click("Read surveillance data")
    user.click("Import")
    user.will_choose_file(tmp_path / "new.csv")
    user.click("Read surveillance data")
    assert not user.button("Import").isEnabled()
    user.pick(user.top.form.pickers["earlier"], "Keep them")
    user.click("Import")
    assert [row["percent"] for row in editor.draft.get("surveillance_data")] == [4, 10, 9, 8]


def test_data_are_read_pasted_fitted_used_and_undone(user, tmp_path):
    modules = ["aim", "surveillance"]
    user.open(spectrumpy.new_projection(1980, 2012, country="Malawi", modules=modules))
    sites = "Site,1992,1997,2002,2007\nCentral (%),4,10,12,10\n(N),400,400,400,400\n"
    (tmp_path / "s.csv").write_text(sites, "utf-8")
    editor = user.edit("Surveillance")
    user.will_choose_file(tmp_path / "s.csv")
    user.click("Read surveillance data")
    user.click("Import")
    user.tab("Data")
    user.cell(4, 0)
    user.paste("National\tHousehold survey\tDHS\t2005\t8\t\t0.2\n")
    assert len(editor.draft.get("surveillance_data")) == 5
    user.click("OK")

    user.menu("Window", "Close all displays")
    user.menu("Display", "Fit to surveillance", "Prevalence and the data")
    user.click(FIT, user.pane)
    user.qtbot.waitUntil(lambda: user.pane.content is not None, timeout=120_000)
    clinic, survey, median = user.pane.content.content.panels[0].traces
    assert clinic.is_thin and survey.bounds[:, 0] == pytest.approx([7.6, 8.4], abs=0.03)
    assert median.y[median.x == 2005] == pytest.approx(8, abs=0.2)

    user.menu("Calculate", "Use this fit")
    user.qtbot.waitUntil(lambda: run_of(user.projection).is_applied, timeout=120_000)
    assert at(user.projection, "prevalence", 2005, age="15-49") == pytest.approx(8, abs=0.2)
    assert "the fit to surveillance data" in user.projection.notes["adult_prevalence"]
    user.menu("Edit", "Undo")
    assert not user.projection.get("adult_prevalence").any() and run_of(user.projection).is_fitted
    user.edit("Surveillance", "Fit")
    user.click("Use this fit")
    user.click("OK")
    assert run_of(user.projection).is_applied


def is_alive(process):
    try:
        return Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


@pytest.mark.skipif(
    sys.platform != "linux" or cores() < 2, reason="It looks for two processes in /proc."
)
def test_cancel_stops_every_process(user):
    user.open(simulated()[0])
    user.menu("Calculate", FIT)
    tasks = user.window.tasks
    user.qtbot.waitUntil(lambda: tasks.progress.value() > 0, timeout=120_000)
    own = tasks.job._process.pid
    children = Path(f"/proc/{own}/task/{own}/children").read_text().split()
    assert len(children) >= 2
    user.click("Cancel", tasks)
    user.qtbot.waitUntil(lambda: not any(map(is_alive, children)), timeout=20_000)
    assert not user.projection.get("surveillance_fit")
