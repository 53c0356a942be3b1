"""The unit of a column of numbers: a count or a percent, a percent or a fraction, and the like."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from spectrumpy.core.records import Column
from spectrumpy.files.records.headings import MONTHS, OWN, closeness, meaning
from spectrumpy.files.records.lists import Listed
from spectrumpy.files.tables import units
from spectrumpy.files.tables.cells import parts
from spectrumpy.models.aim.inputs.curve import MOST_FRACTION
from spectrumpy.text.i18n import N_, _
from spectrumpy.text.numbers import exact_number, is_number, parse_number
from spectrumpy.text.vocabulary import Words

COUNT = "count"
#: The id of the column that gives a sample's size, in any list that has one.
_SAMPLE = "tested"
#: Each unit's name, and how many of the column's own unit it is.
_OF_PEOPLE = {COUNT: (N_("number of people"), 1), "thousands": (N_("thousands of people"), 1000)}
_OF_AGE = {"years": (N_("years"), 1), "months": (N_("months"), 1 / 12)}
_THOUSANDS = Words(r"thousands?|milliers|тыс\w*|000s?")
_MARKER = Words(r"hbs ?ag|ag ?hbs|hiv|vih|вич")
_SAYS_COUNT = Words(
    r"numbers?|no|n|nb|count|cases|nombre|effectifs?|числ[оа]|количество|кол.во|абс|чел\w*"
)


def count_before_percent(cell: str) -> str:
    """Of "64 (8.0)" or "64 (8%)", and otherwise ""."""
    found = re.fullmatch(r"([0-9]+) ?\([0-9]{1,2}(?:[.,][0-9]+ ?%?| ?%)\)", cell)
    return found[1] if found else ""


def twin(item_columns: tuple[Column, ...], column: Column) -> Column | None:
    """Of a count and a percent of which only one is given, the other."""
    other = next((each for each in item_columns if each.id == column.excludes), None)
    return other if other and (other.unit == "%") != (column.unit == "%") else None


def scales(column: Column, has_twin: bool) -> dict[str, tuple[str, float]]:
    """The units that the column may be written in, its own first."""
    if column.unit == "%":
        return units.UNITS
    if column.bounds == (0, 1):
        own = {unit: (name, percent / 100) for unit, (name, percent) in units.UNITS.items()}
        return {"fraction": own["fraction"]} | own
    if column.bounds and (has_twin or column.unit == "people"):
        return dict(_OF_PEOPLE)
    return dict(_OF_AGE) if column.bounds and "age" in column.id.split("_") else {}


@dataclass(eq=False)
class Numbers:
    """A column of the user's, as evidence."""

    listed: Listed
    at: int

    @cached_property
    def by_row(self) -> dict[int, float]:
        own = zip(self.listed.rows, self.listed.cells(self.at), strict=True)
        texts = {row: count_before_percent(cell) or parts(cell).estimate for row, cell in own}
        mark = self.listed.table.mark or "."
        return {row: parse_number(text, mark) for row, text in texts.items() if is_number(text)}

    @property
    def highest(self) -> float:
        return max(self.by_row.values(), default=0)

    @property
    def heading(self) -> str:
        return self.listed.heading(self.at)

    @property
    def has_both(self) -> bool:
        """Whether it holds counts with their percents, as journals print them under “n (%)”."""
        return any(map(count_before_percent, self.listed.cells(self.at)))

    @property
    def stated(self) -> str:
        """The share's unit that its heading or its cells state."""
        if self.has_both:
            return ""
        has_signs = any(cell.endswith("%") for cell in self.listed.cells(self.at))
        return units.unit_in(self.heading) or "percent" * has_signs

    def is_share_of(self, count: "Numbers", sample: "Numbers", whole: float) -> bool:
        rows = self.by_row.keys() & count.by_row.keys() & sample.by_row.keys()
        rows = {row for row in rows if sample.by_row[row] and count.by_row[row]}
        shares = {row: whole * count.by_row[row] / sample.by_row[row] for row in rows}
        fitting = sum(
            abs(self.by_row[row] - share) <= 0.03 * share + whole / 1900
            for row, share in shares.items()
        )
        return self is not count and fitting > 0.6 * len(rows)


