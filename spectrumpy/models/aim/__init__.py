"""The AIDS Impact Model."""

from spectrumpy.core.module import Module
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.aim import indicators
from spectrumpy.models.aim.cautions import cascade
from spectrumpy.models.aim.displays import spectrum, stages
from spectrumpy.models.aim.inputs import EDITORS, curve, impacts, uncertainty
from spectrumpy.models.aim.inputs.methods import AIM4, METHOD
from spectrumpy.models.aim.run import aim4, cd4
from spectrumpy.models.aim.run.epidemic import Epidemic
from spectrumpy.text.i18n import N_


def _project(inputs: Inputs) -> Epidemic:
    run = aim4.project(inputs) if inputs.meets(AIM4) else cd4.project(inputs)
    if inputs.batch == 1:
        run.warnings.extend(cascade.cautions(run.cascade, inputs.years))
        run.warnings.extend(spectrum.warnings(run))
    return run


AIM = Module(
    id="aim",
    label=N_("AIDS Impact Model (AIM)"),
    settings=(METHOD, spectrum.STORED, *impacts.RETIRED),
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
