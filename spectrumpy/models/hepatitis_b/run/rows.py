"""The module's rows of the results table."""

from collections.abc import Iterator

from spectrumpy.core.exhibits import ResultRow
from spectrumpy.models.hepatitis_b.equations.estimates import Course, Estimates
from spectrumpy.models.hepatitis_b.equations.impact import infections_averted
from spectrumpy.models.hepatitis_b.equations.prevalence import AGES, interval
from spectrumpy.models.hepatitis_b.equations.regression import EFFECTS
from spectrumpy.models.hepatitis_b.inputs import places
from spectrumpy.models.hepatitis_b.inputs.coverage import YEARS
from spectrumpy.models.hepatitis_b.run import Hepatitis
from spectrumpy.text.i18n import N_

ROW_IDS = {
    "hbsag_prevalence": N_("HBsAg prevalence at ages 0-4 and all, with the country as the group"),
    "hbsag_prevalence_adults": N_("The same at ages 16 and over"),
    "hbsag_prevalence_by_region": N_("With the WHO region or “world” as the group"),
    "hbsag_prevalence_by_sex": N_("For each sex, in every country and region"),
    "hbsag_prevalence_before_vaccination": N_(
        "With nobody vaccinated, in every country and region"
    ),
    "hbsag_prevalence_by_year": N_("For the projection's own country"),
    "hbv_infections_averted": N_(
        "In the projection's country, among children born up to that year"
    ),
    "hbv_own_studies": N_(
        "Studies of those ages in the group. With none, the estimate is borrowed"
    ),
    "hbv_odds_ratio": N_("A country's odds of infection against the average country with studies"),
    "hbv_effect": N_("On the logit scale, for each effect that the studies identify"),
}


def _main_id(age: str, group: str) -> str:
    if group not in places.index():
        return "hbsag_prevalence_by_region"
    return "hbsag_prevalence_adults" if age == "16+" else "hbsag_prevalence"


def _prevalence(estimates: Estimates, indicator: str = "") -> Iterator[ResultRow]:
    for age in AGES:
        for group, figures in estimates.intervals[age].items():
            scenario = estimates.evidence[age][group].scenario
            whom = group, estimates.sex, age, estimates.year
            yield ResultRow(scenario, indicator or _main_id(age, group), *whom, *figures.tolist())


def _yearly(
    indicator: str, country: str, age: str, years: range, course: Course
) -> Iterator[ResultRow]:
    for year, kind, figures in zip(years, course.evidence, interval(course.draws).T, strict=True):
        yield ResultRow(kind.scenario, indicator, country, "both", age, year, *figures.tolist())


def _own_country(estimates: Estimates, country: str, years: range) -> Iterator[ResultRow]:
    courses = estimates.over_time(country, years)
    for age in AGES:
        yield from _yearly("hbsag_prevalence_by_year", country, age, years, courses[age])
    if born := range(YEARS.start, years.stop):
        averted = infections_averted(estimates, country, born[-1])
        rows = _yearly("hbv_infections_averted", country, "0-4", born, averted)
        yield from (row for row in rows if row.year in years)


def rows(run: Hepatitis) -> Iterator[ResultRow]:
    if not run.has("hbv_fit"):
        return
    estimates, year = run.estimates, run.year
    yield from _prevalence(estimates)
    for by_sex in run.by_sex.values():
        yield from _prevalence(by_sex, "hbsag_prevalence_by_sex")
    yield from _prevalence(run.before_vaccination, "hbsag_prevalence_before_vaccination")
    if run.inputs.country in places.index():
        yield from _own_country(estimates, run.inputs.country, run.inputs.years)
    for age in AGES:
        for group in estimates.members:
            count = estimates.study_count(age, group)
            yield ResultRow("", "hbv_own_studies", group, "both", age, year, count)
    ratios = estimates.odds_ratios()
    for code, at in places.index().items():
        scenario, figures = run.level_evidence(code).scenario, ratios[:, at].tolist()
        yield ResultRow(scenario, "hbv_odds_ratio", code, "both", "all", year, *figures)
    effects = zip(EFFECTS, interval(estimates.fit.effects).T.tolist(), strict=True)
    for (name, figures), is_identified in zip(effects, estimates.fit.is_identified, strict=True):
        if is_identified:
            yield ResultRow("", "hbv_effect", name, "both", "all", year, *figures)
