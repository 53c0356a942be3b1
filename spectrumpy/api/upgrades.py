"""What to say on opening a file that an earlier release saved."""

from pathlib import Path

from spectrumpy.api.projections import is_import, is_workbook
from spectrumpy.core.projection import Projection
from spectrumpy.files import project_file
from spectrumpy.files.workbook.reader import workbook_version
from spectrumpy.text.i18n import _


def upgrade_notices(path: Path, projection: Projection) -> list[str]:
    """For the `projection` just opened from `path`, where its results are not what they were."""
    if is_import(path) or not projection.is_active("aim"):
        return []
    if (workbook_version if is_workbook(path) else project_file.version_of)(path) > 1:
        return []
    message = _(
        "{file} was saved by an earlier spectrumpy. Its inputs and settings are kept, but orphans, "
        "and the start of ART under the CD4 method, now follow Spectrum more closely. Orphans, and "
        "deaths in some years, may differ noticeably from the figures that it gave then."
    )
    return [message.format(file=path.name)]
