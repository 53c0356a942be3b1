"""Household surveys' prevalence by age and sex from a .PJNZ."""

from collections.abc import Iterator
from itertools import product

from spectrumpy.core.indicators import EACH_SEX
from spectrumpy.core.projection import Projection
from spectrumpy.core.records import Record
from spectrumpy.files.pjnz.source import Source
from spectrumpy.models.aim.inputs.surveys import BANDS, SURVEYS

_TAG = "PrevSurveyData"


def _rows(source: Source) -> Iterator[Record]:
    """Each survey has a row for each sex and age: a count that is not used, the prevalence, its
    bounds, and the number tested. Zeros and negative figures stand for none."""
    data = source.data
    years = data.any_figures("PrevSurveyYear").tolist()
    # Spectrum 5.6 and earlier misspell the tag.
    names = next(iter(data.rows("PrevSurveyName") or data.rows("PrevSUrveyName")), [])
    places = list(product(range(len(years)), EACH_SEX, BANDS))
    table = data.table(_TAG, dict.fromkeys(("MV5", "MV4", "MV3"), len(places)), 5).tolist()
    for (survey, sex, age), (_count, percent, lower, upper, tested) in zip(
        places, table, strict=True
    ):
        if percent > 0 or (percent == 0 and tested > 0):
            name = names[survey].strip() if survey < len(names) else ""
            row = {"survey": name or str(survey + 1), "year": years[survey], "sex": sex, "age": age}
            has_bounds = 0 <= lower <= percent <= upper <= 100 and lower < upper
            bounds = {"lower": lower, "upper": upper} if has_bounds else {}
            yield {**row, "prevalence": percent, **bounds}


def read_surveys(source: Source, projection: Projection) -> None:
    with source.optional(_TAG):
        if _TAG in source.data and (rows := list(_rows(source))):
            projection.set(SURVEYS.id, rows)
            source.credit(projection, SURVEYS.id)
