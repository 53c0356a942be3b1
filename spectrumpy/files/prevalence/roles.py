"""Which of a block's series is the nation's, and which are its bounds, regions and populations."""

import re
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

from spectrumpy.files.prevalence import words
from spectrumpy.files.prevalence.evidence import ADULTS, PREVALENCE, Evidence, traits, unexplained
from spectrumpy.files.prevalence.scope import only_qualify, unknown_words
from spectrumpy.files.tables import units
from spectrumpy.files.tables.figures import ESTIMATE, LOW, legible, part_of
from spectrumpy.files.tables.proposal import listed
from spectrumpy.files.tables.series import Entry
from spectrumpy.files.tables.table import readable
from spectrumpy.models.demography.countries import country_code
from spectrumpy.text.i18n import _
from spectrumpy.text.vocabulary import LITTLE, words_of

#: Published figures are rounded, and can then lie just outside their bounds.
ROUNDING = 0.11
_STEEPEST = 8


def _decimals(each: Evidence) -> int:
    texts = (readable(entry.text) for entry in part_of(each.series.entries, ESTIMATE))
    return max(
        (len(own) for text in texts for own in re.findall(r"[.,]([0-9]*[1-9])", text)), default=0
    )


def agree(first: Evidence, second: Evidence) -> bool:
    """Whether they are the same figures, but for rounding."""
    years = first.values.keys() & second.values.keys()
    step = 10.0 ** -max(min(_decimals(first), _decimals(second)), 1)
    rough = {e.year for each in (first, second) for e in each.series.entries if e.text[:1] == "<"}
    gaps = [abs(first.values[year] - second.values[year]) for year in years - rough]
    return (
        bool(years)
        and first.said.unit in ("", second.said.unit or first.said.unit)
        and max(gaps, default=0) <= 0.51 * step
    )


def lies_between(values: dict[int, float], low: dict[int, float], high: dict[int, float]) -> bool:
    """In at least half of their years."""
    years = values.keys() & low.keys() & high.keys()
    slack = min(ROUNDING, max(values.values(), default=0) / 2)
    inside = sum(low[year] - slack <= values[year] <= high[year] + slack for year in years)
    return 2 * inside >= len(years) > 0


def _jump(values: dict[int, float]) -> tuple[int, int] | None:
    """Two years between which no epidemic could have gone. Before 2000, or from nothing, one
    could rise at any rate."""
    for first, second in pairwise(sorted(values)):
        low, high = sorted((values[first], values[second]))
        is_start = not any(values[year] for year in values if year <= first)
        is_early_rise = (first < 2000 or is_start) and values[second] == high
        if high >= 1 and high > _STEEPEST * low and not is_early_rise:
            return first, second
    return None


def _gist(each: Evidence) -> frozenset[object]:
    said = traits(" | ".join(each.series.labels))
    return each.name | {said.measure, said.ages, said.group} - {""}


def _bare_name(label: str) -> str:
    """A heading without its words for what is measured."""
    label = re.sub(r"[(\[][^)\]]*[)\]]|%", lambda own: own[0] if unexplained(own[0]) else "", label)
    tokens = [token for token in re.split(r"[\s_]+", label) if token]
    measured = words.PREVALENCE, words.HIV, words.ADULTS, words.AMONG, units.SHARE
    if not words.EVERYONE.found_in(label):
        measured += (words.POPULATION,)  # type: ignore[assignment]
    kept = [
        t for t in tokens if not any(m.found_in(t) for m in measured) and traits(t).ages != ADULTS
    ]
    while kept != tokens and kept and (LITTLE.is_all_of(kept[0]) or not words_of(kept[0])):
        kept.pop(0)
    return " ".join(kept).strip(" -–:,.")


