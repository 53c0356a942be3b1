"""Hepatitis B vaccine coverage from WHO and UNICEF's workbook, or from a table laid out like it."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.files.disk import read_bytes
from spectrumpy.files.tables import Table, read_tables
from spectrumpy.models.demography.countries import country_code
from spectrumpy.models.hepatitis_b.inputs import places
from spectrumpy.models.hepatitis_b.inputs.coverage import VACCINES, YEARS
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import is_missing
from spectrumpy.text.words import plain

_VACCINES = {"hepb3": 0, "hepbb": 1, "hepbbd": 1, "birthdose": 1}
#: Codes come before names.
_COUNTRY_HEADINGS = "iso3", "isocode", "code", "country", "cname", "pays", "страна"
_VACCINE_HEADINGS = "vaccine", "antigen", "vaccin", "вакцина"


def _first(headings: list[str], wanted: tuple[str, ...]) -> int | None:
    return next((headings.index(name) for name in wanted if name in headings), None)


def _figures(table: Table) -> Iterator[tuple[int, int, int, int, int]]:
    """Each figure's vaccine, country, year, row and column."""
    for top in range(min(len(table.rows), 30)):
        headings = [plain(cell) for cell in table.rows[top]]
        years = {
            at: int(cell) for at, cell in enumerate(headings) if re.fullmatch("[0-9]{4}", cell)
        }
        country, named = _first(headings, _COUNTRY_HEADINGS), _first(headings, _VACCINE_HEADINGS)
        if years and country is not None:
            break
    else:
        return
    # Without a column for it, the vaccine is the last that the name of the file and sheet holds.
    in_name = ["", *re.findall("|".join(_VACCINES), plain(table.name))][-1]
    for row, cells in enumerate(table.rows[top + 1 :], start=top + 1):
        vaccine = _VACCINES.get(in_name if named is None else plain(cells[named]))
        filled = [at for at in years if years[at] in YEARS and not is_missing(cells[at])]
        if vaccine is None or not filled or cells == table.rows[top]:
            continue
        code = country_code(cells[country])
        if not code or code in places.index():
            try:
                place = places.index()[places.find_place(cells[country])]
            except InputError as error:
                raise table.error(row, country, error) from None
            yield from ((vaccine, place, YEARS.index(years[at]), row, at) for at in filled)


def read_coverage_table(path: Path) -> Array:
    """[vaccine, country, year] in percent, with NaN where there is no figure."""
    percents = np.full((len(VACCINES), len(places.index()), len(YEARS)), np.nan)
    for table in read_tables(read_bytes(path), path.name):
        for vaccine, country, year, row, column in _figures(table):
            value = table.number(row, column)
            if not 0 <= value <= 100:
                message = _("{value:.10g} is outside the range {low:.12g} to {high:.12g}.")
                raise table.error(row, column, message.format(value=value, low=0, high=100))
            if abs(percents[vaccine, country, year] - value) > 0:
                raise table.error(
                    row, column, _("this country and year have another figure above.")
                )
            percents[vaccine, country, year] = value
    if not (percents[0] > 1).any():
        message = _(
            "{file} has no HEPB3 coverage in percent, by country and with a column for each year."
        )
        raise InputError(message.format(file=path.name))
    return percents
