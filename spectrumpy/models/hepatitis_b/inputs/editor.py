"""The inputs of Hepatitis B, and their editor."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

from spectrumpy.core.arrays import Array
from spectrumpy.core.content import Chart, Series
from spectrumpy.core.inputs import Choice, Quantity, SavedResult, seed_input
from spectrumpy.core.module import Editor, Tab, Tool
from spectrumpy.core.projection import Projection
from spectrumpy.core.records import Column, Record, Records
from spectrumpy.core.years import EARLIEST_YEAR, LATEST_YEAR
from spectrumpy.models.hepatitis_b.inputs import coverage, defaults, places, studies
from spectrumpy.models.hepatitis_b.inputs.coverage import VACCINES, YEARS, Coverage
from spectrumpy.models.hepatitis_b.inputs.methods import (
    POWERS,
    RADII,
    RATIOS,
    TRANSFORMATIONS,
    VARIATIONS,
)
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _


def _coverage(projection: Projection) -> Coverage:
    return Coverage(projection.on_demand.inputs)


def _studies(projection: Projection) -> list[Record]:
    words = projection.get("hbv_risk_words")
    return [studies.with_defaults(row, words) for row in projection.get("hbv_studies")]


def _checks(projection: Projection) -> Sequence[tuple[bool, str]]:
    run = projection.on_demand.run("hepatitis_b")
    message = _("Studies used: {used} of {count}. Countries with studies: {countries}.")
    text = message.format(used=len(run.used), count=len(run.studies), countries=len(run.counts))
    return [(bool(run.used), text)]


def _last_figure(projection: Projection) -> int:
    """The year of the workbook's last figure, or else this year."""
    lengths = [len(series) for series in projection.get("hbv_workbook").values()]
    return min(YEARS.start + max(lengths) - 1, LATEST_YEAR) if lengths else date.today().year


def _shown_years(projection: Projection) -> range:
    last = max(_last_figure(projection), int(projection.get("hbv_year")), projection.years[-1])
    return range(YEARS.start, last + 1)


def _coverage_table(vaccine: str, label: str) -> Records:
    def filled(projection: Projection) -> list[Record]:
        percents, years = (
            _coverage(projection).percents[VACCINES.index(vaccine)],
            [*map(str, YEARS)],
        )
        lines = (percents[places.index()[code]].tolist() for code in places.english_names())
        return [dict(zip(years, line, strict=True)) for line in lines]

    help = N_("Percent of each year's infants. Grey figures follow the rules on the Gaps tab.")
    return Records(
        id=f"hbv_{vaccine}",
        label=label,
        help=help,
        keys=(studies.COUNTRY,),
        columns=(),
        yearly=(
            Column(id="percent", label=label, help=help, bounds=(0, 100), decimals=0),
            _shown_years,
        ),
        fixed_rows=lambda projection: coverage.unpacked(projection.get("hbv_workbook"), vaccine),
        implied=filled,
    )


def _coverage_tab(vaccine: str, name: str, label: str) -> Tab:
    def preview(projection: Projection, row: int) -> Chart:
        (code, country), years = (
            list(places.english_names().items())[max(row, 0)],
            _shown_years(projection),
        )
        percents = _coverage(projection).percents[VACCINES.index(vaccine), places.index()[code]]
        series = Series("", 0, percents[: len(years)])
        return Chart("", "", f"{_(country)} (%)", tuple(map(str, years)), [series])

    return Tab(f"hbv_{vaccine}", name, (_coverage_table(vaccine, label),), preview=preview)


def _places(projection: Projection) -> list[Record]:
    located = defaults.located([s for s in _studies(projection) if not studies.exclusion(s)])
    return [located[places.index()[code]] for code in places.english_names()]


def use_lowest_dic(projection: Projection, answers: Mapping[str, Array]) -> None:
    run = projection.on_demand.run("hepatitis_b")
    if not run.has("hbv_comparison"):
        raise InputError(_("First run “{task}”.").format(task=_("Compare models by DIC")))
    for name, option in run.lowest_dic().items():
        projection.set(f"hbv_{name}", option)


