"""The shipped UN figures, and finding a country by any of its names."""

import difflib
import json
from dataclasses import dataclass
from functools import cache

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.errors import InputError
from spectrumpy.core.i18n import _
from spectrumpy.core.resources import resource
from spectrumpy.core.words import plain
from spectrumpy.core.years import EARLIEST_YEAR, LATEST_YEAR

YEARS = range(EARLIEST_YEAR, LATEST_YEAR + 1)
DECADES = YEARS[::10]


@dataclass(frozen=True)
class Country:
    #: ISO 3166 alpha-3.
    code: str
    #: ISO 3166 numeric.
    number: int
    name: str
    aliases: tuple[str, ...]
    row: int

    def figures(self, name: str) -> Array:
        """One of the arrays that resources/countries/README.md lists."""
        return shipped(name)[self.row]


@cache
def shipped(name: str) -> Array:
    with np.load(resource("countries", "countries.npz")) as store:
        return store[name].astype(np.float64)


@cache
def countries() -> tuple[Country, ...]:
    index = json.loads(resource("countries", "countries.json").read_text(encoding="utf-8"))
    found = (
        Country(e["code"], e["number"], e["name"], tuple(e["aliases"]), row)
        for row, e in enumerate(index)
    )
    return tuple(sorted(found, key=lambda country: plain(country.name)))


@cache
def _by_name() -> dict[str, Country]:
    return {plain(name): c for c in countries() for name in (*c.aliases, c.name, c.code)}


def find_country(name: str) -> Country:
    if plain(name) in _by_name():
        return _by_name()[plain(name)]
    message = _("EasyProj has no country “{name}”.").format(name=name)
    close = difflib.get_close_matches(plain(name), _by_name(), cutoff=0.8)
    if close:
        names = dict.fromkeys(_by_name()[match].name for match in close)
        hint = _("Did you mean {names}?").format(names=" / ".join(names))
    else:
        hint = _("For a place that it lacks, start a blank projection and enter the figures.")
    raise InputError(f"{message} {hint}")
