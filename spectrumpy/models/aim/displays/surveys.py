"""A household survey's prevalence beside the projection's, by age and sex."""

from collections.abc import Sequence

import numpy as np

from spectrumpy.core.ages import ages_of
from spectrumpy.core.arrays import Array, ratio
from spectrumpy.core.content import Panel, Plots, Trace
from spectrumpy.core.exhibits import Case, Exhibit, Shape
from spectrumpy.core.indicators import SEX_LABELS, Breakdown
from spectrumpy.core.records import Record
from spectrumpy.models.aim.inputs.surveys import BANDS, SURVEYS
from spectrumpy.models.aim.run.epidemic import Epidemic
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _


def _surveys(run: Epidemic) -> dict[str, list[Record]]:
    """The rows of each survey within the projection's years, the latest survey first."""
    found: dict[str, list[Record]] = {}
    for row in sorted(run.inputs.records[SURVEYS.id], key=lambda row: -row["year"]):
        name, year = row["survey"], round(row["year"])
        if year in run.inputs.years:
            found.setdefault(name if str(year) in name else f"{name} ({year})", []).append(row)
    if not found:
        raise InputError(
            _("It has no survey in its years. See Edit > Epidemiology > Surveys by age.")
        )
    return found


def _middles(bands: Sequence[str]) -> Array:
    return np.array([(ages.start + ages.stop) / 2 for ages in map(ages_of, bands)])


def _projected(case: Case, year: int, sex: str, bands: tuple[str, ...]) -> Trace:
    run, by = case.run, Breakdown((sex,), bands)
    percent = 100 * ratio(by(run.plhiv), by(run.population))[0, run.inputs.years.index(year), 0]
    return Trace(case.title, case.style, _middles(bands), percent, labels=bands)


def _panel(cases: Sequence[Case], name: str, sex: str, rows: list[Record]) -> Panel:
    rows = sorted(rows, key=lambda row: BANDS.index(row["age"]))
    bands, year = tuple(row["age"] for row in rows), round(rows[0]["year"])
    percent = np.array([row["prevalence"] for row in rows])
    ends = [[row.get(end, np.nan) for row in rows] for end in ("lower", "upper")]
    style = max(case.style for case in cases) + 1
    traces = [_projected(case, year, sex, bands) for case in cases if year in case.run.inputs.years]
    traces.append(Trace(name, style, _middles(bands), percent, np.array(ends), True, bands))
    return Panel(f"{_(SEX_LABELS[sex])} (%)", traces, _("Age"), decimals=1)


def _plots(cases: Sequence[Case], name: str) -> Plots:
    rows = _surveys(cases[0].run)[name]
    by_sex = {sex: [row for row in rows if row["sex"] == sex] for sex in SEX_LABELS}
    note = _("Points are the survey's, with their 95% bounds. Lines are projected for {year}.")
    return Plots(
        _("Prevalence against surveys"),
        name,
        [_panel(cases, name, sex, own) for sex, own in by_sex.items() if own],
        note=note.format(year=round(rows[0]["year"])),
    )


EXHIBIT = Exhibit(
    N_("Prevalence against surveys"),
    N_("A household survey's prevalence by age and sex, beside the projection's in that year."),
    Shape.PICTURE,
    _plots,
    lambda run: {name: name for name in _surveys(run)},
    needs=_surveys,
    is_optional=True,
)
