"""The prevalence curve: when it starts, its unrecorded early years, and taking one in."""

from dataclasses import dataclass, field

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.projection import Projection
from spectrumpy.core.years import EARLIEST_YEAR, Yearly, describe_years
from spectrumpy.models.aim.inputs.cd4_programmes import USUAL_BREASTFEEDING, is_usual_weaning
from spectrumpy.models.aim.inputs.curve_shapes import (
    FEWEST_ROUNDED,
    is_on_step,
    joined_rise,
    rise,
    smoothed,
    smoothed_bound,
)
from spectrumpy.models.aim.inputs.curve_smoothing import EXACT, ROUNDING
from spectrumpy.models.aim.inputs.methods import AIM4, CD4
from spectrumpy.models.aim.inputs.transmission import BY_TRANSMISSION
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _
from spectrumpy.text.numbers import exact_number

#: Percent. EPP's curves begin with years of a few infections that nobody would have noticed.
NOTICEABLE = 0.01
#: The start assumed for an epidemic that is under way when its figures begin.
USUAL_START = 1980
#: No country's prevalence has reached half, so a larger figure is no fraction.
MOST_FRACTION = 0.5
UNUSED_AFTER = N_(
    "Figures after {year} are not used, because the transmission rate is continued. To use them, move "
    "the last year of data on the Transmission tab."
)
ENDS_TOO_EARLY = N_(
    "The data end in {last}, before the projection begins in {first}. The curve was carried on to "
    "{first} as if it were data, so new infections can be wrong by a factor of two or more. Start the "
    "projection before {last}."
)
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

    @property
    def rounding(self) -> float:
        """The step that a long and nearly yearly series was rounded to, or 0. A few figures, or
        figures for every fifth year, are more likely to have been chosen than rounded."""
        figures = np.array([percent for percent in self.national.values() if percent])
        if len(figures) < FEWEST_ROUNDED:
            return 0
        if len(self.national) < 0.75 * (max(self.national) - min(self.national)):
            return 0
        return next((step for step in (0.1, 0.01) if is_on_step(figures, step).all()), 0)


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
    projection.set("driver", "prevalence", follow_names=False)
    projection.set("epidemic_start", start)
    projection.set("last_curve_year", given[-1])
    projection.set(ROUNDING.id, f"{curve.rounding:g}" if curve.rounding else EXACT)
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
    assumed = [*_fill_notices(national, own, start), *_later_notices(projection, given[-1])]
    return [
        *curve.notices,
        *_rounding_notices(curve),
        *assumed,
        *_take_bounds(projection, curve, years),
        *_type_notices(projection),
        *_breastfeeding_notices(projection),
    ]


def _rounding_notices(curve: Curve) -> list[str]:
    message = _(
        "The figures are rounded to {step}, so a smooth curve within that rounding is met. To meet "
        "them exactly, see the Smoothing tab."
    )
    return [message.format(step=exact_number(curve.rounding))] if curve.rounding else []


def _later_notices(projection: Projection, last: int) -> list[str]:
    later = [year for year in projection.years if year > last]
    if projection.meets(AIM4):
        message = _("No prevalence was given for {years}. It was held at the last figure.")
    elif last < projection.years.start:
        return [_(ENDS_TOO_EARLY).format(last=last, first=projection.years.start)]
    else:
        message = _(
            "No prevalence was given for {years}. The transmission rate is continued, and prevalence "
            "follows from it and from treatment."
        )
    return [message.format(years=describe_years(later))] if later else []


def _type_notices(projection: Projection) -> list[str]:
    if projection.get("epidemic_type") == "generalized":
        said = _("The epidemic is taken as generalized, with more women than men infected.")
    else:
        said = _("The epidemic is taken as concentrated, with more men than women infected.")
    return [f"{said} {_('The Age distribution tab changes this.')}"]


def _breastfeeding_notices(projection: Projection) -> list[str]:
    is_usual = projection.meets(CD4) and is_usual_weaning(projection.get("not_breastfeeding"))
    return [_(USUAL_BREASTFEEDING)] if is_usual else []


def how_it_is_used(projection: Projection) -> list[tuple[bool, str]]:
    """For the editor: where the figures shown are not simply met."""
    if projection.meets(BY_TRANSMISSION):
        return []
    found, last = [], int(projection.get("last_curve_year"))
    if projection.applies(ROUNDING) and projection.get(ROUNDING.id) != EXACT:
        found.append(_("The figures are taken as rounded. See the Smoothing tab."))
    if last < projection.years[-1] and not projection.meets(AIM4):
        found.append(_(UNUSED_AFTER).format(year=last))
    return [(True, text) for text in found]


def _bound_distances(curve: Curve, known: dict[int, float]) -> Array:
    """[end, year] percents of the estimate, from the first of the `known` years to the last."""
    years = range(min(known), max(known) + 1)
    if step := curve.rounding:
        figures = smoothed(_interpolated(known, years), step)
        ends = (_interpolated({y: curve.bounds[y][end] for y in known}, years) for end in (0, 1))
        low, high = (smoothed_bound(end, figures, step) for end in ends)
    else:
        ratios = ({y: curve.bounds[y][end] / known[y] for y in known} for end in (0, 1))
        low, high = (_interpolated(end, years) for end in ratios)
    return np.array([np.clip(100 - 100 * low, 0, 95), np.clip(100 * high - 100, 0, 1000)])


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
    distances = Yearly(min(known), _bound_distances(curve, known))
    projection.set_yearly(name, years, distances.during(years))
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