class Weighing:
    """The evidence of all the table's columns together. `found` has ours that are matched so far."""

    def __init__(self, listed: Listed, found: Mapping[str, int]) -> None:
        self._listed, self._found = listed, found
        self._numbers = {at: Numbers(listed, at) for at in listed.paths}

    @property
    def _sample(self) -> Numbers | None:
        return self._numbers[self._found[_SAMPLE]] if _SAMPLE in self._found else None

    def is_count(self, at: int, fitted: Column) -> tuple[bool, bool]:
        """Whether a column that fits one of two twins is the count, and whether that is sure."""
        own = self._numbers[at]
        if own.stated or own.has_both:
            return own.has_both, True
        if own.highest > 100 or _THOUSANDS.found_in(own.heading):
            return fitted.unit != "%" or "prevalence" not in meaning(own.heading), True
        says_share = "prevalence" in meaning(own.heading) or bool(units.SHARE.found_in(own.heading))
        is_whole = all(value.is_integer() for value in own.by_row.values())
        if says_share or (fitted.unit == "%" and closeness(own.heading, fitted) == OWN):
            return False, not (self._sample and is_whole and own.highest > 50)
        is_named = fitted.unit != "%" and not _MARKER.is_all_of(own.heading.rstrip("+"))
        if not is_whole:
            return False, not is_named
        others = self._numbers.values()
        if self._sample and any(
            e.is_share_of(own, self._sample, 100) for e in others if e is not own
        ):
            return True, True
        is_sure = is_named or bool(_SAYS_COUNT.found_in(own.heading))
        return is_sure or "+" in own.heading, is_sure

    def count_and_sample(self, first: int, second: int) -> tuple[int, int] | None:
        """Of two columns such as n and N, where a third is the one as a percent of the other."""
        count, sample = sorted(
            (self._numbers[first], self._numbers[second]), key=lambda e: e.highest
        )
        is_shown = any(each.is_share_of(count, sample, 100) for each in self._numbers.values())
        return (count.at, sample.at) if is_shown else None

    def _may_be_fractions(self, column: Column, own: Numbers) -> bool:
        most = MOST_FRACTION if self._sample and column.id == "prevalence" else 1
        if not 0 < own.highest <= most:
            return False
        others = (c for c in self._listed.item.importable if c.unit == "%" and c.id in self._found)
        is_percent_table = any(self._numbers[self._found[c.id]].highest > 1 for c in others)
        return not is_percent_table or bool(self._sample and column.excludes)

    def unit(self, column: Column, at: int, offered: Mapping[str, object]) -> tuple[list[str], str]:
        """The plausible units, the likeliest first, and the doubt if there is one."""
        own, usual = self._numbers[at], next(iter(offered))
        said = (
            own.stated,
            "thousands" * bool(_THOUSANDS.found_in(own.heading)),
            "months" * bool(MONTHS.found_in(own.heading)),
        )
        if stated := next((unit for unit in said if unit in offered), ""):
            is_only_cells = stated == own.stated and not units.unit_in(own.heading)
            return [usual if is_only_cells else stated], ""
        if column.unit != "%" or not self._may_be_fractions(column, own):
            return [usual], ""
        if self._sample and column.excludes in self._found:
            count = self._numbers[self._found[column.excludes]]
            for unit, whole in (("fraction", 1), ("percent", 100)):
                if own.is_share_of(count, self._sample, whole):
                    return [unit], ""
        sizes = self._sample.by_row if self._sample else {}
        is_under_one = any(
            0 < value * sizes.get(row, 1e9) < 100 for row, value in own.by_row.items()
        )
        message = _(
            "The highest figure of “{column}” is {value}. Is that a percent ({value}%), or a "
            "fraction ({percent}%)?"
        )
        value, percent = (exact_number(times * own.highest) for times in (1, 100))
        doubt = message.format(column=self._listed.shown(at), value=value, percent=percent)
        return ["fraction", "percent"] if is_under_one or not sizes else [
            "percent",
            "fraction",
        ], doubt

    def are_alike(self, first: int, second: int) -> bool:
        """Whether two columns say the same in nearly all rows, be it as percents or fractions."""
        one, other = self._numbers[first].by_row, self._numbers[second].by_row
        if rows := one.keys() & other.keys():
            for times in (1, 100):
                slack = 0.0051 * max(times, 10)
                if sum(abs(one[row] - times * other[row]) <= slack for row in rows) >= 0.95 * len(
                    rows
                ):
                    return True
            return False
        pairs = zip(self._listed.cells(first), self._listed.cells(second), strict=True)
        filled = [a == b for a, b in pairs if a and b]
        return sum(filled) >= 0.9 * len(filled)
