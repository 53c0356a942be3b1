"""Our results beside those that Spectrum stored in the file that a projection was imported from."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from spectrumpy.core.ages import ADULTS, CHILDREN
from spectrumpy.core.arrays import Array, ratio
from spectrumpy.core.content import Chart, Figure, Row, Series, Table
from spectrumpy.core.exhibits import Case, Exhibit, Shape, stacked
from spectrumpy.core.indicators import Menu
from spectrumpy.core.inputs import SavedResult
from spectrumpy.core.snapshot import Inputs
from spectrumpy.core.years import describe_years
from spectrumpy.models.aim.run.epidemic import Epidemic
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _

STORED = SavedResult(
    id="spectrum_results",
    label=N_("Spectrum's results"),
    help=N_(
        "What Spectrum stored in the imported file. It is only compared with, and never calculated from."
    ),
)

#: Id to (label, the run's attribute, how far apart in percent the two may be and still agree).
_COMPARED = {
    "plhiv": (N_("People living with HIV"), "plhiv", 5),
    "new_infections": (N_("New HIV infections"), "infections", 5),
    "aids_deaths": (N_("AIDS deaths"), "aids_deaths", 5),
    "on_art": (N_("Receiving ART"), "on_art", 10),
    "population": (N_("Population"), "population", 1),
}
_AGES = {"15+": ADULTS, "0-14": CHILDREN}
#: Smaller figures, and earlier years, are not judged.
_FEWEST, _FROM_YEAR = 100, 1990
#: The inputs whose change shows that the projection is no longer the file's.
_WATCHED = (
    "method",
    "driver",
    "adult_incidence",
    "incidence_adjustment",
    "art_number",
    "art_percent",
)
_ALSO_WATCHED = (
    "base_population",
    "total_fertility",
    "regimen_number",
    "regimen_percent",
    "children_on_art",
)


def inputs_fingerprint(inputs: Inputs) -> str:
    return inputs.fingerprint(*_WATCHED, *_ALSO_WATCHED) if "method" in inputs.choices else ""


def _stored(run: Epidemic) -> Mapping[str, Any]:
    if not (stored := run.inputs.saved[STORED.id]):
        raise InputError(_("It was not imported from a Spectrum file."))
    return stored


def _options(run: Epidemic) -> dict[str, str]:
    stored = _stored(run)
    return {
        f"{name} {age}": f"{_(_COMPARED[name][0])}, {age}"
        for name in _COMPARED
        if name in stored
        for age in _AGES
    }


def pair(run: Epidemic, option: str) -> tuple[Array, Array]:
    """Ours and Spectrum's over the projection's years, with NaN outside the file's."""
    name, age = option.split()
    stored, years = _stored(run), np.array(run.inputs.years)
    ours = getattr(run, _COMPARED[name][1])[0, :, :, _AGES[age]].sum(axis=(1, 2))
    if name not in stored:
        return ours, np.full(len(years), np.nan)
    theirs = stored[name][int(age == "15+")]
    known = int(stored["first_year"]) + np.arange(len(theirs))
    return ours, np.interp(years, known, theirs, left=np.nan, right=np.nan)


def _differences(run: Epidemic, option: str) -> Array:
    """In percent of Spectrum's figure; NaN where both are too small to judge."""
    ours, theirs = pair(run, option)
    is_judged = (np.maximum(ours, theirs) >= _FEWEST) & (np.array(run.inputs.years) >= _FROM_YEAR)
    return np.where(is_judged, 100 * (ours - theirs) / np.maximum(theirs, _FEWEST), np.nan)


def _disagreements(run: Epidemic) -> dict[str, list[int]]:
    years = np.array(run.inputs.years)
    found = {
        label: years[np.abs(_differences(run, option)) > _COMPARED[option.split()[0]][2]].tolist()
        for option, label in _options(run).items()
    }
    return {label: years for label, years in found.items() if years}


def _is_edited(run: Epidemic) -> bool:
    return _stored(run).get("fingerprint") != inputs_fingerprint(run.inputs)


