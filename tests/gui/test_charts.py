"""Charts as they come out on paper and in files, and as they answer the mouse and keys."""

import subprocess
import sys
import xml.etree.ElementTree as ElementTree
from dataclasses import replace

import numpy as np
import openpyxl
import pypdf
import pytest
from PySide6.QtCore import QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QPainter, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import spectrumpy
from installer import contents
from spectrumpy.core.content import Area, Chart, Map, Panel, Plots, Series, Table, Target, Trace
from spectrumpy.core.exhibits import Case
from spectrumpy.gui.charts import export, style
from spectrumpy.gui.charts.drawing import Drawing
from spectrumpy.gui.charts.widget import ChartWidget
from spectrumpy.gui.printing.report import display_printout, page_layout, write_pdf
from spectrumpy.models.mot.displays import MENU
from spectrumpy.text import numbers
from spectrumpy.views.display import Kind
from spectrumpy.views.export import save_table
from spectrumpy.views.indicator_views import as_table
from tests import support
from tests.gui.user import LEFT, NONE
from tests.models.mot.test_mot import change
from tests.support import ROOT, at

YEARS = np.arange(1990, 2031)
#: A peak of two million, and then years that would be a flat line in a corner.
INFECTIONS = np.interp(YEARS, [1990, 1995, 2010, 2030], [0, 2e6, 4e4, 1e4])
OVER_YEARS = Chart("Title", "", "people", tuple(map(str, YEARS)), [Series("A", 0, INFECTIONS)])
GROUPS = Chart(
    "Title",
    "",
    "%",
    ("Unknown", "Small", "Large", "Nil", "Trace"),
    [Series("A", 0, np.array([np.nan, 12.34, 56.78, 0, 0.01]))],
    1,
    "Group",
)
BAR_KINDS = [kind for kind in Kind if "bars" in kind.value.lower()]


@pytest.fixture
def shown(qtbot):
    def show(content, kind=Kind.LINE):
        chart = ChartWidget()
        qtbot.addWidget(chart)
        chart.resize(800, 450)
        chart.show_drawing(Drawing(content, kind))
        chart.show()
        return chart

    return show


def colours(image):
    image = image.convertToFormat(QImage.Format.Format_RGB32)
    return np.frombuffer(image.constBits(), np.uint32).reshape(image.height(), -1).copy()


def svg_texts(drawing, folder):
    export.save_chart(drawing, folder / "a.svg")
    texts = ElementTree.parse(folder / "a.svg").findall(".//{*}text")
    return [text.text.strip() for text in texts]


def point(chart, place, value, view=0):
    graph = chart.views[view]
    return (graph.point(place, value) * chart.magnification(graph)).toPoint()


def drag(chart, start, end, modifier=NONE):
    QTest.mousePress(chart, LEFT, modifier, start)
    for place in ((start + end) / 2, end):
        QTest.mouseMove(chart, place)
        chart.repaint()
    QTest.mouseRelease(chart, LEFT, modifier, end)


def hover(chart, place):
    QTest.mouseMove(chart, place + QPoint(1, 0))
    QTest.mouseMove(chart, place)
    chart.repaint()
    return chart.hovered.text if chart.hovered else ""


def turn_wheel(chart, place, notches):
    buttons, phase = Qt.MouseButton.NoButton, Qt.ScrollPhase.NoScrollPhase
    turned = QPoint(0, 120 * notches)
    event = QWheelEvent(
        place, chart.mapToGlobal(place), QPoint(), turned, buttons, NONE, phase, False
    )
    QApplication.sendEvent(chart, event)


def value_range(chart, view=0):
    graph = chart.views[view]
    return pytest.approx(graph.box.viewRange()[not graph.form.is_horizontal], abs=0.01)


@pytest.mark.parametrize("kind", [Kind.LINE, *BAR_KINDS], ids=lambda kind: kind.name)
def test_dragging_across_years_rescales_to_them_and_a_double_click_resets(shown, kind):
    chart = shown(OVER_YEARS, kind)
    assert value_range(chart) == [0, 2e6]
    drag(chart, point(chart, 2009.6, 1e6), point(chart, 2030.4, 1e6))
    assert chart.views[0].visible == pytest.approx((2009.5, 2030.5))
    assert 4e4 - 1 < value_range(chart).expected[1] < 1.3e5
    QTest.mouseDClick(chart, LEFT)
    assert (chart.is_zoomed, value_range(chart)) == (False, [0, 2e6])


