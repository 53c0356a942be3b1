import re

import pytest

import spectrumpy
from docs import generate
from tests.support import ROOT

DOCS = ROOT / "docs"


@pytest.mark.parametrize("name", generate.PAGES)
def test_the_reference_pages_are_up_to_date(name):
    assert (DOCS / name).read_text("utf-8") == "\n".join(generate.PAGES[name]()), (
        "Run docs/generate.py."
    )


def test_every_link_leads_somewhere_and_the_readme_lists_every_page():
    pages = [ROOT / "README.md", *DOCS.glob("*.md")]
    for page in pages:
        for target in re.findall(r"\]\((?!https:)([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), (page.name, target)
    assert all(f"docs/{page.name}" in pages[0].read_text("utf-8") for page in pages[1:])


def test_the_api_page_names_the_public_api_and_its_example_runs():
    text = (DOCS / "api.md").read_text("utf-8")
    assert all(f"`{name}" in text for name in spectrumpy.__all__)
    example = re.search(r"```python\n(.*?)```", text, re.DOTALL)[1]
    names = {}
    exec(example, names)
    assert list(names["table"].columns[:2]) == ["scenario", "indicator"]
    assert len(names["table"]) == len(list(names["scenario"].results().rows()))
    assert names["deaths"][-1] > 0
