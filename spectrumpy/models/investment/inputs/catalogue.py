"""What the model takes: its yearly series, constants, scenarios and objectives.

The constants' defaults are table A9 of UNDP, Modelling an optimized investment approach for
Uzbekistan (2015), except where they are marked as assumed.
"""

from collections.abc import Callable
from typing import NamedTuple

from spectrumpy.core.records import Record
from spectrumpy.text.i18n import N_

PARTNERSHIPS = {
    "regular": N_("Regular"),
    "casual": N_("Casual"),
    "commercial": N_("Commercial"),
    "injecting": N_("Injecting"),
}
ROUTES = {**PARTNERSHIPS, "mother": N_("Mother to child")}
#: The templates' populations. The key ones have the ids of Modes of transmission.
GROUPS = {
    "men": N_("Other men"),
    "women": N_("Other women"),
    "sex_workers": N_("Sex workers"),
    "clients": N_("Clients of sex workers"),
    "msm": N_("Men who have sex with men"),
    "idu": N_("People who inject drugs"),
}
#: AIM's indicators that have a series of the same id here.
AIM_INDICATORS = "plhiv", "new_infections", "aids_deaths", "on_art"
STANDARD = {
    "no_programmes": N_("No programmes"),
    "current": N_("Current spending"),
    "optimised": N_("Optimised"),
    "universal_350": N_("Universal, CD4 under 350"),
    "universal_500": N_("Universal, CD4 under 500"),
    "universal_all": N_("Universal, test and treat"),
    "funding_withdrawn": N_("Funding withdrawn"),
    "funding_withdrawn_optimised": N_("Funding withdrawn, the rest optimised"),
}
THRESHOLDS = {"universal_350": 350, "universal_500": 500, "universal_all": 9999}
OBJECTIVES = {
    "mix": N_("A weighted mix"),
    "infections": N_("New infections"),
    "prevalence": N_("People with HIV in the last year"),
    "deaths": N_("HIV deaths"),
    "dalys": N_("DALYs"),
}


def _everyone(population: Record) -> bool:
    return True


class Series(NamedTuple):
    label: str
    help: str
    #: The id of the input that holds it.
    table: str
    most: float = 100
    #: Which populations have it. None for a national series.
    applies: Callable[[Record], bool] | None = _everyone
    #: An observation is fitted to, and does not drive the model.
    is_observed: bool = False
    #: Whether it is zero, and not level, before its first figure.
    zero_before: bool = False
    default: float | None = None

    @property
    def is_percent(self) -> bool:
        return self.most == 100


_MANY = 1e10
_ACTS = N_("For each person. The smaller group's figure counts for more in a partnership.")
_CONDOMS = N_("The percent of acts. The smaller group's figure counts for more in a partnership.")
_OBSERVED = N_(
    "The calibration fits to it. Low and high are its 95% interval; without them, 40% either way."
)
_NOW = N_("At the end of the year.")

