"""Making, opening and saving projections."""

from collections.abc import Iterable, Sequence
from os import PathLike
from pathlib import Path

from spectrumpy.api.scenarios import remember_treatment
from spectrumpy.core.projection import Projection
from spectrumpy.core.years import Yearly
from spectrumpy.files import project_file
from spectrumpy.files.pjnz.reader import SUFFIX as PJNZ
from spectrumpy.files.pjnz.reader import read_pjnz
from spectrumpy.files.surveillance import epp
from spectrumpy.files.workbook.reader import read_workbook
from spectrumpy.files.workbook.writer import write_workbook
from spectrumpy.models import MODULES
from spectrumpy.models.aim.displays.spectrum import not_modelled
from spectrumpy.models.demography.countries import find_country
from spectrumpy.models.demography.inputs.easyproj import load_country
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _

FileName = str | PathLike[str]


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
    if is_import(path):
        return remember_treatment(epp.with_surveillance(read_pjnz(Path(path)), Path(path)))
    return project_file.load(Path(path))


def is_import(path: FileName) -> bool:
    return Path(path).suffix.lower() == PJNZ


def is_workbook(path: FileName) -> bool:
    return Path(path).suffix.lower() == ".xlsx"


def import_summary(projection: Projection) -> list[str]:
    """For a projection imported from Spectrum: each feature of the file that is not modelled."""
    return [*not_modelled(projection.get("spectrum_results")), *epp.remarks(projection)]


def save_projection(projection: Projection, path: FileName) -> None:
    if is_import(path):
        raise InputError(
            _(
                "{file}: a Spectrum file cannot be written without its original. Save as .spectrumpy."
            ).format(file=Path(path).name)
        )
    (write_workbook if is_workbook(path) else project_file.save)(projection, Path(path))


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
        "surveillance_fit",
        "seed_prevalence",
        "baseline",
        "knows_status_number",
        "viral_load_tested",
        "viral_load_suppressed",
    ):
        twin.reset(input_id)
        twin.notes.pop(input_id, None)
    return twin
