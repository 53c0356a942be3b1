"""Mother-to-child transmission and children's treatment from a .PJNZ."""

import numpy as np
from numpy.typing import NDArray

from spectrumpy.core.arrays import Array
from spectrumpy.core.projection import Projection
from spectrumpy.files.pjnz.adults import adjusted, has_any, has_child_art
from spectrumpy.files.pjnz.source import Source
from spectrumpy.text.i18n import N_

#: For each kind of mother, the column of `TransEffAssump` that holds the risk from breastfeeding:
#: that for a CD4 count under 350, or that for one above.
_BREASTFEEDING_COLUMN = [1, 1, 2, 1, 1, 1, 2, 2, 1, 1, 1]
_OPTIONS_A_B = [6, 7]
#: From this version cotrimoxazole takes effect in the year of its coverage.
_PROMPT_VERSION = 6.3
#: From this version more women on PMTCT than births to women with HIV change transmission.
_EXCESS_VERSION = 5.7
#: By the version from which they hold. Those before 5.7 are not known, and are nearest to 6.0's.
_BREASTFEEDING_RULES = {6.3: "6.3", 6.0: "6.0", 5.7: "5.7", 0: "6.0"}
#: `ARVRegimen` has no prophylaxis, a number and a percent for each of seven regimens, and a total;
#: the same for options A and B after the birth; and the monthly drop-outs from those and from ART.
REGIMEN_LAYOUTS = {"MV3": 26, "MV2": 25}
NUMBERS, PERCENTS = list(range(1, 15, 2)), list(range(2, 15, 2))
#: `CD4ThreshHold` has four age groups' counts, and then their percents.
THRESHOLD_ROWS = [4, 5, 6, 3]
POSTNATAL_ROWS = {
    "postnatal_number": [17, 19],
    "postnatal_percent": [18, 20],
    "postnatal_option_dropout": [22, 23],
}
#: From this version the mothers who stop ART before delivery count. Earlier files may hold the figures.
_RETENTION_VERSION = 5.6


def _terminations_are_percents(source: Source) -> NDArray[np.bool_]:
    """By year. Some files of Spectrum 5.56 have four flags in all, and their figures are percents."""
    name = "PregTermAbortionPerNum"
    if [len(row) for row in source.data.figure_rows(name)] == [4]:
        return np.ones(len(source.years), dtype=bool)
    return source.yearly(name, {"MV2": 1}, 0)[0] > 0


def _rules(source: Source, projection: Projection) -> None:
    rules = next(rules for since, rules in _BREASTFEEDING_RULES.items() if source.version >= since)
    projection.set("breastfeeding_rules", rules)
    projection.set("pmtct_excess_counts", "yes" if source.version >= _EXCESS_VERSION else "no")
    timing = "same_year" if source.version >= _PROMPT_VERSION else "next_year"
    projection.set("cotrimoxazole_timing", timing)


def _pmtct(source: Source, projection: Projection) -> None:
    take = source.take
    table = source.yearly("ARVRegimen", REGIMEN_LAYOUTS)
    numbers, percents = table[NUMBERS], table[PERCENTS]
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
    if projection.get("breastfeeding_rules") == "5.7":
        for input_id, rows in POSTNATAL_ROWS.items():
            most = None if input_id == "postnatal_number" else 100
            take(projection, input_id, "ARVRegimen", table[rows].clip(0, most))
    name = "PercentARTDelivery"
    if source.version < _RETENTION_VERSION:
        take(projection, "retained_at_delivery", name, 100)
    else:
        with source.optional(name, matters=numbers.any() or percents.any()):
            source.copy_yearly(projection, "retained_at_delivery", name, {"MV": 2}, 100)


def _transmission(source: Source, projection: Projection) -> None:
    take = source.take
    ended = source.yearly("PregTermAbortion", {"MV3": 1, "MV2": 1}, 0)
    with source.optional("PregTermAbortionPerNum", matters=ended.any()):
        is_percent = _terminations_are_percents(source)
        take(projection, "terminations_number", "PregTermAbortion", ended * ~is_percent)
        take(projection, "terminations_percent", "PregTermAbortion", ended * is_percent)
    source.copy_yearly(projection, "not_breastfeeding", "InfantFeedingOptions", {"MV": 36})
    risks = source.data.table("TransEffAssump", {"MV": 11}, 3)
    chosen = np.column_stack([risks[:, 0], risks[np.arange(11), _BREASTFEEDING_COLUMN]])
    has_options = projection.get("breastfeeding_rules") == "5.7"
    chosen[_OPTIONS_A_B, 1] *= has_options
    take(projection, "mother_to_child_risk", "TransEffAssump", chosen)
    if not has_options:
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


def _on_treatment(source: Source, projection: Projection) -> None:
    """What matters only where children are treated."""
    data, take, matters = source.data, source.take, has_child_art(projection)
    name, layouts = "ChildMortByCD4WithART", {"0to6": "MV2", "7to12": "MV", "GT12": "MV"}
    with source.optional(f"{name}0to6", matters):
        tables = [data.table(name + time, {suffix: 2}, 35) for time, suffix in layouts.items()]
        take(projection, "child_art_mortality", f"{name}0to6", np.array(tables))
    with source.optional(name := "ChildMortalityRates", matters):
        trend = source.yearly(name, {"MV2": 4, "MV": 1}, 1)
        multiplier = data.number(f"{name}Multiplier", default=1)
        take(projection, "child_art_mortality_trend", name, trend * multiplier)
    with source.optional(name := "PercLostFollowupChild", matters):
        source.copy_yearly(projection, "child_art_interruption", name, default=0)
    with source.optional(name := "ChildARTDist", matters):
        source.copy_yearly(projection, "child_art_starts", name, {"MV": 15})
    matters = has_any(projection, "children_on_cotrimoxazole", "children_on_cotrimoxazole_percent")
    with source.optional(name := "EffectTreatChild", matters):
        # By years on cotrimoxazole, without ART and with it.
        _unused, alone, with_art = 100 * data.table(name, {"MV": 3}, 10)
        effect = np.array([alone[:5].mean(), with_art[0], with_art[1:5].mean()])
        take(projection, "cotrimoxazole_effect", name, effect)


def child_treatment_tag(source: Source) -> str:
    return "ChildTreatInputs2" if "ChildTreatInputs2" in source.data else "ChildTreatInputs"


def child_treatment(source: Source) -> tuple[Array, Array]:
    """[5, year] figures and whether each is a percent: cotrimoxazole, ART, and ART in three age bands."""
    name = child_treatment_tag(source)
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
    figures, is_percent = child_treatment(source)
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
    source.copy_yearly(projection, "child_eligible_age", "AgeHIVChildOnTreatment")
    take(
        projection,
        "child_cd4_threshold",
        "CD4ThreshHold",
        source.yearly("CD4ThreshHold", {"MV": 8})[THRESHOLD_ROWS],
    )
    infected = source.yearly("NosocomialInfectionsByAge", {"MV": 3}, 0)
    infected[0] += source.yearly("NosocomialInfections", default=0)[0]
    take(projection, "nosocomial_infections", "NosocomialInfectionsByAge", infected)


def read_children(source: Source, projection: Projection) -> None:
    for read in (_rules, _pmtct, _transmission, _course, _treatment, _on_treatment):
        read(source, projection)
