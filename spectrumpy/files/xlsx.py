"""The cells of an Excel workbook as text, a sheet at a time.

It streams the XML itself. openpyxl takes several times as long over a UNAIDS workbook, and cannot be
made to refuse an oversized one quickly.
"""

import posixpath
import re
import zipfile
from collections.abc import Callable, Iterator
from datetime import date, timedelta
from functools import cache
from xml.parsers import expat

from spectrumpy.files.disk import DEEPEST, open_archive, read_member, too_deep
from spectrumpy.text.delimited import MOST_CELLS, Cells, require_size, too_large
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _

_Attributes = dict[str, str]
#: Excel's built-in number formats.
_PERCENTS, _DATES = {"9", "10"}, {*map(str, (*range(14, 18), 22))}


def _parse(
    content: bytes,
    name: str,
    start: Callable[[str, _Attributes], None],
    text: Callable[[str, str], None] | None = None,
) -> None:
    """Calls `start` with each tag, and `text` with each text and the tag around it."""
    parser, tags = expat.ParserCreate(), list[str]()

    def enter(tag: str, attributes: _Attributes) -> None:
        tag = tag.rpartition(":")[2]
        # A phonetic guide repeats its text, so all within it takes its name.
        tags.append("rPh" if tags and tags[-1] == "rPh" else tag)
        if len(tags) > DEEPEST:
            raise too_deep(name)
        start(tag, attributes)

    def refuse(*declaration: object) -> None:
        raise ValueError("No workbook declares a document type, and one can define entities.")

    parser.buffer_text = True
    parser.StartElementHandler, parser.StartDoctypeDeclHandler = enter, refuse
    parser.EndElementHandler = lambda tag: tags.pop()
    if text:
        parser.CharacterDataHandler = lambda found: text(tags[-1], found)
    parser.Parse(content, True)


@cache
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(letters)
    return sum((ord(letter) - 64) * 26**at for at, letter in enumerate(letters[::-1])) - 1


def _unescaped(text: str) -> str:
    if "_x" not in text:
        return text
    return re.sub("_x(00[0-9A-F]{2})_", lambda found: chr(int(found[1], 16)), text)


class Workbook:
    """Damage raises whatever zipfile, expat or a conversion happens to."""

    def __init__(self, archive: zipfile.ZipFile, name: str) -> None:
        self._archive, self._name, self._tags = archive, name, 0
        links = self._elements("xl/_rels/workbook.xml.rels")
        parts = {
            link["Id"]: (
                link["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join("/xl", link["Target"]))[1:],
            )
            for tag, link in links
            if tag == "Relationship"
        }
        by_kind, book = dict(parts.values()), self._elements("xl/workbook.xml")
        is_mac = any(each.get("date1904") in ("1", "true") for _tag, each in book)
        self._epoch = date(1904, 1, 1) if is_mac else date(1899, 12, 30)
        sheets = (
            (each["name"], *parts[next(v for key, v in each.items() if key.endswith(":id"))])
            for tag, each in book
            if tag == "sheet"
        )
        #: (title, member), without the sheets that are charts.
        self.sheets = [(title, member) for title, kind, member in sheets if kind == "worksheet"]
        self._strings = self._shared(by_kind["sharedStrings"]) if "sharedStrings" in by_kind else []
        self._formats = self._styles(by_kind["styles"]) if "styles" in by_kind else {}
        self._cells = 0

    def _read(self, member: str) -> bytes:
        content = read_member(self._archive, member)
        self._tags += content.count(b"<") - content.count(b"</")
        require_size(self._name, 0, self._tags // 2)
        return content

    def _elements(self, member: str) -> list[tuple[str, _Attributes]]:
        found: list[tuple[str, _Attributes]] = []
        content = self._read(member)
        require_size(self._name, content.count(b"<") // 4, 0)
        _parse(content, self._name, lambda *element: found.append(element))
        return found

    def _shared(self, member: str) -> list[str]:
        strings: list[list[str]] = []
        _parse(
            self._read(member),
            self._name,
            lambda tag, attributes: strings.append([]) if tag == "si" else None,
            lambda tag, text: strings[-1].append(text) if tag == "t" else None,
        )
        return [_unescaped("".join(pieces)) for pieces in strings]

    def _styles(self, member: str) -> dict[str, str]:
        """Each style's number to "%", "date" or ""."""
        kinds, used, group = dict.fromkeys(_PERCENTS, "%") | dict.fromkeys(_DATES, "date"), [], ""
        for tag, each in self._elements(member):
            group = tag if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs") else group
            if (group, tag) == ("numFmts", "numFmt"):
                code = re.sub(r'"[^"]*"|[\\_*].|\[[^]]*]', "", each["formatCode"][:300]).lower()
                kinds[each["numFmtId"]] = (
                    "%" if "%" in code else "date" * ("yy" in code or "d" in code)
                )
            elif (group, tag) == ("cellXfs", "xf"):
                used.append(each.get("numFmtId", "0"))
        return {str(at): kinds.get(number, "") for at, number in enumerate(used)}

    def _text(self, raw: str, cell: _Attributes) -> str:
        """Numbers are written with an exponent, which no decimal mark can be mistaken in."""
        kind = cell.get("t", "n")
        if kind == "s":
            return self._strings[int(raw)]
        if kind != "n":
            return str(raw == "1") if kind == "b" else raw[:10] if kind == "d" else _unescaped(raw)
        value, shown_as = float(raw), self._formats.get(cell.get("s", "0"))
        if shown_as == "%":
            return f"{100 * value:.14e}%"
        if shown_as == "date" and 0 < value < 1e6:
            return (self._epoch + timedelta(int(value))).isoformat()
        return str(int(value)) if value.is_integer() else f"{value:.16e}"

    def rows(self, member: str) -> Cells:
        """Cells that are only formatted take no room."""
        rows: Cells = []
        pieces: list[str] = []
        cell: _Attributes = {}
        row = column = -1

        def finish_cell() -> None:
            if row >= len(rows):
                require_size(self._name, row, 0)
                rows.extend([] for _row in range(row + 1 - len(rows)))
            line = rows[row]
            if column >= len(line):
                self._cells += column + 1 - len(line)
                if self._cells > MOST_CELLS:
                    raise too_large(self._name)
                line += [""] * (column + 1 - len(line))
            line[column] = self._text("".join(pieces), cell)
            pieces.clear()

        def start(tag: str, attributes: _Attributes) -> None:
            nonlocal row, column, cell
            if pieces and tag in ("c", "row"):
                finish_cell()
            if tag == "c":
                cell, place = attributes, attributes.get("r")
                column = _column(place.rstrip("0123456789")) if place else column + 1
            elif tag == "row":
                row, column = max(int(attributes.get("r", row + 2)), 1) - 1, -1

        def text(tag: str, found: str) -> None:
            if tag in ("v", "t"):
                pieces.append(found)

        _parse(self._read(member), self._name, start, text)
        if pieces:
            finish_cell()
        return rows


def sheets_of(content: bytes, name: str) -> Iterator[tuple[str, Cells]]:
    """Each sheet's name for messages, and its rows."""
    try:
        book = Workbook(open_archive(content, name), name)
        for title, member in book.sheets:
            place = _("{file}, sheet “{sheet}”").format(file=name, sheet=title)
            yield place if len(book.sheets) > 1 else name, book.rows(member)
    except InputError:
        raise
    except Exception:
        message = _("{file} is not an Excel workbook, or is damaged.")
        raise InputError(message.format(file=name)) from None
