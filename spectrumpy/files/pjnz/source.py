"""An opened .PJNZ: its version and years, and setting a projection's inputs from its tags."""

import hashlib
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PurePosixPath

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.projection import Projection
from spectrumpy.core.years import span
from spectrumpy.files.disk import open_archive, read_member
from spectrumpy.files.pjnz.blocks import Blocks, Layouts
from spectrumpy.files.text import decode
from spectrumpy.text.delimited import too_large
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _

OLDEST_VERSION, NEWEST_VERSION = 5.5, 6.5
#: Spectrum pads every row with empty cells. Real files have up to 7 million.
_MOST_ROWS, _MOST_CELLS = 500_000, 40_000_000


def _members(archive: zipfile.ZipFile) -> dict[str, str]:
    """Each ending, in capitals, to its member."""
    paths = {name: PurePosixPath(name.replace("\\", "/")) for name in archive.namelist()}
    return {
        path.suffix.upper(): name
        for name, path in paths.items()
        if "__MACOSX" not in path.parts and not path.name.startswith("._")
    }


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:20]


def stale_mark(data_member: bytes) -> bytes:
    """The archive's comment after an edit here. It lapses when Spectrum saves the member again."""
    return f"Inputs edited in spectrumpy; reproject in Spectrum. {digest(data_member)}".encode()


def _text(content: bytes, member: str) -> str:
    rows, cells = content.count(b"\n"), content.count(b",")
    if rows > _MOST_ROWS or cells > _MOST_CELLS:
        raise too_large(member, _MOST_ROWS, _MOST_CELLS)
    try:
        return decode(content, member)
    except InputError:  # Spectrum can leave a stray byte in a note.
        return content.decode("utf-8-sig", errors="replace").replace("\0", "").replace("\r", "")


class Source:
    def __init__(self, content: bytes, name: str) -> None:
        self.name = name
        try:
            archive = open_archive(content, name)
            self.members = _members(archive)
            contents = {
                end: read_member(archive, self.members[end])
                for end in (".DP", ".PJN", ".HV")
                if end in self.members
            }
            texts = {end: _text(content, self.members[end]) for end, content in contents.items()}
        except InputError:
            raise
        except Exception:  # Damage surfaces as any of a dozen errors of zipfile and zlib.
            raise InputError(_("It is not a Spectrum file, or is damaged.")) from None
        if ".DP" not in texts or ".PJN" not in texts:
            raise InputError(_("It is not a Spectrum file: it lacks a .DP or a .PJN member."))
        self.archive, self.data_member = archive, contents[".DP"]
        self.is_stale = archive.comment == stale_mark(self.data_member)
        self.data, self.general = Blocks(texts[".DP"]), Blocks(texts[".PJN"])
        self.goals = Blocks(texts.get(".HV", ""))
        #: The tags that could not be read, and that the results do not depend on.
        self.skipped: list[str] = []
        self.version_text, self.version = self._version()
        self.years = span(
            *(int(self.data.number(tag, ["MV2"])) for tag in ("FirstYear", "FinalYear"))
        )
        self.data.heading = list(map(float, self.years))

    def _version(self) -> tuple[str, float]:
        """Versions compare as decimals, so 6.19 is before 6.2."""
        rows = self.data.rows("ValidVers") or self.general.rows("Projection General")[1:]
        text = (
            ".".join(cell.strip() for cell in rows[0] if cell.strip()).replace(",", ".")
            if rows
            else ""
        )
        found = re.match(r"[0-9]+(\.[0-9]+)?", text)
        if not found:
            raise InputError(_("{tag} is missing.").format(tag="<ValidVers>"))
        if float(found[0]) < OLDEST_VERSION:
            message = _(
                "It is from Spectrum {version}. Open and save it in Spectrum {oldest} or later first."
            )
            raise InputError(message.format(version=text, oldest=OLDEST_VERSION))
        return text, float(found[0])

    def yearly(
        self, name: str, layouts: Layouts | None = None, default: float | None = None
    ) -> Array:
        """[row, year], with Spectrum's mark for no figure as zero."""
        table = self.data.table(name, layouts or {"MV": 1}, len(self.years), default)
        return np.where(table == -9999, 0, table)

    @contextmanager
    def reading(self, *names: str) -> Iterator[None]:
        """Name the tags in the message for a figure that an input refuses."""
        try:
            yield
        except InputError as error:
            tags = ", ".join(map(self.data.tag, names))
            raise (error if "<" in str(error) else InputError(f"{tags}: {error}")) from None

    @contextmanager
    def optional(self, name: str, matters: object = False) -> Iterator[None]:
        """Pass over a missing or odd tag, unless it `matters` to this file's results."""
        try:
            yield
        except InputError:
            if matters:
                raise
            self.skipped.append(self.data.tag(name))

    def take(self, projection: Projection, input_id: str, name: str, values: Array | float) -> None:
        with self.reading(name):
            shape = projection.default(input_id).shape
            projection.set(
                input_id, np.reshape(values, shape) if np.size(values) == np.prod(shape) else values
            )
        self.credit(projection, input_id)

    def credit(self, projection: Projection, input_id: str) -> None:
        note = N_("Read from {file} (Spectrum {version}).")
        projection.notes[input_id] = note.format(file=self.name, version=self.version_text)

    def copy_yearly(
        self,
        projection: Projection,
        input_id: str,
        name: str,
        layouts: Layouts | None = None,
        default: float | None = None,
    ) -> None:
        self.take(projection, input_id, name, self.yearly(name, layouts, default))
