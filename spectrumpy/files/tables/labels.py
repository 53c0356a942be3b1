"""The texts that say what each row of a block is about."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from spectrumpy.files.tables.cells import FIGURE, YEAR, kind
from spectrumpy.models.demography.countries import country_code
from spectrumpy.text.vocabulary import Words

_COUNTRY = Words(r"countr(y|ies)|pays|стран[аы]|государство|iso ?[23]?|iso ?code|cname|entity")
_PLACE = Words(
    r"r[ée]gions?|area|province|district|county|state|oblast|zone|group\w*|sub.?\w+|name|nom"
    r"|location|residence|milieu|site|indicat\w+|регион\w*|област\w*|район\w*|групп\w*|территори\w*"
    r"|показател\w*"
)
#: Such a heading names who was counted, or where, even if there is only one name under it.
_WHO = Words(
    r"sites?|populations?|group\w*|district|province|county|контингент|групп\w*|область|район"
)
_WHERE = Words(r"r[ée]gion|area|zone|location|residence|milieu|регион|территория")
CODE = Words(r"codes?|id|код\w*")
_REMARK = Words(r"(foot)?notes?|comment\w*|remar\w+|примечани\w*|комментари\w*")


@dataclass(frozen=True, eq=False)
class Label:
    """A column of texts, with one for each row."""

    #: None for texts that are in no column of their own.
    column: int | None
    heading: str
    texts: list[str]

    def spelt_alike(self) -> "Label":
        """“Urban”, “urban” and “Urban.” are one name, in its first spelling."""
        first: dict[str, str] = {}
        own = {t: first.setdefault(t.casefold().rstrip("."), t) for t in dict.fromkeys(self.texts)}
        return replace(self, texts=[own[text] for text in self.texts])

    def of_rows(self, kept: Sequence[int]) -> "Label":
        return replace(self, texts=[self.texts[at] for at in kept])

    def carried_down(self) -> "Label":
        texts: list[str] = []
        for own in self.texts:
            texts.append(own or "".join(texts[-1:]))
        return replace(self, texts=texts)

    @property
    def is_remark(self) -> bool:
        return bool(_REMARK.found_in(self.heading))

    @property
    def names_a_part(self) -> bool:
        return bool(_PLACE.found_in(self.heading)) and not CODE.found_in(self.heading)

    def narrows(self, has_countries: bool) -> bool:
        """Whether it may make the figures those of a part. Beside countries, a region is a continent."""
        return _WHO.is_all_of(self.heading) or (
            _WHERE.is_all_of(self.heading) and not has_countries
        )

    @property
    def is_headed_country(self) -> bool:
        return _COUNTRY.is_all_of(CODE.taken_from(self.heading).replace(" name", ""))

    @cached_property
    def countries(self) -> dict[str, str]:
        """Its texts' ISO codes, if it lists countries. Most of them must be countries, unless its
        heading says so: a region may share a name or a code with one."""
        texts = {text for text in set(self.texts) if text and kind(text) not in (FIGURE, YEAR)}
        codes = {
            text: code
            for text in texts
            if len(text) < 80 and (code := country_code(text.rpartition(": ")[2]))
        }
        if self.is_headed_country:
            return codes
        is_most = len(codes) > max(0.6 * len(texts), 0.7 * (len(texts) - 3))
        is_telling = len(set(codes.values())) > 1 or all(len(text) > 3 for text in codes)
        return codes if is_most and is_telling else {}


def different_rows(labels: Sequence[Label]) -> int:
    return len(set(zip(*(label.texts for label in labels), strict=True)))


def blanks_mean_above(label: Label, others: Sequence[Label]) -> bool | None:
    """Whether a blank stands for the text above it, as where a name is written once for several
    rows. None is for a table that does not show which."""
    if all(label.texts) or not label.texts[0] or label.is_remark:
        return False
    if different_rows([*others, label.carried_down()]) < different_rows([*others, label]):
        return False
    blanks = [at for at, text in enumerate(label.texts) if not text]
    outers = [o for o in others if o.column is not None and o.column < (label.column or 0)]
    if any(o.texts[at] not in ("", o.texts[at - 1]) for o in outers for at in blanks):
        return False
    if label.countries and any(other.countries and all(other.texts) for other in others):
        return False
    # A table that writes a name twice does not leave it out to save writing it.
    keys = zip(label.texts, *(outer.carried_down().texts for outer in outers), strict=True)
    written = [key for key in keys if key[0]]
    is_only_last = blanks == [len(label.texts) - 1] and len(written) > 1
    return None if is_only_last or len(set(written)) < len(written) else True


def telling(
    labels: Sequence[Label], fixed: Sequence[Label], says: Callable[[str], object]
) -> list[Label]:
    """The labels that tell series apart, of those that vary. The rest, such as who entered each
    row, are remarks. `says` is what a text means to the reader, and `fixed` always count."""
    kept = list(labels)
    everything = different_rows([*fixed, *kept])
    for label in sorted(labels, key=lambda each: bool(CODE.found_in(each.heading)))[::-1]:
        others = [other for other in kept if other is not label]
        matters = label.names_a_part or len({says(text) for text in set(label.texts)}) > 1
        if (label.is_remark or not matters) and different_rows([*fixed, *others]) == everything:
            kept = others
    return kept
