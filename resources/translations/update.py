"""Bring the .po files up to date with the program's texts, keeping the translations made so far.

python resources/translations/update.py
"""

import ast
import json
from collections.abc import Iterator
from pathlib import Path

from spectrumpy.core.i18n import LANGUAGES, catalogue
from spectrumpy.models.hepatitis_b.places import english_names

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]


def _marked(path: Path) -> Iterator[str]:
    calls = (n for n in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(n, ast.Call))
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        match call:
            case ast.Call(ast.Name("_" | "N_"), [ast.Constant(str(text))]):
                yield text


def _of_example(path: Path) -> Iterator[str]:
    recipe = json.loads(path.read_text("utf-8"))
    yield from (recipe["title"], recipe["description"], *recipe.get("notes", {}).values())
    yield recipe.get("prevalence_source", "")
    for name in ("invest_populations", "invest_programmes"):
        yield from (row["name"] for row in recipe["inputs"].get(name, ()))


def texts() -> dict[str, str]:
    """Each English text, and where it first stands."""
    found: dict[str, str] = {}
    for pattern, read in (
        ("spectrumpy/**/*.py", _marked),
        ("resources/examples/*.json", _of_example),
    ):
        for path in sorted(ROOT.glob(pattern)):
            for text in filter(None, read(path)):
                found.setdefault(text, path.relative_to(ROOT).as_posix())
    countries = json.loads((ROOT / "resources/countries/countries.json").read_text("utf-8"))
    for name in sorted({*(country["name"] for country in countries), *english_names().values()}):
        found.setdefault(name, "resources/countries")
    return found


def write(code: str, known: dict[str, str]) -> None:
    header = f"Language: {code}\nContent-Type: text/plain; charset=UTF-8\n"
    lines, before = ["# Model-translated."], ""
    for text, place in {"": "", **texts()}.items():
        lines += [f"#: {place}"] * (place != before)
        english, own = (
            json.dumps(t, ensure_ascii=False)
            for t in (text, known.get(text, "") if text else header)
        )
        lines, before = [*lines, f"msgid {english}", f"msgstr {own}", ""], place
    (HERE / f"{code}.po").write_text("\n".join(lines), "utf-8", newline="\n")


if __name__ == "__main__":
    for language in LANGUAGES.keys() - {"en"}:
        write(language, catalogue(language))
