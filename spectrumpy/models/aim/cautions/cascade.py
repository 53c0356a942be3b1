"""Warnings for steps of the cascade that come out above 100%."""

import numpy as np

from spectrumpy.core.cautions import serious
from spectrumpy.core.years import describe_years
from spectrumpy.models.aim.equations.targets import Cascade
from spectrumpy.models.aim.inputs.cascade import GROUP
from spectrumpy.text.i18n import N_, _

#: A step above this is shown as more than 100.0%.
_MOST = 1.0005
_MESSAGES = (
    N_("More people are entered as knowing their status than are living with HIV: {cases}."),
    N_("More people are on ART than are entered as knowing their status: {cases}."),
    N_("More people are entered as virally suppressed than were tested: {cases}."),
)
_INPUTS = "knows_status_number", "knows_status_number", "viral_load_suppressed"
_LINES = (
    N_("The first 95 is above 100%"),
    N_("The second 95 is above 100%"),
    N_("The third 95 is above 100%"),
)


def cautions(cascade: Cascade, years: range) -> list[str]:
    """About the first member of the batch."""
    found: list[str] = []
    for step, line, message, input_id in zip(cascade, _LINES, _MESSAGES, _INPUTS, strict=True):
        is_over = (step.reached[0] > _MOST * step.out_of[0]).T
        cases = [
            f"{_(group)} ({describe_years(np.array(years)[when])})"
            for group, when in zip(GROUP.items, is_over, strict=True)
            if when.any()
        ]
        if cases:
            found.append(serious(_(line), _(message), input_id).format(cases="; ".join(cases)))
    return found
