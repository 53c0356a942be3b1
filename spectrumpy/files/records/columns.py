"""Proposing which of the user's columns is which of ours, and the unit of each."""

from dataclasses import dataclass

from spectrumpy.core.records import Column, Records
from spectrumpy.files.records.headings import OWN, SAME, is_in_other_terms, is_specific, meaning
from spectrumpy.files.records.lists import Listed
from spectrumpy.files.records.measures import COUNT, Weighing, scales, twin
from spectrumpy.files.records.risk_groups import recognised
from spectrumpy.files.tables import letters
from spectrumpy.files.tables.cells import TEXT, kinds
from spectrumpy.files.tables.labels import Label
from spectrumpy.files.tables.proposal import NONE, Proposal, listed, option_meant
from spectrumpy.models.hepatitis_b.inputs.free_text import is_sex, kind_of, share
from spectrumpy.text.i18n import _
from spectrumpy.text.vocabulary import Words

#: A blank in one of these would change a risk group's infections.
_BEHAVIOUR = "hiv_prevalence", "partners", "acts_per_partner", "protected"
_RESIDENCE = Words(r"(semi.?|peri.?)?urba[ni]\w*|rural\w*|город(ск\w+)?|село|сельск\w+")


@dataclass(frozen=True)
class Matched:
    at: int
    #: The unit's name, and how many of the column's own unit it is.
    unit: str = ""
    scale: float = 1


def needed(item: Records) -> list[Column]:
    return [c for c in item.columns if c.is_required and c.applies is None and c.default is None]


