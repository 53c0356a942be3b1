"""A .PJNZ as a projection, with Spectrum's own results kept beside it for comparison only."""

from pathlib import Path

from spectrumpy.core.projection import Projection
from spectrumpy.files.disk import read_bytes
from spectrumpy.files.pjnz.adults import read_adults
from spectrumpy.files.pjnz.cascade import read_cascade
from spectrumpy.files.pjnz.children import read_children
from spectrumpy.files.pjnz.demography import read_demography
from spectrumpy.files.pjnz.features import goals_has_no_epidemic, not_modelled
from spectrumpy.files.pjnz.source import Source, digest
from spectrumpy.files.pjnz.stored import stored_results
from spectrumpy.files.pjnz.surveys import read_surveys
from spectrumpy.models import MODULES
from spectrumpy.models.aim.displays.spectrum import STORED, as_imported
from spectrumpy.models.demography.countries import countries
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _
from spectrumpy.text.words import plain

SUFFIX = ".pjnz"


def _title(file_name: str, country: str) -> str:
    """The country and the file's name. The name that Spectrum stores is often an old path."""
    name = " ".join(Path(file_name).stem.replace("_", " ").split()) or file_name
    if plain(name).startswith((plain(country), plain(_(country)))):
        return name[0].upper() + name[1:]
    return f"{_(country)}: {name}"


def _projection(source: Source) -> Projection:
    code = next(iter(source.general.texts("Projection Parameters")), "")
    country = next((each for each in countries() if str(each.number) == code), None)
    title = _title(source.name, country.name if country else "")
    projection = Projection(MODULES, title, source.years.start, source.years[-1])
    projection.set("method", "cd4")
    read_demography(source, projection)
    if "IncidenceByFit" in source.data or "HAARTBySex" in source.data:
        projection.activate(["aim"])
        read_children(source, projection)
        read_adults(source, projection)
        read_cascade(source, projection)
        read_surveys(source, projection)
        projection.set("orphan_deaths", "spectrum")
    if country:
        projection.origin["place"] = country.code
    # The region's name and its code, or the code 0 alone.
    region = source.general.texts("Projection Parameters - Subnational Region Name2")
    if len(region) > 1 and region[0]:
        projection.origin["region"] = region[0]
    record = {
        "file": source.name,
        "version": source.version_text,
        "first_year": source.years.start,
        "not_modelled": "\n".join(dict.fromkeys(not_modelled(source))),
        "digest": digest(source.data_member),
        "is_stale": source.is_stale,
    }
    projection.set(STORED.id, {**stored_results(source), **record, **as_imported(projection)})
    if goals_has_no_epidemic(source):
        projection.activate([])
    return projection


def imported(content: bytes, name: str) -> tuple[Source, Projection]:
    try:
        source = Source(content, name)
        return source, _projection(source)
    except InputError as error:
        message = _("{file} cannot be opened. {cause}")
        raise InputError(message.format(file=name, cause=error)) from None


def read_pjnz(path: Path) -> Projection:
    return imported(read_bytes(path), path.name)[1]
