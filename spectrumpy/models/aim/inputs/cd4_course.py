"""The CD4 method's inputs on the course of HIV. Spectrum keeps them under Advanced options."""

import json
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from spectrumpy.core.ages import FERTILE_BANDS
from spectrumpy.core.arrays import Array, interpolate_rows
from spectrumpy.core.inputs import SEX, YEAR, Axis, Choice, Quantity, age_axis
from spectrumpy.core.module import Editor, Tab
from spectrumpy.core.projection import Projection
from spectrumpy.core.records import YES_NO
from spectrumpy.models.aim.inputs import by_country, cd4_versions
from spectrumpy.models.aim.inputs.methods import CD4
from spectrumpy.shipped import resource
from spectrumpy.text.i18n import N_, _

STAGES = ("500+", "350-499", "250-349", "200-249", "100-199", "50-99", "0-49")
ADULT_AGES = ("15-24", "25-34", "35-44", "45+")
CHILD_AGES, CHILD_ART_AGES = ("0-2", "3-4", "5-14"), ("0", "1-2", "3-4", "5-9", "10-14")

_STAGE, _ADULT_AGE = Axis(N_("CD4 count"), STAGES), age_axis(ADULT_AGES)
_CHILD_STAGE = Axis(
    N_("CD4 percent under 5 / count at 5-14"),
    (
        "31+%",
        "26-30% / 1000+",
        "21-25% / 750+",
        "16-20% / 500+",
        "11-15% / 350+",
        "5-10% / 200+",
        "0-4% / 0+",
    ),
)
_DURATION = Axis(N_("Time on ART"), (N_("0-6 months"), N_("7-12 months"), N_("Over a year")))
_FIRST_YEAR = Axis(N_("Time on ART"), (N_("First year"), N_("Later years")))
_RATE, _A_YEAR = N_("per person-year"), N_("annual probability")


@cache
def spectrum_defaults() -> dict[str, Any]:
    """resources/aim/README.md says where each table comes from."""
    return json.loads(resource("aim", "cd4_defaults.json").read_text(encoding="utf-8"))


def _table(name: str) -> Callable[[Projection], ArrayLike]:
    def default(projection: Projection) -> Array:
        table = spectrum_defaults()[name]
        values = np.array(
            table[projection.get("art_mortality_pattern")] if isinstance(table, dict) else table
        )
        if name.endswith("_trend"):
            years = spectrum_defaults()["trend_years"]
            return np.moveaxis(
                interpolate_rows(projection.years, years, np.moveaxis(values, -1, 0)), 0, -1
            )
        # There is no progression out of the last stage.
        return (
            np.pad(values, ((0, 0), (0, len(STAGES) - values.shape[-1])))
            if values.ndim == 2
            else values
        )

    return default


def _rates(
    input_id: str, label: str, unit: str, help: str, most: float, *axes: Axis, **others: Any
) -> Quantity:
    others = {"default": _table(input_id), "decimals": 4, **others}
    return Quantity(
        id=input_id, label=label, unit=unit, help=help, axes=axes, bounds=(0, most), **others
    )


def _shares_of_100(percents: Array, projection: Projection) -> str:
    is_whole = np.abs(percents.sum(axis=-1) - 100) <= 1
    return "" if is_whole.all() else _("each row must add up to 100.")


def _tab(tab_id: str, label: str, *inputs: Quantity | Choice) -> Tab:
    return Tab(tab_id, label, inputs, applies=CD4)


FERTILITY = _tab(
    "hiv_fertility",
    N_("Fertility reduction"),
    _rates(
        "local_fertility_factor",
        N_("Local adjustment of fertility"),
        N_("ratio"),
        N_("Multiplies all the ratios, to match the prevalence seen in antenatal care."),
        10,
        default=1,
    ),
    _rates(
        "untreated_fertility",
        N_("Fertility with HIV, not on ART"),
        N_("ratio"),
        N_("To that of women without HIV, at a CD4 count of 500 or more."),
        10,
        age_axis(FERTILE_BANDS),
        YEAR,
        default=[[1.2], [0.86], [0.83], [0.8], [0.75], [0.75], [0.75]],
        decimals=2,
    ),
    _rates(
        "treated_fertility",
        N_("Fertility on ART"),
        N_("ratio"),
        N_("To that of women without HIV, after six months on ART."),
        10,
        age_axis(FERTILE_BANDS),
        YEAR,
        default=[[1.09], [1.01], [0.92], [0.81], [0.64], [0.64], [0.64]],
        decimals=2,
    ),
)

