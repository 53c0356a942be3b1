"""The displays that show how far the hepatitis B model can be trusted."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.content import Figure, Panel, Plots, Row, Table, Trace
from spectrumpy.core.exhibits import Case, stacked
from spectrumpy.core.records import Record
from spectrumpy.models.hepatitis_b.displays.posteriors import LABELS, parameter_draws
from spectrumpy.models.hepatitis_b.displays.wording import (
    bounds_labels,
    figures,
    group_label,
    prevalence_title,
)
from spectrumpy.models.hepatitis_b.equations.estimates import Estimates
from spectrumpy.models.hepatitis_b.equations.neighbours import STRUCTURES
from spectrumpy.models.hepatitis_b.equations.prevalence import Fit, interval
from spectrumpy.models.hepatitis_b.equations.regression import EFFECTS
from spectrumpy.models.hepatitis_b.inputs import places
from spectrumpy.models.hepatitis_b.inputs.methods import TRANSFORMATIONS
from spectrumpy.models.hepatitis_b.inputs.studies import exclusion
from spectrumpy.models.hepatitis_b.run import Hepatitis
from spectrumpy.text.i18n import _


def _effect_cells(fit: Fit) -> list[tuple[Figure | str, ...]]:
    pairs = zip(interval(fit.effects).T, fit.is_identified, strict=True)
    return [
        figures(each) if is_known else (_("Not identified"), "", "") for each, is_known in pairs
    ]


def _effect_rows(run: Hepatitis) -> Iterator[Row]:
    saved, draws = run.saved("hbv_fit"), parameter_draws(run)
    (r_hat, size), shared = saved["mixing"], len(draws)
    of_effects = dict(zip(EFFECTS, _effect_cells(run.estimates.fit), strict=True))
    for at, (name, own) in enumerate(draws.items()):
        cells = of_effects.get(name) or figures(interval(own))
        yield Row(_(LABELS[name]), (*cells, Figure(r_hat[at], 3), Figure(size[at], 0)))
    worst = Figure(r_hat[shared:].max(), 3), Figure(size[shared:].min(), 0)
    yield Row(_("Country effects, at worst"), ("", "", "", *worst))
    yield Row(_("DIC"), (Figure(saved["dic"][0], 1), "", "", "", ""))


def effects(cases: Sequence[Case], option: str) -> Table:
    columns = (
        _("Estimate"),
        *bounds_labels(),
        _("R-hat"),
        _("Effective sample size"),
    )
    table = stacked(_("Effects and convergence"), "", columns, cases, _effect_rows)
    return replace(table, subtitle=_("On the logit scale, against unvaccinated adults"))


def _study_label(study: Record) -> str:
    year = f"{study['year']:g}" if "year" in study else ""
    return f"{study['number']}. {places.names()[study['country']]} {year}".strip()


def _against(title: str, traces: list[Trace]) -> Panel:
    ends = np.array([0, max(trace.x.max() for trace in traces)])
    return Panel(title, [Trace(_("Equal"), 6, ends, ends), *traces], _("Observed (%)"), 2)


def observed(cases: Sequence[Case], option: str) -> Plots:
    by_study, by_country = [], []
    for title, style, run in cases:
        data, labels = run.data, tuple(map(_study_label, run.used))
        shares = data.positive / data.tested, run.fitted
        by_study.append(Trace(title, style, 100 * shares[0], 100 * shares[1], None, True, labels))
        seen, country = np.unique(data.country, return_inverse=True)
        x, y = (
            100 * np.bincount(country, s * data.tested) / np.bincount(country, data.tested)
            for s in shares
        )
        names = tuple(_(places.places()[at]["name"]) for at in seen)
        by_country.append(Trace(title, style, x, y, None, True, names))
    panels = [
        _against(_("Fitted (%), by study"), by_study),
        _against(_("Fitted (%), by country"), by_country),
    ]
    return Plots(_("Observed against fitted"), "", panels)


def hold_out(cases: Sequence[Case], option: str) -> Plots:
    traces, verdicts = [], []
    for title, style, run in cases:
        at, predicted = run.held_out
        held, labels = run.data.only(at), tuple(_study_label(run.used[each]) for each in at)
        percents, inside = 100 * held.positive / held.tested, held.are_within(*predicted[1:])
        message = _("Studies within their 95% prediction intervals: {inside} of {count}")
        verdicts.append(message.format(inside=inside.sum(), count=len(at)))
        traces.append(Trace(title, style, percents, predicted[0], predicted[1:], True, labels))
    return Plots(_("Hold-out check"), " · ".join(verdicts), [_against(_("Predicted (%)"), traces)])


def _comparison_rows(run: Hepatitis) -> Iterator[Row]:
    def ranked(labels: Sequence[str], scores: Array, chosen: int) -> Iterator[Row]:
        for at in np.argsort(scores[:, 0], kind="stable"):
            dic, complexity, *correlation = scores[at].tolist()
            cells = (Figure(each, 1) for each in (dic, dic - scores[:, 0].min(), complexity))
            last = Figure(correlation[0], 2) if correlation else ""
            yield Row(labels[at] + " ✓" * bool(at == chosen), (*cells, last))

    found, text = (
        run.saved("hbv_comparison"),
        _("Ratio {ratio}, radius {radius}, weights {weights}"),
    )
    labels = [text.format(**structure._asdict()) for structure in STRUCTURES]
    yield Row(_("Neighbourhood structures"), is_heading=True)
    yield from ranked(labels, found["structures"], STRUCTURES.index(run.structure))
    yield Row(_("Form of the birth dose"), is_heading=True)
    chosen = list(TRANSFORMATIONS).index(run.transformation)
    yield from ranked([*map(_, TRANSFORMATIONS.values())], found["transformations"], chosen)


def comparison(cases: Sequence[Case], option: str) -> Table:
    columns = (
        _("DIC"),
        _("Above the best"),
        _("Effective parameters"),
        _("Correlation of the vaccines' effects"),
    )
    table = stacked(_("Models compared"), "", columns, cases, _comparison_rows)
    return replace(table, subtitle=_("Lower is better, and under 3 is no difference. ✓ is in use."))


def _estimate_cells(estimates: Estimates, age: str, group: str) -> tuple[Figure | str, ...]:
    if estimates.evidence[age][group].is_quotable:
        return figures(estimates.intervals[age][group])
    return _("Extrapolated"), "", ""


def refit(cases: Sequence[Case], age: str) -> Table:
    def rows(run: Hepatitis) -> Iterator[Row]:
        both = run.estimates, run.refitted
        yield Row(_("Effects"), is_heading=True)
        for label, *cells in zip(
            EFFECTS.values(), *(_effect_cells(e.fit) for e in both), strict=True
        ):
            yield Row(_(label), (*cells[0], *cells[1]))
        yield Row(prevalence_title(age), is_heading=True)
        touched = {study["country"] for study in run.used if study.get("set_aside") == "yes"}
        for group in run.estimates.members:
            if group in touched or group == run.inputs.country or group not in places.index():
                before, after = (_estimate_cells(each, age, group) for each in both)
                yield Row(group_label(group), (*before, *after))

    columns = _("All studies"), *bounds_labels(), _("Refit"), *bounds_labels()
    return stacked(_("With studies left out"), "", columns, cases, rows)


def _excluded_rows(run: Hepatitis) -> Iterator[Row]:
    for study in run.studies:
        if reason := exclusion(study):
            yield Row(_study_label(study), (reason, study.get("description", "")))
    if len(run.used) == len(run.studies):
        yield Row(_("Studies"), (_("None"), ""))


def excluded(cases: Sequence[Case], option: str) -> Table:
    columns = _("Reason"), _("Description")
    return stacked(_("Excluded studies"), "", columns, cases, _excluded_rows)