def test_the_wheel_zooms_about_the_pointer_and_panning_stops_at_the_last_year(shown):
    chart = shown(OVER_YEARS)
    graph = chart.views[0]
    turn_wheel(chart, point(chart, 2010, 1e6), 4)
    half = 20.5 / 1.25**4
    assert graph.visible == pytest.approx((2010 - half, 2010 + half), abs=0.1)
    drag(chart, point(chart, 2015, 1e5), point(chart, 2010, 1e5))
    assert graph.visible == pytest.approx((2015 - half, 2015 + half), abs=0.1)
    for _press in range(9):
        QTest.keyClick(chart, Qt.Key.Key_Right)
    assert graph.visible == pytest.approx((2030.5 - 2 * half, 2030.5))
    turn_wheel(chart, chart.rect().center(), 40)
    assert np.ptp(graph.visible) == pytest.approx(2)
    turn_wheel(chart, chart.rect().center(), -40)
    assert not chart.is_zoomed


def test_only_a_zoomed_and_nearly_level_line_leaves_zero_out(shown):
    level = replace(OVER_YEARS, series=[Series("A", 0, 1000.0 + YEARS - 1990)])
    for kind, lowest in ((Kind.LINE, 1010), (Kind.BARS, 0)):
        chart = shown(level, kind)
        assert value_range(chart).expected[0] == pytest.approx(0, abs=0.01)
        QTest.keyClick(chart, Qt.Key.Key_Plus)
        assert value_range(chart).expected[0] == pytest.approx(lowest, abs=0.01)


def test_the_crosshair_gives_every_projections_figure_or_says_that_there_is_none(working):
    working.open(support.epidemic(1990, 2030, "Kenya"))
    chart, kenya = working.pane.chart, working.projection
    malawi = working.window.workspace.documents[0].projection
    figures = [f"{at(each, 'plhiv', 2005):,.0f}" for each in (malawi, kenya)]
    assert hover(chart, point(chart, 2005.3, 1e5)) == "2005 (people)\nMalawi: {}\nKenya: {}".format(
        *figures
    )
    assert len(chart.hovered.points) == 2
    assert "Malawi: no figure" in hover(chart, point(chart, 2025, 1e5))


def test_the_zoom_outlasts_an_edit_and_a_new_type_and_is_what_is_saved(working, tmp_path):
    chart = working.pane.chart
    drag(chart, point(chart, 2009.5, 1e5), point(chart, 2020.4, 1e5))
    working.edit("Impacts")
    working.type("9\n")
    working.click("OK")
    working.pick(working.pane.kinds, "Vertical bars")
    texts = svg_texts(working.pane.content, tmp_path)
    assert {"2011", "2019"} <= set(texts)
    assert "2000" not in texts
    working.click("Reset zoom")
    assert "2000" in svg_texts(working.pane.content, tmp_path)


def test_both_pyramids_zoom_together_on_one_scale(working):
    working.menu("Display", "Demography", "Population by age")
    chart = working.pane.chart
    whole = value_range(chart).expected[1]
    drag(chart, point(chart, 11.6, 0), point(chart, 16.4, 0))
    left, right = chart.views
    assert left.visible == right.visible
    assert left.area.size() == right.area.size()
    assert value_range(chart, 1) == value_range(chart).expected
    assert value_range(chart).expected[1] < whole / 5
    women = at(working.projection, "population", 2020, "female", "65-69")
    assert f"Malawi, 2020 · Female: {women:,.0f}" in hover(chart, point(chart, 13, 0))


def test_a_lone_projection_is_solid_in_the_first_colour(working):
    working.click("Duplicate projection")
    assert [series.style for series in working.pane.content.content.series] == [0, 1]
    working.window.dock.list.item(0).setCheckState(Qt.CheckState.Unchecked)
    working.settle()
    (series,) = working.pane.content.content.series
    assert (series.name, series.style) == ("Malawi copy", 0)


def test_bars_of_categories_are_sorted_and_show_their_values(qapp, tmp_path):
    texts = svg_texts(Drawing(GROUPS, Kind.HORIZONTAL), tmp_path)
    assert [t for t in texts if t in GROUPS.categories] == [
        "Large",
        "Small",
        "Trace",
        "Nil",
        "Unknown",
    ]
    assert texts[-5:] == ["no figure", "0.0", "< 0.1", "12.3", "56.8"]
    kept = svg_texts(Drawing(replace(GROUPS, keeps_order=True), Kind.HORIZONTAL), tmp_path)
    assert tuple(text for text in kept if text in GROUPS.categories) == GROUPS.categories


