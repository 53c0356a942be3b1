"""Demography: the population projection that every other module stands on."""

from spectrumpy.core.i18n import N_
from spectrumpy.core.module import Module
from spectrumpy.models.demography import easyproj, engine, indicators, inputs

DEMOGRAPHY = Module(
    id="demography",
    label=N_("Demography"),
    always_on=True,
    editors=(inputs.EDITOR,),
    menus=(indicators.MENU,),
    indicators=indicators.INDICATORS,
    calculate=engine.project,
    is_blank=lambda projection: not projection.get("base_population").any(),
    first_year_moved=easyproj.move_base_population,
)
