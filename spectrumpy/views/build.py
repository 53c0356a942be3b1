"""From a display and the projections shown to what is drawn."""

from collections.abc import Sequence

from spectrumpy.core.errors import InputError
from spectrumpy.core.i18n import _
from spectrumpy.core.indicators import Summary
from spectrumpy.views import indicator_views, input_views, summaries
from spectrumpy.views.content import Content
from spectrumpy.views.display import PYRAMIDS, Display, Kind, Shown


def usable(display: Display, shown: Sequence[Shown]) -> tuple[list[Shown], list[str]]:
    """The projections that have something to show here, and why each of the others has not."""
    kept, reasons = [], []
    for each in shown:
        try:
            if not each.projection.is_active(display.module.id):
                raise InputError(
                    _("{module} is not active.").format(module=_(display.module.label))
                )
            if not display.is_comparison and display.summary is not Summary.INPUTS:
                each.projection.results()
            kept.append(each)
        except InputError as error:
            reasons.append(f"{each.title}: {error}")
    return kept, reasons


def content(display: Display, shown: Sequence[Shown]) -> Content:
    """`shown` holds at least one usable projection."""
    item = display.indicator
    if display.is_comparison:
        first, second = display.paired(shown)
        if first is second:
            raise InputError(_("Two different projections must be open and shown to compare them."))
        return input_views.comparison(first.projection, second.projection)
    if display.has_years and not display.years(shown):
        raise InputError(_("No projection has the years chosen for this display."))
    if item is None:
        return summaries.summary_table(display, shown)
    if display.kind in PYRAMIDS:
        return indicator_views.pyramids(display, item, shown)
    if not display.is_series:
        return indicator_views.age_table(display, item, shown)
    chart = indicator_views.chart(display, item, shown)
    return indicator_views.as_table(chart) if display.kind is Kind.TABLE else chart
