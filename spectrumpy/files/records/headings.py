"""How closely a user's heading fits one of our columns, in any of the three languages."""

import re
from functools import cache, lru_cache

from spectrumpy.core.records import Column
from spectrumpy.files.tables.units import unit_in, without_unit
from spectrumpy.text.i18n import LANGUAGES, catalogue
from spectrumpy.text.vocabulary import Words, spaced, words_of
from spectrumpy.text.words import plain

#: It has all the column's words and others besides; it means the same; it is the column's own name.
NEAR, SAME, OWN = 1, 2, 3

#: Each word that ids and labels use, and the others that mean the same. Earlier ones go first.
_SYNONYMS = {
    "tested": Words(
        r"participants|subjects|sujets|участник\w+"
        r"|sample size|taille de l'échantillon|(размер|объем) выборки|testée?s|examined|screened"
        r"|dépistée?s|échantillon|denominator|dénominateur|обследован\w*|протестирован\w*|выборка"
    ),
    "positive": Words(
        r"cases|cas|pos|positi[fv]\w*|reactive|carriers|porteurs|положительн\w+|носител\w+|выявлен\w*"
    ),
    "prevalence": Words(r"prev|(sero)?pr[ée]valence|распростран\w+|пораж[её]нность"),
    "from": Words(r"min(imum|imal)?|lower|youngest|start|début|от|мин(имальн\w+)?|нижн\w+"),
    "to": Words(r"max(imum|imal)?|upper|oldest|end|fin|до|макс(имальн\w+)?|верхн\w+"),
    "mean": Words(r"median|average|moyen(ne)?|médiane?|средн\w+|медиан\w+"),
    "age": Words(r"ages|возраст\w*"),
    "risk": Words(r"transmission|probabilit\w+|risque|вероятность|передач\w+|риск\w*"),
    "without": Words(r"no(?!\.| of)|sans|без"),
    "with": Words(r"avec|с|при"),
    "sti": Words(r"stis|stds?|ist|иппп|зппп"),
    "hiv": Words(r"vih|вич"),
    "partner": Words(r"partners|clients?|клиент\w*|partenaires?|партн[её]р\w*"),
    "act": Words(r"acts|actes?|rapports?|contacts?|акт\w*|контакт\w*"),
    "protected": Words(
        r"(use of )?condoms?( use)?|protégés|(u\w+ d\w+ )?préservatifs?"
        r"|защищ\w+|(использование )?презерватив\w*"
    ),
    "size": Words(r"taille|effectifs?|численность|размер"),
    "female": Words(r"females|women|femmes|женщин\w*"),
    "country": Words(r"pays|страна|государство"),
    "population": Words(r"контингент\w*|населени\w+"),
    "group": Words(r"groups|groupes?|групп\w+"),
    "year": Words(r"years|yrs?|années?|ans?|год\w*|лет|période|период"),
}
MONTHS = Words(r"months?|mois|мес\w*")
_A_YEAR = Words(r"years?|yearly|annual\w*|an|annuel\w*|год\w*")
_SHORTER = Words(
    r"(?<!12 )(months?|mois|мес\w*)|monthly|week\w*|days?|daily|semaines?|jours?|недел\w+|день|сутки"
)
_UNPROTECTED = Words(r"unprotected|condomless|незащищ\w+")
_DENIALS = frozenset(("without", "non", "not", "never", "не"))
#: They do not change what a column is.
_NEUTRAL = Words(
    r"numbers?|no|n|nb|total|count|people|persons|per|par|study|survey|étude|enquête|name|nom|nombre"
    r"|personnes|hbsag|aghbs|ag|hbs|estimated?|estimée?|rate|taux|proportion|share|part|étudiée|tranche"
    r"|thousands|milliers|ci|ic|ди|числ[оа]|количество|кол.во|всего|чел\w*|абс|на|исследовани\w+|оценочн\w+"
    r"|доля|тыс\w*|sexual|sexuels?|полов\w+|data|collection|collecte|données|сбора|данных"
)


@lru_cache(maxsize=4096)
def meaning(text: str) -> frozenset[str]:
    """Its words, with one word for all that mean the same."""
    text = re.sub(r"(?<=\w) ?\+", " positive ", without_unit(re.sub(r"(?i)hbs ?ag", "hbsag", text)))
    for word, others in _SYNONYMS.items():
        text = others.pattern.sub(word, text)
    found = frozenset(words_of(_NEUTRAL.taken_from(text)))
    found -= {word for word in found if MONTHS.is_all_of(word) and "age" in found}
    found -= {"population"} if "size" in found else set()
    # The marker's name alone heads its count or its percent.
    return found - {"year"} or found or frozenset(["positive"] * ("hbsag" in text))


@cache
def _names(column: Column) -> tuple[str, ...]:
    own = [catalogue(code) for code in LANGUAGES]
    labels = [
        (each.get(column.label, column.label), each.get(column.unit, column.unit)) for each in own
    ]
    return column.id, *(name for label, unit in labels for name in (label, f"{label} {unit}"))


def is_in_other_terms(heading: str, column: Column) -> bool:
    """Whether it measures the column's subject so that the figures would need converting: by the
    month and not the year, for all partners and not for each, or unprotected and not protected."""
    own = meaning(heading)
    if column.id == "protected":
        is_denied = "protected" in own and bool(own & _DENIALS)
        return (is_denied or bool(_UNPROTECTED.found_in(heading))) and "risk" not in own
    is_of_acts = "act" in own and not own & {"protected", "risk"} and not unit_in(heading)
    if column.id == "acts_per_partner" and is_of_acts:
        is_for_all = "partner" not in own and _A_YEAR.found_in(heading)
        return bool(is_for_all or _SHORTER.found_in(heading))
    is_of_partners = column.id == "partners" and "partner" in own and "act" not in own
    return is_of_partners and bool(_SHORTER.found_in(heading))


@lru_cache(maxsize=2**15)
def closeness(heading: str, column: Column) -> int:
    """OWN, SAME, NEAR or 0."""
    if plain(heading) and plain(heading) in map(plain, _names(column)):
        return OWN
    if is_in_other_terms(heading, column):
        return 0
    own = meaning(heading)
    spellings = plain(heading), plain(without_unit(heading)), min(own) if len(own) == 1 else ""
    if column.headings and any(re.fullmatch(column.headings, each) for each in spellings):
        return SAME
    wanted = [found for found in map(meaning, _names(column)) if found]
    if own in wanted:
        return SAME
    unbracketed = plain(re.sub(r"[(\[].*?[)\]]", "", spaced(heading)))
    is_near = bool(column.headings and re.fullmatch(column.headings, unbracketed))
    return NEAR if is_near or any(each < own for each in wanted) else 0


def is_specific(column: Column) -> bool:
    """Whether a heading that has all its words is unlikely to have them by chance."""
    return all(len(meaning(name)) > 1 for name in _names(column))
