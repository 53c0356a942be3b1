"""Writing PMTCT, and children's treatment and eligibility."""

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.snapshot import Inputs
from spectrumpy.files.pjnz import children
from spectrumpy.files.pjnz.writing.cells import NONE, UnwritableError
from spectrumpy.files.pjnz.writing.subject import (
    Edit,
    Mask,
    Subject,
    clear_adjustments,
    direct,
    number_or_percent,
    rows_of,
)
from spectrumpy.text.i18n import _

_UNTREATED_ROW, _TOTAL_ROW = 0, 15
_COTRIMOXAZOLE, _ART, _BANDS = 0, 1, [2, 3, 4]
_FLAGS = "ChildARTByAgeGroupPerNum"


def _regimens(inputs: Inputs) -> Array:
    """Numbers, and then the percents of the years without numbers."""
    numbers, percents = rows_of(inputs, "regimen_number"), rows_of(inputs, "regimen_percent")
    percents = percents * ~numbers.any(axis=0) * 100 / np.maximum(percents.sum(axis=0), 100)
    return np.concatenate([numbers, percents])


def _write_regimens(edit: Edit) -> None:
    numbers, percents = np.split(edit.figures, 2)
    rows = [*children.NUMBERS, *children.PERCENTS, _TOTAL_ROW, _UNTREATED_ROW]
    sums = numbers.sum(axis=0), np.maximum(100 - percents.sum(axis=0), 0).round(9)
    edit.cells.put("ARVRegimen", rows, [*edit.figures, *sums], edit.in_years)
    edit.cells.put_if_held("DP_TGX_PatientsReallocated", [0], 0, edit.in_years)


def _write_terminations(edit: Edit) -> None:
    number, percent = edit.figures
    if (number * percent).any():
        raise UnwritableError(_("Spectrum takes a number or a percent in a year, and not both."))
    edit.cells.put("PregTermAbortion", [0], number + percent, edit.in_years)
    edit.cells.put("PregTermAbortionPerNum", [0], percent > 0, edit.in_years)


def _has_one_table(edit: Edit) -> bool:
    """Of flags for number or percent. Spectrum 5.6 and earlier have a tag for each."""
    return _FLAGS in edit.cells and edit.source.data.suffix(_FLAGS) != "MV"


def _put_treatment(edit: Edit, row: int, figures: Array, is_percent: Mask) -> None:
    edit.cells.put(children.child_treatment_tag(edit.source), [row], figures, edit.in_years)
    if _has_one_table(edit):
        edit.cells.put(_FLAGS, [row], is_percent, edit.in_years)
    else:
        edit.cells.put(("CotrimPerNum", "ChildARTPerNum")[row], [0], is_percent, edit.in_years)


def _write_cotrimoxazole(edit: Edit) -> None:
    number, percent = edit.figures
    _put_treatment(edit, _COTRIMOXAZOLE, number + percent, percent > 0)


def _child_art(inputs: Inputs) -> Array:
    """The number, the percent and the three age groups, of which one kind is used in a year."""
    number, percent = number_or_percent(inputs, "children_on_art", "children_on_art_percent")
    by_age = rows_of(inputs, "children_on_art_by_age") * (percent == 0)
    return np.array([number * ~by_age.any(axis=0), percent, *by_age])


def _write_child_art(edit: Edit) -> None:
    (number, percent), by_age = edit.figures[:2], edit.figures[2:]
    tag, is_by_age = children.child_treatment_tag(edit.source), by_age.any(axis=0)
    if _has_one_table(edit):
        _put_treatment(edit, _ART, np.where(is_by_age, NONE, number + percent), percent > 0)
        edit.cells.put(tag, _BANDS, np.where(is_by_age, by_age, NONE), edit.in_years)
        edit.cells.put(_FLAGS, _BANDS, 0, edit.in_years)
    elif edit.source.data.number("ChildTreatInputType", default=0):
        if (number + percent)[edit.in_years].any():
            raise UnwritableError(_("the file has child ART by age group in every year."))
        edit.cells.put(tag, _BANDS, by_age, edit.in_years)
        edit.cells.put(_FLAGS, range(len(_BANDS)), 0, edit.in_years)
    elif is_by_age.any():
        raise UnwritableError(_("the file has child ART for all ages together in every year."))
    else:
        _put_treatment(edit, _ART, number + percent, percent > 0)
    clear_adjustments(edit, "Child", edit.in_years[np.newaxis])


_TERMINATIONS = "terminations_number", "terminations_percent"
_COTRIMOXAZOLE_IDS = "children_on_cotrimoxazole", "children_on_cotrimoxazole_percent"

SUBJECTS = (
    Subject(("regimen_number", "regimen_percent"), _regimens, _write_regimens),
    direct("retained_at_delivery", "PercentARTDelivery"),
    direct("postnatal_dropout", "ARVRegimen", [24, -1]),
    *(direct(name, "ARVRegimen", rows) for name, rows in children.POSTNATAL_ROWS.items()),
    Subject(_TERMINATIONS, lambda inputs: rows_of(inputs, *_TERMINATIONS), _write_terminations),
    Subject(
        ("not_breastfeeding", "breastfeeding_pattern"),
        lambda inputs: rows_of(inputs, "not_breastfeeding"),
        direct("not_breastfeeding", "InfantFeedingOptions").write,
    ),
    Subject(
        ("children_on_art", "children_on_art_by_age", "children_on_art_percent"),
        _child_art,
        _write_child_art,
    ),
    Subject(
        _COTRIMOXAZOLE_IDS,
        lambda inputs: number_or_percent(inputs, *_COTRIMOXAZOLE_IDS),
        _write_cotrimoxazole,
    ),
    direct("child_art_interruption", "PercLostFollowupChild"),
    direct("nosocomial_infections", "NosocomialInfectionsByAge"),
    direct("child_eligible_age", "AgeHIVChildOnTreatment"),
    direct("child_cd4_threshold", "CD4ThreshHold", children.THRESHOLD_ROWS),
    direct("child_art_starts", "ChildARTDist", custom_flag="ChildARTDistCustomFlag"),
)
