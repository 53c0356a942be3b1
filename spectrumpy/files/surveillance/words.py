"""What the words in a table of surveillance data mean, in the three languages."""

import re

from spectrumpy.models.surveillance.inputs.data import KINDS
from spectrumpy.text.i18n import LANGUAGES, catalogue
from spectrumpy.text.vocabulary import Words, spaced
from spectrumpy.text.words import plain

#: Besides the kinds of data: the sub-populations' sizes, and sites of no stated kind.
SIZES, ANY_SITES = "sizes", "sites"

_SURVEY = r"surveys?|dhs|\w*phia|ais|eds|enquêtes?|обследован\w+ домохозяйств|опрос\w*"
#: The first that is found is meant.
_KINDS = {
    SIZES: Words(r"population sizes?|tailles? de( la|s)? populations?|численность населения"),
    "sentinel": Words(r"key populations?|i?bbs|populations? clés?|ключев\w+ групп\w*"),
    "anc_routine_census": Words(r"census|recensement|сплошн\w+"),
    "anc_routine_site": Words(r"routine|anc.?rt|pmtct|ptme|рутинн\w+|ппмр"),
    "survey_incidence": Words(r"incidence|заболеваемост\w+"),
    "survey_art": Words(r"art|tar|арт"),
    "anc_sentinel": Words(r"anc(.?ss)?|antenatal|cpn|prénatales?|беременн\w+|дородов\w+"),
    "survey": Words(_SURVEY),
    ANY_SITES: Words(r"surveillance|sentinel(le)?s?|sites|hss|дозорн\w+|эпиднадзор\w*"),
}
_MEASURES = {
    "percent": Words(
        r"% ?(hiv|vih|вич)?\+?|(hiv|vih|вич)\+? ?%|percent|prev|(hiv )?prévalence|распространенность"
    ),
    "tested": Words(
        r"n|sample( size)?s?|(number )?tested|effectifs?|(taille de l')?échantillon|обследовано"
        r"|(размер |объем )?выборк[аи]"
    ),
    "error": Words(r"se|std\.? error|standard error|erreur.type|стандартная ошибка"),
    "used": Words(r"active\??|used\??|actif|используется"),
}
_SWITCHES = {
    "yes": Words(r"1|y(es)?|true|x|o(ui)?|vrai|да|истина"),
    "no": Words(r"0|no?n?|false|faux|нет|ложь"),
}
#: Headings without spaces or accents. Here, to say who was tested narrows nothing.
_WHO = (
    r"(n|no|number|nombre|число|of|de|hiv|vih|вич"
    r"|pregnant|women|femmes|enceintes|женщин|беременных)*"
)
TESTED_HEADINGS = rf"{_WHO}(tested|testee?s|обследован(о|ных)){_WHO}"
POSITIVE_HEADINGS = rf"{_WHO}(positives?|positifs|положительных|выявлено){_WHO}|hiv|vih|вич"
SITE_HEADINGS = (
    r"(health|anc|sentinel)(site|facility|centre|clinic)(name)?"
    r"|sitesentinelle|city|town|ville|город"
)
#: A row that sums up the sites, and is none itself.
SUMMARY = Words(r"(grand )?totals?|mean|median|average|moyenne|médiane|всего|итого|среднее|медиана")


def kind_named(text: str) -> str:
    """The kind of data that a title or a cell names, or ""."""
    for kind, label in KINDS.items():
        labels = (catalogue(code).get(label, label) for code in LANGUAGES)
        if plain(text) in map(plain, (kind, *labels)):
            return kind
    return next((kind for kind, words in _KINDS.items() if words.found_in(text)), "")


def _measure(text: str) -> str:
    text = spaced(text).strip(" .:")
    return next((name for name, words in _MEASURES.items() if words.pattern.fullmatch(text)), "")


def without_measure(label: str) -> tuple[str, str]:
    """ "Lilongwe (N)" gives "Lilongwe" and "tested". Of several such endings, the last counts."""
    rest, measure = " ".join(label.split()), ""
    while found := re.fullmatch(r"(.*?) ?[(\[]([^()\[\]]*)[)\]]", rest):
        if not (marked := _measure(found[2])):
            break
        rest, measure = found[1], measure or marked
    return ("", measure or _measure(rest)) if _measure(rest) else (rest, measure)


def switch(text: str) -> str:
    """ "yes", "no", or "" for anything else."""
    text = re.sub(r"[.,]0+$", "", text)
    return next((option for option, words in _SWITCHES.items() if words.is_all_of(text)), "")
