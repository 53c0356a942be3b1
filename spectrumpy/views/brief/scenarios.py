"""The part of a brief that sets AIM's scenarios against their baseline."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from spectrumpy.core.years import describe_years
from spectrumpy.models.aim import AIM
from spectrumpy.models.aim.displays import scenario
from spectrumpy.text.i18n import _
from spectrumpy.views import build
from spectrumpy.views.brief import rounding
from spectrumpy.views.brief.parts import Headline, Part, titled, with_headlines
from spectrumpy.views.brief.sources import (
    estimate,
    exhibit_display,
    headline,
    indicator_display,
    small_chart,
)
from spectrumpy.views.display import Shown

_PICTURE = exhibit_display(AIM, scenario.PICTURE)


def is_scenario(each: Shown) -> bool:
    return bool(build.usable(_PICTURE, [each])[0])


def _headlines(each: Shown) -> Iterator[Headline]:
    run, years = each.projection.on_demand.run(AIM.id), each.projection.years
    own = scenario.own_years(run)
    for measure in scenario.MEASURES:
        counted = own if measure.is_flow else slice(-1, None)
        indicator_id = f"cumulative_{measure.indicator}" if measure.is_flow else measure.indicator
        display = indicator_display(AIM, indicator_id, measure.age)
        base = measure.yearly(scenario.baseline_of(run))[counted].sum()
        yield headline(
            f"{_(measure.label)}, {describe_years(years[counted])}",
            display,
            estimate(each, display, years[-1]),
            rounding.signed,
            remark=_("Baseline: {count}").format(count=rounding.about(base)),
        )


def _sentences(each: Shown) -> Iterator[str]:
    run = each.projection.on_demand.run(AIM.id)
    yield " ".join([scenario.outcome(run), *scenario.changes(run)])


def _notes(each: Shown) -> Iterator[str]:
    yield _("Figures are extra (+) or averted (−), against the baseline.")
    yield scenario.assumptions(each.projection.on_demand.run(AIM.id))
    if each.ranges:
        yield _("The ranges take the effect of ART on transmission as certain.")


def part(shown: Sequence[Shown]) -> Part:
    chart = small_chart(_PICTURE, shown, is_wide=True)
    made = Part(
        AIM,
        _("Scenario against its baseline")
        if len(shown) == 1
        else _("Scenarios against their baseline"),
        titled(shown, _sentences),
        charts=(replace(chart, picture=replace(chart.picture, title="")),),
        notes=titled(shown, _notes),
    )
    return with_headlines(made, shown, _headlines)
