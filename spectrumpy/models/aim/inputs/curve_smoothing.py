"""Smoothing rounded prevalence. The input keeps the figures, and the methods get the smooth curve."""

from dataclasses import replace

import numpy as np

from spectrumpy.core.content import Panel, Plots, Trace
from spectrumpy.core.inputs import Choice
from spectrumpy.core.module import Tab
from spectrumpy.core.projection import Projection
from spectrumpy.core.snapshot import Inputs
from spectrumpy.core.years import Yearly
from spectrumpy.models.aim.inputs.curve_shapes import FEWEST_ROUNDED, is_on_step, smoothed
from spectrumpy.text.i18n import N_, _
from spectrumpy.text.numbers import short_number

EXACT = "exact"
ROUNDING = Choice(
    id="prevalence_rounding",
    label=N_("The figures of prevalence are"),
    help=N_(
        "Meeting rounded figures exactly makes new infections jump from year to year. The smooth "
        "curve never leaves their rounding."
    ),
    options={
        EXACT: N_("Met exactly"),
        "0.01": N_("Rounded to 0.01: smooth them"),
        "0.1": N_("Rounded to 0.1: smooth them"),
        "1": N_("Rounded to whole percents: smooth them"),
    },
    default=EXACT,
)


def _figures(inputs: Inputs) -> Yearly | None:
    """All those entered up to the curve's last year, so that the projection's span does not matter."""
    entered = inputs.entered.get("adult_prevalence")
    if entered is None:
        return None
    last = min(int(inputs["last_curve_year"].max()), max(entered.years[-1], inputs.years[-1]))
    years = range(entered.first_year, last + 1)
    return Yearly(years.start, entered.during(years)) if years else None


def _smooth_curve(inputs: Inputs) -> Yearly | None:
    """None for figures that are met exactly. Among them are any that have since replaced rounded ones."""
    choice, figures = inputs.choices[ROUNDING.id], _figures(inputs)
    if choice == EXACT or figures is None:
        return None
    positive = figures.values[figures.values > 0]
    if is_on_step(positive, float(choice)).sum() < FEWEST_ROUNDED:
        return None
    return Yearly(figures.first_year, smoothed(figures.values, float(choice)))


def with_smooth_curve(inputs: Inputs) -> Inputs:
    """The inputs as the methods take them. Draws of the prevalence are smoothed in proportion."""
    curve = _smooth_curve(inputs)
    if curve is None:
        return inputs
    entered = inputs.entered["adult_prevalence"]
    figures = entered.during(curve.years)
    factor = Yearly(curve.first_year, (curve.values + (figures == 0)) / (figures + (figures == 0)))
    whole = Yearly(entered.first_year, entered.values * factor.during(entered.years))
    own = np.minimum(inputs["adult_prevalence"] * factor.during(inputs.years), 100)
    return replace(
        inputs.varied({"adult_prevalence": own}),
        entered={**inputs.entered, "adult_prevalence": whole},
        choices={**inputs.choices, ROUNDING.id: EXACT},
    )


def _preview(projection: Projection, row: int) -> Plots:
    inputs = projection.inputs()
    years, figures = np.array(inputs.years, float), inputs["adult_prevalence"][0]
    shown = years <= inputs["last_curve_year"][0]
    curve = with_smooth_curve(inputs)["adult_prevalence"][0]
    traces = [
        Trace(_("Curve that is met"), 0, years[shown], curve[shown]),
        Trace(_("Figures entered"), 1, years[shown], figures[shown], is_points=True),
    ]
    return Plots("", "", [Panel(_("Adult HIV prevalence") + " (%)", traces, decimals=3)])


def _checks(projection: Projection) -> list[tuple[bool, str]]:
    inputs = projection.inputs()
    if inputs.choices[ROUNDING.id] == EXACT:
        return []
    if _smooth_curve(inputs) is None:
        return [(False, _("The figures are not rounded like this, so they are met exactly."))]
    moved = with_smooth_curve(inputs)["adult_prevalence"] - inputs["adult_prevalence"]
    message = _("The curve is at most {points} points from any figure.")
    return [(True, message.format(points=short_number(np.abs(moved).max(), 3)))]


TAB = Tab(
    "smoothing",
    N_("Smoothing"),
    (ROUNDING,),
    applies=("driver", "prevalence"),
    preview=_preview,
    checks=_checks,
)
