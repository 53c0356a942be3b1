"""A copy of a .PJNZ with another .DP member."""

import io
import zipfile

from spectrumpy.files.disk import read_member
from spectrumpy.files.pjnz.source import Source, stale_mark
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _

_IS_UTF_8 = 0x800


class _Member(zipfile.ZipInfo):
    """Its name keeps its bytes. zipfile would rewrite one from a Russian or French PC in UTF-8,
    and it would no longer be the name that the .PJN member gives."""

    def __init__(self, original: zipfile.ZipInfo) -> None:
        super().__init__(original.filename, original.date_time)
        self.compress_type, self.create_system = original.compress_type, original.create_system
        self.external_attr = original.external_attr
        self._name_flag = original.flag_bits & _IS_UTF_8
        self._name = original.orig_filename.encode("utf-8" if self._name_flag else "cp437")

    def _encodeFilenameFlags(self) -> tuple[bytes, int]:
        return self._name, self.flag_bits | self._name_flag


def with_data_member(source: Source, data_member: bytes) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.comment = stale_mark(data_member)
        for member in source.archive.infolist():
            try:
                content = read_member(source.archive, member.filename)
            except Exception:  # Damage surfaces as any of a dozen errors of zipfile and zlib.
                message = _("{file} cannot be copied: its member {member} is damaged.")
                raise InputError(message.format(file=source.name, member=member.filename)) from None
            is_data = member.filename == source.members[".DP"]
            archive.writestr(_Member(member), data_member if is_data else content)
    return buffer.getvalue()
