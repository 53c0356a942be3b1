"""The study table's columns, and WHO's rules for what a study leaves unsaid or is excluded for."""

from collections.abc import Callable, Mapping

from spectrumpy.core.records import YES_NO, Column, Record
from spectrumpy.core.years import EARLIEST_YEAR, LATEST_YEAR
from spectrumpy.models.hepatitis_b.inputs import free_text, places
from spectrumpy.models.hepatitis_b.inputs.free_text import Loose
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _
from spectrumpy.text.numbers import is_number
from spectrumpy.text.words import plain

#: Id to (label, the ages that are assumed).
KINDS = {
    "general": (N_("General population"), (0, 85)),
    "adults": (N_("Adults"), (17, 65)),
    "pupils": (N_("Pupils"), (5, 15)),
    "children": (N_("Children"), (0, 15)),
    "pregnant": (N_("Pregnant women"), (15, 49)),
    "blood_donors": (N_("Blood donors"), (17, 65)),
    "soldiers": (N_("Soldiers"), (18, 45)),
    "workers": (N_("Workers"), (16, 65)),
    "health_workers": (N_("Health workers"), (16, 65)),
    "other": (N_("Other selected group"), (0, 85)),
    "high_risk": (N_("High-risk group"), (17, 65)),
}
DESIGNS = {
    "serosurvey": N_("Serosurvey"),
    "review": N_("Review or meta-analysis"),
    "surveillance": N_("Surveillance report"),
    "case_study": N_("Case study"),
    "letter": N_("Letter"),
}
#: Marks the example's studies and coverage, in every language.
SIMULATED = "Simulated"
_DESIGN_WORDS = {
    "review": ("review", "metaanal", "revue", "обзор", "метаанал"),
    "surveillance": ("surveillance", "надзор"),
    "case_study": ("casestud", "casereport", "caseseries", "etudedecas", "случа"),
    "letter": ("letter", "lettre", "correspond", "письм"),
    "serosurvey": ("survey", "sectional", "cohort", "observation", "enquete", "обслед"),
}
_ANSWERS = {"yes": ("1", "y", "true", "oui", "да"), "no": ("0", "n", "false", "non", "нет")}
_AGES, _YEARS = (0, 120), (EARLIEST_YEAR, LATEST_YEAR)


def _option(
    words: Mapping[str, tuple[str, ...]], fits: Callable[[str, str], bool], text: str
) -> str:
    for option, spellings in words.items():
        if any(fits(spelling, plain(text)) for spelling in spellings):
            return option
    message = _("“{value}” is not one of {options}.")
    raise InputError(message.format(value=text, options=", ".join(words)))


def _answer(text: str) -> str:
    return _option(_ANSWERS, str.__eq__, {"1.0": "1", "0.0": "0"}.get(text, text))


def _design(text: str) -> str:
    return _option(_DESIGN_WORDS, lambda spelling, whole: spelling in whole, text)


def _kind(text: str) -> str:
    if is_number(text):
        raise InputError(_("expected a text."))
    return free_text.kind_of(text)


def _number(
    column_id: str, label: str, help: str, most: float, headings: str, unit: str = ""
) -> Loose:
    return Loose(
        id=column_id, label=label, help=help, unit=unit, bounds=(0, most), headings=headings
    )


COUNTRY = Column(
    id="country",
    label=N_("Country"),
    help=N_("A name in English, French or Russian, or an ISO code."),
    options=places.english_names,
    find=places.find_place,
    is_required=True,
    headings="countryname|countrycode|iso|iso[23]|iso3code|pays|страна",
)
_WHERE = N_("In degrees. South and west are negative.")
LATITUDE = Loose(
    id="latitude", label=N_("Latitude"), help=_WHERE, bounds=(-90, 90), headings="lat|широта"
)
LONGITUDE = Loose(
    id="longitude", label=N_("Longitude"), help=_WHERE, bounds=(-180, 180), headings="long?|долгота"
)
_BY_KIND = N_("A blank follows from the population type.")
_BY_COHORT = N_(
    "A blank is the country's coverage, averaged over the participants' years of birth."
)

