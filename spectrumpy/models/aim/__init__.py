"""The AIDS Impact Model."""

from spectrumpy.core.i18n import N_
from spectrumpy.core.inputs import Inputs
from spectrumpy.core.module import Module
from spectrumpy.models.aim import curve, indicators, spectrum, stages, uncertainty
from spectrumpy.models.aim.aim4 import projection as aim4
from spectrumpy.models.aim.cd4 import projection as cd4
from spectrumpy.models.aim.epidemic import Epidemic
from spectrumpy.models.aim.inputs import EDITORS
from spectrumpy.models.aim.inputs.methods import AIM4, METHOD


def _project(inputs: Inputs) -> Epidemic:
    run = aim4.project(inputs) if inputs.meets(AIM4) else cd4.project(inputs)
    if inputs.batch == 1:
        run.warnings.extend(spectrum.warnings(run))
    return run


AIM = Module(
    id="aim",
    label=N_("AIDS Impact Model (AIM)"),
    settings=(METHOD, spectrum.STORED),
    editors=(*EDITORS, uncertainty.EDITOR),
    menus=(*indicators.MENUS, spectrum.MENU),
    indicators=indicators.INDICATORS,
    rows=stages.rows,
    row_ids=stages.ROW_IDS,
    calculate=_project,
    extends="demography",
    first_year_moved=curve.extend_backwards,
    draw=uncertainty.draw,
)
