"""The live charts and checks of Investment's editors."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from spectrumpy.core.content import Content, Plots
from spectrumpy.core.module import Editor, Tab
from spectrumpy.core.projection import Projection
from spectrumpy.models.investment.displays import fit, words
from spectrumpy.models.investment.displays.checklist import checklist
from spectrumpy.models.investment.run import Investment
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _

Checks = Sequence[tuple[bool, str]]
#: The most cautions that a tab lists. The warnings have them all.
_MOST = 3


def _run(projection: Projection) -> Investment:
    return projection.on_demand.run("investment")


def _fit(projection: Projection, row: int) -> Content:
    return Plots("", "", fit.fit_panels(_run(projection), 0, has_bands=False))


def _curve(projection: Projection, row: int) -> Content:
    run = _run(projection)
    curves = run.responses.by_row[row : row + 1]
    return Plots("", "", [fit.curve_panel(run, curve, 0) for curve in curves if curve])


def _set_up(projection: Projection) -> Checks:
    run, problem = None, ""
    try:
        run = _run(projection)
    except InputError as error:
        problem = str(error)
    checks: list[tuple[bool, str]] = []
    for label, items in checklist(projection.inputs(), run).items():
        texts = [item.text for item in items if item.is_needed]
        if problem and not (checks or texts):
            texts.append(problem)
        is_met = not texts
        texts += [_("Advised: {text}").format(text=i.text) for i in items if not i.is_needed]
        checks.append((is_met, "\n    ".join([label, *texts])))
    return checks


def _fit_checks(projection: Projection) -> Checks:
    found = _run(projection).fit_cautions[:_MOST]
    return [(False, words.sentence(text)) for text in found] or [
        (True, _("The model fits the data."))
    ]


def _currency(projection: Projection) -> Checks:
    if projection.get("invest_currency"):
        return []
    return [(False, _("Name the currency in Edit > Investment data."))]


def _curve_checks(projection: Projection) -> Checks:
    found = _run(projection).curve_cautions[:_MOST]
    return [*_currency(projection), *((False, words.sentence(text)) for text in found)]


def _withdrawal_checks(projection: Projection) -> Checks:
    run = _run(projection)
    who = _("{source} withdraws {amount} a year from {year}.")
    said = [
        who.format(source=source, amount=words.money(run, amount), year=year)
        for source, year, amount in run.spending.withdrawals
    ]
    return [(True, " ".join(said))] if said else _currency(projection)


_PREVIEWS = {"invest_calibration": _fit, "invest_effects": _curve}
_CHECKS: dict[str, Callable[[Projection], Checks]] = {
    "invest_set_up": _set_up,
    "invest_calibration": _fit_checks,
    "invest_effects": _curve_checks,
    "invest_withdrawals": _withdrawal_checks,
}


def with_live_views(editor: Editor) -> Editor:
    """Every tab of the plans holds money, and asks for the currency until it is named."""
    usual = _currency if editor.id == "invest_plans" else None

    def live(tab: Tab) -> Tab:
        return replace(tab, preview=_PREVIEWS.get(tab.id), checks=_CHECKS.get(tab.id, usual))

    return replace(editor, tabs=tuple(map(live, editor.tabs)))