def test_long_names_wrap_and_numbers_in_them_stay_whole(qapp, tmp_path):
    name = (
        "Partenaires réguliers des personnes qui s'injectent des drogues, pour 100\xa0000 adultes"
    )
    chart = replace(GROUPS, categories=(name, *GROUPS.categories[1:]))
    texts = svg_texts(Drawing(chart, Kind.HORIZONTAL), tmp_path)
    assert name in " ".join(texts)


def test_ticks_are_whole_numbers_in_the_users_format(qapp, tmp_path, monkeypatch):
    monkeypatch.setattr(numbers.MARKS, "decimal", ",")
    monkeypatch.setattr(numbers.MARKS, "thousands", "\xa0")
    assert {"500\xa0000", "2\xa0000\xa0000", "2000"} <= set(
        svg_texts(Drawing(OVER_YEARS), tmp_path)
    )
    tiny = replace(OVER_YEARS, series=[Series("A", 0, INFECTIONS / 1e10)])
    assert {"0,00005", "0,00020"} <= set(svg_texts(Drawing(tiny), tmp_path))


def test_a_chart_at_a_printers_resolution_is_the_chart_on_the_screen(qapp):
    def rendered(scale):
        image = QImage(400 * scale, 240 * scale, QImage.Format.Format_RGB32)
        image.setDotsPerMeterX(round(96 * scale / 0.0254))
        image.setDotsPerMeterY(round(96 * scale / 0.0254))
        with QPainter(image) as painter:
            painter.scale(scale, scale)
            Drawing(OVER_YEARS).paint(painter, QRectF(0, 0, 400, 240))
        ink = 255 - (colours(image) >> 16 & 255)
        return ink.reshape(6, 40 * scale, 10, 40 * scale).mean(axis=(1, 3))

    screen, printer = rendered(1), rendered(12)
    assert screen.max() > 10
    assert printer == pytest.approx(screen, rel=0.2, abs=2.5)


@pytest.mark.parametrize("kind", [Kind.LINE, *BAR_KINDS], ids=lambda kind: kind.name)
def test_every_type_draws_the_ranges_that_it_is_given(qapp, kind):
    (plain,) = OVER_YEARS.series
    ranged = replace(plain, bounds=np.array([INFECTIONS / 2, INFECTIONS]))
    pictures = [
        export.picture(Drawing(replace(OVER_YEARS, series=[s]), kind)) for s in (plain, ranged)
    ]
    assert (colours(pictures[0]) != colours(pictures[1])).sum() > 5000


def test_only_charts_with_ranges_claim_them():
    projection = spectrumpy.open_example("mot")
    change(projection, "msm", "mot_low", partners=1)
    case = Case("A", 0, projection.results().run("mot"))
    charts = [exhibit.make([case], "") for exhibit in MENU.exhibits[:3]]
    assert ["ranges" in chart.subtitle for chart in charts] == [True, True, False]


def test_a_line_breaks_at_a_missing_figure_and_does_not_fall_to_zero(shown):
    values = np.where((YEARS > 2000) & (YEARS < 2010), np.nan, 5.0)
    chart = shown(replace(OVER_YEARS, series=[Series("", 0, values)]))
    is_line = colours(chart.grab().toImage()) == style.colour(0).rgb()
    assert is_line[:, point(chart, 1995, 0).x()].any()
    assert not is_line[:, point(chart, 2001, 0).x() : point(chart, 2009, 0).x()].any()


def test_notes_and_targets_are_printed_and_saved(qapp, tmp_path):
    note = "Coverage is assumed to stay level. " * 12 + "\nA last caution."
    chart = replace(GROUPS, note=note, targets=(Target("The aim", 95),))
    for content in (as_table(chart), Drawing(chart, Kind.HORIZONTAL)):
        write_pdf(display_printout(content, ""), tmp_path / "a.pdf", page_layout("a4"))
        printed = " ".join(pypdf.PdfReader(tmp_path / "a.pdf").pages[0].extract_text().split())
        assert " ".join(note.split()) in printed
    assert "The aim" in printed
    assert "80" in printed.split()  # The scale takes in the target.
    save_table(as_table(chart), tmp_path / "a.xlsx")
    save_table(as_table(chart), tmp_path / "a.csv")
    assert (
        list(openpyxl.load_workbook(tmp_path / "a.xlsx").active.values)[-1][0] == "A last caution."
    )
    assert (tmp_path / "a.csv").read_text("utf-8").splitlines()[-1] == "A last caution."


