"""Inputs that describe the epidemic: its size, its regions, its course and whom it affects."""

from collections.abc import Mapping
from functools import partial

import numpy as np

from spectrumpy.core.ages import ADULT_BANDS, AGES_15_49, FEMALE, FERTILE_BANDS, MALE, band_matrix
from spectrumpy.core.arrays import Array, interpolate_rows
from spectrumpy.core.inputs import SEX, YEAR, Axis, Choice, Names, Quantity, age_axis
from spectrumpy.core.module import Tab, Tool
from spectrumpy.core.projection import Projection
from spectrumpy.core.years import EARLIEST_YEAR, LATEST_YEAR, Yearly, describe_years
from spectrumpy.models.aim.inputs import by_country, published, transmission
from spectrumpy.models.aim.inputs.cd4_course import spectrum_defaults
from spectrumpy.models.aim.inputs.curve import MOST_FRACTION, how_it_is_used, starting_year
from spectrumpy.models.aim.inputs.methods import AIM4, CD4
from spectrumpy.models.demography.inputs import MOST_PEOPLE
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _
from spectrumpy.text.numbers import short_number

PERCENT = (0, 100)
_REGION = Axis(N_("Region"), names_from="regions")
_REFERENCE_BAND = ADULT_BANDS.index("25-29")
_STAND_IN = N_(
    "It defaults by country. The patterns are those of Spectrum's files for Botswana (generalized), and "
    "France and the Dominican Republic (concentrated). Under AIM 4 they stand in for the manual's own."
)

_BY_INCIDENCE = "driver", "incidence"
#: Spectrum's default female to male incidence, by years since the epidemic began.
_INCIDENCE_SEX_RATIO = {
    "generalized": {
        0: 0.35,
        3: 0.63,
        6: 0.88,
        9: 1.08,
        12: 1.24,
        15: 1.34,
        21: 1.41,
        33: 1.41,
        42: 1.77,
    },
    "concentrated": {0: 0.46},
}


def _first_year(projection: Projection) -> int:
    if projection.meets(transmission.BY_TRANSMISSION):
        return int(projection.get("seed_year"))
    curve = projection.get(
        "adult_incidence" if projection.meets(_BY_INCIDENCE) else "adult_prevalence"
    )
    return starting_year(Yearly(projection.years.start, curve))


def _incidence_sex_ratio(projection: Projection) -> Array:
    points = _INCIDENCE_SEX_RATIO[projection.get("epidemic_type")]
    return np.interp(
        np.array(projection.years) - projection.get("epidemic_start"), [*points], [*points.values()]
    )


def _incidence_age_ratios(projection: Projection) -> Array:
    patterns = spectrum_defaults()["incidence_age_ratios"]
    return by_country.incidence_age_ratios(projection, patterns)[..., np.newaxis]


def _may_be_fractions(projection: Projection) -> list[tuple[bool, str]]:
    """For figures that were typed or pasted. A file's are questioned as it is read."""
    highest, item = (
        projection.get("adult_prevalence").max(),
        projection.declaration("adult_prevalence"),
    )
    is_generalized = projection.get("epidemic_type") == "generalized"
    if not (0 < highest <= MOST_FRACTION and is_generalized and projection.applies(item)):
        return []
    message = _(
        "Prevalence never passes {value}%. If these are fractions, multiply them by 100. If not, the "
        "epidemic is probably concentrated."
    )
    return [(False, message.format(value=short_number(highest, 2)))]


PREVALENCE = Tab(
    "prevalence",
    N_("Prevalence"),
    (
        Choice(
            id="driver",
            label=N_("The epidemic is given by"),
            help=N_(
                "Only with a transmission rate do infections respond to treatment. Changing this "
                "carries the epidemic over, and may replace the figures of the one that you pick."
            ),
            options={
                "prevalence": N_("Prevalence"),
                "incidence": N_("Incidence"),
                "transmission": N_("Transmission rate"),
            },
            default="prevalence",
            applies=CD4,
        ),
        Choice(
            id="incidence_ages",
            is_advanced=True,
            label=N_("The incidence is for ages"),
            help=N_("Other ages follow from the age distribution."),
            options={"15-49": "15-49", "15+": "15+"},
            default="15-49",
            applies=_BY_INCIDENCE,
        ),
        Quantity(
            id="adult_incidence",
            label=N_("Adult HIV incidence"),
            unit=N_("% a year"),
            help=N_(
                "The year's new infections, as a percent of the adults who were uninfected a year before."
            ),
            axes=(YEAR,),
            bounds=PERCENT,
            default=0,
            decimals=4,
            zero_before=True,
            applies=_BY_INCIDENCE,
        ),
        Quantity(
            id="incidence_adjustment",
            label=N_("Adjustment of incidence"),
            unit=N_("ratio"),
            help=N_(
                "It multiplies the incidence. Spectrum makes one when it is asked to match EPP's prevalence."
            ),
            axes=(YEAR,),
            bounds=(0, 100),
            default=1,
            decimals=3,
            applies=_BY_INCIDENCE,
        ),
        Quantity(
            id="adult_prevalence",
            applies=("driver", "prevalence"),
            label=N_("Adult HIV prevalence"),
            unit="%",
            help=N_("The percent of all men and women aged 15-49 who are living with HIV."),
            axes=(YEAR,),
            bounds=PERCENT,
            default=0,
            zero_before=True,
        ),
        *transmission.DRIVER_INPUTS,
        Quantity(
            id="epidemic_start",
            label=N_("First year of the epidemic"),
            unit="",
            help=N_(
                "The default age and sex patterns count from it. If the projection starts later, "
                "the earlier infections are back-projected to it."
            ),
            bounds=(EARLIEST_YEAR, LATEST_YEAR),
            default=_first_year,
            is_year=True,
            decimals=0,
        ),
        Choice(
            id="back_projection",
            label=N_("Years before the projection"),
            help=N_("It matters only if the projection starts after the epidemic did."),
            options={
                "entered": N_("Lead up to the figures entered"),
                "untreated": N_("A standard rise, with no treatment"),
            },
            default="entered",
            former_default="untreated",
            is_advanced=True,
        ),
    ),
    checks=lambda projection: [*_may_be_fractions(projection), *how_it_is_used(projection)],
)