class Roles:
    def __init__(self, found: Sequence[Evidence], part: str = "") -> None:
        """`part` is a title that says the table is not of the whole country."""
        self.everything, self._part = list(found), part
        #: Each series that is called a bound, and the series that it would be a bound of.
        self.owners = {each: owner for each in found if (owner := self._owner(each))}
        self.series = [each for each in found if each not in self.owners and each.values]
        self.populations = [each for each in self.series if each.is_population]
        self.eligible = [each for each in self.series if not each.objection]
        if not all(agree(each, self.eligible[0]) for each in self.eligible):
            shared = frozenset.intersection(*(each.name for each in self.eligible))
            if not words.PART.found_in(" ".join(shared)):
                for each in found:
                    each.name -= shared

    def _owner(self, bound: Evidence) -> Evidence | None:
        """The series with the same words or, failing that, the nearest before it that has them all.
        A name such as "Upper East" has none, unless a "Lower East" and it bracket "East"."""
        is_span = not bound.values
        if not bound.said.end and not is_span:
            return None
        at = self.everything.index(bound)
        nearest = [*self.everything[:at][::-1], *self.everything[at + 1 :]]
        others = [each for each in nearest if not each.said.end and each.values]
        gist = _gist(bound)
        fitting = [each for each in others if gist <= _gist(each)]
        if gist:
            fitting = [each for each in fitting if gist == _gist(each)] or fitting
        if not fitting or is_span or not bound.name or not bound.name <= fitting[0].name:
            return fitting[0] if fitting else None
        ends = {e.said.end: e.values for e in self.everything if e.said.end and _gist(e) == gist}
        is_pair = lies_between(fitting[0].values, ends.get("low", {}), ends.get("high", {}))
        return (
            fitting[0]
            if is_pair
            or words.INTERVAL.found_in(bound.series.name)
            or bound.said.measure not in ("", PREVALENCE)
            else None
        )

    def population_of(self, region: Evidence, among: Sequence[Evidence]) -> Evidence | None:
        key = region.name, region.said.end
        return next((each for each in among if (each.name, each.said.end) == key), None)

    @cached_property
    def _weighed(self) -> list[Evidence]:
        """The regions or groups that have populations."""
        parts = [e for e in self.series if not e.is_other_measure and not e.is_called_national]
        found = [each for each in parts if self.population_of(each, self.populations)]
        return found if len(found) > 1 else []

    @cached_property
    def _ranked(self) -> list[Evidence]:
        def merit(each: Evidence) -> tuple[object, ...]:
            is_plain = each.is_plain and not each.said.end
            said = each.said.measure == PREVALENCE, each.said.ages == ADULTS
            fullness = len(each.values), _decimals(each)
            usable = not each.objection, not each.is_other_measure
            return (
                *usable,
                is_plain,
                each.is_called_national,
                *said,
                *(fullness if is_plain else ()),
            )

        return sorted(self.series, key=merit, reverse=True)

    @cached_property
    def national(self) -> Evidence | None:
        """None where the regions are to be weighed together."""
        best = next(iter(self._ranked), None)
        is_part = best and (not best.is_plain or best.objection or best in self._weighed)
        if best is None or (self._weighed and is_part):
            return None
        # Of two forms of the same figures, one may lack the years that the other writes as “<0.1”.
        twins = [
            each
            for each in self.eligible
            if each is not best and not best.objection and agree(each, best)
        ]
        return max(
            [best, *twins], key=lambda each: sum(e.text[:1] == "<" for e in each.series.entries)
        )

    @cached_property
    def rivals(self) -> list[Evidence]:
        best = self.national
        if best is None:
            return []
        others = [each for each in self._ranked if not agree(each, best)]
        if best.objection:
            return [each for each in others if not each.is_other_measure]
        others = [each for each in others if not each.objection]
        return (
            [each for each in others if each.is_plain and not each.said.end]
            if best.is_plain
            else others
        )

    @cached_property
    def doubt(self) -> str:
        best = self.national
        if best is None:
            return ""
        found = [best, *self.rivals]
        names = listed((f"“{each.series.shown}”" for each in found), 6)
        if best.objection:
            return best.objection
        if self.rivals and not all(each.series.labels for each in found):
            return _(
                "Some figures have no heading. Name their column or, if the numbers have decimal "
                "commas, separate the columns with semicolons."
            )
        if self.rivals and best.is_plain:
            return _("It is not clear which figures are adult prevalence: {found}.").format(
                found=names
            )
        if self.rivals:
            return _(
                "It is not clear which figures are adult prevalence: {found}. If these are regions, "
                "there is neither a national figure nor each region's population."
            ).format(found=names)
        is_unknown = bool(unknown_words(best)) and not (
            best.is_at_known_level and only_qualify(best)
        )
        is_alone = len(self.eligible) == 1 and not best.is_called_national
        if is_unknown or best.said.end or (self._part and is_alone):
            message = _("Nothing says that {found} is the whole country's HIV prevalence.")
            return message.format(found=names if is_unknown or best.said.end else f"“{self._part}”")
        if (years := _jump(best.values)) and max(best.values.values()) <= 100:
            message = _(
                "The figures of {found} jump between {first} and {second}, as if the unit or the "
                "subject changed."
            )
            return message.format(found=names, first=years[0], second=years[1])
        return ""

    @property
    def merit(self) -> tuple[bool, ...]:
        """For comparing one block or sheet with another."""
        best = self.national or next(iter(self._weighed), None)
        if best is None:
            return (False,) * 3
        is_named = best.said.measure == PREVALENCE or bool(words.HIV.found_in(best.series.name))
        return True, not best.objection, is_named

    def bounds(self, estimate: Evidence) -> tuple[Evidence | None, Evidence | None]:
        """Those that are called its bounds, if they bracket it. A cell may hold both."""
        own = [b for b, owner in self.owners.items() if owner is estimate or agree(owner, estimate)]
        own.sort(key=lambda bound: self.owners[bound] is not estimate)
        for each in (estimate, *own):
            if legible(each.series.entries, LOW):
                return each, each
        low, high = (next((b for b in own if b.said.end == end), None) for end in ("low", "high"))
        is_pair = low and high and lies_between(estimate.values, low.values, high.values)
        return (low, high) if is_pair else (None, None)

    def regions(self, national: Evidence | None) -> list[Evidence]:
        """Other series are regions if they have populations, if they stand beside one that is called
        national, or if the nation's figure lies among theirs."""
        if national is None:
            return [e for e in self.series if e in self._weighed or (e.name and not e.objection)]
        found = [
            each
            for each in self.series
            if each is not national
            and (each.name or each.said.end)
            and (not _is_constant(each) or national.is_called_national)
            and (each in self._weighed or not each.objection or _is_risk_level(each))
        ]
        twins = tuple(
            e.series.name for e in found if len(e.values) > 2 and e.values == national.values
        )
        found = [each for each in found if not each.series.name.startswith(twins)]
        if found[1:] and all(country_code(_bare_name(each.series.name)) for each in found):
            return []
        years = {year for each in found for year in each.values}
        low, high = (
            {y: end(each.values[y] for each in found if y in each.values) for y in years}
            for end in (min, max)
        )
        is_among = len(found) > 1 and lies_between(national.values, low, high)
        is_stacked = {e.series.cells[0][1] for e in found} == {national.series.cells[0][1]}
        is_told = self._weighed or (national.is_called_national and (is_stacked or len(found) > 1))
        return (
            found
            if is_among or is_told
            else [e for e in found if words.PART.found_in(e.series.name)]
        )

    def region_names(self, regions: Sequence[Evidence]) -> list[str]:
        shared = (
            set.intersection(*(set(each.series.labels) for each in regions)) if regions[1:] else ()
        )
        names = []
        for each in regions:
            own = [label for label in each.series.labels if label not in shared]
            own = [label for label in own if unexplained(label)] or own
            names.append(" ".join(filter(None, map(_bare_name, own))) or each.series.shown)
        return [
            n if names.count(n) == 1 else e.series.shown
            for n, e in zip(names, regions, strict=True)
        ]


def _is_constant(each: Evidence) -> bool:
    """One whole number in every year is a code or a flag."""
    return each.is_whole and len(each.values) > 1 == len({*each.values.values()})


def _is_risk_level(each: Evidence) -> bool:
    """ "High risk" beside "Low risk" divides the whole nation, as no key population does."""
    return bool(each.said.end and each.said.group and not each.is_other_measure)


def end_entries(bound: Evidence, part: int) -> list[Entry]:
    """A column's own figures, or its part of cells such as "9.1 [7.9-10.6]"."""
    return part_of(bound.series.entries, part) or part_of(bound.series.entries, ESTIMATE)
