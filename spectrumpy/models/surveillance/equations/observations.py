"""A sub-population's rows of data as the arrays that the likelihood reads."""

from collections.abc import Sequence

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.records import Record
from spectrumpy.models.surveillance.equations.likelihood import Data, Figures
from spectrumpy.models.surveillance.inputs.data import (
    PREVALENCE_KINDS,
    SITE_KINDS,
    SURVEY_KINDS,
    USUAL_DESIGN_EFFECT,
)

_DEVIATE = 1.959964


def figures_of(rows: Sequence[Record]) -> Figures:
    """Without a standard error, e² = design effect · x (1 - x) / n."""
    values = np.array([row["percent"] for row in rows]) / 100
    effects = [
        row.get("design_effect", USUAL_DESIGN_EFFECT) if row["kind"] in SURVEY_KINDS else 1
        for row in rows
    ]
    tested = np.array([row.get("tested", 1) for row in rows]) / effects
    given = np.array([row.get("error", 0) for row in rows]) / 100
    errors = np.where(given > 0, given, np.sqrt(values * (1 - values) / tested))
    return Figures(np.array([row["year"] for row in rows], int), values, tested, errors)


def intervals(figures: Figures) -> Array:
    """[2, figure] 95% intervals. That of a share of 0 or 1 is the exact binomial one."""
    ends = np.clip(figures.values + np.outer([-_DEVIATE, _DEVIATE], figures.errors), 0, 1)
    unseen = 1 - 0.025 ** (1 / figures.tested)
    ends[1] = np.where(figures.values == 0, unseen, ends[1])
    ends[0] = np.where(figures.values == 1, 1 - unseen, ends[0])
    return ends


def of_kinds(rows: Sequence[Record], *kinds: str) -> list[Record]:
    return [row for row in rows if row["kind"] in kinds]


def data_of(rows: Sequence[Record]) -> Data:
    """The order of the rows does not matter."""
    rows = sorted(rows, key=lambda r: (r.get("site", ""), r["kind"], r["year"], r["percent"]))
    sites = of_kinds(rows, *SITE_KINDS)
    return Data(
        sites=figures_of(sites),
        site_numbers=np.unique([row["site"] for row in sites], return_inverse=True)[1],
        is_antenatal=np.array([row["kind"] != "sentinel" for row in sites], bool),
        is_routine=np.array([row["kind"] == "anc_routine_site" for row in sites], bool),
        census=figures_of(of_kinds(rows, "anc_routine_census")),
        surveys=figures_of(of_kinds(rows, "survey")),
        incidence=figures_of(of_kinds(rows, "survey_incidence")),
        art_coverage=figures_of(of_kinds(rows, "survey_art")),
    )


def mean_prevalence(rows: Sequence[Record]) -> float:
    """A fraction: of the household surveys, or else of all the figures. NaN with none."""
    for kinds in (("survey",), PREVALENCE_KINDS):
        if total := sum(sorted(row["percent"] for row in of_kinds(rows, *kinds))):
            return total / len(of_kinds(rows, *kinds)) / 100
    return float("nan")
