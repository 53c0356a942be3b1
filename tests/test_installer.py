import re
import struct
import subprocess
import sys
import sysconfig
from importlib import metadata
from pathlib import Path

import numpy
import pytest

from installer import contents, licences, nsis, start
from spectrumpy import InputError, open_example, save_projection
from spectrumpy.gui.system import require_qt
from tests.support import ROOT


@pytest.fixture
def icon(tmp_path):
    try:
        require_qt(needs_screen=False)
    except InputError as error:
        pytest.skip(str(error))
    from installer.icon import windows_icon

    (tmp_path / "icon.ico").write_bytes(windows_icon())
    return tmp_path / "icon.ico"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "frozen" / "_internal").mkdir(parents=True)
    for name in ("spectrumpy.exe", "_internal/a$b.dll"):
        (tmp_path / "frozen" / name).write_bytes(b"content")
    return tmp_path / "frozen"


def test_the_bundle_gets_the_resources_and_the_manual_where_the_program_looks():
    places = {Path(place, Path(file).name).as_posix() for file, place in contents.data_files()}
    wanted = ("countries/countries.npz", "docs/installing.md", "docs/images/ru/overview.png")
    assert {f"spectrumpy/resources/{name}" for name in wanted} <= places
    assert "spectrumpy/resources/translations/ru.mo" in places
    assert not [place for place in places if place.endswith((".py", ".po"))]


def library_imports():
    """Every statement of the program that imports from scipy, pandas or pyqtgraph."""
    for file in (ROOT / "spectrumpy").rglob("*.py"):
        pattern = r"^ *((?:from|import) (?:scipy|pandas|pyqtgraph)\b.*)$"
        yield from re.findall(pattern, file.read_text("utf-8"), re.MULTILINE)


def test_the_program_imports_nothing_that_the_bundle_leaves_out(icon):
    statements = sorted(set(library_imports()))
    assert "from scipy import optimize" in statements
    left_out = f"import sys; sys.modules.update(dict.fromkeys({contents.UNUSED_MODULES}))"
    script = "\n".join([left_out, *statements])
    done = subprocess.run([sys.executable, "-c", script], capture_output=True)
    assert done.returncode == 0, done.stderr.decode(errors="replace")


def test_a_checkout_in_a_russian_folder_is_found_whatever_the_code_page(tmp_path):
    root = tmp_path / "Иван été"
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": str(root / ".venv")}))
    packages.mkdir(parents=True)
    link = packages / "_editable_impl_spectrumpy.pth"
    link.write_text(str(root), "utf-8")
    start.link_by_relative_path(root / ".venv", root)
    assert (packages / link.read_text("ascii").strip()).samefile(root)


def test_unused_parts_of_qt_go_with_the_libraries_that_only_they_need():
    kept = {
        "python311.dll": "BINARY",
        "PySide6/QtGui.pyd": "EXTENSION",
        "PySide6/Qt6Gui.dll": "BINARY",
        "PySide6/Qt6Core.dll": "BINARY",
        "PySide6/plugins/platforms/qwindows.dll": "BINARY",
        "PySide6/Qt/plugins/platforms/libqxcb.so": "BINARY",
        "PySide6/translations/qtbase_ru.qm": "DATA",
        "spectrumpy/resources/translations/ru.mo": "DATA",
    }
    dropped = {
        "PySide6/opengl32sw.dll": "BINARY",
        "PySide6/plugins/generic/qtuiotouchplugin.dll": "BINARY",
        "PySide6/Qt6Network.dll": "BINARY",
        "Qt6Network.dll": "SYMLINK",
        "PySide6/translations/qtbase_de.qm": "DATA",
    }
    links = {
        "QtGui.pyd": ["QT6GUI.dll", "kernel32.dll"],
        "Qt6Gui.dll": ["Qt6Core.dll"],
        "qtuiotouchplugin.dll": ["Qt6Network.dll", "Qt6Core.dll"],
    }
    entries = [(place, place, kind) for place, kind in (kept | dropped).items()]
    left = contents.pruned(entries, lambda file: links.get(Path(file).name, []))
    assert [entry[0] for entry in left] == list(kept)


def test_licences_are_those_of_the_bundled_files(tmp_path):
    licences.write_licences([Path(numpy.__file__), ROOT / "spectrumpy" / "api.py"], tmp_path)
    names = {path.name for path in tmp_path.iterdir()}
    assert names == {"Python", "numpy", "README.txt", "LICENSE.txt"}
    assert "MIT License" in (tmp_path / "LICENSE.txt").read_text("utf-8")
    assert "NumPy Developers" in (tmp_path / "numpy" / "LICENSE.txt").read_text("utf-8")
    assert f"numpy {metadata.version('numpy')}\n" in (tmp_path / "README.txt").read_text("utf-8")


def test_a_file_with_no_licence_stops_the_build(tmp_path):
    with pytest.raises(SystemExit, match=r"No licence was found for: .*stray\.dll"):
        licences.write_licences([tmp_path / "stray.dll"], tmp_path / "licences")


def test_the_icon_has_a_drawn_picture_of_each_size(icon):
    from PySide6.QtGui import QImage

    content, widths = icon.read_bytes(), []
    for at in range(content[4]):
        length, start = struct.unpack_from("<2I", content, 14 + 16 * at)
        picture = QImage.fromData(content[start : start + length])
        widths.append(picture.width())
        assert picture.pixelColor(picture.width() // 2, picture.height() - 2).name() == "#0072b2"
    assert widths == [16, 24, 32, 48, 64, 256]


def test_the_uninstaller_names_each_file_and_empties_no_folder(folder):
    assert nsis.removal(folder).splitlines() == [
        r'Delete "$INSTDIR\spectrumpy.exe"',
        r'Delete "$INSTDIR\_internal\a$$b.dll"',
        r'RMDir "$INSTDIR\_internal"',
    ]
    assert "RMDir /r" not in (ROOT / "installer" / "spectrumpy.nsi").read_text("utf-8")


@pytest.mark.skipif(not nsis.find_compiler(), reason="NSIS is not installed.")
def test_the_installer_compiles_without_a_warning_and_asks_for_no_rights(folder, icon, tmp_path):
    nsis.compile_installer(folder, icon, tmp_path / "a-setup.exe")
    assert b'level="asInvoker"' in (tmp_path / "a-setup.exe").read_bytes()


def test_the_self_test_passes_on_a_project_and_fails_on_a_damaged_one(icon, tmp_path):
    """Unfrozen, so that a change to the window that breaks it shows before a build does."""

    def self_test(project):
        command = [sys.executable, "-m", "installer.frozen", "--self-test", project, tmp_path]
        status = subprocess.call(command, cwd=ROOT, timeout=300)
        return status, (tmp_path / "steps.txt").read_text("utf-8").splitlines()[-1]

    (tmp_path / "bad.spectrumpy").write_bytes(b"not a projection")
    status, step = self_test(tmp_path / "bad.spectrumpy")
    assert status == 1 and step.startswith("FAILED") and "bad.spectrumpy" in step
    save_projection(open_example("kenya"), tmp_path / "good.spectrumpy")
    status, step = self_test(tmp_path / "good.spectrumpy")
    assert status == 0 and step.startswith("the PDF is written")
