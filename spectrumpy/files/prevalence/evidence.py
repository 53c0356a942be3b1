"""What a series' headings, titles and figures say of whether it is national adult prevalence."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from spectrumpy.files.prevalence import words
from spectrumpy.files.tables import units
from spectrumpy.files.tables.figures import legible
from spectrumpy.files.tables.series import Series
from spectrumpy.models.demography.countries import country_code, names_of
from spectrumpy.text import populations
from spectrumpy.text.i18n import _
from spectrumpy.text.vocabulary import spaced, words_of

PREVALENCE, ADULTS, _PEOPLE = "prevalence", "15-49", "people"
#: Percent. No country's adult prevalence has come near it.
_HIGHEST = 50
_AGES = re.compile(
    r"(?<![0-9.,])(?<![0-9]-)(?:(?:от |from |de )?(0|[1-9][0-9]?) ?(?:[-–—. ]|to|a|до) ?([1-9]?[049])"
    r"|[1-9][0-9] ?(?:\+|(?:\w+ )?(?:and over|and older|et plus|и старше)))(?![0-9%]|[-.,][0-9])"
)
_KNOWN = (
    *(words.PREVALENCE, words.HIV, words.ADULTS, words.EVERYONE, words.POPULATION, words.NATIONAL),
    *(words.INTERVAL, words.AMONG, words.FILLER, units.SHARE, words.LOW, words.HIGH),
)


@dataclass(frozen=True)
class Traits:
    """What a text says. Each is the text's own words for it, or empty where it is silent."""

    #: PREVALENCE, or the words for something else.
    measure: str = ""
    #: ADULTS, or the words for other ages.
    ages: str = ""
    #: One sex, a key population or another selected group.
    group: str = ""
    unit: str = ""
    #: "low" or "high".
    end: str = ""


def _apart(text: str) -> str:
    """With the words of a variable's name, such as "hivprev1549", apart."""
    text = re.sub(r"(?i)\b(hiv|adult)(?=prev)", r"\1 ", text)
    return re.sub(r"(?<=[a-z_])([1-9][05])([1-9][49])\b", r" \1-\2", text)


def _ages(text: str) -> tuple[str, str]:
    """The ages, and the text without them."""
    spans = [each for each in _AGES.finditer(text) if not each[1] or int(each[1]) < int(each[2])]
    rest = text
    for span in spans:
        rest = rest.replace(span[0], " ")
    if spans:
        return ADULTS if spans[0].groups() == ("15", "49") else spans[0][0], rest
    return words.OTHER_AGES.found_in(text) or ADULTS * bool(words.ADULTS.found_in(text)), rest


def _group(text: str, unexplained: frozenset[str]) -> str:
    if name := populations.key_population(text):
        return populations.KEY_POPULATIONS[name].found_in(text)
    sexes = [found for each in (words.WOMEN, words.MEN) if (found := each.found_in(text))]
    among = words_of("".join(words.AMONG.pattern.split(text)[-1:]))[:1]
    is_selected = words.AMONG.found_in(text) and unexplained.intersection(among)
    return (
        populations.PREGNANT.found_in(text)
        or (sexes[0] if len(sexes) == 1 else "")
        or (among[0] if is_selected and not sexes else "")
    )


@lru_cache(maxsize=8192)
def unexplained(text: str) -> frozenset[str]:
    """The words that are left when all that we know are taken away: a name, most often."""
    if len(text) == 1 and text.isalpha():
        return frozenset(spaced(text))
    text = _apart(text)
    has_unit, text = units.unit_in(text), _ages(units.without_unit(text))[1]
    text = words.COUNT.taken_from(text) if has_unit else text
    if words.WOMEN.found_in(text) and words.MEN.found_in(text):
        text = words.WOMEN.taken_from(words.MEN.taken_from(text))
    for known in _KNOWN:
        text = known.taken_from(text)
    return frozenset(words_of(text))


@lru_cache(maxsize=8192)
def traits(text: str) -> Traits:
    unit = units.unit_in(text)
    ages, bare = _ages(units.without_unit(_apart(text)))
    is_share = bool(unit or units.SHARE.found_in(bare))
    measure = words.OTHER.found_in(bare) or ("" if is_share else words.COUNT.found_in(bare))
    if words.PREVALENCE.found_in(bare) or (is_share and words.HIV.found_in(bare)):
        measure = measure or PREVALENCE
    low, high = words.LOW.found_in(bare), words.HIGH.found_in(bare)
    end = "" if bool(low) == bool(high) else "low" if low else "high"
    return Traits(measure, ages, _group(bare, unexplained(text)), unit, end)


