import io
import re
from string import Formatter

import pytest
from babel.messages.mofile import read_mo

import spectrumpy
from resources.translations import update
from spectrumpy.cli import main
from spectrumpy.models.demography.countries import countries, find_country
from spectrumpy.text import i18n
from tests import support

OTHERS = pytest.mark.parametrize("code", ["ru", "fr"])


@pytest.fixture(scope="module")
def texts():
    return update.texts()


def forms(text):
    return [text] if isinstance(text, str) else list(text)


def fields(text):
    return {part[1:] for part in Formatter().parse(text) if part[1] is not None}


@OTHERS
def test_every_text_is_translated_and_none_is_left_over(texts, code):
    own = {message.id: forms(message.string) for message in update.read(code) if message.id}
    assert [text for text in texts if not all(own.get(text, [""]))] == []
    assert own.keys() == texts.keys(), "Run resources/translations/update.py."


@OTHERS
def test_the_compiled_catalogue_is_that_of_the_po_file(code):
    def messages(content):
        return {
            m.id if isinstance(m.id, str) else m.id[0]: m.string
            for m in read_mo(io.BytesIO(content))
            if m.id
        }

    shipped = (update.HERE / f"{code}.mo").read_bytes()
    assert messages(shipped) == messages(update.compiled(update.read(code)))


@OTHERS
def test_translations_keep_their_fields_and_access_keys(code):
    for text, own in (
        (forms(message.id)[-1], own)
        for message in update.read(code)
        for own in forms(message.string)
        if message.id
    ):
        assert (fields(own), own.count("%%")) == (fields(text), text.count("%%")), text
        assert len(re.findall(r"&\w", own)) == len(re.findall(r"&\w", text)), text


@OTHERS
def test_a_country_is_found_by_the_name_that_is_shown(code):
    assert [find_country(i18n.catalogue(code)[each.name]) for each in countries()] == list(
        countries()
    )


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("en", ["draw,", "draws,", "draws,", "draws,"]),
        ("ru", ["выборка,", "выборки,", "выборок,", "выборка,"]),
        ("fr", ["tirage,", "tirages,", "tirages,", "tirages,"]),
    ],
)
def test_a_count_takes_its_languages_plural(code, words):
    i18n.set_language(code)
    texts = (
        "95% ranges from {draws} draw, seed {seed}",
        "95% ranges from {draws} draws, seed {seed}",
    )
    for count, word in zip((1, 3, 11, 21), words, strict=True):
        assert word in i18n.ngettext(*texts, count)


def test_the_glossary_agrees_with_the_catalogues():
    page = (support.ROOT / "docs" / "languages.md").read_text("utf-8")
    rows = re.findall(r"^\| (.+) \| (.+) \| (.+) \|$", page, re.MULTILINE)[2:]
    assert len(rows) > 30
    assert rows == [
        (row[0], *(i18n.catalogue(code)[row[0]] for code in ("ru", "fr"))) for row in rows
    ]


def test_files_are_the_same_in_every_language_and_notes_are_read_in_each(tmp_path):
    (tmp_path / "p.csv").write_text("1990,1\n2000,5\n")
    project, results, written = tmp_path / "a.spectrumpy", tmp_path / "a.csv", set()
    for code in i18n.LANGUAGES:
        i18n.set_language(code)
        new = [
            "new",
            "--country",
            "UA",
            "--years",
            "1990-1995",
            "--prevalence",
            str(tmp_path / "p.csv"),
        ]
        assert (
            main([*new, "-o", str(project)]) == main(["run", str(project), "-o", str(results)]) == 0
        )
        written.add((project.read_bytes(), results.read_bytes()))
    assert len(written) == 1
    i18n.set_language("ru")
    note = i18n.note_text(
        spectrumpy.open_projection(project).notes["total_fertility"] + "\nMy own line."
    )
    assert "Украина" in note
    assert "Variant" not in note
    assert note.endswith("\nMy own line.")


@pytest.mark.parametrize(
    ("setting", "code"), [("ru_UA.UTF-8", "ru"), ("fr_CI", "fr"), ("pt_BR", "en")]
)
def test_the_systems_language_is_followed(monkeypatch, setting, code):
    monkeypatch.setenv("LANGUAGE", setting)
    assert i18n.system_language() == code
