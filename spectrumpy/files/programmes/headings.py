"""Whom a heading counts on ART or PMTCT, in English, French or Russian."""

import re
from functools import partial

from spectrumpy.models.demography.countries import country_code
from spectrumpy.text.i18n import N_
from spectrumpy.text.vocabulary import Words, words_of

_words = partial(re.compile, flags=re.IGNORECASE)
ART = _words(
    r"\b(art|arvs?|tarv?|арв?т|арв)\b|anti-?r[eé]trovir|антиретровир|treatment|traitement|лечени"
)
_PMTCT = _words(r"pmtct|ptme|ппмр")
_MOTHERS = _words(r"mother|pregnan|\bmères?\b|enceinte|матер|беремен")
_PERCENT = _words(r"%|per ?cent|coverage|couverture|pourcent|охват|процент|доля")
#: Headings that speak of treatment and count something else.
_OTHER = _words(
    r"need|besoin|нужда|eligib|éligib|\b(low|lower|high|upper|new|newly)\b|start|initiat|nouve"
    r"|впервые|начав|нижн|верхн|suppress|supprim|подавл|death|décès|смерт|умерш|test|тест|cost|coût"
    r"|стоимост|infections|sites?\b|facilit|учрежден|\blost\b|perdus|target|cible|целев"
)
#: Whom a heading is about: the first that fits.
_PEOPLE = {
    "everyone": _words(
        r"all ages|adults and children|tous (les )?âges|всех возрастов|взрослые и дети"
    ),
    "children": _words(r"child|p(a?e|é)diatri|enfant|дет[еи]|0 ?[-–] ?14"),
    "women": _words(r"women|female|femme|женщин"),
    "men": _words(r"\b(men|males?|hommes?)\b|мужчин"),
    "adults": _words(r"adult|взросл|15 ?\+"),
}
COVERAGE = "pmtct_coverage"
LABELS = {
    "adults": N_("Adults on ART"),
    "men": N_("Men on ART"),
    "women": N_("Women on ART"),
    "children": N_("Children on ART"),
    "everyone": N_("People of all ages on ART"),
    "mothers": N_("Mothers receiving PMTCT"),
    COVERAGE: N_("PMTCT coverage (%)"),
}
THOUSANDS = _words(r"thousand|millier|тыс|\b000s?\b")
#: They do not narrow down whom a heading counts.
_PLAIN = Words(
    r"anti.?r[ée]trovir\w+|per cent|numbers?|no|n|total|all|ages?d?|years?"
    r"|old|older|over|under|peo?ple|persons|patients|clients|plhiv"
    r"|living|with|hiv|positive|receiv\w+|current(ly)?|alive|active|curr|tx|therapy|end|december|dec|as"
    r"|reported|estimated?|actual|achieved|results?|value|indicator|national|both|sexes|effective|regimens?"
    r"|nombre|tous|âges|ans|plus|moins|personnes|pvvih|vivant|avec|vih|sous|recevant|file|fin|décembre"
    r"|числ\w+|количество|всего|все\w*|возраст\w*|лет|старше|до|лиц\w*|люд\w+|чел\w*|пациент\w*|лжв|с|на"
    r"|живущ\w+|вич|получ\w+|наход\w+|терапи\w+|конец|года|показатель|факт\w*"
)
_AGES = re.compile(r"(?<![0-9])([0-9]{1,2}) ?(?:[-–] ?([0-9]{1,2})(?![0-9])|\+)")


def is_understood(heading: str) -> bool:
    """Any other word or age, as in “on second-line ART”, may make it only some of those on ART."""
    if set(_AGES.findall(heading)) - {("0", "14"), ("15", "")}:
        return False
    known = ART, _PMTCT, _MOTHERS, _PERCENT, THOUSANDS, *_PEOPLE.values()
    rest = words_of(_PLAIN.taken_from(heading))
    return all(any(each.search(word) for each in known) or country_code(word) for word in rest)


def may_be_children(heading: str) -> bool:
    """As “of whom children” may, beside a number on ART."""
    return subject_of(f"{heading} on ART") == "children"


def subject_of(heading: str) -> str:
    """One of `LABELS`, or "" for a heading that counts nobody on ART."""
    heading = heading.replace("_", " ")
    is_art, is_percent = ART.search(heading), _PERCENT.search(heading)
    if _OTHER.search(heading):
        return ""
    if _PMTCT.search(heading) or (is_art and _MOTHERS.search(heading)):
        return COVERAGE if is_percent else "mothers"
    if is_percent or not is_art:
        return ""
    return next((who for who, words in _PEOPLE.items() if words.search(heading)), "everyone")
