"""Investment's rows of the results table."""

from collections.abc import Iterator
from functools import partial

from spectrumpy.core.arrays import Array
from spectrumpy.core.exhibits import ResultRow
from spectrumpy.models.investment.equations import outcomes
from spectrumpy.models.investment.inputs.catalogue import ROUTES
from spectrumpy.models.investment.run import Investment
from spectrumpy.models.investment.run.scenarios import AVERTED, MEASURES, Scenarios
from spectrumpy.text.i18n import N_

ROW_IDS = {
    **MEASURES,
    **{name: label for name, (label, _measure) in AVERTED.items()},
    "spending": N_("Spending in the year, not discounted"),
    "spending_by_programme": N_("The same, with the programme as the group"),
    "taken_off_art": N_("People who lose ART in the year for want of money"),
    "prevalence": N_("HIV prevalence at mid-year, with the population as the group"),
    "infections_by_route": N_("New infections, with the route as the group"),
    **{f"{name}_by_population": N_("With the population as the group") for name in MEASURES},
}


def _series(run: Investment, scenario: str) -> Iterator[tuple[str, str, Array, Array | None]]:
    """(id, group, values up to the last year, their bounds)"""
    central, populations = run.central, run.data.names
    for name in (*MEASURES, *AVERTED, "spending"):
        measure = partial(Scenarios.total, scenario=scenario, name=name)
        yield name, "", measure(central)[0], run.bounds(measure)
    outcome = central.outcome(scenario)
    yield "taken_off_art", "", outcome.run.interruptions[0], None
    breakdowns = {
        f"{name}_by_population": (populations, central.by_population(scenario, name))
        for name in MEASURES
    }
    breakdowns["prevalence"] = populations, central.joined(scenario, outcomes.prevalence)
    breakdowns["infections_by_route"] = list(ROUTES), central.by_route(scenario)
    breakdowns["spending_by_programme"] = run.spending.names, outcome.spending
    for name, (groups, table) in breakdowns.items():
        for group, values in zip(groups, table[0].T, strict=True):
            yield name, group, values, None


def rows(run: Investment) -> Iterator[ResultRow]:
    for scenario in run.plans:
        for name, group, values, bounds in _series(run, scenario):
            for at, year in enumerate(run.years[-len(values) :]):
                ends = () if bounds is None else bounds[:, at].tolist()
                yield ResultRow(
                    scenario, name, group, "both", "all", year, float(values[at]), *ends
                )
