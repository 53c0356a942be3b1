"""The words by which headings are known, in English, French and Russian."""

import re


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![^\W_])(?:{pattern})(?![^\W_])", re.IGNORECASE)


YEAR = _words(r"years?|год\w*|ann[ée]es?|an|a[ñn]o")
PREVALENCE = _words(r"pr[ée]valen\w*|prev|распростран\w*")
POPULATION = _words(r"populations?|pop|населени\w*|численность")
REGION = _words(
    r"r[ée]gions?|area|province|district|oblast|zone|group\w*|sub-?\w+|country|pays|name|nom"
    r"|регион\w*|област\w*|район\w*|групп\w*|стран\w*"
)
LOW = _words(r"low(er)?|lo|lb|min(imum)?|inf[ée]rieure?|basse|нижн(яя|ий)")
HIGH = _words(r"high(er)?|hi|ub|upper|max(imum)?|sup[ée]rieure?|haute|верхн(яя|ий)")
BOUND = _words(r"estimat\w*|bounds?|limite?s?|borne|границ\w*|оценк\w*")
REMARK = _words(r"(foot)?notes?|sources?|comments?|источник\w*|примечани\w*")
ADULTS = _words(r"adult\w*|15.49|15 to 49|взросл\w*")
ONE_SEX = _words(r"(wo)?men|(fe)?males?|femmes|hommes|женщин\w*|мужчин\w*")
PERCENT = re.compile(r"%|per ?cent|pct|pour ?cent|процент", re.IGNORECASE)
OTHER = _words(
    r"low(er)?|high(er)?|upper(?! (?!estim|limit)[a-z]{4})|bounds?|min|max"
    r"|inciden\w*|notes?|sources?|comments?|footnotes?"
    r"|inf[ée]rieure?|sup[ée]rieure?|нижн(яя|ий)|верхн(яя|ий)|заболеваем\w*|источник\w*|примечани\w*"
)
NATIONAL = re.compile(
    r"(national\w*|total\w*|all|overall|whole country|ensemble|всего|итого|вся страна|национальн\w*)",
    re.IGNORECASE,
)
FILLER = _words(
    r"adult\w*|hiv|vih|вич|взросл\w*|among|du|chez|les|среди|percent|pct|estimate|15.49|ages?"
)
UNIT = re.compile(r"|%|[(\[].*[)\]]|percent|people|persons|number|n|units?", re.IGNORECASE)
