import gc
import time

import pytest
from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QToolButton

import spectrumpy
from spectrumpy.gui.background import Job
from spectrumpy.gui.charts.widget import ChartWidget
from spectrumpy.gui.editors.manager import Manager
from spectrumpy.gui.waiting import wait_for
from tests import support


@pytest.fixture
def looking(user, tmp_path):
    """Someone who has just opened a file."""
    spectrumpy.save_projection(support.epidemic(), tmp_path / "own.spectrumpy")
    user.window.documents.open(tmp_path / "own.spectrumpy")
    user.settle()
    return user


def test_figures_and_charts_lead_to_displays_which_are_raised_and_not_doubled(looking):
    window = looking.window
    assert window.is_on_overview
    figure = looking.button("AIDS deaths", window.overview).accessibleDescription().split()[0]
    deaths = support.at(looking.projection, "aids_deaths", 2020)
    assert float(figure.replace(",", "")) == pytest.approx(deaths, rel=0.05)
    looking.click("AIDS deaths", window.overview)
    first = looking.pane
    assert first.display.indicator.id == "aids_deaths"
    looking.click("Overview")
    assert looking.pane is None
    looking.click_at(window.overview.findChildren(ChartWidget)[0])
    assert looking.pane.display.indicator.id == "plhiv"
    looking.press("Ctrl+0")
    looking.click("AIDS deaths", window.overview)
    assert (looking.pane, len(window.area.panes)) == (first, 2)
    looking.menu("Window", "Close all displays")
    looking.qtbot.waitUntil(lambda: window.is_on_overview)


def test_the_overview_does_not_wait_for_its_ranges_and_gains_them(looking):
    overview = looking.window.overview
    looking.window.ranges.configure(8, 1)
    assert overview.brief.parts[0].headlines[0].bounds == ""
    looking.qtbot.waitUntil(
        lambda: overview.brief.parts[0].headlines[0].bounds != "", timeout=90_000
    )


def test_a_new_projection_is_led_to_its_epidemic(user):
    user.window.workspace.add(spectrumpy.new_projection(1980, 2005, country="Kenya"), is_saved=True)
    user.settle()
    user.click("The epidemic")
    assert user.top.page.current_input.id == "adult_prevalence"
    user.paste("1990\t2\n2000\t8")
    user.click("OK")
    assert user.window.overview.steps == []
    assert user.window.overview.brief.parts[0].heading == "HIV in 2005"


def test_search_goes_to_a_display_an_input_and_what_an_unused_input_needs(looking):
    def find(words):
        looking.press("Ctrl+F")
        looking.type(words)
        looking.press("Return")

    find("life expec")
    assert looking.pane.display.indicator.id == "life_expectancy"
    find("latent")
    assert looking.top.page.current_input.id == "latent_tb"
    looking.click("Cancel")
    find("hbv_studies")
    assert isinstance(looking.top, Manager)


def test_a_warning_expands_and_leads_to_its_input(user):
    projection = support.epidemic()
    projection.set("adult_art_unit", "number")
    projection.set("adult_art_number", 1e7)
    user.open(projection)
    rows = user.window.dock.warnings.rows
    row = next(row for row in rows if row.text() == "More adults on ART than need it")
    assert not row.details.isVisible()
    user.click_at(row)
    user.click("Go to Epidemiology > Adult ART", row)
    assert user.top.page.current_input.id == "adult_art_number"


@pytest.mark.parametrize("code", ["en", "ru", "fr"])
def test_the_toolbar_has_icons_and_fits_with_every_module(user, code):
    projection = support.epidemic()
    projection.activate(module.id for module in projection.modules)
    user.open(projection)
    user.window.language_chosen.emit(code)
    user.settle()
    user.window.resize(1366, 730)
    user.settle()
    bar = user.window.menus.toolbar
    tools = [bar.widgetForAction(action) for action in bar.actions()]
    tools = [tool for tool in tools if isinstance(tool, QToolButton)]
    assert len(tools) == 8
    assert all(tool.isVisible() and not tool.icon().pixmap(20).isNull() for tool in tools)
    assert user.window.search.isVisible()


def test_quitting_asks_about_an_export_and_cancelling_keeps_the_old_file(looking, tmp_path):
    path = tmp_path / "all.xlsx"
    looking.will_choose_file(path)
    looking.menu("File", "Export all results")
    path.write_text("earlier")
    looking.will_click("Wait")
    looking.menu("File", "Quit")
    assert looking.window.isVisible()
    looking.click("Cancel", looking.window.exports)
    assert (looking.window.exports.job.is_running, path.read_text()) == (False, "earlier")


def test_a_short_wait_lets_timers_run_and_passes_errors_on(qtbot):
    ticks = []

    def work():
        for _try in range(500):
            if ticks:
                raise spectrumpy.InputError(str(gc.isenabled()))
            time.sleep(0.01)

    QTimer.singleShot(0, lambda: ticks.append(1))
    with pytest.raises(spectrumpy.InputError, match="False"):
        wait_for(work)
    assert gc.isenabled()


def test_a_worker_that_dies_is_reported_even_if_its_pipe_stays_open(qtbot, monkeypatch):
    owner = QObject()
    job = Job(owner)
    job.start(print, ())
    monkeypatch.setattr(job._pipe, "poll", lambda: False)
    with qtbot.waitSignal(job.failed, timeout=10_000) as failed:
        job._process.kill()
    assert "stopped unexpectedly" in failed.args[0]
