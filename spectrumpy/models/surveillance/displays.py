"""The fit beside its data, for each sub-population, and a table of how it went."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.content import Figure, Panel, Plots, Row, Table, Trace
from spectrumpy.core.exhibits import Case, Exhibit, Shape, stacked
from spectrumpy.core.records import Record
from spectrumpy.models.surveillance.equations.observations import figures_of, intervals, of_kinds
from spectrumpy.models.surveillance.inputs.data import KINDS, SITE_KINDS
from spectrumpy.models.surveillance.inputs.settings import EPP
from spectrumpy.models.surveillance.run import Surveillance
from spectrumpy.models.surveillance.run.kept import OTHERS
from spectrumpy.text.i18n import N_, _

#: Styles, of which the projections' own begin at 0.
_SURVEYS, _CENSUS, _EPP, _SITES = 1, 2, 3, 6
_DECIMALS = {"prevalence": 2, "incidence": 3, "rate": 3}
#: The most panels in one picture.
_PAGE = 6


def _sites(rows: Sequence[Record]) -> Iterator[Trace]:
    """A site's sentinel and routine figures are two lines."""
    series: dict[tuple[str, str], list[Record]] = {}
    for row in sorted(of_kinds(rows, *SITE_KINDS), key=lambda row: row["year"]):
        series.setdefault((row["site"], row["kind"]), []).append(row)
    for (site, kind), own in series.items():
        figures = figures_of(own)
        x, y, labels = 1.0 * figures.years, 100 * figures.values, (f"{site} · {_(KINDS[kind])}",)
        yield Trace(_("Sites"), _SITES, x, y, labels=labels * len(own), is_thin=True)


def _points(rows: Sequence[Record], kind: str, style: int) -> Iterator[Trace]:
    if own := sorted(of_kinds(rows, kind), key=lambda row: row["year"]):
        figures, names = figures_of(own), tuple(row.get("site", _(KINDS[kind])) for row in own)
        bounds = None if kind == "anc_routine_census" else 100 * intervals(figures)
        x, y = 1.0 * figures.years, 100 * figures.values
        yield Trace(_(KINDS[kind]), style, x, y, bounds, is_points=True, labels=names)


def _data(run: Surveillance, name: str, measure: str) -> Iterator[Trace]:
    rows = run.rows.get(name, [])
    if measure == "prevalence":
        yield from _sites(rows)
        yield from _points(rows, "anc_routine_census", _CENSUS)
        yield from _points(rows, "survey", _SURVEYS)
    elif measure == "incidence":
        yield from _points(rows, "survey_incidence", _SURVEYS)


def _shown(run: Surveillance, name: str, years: Array) -> np.ndarray:
    start = run.start(name) if name in run.groups else min(map(run.start, run.groups))
    return (years >= start) & (years <= run.inputs.years[-1])


def _epp(run: Surveillance, name: str, measure: str) -> Iterator[Trace]:
    stored = run.inputs.saved[EPP.id]
    values = stored.get(f"{measure} {name}")
    if name in run.groups and isinstance(values, np.ndarray) and values.ndim == 1:
        years = np.arange(len(values)) + stored.get("first_year", 0)
        is_calibrated = run.groups[name].get("calibration") == "last_survey"
        label = _("EPP, before calibration") if is_calibrated else _("EPP, as in the imported file")
        shown = _shown(run, name, years)
        yield Trace(label, _EPP + is_calibrated, years[shown], values[shown])


def _median(case: Case, name: str, measure: str, label: str) -> Iterator[Trace]:
    run: Surveillance = case.run
    if not run.is_fitted or name not in (*run.fit.names, ""):
        return
    fit, at = run.fit, (*run.fit.names, "").index(name)
    if fit.effective[at] if name else fit.has_converged.all():
        years = np.array(fit.years, float)
        shown = _shown(run, name, years)
        values = getattr(fit, measure)[at][:, shown]
        yield Trace(label, case.style, years[shown], values[0], values[1:])


def panel(cases: Sequence[Case], name: str, measure: str) -> Panel:
    """The data are the first projection's. The name "" is the nation."""
    first: Surveillance = cases[0].run
    traces = [*_data(first, name, measure), *_epp(first, name, measure)]
    for case in cases:
        label = case.title if len(cases) > 1 else _("Median, with its 95% band")
        traces += _median(case, name, measure, label)
    title = name or _("National")
    if name and first.is_fitted and first.trouble(name):
        title = _("{group}: no sound fit").format(group=name)
    return Panel(title, traces, decimals=_DECIMALS[measure])


