"""The AIDS Impact Model."""

from spectrumpy.core.i18n import N_
from spectrumpy.core.module import Module
from spectrumpy.models.aim import curve, indicators, inputs, uncertainty
from spectrumpy.models.aim.aim4.projection import project

AIM = Module(
    id="aim",
    label=N_("AIDS Impact Model (AIM)"),
    settings=(inputs.METHOD,),
    editors=(*inputs.EDITORS, uncertainty.EDITOR),
    menus=indicators.MENUS,
    indicators=indicators.INDICATORS,
    calculate=project,
    extends="demography",
    first_year_moved=curve.extend_backwards,
    draw=uncertainty.draw,
)
