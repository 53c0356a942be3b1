"""The displays that show how far the hepatitis B model can be trusted."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.content import Figure, Panel, Plots, Row, Table, Trace
from spectrumpy.core.exhibits import Case, Exhibit, Shape, stacked
from spectrumpy.core.records import Record
from spectrumpy.models.hepatitis_b.equations.estimates import group_label
from spectrumpy.models.hepatitis_b.equations.model import (
    AGES,
    EFFECTS,
    TRANSFORMATIONS,
    Fit,
    interval,
)
from spectrumpy.models.hepatitis_b.equations.neighbours import STRUCTURES
from spectrumpy.models.hepatitis_b.inputs import places
from spectrumpy.models.hepatitis_b.inputs.studies import exclusion
from spectrumpy.models.hepatitis_b.run import Hepatitis
from spectrumpy.text.i18n import N_, _


def needs(*input_ids: str) -> Callable[[Hepatitis], object]:
    return lambda run: [run.kept(input_id) for input_id in input_ids]


def age_options(run: Hepatitis) -> Mapping[str, str]:
    return {age: _(label) for age, (label, _bands) in AGES.items()}


def figures(values: Array) -> tuple[Figure, ...]:
    return tuple(Figure(value, 2) for value in values.tolist())


def _effect_cells(fit: Fit) -> list[tuple[Figure | str, ...]]:
    pairs = zip(interval(fit.effects).T, fit.is_identified, strict=True)
    return [
        figures(each) if is_known else (_("Not identified"), "", "") for each, is_known in pairs
    ]


def _effect_rows(run: Hepatitis) -> Iterator[Row]:
    kept, fit = run.kept("hbv_fit"), run.estimates.fit
    (r_hat, size), shared = kept["mixing"], len(EFFECTS) + 2
    lines = [
        *zip(map(_, EFFECTS.values()), _effect_cells(fit), strict=True),
        (_("Intercept"), figures(interval(fit.levels.mean(axis=1)))),
        (_("Spread between countries"), figures(interval(kept["spread"]))),
    ]
    for at, (label, cells) in enumerate(lines):
        yield Row(label, (*cells, Figure(r_hat[at], 3), Figure(size[at], 0)))
    worst = Figure(r_hat[shared:].max(), 3), Figure(size[shared:].min(), 0)
    yield Row(_("Country effects, at worst"), ("", "", "", *worst))
    yield Row(_("DIC"), (Figure(kept["dic"][0], 1), "", "", "", ""))


def _effects(cases: Sequence[Case], option: str) -> Table:
    columns = (
        _("Estimate"),
        _("Lower bound"),
        _("Upper bound"),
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


def _observed(cases: Sequence[Case], option: str) -> Plots:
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
        names = tuple(places.places()[at]["name"] for at in seen)
        by_country.append(Trace(title, style, x, y, None, True, names))
    panels = [
        _against(_("Fitted (%), by study"), by_study),
        _against(_("Fitted (%), by country"), by_country),
    ]
    return Plots(_("Observed against fitted"), "", panels)


def _hold_out(cases: Sequence[Case], option: str) -> Plots:
    traces, verdicts = [], []
    for title, style, run in cases:
        at, predicted = run.held_out
        tested, labels = run.data.tested[at], tuple(_study_label(run.used[each]) for each in at)
        observed = 100 * run.data.positive[at] / tested
        # Half a person's leeway: a count worked back from a rounded prevalence is not whole.
        inside = (observed > predicted[1] - 50 / tested) & (observed < predicted[2] + 50 / tested)
        message = _("Studies within their 95% prediction intervals: {inside} of {count}")
        verdicts.append(message.format(inside=inside.sum(), count=len(at)))
        traces.append(Trace(title, style, observed, predicted[0], predicted[1:], True, labels))
    return Plots(_("Hold-out check"), " · ".join(verdicts), [_against(_("Predicted (%)"), traces)])


def _comparison_rows(run: Hepatitis) -> Iterator[Row]:
    def ranked(labels: Sequence[str], scores: Array, chosen: int) -> Iterator[Row]:
        for at in np.argsort(scores[:, 0], kind="stable"):
            dic, complexity, *correlation = scores[at].tolist()
            cells = (Figure(each, 1) for each in (dic, dic - scores[:, 0].min(), complexity))
            last = Figure(correlation[0], 2) if correlation else ""
            yield Row(labels[at] + " ✓" * bool(at == chosen), (*cells, last))

    found, text = run.kept("hbv_comparison"), _("Ratio {ratio}, radius {radius}, weights {weights}")
    labels = [text.format(**structure._asdict()) for structure in STRUCTURES]
    yield Row(_("Neighbourhood structures"), is_heading=True)
    yield from ranked(labels, found["structures"], STRUCTURES.index(run.structure))
    yield Row(_("Form of the birth dose"), is_heading=True)
    chosen = list(TRANSFORMATIONS).index(run.transformation)
    yield from ranked([*map(_, TRANSFORMATIONS.values())], found["transformations"], chosen)


def _comparison(cases: Sequence[Case], option: str) -> Table:
    columns = (
        _("DIC"),
        _("Above the best"),
        _("Effective parameters"),
        _("Correlation of the vaccines' effects"),
    )
    table = stacked(_("Models compared"), "", columns, cases, _comparison_rows)
    return replace(table, subtitle=_("Lower is better, and under 3 is no difference. ✓ is in use."))


def _refit(cases: Sequence[Case], age: str) -> Table:
    def rows(run: Hepatitis) -> Iterator[Row]:
        both = run.estimates, run.refitted
        yield Row(_("Effects"), is_heading=True)
        for label, *cells in zip(
            EFFECTS.values(), *(_effect_cells(e.fit) for e in both), strict=True
        ):
            yield Row(_(label), (*cells[0], *cells[1]))
        yield Row(_("HBsAg prevalence (%): {ages}").format(ages=_(AGES[age][0])), is_heading=True)
        touched = {s["country"] for s in run.used if s.get("set_aside") == "yes"} | {
            run.inputs.country
        }
        for group in both[0].intervals[age]:
            if group in touched or group not in places.index():
                before, after = (
                    (_("Not identified"), "", "")
                    if group in e.guessed[age]
                    else figures(e.intervals[age][group])
                    for e in both
                )
                yield Row(group_label(group), (*before, *after))

    bounds = _("Lower bound"), _("Upper bound")
    columns = _("All studies"), *bounds, _("Refit"), *bounds
    return stacked(_("With studies left out"), "", columns, cases, rows)


def _excluded_rows(run: Hepatitis) -> Iterator[Row]:
    for study in run.studies:
        if reason := exclusion(study):
            yield Row(_study_label(study), (reason, study.get("description", "")))
    if len(run.used) == len(run.studies):
        yield Row(_("Studies"), (_("None"), ""))


def _excluded(cases: Sequence[Case], option: str) -> Table:
    columns = _("Reason"), _("Description")
    return stacked(_("Excluded studies"), "", columns, cases, _excluded_rows)


EXHIBITS = (
    Exhibit(
        N_("Effects and convergence"),
        N_("Each effect with its interval, R-hat and effective sample size."),
        Shape.TABLE,
        _effects,
        needs=needs("hbv_fit"),
    ),
    Exhibit(
        N_("Observed against fitted"),
        N_("For each study, and pooled for each country."),
        Shape.PICTURE,
        _observed,
        needs=needs("hbv_fit"),
    ),
    Exhibit(
        N_("Hold-out check"),
        N_("Fit to a random 90% of the studies, and predict the rest."),
        Shape.PICTURE,
        _hold_out,
        needs=needs("hbv_hold_out"),
        is_optional=True,
    ),
    Exhibit(
        N_("Models compared"),
        N_("Fit 36 neighbourhood structures and six forms of the birth dose."),
        Shape.TABLE,
        _comparison,
        needs=needs("hbv_comparison"),
        is_optional=True,
    ),
    Exhibit(
        N_("With studies left out"),
        N_("The refit shows how much the estimates depend on these studies."),
        Shape.TABLE,
        _refit,
        age_options,
        needs=needs("hbv_fit", "hbv_refit"),
        is_optional=True,
    ),
    Exhibit(N_("Excluded studies"), N_("Each with its reason."), Shape.TABLE, _excluded),
)
