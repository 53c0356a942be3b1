"""People with HIV, infections and deaths."""

import numpy as np

from spectrumpy.core.ages import ADULT_BANDS, MAIN_BANDS
from spectrumpy.core.arrays import Array, ratio, year_before
from spectrumpy.core.indicators import EACH_SEX, Breakdown, Entry, Indicator
from spectrumpy.models.aim.indicators.common import (
    A_YEAR,
    DEATHS,
    IN_ADULTS,
    IN_CHILDREN,
    IN_TOTAL,
    PEOPLE,
    by_age_entry,
    count,
)
from spectrumpy.models.aim.inputs.methods import AIM4
from spectrumpy.models.aim.run.epidemic import Epidemic
from spectrumpy.models.demography.indicators import ALL_BANDS
from spectrumpy.text.i18n import N_


def _incidence(run: Epidemic, by: Breakdown) -> Array:
    return ratio(by(run.infections), by(year_before(np.maximum(run.population - run.plhiv, 0))))


INDICATORS = (
    count(
        "plhiv",
        N_("People living with HIV"),
        PEOPLE,
        N_("At the end of the projection year."),
        lambda run: run.plhiv,
        IN_TOTAL,
        by_age_entry(N_("People living with HIV by age")),
        IN_ADULTS,
        IN_CHILDREN,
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
        entries=(Entry("total", "15-49"), IN_ADULTS),
        groups=lambda run: run.by_region("prevalence"),
        headline=("15-49",),
    ),
    Indicator(
        id="births_to_hiv_mothers",
        label=N_("Pregnant women with HIV"),
        unit=N_("births a year"),
        help=N_("Counted as live births to women living with HIV."),
        formula=lambda run, by: run.exposed_births,
        entries=(IN_TOTAL,),
        headline=("all",),
    ),
    count(
        "new_infections",
        N_("New HIV infections"),
        A_YEAR,
        N_("In the year. Children's are from their mothers."),
        lambda run: run.infections,
        IN_TOTAL,
        by_age_entry(N_("New HIV infections by age")),
        IN_ADULTS,
        IN_CHILDREN,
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
        entries=(IN_TOTAL, by_age_entry(N_("HIV incidence by age")), IN_ADULTS),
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
        entries=(IN_TOTAL,),
    ),
    count(
        "new_aids_cases",
        N_("New AIDS cases"),
        A_YEAR,
        N_("People who would die of AIDS in the following year without treatment."),
        lambda run: run.aids_cases,
        IN_TOTAL,
        IN_ADULTS,
        IN_CHILDREN,
        applies=AIM4,
        ages=ALL_BANDS,
    ),
    count(
        "living_with_aids",
        N_("People living with AIDS"),
        PEOPLE,
        N_("Within a year of an AIDS death and not on ART."),
        lambda run: run.with_aids,
        IN_TOTAL,
        by_age_entry(N_("People living with AIDS by age")),
        applies=AIM4,
        ages=ALL_BANDS,
    ),
    count(
        "aids_deaths",
        N_("AIDS deaths"),
        DEATHS,
        N_("In the year, on ART or not."),
        lambda run: run.aids_deaths,
        IN_TOTAL,
        by_age_entry(N_("AIDS deaths by age")),
        IN_ADULTS,
        IN_CHILDREN,
        ages=ALL_BANDS,
        groups=lambda run: run.by_region("aids_deaths"),
        headline=("all", "15+", "0-14"),
    ),
    count(
        "cumulative_aids_deaths",
        N_("Cumulative AIDS deaths"),
        N_("deaths"),
        N_("From the first year of the projection."),
        lambda run: run.aids_deaths.cumsum(axis=1),
        IN_TOTAL,
    ),
    count(
        "plhiv_other_deaths",
        N_("Other deaths of people with HIV"),
        DEATHS,
        N_("From causes other than AIDS."),
        lambda run: run.other_deaths,
        IN_TOTAL,
    ),
    count(
        "plhiv_net_migration",
        N_("Net migrants with HIV"),
        A_YEAR,
        N_("Migrants have the prevalence of residents of their age and sex. It can be negative."),
        lambda run: run.migrants_with_hiv,
        IN_TOTAL,
    ),
)