@dataclass(eq=False)
class Evidence:
    series: Series
    said: Traits
    #: The words of its labels that may be a name.
    name: frozenset[str]
    values: dict[int, float]
    is_population: bool
    is_called_national: bool
    #: Whether its level is close to the country's known prevalence.
    is_at_known_level: bool = False
    #: The title or the file's name, where only that tells against it.
    witness: str = ""

    @property
    def is_plain(self) -> bool:
        return not self.name

    @property
    def is_whole(self) -> bool:
        return all(value.is_integer() for value in self.values.values())

    @property
    def is_other_measure(self) -> bool:
        """By its words, or by figures that no prevalence would have."""
        if self.is_population or self.said.measure not in ("", PREVALENCE):
            return True
        values = list(self.values.values())
        is_numbering = len(values) > 1 and values in ([*range(n, len(values) + n)] for n in (0, 1))
        is_count = not self.said.unit and self.is_whole and max(values, default=0) > 100
        is_named = traits("".join(self.series.labels[-1:])).measure == PREVALENCE
        return not is_named and (is_count or (is_numbering and not self.series.labels))

    @property
    def objection(self) -> str:
        """Why it may not be the prevalence among all adults, as a sentence, or ""."""
        said, shown = self.said, self.witness or self.series.shown
        if self.is_other_measure:
            message = _("“{text}” seems to be something other than HIV prevalence.")
        elif said.group:
            message = _("“{text}” seems to be of one group, and not of all adults.")
        elif said.ages not in ("", ADULTS):
            message = _("“{text}” seems to be of other ages than 15-49.")
        else:
            return ""
        return message.format(text=shown)

    @property
    def is_too_high(self) -> bool:
        return max(self.values.values(), default=0) > _HIGHEST


def _stem(word: str) -> str:
    """Without a Russian word's ending, as in «в Украине» and «по Казахстану»."""
    return re.sub(r"(?<=[а-я]{3})(ая|ои|ую|ом|[аеиуыья])$", "", word)


@lru_cache(maxsize=8192)
def naming(text: str, country: str) -> frozenset[str]:
    """The text's words that make up one of the country's names."""
    if not country:
        return frozenset()
    own = words_of(text)
    stems = set(map(_stem, own))
    names = ({*map(_stem, words_of(name))} for name in names_of(country) if name[3:])
    whole = set[str]().union(*(name for name in names if name <= stems))
    return frozenset(w for w in own if _stem(w) in whole or (w[3:] and country_code(w) == country))


def _name(series: Series, country: str) -> frozenset[str]:
    labels = [
        label for label in series.labels if not country or country_code(label[:80]) != country
    ]
    return frozenset[str]().union(
        *(unexplained(label) - naming(label, country) for label in labels)
    )


def _own(series: Series, context: Sequence[str], country: str) -> Evidence:
    said, values = traits(" | ".join(series.labels)), legible(series.entries)
    bare = units.without_unit(series.name)
    is_population = bool(
        words.POPULATION.found_in(bare)
        and said.measure != PREVALENCE
        and not words.HIV.found_in(bare)
        and not words.OTHER.found_in(bare)
        and (max(values.values(), default=0) > 100 or not words.EVERYONE.found_in(bare))
    )
    shared = traits(" | ".join(context))
    marks = {units.unit_in(entry.text[-1:]) for entry in series.entries} - {""}
    said = Traits(
        said.measure or shared.measure,
        said.ages or shared.ages,
        said.group or shared.group,
        marks.pop() if marks else said.unit or shared.unit,
        said.end,
    )
    name = _name(series, country)
    is_national = bool(words.NATIONAL.found_in(bare)) or name != _name(series, "")
    return Evidence(series, said, name, values, is_population, is_national and not name)


def weigh(
    series: Sequence[Series], context: Sequence[str], titles: Sequence[str], country: str
) -> list[Evidence]:
    """`titles` run from the nearest to the file's name. Each counts only in a matter of which no
    heading and no nearer title speaks."""
    if not country and len(series) == 1 and len(series[0].name) > 3:
        country = country_code(series[0].name[:80])
    found = [_own(each, context, country) for each in series]
    if any(words.SAMPLE.found_in(each.series.name) for each in found):
        for each in found:
            if each.is_whole and not each.said.unit and not traits(each.series.name).measure:
                each.said = replace(each.said, measure=_PEOPLE)
    for title in titles:
        if words.SOURCE.pattern.match(spaced(title)):
            continue
        said = traits(title)
        if words.PREVALENCE.found_in(title) and words.HIV.found_in(title):
            said = replace(said, measure=PREVALENCE)
        elif not words.OTHER.found_in(title) and said.measure != PREVALENCE:
            said = replace(said, measure="")  # A title may well speak of numbers.
        for matter in ("measure", "ages", "group"):
            value = getattr(said, matter)
            if value and not any(getattr(each.said, matter) for each in found):
                for each in found:
                    each.said = replace(each.said, **{matter: value})
                    each.witness = each.witness if value in (PREVALENCE, ADULTS) else title
    return found