REGIONS = Tab(
    "regions",
    N_("Regions"),
    (
        Names(
            id="regions",
            label=N_("Regions or sub-epidemics"),
            help=N_("They feed the regional table and do not change the national results."),
        ),
        Quantity(
            id="regional_prevalence",
            label=N_("Regional prevalence"),
            unit="%",
            help=N_("At ages 15-49. The regions are scaled to add up to the national results."),
            axes=(_REGION, YEAR),
            bounds=PERCENT,
            default=0,
            zero_before=True,
        ),
        Quantity(
            id="regional_population",
            label=N_("Regional population"),
            unit=N_("people"),
            help=N_("Adults 15-49. Only each region's share of the total is used."),
            axes=(_REGION, YEAR),
            bounds=(0, MOST_PEOPLE),
            default=0,
            decimals=0,
        ),
    ),
)


def _never_falls(cumulative: Array, projection: Projection) -> str:
    falls = np.argwhere(np.diff(cumulative, axis=0) < 0)
    if not falls.size:
        return ""
    year, who = falls[0]
    return _("a cumulative percent cannot fall, but for {who} it does in year {year}.").format(
        who=projection.items(_WHO)[who], year=year + 2
    )


def _fill_progression(
    columns: slice, pattern: object, projection: Projection, answers: Mapping[str, Array]
) -> None:
    table = projection.get("progression").copy()
    table[:, columns] = np.atleast_2d(np.array(pattern)).T
    projection.set("progression", table)


_WHO = Axis(N_("Group"), (N_("Men"), N_("Women"), N_("Children")))
_ADULT, _CHILD = published.ADULT_PROGRESSION, published.CHILD_PROGRESSION

PROGRESSION = Tab(
    "progression",
    N_("Progression"),
    (
        Quantity(
            id="progression",
            label=N_("Died of AIDS without treatment"),
            unit=N_("cumulative %"),
            help=N_(
                "By years since infection, which for children is birth. Whoever is left after 20 "
                "years never dies of AIDS. Pick a pattern or type your own."
            ),
            axes=(Axis(N_("Years since infection"), tuple(map(str, range(1, 21)))), _WHO),
            bounds=PERCENT,
            default=np.array([*_ADULT["fast"], _CHILD["slow"]]).T,
            decimals=1,
            rule=_never_falls,
        ),
    ),
    (
        Tool(
            N_("Adults: fast"),
            partial(_fill_progression, slice(0, 2), _ADULT["fast"]),
            N_("Median survival of 9 years, for developing countries. The default."),
        ),
        Tool(
            N_("Adults: slow"),
            partial(_fill_progression, slice(0, 2), _ADULT["slow"]),
            N_("Median survival of about 10 years, for industrialized countries."),
        ),
        Tool(N_("Children: fast"), partial(_fill_progression, slice(2, 3), _CHILD["fast"])),
        Tool(
            N_("Children: slow"),
            partial(_fill_progression, slice(2, 3), _CHILD["slow"]),
            N_("The default."),
        ),
    ),
)


def _pattern(table: Mapping[str, object], year_axis: int, projection: Projection) -> Array:
    """A published pattern laid along the projection's years."""
    elapsed = np.array(projection.years) - projection.get("epidemic_start")
    rows = np.moveaxis(np.array(table[projection.get("epidemic_type")]), year_axis, 0)
    return np.moveaxis(interpolate_rows(elapsed, published.PATTERN_YEARS, rows), 0, -1)


def _reaches_adults(ratios: Array, projection: Projection) -> str:
    empty = ~ratios[:, : len(FERTILE_BANDS)].any(axis=1).all(axis=0)
    if not empty.any():
        return ""
    return _("every age from 15 to 49 is zero for one sex in {years}.").format(
        years=describe_years(np.array(projection.years)[empty])
    )


