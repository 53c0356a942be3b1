"""What a .PJNZ uses that spectrumpy does not model. The texts are stored, and so are in English."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from spectrumpy.core.ages import AGE_COUNT
from spectrumpy.files.pjnz.adults import NEW_PATIENTS, NO_MEDIAN_VERSION, STARTING_RATE
from spectrumpy.files.pjnz.children import child_treatment
from spectrumpy.files.pjnz.source import NEWEST_VERSION, Source
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_

#: From these versions children are infected as here, and ART is no longer entered by month.
_KNOWN_TRANSMISSION_VERSION, _NO_MONTHS_VERSION = 5.7, 6.28
_RISING_CD4 = N_("A yearly rise in the CD4 count on ART")
#: (tag, the figure that means it is not used, the feature).
_FEATURES = (
    ("RegionalAdjustPopCBState", 0, N_("Rescaling of the population to outside totals")),
    ("CountryProjBigPop", 0, N_("Rescaling of a region's population to a share of the country's")),
    ("ARTCovByAge", 0, N_("ART coverage entered by age")),
    ("IncCD4FirstYrWithART", 0, _RISING_CD4),
    ("IncCD4SubYrWithART", 0, _RISING_CD4),
    ("UseLeapfrog", 0, N_("The leapfrog engine, apart from its rule for ART entered as a percent")),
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
    ".HA": N_("Goals ASM, which may have set the file's incidence and treatment"),
    ".RN": N_("The Resource Needs model"),
    **dict.fromkeys((".FP", ".FP4"), N_("FamPlan, which may have set the file's fertility")),
    ".CS": N_("LiST, which may have changed the file's child mortality"),
    ".TI": N_("TIME (tuberculosis)"),
    ".SHINY90": N_(
        "The Shiny90 model. Its figures for knowledge of status are read, and not refitted"
    ),
    ".DPUAD": N_("Spectrum's own uncertainty analysis"),
}


def goals_has_no_epidemic(source: Source) -> bool:
    """Goals replaces AIM's incidence with its own, which is none if it is never seeded."""
    pulse = source.goals.any_figures("InitialPulse")
    return pulse.size > 0 and not pulse.any()


def _by_version(source: Source) -> Iterator[str]:
    figures = source.data.any_figures
    if source.version < _KNOWN_TRANSMISSION_VERSION and figures("IncidenceByFit").any():
        yield N_("Mother-to-child transmission as in Spectrum 5.63 and earlier, so children differ")
    if source.version >= NO_MEDIAN_VERSION and figures("MedCD4CountInit").any():
        yield N_("The median CD4 count at the start of ART")
    # December's figure is the year's own.
    months = [figure for row in source.data.figure_rows("AdultARTByMonth") for figure in row[:-1]]
    if source.version < _NO_MONTHS_VERSION and max(months, default=0) > 0:
        yield N_("Adult ART entered by month for 2020-2021")
    if source.version >= NEWEST_VERSION:
        yield N_("Whatever is new since Spectrum 6.4, the last that spectrumpy was checked on")


def _by_content(source: Source) -> Iterator[str]:
    selection = source.data.any_figures("ARTCoverageSelection")
    if not np.isin(selection, (0, NEW_PATIENTS, STARTING_RATE)).all():
        yield N_("Adult ART entered by CD4 count or by risk group")
    with suppress(InputError):
        figures, is_percent = child_treatment(source)
        if (figures * is_percent)[2:].any():
            yield N_("Child ART entered as a percent of each age group")
    with suppress(InputError):
        if source.yearly("HIVBySingleAge", {"MV2": 2 * AGE_COUNT})[:, 0].any():
            yield N_("People who already have HIV in the first year")


def not_modelled(source: Source) -> Iterator[str]:
    if goals_has_no_epidemic(source):
        yield N_(
            "Goals is on and starts no epidemic, so AIM is switched off here. Its inputs are kept."
        )
    for tag, unused, text in _FEATURES:
        if (source.data.any_figures(tag) != unused).any():
            yield text
    yield from _by_version(source)
    yield from _by_content(source)
    yield from (text for ending, text in _MEMBERS.items() if ending in source.members)
    message = N_("The tag {tag}, which cannot be read. The epidemic does not depend on it.")
    yield from (message.format(tag=tag) for tag in source.skipped)