_UNTREATED = _tab(
    "adult_course",
    N_("Untreated adults"),
    Choice(
        id="infection_timing",
        label=N_("New infections occur"),
        help=N_("Spectrum 5 added them at the year's end, which delays deaths by half a year."),
        options={"steps": N_("Throughout the year"), "year_end": N_("At the end of the year")},
        default="steps",
    ),
    Choice(
        id="sickest_start_first",
        label=N_("Untreated mortality falls as ART expands"),
        help=N_(
            "In proportion to the coverage of each CD4 stage, because the sickest are treated first."
        ),
        options=YES_NO,
        default="yes",
    ),
    _rates(
        "cd4_at_infection",
        N_("CD4 count at infection"),
        "%",
        N_("The percent of new infections that start in each stage."),
        100,
        SEX,
        _ADULT_AGE,
        _STAGE,
        decimals=2,
        rule=_shares_of_100,
    ),
    _rates(
        "cd4_progression",
        N_("Progression"),
        _RATE,
        N_("The rate of falling to the next stage. The last column is not used."),
        5,
        SEX,
        _ADULT_AGE,
        _STAGE,
    ),
    _rates(
        "untreated_mortality",
        N_("AIDS mortality"),
        _RATE,
        N_("Without ART."),
        4,
        SEX,
        _ADULT_AGE,
        _STAGE,
    ),
    _rates(
        "fertility_by_cd4",
        N_("Fertility by CD4 count"),
        N_("ratio"),
        N_("Of untreated women, to those at 500 or more."),
        10,
        _STAGE,
        default=[1, 0.96, 0.88, 0.78, 0.61, 0.38, 0.3],
        decimals=2,
    ),
)

_TREATED = _tab(
    "adult_art_mortality",
    N_("Adults on ART"),
    Choice(
        id="art_mortality_pattern",
        label=N_("Mortality on ART"),
        help=N_("Spectrum's defaults for adults and children, with their trends."),
        options={"africa": N_("Southern Africa"), "high_income": N_("High-income countries")},
        default=by_country.art_mortality_pattern,
        resets=(
            "art_mortality",
            "art_mortality_trend",
            "child_art_mortality",
            "child_art_mortality_trend",
        ),
    ),
    _rates(
        "art_mortality",
        N_("AIDS mortality on ART"),
        _RATE,
        N_("By the CD4 count at the start of ART. The trend multiplies it."),
        4,
        _DURATION,
        SEX,
        _ADULT_AGE,
        _STAGE,
    ),
)

_EXCESS = _tab(
    "excess_mortality",
    N_("Excess mortality"),
    _rates(
        "excess_mortality",
        N_("Excess mortality from other causes"),
        _RATE,
        N_(
            "Of adults with HIV, above that of others of their age. These are not counted as AIDS deaths."
        ),
        0.5,
        SEX,
        Axis(N_("Treatment"), (N_("Not on ART"), N_("On ART"))),
        _ADULT_AGE,
        _STAGE,
        default=0,
    ),
)

_INJECTING = _tab(
    "injecting",
    N_("People who inject"),
    _rates(
        "injecting_mortality",
        N_("Non-AIDS mortality of people who inject drugs"),
        N_("% a year"),
        N_("It takes the place of the usual mortality at ages 15-49, where it is higher."),
        100,
        default=2.5,
        decimals=1,
    ),
    _rates(
        "injecting_share",
        N_("Adults with HIV who inject drugs"),
        "%",
        N_("At ages 15-49."),
        100,
        SEX,
        YEAR,
        default=0,
        decimals=1,
    ),
)

_TRENDS = _tab(
    "mortality_trends",
    N_("Mortality trends"),
    _rates(
        "art_mortality_trend",
        N_("Adults on ART"),
        N_("ratio"),
        N_("Multiplies AIDS mortality on ART in each year."),
        50,
        _FIRST_YEAR,
        YEAR,
        decimals=2,
    ),
    _rates(
        "child_art_mortality_trend",
        N_("Children on ART"),
        N_("ratio"),
        N_("Multiplies AIDS mortality on ART in each year."),
        50,
        age_axis(("0-4", "5-14")),
        _FIRST_YEAR,
        YEAR,
        decimals=2,
    ),
)

