"""The jobs that the window, the command line and users' scripts share. docs/api.md names them."""

import json
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, count
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from spectrumpy.core.arrays import interpolate_rows
from spectrumpy.core.errors import InputError
from spectrumpy.core.i18n import N_, _
from spectrumpy.core.module import Progress
from spectrumpy.core.projection import Projection
from spectrumpy.core.ranges import Ranges, estimate_ranges
from spectrumpy.core.records import Records
from spectrumpy.core.resources import resource
from spectrumpy.core.years import Yearly
from spectrumpy.files import project_file
from spectrumpy.files.coverage import read_coverage_table
from spectrumpy.files.pjnz.reader import SUFFIX as PJNZ
from spectrumpy.files.pjnz.reader import read_pjnz
from spectrumpy.files.prevalence import read_curve
from spectrumpy.files.records import matches, take_records
from spectrumpy.files.spreadsheets import is_excel, write_tidy
from spectrumpy.files.workbook.reader import read_workbook
from spectrumpy.files.workbook.writer import write_workbook
from spectrumpy.models import MODULES
from spectrumpy.models.aim.curve import Curve, take_curve
from spectrumpy.models.aim.spectrum import not_modelled
from spectrumpy.models.demography.countries import find_country
from spectrumpy.models.demography.easyproj import load_country
from spectrumpy.models.hepatitis_b import coverage
from spectrumpy.models.hepatitis_b.simulation import simulate

FileName = str | PathLike[str]
TABLE_PATTERNS = "*.csv *.xlsx *.xlsm *.txt *.tsv"


def new_projection(
    first_year: int,
    last_year: int,
    *,
    country: str | None = None,
    variant: str = "medium",
    title: str | None = None,
    modules: Iterable[str] = ("aim",),
) -> Projection:
    """A projection with EasyProj's demography for `country`, or a blank one."""
    name = N_("Untitled") if country is None else find_country(country).name
    projection = Projection(MODULES, title or name, first_year, last_year)
    projection.activate(modules)
    if country is not None:
        load_country(projection, country, variant)
    return projection


def open_projection(path: FileName) -> Projection:
    """A .spectrumpy file, an .xlsx workbook of inputs, or a Spectrum .PJNZ, which is imported."""
    if is_workbook(path):
        return read_workbook(Path(path))
    return read_pjnz(Path(path)) if is_import(path) else project_file.load(Path(path))


def is_import(path: FileName) -> bool:
    return Path(path).suffix.lower() == PJNZ


def is_workbook(path: FileName) -> bool:
    return Path(path).suffix.lower() == ".xlsx"


def import_summary(projection: Projection) -> list[str]:
    """For a projection imported from Spectrum: each feature of the file that is not modelled."""
    return not_modelled(projection.get("spectrum_results"))


def save_projection(projection: Projection, path: FileName) -> None:
    if is_import(path):
        raise InputError(
            _("{file}: Spectrum's files cannot be written. Save as .spectrumpy.").format(
                file=Path(path).name
            )
        )
    (write_workbook if is_workbook(path) else project_file.save)(projection, Path(path))


def read_prevalence(projection: Projection, path: FileName, *, unit: str = "") -> list[str]:
    """Take adult prevalence from an EPP .SPT, CSV or Excel file. Returns notices for the user.
    A refused file changes nothing. `unit` says whether small figures are a "percent" or a "fraction"."""
    curve = read_curve(Path(path), projection.country, unit)
    try:
        take_curve(projection.copy(), curve)
    except InputError as error:
        raise InputError(f"{curve.source}: {error}") from None
    return take_curve(projection, curve)


def read_table(projection: Projection, input_id: str, path: FileName) -> list[str]:
    """Replace a list, such as `mot_groups`, by the rows of a CSV or Excel table whose headings
    name its columns. Returns notices. A refused file changes nothing."""
    item = projection.declaration(input_id)
    if not isinstance(item, Records) or item.given:
        raise InputError(_("{input} cannot be read from a table.").format(input=_(item.label)))
    return take_records(projection, item, matches(Path(path), item)[0])


def read_coverage(projection: Projection, path: FileName) -> list[str]:
    """Replace hepatitis B vaccine coverage by that of WHO and UNICEF's workbook. Returns notices.
    A refused file changes nothing."""
    percents, name = read_coverage_table(Path(path)), Path(path).name
    projection.set("hbv_workbook", coverage.packed(percents))
    for vaccine in coverage.VACCINES:
        projection.reset(f"hbv_{vaccine}")
        projection.notes[f"hbv_{vaccine}"] = N_("Read from {file}.").format(file=name)
    three, birth = np.isfinite(percents).any(axis=2).sum(axis=1)
    message = _("Countries read from {file}: {three} for three doses, {birth} for the birth dose.")
    return [message.format(file=name, three=three, birth=birth)]


@dataclass(frozen=True)
class Reader:
    """A button of an editor that fills inputs from a file."""

    label: str
    help: str
    kind: str
    patterns: str
    #: (projection, path) to notices.
    read: Callable[..., list[str]]


