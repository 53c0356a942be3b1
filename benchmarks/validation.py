"""Rewrite the table in docs/validation.md from real Spectrum files and their stored results.

python benchmarks/validation.py ../shared/reference/spectrum
"""

import csv
import re
import sys
from pathlib import Path

import spectrumpy

COLUMNS = {
    "Population": ("population", "all"),
    "Adults with HIV": ("plhiv", "15+"),
    "Adult infections": ("new_infections", "15+"),
    "Adult deaths": ("aids_deaths", "15+"),
    "Children with HIV": ("plhiv", "0-14"),
    "Child infections": ("new_infections", "0-14"),
    "Child deaths": ("aids_deaths", "0-14"),
    "Maternal orphans": ("orphans_maternal", "0-17"),
    "Paternal orphans": ("orphans_paternal", "0-17"),
}


def largest_difference(
    projection: spectrumpy.Projection, stored: Path, indicator: str, age: str
) -> tuple[float, int]:
    """In percent, with its year, from 1990 and among figures of 100 or more. Year 0 if there are none."""
    ours = dict(
        zip(projection.years, projection.results().series(indicator, "both", age), strict=True)
    )
    with stored.open(encoding="utf-8", newline="") as file:
        rows = [
            r
            for r in csv.DictReader(file)
            if (r["indicator"], r["sex"], r["age"]) == (indicator, "both", age)
        ]
    theirs = {int(row["year"]): float(row["value"]) for row in rows}
    differences = [
        (100 * (ours[y] / value - 1), y)
        for y, value in theirs.items()
        if y >= 1990 and value >= 100
    ]
    return max(differences, key=lambda pair: abs(pair[0]), default=(0, 0))


def main(folder: Path) -> None:
    lines = [f"| File | {' | '.join(COLUMNS)} |", "| --- " * (len(COLUMNS) + 1) + "|"]
    for stored in sorted(folder.glob("*.expected.csv")):
        name = stored.name.removesuffix(".expected.csv")
        projection = spectrumpy.open_projection(folder / f"{name}.PJNZ")
        found = [
            largest_difference(projection, stored, *key)
            if key[0] in projection.results().indicators
            else (0, 0)
            for key in COLUMNS.values()
        ]
        lines.append(
            f"| {name} | {' | '.join(f'{gap:+z.2f} ({year})' if year else '–' for gap, year in found)} |"
        )
    page = Path(__file__).resolve().parents[1] / "docs" / "validation.md"
    table = "\n".join(lines) + "\n"
    page.write_text(
        re.sub(r"\| File \|.*\n(\|.*\n)*", table, page.read_text("utf-8"), count=1), "utf-8"
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]))
