"""Java objects as XMLEncoder writes them, read as plain XML. Nothing in the file is run.

A value equal to Java's default is left out, and an object is written where it is first mentioned and
referred to by its id afterwards.
"""

from functools import cached_property
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

_NUMBERS = ("double", "float", "int", "long", "short")
#: The cell of each kind of array that is left out.
_DEFAULT_CELLS = {"boolean": False, **dict.fromkeys(_NUMBERS, 0.0)}
_LONGEST_ARRAY, _MOST_CELLS = 5000, 3_000_000


class Document:
    """Damage raises ValueError, KeyError or ElementTree's ParseError, here or when a value is read."""

    def __init__(self, content: bytes) -> None:
        if b"<!DOCTYPE" in content.replace(b"\0", b""):
            raise ValueError("DOCTYPE")
        self.root = ElementTree.fromstring(content)
        self._named = {element.attrib["id"]: element for element in self.root.iterfind(".//*[@id]")}
        self._cells = 0

    def value(self, element: Element) -> Any:
        """A number, a truth, a text (an enumeration's name too), a list, a `Bean` or None."""
        element = self._named[element.attrib["idref"]] if "idref" in element.attrib else element
        if element.tag in _NUMBERS:
            return float(element.text or "")
        if element.tag == "boolean":
            return element.text == "true"
        if element.tag == "string":
            return "".join(element.itertext())
        if element.tag == "array":
            return self._cells_of(element, int(element.get("length", 0)))
        if element.get("method") == "valueOf":
            return element.findtext("string")
        return None if element.tag == "null" else self.statement(element)

    def statement(self, element: Element) -> Any:
        """What a `void` sets, or the object that it and its children alter in place."""
        arguments = [child for child in element if child.tag != "void"]
        if element.tag == "void" and arguments:
            return self.value(arguments[-1])
        if added := element.findall("void[@method='add']"):
            return [self.statement(each) for each in added]
        if element.find("void[@index]") is not None:
            return self._cells_of(element, 0)
        return Bean(self, element)

    def _cells_of(self, element: Element, length: int) -> list[Any]:
        cells = {int(cell.attrib["index"]): cell for cell in element if "index" in cell.attrib}
        length = max([length, *(at + 1 for at in cells)])
        self._cells += length
        if length > _LONGEST_ARRAY or self._cells > _MOST_CELLS:
            raise ValueError("length")
        default = _DEFAULT_CELLS.get(element.get("class", ""))
        return [self.statement(cells[at]) if at in cells else default for at in range(length)]


class Bean:
    """An object, whose values are read when they are asked for."""

    def __init__(self, document: Document, element: Element) -> None:
        self._document, self.element = document, element

    @property
    def kind(self) -> str:
        return self.element.get("class", "").rpartition(".")[2]

    @cached_property
    def _statements(self) -> dict[str | None, Element]:
        found: dict[str | None, Element] = {}
        for void in self.element.iterfind("void"):
            setter = void.find("void[@method='set']") if void.get("method") == "getField" else None
            if setter is None:
                found[void.get("property") or void.get("field")] = void
            else:
                found[void.findtext("string")] = setter
        return found

    def get(self, name: str, default: Any = None) -> Any:
        """The value, which must be of the same type as a default that is given."""
        value = (
            self._document.statement(self._statements[name]) if name in self._statements else None
        )
        is_empty = isinstance(value, Bean) and isinstance(default, list)
        if value is None or is_empty:
            return default
        if default is not None and not isinstance(value, type(default)):
            raise ValueError(name)
        return value
