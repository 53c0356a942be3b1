"""The adult epidemic and its treatment from a .PJNZ."""

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.projection import Projection
from spectrumpy.files.pjnz.source import Source
from spectrumpy.text.i18n import N_

#: From these versions untreated mortality falls as ART grows, and interrupters regain a stage.
_SICKEST_FIRST_VERSION, _RECOVERY_VERSION = 5.73, 6.0
#: From this version infections occur throughout the year.
_STEPWISE_VERSION = 6.0
#: From these versions a falling number on ART is followed, and the median CD4 count is not used.
_FALLING_ART_VERSION, NO_MEDIAN_VERSION = 5.6, 6.0
FROM_EPP = 1
#: Options of `ARTCoverageSelection`.
NEW_PATIENTS, STARTING_RATE = 3, 5
#: Rows of `PopsEligTreat`. Those by sex are men who have sex with men, and sex workers.
EITHER_SEX, BY_SEX = [1, 2, 5, 6], [4, 3]
_BY_RISK, _BY_NUMBERS, WEIGHTED, LOWEST_FIRST = 1, 2, 3, 4


def has_any(projection: Projection, *input_ids: str) -> bool:
    return any(projection.get(input_id).any() for input_id in input_ids)


def has_child_art(projection: Projection) -> bool:
    return has_any(projection, "children_on_art", "children_on_art_percent")


def has_art(projection: Projection) -> bool:
    """Children on ART become adults on ART."""
    ways = "art_number", "art_percent", "art_new_patients", "art_starting_rate"
    return has_any(projection, *ways) or has_child_art(projection)


def _sex_ratio(source: Source) -> tuple[str, Array]:
    """The tag, and women's incidence over men's. Spectrum 5.87 has only a row for each pattern."""
    data, name = source.data, "SexRatioByEpidPatt"
    if "HIVSexRatio" in data or name not in data:
        return "HIVSexRatio", source.yearly("HIVSexRatio")
    patterns = source.yearly(name, {"MV": len(data.figure_rows(name))})
    chosen = int(data.number("IncEpidemicRGIdx"))
    if not 0 <= chosen < len(patterns):
        raise data.unknown_layout("IncEpidemicRGIdx")
    return name, patterns[chosen]


def _incidence(source: Source, projection: Projection) -> None:
    data, take = source.data, source.take
    options, chosen = (
        source.yearly("IncidenceByFit", {"MV4": 6, "MV3": 6}),
        int(data.number("IncidenceOptions")),
    )
    if not 0 <= chosen < len(options):
        raise data.unknown_layout("IncidenceOptions")
    projection.set("driver", "incidence", follow_names=False)
    # Spectrum infects nobody in the first year.
    take(
        projection,
        "adult_incidence",
        "IncidenceByFit",
        options[chosen] * (np.arange(len(source.years)) > 0),
    )
    projection.set(
        "incidence_ages", "15+" if data.number("EPPPopulationAges", default=0) else "15-49"
    )
    if data.number("EPPPrevAdj", default=0):
        source.copy_yearly(projection, "incidence_adjustment", "IncidenceAdjustmentFactor")
        projection.notes["incidence_adjustment"] += "\n" + N_(
            "Spectrum applied it to match EPP's prevalence."
        )
    is_concentrated = "CONCENTRATED" in "".join(data.texts("EpidemicTypeFromEPP")).upper()
    projection.set("epidemic_type", "concentrated" if is_concentrated else "generalized")
    begun = np.flatnonzero(projection.get("adult_incidence"))
    take(
        projection, "epidemic_start", "IncidenceByFit", source.years[begun[0] if begun.size else 0]
    )
    name, sex_ratio = _sex_ratio(source)
    take(projection, "incidence_sex_ratio", name, sex_ratio.clip(min=0.001))
    ratios = source.yearly("DistOfHIV", {"MV2": 34}).reshape(2, 17, -1)
    take(projection, "incidence_age_ratios", "DistOfHIV", ratios[:, 3:])


