"""Help, in each language."""

import re

import pytest
from PySide6.QtCore import QUrl
from PySide6.QtGui import QTextDocument

import spectrumpy
from spectrumpy.gui.help_window import PAGES, TASK_PAGES, Manual, page_file
from spectrumpy.shipped import resource
from spectrumpy.text.i18n import LANGUAGES, _
from tests import support


def first_line(manual):
    return manual.text.toPlainText().splitlines()[0]


@pytest.mark.parametrize(
    ("editor", "heading"),
    [("Demography", "Demography"), ("Epidemiology", "AIM 4"), ("Impacts", "impacts")],
)
def test_f1_opens_the_editors_page(working, editor, heading):
    dialog = working.edit(editor)
    working.press("F1")
    assert heading.lower() in first_line(dialog.findChild(Manual)).lower()


def test_f1_in_a_scenarios_programmes_opens_its_task(user):
    user.open(spectrumpy.make_scenario(support.cd4_epidemic(1975, 2015), 2010))
    dialog = user.edit("Programmes")
    user.press("F1")
    assert first_line(dialog.findChild(Manual)) == TASK_PAGES["funding-cut"]


def test_help_lists_every_page_and_the_tasks_are_in_every_language():
    assert set(PAGES) == {page.stem for page in resource("docs").glob("*.md")}
    for code in set(LANGUAGES) - {"en"}:
        assert set(TASK_PAGES) == {page.stem for page in resource("docs", code).glob("*.md")}


@pytest.mark.parametrize("code", LANGUAGES)
def test_help_shows_the_tasks_and_their_pictures_in_the_users_language(user, code):
    user.menu("Language", LANGUAGES[code])
    user.settle()
    user.press("F1")
    manual = user.window.findChild(Manual)
    for row, (page, label) in enumerate(PAGES.items()):
        manual.contents.setCurrentRow(row)
        assert len(manual.text.toPlainText()) > 300
        is_foreign = code != "en" and page not in TASK_PAGES
        assert manual.contents.item(row).text().endswith("(EN)") == is_foreign
        if page in TASK_PAGES:
            assert first_line(manual) == _(label)
            pictures = re.findall(r"\((\S+\.png)\)", page_file(page).read_text("utf-8"))
            assert pictures
            for picture in pictures:
                kind = QTextDocument.ResourceType.ImageResource
                assert manual.text.document().resource(kind, QUrl(picture)).width() > 300


def test_a_link_leads_to_its_heading_from_a_translated_page_too(user):
    user.menu("Language", "Русский")
    user.settle()
    user.press("F1")
    manual = user.window.findChild(Manual)
    bar = manual.text.verticalScrollBar()
    manual.turn_to("funding-cut")
    manual.text.anchorClicked.emit(QUrl("#если-известна-сумма"))
    assert bar.value() > 500
    manual.text.anchorClicked.emit(QUrl("../surveillance.md#the-data"))
    top = manual.text.cursorForPosition(manual.text.viewport().rect().topLeft())
    assert abs(top.blockNumber() - manual.text.headings()["the-data"].blockNumber()) <= 1
    manual.turn_to("share-a-budget")
    assert bar.value() == 0
