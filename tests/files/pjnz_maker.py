"""Writes a small .PJNZ from a projection's own figures, in the layouts of Spectrum 6."""

import zipfile

import numpy as np

from tests import support

YEARS = range(1975, 2016)


def model():
    """A CD4 projection driven by incidence, with every programme."""
    projection = support.cd4_epidemic(YEARS.start, YEARS[-1])
    projection.set("year_convention", "calendar")
    projection.set("migrant_ages", "spectrum")
    projection.set("migration", 100)
    projection.set("orphan_deaths", "spectrum")
    projection.reset("life_expectancy")
    risk = projection.get("mother_to_child_risk").copy()
    risk[6:8, 1] = 0
    projection.set("mother_to_child_risk", risk)
    return projection


def tags(projection):
    """Each tag to its rows of figures."""
    get, count = projection.get, len(YEARS)

    def yearly(*blocks):
        return np.concatenate(
            [np.broadcast_to(b, (*np.shape(b)[:-1], count)).reshape(-1, count) for b in blocks]
        )

    run, zero = projection.results().run("aim"), np.zeros(count)
    regimens = np.stack([get("regimen_number"), get("regimen_percent")], axis=1)
    risk, art, child_art = (
        get("mother_to_child_risk"),
        get("art_mortality"),
        get("child_art_mortality"),
    )
    effects = np.zeros((3, 10))
    effects[1, :5] = effects[2, 0] = 0.33
    return {
        "ValidVers MV": [["6.35"]],
        "FirstYear MV2": [[YEARS.start]],
        "FinalYear MV2": [[YEARS[-1]]],
        "BigPop MV3": yearly(np.array(YEARS), np.moveaxis(run.population[0], 0, -1)),
        "TFR MV": yearly(get("total_fertility")),
        "ASFR MV": [[5], *get("fertility_pattern")],
        "SexBirthRatio MV": yearly(get("sex_ratio_at_birth")),
        "SurvRate MV2": yearly(1 - get("mortality_pattern") / 1000),
        "MigrRate MV2": get("migration").sum(axis=1),
        "MigrAgeDist MV2": np.full((34, count), 100 / 17),
        "IncidenceOptions MV": [[1]],
        "IncidenceByFit MV4": yearly(zero + 9, get("adult_incidence"), np.zeros((4, count))),
        "EPPPrevAdj MV": [[0]],
        "IncidenceAdjustmentFactor MV": yearly(zero + 1.2),
        "HIVSexRatio MV": yearly(get("incidence_sex_ratio")),
        "DistOfHIV MV2": yearly(np.pad(get("incidence_age_ratios"), ((0, 0), (3, 0), (0, 0)))),
        "AdultDistNewInfectionsCD4 MV": get("cd4_at_infection").reshape(2, -1),
        "AdultAnnRateProgressLowerCD4 MV": get("cd4_progression").reshape(2, -1),
        "AdultMortByCD4NoART MV": get("untreated_mortality").reshape(2, -1),
        **{
            f"AdultMortByCD4WithART{t} MV2": art[at].reshape(2, -1)
            for at, t in enumerate(("0to6", "7to12", "Gt12"))
        },
        "MortalityRates MV2": get("art_mortality_trend"),
        "HIVTFR MV4": get("untreated_fertility"),
        "FertCD4Discount MV": [["", *get("fertility_by_cd4")]],
        "RatioWomenOnART MV2": [get("treated_fertility")[:, 0]],
        "HAARTBySex MV": yearly(zero, get("art_number") + get("art_percent")),
        "HAARTBySexPerNum MV": yearly(zero, 1 * (get("art_percent") > 0)),
        "PercLostFollowup MV": yearly(get("art_interruption")),
        "CD4ThreshHoldAdults MV": yearly(get("cd4_threshold")),
        "PopsEligTreat MV": [[0, 10, 2010]] * 7,
        "NewARTPatAlloc MV": [[0.2, 0.8]],
        "ARVRegimen MV3": [
            ["Percent", *row]
            for row in yearly(zero, regimens, np.zeros((9, count)), get("postnatal_dropout"))
        ],
        "PercentARTDelivery MV": get("retained_at_delivery"),
        "InfantFeedingOptions MV": yearly(get("not_breastfeeding")),
        "TransEffAssump MV": risk[:, [0, 1, 1]],
        "ChildAnnRateProgressLowerCD4 MV2": get("child_progression")[..., :6].reshape(2, -1),
        "ChildDistNewInfectionsCD4 MV": [get("child_cd4_at_infection")],
        "ChildMortByCD4NoART MV2": get("child_mortality").reshape(12, -1),
        **{
            f"ChildMortByCD4WithART{t}": child_art[at].reshape(2, -1)
            for at, t in enumerate(("0to6 MV2", "7to12 MV", "GT12 MV"))
        },
        "ChildMortalityRates MV2": yearly(get("child_art_mortality_trend")),
        "EffectTreatChild MV": effects,
        "ChildTreatInputs MV3": yearly(
            get("children_on_cotrimoxazole_percent"),
            get("children_on_art"),
            np.full((3, count), -9999),
        ),
        "ChildARTByAgeGroupPerNum MV2": yearly(zero + 1, np.zeros((4, count))),
        "PercLostFollowupChild MV": yearly(get("child_art_interruption")),
        "AgeHIVChildOnTreatment MV": yearly(get("child_eligible_age")),
        "CD4ThreshHold MV": get("child_cd4_threshold")[[0, 0, 0, 3, 0, 1, 2, 0]],
        "ChildARTDist MV": get("child_art_starts"),
        "HIVBySingleAge MV2": yearly(np.moveaxis(run.plhiv[0], 0, -1)),
        "AidsDeathsByAge MV2": yearly(np.moveaxis(run.aids_deaths[0], 0, -1)),
    }


def with_cascade(blocks, suffix="MV4"):
    """Data for 2012 alone, when 8 of 10 tests are suppressed."""
    years = np.array(YEARS if suffix == "MV4" else range(2010, 2026))
    indent = [] if suffix == "MV4" else [""]

    def rows(*figures):
        return [[*indent, *np.where(years == 2012, figure, -9999)] for figure in figures]

    return blocks | {
        "KnowledgeOfStatusInputType MV2": [[1]],
        f"KnowledgeOfStatusInput {suffix}": rows(10_000, 10_001, 10_002),
        f"ViralSuppressionInput {suffix}": rows(-9999, 10, 8, -9999, 20, 16, -9999, 30, 24),
        f"ViralSuppressionThreshold {suffix}": rows(400),
    }


def text(blocks, decimal="."):
    lines = ["\ufeffTag,Description,Notes,Data"]
    for tag, rows in blocks.items():
        lines += [f"<{tag}>,,,", ",A description,,"]
        for at, row in enumerate(rows):
            cells = (
                f'"{cell}"'.replace(".", decimal) if decimal != "." else str(cell) for cell in row
            )
            lines.append(f",{'' if at else '<Value>'},,{','.join(cells)},,")
        lines.append("<End>,,,")
    return "\r\n".join(lines) + "\r\n"


def write(path, blocks, title="Exampleland", decimal=".", encoding="utf-8", others=None):
    general = {"Projection Name": [[title]], "Projection Parameters": [[384], [""], [0]]}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("a.DP", text(blocks, decimal))
        archive.writestr("a.PJN", text(general).lstrip("\ufeff").encode(encoding))
        for name, content in (others or {}).items():
            archive.writestr(name, content)
    return path