def _course(source: Source, projection: Projection) -> None:
    data, take = source.data, source.take
    for input_id, name in (
        ("cd4_at_infection", "AdultDistNewInfectionsCD4"),
        ("cd4_progression", "AdultAnnRateProgressLowerCD4"),
        ("untreated_mortality", "AdultMortByCD4NoART"),
    ):
        take(projection, input_id, name, data.table(name, {"MV": 2}, 28))
    take(
        projection,
        "excess_mortality",
        "AdultNonAIDSExcessMort",
        data.table("AdultNonAIDSExcessMort", {"MV": 4}, 28, 0),
    )
    projection.set(
        "infection_timing", "steps" if source.version >= _STEPWISE_VERSION else "year_end"
    )
    projection.set(
        "sickest_start_first", "yes" if source.version >= _SICKEST_FIRST_VERSION else "no"
    )
    projection.set("interrupters_recover", "yes" if source.version >= _RECOVERY_VERSION else "no")


def _fertility(source: Source, projection: Projection) -> None:
    data, take = source.data, source.take
    source.copy_yearly(projection, "untreated_fertility", "HIVTFR", {"MV4": 7, "MV3": 7, "MV2": 7})
    take(
        projection,
        "fertility_by_cd4",
        "FertCD4Discount",
        data.table("FertCD4Discount", {"MV": 1}, 7, 1),
    )
    take(
        projection,
        "local_fertility_factor",
        "FRRbyLocation",
        data.number("FRRbyLocation", default=1),
    )
    if "RatioWomenOnART" in data and data.suffix("RatioWomenOnART") != "MV":
        take(
            projection,
            "treated_fertility",
            "RatioWomenOnART",
            data.table("RatioWomenOnART", {"MV2": 1}, 7).T,
        )
    else:  # One ratio, which multiplies those by age.
        ratio = data.number("RatioWomenOnART", default=1)
        take(
            projection,
            "treated_fertility",
            "RatioWomenOnART",
            ratio * projection.get("untreated_fertility"),
        )


def adjusted(source: Source, numbers: Array, who: str) -> Array:
    """(Numbers on ART + patients moved between regions) x the factors for over-reporting.
    Some versions have a flag that switches both on."""
    if not source.data.number(f"{who}ARTAdjFactorFlag", ("", "MV"), default=1):
        return numbers
    layouts = dict.fromkeys(("", "MV"), len(numbers))
    moved = source.yearly(f"{who}PatsAllocToFromOtherRegion", layouts, 0)
    return np.maximum(numbers + moved, 0) * source.yearly(f"{who}ARTAdjFactor", layouts, 1)


def _treatment(source: Source, projection: Projection) -> None:
    data, take = source.data, source.take
    selection = data.number("ARTCoverageSelection", default=0)
    if selection == NEW_PATIENTS:
        projection.set("art_entry", "new_patients")
        source.copy_yearly(projection, "art_new_patients", "NumNewARTPats", {"MV": 2})
    elif selection == STARTING_RATE:
        projection.set("art_entry", "rate")
        rates = source.yearly("ARTInitiationRate", {"": 2, "MV": 2})
        take(projection, "art_starting_rate", "ARTInitiationRate", 100 * rates)
    with source.optional("HAARTBySex", matters=projection.get("art_entry") == "on_art"):
        entered = source.yearly("HAARTBySex", {"MV": 3})[1:]
        is_percent = np.zeros_like(entered)
        with source.optional("HAARTBySexPerNum", matters=entered.any()):
            is_percent = source.yearly("HAARTBySexPerNum", {"MV": 3})[1:]
        numbers = np.where(is_percent, 0, adjusted(source, entered, "Adult"))
        take(projection, "art_number", "HAARTBySex", numbers)
        percents = np.where(is_percent, entered.clip(max=100), 0)
        take(projection, "art_percent", "HAARTBySex", percents)
    if data.any_figures("UseLeapfrog").any():
        projection.set("art_percent_rule", "each_step")
    if source.version < _FALLING_ART_VERSION:
        projection.set("falling_art_overshoots", "yes")


def special_populations(source: Source) -> Array:
    """[population, year] percents of adults with HIV who are eligible at any count. The first is
    pregnant women, all of whom are."""
    is_on, percent, since = source.data.table("PopsEligTreat", {"MV": 7}, 3).T
    applies = (is_on[:, np.newaxis] > 0) & (np.array(source.years) >= since[:, np.newaxis])
    return applies * np.array([100, *percent[1:]])[:, np.newaxis]


