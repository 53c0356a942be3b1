"""Displays of the calibration and of the cost-outcome curves."""

from collections.abc import Iterator, Sequence

import numpy as np

from spectrumpy.core.content import Figure, Panel, Plots, Row, Table, Trace
from spectrumpy.core.exhibits import Case, Exhibit, Shape, stacked
from spectrumpy.models.investment.calibration import modelled
from spectrumpy.models.investment.data import label_of
from spectrumpy.models.investment.programmes import Curve, Programmes
from spectrumpy.models.investment.run import Investment
from spectrumpy.text.i18n import N_, _

#: The style of data points: black.
DATA = 6


def fit_panels(run: Investment, style: int, has_bands: bool, title: str = "") -> list[Panel]:
    """Each population's prevalence, and each national figure that has data, to a little after the data."""
    observations, names = run.data.observations, run.data.names
    count = (
        min(max((each.year for each in observations), default=run.years[-1]) + 3, run.years.stop)
        - run.years.start
    )
    shown = [*(("prevalence", name) for name in names), ("plhiv", ""), ("new_infections", "")]
    draws, panels = run.fitted_draws if has_bands else None, []
    for name in dict.fromkeys([*shown, *(each.name for each in observations)]):
        bounds = (
            np.percentile(modelled(draws, name)[:, :count], [2.5, 97.5], axis=0) if draws else None
        )
        line = Trace(
            title or _("Model"),
            style,
            np.array(run.years[:count], float),
            modelled(run.fitted, name)[0, :count],
            bounds,
        )
        seen = [
            (o.year, o.value, *((o.low, o.high) if o.high else (np.nan,) * 2))
            for o in observations
            if o.name == name
        ]
        points = np.array(seen, float).reshape(-1, 4).T
        heading = f"{name[1]} (%)" if name[1] else label_of(name)
        panels.append(
            Panel(
                heading,
                [line, Trace(_("Data"), DATA, points[0], points[1], points[2:], True)],
                decimals=2 if name[1] else 0,
            )
        )
    return panels


def _fit(cases: Sequence[Case], option: str) -> Plots:
    merged: dict[str, Panel] = {}
    for case in cases:
        for panel in fit_panels(case.run, case.style, True, case.title):
            merged.setdefault(
                panel.title, Panel(panel.title, [], decimals=panel.decimals)
            ).traces.extend(panel.traces)
    subtitle = _("with 95% bands from MCMC") if any(case.run.fitted_draws for case in cases) else ""
    return Plots(_("Fit to the data"), subtitle, list(merged.values()))


def _posterior_rows(run: Investment) -> Iterator[Row]:
    found = run.kept("invest_posterior")
    for at, prior in enumerate(run.data.priors):
        low, best, high = prior.shown
        drawn = (
            prior.value(position)
            for position in np.percentile(found["positions"][:, at], [50, 2.5, 97.5])
        )
        decimals = min(max(2 - int(np.log10(best or high)), 0), 5)
        figures = (Figure(value, decimals) for value in (best, low, high, *drawn))
        yield Row(
            label_of(prior.name),
            (*figures, Figure(found["r_hat"][at], 3), Figure(found["effective_size"][at], 0)),
        )


def _posterior(cases: Sequence[Case], option: str) -> Table:
    columns = (
        _("Estimate"),
        _("Minimum"),
        _("Maximum"),
        _("Median"),
        _("Lower bound"),
        _("Upper bound"),
        "R-hat",
        _("Effective draws"),
    )
    return stacked(_("MCMC diagnostics"), _("Input"), columns, cases, _posterior_rows)


def curve_panel(programmes: Programmes, curve: Curve, style: int) -> Panel:
    spending = np.linspace(0, max(curve.spending_for(0.95), 1.2 * curve.seen[0].max()), 41)
    traces = [
        Trace(_("Curve"), style, spending / 1000, curve.outcome(spending)),
        Trace(_("Data"), DATA, curve.seen[0] / 1000, curve.seen[1], is_points=True),
    ]
    return Panel(
        label_of(curve.name),
        traces,
        _("{programme}, thousands").format(programme=programmes.names[curve.programme]),
        1,
    )


def _curves(cases: Sequence[Case], option: str) -> Plots:
    title, style, run = cases[0]
    return Plots(
        _("Cost-outcome curves"),
        title,
        [curve_panel(run.programmes, each, style) for each in run.planner.curves],
    )


FIT = Exhibit(
    N_("Fit to the data"), N_("The calibrated model over the observations."), Shape.PICTURE, _fit
)
DIAGNOSTICS = Exhibit(
    N_("MCMC diagnostics"),
    N_("Each uncertain input before and after the data. R-hat should be under 1.1."),
    Shape.TABLE,
    _posterior,
    needs=lambda run: run.kept("invest_posterior"),
    is_optional=True,
)
CURVES = Exhibit(
    N_("Cost-outcome curves"),
    N_("For the first projection shown: behaviour against spending."),
    Shape.PICTURE,
    _curves,
    needs=lambda run: run.planner,
)
