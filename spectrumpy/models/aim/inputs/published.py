"""Published default figures. "The manual" is J. Stover, AIM Version 4, Futures Group, 2005."""

from spectrumpy.text.i18n import N_

# fmt: off

#: Cumulative percent dead of AIDS 1-20 years after infection, men then women (the manual, table 2).
ADULT_PROGRESSION = {
    "fast": [
        [0, 3, 7, 12, 19, 27, 36, 45, 54, 62, 69, 76, 82, 86, 90, 93, 95, 97, 98, 99],
        [0, 1, 3, 7, 12, 19, 27, 36, 46, 56, 65, 73, 81, 86, 91, 94, 96, 98, 99, 99],
    ],
    "slow": [
        [0, 2, 5, 10, 15, 22, 29, 37, 45, 53, 61, 68, 74, 79, 84, 88, 91, 93, 95, 97],
        [0, 1, 3, 5, 10, 15, 22, 30, 38, 47, 56, 64, 72, 79, 84, 89, 93, 95, 97, 98],
    ],
}

#: The same from birth. The manual names neither: its table 3 has the longer mean survival, so it
#: is "slow" here, and the pattern on its Malawi screen is "fast".
CHILD_PROGRESSION = {
    "fast": [34, 49, 55, 59, 61, 65, 71, 77, 84, 90, 95, 98, 99, 100, 100, 100, 100, 100, 100, 100],
    "slow": [36, 49, 55, 57, 59, 60, 61, 64, 72, 85, 97, 100, 100, 100, 100, 100, 100, 100, 100, 100],
}

#: Percent of exposed infants infected, by feeding and regimen (the manual, tables 4 and 5).
TRANSMISSION = {
    "long": {"none": 35, "nevirapine": 28, "azt_nevirapine": 20},
    "medium": {"none": 32, "nevirapine": 24, "azt_nevirapine": 17},
    "short": {"none": 30, "nevirapine": 16, "azt_nevirapine": 10},
    "exclusive": {"none": 30, "nevirapine": 16, "azt_nevirapine": 10},
    "replacement": {"none": 20, "nevirapine": 11, "azt_nevirapine": 2},
}

#: The manual's own age and sex patterns are figures that have been lost. These stand in: Spectrum's
#: results for Botswana (generalized) and France (concentrated), at these years of the epidemic.
PATTERN_YEARS = (5, 10, 15, 20, 25)

#: Female to male prevalence at 15-49.
SEX_RATIO = {
    "generalized": [1.03, 1.26, 1.34, 1.36, 1.41],
    "concentrated": [0.46, 0.48, 0.50, 0.51, 0.52],
}

#: [sex, pattern year, age 15-19 to 80+]: prevalence relative to ages 25-29.
AGE_RATIOS = {
    "generalized": [
        [
            [0.22, 0.69, 1.00, 1.05, 0.95, 0.80, 0.65, 0.52, 0.41, 0.32, 0.25, 0.19, 0.15, 0.02],
            [0.19, 0.67, 1.00, 1.08, 0.99, 0.84, 0.69, 0.55, 0.43, 0.34, 0.26, 0.21, 0.16, 0.03],
            [0.15, 0.61, 1.00, 1.13, 1.06, 0.92, 0.77, 0.61, 0.49, 0.39, 0.31, 0.24, 0.19, 0.06],
            [0.10, 0.51, 1.00, 1.26, 1.25, 1.11, 0.94, 0.75, 0.59, 0.47, 0.38, 0.30, 0.23, 0.11],
            [0.08, 0.40, 1.00, 1.53, 1.71, 1.59, 1.37, 1.09, 0.84, 0.67, 0.53, 0.42, 0.33, 0.19],
        ],
        [
            [0.73, 1.08, 1.00, 0.84, 0.68, 0.55, 0.44, 0.36, 0.29, 0.24, 0.20, 0.17, 0.14, 0.02],
            [0.61, 1.05, 1.00, 0.85, 0.70, 0.56, 0.45, 0.37, 0.30, 0.25, 0.20, 0.17, 0.14, 0.03],
            [0.45, 0.96, 1.00, 0.88, 0.73, 0.60, 0.49, 0.39, 0.32, 0.26, 0.22, 0.18, 0.16, 0.05],
            [0.26, 0.78, 1.00, 0.94, 0.80, 0.65, 0.53, 0.42, 0.34, 0.28, 0.23, 0.19, 0.16, 0.08],
            [0.15, 0.56, 1.00, 1.13, 1.01, 0.81, 0.65, 0.50, 0.39, 0.31, 0.26, 0.22, 0.18, 0.11],
        ],
    ],
    "concentrated": [
        [
            [0.04, 0.39, 1.00, 1.72, 2.06, 1.75, 1.08, 0.59, 0.32, 0.18, 0.09, 0.02, 0.02, 0.01],
            [0.03, 0.31, 1.00, 1.92, 2.60, 2.50, 1.74, 0.95, 0.51, 0.28, 0.15, 0.06, 0.02, 0.02],
            [0.02, 0.28, 1.00, 2.18, 3.24, 3.52, 2.74, 1.64, 0.85, 0.46, 0.25, 0.11, 0.05, 0.02],
            [0.04, 0.32, 1.00, 2.05, 3.02, 3.28, 2.69, 1.72, 0.96, 0.50, 0.26, 0.12, 0.06, 0.02],
            [0.04, 0.32, 1.00, 2.07, 3.12, 3.60, 3.25, 2.40, 1.49, 0.83, 0.43, 0.21, 0.10, 0.04],
        ],
        [
            [0.12, 0.54, 1.00, 1.11, 0.94, 0.70, 0.45, 0.31, 0.19, 0.09, 0.03, 0.00, 0.01, 0.00],
            [0.07, 0.44, 1.00, 1.33, 1.23, 0.94, 0.64, 0.40, 0.26, 0.14, 0.06, 0.01, 0.00, 0.00],
            [0.06, 0.38, 1.00, 1.58, 1.69, 1.39, 0.95, 0.59, 0.36, 0.21, 0.10, 0.03, 0.01, 0.00],
            [0.09, 0.43, 1.00, 1.50, 1.69, 1.50, 1.07, 0.68, 0.41, 0.23, 0.11, 0.04, 0.02, 0.00],
            [0.09, 0.44, 1.00, 1.50, 1.74, 1.71, 1.38, 0.96, 0.61, 0.35, 0.18, 0.08, 0.03, 0.01],
        ],
    ],
}

