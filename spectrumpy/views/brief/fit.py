"""The part of a brief that gives the fit to surveillance data."""

import math
from collections.abc import Iterator, Sequence

from spectrumpy.models.surveillance import SURVEILLANCE
from spectrumpy.models.surveillance.displays import EXHIBITS
from spectrumpy.models.surveillance.run import Surveillance
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import format_number
from spectrumpy.views.brief import rounding
from spectrumpy.views.brief.parts import Headline, Part, sentences_of, with_headlines
from spectrumpy.views.brief.sources import (
    estimate,
    exhibit_display,
    headline,
    indicator_display,
    small_chart,
)
from spectrumpy.views.display import Shown

MAIN = exhibit_display(SURVEILLANCE, EXHIBITS[0])


def _run(each: Shown) -> Surveillance:
    run: Surveillance = each.projection.on_demand.run(SURVEILLANCE.id)
    return run


def _per_thousand(percent: float) -> str:
    return f"<{format_number(0.01, 2)}" if percent < 0.001 else format_number(10 * percent, 2)


def _headlines(each: Shown) -> Iterator[Headline]:
    year = _run(each).last_data_year
    for measure, label, wording in (
        ("prevalence", _("Fitted prevalence, ages 15-49, {year}"), rounding.prevalence),
        ("incidence", _("Fitted incidence per 1,000, ages 15-49, {year}"), _per_thousand),
    ):
        display = indicator_display(SURVEILLANCE, f"fitted_{measure}", "15-49")
        if math.isfinite((figures := estimate(each, display, year))[0]):
            yield headline(
                label.format(year=year), display, figures, wording, measure != "incidence"
            )


def _sentences(each: Shown) -> Iterator[str]:
    run = _run(each)
    text = _("The epidemic was fitted to clinic and survey data up to {year}.")
    yield text.format(year=run.last_data_year)
    if run.is_applied:
        yield _("The projection's estimates rest on this fit.")
    else:
        yield _("The projection's own estimates do not use this fit.")


def part(shown: Sequence[Shown]) -> Part:
    made = Part(
        SURVEILLANCE,
        _(SURVEILLANCE.label),
        sentences_of(shown, _sentences),
        charts=(small_chart(MAIN, shown, is_wide=True),),
        notes=(_(EXHIBITS[0].help),),
    )
    return with_headlines(made, shown, _headlines)
