"""Cells of study tables as reviewers write them: "2003-04", "NK", "Median 34", "Antenatal"."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache

from spectrumpy.core.records import Column
from spectrumpy.text import populations
from spectrumpy.text.numbers import is_missing, is_number, parse_number
from spectrumpy.text.words import plain

_UNKNOWN = {"nk", "nr", "ns", "unknown", "notknown", "notreported", "inconnu", "неизвестно"}
_SEXES = {
    **dict.fromkeys(("f", "female", "females", "women", "femmes", "feminin"), "1"),
    **dict.fromkeys(("ж", "жен", "женщины", "женскии"), "1"),
    **dict.fromkeys(("m", "male", "males", "men", "hommes", "masculin"), "0"),
    **dict.fromkeys(("м", "муж", "мужчины", "мужскои"), "0"),
    **dict.fromkeys(("both", "bothsexes", "mixed", "mf", "lesdeux", "lesdeuxsexes", "обапола"), ""),
    **dict.fromkeys(("all", "total", "ensemble", "всего"), ""),
}
_YEAR = r"(?<!\d)(19[5-9]\d|20\d\d)(?!\d)"
_AGE = r"(?<![\d.,])(\d{1,3}(?: ?[.,]\d+)?)(?!\d)"
_TO = r" ?(?:[-–—/]|to|a|до) ?"

#: The first that matches counts. Accents are taken off the text, so й is written и.
_KINDS = {
    "high_risk": r"hiv.?(pos|\+|inf)|vih.?(pos|\+)|plhiv|pvvih|вич.?(поз|полож|инф|\+)|лжв|\bsti\b"
    r"|hiv testing|\bmsm\b|\bhsh\b|\bмсм\b|sex work|du sexe|секс|inject|drug us|\bpwid\b|\bidu\b"
    r"|нарко|prison|inmate|detenu|заключ|refugee|refugie|asylum|migrant|бежен|мигрант|dialys"
    r"|диализ|h.?emophil|гемофил|high.risk|haut risque|высок\w+ риск",
    "blood_donors": r"donor|donneur|донор",
    "pregnant": r"antenatal|prenatal|pregnan|\bmothers?\b|\banc\b|enceinte|беремен",
    "health_workers": r"health.?(care)? ?work|\bhcws?\b|de sante|soignant|медработ|медицинск\w+ раб",
    "soldiers": r"soldi|soldat|militar|militair|conscript|recruits\b|призывн|солдат|военносл",
    "other": r"patient|hospital|hopital|clinic|пациент|больн",
    "pupils": r"pupil|school.?(child|age)|ecolier|eleve|школьн|ученик",
    "children": r"child|infant|newborn|adolescent|enfant|nourrisson|\bдет|младен|подрост",
    "workers": r"worker|employee|travailleur|работ",
    "adults": r"adult|student|etudiant|взросл|студент",
    "general": r"general|cross.?sectional|household|population.based|menage|общ\w+ (насел|совок)",
}


@dataclass(frozen=True, kw_only=True, eq=False)
class Loose(Column):
    """A column that takes a word for "not known", and what `reads` can make out."""

    #: A text that is no number to one that is, or to "" for none. Otherwise it returns the text.
    reads: Callable[[str], str] = str

    def parse(self, text: str, mark: str, choices: Mapping[str, str]) -> float | str | None:
        text = "" if is_unknown(text) else self.reads(" ".join(text.split()))
        return super().parse(text, mark, choices)


def is_unknown(text: str) -> bool:
    return is_missing(text) or plain(text) in _UNKNOWN


def _bare(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def middle_year(text: str) -> str:
    """Of "2003-2004", "2003-04" or "1995-6"; the first of "2001 onwards"; a date's year."""
    if found := re.fullmatch(rf"{_YEAR}(?: onwards|-\d\d-\d\d)", text):
        return found[1]
    if not (found := re.fullmatch(rf"{_YEAR}{_TO}(\d{{4}}|\d\d?)", _bare(text))):
        return text
    first, last = int(found[1]), int(found[1][: -len(found[2])] + found[2])
    last += 100 * (last < first and len(found[2]) == 2)
    return f"{(first + last) / 2:.1f}" if 0 <= last - first <= 40 else text


def unless_catalogue_number(text: str) -> str:
    """A PubMed number that has slipped into the column is no year."""
    return "" if re.fullmatch(r"\d{7,8}", text) else text


def denominator(text: str) -> str:
    """Of "109/466*"."""
    found = re.fullmatch(r"(\d+) ?/ ?(\d+) ?\*?", text)
    return found[2] if found and int(found[1]) <= int(found[2]) else text


def is_sex(text: str) -> bool:
    return plain(text) in _SEXES or is_unknown(text)


def share(text: str) -> str:
    """Of "55%", or of a study of one sex."""
    if plain(text) in _SEXES:
        return _SEXES[plain(text)]
    return f"{parse_number(text) / 100:.8e}" if text.endswith("%") and is_number(text) else text


def year_cited(reference: str) -> float | None:
    found = re.search(rf"(?<![-–:/\w]){_YEAR}(?![-–]\d)", reference)
    return float(found[1]) if found else None


def ages(text: str) -> dict[str, float]:
    """Whichever of age_from, age_to and mean_age the text gives, in years."""
    text, found = _bare(text), {}
    in_months, in_years = (
        re.search(r"month|mois|мес", text),
        re.search(r"year|\bans?\b|лет|год", text),
    )
    if (in_months and in_years) or re.search(r"week|day|semaine|jour|нед|дн[еяи]", text):
        return {}
    if mean := re.search(rf"(?:mean|median|moyen|средн|медиан)[^\d<>]*{_AGE}(?!{_TO}\d)", text):
        found["mean_age"] = mean[1]
    if re.search(r"iqr|quartil|\bci\b|mostly", text):
        pass  # Such a span is not that of all the participants.
    elif span := re.search(rf"{_AGE}{_TO}{_AGE}", text):
        found |= {"age_from": span[1], "age_to": span[2]}
    elif lowest := re.match(rf"(?:>=|≥) ?{_AGE}|{_AGE} ?\+(?!/?-)", text):
        found["age_from"] = lowest[1] or lowest[2]
    elif alone := re.fullmatch(rf"{_AGE}(?: [^\d]+)?", text):
        found["mean_age"] = alone[1]
    unit = 12 if in_months else 1
    years = {k: float(v.replace(" ", "").replace(",", ".")) / unit for k, v in found.items()}
    if under := re.match(r"(?:<|under|moins de|до|младше) ?(\d{1,2})(?!\d)", text):
        years |= {"age_from": 0, "age_to": max(int(under[1]) / unit - 1, 0)}
    return years


def is_high_risk(description: str) -> bool:
    text = populations.affirmed(description)
    is_patients = populations.WITH_HIV.found_in(text) or populations.EXPOSED_PATIENTS.found_in(text)
    return bool(
        is_patients or populations.key_population(text) or re.search(_KINDS["high_risk"], text)
    )


@lru_cache(maxsize=8192)
def kind_of(description: str, is_basic: bool = False) -> str:
    """The basic list of high-risk words is that under which version 1 files were fitted. It lacks
    most full names, and takes no note of "excluding" or "non-"."""
    if not is_basic and is_high_risk(description):
        return "high_risk"
    text = _bare(description)
    kinds = (kind for kind, words in _KINDS.items() if re.search(words, text))
    return next((kind for kind in kinds if is_basic or kind != "high_risk"), "other")
