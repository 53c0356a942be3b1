"""Investment: a transmission model, the cost of scenarios, and the best use of a budget."""

from spectrumpy.core.module import Module
from spectrumpy.models.investment.displays.editors import with_live_views
from spectrumpy.models.investment.indicators import MENU
from spectrumpy.models.investment.inputs import calibration_editor, data_editor, plan_editor
from spectrumpy.models.investment.run import Investment, rows
from spectrumpy.models.investment.tasks import TASKS
from spectrumpy.text.i18n import N_

_EDITORS = data_editor.EDITOR, calibration_editor.EDITOR, plan_editor.EDITOR
INVESTMENT = Module(
    id="investment",
    label=N_("Investment"),
    settings=plan_editor.SAVED_RESULTS,
    editors=tuple(map(with_live_views, _EDITORS)),
    menus=(MENU,),
    calculate=Investment,
    rows=rows.rows,
    row_ids=rows.ROW_IDS,
    tasks=TASKS,
    is_blank=lambda projection: not projection.get("invest_populations"),
)
