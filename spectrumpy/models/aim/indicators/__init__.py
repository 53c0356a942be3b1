"""AIM's indicators and its Display menu (the manual, chapter IV)."""

from spectrumpy.core.indicators import Menu, Summary
from spectrumpy.models.aim.displays import spectrum, stages, surveys
from spectrumpy.models.aim.displays.scenario import MENU as SCENARIO_MENU
from spectrumpy.models.aim.indicators import consequences, epidemic, scenario, targets, treatment
from spectrumpy.text.i18n import N_

MENUS = (
    Menu(
        "total",
        N_("Total population"),
        ((Summary.INDICATORS, N_("HIV/AIDS summary")), (Summary.INPUTS, N_("Summary of inputs"))),
    ),
    Menu(
        "adults",
        N_("Adults"),
        ((Summary.INDICATORS, N_("Adult summary")),),
        (stages.EXHIBIT, surveys.EXHIBIT),
    ),
    Menu("children", N_("Children (0-14)"), ((Summary.INDICATORS, N_("Child summary")),)),
    targets.MENU,
    Menu("regions", N_("Regional table"), ((Summary.GROUPS, N_("Regional table")),)),
    Menu("ranges", N_("Ranges summary"), ((Summary.RANGES, N_("Ranges summary")),)),
    Menu("impacts", N_("AIDS impacts"), ((Summary.INDICATORS, N_("Impact summary")),)),
    Menu(
        "orphans",
        N_("Orphans"),
        ((Summary.BY_AGE, N_("Orphans by age")), (Summary.INDICATORS, N_("Orphan summary"))),
    ),
    SCENARIO_MENU,
    spectrum.MENU,
)

INDICATORS = (
    *epidemic.INDICATORS,
    *treatment.INDICATORS,
    *targets.INDICATORS,
    *consequences.INDICATORS,
    *scenario.INDICATORS,
)
