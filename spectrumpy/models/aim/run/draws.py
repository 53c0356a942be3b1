"""Drawing AIM's uncertain inputs, whichever of them drives the epidemic."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from spectrumpy.core.ages import AGES_15_49
from spectrumpy.core.arrays import TINY, Array
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.aim.inputs import uncertainty
from spectrumpy.models.aim.inputs.curve_smoothing import with_smooth_curve
from spectrumpy.models.aim.inputs.methods import CD4
from spectrumpy.models.aim.inputs.transmission import BY_TRANSMISSION
from spectrumpy.models.aim.run import aim4, cd4
from spectrumpy.models.aim.run.drivers import prevalence_of
from spectrumpy.models.aim.run.epidemic import Epidemic
from spectrumpy.models.aim.run.simulation import DRAWN_PREVALENCE

if TYPE_CHECKING:
    from numpy.random import Generator


def _central(inputs: Inputs) -> Epidemic:
    """The run that the draws vary. A scenario has the draws of its baseline."""
    if inputs.others:
        run = inputs.others.run("aim")
    else:
        run = (cd4 if inputs.meets(CD4) else aim4).project(with_smooth_curve(inputs))
    return run.original if isinstance(run, cd4.StagedEpidemic) else run


def draw(inputs: Inputs, random: Generator, count: int) -> dict[str, Array]:
    run = _central(inputs)
    new, living = (
        each[0, ..., AGES_15_49].sum(axis=(1, 2)) for each in (run.infections, run.plhiv)
    )
    recent = np.minimum(new / (living + TINY), 1)
    if not (isinstance(run, cd4.StagedEpidemic) and inputs.meets(BY_TRANSMISSION)):
        return uncertainty.draw(inputs, random, count, recent)
    central = {
        "adult_prevalence": prevalence_of(run)[np.newaxis],
        "last_curve_year": np.array([float(inputs.years[-1])]),
    }
    as_prevalence = inputs.varied(central).choosing("driver", "prevalence")
    drawn = uncertainty.draw(as_prevalence, random, count, recent)
    drawn[DRAWN_PREVALENCE] = drawn.pop("adult_prevalence")
    return drawn
