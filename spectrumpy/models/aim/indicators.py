"""AIM's indicators and its Display menu (the manual, chapter IV)."""

from collections.abc import Callable
from typing import Any

import numpy as np

from spectrumpy.core.ages import ADULT_BANDS, MAIN_BANDS, SINGLE_AGES
from spectrumpy.core.arrays import Array, ratio, year_before
from spectrumpy.core.indicators import EACH_SEX, Breakdown, Entry, Indicator, Layout, Menu, Summary
from spectrumpy.models.aim import target_indicators
from spectrumpy.models.aim.displays import stages, surveys
from spectrumpy.models.aim.equations import orphans
from spectrumpy.models.aim.inputs.methods import AIM4, CD4
from spectrumpy.models.aim.run import impacts
from spectrumpy.models.aim.run.epidemic import Epidemic
from spectrumpy.models.demography.indicators import ALL_BANDS, per_newborn
from spectrumpy.text.i18n import N_

MENUS = (
    Menu(
        "total",
        N_("Total population"),
        ((Summary.INDICATORS, N_("HIV/AIDS summary")), (Summary.INPUTS, N_("Summary of inputs"))),
    ),
    Menu(
        "adults",
        N_("Adults"),
        ((Summary.INDICATORS, N_("Adult summary")),),
        (stages.EXHIBIT, surveys.EXHIBIT),
    ),
    Menu("children", N_("Children (0-14)"), ((Summary.INDICATORS, N_("Child summary")),)),
    target_indicators.MENU,
    Menu("regions", N_("Regional table"), ((Summary.GROUPS, N_("Regional table")),)),
    Menu("ranges", N_("Ranges summary"), ((Summary.RANGES, N_("Ranges summary")),)),
    Menu("impacts", N_("AIDS impacts"), ((Summary.INDICATORS, N_("Impact summary")),)),
    Menu(
        "orphans",
        N_("Orphans"),
        ((Summary.BY_AGE, N_("Orphans by age")), (Summary.INDICATORS, N_("Orphan summary"))),
    ),
)

_PEOPLE, _A_YEAR, _DEATHS = N_("people"), N_("people a year"), N_("deaths a year")
_TOTAL, _CHILDREN, _IMPACTS = Entry("total"), Entry("children", "0-14"), Entry("impacts")
_ADULTS, _ALL_ADULTS = Entry("adults", "15-49"), Entry("adults", "15+")


def _by_age(label: str) -> Entry:
    return Entry("total", label=label, layout=Layout.BY_AGE)


def _count(
    indicator_id: str,
    label: str,
    unit: str,
    help: str,
    people: Callable[[Any], Array],
    *entries: Entry,
    **others: Any,
) -> Indicator:
    """An indicator that is a plain sum of people by sex and age."""
    return Indicator(
        id=indicator_id,
        label=label,
        unit=unit,
        help=help,
        formula=lambda run, by: by(people(run)),
        sexes=EACH_SEX,
        entries=entries,
        **{"ages": MAIN_BANDS, **others},
    )


def _incidence(run: Epidemic, by: Breakdown) -> Array:
    return ratio(by(run.infections), by(year_before(np.maximum(run.population - run.plhiv, 0))))


