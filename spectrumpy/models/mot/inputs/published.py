"""Figures from UNAIDS, Modelling the expected short-term distribution of incidence of HIV infections
by exposure group (draft, March 2005)."""

from typing import NamedTuple

from spectrumpy.text.i18n import N_


class Group(NamedTuple):
    label: str
    route: str
    exposed_to: str
    #: The probability of transmission in one unprotected act, with an STI and without.
    with_sti: float | None
    no_sti: float | None


# fmt: off

#: Figure 1.
GROUPS = {
    "idu": Group(N_("People who inject drugs"), "injecting", "idu", None, 0.01),
    "partners_idu": Group(N_("Partners of people who inject"), "partner", "idu", 0.006, 0.002),
    "sex_workers": Group(N_("Sex workers"), "sex", "clients", 0.006, 0.002),
    "clients": Group(N_("Clients of sex workers"), "sex", "sex_workers", 0.003, 0.001),
    "partners_clients": Group(N_("Partners of clients"), "partner", "clients", 0.006, 0.002),
    "msm": Group(N_("Men who have sex with men"), "sex", "msm", 0.03, 0.01),
    "partners_msm": Group(N_("Female partners of MSM"), "partner", "msm", 0.006, 0.002),
    "casual": Group(N_("Casual heterosexual sex"), "sex", "casual", 0.0045, 0.0015),
    "partners_casual": Group(N_("Partners of those with casual sex"), "partner", "casual", 0.0045, 0.0015),
    "low_risk": Group(N_("Low-risk heterosexual sex"), "sex", "low_risk", 0.0045, 0.0015),
    "no_risk": Group(N_("No risk"), "none", "", None, None),
    "medical_injections": Group(N_("Medical injections"), "injections", "", None, 0.001),
    "blood_transfusions": Group(N_("Blood transfusions"), "transfusion", "", None, 0.9),
}


class BloodRegion(NamedTuple):
    transfusions_per_1000: float
    #: The percent of blood screened for HIV: by WHO's database, and in the worst case.
    reported: float
    worst: float
    countries: str


#: Appendix 2, for 2000, from Rapiti, Hutin and Dhingra. Countries that have since been founded
#: stand where their predecessor did. Guinea, which the appendix omits, stands with its neighbours.
BLOOD = {
    "AFR D": BloodRegion(4, 92.8, 50, "DZA AGO BEN BFA CMR CPV TCD COM GNQ GAB GMB GHA GIN GNB LBR MDG MLI "
                         "MRT MUS NER NGA STP SEN SYC SLE TGO"),
    "AFR E": BloodRegion(5, 96, 50, "BWA BDI CAF COG CIV COD ERI ETH KEN LSO MWI MOZ NAM RWA ZAF SWZ UGA TZA "
                         "ZMB ZWE"),
    "AMR A": BloodRegion(43, 100, 100, "CAN CUB USA"),
    "AMR B": BloodRegion(11, 92, 50, "ATG ARG BHS BRB BLZ BRA CHL COL CRI DMA DOM SLV GRD GUY HND JAM MEX "
                         "PAN PRY KNA LCA VCT SUR TTO URY VEN"),
    "AMR D": BloodRegion(7, 67, 50, "BOL ECU GTM HTI NIC PER"),
    "EMR B": BloodRegion(18, 100, 50, "BHR CYP IRN JOR KWT LBN LBY OMN QAT SAU SYR TUN ARE"),
    "EMR D": BloodRegion(4, 97, 50, "AFG DJI EGY IRQ MAR PAK SOM SDN SSD YEM"),
    "EUR A": BloodRegion(57, 100, 100, "AND AUT BEL HRV CZE DNK FIN FRA DEU GRC ISL IRL ISR ITA LUX MLT MCO "
                         "NLD NOR PRT SMR SVN ESP SWE CHE GBR"),
    "EUR B": BloodRegion(11, 97.8, 80, "ALB ARM AZE BIH BGR GEO KGZ POL ROU SVK TJK MKD TUR TKM UZB SRB MNE"),
    "EUR C": BloodRegion(20, 100, 80, "BLR EST HUN KAZ LVA LTU MDA RUS UKR"),
    "SEAR B": BloodRegion(5, 100, 50, "IDN LKA THA TLS"),
    "SEAR D": BloodRegion(4, 74, 50, "BGD BTN PRK IND MDV MMR NPL"),
    "WPR A": BloodRegion(36, 100, 100, "AUS BRN JPN NZL SGP"),
    "WPR B": BloodRegion(15, 94, 50, "KHM CHN COK FJI KIR LAO MYS MHL FSM MNG NRU NIU PLW PNG PHL KOR WSM "
                         "SLB TON TUV VUT VNM"),
}
