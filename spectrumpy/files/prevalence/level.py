"""The unit of the figures, and whether their level is one that the country could have."""

import csv
import statistics
from collections.abc import Sequence
from functools import cache

import numpy as np

from spectrumpy.files.prevalence.evidence import PREVALENCE, Evidence
from spectrumpy.files.tables.proposal import Proposal
from spectrumpy.files.tables.units import UNITS, as_percent, unit_in, unit_names
from spectrumpy.models.aim.inputs.curve import MOST_FRACTION
from spectrumpy.shipped import resource
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import exact_number

_YEARS = 2000, 2010, 2018
#: UNAIDS prints anything lower as “<0.1”.
_LEAST_KNOWN = 0.1
#: Estimates have been revised by less than this factor, and one unit is ten times the next.
_FAR = 7
#: Two estimates of one country's prevalence are mostly within this factor.
_NEAR = 1.5
#: Percent. The countries for which UNAIDS published no figures are all far below it.
_MOST_ELSEWHERE = 5


@cache
def _known() -> dict[str, list[float]]:
    lines = resource("countries", "prevalence.csv").read_text(encoding="utf-8").splitlines()
    return {code: [*map(float, figures)] for code, *figures in csv.reader(lines[1:])}


def known_level(country: str, year: int) -> float:
    return float(np.interp(year, _YEARS, _known()[country]))


def times_known(percents: dict[int, float], country: str) -> float:
    """The median ratio to UNAIDS's estimates, or 1 where nothing can be said. Before 2000 an
    epidemic may have been at any lower level."""
    ratios = []
    for year, percent in percents.items() if country in _known() else ():
        known = known_level(country, year)
        if year >= _YEARS[0] and known > _LEAST_KNOWN:
            ratios.append(percent / known)
        elif percent > known or year >= _YEARS[0]:
            ratios.append(max(percent / known, 1))
    middle = statistics.median_low(ratios or [1]), statistics.median_high(ratios or [1])
    return min(middle, key=lambda ratio: abs(ratio - 1) / (ratio + 1))


def _distance(values: dict[int, float], unit: str, country: str) -> float:
    ratio = times_known({year: as_percent(value, unit) for year, value in values.items()}, country)
    return max(ratio, 1 / ratio) if ratio else 1


def is_at_known_level(each: Evidence, country: str) -> bool:
    """It is false where no level is known for those years."""
    known = (known_level(country, y) for y in each.values if y >= _YEARS[0] and country in _known())
    is_known = any(level > _LEAST_KNOWN for level in known)
    return is_known and _distance(each.values, each.said.unit or "percent", country) < _NEAR


def _short(value: float) -> str:
    return exact_number(float(f"{value:.4g}"))


def level_notices(percents: dict[int, float], country: str) -> list[str]:
    if _distance(percents, "percent", country) < _FAR:
        return []
    year = min(percents, key=lambda year: abs(year - _YEARS[1]))
    near = min(_YEARS, key=lambda known: abs(known - year))
    message = _(
        "This level is far from the country's: {value}% in {year}, where UNAIDS estimated about "
        "{known}% for {near}. Check that these are the right figures."
    )
    known = _short(known_level(country, near))
    return [message.format(value=_short(percents[year]), year=year, known=known, near=near)]


def _unstated(
    each: Evidence, country: str, is_percent_elsewhere: bool, named: str
) -> tuple[list[str], str]:
    """The plausible units, the likeliest first, and the doubt if there is one."""
    highest = max(each.values.values(), default=0)
    fitting = [unit for unit in UNITS if as_percent(highest, unit) <= 100 * MOST_FRACTION]
    fitting.sort(key=lambda unit: _distance(each.values, unit, country))
    if named not in ("", "percent"):
        message = _("Only the file's name gives the unit: {unit}.")
        return [named, "percent"], message.format(unit=unit_names()[named])
    if 0 < highest <= MOST_FRACTION and not is_percent_elsewhere:
        message = _(
            "The highest prevalence is {value}. Is that a percent ({value}%), or a fraction ({percent}%)?"
        )
        doubt = message.format(value=_short(highest), percent=_short(100 * highest))
        return [unit for unit in fitting if unit in ("percent", "fraction")], doubt
    # A far level that no other unit would explain gets a warning, and no question.
    is_far = _distance(each.values, "percent", country) >= _FAR and not is_percent_elsewhere
    is_far = is_far and fitting[:1] != ["percent"]
    is_far = is_far or (bool(country) and country not in _known() and highest > _MOST_ELSEWHERE)
    is_slip = (
        highest > 100 >= statistics.median_low(each.values.values() or [0])
    )  # Its cell is named.
    if (is_far or each.is_too_high) and not is_slip:
        message = _("No unit is given, and {value}% is far from the country's known prevalence.")
        return list(dict.fromkeys([*fitting[:2], "percent"])), message.format(value=_short(highest))
    is_named = each.said.measure == PREVALENCE or each.is_called_national or bool(each.name)
    if each.is_whole and not is_named and each.series.labels and highest > 1:
        message = _(
            "No unit is given, and “{text}” holds whole numbers, which may be numbers of people."
        )
        return ["percent"], message.format(text=each.series.shown)
    return ["percent"], ""


def decide_unit(
    proposal: Proposal,
    each: Evidence,
    titles: Sequence[str],
    country: str,
    is_percent_elsewhere: bool,
) -> str:
    """`titles` are the texts above and below the table."""
    stated = each.said.unit or next(filter(None, map(unit_in, titles)), "")
    is_rough = any(entry.text.startswith("<0") for entry in each.series.entries)
    named = unit_in(proposal.source.path.stem)
    # Some tables say "percent" over fractions.
    is_belied = (
        _distance(each.values, "percent", country) > _FAR**2
        and _distance(each.values, "fraction", country) < _NEAR
    )
    has_signs = any(entry.text.endswith("%") for entry in each.series.entries)
    if stated and not (stated == "percent" and is_belied and not has_signs and not is_rough):
        plausible, doubt = [stated], ""
    else:
        plausible, doubt = _unstated(each, country, is_percent_elsewhere or is_rough, named)
    return proposal.decide(
        "unit", _("Unit"), unit_names(), plausible[0], doubt=doubt, rivals=plausible
    )
