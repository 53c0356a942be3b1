"""Demography's indicators. While AIM is active they include the effects of AIDS."""

import numpy as np

from spectrumpy.core.ages import FIVE_YEAR_BANDS, MAIN_BANDS
from spectrumpy.core.arrays import Array
from spectrumpy.core.indicators import EACH_SEX, Breakdown, Entry, Indicator, Layout, Menu, Summary
from spectrumpy.models.demography.equations import life_table
from spectrumpy.models.demography.equations.cohorts import Population
from spectrumpy.text.i18n import N_

ALL_BANDS = (*MAIN_BANDS, *FIVE_YEAR_BANDS)
MENU = Menu("demography", N_("Demography"), ((Summary.INDICATORS, N_("Demographic summary")),))
_LISTED = (Entry(MENU.id),)


def per_newborn(run: Population, by: Breakdown, by_sex: Array) -> Array:
    """A life-table figure, averaged for both sexes by their shares of births."""
    return by.sex(by_sex * run.rates.birth_shares) / by.sex(run.rates.birth_shares)


def _child_mortality(run: Population, by: Breakdown, other_causes: Array, birthday: int) -> Array:
    """AIDS deaths counted at an age happened before that birthday."""
    spared = np.prod(1 - run.aids_risk[..., : birthday + 1], axis=-1)
    return 1000 * per_newborn(run, by, 1 - (1 - other_causes) * spared)


INDICATORS = (
    Indicator(
        id="population",
        label=N_("Population"),
        unit=N_("people"),
        help=N_("People alive at the end of the projection year: mid-year, or 31 December."),
        formula=lambda run, by: by(run.population),
        sexes=EACH_SEX,
        ages=ALL_BANDS,
        groups=lambda run: run.by_region("population"),
        headline=("all",),
        entries=(
            Entry(MENU.id),
            Entry(MENU.id, label=N_("Population by age"), layout=Layout.BY_AGE),
            Entry("adults", "15-49", N_("Adult population")),
            Entry("children", "0-14", N_("Child population")),
        ),
    ),
    Indicator(
        id="births",
        label=N_("Births"),
        unit=N_("births a year"),
        help=N_("Live births in the year."),
        formula=lambda run, by: run.births,
        entries=_LISTED,
    ),
    Indicator(
        id="deaths",
        label=N_("Deaths"),
        unit=N_("deaths a year"),
        help=N_("Deaths from all causes in the year."),
        formula=lambda run, by: by(run.deaths),
        sexes=EACH_SEX,
        ages=ALL_BANDS,
        entries=_LISTED,
    ),
    Indicator(
        id="net_migration",
        label=N_("Net migrants"),
        unit=N_("people a year"),
        help=N_("Arrivals less departures. The one count that can be negative."),
        formula=lambda run, by: by(run.migrants),
        sexes=EACH_SEX,
        ages=MAIN_BANDS,
        entries=_LISTED,
    ),
    Indicator(
        id="life_expectancy",
        label=N_("Life expectancy"),
        unit=N_("years"),
        help=N_("At birth, under the year's death rates from all causes, AIDS included."),
        formula=lambda run, by: per_newborn(run, by, life_table.life_expectancy(run.survival)),
        headline=("all",),
        sexes=EACH_SEX,
        decimals=1,
        entries=_LISTED,
    ),
    Indicator(
        id="infant_mortality",
        label=N_("Infant mortality"),
        unit=N_("per 1,000 births"),
        help=N_("The probability of dying before the first birthday, AIDS included."),
        formula=lambda run, by: _child_mortality(
            run, by, life_table.infant_mortality(run.rates.survival), 1
        ),
        sexes=EACH_SEX,
        decimals=1,
        entries=_LISTED,
    ),
    Indicator(
        id="under_five_mortality",
        label=N_("Under-five mortality"),
        unit=N_("per 1,000 births"),
        help=N_("The probability of dying before the fifth birthday, AIDS included."),
        formula=lambda run, by: _child_mortality(
            run, by, life_table.under_five_mortality(run.rates.survival), 5
        ),
        sexes=EACH_SEX,
        decimals=1,
        entries=_LISTED,
    ),
)