WORKBOOK = SavedResult(
    id="hbv_workbook", label=N_("Vaccine coverage"), help=N_("As read from a file.")
)
STUDIES = Records(
    id="hbv_studies",
    label=N_("Studies"),
    help=N_("A row for each study, or for each age group or sex of one."),
    columns=studies.COLUMNS,
    hidden=(studies.AGES_IN_WORDS,),
    complete=studies.completed,
    row_rule=studies.fault,
    implied=lambda projection: defaults.with_coverage(_studies(projection), _coverage(projection)),
)
_WHERE = N_("A blank is the middle of the country's studies, or else of its population.")
COUNTRIES = Records(
    id="hbv_countries",
    label=N_("Countries"),
    help=N_("Position and income decide which countries are neighbours."),
    keys=(studies.COUNTRY,),
    columns=(
        Column(id="region", label=N_("WHO region"), options=places.REGIONS),
        replace(studies.LATITUDE, help=_WHERE),
        replace(studies.LONGITUDE, help=_WHERE),
        Column(
            id="income",
            label=N_("GDP a person"),
            unit=N_("international dollars"),
            bounds=(1, 1e7),
            decimals=0,
        ),
    ),
    fixed_rows=lambda projection: [{"country": code} for code in places.english_names()],
    implied=_places,
)
GAPS = (
    Quantity(
        id="hbv_rise",
        label=N_("Rise before a country's first figure"),
        unit=N_("years"),
        help=N_(
            "Coverage rises from zero over these years. Gaps between figures are straight lines."
        ),
        bounds=(0, 20),
        default=0,
        decimals=0,
    ),
    Choice(
        id="hbv_early_birth_dose",
        label=N_("Birth dose before 2000"),
        help=N_(
            "WHO and UNICEF's figures start in 2000, though some countries gave the dose earlier."
        ),
        options={
            "follows": N_("In step with three doses"),
            "rise": N_("As before any first figure"),
        },
        default="follows",
    ),
    Choice(
        id="hbv_after",
        label=N_("After a country's last figure"),
        help=N_("The coverage of later years."),
        options={"last": N_("The same as the last"), "zero": N_("No vaccination")},
        default="last",
    ),
)
MODEL = (
    Quantity(
        id="hbv_year",
        label=N_("Year of the estimates"),
        unit="",
        help=N_("It starts as the last year of the coverage file."),
        bounds=(EARLIEST_YEAR, LATEST_YEAR),
        default=_last_figure,
        is_year=True,
        decimals=0,
    ),
    Choice(
        id="hbv_variation",
        label=N_("How studies differ"),
        help=N_(
            "Real studies of the same people differ by more than chance. Without a random effect, "
            "the intervals are too narrow."
        ),
        options=VARIATIONS,
        default="random_effect",
        former_default="binomial",
    ),
    Choice(
        id="hbv_risk_words",
        label=N_("Words for high-risk groups"),
        help=N_("By which a description is known as one. The basic list lacks most full names."),
        options={"full": N_("The full list"), "basic": N_("The basic list")},
        default="full",
        former_default="basic",
        is_advanced=True,
    ),
    Choice(
        id="hbv_ratio",
        label=N_("Geography to income"),
        help=N_("Their weights in the distance between two countries."),
        options={ratio: ratio for ratio in RATIOS},
        default="1:2",
    ),
    Choice(
        id="hbv_radius",
        label=N_("Neighbourhood radius"),
        help=N_("In multiples of the greatest distance from any country to its nearest."),
        options={radius: radius for radius in RADII},
        default="2",
    ),
    Choice(
        id="hbv_weights",
        label=N_("Neighbours' weights"),
        help=N_("Equal, or falling with the distance d."),
        options={weights: weights for weights in POWERS},
        default="1/d",
    ),
    Choice(
        id="hbv_transformation",
        label=N_("Form of the birth dose"),
        help=N_("Another form may tell its effect better from that of three doses."),
        options=TRANSFORMATIONS,
        default="linear",
    ),
    Quantity(
        id="hbv_iterations",
        label=N_("Iterations in each chain"),
        unit="",
        help=N_("There are four chains."),
        bounds=(40, 20_000),
        default=1500,
        is_advanced=True,
        decimals=0,
    ),
    seed_input("hbv_seed"),
)
_LOWEST = Tool(
    N_("Use the lowest DIC"), use_lowest_dic, N_("Take the best model of the comparison.")
)
EDITOR = Editor(
    "hepatitis_b",
    N_("Hepatitis B"),
    (
        Tab("hbv_studies", N_("Studies"), (STUDIES,), checks=_checks),
        _coverage_tab("hepb3", N_("Three doses"), N_("Three-dose coverage")),
        _coverage_tab("birth_dose", N_("Birth dose"), N_("Birth-dose coverage")),
        Tab("hbv_gaps", N_("Gaps"), GAPS),
        Tab("hbv_countries", N_("Countries"), (COUNTRIES,)),
        Tab("hbv_model", N_("Model"), MODEL, (_LOWEST,)),
    ),
)
