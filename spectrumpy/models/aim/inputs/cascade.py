"""Programme data for the 95-95-95 cascade. They are reported on, and do not change the epidemic."""

from spectrumpy.core.inputs import YEAR, Axis, Quantity
from spectrumpy.core.module import Editor, Tab
from spectrumpy.models.demography.inputs import MOST_PEOPLE
from spectrumpy.text.i18n import N_

GROUP = Axis(N_("Group"), (N_("Children 0-14"), N_("Men 15+"), N_("Women 15+")))
#: Copies/ml, as in UNAIDS's definition of suppression.
USUAL_THRESHOLD = 1000


def _counted(input_id: str, label: str, help: str) -> Quantity:
    return Quantity(
        id=input_id,
        label=label,
        unit=N_("people"),
        help=help,
        axes=(GROUP, YEAR),
        bounds=(0, MOST_PEOPLE),
        default=0,
        decimals=0,
        zero_before=True,
        zero_after=True,
    )


_KNOWLEDGE = Tab(
    "knowledge_of_status",
    N_("Knowledge of status"),
    (
        _counted(
            "knows_status_number",
            N_("People with HIV who know their status"),
            N_("Alive at 31 December. Leave 0 in a year with no data."),
        ),
    ),
)

_SUPPRESSION = Tab(
    "viral_suppression",
    N_("Viral suppression"),
    (
        _counted(
            "viral_load_tested",
            N_("Tested for viral load"),
            N_("People on ART with a routine test in the year. Leave 0 in a year with no data."),
        ),
        _counted(
            "viral_load_suppressed",
            N_("Virally suppressed"),
            N_("Of those tested. Leave 0 in a year with no data."),
        ),
        Quantity(
            id="viral_load_threshold",
            label=N_("Threshold of suppression"),
            unit=N_("copies/ml"),
            help=N_("It is stated under the chart. The figures are not adjusted for it."),
            axes=(YEAR,),
            bounds=(0, 100_000),
            default=USUAL_THRESHOLD,
            decimals=0,
        ),
    ),
)

EDITOR = Editor("cascade", N_("95-95-95"), (_KNOWLEDGE, _SUPPRESSION))
