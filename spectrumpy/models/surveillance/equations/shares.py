"""Each sub-population's share of the nation's adults and of its ART, [group, year]."""

from collections.abc import Sequence

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.records import Record
from spectrumpy.models.surveillance.inputs.groups import by_year
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import short_number

#: Shares that add up to within this of 1 are scaled to it.
_SLACK = 0.02
#: No share is smaller, so that a group which is entered as empty in early years can be calculated.
_LEAST = 1e-7
#: Unknown sizes may be taken as equal while the groups' prevalences are within this ratio.
_ALIKE = 2


def is_unsized(group: Record, sizes: Record) -> bool:
    return not (by_year(sizes) or "share" in group or "size" in group)


def _given(group: Record, sizes: Record, years: range, adults: Array) -> Array:
    if known := by_year(sizes):
        return np.interp(years, list(known), list(known.values())) / 100
    if "size" in group:
        return np.full(len(years), group["size"] / np.interp(group["size_year"], years, adults))
    return np.full(len(years), group.get("share", 0) / 100)


def adult_shares(
    groups: Sequence[Record], sizes: Sequence[Record], years: range, adults: Array, levels: Array
) -> Array:
    """Groups with no size share what the others leave. `levels` are their mean prevalences."""
    pairs = list(zip(groups, sizes, strict=True))
    shares = np.array([_given(*pair, years, adults) for pair in pairs])
    is_blank, total = np.array([is_unsized(*pair) for pair in pairs]), shares.sum(axis=0)
    is_wrong = total >= 1 if is_blank.any() else np.abs(total - 1) > _SLACK
    if is_wrong.any():
        message = _(
            "The sub-populations' sizes add up to {percent}% of the adults in {year}. Make them add "
            "up to 100, or leave one blank to take the rest."
        )
        at = int(is_wrong.argmax())
        raise InputError(message.format(percent=short_number(100 * total[at], 1), year=years[at]))
    if is_blank.any():
        if levels[is_blank].max() > _ALIKE * levels[is_blank].min():
            names = ", ".join(group["name"] for group, sizes in pairs if is_unsized(group, sizes))
            message = _(
                "The national figures need the sizes of {names}. Give all but one of them a share "
                "of adults, on the Sub-populations tab or in a column “share” of the table."
            )
            raise InputError(message.format(names=names))
        shares[is_blank] = (1 - total) / is_blank.sum()
    return np.maximum(shares / shares.sum(axis=0), _LEAST)


def art_shares(groups: Sequence[Record], shares: Array, levels: Array) -> Array:
    """Groups with none entered share the rest by size times mean prevalence."""
    given = np.array([[group.get("art_share", 0) / 100] for group in groups])
    is_blank = np.array([["art_share" not in group] for group in groups])
    if given.sum() > 1 + _SLACK or (not is_blank.any() and given.sum() < 1 - _SLACK):
        message = _("The shares of ART add up to {percent}%. Make them add up to 100.")
        raise InputError(message.format(percent=short_number(100 * given.sum(), 1)))
    weights = shares * levels[:, np.newaxis] * is_blank
    found = given + max(1 - given.sum(), 0) * weights / (weights.sum(axis=0) + 1e-30)
    return found / found.sum(axis=0)
