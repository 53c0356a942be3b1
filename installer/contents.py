"""What goes into the frozen folder, and what is left out."""

from collections.abc import Callable, Iterable, Sequence
from fnmatch import fnmatch
from pathlib import Path, PurePath

from installer.build import ROOT

#: As PyInstaller lists a file: its place in the bundle, its source and its kind.
Entry = tuple[str, str, str]

_UNUSED_SCIPY = ("cluster", "integrate", "interpolate", "io", "ndimage", "signal", "stats")
UNUSED_MODULES = (
    *("PySide6.QtNetwork", "PySide6.QtDBus"),
    *("ssl", "_ssl", "_hashlib"),  # OpenSSL. hashlib has its own SHA-256.
    *("readline", "curses", "tkinter", "setuptools"),
    *("sqlite3", "pytest"),
    *(f"scipy.{name}" for name in _UNUSED_SCIPY),
    *("pyqtgraph.console", "pyqtgraph.examples", "pyqtgraph.flowchart", "pyqtgraph.opengl"),
)
#: pyqtgraph imports these by name as it loads, though the charts use no OpenGL.
HIDDEN_MODULES = ("PySide6.QtOpenGL", "PySide6.QtOpenGLWidgets")
_QT_PLUGINS = (
    *("platforms/qwindows", "platforms/qxcb", "platforms/qwayland*", "platforms/qoffscreen"),
    *("iconengines/qsvgicon", "imageformats/qsvg", "printsupport/*"),
    "platforminputcontexts/compose*",  # Dead keys, which French needs.
    "platforminputcontexts/ibus*",
    "platformthemes/qxdgdesktopportal",
    *("wayland-shell-integration/xdg-shell", "wayland-decoration-client/bradient"),
)
QT_TRANSLATIONS = ("qtbase_ru", "qtbase_fr")
#: Printing works only through the system's own CUPS. Without it, PDF still does.
_LEFT_TO_THE_SYSTEM = "libcups.so*"
#: Translations and country data are shipped as these files leave them.
_SOURCES = (".po", ".py")


def data_files() -> list[tuple[str, str]]:
    """Each file of the resources and the manual, with its folder in the bundle."""
    shipped, docs = Path("spectrumpy", "resources"), ROOT / "docs"
    places = {
        file: shipped / file.parent.relative_to(ROOT / "resources")
        for file in (ROOT / "resources").rglob("*")
        if "__pycache__" not in file.parts and file.suffix not in _SOURCES
    } | {
        file: shipped / file.parent.relative_to(ROOT)
        for file in (*docs.rglob("*.md"), *(docs / "images").rglob("*"))
    }
    return [(str(file), str(place)) for file, place in sorted(places.items()) if file.is_file()]


def _is_in_qt(path: PurePath, folder: str) -> bool:
    return path.parts[0] == "PySide6" and folder in path.parts


def _is_wanted(path: PurePath) -> bool:
    if _is_in_qt(path, "plugins"):
        name = f"{path.parent.name}/{path.stem.removeprefix('lib')}"
        return any(fnmatch(name, pattern) for pattern in _QT_PLUGINS)
    if _is_in_qt(path, "translations"):
        return path.stem in QT_TRANSLATIONS
    return not fnmatch(path.name, _LEFT_TO_THE_SYSTEM)


def _is_loaded_by_name(entry: Entry) -> bool:
    path = PurePath(entry[0])
    is_python = path.name.lower().startswith(("python3", "libpython3"))
    return entry[2] == "EXTENSION" or is_python or _is_in_qt(path, "plugins")


def _name(path: str) -> str:
    return PurePath(path).name.lower()


def pruned(entries: Sequence[Entry], needs: Callable[[str], Iterable[str]]) -> list[Entry]:
    """Without Qt's unused parts, and the libraries that only those link to.

    `needs` gives the names of the libraries that a binary file links to.
    """
    entries = [entry for entry in entries if _is_wanted(PurePath(entry[0]))]
    libraries = [entry for entry in entries if entry[2] in ("BINARY", "EXTENSION")]
    reached: set[str] = set()
    found = {_name(entry[0]) for entry in libraries if _is_loaded_by_name(entry)}
    while found:
        reached |= found
        sources = [source for place, source, _kind in libraries if _name(place) in found]
        found = {_name(library) for source in sources for library in needs(source)} - reached
    unreached = {_name(entry[0]) for entry in libraries} - reached
    return [entry for entry in entries if _name(entry[0]) not in unreached]
