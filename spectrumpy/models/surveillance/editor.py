"""The editor of the fit, with its live picture and checks."""

from collections.abc import Sequence
from functools import partial

from spectrumpy.core.content import Plots
from spectrumpy.core.exhibits import Case
from spectrumpy.core.module import Editor, Tab, Tool
from spectrumpy.core.projection import Projection
from spectrumpy.core.records import Records
from spectrumpy.models.surveillance import cautions
from spectrumpy.models.surveillance.displays import panel
from spectrumpy.models.surveillance.inputs.data import DATA, SITES
from spectrumpy.models.surveillance.inputs.groups import GROUPS, LIMITS, SIZES
from spectrumpy.models.surveillance.inputs.settings import PREGNANCY, SETTINGS
from spectrumpy.models.surveillance.run import Surveillance
from spectrumpy.models.surveillance.tasks.applying import FIT_LABEL, USE_HELP, USE_LABEL, use_fit
from spectrumpy.text.i18n import N_, _


def _picture(run: Surveillance, names: Sequence[str]) -> Plots:
    panels = [panel([Case("", 0, run)], name, "prevalence") for name in names]
    return Plots("", "", [each for each in panels if each.traces])


def _preview(item: Records, projection: Projection, row: int) -> Plots:
    """The sub-population of the row that is selected."""
    run, rows = Surveillance(projection.inputs()), projection.get(item.id)
    name = rows[row].get(item.name or "region", "") if 0 <= row < len(rows) else ""
    return _picture(run, [name] if name in run.groups else list(run.groups)[:1])


def _preview_of_all(projection: Projection, row: int) -> Plots:
    run = Surveillance(projection.inputs())
    return _picture(run, list(run.groups)[:6])


def _data_checks(projection: Projection) -> list[tuple[bool, str]]:
    run = Surveillance(projection.inputs())
    if not run.groups:
        return [
            (
                False,
                _("Read a table of data, or name the sub-populations and then type their data."),
            )
        ]
    used = sum(map(len, run.rows.values()))
    counts = _("Figures used: {used} of {count}.").format(
        used=used, count=len(projection.get(DATA.id))
    )
    checks = cautions.shortage, cautions.unlikely_errors
    faults = (check(name, rows) for name, rows in run.rows.items() for check in checks)
    return [(used > 0, counts), *((False, text) for text in faults if text)]


def _fit_checks(projection: Projection) -> list[tuple[bool, str]]:
    run = Surveillance(projection.inputs())
    if run.last_fit is None:
        message = _("There is no fit yet. Press OK, and choose Calculate > {task}.")
        return [(False, message.format(task=_(FIT_LABEL)))]
    used = _("The fit is the projection's epidemic.")
    unused = _("The fit is not yet the projection's epidemic.")
    state = [(run.is_applied, used if run.is_applied else unused)] if run.is_fitted else []
    return [*state, *((False, text) for text in run.warnings if text != cautions.unused())]


def _tab(item: Records, label: str) -> Tab:
    return Tab(item.id, label, (item,), preview=partial(_preview, item), checks=_data_checks)


EDITOR = Editor(
    "surveillance",
    N_("Surveillance"),
    (
        _tab(GROUPS, GROUPS.label),
        _tab(DATA, N_("Data")),
        _tab(SITES, SITES.label),
        Tab(SIZES.id, SIZES.label, (SIZES,)),
        Tab("surveillance_pregnancy", N_("Pregnant women"), PREGNANCY),
        Tab(LIMITS.id, LIMITS.label, (LIMITS,)),
        Tab(
            "surveillance_model",
            N_("Fit"),
            SETTINGS,
            (Tool(USE_LABEL, lambda projection, answers: use_fit(projection), USE_HELP),),
            preview=_preview_of_all,
            checks=_fit_checks,
        ),
    ),
)
