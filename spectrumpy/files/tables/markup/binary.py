"""The markup of Excel's binary workbooks. Record numbers are those of [MS-XLS] and [MS-XLSB]."""

import struct
from collections.abc import Iterator

from spectrumpy.files.tables.markup.parts import BUILT_IN_PERCENTS, Markup, Parts, is_percent_format
from spectrumpy.text.delimited import require_size

_BEGIN, _SHEET, _FORMAT, _STYLE, _PASSWORD, _DIMENSIONS = 0x809, 0x85, 0x41E, 0xE0, 0x2F, 0x200
#: A run of numbers, and the other records that are filled cells.
_NUMBERS, _CELLS = 0xBD, {0x06, 0xD6, 0xFD, 0x203, 0x204, 0x205, 0x27E}
#: A compound file keeps shorter streams in pieces of 64 bytes.
_SHORT_STREAM = 4096


def _numbers(content: bytes) -> list[int]:
    return [number for (number,) in struct.iter_unpack("<i", content[: len(content) // 4 * 4])]


def _chain(content: bytes, size: int, following: list[int], at: int) -> bytes:
    pieces: list[bytes] = []
    while at >= 0:
        pieces.append(content[at * size : (at + 1) * size])
        at = following[at]
        if len(pieces) * size > len(content) + size:
            raise ValueError("The sectors run in a circle.")
    return b"".join(pieces)


def _workbook_stream(content: bytes) -> bytes:
    """Out of the compound file that holds it."""
    size, header = 1 << content[30], _numbers(content[:512])
    body, listed, more = content[size:], header[19:], header[17]
    for _sector in range(min(header[18], len(body) // size)):
        *own, more = _numbers(body[more * size : (more + 1) * size])
        listed += own
    sectors = (body[at * size : (at + 1) * size] for at in dict.fromkeys(listed) if at >= 0)
    following = _numbers(b"".join(sectors))
    folder = _chain(body, size, following, header[12])
    for at in range(0, len(folder), 128):
        name = folder[at : at + 64].decode("utf-16-le", "replace").partition("\0")[0]
        start, length = _numbers(folder[at + 116 : at + 124])
        if name in ("Workbook", "Book") and length >= _SHORT_STREAM:
            return _chain(body, size, following, start)[:length]
        if name in ("Workbook", "Book"):
            short = _chain(body, size, following, _numbers(folder[116:120])[0])
            links = _numbers(_chain(body, size, following, header[15]))
            return _chain(short, 64, links, start)[:length]
    raise ValueError("There is no workbook in the file.")


def _xls_records(stream: bytes) -> Iterator[tuple[int, int, bytes]]:
    """Each record's place, kind and content."""
    at = 0
    while at + 4 <= len(stream):
        kind, length = struct.unpack_from("<HH", stream, at)
        if kind == _PASSWORD:
            return
        yield at, kind, stream[at + 4 : at + 4 + length]
        at += 4 + length


def _xls_text(flagged: bytes) -> str:
    return flagged[1:].decode("utf-16-le" if flagged[0] & 1 else "latin-1", "replace")


def xls_sheets(content: bytes, name: str) -> dict[str, Markup]:
    titles, sheets, sheet = dict[int, str](), dict[str, Markup](), Markup()
    is_percent, styles = dict.fromkeys(BUILT_IN_PERCENTS, True), list[int]()
    height = width = earlier_cells = 0
    for at, kind, record in _xls_records(_workbook_stream(content)):
        if kind == _SHEET:
            titles[_numbers(record)[0]] = _xls_text(record[7:])
        elif kind == _FORMAT:
            code = _xls_text(record[4:] or b"\0")
            is_percent[int.from_bytes(record[:2], "little")] = is_percent_format(code)
        elif kind == _STYLE:
            styles.append(int.from_bytes(record[2:4], "little"))
        elif kind == _BEGIN and at in titles:
            sheet = sheets[titles[at]] = Markup()
            earlier_cells, height, width = earlier_cells + height * width, 0, 0
        elif kind == _DIMENSIONS and len(record) == 14:
            top, bottom, left, right = struct.unpack_from("<IIHH", record)
            if not (top <= bottom <= 2**16 and left <= right <= 2**8 + 1):
                raise ValueError("No sheet is of that size.")
        elif kind in _CELLS or kind == _NUMBERS:
            row, first = struct.unpack_from("<HH", record)
            starts = range(4, len(record) - 2, 6) if kind == _NUMBERS else range(4, 5)
            height, width = max(height, row + 1), max(width, first + len(starts))
            require_size(name, height, earlier_cells + height * width)
            for column, start in enumerate(starts, first):
                if is_percent.get(styles[struct.unpack_from("<H", record, start)[0]]):
                    sheet.percents.append((row, column))
    return sheets


def _xlsb_number(content: bytes, at: int) -> tuple[int, int]:
    """A number of seven bits to the byte, and the place after it."""
    number = 0
    for place in range(4):
        number |= (content[at + place] & 0x7F) << 7 * place
        if content[at + place] < 0x80:
            break
    return number, at + place + 1


def measure_xlsb(parts: Parts) -> None:
    """Refuses a sheet that is past the limits. Record 0 begins a row, and 2 to 11 are filled cells."""
    for member in parts.names:
        is_sheet = member.startswith("xl/worksheets/") and member.endswith(".bin")
        content = parts.read(member) if is_sheet and "index" not in member else b""
        at = row = height = width = 0
        while at < len(content):
            kind, at = _xlsb_number(content, at)
            length, at = _xlsb_number(content, at)
            if kind == 0:
                row = int.from_bytes(content[at : at + 4], "little")
            elif 2 <= kind <= 11:
                column = int.from_bytes(content[at : at + 4], "little")
                height, width = max(height, row + 1), max(width, column + 1)
                require_size(parts.file, height, height * width)
            at += length
