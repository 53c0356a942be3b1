"""The build's steps, in the environment that build.py makes: freeze, archive, wrap for Windows."""

import os
import platform
import shutil
import subprocess
import sys
from pathlib import Path

from installer import nsis
from installer.build import ROOT
from spectrumpy import InputError, __version__
from spectrumpy.gui.system import require_libraries

WORK, DIST = ROOT / "build", ROOT / "dist"
FOLDER = DIST / "spectrumpy"


def freeze() -> None:
    command = [sys.executable, "-m", "PyInstaller", "--noconfirm", "--clean", "--log-level=WARN"]
    places = [f"--workpath={WORK}", f"--distpath={DIST}"]
    if subprocess.call([*command, *places, str(ROOT / "installer" / "spectrumpy.spec")]):
        raise InputError("PyInstaller stopped.")


def strip_python() -> None:
    """Linux's Python may carry debugging data. The wheels' libraries are not safe to strip."""
    own = [*FOLDER.glob("_internal/libpython3*"), *FOLDER.glob("_internal/*/lib-dynload/*.so")]
    if own and subprocess.call(["strip", "--strip-debug", *own]):
        raise InputError("strip stopped.")


def archive() -> Path:
    name = f"spectrumpy-{__version__}-{platform.system()}-{platform.machine()}".lower()
    kind = "zip" if os.name == "nt" else "gztar"
    return Path(shutil.make_archive(str(DIST / name), kind, DIST, FOLDER.name))


def announce(path: Path) -> None:
    files = [file for file in (path, *path.rglob("*")) if file.is_file() and not file.is_symlink()]
    print(f"{path.relative_to(ROOT)}: {sum(file.stat().st_size for file in files) / 1e6:.1f} MB")


def main() -> None:
    # PyInstaller would only warn of a library that it cannot find, and leave it out.
    require_libraries(for_x11=True)
    from installer.icon import windows_icon

    icon = WORK / "spectrumpy.ico"
    icon.write_bytes(windows_icon())
    freeze()
    strip_python()
    announce(FOLDER)
    announce(archive())
    if os.name == "nt":
        setup = DIST / f"spectrumpy-{__version__}-setup.exe"
        nsis.compile_installer(FOLDER, icon, setup)
        announce(setup)


if __name__ == "__main__":
    try:
        main()
    except (InputError, OSError) as error:
        sys.exit(str(error))
