"""Mother-to-child transmission and children's treatment from a .PJNZ."""

import numpy as np
from numpy.typing import NDArray

from spectrumpy.core.arrays import Array
from spectrumpy.core.projection import Projection
from spectrumpy.files.pjnz.adults import adjusted
from spectrumpy.files.pjnz.source import Source
from spectrumpy.text.i18n import N_

#: For each kind of mother, the column of `TransEffAssump` that holds the risk from breastfeeding:
#: that for a CD4 count under 350, or that for one above.
_BREASTFEEDING_COLUMN = [1, 1, 2, 1, 1, 1, 2, 2, 1, 1, 1]
_OPTIONS_A_B = [6, 7]
#: From this version cotrimoxazole takes effect in the year of its coverage.
_PROMPT_VERSION = 6.3
#: From this version the mothers who stop ART before delivery count. Earlier files may hold the figures.
_RETENTION_VERSION = 5.6


def _terminations_are_percents(source: Source) -> NDArray[np.bool_]:
    """By year. Some files of Spectrum 5.56 have four flags in all, and their figures are percents."""
    name = "PregTermAbortionPerNum"
    if [len(row) for row in source.data.figure_rows(name)] == [4]:
        return np.ones(len(source.years), dtype=bool)
    return source.yearly(name, {"MV2": 1}, 0)[0] > 0


def _mothers(source: Source, projection: Projection) -> None:
    data, take = source.data, source.take
    # No prophylaxis, a number and a percent for each of seven regimens, and at the end the drop-outs.
    table = source.yearly("ARVRegimen", {"MV3": 26, "MV2": 25})
    numbers, percents = table[1:15:2], table[2:15:2]
    total, moved = numbers.sum(axis=0), source.yearly("DP_TGX_PatientsReallocated", default=0)
    take(
        projection,
        "regimen_number",
        "ARVRegimen",
        numbers * np.maximum(total + moved, 0) / np.where(total > 0, total, 1),
    )
    percents = percents * (total == 0)
    take(
        projection,
        "regimen_percent",
        "ARVRegimen",
        percents * 100 / np.maximum(percents.sum(axis=0), 100.0),
    )
    take(projection, "postnatal_dropout", "ARVRegimen", table[[24, -1]])
    if source.version >= _RETENTION_VERSION:
        source.copy_yearly(projection, "retained_at_delivery", "PercentARTDelivery", {"MV": 2}, 100)
    else:
        take(projection, "retained_at_delivery", "PercentARTDelivery", 100)
    ended = source.yearly("PregTermAbortion", {"MV3": 1, "MV2": 1}, 0)
    is_percent = _terminations_are_percents(source)
    take(projection, "terminations_number", "PregTermAbortion", ended * ~is_percent)
    take(projection, "terminations_percent", "PregTermAbortion", ended * is_percent)
    source.copy_yearly(projection, "not_breastfeeding", "InfantFeedingOptions", {"MV": 36})
    risks = data.table("TransEffAssump", {"MV": 11}, 3)
    chosen = np.column_stack([risks[:, 0], risks[np.arange(11), _BREASTFEEDING_COLUMN]])
    chosen[_OPTIONS_A_B, 1] = 0
    take(projection, "mother_to_child_risk", "TransEffAssump", chosen)
    projection.notes["mother_to_child_risk"] += "\n" + N_(
        "Spectrum applies no risk from breastfeeding under options A and B."
    )


