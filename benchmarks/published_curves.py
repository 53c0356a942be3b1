"""Rewrite a table of docs/validation.md: projections from published curves against UNAIDS's results.

python benchmarks/published_curves.py ../shared/reference/unaids/estimates-2019.xlsx

Each country is projected from its adult prevalence and its numbers on ART, read as a user's would be,
with every other input at its default. --countries also prints each country's differences.
"""

import argparse
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import spectrumpy
from spectrumpy.core.arrays import Array
from spectrumpy.core.ranges import estimate_ranges
from spectrumpy.core.results import Key
from spectrumpy.files.prevalence import propose_prevalence
from spectrumpy.files.programmes import propose_programmes
from spectrumpy.files.tables import Table
from spectrumpy.files.tables.proposal import Proposal, Source
from spectrumpy.text.numbers import is_missing

YEARS, LAST, LATE = range(1970, 2020), 2018, 2014
FEWEST_PEOPLE, LOWEST_PREVALENCE = 20_000, 0.2
#: Our indicators at 15+, and the workbook's headings for them.
COMPARED = {
    "plhiv": "Estimated adults (15+) living with HIV",
    "new_infections": "Adults newly infected with HIV",
    "aids_deaths": "AIDS-related deaths in adults (15+)",
}
WOMEN = "Estimated women (15+) living with HIV"
#: Small figures are published as bands. Each is taken at its middle.
BANDS = {"<0.01": 0.005, "<0.1": 0.05, "<100": 50, "<200": 150, "<500": 350, "<1000": 750}
STEADY = 15
DRAWS = 100
#: Ranges are slow, so they are compared in every sixth country.
EVERY = 6


def figure(table: Table, row: int, column: int) -> float:
    text = table.rows[row][column]
    if is_missing(text):
        return np.nan
    return BANDS[text] if text in BANDS else table.number(row, column)


def published(table: Table) -> dict[str, dict[str, float]]:
    """For each country that is compared, its figures for the last year by heading."""
    headings = next(row for row in table.rows if WOMEN in row)
    found = {}
    for at, row in enumerate(table.rows):
        if row[1] and row[0] and table.number(at, 0) == LAST:
            found[row[1]] = {
                heading: figure(table, at, column)
                for column, heading in enumerate(headings)
                if heading
            }
    return {
        code: figures
        for code, figures in found.items()
        if figures["Estimated adults and children living with HIV"] > FEWEST_PEOPLE
        and figures["Adult (15-49) prevalence (%)"] >= LOWEST_PREVALENCE
    }


def from_workbook(source: Source, country: str) -> spectrumpy.Projection:
    projection = spectrumpy.new_projection(YEARS.start, YEARS[-1], country=country)
    without_pmtct = {"column:mothers": "none", "column:pmtct_coverage": "none"}
    for reader, answers in ((propose_prevalence, {}), (propose_programmes, without_pmtct)):
        proposal = Proposal(source, answers)
        take = reader(proposal, projection)
        proposal.require_settled()
        take(projection)
    return projection


@dataclass(frozen=True)
class Comparison:
    """All in percent."""

    #: Ours from UNAIDS's in the last year, for each of COMPARED.
    differences: list[float]
    #: Women's share of adults with HIV, ours less UNAIDS's.
    women: float
    #: The most that a year's infections in 2006-2017 lie from their neighbours' mean.
    roughness: float
    #: The change in infections in the first year after the figures.
    step: float

    @classmethod
    def of(cls, projection: spectrumpy.Projection, theirs: dict[str, float]) -> "Comparison":
        results, last = projection.results(), YEARS.index(LAST)
        ours = {name: results.series(name, age="15+") for name in COMPARED}
        women = results.series("plhiv", "female", "15+")[last] / ours["plhiv"][last]
        infections = ours["new_infections"] + 1e-9
        judged = infections[YEARS.index(2005) : last + 1]
        return cls(
            [100 * ours[name][last] / theirs[heading] - 100 for name, heading in COMPARED.items()],
            100 * (women - theirs[WOMEN] / theirs[COMPARED["plhiv"]]),
            np.abs(200 * judged[1:-1] / (judged[:-2] + judged[2:]) - 100).max(),
            100 * infections[last + 1] / infections[last] - 100,
        )


