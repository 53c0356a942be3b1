"""AIM's two methods, and the conditions under which each one's inputs apply."""

from spectrumpy.core.inputs import Choice
from spectrumpy.text.i18n import N_

METHOD = Choice(
    id="method",
    label=N_("AIM method"),
    help=N_("The two share demography and prevalence. Each has its own treatment inputs."),
    options={"cd4": N_("CD4 (today's Spectrum)"), "aim4": N_("AIM 4 (2005)")},
    default="cd4",
)
AIM4, CD4 = ("method", "aim4"), ("method", "cd4")
