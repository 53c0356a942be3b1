"""Bring the .po files up to date with the program's texts, keeping the translations made so far,
and compile them to the .mo files that the program reads.

python resources/translations/update.py
"""

import ast
import io
import json
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog, mofile, pofile

import spectrumpy
from spectrumpy.models.hepatitis_b.inputs.places import english_names
from spectrumpy.text.i18n import LANGUAGES

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
#: An English text, or its singular and plural.
Text = str | tuple[str, str]


def _marked(path: Path) -> Iterator[Text]:
    calls = (n for n in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(n, ast.Call))
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        match call:
            case ast.Call(ast.Name("_" | "N_"), [ast.Constant(str(text))]):
                yield text
            case ast.Call(
                ast.Name("ngettext"), [ast.Constant(str(one)), ast.Constant(str(many)), _]
            ):
                yield one, many


def _of_example(path: Path) -> Iterator[str]:
    recipe = json.loads(path.read_text("utf-8"))
    yield from (recipe["title"], recipe["description"], *recipe.get("notes", {}).values())
    yield recipe.get("prevalence_source", "")
    for name in ("invest_populations", "invest_programmes", "invest_sources"):
        yield from (row["name"] for row in recipe["inputs"].get(name, ()))


def texts() -> dict[Text, str]:
    """Each English text, and where it first stands."""
    found: dict[Text, str] = {}
    for pattern, find in (
        ("spectrumpy/**/*.py", _marked),
        ("resources/examples/*.json", _of_example),
    ):
        for path in sorted(ROOT.glob(pattern)):
            for text in filter(None, find(path)):
                found.setdefault(text, path.relative_to(ROOT).as_posix())
    countries = json.loads((ROOT / "resources/countries/countries.json").read_text("utf-8"))
    for name in sorted({*(country["name"] for country in countries), *english_names().values()}):
        found.setdefault(name, "resources/countries")
    return found


def read(code: str) -> Catalog:
    with (HERE / f"{code}.po").open("rb") as file:
        return pofile.read_po(file, locale=code)


def compiled(catalogue: Catalog) -> bytes:
    content = io.BytesIO()
    mofile.write_mo(content, catalogue)
    return content.getvalue()


def write(known: Catalog) -> None:
    """The dates are kept, so that the files change only when a text does."""
    code = str(known.locale)
    fresh = Catalog(
        code,
        header_comment="# Model-translated.",
        project="spectrumpy",
        version=spectrumpy.__version__,
        msgid_bugs_address="spectrumpy",
        creation_date=known.creation_date,
        revision_date=known.creation_date,
        last_translator="Model-translated",
        language_team=code,
        fuzzy=False,
    )
    fresh.mime_headers = [("Plural-Forms", known.plural_forms)]
    for text, place in texts().items():
        old = known.get(text)
        fresh.add(text, old.string if old else None, locations=[(place, 0)]).flags.clear()
    with (HERE / f"{code}.po").open("wb") as file:
        pofile.write_po(file, fresh, width=0, include_lineno=False)
    (HERE / f"{code}.mo").write_bytes(compiled(read(code)))


if __name__ == "__main__":
    for language in LANGUAGES.keys() - {"en"}:
        write(read(language))
