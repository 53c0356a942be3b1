"""Numbers as people type and read them, with either decimal mark."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _, language

#: Ways of writing that there is no figure. Those with # are Excel's error values, in each language.
_MISSING = re.compile(
    r"|[-–—]|\.{2,3}|…|nan?|n/a|null|none|н/д|н\. ?д\.|n\. ?d\.|n/?d|no data|not available|нет данных"
    r"|pas de donn[ée]es|non disponible|#(n/a|н/д|div/0!|дел/0!|value!|valeur!|знач!|ref!|ссылка!"
    r"|name\?|nom\?|имя\?|num!|nombre!|число!|null?!|пусто!)"
)
_PLAIN = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?")
_SPACED = re.compile(r"[+-]?[0-9]{1,3}([\s'’][0-9]{3})+([.,][0-9]*)?")
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]*)?"),
    ",": re.compile(r"[+-]?[1-9][0-9]{0,2}(\.[0-9]{3})+(,[0-9]*)?"),
}


def _readings(text: str) -> dict[str, float]:
    """The number that the text is under each decimal mark that can explain it."""
    text = text.strip().removesuffix("%").strip().replace("\N{MINUS SIGN}", "-")
    if _SPACED.fullmatch(text):
        text = re.sub(r"[\s'’]", "", text)
    readings = {}
    for mark, other in ((".", ","), (",", ".")):
        digits = text.replace(other, "") if _GROUPED[mark].fullmatch(text) else text
        if other not in digits and _PLAIN.fullmatch(digits := digits.replace(mark, ".")):
            readings[mark] = float(digits)
    return {mark: value for mark, value in readings.items() if math.isfinite(value)}


def is_missing(text: str) -> bool:
    """Whether the text is one of the ways of writing that there is no figure."""
    return _MISSING.fullmatch(text.strip().lower()) is not None


def is_number(text: str) -> bool:
    return bool(_readings(text))


def decimal_mark(texts: Iterable[str]) -> str:
    """The mark that these numbers show they use, or "" where they do not settle it."""
    marks = {next(iter(found)) for found in map(_readings, texts) if len(found) == 1}
    return marks.pop() if len(marks) == 1 else ""


def parse_number(text: str, mark: str = "") -> float:
    """`mark` decides only what could be read both ways, such as 1,234."""
    readings = _readings(text)
    if not readings:
        raise InputError(_("“{text}” is not a number.").format(text=text.strip()[:40]))
    if len(set(readings.values())) == 1:
        return next(iter(readings.values()))
    if mark in readings:
        return readings[mark]
    raise InputError(
        _(
            "“{text}” could be {small:g} or {large:g}. Write it without a thousands separator, "
            "or with one more decimal."
        ).format(text=text.strip(), small=min(readings.values()), large=max(readings.values()))
    )


def ungrouped(text: str) -> str:
    """For a number of people, in which 10,000 and 10.000 can only be ten thousand."""
    return (
        re.sub("[.,]", "", text) if re.fullmatch(r"<?[1-9][0-9]{0,2}[.,][0-9]{3}", text) else text
    )


@dataclass
class Marks:
    decimal: str = "."
    thousands: str = ","


#: How numbers are shown: as the language writes them, until the window sets the user's locale.
MARKS = Marks() if language() == "en" else Marks(",", "\N{NO-BREAK SPACE}")


def format_number(value: float, decimals: int) -> str:
    """For reading. No figure is an empty text."""
    if not math.isfinite(value):
        return ""
    text = f"{value:z,.{decimals}f}"
    return text.translate({ord("."): MARKS.decimal, ord(","): MARKS.thousands})


def short_number(value: float, decimals: int) -> str:
    """With no more decimals than it needs, and with more if it would otherwise pass for zero."""
    while 0 < abs(value) < 5 * 10.0**-decimals and decimals < 8:
        decimals += 1
    text = format_number(value, decimals)
    return text.rstrip("0").removesuffix(MARKS.decimal) if decimals else text


def exact_number(value: float) -> str:
    """For typing over or pasting: every digit that matters, and no thousands mark."""
    return f"{value:z.12g}".replace(".", MARKS.decimal) if math.isfinite(value) else ""