# fmt: on

#: Demographic and Health Surveys, as listed in the manual: the survey, percent of women
#: 15-19 never married, percent of married women in monogamous unions (None where not asked).
MARRIAGE: dict[str, tuple[str, float, float | None]] = {
    "BEN": (N_("Benin 2001"), 76.1, 54.2),
    "BWA": (N_("Botswana 1998"), 93.9, None),
    "BFA": (N_("Burkina Faso 1998/99"), 65.2, 45.3),
    "BDI": (N_("Burundi 1987"), 93.2, 88.3),
    "CMR": (N_("Cameroon 1998"), 64.2, 66.9),
    "CAF": (N_("Central African Republic 1994/95"), 57.7, 71.5),
    "TCD": (N_("Chad 1996/97"), 51.4, 60.8),
    "COM": (N_("Comoros 1996"), 88.5, 74.7),
    "CIV": (N_("Côte d'Ivoire 1998/99"), 74.6, 65.0),
    "ERI": (N_("Eritrea 1995"), 62.4, 92.9),
    "ETH": (N_("Ethiopia 2000"), 70.0, 86.4),
    "GAB": (N_("Gabon 2000"), 77.6, 78.0),
    "GHA": (N_("Ghana 1998"), 83.6, 77.3),
    "GIN": (N_("Guinea 1999"), 53.9, 46.3),
    "KEN": (N_("Kenya 1998"), 83.3, 83.7),
    "LBR": (N_("Liberia 1986"), 64.0, 61.9),
    "MDG": (N_("Madagascar 1997"), 66.3, 96.0),
    "MWI": (N_("Malawi 2000"), 63.2, None),
    "MLI": (N_("Mali 1995/96"), 50.3, 55.7),
    "MRT": (N_("Mauritania 2000/01"), 72.3, 88.4),
    "MOZ": (N_("Mozambique 1997"), 52.9, 71.5),
    "NAM": (N_("Namibia 1992"), 92.3, 74.6),
    "NER": (N_("Niger 1998"), 38.1, 62.2),
    "NGA": (N_("Nigeria 1999"), 72.5, 64.3),
    "RWA": (N_("Rwanda 1992"), 90.2, 85.6),
    "SEN": (N_("Senegal 1997"), 71.0, 51.4),
    "SDN": (N_("Sudan 1990"), 84.1, 79.6),
    "TZA": (N_("Tanzania 1999"), 72.8, None),
    "TGO": (N_("Togo 1998"), 80.1, 57.2),
    "UGA": (N_("Uganda 2000/01"), 67.7, 67.3),
    "ZMB": (N_("Zambia 1996"), 72.7, 82.9),
    "ZWE": (N_("Zimbabwe 1999"), 77.3, None),
}
