"""Hepatitis B's part of a brief: the country's page."""

from collections.abc import Sequence
from dataclasses import replace

from spectrumpy.models.hepatitis_b import HEPATITIS_B
from spectrumpy.models.hepatitis_b.displays import own_country, wording
from spectrumpy.models.hepatitis_b.displays.menu import MENU
from spectrumpy.models.hepatitis_b.displays.over_time import chosen_country, country_options
from spectrumpy.models.hepatitis_b.run import Hepatitis
from spectrumpy.text.i18n import _
from spectrumpy.views.brief.parts import Part, SmallChart, titled
from spectrumpy.views.brief.sources import exhibit_display
from spectrumpy.views.display import Shown

MAIN, _FIGURES = (
    exhibit_display(HEPATITIS_B, next(each for each in MENU.exhibits if each.make is make))
    for make in (own_country.page_plots, own_country.page_figures)
)


def _country(each: Shown) -> tuple[Hepatitis, str]:
    """The projection's own, or else the one with the most studies."""
    run: Hepatitis = each.projection.on_demand.run(HEPATITIS_B.id)
    return run, chosen_country(run, next(iter(country_options(run))))


def part(shown: Sequence[Shown]) -> Part:
    pages = {each.title: own_country.country_page(*_country(each)) for each in shown}
    names = dict.fromkeys(wording.group_label(_country(each)[1]) for each in shown)
    plots = replace(pages[shown[0].title].plots, title="", subtitle="", note="")
    return Part(
        HEPATITIS_B,
        _("Hepatitis B: {country}").format(country=", ".join(names)),
        titled(shown, lambda each: pages[each.title].findings),
        charts=(SmallChart(plots, MAIN, True),) if plots.panels and len(shown) == 1 else (),
        notes=titled(shown, lambda each: [pages[each.title].figures.note]),
    )
