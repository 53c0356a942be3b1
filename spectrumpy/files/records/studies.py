"""What is checked of hepatitis B studies once their rows are read."""

from collections.abc import Sequence

from spectrumpy.core.records import Record
from spectrumpy.files.records.rows import RowReader
from spectrumpy.files.tables.proposal import NONE, Proposal, listed
from spectrumpy.models.hepatitis_b.inputs.free_text import is_high_risk, kind_of
from spectrumpy.text.i18n import _

_HIGH_RISK = "high_risk"


def _is_at_odds(row: Record) -> bool:
    if not {"tested", "positive", "prevalence"} <= row.keys():
        return False
    return (
        abs(100 * row["positive"] / row["tested"] - row["prevalence"])
        > 0.6 + 0.05 * row["prevalence"]
    )


def _applies(proposal: Proposal, subheading: str) -> bool:
    doubt = _("Are the studies under “{name}” of a high-risk group?").format(name=subheading)
    options = {_HIGH_RISK: _("High-risk group"), NONE: _("No")}
    chosen = proposal.decide(
        f"group:{subheading}", subheading, options, _HIGH_RISK, doubt=doubt, rivals=options
    )
    return chosen == _HIGH_RISK


def settle_studies(proposal: Proposal, rows: Sequence[Record], reader: RowReader) -> list[Record]:
    above = reader.subheadings()
    risky = [
        text for text in dict.fromkeys(above) if is_high_risk(text) and _applies(proposal, text)
    ]
    settled = [
        {"kind": _HIGH_RISK, **row} if text in risky else row
        for row, text in zip(rows, above, strict=True)
    ]
    kinds = [row.get("kind") or kind_of(row.get("description", "")) for row in settled]
    if count := kinds.count(_HIGH_RISK):
        message = _("Studies of high-risk groups, which the fit leaves out: {count}.")
        proposal.say(message.format(count=count))
    if odd := [str(at + 1) for at, row in zip(reader.rows, rows, strict=True) if _is_at_odds(row)]:
        message = _(
            "The number positive is used, and disagrees with the prevalence, in these rows: {rows}."
        )
        proposal.say(message.format(rows=listed(odd)))
    return settled