COLUMNS = (
    COUNTRY,
    Loose(
        id="year",
        label=N_("Year"),
        help=N_("When the blood was taken. A blank is two years before publication."),
        bounds=_YEARS,
        is_year=True,
        reads=free_text.middle_year,
        headings=r"(study|survey)years?|\w*collected\w*|period|annee|год|годисследования",
    ),
    _number("age_from", N_("Age from"), _BY_KIND, 120, "agemin|minage|agestart|возрастот"),
    _number("age_to", N_("Age to"), _BY_KIND, 120, "agemax|maxage|ageend|возрастдо"),
    Loose(
        id="female_share",
        label=N_("Female share"),
        help=N_("From 0 to 1. A blank is a half, or 1 for pregnant women."),
        bounds=(0, 1),
        reads=free_text.share,
        headings="(prop|proportion)?female|partdefemmes|доляженщин",
    ),
    Loose(
        id="tested",
        label=N_("Tested"),
        help=N_("The number of people with an HBsAg result."),
        bounds=(1, 1e8),
        decimals=0,
        is_required=True,
        reads=free_text.denominator,
        headings=r"n|(n|number)tested|samplesize\w?|sizeofcohort\w?|testes|effectif|обследовано",
    ),
    Loose(
        id="positive",
        label=N_("Positive"),
        help=N_("Give this or the prevalence."),
        bounds=(0, 1e8),
        decimals=1,
        excludes="prevalence",
        headings=r"(n|number|hbsag)?positives?|positifs|положительн\w+",
    ),
    Loose(
        id="prevalence",
        label=N_("Prevalence"),
        help=N_("Of HBsAg. It is used where the number positive is blank."),
        unit="%",
        bounds=(0, 100),
        excludes="positive",
        headings="hbsag|hbsagprevalence|prevalencehbsag|распространенность",
    ),
    Loose(
        id="biased",
        label=N_("Biased"),
        help=N_("Whether the sample is unlike the population, as one of a single community is."),
        options=YES_NO,
        find=_answer,
        headings="bias|riskofbias|biais|смещение",
    ),
    _number("hepb3", N_("Three doses"), _BY_COHORT, 100, "", "%"),
    _number("birth_dose", N_("Birth dose"), _BY_COHORT, 100, "hepbb|hepbbd", "%"),
    Loose(
        id="set_aside",
        label=N_("Leave out of the refit"),
        help=N_("The refit shows how much the estimates depend on these studies."),
        options=YES_NO,
        find=_answer,
    ),
    Loose(
        id="kind",
        label=N_("Population type"),
        help=N_("A blank is guessed from the description. High-risk groups are excluded."),
        options={kind: label for kind, (label, _ages) in KINDS.items()},
        find=_kind,
        headings="population|populationgroup|typedepopulation|население|группанаселения",
    ),
    Column(
        id="description",
        label=N_("Description"),
        help=N_("Who was tested, in the study's own words."),
        headings="cohort|cohortcharacteristics|participants|описание",
    ),
    _number(
        "mean_age",
        N_("Mean age"),
        N_("It decides the age class: under 5, 5 to 15, or adults."),
        120,
        "medianage|agemoyen|средниивозраст",
    ),
    Loose(
        id="published",
        label=N_("Published"),
        help=N_("A blank is the year in the reference."),
        bounds=_YEARS,
        is_year=True,
        reads=free_text.unless_catalogue_number,
        headings="yearpublished|publicationyear|yearofpublication|anneedepublication|годпубликации",
    ),
    Loose(
        id="design",
        label=N_("Kind of study"),
        help=N_("Only serosurveys are used."),
        options=DESIGNS,
        find=_design,
        headings="studytype|studydesign",
    ),
    LATITUDE,
    LONGITUDE,
    Column(
        id="reference",
        label=N_("Reference"),
        help=N_("Author and year, or a citation."),
        headings="citation|authors?|auteurs?|автор|источник",
    ),
)
AGES_IN_WORDS = Column(
    id="ages",
    label=N_("Ages in words"),
    help=N_("Such as “15-49” or “Median 34”."),
    headings=r"age|age(range|group|years)|ageofcohort\w*|возраст",
)