def summary(found: list[Comparison]) -> list[str]:
    def median(values: Array) -> str:
        return f"{np.nanmedian(np.abs(values)):.1f} ({np.nanmedian(values):+.1f})"

    def within(values: list[float]) -> str:
        return f"{sum(abs(value) <= STEADY for value in values)} of {len(values)}"

    return [
        *map(median, np.array([each.differences for each in found]).T),
        median(np.array([each.women for each in found])),
        within([each.roughness for each in found]),
        within([each.step for each in found]),
    ]


def range_ratios(projection: spectrumpy.Projection, theirs: dict[str, float]) -> list[float]:
    """The bounds of the last year's adult infections over the estimate: ours, and then UNAIDS's."""
    key, last, heading = (
        Key("new_infections", "both", "15+"),
        YEARS.index(LAST),
        COMPARED["new_infections"],
    )
    ours = (
        estimate_ranges(projection, DRAWS).bounds[key][:, last]
        / projection.results().series(*key)[last]
    )
    return [
        *ours,
        *(theirs[f"{heading} - {end} ESTIMATE"] / theirs[heading] for end in ("LOW", "HIGH")),
    ]


def late_start(projection: spectrumpy.Projection) -> list[float]:
    """Percent differences of a late start's first adult deaths and infections from an early start's:
    with the earlier figures, with none, and with no treatment in the back-projection."""
    whole, at = projection.results(), YEARS.index(LATE)
    shortened = projection.copy()
    shortened.set_years(LATE, LAST)
    typed = spectrumpy.new_projection(LATE, LAST, country=projection.country)
    typed.set("adult_prevalence", whole.series("prevalence", age="15-49")[at:-1])
    typed.set("art_number", shortened.get("art_number"))
    untreated = typed.copy()
    untreated.set("back_projection", "untreated")
    return [
        100 * late.results().series(name, age="15+")[0] / whole.series(name, age="15+")[at] - 100
        for late in (shortened, typed, untreated)
        for name in ("aids_deaths", "new_infections")
    ]


def table_of(columns: dict[str, list[Comparison]]) -> str:
    labels = (
        "Adults with HIV in 2018, %",
        "Adult infections in 2018, %",
        "Adult AIDS deaths in 2018, %",
        "Women's share of adults with HIV, points",
        f"Countries with no year's infections in 2006-17 over {STEADY}% from their neighbours' mean",
        f"Countries with infections in 2019 within {STEADY}% of 2018",
    )
    rows = [("From UNAIDS", *columns), ("---",) * (1 + len(columns))]
    rows += zip(labels, *map(summary, columns.values()), strict=True)
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workbook", type=Path)
    parser.add_argument("--countries", action="store_true")
    parser.add_argument(
        "--ranges", action="store_true", help="compare the ranges too, which is slow"
    )
    parser.add_argument("--late-start", action="store_true", help=f"compare a start in {LATE} too")
    options = parser.parse_args()
    source = Source(options.workbook)
    columns: dict[str, list[Comparison]] = {"Smoothed": [], "Met exactly": []}
    ranges, late = [], []
    for country, theirs in published(source.tables[0]).items():
        projection = from_workbook(source, country)
        columns["Smoothed"].append(found := Comparison.of(projection, theirs))
        if options.countries:
            print(country, np.round([*found.differences, found.women, found.roughness, found.step]))
        if options.late_start:
            late.append(late_start(projection))
        if options.ranges and len(columns["Smoothed"]) % EVERY == 0:
            ranges.append(range_ratios(projection, theirs))
        projection.set("prevalence_rounding", "exact")
        columns["Met exactly"].append(Comparison.of(projection, theirs))
    print(table := table_of(columns))
    if late:
        print("Median differences of a late start:", np.median(np.abs(late), axis=0).round(1))
    if ranges:
        print("Median bounds, ours and UNAIDS's:", np.nanmedian(ranges, axis=0).round(2))
    page = Path(__file__).parents[1] / "docs" / "validation.md"
    text = re.sub(r"\| From UNAIDS \|.*\n(\|.*\n)+", table, page.read_text(encoding="utf-8"))
    page.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
