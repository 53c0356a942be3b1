"""Adults with HIV by CD4 count, which only the CD4 method has."""

from collections.abc import Iterator, Sequence

import numpy as np

from spectrumpy.core.ages import ADULTS
from spectrumpy.core.arrays import Array
from spectrumpy.core.content import Chart, Series
from spectrumpy.core.exhibits import Case, Exhibit, ResultRow, Shape
from spectrumpy.core.indicators import EACH_SEX, Breakdown
from spectrumpy.models.aim.inputs.cd4_course import STAGES
from spectrumpy.models.aim.run.cd4 import StagedEpidemic
from spectrumpy.models.aim.run.epidemic import Epidemic
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _

ROW_IDS = {
    "cd4_distribution": N_(
        "Adults with HIV who are not on ART, by CD4 count; and those on ART. CD4 method."
    )
}
_GROUPS = {f"cd4_{stage.replace('-', '_').replace('+', '_plus')}": stage for stage in STAGES}


def _distribution(run: Epidemic) -> Array:
    """[group, year, each sex]: the stages, and then those on ART."""
    if not isinstance(run, StagedEpidemic):
        raise InputError(_("Its method does not give this indicator."))
    treated = run.on_art[0, :, :, ADULTS].sum(axis=-1)
    return Breakdown(EACH_SEX, ()).sex(
        np.array([*np.moveaxis(run.untreated_adults[0], -1, 0), treated])
    )


def rows(run: Epidemic) -> Iterator[ResultRow]:
    groups = (
        zip((*_GROUPS, "on_art"), _distribution(run), strict=True)
        if isinstance(run, StagedEpidemic)
        else ()
    )
    for group, by_year in groups:
        for sex, values in zip(EACH_SEX, by_year.T.tolist(), strict=True):
            for year, value in zip(run.inputs.years, values, strict=True):
                yield ResultRow("", "cd4_distribution", group, sex, "15+", year, value)


def _chart(cases: Sequence[Case], option: str) -> Chart:
    title, run = cases[0].title, cases[0].run
    names = [f"CD4 {stage}" for stage in STAGES]
    series = [
        Series(name, at, values[:, 0])
        for at, (name, values) in enumerate(zip(names, _distribution(run), strict=False))
    ]
    subtitle = _("{title}: adults not on ART").format(title=title)
    return Chart(
        _("CD4 distribution"), subtitle, _("people"), tuple(map(str, run.inputs.years)), series
    )


EXHIBIT = Exhibit(
    N_("CD4 distribution"),
    N_("For the first projection shown: adults not on ART, by CD4 count."),
    Shape.YEARS,
    _chart,
    in_report=False,
    needs=_distribution,
)
