"""The parts of a zipped workbook, and what is learnt from them."""

import re
import zipfile
from dataclasses import dataclass, field

from spectrumpy.files.disk import DEEPEST, read_member, too_deep
from spectrumpy.files.tables.table import Cell

#: The numbers of Excel's own percent formats.
BUILT_IN_PERCENTS = 9, 10
#: So many elements opened one within another.
_TOO_DEEP = re.compile(rb"<[^/<>][^<>]*+(?<!/)>(?:[^<]*+<[^/<>][^<>]*+(?<!/)>){%d}" % DEEPEST)


@dataclass
class Markup:
    #: The cells that are formatted as percents.
    percents: list[Cell] = field(default_factory=list)
    #: Such as #DIV/0!.
    errors: dict[Cell, str] = field(default_factory=dict)
    uncalculated: list[Cell] = field(default_factory=list)
    #: For a format of which calamine does not give them.
    merged: list[tuple[Cell, Cell]] = field(default_factory=list)


def is_percent_format(code: str) -> bool:
    """A sign in quotes or after a backslash is only shown, and does not multiply by 100."""
    return "%" in re.sub(r'"[^"]*"|[\\_*].|\[[^]]*]', "", code[:300])


def _key(member: str) -> str:
    """Programs differ in the case and the slashes of a part's name."""
    return member.replace("\\", "/").lstrip("/").lower()


class Parts:
    def __init__(self, archive: zipfile.ZipFile, file: str) -> None:
        self._archive, self.file = archive, file
        self.names = {_key(member): member for member in archive.namelist()}

    def read(self, member: str) -> bytes:
        """Empty where there is no such part."""
        found = self.names.get(_key(member))
        content = read_member(self._archive, found) if found else b""
        if b"<!DOCTYPE" in content:
            raise ValueError("No workbook declares a document type, and one can define entities.")
        if not member.endswith(".bin") and _TOO_DEEP.search(content, 0, 2**20):
            raise too_deep(self.file)
        return content