_EPIDEMIC = (
    _count(
        "plhiv",
        N_("People living with HIV"),
        _PEOPLE,
        N_("At the end of the projection year."),
        lambda run: run.plhiv,
        _TOTAL,
        _by_age(N_("People living with HIV by age")),
        _ADULTS,
        _CHILDREN,
        ages=ALL_BANDS,
        groups=lambda run: run.by_region("plhiv"),
        headline=("all", "15+", "0-14"),
    ),
    Indicator(
        id="prevalence",
        label=N_("HIV prevalence"),
        unit="%",
        help=N_("The percent of people who are living with HIV."),
        formula=lambda run, by: 100 * ratio(by(run.plhiv), by(run.population)),
        sexes=EACH_SEX,
        ages=ALL_BANDS,
        decimals=2,
        is_rate=True,
        entries=(Entry("total", "15-49"), _ADULTS),
        groups=lambda run: run.by_region("prevalence"),
        headline=("15-49",),
    ),
    Indicator(
        id="births_to_hiv_mothers",
        label=N_("Pregnant women with HIV"),
        unit=N_("births a year"),
        help=N_("Counted as live births to women living with HIV."),
        formula=lambda run, by: run.exposed_births,
        entries=(_TOTAL,),
        headline=("all",),
    ),
    _count(
        "new_infections",
        N_("New HIV infections"),
        _A_YEAR,
        N_("In the year. Children's are from their mothers."),
        lambda run: run.infections,
        _TOTAL,
        _by_age(N_("New HIV infections by age")),
        _ADULTS,
        _CHILDREN,
        ages=ALL_BANDS,
        groups=lambda run: run.by_region("new_infections"),
        headline=("all", "15+", "0-14"),
    ),
    Indicator(
        id="incidence",
        label=N_("HIV incidence"),
        unit=N_("% a year"),
        help=N_(
            "The year's new infections, as a percent of the adults who were uninfected a year before."
        ),
        formula=lambda run, by: 100 * _incidence(run, by),
        sexes=EACH_SEX,
        ages=("15-49", "15+", *ADULT_BANDS),
        decimals=3,
        is_rate=True,
        entries=(_TOTAL, _by_age(N_("HIV incidence by age")), _ADULTS),
        headline=("15-49",),
    ),
    Indicator(
        id="incidence_per_1000",
        label=N_("New infections per 1,000 uninfected"),
        unit=N_("per 1,000"),
        help=N_("SDG indicator 3.3.1."),
        formula=lambda run, by: 1000 * _incidence(run, by),
        sexes=EACH_SEX,
        ages=(*MAIN_BANDS, "15-24"),
        decimals=2,
        is_rate=True,
        entries=(_TOTAL,),
    ),
    _count(
        "new_aids_cases",
        N_("New AIDS cases"),
        _A_YEAR,
        N_("People who would die of AIDS in the following year without treatment."),
        lambda run: run.aids_cases,
        _TOTAL,
        _ADULTS,
        _CHILDREN,
        applies=AIM4,
        ages=ALL_BANDS,
    ),
    _count(
        "living_with_aids",
        N_("People living with AIDS"),
        _PEOPLE,
        N_("Within a year of an AIDS death and not on ART."),
        lambda run: run.with_aids,
        _TOTAL,
        _by_age(N_("People living with AIDS by age")),
        applies=AIM4,
        ages=ALL_BANDS,
    ),
    _count(
        "aids_deaths",
        N_("AIDS deaths"),
        _DEATHS,
        N_("In the year, on ART or not."),
        lambda run: run.aids_deaths,
        _TOTAL,
        _by_age(N_("AIDS deaths by age")),
        _ADULTS,
        _CHILDREN,
        ages=ALL_BANDS,
        groups=lambda run: run.by_region("aids_deaths"),
        headline=("all", "15+", "0-14"),
    ),
    _count(
        "cumulative_aids_deaths",
        N_("Cumulative AIDS deaths"),
        N_("deaths"),
        N_("From the first year of the projection."),
        lambda run: run.aids_deaths.cumsum(axis=1),
        _TOTAL,
    ),
    _count(
        "plhiv_other_deaths",
        N_("Other deaths of people with HIV"),
        _DEATHS,
        N_("From causes other than AIDS."),
        lambda run: run.other_deaths,
        _TOTAL,
    ),
    _count(
        "plhiv_net_migration",
        N_("Net migrants with HIV"),
        _A_YEAR,
        N_("Migrants have the prevalence of residents of their age and sex. It can be negative."),
        lambda run: run.migrants_with_hiv,
        _TOTAL,
    ),
)

_TREATMENT = (
    _count(
        "newly_needing_art",
        N_("Newly needing ART"),
        _A_YEAR,
        N_("People who would die of AIDS this year had they never been treated."),
        lambda run: run.newly_in_need,
        _ALL_ADULTS,
        applies=AIM4,
    ),
    _count(
        "art_need",
        N_("Needing ART"),
        _PEOPLE,
        N_(
            "Those on ART, and the eligible: under AIM 4, those due to die of AIDS this year or next."
        ),
        lambda run: run.art_need,
        _ALL_ADULTS,
        _CHILDREN,
        headline=("15+", "0-14"),
    ),
    _count(
        "on_art",
        N_("Receiving ART"),
        _PEOPLE,
        N_("At the end of the projection year."),
        lambda run: run.on_art,
        _ALL_ADULTS,
        _CHILDREN,
    ),
    Indicator(
        id="art_coverage",
        label=N_("ART coverage"),
        unit="%",
        help=N_("The percent of all people living with HIV who receive ART."),
        formula=lambda run, by: 100 * ratio(by(run.on_art), by(run.plhiv)),
        sexes=EACH_SEX,
        ages=MAIN_BANDS,
        decimals=1,
        is_rate=True,
        entries=(_TOTAL, _ALL_ADULTS, _CHILDREN),
        headline=("all",),
    ),
    _count(
        "unmet_art_need",
        N_("Unmet need for ART"),
        _PEOPLE,
        N_("Needing ART and not receiving it."),
        lambda run: np.maximum(run.art_need - run.on_art, 0),
        _ALL_ADULTS,
    ),
    _count(
        "cotrimoxazole_need",
        N_("Needing cotrimoxazole"),
        _PEOPLE,
        N_("Exposed infants until they can be diagnosed, and children with HIV."),
        lambda run: run.cotrimoxazole_need,
        _CHILDREN,
        ages=("0-14",),
    ),
    _count(
        "on_cotrimoxazole",
        N_("Receiving cotrimoxazole"),
        _PEOPLE,
        N_("At the end of the projection year."),
        lambda run: run.on_cotrimoxazole,
        _CHILDREN,
        ages=("0-14",),
    ),
    Indicator(
        id="on_pmtct",
        label=N_("Mothers receiving PMTCT"),
        unit=_A_YEAR,
        help=N_("Pregnant women with HIV whom the programme reaches."),
        formula=lambda run, by: run.pmtct,
        entries=(Entry("children"),),
    ),
)

