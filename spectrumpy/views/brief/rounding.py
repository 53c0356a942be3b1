"""Estimates as UNAIDS publishes them. The rules are read off its 2019 table of estimates."""

import math
from collections.abc import Callable

from spectrumpy.core.arrays import Array
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import format_number

#: A number to its text.
Wording = Callable[[float], str]
_SMALL_COUNTS = 100, 200, 500
#: Of its upper end: a range is this narrow only where the figure follows from what was entered.
_NO_WIDTH = 0.012


def significant(value: float, figures: int = 2) -> float:
    """Halves go away from zero."""
    if not value or not math.isfinite(value):
        return value
    step = 10.0 ** (math.floor(math.log10(abs(value))) + 1 - figures)
    return math.copysign(math.floor(abs(value) / step + 0.5) * step, value)


def people(count: float) -> str:
    """<100, <200 or <500; then two significant figures; from a million, the nearest 100,000."""
    for limit in _SMALL_COUNTS:
        if count < limit:
            return f"<{limit}"
    if count >= 1e6:
        return format_number(math.floor(count / 1e5 + 0.5) * 1e5, 0)
    return format_number(significant(count), 0)


def prevalence(percent: float) -> str:
    return f"<{format_number(0.1, 1)}" if percent < 0.1 else format_number(percent, 1)


def coverage(percent: float) -> str:
    """A model cannot tell that everybody is reached, so the last two points are not told apart."""
    return ">98" if round(percent, 0) > 98 else format_number(percent, 0)


def about(count: float) -> str:
    """Two significant figures however small, for a count that UNAIDS has no rule for."""
    return format_number(significant(count), 0)


def signed(count: float) -> str:
    if abs(count) < 0.5:
        return "0"
    return ("+" if count > 0 else "\N{MINUS SIGN}") + about(abs(count))


def in_percent(text: str) -> str:
    return _("{percent}%").format(percent=text)


def change(percent: float) -> str:
    """Whole, with its sign."""
    sign = "" if abs(percent) < 0.5 else "+" if percent > 0 else "\N{MINUS SIGN}"
    return in_percent(sign + format_number(abs(percent), 0))


def span(ends: Array | None, wording: Wording) -> str:
    """Empty where there is no range, as for a figure that was entered."""
    if ends is None or not ends[1] - ends[0] > _NO_WIDTH * abs(ends[1]):
        return ""
    low, high = map(wording, ends)
    if low[0].isdigit() and high[0].isdigit():
        return f"{low}–{high}"
    return _("{low} to {high}").format(low=low, high=high)
