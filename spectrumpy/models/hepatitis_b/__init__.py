"""Hepatitis B: HBsAg prevalence in every country from serosurveys, for SDG indicator 3.3.4."""

from spectrumpy.core.inputs import SavedResult
from spectrumpy.core.module import Module
from spectrumpy.models.hepatitis_b.displays.menu import MENU
from spectrumpy.models.hepatitis_b.inputs.editor import EDITOR, WORKBOOK
from spectrumpy.models.hepatitis_b.run import Hepatitis
from spectrumpy.models.hepatitis_b.run.rows import ROW_IDS, rows
from spectrumpy.models.hepatitis_b.tasks.fitting import TASKS
from spectrumpy.text.i18n import N_

HEPATITIS_B = Module(
    id="hepatitis_b",
    label=N_("Hepatitis B"),
    settings=(
        WORKBOOK,
        *(SavedResult(id=task.id, label=task.label, help=task.help) for task in TASKS),
    ),
    editors=(EDITOR,),
    menus=(MENU,),
    calculate=Hepatitis,
    rows=rows,
    row_ids=ROW_IDS,
    tasks=TASKS,
    is_blank=lambda projection: not projection.get("hbv_studies"),
)
