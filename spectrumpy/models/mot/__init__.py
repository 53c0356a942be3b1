"""Modes of transmission: in which groups next year's infections will occur."""

from spectrumpy.core.i18n import N_
from spectrumpy.core.module import Module
from spectrumpy.models.mot import exhibits, inputs
from spectrumpy.models.mot.run import ROW_IDS, Transmission

MOT = Module(
    id="mot",
    label=N_("Modes of transmission"),
    editors=(inputs.EDITOR,),
    menus=(exhibits.MENU,),
    calculate=Transmission,
    rows=Transmission.rows,
    row_ids=ROW_IDS,
)
