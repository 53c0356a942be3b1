"""Filling a projection's inputs from the user's tables.

Each function returns notices that say what was read, in which unit, and what was left out. A file
that can be read in two ways is refused, with the arguments that would settle it. A refused file
changes nothing.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TypedDict, Unpack

from spectrumpy.api.projections import FileName
from spectrumpy.core.projection import Projection
from spectrumpy.core.records import Records
from spectrumpy.files.coverage import propose_coverage
from spectrumpy.files.prevalence import propose_prevalence
from spectrumpy.files.programmes import propose_programmes
from spectrumpy.files.records import propose_records
from spectrumpy.files.surveillance.table import propose_surveillance
from spectrumpy.files.tables import proposal
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _

TABLE_PATTERNS = "*.csv *.xlsx *.xlsm *.xlsb *.xls *.ods *.txt *.tsv"


class Said(TypedDict, total=False):
    """What the user says of a table, as on the command line."""

    sheet: str
    block: str
    column: str | Iterable[str]
    unit: str | Iterable[str]
    group: str | Iterable[str]
    earlier: str


def read(reader: proposal.Reader, projection: Projection, path: FileName, said: Said) -> list[str]:
    return proposal.read_with(reader, Path(path), projection, proposal.answers_of(**said))


def read_prevalence(projection: Projection, path: FileName, **said: Unpack[Said]) -> list[str]:
    """Take adult prevalence from an EPP .SPT file or a table."""
    return read(propose_prevalence, projection, path, said)


def read_programmes(projection: Projection, path: FileName, **said: Unpack[Said]) -> list[str]:
    """Take the numbers on ART and PMTCT from UNAIDS's workbook, or from a table with a row for each
    year. Read the prevalence first."""
    return read(propose_programmes, projection, path, said)


def read_table(
    projection: Projection, input_id: str, path: FileName, **said: Unpack[Said]
) -> list[str]:
    """Replace a list, such as `mot_groups`, by the rows of a table whose headings name its columns."""
    item = projection.declaration(input_id)
    if not isinstance(item, Records) or item.fixed_rows:
        raise InputError(_("{input} cannot be read from a table.").format(input=_(item.label)))
    if input_id == "surveillance_data":
        return read(propose_surveillance, projection, path, said)
    return read(partial(propose_records, item=item), projection, path, said)


def read_coverage(projection: Projection, path: FileName, **said: Unpack[Said]) -> list[str]:
    """Replace hepatitis B vaccine coverage by that of WHO and UNICEF's workbook."""
    return read(propose_coverage, projection, path, said)


@dataclass(frozen=True)
class Reader:
    """A button of an editor that fills inputs from a file."""

    label: str
    help: str
    kind: str
    patterns: str
    propose: proposal.Reader


_COVERAGE = Reader(
    N_("Read WHO/UNICEF coverage…"),
    N_("The workbook's sheets HEPB3 and HEPBB replace the coverage of both vaccines."),
    N_("Table"),
    TABLE_PATTERNS,
    propose_coverage,
)
_PROGRAMMES = Reader(
    N_("Read ART and PMTCT…"),
    N_("Numbers by year, from UNAIDS's workbook or your own table. Read the prevalence first."),
    N_("Table"),
    TABLE_PATTERNS,
    propose_programmes,
)
_SURVEILLANCE = Reader(
    N_("Read surveillance data…"),
    N_("A row for each figure, or sites by years. It adds the sub-populations that it names."),
    N_("Table"),
    TABLE_PATTERNS,
    propose_surveillance,
)
#: By the id of the tab that they stand on.
READERS = {
    "prevalence": (
        Reader(
            N_("Read from EPP file…"),
            N_("An .SPT file. Its sub-epidemics go to the Regions tab."),
            N_("EPP output"),
            "*.spt *.SPT",
            propose_prevalence,
        ),
        Reader(
            N_("Read from CSV or Excel…"),
            N_("Years and prevalence, by region if you wish, or a UNAIDS table of countries."),
            N_("Table"),
            TABLE_PATTERNS,
            propose_prevalence,
        ),
    ),
    **dict.fromkeys(("art", "pmtct", "child_art", "adult_art"), (_PROGRAMMES,)),
    **dict.fromkeys(("surveillance_groups", "surveillance_data"), (_SURVEILLANCE,)),
    "hbv_hepb3": (_COVERAGE,),
    "hbv_birth_dose": (_COVERAGE,),
}
