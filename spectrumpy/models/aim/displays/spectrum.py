"""Our results beside those that Spectrum stored in the file that a projection was imported from."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from spectrumpy.core.ages import ages_of
from spectrumpy.core.arrays import Array, ratio
from spectrumpy.core.cautions import minor, serious
from spectrumpy.core.content import Chart, Figure, Row, Series, Table
from spectrumpy.core.exhibits import Case, Exhibit, Shape, stacked
from spectrumpy.core.indicators import Menu
from spectrumpy.core.inputs import Choice, Quantity, SavedResult
from spectrumpy.core.projection import Projection
from spectrumpy.core.snapshot import Inputs
from spectrumpy.core.years import describe_years
from spectrumpy.models.aim.inputs import cascade, impacts, scenario, uncertainty
from spectrumpy.models.aim.run.epidemic import Epidemic
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _, note_text
from spectrumpy.text.numbers import format_number

STORED = SavedResult(
    id="spectrum_results",
    label=N_("Spectrum's results"),
    help=N_(
        "What Spectrum stored in the imported file. It is only compared with, and never calculated from."
    ),
)


class _Compared(NamedTuple):
    label: str
    #: How far apart in percent the two may be and still agree.
    tolerance: float
    #: The run's attribute, or the kind of orphan.
    source: str
    #: In the order of the stored rows.
    ages: tuple[str, ...] = ("0-14", "15+")


_ORPHAN_AGES = ("0-17",)
_COMPARED = {
    "plhiv": _Compared(N_("People living with HIV"), 5, "plhiv"),
    "new_infections": _Compared(N_("New HIV infections"), 5, "infections"),
    "aids_deaths": _Compared(N_("AIDS deaths"), 5, "aids_deaths"),
    "on_art": _Compared(N_("Receiving ART"), 10, "on_art"),
    "population": _Compared(N_("Population"), 1, "population"),
    "orphans_total_aids": _Compared(N_("All AIDS orphans"), 10, "total_aids", _ORPHAN_AGES),
    "orphans_maternal": _Compared(N_("Maternal orphans"), 10, "maternal", _ORPHAN_AGES),
    "orphans_paternal": _Compared(N_("Paternal orphans"), 10, "paternal", _ORPHAN_AGES),
    "orphans_dual": _Compared(N_("Dual orphans"), 10, "dual", _ORPHAN_AGES),
}
#: Smaller figures, and earlier years, are not judged.
_FEWEST, _FROM_YEAR = 100, 1990
#: The inputs behind the fingerprint of a projection that does not list its own.
_WATCHED = (
    "method driver adult_incidence incidence_adjustment art_number art_percent "
    "base_population total_fertility regimen_number regimen_percent children_on_art"
)
#: These change none of the figures compared, or orphans alone.
_UNWATCHED_TABS = (
    *cascade.EDITOR.tabs,
    *uncertainty.EDITOR.tabs,
    impacts.TUBERCULOSIS,
    impacts.LABOUR,
    impacts.ORPHANS,
)


def _fingerprint(inputs: Inputs, input_ids: Sequence[str]) -> str:
    """Of the arrays' bytes, which is quick enough to take at every calculation."""
    digest = hashlib.sha256()
    for name in input_ids:
        if name in inputs.quantities:
            digest.update((inputs[name] + 0.0).astype("<f8").tobytes())
        digest.update(inputs.choices.get(name, "").encode())
    return digest.hexdigest()[:20]


def as_imported(projection: Projection) -> dict[str, str]:
    """What tells later whether the projection is still the file's."""
    unwatched = {item.id for tab in _UNWATCHED_TABS for item in tab.inputs}
    items = (item for module in projection.active_modules for item in module.inputs)
    watched = [
        item.id
        for item in items
        if isinstance(item, Quantity | Choice)
        and projection.applies(item)
        and item.id not in unwatched
    ]
    return {"watched": " ".join(watched), "fingerprint": _fingerprint(projection.inputs(), watched)}


def _stored(run: Epidemic) -> Mapping[str, Any]:
    if not (stored := run.inputs.saved[STORED.id]):
        raise InputError(_("It was not imported from a Spectrum file."))
    return stored


def _is_edited(run: Epidemic) -> bool:
    stored = _stored(run)
    if run.inputs.meets(scenario.IS_SCENARIO):
        return True
    if "watched" not in stored:
        return stored.get("fingerprint") != run.inputs.fingerprint(*_WATCHED.split())
    return stored.get("fingerprint") != _fingerprint(run.inputs, str(stored["watched"]).split())


def _options(run: Epidemic) -> dict[str, str]:
    return {
        f"{name} {age}": f"{_(compared.label)}, {age}"
        for name, compared in _COMPARED.items()
        if name in _stored(run)
        for age in reversed(compared.ages)
    }


