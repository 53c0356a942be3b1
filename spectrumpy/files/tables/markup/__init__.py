"""What calamine does not tell of a sheet, and what must be known before it opens one.

It gives neither number formats nor error values, and shows a formula with no stored value as a
blank. It also sets aside memory for the whole rectangle around a sheet's cells, so that one far-off
cell would end the program. Each format is therefore measured first.
"""

from collections.abc import Callable

from spectrumpy.files.disk import open_archive
from spectrumpy.files.tables.markup import binary, ods, xlsx
from spectrumpy.files.tables.markup.parts import Markup, Parts

__all__ = ["OLD_EXCEL", "Markup", "markup_of"]

OLD_EXCEL = b"\xd0\xcf\x11\xe0"


def markup_of(content: bytes, name: str) -> Callable[[str], Markup]:
    """From a sheet's title to its markup. What is past the limits is refused, and damage raises
    whatever a parser happens to."""
    if content.startswith(OLD_EXCEL):
        sheets = binary.xls_sheets(content, name)
        return lambda title: sheets.get(title, Markup())
    parts = Parts(open_archive(content, name), name)
    if "content.xml" in parts.names:
        return ods.sheets(parts).__getitem__
    if "xl/workbook.bin" in parts.names:
        binary.measure_xlsb(parts)
        return lambda title: Markup()
    return xlsx.Book(parts).markup
