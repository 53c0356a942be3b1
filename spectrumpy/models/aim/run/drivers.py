"""Carrying the epidemic over when it is to be given by another of prevalence, incidence and r(t)."""

from collections.abc import Callable

import numpy as np

from spectrumpy.core.ages import AGES_15_49
from spectrumpy.core.arrays import TINY, Array, year_before
from spectrumpy.core.projection import Projection
from spectrumpy.core.years import LATEST_YEAR
from spectrumpy.models.aim.equations.cd4.engine import Simulation
from spectrumpy.models.aim.equations.cd4.parameters import Parameters
from spectrumpy.models.aim.inputs.methods import CD4
from spectrumpy.models.aim.inputs.transmission import FORMER_DRIVERS, MOST_RATE
from spectrumpy.models.aim.run.cd4 import StagedEpidemic
from spectrumpy.models.aim.run.epidemic import Epidemic
from spectrumpy.models.demography.equations.cohorts import rates_from
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_

#: Each driver's figures. With none in the first, it gives no epidemic.
_FIGURES = {
    "prevalence": ("adult_prevalence",),
    "incidence": ("adult_incidence", "incidence_adjustment"),
    "transmission": ("seed_prevalence", "seed_year", "transmission_rate"),
}
_NOTE = N_("Worked out from the epidemic as it was given before.")
#: Two runs are of one epidemic if their prevalence is this close, as a share of its peak.
_ALIKE = 0.005
_TRIES, _PRECISION = 30, 1e-7


def prevalence_of(run: Epidemic) -> Array:
    """[year] percent at ages 15-49."""
    plhiv, people = (
        each[0, :, :, AGES_15_49].sum(axis=(1, 2)) for each in (run.plhiv, run.population)
    )
    return np.minimum(100 * plhiv / (people + TINY), 100)


def _incidence_of(run: Epidemic) -> Array:
    """[year] share a year at ages 15-49."""
    uninfected = year_before(np.maximum(run.population - run.plhiv, 0))
    new, at_risk = (
        each[0, :, :, AGES_15_49].sum(axis=(1, 2)) for each in (run.infections, uninfected)
    )
    return np.minimum(new / (at_risk + TINY), 1)


def curve_of(run: Epidemic) -> Array:
    """[year] percent: the incidence where that drives the epidemic, and otherwise the prevalence."""
    is_incidence = run.inputs.choices["driver"] == "incidence"
    return 100 * _incidence_of(run) if is_incidence else prevalence_of(run)


def _original(projection: Projection) -> StagedEpidemic:
    """A scenario's drivers are those of its baseline."""
    run: StagedEpidemic = projection.results("aim").run("aim")
    return run.original


def _take_prevalence(projection: Projection, run: StagedEpidemic) -> None:
    projection.set("adult_prevalence", prevalence_of(run))


def _take_incidence(projection: Projection, run: StagedEpidemic) -> None:
    """An epidemic that began before the projection is back-projected from the first year's
    incidence, which is therefore the one that gives that year's prevalence."""
    incidence, wanted = 100 * _incidence_of(run), prevalence_of(run)[0]
    projection.set("incidence_ages", "15-49")
    projection.set("adult_incidence", incidence)
    for _try in range(4 if wanted and incidence[0] else 0):
        reached = prevalence_of(_original(projection))[0]
        incidence[0] = min(incidence[0] * wanted / (reached + TINY), 100)
        projection.set("adult_incidence", incidence)


def rates_giving(parameters: Parameters, incidence: Array) -> Array:
    """[year] r(t) under which a projection of one member has this [year] incidence at 15-49.
    Each year is passed again until its rate is found."""
    simulation, lead = Simulation(parameters), parameters.timeline.lead
    rates = parameters.transmission_rate = np.zeros((1, parameters.year_count))
    for year in range(parameters.year_count):
        adults, children = simulation.adults, simulation.children
        is_by_rate = year > parameters.last_curve_year
        wanted = incidence[year - lead] if is_by_rate else 0
        rates[0, year] = (rates[0, year - 1] or 0.1) if wanted else 0
        for attempt in range(_TRIES):
            simulation.adults, simulation.children = adults.copy(), children.copy()
            simulation.pass_year(year)
            reached = simulation.history.incidence[0, year]
            if (
                not (wanted and reached)
                or abs(reached / wanted - 1) < _PRECISION
                or attempt == _TRIES - 1
            ):
                break
            # Infections grow within the year, so incidence rises faster than the rate does.
            rate = rates[0, year]
            growth = 0 if parameters.adults.infects_at_end else min(0.45 * rate, 8)
            rates[0, year] = min(rate * (wanted / reached) ** (1 / (1 + growth)), MOST_RATE)
    return rates[0, lead:]


