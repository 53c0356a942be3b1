"""Why a sub-population cannot be fitted, and what a fit had to assume."""

from collections.abc import Iterator, Sequence

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.cautions import blocking, minor, serious
from spectrumpy.core.records import Record
from spectrumpy.core.years import describe_years
from spectrumpy.models.surveillance.equations.observations import figures_of, of_kinds
from spectrumpy.models.surveillance.equations.posterior import CONVERGED
from spectrumpy.models.surveillance.inputs.data import (
    PREVALENCE_KINDS,
    SURVEY_KINDS,
    USUAL_DESIGN_EFFECT,
)
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import format_number

_FEWEST_FIGURES, _FEWEST_YEARS = 3, 2
#: With fewer years of data than this, the curve's shape comes mostly from its prior.
_SPARSE = 4
#: A survey further from the median than this, in its own and the fit's standard errors, is missed.
_MISSED = 3
#: The effective sizes that a survey can have. A standard error a hundred times too small or too
#: large, as when it alone is a fraction or a percent, implies one outside them.
_LEAST_SAMPLE, _GREATEST_SAMPLE = 2, 1e6


def _years(rows: Sequence[Record]) -> set[int]:
    return {int(row["year"]) for row in of_kinds(rows, *PREVALENCE_KINDS)}


def shortage(name: str, rows: Sequence[Record]) -> str:
    """Why there is too little to fit, or ""."""
    percents = [row["percent"] for row in of_kinds(rows, *PREVALENCE_KINDS)]
    if len(percents) >= _FEWEST_FIGURES and len(_years(rows)) >= _FEWEST_YEARS and any(percents):
        return ""
    message = blocking(
        _("Too little data: {group}"),
        _(
            "{group} has too little data to fit. It needs at least three figures of prevalence, from at "
            "least two years, and not all of them zero."
        ),
        "surveillance_data",
    )
    return message.format(group=name)


def failure(name: str, effective: float) -> str:
    """Why the fit cannot be trusted, or ""."""
    message = blocking(
        _("Not converged: {group}"),
        _(
            "The fit of {group} has not converged: its effective draws are {count}, and {needed} are "
            "needed. Look for data or conditions that contradict each other, or try the other curve."
        ),
        "surveillance_curve",
    )
    counts = {"count": format_number(effective, 0), "needed": format_number(CONVERGED, 0)}
    return message.format(group=name, **counts) if effective < CONVERGED else ""


def unlikely_errors(name: str, rows: Sequence[Record]) -> str:
    """Of surveys whose effective size, n = x (1 - x) / e², is beyond belief, or ""."""
    surveys = figures_of([row for row in of_kinds(rows, *SURVEY_KINDS) if row.get("error")])
    sizes = surveys.values * (1 - surveys.values) / surveys.errors**2
    is_unlikely = (sizes > _GREATEST_SAMPLE) | ((sizes > 0) & (sizes < _LEAST_SAMPLE))
    if not is_unlikely.any():
        return ""
    message = serious(
        _("Check the standard errors: {group}"),
        _(
            "The standard error for {group} in {years} is too small or too large for any survey. "
            "Give it in percentage points, such as 1.1 for a prevalence of 24%."
        ),
        "surveillance_data",
    )
    return message.format(group=name, years=describe_years({*surveys.years[is_unlikely].tolist()}))


def unused() -> str:
    return minor(
        _("The fit is not in use"),
        _(
            "AIM's results come from another epidemic than the latest fit to surveillance data. To "
            "base them on that fit, choose Calculate > Use this fit."
        ),
        "surveillance_curve",
        "surveillance_use",
    )


def misses(name: str, rows: Sequence[Record], years: range, estimate: Array) -> Iterator[str]:
    """The household surveys that the fit, [3, year] percents, does not come near."""
    surveys = figures_of(of_kinds(rows, "survey"))
    median, lower, upper = estimate[:, surveys.years - years.start] / 100
    spread = np.hypot(surveys.errors, (upper - lower) / 4)
    is_missed = (np.abs(median - surveys.values) > _MISSED * spread) & (surveys.errors > 0)
    if is_missed.any():
        message = serious(
            _("Far from a survey: {group}"),
            _(
                "The fit of {group} is far from its household survey of {years}. Check the data, the ART "
                "and the year of seeding, or try the other curve."
            ),
            "surveillance_data",
        )
        yield message.format(group=name, years=describe_years({*surveys.years[is_missed].tolist()}))


def assumptions(group: Record, rows: Sequence[Record]) -> Iterator[str]:
    surveys, texts = of_kinds(rows, "survey"), []
    if len(_years(rows)) < _SPARSE:
        texts.append(
            serious(
                _("Few years of data: {group}"),
                _("{group} has data for only {years}, so its curve is largely assumed."),
                "surveillance_data",
            )
        )
    if not surveys and "bias" not in group and len(of_kinds(rows, "sentinel")) < len(rows):
        texts.append(
            serious(
                _("No household survey: {group}"),
                _(
                    "{group} has no household survey, so its clinics are taken to have the prevalence "
                    "of all pregnant women. They usually read higher."
                ),
                "surveillance_data",
            )
        )
    if not surveys and group.get("calibration") == "last_survey":
        texts.append(
            serious(
                _("Not calibrated: {group}"),
                _("{group} has no household survey, so it was not calibrated."),
                "surveillance_groups",
            )
        )
    if any(not (row.get("error") or "design_effect" in row) for row in surveys):
        texts.append(
            minor(
                _("A design effect was assumed: {group}"),
                _(
                    "A survey of {group} has no standard error. Its design effect was taken as {effect}."
                ),
                "surveillance_data",
            )
        )
    if "duration" in group and "leavers_to" not in group:
        texts.append(
            minor(
                _("Leavers are not counted: {group}"),
                _("People with HIV who leave {group} are not counted in the national figures."),
                "surveillance_groups",
            )
        )
    years = describe_years(_years(rows))
    return (t.format(group=group["name"], years=years, effect=USUAL_DESIGN_EFFECT) for t in texts)
