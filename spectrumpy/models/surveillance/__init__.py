"""Fitting the epidemic to clinic and survey data, as UNAIDS's EPP does."""

from spectrumpy.core.module import Module, Task
from spectrumpy.models.surveillance.editor import EDITOR
from spectrumpy.models.surveillance.indicators import INDICATORS, MENU
from spectrumpy.models.surveillance.inputs.settings import EPP, FIT
from spectrumpy.models.surveillance.run import Surveillance
from spectrumpy.models.surveillance.tasks import applying
from spectrumpy.models.surveillance.tasks.fitting import fit_all
from spectrumpy.text.i18n import N_

SURVEILLANCE = Module(
    id="surveillance",
    label=N_("Fit to surveillance"),
    settings=(FIT, EPP),
    editors=(EDITOR,),
    menus=(MENU,),
    indicators=INDICATORS,
    calculate=Surveillance,
    tasks=(
        Task(
            FIT.id,
            applying.FIT_LABEL,
            N_("Estimate each sub-population's prevalence and incidence, as EPP does."),
            fit_all,
        ),
        Task(
            "surveillance_use",
            applying.USE_LABEL,
            applying.USE_HELP,
            lambda projection, progress: applying.use_fit(projection),
        ),
    ),
    is_blank=lambda projection: not projection.get("surveillance_groups"),
    draw=applying.draw,
)
