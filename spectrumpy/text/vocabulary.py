"""Finding words in headings and descriptions, whatever their case and accents."""

import re
import unicodedata
from functools import lru_cache


def _without_accents(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text)
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


@lru_cache(maxsize=8192)
def spaced(text: str) -> str:
    """In small letters with no accents, and with the words of "age_min" and "AgeMin" apart."""
    text = re.sub(
        r"(?<=[a-z]{2})(?=[A-Z][a-z]|ID\b)|(?<=[A-Z])(?=Low|High|Upper)|_", " ", text[:400]
    )
    return _without_accents(text.replace("’", "'").casefold())


class Words:
    """A regular expression for whole words of a `spaced` text. It is compiled when first used."""

    def __init__(self, pattern: str) -> None:
        self._source, self._compiled = pattern, list[re.Pattern[str]]()

    @property
    def pattern(self) -> re.Pattern[str]:
        if not self._compiled:
            whole = rf"(?<!\w)(?:{_without_accents(self._source)})(?!\w)"
            self._compiled.append(re.compile(whole))
        return self._compiled[0]

    def found_in(self, text: str) -> str:
        """The first of the words that the text has, or ""."""
        found = self.pattern.search(spaced(text))
        return found[0] if found else ""

    def is_all_of(self, text: str) -> bool:
        return self.pattern.fullmatch(spaced(text).strip(" .:*")) is not None

    def taken_from(self, text: str) -> str:
        """The `spaced` text without them."""
        return self.pattern.sub(" ", spaced(text))


#: Words that only join others.
LITTLE = Words(
    r"the|an?|of|in|at|on|by|for|and|or|who|that|are|is|have|has|their|s"
    r"|les?|la|l|des?|du|d|en|aux?|et|ou|une?|qui|ayant|leurs?|в|во|и|или|по|у|из|для|их"
)


def words_of(text: str) -> list[str]:
    """Those that carry meaning."""
    return re.findall(r"[^\W\d]+", LITTLE.taken_from(text))
