"""Knowledge of status and viral suppression from a .PJNZ."""

from typing import NamedTuple

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.projection import Projection
from spectrumpy.core.years import Yearly
from spectrumpy.files.pjnz.source import Source
from spectrumpy.text.i18n import N_


class Place(NamedTuple):
    tag: str
    row_count: int
    #: Of the tag's rows, those that the input has.
    rows: list[int]


#: Suppression has three rows for each of children, men and women: on ART, tested and suppressed.
PLACES = {
    "knows_status_number": Place("KnowledgeOfStatusInput", 3, [0, 1, 2]),
    "viral_load_tested": Place("ViralSuppressionInput", 9, [1, 4, 7]),
    "viral_load_suppressed": Place("ViralSuppressionInput", 9, [2, 5, 8]),
    "viral_load_threshold": Place("ViralSuppressionThreshold", 1, [0]),
}
#: By the number in `KnowledgeOfStatusInputType`.
_ORIGINS = {
    0: N_("Spectrum has them from case reports."),
    1: N_("Spectrum has them from the Shiny90 model."),
    2: N_("Spectrum has them from the CSAVR model."),
    3: N_("Spectrum has them from the ECDC model."),
}


def years_held(source: Source, tag: str) -> range:
    """Up to Spectrum 6.21 the cascade has years of its own."""
    return range(2010, 2026) if source.data.suffix(tag) == "MV3" else source.years


def _figures(source: Source, place: Place) -> Array:
    years = years_held(source, place.tag)
    layouts = dict.fromkeys(("MV4", "MV3"), place.row_count)
    table = source.data.table(place.tag, layouts, len(years))[place.rows]
    return Yearly(years.start, table.clip(min=0)).during(source.years, True, True)


def read_cascade(source: Source, projection: Projection) -> None:
    for input_id, place in PLACES.items():
        with source.optional(place.tag):
            if place.tag in source.data and (figures := _figures(source, place)).any():
                figures = np.where(figures > 0, figures, projection.default(input_id))
                source.take(projection, input_id, place.tag, figures)
    origin = source.data.any_figures("KnowledgeOfStatusInputType")
    if "knows_status_number" in projection.notes and origin.size and origin[0] in _ORIGINS:
        projection.notes["knows_status_number"] += "\n" + _ORIGINS[origin[0]]
