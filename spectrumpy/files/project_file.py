"""The .spectrumpy file: a zip that holds projection.json. docs/files.md describes the format."""

import io
import json
import re
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from spectrumpy.core.inputs import Input, Quantity
from spectrumpy.core.projection import Projection, setting_order
from spectrumpy.core.records import Records
from spectrumpy.core.years import EARLIEST_YEAR, LATEST_YEAR, Yearly
from spectrumpy.files.disk import (
    DEEPEST,
    MEGABYTE,
    open_archive,
    read_bytes,
    read_member,
    too_deep,
    write_bytes,
)
from spectrumpy.models import MODULES
from spectrumpy.text.delimited import MOST_CELLS, too_large
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _

SUFFIX = ".spectrumpy"
FORMAT, VERSION = "spectrumpy", 2
_MEMBER = "projection.json"
#: Of the JSON: its bytes, and its lists and objects.
_LARGEST, _MOST_LISTS = 50 * MEGABYTE, 500_000

Document = dict[str, Any]


def former_defaults() -> dict[str, str | float]:
    """The settings under which version 1 calculated, of those that its files do not hold."""
    inputs = (item for module in MODULES for item in module.inputs)
    return {item.id: item.former_default for item in inputs if item.former_default is not None}


def _from_version_1(document: Document) -> Document:
    span = {"first_year": EARLIEST_YEAR, "years": LATEST_YEAR - EARLIEST_YEAR + 1}
    added = {name: {"value": value, **span} for name, value in former_defaults().items()}
    return document | {"inputs": added | _field(document, "inputs", dict)}


#: Version n to the function that makes a version n + 1 document of it.
MIGRATIONS: dict[int, Callable[[Document], Document]] = {1: _from_version_1}


def _entry(projection: Projection, item: Input) -> Document:
    """Defaults are written out too, so that a later release's defaults cannot change the results."""
    stored = projection.stored(item.id)
    value = projection.get(item.id) if stored is None else stored
    entry: Document = {"is_default": True} if stored is None else {}
    if isinstance(value, Yearly):
        return {
            "first_year": value.first_year,
            "years": len(value.years),
            "value": value.values.tolist(),
        }
    if isinstance(item, Records) and item.fixed_rows:
        rows = {
            item.key(row): row for row in (*(value if stored else ()), *projection.get(item.id))
        }
        value = list(rows.values())
    if isinstance(item, Quantity) and item.is_yearly:
        entry |= {"first_year": projection.years.start, "years": len(projection.years)}
    return entry | {"value": value}


def _plain(value: Any) -> object:
    return value.tolist() if isinstance(value, np.ndarray) else dict(value)


def to_bytes(projection: Projection) -> bytes:
    document = {
        "format": FORMAT,
        "version": VERSION,
        "title": projection.title,
        "first_year": projection.years.start,
        "last_year": projection.years[-1],
        "modules": [module.id for module in projection.active_modules],
        "origin": projection.origin,
        "notes": projection.notes,
        "inputs": {item.id: _entry(projection, item) for item in projection.declarations.values()},
    }
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        text = json.dumps(document, allow_nan=False, separators=(",", ":"), default=_plain)
        archive.writestr(zipfile.ZipInfo(_MEMBER), text, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def save(projection: Projection, path: Path) -> None:
    if path.suffix.lower() not in (SUFFIX, ""):
        message = _("{file}: the name must end in .spectrumpy, or in .xlsx for the inputs alone.")
        raise InputError(message.format(file=path.name))
    write_bytes(path, to_bytes(projection))


def _field(document: Document, key: str, kind: type) -> Any:
    value = document.get(key) if isinstance(document, dict) else None
    if not isinstance(value, kind):
        raise InputError(_("“{key}” is missing or of the wrong kind.").format(key=key))
    return value


def _texts(document: Document, key: str) -> dict[str, str]:
    texts = _field(document, key, dict)
    return {name: _field(texts, name, str) for name in texts}


def _restore(projection: Projection, item: Input, entry: Document) -> None:
    value = _field(entry, "value", object)
    if isinstance(item, Quantity) and item.is_yearly:
        first = _field(entry, "first_year", int)
        projection.set_yearly(item.id, range(first, first + _field(entry, "years", int)), value)
    else:
        projection.set(item.id, value, follow_names=False)


def _projection(document: Document) -> Projection:
    years = _field(document, "first_year", int), _field(document, "last_year", int)
    projection = Projection(MODULES, _field(document, "title", str), *years)
    projection.activate(map(str, _field(document, "modules", list)))
    projection.origin, projection.notes = _texts(document, "origin"), _texts(document, "notes")
    entries = _field(document, "inputs", dict)
    items = [projection.declaration(input_id) for input_id in entries]
    for item in sorted(items, key=setting_order):
        _restore(projection, item, _field(entries, item.id, dict))
    # Twice, as one default may follow another that comes after it.
    for item in (*items, *items):
        is_held = entries[item.id].get("is_default") and projection.stored(item.id) is not None
        if is_held and projection.is_at_default(item.id):
            projection.reset(item.id)
    return projection


def newer_file(name: str, version: int) -> InputError:
    message = _(
        "{file} was saved by a newer spectrumpy (file version {version}). Update to open it."
    )
    return InputError(message.format(file=name, version=version))


def parse_json(text: bytes, name: str) -> Any:
    """Its size and depth are checked first, because parsing takes many times the text's memory."""
    brackets, cells = sum(map(text.count, b"[]{}")), text.count(b",") + text.count(b'"') // 4
    if brackets > 2 * _MOST_LISTS or cells > MOST_CELLS:
        raise too_large(name, _MOST_LISTS)
    depth = 0
    for bracket in re.findall(rb"[][{}]", re.sub(rb'"(?:[^"\\]++|\\.)*+"?', b"", text)):
        depth += 1 if bracket in b"[{" else -1
        if depth > DEEPEST:
            raise too_deep(name)
    return json.loads(text)


def _document(content: bytes, name: str) -> Document:
    try:
        document = parse_json(read_member(open_archive(content, name, _LARGEST), _MEMBER), name)
        version = document["version"] if document["format"] == FORMAT else None
    except InputError:
        raise
    except Exception:  # Damage surfaces as any of a dozen errors of zipfile, zlib and json.
        version = None
    if not isinstance(version, int) or version < 1:
        raise InputError(
            _("{file} is not a spectrumpy projection, or is damaged.").format(file=name)
        )
    if version > VERSION:
        raise newer_file(name, version)
    return document


def from_bytes(content: bytes, name: str) -> Projection:
    document = _document(content, name)
    try:
        for version in range(document["version"], VERSION):
            document = MIGRATIONS[version](document)
        return _projection(document)
    except InputError as error:
        raise InputError(
            _("{file} cannot be opened. {cause}").format(file=name, cause=error)
        ) from None


def version_of(path: Path) -> int:
    return int(_document(read_bytes(path), path.name)["version"])


def load(path: Path) -> Projection:
    return from_bytes(read_bytes(path), path.name)