def _scale_to_survey(projection: Projection, answers: Mapping[str, Array]) -> None:
    """Match the survey in its year, and move every other year in proportion."""
    year, survey = int(answers["survey_year"]), answers["survey_prevalence"].T
    if year not in projection.years:
        raise InputError(_("The survey year {year} is outside the projection.").format(year=year))
    if not survey[:, : len(FERTILE_BANDS)].all():
        raise InputError(
            _("Enter a prevalence above zero for both sexes at every age from 15 to 49.")
        )
    at = projection.years.index(year)
    wanted = survey / survey[:, [_REFERENCE_BAND]]
    ratios = projection.get("age_ratios")
    then = ratios[..., [at]]
    scaled = np.where(then > 0, ratios / np.where(then > 0, then, 1), 1) * wanted[..., np.newaxis]

    # Weighted by the population without AIDS, which does not depend on the ratios being set.
    alone = projection.copy()
    alone.activate([])
    people = alone.results().run("demography").population[0, at]
    weights = people[:, AGES_15_49] @ band_matrix(FERTILE_BANDS)[AGES_15_49] + 1e-9
    by_sex = np.average(survey[:, : len(FERTILE_BANDS)], weights=weights, axis=1)
    sex_ratio = projection.get("sex_ratio")
    projection.set("age_ratios", np.where(survey[..., np.newaxis] > 0, scaled, ratios))
    projection.set("sex_ratio", sex_ratio * by_sex[FEMALE] / by_sex[MALE] / sex_ratio[at])


_SURVEY = Tool(
    N_("Scale to a survey…"),
    _scale_to_survey,
    N_("Match a DHS or other national survey in its year. Other years move in proportion."),
    questions=(
        Quantity(
            id="survey_year",
            label=N_("Year of the survey"),
            unit="",
            help="",
            bounds=(EARLIEST_YEAR, LATEST_YEAR),
            default=lambda p: min(max(2005, p.years.start), p.years[-1]),
            is_year=True,
            decimals=0,
        ),
        Quantity(
            id="survey_prevalence",
            label=N_("HIV prevalence in the survey"),
            unit="%",
            help=N_("Ages 15-49 are needed. Older ages left at zero keep their present ratios."),
            axes=(age_axis(ADULT_BANDS), SEX),
            bounds=PERCENT,
            default=0,
            decimals=1,
        ),
    ),
    applies=AIM4,
)

EPIDEMIC_TYPE = Choice(
    id="epidemic_type",
    label=N_("Epidemic pattern"),
    help=_STAND_IN,
    options={"generalized": N_("Generalized"), "concentrated": N_("Concentrated")},
    default=by_country.epidemic_type,
    resets=("sex_ratio", "age_ratios", "incidence_sex_ratio", "incidence_age_ratios"),
)

AGE_DISTRIBUTION = Tab(
    "age_distribution",
    N_("Age distribution"),
    (
        EPIDEMIC_TYPE,
        Quantity(
            id="sex_ratio",
            label=N_("Female to male prevalence"),
            unit=N_("ratio"),
            help=N_("Prevalence among women aged 15-49 divided by prevalence among men."),
            axes=(YEAR,),
            bounds=(0.001, 100),
            default=partial(_pattern, published.SEX_RATIO, 0),
            applies=AIM4,
        ),
        Quantity(
            id="age_ratios",
            label=N_("Prevalence relative to ages 25-29"),
            unit=N_("ratio"),
            help=N_("Prevalence in each age group divided by that at 25-29 in the same sex."),
            axes=(SEX, age_axis(ADULT_BANDS), YEAR),
            bounds=(0, 100),
            default=partial(_pattern, published.AGE_RATIOS, 1),
            rule=_reaches_adults,
            applies=AIM4,
        ),
        Quantity(
            id="incidence_sex_ratio",
            label=N_("Female to male incidence"),
            unit=N_("ratio"),
            help=N_("Incidence among women divided by incidence among men."),
            axes=(YEAR,),
            bounds=(0.001, 100),
            default=_incidence_sex_ratio,
            applies=CD4,
        ),
        Quantity(
            id="incidence_age_ratios",
            label=N_("Incidence relative to ages 25-29"),
            unit=N_("ratio"),
            help=N_("Incidence in each age group divided by that at 25-29 in the same sex."),
            axes=(SEX, age_axis(ADULT_BANDS), YEAR),
            bounds=(0, 100),
            default=_incidence_age_ratios,
            rule=_reaches_adults,
            applies=CD4,
        ),
    ),
    (_SURVEY,),
)

FERTILITY = Tab(
    "fertility_reduction",
    N_("Fertility reduction"),
    (
        Quantity(
            id="fertility_ratio",
            label=N_("Fertility with HIV to fertility without"),
            unit=N_("ratio"),
            help=N_(
                "0.8 means 20% fewer births. It is above 1 at 15-19, because girls with HIV are "
                "sexually active and many others are not."
            ),
            axes=(age_axis(FERTILE_BANDS),),
            bounds=(0, 5),
            default=[1.5, 0.8, 0.8, 0.8, 0.8, 0.8, 0.8],
        ),
    ),
)
