"""The prevalence curve: when it starts, its unrecorded early years, and taking one in."""

from dataclasses import dataclass, field

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.projection import Projection
from spectrumpy.core.years import EARLIEST_YEAR, Yearly, describe_years
from spectrumpy.models.aim.inputs.curve_shapes import joined_rise, rise
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _

#: Percent. EPP's curves begin with years of a few infections that nobody would have noticed.
NOTICEABLE = 0.01
#: The start assumed for an epidemic that is under way when its figures begin.
USUAL_START = 1980
#: No country's prevalence has reached half, so a larger figure is no fraction.
MOST_FRACTION = 0.5
_READ_FROM = N_("Read from {file}.")


def starting_year(prevalence: Yearly) -> int:
    """The epidemic's first year, as far as its prevalence tells."""
    noticed = prevalence.values > min(NOTICEABLE, prevalence.values.max() / 10)
    if not noticed.any():
        return USUAL_START
    if noticed[0] and prevalence.values[0] > 2 * NOTICEABLE:
        return max(min(USUAL_START, prevalence.first_year - 5), EARLIEST_YEAR)
    return prevalence.first_year + int(noticed.argmax())


@dataclass(frozen=True)
class Region:
    name: str
    #: Year to percent.
    prevalence: dict[int, float]
    #: Year to adults 15-49. Empty where the source does not say.
    population: dict[int, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Curve:
    """Adult prevalence as a file gives it."""

    source: str
    #: Year to percent. Empty where only the regions are given, with their populations.
    national: dict[int, float]
    regions: tuple[Region, ...] = ()
    notices: tuple[str, ...] = ()
    #: Year to the lower and upper bound of the national figure.
    bounds: dict[int, tuple[float, float]] = field(default_factory=dict)


def _interpolated(known: dict[int, float], years: range) -> Array:
    order = sorted(known)
    return np.interp(years, order, [known[year] for year in order])


def _filled(known: dict[int, float], years: range, start: int) -> Array:
    values, first = _interpolated(known, years), min(known)
    earlier = range(years.start, first)
    values[: len(earlier)] *= joined_rise(
        earlier, start, first, values[len(earlier) :][: len(known)]
    )
    return np.minimum(values, 100)


def _national(curve: Curve) -> dict[int, float]:
    if curve.national:
        return curve.national
    known = sorted({year for region in curve.regions for year in region.prevalence})
    years = range(known[0], known[-1] + 1)
    people = np.array([_interpolated(region.population, years) for region in curve.regions])
    percent = np.array([_interpolated(region.prevalence, years) for region in curve.regions])
    mean = np.average(percent, weights=people, axis=0)
    return {year: float(mean[years.index(year)]) for year in known}


def take_curve(projection: Projection, curve: Curve) -> list[str]:
    """Replace the prevalence, its regions and the epidemic's first year. Returns notices."""
    national, own = _national(curve), projection.years
    given = range(min(national), max(national) + 1)
    if given.start > own[-1]:
        raise InputError(
            _("its years begin in {first}, after the projection ends in {last}.").format(
                first=given.start, last=own[-1]
            )
        )
    start = starting_year(Yearly(given.start, _interpolated(national, given)))
    years = range(
        max(min(start - 1, given.start - 1, own.start), EARLIEST_YEAR), max(given.stop, own.stop)
    )

    projection.reset("adult_prevalence", "regions", "regional_prevalence", "regional_population")
    projection.set("driver", "prevalence")
    projection.set("epidemic_start", start)
    projection.set_yearly("adult_prevalence", years, _filled(national, years, start))
    projection.notes["adult_prevalence"] = _READ_FROM.format(file=curve.source)
    projection.notes.pop("regional_prevalence", None)
    if curve.regions:
        regions = curve.regions
        projection.set("regions", [region.name for region in regions])
        projection.set_yearly(
            "regional_prevalence", years, [_filled(r.prevalence, years, start) for r in regions]
        )
        if all(region.population for region in regions):
            projection.set_yearly(
                "regional_population", years, [_interpolated(r.population, years) for r in regions]
            )
        projection.notes["regional_prevalence"] = projection.notes["adult_prevalence"]
    return [
        *curve.notices,
        *_fill_notices(national, own, start),
        *_take_bounds(projection, curve, years),
    ]


def _take_bounds(projection: Projection, curve: Curve, years: range) -> list[str]:
    """As percent distances, which are held level outside the file's years. The bounds of an earlier
    file go with its curve."""
    name, known = (
        "prevalence_uncertainty",
        {y: v for y, v in curve.national.items() if v and y in curve.bounds},
    )
    if known or projection.notes.get(name, "").startswith(_READ_FROM.partition("{")[0]):
        projection.reset(name)
        projection.notes.pop(name, None)
    if not known:
        return []
    below = {year: min(100 - 100 * curve.bounds[year][0] / v, 95) for year, v in known.items()}
    above = {year: min(100 * curve.bounds[year][1] / v - 100, 1000) for year, v in known.items()}
    projection.set_yearly(
        name, years, [_interpolated(end, years).clip(0) for end in (below, above)]
    )
    projection.notes[name] = projection.notes["adult_prevalence"]
    return [_("The file's bounds will be used for the ranges. See Edit > Uncertainty.")]


def _fill_notices(national: dict[int, float], own: range, start: int) -> list[str]:
    first, last = min(national), max(national)
    cases = (
        (
            [year for year in own if start <= year < first],
            _(
                "No prevalence was given for {years}. It was filled with an S-curve rising from "
                "{start}, assumed to be the epidemic's first year."
            ),
        ),
        (
            [year for year in own if first < year < last and year not in national],
            _("No prevalence was given for {years}. It was interpolated."),
        ),
        (
            [year for year in own if year > last],
            _("No prevalence was given for {years}. It was held at the last figure."),
        ),
    )
    return [text.format(years=describe_years(years), start=start) for years, text in cases if years]


def extend_backwards(projection: Projection, former_year: int) -> list[str]:
    """An earlier first year gets the rise that back-projection assumed, not a jump from zero."""
    stored = projection.stored("adult_prevalence")
    if not isinstance(stored, Yearly) or stored.first_year <= projection.years.start:
        return []
    if stored.values[0] == 0:
        return []
    typed_start = projection.stored("epidemic_start")
    start = int(typed_start) if isinstance(typed_start, np.ndarray) else starting_year(stored)
    earlier = range(projection.years.start, stored.first_year)
    projection.set("epidemic_start", start)
    shape = joined_rise(earlier, start, stored.first_year, stored.values)
    if projection.get("back_projection") == "untreated":
        shape = rise(earlier, start, stored.first_year)
    projection.set_yearly("adult_prevalence", earlier, np.minimum(stored.values[0] * shape, 100))
    return _fill_notices(dict.fromkeys(stored.years, 0.0), earlier, start)
