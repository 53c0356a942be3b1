"""What the epidemic and its treatment lead to: tuberculosis, deaths averted, work and orphans."""

from spectrumpy.core.ages import SINGLE_AGES
from spectrumpy.core.indicators import EACH_SEX, Entry, Indicator
from spectrumpy.models.aim.equations import orphans
from spectrumpy.models.aim.indicators.common import DEATHS, IN_IMPACTS, count
from spectrumpy.models.aim.inputs.methods import CD4
from spectrumpy.models.aim.run import impacts
from spectrumpy.models.demography.indicators import per_newborn
from spectrumpy.text.i18n import N_

_CONSEQUENCES = (
    *(
        Indicator(
            id=indicator_id,
            label=label,
            unit=N_("cases a year"),
            help=help,
            formula=formula,
            sexes=EACH_SEX,
            ages=("15+",),
            entries=(IN_IMPACTS,),
        )
        for indicator_id, label, help, formula in (
            (
                "tb_cases",
                N_("TB cases"),
                N_("New cases among adults, with and without HIV as the cause."),
                lambda run, by: by.sex(impacts.tb_without_hiv(run) + impacts.tb_from_hiv(run)),
            ),
            (
                "tb_cases_hiv",
                N_("TB cases due to HIV"),
                N_("Among adults with both HIV and latent TB."),
                lambda run, by: by.sex(impacts.tb_from_hiv(run)),
            ),
            (
                "tb_cases_non_hiv",
                N_("TB cases not due to HIV"),
                N_("The cases that adults would have in any case."),
                lambda run, by: by.sex(impacts.tb_without_hiv(run)),
            ),
        )
    ),
    count(
        "deaths_averted_by_art",
        N_("Deaths averted by ART"),
        DEATHS,
        N_(
            "AIDS deaths at the same incidence with no ART, less those projected. It can be negative."
        ),
        lambda run: run.averted_by_art,
        IN_IMPACTS,
        applies=CD4,
    ),
    Indicator(
        id="infections_averted_by_pmtct",
        label=N_("Infections averted by PMTCT"),
        unit=N_("children a year"),
        help=N_(
            "Infants of the same mothers who would have been infected with no regimen, less those who are."
        ),
        formula=lambda run, by: run.averted_by_pmtct,
        ages=("0-14",),
        entries=(IN_IMPACTS,),
        applies=CD4,
    ),
    count(
        "young_adult_deaths",
        N_("Young adult deaths"),
        DEATHS,
        N_("From all causes at ages 15-49."),
        lambda run: run.deaths,
        IN_IMPACTS,
        ages=("15-49",),
    ),
    Indicator(
        id="productive_years",
        label=N_("Productive years"),
        unit=N_("years per person"),
        help=N_(
            "Years that a newborn can expect in the labour force, under the year's death rates."
        ),
        formula=lambda run, by: per_newborn(run, by, impacts.productive_years(run)),
        sexes=EACH_SEX,
        ages=("15-64",),
        decimals=1,
        entries=(IN_IMPACTS,),
    ),
)


def _orphans(kind: str, label: str, help: str) -> Indicator:
    return Indicator(
        id=f"orphans_{kind}",
        label=label,
        unit=N_("children"),
        help=help,
        formula=lambda run, by: by.age(run.orphans[kind]),
        ages=("0-17", "0-14", *SINGLE_AGES[: orphans.AGE_COUNT]),
        entries=(Entry("orphans"),),
        headline=("0-17",) if kind == "total_aids" else (),
    )


_ORPHANS = (
    _orphans("maternal_aids", N_("Maternal AIDS orphans"), N_("The mother died of AIDS.")),
    _orphans("paternal_aids", N_("Paternal AIDS orphans"), N_("The father died of AIDS.")),
    _orphans(
        "dual_aids", N_("Dual AIDS orphans"), N_("Both parents have died, one or both of AIDS.")
    ),
    _orphans("total_aids", N_("All AIDS orphans"), N_("Maternal and paternal, less dual.")),
    _orphans(
        "maternal_non_aids",
        N_("Maternal non-AIDS orphans"),
        N_("The mother died of another cause."),
    ),
    _orphans(
        "paternal_non_aids",
        N_("Paternal non-AIDS orphans"),
        N_("The father died of another cause."),
    ),
    _orphans(
        "dual_non_aids", N_("Dual non-AIDS orphans"), N_("Both parents have died of other causes.")
    ),
    _orphans("total_non_aids", N_("All non-AIDS orphans"), N_("Maternal and paternal, less dual.")),
    _orphans(
        "maternal", N_("Maternal orphans"), N_("The mother has died, and perhaps the father.")
    ),
    _orphans(
        "paternal", N_("Paternal orphans"), N_("The father has died, and perhaps the mother.")
    ),
    _orphans("dual", N_("Dual orphans"), N_("Both parents have died.")),
    _orphans("total", N_("All orphans"), N_("One parent has died, or both.")),
)

INDICATORS = (*_CONSEQUENCES, *_ORPHANS)
