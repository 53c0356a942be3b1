"""What an editor shows and opens at, dragging in its chart, and dialogs on a small screen."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit, QMessageBox, QPlainTextEdit

import spectrumpy
from spectrumpy.editing.sheet import Look, Sheet
from spectrumpy.gui import prompts
from spectrumpy.gui.charts import style
from spectrumpy.gui.editors.manager import Manager
from spectrumpy.models import MODULES
from tests import support
from tests.gui.test_charts import colours, drag, point
from tests.gui.user import LEFT, NONE
from tests.support import at


@pytest.fixture
def art(user):
    """Numbers on ART from 2004 to 2011, and percents from then on."""
    user.open(support.cd4_epidemic())
    return user.edit("Programmes")


def cell(editor):
    index = editor.page.grid.currentIndex()
    return index.row(), editor.page.grid.sheet.columns[index.column()]


def test_an_editor_opens_at_the_years_that_have_data(user, art):
    grid = art.page.grid
    assert cell(art) == (0, "2004")
    assert grid.sheet.columns[grid.columnAt(1)] == "2003"
    user.tab("PMTCT")
    grid = art.page.grid
    assert (cell(art), grid.sheet.columns[grid.columnAt(1)]) == ((7, "2004"), "2003")


def test_overridden_cells_are_grey_and_the_chart_shows_what_is_used(user, art):
    grid = art.page.grid
    looks = [[grid.sheet.look(row, year - 1975) for year in (2000, 2011, 2012)] for row in (0, 2)]
    assert looks == [
        [Look.ENTERED, Look.ENTERED, Look.OVERRIDDEN],
        [Look.ENTERED, Look.OVERRIDDEN, Look.ENTERED],
    ]
    assert grid.model().index(0, 2012 - 1975).data(Qt.ItemDataRole.BackgroundRole)
    chart = art.page.chart.drawing.content
    entered, calculated = (series.values[[2011 - 1975, 2012 - 1975]] for series in chart.series)
    np.testing.assert_array_equal(entered, [100_000, np.nan])
    np.testing.assert_array_equal(
        calculated, [np.nan, at(user.projection, "on_art", 2012, "male", "15+")]
    )
    assert "2012-2020" in chart.subtitle.replace("–", "-")

    user.cell(2, 2011 - 1975)
    user.type("50\n")
    assert [grid.sheet.look(row, 2011 - 1975) for row in (0, 1)] == [Look.OVERRIDDEN, Look.ENTERED]


@pytest.mark.parametrize(
    ("tab", "ways"),
    [(tab, ways) for module in MODULES for tab in module.tabs for ways in tab.alternatives],
    ids=lambda each: getattr(each, "id", ""),
)
def test_the_grey_cells_are_those_that_change_no_result(tab, ways):
    def totals(projection):
        names = "on_art", "on_cotrimoxazole", "on_pmtct", "new_infections"
        return [projection.results().series(name).sum() for name in names]

    projection, year = support.cd4_epidemic(1995, 2012), 2010 - 1995
    projection.set("breastfeeding_rules", "5.7")  # Under which the postnatal rows apply too.
    for name in ways.input_ids:
        figure = 5 if projection.declaration(name).unit == "%" else 2000
        projection.set(name, figure * (np.arange(18) == year))
    for _way in ways.input_ids:
        sheet = Sheet(projection, tab.inputs, tab.alternatives)
        for item in map(projection.declaration, ways.input_ids):
            row = sheet.rows_of(item)[0]
            if sheet.values[row, year]:
                doubled = sheet.written(row, year, 2 * sheet.values[[row]][:, [year]])
                is_idle = totals(doubled) == totals(projection)
                assert is_idle == (sheet.look(row, year) is Look.OVERRIDDEN), item.id
                if not is_idle:
                    used = item.id
        projection = projection.copy()
        projection.set(used, 0)


def test_a_year_with_no_data_is_a_gap_and_not_zero(user):
    known = 1000 * np.isin(range(1975, 2021), [2015, 2018])
    user.open(support.cd4_epidemic(knows_status_number=known))
    editor = user.edit("95-95-95")
    assert cell(editor) == (0, "2015")
    assert np.isfinite(editor.page.chart.drawing.content.series[0].values).sum() == 2


def test_a_point_is_dragged_as_one_step_and_within_its_bounds(working):
    editor = working.edit("Epidemiology")
    chart, before = editor.page.chart, editor.draft.get("adult_prevalence")
    drag(chart, point(chart, 1997, 15), point(chart, 1999, 10))
    after = editor.draft.get("adult_prevalence")
    assert np.flatnonzero(after != before).tolist() == [1997 - 1975]
    assert after[1997 - 1975] == pytest.approx(10, abs=0.1)
    assert after[1997 - 1975] == round(after[1997 - 1975], 2)
    assert (cell(editor), chart.is_zoomed) == ((0, "1997"), False)
    working.press("Ctrl+Z")
    np.testing.assert_array_equal(editor.draft.get("adult_prevalence"), before)
    drag(chart, point(chart, 1990, 7), point(chart, 1990, -5))
    assert editor.draft.get("adult_prevalence")[1990 - 1975] == 0

    draft = editor.draft
    QTest.mousePress(chart, LEFT, NONE, point(chart, 1997, 15))
    QTest.mouseMove(chart, point(chart, 1997, 5))
    QTest.keyClick(chart, Qt.Key.Key_Escape)
    QTest.mouseRelease(chart, LEFT, NONE, point(chart, 1997, 5))
    assert editor.draft is draft
    assert editor.isVisible()


def test_a_point_of_a_series_down_the_grid_goes_to_its_own_cell(working):
    editor = working.edit("Demography")
    working.cell(0, 1)
    chart, before = editor.page.chart, editor.draft.get("base_population")
    value = before[20, 1]
    drag(chart, point(chart, 20, value), point(chart, 20, 2 * value))
    after = editor.draft.get("base_population")
    assert np.argwhere(after != before).tolist() == [[20, 1]]
    assert after[20, 1] == pytest.approx(2 * value, rel=0.03)


def test_a_point_of_a_list_with_years_is_dragged(user):
    user.open(spectrumpy.open_example("uzbekistan"))
    editor = user.edit("Investment data", "Observations")
    chart, grid = editor.page.chart, editor.page.grid
    row, year = cell(editor)
    assert ("Sex workers" in grid.sheet.lines[row].place, year) == (True, "2004")
    handle = chart.drawing.handles[0]
    drag(
        chart,
        point(chart, handle.place, handle.value),
        point(chart, handle.place, handle.value / 2),
    )
    column = grid.sheet.columns.index(f"{handle.place:.0f}")
    assert grid.sheet.values[row, column] == pytest.approx(handle.value / 2, rel=0.05)


def test_a_tabs_own_chart_is_dragged_where_it_draws_the_row(user):
    user.open(support.serosurveys()[0])
    editor = user.edit("Hepatitis B", "Three doses")
    chart, grid = editor.page.chart, editor.page.grid
    (row, _year), column = cell(editor), grid.sheet.columns.index("2015")
    drag(chart, point(chart, 2015, grid.sheet.values[row, column]), point(chart, 2015, 33))
    assert grid.sheet.typed[row, column] == pytest.approx(33, abs=1)


def test_rare_switches_are_under_advanced(user, art):
    assert not any(box.isVisible() for box in art.page.fields.boxes.values())
    user.click("Cancel")
    editor = user.edit("Advanced", "Starting and stopping ART")
    assert editor.findChild(object, "interrupters_recover").isVisible()
    user.click("Cancel")

    editor = user.edit("Demography")
    switch = editor.findChild(object, "year_convention")
    assert not switch.isVisible()
    user.click("Advanced")
    user.pick(switch, switch.itemText(1 - switch.currentIndex()))
    user.click("Advanced (1 setting changed)")
    assert not switch.isVisible()


def test_a_short_question_is_a_small_dialog_that_enter_answers(user):
    user.open(spectrumpy.open_example("mot"))
    editor = user.edit("Modes of transmission", "Low figures")
    before = editor.draft
    user.click(editor.page.tab.tools[0].label.rstrip("…"))
    question = user.top
    assert question.width() < 600
    assert question.height() < 200
    assert not question.page.verticalScrollBar().maximum()
    assert isinstance(user.focus, QLineEdit)
    user.type("10\n")
    assert user.top is editor
    assert editor.draft.changed_inputs(before) == {"mot_low", "mot_high"}


def test_dialogs_open_wholly_on_the_screen(user):
    room = user.window.screen().availableGeometry()
    dialog = Manager(user.window)
    dialog.setGeometry(room.right() - 50, room.bottom() - 50, 520, 3 * room.height())
    prompts.show(dialog)
    user.settle()
    assert room.contains(dialog.frameGeometry())
    dialog.reject()

    def read(box):
        assert room.contains(box.frameGeometry())
        assert box.findChild(QPlainTextEdit).toPlainText().count("A notice.") == 100
        user.click("OK")

    user.will(read, QMessageBox)
    prompts.tell(user.window, "A notice.\n\n" * 100)


def test_the_start_page_works_by_keyboard_with_a_visible_focus(user):
    def is_ringed(link):
        return (colours(link.grab().toImage()) == style.colour(0).rgb()).sum() > link.width()

    first = QApplication.focusWidget()
    assert (first.text(), is_ringed(first)) == ("New projection", True)
    user.press("Tab")
    assert (user.focus.text(), is_ringed(user.focus), is_ringed(first)) == (
        "Open projection",
        True,
        False,
    )
    user.press("Up", "Right", "Down")
    title = user.focus.text()
    assert user.focus.mapTo(user.window, QPoint()).x() > first.width()
    user.press("Return")
    assert user.projection.title == title
    user.menu("File", "Close projection")
    assert user.focus.text() == "New projection"
