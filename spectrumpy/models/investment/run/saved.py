"""What each long calculation was made from, so that its saved result is used only for those inputs."""

from dataclasses import replace

from spectrumpy.core.records import Record
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.investment.inputs.catalogue import CONSTANTS, FACTORS
from spectrumpy.models.investment.inputs.data import MODEL_INPUTS, known_years

_PLAN_INPUTS = (
    *MODEL_INPUTS,
    "invest_calibration",
    "invest_programmes",
    "invest_spending",
    "invest_effects",
    "invest_start",
    "invest_horizon",
    "invest_first_line_cost",
    "invest_second_line_cost",
    "invest_efficiency",
    "invest_discount",
    "invest_objective",
    "invest_weights",
    "invest_curve_rule",
    "invest_art_disability",
    "invest_end",
)
_FUNDING = "invest_sources", "invest_withdrawals", "invest_funded"
#: Each saved result's inputs, and the task that makes it.
MADE_FROM = {
    "invest_posterior": (MODEL_INPUTS, "sample"),
    "invest_optimum": ((*_PLAN_INPUTS, "invest_budget"), "optimise"),
    "invest_least": ((*_PLAN_INPUTS, "invest_target"), "least_budget"),
    "invest_remainder": ((*_PLAN_INPUTS, *_FUNDING), "optimise_withdrawal"),
}
#: The rows that files of version 1 do not have.
_NEWER_SERIES = "aids_deaths", "diagnosed_eligible", "diagnoses_injecting", "diagnoses_mother"
_NEWER_CONSTANTS = {
    name: (CONSTANTS | FACTORS)[name] for name in ("early_years", "early_risk", "leaving")
}


def _is_idle(row: Record) -> bool:
    if constant := _NEWER_CONSTANTS.get(row.get("constant", "")):
        return row["low"] == row["best"] == row["high"] == constant.best
    return row.get("series") in _NEWER_SERIES and not known_years(row)


def fingerprint(inputs: Inputs, result_id: str) -> str:
    """An input or a row that version 1 lacks counts only when it is in use, so that the results
    saved in such files stay valid."""
    start, records = inputs["invest_start"][0], dict(inputs.records)
    for table in ("invest_observations", "invest_constants"):
        records[table] = tuple(row for row in records[table] if not _is_idle(row))
    spent_in = (year for row in records["invest_spending"] for year in known_years(row))
    is_idle = {
        "invest_curve_rule": inputs.choices["invest_curve_rule"] == "moved",
        "invest_art_disability": inputs.choices["invest_art_disability"] == "constant",
        "invest_budget": not inputs["invest_budget"][0],
        "invest_end": all(year < start for year in spent_in),
    }
    used = [input_id for input_id in MADE_FROM[result_id][0] if not is_idle.get(input_id)]
    return replace(inputs, records=records).fingerprint(*used)
