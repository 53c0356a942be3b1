"""Filling a projection's inputs from the user's tables."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from spectrumpy.api.projections import FileName
from spectrumpy.core.projection import Projection
from spectrumpy.core.records import Records
from spectrumpy.files.coverage import read_coverage_table
from spectrumpy.files.prevalence import read_curve
from spectrumpy.files.programmes import propose_programmes
from spectrumpy.files.records import matches, take_records
from spectrumpy.files.tables.proposal import answers_of, read_with
from spectrumpy.models.aim.inputs.curve import take_curve
from spectrumpy.models.hepatitis_b.inputs import coverage
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _

TABLE_PATTERNS = "*.csv *.xlsx *.xlsm *.txt *.tsv"


def read_prevalence(projection: Projection, path: FileName, *, unit: str = "") -> list[str]:
    """Take adult prevalence from an EPP .SPT, CSV or Excel file. Returns notices for the user.
    A refused file changes nothing. `unit` says whether small figures are a "percent" or a "fraction"."""
    curve = read_curve(Path(path), projection.country, unit)
    try:
        take_curve(projection.copy(), curve)
    except InputError as error:
        raise InputError(f"{curve.source}: {error}") from None
    return take_curve(projection, curve)


def read_programmes(
    projection: Projection, path: FileName, *, sheet: str = "", column: Iterable[str] = ()
) -> list[str]:
    """Take the numbers on ART and PMTCT from UNAIDS's workbook, or from a table with a row for each
    year. Read the prevalence first. Returns notices. A refused file changes nothing."""
    answers = answers_of(sheet=sheet, column=column)
    return read_with(propose_programmes, Path(path), projection, answers)


def read_table(projection: Projection, input_id: str, path: FileName) -> list[str]:
    """Replace a list, such as `mot_groups`, by the rows of a CSV or Excel table whose headings
    name its columns. Returns notices. A refused file changes nothing."""
    item = projection.declaration(input_id)
    if not isinstance(item, Records) or item.fixed_rows:
        raise InputError(_("{input} cannot be read from a table.").format(input=_(item.label)))
    return take_records(projection, item, matches(Path(path), item)[0])


def read_coverage(projection: Projection, path: FileName) -> list[str]:
    """Replace hepatitis B vaccine coverage by that of WHO and UNICEF's workbook. Returns notices.
    A refused file changes nothing."""
    percents, name = read_coverage_table(Path(path)), Path(path).name
    projection.set("hbv_workbook", coverage.packed(percents))
    for vaccine in coverage.VACCINES:
        projection.reset(f"hbv_{vaccine}")
        projection.notes[f"hbv_{vaccine}"] = N_("Read from {file}.").format(file=name)
    three, birth = np.isfinite(percents).any(axis=2).sum(axis=1)
    message = _("Countries read from {file}: {three} for three doses, {birth} for the birth dose.")
    return [message.format(file=name, three=three, birth=birth)]


@dataclass(frozen=True)
class Reader:
    """A button of an editor that fills inputs from a file."""

    label: str
    help: str
    kind: str
    patterns: str
    #: (projection, path) to notices.
    read: Callable[..., list[str]]


_COVERAGE = Reader(
    N_("Read WHO/UNICEF coverage…"),
    N_("The workbook's sheets HEPB3 and HEPBB replace the coverage of both vaccines."),
    N_("Table"),
    TABLE_PATTERNS,
    read_coverage,
)
_PROGRAMMES = Reader(
    N_("Read ART and PMTCT…"),
    N_("Numbers by year, from UNAIDS's workbook or your own table. Read the prevalence first."),
    N_("Table"),
    TABLE_PATTERNS,
    read_programmes,
)
#: By the id of the tab that they stand on.
READERS = {
    "prevalence": (
        Reader(
            N_("Read from EPP file…"),
            N_("An .SPT file. Its sub-epidemics go to the Regions tab."),
            N_("EPP output"),
            "*.spt *.SPT",
            read_prevalence,
        ),
        Reader(
            N_("Read from CSV or Excel…"),
            N_("Years and prevalence, by region if you wish, or a UNAIDS table of countries."),
            N_("Table"),
            TABLE_PATTERNS,
            read_prevalence,
        ),
    ),
    **dict.fromkeys(("art", "pmtct", "child_art", "adult_art"), (_PROGRAMMES,)),
    "hbv_hepb3": (_COVERAGE,),
    "hbv_birth_dose": (_COVERAGE,),
}
