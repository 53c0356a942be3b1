"""Bringing the surveillance data of a .PJNZ into the projection that was imported from it."""

from collections import Counter
from pathlib import Path, PurePosixPath

from spectrumpy.core.projection import Projection
from spectrumpy.files.disk import open_archive, read_bytes, read_member
from spectrumpy.files.surveillance.workset import Workset, injecting_mortality, read_workset
from spectrumpy.models.surveillance import SURVEILLANCE
from spectrumpy.models.surveillance.inputs.data import DATA, SITES
from spectrumpy.models.surveillance.inputs.groups import GROUPS, LIMITS, SIZES
from spectrumpy.models.surveillance.inputs.settings import EPP
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, note_text

_DAMAGED = N_(
    "EPP's surveillance data, because the file's .xml member is damaged or of an unknown layout."
)


def _members(path: Path) -> dict[str, list[bytes]]:
    """The .xml and .ep1 members by their endings, and an empty list for each other ending."""
    archive, found = open_archive(read_bytes(path), path.name), dict[str, list[bytes]]()
    for name in archive.namelist():
        member = PurePosixPath(name.replace("\\", "/").lower())
        if not ({"__macosx", "epptmplt"} & {*member.parts} or member.name.startswith("._")):
            contents = found.setdefault(member.suffix, [])
            contents += [read_member(archive, name)] if member.suffix in (".xml", ".ep1") else []
    return found


def _take(projection: Projection, workset: Workset, source: str) -> None:
    """What most sub-populations have in common becomes the module's setting."""
    for column, input_id in (("curve", "surveillance_curve"), ("start", "surveillance_start")):
        usual = Counter(group[column] for group in workset.groups).most_common(1)[0][0]
        projection.set(input_id, usual)
        for group in workset.groups:
            if group[column] == usual:
                del group[column]
    projection.set("surveillance_pregnancy", "adjusted" if workset.is_adjusted else "same")
    if workset.is_adjusted and workset.ratios:
        projection.set("surveillance_pregnancy", "entered")
        projection.set_yearly("surveillance_ratio", workset.ratios.years, workset.ratios.values)
    if workset.prevention not in (None, *projection.get("art_prevention")):
        projection.set("art_prevention", workset.prevention)
    for item, rows in (
        (GROUPS, workset.groups),
        (DATA, workset.data),
        (SIZES, workset.sizes),
        (SITES, workset.sites),
        (LIMITS, workset.limits),
    ):
        if rows:
            projection.set(item.id, rows, follow_names=False)
        if problem := projection.problem(item):
            raise InputError(problem)
    for item in (GROUPS, DATA):
        projection.notes[item.id] = N_("Read from {file}.").format(file=source)
    projection.set(EPP.id, {**workset.results, "remarks": "\n".join(workset.remarks)})
    if projection.is_active("aim"):
        projection.activate([*(module.id for module in projection.active_modules), SURVEILLANCE.id])


def with_surveillance(projection: Projection, path: Path) -> Projection:
    """The projection with the file's surveillance data, if it has any. Where they cannot be read it
    is as it was, with a remark that says so."""
    try:
        members = _members(path)
        ep1 = b"".join(members.get(".ep1", [])).decode("latin-1")
        worksets = (read_workset(xml, injecting_mortality(ep1)) for xml in members.get(".xml", []))
        workset = next(filter(None, worksets), None)
        if workset and workset.data:
            filled = projection.copy()
            _take(filled, workset, path.name)
            return filled
        is_damaged = not (workset and workset.groups) and {".xml", ".ep1"} <= {*members}
    except Exception:  # Damage surfaces as any of a dozen errors, and none may cost the file.
        is_damaged = True
    if is_damaged:
        projection.set(EPP.id, {"remarks": _DAMAGED})
    return projection


def remarks(projection: Projection) -> list[str]:
    """What EPP's members had that was not taken in."""
    return note_text(str(projection.get(EPP.id).get("remarks", ""))).splitlines()
