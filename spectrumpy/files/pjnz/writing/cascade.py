"""Writing knowledge of status and viral suppression."""

from functools import partial

import numpy as np

from spectrumpy.core.years import Yearly, describe_years
from spectrumpy.files.pjnz.cascade import PLACES, Place, years_held
from spectrumpy.files.pjnz.writing.cells import NONE, UnwritableError, no_place
from spectrumpy.files.pjnz.writing.subject import Edit, single
from spectrumpy.text.i18n import _

#: Options of `KnowledgeOfStatusInputType`: from one of Spectrum's models, and entered directly.
_MODELLED, _DIRECT = (1, 2, 3), 4


def _write(place: Place, edit: Edit) -> None:
    source = edit.source
    if place.tag not in source.data:
        raise no_place()
    held = years_held(source, place.tag)
    if not set(np.array(source.years)[edit.in_years].tolist()) <= set(held):
        message = _("this version of Spectrum holds it for {years} only.")
        raise UnwritableError(message.format(years=describe_years(held)))
    figures, where = (
        Yearly(source.years.start, 1.0 * table).during(held, zero_before=True, zero_after=True)
        for table in (edit.figures, edit.is_changed)
    )
    edit.cells.put(place.tag, place.rows, np.where(figures > 0, figures, NONE), where > 0)
    origin = f"{place.tag}Type"
    if (
        place == PLACES["knows_status_number"]
        and source.data.number(origin, ["MV2"], 0) in _MODELLED
    ):
        edit.cells.put(origin, [0], _DIRECT)


SUBJECTS = tuple(single(input_id, partial(_write, place)) for input_id, place in PLACES.items())
