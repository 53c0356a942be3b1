"""The transmission rate, and a scenario's differences from its baseline."""

from collections.abc import Callable
from functools import partial

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.indicators import BOTH, EACH_SEX, Breakdown, Entry, Indicator
from spectrumpy.models.aim.displays.scenario import aids_orphans, own_years
from spectrumpy.models.aim.inputs.methods import CD4
from spectrumpy.models.aim.inputs.scenario import IS_SCENARIO
from spectrumpy.models.aim.run.cd4 import StagedEpidemic
from spectrumpy.models.aim.run.epidemic import Epidemic
from spectrumpy.text.i18n import N_

_PAIRED = N_("The scenario's less its baseline's. A negative figure is the number averted.")
_SINCE = N_("The same, added up from the scenario's first year.")


def _difference(
    people: Callable[[Epidemic], Array], is_cumulative: bool, run: Epidemic, by: Breakdown
) -> Array:
    """It has figures from the year before the scenario's first, and none under AIM 4."""
    baseline = run.baseline if isinstance(run, StagedEpidemic) else None
    more: Array = people(run) - (people(baseline) if baseline else np.nan)
    more = by(more) if by.sexes == EACH_SEX else by.age(more)
    more = more.cumsum(axis=1) if is_cumulative else more
    more[:, : max(own_years(run).start - 1, 0)] = np.nan
    return more


def _flow(
    indicator_id: str, label: str, people: Callable[[Epidemic], Array], *entries: Entry
) -> Indicator:
    is_cumulative = indicator_id.startswith("cumulative")
    return Indicator(
        id=indicator_id,
        label=label,
        unit=N_("people") if is_cumulative else N_("people a year"),
        help=_SINCE if is_cumulative else _PAIRED,
        formula=partial(_difference, people, is_cumulative),
        entries=(Entry("scenario"), *entries),
        sexes=EACH_SEX,
        ages=("all", "15+", "0-14"),
        applies=IS_SCENARIO,
    )


def _infections(run: Epidemic) -> Array:
    return run.infections


def _deaths(run: Epidemic) -> Array:
    return run.aids_deaths


INDICATORS = (
    Indicator(
        id="transmission_rate",
        label=N_("Transmission rate, r(t)"),
        unit=N_("a year"),
        help=N_(
            "Incidence at 15-49 over the share of adults who have HIV, with those on ART counted as "
            "less infectious. It is the year's mean."
        ),
        formula=lambda run, by: np.where(run.transmission_rate > 0, run.transmission_rate, np.nan),
        entries=(Entry("adults"),),
        ages=("15-49",),
        decimals=3,
        is_rate=True,
        applies=CD4,
    ),
    _flow(
        "infections_against_baseline",
        N_("Extra infections"),
        _infections,
        Entry("scenario", "0-14", N_("Extra infections in children")),
    ),
    _flow(
        "cumulative_infections_against_baseline", N_("Extra infections, cumulative"), _infections
    ),
    _flow("aids_deaths_against_baseline", N_("Extra AIDS deaths"), _deaths),
    _flow("cumulative_aids_deaths_against_baseline", N_("Extra AIDS deaths, cumulative"), _deaths),
    Indicator(
        id="orphans_against_baseline",
        label=N_("Extra children orphaned by AIDS"),
        unit=N_("children"),
        help=_PAIRED,
        formula=partial(_difference, aids_orphans, False),
        entries=(Entry("scenario"),),
        sexes=BOTH,
        ages=("0-17",),
        applies=IS_SCENARIO,
    ),
)
