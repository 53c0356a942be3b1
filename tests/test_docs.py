import re
from pathlib import Path

import pytest

import spectrumpy
from docs import generate
from installer import contents
from spectrumpy.text.i18n import catalogue
from tests.support import ROOT

DOCS, README = ROOT / "docs", ROOT / "README.md"
PAGES = sorted(DOCS.rglob("*.md"))
TASKS = sorted(page.name for page in (DOCS / "ru").glob("*.md"))
#: How a page in each language says that it is model-translated.
TRANSLATIONS = {"ru": "переведена моделью", "fr": "traduite par un modèle"}


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def links(page):
    """Those within the project."""
    return re.findall(r"\]\((?!https?://)([^)]+)\)", page.read_text("utf-8"))


def anchors(page):
    headings = re.findall(r"^#+ (.+)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def plain(label):
    return label.replace("&", "").rstrip("… ")


def labels(page):
    bold = re.findall(r"\*\*(.+?)\*\*", page.read_text("utf-8").replace("\n", " "))
    return {" ".join(re.split(" +", label)) for path in bold for label in path.split(" > ")}


def outline(page):
    """Its headings, steps, points, pictures and rows, and the pages that it leads to."""
    marks = re.findall(r"^(#+ |\d+\. |- |!\[|\|)", page.read_text("utf-8"), re.MULTILINE)
    return marks, [link.partition("#")[0].rpartition("/")[2] for link in links(page)]


@pytest.mark.parametrize("name", generate.PAGES)
def test_the_reference_pages_are_up_to_date(name):
    assert (DOCS / name).read_text("utf-8") == "\n".join(generate.PAGES[name]()), (
        "Run docs/generate.py."
    )


@pytest.mark.parametrize("page", [README, *PAGES], ids=name_of)
def test_every_link_and_picture_leads_somewhere(page):
    for link in links(page):
        path, _, heading = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists(), link
        assert not heading or heading in anchors(target), link


def test_the_readme_lists_every_page():
    listed = {ROOT / link.partition("#")[0] for link in links(README)}
    assert set(PAGES) <= listed


def test_every_picture_is_used_small_and_in_its_pages_language():
    used = set()
    for page in (README, *PAGES):
        code = page.parent.name if page.parent.name in TRANSLATIONS else "en"
        for link in links(page):
            if link.endswith(".png"):
                picture = (page.parent / link).resolve()
                assert picture.parent == DOCS / "images" / code, (page, link)
                assert picture.stat().st_size < 120_000, link
                used.add(picture)
    assert used == {file for file in (DOCS / "images").rglob("*") if file.is_file()}


@pytest.mark.parametrize("name", TASKS)
def test_what_a_task_page_sets_in_bold_is_a_label_of_the_window(name):
    assert labels(DOCS / name) - {plain(text) for text in catalogue("ru")} <= {"95-95-95"}


@pytest.mark.parametrize("code", TRANSLATIONS)
@pytest.mark.parametrize("name", TASKS)
def test_a_translated_page_has_the_same_steps_with_the_windows_own_labels(name, code):
    english, page = DOCS / name, DOCS / code / name
    assert TRANSLATIONS[code] in page.read_text("utf-8")
    assert outline(page) == outline(english)
    wanted, shown = labels(english), labels(page)
    pairs = {(plain(text), plain(own)) for text, own in catalogue(code).items()}
    found = {(text, own) for text, own in pairs if text in wanted and own in shown}
    assert wanted - {text for text, own in found} <= {"95-95-95"}
    assert shown - {own for text, own in found} <= {"95-95-95"}


def test_the_api_page_names_the_public_api_and_its_example_runs():
    text = (DOCS / "api.md").read_text("utf-8")
    assert all(f"`{name}" in text for name in spectrumpy.__all__)
    example = re.search(r"```python\n(.*?)```", text, re.DOTALL)[1]
    names = {}
    exec(example, names)
    assert list(names["table"].columns[:2]) == ["scenario", "indicator"]
    assert len(names["table"]) == len(list(names["scenario"].results().rows()))
    assert names["deaths"][-1] > 0


def test_the_frozen_build_carries_every_page_and_picture():
    carried = {Path(file): Path(folder) for file, folder in contents.data_files()}
    for file in (*PAGES, *DOCS.rglob("*.png")):
        assert carried[file] == Path("spectrumpy", "resources", file.parent.relative_to(ROOT))
