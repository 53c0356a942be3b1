"""Adult prevalence from an EPP file, or from a table. docs/tables.md shows each layout."""

from functools import partial

from spectrumpy.core.projection import Projection
from spectrumpy.files.epp import is_epp, read_epp
from spectrumpy.files.prevalence.curve import preview
from spectrumpy.files.prevalence.reading import table_curve
from spectrumpy.files.tables import is_workbook
from spectrumpy.files.tables.proposal import Proposal, Take
from spectrumpy.files.text import decode
from spectrumpy.models.aim.inputs.curve import Curve, take_curve
from spectrumpy.text.i18n import _


def curve_of(proposal: Proposal, country: str) -> Curve:
    source = proposal.source
    text = "" if is_workbook(source.content) else decode(source.content, source.name)
    if text and (source.path.suffix.lower() == ".spt" or is_epp(text)):
        proposal.answer("unit")  # EPP's figures are always percents.
        proposal.say(_("Read from {file}.").format(file=source.name))
        return read_epp(text, source.name)
    return table_curve(proposal, country)


def propose_prevalence(proposal: Proposal, projection: Projection) -> Take:
    curve = curve_of(proposal, projection.country)
    proposal.preview = preview(curve)
    return partial(take_curve, curve=curve)
