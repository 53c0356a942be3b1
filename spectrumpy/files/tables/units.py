"""The units in which a share of people is written."""

import re
from functools import lru_cache

from spectrumpy.text.i18n import N_, _
from spectrumpy.text.vocabulary import Words, spaced

#: Each unit's name, and the percent that one of it is.
UNITS = {
    "percent": (N_("percent"), 1.0),
    "fraction": (N_("fraction of one"), 100.0),
    "per-1000": (N_("per 1,000"), 0.1),
    "per-10000": (N_("per 10,000"), 0.01),
    "per-100000": (N_("per 100,000"), 0.001),
    "per-million": (N_("per million"), 0.0001),
}
_BY_BASE = {round(100 / percent): unit for unit, (_name, percent) in UNITS.items()}
_MULTIPLES = {
    r"hundred|cent|сто": 100,
    r"thousand|mille|mil|тыс\w*|k": 1000,
    r"million|млн|миллион\w*": 10**6,
}
_MULTIPLE = "|".join(_MULTIPLES)
_PER = re.compile(
    rf"(?:\b(?:per|pour|p\.|sur|на)|/)[ -]*(?=10|1[ ,.']0|1 |{_MULTIPLE})(1(?:[ ,.']?0)*(?![0-9]))?"
    rf"((?:[ -]*(?:{_MULTIPLE})\b\.?)*)"
    r"(?: ?(?:population|pop|people|persons|inhabitants|habitants|hab|нас|чел|жител)\w*\.?)?"
)
_SIGNS = {
    "per-100000": re.compile(r"%ooo|0/0000"),
    "per-10000": re.compile(r"‱"),
    "per-1000": re.compile(r"‰|%[o0]\b|промилле|\bpromille|\bpermil"),
    "percent": re.compile(
        r"(?<!9[05])(?<!9[05] )%|\bpercent\w*|\bpct\b|\bpourcent\w*|\bпроцент\w*"
    ),
}
#: They say that the figures are shares, which may yet be written as percents.
SHARE = Words(r"proportions?|fractions?|share|part|rates?|taux|дол[яиеюй]\w*|уров\w+")


def _base(found: re.Match[str]) -> int:
    base = int(re.sub(r"\D", "", found[1] or "1"))
    for words, multiple in _MULTIPLES.items():
        base *= multiple if re.search(rf"(?<![^\W\d])(?:{words})\b", found[2]) else 1
    return base


@lru_cache(maxsize=4096)
def unit_in(text: str) -> str:
    """The unit that a heading or a cell states, or ""."""
    text = spaced(text)
    for found in _PER.finditer(text):
        if _base(found) > 1 and _base(found) in _BY_BASE:
            return _BY_BASE[_base(found)]
    return next((unit for unit, sign in _SIGNS.items() if sign.search(text)), "")


def without_unit(text: str) -> str:
    text = _PER.sub(lambda found: " " if _base(found) > 1 else found[0], spaced(text))
    for sign in _SIGNS.values():
        text = sign.sub(" ", text)
    return text


def unit_names() -> dict[str, str]:
    return {unit: _(name) for unit, (name, _percent) in UNITS.items()}


def as_percent(value: float, unit: str) -> float:
    return value if unit == "percent" else float(f"{value * UNITS[unit][1]:.14g}")
