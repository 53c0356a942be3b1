"""The markup of an OpenDocument spreadsheet, in which one element may stand for many cells."""

from xml.parsers import expat

from spectrumpy.files.tables.markup.parts import Markup, Parts
from spectrumpy.text.delimited import require_size


class _Walk:
    def __init__(self, file: str) -> None:
        self.sheets: dict[str, Markup] = {}
        self._file, self._sheet = file, Markup()
        self._rows = self._columns = range(0)
        self._width = self._cells = self._earlier_cells = 0

    def enter(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self._sheet = self.sheets[attributes["table:name"]] = Markup()
            self._rows, self._width, self._earlier_cells = range(0), 0, self._cells
        elif tag == "table:table-row":
            count = int(attributes.get("table:number-rows-repeated", 1))
            self._rows, self._columns = range(self._rows.stop, self._rows.stop + count), range(0)
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            count = int(attributes.get("table:number-columns-repeated", 1))
            self._columns = range(self._columns.stop, self._columns.stop + count)
            if "office:value-type" in attributes or "table:formula" in attributes:
                self._filled(attributes)

    def _filled(self, attributes: dict[str, str]) -> None:
        self._width = max(self._width, self._columns.stop)
        self._cells = self._earlier_cells + self._rows.stop * self._width
        require_size(self._file, self._rows.stop, self._cells)
        cells = [(row, column) for row in self._rows for column in self._columns]
        if attributes.get("office:value-type") == "percentage":
            self._sheet.percents += cells
        elif attributes.get("calcext:value-type") == "error":
            self._sheet.errors |= dict.fromkeys(cells, "#N/A")
        elif "office:value-type" not in attributes:
            self._sheet.uncalculated += cells
        if "table:number-rows-spanned" in attributes:
            top, left = cells[0]
            bottom = top + int(attributes["table:number-rows-spanned"]) - 1
            right = left + int(attributes.get("table:number-columns-spanned", 1)) - 1
            self._sheet.merged.append(((top, left), (bottom, right)))


def sheets(parts: Parts) -> dict[str, Markup]:
    parser, walk = expat.ParserCreate(), _Walk(parts.file)
    parser.StartElementHandler = walk.enter
    parser.Parse(parts.read("content.xml"), True)
    return walk.sheets