def _eligibility(source: Source, projection: Projection) -> None:
    source.copy_yearly(projection, "cd4_threshold", "CD4ThreshHoldAdults")
    special = special_populations(source)
    for input_id, percents in (
        ("pregnant_eligible", special[0]),
        ("others_eligible", special[EITHER_SEX].sum(axis=0)),
        ("others_eligible_by_sex", special[BY_SEX]),
    ):
        source.take(projection, input_id, "PopsEligTreat", np.minimum(percents, 100))


def _on_art(source: Source, projection: Projection) -> None:
    """What matters only where someone is treated."""
    data, take, matters = source.data, source.take, has_art(projection)
    names = [f"AdultMortByCD4WithART{duration}" for duration in ("0to6", "7to12", "Gt12")]
    with source.optional(names[0], matters):
        tables = [data.table(name, {"MV2": 2}, 28) for name in names]
        take(projection, "art_mortality", names[0], np.array(tables))
    with source.optional("MortalityRates", matters):
        trend = source.yearly("MortalityRates", {"MV2": 2, "MV": 1}, 1)
        multiplier = data.number("MortalityRatesMultiplier", default=1)
        take(projection, "art_mortality_trend", "MortalityRates", trend * multiplier)
    with source.optional("PercLostFollowup", matters):
        source.copy_yearly(projection, "art_interruption", "PercLostFollowup", default=0)
    if source.version < NO_MEDIAN_VERSION:
        with source.optional("MedCD4CountInit", matters):
            source.copy_yearly(projection, "median_cd4_at_start", "MedCD4CountInit", default=0)

    method = WEIGHTED
    with source.optional("NewARTPatAllocationMethod", matters):
        method = int(data.number("NewARTPatAllocationMethod", ("MV2", "MV"), WEIGHTED))
    projection.set("art_allocation", "lowest" if method == LOWEST_FIRST else "weighted")
    with source.optional("NewARTPatAlloc", matters and method != LOWEST_FIRST):
        weight = {_BY_RISK: 1.0, _BY_NUMBERS: 0.0}.get(method)
        if weight is None:
            weight = data.table("NewARTPatAlloc", {"MV": 1}, 2, 0.5)[0, 0]
        take(projection, "art_risk_weight", "NewARTPatAlloc", 100 * weight)


def _regions(source: Source, projection: Projection) -> None:
    """EPP's sub-epidemics. A file without them has one unnamed row, or rows of zeros."""
    data = source.data
    count = int(data.number("NumOfEPPEpidemics", default=0))
    names = data.texts("EPPEpiName")
    if count < 2 or len(names) != count or "EPPPopData" not in data:
        return
    prevalence, people = (
        source.yearly(name, {"MV": count}) for name in ("EPPPrevData", "EPPPopData")
    )
    if people.any() and prevalence.any():
        with source.reading("EPPEpiName"):
            projection.set(
                "regions",
                [n if names.count(n) == 1 else f"{n} ({at + 1})" for at, n in enumerate(names)],
            )
        source.take(projection, "regional_prevalence", "EPPPrevData", prevalence)
        source.take(projection, "regional_population", "EPPPopData", people)


def injecting_shares(source: Source) -> Array:
    """EPP's yearly share of people with HIV who inject. Spectrum uses it only with EPP's incidence."""
    shares = next(iter(source.data.figure_rows("PropIDU_WB")), [])
    is_used = source.data.number("IncidenceOptions") == FROM_EPP and len(shares) == len(
        source.years
    )
    return np.array(shares) if is_used else np.zeros(len(source.years))


def _injecting(source: Source, projection: Projection) -> None:
    data, shares = source.data, injecting_shares(source)
    if shares.any():
        # Women to men among them, where -1 is none given and they are all taken to be men.
        ratios = next(iter(data.figure_rows("EPPSexRatio")), [])
        women = np.maximum(ratios if len(ratios) == len(shares) else 0 * shares, 0)
        by_sex = 200 * shares * [np.ones_like(women), women] / (1 + women)
        source.take(projection, "injecting_share", "PropIDU_WB", by_sex.clip(max=100))
        for rate in [rate for rate in data.any_figures("EPPIDUMortality") if rate > 0][:1]:
            source.take(projection, "injecting_mortality", "EPPIDUMortality", rate)


def read_adults(source: Source, projection: Projection) -> None:
    """The children are read first."""
    for read in (_incidence, _course, _fertility, _treatment, _eligibility, _on_art, _injecting):
        read(source, projection)
    with source.optional("EPPPrevData"):
        _regions(source, projection)