_COVERAGE = Reader(
    N_("Read WHO/UNICEF coverage…"),
    N_("The workbook's sheets HEPB3 and HEPBB replace the coverage of both vaccines."),
    N_("Table"),
    TABLE_PATTERNS,
    read_coverage,
)
#: By the id of the tab that they stand on.
READERS = {
    "prevalence": (
        Reader(
            N_("Read from EPP file…"),
            N_("An .SPT file. Its sub-epidemics go to the Regions tab."),
            N_("EPP output"),
            "*.spt *.SPT",
            read_prevalence,
        ),
        Reader(
            N_("Read from CSV or Excel…"),
            N_("Years and prevalence, by region if you wish, or a UNAIDS table of countries."),
            N_("Table"),
            TABLE_PATTERNS,
            read_prevalence,
        ),
    ),
    "hbv_hepb3": (_COVERAGE,),
    "hbv_birth_dose": (_COVERAGE,),
}


def write_results(
    projections: Sequence[Projection], path: FileName, *, draws: int = 0, seed: int = 1
) -> None:
    """Write every indicator as one tidy .csv or .xlsx table, with bounds if `draws` is given."""
    is_excel(Path(path))
    titles = distinct_titles(projection.title for projection in projections)
    write_tidy(
        Path(path),
        {
            title: each.results().rows(estimate_ranges(each, draws, seed) if draws else None)
            for title, each in zip(titles, projections, strict=True)
        },
    )


def distinct_titles(titles: Iterable[str]) -> list[str]:
    """A repeated title is numbered, so that the projections' results can be told apart."""
    distinct: list[str] = []
    for title in titles:
        candidates = chain([title], (f"{title} ({number})" for number in count(2)))
        distinct.append(next(name for name in candidates if name not in distinct))
    return distinct


def restore_defaults(projection: Projection, input_ids: Sequence[str]) -> None:
    """Put inputs back as they were in a new projection: EasyProj's figures, or the defaults."""
    fresh = projection.copy()
    fresh.reset(*input_ids)
    fresh.notes.clear()
    if "country" in projection.origin:
        load_country(
            fresh, projection.origin["country"], projection.origin.get("variant", "medium")
        )
    projection.reset(*input_ids)
    for input_id in input_ids:
        projection.notes.pop(input_id, None)
        stored = fresh.stored(input_id)
        if isinstance(stored, Yearly):
            projection.set_yearly(input_id, stored.years, stored.values)
        elif stored is not None:
            projection.set(input_id, stored)
        if input_id in fresh.notes:
            projection.notes[input_id] = fresh.notes[input_id]


def without_aids(projection: Projection) -> Projection:
    """The same projection with no epidemic."""
    twin = projection.copy()
    twin.title = _("{title}, no AIDS").format(title=projection.title)
    twin.set("epidemic_start", projection.get("epidemic_start"))
    for input_id in (
        "adult_prevalence",
        "adult_incidence",
        "regional_prevalence",
        "nosocomial_infections",
        "spectrum_results",
    ):
        twin.reset(input_id)
        twin.notes.pop(input_id, None)
    return twin


def ranges_of_saved(content: bytes, draws: int, seed: int, progress: Progress) -> Ranges:
    """`estimate_ranges` for a background process, which is sent the projection as a file."""
    return estimate_ranges(project_file.from_bytes(content, ""), draws, seed, progress)


def task_on_saved(content: bytes, task_id: str, progress: Progress) -> tuple[bytes, list[str]]:
    """Run a task in a background process. Returns the projection as a file, and the inputs set."""
    before = project_file.from_bytes(content, "")
    after = before.copy()
    run_task(after, task_id, progress)
    return project_file.to_bytes(after), sorted(after.changed_inputs(before))


def run_task(projection: Projection, name: str, progress: Progress | None = None) -> None:
    """Run one of the active modules' long calculations, such as a calibration."""
    tasks = {task.id: task for module in projection.active_modules for task in module.tasks}
    if name not in tasks:
        message = _("There is no calculation “{name}”. The calculations are: {known}.")
        raise InputError(message.format(name=name, known=", ".join(tasks) or "–"))
    tasks[name].run(projection, progress or (lambda done, total: None))


def examples() -> dict[str, dict[str, Any]]:
    files = sorted(resource("examples").glob("*.json"))
    recipes = {file.stem: json.loads(file.read_text(encoding="utf-8")) for file in files}
    return dict(sorted(recipes.items(), key=lambda pair: "simulated_hepatitis_b" in pair[1]))


def open_example(name: str) -> Projection:
    recipes = examples()
    if name.lower() not in recipes:
        message = _("There is no example “{name}”. The examples are: {known}.")
        raise InputError(message.format(name=name, known=", ".join(recipes)))
    recipe = recipes[name.lower()]
    projection = new_projection(
        *recipe["years"],
        country=recipe.get("country"),
        title=recipe["title"],
        modules=recipe.get("modules", ["aim"]),
    )
    if "prevalence" in recipe:
        curve = {int(year): percent for year, percent in recipe["prevalence"].items()}
        take_curve(projection, Curve(recipe["prevalence_source"], curve))
    for input_id, value in recipe["inputs"].items():
        projection.set(input_id, value, follow_names=False)
    projection.notes |= recipe.get("notes", {})
    for input_id, points in recipe.get("illustrative", {}).items():
        values = interpolate_rows(
            projection.years, [*map(int, points)], np.array([*points.values()], float)
        )
        projection.set(input_id, values.T)
        projection.notes[input_id] = N_("Made up for this example. Not programme data.")
    if "simulated_hepatitis_b" in recipe:
        simulate(projection, **recipe["simulated_hepatitis_b"])
        run_task(projection, "hbv_fit")
    return projection