SERIES = {
    "size": Series(
        N_("Size (people)"),
        N_("Uninfected people enter to keep the population at this size."),
        "invest_sizes",
        _MANY,
    ),
    "prevalence": Series(
        N_("HIV prevalence (%)"), _OBSERVED, "invest_observations", is_observed=True
    ),
    "plhiv": Series(
        N_("People living with HIV"), _OBSERVED, "invest_observations", _MANY, None, True
    ),
    "diagnosed": Series(
        N_("People who know that they have HIV"),
        _OBSERVED,
        "invest_observations",
        _MANY,
        None,
        True,
    ),
    "diagnoses": Series(N_("New diagnoses"), _OBSERVED, "invest_observations", _MANY, None, True),
    "new_infections": Series(
        N_("New HIV infections"), _OBSERVED, "invest_observations", _MANY, None, True
    ),
    "aids_deaths": Series(N_("HIV deaths"), _OBSERVED, "invest_observations", _MANY, None, True),
    "diagnosed_eligible": Series(
        N_("Diagnosed and eligible for ART, treated or not"),
        _OBSERVED,
        "invest_observations",
        _MANY,
        None,
        True,
    ),
    "diagnoses_injecting": Series(
        N_("Diagnoses attributed to injecting (%)"),
        _OBSERVED,
        "invest_observations",
        100,
        None,
        True,
    ),
    "diagnoses_mother": Series(
        N_("Diagnoses attributed to the mother (%)"),
        _OBSERVED,
        "invest_observations",
        100,
        None,
        True,
    ),
    "acts_regular": Series(N_("Regular acts a year"), _ACTS, "invest_acts", 10_000),
    "acts_casual": Series(N_("Casual acts a year"), _ACTS, "invest_acts", 10_000),
    "acts_commercial": Series(N_("Commercial acts a year"), _ACTS, "invest_acts", 10_000),
    "condoms_regular": Series(N_("Condoms, regular (%)"), _CONDOMS, "invest_protection"),
    "condoms_casual": Series(N_("Condoms, casual (%)"), _CONDOMS, "invest_protection"),
    "condoms_commercial": Series(N_("Condoms, commercial (%)"), _CONDOMS, "invest_protection"),
    "circumcised": Series(
        N_("Circumcised (%)"),
        N_("It protects the insertive partner."),
        "invest_protection",
        applies=lambda population: population.get("sex") == "male",
    ),
    "sti": Series(
        N_("STI prevalence (%)"),
        N_("An STI in either partner raises the risk."),
        "invest_protection",
    ),
    "acts_injecting": Series(
        N_("Injections a year"),
        N_("For each person."),
        "invest_injecting",
        10_000,
        lambda population: population.get("injects") == "yes",
    ),
    "sharing": Series(
        N_("Injections with a shared syringe (%)"), "", "invest_injecting", applies=None
    ),
    "cleaning": Series(
        N_("Shared syringes that are cleaned (%)"), "", "invest_injecting", applies=None
    ),
    "methadone": Series(
        N_("People who inject on methadone (%)"),
        "",
        "invest_injecting",
        applies=None,
        zero_before=True,
    ),
    "testing": Series(N_("Tested in a year (%)"), N_("Of those not yet diagnosed."), "invest_care"),
    "aids_testing": Series(
        N_("Diagnosed in a year below 200 CD4 (%)"),
        N_("Because of symptoms, besides testing."),
        "invest_care",
        applies=None,
        default=50,
    ),
    "on_art": Series(N_("People on ART"), _NOW, "invest_care", _MANY, None, zero_before=True),
    "threshold": Series(
        N_("CD4 count for eligibility"),
        N_("Over 500 means everyone."),
        "invest_care",
        10_000,
        None,
        default=350,
    ),
    "births": Series(
        N_("Births per 1,000 a year"),
        N_("The infants join the general populations."),
        "invest_care",
        1000,
        lambda population: population.get("sex") == "female",
    ),
    "pmtct": Series(
        N_("Pregnant women with HIV on PMTCT (%)"),
        "",
        "invest_care",
        applies=None,
        zero_before=True,
    ),
}


class Constant(NamedTuple):
    label: str
    best: float
    low: float
    high: float
    most: float = 100

    @property
    def is_percent(self) -> bool:
        return "%" in self.label


