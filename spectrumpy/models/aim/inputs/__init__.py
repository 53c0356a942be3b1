"""AIM's inputs, laid out in its editors."""

from dataclasses import replace

from spectrumpy.core.module import Editor
from spectrumpy.models.aim.inputs import (
    cascade,
    cd4_course,
    curve_smoothing,
    epidemic,
    impacts,
    programmes,
    scenario,
    surveys,
    transmission,
)
from spectrumpy.models.aim.inputs.methods import AIM4
from spectrumpy.text.i18n import N_

EDITORS = (
    Editor(
        "epidemiology",
        N_("Epidemiology"),
        (
            epidemic.PREVALENCE,
            curve_smoothing.TAB,
            transmission.TAB,
            epidemic.REGIONS,
            replace(epidemic.PROGRESSION, applies=AIM4),
            epidemic.AGE_DISTRIBUTION,
            replace(programmes.MTCT, applies=AIM4),
            replace(epidemic.FERTILITY, applies=AIM4),
            cd4_course.FERTILITY,
            replace(programmes.ADULT_ART, applies=AIM4),
            replace(programmes.CHILD_TREATMENT, applies=AIM4),
            surveys.TAB,
        ),
    ),
    scenario.PROGRAMMES_EDITOR,
    cascade.EDITOR,
    cd4_course.EDITOR,
    Editor("impacts", N_("Impacts"), (impacts.TUBERCULOSIS, impacts.LABOUR)),
    Editor("orphans", N_("Orphans"), (impacts.ORPHANS,)),
)
