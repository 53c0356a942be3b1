# PyInstaller's recipe, which installer/build.py runs.
import re
import shutil
import subprocess
import sys
from pathlib import Path

from PyInstaller.depend.bindepend import get_imports

from installer import contents, licences
from installer.build import ROOT
from installer.package import FOLDER, WORK

on_windows = sys.platform == "win32"


def linked_libraries(file):
    if on_windows:
        return [name for name, _path in get_imports(file)]
    # On Linux get_imports adds the libraries' own libraries, even of one left to the system.
    return re.findall(r"NEEDED\s+(\S+)", subprocess.check_output(["objdump", "-p", file], text=True))


found = Analysis(
    [str(ROOT / "installer" / "frozen.py")],
    pathex=[str(ROOT)],
    datas=contents.data_files(),
    hiddenimports=list(contents.HIDDEN_MODULES),
    excludes=list(contents.UNUSED_MODULES),
)
files = contents.pruned(found.binaries + found.datas, linked_libraries)
modules = PYZ(found.pure)

# A Windows program either has a console or has none, so the window and the commands get one each.
has_console = {"spectrumpy": False, "spectrumpy-cli": True} if on_windows else {"spectrumpy": True}
programs = [
    EXE(
        modules,
        found.scripts,
        exclude_binaries=True,
        name=name,
        console=console,
        icon=str(WORK / "spectrumpy.ico") if on_windows else None,
        disable_windowed_traceback=True,
        upx=False,
    )
    for name, console in has_console.items()
]
COLLECT(*programs, files, name=FOLDER.name, upx=False)

sources = [source for _place, source, kind in files + found.pure + found.scripts if kind != "SYMLINK"]
licences.write_licences(filter(Path.is_file, map(Path, sources)), FOLDER / "licences")
if not on_windows:
    shutil.copy(ROOT / "resources" / "icons" / "spectrumpy.svg", FOLDER)