def pair(run: Epidemic, option: str) -> tuple[Array, Array]:
    """Ours and Spectrum's over the projection's years, with NaN outside the file's."""
    name, age = option.split()
    stored, compared, years = _stored(run), _COMPARED[name], np.array(run.inputs.years)
    if compared.ages == _ORPHAN_AGES:
        ours = run.orphans[compared.source][0].sum(axis=-1)
    else:
        ours = getattr(run, compared.source)[0, :, :, ages_of(age)].sum(axis=(1, 2))
    if name not in stored:
        return ours, np.full(len(years), np.nan)
    theirs = stored[name][compared.ages.index(age)]
    known = int(stored["first_year"]) + np.arange(len(theirs))
    return ours, np.interp(years, known, theirs, left=np.nan, right=np.nan)


def _differences(run: Epidemic, option: str) -> Array:
    """In percent of Spectrum's figure; NaN where both are too small to judge."""
    ours, theirs = pair(run, option)
    is_judged = (np.maximum(ours, theirs) >= _FEWEST) & (np.array(run.inputs.years) >= _FROM_YEAR)
    return np.where(is_judged, 100 * (ours - theirs) / np.maximum(theirs, _FEWEST), np.nan)


def _years_apart(run: Epidemic, option: str) -> list[int]:
    is_apart = np.abs(_differences(run, option)) > _COMPARED[option.split()[0]].tolerance
    return np.array(run.inputs.years)[is_apart].tolist()


def _counts_own_orphans(run: Epidemic) -> bool:
    return run.inputs.choices["orphan_deaths"] != "spectrum"


def _disagreements(run: Epidemic) -> Iterator[str]:
    for option, label in _options(run).items():
        if option.startswith("orphans") and _counts_own_orphans(run):
            continue
        if years := _years_apart(run, option):
            differences = _differences(run, option)
            worst = differences[np.nanargmax(np.abs(differences))]
            text = (
                _("{figure}: up to {percent}% higher here, in {years}")
                if worst > 0
                else _("{figure}: up to {percent}% lower here, in {years}")
            )
            percent = format_number(abs(worst), int(abs(worst) < 20))
            yield text.format(figure=label, percent=percent, years=describe_years(years))


def staleness(stored: Mapping[str, Any]) -> list[str]:
    """The warning for a file whose inputs spectrumpy wrote, if it is one."""
    message = minor(
        _("Spectrum's stored results are stale"),
        _(
            "The results stored in {file} are stale: its inputs were edited in spectrumpy after "
            "Spectrum last calculated them. Reproject it in Spectrum."
        ),
        STORED.id,
    )
    return [message.format(file=stored.get("file"))] if np.any(stored.get("is_stale")) else []


def warnings(run: Epidemic) -> list[str]:
    """Differences count only while the projection is still the file's: a scenario is meant to differ."""
    stored = run.inputs.saved[STORED.id]
    if not stored or staleness(stored):
        return staleness(stored)
    if _is_edited(run) or not (found := list(_disagreements(run))):
        return []
    message = serious(
        _("Results differ from Spectrum's"),
        _(
            "The results that Spectrum stored do not follow from the file's inputs as spectrumpy models "
            "them. {figures}. See Display > Compare with Spectrum."
        ),
        STORED.id,
    )
    return [message.format(figures="; ".join(found))]


def not_modelled(stored: Mapping[str, Any]) -> list[str]:
    return note_text(str(stored.get("not_modelled", ""))).splitlines()


def _notes(run: Epidemic) -> Iterator[str]:
    yield from staleness(_stored(run))
    if _is_edited(run):
        yield _("Inputs have been changed since, so differences are to be expected.")
    if "orphans_dual" in _stored(run) and _counts_own_orphans(run):
        yield _(
            "Orphans here come from the projection's own deaths, which are fewer than Spectrum uses."
        )


def _summary_rows(run: Epidemic) -> Iterator[Row]:
    stored = _stored(run)
    source = _("{file}, Spectrum {version}").format(
        file=stored.get("file"), version=stored.get("version")
    )
    yield Row(_("Imported from"), text=source)
    yield from (Row(_("Note"), text=note) for note in _notes(run))
    for option, label in _options(run).items():
        differences = _differences(run, option)
        if np.isfinite(differences).any():
            at, years = int(np.nanargmax(np.abs(differences))), _years_apart(run, option)
            apart = _("Disagree in {years}").format(years=describe_years(years))
            figures = (Figure(values[at], 0) for values in pair(run, option))
            cells: list[Figure | str] = [
                str(run.inputs.years[at]),
                *figures,
                Figure(differences[at], 2),
            ]
            yield Row(label, (*cells, f"⚠ {apart}" if years else _("Agree")))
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
