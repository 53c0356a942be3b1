"""The licences of what the frozen folder bundles, found from the files that are really in it."""

import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path

from installer.build import ROOT

_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice|authors", re.IGNORECASE)
_QT_PACKAGES = ("pyside6", "shiboken6")
_QT_TEXTS = ("LGPL-3.0", "GPL-3.0", "ICU", "FTL", "Libpng", "Zlib")
_INTRODUCTION = """\
spectrumpy's own licence is in LICENSE.txt.

spectrumpy bundles the parts listed below. Each has a folder here with its licence.

Qt and Qt for Python (PySide6, shiboken6) are copyright The Qt Company Ltd and others, and are used
unchanged under the GNU Lesser General Public License, version 3. They are separate files in
_internal, which you may replace with your own builds.
  Source code: https://download.qt.io/official_releases/
  Notices of the third-party code within Qt: https://doc.qt.io/qt-6/licenses-used-in-qt.html

Country data are derived from United Nations, World Population Prospects 2024 and 2022, under
CC BY 3.0 IGO: https://creativecommons.org/licenses/by/3.0/igo/

"""


@dataclass(frozen=True)
class Part:
    name: str
    version: str
    #: Each licence file, by the name that it gets in the part's folder.
    texts: dict[str, Path]


def _python() -> Part:
    places = Path(sys.base_prefix), Path(sysconfig.get_path("stdlib"))
    texts = {file.name: file for place in places for file in place.glob("LICENSE.txt")}
    return Part("Python", platform.python_version(), texts)


def _package(package: metadata.Distribution) -> Part:
    texts = {
        "-".join(file.parts[1:]).removeprefix("licenses-"): Path(file.locate())
        for file in package.files or ()
        if file.parts[0].endswith(".dist-info") and _LICENCE_FILE.search(str(file))
    }
    if package.name.lower().startswith(_QT_PACKAGES):
        folder = Path(str(metadata.distribution("spdx").locate_file("spdx/data")))
        texts |= {f"{name}.txt": folder / f"{name}.txt" for name in _QT_TEXTS}
    return Part(package.name, package.version, texts)


def _dpkg(*arguments: str) -> str:
    if not shutil.which("dpkg-query"):
        return ""
    return subprocess.run(["dpkg-query", *arguments], capture_output=True, text=True).stdout


def _system_library(file: Path) -> Part:
    # By its last two names, because /lib and /usr/lib are one folder that dpkg knows as two.
    name = _dpkg("--search", f"*/{file.parent.name}/{file.name}").partition(":")[0]
    notice = Path("/usr/share/doc", name, "copyright")
    if not name or not notice.is_file():
        return Part(str(file), "", {})
    cited = re.findall(r"common-licenses/([\w.-]*\w)", notice.read_text("utf-8", "replace"))
    texts = [notice, *(Path("/usr/share/common-licenses", each) for each in cited)]
    version = _dpkg("--show", "--showformat=${Version}\n", name).partition("\n")[0]
    return Part(name, version, {text.name: text for text in texts if text.is_file()})


def _is_pythons(file: Path) -> bool:
    if sys.platform == "win32":
        # Python's licence there covers its DLLs and Microsoft's runtime, wherever that was found.
        is_runtime = re.match(r"api-ms-win|ucrtbase|vcruntime|msvcp", file.name, re.IGNORECASE)
        return bool(is_runtime) or file.is_relative_to(Path(sys.base_prefix).resolve())
    library = Path(sysconfig.get_path("stdlib")).resolve()
    return file.is_relative_to(library) or file.name.startswith("libpython3")


def parts_of(sources: Iterable[Path]) -> Iterator[Part]:
    """Whose the files are. One that nobody owns is a part with no licence."""
    left = {source.resolve() for source in sources}
    yield _python()
    for package in metadata.distributions():
        files = {Path(file.locate()).resolve() for file in package.files or ()}
        if files & left:
            left -= files
            yield _package(package)
    for file in sorted(left):
        if not file.is_relative_to(ROOT) and not _is_pythons(file):
            yield _system_library(file)


def write_licences(sources: Iterable[Path], folder: Path) -> None:
    parts = sorted(
        {part.name: part for part in parts_of(sources)}.values(), key=lambda p: p.name.lower()
    )
    if lacking := [part.name for part in parts if not part.texts]:
        sys.exit(f"No licence was found for: {', '.join(lacking)}")
    for part in parts:
        (folder / part.name).mkdir(parents=True)
        for name, text in part.texts.items():
            shutil.copyfile(text, folder / part.name / name)
    shutil.copyfile(ROOT / "LICENSE", folder / "LICENSE.txt")
    listing = "".join(f"{part.name} {part.version}\n" for part in parts)
    (folder / "README.txt").write_text(_INTRODUCTION + listing, encoding="utf-8")