_CONSEQUENCES = (
    *(
        Indicator(
            id=indicator_id,
            label=label,
            unit=N_("cases a year"),
            help=help,
            formula=formula,
            sexes=EACH_SEX,
            ages=("15+",),
            entries=(_IMPACTS,),
        )
        for indicator_id, label, help, formula in (
            (
                "tb_cases",
                N_("TB cases"),
                N_("New cases among adults, with and without HIV as the cause."),
                lambda run, by: by.sex(impacts.tb_without_hiv(run) + impacts.tb_from_hiv(run)),
            ),
            (
                "tb_cases_hiv",
                N_("TB cases due to HIV"),
                N_("Among adults with both HIV and latent TB."),
                lambda run, by: by.sex(impacts.tb_from_hiv(run)),
            ),
            (
                "tb_cases_non_hiv",
                N_("TB cases not due to HIV"),
                N_("The cases that adults would have in any case."),
                lambda run, by: by.sex(impacts.tb_without_hiv(run)),
            ),
        )
    ),
    _count(
        "deaths_averted_by_art",
        N_("Deaths averted by ART"),
        _DEATHS,
        N_(
            "AIDS deaths at the same incidence with no ART, less those projected. It can be negative."
        ),
        lambda run: run.averted_by_art,
        _IMPACTS,
        applies=CD4,
    ),
    Indicator(
        id="infections_averted_by_pmtct",
        label=N_("Infections averted by PMTCT"),
        unit=N_("children a year"),
        help=N_(
            "Infants of the same mothers who would have been infected with no regimen, less those who are."
        ),
        formula=lambda run, by: run.averted_by_pmtct,
        ages=("0-14",),
        entries=(_IMPACTS,),
        applies=CD4,
    ),
    _count(
        "young_adult_deaths",
        N_("Young adult deaths"),
        _DEATHS,
        N_("From all causes at ages 15-49."),
        lambda run: run.deaths,
        _IMPACTS,
        ages=("15-49",),
    ),
    Indicator(
        id="productive_years",
        label=N_("Productive years"),
        unit=N_("years per person"),
        help=N_(
            "Years that a newborn can expect in the labour force, under the year's death rates."
        ),
        formula=lambda run, by: per_newborn(run, by, impacts.productive_years(run)),
        sexes=EACH_SEX,
        ages=("15-64",),
        decimals=1,
        entries=(_IMPACTS,),
    ),
)


def _orphans(kind: str, label: str, help: str) -> Indicator:
    return Indicator(
        id=f"orphans_{kind}",
        label=label,
        unit=N_("children"),
        help=help,
        formula=lambda run, by: by.age(run.orphans[kind]),
        ages=("0-17", "0-14", *SINGLE_AGES[: orphans.AGE_COUNT]),
        entries=(Entry("orphans"),),
        headline=("0-17",) if kind == "total_aids" else (),
    )


_ORPHANS = (
    _orphans("maternal_aids", N_("Maternal AIDS orphans"), N_("The mother died of AIDS.")),
    _orphans("paternal_aids", N_("Paternal AIDS orphans"), N_("The father died of AIDS.")),
    _orphans(
        "dual_aids", N_("Dual AIDS orphans"), N_("Both parents have died, one or both of AIDS.")
    ),
    _orphans("total_aids", N_("All AIDS orphans"), N_("Maternal and paternal, less dual.")),
    _orphans(
        "maternal_non_aids",
        N_("Maternal non-AIDS orphans"),
        N_("The mother died of another cause."),
    ),
    _orphans(
        "paternal_non_aids",
        N_("Paternal non-AIDS orphans"),
        N_("The father died of another cause."),
    ),
    _orphans(
        "dual_non_aids", N_("Dual non-AIDS orphans"), N_("Both parents have died of other causes.")
    ),
    _orphans("total_non_aids", N_("All non-AIDS orphans"), N_("Maternal and paternal, less dual.")),
    _orphans(
        "maternal", N_("Maternal orphans"), N_("The mother has died, and perhaps the father.")
    ),
    _orphans(
        "paternal", N_("Paternal orphans"), N_("The father has died, and perhaps the mother.")
    ),
    _orphans("dual", N_("Dual orphans"), N_("Both parents have died.")),
    _orphans("total", N_("All orphans"), N_("One parent has died, or both.")),
)

INDICATORS = (*_EPIDEMIC, *_TREATMENT, *target_indicators.INDICATORS, *_CONSEQUENCES, *_ORPHANS)
