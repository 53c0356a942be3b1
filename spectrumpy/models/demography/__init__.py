"""Demography: the population projection that every other module stands on."""

from spectrumpy.core.module import Module
from spectrumpy.models.demography import indicators, inputs
from spectrumpy.models.demography.equations import cohorts
from spectrumpy.models.demography.inputs import easyproj
from spectrumpy.text.i18n import N_

DEMOGRAPHY = Module(
    id="demography",
    label=N_("Demography"),
    always_on=True,
    editors=(inputs.EDITOR,),
    menus=(indicators.MENU,),
    indicators=indicators.INDICATORS,
    calculate=cohorts.project,
    is_blank=lambda projection: not projection.get("base_population").any(),
    first_year_moved=easyproj.move_base_population,
)
