"""The AIDS Impact Model."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from spectrumpy.core.module import Module
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.aim import indicators
from spectrumpy.models.aim.cautions import cascade, entries
from spectrumpy.models.aim.cautions.curve import about_curve
from spectrumpy.models.aim.cautions.scenario import under_aim4
from spectrumpy.models.aim.displays import spectrum, stages
from spectrumpy.models.aim.inputs import (
    EDITORS,
    curve,
    curve_smoothing,
    impacts,
    scenario,
    transmission,
    uncertainty,
)
from spectrumpy.models.aim.inputs.methods import AIM4, METHOD
from spectrumpy.models.aim.run import aim4, cd4, draws, drivers
from spectrumpy.models.aim.run.epidemic import Epidemic
from spectrumpy.text.i18n import N_


def _warnings(inputs: Inputs, run: Epidemic) -> Iterator[str]:
    by_curve = run.original if isinstance(run, cd4.StagedEpidemic) else run
    yield from about_curve(inputs, by_curve.infections, drivers.curve_of(by_curve))
    if not inputs.meets(AIM4) and run.plhiv.any():
        yield from entries.cautions(inputs)
    yield from cascade.cautions(run.cascade, inputs.years)
    if not inputs.meets(scenario.IS_SCENARIO):
        yield from spectrum.warnings(run)
    elif inputs.meets(AIM4):
        yield under_aim4()


def _project(inputs: Inputs) -> Epidemic:
    inputs = curve_smoothing.with_smooth_curve(inputs)
    run = aim4.project(inputs) if inputs.meets(AIM4) else cd4.project(inputs)
    return replace(run, cautions=(*run.cautions, partial(_warnings, inputs)))


AIM = Module(
    id="aim",
    label=N_("AIDS Impact Model (AIM)"),
    settings=(
        METHOD,
        spectrum.STORED,
        scenario.BASELINE,
        scenario.AS_OPENED,
        transmission.FORMER_DRIVERS,
        *impacts.RETIRED,
    ),
    editors=(*EDITORS, uncertainty.EDITOR),
    menus=indicators.MENUS,
    indicators=indicators.INDICATORS,
    rows=stages.rows,
    row_ids=stages.ROW_IDS,
    calculate=_project,
    extends="demography",
    first_year_moved=curve.extend_backwards,
    choice_changed=drivers.carry_over,
    draw=draws.draw,
)
