"""Investment: a transmission model, the cost of scenarios, and the best use of a budget."""

from spectrumpy.core.module import Module
from spectrumpy.models.investment import calibration_inputs, data_inputs, exhibits, plan_inputs
from spectrumpy.models.investment.run import ROW_IDS, Investment
from spectrumpy.models.investment.tasks import TASKS
from spectrumpy.text.i18n import N_

INVESTMENT = Module(
    id="investment",
    label=N_("Investment"),
    settings=plan_inputs.KEPT,
    editors=(data_inputs.EDITOR, calibration_inputs.CALIBRATION, plan_inputs.PLANS),
    menus=(exhibits.MENU,),
    calculate=Investment,
    rows=Investment.rows,
    row_ids=ROW_IDS,
    tasks=TASKS,
    is_blank=lambda projection: not projection.get("invest_populations"),
)
