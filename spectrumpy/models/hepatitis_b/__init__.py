"""Hepatitis B: HBsAg prevalence in every country from serosurveys, for SDG indicator 3.3.4."""

from spectrumpy.core.module import Module
from spectrumpy.models.hepatitis_b.displays import estimates as exhibits
from spectrumpy.models.hepatitis_b.inputs import editor as inputs
from spectrumpy.models.hepatitis_b.run import ROW_IDS, Hepatitis
from spectrumpy.models.hepatitis_b.tasks.fitting import TASKS
from spectrumpy.text.i18n import N_

HEPATITIS_B = Module(
    id="hepatitis_b",
    label=N_("Hepatitis B"),
    settings=inputs.KEPT,
    editors=(inputs.EDITOR,),
    menus=(exhibits.MENU,),
    calculate=Hepatitis,
    rows=Hepatitis.rows,
    row_ids=ROW_IDS,
    tasks=TASKS,
    is_blank=lambda projection: not projection.get("hbv_studies"),
)
