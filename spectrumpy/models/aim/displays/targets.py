"""The 95-95-95 cascade, and the change in infections and deaths since 2010.

`cascade_chart` and `change_chart` need only the projections, so a report can call them too.
"""

from collections.abc import Iterator, Sequence
from datetime import date

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.content import Chart, Series, Target
from spectrumpy.core.exhibits import Case, Exhibit, Shape
from spectrumpy.models.aim.cautions.cascade import cautions
from spectrumpy.models.aim.equations import targets
from spectrumpy.models.aim.equations.targets import BASELINE_YEAR, POPULATIONS, Cascade, Step
from spectrumpy.models.aim.inputs.cascade import GROUP, USUAL_THRESHOLD
from spectrumpy.models.aim.run.epidemic import Epidemic
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _
from spectrumpy.text.numbers import format_number

#: Percent: of each step of the cascade, and the change from 2010 that is aimed at for 2030.
_TARGET, _TARGET_CHANGE = 95, -90
_STEPS = N_("Know their status"), N_("Of those, on ART"), N_("Of those, virally suppressed")
_STEPS_OF_ALL = N_("Know their status"), N_("On ART"), N_("Virally suppressed")
_NAMES = {
    ("both", "all"): N_("All ages"),
    ("female", "15+"): GROUP.items[2],
    ("male", "15+"): GROUP.items[1],
    ("both", "0-14"): GROUP.items[0],
}
_ADULTS = ("both", "15+")


def _percents(run: Epidemic, population: tuple[str, str], of_all: bool = False) -> Array:
    """[step, year], each of the step before it or of all people with HIV."""
    aware, treated, suppressed = (step.percent(*population)[0] for step in run.cascade)
    if of_all:
        on_art, plhiv = run.cascade.treated.reached, run.cascade.knows_status.out_of
        treated = Step(on_art, plhiv).percent(*population)[0]
        suppressed = suppressed * treated / 100
    return np.array([aware, treated, suppressed])


def cascade_years(run: Epidemic) -> list[int]:
    """The years with data, latest first, after the one to show. That is the latest of the most
    complete, and a past year if there is one, as a model's figures may run into the future."""
    known = sum(np.isfinite(_percents(run, each)).sum(axis=0) for each in POPULATIONS)
    counts = dict(zip(run.inputs.years, np.asarray(known).tolist(), strict=True))
    years = [year for year in reversed(counts) if counts[year]]
    if not years:
        raise InputError(
            _("Enter knowledge of status or viral suppression under Edit > 95-95-95 first.")
        )
    best = max(years, key=lambda year: (year < date.today().year, counts[year]))
    return [best, *(year for year in years if year != best)]


def _in_year(case: Case, population: tuple[str, str], year: int, of_all: bool) -> Array:
    years = case.run.inputs.years
    if year not in years:
        return np.full(len(_STEPS), np.nan)
    return _percents(case.run, population, of_all)[:, years.index(year)]


def _cascade_notes(case: Case, year: int) -> Iterator[str]:
    run, at = case.run, case.run.inputs.years.index(year)
    threshold = run.inputs["viral_load_threshold"][0, at]
    if threshold != USUAL_THRESHOLD and run.inputs["viral_load_tested"][0, :, at].any():
        yield _("Suppression is under {threshold} copies/ml, not the usual 1,000.").format(
            threshold=format_number(threshold, 0)
        )
    if not run.rates.is_calendar:
        yield _("People with HIV and on ART are at mid-year, and the data are for December.")
    steps = (Step(*(people[:, at : at + 1] for people in step)) for step in run.cascade)
    yield from cautions(Cascade(*steps), range(year, year + 1))


def _steps_and_targets(of_all: bool) -> tuple[tuple[str, ...], tuple[Target, ...]]:
    """Where the steps' targets differ, each step's name says which is its own."""
    levels = [100 * (_TARGET / 100) ** step for step in ((1, 2, 3) if of_all else (1,))]
    lines = tuple(Target(_("Target {percent}%").format(percent=round(n)), n) for n in levels)
    if not of_all:
        return tuple(map(_, _STEPS)), lines
    steps = zip(_STEPS_OF_ALL, lines, strict=True)
    return tuple(f"{_(step)} ({line.label.lower()})" for step, line in steps), lines


