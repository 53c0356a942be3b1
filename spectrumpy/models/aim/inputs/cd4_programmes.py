"""The CD4 method's programme statistics: ART, PMTCT, breastfeeding and child treatment."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from spectrumpy.core.ages import SINGLE_AGES
from spectrumpy.core.arrays import Array
from spectrumpy.core.inputs import SEX, YEAR, Alternatives, Axis, Choice, Quantity, age_axis
from spectrumpy.core.module import Editor, Tab
from spectrumpy.core.projection import Projection
from spectrumpy.core.years import describe_years
from spectrumpy.models.aim.inputs.cd4_course import REGIMENS, spectrum_defaults
from spectrumpy.models.aim.inputs.methods import CD4
from spectrumpy.models.demography.inputs import MOST_PEOPLE
from spectrumpy.text.i18n import N_, _

CHILD_BANDS = ("0-4", "5-9", "10-14")
_EITHER = N_(
    "At 31 December. In a year that has a percent, the percent is used and the number is not."
)


def _yearly(
    input_id: str, label: str, unit: str, help: str, *axes: Axis, **others: Any
) -> Quantity:
    usual: dict[str, Any] = {"bounds": (0, 100), "decimals": 1} if unit == "%" else {"decimals": 0}
    others = {"bounds": (0, MOST_PEOPLE), "default": 0, **usual, **others}
    return Quantity(id=input_id, label=label, unit=unit, help=help, axes=(*axes, YEAR), **others)


def _people(input_id: str, label: str, help: str, *axes: Axis, **others: Any) -> Quantity:
    return _yearly(input_id, label, N_("people"), help, *axes, zero_before=True, **others)


def _percent(input_id: str, label: str, help: str, *axes: Axis, **others: Any) -> Quantity:
    return _yearly(input_id, label, "%", help, *axes, zero_before="default" not in others, **others)


def _guideline(first: ArrayLike, changes: dict[int, ArrayLike], years: range) -> Array:
    levels = np.array([first, *changes.values()], dtype=float)
    return levels[np.searchsorted(list(changes), years, side="right")].T


def _steps(first: ArrayLike, changes: dict[int, ArrayLike]) -> Callable[[Projection], Array]:
    """A guideline that changes in these years."""
    return lambda projection: _guideline(first, changes, projection.years)


def guideline_threshold(years: range) -> Array:
    """The CD4 count below which WHO advised ART for adults."""
    return _guideline(200, {2010: 350, 2013: 500, 2016: 999}, years)


def _at_most_100(percents: Array, projection: Projection) -> str:
    over = np.array(projection.years)[percents.sum(axis=0) > 100.5]
    return (
        _("they add up to more than 100 in {years}.").format(years=describe_years(over))
        if over.size
        else ""
    )


_ON_ART = ("art_entry", "on_art")
_ADULT_ART = Tab(
    "art",
    N_("Adult ART"),
    (
        Choice(
            id="art_entry",
            is_advanced=True,
            label=N_("Adult ART is entered as"),
            help=N_("Most programmes report the number on ART."),
            options={
                "on_art": N_("The number or percent on ART"),
                "new_patients": N_("New patients"),
                "rate": N_("A rate of starting"),
            },
            default="on_art",
        ),
        _people("art_number", N_("Adults on ART"), _EITHER, SEX, applies=_ON_ART),
        _percent(
            "art_percent",
            N_("Coverage of adults in need"),
            N_("As the year begins. It is reached by the year's end, and replaces any number."),
            SEX,
            applies=_ON_ART,
        ),
        _people(
            "art_new_patients",
            N_("Adults who start ART"),
            N_("In the year, with those who start again."),
            SEX,
            applies=("art_entry", "new_patients"),
        ),
        _percent(
            "art_starting_rate",
            N_("Adults who start ART"),
            N_("In the year, as a percent of last year's adults with HIV and new infections."),
            SEX,
            applies=("art_entry", "rate"),
            bounds=(0, 1000),
        ),
        _percent(
            "art_interruption",
            N_("Adults who interrupt ART in a year"),
            N_("Their places are filled by others, so the number on ART stays as entered."),
            default=5,
            bounds=(0, 99),
        ),
    ),
    alternatives=(
        Alternatives(
            ("art_percent", "art_number"),
            is_by_row=True,
            outcomes={"art_number": ("on_art", "15+")},
        ),
    ),
    applies=CD4,
)

_ELIGIBILITY = Tab(
    "eligibility",
    N_("Adult eligibility"),
    (
        _yearly(
            "cd4_threshold",
            N_("CD4 count for eligibility"),
            "",
            N_("Over 500 means everyone. At 200, people up to 250 start too, for their symptoms."),
            bounds=(0, 10_000),
            default=lambda projection: guideline_threshold(projection.years),
        ),
        _percent(
            "pregnant_eligible",
            N_("Pregnant women eligible at any CD4 count"),
            N_("100 from the year in which they became eligible, and 0 before."),
        ),
        _percent(
            "others_eligible",
            N_("Others eligible at any CD4 count"),
            N_(
                "The percent of adults with HIV who have TB, a partner without HIV, or a high risk."
            ),
        ),
        _percent(
            "others_eligible_by_sex",
            N_("Others eligible at any CD4 count, by sex"),
            N_("Added to the row above: men who have sex with men, and women who sell sex."),
            SEX,
        ),
        _yearly(
            "median_cd4_at_start",
            N_("Median CD4 count at the start of ART"),
            "",
            N_("In a year that has one, half of those who start are below it. 0 means none."),
            bounds=(0, 2000),
            zero_before=True,
            zero_after=True,
        ),
    ),
    applies=CD4,
)

_REGIMEN = Axis(N_("Regimen"), REGIMENS)
_EITHER_PMTCT = N_("Women with HIV. In a year that has numbers, its percents are not used.")
_POSTNATAL = N_("Mothers on prophylaxis while breastfeeding")
_OPTION, _SPECTRUM_5 = Axis(N_("Regimen"), REGIMENS[2:4]), ("breastfeeding_rules", "5.7")
_PMTCT = Tab(
    "pmtct",
    N_("PMTCT"),
    (
        _people("regimen_number", N_("Mothers"), _EITHER_PMTCT, _REGIMEN),
        _percent("regimen_percent", N_("Mothers"), _EITHER_PMTCT, _REGIMEN, rule=_at_most_100),
        _percent(
            "retained_at_delivery",
            N_("Still on ART at delivery"),
            N_("The others count as untreated."),
            Axis(N_("Regimen"), REGIMENS[4:6]),
            default=80,
        ),
        _percent(
            "postnatal_dropout",
            N_("Mothers who stop ARVs each month"),
            N_("While breastfeeding, of those on ART or on option A or B."),
            Axis(N_("When"), (N_("First year"), N_("Later years"))),
            default=[[1.2], [0.7]],
            bounds=(0, 50),
        ),
        _people("postnatal_number", _POSTNATAL, _EITHER_PMTCT, _OPTION, applies=_SPECTRUM_5),
        _percent("postnatal_percent", _POSTNATAL, _EITHER_PMTCT, _OPTION, applies=_SPECTRUM_5),
        _percent(
            "postnatal_option_dropout",
            N_("Mothers who stop ARVs each month"),
            N_("Of those on prophylaxis while breastfeeding."),
            _OPTION,
            applies=_SPECTRUM_5,
            default=2.2,
        ),
        _people("terminations_number", N_("Pregnancies terminated"), N_("Among women with HIV.")),
        _percent("terminations_percent", N_("Pregnancies terminated"), N_("Among women with HIV.")),
    ),
    alternatives=(
        Alternatives(("regimen_number", "regimen_percent")),
        Alternatives(("postnatal_number", "postnatal_percent")),
    ),
    applies=CD4,
)


USUAL_BREASTFEEDING = N_(
    "Mothers with HIV are taken to breastfeed for about 18 months, as in Southern Africa. If they "
    "breastfeed less, infections in children are too high. See Edit > Programmes > Breastfeeding."
)


def _southern_african_weaning() -> Array:
    return np.array(spectrum_defaults()["not_breastfeeding"])[:, np.newaxis]


def is_usual_weaning(not_breastfeeding: Array) -> bool:
    return np.allclose(not_breastfeeding, _southern_african_weaning())


def _usual_weaning(projection: Projection) -> ArrayLike:
    is_usual = projection.get("breastfeeding_pattern") == "africa"
    return _southern_african_weaning() if is_usual else 100


_BREASTFEEDING = Tab(
    "weaning",
    N_("Breastfeeding"),
    (
        Choice(
            id="breastfeeding_pattern",
            label=N_("Breastfeeding by mothers with HIV"),
            help=N_("A start for the table. Use a national survey where you have one."),
            options={
                "africa": N_("For about 18 months, as in Southern Africa"),
                "none": N_("None"),
            },
            default="africa",
            resets=("not_breastfeeding",),
        ),
        _percent(
            "not_breastfeeding",
            N_("Mothers with HIV who are not breastfeeding"),
            N_("By the child's age in months."),
            Axis(N_("Mother"), (N_("No ARVs"), N_("On ARVs"))),
            Axis(N_("Months"), tuple(f"{month}-{month + 1}" for month in range(0, 36, 2))),
            default=_usual_weaning,
        ),
    ),
    applies=CD4,
)

_CHILDREN = Tab(
    "child_art",
    N_("Child treatment"),
    (
        _people("children_on_art", N_("Children on ART"), _EITHER),
        _people(
            "children_on_art_by_age",
            N_("Children on ART, by age"),
            N_("At 31 December. In a year that has these, they are used in place of the total."),
            age_axis(CHILD_BANDS),
        ),
        _percent("children_on_art_percent", N_("ART coverage of children in need"), _EITHER),
        _percent(
            "child_art_interruption",
            N_("Children who interrupt ART in a year"),
            N_("Their places are filled by others, so the number on ART stays as entered."),
            default=5,
        ),
        _people("children_on_cotrimoxazole", N_("Children on cotrimoxazole"), _EITHER),
        _percent(
            "children_on_cotrimoxazole_percent",
            N_("Cotrimoxazole coverage of children in need"),
            _EITHER,
        ),
        _people(
            "nosocomial_infections",
            N_("Children infected in health care"),
            N_("Infections that did not come from the mother."),
            age_axis(CHILD_BANDS),
        ),
    ),
    alternatives=(
        Alternatives(
            ("children_on_art_percent", "children_on_art_by_age", "children_on_art"),
            outcomes={"children_on_art": ("on_art", "0-14")},
        ),
        Alternatives(
            ("children_on_cotrimoxazole_percent", "children_on_cotrimoxazole"),
            outcomes={"children_on_cotrimoxazole": ("on_cotrimoxazole", "0-14")},
        ),
    ),
    applies=CD4,
)

_CHILD_ELIGIBILITY = Tab(
    "child_eligibility",
    N_("Child eligibility"),
    (
        _yearly(
            "child_eligible_age",
            N_("All children are eligible below this age"),
            N_("months"),
            N_("180 means all children."),
            bounds=(0, 1200),
            default=_steps(0, {2007: 12, 2010: 24, 2013: 60, 2016: 180}),
        ),
        _yearly(
            "child_cd4_threshold",
            N_("CD4 for eligibility"),
            "",
            N_("A percent under five, and a count at 5-14."),
            age_axis(("0", "1-2", "3-4", "5-14")),
            bounds=(0, 10_000),
            default=_steps([25, 25, 25, 200], {2010: [25, 25, 25, 350]}),
        ),
        _yearly(
            "child_art_starts",
            N_("Relative chance of starting ART"),
            "",
            N_("Of an eligible child of each age. Only the proportions between ages matter."),
            age_axis(SINGLE_AGES[:15]),
            bounds=(0, 100),
            decimals=3,
            default=lambda p: np.array(spectrum_defaults()["child_art_starts"])[:, np.newaxis],
        ),
    ),
    applies=CD4,
)

EDITOR = Editor(
    "programmes",
    N_("Programmes"),
    (_ADULT_ART, _ELIGIBILITY, _PMTCT, _BREASTFEEDING, _CHILDREN, _CHILD_ELIGIBILITY),
)
