"""Household surveys' prevalence by age and sex, to set beside the projection's."""

from spectrumpy.core.ages import FIVE_YEAR_BANDS
from spectrumpy.core.indicators import SEX_LABELS
from spectrumpy.core.module import Tab
from spectrumpy.core.records import Column, Record, Records
from spectrumpy.core.years import EARLIEST_YEAR, LATEST_YEAR
from spectrumpy.text.i18n import N_, _

#: Surveys do not test children under two.
BANDS = ("2-4", *FIVE_YEAR_BANDS[1:])


def _percent(column_id: str, label: str, is_required: bool = False) -> Column:
    return Column(id=column_id, label=label, unit="%", bounds=(0, 100), is_required=is_required)


def _outside_bounds(row: Record) -> tuple[str, str] | None:
    if row.get("lower", 0) <= row["prevalence"] <= row.get("upper", 100):
        return None
    return "prevalence", _("it must lie between its bounds.")


SURVEYS = Records(
    id="prevalence_by_age_surveys",
    label=N_("Survey prevalence by age and sex"),
    help=N_("It is only compared with, under Display > Adults, and does not change the results."),
    columns=(
        Column(id="survey", label=N_("Survey"), is_required=True),
        Column(
            id="year",
            label=N_("Year"),
            bounds=(EARLIEST_YEAR, LATEST_YEAR),
            decimals=0,
            is_year=True,
            is_required=True,
        ),
        Column(id="sex", label=N_("Sex"), options=SEX_LABELS, is_required=True),
        Column(id="age", label=N_("Age"), options={band: band for band in BANDS}, is_required=True),
        _percent("prevalence", N_("Prevalence"), is_required=True),
        _percent("lower", N_("Lower bound")),
        _percent("upper", N_("Upper bound")),
    ),
    row_rule=_outside_bounds,
)

TAB = Tab("prevalence_by_age_surveys", N_("Surveys by age"), (SURVEYS,))
