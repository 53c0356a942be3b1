"""Drawing AIM's uncertain inputs, whichever of them drives the epidemic."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.snapshot import Inputs
from spectrumpy.models.aim.inputs import uncertainty
from spectrumpy.models.aim.inputs.methods import CD4
from spectrumpy.models.aim.inputs.transmission import BY_TRANSMISSION
from spectrumpy.models.aim.run import cd4
from spectrumpy.models.aim.run.drivers import prevalence_of
from spectrumpy.models.aim.run.simulation import DRAWN_PREVALENCE

if TYPE_CHECKING:
    from numpy.random import Generator


def draw(inputs: Inputs, random: Generator, count: int) -> dict[str, Array]:
    if not (inputs.meets(CD4) and inputs.meets(BY_TRANSMISSION)):
        return uncertainty.draw(inputs, random, count)
    run = inputs.others.run("aim") if inputs.others else cd4.project(inputs)
    central = {
        "adult_prevalence": prevalence_of(run.original)[np.newaxis],
        "last_curve_year": np.array([float(inputs.years[-1])]),
    }
    as_prevalence = inputs.varied(central).choosing("driver", "prevalence")
    drawn = uncertainty.draw(as_prevalence.choosing("prevalence_rounding", "exact"), random, count)
    drawn[DRAWN_PREVALENCE] = drawn.pop("adult_prevalence")
    return drawn
