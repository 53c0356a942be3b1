"""The marginal and joint posteriors of the parameters, as in figure 5 of WHO's description."""

from collections.abc import Mapping, Sequence

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.content import Panel, Plots, Trace
from spectrumpy.core.exhibits import Case
from spectrumpy.models.hepatitis_b.displays.wording import joined
from spectrumpy.models.hepatitis_b.equations.regression import EFFECTS
from spectrumpy.models.hepatitis_b.run import Hepatitis
from spectrumpy.text.i18n import N_, _
from spectrumpy.text.numbers import format_number

LABELS = {
    **EFFECTS,
    "intercept": N_("Intercept"),
    "spread": N_("Spread between countries"),
    "study_spread": N_("Spread between studies"),
}
#: More points than this would hide one another.
_POINTS = 250


def parameter_draws(run: Hepatitis) -> dict[str, Array]:
    """In the order of the saved diagnostics."""
    fit = run.estimates.fit
    draws = dict(zip(EFFECTS, fit.effects.T, strict=True))
    draws |= {"intercept": fit.levels.mean(axis=1), "spread": run.saved("hbv_fit")["spread"]}
    return draws | ({"study_spread": fit.study_spread} if run.has_study_effects else {})


def _labels(run: Hepatitis) -> dict[str, str]:
    pairs = zip(EFFECTS, run.estimates.fit.is_identified, strict=True)
    unknown = {name for name, is_identified in pairs if not is_identified}
    return {name: "* " * (name in unknown) + _(LABELS[name]) for name in parameter_draws(run)}


def posterior_options(run: Hepatitis) -> Mapping[str, str]:
    pairs = {
        name: _("Against {name}").format(name=_(LABELS[name])) for name in parameter_draws(run)
    }
    return {"marginal": _("Each parameter alone"), **pairs}


def _density(label: str, draws: Array, style: int) -> Panel:
    """A histogram's outline, which unlike a smoothed curve keeps a spread above zero."""
    heights, edges = np.histogram(draws, bins=20, density=True)
    outline = Trace("", style, np.repeat(edges, 2), np.pad(np.repeat(heights, 2), 1))
    return Panel(label, [outline], _("Logits"), decimals=2, from_zero=False)


def posteriors(cases: Sequence[Case], option: str) -> Plots:
    title, style, run = cases[0]
    draws, labels = parameter_draws(run), _labels(run)
    panels = []
    for name, own in draws.items():
        if option in ("marginal", name):
            panels.append(_density(labels[name], own, style))
            continue
        correlation = format_number(np.corrcoef(draws[option], own)[0, 1], 2)
        step = max(len(own) // _POINTS, 1)
        points = Trace("", style, draws[option][::step], own[::step], is_points=True)
        heading = f"{labels[name]}, r\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}{correlation}"
        panels.append(Panel(heading, [points], labels[option], decimals=2, from_zero=False))
    flag = "" if run.estimates.fit.is_identified.all() else f"* {_('Not identified')}"
    note = _(
        "An outline is a parameter's posterior density, and points are draws of two parameters. "
        "Where their correlation r is near 1 or −1, the studies cannot tell the two apart."
    )
    return Plots(_("Posterior distributions"), joined(flag, title), panels, note)
