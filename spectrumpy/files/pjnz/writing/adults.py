"""Writing adult ART, eligibility and incidence."""

from itertools import combinations

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.snapshot import Inputs
from spectrumpy.files.pjnz import adults
from spectrumpy.files.pjnz.writing.cells import UnwritableError
from spectrumpy.files.pjnz.writing.subject import (
    Edit,
    Subject,
    clear_adjustments,
    direct,
    number_or_percent,
    rows_of,
    single,
)
from spectrumpy.text.i18n import _

_SEXES, _DIRECT_INCIDENCE = [1, 2], 0
#: Options of `ARTCoverageSelection`.
_ENTRIES = {"on_art": 0, "new_patients": adults.NEW_PATIENTS, "rate": adults.STARTING_RATE}
_BY_CD4 = 1, 2


def _on_art(edit: Edit) -> None:
    cells, (numbers, percents) = edit.cells, np.split(edit.figures, 2)
    if edit.source.data.number("ARTCoverageSelection", default=0) in _BY_CD4:
        raise UnwritableError(_("the file has adult ART by CD4 count."))
    where = np.logical_or(*np.split(edit.is_changed, 2))
    cells.put("HAARTBySex", _SEXES, numbers + percents, where)
    cells.put("HAARTBySexPerNum", _SEXES, percents > 0, where)
    clear_adjustments(edit, "Adult", where)
    both, *by_sex = cells.get("HAARTBySex")
    if both.any():  # Some versions keep the sum of the numbers.
        in_numbers = ~cells.get("HAARTBySexPerNum")[_SEXES].any(axis=0)
        cells.put("HAARTBySex", [0], np.sum(by_sex, axis=0) * in_numbers, edit.in_years)


def _entry(inputs: Inputs) -> Array:
    return np.array([[_ENTRIES[inputs.choices["art_entry"]]]], dtype=float)


def _allocation(inputs: Inputs) -> Array:
    """Spectrum's number for the method, and the weight of mortality."""
    if inputs.choices["art_allocation"] == "lowest":
        return np.array([[adults.LOWEST_FIRST], [0]], dtype=float)
    return np.array([[adults.WEIGHTED], inputs["art_risk_weight"] / 100])


def _write_allocation(edit: Edit) -> None:
    method, weight = edit.figures[:, 0]
    edit.cells.put_if_held("NewARTPatAllocationMethod", [0], method)
    if method == adults.WEIGHTED:
        edit.cells.put("NewARTPatAlloc", [0], [weight, 1 - weight])


def _is_one_step(percents: Array) -> bool:
    """Whether they are zero and then level, which is all that a special population can be."""
    begun = np.maximum.accumulate(np.abs(percents) > 1e-9)
    return bool(np.allclose(percents, begun * max(percents[-1], 0), atol=1e-9))


def _put_population(edit: Edit, row: int, percents: Array) -> None:
    """Its cells are whether it is eligible, its percent of adults with HIV, and the first year."""
    if not _is_one_step(percents):
        raise UnwritableError(_("Spectrum has one percent for a population, from one year on."))
    is_on = percents[-1] > 1e-9
    since = edit.source.years[int((percents > 1e-9).argmax())]
    where = [True, is_on and row > 0, is_on]
    edit.cells.put("PopsEligTreat", [row], [is_on, percents[-1], since], where)


def _pregnant(edit: Edit) -> None:
    if not np.isin(edit.figures, (0, 100)).all():
        raise UnwritableError(_("in Spectrum either all pregnant women are eligible, or none."))
    _put_population(edit, 0, edit.figures[0])


def _others(edit: Edit) -> None:
    """As many of the named populations are kept as fit, and the rest is Spectrum's other population."""
    held, (*named, other) = adults.special_populations(edit.source), adults.EITHER_SEX
    named = [row for row in named if held[row].any()]
    choices = (kept for count in range(len(named), 0, -1) for kept in combinations(named, count))
    kept = next((k for k in choices if _is_one_step(edit.figures[0] - held[list(k)].sum(0))), ())
    _put_population(edit, other, edit.figures[0] - held[list(kept)].sum(axis=0))
    for row in set(named) - set(kept):
        _put_population(edit, row, 0 * held[row])


def _others_by_sex(edit: Edit) -> None:
    for row, percents, is_changed in zip(adults.BY_SEX, edit.figures, edit.is_changed, strict=True):
        if is_changed.any():
            _put_population(edit, row, percents)


def _incidence(inputs: Inputs) -> Array:
    """The percents, and 1 where they are for all adults."""
    percents = inputs["adult_incidence"][0] * inputs["incidence_adjustment"][0]
    return np.array([percents, (inputs.choices["incidence_ages"] == "15+") * (percents > 0)])


def _write_incidence(edit: Edit) -> None:
    """With its adjustment on, Spectrum would scale the edit away to meet EPP's prevalence. It counts
    the deaths of people who inject only with EPP's incidence, so a file that has them keeps that row."""
    percents, is_for_all = edit.figures
    if percents[0]:
        raise UnwritableError(_("Spectrum infects nobody in the first year."))
    row = adults.FROM_EPP if adults.injecting_shares(edit.source).any() else _DIRECT_INCIDENCE
    edit.cells.put("IncidenceByFit", [row], percents)
    edit.cells.put("IncidenceOptions", [0], row)
    edit.cells.put_if_held("EPPPrevAdj", [0], 0)
    edit.cells.put_if_held("EPPPopulationAges", [0], is_for_all.any())


#: Whatever drives the epidemic is written as the incidence that it comes to.
INCIDENCE = Subject(
    (
        *("adult_incidence", "incidence_adjustment", "incidence_ages", "driver"),
        *("adult_prevalence", "epidemic_start", "transmission_rate", "seed_year"),
        *("seed_prevalence", "last_curve_year", "art_prevention", "transmission_change"),
        "prevalence_rounding",
    ),
    _incidence,
    _write_incidence,
)

SUBJECTS = (
    INCIDENCE,
    Subject(
        ("art_entry",),
        _entry,
        lambda edit: edit.cells.put("ARTCoverageSelection", [0], edit.figures),
    ),
    Subject(
        ("art_number", "art_percent"),
        lambda inputs: number_or_percent(inputs, "art_number", "art_percent"),
        _on_art,
    ),
    direct("art_new_patients", "NumNewARTPats"),
    Subject(
        ("art_starting_rate",),
        lambda inputs: rows_of(inputs, "art_starting_rate") / 100,
        direct("art_starting_rate", "ARTInitiationRate").write,
    ),
    direct("art_interruption", "PercLostFollowup"),
    direct("cd4_threshold", "CD4ThreshHoldAdults"),
    direct("median_cd4_at_start", "MedCD4CountInit"),
    Subject(("art_allocation", "art_risk_weight"), _allocation, _write_allocation),
    single("pregnant_eligible", _pregnant),
    single("others_eligible", _others),
    single("others_eligible_by_sex", _others_by_sex),
)