def _course(source: Source, projection: Projection) -> None:
    data, take = source.data, source.take
    name = "ChildAnnRateProgressLowerCD4"
    take(
        projection,
        "child_progression",
        name,
        np.pad(data.table(name, {"MV2": 2}, 18).reshape(6, 6), ((0, 0), (0, 1))),
    )
    name = "ChildDistNewInfectionsCD4"
    take(projection, "child_cd4_at_infection", name, data.table(name, {"MV": 1}, 7))
    take(
        projection,
        "child_mortality",
        "ChildMortByCD4NoART",
        data.table("ChildMortByCD4NoART", {"MV2": 12}, 7),
    )
    layouts = {"0to6": "MV2", "7to12": "MV", "GT12": "MV"}
    tables = [
        data.table(f"ChildMortByCD4WithART{time}", {suffix: 2}, 35)
        for time, suffix in layouts.items()
    ]
    take(projection, "child_art_mortality", "ChildMortByCD4WithART0to6", np.array(tables))
    trend = source.yearly("ChildMortalityRates", {"MV2": 4, "MV": 1}, 1) * data.number(
        "ChildMortalityRatesMultiplier", default=1
    )
    take(projection, "child_art_mortality_trend", "ChildMortalityRates", trend)
    projection.set(
        "cotrimoxazole_timing", "same_year" if source.version >= _PROMPT_VERSION else "next_year"
    )
    # By years on cotrimoxazole, without ART and with it.
    _unused, alone, with_art = 100 * data.table("EffectTreatChild", {"MV": 3}, 10)
    effect = np.array([alone[:5].mean(), with_art[0], with_art[1:5].mean()])
    take(projection, "cotrimoxazole_effect", "EffectTreatChild", effect)


def _entered(source: Source) -> tuple[Array, Array]:
    """[5, year] figures and whether each is a percent: cotrimoxazole, ART, and ART in three age bands."""
    name = "ChildTreatInputs2" if "ChildTreatInputs2" in source.data else "ChildTreatInputs"
    figures = source.yearly(name, {"MV": 5} if name.endswith("2") else {"MV3": 5, "MV": 2})
    flags = "ChildARTByAgeGroupPerNum"
    if flags in source.data and source.data.suffix(flags) != "MV":
        is_percent = source.yearly(flags, {"MV2": 5})
    else:
        older = [source.yearly(tag) for tag in ("CotrimPerNum", "ChildARTPerNum")]
        is_percent = np.concatenate([*older, source.yearly(flags, {"MV": 3}, 0)])
    figures, is_percent = (
        np.pad(table, ((0, 5 - len(table)), (0, 0))) for table in (figures, is_percent)
    )
    if name.endswith("2") and not source.data.number("ChildTreatInputType", default=0):
        figures[2:] = 0
    return figures, is_percent


def _treatment(source: Source, projection: Projection) -> None:
    take, name = source.take, "ChildTreatInputs"
    figures, is_percent = _entered(source)
    numbers, percents = (
        np.where(is_percent, 0, figures),
        np.where(is_percent, figures.clip(max=100), 0),
    )
    take(projection, "children_on_cotrimoxazole", name, numbers[0])
    take(projection, "children_on_cotrimoxazole_percent", name, percents[0])
    take(projection, "children_on_art_percent", name, percents[1])
    by_age = numbers[2:].sum(axis=0)
    total = adjusted(source, np.where(by_age > 0, by_age, numbers[1])[np.newaxis], "Child")[0]
    take(projection, "children_on_art", name, total)
    take(
        projection,
        "children_on_art_by_age",
        name,
        numbers[2:] * total / np.where(by_age > 0, by_age, 1),
    )
    source.copy_yearly(projection, "child_art_interruption", "PercLostFollowupChild", default=0)
    source.copy_yearly(projection, "child_eligible_age", "AgeHIVChildOnTreatment")
    # Four age groups' counts, and then their percents.
    take(
        projection,
        "child_cd4_threshold",
        "CD4ThreshHold",
        source.yearly("CD4ThreshHold", {"MV": 8})[[4, 5, 6, 3]],
    )
    source.copy_yearly(projection, "child_art_starts", "ChildARTDist", {"MV": 15})
    infected = source.yearly("NosocomialInfectionsByAge", {"MV": 3}, 0)
    infected[0] += source.yearly("NosocomialInfections", default=0)[0]
    take(projection, "nosocomial_infections", "NosocomialInfectionsByAge", infected)


def read_children(source: Source, projection: Projection) -> None:
    for read in (_mothers, _course, _treatment):
        read(source, projection)