_STAGE_HELP = N_(
    "Under five a stage is a CD4 percent. At 5-14 it is a count, and the first column is not used."
)
_CHILDREN = _tab(
    "child_course",
    N_("Untreated children"),
    _rates(
        "child_cd4_at_infection",
        N_("CD4 percent at infection"),
        "%",
        N_("The percent of new infections that start in each stage."),
        100,
        _CHILD_STAGE,
        default=[60, 12, 10, 9, 5, 3, 1],
        decimals=1,
        rule=_shares_of_100,
    ),
    _rates(
        "child_progression",
        N_("Progression"),
        _A_YEAR,
        _STAGE_HELP,
        1,
        SEX,
        age_axis(CHILD_AGES),
        _CHILD_STAGE,
    ),
    _rates(
        "child_mortality",
        N_("AIDS mortality"),
        _A_YEAR,
        _STAGE_HELP,
        1,
        age_axis(CHILD_AGES),
        Axis(
            N_("Infected"),
            (N_("at birth"), N_("at 0-6 months"), N_("at 7-12 months"), N_("after a year")),
        ),
        _CHILD_STAGE,
    ),
)

_TREATED_CHILDREN = _tab(
    "child_art_mortality",
    N_("Children on ART"),
    _rates(
        "child_art_mortality",
        N_("AIDS mortality of children on ART"),
        _A_YEAR,
        _STAGE_HELP,
        4,
        _DURATION,
        SEX,
        age_axis(CHILD_ART_AGES),
        _CHILD_STAGE,
    ),
)

_COTRIMOXAZOLE = _tab(
    "cotrimoxazole_effect",
    N_("Cotrimoxazole"),
    Choice(
        id="cotrimoxazole_timing",
        label=N_("A year's coverage takes effect"),
        help=N_("Before version 6.3, Spectrum applied it in the following year."),
        options={"same_year": N_("In that year"), "next_year": N_("In the following year")},
        default="same_year",
    ),
    _rates(
        "cotrimoxazole_effect",
        N_("Effect of cotrimoxazole"),
        "%",
        N_("The fall in a covered child's AIDS mortality."),
        100,
        Axis(
            N_("Treatment"), (N_("Not on ART"), N_("First year on ART"), N_("Later years on ART"))
        ),
        default=[33, 33, 0],
        decimals=1,
    ),
)

REGIMENS = (
    N_("Single-dose nevirapine"),
    N_("Dual ARV"),
    N_("Option A"),
    N_("Option B"),
    N_("ART from before the pregnancy"),
    N_("ART from over 4 weeks before delivery"),
    N_("ART from the last 4 weeks"),
)
_MOTHERS = (
    N_("Untreated, CD4 under 200"),
    N_("Untreated, CD4 200-349"),
    N_("Untreated, CD4 350 or more"),
    N_("Newly infected"),
    *REGIMENS,
)
_TRANSMISSION = _tab(
    "mother_to_child_risk",
    N_("Transmission to children"),
    _rates(
        "mother_to_child_risk",
        N_("Mother-to-child transmission"),
        "%",
        N_(
            "Up to six weeks, and in each month of breastfeeding (for the newly infected, in all of it)."
        ),
        100,
        Axis(N_("Mother"), _MOTHERS),
        Axis(N_("When"), (N_("Around birth"), N_("Breastfeeding"))),
        default=np.transpose(
            [
                [33.4, 25.1, 16.7, 18, 8.3, 3.1, 3.1, 1.8, 0.33, 1, 5.2],
                [1.07, 0.94, 0.8, 28.2, 0.74, 0.2, 0.2, 0.14, 0.02, 0.13, 0.13],
            ]
        ),
        decimals=3,
    ),
)

_STARTING = Tab(
    "art_rules",
    N_("Starting and stopping ART"),
    (
        Choice(
            id="art_allocation",
            label=N_("Who starts ART"),
            help=N_("Within a CD4 stage, all the eligible have the same chance."),
            options={
                "weighted": N_("By numbers and by risk of death"),
                "lowest": N_("To the lowest CD4 counts first"),
            },
            default="weighted",
        ),
        Quantity(
            id="art_risk_weight",
            label=N_("ART starts allocated by risk of death"),
            unit="%",
            help=N_("The rest are shared in proportion to the numbers eligible."),
            bounds=(0, 100),
            default=20,
            decimals=0,
            applies=("art_allocation", "weighted"),
        ),
        Choice(
            id="interrupters_recover",
            label=N_("People who stop ART keep part of their CD4 recovery"),
            help=N_(
                "Those who stop after more than a year on ART return one stage higher than they began."
            ),
            options=YES_NO,
            default="yes",
        ),
    ),
    applies=CD4,
)

EDITOR = Editor(
    "advanced",
    N_("Advanced"),
    (
        _UNTREATED,
        _TREATED,
        _STARTING,
        _TRENDS,
        _EXCESS,
        _INJECTING,
        _TRANSMISSION,
        _CHILDREN,
        _TREATED_CHILDREN,
        _COTRIMOXAZOLE,
        cd4_versions.TAB,
    ),
)
