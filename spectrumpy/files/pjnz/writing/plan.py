"""Finding a projection's edits, writing those that can be, and checking them by reading them back."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.projection import Projection
from spectrumpy.core.snapshot import Inputs
from spectrumpy.core.years import describe_years
from spectrumpy.files.disk import read_bytes, write_bytes
from spectrumpy.files.pjnz.reader import SUFFIX, imported
from spectrumpy.files.pjnz.source import Source
from spectrumpy.files.pjnz.writing import adults, cascade, children, edits
from spectrumpy.files.pjnz.writing.archive import with_data_member
from spectrumpy.files.pjnz.writing.cells import Cells, UnwritableError, no_place
from spectrumpy.files.pjnz.writing.subject import Edit, Subject, differences
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _

SUBJECTS = (*adults.SUBJECTS, *children.SUBJECTS, *cascade.SUBJECTS)
#: Percent: results this close are the same, and a difference beyond the second is an edit lost.
_SAME, _NEAR = 0.01, 1


@dataclass(frozen=True)
class WriteBack:
    """A new Spectrum file that is yet to be saved, and what to tell the user before it is."""

    original: Path
    content: bytes
    written: list[str]
    unwritten: list[str]
    notices: list[str]

    def save(self, path: Path) -> None:
        if path.suffix.lower() != SUFFIX:
            raise InputError(_("{file}: a Spectrum file's name ends in .PJNZ.").format(file=path))
        if path.exists() and self.original.exists() and path.samefile(self.original):
            message = _("{file} is the original, which is never overwritten. Choose another name.")
            raise InputError(message.format(file=path.name))
        write_bytes(path, self.content)


def _write(
    source: Source, wanted: Mapping[Subject, Array], old: Inputs, refused: dict[Subject, str]
) -> bytes:
    """The .DP member. A subject is written whole, or goes into `refused` with the reason."""
    cells = Cells(source.data_member, source.years)
    for subject, figures in wanted.items():
        if subject not in refused:
            edit = Edit(source, cells.copy(), figures, differences(figures, subject.figures(old)))
            try:
                subject.write(edit)
                cells = edit.cells
            except UnwritableError as error:
                refused[subject] = str(error)
    return cells.to_bytes()


def _written_and_checked(
    source: Source, content: bytes, wanted: Mapping[Subject, Array], before: Projection
) -> tuple[bytes, Projection, dict[Subject, str]]:
    """The new file, what it opens as, and the subjects left out. Each of the others reads back as wanted."""
    refused: dict[Subject, str] = {}
    while (member := _write(source, wanted, before.inputs(), refused)) != source.data_member:
        new = with_data_member(source, member)
        reopened = edits.with_aim(imported(new, source.name)[1])
        read = reopened.inputs()
        lost = [
            subject
            for subject, figures in wanted.items()
            if subject not in refused and differences(figures, subject.figures(read)).any()
        ]
        if not lost:
            return new, reopened, refused
        refused |= dict.fromkeys(lost, str(no_place()))
    return content, before, dict.fromkeys(wanted, str(no_place())) | refused


def _named(subject: Subject, projection: Projection, new: Array, old: Array) -> str:
    label = _(projection.declaration(subject.input_ids[0]).label)
    is_changed = differences(new, old).any(axis=0)
    if is_changed.size != len(projection.years):
        return label
    return f"{label} ({describe_years(np.array(projection.years)[is_changed])})"


def _overridden(
    subject: Subject, new: Inputs, old: Inputs, projection: Projection
) -> Iterator[str]:
    """Edits of figures in whose place others are used, such as a number in a year with a percent."""
    took_effect = differences(subject.figures(new), subject.figures(old)).any(axis=0)
    if subject is adults.INCIDENCE or took_effect.size != len(new.years):
        return
    for name in (name for name in subject.input_ids if name in new.quantities):
        is_edited = differences(new[name], old[name]).reshape(-1, len(new.years)).any(axis=0)
        if (years := np.array(new.years)[is_edited & ~took_effect]).size:
            message = _(
                "{input} in {years} is not written, because another row is used in its place."
            )
            label = _(projection.declaration(name).label)
            yield message.format(input=label, years=describe_years(years))


def _notices(source: Source, is_incidence_written: bool) -> Iterator[str]:
    if is_incidence_written:
        yield _(
            "Incidence is written as the figures that it comes to here. Spectrum's adjustment to "
            "EPP's prevalence is switched off, as it would undo them."
        )
    if ".HV" in source.members:
        yield _("The file uses Goals, which may replace the incidence and treatment written.")
    if source.members.keys() & {".EP4", ".XML", ".SHINY90"}:
        yield _("The file's EPP and Shiny90 fits are copied as they were, with the old figures.")
    yield _(
        "Open the new file in Spectrum and reproject it: until then its stored results are the old "
        "ones. Files written here have not been tried in desktop Spectrum, so check the edits there."
    )


def plan_write_back(projection: Projection, original: Path) -> WriteBack:
    content = read_bytes(original)
    source, as_read = imported(content, original.name)
    projection = edits.checked_against(projection, as_read, original.name)
    unwritten = list(edits.of_modules(projection, as_read))
    unwritten += edits.of_surveillance(projection, as_read, original)
    before, after = edits.with_aim(as_read), edits.with_aim(projection)
    old, new = before.inputs(), edits.as_used(after)
    unwritten += edits.of_other_inputs(after, before, {n for s in SUBJECTS for n in s.input_ids})

    wanted = {s: s.figures(new) for s in SUBJECTS}
    wanted = {
        s: figures for s, figures in wanted.items() if differences(figures, s.figures(old)).any()
    }
    content, reopened, refused = _written_and_checked(source, content, wanted, before)
    names = {s: _named(s, after, figures, s.figures(old)) for s, figures in wanted.items()}
    written = [name for subject, name in names.items() if subject not in refused]
    unwritten += [f"{names[subject]}: {reason}" for subject, reason in refused.items()]

    notices = [line for subject in SUBJECTS for line in _overridden(subject, new, old, after)]
    gap, description = edits.largest_gap(reopened, after)
    if gap > _SAME:
        (unwritten if gap > _NEAR else notices).append(description)
    if written:
        notices += _notices(source, adults.INCIDENCE in wanted.keys() - refused.keys())
    else:
        notices.append(_("No edit is written, so the new file is the same as the original."))
    return WriteBack(original, content, written, unwritten, notices)
