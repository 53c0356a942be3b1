"""From a display and the projections shown to what is drawn."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from spectrumpy.core.content import Content
from spectrumpy.core.indicators import Summary
from spectrumpy.text.errors import InputError, NotCalculatedError
from spectrumpy.text.i18n import _
from spectrumpy.views import exhibit_views, indicator_views, input_views, summaries
from spectrumpy.views.display import PYRAMIDS, Display, Kind, Shown


class Lack(NamedTuple):
    """Why a projection has nothing to show."""

    shown: Shown
    reason: str
    #: The long calculation that would mend it, if one would.
    task_id: str


def usable(display: Display, shown: Sequence[Shown]) -> tuple[list[Shown], list[Lack]]:
    """The projections that have something to show here, and why each of the others has not."""
    kept, reasons = [], []
    for each in shown:
        try:
            if not each.projection.is_active(display.module.id):
                raise InputError(
                    _("{module} is not active.").format(module=_(display.module.label))
                )
            if not display.is_comparison and display.summary is not Summary.INPUTS:
                results = each.projection.results(display.module.id)
                if display.indicator and display.indicator.id not in results.indicators:
                    raise InputError(_("Its method does not give this indicator."))
                subject = display.indicator or display.exhibit
                if subject and subject.needs:
                    subject.needs(results.run(display.module.id))
            kept.append(each)
        except InputError as error:
            task_id = error.task_id if isinstance(error, NotCalculatedError) else ""
            reasons.append(Lack(each, f"{each.title}: {error}", task_id))
    return kept, reasons


def content(display: Display, shown: Sequence[Shown]) -> Content:
    """`shown` holds at least one usable projection. A lone one is drawn solid, in the first colour."""
    item = display.indicator
    shown = [replace(shown[0], style=0)] if len(shown) == 1 else shown
    if display.is_comparison:
        first, second = display.paired(shown)
        if first is second:
            raise InputError(_("Two different projections must be open and shown to compare them."))
        return input_views.comparison(first.projection, second.projection)
    if display.has_years and not display.years(shown):
        raise InputError(_("No projection has the years chosen for this display."))
    if display.exhibit:
        return exhibit_views.exhibit_content(display, display.exhibit, shown)
    if item is None:
        return summaries.summary_table(display, shown)
    if display.kind in PYRAMIDS:
        return indicator_views.pyramids(display, item, shown)
    if not display.is_series:
        return indicator_views.age_table(display, item, shown)
    chart = indicator_views.chart(display, item, shown)
    return indicator_views.as_table(chart) if display.kind is Kind.TABLE else chart
