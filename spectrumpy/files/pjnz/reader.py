"""A .PJNZ as a projection, with Spectrum's own results kept beside it for comparison only."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np

from spectrumpy.core.ages import ADULTS, AGE_COUNT, CHILDREN
from spectrumpy.core.arrays import Array
from spectrumpy.core.projection import Projection
from spectrumpy.files.disk import read_bytes
from spectrumpy.files.pjnz.adults import read_adults
from spectrumpy.files.pjnz.cascade import read_cascade
from spectrumpy.files.pjnz.children import read_children
from spectrumpy.files.pjnz.demography import population, read_demography
from spectrumpy.files.pjnz.source import NEWEST_VERSION, Source
from spectrumpy.files.pjnz.surveys import read_surveys
from spectrumpy.models import MODULES
from spectrumpy.models.aim.displays.spectrum import inputs_fingerprint
from spectrumpy.models.demography.countries import countries
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _

SUFFIX = ".pjnz"

#: (tag, the figure that means it is not used, the feature).
_FEATURES = (
    ("RegionalAdjustPopCBState", 0, N_("Rescaling of the population to outside totals")),
    (
        "ARTCoverageSelection",
        0,
        N_("Adult ART entered other than by sex (by CD4 count, risk group or rate of starting)"),
    ),
    ("MedCD4CountInit", 0, N_("The median CD4 count at the start of ART")),
    ("HIVMigrantsByAgeSex", 0, N_("Migrants with HIV entered by age and sex")),
    ("COVID19DeathRate", 0, N_("Deaths from COVID-19")),
    (
        "IncreasedLikelihoodOfReinit",
        1,
        N_("A higher chance of restarting ART after an interruption"),
    ),
    (
        "ChildIncreasedLikelihoodOfReinit",
        1,
        N_("A higher chance of restarting ART after an interruption"),
    ),
    ("OffARTMortRateMultiplier", 1, N_("Other mortality for those who have interrupted ART")),
    ("ChildOffARTMortRateMultiplier", 1, N_("Other mortality for those who have interrupted ART")),
    ("PrEPForPregnantWomen", 0, N_("PrEP for pregnant and breastfeeding women")),
    ("UseUrban", 0, N_("The urban and rural projection")),
)
_MEMBERS = {
    ".HV": N_("Goals, which may have set the file's incidence and treatment"),
    ".RN": N_("The Resource Needs model"),
    ".FP": N_("FamPlan, which may have set the file's fertility"),
    ".CS": N_("LiST, which may have changed the file's child mortality"),
    ".TI": N_("TIME (tuberculosis)"),
    ".SHINY90": N_("Knowledge of HIV status (Shiny90)"),
    ".DPUAD": N_("Spectrum's own uncertainty analysis"),
}


def _goals_has_no_epidemic(source: Source) -> bool:
    """Goals replaces AIM's incidence with its own, which is none if it is never seeded."""
    pulse = source.goals.any_figures("InitialPulse")
    return pulse.size > 0 and not pulse.any()


def _not_modelled(source: Source) -> Iterator[str]:
    if _goals_has_no_epidemic(source):
        yield N_(
            "Goals is on and starts no epidemic, so AIM is switched off here. Its inputs are kept."
        )
    yield from (
        text for tag, unused, text in _FEATURES if (source.data.any_figures(tag) != unused).any()
    )
    yield from (text for ending, text in _MEMBERS.items() if ending in source.members)
    if source.version >= NEWEST_VERSION:
        yield N_("Whatever is new since Spectrum 6.4, the last that spectrumpy was checked on")
    with suppress(InputError):
        if source.yearly("HIVBySingleAge", {"MV2": 2 * AGE_COUNT})[:, 0].any():
            yield N_("People who already have HIV in the first year")


def _stored(source: Source) -> dict[str, Array]:
    """[children or adults, year] by indicator. A result in an unknown layout is left out."""

    def by_age(table: Array) -> Array:
        people = table.reshape(2, AGE_COUNT, -1).sum(axis=0)
        return np.array([people[CHILDREN].sum(axis=0), people[ADULTS].sum(axis=0)])

    def by_band(table: Array) -> Array:
        """All ages and then the five-year bands, each for both sexes, males and females."""
        both = table[3::3]
        return np.array([both[:3].sum(axis=0), both[3:].sum(axis=0)])

    found = {"population": by_age(population(source))}
    for indicator, name, layouts, summed in (
        ("plhiv", "HIVBySingleAge", {"MV2": 2 * AGE_COUNT}, by_age),
        ("new_infections", "NewInfections", {"MV": 54}, by_band),
        ("aids_deaths", "AidsDeathsByAge", {"MV2": 2 * AGE_COUNT}, by_age),
        ("on_art", "OnART", {"MV": 54}, by_band),
    ):
        with suppress(InputError):
            found[indicator] = summed(source.yearly(name, layouts))
    return found


def _projection(source: Source) -> Projection:
    title = next(iter(source.general.texts("Projection Name")), "") or Path(source.name).stem
    projection = Projection(MODULES, title, source.years.start, source.years[-1])
    projection.set("method", "cd4")
    read_demography(source, projection)
    if "IncidenceByFit" in source.data or "HAARTBySex" in source.data:
        projection.activate(["aim"])
        read_adults(source, projection)
        read_children(source, projection)
        read_cascade(source, projection)
        read_surveys(source, projection)
        projection.set("orphan_deaths", "spectrum")
    code = next(iter(source.general.texts("Projection Parameters")), "")
    for country in countries():
        if str(country.number) == code:
            projection.origin["place"] = country.code
    record = {
        "file": source.name,
        "version": source.version_text,
        "first_year": source.years.start,
        "not_modelled": "\n".join(dict.fromkeys(_not_modelled(source))),
        "fingerprint": inputs_fingerprint(projection.inputs()),
    }
    projection.set("spectrum_results", {**_stored(source), **record})
    if _goals_has_no_epidemic(source):
        projection.activate([])
    return projection


def read_pjnz(path: Path) -> Projection:
    content = read_bytes(path)
    try:
        return _projection(Source(content, path.name))
    except InputError as error:
        raise InputError(
            _("{file} cannot be opened. {cause}").format(file=path.name, cause=error)
        ) from None