def warnings(run: Epidemic) -> list[str]:
    """Only while the projection is still the file's: a scenario is meant to differ."""
    if not run.inputs.saved[STORED.id] or _is_edited(run) or not (found := _disagreements(run)):
        return []
    message = _(
        "The results that Spectrum stored do not follow from the file's inputs as spectrumpy models "
        "them: they disagree for {figures}. See Display > Compare with Spectrum."
    )
    return [message.format(figures="; ".join(found))]


def not_modelled(stored: Mapping[str, Any]) -> list[str]:
    return [_(line) for line in str(stored.get("not_modelled", "")).splitlines()]


def _summary_rows(run: Epidemic) -> Iterator[Row]:
    stored, disagreements = _stored(run), _disagreements(run)
    source = _("{file}, Spectrum {version}").format(
        file=stored.get("file"), version=stored.get("version")
    )
    yield Row(_("Imported from"), text=source)
    if _is_edited(run):
        yield Row(
            _("Note"), text=_("Inputs have been changed since, so differences are to be expected.")
        )
    for option, label in _options(run).items():
        differences = _differences(run, option)
        if np.isfinite(differences).any():
            at = int(np.nanargmax(np.abs(differences)))
            verdict = _("Disagree in {years}").format(
                years=describe_years(disagreements.get(label, ()))
            )
            figures = (Figure(values[at], 0) for values in pair(run, option))
            cells: list[Figure | str] = [
                str(run.inputs.years[at]),
                *figures,
                Figure(differences[at], 2),
            ]
            yield Row(label, (*cells, f"⚠ {verdict}" if label in disagreements else _("Agree")))
    for feature in not_modelled(stored):
        yield Row(_("Not modelled"), text=feature)


def _summary(cases: Sequence[Case], option: str) -> Table:
    columns = (
        _("Worst year"),
        "spectrumpy",
        "Spectrum",
        _("Difference (%)"),
        _("Verdict"),
    )
    return stacked(_("Compare with Spectrum"), "", columns, cases, _summary_rows)


def _years(cases: Sequence[Case]) -> range:
    return range(
        min(c.run.inputs.years.start for c in cases), max(c.run.inputs.years.stop for c in cases)
    )


def _chart(cases: Sequence[Case], option: str) -> Chart:
    years, series = _years(cases), []
    for case in cases:
        ours, theirs = (
            np.interp(years, case.run.inputs.years, each, np.nan, np.nan)
            for each in pair(case.run, option)
        )
        series += [
            Series(case.title, case.style, ours),
            Series(f"{case.title} (Spectrum)", case.style + 6, theirs),
        ]
    return Chart(
        _options(cases[0].run)[option],
        _("Compare with Spectrum"),
        _("people"),
        tuple(map(str, years)),
        series,
    )


def _yearly_rows(run: Epidemic, option: str) -> Iterator[Row]:
    ours, theirs = pair(run, option)
    columns = ours, theirs, ours - theirs, 100 * ratio(ours - theirs, theirs)
    for year, *values in zip(run.inputs.years, *columns, strict=True):
        yield Row(str(year), tuple(map(Figure, values, (0, 0, 0, 2))))


def _yearly(cases: Sequence[Case], option: str) -> Table:
    columns = "spectrumpy", "Spectrum", _("Difference"), _("Difference (%)")
    return stacked(
        _options(cases[0].run)[option],
        _("Year"),
        columns,
        cases,
        lambda run: _yearly_rows(run, option),
    )


MENU = Menu(
    "spectrum",
    N_("Compare with Spectrum"),
    exhibits=(
        Exhibit(
            N_("Summary of differences"),
            N_(
                "The largest difference from 1990 on, and the file's features that are not modelled."
            ),
            Shape.TABLE,
            _summary,
            needs=_stored,
            is_optional=True,
        ),
        Exhibit(
            N_("Both over time"),
            N_("Our results and Spectrum's."),
            Shape.YEARS,
            _chart,
            _options,
            False,
            _stored,
        ),
        Exhibit(
            N_("Differences by year"),
            N_("Our results less Spectrum's."),
            Shape.TABLE,
            _yearly,
            _options,
            False,
            _stored,
        ),
    ),
)
