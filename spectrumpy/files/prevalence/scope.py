"""Whether words that we do not know make a title or a heading that of a part of the nation."""

import re

from spectrumpy.files.prevalence import words
from spectrumpy.files.prevalence.evidence import PREVALENCE, Evidence, naming, traits, unexplained
from spectrumpy.models.demography.countries import country_code
from spectrumpy.text.vocabulary import Words, spaced, words_of

_OF = Words(r"of|des?|du")
_INITIALS = re.compile(r"\(([A-ZА-Я]{3,})[ 0-9]*\)")


def _after(prepositions: Words, text: str) -> set[str]:
    """The first word after each."""
    phrases = prepositions.pattern.split(spaced(text))[1:]
    return {word for phrase in phrases for word in words_of(phrase or "")[:1]}


def is_of_a_part(title: str, country: str) -> bool:
    """Whether a title names a part of a country, another country and not this one, or a place or
    group whose prevalence it is, as “HIV prevalence in blood donors” does."""
    if words.SOURCE.pattern.match(spaced(title)) or words.NATIONAL.found_in(title):
        return False
    if words.PART.found_in(words.BY_PART.taken_from(title)):
        return True
    own = naming(title, country)
    if not own and any(country_code(word) for word in unexplained(title) if len(word) > 3):
        return bool(country)
    rest = "".join(words.PREVALENCE.pattern.split(spaced(title))[1:][-1:])
    names = _after(words.WITHIN, rest) & (unexplained(title) - own)
    return not all(map(words.ORIGIN.is_all_of, names))


def unknown_words(each: Evidence) -> set[str]:
    """Those of its heading that may name a place or a group. A letter alone does not."""
    if len(each.series.name) == 1:
        return set()
    return {word for word in each.name if not words.ORIGIN.is_all_of(word)}


def only_qualify(each: Evidence) -> bool:
    """Whether the way that the unknown words are written shows them to be no name. Initials in
    brackets are a source. Words in small letters, after no preposition, describe HIV prevalence."""
    heading = each.series.name
    if traits(heading).measure != PREVALENCE or words.PART.found_in(heading):
        return False
    harmless = set(map(spaced, _INITIALS.findall(heading)))
    if words.HIV.found_in(heading) and not heading.islower():
        small = {spaced(word) for word in re.findall(r"[^\W\d_]+", heading) if word.islower()}
        harmless |= small - _after(words.WITHIN, heading) - _after(_OF, heading)
    return unknown_words(each) <= harmless
