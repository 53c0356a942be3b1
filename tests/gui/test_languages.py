from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QFileDialog, QLabel

from spectrumpy.gui import language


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


def test_qts_own_file_chooser_is_in_french(user):
    language.choose("fr")
    seen = []

    def read(dialog):
        seen.extend(label.text() for label in dialog.findChildren(QLabel))
        dialog.reject()

    user.will(read, QFileDialog)
    user.window.documents.choose_and_open()
    language.choose("en")
    assert any("Nom de fichier" in text for text in seen)
    assert not [text for text in seen if "Look in" in text or "Files of" in text]
