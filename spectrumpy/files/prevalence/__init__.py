"""Adult prevalence from an EPP file, or from a table. docs/files.md shows each layout."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from spectrumpy.core.years import EARLIEST_YEAR, LATEST_YEAR
from spectrumpy.files.disk import read_bytes
from spectrumpy.files.epp import is_epp, read_epp
from spectrumpy.files.prevalence.by_country import Listing, country_curve, listing_of
from spectrumpy.files.prevalence.figures import UNITS
from spectrumpy.files.prevalence.series import read_series, with_years_down
from spectrumpy.files.prevalence.words import PREVALENCE
from spectrumpy.files.tables import Table, is_workbook, text_table, workbook_tables
from spectrumpy.files.text import decode
from spectrumpy.models.aim.inputs.curve import Curve
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _


def _mentions_prevalence(table: Table, file: str) -> bool:
    texts = {table.name.removeprefix(file), *(cell for row in table.rows[:100] for cell in row)}
    return any(map(PREVALENCE.search, texts))


def read_curve(path: Path, country: str = "", unit: str = "") -> Curve:
    """`country` is an ISO code, for a table of many. `unit` is one of UNITS, if the user has said."""
    if unit and unit not in UNITS:
        raise InputError(
            _("“{value}” is not one of {options}.").format(value=unit, options=", ".join(UNITS))
        )
    content = read_bytes(path)
    tables: Iterable[Table]
    if is_workbook(content):
        tables = workbook_tables(content, path.name)
    else:
        text = decode(content, path.name)
        if path.suffix.lower() == ".spt" or is_epp(text):
            return read_epp(text, path.name)
        tables = [text_table(text, path.name)]
    candidates: list[tuple[Table, Listing | None]] = []
    for table in tables:
        listing = listing_of(table)
        if listing and _mentions_prevalence(table, path.name):
            # UNAIDS's later sheets repeat its first, and are slow to read.
            candidates = [(table, listing)]
            break
        if listing or with_years_down(table):
            candidates.append((table, listing))
    if not candidates:
        message = _(
            "{file} has no years from {earliest} to {latest} down a column or across a row."
        )
        raise InputError(message.format(file=path.name, earliest=EARLIEST_YEAR, latest=LATEST_YEAR))
    if len(candidates) > 1:
        candidates = [pair for pair in candidates if _mentions_prevalence(pair[0], path.name)]
    if len(candidates) != 1:
        message = _(
            "{file} has several sheets with years. Put the prevalence in a workbook of its own."
        )
        raise InputError(message.format(file=path.name))
    table, listing = candidates[0]
    curve = country_curve(listing, country, unit) if listing else read_series(table, country, unit)
    if table.name == path.name:
        return curve
    return replace(curve, notices=(_("Read from {file}.").format(file=table.name), *curve.notices))
