"""Taking a projection's edits back into the Spectrum file that it came from."""

from spectrumpy.core.projection import Projection
from spectrumpy.files.pjnz.writing.plan import WriteBack, plan_write_back
from spectrumpy.models.aim.displays.spectrum import STORED, staleness
from spectrumpy.text.i18n import _

__all__ = ["bullets", "original_name", "plan_write_back", "stale_notices", "summary"]


def original_name(projection: Projection) -> str:
    """Of the Spectrum file that it was imported from, or ""."""
    return str(projection.get(STORED.id).get("file", ""))


def stale_notices(projection: Projection) -> list[str]:
    """For a file that spectrumpy wrote and that Spectrum has not reprojected since."""
    return staleness(projection.get(STORED.id))


def bullets(heading: str, lines: list[str]) -> list[str]:
    """One paragraph, or none where there are no lines."""
    return ["\n".join([heading, *(f"• {line}" for line in lines)])] if lines else []


def summary(plan: WriteBack) -> list[str]:
    """The paragraphs to read before it is saved."""
    return [
        *bullets(_("These edits cannot be written:"), plan.unwritten),
        *bullets(_("These edits go into the new file:"), plan.written),
        *plan.notices,
    ]