def test_thin_lines_are_named_by_hovering_and_panels_of_years_zoom_together(shown, tmp_path):
    x = np.array([2000.0, 2005, 2010])
    sites = [Trace(f"Site {n}", 0, x, x * 0 + n, is_thin=True) for n in (2, 8)]
    panel = Panel("Urban", [*sites, Trace("Fit", 0, x, x * 0 + 5)])
    chart = shown(Plots("", "", [panel, replace(panel, title="Rural")]))
    assert not any("Site" in text for text in svg_texts(chart.drawing, tmp_path))
    assert hover(chart, point(chart, 2005, 8)) == "2005\nSite 8: 8"
    assert hover(chart, point(chart, 2004, 6)) == "2005\nFit: 5"
    QTest.keyClick(chart, Qt.Key.Key_Plus)
    assert [view.visible for view in chart.views] == [pytest.approx((2010 - 10 / 1.6, 2010))] * 2


def test_a_panel_can_be_logarithmic_or_leave_zero_out(shown, tmp_path):
    x, y = np.array([2000.0, 2010, 2020]), np.array([16, 0.5, 0])
    falling = Panel("", [Trace("", 0, x, y)], targets=(Target("Aim", 0.1),), is_logarithmic=True)
    cloud = Panel("", [Trace("", 0, -x, -y - 100, is_points=True)], "x", from_zero=False)
    chart = shown(Plots("", "", [falling, cloud]))
    assert {"0.1", "0.5", "1", "20"} <= set(svg_texts(chart.drawing, tmp_path))
    zero, tenth, one, ten = (chart.views[0].point(2010, value).y() for value in (0, 0.1, 1, 10))
    floor = chart.views[0].area.bottom()
    assert (zero, tenth - one) == pytest.approx((floor, one - ten))
    assert chart.views[1].visible[1] < -1990
    assert value_range(chart, 1) == [-116, -100]


def test_a_map_zooms_in_shape_and_names_the_country_under_the_pointer(shown):
    square = np.array([[0.0, 0], [20, 0], [20, 20], [0, 20], [0, 0]])
    areas = [Area("Here", 3, [square]), Area("There", np.nan, [square + 25], True)]
    chart = shown(Map("", "", areas, (1, 2, 5), table=Table("", "", "", (), [])))
    (world,) = chart.views

    def place(longitude, latitude):
        return (world.box.mapFromView(QPointF(longitude, latitude)) + world.box.pos()).toPoint()

    before = place(100, 0) - place(0, 50)
    drag(chart, place(-10, -10), place(50, 50))
    after = place(100, 0) - place(0, 50)
    assert after.x() > 2 * before.x()
    assert after.x() / after.y() == pytest.approx(before.x() / before.y(), rel=0.02)
    assert [hover(chart, place(n, n)) for n in (10, 22, 35)] == ["Here", "", "There"]


@pytest.mark.parametrize("size", [(120, 80), (2000, 90), (130, 900)])
def test_odd_charts_are_drawn_at_any_size_without_a_fault(shown, size):
    nothing = np.full(1, np.nan)
    for content in (
        Chart("", "", "", ("2020",), [Series("", 0, nothing, np.array([nothing] * 2))]),
        replace(GROUPS, series=[Series("A", 0, -GROUPS.series[0].values)], note="word " * 200),
        replace(OVER_YEARS, series=[]),
        Plots("", "", [Panel("", [Trace("", 0, np.zeros(1), nothing)], "x"), Panel("", [])]),
    ):
        for kind in (Kind.LINE, Kind.PERSPECTIVE, Kind.HORIZONTAL_3D):
            chart = shown(content, kind)
            chart.resize(*size)
            chart.zoom_in()
            hover(chart, chart.rect().center())
            assert all(np.isfinite(view.box.viewRange()).all() for view in chart.views)


def test_the_window_starts_without_pyqtgraph_and_the_frozen_build_has_what_it_imports():
    script = f"""
import sys
sys.modules.update(dict.fromkeys({contents.UNUSED_MODULES!r}))
from PySide6.QtWidgets import QApplication
from spectrumpy.gui.application import Desk
application = QApplication(["", "-platform", "offscreen"])
desk = Desk()
desk.window.grab()
assert "pyqtgraph" not in sys.modules
desk.window.documents.open_example("mot")
application.processEvents()
desk.window.grab()
assert "pyqtgraph" in sys.modules
print(*(name for name, module in sys.modules.items() if module and name.startswith("PySide6.QtOpen")))
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert set(done.stdout.split()) == set(contents.HIDDEN_MODULES)