def _pages(run: Surveillance, measure: str) -> dict[str, list[str]]:
    """The panels of each option. A long list of sub-populations is shown a few at a time."""
    names = list(run.groups)
    if len(names) < 2:
        return {"": names}
    every = names if measure == "rate" else [*names, ""]
    pages = [every[at : at + _PAGE] for at in range(0, len(every), _PAGE)]
    together = {f"page {at}": page for at, page in enumerate(pages) if len(page) > 1}
    return together | {f"group {name}": [name] for name in every}


def _options(measure: str, run: Surveillance) -> Mapping[str, str]:
    pages = _pages(run, measure)

    def label(page: list[str]) -> str:
        if len(page) >= max(len(run.groups), 2):
            return _("All sub-populations")
        return " – ".join(dict.fromkeys(name or _("National") for name in (page[0], page[-1])))

    return {option: label(page) for option, page in pages.items()} if len(pages) > 1 else {}


def _plots(measure: str, title: str, note: str, cases: Sequence[Case], option: str) -> Plots:
    run: Surveillance = cases[0].run
    pages = _pages(run, measure)
    names = pages.get(option) or next(iter(pages.values()))
    last = _("The data end in {year}.").format(year=run.last_data_year)
    troubles = (run.trouble(name) for name in names if name)
    ages = _("Ages {band}").format(band="15-49")
    return Plots(
        _(title),
        f"{cases[0].title} · {ages}" if len(cases) == 1 else ages,
        [panel(cases, name, measure) for name in names],
        note=" ".join(filter(None, (_(note), last, *troubles))),
    )


def _needs_fit(run: Surveillance) -> object:
    return run.fit


def _picture(measure: str, label: str, title: str, note: str) -> Exhibit:
    make: Callable[[Sequence[Case], str], Plots] = partial(_plots, measure, title, note)
    return Exhibit(label, note, Shape.PICTURE, make, partial(_options, measure), needs=_needs_fit)


def _rows(run: Surveillance) -> Iterator[Row]:
    fit = run.fit
    for at, name in enumerate(fit.names):
        if not fit.effective[at]:
            yield Row(name, text=run.trouble(name))
            continue
        offsets = (fit.others[at, 0, OTHERS.index(each)] for each in ("bias", "routine", "census"))
        yield Row(
            name,
            (
                run.curve(name),
                Figure(len(run.rows[name]), 0),
                _("Yes") if fit.has_converged[at] else _("No"),
                Figure(fit.effective[at], 0),
                *(Figure(offset, 3) if offset else "" for offset in offsets),
            ),
        )


def _table(cases: Sequence[Case], option: str) -> Table:
    columns = (
        _("Curve"),
        _("Figures used"),
        _("Converged"),
        _("Effective draws"),
        _("Bias of sites"),
        _("Offset of routine testing"),
        _("Offset of the census"),
    )
    table = stacked(_("How the fit went"), _("Sub-population"), columns, cases, _rows)
    notes = [_("The bias and offsets are medians on the probit scale. A blank was not fitted.")]
    notes += dict.fromkeys(text for case in cases for text in case.run.warnings)
    return replace(table, note="\n".join(notes))


EXHIBITS = (
    _picture(
        "prevalence",
        N_("Prevalence and the data"),
        N_("Fitted HIV prevalence (%)"),
        N_("Thin lines are sites. They give the trend, and household surveys give the level."),
    ),
    _picture(
        "incidence",
        N_("Incidence by sub-population"),
        N_("Fitted HIV incidence (% a year)"),
        N_("Incidence in the last years is weakly known, because prevalence shows a change late."),
    ),
    _picture(
        "rate",
        N_("Transmission rate by sub-population"),
        N_("Fitted transmission rate, r(t) (a year)"),
        N_(
            "The infections that one untreated adult would cause in a year, were all others uninfected."
        ),
    ),
    Exhibit(
        N_("How the fit went"),
        N_("Each sub-population's data, convergence and offsets."),
        Shape.TABLE,
        _table,
        needs=_needs_fit,
    ),
)
