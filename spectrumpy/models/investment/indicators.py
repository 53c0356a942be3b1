"""Investment's Display menu. Its results are by scenario, so each line is an exhibit."""

from spectrumpy.core.indicators import Menu
from spectrumpy.models.investment.displays import (
    budgets,
    checklist,
    effectiveness,
    fit,
    funding,
    scenarios,
)
from spectrumpy.text.i18n import N_

MENU = Menu(
    "investment",
    N_("Investment"),
    exhibits=(
        fit.FIT,
        fit.BESIDE_AIM,
        effectiveness.SUMMARY,
        *scenarios.EXHIBITS,
        effectiveness.PAST,
        budgets.OPTIMAL,
        budgets.ACROSS_BUDGETS,
        budgets.LEAST,
        funding.SOURCES,
        funding.WITHDRAWAL,
        funding.REMAINDER,
        fit.CURVES,
        fit.DIAGNOSTICS,
        checklist.CHECKLIST,
    ),
)
