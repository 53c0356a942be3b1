"""The shipped UN figures, and finding a country by any of its names."""

import difflib
import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.years import EARLIEST_YEAR, LATEST_YEAR
from spectrumpy.shipped import resource
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _
from spectrumpy.text.words import plain

YEARS = range(EARLIEST_YEAR, LATEST_YEAR + 1)
DECADES = YEARS[::10]

_SHORTENED = {
    "st": "saint",
    "ste": "sainte",
    "rep": "republic",
    "dem": "democratic",
    "fed": "federated",
    "sts": "states",
    "is": "islands",
    "респ": "республика",
}
_LITTLE_WORDS = {"", "the", "of", "and", "le", "la", "les", "l", "de", "du", "des", "d", "et", "и"}
_FORM_OF_STATE = re.compile(
    r"republi(c|que)|республика|kingdom|royaume|королевство|(federa|федера)\w+|(democrati|демократ)\w+"
    r"|peoples?|s|populaire|народная|(islami|исламск)\w+|(socialist|социалист)\w*|arabe?|арабская"
    r"|united|unie|объединенная|union|союз|commonwealth|содружество"
)
_ENDING = re.compile(r"(?<=\w{4})(и?станская|и?стан|и?[ий]ская|ская|i?stan|i?enne|aise|ия|[аыяe])$")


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
def _spellings() -> dict[str, str]:
    """Each spelling to its ISO code, for territories too."""
    others = json.loads(resource("countries", "names.json").read_text(encoding="utf-8"))
    ours = {c.code: (*c.aliases, c.name, c.code) for c in countries()}
    return {name: code for each in (others, ours) for code in each for name in each[code]}


@cache
def names_of(code: str) -> tuple[str, ...]:
    """Its spellings in all three languages."""
    return tuple(name for name, own in _spellings().items() if own == code)


@cache
def _by_name() -> dict[str, str]:
    return {plain(name): code for name, code in _spellings().items()}


@cache
def _by_words() -> dict[frozenset[str], str]:
    found: dict[frozenset[str], str] = {}
    for name, code in _spellings().items():
        words = _words(name)
        found[words] = code if found.get(words, code) == code else ""
    return found


def _words(name: str) -> frozenset[str]:
    words = map(plain, re.split(r"[\s,.()'’&/–—-]+", name))
    return frozenset(_SHORTENED.get(word, word) for word in words) - _LITTLE_WORDS


def country_code(name: str) -> str:
    """The ISO alpha-3 code for a code or an English, French or Russian name, or ""."""
    if code := _by_name().get(plain(name)) or _by_words().get(_words(name)):
        return code
    # Both halves must agree, or "Congo (Kinshasa)" would be taken for its neighbour.
    halves = re.fullmatch(r"([^()]+)\((?:now|formerly|ex|ныне|бывш\w*)?\b([^()]+)\)\W*", name)
    codes = {country_code(half) for half in halves.groups()} if halves else set()
    return codes.pop() if len(codes) == 1 else _by_official_name(name)


@cache
def _by_core() -> dict[frozenset[str], set[str]]:
    found: dict[frozenset[str], set[str]] = {}
    for name, code in _spellings().items():
        if _core(name) and not name.isupper():
            found.setdefault(_core(name), set()).add(code)
    return found


def _core(name: str) -> frozenset[str]:
    """Without the words for a form of state, and with an adjective's or a case's ending off."""
    words = (word for word in _words(name) if not _FORM_OF_STATE.fullmatch(word))
    return frozenset(_ENDING.sub("", word) for word in words)


def _by_official_name(name: str) -> str:
    """Such as "Кыргызская Республика". Where two states share the rest, as the Congos do, it is neither.
    Nor is it China, whose official name is among its spellings: the Republic of China is Taiwan."""
    if not any(map(_FORM_OF_STATE.fullmatch, _words(name))):
        return ""
    codes = _by_core().get(_core(name), set()) - {"CHN"}
    return next(iter(codes)) if len(codes) == 1 else ""


def likely_meant(name: str, offered: Mapping[str, str]) -> str:
    """A question that lists those of the `offered` {code: name} that are spelt much alike, or ""."""
    close = difflib.get_close_matches(plain(name), _by_name(), cutoff=0.8)
    codes = (_by_name()[match] for match in close)
    names = dict.fromkeys(offered[code] for code in codes if code in offered)
    return _("Did you mean {names}?").format(names=" / ".join(names)) if names else ""


def find_country(name: str) -> Country:
    code = country_code(name)
    for country in countries():
        if country.code == code:
            return country
    message = _("EasyProj has no country “{name}”.").format(name=name)
    hint = "" if code else likely_meant(name, {c.code: c.name for c in countries()})
    hint = hint or _("For a place that it lacks, start a blank projection and enter the figures.")
    raise InputError(f"{message} {hint}")
