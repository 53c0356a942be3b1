import pytest
from PySide6.QtCore import QSettings

from spectrumpy.gui.help_window import PAGES, Manual
from spectrumpy.shipped import resource


def test_switching_keeps_the_work_and_its_undo_and_changes_words_and_numbers(working):
    working.edit("Epidemiology")
    working.cell(0, 25)
    working.type("7.75\n")
    working.click("OK")
    working.menu("Language", "Русский")
    working.settle()
    assert working.window.workspace.active.is_modified
    assert [pane.title.isascii() for pane in working.window.area.panes] == [False]
    editor = working.edit("Эпидемиология")
    assert editor.page.grid.sheet.shown(0, 25) == "7,75"
    working.cell(0, 25)
    working.type("8,125\n")
    assert editor.draft.get("adult_prevalence")[25] == 8.125
    working.click("Отмена")
    working.menu("Язык", "Français")
    working.settle()
    working.menu("Édition", "Annuler")
    assert not working.window.workspace.active.is_modified
    saved = QSettings(
        QSettings.Format.IniFormat, QSettings.Scope.UserScope, "spectrumpy", "spectrumpy"
    )
    assert saved.value("language") == "fr"


@pytest.mark.parametrize(
    ("editor", "heading"),
    [("Demography", "Demography"), ("Epidemiology", "AIM 4"), ("Impacts", "impacts")],
)
def test_f1_opens_the_editors_page(working, editor, heading):
    dialog = working.edit(editor)
    working.press("F1")
    assert heading.lower() in dialog.findChild(Manual).text.toPlainText().splitlines()[0].lower()


def test_every_page_is_in_the_manual(user):
    assert set(PAGES) == {page.stem for page in resource("docs").glob("*.md")}
    user.menu("Help", "Manual")
    manual = user.window.findChild(Manual)
    for row in range(len(PAGES)):
        manual.contents.setCurrentRow(row)
        assert len(manual.text.toPlainText()) > 300
