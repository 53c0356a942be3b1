"""Demography's inputs and their editor."""

from collections.abc import Mapping

import numpy as np

from spectrumpy.core.ages import (
    FERTILE_BANDS,
    FIVE_YEAR_BANDS,
    OLDEST,
    SINGLE_AGES,
    band_matrix,
    spread_smoothly,
)
from spectrumpy.core.arrays import Array
from spectrumpy.core.inputs import SEX, YEAR, Axis, Choice, Quantity, age_axis
from spectrumpy.core.module import Editor, Tab, Tool
from spectrumpy.core.projection import Projection
from spectrumpy.core.years import describe_years
from spectrumpy.models.demography.countries import shipped
from spectrumpy.models.demography.equations import life_table
from spectrumpy.text.i18n import N_, _

MOST_PEOPLE = 1e10

_AGE_STEPS = Axis(
    N_("Age"),
    (N_("Birth"), *(str(age) for age in range(OLDEST)), f"{OLDEST}+"),
)


def _has_people(population: Array, projection: Projection) -> str:
    if population.any():
        return ""
    return _(
        "it is empty. Enter it under Edit > Demography, or pick a country in the Projection Manager."
    )


def _sums_to_100(pattern: Array, projection: Projection) -> str:
    wrong = np.array(projection.years)[np.abs(pattern.sum(axis=0) - 100) > 1]
    if not wrong.size:
        return ""
    return _("the ages do not add up to 100% in {years}. “Scale to 100%” mends that.").format(
        years=describe_years(wrong)
    )


def _typical_mortality(projection: Projection) -> Array:
    survival = life_table.survival_from_death_rates(shipped("typical_death_rates"))
    return (1000 * (1 - survival)).round(3)[..., np.newaxis]


def _life_expectancy_of_pattern(projection: Projection) -> Array:
    survival = 1 - projection.get("mortality_pattern").swapaxes(1, 2) / 1000
    return np.clip(life_table.life_expectancy(survival), *LIFE_EXPECTANCY.bounds)


def _scale_pattern(projection: Projection, answers: Mapping[str, Array]) -> None:
    pattern = projection.get("fertility_pattern")
    pattern = np.where(pattern.any(axis=0), pattern, projection.default("fertility_pattern"))
    projection.set("fertility_pattern", np.minimum(100 * pattern / pattern.sum(axis=0), 100))


def _split_bands(projection: Projection, answers: Mapping[str, Array]) -> None:
    projection.set("base_population", spread_smoothly(answers["five_year_population"].T).T)


BASE_POPULATION = Quantity(
    id="base_population",
    label=N_("Base population"),
    unit=N_("people"),
    help=N_("People in the first year, by single age and sex."),
    axes=(age_axis(SINGLE_AGES), SEX),
    bounds=(0, MOST_PEOPLE),
    default=0,
    decimals=0,
    rule=_has_people,
)
FIVE_YEAR_POPULATION = Tool(
    N_("Enter five-year age groups…"),
    _split_bands,
    questions=(
        Quantity(
            id="five_year_population",
            label=N_("Base population"),
            unit=N_("people"),
            help=N_("Each group is split smoothly into single ages, and keeps its total."),
            axes=(age_axis(FIVE_YEAR_BANDS), SEX),
            bounds=(0, MOST_PEOPLE),
            default=0,
            decimals=0,
        ),
    ),
    suggest=lambda projection: {
        "five_year_population": band_matrix(FIVE_YEAR_BANDS).T @ projection.get("base_population")
    },
)
TOTAL_FERTILITY = Quantity(
    id="total_fertility",
    label=N_("Total fertility rate"),
    unit=N_("children per woman"),
    help=N_("Of all women. Under AIM 4 it is that of women without HIV."),
    axes=(YEAR,),
    bounds=(0, 15),
    default=2.1,
)
FERTILITY_PATTERN = Quantity(
    id="fertility_pattern",
    label=N_("Age pattern of fertility"),
    unit="%",
    help=N_("The share of a woman's lifetime births at each age. Each year adds up to 100."),
    axes=(age_axis(FERTILE_BANDS), YEAR),
    bounds=(0, 100),
    default=[[10], [26], [28], [20], [11], [4], [1]],
    rule=_sums_to_100,
)
SEX_RATIO_AT_BIRTH = Quantity(
    id="sex_ratio_at_birth",
    label=N_("Sex ratio at birth"),
    unit=N_("boys per 100 girls"),
    help=N_("Between 102 and 107 in most countries."),
    axes=(YEAR,),
    bounds=(50, 200),
    default=105,
    decimals=1,
)
LIFE_EXPECTANCY = Quantity(
    id="life_expectancy",
    label=N_("Life expectancy without AIDS"),
    unit=N_("years"),
    help=N_(
        "At birth, leaving out AIDS deaths, which AIM adds. The death rates of the mortality "
        "pattern are raised or lowered until they give this figure."
    ),
    axes=(SEX, YEAR),
    bounds=(10, 110),
    default=_life_expectancy_of_pattern,
    decimals=1,
)
MORTALITY_PATTERN = Quantity(
    id="mortality_pattern",
    label=N_("Age pattern of mortality"),
    unit=N_("deaths per 1,000"),
    help=N_(
        "Of the people of each age at one mid-year (or born since), those who die before the next, "
        "without AIDS. This sets the shape and life expectancy sets the level. The default is the "
        "median of all countries in 2000."
    ),
    axes=(SEX, _AGE_STEPS, YEAR),
    bounds=(0.001, 999),
    default=_typical_mortality,
)
MIGRATION = Quantity(
    id="migration",
    label=N_("Net migrants"),
    unit=N_("people"),
    help=N_("Arrivals less departures in the year."),
    axes=(SEX, age_axis(FIVE_YEAR_BANDS), YEAR),
    bounds=(-MOST_PEOPLE, MOST_PEOPLE),
    default=0,
    decimals=0,
)

MIGRANT_AGES = Choice(
    id="migrant_ages",
    is_advanced=True,
    label=N_("Migrants are split into single ages"),
    help=N_("Spectrum's way is a smooth curve, and some migrants die within the year."),
    options={"even": N_("Even within each age group"), "spectrum": N_("As in Spectrum")},
    default="even",
)
YEAR_CONVENTION = Choice(
    id="year_convention",
    is_advanced=True,
    label=N_("A year runs"),
    help=N_("People are counted at its end. EasyProj is mid-year; Spectrum from 6.2 is not."),
    options={
        "mid_year": N_("From mid-year to mid-year"),
        "calendar": N_("From January to December"),
    },
    default="mid_year",
)

EDITOR = Editor(
    "demography",
    N_("Demography"),
    (
        Tab(
            "base_population",
            N_("Base population"),
            (YEAR_CONVENTION, BASE_POPULATION),
            (FIVE_YEAR_POPULATION,),
        ),
        Tab("total_fertility", N_("Total fertility"), (TOTAL_FERTILITY,)),
        Tab(
            "fertility_pattern",
            N_("Fertility by age"),
            (FERTILITY_PATTERN,),
            (Tool(N_("Scale to 100%"), _scale_pattern),),
        ),
        Tab("sex_ratio_at_birth", N_("Sex ratio at birth"), (SEX_RATIO_AT_BIRTH,)),
        Tab("life_expectancy", N_("Life expectancy"), (LIFE_EXPECTANCY,)),
        Tab("mortality_pattern", N_("Mortality by age"), (MORTALITY_PATTERN,)),
        Tab("migration", N_("Migration"), (MIGRANT_AGES, MIGRATION)),
    ),
)