class _Matching:
    """It goes from what the user has said, through what headings say, to what the cells suggest."""

    def __init__(self, proposal: Proposal, found: Listed) -> None:
        self._proposal, self._listed, self._item = proposal, found, found.item
        self._filled = [at for at in found.paths if found.paths[at] or any(found.cells(at))]
        self._options = {NONE: "–"} | {letters(at): found.shown(at) for at in self._filled}
        self._places = {letters(at): at for at in self._filled}
        self.found: dict[str, int] = {}
        #: By our column's id: the doubt, and the table's other columns that could be it.
        self._doubts: dict[str, tuple[str, list[int]]] = {}
        #: The table's columns that could hold counts or percents.
        self._either: set[int] = set()
        self._weighing = Weighing(found, self.found)
        self._answered = {
            column.id: option_meant(answer, self._options)
            for column in self._item.importable
            if (answer := proposal.answer(f"column:{column.id}"))
        }
        self.found |= {n: self._places[o] for n, o in self._answered.items() if o in self._places}
        self._match(is_twins=False)
        self._match(is_twins=True)
        self._match_near()
        self._match_by_cells()
        if self._item.id == "mot_groups":
            self._doubt_behaviour()

    def _is_open(self, column_id: str) -> bool:
        return column_id not in self.found and column_id not in self._answered

    def _twin(self, column: Column) -> Column | None:
        return twin(self._item.importable, column)

    def _suits(self, column: Column, at: int) -> bool:
        """“Participants” and “Population” head numbers or names, as their cells show."""
        if column.id == "description":
            return not (self._listed.fits.get(("tested", at)) and self._listed.holds_figures(at))
        if column.id not in ("tested", "size") or self._listed.fits.get((column.id, at)) == OWN:
            return True
        cells = self._listed.cells(at)
        return any(map(str.isdigit, "".join(cells))) or TEXT not in kinds(cells)

    def _fits(self, is_twins: bool) -> list[tuple[int, int, str]]:
        """(fit, the table's column, ours), the best first."""
        found = []
        for (column_id, at), fit in self._listed.fits.items():
            column = self._item.column(column_id)
            other = self._twin(column)
            if fit < SAME or bool(other) != is_twins or at in self.found.values():
                continue
            if not self._suits(column, at):
                continue
            if other:
                is_count, is_sure = self._weighing.is_count(at, column)
                column = column if is_count == (column.unit != "%") else other
                self._either |= set() if is_sure else {at}
            found.append((fit, at, column.id))
        return sorted(set(found), key=lambda each: (-each[0], each[1], each[2]))

    def _match(self, is_twins: bool) -> None:
        fits = self._fits(is_twins)
        for fit, at, column_id in fits:
            if self._is_open(column_id) and at not in self.found.values():
                self.found[column_id] = at
                ties = [a for f, a, name in fits if (f, name) == (fit, column_id) and a != at]
                if self._item.column(column_id).bounds or self._item.column(column_id).is_required:
                    self._doubt_between(column_id, at, ties)
        for column_id, (_doubt, rivals) in list(self._doubts.items()):
            if rivals and set(rivals) <= set(self.found.values()):
                del self._doubts[column_id]

    def _doubt_between(self, column_id: str, at: int, ties: list[int]) -> None:
        column = self._item.column(column_id)
        has_count = column_id == "tested" and any(c.id == "positive" for c in self._item.columns)
        pair = (
            self._weighing.count_and_sample(at, ties[0]) if has_count and len(ties) == 1 else None
        )
        if pair and self._is_open("positive"):
            self.found["positive"], self.found["tested"] = pair
            return
        if column.find and ties:  # A name and its code.
            ties = [a for a in ties if not self._lists_countries(a)]
        if rivals := [other for other in ties if not self._weighing.are_alike(at, other)]:
            message = _("More than one column could be “{what}”: {columns}.")
            columns = listed(map(self._listed.shown, [at, *rivals]))
            self._doubts[column_id] = message.format(what=_(column.label), columns=columns), rivals

    def _guess(self, column: Column, likely: list[int]) -> None:
        if likely := [at for at in likely if at not in self.found.values()]:
            self.found[column.id] = likely[0]
            message = _("“{heading}” may be “{what}”, but its heading does not say so plainly.")
            doubt = message.format(heading=self._listed.shown(likely[0]), what=_(column.label))
            self._doubts[column.id] = doubt, likely[1:]

    def _match_near(self) -> None:
        """A heading with other words too is offered where the column is needed, or is specific."""
        for column in self._item.importable:
            other = self._twin(column)
            is_wanted = other.id not in self.found if other else column in needed(self._item)
            if self._is_open(column.id) and (is_wanted or (column.bounds and is_specific(column))):
                near = [at for at in self._filled if self._listed.fits.get((column.id, at))]
                if other and column.unit == "%":
                    near += [
                        at
                        for at in self._filled
                        if "%" in self._listed.heading(at) and not meaning(self._listed.heading(at))
                    ]
                self._guess(column, [at for at in near if self._suits(column, at)])

    def _lists_countries(self, at: int) -> bool:
        return bool(Label(at, "", self._listed.cells(at)).countries) or bool(
            Label(at, self._listed.heading(at), self._listed.cells(at)).countries
        )

    def _match_by_cells(self) -> None:
        """Countries, sexes and risk groups are known by their names, and a
        study of a high-risk group must not pass unseen."""
        ours = {column.id: column for column in self._item.importable if self._is_open(column.id)}
        left = [at for at in self._filled if at not in self.found.values()]
        if "country" in ours and (countries := [at for at in left if self._lists_countries(at)]):
            self.found["country"] = countries[0]
            self._doubts.pop("country", None)
        if self._item.id == "hbv_studies" and "description" in ours and "kind" in ours:
            risky = [at for at in left if "high_risk" in map(kind_of, set(self._listed.cells(at)))]
            self._guess(ours["description"], risky)
        texts = {at: set(filter(None, self._listed.cells(at))) for at in left}
        worded = [at for at in left if texts[at] and not self._listed.holds_figures(at)]
        if "female_share" in ours:
            self._match_sexes(ours["female_share"], {at: texts[at] for at in worded})
        if self._item.id == "mot_groups" and "group" in ours:
            named = [
                a for a in worded if any(recognised(name)[1] for name in sorted(texts[a])[:100])
            ]
            if len(named) == 1:
                self.found["group"] = named[0]
            else:
                self._guess(ours["group"], named or worded)
        residences = [at for at in worded if all(map(_RESIDENCE.is_all_of, texts[at]))]
        if "region" in ours and residences:
            self.found["region"] = residences[0]
        if "site" in ours and "kind" not in self.found:
            self._guess(ours["site"], worded)

    def _match_sexes(self, column: Column, texts: dict[int, set[str]]) -> None:
        """A column with some other texts among its sexes is asked about."""
        for at, own in texts.items():
            sexes = set(filter(is_sex, own))
            if not {"0", "1"} & set(map(share, sexes)) or 2 * len(sexes) < len(own):
                continue
            if sexes == own:
                self.found[column.id] = at
            else:
                self._guess(column, [at])
            return

    def _doubt_behaviour(self) -> None:
        """Figures on the subject of a column that is still blank are not left out unasked."""
        left = [at for at in self._filled if at not in self.found.values()]
        headings = {at: self._listed.heading(at) for at in left if self._listed.holds_figures(at)}
        columns = [self._item.column(name) for name in _BEHAVIOUR]
        message = _(
            "“{heading}” is not the same as “{what}”, and cannot be read. Convert its figures in "
            "the file, or leave it out."
        )
        for column in columns:
            for at in [at for at in headings if is_in_other_terms(headings[at], column)]:
                del headings[at]
                if self._is_open(column.id):
                    doubt = message.format(heading=self._listed.shown(at), what=_(column.label))
                    self._doubts[column.id] = doubt, []
        for column in columns[::-1]:
            subject = meaning(column.id.partition("_")[0])
            if self._is_open(column.id) and column.id not in self._doubts:
                self._guess(column, [at for at in headings if subject <= meaning(headings[at])])

    def decide_column(self, column: Column) -> int | None:
        best = self.found.get(column.id)
        doubt, rivals = self._doubts.get(column.id, ("", []))
        rows = [*self._listed.heading_rows, *self._listed.rows[:200]]
        chosen = self._proposal.decide(
            f"column:{column.id}",
            column.heading,
            self._options,
            NONE if best is None else letters(best),
            doubt=doubt,
            rivals=[*map(letters, rivals), *([] if rivals else [NONE])],
            cells={name: [(row, at) for row in rows] for name, at in self._places.items()},
            is_minor=best is None and not doubt and column not in needed(self._item),
        )
        return self._places.get(chosen)

    def decide_unit(self, column: Column, at: int) -> tuple[Column, Matched]:
        """A count that is said to be a percent goes to its twin, and the other way round."""
        other = self._twin(column)
        offered = {unit: (column, *scale) for unit, scale in scales(column, bool(other)).items()}
        if not offered:
            return column, Matched(at)
        plausible, doubt = self._weighing.unit(column, at, offered)
        if other and other.id not in self.found:
            offered |= {unit: (other, *scale) for unit, scale in scales(other, True).items()}
            if at in self._either:
                message = _("“{heading}” could hold numbers of people or percents.")
                doubt = message.format(heading=self._listed.shown(at))
                plausible = [*plausible, "percent", COUNT]
        # A unit that is given for no column is for those in doubt, or else for a sample's result.
        is_main = column.unit == "%" and "tested" in self.found and (other or column.is_required)
        unit = self._proposal.decide(
            f"unit:{column.id}",
            _("Unit of “{what}”").format(what=_(column.label)),
            {unit: _(name) for unit, (_column, name, _scale) in offered.items()},
            plausible[0],
            doubt=doubt,
            rivals=plausible,
            shared_key="unit" if doubt or is_main else "",
        )
        meant, name, scale = offered[unit]
        return meant, Matched(at, _(name), scale)


def choose_columns(proposal: Proposal, found: Listed) -> dict[Column, Matched]:
    matching, chosen = _Matching(proposal, found), {}
    for column in found.item.importable:
        if (at := matching.decide_column(column)) is not None:
            meant, chosen_unit = matching.decide_unit(column, at)
            chosen[meant] = chosen_unit
    return chosen
