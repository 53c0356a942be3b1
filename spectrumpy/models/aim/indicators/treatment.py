"""The need for treatment, and its coverage."""

import numpy as np

from spectrumpy.core.ages import MAIN_BANDS
from spectrumpy.core.arrays import ratio
from spectrumpy.core.indicators import EACH_SEX, Entry, Indicator
from spectrumpy.models.aim.indicators.common import (
    A_YEAR,
    IN_ALL_ADULTS,
    IN_CHILDREN,
    IN_TOTAL,
    PEOPLE,
    count,
)
from spectrumpy.models.aim.inputs.methods import AIM4
from spectrumpy.text.i18n import N_

INDICATORS = (
    count(
        "newly_needing_art",
        N_("Newly needing ART"),
        A_YEAR,
        N_("People who would die of AIDS this year had they never been treated."),
        lambda run: run.newly_in_need,
        IN_ALL_ADULTS,
        applies=AIM4,
    ),
    count(
        "art_need",
        N_("Needing ART"),
        PEOPLE,
        N_(
            "Those on ART, and the eligible: under AIM 4, those due to die of AIDS this year or next."
        ),
        lambda run: run.art_need,
        IN_ALL_ADULTS,
        IN_CHILDREN,
        headline=("15+", "0-14"),
    ),
    count(
        "on_art",
        N_("Receiving ART"),
        PEOPLE,
        N_("At the end of the projection year."),
        lambda run: run.on_art,
        IN_ALL_ADULTS,
        IN_CHILDREN,
    ),
    Indicator(
        id="art_coverage",
        label=N_("ART coverage"),
        unit="%",
        help=N_("The percent of all people living with HIV who receive ART."),
        formula=lambda run, by: 100 * ratio(by(run.on_art), by(run.plhiv)),
        sexes=EACH_SEX,
        ages=MAIN_BANDS,
        decimals=1,
        is_rate=True,
        entries=(IN_TOTAL, IN_ALL_ADULTS, IN_CHILDREN),
        headline=("all",),
    ),
    count(
        "unmet_art_need",
        N_("Unmet need for ART"),
        PEOPLE,
        N_("Needing ART and not receiving it."),
        lambda run: np.maximum(run.art_need - run.on_art, 0),
        IN_ALL_ADULTS,
    ),
    count(
        "cotrimoxazole_need",
        N_("Needing cotrimoxazole"),
        PEOPLE,
        N_("Exposed infants until they can be diagnosed, and children with HIV."),
        lambda run: run.cotrimoxazole_need,
        IN_CHILDREN,
        ages=("0-14",),
    ),
    count(
        "on_cotrimoxazole",
        N_("Receiving cotrimoxazole"),
        PEOPLE,
        N_("At the end of the projection year."),
        lambda run: run.on_cotrimoxazole,
        IN_CHILDREN,
        ages=("0-14",),
    ),
    Indicator(
        id="on_pmtct",
        label=N_("Mothers receiving PMTCT"),
        unit=A_YEAR,
        help=N_("Pregnant women with HIV whom the programme reaches."),
        formula=lambda run, by: run.pmtct,
        entries=(Entry("children"),),
    ),
)
