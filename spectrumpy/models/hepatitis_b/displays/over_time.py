"""One country's estimates over the years."""

from collections.abc import Mapping, Sequence

import numpy as np

from spectrumpy.core.content import Chart, Series, Target
from spectrumpy.core.exhibits import Case
from spectrumpy.models.hepatitis_b.displays import wording
from spectrumpy.models.hepatitis_b.equations.impact import (
    TARGET_PERCENT,
    TARGET_YEAR,
)
from spectrumpy.models.hepatitis_b.equations.prevalence import interval
from spectrumpy.models.hepatitis_b.inputs import places
from spectrumpy.models.hepatitis_b.run import Hepatitis
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import short_number


def country_options(run: Hepatitis) -> Mapping[str, str]:
    """The first is what opens, and what the report shows."""
    if run.inputs.country in places.index():
        return {"own": _("The projection's country"), **places.names()}
    most_studied = {code: places.names()[code] for code, _count in run.counts.most_common(1)}
    return most_studied | places.names()


def chosen_country(run: Hepatitis, option: str) -> str:
    return run.inputs.country if option == "own" else option


def targets_at(age: str) -> tuple[Target, ...]:
    label = _("Target for {year}: {percent}%")
    label = label.format(year=TARGET_YEAR, percent=short_number(TARGET_PERCENT, 1))
    return (Target(label, TARGET_PERCENT),) if age == "0-4" else ()


def chart(age: str, cases: Sequence[Case], option: str) -> Chart:
    """The years that are extrapolated are a flagged series of their own."""
    spans = [case.run.inputs.years for case in cases]
    years = range(min(span.start for span in spans), max(span.stop for span in spans))
    series = []
    for (title, style, run), span in zip(cases, spans, strict=True):
        if (code := chosen_country(run, option)) not in places.index():
            continue
        course = run.estimates.over_time(code, span)[age]
        figures, kinds = interval(course.draws), np.array(course.evidence)
        for chosen, look in (course.is_quotable, style), (~course.is_quotable, style + len(cases)):
            if chosen.any():
                found = np.full((3, len(years)), np.nan)
                found[:, np.array(span)[chosen] - years.start] = figures[:, chosen]
                name = ": ".join(dict.fromkeys([title, wording.group_label(code)]))
                name = wording.flagged(name, kinds[chosen], wording.lacks_coverage(run, code))
                series.append(Series(name, look, found[0], found[1:]))
    names = [each.name for each in series]
    return Chart(
        wording.prevalence_title(age),
        wording.warning(names),
        "%",
        tuple(map(str, years)),
        series,
        decimals=2,
        targets=targets_at(age),
        note=wording.method_note([case.run for case in cases], names),
    )