def _adjust_rates_after_the_data(projection: Projection, incidence: Array) -> None:
    """Those years follow a scenario's rules, which `rates_giving` does not."""
    is_later = np.array(projection.years) > projection.get("last_curve_year")
    for _try in range(3 if is_later.any() else 0):
        factor = (incidence + TINY) / (_incidence_of(_original(projection)) + TINY)
        rates = projection.get("transmission_rate") * np.where(is_later, factor, 1)
        projection.set("transmission_rate", np.minimum(rates, MOST_RATE))


def _take_transmission(projection: Projection, run: StagedEpidemic) -> None:
    prevalence = prevalence_of(run)
    first = int(np.argmax(prevalence > 0))
    projection.set("seed_year", projection.years[first])
    projection.set("seed_prevalence", prevalence[first])
    names = _FIGURES["transmission"]
    inputs = run.inputs.varied({name: projection.get(name)[np.newaxis] for name in names})
    inputs = inputs.choosing("driver", "transmission")
    projection.set(
        "transmission_rate",
        rates_giving(Parameters(inputs, rates_from(inputs)), _incidence_of(run)),
    )
    _adjust_rates_after_the_data(projection, _incidence_of(run))


_TAKE: dict[str, Callable[[Projection, StagedEpidemic], None]] = {
    "prevalence": _take_prevalence,
    "incidence": _take_incidence,
    "transmission": _take_transmission,
}


def _is_to_be_replaced(projection: Projection, driver: str, run: StagedEpidemic) -> bool:
    """Figures that were entered for a driver are kept, unless the epidemic has been given by
    another since, and changed there."""
    names, former = _FIGURES[driver], projection.get(FORMER_DRIVERS.id)
    if not projection.get(names[0]).any():
        return True
    if former.get(driver) != projection.inputs().fingerprint(*names):
        return False
    then, now = former.get(f"{driver} prevalence"), prevalence_of(run)
    return np.shape(then) != now.shape or bool(np.abs(then - now).max() > _ALIKE * now.max())


def _has_same_incidence(one: StagedEpidemic, other: StagedEpidemic) -> bool:
    """In the years after the data."""
    is_later = np.array(one.inputs.years) > one.inputs["last_curve_year"][0]
    return np.allclose(
        _incidence_of(one)[is_later], _incidence_of(other)[is_later], rtol=2 * _ALIKE, atol=0
    )


def carry_over(projection: Projection, before: Projection, input_id: str) -> None:
    """`projection` is `before` with another option for a choice."""
    if input_id != "driver" or not (before.is_active("aim") and before.meets(CD4)):
        return
    old, new = before.get("driver"), projection.get("driver")
    if not before.get(_FIGURES[old][0]).any():
        return
    try:
        run = _original(before)
    except InputError:
        return
    if _is_to_be_replaced(projection, new, run):
        projection.reset(*_FIGURES[new])
        projection.set("epidemic_start", before.get("epidemic_start"))
        _TAKE[new](projection, run)
        if old == "transmission" and not _has_same_incidence(_original(projection), run):
            # The rates entered for the years after the data are not those that would be continued.
            projection.set("last_curve_year", LATEST_YEAR)
        projection.notes["transmission_rate" if new == "transmission" else _FIGURES[new][0]] = _NOTE
    left = {
        old: before.inputs().fingerprint(*_FIGURES[old]),
        f"{old} prevalence": prevalence_of(run),
    }
    projection.set(FORMER_DRIVERS.id, {**before.get(FORMER_DRIVERS.id), **left})
