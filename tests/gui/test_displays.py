import xml.etree.ElementTree as ElementTree

import numpy as np
import pypdf
import pytest
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from spectrumpy.core.content import Map, Table
from spectrumpy.gui.charts import style
from spectrumpy.gui.displays.configure import ConfigureDialog
from spectrumpy.models import MODULES
from spectrumpy.views.display import Kind, displays_of
from tests import support
from tests.models.surveillance.cases import fitted
from tests.support import at


def pixels(image):
    image = image.convertToFormat(QImage.Format.Format_RGB32)
    return np.frombuffer(image.constBits(), np.uint32).copy()


def has_colour(image, number):
    return (pixels(image) == style.colour(number).rgb()).sum() > 20


@pytest.mark.parametrize(
    "menu", [menu for module in MODULES for menu in module.menus], ids=lambda m: m.id
)
def test_every_indicator_in_every_display_type(user, menu):
    own = {"surveillance": fitted, "scenario": support.funding_cut}.get(menu.id)
    for projection in [own()] if own else support.two_with_everything():
        user.open(projection)
    user.window.ranges.configure(2, 1)
    displays = list(displays_of(menu, MODULES))
    for display in displays:
        user.menu("Window", "Close all displays")
        user.menu("Display", *([menu.label] if len(displays) > 1 else []), display.label)
        for kind in display.kinds:
            if len(display.kinds) > 1:
                user.pick(user.pane.kinds, kind.value)
            content = user.pane.content
            if kind is Kind.TABLE:
                assert isinstance(content, Table), display.label
                texts = (text for row in content.rows for text in (*row.cells, row.text))
                has_figures = any(str(cell) for row in content.rows for cell in row.cells)
                is_checklist = display.label == "What is still needed"
                assert any(texts) if is_checklist else has_figures, display.label
            else:
                assert content.kind is kind
                image = user.pane.chart.grab().toImage()
                if isinstance(content.content, Map):
                    assert not has_colour(image, 0)
                    assert (pixels(image) != style.PAPER.rgb()).mean() > 0.1
                else:
                    assert has_colour(image, 0) or has_colour(image, 1), (display.label, kind)


def test_a_right_click_changes_sex_age_and_years(working):
    for path in (("Sex", "Female"), ("Age", "Ages 15-49"), ("Years", "Every 10 years")):
        working.right_click(working.pane, *path)
    chart = working.pane.content.content
    assert (chart.subtitle, chart.categories[0]) == ("Female · Ages 15-49", "1980")
    assert chart.series[0].values[-1] == at(working.projection, "plhiv", 2020, "female", "15-49")


def test_hovering_shows_the_value(working):
    chart = working.pane.chart
    QTest.mouseMove(chart, chart.rect().center())
    year, reading = chart.hovered[1].split("\n")[:2]
    assert f"{at(working.projection, 'plhiv', int(year[:4])):,.0f}" in reading


def test_pyramids_step_through_the_years(working):
    working.menu("Display", "Demography", "Population by age")
    for button, year in (("Previous", 2019), ("First", 1975), ("Next", 1976), ("Last", 2020)):
        working.click(button, working.pane)
        assert working.pane.content.content.sides[1].name == f"Malawi, {year}"
    assert not working.button("Next", working.pane).isEnabled()


def test_with_three_projections_a_pyramid_asks_which_two(working):
    def choose(dialog):
        working.pick(dialog.sides[1], "Malawi copy, no AIDS")
        working.click("OK")

    working.click("Duplicate projection")
    working.click("Make no-AIDS twin")
    working.will(choose, ConfigureDialog)
    working.menu("Display", "Demography", "Population by age")
    assert [side.style for side in working.pane.content.content.sides] == [0, 2]


def test_windows_tile_cascade_and_are_listed(working):
    working.menu("Display", "Demography", "Births")
    working.menu("Window", "Tile")
    one, other = working.window.area.subWindowList()
    assert not one.geometry().intersects(other.geometry())
    working.menu("Window", "Cascade")
    assert one.geometry().intersects(other.geometry())
    working.menu("Window", one.windowTitle())
    assert working.pane is one.widget()


def test_a_chart_is_copied_and_saved_in_three_formats(working, tmp_path):
    working.projection.title = "<b>Сценарий</b> & co"
    working.click("Duplicate projection")
    working.click("Copy", working.pane)
    assert has_colour(QApplication.clipboard().image(), 1)
    for name in ("a.png", "a.svg", "a.pdf"):
        working.will_choose_file(tmp_path / name)
        working.click("Save as", working.pane)
    assert has_colour(QImage(str(tmp_path / "a.png")), 0)
    words = ElementTree.parse(tmp_path / "a.svg").getroot().itertext()
    assert "<b>Сценарий</b> & co" in "".join(map(str.strip, words))
    assert "<b>Сценарий</b>" in pypdf.PdfReader(tmp_path / "a.pdf").pages[0].extract_text()


def test_a_table_is_copied_whole_or_as_the_selected_block(working):
    working.pick(working.pane.kinds, "Table")
    working.click("Copy", working.pane)
    assert len(QApplication.clipboard().text().splitlines()) == 47
    working.cell(0, 0, to=(1, 0), grid=working.pane.table.view)
    working.press("Ctrl+C")
    assert QApplication.clipboard().text() == "Year\tMalawi\n1975\t0\n1976\t0\n"


def test_ranges_run_in_the_background_can_be_cancelled_and_follow_an_edit(working):
    bar = working.window.ranges

    def bounds():
        return working.pane.content.content.series[0].bounds

    bar.configure(5000, 1)
    working.right_click(working.pane, "Show 95% ranges")
    working.qtbot.waitUntil(lambda: bar.progress.value() > 0, timeout=60_000)
    working.click("Cancel", bar)
    assert (bar.job.is_running, bounds(), working.pane.note.text()) == (
        False,
        None,
        "The ranges were cancelled.",
    )

    bar.configure(20, 1)
    working.click("Calculate ranges")
    working.qtbot.waitUntil(lambda: bounds() is not None, timeout=60_000)
    assert bounds()[0, -1] < at(working.projection, "plhiv", 2020) < bounds()[1, -1]
    working.edit("Impacts")
    working.type("9\n")
    working.click("OK")
    assert bounds() is None
    assert bar.job.is_running
