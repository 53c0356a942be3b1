"""The markup of an .xlsx workbook. Sheets are searched and not parsed, which is many times faster."""

import posixpath
import re
from functools import cached_property
from xml.etree import ElementTree

from spectrumpy.files.disk import LARGEST_UNPACKED, too_large_unpacked
from spectrumpy.files.tables.markup.parts import BUILT_IN_PERCENTS, Markup, Parts, is_percent_format
from spectrumpy.files.tables.table import Cell, column_number, letters
from spectrumpy.text.delimited import require_size

_CELL = rb'<c r="([A-Z]+)([0-9]+)"'
_FILLED = re.compile(_CELL + rb"[^<>]*(?<!/)>(?!</c>)")
_ERROR = re.compile(_CELL + rb'[^<>]* t="e"[^<>]*>(?:<f[^<>]*>[^<]*(?:</f>)?)?\s*<v>([^<]*)')
#: A formula whose result is an empty text has the type "str", and was calculated.
_UNCALCULATED = re.compile(
    _CELL + rb'(?![^<>]* t="str")[^<>]*>\s*<f[^<>]*>(?:[^<]*</f>)?\s*(?:<v ?/>|<v></v>)?\s*</c>'
)
_UNUSUAL = re.compile(rb'<c(?! r="[A-Z]+[0-9]+")[\s>/]')
_PREFIXED = re.compile(rb":c[\s>/]")
#: A sheet with no cell beyond CZ9999, or none beyond Z99999, need not be measured.
_BEYOND = (
    re.compile(rb'<c r="(?:[A-Z]{3}|[D-Z][A-Z]|[A-Z]++[0-9]{5})'),
    re.compile(rb'<c r="(?:[A-Z]{2}|[A-Z][0-9]{6})'),
)
_TAG = re.compile(rb"<(c|row)(?=[\s>/])([^<>]*)>")
_PLACE = re.compile(rb'\sr\s*=\s*"([A-Za-z]*)([0-9]+)"')


def _as_excel_writes(xml: bytes) -> bytes:
    """Without prefixes, and with every cell's place as its first attribute."""
    row = column = -1

    def placed(tag: re.Match[bytes]) -> bytes:
        nonlocal row, column
        attributes = tag[2].replace(b"'", b'"')
        place = _PLACE.search(attributes)
        if tag[1] == b"row":
            row, column = int(place[2]) - 1 if place else row + 1, -1
            return tag[0]
        column = column_number(place[1].decode().upper()) if place else column + 1
        name = f"{letters(column)}{int(place[2]) if place else max(row, 0) + 1}"
        return b'<c r="%s"%s>' % (name.encode(), _PLACE.sub(b"", attributes))

    return _TAG.sub(placed, re.sub(rb"(</?)[\w.-]+:", rb"\1", xml))


def _cell(column: bytes, row: bytes) -> Cell:
    return int(row) - 1, column_number(column.decode())


class Book:
    def __init__(self, parts: Parts) -> None:
        self._parts = parts
        book = dict(self._links("").values()).get("officeDocument", "xl/workbook.xml")
        links = self._links(book)
        self._by_kind = dict(links.values())
        self._members = {
            sheet.attrib["name"]: links[link][1]
            for sheet in self._tree(book).iterfind(".//{*}sheet")
            for key, link in sheet.items()
            if key.endswith("}id") and link in links
        }
        strings = parts.read(self._by_kind.get("sharedStrings", "xl/sharedStrings.xml"))
        declared = re.search(rb'uniqueCount="([0-9]+)"', strings[:2000])
        require_size(
            parts.file, 0, max(strings.count(b"si>") // 2, int(declared[1]) if declared else 0)
        )
        self._lengths = [len(text) for text in re.split(rb"</(?:\w+:)?si>|<si/>", strings)]

    def _tree(self, member: str) -> ElementTree.Element:
        content = self._parts.read(member)
        require_size(self._parts.file, content.count(b"<") // 4, 0)
        return ElementTree.fromstring(content or b"<none/>")

    def _links(self, member: str) -> dict[str, tuple[str, str]]:
        """Each link's id to the kind and the name of the part that it leads to."""
        folder, name = posixpath.split(member)
        return {
            link.attrib["Id"]: (
                link.attrib["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join("/", folder, link.attrib["Target"])),
            )
            for link in self._tree(posixpath.join(folder, "_rels", f"{name}.rels"))
        }

    @cached_property
    def _percent_styles(self) -> set[bytes]:
        styles = self._tree(self._by_kind.get("styles", "xl/styles.xml"))
        codes = dict.fromkeys(map(str, BUILT_IN_PERCENTS), "0%")
        for own in styles.iterfind("{*}numFmts/{*}numFmt"):
            codes[own.attrib["numFmtId"]] = own.get("formatCode", "")
        return {
            b"%d" % at
            for at, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
            if is_percent_format(codes.get(style.get("numFmtId", "0"), ""))
        }

    def _require_room(self, xml: bytes) -> None:
        rows, columns = 0, set[bytes]()
        is_small = any(not beyond.search(xml) for beyond in _BEYOND)
        # In pieces, so that a refusal comes soon.
        for start in () if is_small else range(0, len(xml), 2**22):
            if found := _FILLED.findall(xml, start, start + 2**22 + 2000):
                own_columns, own_rows = zip(*found, strict=True)
                columns.update(own_columns)
                rows = max(rows, *map(int, set(own_rows)))
                width = max(column_number(column[:8].decode()) for column in columns) + 1
                require_size(self._parts.file, rows, rows * width)
        # Calamine copies a shared text into every cell that uses it.
        if max(self._lengths) * xml.count(b't="s"') > 4 * LARGEST_UNPACKED:
            used = re.findall(rb't="s"[^<>]*>\s*<v>([0-9]+)', xml)
            if sum(self._lengths[int(at)] for at in used) > 4 * LARGEST_UNPACKED:
                raise too_large_unpacked(self._parts.file)

    def markup(self, title: str) -> Markup:
        xml = self._parts.read(self._members[title])
        if not xml:
            raise ValueError("The sheet is missing.")
        require_size(self._parts.file, 0, xml.count(b"</v>"))
        if _UNUSUAL.search(xml) or _PREFIXED.search(xml):
            require_size(self._parts.file, xml.count(b"</row>"), 0)
            xml = _as_excel_writes(xml)
        self._require_room(xml)
        found = Markup()
        if styles := b"|".join(self._percent_styles):
            styled = re.findall(_CELL + rb'[^<>]* s="(?:%s)"[^<>]*(?<!/)>' % styles, xml)
            found.percents = [_cell(*place) for place in styled]
        if b't="e"' in xml:
            found.errors = {_cell(c, r): text.decode() for c, r, text in _ERROR.findall(xml)}
        if b"<f" in xml:
            found.uncalculated = [_cell(*place) for place in _UNCALCULATED.findall(xml)]
        return found
