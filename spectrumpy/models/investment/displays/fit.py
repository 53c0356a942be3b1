"""Displays of the calibration and of the cost-outcome curves."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from spectrumpy.core.content import Figure, Panel, Plots, Row, Table, Trace
from spectrumpy.core.exhibits import Case, Exhibit, Shape, stacked
from spectrumpy.models.investment.cautions import missing_behaviour
from spectrumpy.models.investment.displays import words
from spectrumpy.models.investment.equations.calibration import modelled
from spectrumpy.models.investment.equations.curves import Curve
from spectrumpy.models.investment.inputs.catalogue import SERIES
from spectrumpy.models.investment.inputs.data import Name, label_of
from spectrumpy.models.investment.run import Investment
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _

#: The styles of data points, which is black, and of what the model is set beside.
DATA, _BESIDE = 6, 5


def _data_points(run: Investment, name: Name) -> Trace:
    own = (each for each in run.data.observations if each.name == name)
    seen = [(o.year, o.value, *((o.low, o.high) if o.high else (np.nan,) * 2)) for o in own]
    points = np.array(seen, float).reshape(-1, 4).T
    return Trace(_("Data"), DATA, points[0], points[1], points[2:], is_points=True)


def fit_panels(run: Investment, style: int, has_bands: bool, title: str = "") -> list[Panel]:
    """Each population's prevalence, and each national figure that has data, to a little after the data."""
    observations = run.data.observations
    last = max((each.year for each in observations), default=run.years[-1])
    years = np.array([year for year in run.years if year <= last + 2], float)
    usual = [*(("prevalence", n) for n in run.data.names), ("plhiv", ""), ("new_infections", "")]
    names = list(dict.fromkeys([*usual, *(each.name for each in observations)]))
    central = modelled(run.fitted, *names)
    drawn = modelled(run.fitted_draws, *names) if has_bands and run.fitted_draws else {}
    panels = []
    for name in names:
        bounds = np.percentile(drawn[name][:, : len(years)], [2.5, 97.5], axis=0) if drawn else None
        line = Trace(title or _("Model"), style, years, central[name][0, : len(years)], bounds)
        heading = f"{name[1]} (%)" if name[1] else label_of(name)
        decimals = 2 if SERIES[name[0]].is_percent else 0
        panels.append(Panel(heading, [line, _data_points(run, name)], decimals=decimals))
    return panels


def _merged(panels: Iterable[Panel]) -> list[Panel]:
    """Several projections' panels of one title, as one."""
    merged: dict[str, Panel] = {}
    for panel in panels:
        merged.setdefault(panel.title, replace(panel, traces=[])).traces.extend(panel.traces)
    return list(merged.values())


def _notes(cases: Sequence[Case], texts: Callable[[Investment], list[str]]) -> str:
    joined = ((case, " ".join(map(words.sentence, texts(case.run)))) for case in cases)
    return words.paragraphs(words.titled(cases, case, text) for case, text in joined)


def _fit(cases: Sequence[Case], option: str) -> Plots:
    panels = (p for title, style, run in cases for p in fit_panels(run, style, True, title))
    subtitle = _("with 95% bands from MCMC") if any(case.run.fitted_draws for case in cases) else ""
    note = _notes(cases, lambda run: [*missing_behaviour(run.data), *run.fit_cautions])
    return Plots(_("Fit to the data"), subtitle, _merged(panels), note=note)


def _needs_aim(run: Investment) -> None:
    if not run.aim:
        raise InputError(_("AIM is not active, or has nobody with HIV."))


def _aim_panels(cases: Sequence[Case], case: Case) -> Iterator[Panel]:
    run, years = case.run, np.array(case.run.years, float)
    labels = [words.titled(cases, case, label) for label in (_("Investment"), "AIM")]
    for name, own in modelled(run.fitted, *((series_id, "") for series_id in run.aim)).items():
        ours = Trace(labels[0], case.style, years, own[0])
        theirs = Trace(labels[1], case.style + len(cases), years, run.aim[name[0]])
        yield Panel(label_of(name), [ours, theirs])


def _beside_aim(cases: Sequence[Case], option: str) -> Plots:
    panels = _merged(panel for case in cases for panel in _aim_panels(cases, case))
    why = _(
        "The two are separate models. Investment is shown with behaviour and ART as entered, and level "
        "after their last figures. To bring it closer, use Take from AIM in Edit > Investment data, "
        "and calibrate."
    )
    note = words.paragraphs([_notes(cases, lambda run: run.aim_cautions), why])
    return Plots(_("Investment beside AIM"), _("All ages"), panels, note=note)


def _posterior_rows(run: Investment) -> Iterator[Row]:
    found = run.saved("invest_posterior")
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


def curve_panel(run: Investment, curve: Curve, style: int) -> Panel:
    """The curve as the scenarios use it, over the data and today's calibrated behaviour."""
    responses, today = run.responses, run.spending.today[[curve.programme]]
    most = min(curve.spending_for(0.95), 10 * (curve.seen[0].max() or np.inf))
    spending = np.linspace(0, max(most, 1.2 * curve.seen[0].max()), 41)
    level = responses.level(curve.name)[0]
    traces = [
        Trace(_("Curve"), style, spending / 1000, responses.as_used(curve, spending)),
        Trace(_("Data"), DATA, curve.seen[0] / 1000, curve.seen[1], is_points=True),
        Trace(_("Calibrated"), _BESIDE, today / 1000, level, is_points=True),
    ]
    programme = run.spending.names[curve.programme]
    x_label = _("{programme}, thousand {currency}").format(
        programme=programme, currency=run.currency
    )
    return Panel(label_of(curve.name), traces, x_label.strip(), 1)


def _curves(cases: Sequence[Case], option: str) -> Plots:
    title, style, run = cases[0]
    panels = [curve_panel(run, curve, style) for curve in run.responses.curves]
    note = _notes(cases[:1], lambda run: run.curve_cautions)
    return Plots(_("Cost-outcome curves"), title, panels, note=note)


BESIDE_AIM = Exhibit(
    N_("Investment beside AIM"),
    N_("The two modules' people with HIV, infections, deaths and people on ART."),
    Shape.PICTURE,
    _beside_aim,
    needs=_needs_aim,
    is_optional=True,
)
FIT = Exhibit(
    N_("Fit to the data"), N_("The calibrated model over the observations."), Shape.PICTURE, _fit
)
DIAGNOSTICS = Exhibit(
    N_("MCMC diagnostics"),
    N_("Each uncertain input before and after the data. R-hat should be under 1.1."),
    Shape.TABLE,
    _posterior,
    needs=lambda run: run.saved("invest_posterior"),
    is_optional=True,
)
CURVES = Exhibit(
    N_("Cost-outcome curves"),
    N_("For the first projection shown: behaviour against spending."),
    Shape.PICTURE,
    _curves,
    needs=lambda run: run.planner,
)
