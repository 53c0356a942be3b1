"""What AIM's indicators share: units, places in the Display menu, and plain counts."""

from collections.abc import Callable
from typing import Any

from spectrumpy.core.ages import MAIN_BANDS
from spectrumpy.core.arrays import Array
from spectrumpy.core.indicators import EACH_SEX, Entry, Indicator, Layout
from spectrumpy.text.i18n import N_

PEOPLE, A_YEAR, DEATHS = N_("people"), N_("people a year"), N_("deaths a year")
IN_TOTAL, IN_CHILDREN, IN_IMPACTS = Entry("total"), Entry("children", "0-14"), Entry("impacts")
IN_ADULTS, IN_ALL_ADULTS = Entry("adults", "15-49"), Entry("adults", "15+")


def by_age_entry(label: str) -> Entry:
    return Entry("total", label=label, layout=Layout.BY_AGE)


def count(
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