CONSTANTS = {
    "insertive": Constant(N_("Risk per act, woman to man (%)"), 0.09, 0.01, 0.1, 10),
    "receptive": Constant(N_("Risk per act, man to woman (%)"), 0.25, 0.06, 0.6, 10),
    # Optima's figures. The table's 0.02% for both roles is below that between men and women.
    "male_insertive": Constant(N_("Risk per act between men, insertive (%)"), 0.11, 0.04, 0.28, 10),
    "male_receptive": Constant(N_("Risk per act between men, receptive (%)"), 1.38, 1.02, 1.86, 10),
    "injection": Constant(N_("Risk per shared injection (%)"), 0.3, 0.1, 1, 10),
    "mother": Constant(N_("Risk from mother to child (%)"), 35, 20, 50),
    "infectious_0": Constant(N_("Infectiousness, CD4 500+"), 4, 1.2, 5),
    "infectious_1": Constant(N_("Infectiousness, CD4 350-499"), 1, 0.8, 1.2),
    "infectious_2": Constant(N_("Infectiousness, CD4 200-349"), 1, 0.8, 1.2),
    "infectious_3": Constant(N_("Infectiousness, CD4 under 200"), 3.8, 3.6, 4),
    # The text's 70% cut. The table has 80%.
    "infectious_art": Constant(N_("Infectiousness on ART"), 0.3, 0.02, 0.5),
    "compensation": Constant(N_("Risk behaviour on ART (% of before)"), 100, 95, 200, 1000),
    "progression_0": Constant(N_("Progression from CD4 500+ (% a year)"), 24.5, 22.6, 26.4, 300),
    "progression_1": Constant(N_("Progression from CD4 350-499 (% a year)"), 51, 47, 55, 300),
    "progression_2": Constant(N_("Progression from CD4 200-349 (% a year)"), 51, 47, 55, 300),
    "recovery_1": Constant(N_("Recovery on ART from CD4 350-499 (% a year)"), 45, 14, 93, 300),
    "recovery_2": Constant(N_("Recovery on ART from CD4 200-349 (% a year)"), 70, 29, 111, 300),
    "recovery_3": Constant(N_("Recovery on ART from CD4 under 200 (% a year)"), 36, 28, 43, 300),
    "background_death": Constant(N_("Deaths from other causes (% a year)"), 1.4, 0.9, 2),
    "injecting_death": Constant(N_("Excess deaths of people who inject (% a year)"), 1, 0.7, 1.2),
    "death_0": Constant(N_("HIV deaths, CD4 500+ (% a year)"), 0.052, 0.035, 0.068),
    "death_1": Constant(N_("HIV deaths, CD4 350-499 (% a year)"), 0.128, 0.092, 0.164),
    "death_2": Constant(N_("HIV deaths, CD4 200-349 (% a year)"), 1.1, 0.2, 2),
    "death_3": Constant(N_("HIV deaths, CD4 under 200 (% a year)"), 50, 40, 66, 300),
    "death_art": Constant(N_("HIV deaths on ART, CD4 under 200 (% a year)"), 4, 1, 10),
    "failure_1": Constant(N_("Failure of first-line ART (% a year)"), 4.5, 3, 6),
    "failure_2": Constant(N_("Failure of second-line ART (% a year)"), 4.5, 3, 6),
    "condom_effect": Constant(N_("Protection by condoms (%)"), 80, 60, 99),
    "circumcision_effect": Constant(N_("Protection by circumcision (%)"), 60, 50, 65),
    "diagnosis_effect": Constant(N_("Fall in transmission after diagnosis (%)"), 30, 0, 60),
    "sti_effect": Constant(N_("Risk with an STI (% of that without)"), 700, 100, 1000, 2000),
    "cleaning_effect": Constant(N_("Protection by cleaning a syringe (%)"), 75, 70, 80),
    "methadone_effect": Constant(N_("Fall in injecting on methadone (%)"), 95, 90, 99),
    "pmtct_effect": Constant(N_("Protection by PMTCT (%)"), 78, 40, 99),
    # Optima's disability weights, assumed.
    "disability_0": Constant(N_("Disability weight, CD4 500+"), 0.008, 0.008, 0.008, 1),
    "disability_1": Constant(N_("Disability weight, CD4 350-499"), 0.02, 0.02, 0.02, 1),
    "disability_2": Constant(N_("Disability weight, CD4 200-349"), 0.07, 0.07, 0.07, 1),
    "disability_3": Constant(N_("Disability weight, CD4 under 200"), 0.4, 0.4, 0.4, 1),
    "disability_art": Constant(N_("Disability weight on ART"), 0.053, 0.053, 0.053, 1),
    "testing_ramp": Constant(N_("Years for testing to grow from nothing"), 0, 0, 0),
    "early_years": Constant(N_("Years for the early risk to fade"), 15, 15, 15),
    "years_lost": Constant(N_("Years of life lost by an HIV death"), 30, 30, 30),
}
#: One for each population. The defaults are assumed.
FACTORS = {
    "initial_prevalence": Constant(N_("HIV prevalence at the start (%)"), 0.1, 0.001, 10),
    "force": Constant(N_("Factor on the risk of infection"), 1, 0.2, 5, 1000),
    "early_risk": Constant(N_("Risk at the start, as a multiple of the later"), 1, 1, 1, 1000),
    "leaving": Constant(N_("Factor on the rates of moving out"), 1, 1, 1, 10),
}
