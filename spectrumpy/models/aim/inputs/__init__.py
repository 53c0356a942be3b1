"""AIM's inputs, laid out in the manual's three editors."""

from spectrumpy.core.i18n import N_
from spectrumpy.core.inputs import Choice
from spectrumpy.core.module import Editor
from spectrumpy.models.aim.inputs import epidemic, impacts, programmes

METHOD = Choice(
    id="method",
    label=N_("AIM method"),
    help=N_("How the epidemic is calculated from its inputs."),
    options={"aim4": N_("AIM 4 (2005)")},
    default="aim4",
)

EDITORS = (
    Editor(
        "epidemiology",
        N_("Epidemiology"),
        (
            epidemic.PREVALENCE,
            epidemic.REGIONS,
            epidemic.PROGRESSION,
            epidemic.AGE_DISTRIBUTION,
            programmes.MTCT,
            epidemic.FERTILITY,
            programmes.ADULT_ART,
            programmes.CHILD_TREATMENT,
        ),
    ),
    Editor("impacts", N_("Impacts"), (impacts.TUBERCULOSIS, impacts.LABOUR)),
    Editor("orphans", N_("Orphans"), (impacts.MARRIAGE_TAB,)),
)