def cascade_chart(cases: Sequence[Case], year: int | None = None, of_all: bool = False) -> Chart:
    """One projection's groups side by side, or several projections' totals.

    Each step is a percent of the one before, or with `of_all`, of all people with HIV. Where
    children have no data, the total is that of adults.
    """
    first = cases[0]
    year = year or cascade_years(first.run)[0]
    total = ("both", "all")
    known = (np.isfinite(_in_year(first, each, year, of_all)).sum() for each in (total, _ADULTS))
    names = dict(_NAMES)
    if next(known) < next(known):
        del names[total]
        total, names = _ADULTS, {_ADULTS: N_("Adults 15+"), **names}
    if len(cases) == 1:
        subtitle = f"{first.title} · {year}"
        series = [
            Series(_(name), style, _in_year(first, population, year, of_all))
            for style, (population, name) in enumerate(names.items())
        ]
    else:
        subtitle = f"{_(names[total])} · {year}"
        series = [Series(c.title, c.style, _in_year(c, total, year, of_all)) for c in cases]

    notes = [_("People with HIV and on ART are projected. The rest are as entered.")]
    if any(np.isnan(each.values).any() for each in series):
        notes.append(_("A missing bar has no data."))
    for case in cases:
        own = _cascade_notes(case, year) if year in case.run.inputs.years else ()
        notes += [f"{case.title}: {note}" if len(cases) > 1 else note for note in own]
    steps, lines = _steps_and_targets(of_all)
    return Chart(
        _("Cascade among all people with HIV") if of_all else _("95-95-95 cascade"),
        subtitle,
        "%",
        steps,
        series,
        decimals=1,
        corner=_("Step"),
        targets=lines,
        keeps_order=True,
        note=" ".join(notes),
    )


def changes(run: Epidemic) -> dict[str, Array]:
    """Percent change since 2010 in each of the projection's years, at all ages, by its name."""
    if BASELINE_YEAR not in run.inputs.years[:-1]:
        raise InputError(_("The projection must cover 2010 and later years."))
    counts = {_("New HIV infections"): run.infections, _("AIDS deaths"): run.aids_deaths}
    return {
        name: targets.change_since_baseline(people.sum(axis=(2, 3)), run.inputs.years)[0]
        for name, people in counts.items()
    }


def change_chart(cases: Sequence[Case]) -> Chart:
    years = range(BASELINE_YEAR, max(case.run.inputs.years.stop for case in cases))
    series = []
    for case in cases:
        for at, (name, change) in enumerate(changes(case.run).items()):
            values = np.interp(years, case.run.inputs.years, change, right=np.nan)
            if len(cases) == 1:
                series.append(Series(name, at, values))
            else:
                series.append(Series(f"{case.title}: {name}", case.style + 6 * at, values))
    return Chart(
        _("Change since 2010"),
        cases[0].title if len(cases) == 1 else "",
        "%",
        tuple(map(str, years)),
        series,
        decimals=1,
        targets=(Target(_("2030 target: 90% fewer"), _TARGET_CHANGE),),
    )


def _year_options(run: Epidemic) -> dict[str, str]:
    return {str(year): str(year) for year in cascade_years(run)}


EXHIBITS = (
    Exhibit(
        N_("95-95-95 cascade"),
        N_("Each step as a percent of the one before, with the target."),
        Shape.BARS,
        lambda cases, year: cascade_chart(cases, int(year)),
        _year_options,
        needs=cascade_years,
        is_optional=True,
    ),
    Exhibit(
        N_("Cascade among all people with HIV"),
        N_("Each step as a percent of all people with HIV, with the targets of 95, 90 and 86."),
        Shape.BARS,
        lambda cases, year: cascade_chart(cases, int(year), of_all=True),
        _year_options,
        in_report=False,
        needs=cascade_years,
    ),
    Exhibit(
        N_("Change since 2010"),
        N_("New infections and AIDS deaths at all ages, with the target for 2030."),
        Shape.YEARS,
        lambda cases, option: change_chart(cases),
        needs=changes,
        is_optional=True,
    ),
)