def completed(row: Record) -> Record:
    """An imported row, with its ages read out of their text. A text that gives none is kept in
    the description."""
    text = row.get("ages", "")
    found = free_text.ages(text)
    cells = found | {name: cell for name, cell in row.items() if name != "ages"}
    if not found and not free_text.is_unknown(text):
        cells["description"] = f"{row.get('description', '')} [{text}]".strip()
    return cells


def fault(row: Record) -> tuple[str, str] | None:
    if "positive" not in row and "prevalence" not in row:
        return "positive", _("give the number positive or the prevalence.")
    if row.get("positive", 0) > row["tested"]:
        message = _("{positive:.10g} is more than the {tested:.10g} tested.")
        return "positive", message.format(positive=row["positive"], tested=row["tested"])
    if row.get("age_from", 0) > row.get("age_to", _AGES[1]):
        return "age_to", _("the ages are the wrong way round.")
    if (
        not row.get("age_from", 0)
        <= row.get("mean_age", row.get("age_from", 0))
        <= row.get("age_to", _AGES[1]) + 1
    ):
        return "mean_age", _("it lies outside the study's ages.")
    if ("latitude" in row) != ("longitude" in row):
        return "latitude", _("give both latitude and longitude, or neither.")
    return None


def age_class(mean_age: float) -> int:
    """0 under five, 1 from five to fifteen, 2 for adults."""
    return (mean_age >= 5) + (mean_age >= 16)


def _ages(row: Record, kind: str) -> tuple[float, float]:
    youngest, oldest = KINDS[kind][1]
    if "age_from" in row or "age_to" in row:
        low, high = row.get("age_from", youngest or 1), row.get("age_to", oldest)
        return (low, max(low, high)) if "age_from" in row else (low if low <= high else 0, high)
    mean = row.get("mean_age")
    if mean is None:
        return youngest, oldest
    if kind == "other" and age_class(mean) == 2:
        youngest, oldest = KINDS["adults"][1]
    is_alike = age_class(mean) == age_class((youngest + oldest) / 2) and youngest <= mean <= oldest
    return (youngest, oldest) if is_alike else (mean, mean)


def with_defaults(row: Record, risk_words: str = "full") -> Record:
    """All but the coverage. The year is still missing where nothing tells it."""
    guess = (
        free_text.kind_of(row["description"], risk_words == "basic")
        if "description" in row
        else "general"
    )
    kind = row.get("kind", guess)
    youngest, oldest = _ages(row, kind)
    found = {
        "kind": kind,
        "age_from": youngest,
        "age_to": oldest,
        "mean_age": (youngest + oldest) / 2,
        "female_share": 1.0 if kind == "pregnant" else 0.5,
        "biased": "yes" if kind == "other" else "no",
        "design": "serosurvey",
    }
    # Assumed ages would put such a study in an age class that may well be the wrong one.
    has_unread_ages = kind in ("general", "other") and row.get("description", "").endswith("]")
    if (kind == "children" or has_unread_ages) and not row.keys() & {
        "age_from",
        "age_to",
        "mean_age",
    }:
        found["lacks_ages"] = True
    if published := row.get("published") or free_text.year_cited(row.get("reference", "")):
        found |= {"published": published, "year": published - 2}
    if "tested" in row and "positive" in row:
        found["prevalence"] = 100 * row["positive"] / row["tested"]
    elif "tested" in row and "prevalence" in row:
        found["positive"] = row["tested"] * (row["prevalence"] / 100)
    return found | dict(row)


def exclusion(study: Record) -> str:
    """Why a study with its defaults is not used, or ""."""
    if study["design"] != "serosurvey":
        return _(DESIGNS[study["design"]])
    if study["kind"] == "high_risk":
        return _("High-risk group")
    if "lacks_ages" in study:
        return _("No ages")
    return "" if "year" in study else _("No year")
