"""The indicators by which UNAIDS follows progress, and their group of the Display menu."""

from collections.abc import Callable

import numpy as np

from spectrumpy.core.ages import MAIN_BANDS
from spectrumpy.core.arrays import Array
from spectrumpy.core.indicators import EACH_SEX, Breakdown, Entry, Indicator, Menu, Summary
from spectrumpy.models.aim.displays.targets import EXHIBITS
from spectrumpy.models.aim.equations import targets
from spectrumpy.models.aim.run.epidemic import Epidemic
from spectrumpy.text.i18n import N_

MENU = Menu(
    "targets",
    N_("95-95-95 and other targets"),
    ((Summary.INDICATORS, N_("Summary of targets")),),
    EXHIBITS,
)


def _percent(
    indicator_id: str,
    label: str,
    help: str,
    formula: Callable[[Epidemic, Breakdown], Array],
    ages: tuple[str, ...] = MAIN_BANDS,
    entries: tuple[Entry, ...] = (Entry(MENU.id),),
) -> Indicator:
    return Indicator(
        id=indicator_id,
        label=label,
        unit="%",
        help=help,
        formula=formula,
        sexes=EACH_SEX,
        ages=ages,
        decimals=1,
        is_rate=True,
        entries=entries,
    )


def _step(name: str, label: str, help: str) -> Indicator:
    def formula(run: Epidemic, by: Breakdown) -> Array:
        step = getattr(run.cascade, name)
        percents = [[step.percent(sex, age) for age in by.ages] for sex in by.sexes]
        return np.moveaxis(np.array(percents), (0, 1), (2, 3))

    entries = Entry(MENU.id), Entry("adults", "15+"), Entry("children", "0-14")
    return _percent(f"{name}_percent", label, help, formula, ("all", "15+", "0-14"), entries)


INDICATORS = (
    _step(
        "knows_status",
        N_("Know their HIV status"),
        N_("The first 95: of people living with HIV, in the years with data."),
    ),
    _step(
        "treated",
        N_("On ART, of those who know their status"),
        N_("The second 95, in the years with data on knowledge of status."),
    ),
    _step(
        "suppressed",
        N_("Virally suppressed, of those on ART"),
        N_("The third 95: the percent suppressed among those tested, in the years with data."),
    ),
    _percent(
        "infections_change_since_2010",
        N_("Change in new infections since 2010"),
        N_("A fall is negative. The target is a fall of 90% by 2030."),
        lambda run, by: targets.change_since_baseline(by(run.infections), run.inputs.years),
    ),
    _percent(
        "deaths_change_since_2010",
        N_("Change in AIDS deaths since 2010"),
        N_("A fall is negative. The target is a fall of 90% by 2030."),
        lambda run, by: targets.change_since_baseline(by(run.aids_deaths), run.inputs.years),
    ),
    _percent(
        "incidence_prevalence_ratio",
        N_("Incidence-to-prevalence ratio"),
        N_("New infections as a percent of people living with HIV. UNAIDS's benchmark is 3%."),
        lambda run, by: targets.incidence_to_prevalence(by(run.infections), by(run.plhiv)),
    ),
    Indicator(
        id="final_mtct_rate",
        label=N_("Final mother-to-child transmission rate"),
        unit="%",
        help=N_(
            "Children infected around birth or by breastfeeding, as a percent of births to women "
            "with HIV. Elimination is under 5%, or under 2% without breastfeeding."
        ),
        formula=lambda run, by: targets.final_transmission_rate(
            run.infected_by_mothers, run.exposed_births
        ),
        ages=("0-14",),
        decimals=1,
        is_rate=True,
        entries=(Entry(MENU.id), Entry("children")),
    ),
)
