"""Modes of transmission: in which groups next year's infections will occur."""

from spectrumpy.core.module import Module
from spectrumpy.models.mot import displays
from spectrumpy.models.mot.inputs import editor
from spectrumpy.models.mot.run import ROW_IDS, Transmission
from spectrumpy.text.i18n import N_

MOT = Module(
    id="mot",
    label=N_("Modes of transmission"),
    editors=(editor.EDITOR,),
    menus=(displays.MENU,),
    calculate=Transmission,
    rows=Transmission.rows,
    row_ids=ROW_IDS,
)
